"""Vehicles that SUMO makes itself keep the rules of the definition that they come from."""

import pytest
import tiny
from driving import drive

from bdrp_sumo.inputs.sumo_programs import run_tool

TO_ITS_FIFTH = {"edges": "pre in ab bd out on", "arrivalEdge": 4}


@pytest.fixture(scope="module")
def net():
    nodes = {"p": (-600, 0), "s": (-400, 0), "a": (0, 0), "b": (200, 0), "c": (200, 200), "d": (400, 0)}
    nodes |= {"t": (600, 0), "u": (800, 0)}
    ends = {"pre": "ps", "in": "sa", "ab": "ab", "bd": "bd", "ac": "ac", "cd": "cd", "out": "dt", "on": "tu"}
    return tiny.network(nodes, ends)


def last_roads(trips):
    return {trip["arrivalLane"][:-2] for trip in trips.values()}


def test_the_flows_of_a_saved_state(tmp_path, net):
    config = tiny.scenario(tmp_path, tiny.flow(9, period_s=9, **TO_ITS_FIFTH), net=net)
    run_tool("sumo", ["-c", config, "--save-state.times", 20, "--save-state.files", tmp_path / "state.xml"])
    run = drive(tiny.scenario(tmp_path, "", net=net, options={"load-state": "state.xml"}))
    assert "car.8" in run.rerouted and last_roads(run.trips) == {"out"}


def test_the_copies_of_scale_with_a_suffix_of_its_own(tmp_path, net):
    car = f'<vehicle id="v" depart="0" arrivalEdge="4"><route edges="{TO_ITS_FIFTH["edges"]}"/></vehicle>'
    run = drive(tiny.scenario(tmp_path, car, net=net, options={"scale": 3, "scale-suffix": "_copy"}))
    assert "v_copy2" in run.rerouted and last_roads(run.trips) == {"out"}


def test_the_vehicles_of_a_calibrator(tmp_path, net):
    calibrator = f"""<route id="r" edges="{TO_ITS_FIFTH["edges"]}"/><calibrator id="c" edge="pre" pos="9">
    <flow begin="0" end="60" route="r" vehsPerHour="360" arrivalEdge="4"/></calibrator>"""
    config = tiny.scenario(tmp_path, "", net=net, additional=calibrator, options={"end": 300})
    assert last_roads(drive(config).trips) == last_roads(tiny.plain_trips(config)) == {"out"}

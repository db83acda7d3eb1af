"""An incident's `divert`, and incidents on a whole street, in real SUMO."""

import re

import pytest
import tiny
from driving import drive

import bdrp_sumo
from bdrp_sumo import BdrpError, Incident, Reroute, Settings
from bdrp_sumo.cli.main import main
from bdrp_sumo.engines.incidents import incident_restrictions
from bdrp_sumo.inputs.net import read_network

STOPS = {"before": "in", "works": "ab", "behind": "bd", "after": "out"}


def closed(config, *args, where="ab", strategy="none", penetration=1.0, **incident):
    incidents = (Incident(where=where, **{"end_s": 400, "divert": 1} | incident),)
    settings = Settings(strategy=strategy, penetration=penetration, incidents=incidents, seed=1)
    return drive(config, *args, plan=None, settings=settings)


def went_round(run, edge="ab"):
    return {name for name, route in run.routes.items() if edge not in route}


def bus_line(folder, **net):
    places = (
        f'<busStop id="{stop}" name="{stop.title()}" lane="{edge}_0" startPos="80" endPos="100"/>'
        for stop, edge in STOPS.items()
    )
    calls = "".join(f'<stop busStop="{stop}" duration="10"/>' for stop in STOPS)
    routes = '<vType id="bus" vClass="bus"/>' + tiny.flow(2, period_s=40, id="bus", type="bus", inside=calls)
    return tiny.scenario(folder, routes, net=tiny.fork(**net), additional="".join(places))


@pytest.mark.parametrize("announced", [True, False])
@pytest.mark.parametrize("lanes", [1, 2])
def test_drivers_go_round_for_as_long_as_it_lasts(tmp_path, announced, lanes):
    config = tiny.scenario(tmp_path, tiny.flow(60, departLane="random"), net=tiny.fork(lanes=lanes))
    run = closed(config, begin_s=90, end_s=170, announced=announced)
    assert (run.counts.arrived, run.counts.teleports, run.log, run.notes) == (60, 0, "", [])
    at_fork_s = {name: float(exits[1]) for name, exits in run.exits.items()}
    assert {name for name, time_s in at_fork_s.items() if 92 < time_s < 170} <= went_round(run)
    assert {"car.0", "car.59"}.isdisjoint(went_round(run))
    assert max(float(exits[1]) - float(exits[0]) for exits in run.exits.values()) < 45  # None stood before the fork.


def test_only_the_forewarned_leave_their_route_before_the_last_junction(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(1, edges="A0B0 B0C0 C0C1 C1C2 C2B2 B2A2"), net=tiny.grid())
    routes = [" ".join(closed(config, where="C1C2", announced=known).routes["car.0"]) for known in (True, False)]
    assert routes == ["A0B0 B0B1 B1B2 B2A2", "A0B0 B0C0 C0C1 C1B1 B1B2 B2A2"]


def test_the_share_is_of_the_same_drivers_and_leaves_the_guided_to_their_strategy(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(60))
    few, many = (went_round(closed(config, speed_ms=10, divert=share)) for share in (0.3, 0.7))
    assert few < many
    assert (len(few), len(many)) == (pytest.approx(18, abs=7), pytest.approx(42, abs=7))
    assert not went_round(closed(config, speed_ms=10, strategy="bdrp"))
    assert set() < went_round(closed(config, speed_ms=10, divert=0.7, strategy="bdrp", penetration=0.5)) < many


def test_a_guided_driver_who_is_led_up_to_a_closure_turns_off_like_any_other_and_is_not_led_back(tmp_path):
    def lead_there(network, snapshot):
        path = [network.edge_index[edge] for edge in tiny.SHORT.split()]
        return [Reroute(row, path) for row in snapshot.steerable() if snapshot.leg(row)[0] == path[0]]

    incidents = (Incident(where="ab", end_s=400, announced=False, divert=1),)
    settings = Settings(strategy="bdrp", incidents=incidents, step_s=2)
    run = drive(tiny.scenario(tmp_path, tiny.flow(5)), plan=lead_there, settings=settings)
    assert len(went_round(run)) == 5
    assert run.refused and run.end_s < 400


@pytest.mark.parametrize(("strategy", "announced"), [("none", True), ("bdrp", False), ("none", False)])
def test_buses_go_round_and_the_stops_that_they_miss_are_named(tmp_path, strategy, announced):
    args = ["--stop-output", tmp_path / "stops.xml"]
    run = closed(bus_line(tmp_path), *args, strategy=strategy, announced=announced, divert=0.01)
    assert (run.counts.arrived, run.log, went_round(run)) == (2, "", {"bus.0", "bus.1"})
    served = [stop.get("busStop") for stop in tiny.ElementTree.parse(tmp_path / "stops.xml").iter("stopinfo")]
    assert sorted(served) == ["after", "after", "before", "before"]
    assert run.notes[-1].endswith("how often: 'works' at Works (2), 'behind' at Behind (2).")


def test_with_mesosim_cars_go_round_and_buses_keep_their_stops(tmp_path):
    cars = closed(tiny.scenario(tmp_path, tiny.flow(5)), "--mesosim")
    assert (cars.counts.arrived, len(went_round(cars))) == (5, 5)
    buses = closed(bus_line(tmp_path), "--mesosim")
    assert (buses.counts.arrived, went_round(buses)) == (2, set())


@pytest.mark.parametrize("incident", [{"speed_ms": 3}, {"where": "ab_1"}])
def test_a_bus_keeps_to_a_road_that_it_can_still_use(tmp_path, incident):
    run = closed(bus_line(tmp_path, lanes=2), **incident)
    assert (went_round(run), run.notes) == (set(), [])


@pytest.fixture
def named(tmp_path):
    net = tiny.fork(ab={"name": "Große Straße"}, bd={"name": "Große Straße"}, ac={"name": "ab"})
    return tiny.scenario(tmp_path, tiny.flow(5), net=net)


def test_a_street_is_found_however_it_is_typed_and_an_id_comes_first(named):
    network = read_network(named.with_name("tiny.net.xml"))

    def lanes(where):
        return [network.lane_ids[lane] for lane in incident_restrictions(network, [Incident(where=where)])["lane"]]

    assert lanes("Große Straße") == lanes(" grosse  STRASSE") == ["ab_0", "bd_0"]
    assert lanes("ab") == ["ab_0"]
    with pytest.raises(BdrpError, match=r"no such edge, lane or street\. Did you mean 'Große Straße'"):
        lanes("Große Str")


def test_the_run_prints_what_it_closed(named, tmp_path, capsys):
    incident = "Große Straße,begin_s=10,end_s=200,divert=1"
    assert main([str(named), "--strategy", "none", "--incident", incident, "--out", str(tmp_path / "out")]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert re.search(r"Closed from 10 s to 200 s: Große Straße, 2 edges of 3\d\d m in all \(ab, bd\)\.", printed)
    assert "went round an incident 5" in printed


def test_settings_beside_a_scenarios_incidents_are_named_as_unused(named, tmp_path, caplog):
    named.with_suffix(".incidents.toml").write_text("satnav = 0.3\nincidents = []")
    assert bdrp_sumo.run(named, out=tmp_path / "out", strategy="none").summary["settings"]["satnav"] == 0
    assert "Only the incidents in tiny.incidents.toml are used, and not satnav." in caplog.text


def test_a_bad_share_is_refused(named, tmp_path):
    for share in (30, -1, "half", True):
        with pytest.raises(BdrpError, match="divert must be"):
            bdrp_sumo.run(named, out=tmp_path / "out", incidents=[{"where": "ab", "divert": share}])

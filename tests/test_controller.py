"""The plugin, in a host's own loop."""

from contextlib import contextmanager, suppress

import libsumo
import pytest
import sumolib
import tiny
import traci
from plain_strategies import LongWay

from bdrp_sumo import BdrpError, Controller, Result, Step, run


@pytest.fixture
def config(tmp_path):
    return tiny.scenario(tmp_path, tiny.flow(25), options={"seed": 3})


@contextmanager
def host(kind, config, *args):
    command = [sumolib.checkBinary("sumo"), "-c", str(config), "--no-step-log", *map(str, args)]
    if kind == "connection":
        traci.start(command, label="host", doSwitch=False)
        connection = traci.getConnection("host")
    else:
        connection = {"module": traci, "libsumo": libsumo}[kind]
        connection.start(command)
    try:
        yield connection
    finally:
        with suppress(Exception):
            connection.close()


def drive(connection, controller):
    controller.step()
    while connection.simulation.getMinExpectedNumber():
        connection.simulationStep()
        controller.step()


@pytest.mark.parametrize("kind", ["module", "connection", "libsumo"])
def test_a_hosts_loop_gives_the_same_result_as_a_headless_run(config, tmp_path, kind):
    changes = {"strategy": LongWay, "penetration": 0.7}
    ours = run(config, out=tmp_path / "ours", **changes)
    with host(kind, config, "--tripinfo-output", tmp_path / "trips.xml") as connection:
        controller = Controller(connection, out=tmp_path / "theirs", **changes)
        drive(connection, controller)
    theirs = controller.close(tripinfo=tmp_path / "trips.xml")
    assert tiny.trips(tmp_path / "trips.xml") == tiny.trips(ours.folder / "tripinfo.xml")
    for key in ("mean_trip_s", "arrived", "reroutes", "connected", "seed", "ending"):
        assert theirs.summary[key] == ours.summary[key]
    assert ours.summary["reroutes"] > 0


@pytest.mark.parametrize("changes", [{}, {"latency_s": 35, "position_noise_m": 10, "message_loss": 0.2}])
def test_a_step_tells_what_it_did(config, tmp_path, changes):
    ours, planned_s, told = run(config, out=tmp_path / "ours", strategy=LongWay, step_s=10, **changes).reroutes, [], []
    with host("libsumo", config) as sumo:
        controller = Controller(sumo, strategy=LongWay, step_s=10, **changes)
        for time_s in range(150):
            step = controller.step()
            planned_s += [time_s] * step.planned
            for vehicle, route in step.reroutes.items():
                assert list(sumo.vehicle.getRoute(vehicle)[-len(route) :]) == route
                told.append((time_s, vehicle, " ".join(route)))
            sumo.simulationStep()
    assert planned_s == list(range(0, 150, 10))
    assert told == list(zip(ours["time_s"], ours["vehicle"], ours["new_route"], strict=True)) != []


def test_a_step_names_the_congested_roads(tmp_path):
    with host("libsumo", tiny.scenario(tmp_path, tiny.flow(40), net=tiny.fork(signal=True))) as sumo:
        controller = Controller(sumo, strategy="none")
        sumo.trafficlight.setRedYellowGreenState("b", "r")
        assert controller.step().congested == ()
        for time_s in (150, 250):  # A jam has to outlast a cycle.
            sumo.simulationStep(time_s)
            step = controller.step()
        assert step.planned and "ab" in step.congested
        assert controller.step() == Step(planned=False, reroutes={}, congested=step.congested)


def test_subscriptions_and_the_clock_stay_the_hosts(config, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = set(tmp_path.iterdir())
    speed = traci.constants.VAR_SPEED
    with host("connection", config) as connection:
        controller = Controller(connection, strategy=LongWay)
        connection.simulationStep()
        connection.vehicle.subscribe("car.0", [speed])
        for now in range(2, 70):
            connection.simulationStep()
            departed = connection.simulation.getDepartedIDList()
            controller.step()
            assert connection.simulation.getTime() == now
            assert connection.simulation.getDepartedIDList() == departed
            assert connection.vehicle.getAllSubscriptionResults() == {
                "car.0": {speed: connection.vehicle.getSpeed("car.0")}
            }
        assert "ac" in connection.vehicle.getRoute("car.0")
        assert controller.close() is None
        assert connection.simulation.getTime() == 69
    assert set(tmp_path.iterdir()) == files


@pytest.mark.parametrize(("jump_s", "times"), [(7, [7, 42, 70, 98]), (50, [50, 100])])
def test_it_keeps_its_beat_whatever_the_hosts_step(config, tmp_path, jump_s, times):
    with host("libsumo", config) as sumo, Controller(sumo, out=tmp_path / "out", strategy="none") as controller:
        for now in range(jump_s, 101, jump_s):
            sumo.simulationStep(now)
            controller.step()
            controller.step()
    result = Result(tmp_path / "out")
    assert result.steps["time_s"].tolist() == times
    assert (result.summary["ending"], result.summary["mean_trip_s"], len(result.trips["trip_s"])) == (
        "finished",
        None,
        0,
    )


def test_closing_records_the_last_moment(config, tmp_path):
    with host("libsumo", config) as sumo:
        controller = Controller(sumo, out=tmp_path / "out", strategy="none", step_s=1000)
        drive(sumo, controller)
        summary = controller.close().summary
        assert (summary["arrived"], summary["unfinished"], summary["end_s"]) == (25, 0, sumo.simulation.getTime())


def test_trips_may_be_handed_over_after_a_with_block(config, tmp_path):
    options = {"out": tmp_path / "out", "strategy": "none", "exclude_types": "bus"}
    with host("libsumo", config, "--tripinfo-output", tmp_path / "trips.xml") as sumo:
        with Controller(sumo, **options) as controller:
            drive(sumo, controller)
        assert Result(tmp_path / "out").summary["mean_trip_s"] is None
    late = controller.close(tripinfo=tmp_path / "trips.xml").summary
    ours = run(config, overwrite=True, **options).summary
    for key in ("mean_trip_s", "arrived", "loaded", "ending", "warnings"):
        assert late[key] == ours[key]


def test_a_controller_that_is_never_closed_leaves_a_partial_result(config, tmp_path):
    with host("libsumo", config) as sumo:
        drive(sumo, Controller(sumo, out=tmp_path / "out", strategy=LongWay))
    summary = Result(tmp_path / "out").summary
    assert summary["partial"] and summary["reroutes"] > 0


def test_misuse_is_explained(config):
    with pytest.raises(BdrpError, match="start"):
        Controller(traci, strategy="none")
    with host("libsumo", config) as sumo:
        controller = Controller(sumo, strategy="none")
        sumo.simulationStep(40)
        controller.step()
        sumo.load(["-c", str(config)])
        with pytest.raises(BdrpError, match="clock went back"):
            controller.step()


@pytest.mark.parametrize("call", ["setPhase", "setRedYellowGreenState"])
def test_a_host_drives_the_signals_and_closes_a_road(tmp_path, call):
    config = tiny.scenario(tmp_path, tiny.flow(30, period_s=6), net=tiny.fork(signal=True))
    with host("libsumo", config, "--ignore-route-errors") as sumo:
        controller, late = Controller(sumo, out=tmp_path / "out"), set()
        for second in range(400):
            getattr(sumo.trafficlight, call)("b", 0 if call == "setPhase" else "g")
            if second == 90:
                sumo.edge.setDisallowed("ab", ["all"])
            sumo.simulationStep()
            controller.step()
            assert sumo.trafficlight.getRedYellowGreenState("b") in ("G", "g")
            late.update(sumo.edge.getLastStepVehicleIDs("ac"))
        result = controller.close()
    assert (result.summary["arrived"], result.summary["teleports"]) == (30, 0)
    assert result.reroutes["time_s"].min() > 90
    assert late == set(result.reroutes["vehicle"])


def test_a_hosts_fuel_in_millilitres_is_not_taken_for_milligrams(tmp_path):
    trips = tmp_path / "trips.xml"
    options = ["--tripinfo-output", trips, "--device.emissions.probability", 1, "--emissions.volumetric-fuel"]
    with host("libsumo", tiny.scenario(tmp_path, tiny.flow(1)), *options) as sumo:
        controller = Controller(sumo, out=tmp_path / "out", strategy="none", emissions=True)
        drive(sumo, controller)
    summary = controller.close(tripinfo=trips).summary
    assert summary["co2_kg"] > 0 and summary["fuel_kg"] is None
    assert any("volumetric-fuel" in warning for warning in summary["warnings"])

"""Incidents that nobody announces: what the planner notices from the traffic, when, and what that saves."""

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import Incident

STEP_S = 30
LONG_RED = ("--no-turnarounds", "--tls.red.time", "40", "--tls.cycle.time", "70")


def run(config, name="out", **settings):
    return bdrp_sumo.run(config, out=config.parent / name, **{"engine": "sumo", "seed": 1} | settings).summary


def accident(where="bd", **more):
    return Incident(**{"where": where, "begin_s": 150, "end_s": 400, "announced": False} | more)


def with_a_way_round(folder, vehicles=150, period_s=5):
    net = tiny.fork(ab={"length": 400}, ac={"length": 900})
    return tiny.scenario(folder, tiny.flow(vehicles, period_s=period_s), net=net)


@pytest.mark.parametrize(("engine", "penetration"), [("sumo", 0.05), ("sumo", 1), ("ctm", 0.2)])
@pytest.mark.parametrize(("kind", "speed_ms"), [("closed", 0), ("slowed", 0.5), ("slowed", 6)])
def test_a_road_is_noticed_within_two_steps_of_its_beginning_and_its_end(kind, speed_ms, penetration, engine, tmp_path):
    config = tiny.scenario(
        tmp_path, tiny.flow(120, period_s=5), net=tiny.fork(ac={"length": 20_000}), options={"end": 500}
    )
    summary = run(config, engine=engine, penetration=penetration, incidents=[accident(speed_ms=speed_ms)])
    [notice] = summary["noticed"]
    assert (notice["kind"], notice["where"]) == (kind, "bd")
    assert 150 < notice["noticed_s"] <= 150 + 2 * STEP_S
    assert notice["speed_ms"] == (pytest.approx(speed_ms, rel=0.3) if speed_ms else None)
    if engine == "sumo":  # In the CTM a vehicle keeps the speed at which it entered a road.
        assert 400 < notice["over_s"] <= 400 + 2 * STEP_S


@pytest.mark.parametrize("lanes", [1, 2])
def test_a_vehicle_that_has_broken_down_is_noticed(lanes, tmp_path):
    stop = '<stop lane="bd_0" endPos="100" until="400"/>'
    routes = tiny.flow(1, id="broken", begin_s=60, inside=stop)
    routes = tiny.flow(100, period_s=5) + routes
    summary = run(tiny.scenario(tmp_path, routes, net=tiny.fork(lanes=lanes)), penetration=0.2)
    notice = summary["noticed"][0]
    assert (notice["kind"], notice["where"]) == ("blocked", "bd_0")
    assert notice["noticed_s"] <= 150 + 2 * STEP_S  # It needs 90 s to get there.
    assert 400 < notice["over_s"] <= 400 + STEP_S


def test_a_lane_that_is_closed_is_noticed(tmp_path):
    routes = tiny.flow(300, period_s=1.8, departLane="free", departSpeed="max")
    config = tiny.scenario(tmp_path, routes, net=tiny.fork(lanes=2, ac={"length": 20_000}))
    notice = run(config, penetration=0.2, incidents=[accident("bd_0", begin_s=240)])["noticed"][0]
    assert (notice["kind"], notice["where"]) == ("lane down", "bd_0")
    assert 240 < notice["noticed_s"] <= 240 + 2 * STEP_S
    assert 400 < notice["over_s"] <= 400 + 2 * STEP_S


@pytest.mark.parametrize("settings", [{}, {"penetration": 0.2}, {"position_noise_m": 20}, {"engine": "ctm"}])
def test_a_queue_is_no_incident(settings, tmp_path):
    net = tiny.fork(signal=True, ac={"length": 20_000}, args=LONG_RED)
    assert run(tiny.scenario(tmp_path, tiny.flow(120, period_s=2.5), net=net), **settings)["noticed"] == []


def test_a_bus_at_its_stop_and_a_slow_vehicle_are_no_incidents(tmp_path):
    types = '<vType id="bus" vClass="bus"/><vType id="tractor" maxSpeed="3"/>'
    bus = tiny.flow(1, id="bus", type="bus", inside='<stop lane="bd_0" endPos="100" duration="80"/>')
    routes = types + bus + tiny.flow(1, id="tractor", type="tractor") + tiny.flow(20, period_s=10)
    assert run(tiny.scenario(tmp_path, routes))["noticed"] == []


@pytest.mark.parametrize(("where", "lanes"), [("bd", 1), ("bd_0", 2)])
def test_an_announced_closure_is_no_news(where, lanes, tmp_path):
    routes = tiny.flow(150, period_s=2.5, departLane="free")
    config = tiny.scenario(tmp_path, routes, net=tiny.fork(lanes=lanes), options={"end": 400})
    noticed = run(config, penetration=0.2, incidents=[accident(where, announced=True)])["noticed"]
    assert where not in [notice["where"] for notice in noticed]


@pytest.mark.parametrize("speed_ms", [0, 0.5])
def test_drivers_go_round_and_come_back_when_it_is_over(speed_ms, tmp_path):
    config, incidents = with_a_way_round(tmp_path, 250), [accident(speed_ms=speed_ms, end_s=600, divert=0)]
    alone = run(config, "none", strategy="none", incidents=incidents)
    ours = bdrp_sumo.run(config, out=tmp_path / "ours", seed=1, incidents=incidents)
    assert ours.summary["mean_trip_s"] < 0.8 * alone["mean_trip_s"]
    assert ours.reroutes["time_s"].max() < 900


def test_a_belief_lapses_when_nobody_is_left_to_look(tmp_path):
    """The few who were on the slow road drive off it, and everybody else has been sent round."""
    net = tiny.fork(ab={"length": 200}, ac={"length": 400})
    config = tiny.scenario(tmp_path, tiny.flow(120, period_s=10), net=net)
    result = bdrp_sumo.run(config, out=tmp_path / "out", seed=1, incidents=[accident("ab", speed_ms=3, end_s=330)])
    assert result.summary["noticed"][-1]["over_s"] < 330 + 300
    assert 150 < result.reroutes["time_s"].min() < result.reroutes["time_s"].max() < 330 + 300


def test_a_closure_is_gone_round_in_mesoscopic_sumo(tmp_path):
    config = with_a_way_round(tmp_path)
    ours = run(config, incidents=[accident(end_s=700, divert=0)], sumo_args=["--mesosim"])
    alone = run(config, "none", strategy="none", incidents=[accident(end_s=700, divert=0)], sumo_args=["--mesosim"])
    assert ours["mean_trip_s"] < 0.9 * alone["mean_trip_s"]


def test_a_closure_that_everybody_goes_round_is_forecast_without_a_queue(tmp_path):
    queues = []

    class Watch(bdrp_sumo.Strategy):
        def plan(self, snapshot):
            if snapshot.time_s == 390:
                queues.append(self.forecast(snapshot).queues(120).sum())

    run(with_a_way_round(tmp_path), strategy=Watch, penetration=0.2, incidents=[accident(end_s=700)])
    assert queues[0] < 5


def test_cars_behind_a_bicycle_are_no_incident(tmp_path):
    bicycle = '<vType id="bicycle" vClass="bicycle"/>' + tiny.flow(1, id="bicycle", type="bicycle")
    config = tiny.scenario(tmp_path, bicycle + tiny.flow(30, period_s=6), net=tiny.fork(ac={"length": 20_000}))
    assert run(config, penetration=0.5)["noticed"] == []


def test_one_slow_driver_who_is_not_connected_is_no_incident(tmp_path):
    slow = '<vType id="slow" speedFactor="0.3" speedDev="0"/>' + tiny.flow(1, id="slow", type="slow")
    config = tiny.scenario(tmp_path, slow + tiny.flow(30, period_s=6), net=tiny.fork(ac={"length": 20_000}))
    assert run(config, exclude_types=["slow"])["noticed"] == []


def test_a_train_at_a_level_crossing_is_no_incident(tmp_path):
    nodes = {"w": (-400, 0), "x": (0, 0, {"type": "rail_crossing"}), "e": (300, 0), "n": (0, 700), "s": (0, -150)}
    rail = {"allow": "rail", "speed": 6}
    net = tiny.network(nodes, {"wx": "wx", "xe": "xe", "nx": ("n", "x", rail), "xs": ("x", "s", rail)})
    trains = '<vType id="t" vClass="rail" length="400"/>' + tiny.flow(2, period_s=200, edges="nx xs", id="t", type="t")
    summary = run(tiny.scenario(tmp_path, trains + tiny.flow(70, period_s=6, edges="wx xe"), net=net))
    assert summary["mean_time_loss_s"] > 15
    assert summary["noticed"] == []


def test_a_driver_who_needs_a_lost_lane_is_sent_on_and_holds_nobody_up(tmp_path):
    """Only the lost lane leads onto bt. The way round is long, but to wait would block the other lane too."""
    nodes = {"s": (-300, 0), "a": (0, 0), "b": (200, 0), "t": (200, -300), "c": (200, 300), "d": (600, 0)}
    edges = {name: name for name in ("bt", "bc", "cd")} | {name: (*name, {"numLanes": 2}) for name in ("sa", "ab")}
    net = tiny.network(nodes | {"e": (200, -600)}, edges | {"dt": ("d", "t", {"length": 4000}), "te": "te"})
    routes = '<vType id="late" lcStrategic="0" lcKeepRight="0"/>' + tiny.flow(100, period_s=5, edges="sa ab bc")
    routes += tiny.flow(1, id="right", begin_s=145, edges="sa ab bt te", departLane=1, type="late")
    config = tiny.scenario(tmp_path, routes, net=net)
    incidents = [accident("ab_0", end_s=900, divert=0)]
    alone_s, ours_s = (
        run(config, each, strategy=each, incidents=incidents)["mean_trip_s"] for each in ("none", "bdrp")
    )
    assert ours_s < 0.4 * alone_s

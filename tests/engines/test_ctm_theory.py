"""The CTM against traffic flow theory. Expected values follow from its fundamental diagram, whatever its constants."""

from itertools import pairwise

import numpy as np
import pytest
import tiny
from ctm_runs import entered, numbers, on_edge, simulate

import bdrp_sumo
from bdrp_sumo.ctm import physics
from bdrp_sumo.model.network import CAR_SPACE_M

STEADY = '<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/>'
FAST_MS, SLOW_MS = 15.0, 2.0
JAM_PER_M = 1 / CAR_SPACE_M
WAVE_MS = CAR_SPACE_M / physics.WAVE_S


def capacity_per_s(speed_ms):
    return 1 / physics.headway_s(speed_ms, CAR_SPACE_M, 1.0)


def road(lengths_m, speeds_ms, kinds=()):
    """Edges e0, e1 ... in a row."""
    kind = dict(enumerate(kinds, 1))
    nodes = {f"n{i}": (x, 0, {"type": kind.get(i, "priority")}) for i, x in enumerate(np.cumsum([0, *lengths_m]))}
    edges = {f"e{i}": (f"n{i}", f"n{i + 1}", {"speed": speed}) for i, speed in enumerate(speeds_ms)}
    return tiny.network(nodes, edges)


def test_free_flow_takes_length_over_speed(tmp_path):
    routes = STEADY + tiny.flow(20, period_s=7, edges="e0 e1 e2 e3", departPos=0)
    run = simulate(tiny.scenario(tmp_path, routes, net=road([300, 4, 20, 576], [FAST_MS] * 4)))
    assert numbers(run, "duration") == pytest.approx([900 / FAST_MS] * 20, abs=0.1)
    assert numbers(run, "routeLength") == pytest.approx([900] * 20, abs=1)
    assert max(numbers(run, "departDelay")) == 0


def test_a_lane_carries_its_capacity_and_the_rest_wait_to_depart(tmp_path):
    routes = STEADY + tiny.flow(300, period_s=0.5, edges="e0 e1")
    run = simulate(tiny.scenario(tmp_path, routes, net=road([300, 300], [FAST_MS] * 2)))
    assert 1 / np.diff(numbers(run, "arrival")).mean() == pytest.approx(capacity_per_s(FAST_MS), rel=0.03)
    assert max(numbers(run, "departDelay")) == pytest.approx(299 * (1 / capacity_per_s(FAST_MS) - 0.5), rel=0.05)


@pytest.fixture(scope="module")
def rush(tmp_path_factory):
    """Far more mixed traffic than a grid with signals can take."""
    edges = "A0B0 B0C0 C0C1 C1C2 C2B2 B2A2 A2A1 A1A0 B0B1 B1B2 A1B1 B1C1 C1B1 B2B1".split()  # noqa: SIM905
    pairs = np.random.default_rng(5).choice(edges, (30, 2))
    routes = """<vTypeDistribution id="mix"><vType id="car" probability="6"/><vType id="long" vClass="trailer"/>
        </vTypeDistribution>""" + "".join(
        f'<flow id="f{i}" type="mix" end="200" number="40" from="{a}" to="{b}"/>' for i, (a, b) in enumerate(pairs)
    )
    net = tiny.grid(length_m=90, lanes=2, signals=True)
    return simulate(tiny.scenario(tmp_path_factory.mktemp("rush"), routes, net=net), step_s=5, until_s=20_000)


def test_vehicles_are_conserved(rush):
    departs_s = rush.engine.world.demand.trips["depart_s"]
    assert max(counts.waiting for counts in rush.counts) > 100
    for snapshot, counts in zip(rush.snapshots, rush.counts, strict=True):
        assert counts.running + counts.waiting + counts.arrived == (departs_s < snapshot.time_s).sum()
        assert snapshot.vehicles["on_road"].sum() == counts.running
        assert snapshot.arrival_count.sum() == counts.arrived
        assert len(set(snapshot.ids)) == len(snapshot.ids)
    assert rush.counts[-1].arrived == len(rush.trips) == 1200


def test_no_lane_holds_more_than_its_storage(rush):
    network, fullest = rush.network, 0.0
    length_m = network.length_m[network.lane_edge]
    bends = network.links[np.bincount(network.links["to_lane"])[network.links["to_lane"]] == 1]
    length_m[bends["to_lane"]] += bends["length_m"]  # Nobody crosses at a corner, so a queue goes on round it.
    for snapshot in rush.snapshots:
        vehicles = snapshot.vehicles[snapshot.vehicles["lane"] >= 0]
        taken_m = np.bincount(vehicles["lane"], vehicles["space_m"], len(length_m))
        fullest = max(fullest, (taken_m / length_m).max())
        assert (np.bincount(vehicles["lane"], minlength=len(length_m)) <= np.ceil(length_m / CAR_SPACE_M)).all()
        assert (vehicles["position_m"] >= 0).all()
        assert (vehicles["position_m"] <= length_m[vehicles["lane"]]).all()
    assert 0.9 < fullest < 1.15  # Storage counts in whole places, so a trailer is rounded to three cars.


def test_first_in_first_out(tmp_path):
    routes = '<vType id="any" speedFactor="normc(1,0.4,0.3,2)"/>' + tiny.flow(60, type="any", edges="e0 e1")
    run = simulate(tiny.scenario(tmp_path, routes, net=road([400, 400], [FAST_MS] * 2)))
    assert np.ptp(numbers(run, "speedFactor")) > 0.8
    assert list(run.trips) == [f"car.{index}" for index in range(60)]


def test_a_queue_spills_back_and_holds_up_those_bound_elsewhere(tmp_path):
    free = tiny.flow(30, period_s=20, edges="pre " + tiny.LONG, id="free")
    alone = simulate(tiny.scenario(tmp_path / "alone", STEADY + free, net=tiny.fork(bd={"speed": 0.5})))
    jam = tiny.flow(120, period_s=5, edges="pre in ab bd", id="jam")
    run = simulate(tiny.scenario(tmp_path, STEADY + free + jam, net=tiny.fork(bd={"speed": 0.5})))

    def queued_at_s(edge):
        return next(each.time_s for each in run.snapshots if (on_edge(run, each, edge)["halted_s"] > 0).sum() > 3)

    assert queued_at_s("ab") < queued_at_s("in") < queued_at_s("pre")
    assert float(run.trips["free.0"]["duration"]) == pytest.approx(float(alone.trips["free.0"]["duration"]), abs=3)
    assert float(run.trips["free.29"]["duration"]) > 5 * float(alone.trips["free.29"]["duration"])


@pytest.fixture(scope="module")
def bottleneck(tmp_path_factory):
    """A car every 2.5 s for 1,500 s, on ten edges of 150 m before two slow ones. Capacity binds at a cell's exit."""
    routes = STEADY + tiny.flow(600, period_s=2.5, edges=" ".join(f"e{i}" for i in range(13)), departPos=0)
    net = road([6000, *[150] * 10, 100, 100], [*[FAST_MS] * 11, SLOW_MS, SLOW_MS])
    return simulate(tiny.scenario(tmp_path_factory.mktemp("bottleneck"), routes, net=net), step_s=5)


def test_the_queue_at_a_bottleneck_grows_by_demand_less_capacity(bottleneck):
    served_per_s = capacity_per_s(SLOW_MS)
    assert 1 / np.diff(numbers(bottleneck, "arrival")).mean() == pytest.approx(served_per_s, rel=0.03)
    delays_s = np.array(numbers(bottleneck, "duration")) - numbers(bottleneck, "duration")[0]
    assert delays_s[100:] == pytest.approx(np.arange(100, 600) * (1 / served_per_s - 2.5), rel=0.07)


def test_the_shock_moves_at_the_rankine_hugoniot_speed(bottleneck):
    """The shock passes a junction when its count falls behind that of free flow."""
    arriving_per_s, served_per_s = 1 / 2.5, capacity_per_s(SLOW_MS)
    queue_per_m = JAM_PER_M - served_per_s / WAVE_MS
    shock_ms = (served_per_s - arriving_per_s) / (queue_per_m - arriving_per_s / FAST_MS)
    times_s = np.array([snapshot.time_s for snapshot in bottleneck.snapshots])
    places_m, passed_s = 6000 + 150 * np.arange(10), []
    for index, place_m in enumerate(places_m, 1):
        shortfall = (times_s - place_m / FAST_MS) * arriving_per_s - entered(bottleneck, f"e{index}")
        passed_s.append(times_s[np.argmax(shortfall > 3)])
    assert np.polyfit(passed_s, places_m, 1)[0] == pytest.approx(shock_ms, rel=0.1)


@pytest.mark.parametrize(("red_s", "period_s"), [(30, 7.3), (60, 7.3), (40, 4.7)])
def test_delay_at_a_signal_is_websters_uniform_delay(tmp_path, red_s, period_s):
    plan = f"""<tlLogic id="n1" programID="own" type="static">
        <phase duration="{100 - red_s}" state="G"/><phase duration="{red_s}" state="r"/></tlLogic>"""
    routes = STEADY + tiny.flow(1000, period_s=period_s, edges="e0 e1")
    net = road([900, 300], [FAST_MS] * 2, ["traffic_light"])
    durations_s = numbers(simulate(tiny.scenario(tmp_path, routes, net=net, additional=plan), until_s=9000), "duration")
    closed_s, load = red_s + physics.START_LOSS_S, 1 / period_s / capacity_per_s(FAST_MS)
    webster_s = closed_s**2 / (2 * 100 * (1 - load))
    # The formula leaves out what those who stopped lose by speeding up again.
    restart_s = closed_s / (100 * (1 - load)) * FAST_MS / (2 * 2.6)
    assert 0.95 * webster_s < np.mean(durations_s) - min(durations_s) < 1.05 * (webster_s + restart_s)


def test_give_way_capacity_falls_as_the_major_flow_rises(tmp_path):
    nodes = {"w": (-400, 0), "x": (0, 0, {"type": "priority"}), "e": (400, 0), "s": (0, -400), "n": (0, 400)}
    major = {"priority": 9}
    net = tiny.network(nodes, {"wx": ("w", "x", major), "xe": ("x", "e", major), "sx": ("s", "x"), "xn": ("x", "n")})
    served = []
    for per_hour in (0.001, 300, 700, 1200):
        routes = f'<flow id="major" end="1800" period="exp({per_hour / 3600})" from="wx" to="xe"/>'
        path = tiny.scenario(tmp_path, STEADY + routes + tiny.flow(1800, period_s=1, edges="sx xn"), net=net)
        run = simulate(path, "--end", "1800", "--time-to-teleport", "-1")
        served.append(entered(run, "xn")[-1])
        assert entered(run, "xe")[-1] == pytest.approx(per_hour / 2, rel=0.2, abs=1)
    assert all(less < 0.9 * more for more, less in pairwise(served))
    assert 0 < served[-1] < served[0] / 2


def ring(folder, **options):
    """Four streams that each enter a one-way ring and leave it three sides later, with right of way over it."""
    corners = [(0, 0), (60, 0), (60, 60), (0, 60)]
    nodes = {f"c{i}": corner for i, corner in enumerate(corners)}
    nodes |= {f"o{i}": (5 * x - 120, 5 * y - 120) for i, (x, y) in enumerate(corners)}
    edges = {f"r{i}": (f"c{i}", f"c{(i + 1) % 4}", {"priority": 1}) for i in range(4)}
    edges |= {f"in{i}": (f"o{i}", f"c{i}", {"priority": 9}) for i in range(4)}
    routes = "".join(
        tiny.flow(25, period_s=2, id=f"f{i}", edges=f"in{i} " + " ".join(f"r{(i + k) % 4}" for k in range(4)))
        for i in range(4)
    )
    return tiny.scenario(folder, routes, net=tiny.network(nodes, edges), options=options)


def test_gridlock_ends_with_a_message(tmp_path):
    path = ring(tmp_path, **{"time-to-teleport": -1})
    summary = bdrp_sumo.run(path, out=tmp_path / "out", engine="ctm", strategy="none").summary
    assert any(warning.startswith("Gridlock") for warning in summary["warnings"])
    assert (summary["teleports"], summary["arrived"] + summary["unfinished"]) == (0, 100)
    assert summary["unfinished"] > 50


def test_teleports_dissolve_gridlock_after_the_configs_time(tmp_path):
    run = simulate(ring(tmp_path, **{"time-to-teleport": 100}), step_s=5, until_s=50_000)
    first_s = next(each.time_s for each, counts in zip(run.snapshots, run.counts, strict=True) if counts.teleports)
    assert 100 < first_s < 180
    assert run.counts[-1].arrived == 100

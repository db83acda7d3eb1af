"""The paper's six baselines, and the imitation of SUMO's device."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import scenes
import tiny
from scenes import BUS, advice, cars, queue, snapshot, strategy
from tiny import LONG, SHORT, drivable

import bdrp_sumo
from bdrp_sumo.planning.baselines.hierarchy import build_levels

STATIC, DYNAMIC = ["ssp", "tsp", "lsp"], ["dsp", "tor", "hdp"]
every = pytest.mark.parametrize("name", [*STATIC, *DYNAMIC, "device"])
JAM = queue("ab bd out", 24)


@pytest.fixture
def fork():
    return scenes.read(tiny.fork())


def firm(name, network):
    """A strategy that draws nothing but the best route."""
    return strategy(name, network, k_paths=1)


@every
def test_advice_is_given_only_where_the_route_changes(name, fork):
    assert advice(firm(name, fork), snapshot(fork, cars(LONG) + cars(SHORT) + cars(LONG, steerable=False))) == {
        0: SHORT
    }


@every
def test_permissions_are_obeyed(name):
    network = scenes.read(tiny.fork(ab={"allow": "bus"}))
    assert advice(firm(name, network), snapshot(network, cars(LONG) + cars(LONG, vclass=BUS))) == {1: SHORT}


@every
def test_a_stop_is_kept_and_a_late_vehicle_drives_on(name, fork):
    seen = snapshot(fork, cars(LONG, last=2) + cars(LONG, first=1) + cars(f"pre {LONG}", first=1))
    assert advice(firm(name, fork), seen) == {2: SHORT}


@every
@pytest.mark.parametrize(("begin_s", "end_s", "wanted"), [(0, math.inf, LONG), (60, 900, LONG), (900, 999, None)])
def test_a_closure_that_comes_later_is_avoided_if_it_would_be_met(name, fork, begin_s, end_s, wanted):
    planner = firm(name, fork)
    assert advice(planner, snapshot(fork, cars(SHORT))) == {}
    assert advice(planner, snapshot(fork, cars(SHORT), time_s=30.0, closed=[("bd", begin_s, end_s)])).get(0) == wanted


@every
def test_a_vehicle_with_no_other_way_keeps_its_route(name, fork):
    closed = [("bd", 0, math.inf), ("cd", 0, math.inf)]
    assert advice(strategy(name, fork), snapshot(fork, cars(SHORT), closed=closed)) == {}


@every
def test_a_network_without_turns(name):
    network = scenes.read(tiny.network({"a": (0, 0), "b": (99, 0)}, {"ab": ("a", "b")}))
    assert advice(strategy(name, network), snapshot(network, cars("ab") + cars("ab", known=False))) == {}


@pytest.mark.parametrize("name", STATIC + DYNAMIC)
def test_only_dynamic_baselines_react_to_a_jam(name, fork):
    planner = firm(name, fork)
    advice(planner, snapshot(fork, cars(SHORT)))
    jam = queue("ab bd out", 50)
    assert advice(planner, snapshot(fork, cars(SHORT) + jam, time_s=30.0)) == ({0: LONG} if name in DYNAMIC else {})


def test_tor_counts_the_wait_at_red():
    net = tiny.fork(signal=True, args=("--no-turnarounds", "--tls.red.time", "80", "--tls.cycle.time", "90"))
    network = scenes.read(net)
    assert advice(strategy("tor", network), snapshot(network, cars(SHORT))) == {0: LONG}


def share_on_long(name, network, **settings):
    given = advice(strategy(name, network, **settings), snapshot(network, cars(SHORT, 1000, on_road=False)))
    return Counter(given.values())[LONG] / 1000


def test_tsp_spreads_evenly_over_routes_that_are_nearly_as_good():
    assert share_on_long("tsp", scenes.read(tiny.fork(ac={"length": 160}))) == pytest.approx(0.5, abs=0.05)
    assert share_on_long("tsp", scenes.read(tiny.fork(ac={"length": 900}))) == 0


@pytest.mark.parametrize("theta", [0.0, 3.0, 10.0])
def test_lsp_follows_the_logit_model(fork, theta):
    change = firm("lsp", fork).plan(snapshot(fork, cars(LONG)))[0]
    wanted = 1 / (1 + math.exp(theta * (change.old_price_s / change.new_price_s - 1)))
    assert share_on_long("lsp", fork, logit_theta=theta) == pytest.approx(wanted, abs=0.04)


@pytest.mark.parametrize("name", ["tsp", "lsp"])
def test_draws_follow_the_seed(name):
    network = scenes.read(tiny.fork(ac={"length": 160}))
    one, again, other = (
        advice(strategy(name, network, seed=seed), snapshot(network, cars(SHORT, 40))) for seed in (1, 1, 2)
    )
    assert one == again != other


def test_tor_ignores_a_queue_that_will_have_cleared():
    network = scenes.read(tiny.fork(pre={"length": 3000}))
    seen = snapshot(network, cars(f"pre {SHORT}") + JAM)
    assert advice(strategy("dsp", network), seen) == {0: f"pre {LONG}"}
    assert advice(strategy("tor", network), seen) == {}


def test_tor_avoids_a_queue_that_is_still_to_form_and_does_not_send_everyone():
    network = scenes.read(tiny.fork(pre={"numLanes": 4}, **{"in": {"numLanes": 4}}))
    seen = snapshot(network, cars(SHORT, 30) + cars("ab bd", 40, on_road=False, depart_s=15.0, steerable=False))
    assert advice(strategy("dsp", network), seen) == {}
    assert advice(strategy("tor", network), seen)
    assert 0 < len(advice(strategy("tor", network), snapshot(network, cars(SHORT, 60)))) < 60


def test_tor_learns_that_a_queue_does_not_move(fork):
    def last_advice(served):
        planner, counts = strategy("tor", fork), np.zeros(len(fork.turn_to), np.int64)
        for step in range(8):
            seen = snapshot(fork, cars(SHORT) + queue("ab bd out", 10), time_s=30.0 * step)
            given = advice(planner, replace(seen, turn_count=counts + step * served))
        return given

    assert last_advice(served=15) == {}
    assert last_advice(served=0) == {0: LONG}


@pytest.fixture(scope="module")
def town():
    """A slow grid with a fast road along every fourth row and column, and trips across it on roundabout routes."""
    network = scenes.read(tiny.grid(20, 100))
    start, end = (np.rint(network.node_xy[nodes] / 100) for nodes in (network.edge_from, network.edge_to))
    fast = ((start == end) & (start % 4 == 0)).any(axis=1)
    network = replace(network, lane_speed_ms=np.where(fast, 14.0, 9.0))
    letters = "ABCDEFGHIJKLMNOPQRST"
    return network, " ".join(f"{letters[column]}10{letters[column + 1]}10" for column in range(19))


def test_hdp_uses_side_roads_only_near_its_ends(town):
    network, route = town
    levels, planner = build_levels(network), strategy("hdp", network)
    assert not levels.main.all()
    assert not levels.near.all()
    seen = snapshot(network, cars(route, 50, on_road=False))
    given = planner.plan(seen)
    assert len(given) == 50
    assert all(drivable(network, seen, given))
    path = np.array(given[0].path)
    near = levels.near[levels.edge_area[path[[0, -1]]]].any(axis=0)[levels.edge_area[path[1:]]]
    assert (near | levels.main[network.turns(path[:-1], path[1:])]).all()
    assert given[0].new_price_s <= 1.1 * strategy("dsp", network).plan(seen)[0].new_price_s
    assert 0 < planner.slowest_share < 1


def test_hdp_takes_side_roads_when_the_main_ones_are_closed(town):
    network, route = town
    main = set(network.turn_to[build_levels(network).main])
    across = [network.edge_index[f"J{row}K{row}"] for row in range(20)]
    gap = next(edge for edge in across if edge not in main and network.edge_ids[edge] not in route)
    closed = [(network.edge_ids[edge], 0, math.inf) for edge in across if edge != gap]
    assert gap in strategy("hdp", network).plan(snapshot(network, cars(route), closed=closed))[0].path


def device_turns_at_s(network, vehicles=1, **settings):
    """When the device first sends a vehicle round a jam that stands from 30 s on."""
    planner = strategy("device", network, **settings)
    for time_s in range(0, 600, 30):
        if advice(planner, snapshot(network, cars(SHORT, vehicles) + (JAM if time_s else []), time_s=time_s)):
            return time_s
    return None


def test_the_imitation_follows_the_device_s_settings(fork):
    assert device_turns_at_s(fork, device_window_s=30) == 30
    assert 30 < device_turns_at_s(fork, device_window_s=180) < device_turns_at_s(fork, device_window_s=600)
    assert device_turns_at_s(fork, device_window_s=30, device_period_s=120) == 120
    assert device_turns_at_s(fork, device_period_s=0) is None
    assert device_turns_at_s(fork, device_threshold=1000) is None
    assert device_turns_at_s(fork, 8, device_random_factor=50) == 0


def test_in_sumo_the_device_strategy_does_nothing(fork):
    assert advice(strategy("device", fork, engine="sumo"), snapshot(fork, cars(LONG))) == {}


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
@every
def test_each_runs_on_both_engines_and_beats_a_bad_route(name, engine, tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(15), net=tiny.fork(ab={"speed": 1}))
    summary = bdrp_sumo.run(config, out=tmp_path / "out", strategy=name, engine=engine, seed=1).summary
    assert summary["arrived"] == 15
    assert summary["mean_trip_s"] < 200  # The slow road alone takes that long.
    assert not any("dropped" in warning for warning in summary["warnings"])
    assert any("imitation" in warning for warning in summary["warnings"]) == (name == "device" and engine == "ctm")


@pytest.mark.parametrize("name", STATIC + DYNAMIC)
def test_in_a_mixed_fleet_the_connected_drive_round_a_closure(name, tmp_path):
    config, closure = tiny.scenario(tmp_path, tiny.flow(12)), bdrp_sumo.Incident(where="bd", end_s=250, divert=0)
    changes = {"strategy": name, "engine": "sumo", "seed": 1, "penetration": 0.5, "incidents": [closure]}
    summary = bdrp_sumo.run(config, out=tmp_path / "out", **changes).summary
    arrivals_s = [float(trip["arrival"]) for trip in tiny.trips(tmp_path / "out" / "tripinfo.xml").values()]
    assert summary["arrived"] == 12
    assert 0 < sum(time_s < 250 for time_s in arrivals_s) == summary["reroutes"] < 12

"""Each vehicle is routed under its own rules: the lanes that it can reach, its speed, and the roads to keep off."""

from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import scenes
import tiny
from scenes import BUS, CAR, cars, queue, snapshot
from tiny import LONG, SHORT, drivable

from bdrp_sumo import Reroute, Settings, Strategy
from bdrp_sumo.model.network import LEFT, RIGHT
from bdrp_sumo.running.advice import Adviser

PLANNERS = ["bdrp", "bdrp-paper", "dsp", "ssp", "tsp", "lsp", "tor", "hdp", "device"]


def fastest(network, seen, times_s=None):
    times_s = network.length_m / network.speed_ms if times_s is None else times_s
    return Strategy(network, Settings()).fastest_routes(seen, times_s)


def paths(network, advice):
    return {each.vehicle: scenes.names(network, each.path) for each in advice}


def avoiding(network, seen, edges):
    return replace(seen, keep_off=np.isin(network.edge_ids, edges.split()))


def lane_graph(network, times_s):
    """The oracle: every lane is a node, and a change of lane is free."""
    graph, allow = nx.DiGraph(), network.lane_allow
    graph.add_nodes_from(range(len(allow)))
    for low, high in pairwise(range(len(allow))):
        for one, other, side in ((low, high, LEFT), (high, low, RIGHT)):
            if (
                network.lane_edge[low] == network.lane_edge[high]
                and network.change_allow[one, side] & allow[other] & CAR
            ):
                graph.add_edge(one, other, weight=0.0)
    for one, other in network.links[["from_lane", "to_lane"]].tolist():
        if allow[one] & allow[other] & CAR:
            graph.add_edge(one, other, weight=times_s[network.lane_edge[one]])
    return graph


@pytest.mark.parametrize("seed", range(12))
def test_the_fastest_route_is_the_fastest_that_can_be_driven_lane_by_lane(seed):
    random, grid = np.random.default_rng(seed), scenes.read(tiny.grid(4, lanes=3))
    lanes = len(grid.lane_ids)
    network = replace(
        grid,
        lane_allow=np.where(random.random(lanes) < 0.1, BUS, grid.lane_allow),
        change_allow=np.where(random.random((lanes, 2)) < 0.4, BUS, grid.change_allow),
    )
    times_s = random.uniform(1, 30, len(network.edge_ids))
    times_s[network.edge_index["B1C1"]] = 9000  # On every present route.
    graph, roads = lane_graph(network, times_s), nx.DiGraph(zip(grid.turn_from, grid.turn_to, strict=True))
    middle, fleet, best_s = network.edge_index["B1C1"], [], []
    for lane in random.choice(np.flatnonzero((network.lane_allow & CAR != 0) & (network.lane_edge != middle)), 20):
        origin, target = network.lane_edge[lane], random.choice(np.setdiff1d(roads, [middle, network.lane_edge[lane]]))
        route = nx.shortest_path(roads, origin, middle)[:-1] + nx.shortest_path(roads, middle, target)
        fleet += cars(scenes.names(network, route), lane=lane)
        reached_s = nx.single_source_dijkstra_path_length(graph, lane)
        best_s.append(min(reached_s.get(each, np.inf) for each in np.flatnonzero(network.lane_edge == target)))
    seen = snapshot(network, fleet)
    advice = fastest(network, seen, times_s)
    found_s = {each.vehicle: each.new_price_s for each in advice if each.new_price_s < 9000}
    assert found_s and found_s == pytest.approx({row: s for row, s in enumerate(best_s) if s < 9000}, rel=1e-4)
    assert all(drivable(network, seen, advice))


def test_a_slow_vehicle_takes_the_short_road_and_a_fast_one_the_fast_road():
    network = scenes.read(tiny.fork(ac={"speed": 30}, cd={"speed": 30}))
    seen = snapshot(network, cars(SHORT) + cars(SHORT, max_speed_ms=10) + cars(LONG, max_speed_ms=10))
    assert paths(network, fastest(network, seen)) == {0: LONG, 2: SHORT}


def test_a_slow_driver_gains_less_by_a_detour():
    network = scenes.read(tiny.fork())
    times_s = network.length_m / network.speed_ms + 20 * np.isin(network.edge_ids, "ab")
    seen = snapshot(network, cars(SHORT) + cars(SHORT, speed_factor=0.3))
    assert paths(network, fastest(network, seen, times_s)) == {0: LONG}


@pytest.mark.parametrize("name", PLANNERS)
def test_no_planner_adds_a_road_to_keep_off(name):
    network = scenes.read(tiny.fork())
    seen = snapshot(network, cars(SHORT, 6) + queue("ab bd out", 26) + queue("bd out", 26))
    seen = replace(seen, lane_speed_ms=np.where(np.isin(network.lane_ids, "bd_0"), 1.0, seen.lane_speed_ms))

    def advice(seen):
        planner = scenes.strategy(name, network, device_window_s=30)
        return set(scenes.advice(planner, seen).values())

    assert advice(seen) == advice(avoiding(network, seen, "in out bd")) == {LONG}
    assert advice(avoiding(network, seen, "cd")) == set()


@pytest.mark.parametrize("name", PLANNERS)
def test_an_avoided_road_is_taken_only_as_the_last_way_round_a_closure(name):
    network = scenes.read(tiny.grid(3))
    seen = snapshot(network, cars("A0A1 A1B1 B1C1 C1C2"), closed=[("A1B1", 0, np.inf)])

    def way(edges, **more):
        advice = scenes.strategy(name, network).plan(given := replace(avoiding(network, seen, edges), **more))
        assert all(drivable(network, given, advice))
        return {network.edge_ids[edge] for each in advice for edge in each.path}

    assert "A2B2" in way("A1A0 B2B1") and "B2B1" not in way("A1A0 B2B1")
    assert way("A1A0 A1A2 A2B2") & {"A1A0", "A1A2", "A2B2"} == {"A1A0"}
    assert way("A1A0 A1A2", keep_off_for=CAR * np.isin(network.edge_ids, ["A1A0", "A1A2"])) == set()


def test_a_closure_that_comes_too_late_to_matter_opens_no_avoided_road():
    network = scenes.read(tiny.fork())
    seen = avoiding(network, snapshot(network, cars(LONG), closed=[("cd", 600, 900)]), "ab")
    assert fastest(network, seen) == []


def test_nobody_is_sent_to_wait_at_a_road_that_is_about_to_close():
    network = scenes.read(tiny.fork(ac={"speed": 1}))
    assert fastest(network, snapshot(network, cars(LONG), closed=[("bd", 20, 60)])) == []


def test_a_users_advice_onto_an_avoided_road_is_dropped_or_warned_of():
    network = scenes.read(tiny.fork())
    adviser, advice = (
        Adviser(network, Settings(strategy="none"), Strategy, {}),
        [Reroute(0, scenes.edges(network, LONG))],
    )
    assert adviser.usable(avoiding(network, snapshot(network, cars(SHORT)), "cd"), advice) == []
    assert adviser.usable(avoiding(network, snapshot(network, cars(SHORT), closed=[("bd", 0, 999)]), "cd"), advice)
    way_round, dropped = adviser.warnings()
    assert "no other way round" in way_round and "'v0' at 0 s, over 'cd'" in way_round
    assert "'cd', which is to be avoided" in dropped

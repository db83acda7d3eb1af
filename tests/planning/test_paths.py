"""The path searches against networkx."""

import math
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import pytest
import scenes
import tiny
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import BUS, CAR

from bdrp_sumo.model.prices import OTHERS, OWN, fixed_prices, new_prices
from bdrp_sumo.planning.graph import GraphMaker, Start
from bdrp_sumo.planning.k_fastest_routes import best_routes, places
from bdrp_sumo.planning.paths import Landmarks, Query, book, cheapest_path, path_cost
from bdrp_sumo.planning.tasks import TASK

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
seeds, bans = st.integers(0, 2**32 - 1), st.sampled_from([0.0, 0.2, 0.5])


class Case:
    """A grid with random times, random turns for buses only, and two random edges."""

    def __init__(self, seed, banned):
        self.random = random = np.random.default_rng(seed)
        self.network = network = scenes.read(tiny.grid(4))
        self.graph = GraphMaker(network).graph(scenes.snapshot(network))
        turns = self.graph.turns
        turns["allow"] = np.where(random.random(len(turns)) < banned, BUS, BUS | CAR)
        self.own_s = random.uniform(0.1, 60, len(turns)).astype(np.float32)
        self.origin, self.target = random.choice(len(network.edge_ids), 2, replace=False).tolist()
        self.search = Landmarks(network).search(self.own_s)

    def oracle(self, weights, exit_edge=-1):
        graph = nx.DiGraph()
        graph.add_nodes_from(range(len(self.network.edge_ids)))
        for turn, (one, other) in enumerate(zip(self.network.turn_from, self.network.turn_to, strict=True)):
            if self.graph.turns["allow"][turn] & CAR and not (one == self.origin and exit_edge not in (-1, other)):
                graph.add_edge(int(one), int(other), weight=float(weights[turn]), turn=turn)
        return graph

    def find(self, prices, *, omega=0.0, exit_edge=-1, limit_s=math.inf):
        path = np.empty(len(self.network.edge_ids), np.int32)
        query = Query(self.origin, self.target, Start(0.0, 1.0, CAR), omega, exit_edge, limit_s)
        return path[: cheapest_path(self.graph, prices, self.search, query, path)].tolist()

    def alternatives(self, of_edge, count):
        task = np.zeros(1, TASK)
        task["tenderer"], task["target"], task["vclass"], task["share"] = self.origin, self.target, CAR, 1.0
        prices = fixed_prices(self.graph.turns["group"], self.own_s)
        return best_routes(self.graph, prices, self.search, places(of_edge), task, count)[0]


@seeded
@given(seeds, bans, st.booleans(), st.sampled_from([0.0, 0.5, 1.0]))
def test_cheapest_path_is_networkx_s(seed, banned, forced, omega):
    case = Case(seed, banned)
    prices = fixed_prices(case.graph.turns["group"], case.own_s)
    prices.table[:, 0, OTHERS] = case.random.uniform(0, 100, len(case.own_s))
    exit_edge = int(case.random.choice(case.network.turn_to[case.network.turn_from == case.origin])) if forced else -1
    oracle = case.oracle(case.own_s + omega * prices.table[:, 0, OTHERS], exit_edge)
    path = case.find(prices, omega=omega, exit_edge=exit_edge)
    if not nx.has_path(oracle, case.origin, case.target):
        assert path == []
        return
    best_s = nx.dijkstra_path_length(oracle, case.origin, case.target)
    assert (path[0], path[-1]) == (case.origin, case.target)
    assert nx.path_weight(oracle, path, "weight") == pytest.approx(best_s, abs=1e-2)
    assert case.find(prices, omega=omega, exit_edge=exit_edge, limit_s=best_s + 0.05) == path
    assert case.find(prices, omega=omega, exit_edge=exit_edge, limit_s=best_s - 0.05) == []


@seeded
@given(seeds, bans)
def test_times_that_grow_are_met_at_the_time_of_arrival(seed, banned):
    case = Case(seed, banned)
    table = np.zeros((len(case.own_s), 8, 3), np.float32)
    table[:, :, OWN] = case.own_s[:, None] + np.cumsum(case.random.exponential(15, table.shape[:2]), axis=1)
    prices, oracle = new_prices(case.graph.turns["group"], table, case.own_s), case.oracle(case.own_s)
    arrival_s, improved = {case.origin: 0.0}, True
    while improved:  # Bellman-Ford, as networkx has no time-dependent search.
        improved = False
        for one, other, turn in oracle.edges(data="turn"):
            if one in arrival_s:
                time_s = arrival_s[one] + float(table[turn, min(int(arrival_s[one] / prices.bin_s), 7), OWN])
                if time_s < arrival_s.get(other, math.inf):
                    arrival_s[other], improved = time_s, True
    path = case.find(prices)
    found_s = path_cost(case.graph, prices, np.array(path, np.int32), Start(0.0, 1.0, CAR))[0] if path else math.inf
    assert found_s == pytest.approx(arrival_s.get(case.target, math.inf), abs=1e-2)


@seeded
@given(seeds, bans, st.integers(1, 12))
def test_k_best_routes_are_networkx_s(seed, banned, count):
    case = Case(seed, banned)
    oracle = case.oracle(case.own_s)
    reachable = nx.has_path(oracle, case.origin, case.target)
    best = islice(nx.shortest_simple_paths(oracle, case.origin, case.target, "weight"), count) if reachable else ()
    found = case.alternatives(np.arange(len(case.network.edge_ids), dtype=np.int32), count)
    wanted_s = [nx.path_weight(oracle, path, "weight") for path in best]
    assert [time_s for time_s, _ in found] == pytest.approx(wanted_s, abs=1e-2)
    assert [nx.path_weight(oracle, path.tolist(), "weight") for _, path in found] == pytest.approx(wanted_s, abs=1e-2)
    assert len({tuple(path) for _, path in found}) == len(found)


@seeded
@given(seeds)
def test_no_alternative_is_a_trip_up_a_side_street_and_back(seed):
    case = Case(seed, 0.0)
    network = case.network
    case.own_s = case.random.uniform(10, 60, len(network.edge_ids)).astype(np.float32)[network.turn_from]
    case.search = Landmarks(network).search(case.own_s)
    found = case.alternatives(network.edge_to, 6)
    assert found
    for _, path in found[1:]:
        assert all(network.turns(*pair) >= 0 for pair in pairwise(path))
        assert len(set(network.edge_to[path[:-1]])) >= len(path) - 2  # A corner of the grid has no turnaround.


def test_booking_undoes_itself():
    case = Case(1, 0.0)
    prices = new_prices(
        case.graph.turns["group"], fixed_prices(case.graph.turns["group"], case.own_s).table, case.own_s
    )
    path, start = np.array(case.find(prices), np.int32), Start(10.0, 0.5, CAR)
    book(case.graph, prices, path, start, 1.0)
    assert prices.booked.sum() > 0
    book(case.graph, prices, path, start, -1.0)
    assert np.allclose(prices.booked, 0, atol=1e-6)

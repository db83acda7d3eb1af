"""The K fastest routes without loops, by Yen's algorithm over turns."""

import math
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.model.arrays import Ints, Records, starts
from bdrp_sumo.model.prices import Prices
from bdrp_sumo.planning.graph import Graph, further_on, turn_between, with_own_turns
from bdrp_sumo.planning.paths import Query, Search, cheapest_path, path_cost
from bdrp_sumo.planning.tasks import start_of


class Places(NamedTuple):
    """Where each edge leads, and the edges that lead to each place. A detour never returns to a place behind it."""

    of_edge: Ints
    start: Ints
    edges: Ints


def places(of_edge: Ints) -> Places:
    return Places(of_edge, starts(np.bincount(of_edge)), np.argsort(of_edge, kind="stable").astype(np.int32))


@kernel
def best_routes(
    graph: Graph, prices: Prices, search: Search, ends: Places, tasks: Records, count: int
) -> list[list[tuple[float, Ints]]]:
    """For each task, the times and paths of up to `count` routes, fastest first."""
    trial, path = with_own_turns(graph), np.empty(len(graph.turn_start), np.int32)
    found = []
    for index in range(len(tasks)):
        query = Query(int(tasks[index].tenderer), int(tasks[index].target), start_of(tasks, index), 0.0, -1, math.inf)
        found.append(_yen(graph, trial, prices, search, ends, query, count, path))
    return found


@kernel
def _yen(
    graph: Graph, trial: Graph, prices: Prices, search: Search, ends: Places, query: Query, count: int, path: Ints
) -> list[tuple[float, Ints]]:
    """`trial` is a copy of the graph in which turns are barred for a while."""
    start, length = query.start, cheapest_path(graph, prices, search, query, path)
    # In order of time, with the step at which each left an earlier one. Those before `done` have been branched from.
    routes = [(path_cost(graph, prices, path[:length], start)[0], path[:length].copy(), 0)]
    done = 0
    while done < min(len(routes), count - 1):
        _, route, left_at = routes[done]
        done += 1
        for step in range(len(route) - 1):
            _bar_place(graph, trial, ends, route[step], True)
            if step >= left_at:
                _bar_exits(graph, trial, route[step], False)
                for _, other, _ in routes[:done]:
                    if len(other) > step + 1 and _same_start(other, route, step + 1):
                        trial.turns[turn_between(graph, other[step], other[step + 1])].allow = 0
                root_s = path_cost(graph, prices, route[: step + 1], start)[0]
                limit_s = routes[-1][0] - root_s if len(routes) == count else math.inf
                there = further_on(graph, route[: step + 1], start, root_s)
                spur = Query(int(route[step]), query.target, there, 0.0, -1, limit_s)
                length = cheapest_path(trial, prices, search, spur, path)
                _bar_exits(graph, trial, route[step], True)
                if length:
                    whole = np.concatenate((route[:step], path[:length]))
                    time_s, rank = path_cost(graph, prices, whole, start)[0], len(routes)
                    while rank > done and routes[rank - 1][0] > time_s:
                        rank -= 1
                    routes.insert(rank, (time_s, whole, step))
                    if len(routes) > count:
                        routes.pop()
        for edge in route:
            _bar_place(graph, trial, ends, edge, False)
    return [(time_s, route) for time_s, route, _ in routes if len(route)]


@hot_kernel
def _same_start(one: Ints, other: Ints, steps: int) -> bool:
    while steps and one[steps - 1] == other[steps - 1]:
        steps -= 1
    return steps == 0


@hot_kernel
def _bar_place(graph: Graph, trial: Graph, ends: Places, edge: int, barred: bool) -> None:
    place = ends.of_edge[edge]
    for incoming in ends.edges[ends.start[place] : ends.start[place + 1]]:
        _bar_exits(graph, trial, incoming, barred)


@hot_kernel
def _bar_exits(graph: Graph, trial: Graph, edge: int, barred: bool) -> None:
    for turn in range(graph.turn_start[edge], graph.turn_start[edge + 1]):
        trial.turns[turn].allow = 0 if barred else graph.turns[turn].allow

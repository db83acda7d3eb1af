"""The search of HDP, on a hierarchy of roads."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.model.arrays import Flags, Ints, Records
from bdrp_sumo.model.prices import Prices
from bdrp_sumo.planning.costs import path_cost, turn_cost
from bdrp_sumo.planning.graph import Graph, Start, turn_between, waits, with_own_turns
from bdrp_sumo.planning.paths import SLIGHT_S, WORK, Search, cheapest_path
from bdrp_sumo.planning.solo import Changes
from bdrp_sumo.planning.tasks import query_of, start_of


class Levels(NamedTuple):
    main: Flags  # By turn: whether it leads onto a main road.
    turn_area: Ints
    edge_area: Ints
    near: Flags  # For each pair of areas: whether they are the same or touch.


@kernel
def route_on_levels(
    graph: Graph, prices: Prices, search: Search, levels: Levels, route_edges: Ints, tasks: Records
) -> Changes:
    """Search all roads near either end, and main roads between. Tasks come sorted by the areas of their ends.

    A vehicle that would still wait at a closure searches all roads. Each task's `work` is filled in.
    """
    changes, path = [], np.empty(len(graph.turn_start), np.int32)
    seen, areas = with_own_turns(graph), (-1, -1)
    for index in range(len(tasks)):
        task, start, work = tasks[index], start_of(tasks, index), search.counters[WORK]
        ends = (int(levels.edge_area[task.tenderer]), int(levels.edge_area[task.target]))
        if ends != areas:
            areas = ends
            _show(graph, seen, levels, levels.near[ends[0]], levels.near[ends[1]])
        leg = route_edges[task.begin : task.end]
        old_s = new_s = path_cost(graph, prices, leg, start)[0]
        for roads in (seen, graph):
            query = query_of(tasks, index, 0.0, -1, new_s - SLIGHT_S)
            length = cheapest_path(roads, prices, search, query, path)
            if length:
                leg = path[:length].copy()
                new_s = path_cost(graph, prices, leg, start)[0]
            if not _waits_on(graph, prices, leg, start):
                break
        if new_s < old_s:
            changes.append((task.vehicle, leg, old_s, new_s))
        task.work = search.counters[WORK] - work + len(leg)
    return changes


@hot_kernel
def _waits_on(graph: Graph, prices: Prices, path: Ints, start: Start) -> bool:
    time_s, share = start.time_s, start.share
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        if turn >= 0:
            own_s = turn_cost(graph, prices, turn, time_s, share, start)[0]
            if waits(graph, turn, time_s, own_s, start):
                return True
            time_s, share = time_s + own_s, 1.0
    return False


@hot_kernel
def _show(graph: Graph, seen: Graph, levels: Levels, near_origin: Flags, near_target: Flags) -> None:
    for turn in range(len(graph.turns)):
        area = levels.turn_area[turn]
        shown = levels.main[turn] or near_origin[area] or near_target[area]
        seen.turns[turn].allow = graph.turns[turn].allow if shown else 0

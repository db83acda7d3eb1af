"""HDP: each vehicle replans alone, on all roads near its two ends and on main roads in between."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from bdrp_sumo.cache import work_clock
from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Ints, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import Prices
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.fastest_routes import Changes
from bdrp_sumo.planning.graph import Graph, Start, turn_between, waits, with_own_turns
from bdrp_sumo.planning.impedance import LiveTimes
from bdrp_sumo.planning.paths import SLIGHT_S, WORK, Search, cheapest_path, path_cost, turn_cost
from bdrp_sumo.planning.strategy import DistributedStrategy
from bdrp_sumo.planning.tasks import query_of, start_of

AREA_EDGES = 60
"""About how many edges an area has, unless the network is so large that it would have too many areas."""
MOST_AREAS_ACROSS = 12


class Levels(NamedTuple):
    main: Flags  # By turn: whether it leads onto a main road.
    turn_area: Ints
    edge_area: Ints
    near: Flags  # For each pair of areas: whether they are the same or touch.


class Hdp(DistributedStrategy):
    """Each vehicle is its own planning centre, and all share one set of travel times."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._times, self._levels = LiveTimes(network, settings), build_levels(network)
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        began_s, area = work_clock.now_s(), self._levels.edge_area
        graph, prices, search, tasks = self._times.view(snapshot)
        tasks = tasks[np.lexsort((area[tasks["target"]], area[tasks["tenderer"]]))]
        shared_s = work_clock.now_s()
        changes = route_on_levels(graph, prices, search, self._levels, snapshot.route_edges, tasks)
        advice = [Reroute(*change) for change in changes]
        ended_s = work_clock.now_s()
        side_by_side = 1.0 - tasks["work"].max() / tasks["work"].sum() if len(tasks) else 0.0
        self.slowest_share = 1.0 - side_by_side * (ended_s - shared_s) / (ended_s - began_s)
        return advice


def build_levels(network: Network) -> Levels:
    """Areas are the cells of a grid whose rows and columns each hold an equal share of the edges."""
    across = int(np.clip(round(np.sqrt(len(network.edge_ids) / AREA_EDGES)), 1, MOST_AREAS_ACROSS))
    xy = network.node_xy[network.edge_to]
    cuts = np.quantile(xy, np.arange(1, across) / across, axis=0)
    column, row = (np.searchsorted(cuts[:, axis], xy[:, axis]) for axis in (0, 1))
    area = (row * across + column).astype(np.int32)
    cells = np.array(np.divmod(np.arange(across**2), across))
    near = np.abs(cells[:, :, None] - cells[:, None, :]).max(axis=0) <= 1
    return Levels(_main_roads(network, area)[network.turn_to], area[network.turn_to], area, near)


def _main_roads(network: Network, area: Ints) -> Flags:
    """The better half of the road length by speed and lanes, and every road on a fastest way between two areas."""
    grade = network.speed_ms * network.lane_count
    by_grade = np.argsort(grade)
    length_m = np.cumsum(network.length_m[by_grade])
    main = grade >= grade[by_grade[np.searchsorted(length_m, length_m[-1] / 2)]]
    if main.all() and grade.min() < grade.max():  # Most of the length is in the lowest class.
        main = grade > grade.min()

    for_cars = network.turn_allow(network.lane_allow) & classes.BIT["passenger"] != 0
    source, target = network.turn_from[for_cars], network.turn_to[for_cars]
    times_s = csr_array((network.free_s[source], (source, target)), (len(area), len(area)))
    through = np.isin(by_grade, source) & np.isin(by_grade, target)
    hubs = np.array(list({area[edge]: edge for edge in by_grade[through]}.values()), int)  # Each area's best road.
    for parents in dijkstra(times_s, indices=hubs, return_predecessors=True)[1]:
        edges = hubs
        while len(edges):
            main[edges] = True
            edges = np.unique(parents[edges][parents[edges] >= 0])
    return main


@kernel
def route_on_levels(
    graph: Graph, prices: Prices, search: Search, levels: Levels, route_edges: Ints, tasks: Records
) -> Changes:
    """Search all roads near either end, and main roads between. Tasks come sorted by the areas of their ends.

    A vehicle that would still wait at a closure searches all roads. Each task's `work` is filled in.
    """
    changes, path = [], np.empty(len(graph.turn_start), np.int32)
    seen, areas = with_own_turns(graph), (-1, -1)
    whole = with_own_turns(graph)  # A tuple that came from Python cannot go into another.
    for index in range(len(tasks)):
        task, start, work = tasks[index], start_of(tasks, index), search.counters[WORK]
        ends = (int(levels.edge_area[task.tenderer]), int(levels.edge_area[task.target]))
        if ends != areas:
            areas = ends
            _show(graph, seen, levels, levels.near[ends[0]], levels.near[ends[1]])
        leg = route_edges[task.begin : task.end]
        old_s = new_s = path_cost(graph, prices, leg, start)[0]
        for roads in (seen, whole):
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

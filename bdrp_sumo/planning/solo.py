"""Route each vehicle for itself, with no auction."""

import numpy as np

from bdrp_sumo.compiled import kernel
from bdrp_sumo.model.arrays import Ints, Records
from bdrp_sumo.model.prices import Prices
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.costs import book, path_cost
from bdrp_sumo.planning.graph import Graph
from bdrp_sumo.planning.paths import SLIGHT_S, Search, cheapest_path
from bdrp_sumo.planning.tasks import query_of, start_of

Changes = list[tuple[int, Ints, float, float]]
"""The first four fields of each Reroute."""


def route_alone(
    graph: Graph, prices: Prices, search: Search, snapshot: Snapshot, tasks: Records, *, in_turn: bool = False
) -> list[Reroute]:
    """Advice for each task that has a faster route than its own.

    `in_turn`, each vehicle leaves the ledger first, and is booked on its new path for those who follow.
    """
    return [Reroute(*change) for change in _route_all(graph, prices, search, snapshot.route_edges, tasks, in_turn)]


@kernel
def _route_all(
    graph: Graph, prices: Prices, search: Search, route_edges: Ints, tasks: Records, in_turn: bool
) -> Changes:
    changes, path = [], np.empty(len(graph.turn_start), np.int32)
    for index in range(len(tasks)):
        task, start = tasks[index], start_of(tasks, index)
        leg = route_edges[task.begin : task.end]
        if in_turn:
            book(graph, prices, leg, start, -1.0)
        old_s = path_cost(graph, prices, leg, start)[0]
        length = cheapest_path(graph, prices, search, query_of(tasks, index, 0.0, -1, old_s - SLIGHT_S), path)
        if length:
            leg = path[:length].copy()
            changes.append((task.vehicle, leg, old_s, path_cost(graph, prices, leg, start)[0]))
        if in_turn:
            book(graph, prices, leg, start, 1.0)
    return changes

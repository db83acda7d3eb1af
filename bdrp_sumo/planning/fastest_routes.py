"""Route each vehicle for itself, with no auction, on given travel times."""

import numpy as np
from numpy.typing import ArrayLike

from bdrp_sumo.compiled import kernel
from bdrp_sumo.model.arrays import Floats, Ints, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import Prices, fixed_prices
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.graph import Graph, GraphMaker
from bdrp_sumo.planning.paths import SLIGHT_S, Landmarks, Search, book, cheapest_path, path_cost
from bdrp_sumo.planning.tasks import make_tasks, query_of, start_of
from bdrp_sumo.planning.turn_rules import FOR_GOOD_S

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


LONGEST_S = FOR_GOOD_S / 10
"""No road counts for more, so that one to avoid is still better than one that is closed for good."""


class Router:
    def __init__(self, network: Network) -> None:
        self._network, self._roads, self._landmarks = network, GraphMaker(network), Landmarks(network)

    def on_turns(self, snapshot: Snapshot, turn_s: Floats, rows: ArrayLike, min_gain: float) -> list[Reroute]:
        """Advice for those of these rows whose fastest path saves at least this share of their leg's time."""
        graph, turn_s = self._roads.graph(snapshot), np.minimum(turn_s, LONGEST_S)
        prices = fixed_prices(self._network.lane_group, turn_s)
        tasks = make_tasks(self._network, snapshot, graph, prices)
        tasks = tasks[np.isin(tasks["vehicle"], rows)]
        advice = route_alone(graph, prices, self._landmarks.search(turn_s), snapshot, tasks)
        return [each for each in advice if each.new_price_s <= (1.0 - min_gain) * each.old_price_s]

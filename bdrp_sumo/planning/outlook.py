"""What a task's present leg holds in store: its time, its price, and where it is delayed or closed."""

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Ints, Records
from bdrp_sumo.model.prices import Prices, price_of
from bdrp_sumo.planning.costs import turn_cost
from bdrp_sumo.planning.graph import Graph, turn_between, waits
from bdrp_sumo.planning.tasks import start_of
from bdrp_sumo.threads import in_parts

NOTABLE_S = 5.0
"""A smaller delay on one edge is not called congestion."""
OUTLOOK = np.dtype(
    [
        ("own_s", "f8"),
        ("price_s", "f8"),
        ("excess_s", "f8"),  # Of the price over that on empty roads, with any surcharge.
        ("worst_edge", "i4"),  # Where most of that arises, or -1.
        ("shut", "?"),  # Whether it would wait at a closure.
    ],
    align=True,
)


def review(graph: Graph, prices: Prices, route_edges: Ints, tasks: Records, omega: float) -> Records:
    """A record of OUTLOOK for each task."""
    outlook = np.zeros(len(tasks), OUTLOOK)
    in_parts(lambda i, j: _review(graph, prices, route_edges, tasks[i:j], omega, outlook[i:j]), len(tasks))
    return outlook


@hot_kernel
def _review(graph: Graph, prices: Prices, route_edges: Ints, tasks: Records, omega: float, outlook: Records) -> None:
    for index in range(len(tasks)):
        task, view = tasks[index], outlook[index]
        share, worst_s, view.worst_edge = task.share, NOTABLE_S, -1
        for step in range(task.begin, task.end - 1):
            turn = turn_between(graph, route_edges[step], route_edges[step + 1])
            if turn < 0:
                continue
            own_s, others_s = turn_cost(graph, prices, turn, task.time_s + view.own_s, share, start_of(tasks, index))
            excess_s = price_of(own_s - share * prices.floor_s[turn], others_s, omega)
            shut = waits(graph, turn, task.time_s + view.own_s, own_s, start_of(tasks, index))
            view.own_s += own_s
            view.price_s += price_of(own_s, others_s, omega)
            view.excess_s += excess_s + prices.surcharge_s[turn]
            view.shut |= shut
            if excess_s > worst_s:
                worst_s, view.worst_edge = excess_s, route_edges[step + shut]
            share = 1.0

"""The price of a route (Eq. 3): the driver's own time, plus ω times the delay that the driver causes to others.

Eq. 3 is a total over all vehicles. A price is its increase by one vehicle, T + ω·M·T′.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.planning.graph import CLOSING_MARGIN_S, Graph

BIN_S = 30.0
OWN, OTHERS, SLOPE = 0, 1, 2
_BOOKING = (0.5, 1.0, 1.0, 0.7, 0.4)
"""How much of a booked vehicle those meet who come a bin earlier, in its bin, and in the bins after."""

Singles = NDArray[np.float32]


class Prices(NamedTuple):
    """A turn's time runs from entering its first edge to entering its second. All times count from now."""

    table: (
        Singles  # By turn and bin of entry: OWN, OTHERS, and the SLOPE of both per vehicle added. The last bin lasts.
    )
    floor_s: Singles  # By turn: the least own time.
    booked: Singles  # The ledger, by lane group and bin: vehicles that awards have added since the table was made.


class Start(NamedTuple):
    """When a vehicle is on the first edge of a path, and the share of that edge's time that is still ahead of it."""

    time_s: float
    share: float
    vclass: int


def new_prices(graph: Graph, table: Singles, floor_s: NDArray[np.floating], ledger_bins: int = 30) -> Prices:
    groups = int(graph.turns["group"].max(initial=-1)) + 1
    return Prices(table, floor_s.astype(np.float32), np.zeros((groups, ledger_bins), np.float32))


def fixed_prices(graph: Graph, own_s: NDArray[np.floating]) -> Prices:
    """Prices that are one time for each turn, whoever else comes."""
    table = np.zeros((len(own_s), 1, 3), np.float32)
    table[:, 0, OWN] = own_s
    return new_prices(graph, table, own_s, 1)


@hot_kernel
def turn_cost(graph: Graph, prices: Prices, turn: int, time_s: float, vclass: int) -> tuple[float, float]:
    """Own time, with any wait at a closure, and delay to others, for a vehicle that enters at this time."""
    record, slot = graph.turns[turn], int(time_s * (1.0 / BIN_S))
    column = min(slot, prices.table.shape[1] - 1)
    added_s = 0.0
    if slot < prices.booked.shape[1]:
        added_s = prices.table[turn, column, SLOPE] * prices.booked[record.group, slot]
    own_s = max(prices.table[turn, column, OWN] + added_s, prices.floor_s[turn])
    if record.shut & vclass and time_s + own_s > record.shut_from_s - CLOSING_MARGIN_S:
        own_s = max(own_s, record.shut_until_s - time_s)
    return own_s, max(prices.table[turn, column, OTHERS] + added_s, 0.0)


@hot_kernel
def turn_between(graph: Graph, edge: int, to_edge: int) -> int:
    for turn in range(graph.turn_start[edge], graph.turn_start[edge + 1]):
        if graph.turns[turn].to == to_edge:
            return turn
    return -1


@hot_kernel
def path_cost(graph: Graph, prices: Prices, path: Ints, start: Start) -> tuple[float, float]:
    """Own time and delay to others up to entering the path's last edge."""
    time_s, others_s, share = start.time_s, 0.0, start.share
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        if turn >= 0:
            own_s, caused_s = turn_cost(graph, prices, turn, time_s, start.vclass)
            time_s, others_s, share = time_s + share * own_s, others_s + caused_s, 1.0
    return time_s - start.time_s, others_s


@hot_kernel
def book(graph: Graph, prices: Prices, path: Ints, start: Start, vehicles: float) -> None:
    """Add vehicles on a path to the ledger, or take them out. Times ignore the ledger, so this undoes itself."""
    time_s, share, bins = start.time_s, start.share, prices.booked.shape[1]
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        if turn >= 0:
            slot = int(time_s * (1.0 / BIN_S))
            for column in range(max(slot - 1, 0), min(slot - 1 + len(_BOOKING), bins)):
                prices.booked[graph.turns[turn].group, column] += vehicles * _BOOKING[column - slot + 1]
            time_s, share = time_s + share * prices.table[turn, min(slot, prices.table.shape[1] - 1), OWN], 1.0

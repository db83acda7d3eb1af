"""What a turn and a path cost a given vehicle, and the ledger in which awards are booked."""

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.prices import OTHERS, OWN, SLOPE, Prices
from bdrp_sumo.planning.graph import Graph, Start, hindered_s, turn_between

_BOOKING = (0.5, 1.0, 1.0, 0.7, 0.4)
"""How much of a booked vehicle those meet who come a bin earlier, in its bin, and in the bins after."""


@hot_kernel
def turn_cost(graph: Graph, prices: Prices, turn: int, time_s: float, start: Start) -> tuple[float, float]:
    """Own time, with any wait at a closure, and delay to others, for a vehicle that enters at this time."""
    record, slot = graph.turns[turn], int(time_s * (1.0 / prices.bin_s))
    column = min(slot, prices.table.shape[1] - 1)
    added_s = 0.0
    if slot < prices.booked.shape[1]:
        added_s = prices.table[turn, column, SLOPE] * prices.booked[record.group, slot]
    own_s = max(prices.table[turn, column, OWN] + added_s, prices.floor_s[turn])
    return hindered_s(graph, turn, time_s, own_s, start), max(prices.table[turn, column, OTHERS] + added_s, 0.0)


@hot_kernel
def path_cost(graph: Graph, prices: Prices, path: Ints, start: Start) -> tuple[float, float]:
    """Own time and delay to others up to entering the path's last edge."""
    time_s, others_s, share = start.time_s, 0.0, start.share
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        if turn >= 0:
            own_s, caused_s = turn_cost(graph, prices, turn, time_s, start)
            time_s, others_s, share = time_s + share * own_s, others_s + caused_s, 1.0
    return time_s - start.time_s, others_s


@hot_kernel
def book(graph: Graph, prices: Prices, path: Ints, start: Start, vehicles: float) -> None:
    """Add vehicles on a path to the ledger, or take them out. Times ignore the ledger, so this undoes itself."""
    time_s, share, bins = start.time_s, start.share, prices.booked.shape[1]
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        if turn >= 0:
            slot = int(time_s * (1.0 / prices.bin_s))
            for column in range(max(slot - 1, 0), min(slot - 1 + len(_BOOKING), bins)):
                prices.booked[graph.turns[turn].group, column] += vehicles * _BOOKING[column - slot + 1]
            time_s, share = time_s + share * prices.table[turn, min(slot, prices.table.shape[1] - 1), OWN], 1.0

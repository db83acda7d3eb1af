"""What a turn and a path cost a given vehicle, and the ledger in which awards are booked."""

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.prices import OTHERS, SLOPE, Prices, ahead_s, whole_s
from bdrp_sumo.planning.graph import Graph, Start, hindered_s, paced_s, turn_between

_BOOKING = (0.5, 1.0, 1.0, 0.7, 0.4)
"""How much of a booked vehicle those meet who come a bin earlier, in its bin, and in the bins after."""


@hot_kernel
def turn_cost(
    graph: Graph, prices: Prices, turn: int, time_s: float, share: float, start: Start
) -> tuple[float, float]:
    """Own time and delay to others, for a vehicle that at this time has this share of the turn's first edge ahead."""
    slot, added_s = int(time_s * (1.0 / prices.bin_s)), 0.0
    column = min(slot, prices.table.shape[1] - 1)
    if slot < prices.booked.shape[1]:
        added_s = prices.table[turn, column, SLOPE] * prices.booked[graph.turns[turn].group, slot]
    own_s = paced_s(graph, turn, whole_s(prices, turn, time_s, share) + added_s, prices.floor_s[turn], start)
    own_s = hindered_s(graph, turn, time_s, ahead_s(prices, turn, own_s, share), start)
    return own_s, max(prices.table[turn, column, OTHERS] + added_s, 0.0)


@hot_kernel
def path_cost(graph: Graph, prices: Prices, path: Ints, start: Start) -> tuple[float, float]:
    """Own time and delay to others up to entering the path's last edge."""
    time_s, others_s, share = start.time_s, 0.0, start.share
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        if turn >= 0:
            own_s, caused_s = turn_cost(graph, prices, turn, time_s, share, start)
            time_s, others_s, share = time_s + own_s, others_s + caused_s, 1.0
    return time_s - start.time_s, others_s


@hot_kernel
def path_surcharge_s(graph: Graph, prices: Prices, path: Ints) -> float:
    surcharge_s = 0.0
    for step in range(len(path) - 1):
        turn = turn_between(graph, path[step], path[step + 1])
        surcharge_s += prices.surcharge_s[turn] if turn >= 0 else 0.0
    return surcharge_s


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
            time_s, share = time_s + ahead_s(prices, turn, whole_s(prices, turn, time_s, share), share), 1.0

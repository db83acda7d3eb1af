"""The routing graph, edges joined by turns, with what is closed when."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Floats, Ints, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

TURN = np.dtype(
    [
        ("to", "i4"),
        ("group", "i4"),  # Turns that share lanes share a queue.
        ("allow", "i8"),  # Classes that may be routed over it now.
        ("shut", "i8"),  # Classes that its present or next closure keeps out, in seconds from now.
        ("shut_from_s", "f4"),
        ("shut_until_s", "f4"),
    ],
    align=True,
)
FOR_GOOD_S = 1e5
"""The wait at a closure with no known end."""
CLOSING_MARGIN_S = 30.0
"""A road that closes this soon after a vehicle is due there counts as closed."""


class Graph(NamedTuple):
    turn_start: Ints
    turns: Records


class Start(NamedTuple):
    """When a vehicle is on the first edge of a path, and the share of that edge's time that is still ahead of it."""

    time_s: float
    share: float
    vclass: int


class GraphMaker:
    """Keeps the graph up to date with closures."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._open = network.turn_allow(network.lane_allow)
        self._turns = np.zeros(len(network.turn_to), TURN)
        self._turns["to"], self._turns["allow"] = network.turn_to, self._open
        self._turns["group"] = network.lane_group

    def graph(self, snapshot: Snapshot) -> Graph:
        network, now_s = self._network, snapshot.time_s
        coming = snapshot.restrictions
        coming = coming[(coming["end_s"] > now_s) & (coming["barred"] != 0)]
        if not len(coming) and np.array_equal(snapshot.lane_allow, network.lane_allow):
            return Graph(network.turn_start, self._turns)
        turns = self._turns.copy()
        turns["allow"] = network.turn_allow(snapshot.lane_allow)
        unexplained = self._open & ~turns["allow"]
        begins_s, ends_s = (np.clip(coming[name] - now_s, 0.0, FOR_GOOD_S) for name in ("begin_s", "end_s"))
        for from_s, until_s in pairwise(np.unique(np.concatenate((begins_s, ends_s)))):
            in_force, lane_allow = coming[(begins_s <= from_s) & (ends_s > from_s)], network.lane_allow.copy()
            np.bitwise_and.at(lane_allow, in_force["lane"], ~in_force["barred"])
            shut = self._open & ~network.turn_allow(lane_allow)
            first = (shut != 0) & (turns["shut"] == 0)
            hit = first | (shut != 0) & (turns["shut_until_s"] == np.float32(from_s))
            turns["shut_from_s"][first], turns["shut_until_s"][hit] = from_s, until_s
            turns["shut"][hit] |= shut[hit]
            if from_s == 0:
                unexplained &= ~shut
        hit = unexplained != 0
        turns["shut"][hit], turns["shut_from_s"][hit], turns["shut_until_s"][hit] = unexplained[hit], 0.0, FOR_GOOD_S
        return Graph(network.turn_start, turns)


@hot_kernel
def hindered_s(graph: Graph, turn: int, time_s: float, own_s: float, start: Start) -> float:
    """A turn's time for this vehicle, given that for the usual one: with any wait at a closure."""
    record = graph.turns[turn]
    if record.shut & start.vclass and time_s + own_s > record.shut_from_s - CLOSING_MARGIN_S:
        return max(own_s, record.shut_until_s - time_s)
    return own_s


def crossing_s(network: Network) -> Floats:
    """The time that each turn takes across its junction."""
    links = network.links
    seconds = np.full(len(network.turn_to), np.inf)
    np.minimum.at(seconds, links["turn"], links["length_m"] / np.maximum(links["speed_ms"], 1.0))
    return seconds


@hot_kernel
def turn_between(graph: Graph, edge: int, to_edge: int) -> int:
    for turn in range(graph.turn_start[edge], graph.turn_start[edge + 1]):
        if graph.turns[turn].to == to_edge:
            return turn
    return -1

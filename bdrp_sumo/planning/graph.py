"""The routing graph, edges joined by turns, with what is closed when."""

from typing import NamedTuple

import numpy as np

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


class Roads:
    """Keeps the graph up to date with closures."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._open = network.turn_allow(network.lane_allow)
        self._turns = np.zeros(len(network.turn_to), TURN)
        self._turns["to"], self._turns["allow"] = network.turn_to, self._open
        self._turns["group"] = _lane_groups(network)

    def graph(self, snapshot: Snapshot) -> Graph:
        network = self._network
        coming = snapshot.restrictions
        coming = coming[(coming["end_s"] > snapshot.time_s) & (coming["barred"] != 0)]
        if not len(coming) and np.array_equal(snapshot.lane_allow, network.lane_allow):
            return Graph(network.turn_start, self._turns)
        turns = self._turns.copy()
        turns["allow"] = network.turn_allow(snapshot.lane_allow)
        turns["shut"], turns["shut_until_s"] = self._open & ~turns["allow"], FOR_GOOD_S
        windows = sorted(set(zip(coming["begin_s"].tolist(), coming["end_s"].tolist(), strict=True)), reverse=True)
        for begin_s, end_s in windows:  # The earliest is written last.
            moment_s = max(begin_s, snapshot.time_s)
            together = coming[(coming["begin_s"] <= moment_s) & (coming["end_s"] >= end_s)]
            lane_allow = network.lane_allow.copy()
            np.bitwise_and.at(lane_allow, together["lane"], ~together["barred"])
            shut = self._open & ~network.turn_allow(lane_allow)
            hit = (shut != 0) & ((turns["shut"] == 0) | (begin_s <= snapshot.time_s) | (turns["shut_from_s"] > 0))
            until_s = min(end_s - snapshot.time_s, FOR_GOOD_S)
            earlier_s = np.where(turns["shut_until_s"] < FOR_GOOD_S, turns["shut_until_s"], 0)
            overlaps = turns["shut_from_s"] <= until_s
            turns["shut_until_s"][hit] = np.where(overlaps, np.maximum(earlier_s, until_s), until_s)[hit]
            turns["shut"][hit], turns["shut_from_s"][hit] = shut[hit], moment_s - snapshot.time_s
        return Graph(network.turn_start, turns)


def _lane_groups(network: Network) -> Ints:
    """Label each turn with the lowest turn that it shares lanes with, directly or through others."""
    turn, lane = network.links["turn"], network.links["from_lane"]
    group = np.arange(len(network.turn_to), dtype=np.int32)
    while True:
        by_lane = np.full(len(network.lane_ids), len(group), np.int32)
        np.minimum.at(by_lane, lane, group[turn])
        if (group[turn] == by_lane[lane]).all():
            return np.unique(group, return_inverse=True)[1].astype(np.int32)
        np.minimum.at(group, turn, by_lane[lane])


def crossing_s(network: Network) -> Floats:
    """The time that each turn takes across its junction."""
    links = network.links
    seconds = np.full(len(network.turn_to), np.inf)
    np.minimum.at(seconds, links["turn"], links["length_m"] / np.maximum(links["speed_ms"], 1.0))
    return seconds

"""The rules of each turn at one moment: who may take it, from which lane, how fast, and when it is closed."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Longs, Records, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.passages import passages
from bdrp_sumo.model.snapshot import Snapshot

TURN = np.dtype(
    [
        ("to", "i4"),
        ("group", "i4"),  # Turns that share lanes share a queue.
        ("allow", "i8"),  # Classes that may be routed over it now.
        ("shut", "i8"),  # Classes and audiences that its present or next closure keeps out, in seconds from now.
        ("shut_from_s", "f4"),
        ("shut_until_s", "f4"),
        ("pace_s_m", "f4"),  # Seconds for a metre at the limit of its first edge.
        ("limited", "?"),  # Whether some class has a limit of its own there.
        ("guarded", "?"),  # Whether its DETAIL has `off` or `by_lane`.
    ],
    align=True,
)
DETAIL = np.dtype(
    [
        ("off", "i8"),  # Classes and audiences for which no advice adds its second edge.
        ("by_lane", "i8"),  # Classes that can take it only by one of its passages.
        ("passage_begin", "i4"),
        ("passage_end", "i4"),
        ("limit_begin", "i4"),
        ("limit_end", "i4"),
        ("length_m", "f4"),
        ("least_pace_s_m", "f4"),  # What a sign or an incident imposes on every class.
    ],
    align=True,
)
"""What a search needs of few turns, or for few vehicles."""
CLASS_LIMIT = np.dtype([("vclass", "i8"), ("pace_s_m", "f4")], align=True)
FOR_GOOD_S = 1e5
"""The wait at a closure with no known end."""
CLOSING_MARGIN_S = 30.0
"""A road that closes this soon after a vehicle is due there counts as closed."""


class TurnRules(NamedTuple):
    turns: Records
    details: Records
    passages: Records
    class_limits: Records


class RuleBook:
    """Keeps the rules up to date with the snapshots."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._open = network.turn_allow(network.lane_allow) | classes.AUDIENCES
        turns, details = np.zeros(len(network.turn_to), TURN), np.zeros(len(network.turn_to), DETAIL)
        turns["to"], turns["group"] = network.turn_to, network.lane_group
        details["length_m"] = network.length_m[network.turn_from]
        limits = [network.class_limits_ms.get(kind, {}) for kind in network.edge_types]
        start = starts([len(each) for each in limits])
        details["limit_begin"], details["limit_end"] = start[network.turn_from], start[network.turn_from + 1]
        turns["limited"] = details["limit_begin"] < details["limit_end"]
        paces = [(vclass, 1 / max(speed_ms, 0.01)) for each in limits for vclass, speed_ms in each.items()]
        self._rules = TurnRules(turns, details, np.zeros(0), np.array(paces, CLASS_LIMIT))
        self._made_from: tuple[np.ndarray, ...] = ()

    def at(self, snapshot: Snapshot) -> TurnRules:
        network, link_allow = self._network, snapshot.link_allow(self._network)
        change_allow = network.change_allow if snapshot.change_allow is None else snapshot.change_allow
        off = np.where(snapshot.keep_off, classes.ALL, snapshot.keep_off_for)
        state = (snapshot.lane_allow, change_allow, link_allow, snapshot.lane_speed_ms, off)
        if not self._made_from or not all(map(np.array_equal, state, self._made_from)):
            self._rules, self._made_from = self._revised(*state), tuple(each.copy() for each in state)
        return self._rules._replace(turns=self._with_closures(snapshot))

    def _revised(
        self, lane_allow: Longs, change_allow: Longs, link_allow: Longs, lane_speed_ms: Floats, off: Longs
    ) -> TurnRules:
        network, turns, details = self._network, self._rules.turns.copy(), self._rules.details.copy()
        turns["allow"], details["off"] = network.by_turn(link_allow), off[network.turn_to]
        details["by_lane"], ways = passages(network, lane_allow, change_allow, link_allow)
        start = starts(np.bincount(ways["turn"], minlength=len(turns)))
        details["passage_begin"], details["passage_end"] = start[:-1], start[1:]
        turns["guarded"] = details["off"] | details["by_lane"] != 0
        speed_ms = network.edge_speeds(lane_speed_ms)
        turns["pace_s_m"] = 1 / speed_ms[network.turn_from]
        details["least_pace_s_m"] = np.where((speed_ms < network.speed_ms)[network.turn_from], turns["pace_s_m"], 0)
        return TurnRules(turns, details, ways, self._rules.class_limits)

    def _with_closures(self, snapshot: Snapshot) -> Records:
        now_s = snapshot.time_s
        lanes, links = (
            each[(each["end_s"] > now_s) & (each["barred"] != 0)]
            for each in (snapshot.restrictions, snapshot.link_closures)
        )
        unexplained = self._open & ~self._rules.turns["allow"] & classes.ALL
        if not (len(lanes) or len(links) or unexplained.any()):
            return self._rules.turns
        turns = self._rules.turns.copy()
        begins_s, ends_s = (
            np.clip(np.append(lanes[name], links[name]) - now_s, 0.0, FOR_GOOD_S) for name in ("begin_s", "end_s")
        )
        for from_s, until_s in pairwise(np.unique(np.concatenate((begins_s, ends_s)))):
            in_force = (begins_s <= from_s) & (ends_s > from_s)
            shut = self._shut(lanes[in_force[: len(lanes)]], links[in_force[len(lanes) :]])
            first = (shut != 0) & (turns["shut"] == 0)
            hit = first | (shut != 0) & (turns["shut_until_s"] == np.float32(from_s))
            turns["shut_from_s"][first], turns["shut_until_s"][hit] = from_s, until_s
            turns["shut"][hit] |= shut[hit]
            if from_s == 0:
                unexplained &= ~shut
        hit = unexplained != 0
        turns["shut"][hit], turns["shut_from_s"][hit], turns["shut_until_s"][hit] = unexplained[hit], 0.0, FOR_GOOD_S
        return turns

    def _shut(self, lanes: Records, links: Records) -> Longs:
        network, lane_allow = self._network, self._network.lane_allow.copy()
        np.bitwise_and.at(lane_allow, lanes["lane"], ~lanes["barred"])
        link_allow = network.link_allow(lane_allow) | classes.AUDIENCES
        np.bitwise_and.at(link_allow, links["link"], ~links["barred"])
        return self._open & ~network.by_turn(link_allow)

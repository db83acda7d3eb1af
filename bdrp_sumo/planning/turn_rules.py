"""The rules of each turn: who may take it, from which lane, how fast, and when it is closed or avoided."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records, owners, spans, starts
from bdrp_sumo.model.network import Network, passages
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


_AVOIDED_WEIGHT = 1e7
"""A way round a closure counts time on avoided roads this many times, and so takes as little of them as it can."""


def usable_roads(network: Network, snapshot: Snapshot, rules: TurnRules) -> tuple[Ints, Ints]:
    """As a ragged array by vehicle."""
    if not rules.details["off"].any():
        return np.zeros(len(snapshot.vehicles) + 1, np.int32), np.zeros(0, np.int32)
    row, edges = _legs(snapshot, snapshot.steerable())
    kept_off = (snapshot.keep_off | (snapshot.keep_off_for != 0))[edges]
    row, edges = row[kept_off], edges[kept_off]
    if ways := ways_round(network, snapshot, rules, snapshot.steerable()):
        row = np.concatenate([row, *(np.full(len(way), each) for each, way in ways.items())])
        edges = np.concatenate([edges, *ways.values()], dtype=np.int32)[np.argsort(row, kind="stable")]
    return starts(np.bincount(row, minlength=len(snapshot.vehicles))), edges


def ways_round(network: Network, snapshot: Snapshot, rules: TurnRules, rows: Longs) -> dict[int, Longs]:
    """The avoided roads to add, for those of these vehicles that have no other way round a closure on their leg."""
    turns, vehicles = rules.turns, snapshot.vehicles
    if not (len(rows) and snapshot.keep_off.any() and turns["shut"].any()):
        return {}
    row, edges = _legs(snapshot, rows)
    driven_s = np.cumsum(network.free_s[edges])
    leaves_s = driven_s - (driven_s - network.free_s[edges])[np.searchsorted(row, row)]
    turn = np.where(row[:-1] == row[1:], network.turns(edges[:-1], edges[1:]), -1)
    meets = (turn >= 0) & (turns["shut"][turn] & (vehicles["vclass"] | vehicles["told"])[row[:-1]] != 0)
    meets &= leaves_s[:-1] > turns["shut_from_s"][turn] - CLOSING_MARGIN_S
    meets &= leaves_s[:-1] < turns["shut_until_s"][turn]
    found: dict[tuple[object, ...], Longs] = {}
    ways = {}
    for each in np.unique(row[:-1][meets]).tolist():
        alike = (snapshot.leg(each).tobytes(), *vehicles[["vclass", "audience", "told"]][each].tolist())
        if alike not in found:
            found[alike] = _way_round(network, snapshot, rules, each)
        if len(found[alike]):
            ways[each] = found[alike]
    return ways


def _legs(snapshot: Snapshot, rows: Longs) -> tuple[Longs, Ints]:
    """The legs of these vehicles end to end, each edge with its vehicle's row."""
    first, last = snapshot.vehicles["first"][rows], snapshot.vehicles["last"][rows]
    size = last - first + 1
    return rows[owners(starts(size))], snapshot.route_edges[spans(snapshot.route_start[rows] + first, size)]


def _way_round(network: Network, snapshot: Snapshot, rules: TurnRules, row: int) -> Longs:
    from scipy.sparse import csgraph, csr_array  # Slow to import, and seldom needed.

    turns, vehicle, leg = rules.turns, snapshot.vehicles[row], snapshot.leg(row)
    free_s, new = network.free_s, np.ones(len(network.edge_ids), bool)
    new[leg] = False
    barred = new & (snapshot.keep_off_for & (vehicle["vclass"] | vehicle["audience"]) != 0)
    shut = turns["shut"] & (vehicle["vclass"] | vehicle["told"]) != 0
    shut &= turns["shut_from_s"] < free_s[leg].sum() + CLOSING_MARGIN_S
    usable = (turns["allow"] & vehicle["vclass"] != 0) & ~shut & ~barred[network.turn_to]
    avoided, ends = new & snapshot.keep_off, (network.turn_from[usable], network.turn_to[usable])
    roads = csr_array((np.where(avoided, _AVOIDED_WEIGHT * free_s, free_s)[ends[1]], ends), (len(new), len(new)))
    before = csgraph.dijkstra(roads, indices=leg[0], return_predecessors=True)[1]
    way = [int(leg[-1])]
    while before[way[-1]] >= 0:
        way.append(int(before[way[-1]]))
    return np.array(way)[avoided[way]]

"""The routing graph, edges joined by turns, and what its rules mean for one vehicle."""

from typing import Any, NamedTuple

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.model.arrays import Ints, Records
from bdrp_sumo.model.network import ANY_LANE, Network
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.turn_rules import CLOSING_MARGIN_S, RuleBook, usable_roads


class Graph(NamedTuple):
    turn_start: Ints
    turns: Records  # This and the next three are the snapshot's TurnRules.
    details: Records
    passages: Records
    class_limits: Records
    usable_start: Ints  # By the snapshot's rows: the roads to keep off that each vehicle may use.
    usable: Ints


class Start(NamedTuple):
    """A vehicle on the first edge of a path: when it is there, and the share of that edge's time still ahead of it."""

    time_s: float
    share: float
    vclass: int
    lanes: int = ANY_LANE  # Those of that edge in which it can be.
    row: int = 0  # In the snapshot.
    audience: int = 0  # As in VEHICLE.
    told: int = 0
    pace_s_m: float = 0.0  # Seconds for a metre at its top speed.
    dawdle: float = 0.0  # The share by which it takes longer than a limit allows.


class GraphMaker:
    def __init__(self, network: Network) -> None:
        self._network, self._rules = network, RuleBook(network)

    def graph(self, snapshot: Snapshot) -> Graph:
        rules = self._rules.at(snapshot)
        return Graph(self._network.turn_start, *rules, *usable_roads(self._network, snapshot, rules))


@kernel
def with_own_turns(graph: Graph) -> Graph:
    """A copy in which turns can be barred."""
    turns = graph.turns.copy()
    return Graph(
        graph.turn_start, turns, graph.details, graph.passages, graph.class_limits, graph.usable_start, graph.usable
    )


@hot_kernel
def paced_s(graph: Graph, turn: int, usual_s: float, floor_s: float, start: Start) -> float:
    """A turn's time at this vehicle's speed, given that for the usual one, now and on empty roads."""
    record = graph.turns[turn]
    if not (record.limited or start.pace_s_m > record.pace_s_m or start.dawdle):
        return max(usual_s, floor_s)
    more_s = _more_s(graph.details[turn], graph.class_limits, record.pace_s_m, start)
    # A slow vehicle loses less in a queue, which may well be one of its like.
    return max(usual_s + min(more_s, 0.0), floor_s + more_s, 0.0)


@hot_kernel
def _more_s(detail: Any, class_limits: Records, usual_pace_s_m: float, start: Start) -> float:
    pace_s_m = usual_pace_s_m
    for limit in range(detail.limit_begin, detail.limit_end):
        if class_limits[limit].vclass & start.vclass:
            pace_s_m = max(class_limits[limit].pace_s_m, detail.least_pace_s_m)
    return detail.length_m * (max(pace_s_m * (1.0 + start.dawdle), start.pace_s_m) - usual_pace_s_m)


@hot_kernel
def hindered_s(graph: Graph, turn: int, time_s: float, own_s: float, start: Start) -> float:
    """A turn's time for this vehicle with any wait at a closure, given that without."""
    record = graph.turns[turn]
    if record.shut & (start.vclass | start.told) and time_s + own_s > record.shut_from_s - CLOSING_MARGIN_S:
        return max(own_s, record.shut_until_s - time_s)
    return own_s


@hot_kernel
def waits(graph: Graph, turn: int, time_s: float, own_s: float, start: Start) -> bool:
    """Whether a time that `hindered_s` gave holds a wait at a closure."""
    record = graph.turns[turn]
    return record.shut & (start.vclass | start.told) != 0 and own_s == record.shut_until_s - time_s


@hot_kernel
def kept_off(graph: Graph, turn: int, start: Start) -> bool:
    """Whether a turn leads onto a road that no advice may add for this vehicle."""
    if not graph.details[turn].off & (start.vclass | start.audience):
        return False
    for place in range(graph.usable_start[start.row], graph.usable_start[start.row + 1]):
        if graph.usable[place] == graph.turns[turn].to:
            return False
    return True


@hot_kernel
def further_on(graph: Graph, path: Ints, start: Start, driven_s: float) -> Start:
    """The same vehicle on the last edge of a path that takes it this long."""
    lanes, share = start.lanes, start.share
    for step in range(len(path) - 1):
        turn, before = turn_between(graph, path[step], path[step + 1]), lanes
        lanes, share = ANY_LANE, 1.0
        if turn >= 0 and graph.details[turn].by_lane & start.vclass:
            lanes = 0
            for passage in graph.passages[graph.details[turn].passage_begin : graph.details[turn].passage_end]:
                if passage.from_lanes & before and passage.allow & start.vclass:
                    lanes |= passage.to_lanes
    time_s, _, vclass, _, row, audience, told, pace_s_m, dawdle = start
    return Start(time_s + driven_s, share, vclass, lanes, row, audience, told, pace_s_m, dawdle)


@hot_kernel
def turn_between(graph: Graph, edge: int, to_edge: int) -> int:
    for turn in range(graph.turn_start[edge], graph.turn_start[edge + 1]):
        if graph.turns[turn].to == to_edge:
            return turn
    return -1

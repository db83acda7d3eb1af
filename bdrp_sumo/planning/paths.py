"""What a path costs a given vehicle, and the cheapest one, found by time-dependent A* with a few landmarks."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records, Singles, starts
from bdrp_sumo.model.network import ANY_LANE, Network
from bdrp_sumo.model.prices import OTHERS, SLOPE, Prices, ahead_s, price_of, whole_s
from bdrp_sumo.planning.graph import Graph, Start, hindered_s, kept_off, paced_s, turn_between, waits
from bdrp_sumo.threads import in_parts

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


LANDMARKS = 8
SLIGHT_S = 1e-3
"""A smaller gain is rounding."""
_FAR_S = 1e7
_LABEL = np.dtype([("price_s", "f8"), ("time_s", "f8"), ("left_s", "f4"), ("parent", "i4"), ("seen", "i8")], align=True)
"""One for each place: an edge, or a lane of a divided edge."""
_SEARCHES, WORK = 0, 1


class Search(NamedTuple):
    """Working memory, and the guide: by edge, the price from each landmark and minus the price to it."""

    guide: Singles
    labels: Records
    place_edge: Ints
    place_lanes: Longs
    heap_key: Floats
    heap_edge: Ints
    counters: Longs  # Searches made, and edges that they settled.
    greed: float = 1.0  # The weight of the guide in choosing where to look next. Above 1, a fair path comes sooner.


class Query(NamedTuple):
    origin: int
    target: int
    start: Start
    omega: float
    exit: int  # The second edge of the path, or -1 for any.
    limit_s: float  # Paths at this price or above are of no interest.


class Landmarks:
    """Makes searches for one network."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._incoming = np.argsort(network.turn_to, kind="stable").astype(np.int32)
        self._incoming_start = starts(np.bincount(network.turn_to, minlength=len(network.edge_ids)))
        # The outermost edge in each direction, among those with a choice before and after them where there are such.
        busy = (np.diff(network.turn_start) > 1) & (np.diff(self._incoming_start) > 1)
        angles = np.arange(LANDMARKS) * 2 * np.pi / LANDMARKS
        reach = network.node_xy[network.edge_to] @ np.array([np.cos(angles), np.sin(angles)])
        self._edges = np.argmax(reach + 1e9 * busy[:, None], axis=0).astype(np.int32)
        edges, lanes = len(network.edge_ids), np.arange(len(network.lane_ids), dtype=np.int64)
        room = 2 * int(np.diff(network.lane_start)[network.turn_from[network.links["turn"]]].sum()) + 2
        self._search = Search(
            np.zeros((edges, 2 * LANDMARKS), np.float32),
            np.zeros(edges + len(lanes), _LABEL),
            np.concatenate((np.arange(edges), network.lane_edge), dtype=np.int32),
            np.concatenate((np.full(edges, ANY_LANE), 1 << lanes - network.lane_start[network.lane_edge])),
            np.empty(room),
            np.empty(room, np.int32),
            np.zeros(2, np.int64),
        )

    def search(self, typical_s: NDArray[np.floating]) -> Search:
        """A search guided by these prices per turn. It is exact if no turn ever costs less."""
        network, guide = self._network, np.empty_like(self._search.guide)
        search, typical_s = self._search._replace(guide=guide), typical_s.astype(np.float64)
        forwards = network.turn_start, network.turn_to, typical_s
        backwards = self._incoming_start, network.turn_from[self._incoming], typical_s[self._incoming]

        def spread(first: int, end: int) -> None:
            own = search._replace(heap_key=np.empty_like(search.heap_key), heap_edge=np.empty_like(search.heap_edge))
            for direction in range(first, end):
                _spread(own, *(forwards, backwards)[direction], self._edges, direction * LANDMARKS)

        in_parts(spread, 2, len(typical_s))
        guide[:, LANDMARKS:] *= -1
        return search


@hot_kernel
def _push(search: Search, size: int, key: float, edge: int) -> int:
    keys, edges, hole = search.heap_key, search.heap_edge, size
    while hole > 0 and keys[(hole - 1) >> 1] > key:
        keys[hole], edges[hole] = keys[(hole - 1) >> 1], edges[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    keys[hole], edges[hole] = key, edge
    return size + 1


@hot_kernel
def _pop(search: Search, size: int) -> int:
    keys, edges, hole, size = search.heap_key, search.heap_edge, 0, size - 1
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        child += keys[child + 1] < keys[child]
        if keys[child] >= keys[size]:
            break
        keys[hole], edges[hole], hole = keys[child], edges[child], child
    keys[hole], edges[hole] = keys[size], edges[size]
    return size


@kernel
def _spread(search: Search, start: Ints, neighbour: Ints, cost_s: Floats, sources: Ints, first_column: int) -> None:
    """Dijkstra from each landmark, into its column of the guide."""
    for column in range(len(sources)):
        best_s = np.full(len(start) - 1, _FAR_S)
        best_s[sources[column]] = 0.0
        size = _push(search, 0, 0.0, sources[column])
        while size:
            price_s, edge = search.heap_key[0], search.heap_edge[0]
            size = _pop(search, size)
            if price_s > best_s[edge]:
                continue
            for arc in range(start[edge], start[edge + 1]):
                if price_s + cost_s[arc] < best_s[neighbour[arc]]:
                    best_s[neighbour[arc]] = price_s + cost_s[arc]
                    size = _push(search, size, price_s + cost_s[arc], neighbour[arc])
        for edge in range(len(best_s)):
            search.guide[edge, first_column + column] = best_s[edge]


@hot_kernel
def least_price_s(search: Search, edge: int, target: int) -> float:
    """The guide's bound, by the triangle inequality."""
    bound_s = search.guide[target, 0] - search.guide[edge, 0]
    for column in range(1, 2 * LANDMARKS):
        bound_s = max(bound_s, search.guide[target, column] - search.guide[edge, column])
    return max(bound_s, 0.0)


@hot_kernel
def cheapest_path(graph: Graph, prices: Prices, search: Search, query: Query, path: Ints) -> int:
    """Write the path into `path`, which has room for every edge, and return its length. 0 means that there is none."""
    labels, start = search.labels, query.start
    search.counters[_SEARCHES] += 2
    reached = search.counters[_SEARCHES]
    settled = reached + 1
    label = labels[query.origin]
    label.price_s, label.time_s, label.parent, label.seen = 0.0, start.time_s, -1, reached
    size = _push(search, 0, 0.0, query.origin)
    while size:
        place = search.heap_edge[0]
        size = _pop(search, size)
        label = labels[place]
        if label.seen == settled:
            continue
        edge = place if place < len(search.guide) else search.place_edge[place]
        if edge == query.target:
            return _trace(search, place, path)
        label.seen = settled
        search.counters[WORK] += 1
        first = place == query.origin
        for turn in range(graph.turn_start[edge], graph.turn_start[edge + 1]):
            record = graph.turns[turn]
            if not record.allow & start.vclass or (first and query.exit >= 0 and record.to != query.exit):
                continue
            begin, end = -1, 0  # One way, by no passage.
            if record.guarded:
                if kept_off(graph, turn, start):
                    continue
                if graph.details[turn].by_lane & start.vclass:
                    begin, end = graph.details[turn].passage_begin, graph.details[turn].passage_end
            for way in range(begin, end):
                to_place = record.to
                if way >= 0:
                    passage, lanes = graph.passages[way], start.lanes if first else search.place_lanes[place]
                    if not (passage.from_lanes & lanes and passage.allow & start.vclass):
                        continue
                    to_place = passage.place
                onward = labels[to_place]
                if onward.seen == settled:
                    continue
                if onward.seen != reached:
                    onward.seen, onward.price_s = reached, math.inf
                    onward.left_s = least_price_s(search, record.to, query.target)
                # To look a price up takes most of the time, and for many turns the time on empty roads is too much.
                least_s = label.price_s + (0.0 if first or record.limited else prices.floor_s[turn])
                if least_s >= onward.price_s or least_s + onward.left_s >= query.limit_s:
                    continue
                own_s, others_s = turn_cost(graph, prices, turn, label.time_s, start.share if first else 1.0, start)
                if waits(graph, turn, label.time_s, own_s, start):  # In SUMO, such a wait often ends in a teleport.
                    continue
                price_s = price_of(label.price_s + own_s, others_s, query.omega) + prices.surcharge_s[turn]
                if price_s < onward.price_s and price_s + onward.left_s < query.limit_s:
                    onward.price_s, onward.time_s, onward.parent = price_s, label.time_s + own_s, place
                    size = _push(search, size, price_s + search.greed * onward.left_s, to_place)
    return 0


@hot_kernel
def _trace(search: Search, target: int, path: Ints) -> int:
    length, place = 0, target
    while place >= 0:
        length, place = length + 1, search.labels[place].parent
    if length > len(search.guide):  # It would go round and round to change lanes.
        return 0
    place = target
    for step in range(length - 1, -1, -1):
        path[step], place = search.place_edge[place], search.labels[place].parent
    return length

"""Where unconnected vehicles will go: the share of each turn, and routes that are drawn from those shares."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.trips import Trips
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

LONGEST_GUESS = 40
"""Edges in a guessed route."""
MEMORY_S = 1200.0
"""What was counted this long ago weighs 1/e. A small sample needs a long memory."""
SORTED_M = 100.0
"""This near to a junction, or in a queue, a driver's lane tells something of the next turn."""
_FEW_ENDING = 0.05
"""Trips that each edge is imagined to have seen ending."""


class TurningShares:
    """Where the vehicles on each edge want to go: to each exit, or nowhere because their trip ends.

    There are two samples of that. One is the routes that connected vehicles had before any advice. The other is the
    counts at junctions, which cover what the first misses. Each edge also starts with one imagined vehicle, shared
    out by the lanes and speed of its exits.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._allow = network.turn_allow(network.lane_allow)
        size = np.diff(network.link_start) * network.speed_ms[network.turn_to]
        size = np.where(network.links["u_turn"][network.link_start[:-1]], 0.02, 1.0) * size
        self._prior = size / np.bincount(network.turn_from, size, len(network.edge_ids))[network.turn_from]
        self._turns, self._ends = np.zeros(len(network.turn_to)), np.zeros(len(network.edge_ids))

    @property
    def weights(self) -> Floats:
        """By turn. They compare among the turns of one edge."""
        return self._turns + self._prior

    def add_wishes(self, new: Trips) -> None:
        """Count the routes of connected vehicles, as they were first seen."""
        cars, routes, _ = new.take(np.flatnonzero(new.known))
        turns = self._network.turns(routes, np.roll(routes, -1))
        turns[cars["end"] - 1] = -1
        self._turns += np.bincount(turns[turns >= 0], minlength=len(self._turns))
        self._ends += np.bincount(routes[cars["end"] - 1], minlength=len(self._ends))

    def add_counts(self, last: Snapshot, now: Snapshot, hindered: Flags) -> None:
        """Count who passed in one step, but not before a `hindered` road: that shows who could, and not who wanted to.

        The counts include vehicles that were advised. So they weigh less, the more vehicles are connected.
        """
        network = self._network
        unconnected = np.count_nonzero(~now.vehicles["known"]) / max(len(now.vehicles), 1)
        weight = np.full(len(self._ends), unconnected**2)
        weight[network.turn_from[hindered[network.turn_to]]] = 0.0
        kept = np.exp((last.time_s - now.time_s) / MEMORY_S)
        self._turns = kept * self._turns + weight[network.turn_from] * (now.turn_count - last.turn_count)
        self._ends = kept * self._ends + weight * (now.arrival_count - last.arrival_count)

    def complete(self, trips: Trips, snapshot: Snapshot, shunned: Flags, random: np.random.Generator) -> Trips:
        """Draw a route without `shunned` turns for each car that has none. The first cars are the snapshot's."""
        network, vehicles, unknown = self._network, snapshot.vehicles, np.flatnonzero(~trips.known)
        near = network.length_m[vehicles["edge"]] - vehicles["position_m"] < SORTED_M
        lanes = np.full(len(trips.cars), -1, np.int32)
        lanes[: len(vehicles)] = np.where(near | snapshot.halted(), vehicles["lane"], -1)
        routes = np.concatenate((trips.routes, np.empty(len(unknown) * LONGEST_GUESS, np.int32)))
        shares = _Shares(
            network.turn_start,
            network.turn_to,
            network.link_start,
            np.ascontiguousarray(network.links["from_lane"]),
            network.lane_count,
            self._allow,
            self._without(shunned),
            self._ends + _FEW_ENDING,
        )
        draws = random.random((len(unknown), LONGEST_GUESS))
        _wander(shares, trips.cars, unknown, lanes, routes, len(trips.routes), draws)
        return trips._replace(routes=routes)

    def _without(self, shunned: Flags) -> Floats:
        """The weights, with those of these turns shared among the other turns of their edge."""
        edge = self._network.turn_from
        kept = np.where(shunned, 1e-6, self.weights)
        return kept * np.bincount(edge, self.weights)[edge] / np.bincount(edge, kept)[edge]


class _Shares(NamedTuple):
    turn_start: Ints
    turn_to: Ints
    link_start: Ints
    from_lane: Ints
    lane_count: Ints
    allow: Longs
    turns: Floats
    ends: Floats


_WRONG_LANE = 0.02
"""The chance that a driver who is bound for a turn is in a given lane that does not lead there."""


@hot_kernel
def _weight(shares: _Shares, turn: int, vclass: int, lane: int) -> float:
    """A turn's share, times the chance that those who take it are in this lane."""
    if not shares.allow[turn] & vclass:
        return 0.0
    if lane < 0:
        return shares.turns[turn]
    first, end = shares.link_start[turn], shares.link_start[turn + 1]
    chance = _WRONG_LANE
    for link in range(first, end):
        if shares.from_lane[link] == lane:
            chance += 1.0 / (end - first)
    return chance * shares.turns[turn]


@hot_kernel
def _wander(
    shares: _Shares, cars: Records, unknown: Longs, lanes: Ints, routes: Ints, used: int, draws: Floats
) -> None:
    for index in range(len(unknown)):
        car, lane = cars[unknown[index]], lanes[unknown[index]]
        edge = routes[car.cursor]
        car.cursor = used
        for draw in draws[index]:
            routes[used] = edge
            used += 1
            first, end = shares.turn_start[edge], shares.turn_start[edge + 1]
            total = shares.ends[edge] / (shares.lane_count[edge] if lane >= 0 else 1)
            for turn in range(first, end):
                total += _weight(shares, turn, car.vclass, lane)
            left, edge = draw * total, -1
            for turn in range(first, end):
                left -= _weight(shares, turn, car.vclass, lane)
                if left < 0.0:
                    edge = shares.turn_to[turn]
                    break
            if edge < 0:
                break
            lane = -1
        car.end = used

"""The cars of a forecast: the vehicles of a snapshot, and guesses for the trips that the planner cannot know."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.state import new_cars
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records, spans, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

_COPIED = ("vclass", "space_m", "max_speed_ms", "speed_factor", "accel_ms2", "tau_s", "speed_ms", "depart_s")


class Trips(NamedTuple):
    """The cars' `cursor` and `end` point into `routes`. A route that is not known holds the first edge alone.

    Records are moved as bytes, which is many times faster than field by field.
    """

    cars: Records
    routes: Ints
    known: Flags

    def take(self, rows: Longs) -> "Trips":
        cars = self.cars.view(np.uint8).reshape(len(self.cars), self.cars.itemsize)[rows]
        return _with_own_routes(cars.reshape(-1).view(self.cars.dtype), self.routes, self.known[rows])

    def plus(self, other: "Trips") -> "Trips":
        cars = np.concatenate((self.cars.view(np.uint8), other.cars.view(np.uint8))).view(self.cars.dtype)
        cars["cursor"][len(self.cars) :] += len(self.routes)
        cars["end"][len(self.cars) :] += len(self.routes)
        return Trips(cars, np.concatenate((self.routes, other.routes)), np.concatenate((self.known, other.known)))


def no_trips() -> Trips:
    return Trips(new_cars(0), np.zeros(0, np.int32), np.zeros(0, bool))


def trips_of(snapshot: Snapshot, rows: Longs) -> Trips:
    cars = new_cars(len(rows))
    for name in _COPIED:
        cars[name] = snapshot.vehicles[name][rows]
    cars["cursor"], cars["end"] = snapshot.route_start[rows], snapshot.route_start[rows + 1]
    return _with_own_routes(cars, snapshot.route_edges, snapshot.vehicles["known"][rows])


def _with_own_routes(cars: Records, routes: Ints, known: Flags) -> Trips:
    size = cars["end"] - cars["cursor"]
    routes, start = routes[spans(cars["cursor"], size)], starts(size)
    cars["cursor"], cars["end"] = start[:-1], start[1:]
    return Trips(cars, routes, known)


SHARES_MEMORY_S = 600.0
LONGEST_GUESS = 40
"""Edges in a guessed route."""
MOST_EXPECTED = 15_000
"""Future trips in one forecast. This bounds its time in a very large city."""
SAMPLE_S, RATE_S, LATEST_S = 300.0, 120.0, 30.0
"""How far back departures show where future ones will go, how many there will be, and whether they have stopped."""


class TurningShares:
    """Where vehicles on each edge have lately gone: to each exit, or nowhere because their trip ended.

    Each edge starts with one imagined vehicle, shared out by the lanes and speed of its exits.
    """

    def __init__(self, network: Network) -> None:
        self._network, self._allow = network, network.turn_allow(network.lane_allow)
        size = np.diff(network.link_start) * network.speed_ms[network.turn_to]
        size = np.where(network.links["u_turn"][network.link_start[:-1]], 0.02, 1.0) * size
        self._prior = size / np.bincount(network.turn_from, size, len(network.edge_ids))[network.turn_from]
        self._turns, self._ends = np.zeros(len(network.turn_to)), np.zeros(len(network.edge_ids))

    def observe(self, served: Longs, arrived: Longs, passed_s: float) -> None:
        kept = np.exp(-passed_s / SHARES_MEMORY_S)
        self._turns, self._ends = kept * self._turns + served, kept * self._ends + arrived

    def complete(self, trips: Trips, random: np.random.Generator) -> Trips:
        """Give the cars whose routes are not known ones that wander as the shares do."""
        network, unknown = self._network, np.flatnonzero(~trips.known)
        routes = np.concatenate((trips.routes, np.empty(len(unknown) * LONGEST_GUESS, np.int32)))
        shares = _Shares(network.turn_start, network.turn_to, self._allow, self._turns + self._prior, self._ends + 0.05)
        _wander(shares, trips.cars, unknown, routes, len(trips.routes), random.random((len(unknown), LONGEST_GUESS)))
        return trips._replace(routes=routes)


class _Shares(NamedTuple):
    turn_start: Ints
    turn_to: Ints
    allow: Longs
    turns: Floats
    ends: Floats


@hot_kernel
def _wander(shares: _Shares, cars: Records, unknown: Longs, routes: Ints, used: int, draws: Floats) -> None:
    for index in range(len(unknown)):
        car = cars[unknown[index]]
        edge, car.cursor = routes[car.cursor], used
        for draw in draws[index]:
            routes[used], used = edge, used + 1
            first, last, total = shares.turn_start[edge], shares.turn_start[edge + 1], shares.ends[edge]
            for turn in range(first, last):
                total += shares.turns[turn] if shares.allow[turn] & car.vclass else 0.0
            left, edge = draw * total, -1
            for turn in range(first, last):
                left -= shares.turns[turn] if shares.allow[turn] & car.vclass else 0.0
                if left < 0.0:
                    edge = shares.turn_to[turn]
                    break
            if edge < 0:
                break
        car.end = used


class RecentDepartures:
    """Remembers who has lately set off, and expects the like again."""

    def __init__(self) -> None:
        self._trips, self._seen, self._first_s = no_trips(), np.zeros(0, np.int64), np.inf

    def observe(self, snapshot: Snapshot) -> None:
        vehicles, since_s = snapshot.vehicles, snapshot.time_s - SAMPLE_S
        new = ~np.isin(vehicles["key"], self._seen) & (vehicles["depart_s"] > since_s)
        self._seen = vehicles["key"]
        if self._first_s == np.inf and len(vehicles):  # Those who are there from the start came at no rate.
            self._first_s = snapshot.time_s
            new &= vehicles["depart_s"] > snapshot.time_s
        kept = self._trips.take(np.flatnonzero(self._trips.cars["depart_s"] > since_s))
        self._trips = kept.plus(trips_of(snapshot, np.flatnonzero(new)))

    def rate(self, now_s: float) -> float:
        """Departures a second. It drops at once if the latest count is too low to be chance."""
        age_s = now_s - self._trips.cars["depart_s"]
        recent, latest = (np.count_nonzero((age_s >= 0) & (age_s < span_s)) for span_s in (RATE_S, LATEST_S))
        watched_s = min(max(now_s - self._first_s, LATEST_S), RATE_S)
        return min(recent / watched_s, (latest + 2.0 * (latest + 1.0) ** 0.5) / LATEST_S)

    def like_them(self, rate: float, from_s: float, until_s: float, random: np.random.Generator) -> Trips:
        """Trips that depart evenly between these times, or for as long as MOST_EXPECTED last."""
        until_s = min(until_s, from_s + MOST_EXPECTED / rate) if rate else until_s
        count = max(int(rate * (until_s - from_s)), 0)
        trips = self._trips.take(np.resize(random.permutation(len(self._trips.cars)), count))
        trips.cars["depart_s"], trips.cars["speed_ms"] = np.linspace(from_s, until_s, count), 0.0
        return trips

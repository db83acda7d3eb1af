"""The cars of a forecast: the vehicles of a snapshot, and the trips that are expected to depart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.ctm.state import new_cars
from bdrp_sumo.model.arrays import Flags, Ints, Longs, Records, spans, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot

MOST_EXPECTED = 15_000
"""Future trips in one forecast. This bounds its time in a very large city."""
SAMPLE_S, RATE_S, LATEST_S = 300.0, 120.0, 30.0
"""How far back departures show where future ones will go, how many there will be, and whether they have stopped."""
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


def whole_trips(network: Network, snapshot: Snapshot, rows: Longs) -> Trips:
    """The trips of vehicles that are new in this snapshot, from where they set off."""
    cars, routes, known = trips_of(snapshot, rows)
    vehicles = snapshot.vehicles[rows]
    routes[cars["cursor"][~known]] = vehicles["origin"][~known]
    wholes, used = [routes], len(routes)
    for index in np.flatnonzero(known & np.isin(vehicles["key"], list(snapshot.driven))).tolist():
        whole = np.append(snapshot.driven[vehicles["key"][index]], snapshot.route(rows[index]))
        if whole.min() >= 0 and network.turns(whole[:-1], whole[1:]).min() >= 0:
            wholes.append(whole)
            cars["cursor"][index], cars["end"][index] = used, used + len(whole)
            used += len(whole)
    cars["speed_ms"] = 0.0
    return _with_own_routes(cars, np.concatenate(wholes), known)


class RecentDepartures:
    """Remembers who has lately set off, and expects the like again.

    A snapshot shows some trips a step before they are due, and others only once they are under way: those of a flow
    in SUMO, and those of unconnected vehicles. So in the next step only the second kind is expected.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._trips = no_trips()
        self._foreseen = np.zeros(0, bool)  # Beside the trips.
        self._shown = np.zeros(0, np.int64)  # The keys in the last snapshot, ...
        self._taken = np.zeros(0, np.int64)  # ... and those of them whose trips have been noted.
        self._first_s = np.inf
        self._latest_rows = np.zeros(0, np.int64)  # The rows, in the last snapshot, of the trips that it added.

    def observe(self, snapshot: Snapshot) -> Trips:
        """Returns the trips that are new. One that SUMO routes as it departs is noted once it has its route."""
        vehicles, now_s = snapshot.vehicles, snapshot.time_s
        keys, not_due = vehicles["key"], (vehicles["depart_s"] >= now_s) & ~vehicles["on_road"]
        taken = np.isin(keys, self._taken)
        rows = np.flatnonzero(~taken & (vehicles["known"] | ~not_due))
        new = whole_trips(self._network, snapshot, rows)
        foreseen = np.append(self._foreseen, not_due[rows] | np.isin(keys[rows], self._shown))
        self._shown, self._taken = keys, np.append(keys[taken], keys[rows])
        if self._first_s == np.inf and len(vehicles):
            self._first_s = now_s
        trips = self._trips.plus(new)
        # Those who were there from the start came at no rate.
        kept = trips.cars["depart_s"] > max(now_s - SAMPLE_S, self._first_s)
        self._latest_rows = rows[kept[len(self._foreseen) :]]
        self._trips, self._foreseen = trips.take(np.flatnonzero(kept)), foreseen[kept]
        return new

    def advised(self, snapshot: Snapshot, advice: Sequence[Reroute]) -> None:
        """Put in the advice for the trips that were new in this snapshot. Those who follow them will get the like."""
        latest = set(self._latest_rows.tolist())
        if theirs := [each for each in advice if each.vehicle in latest]:
            earlier = self._trips.take(np.arange(len(self._foreseen) - len(latest)))
            self._trips = earlier.plus(whole_trips(self._network, snapshot.rerouted(theirs), self._latest_rows))

    def rate(self, now_s: float) -> float:
        """Departures a second. It drops at once if the latest count is too low to be chance."""
        age_s = now_s - self._trips.cars["depart_s"]
        recent, latest = (np.count_nonzero((age_s >= 0) & (age_s < span_s)) for span_s in (RATE_S, LATEST_S))
        watched_s = min(max(now_s - self._first_s, LATEST_S), RATE_S)
        return min(recent / watched_s, (latest + 2.0 * (latest + 1.0) ** 0.5) / LATEST_S)

    def like_them(self, rate: float, now_s: float, next_s: float, until_s: float, random: np.random.Generator) -> Trips:
        """Trips that depart evenly until this time, or for as long as MOST_EXPECTED last."""
        count = min(int(rate * (until_s - now_s)), MOST_EXPECTED)
        # Without those that are yet to depart, which are foreseen ones only and would tilt the sample.
        sample = np.flatnonzero(self._trips.cars["depart_s"] <= now_s)
        chosen = np.resize(random.permutation(sample), count)
        depart_s = now_s + (np.arange(count) + 0.5) / rate if count else np.zeros(0)
        missing = ~self._foreseen[chosen] | (depart_s >= next_s)
        trips = self._trips.take(chosen[missing])
        trips.cars["depart_s"] = depart_s[missing]
        return trips

"""Vehicles of a snapshot as cars for the traffic model."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.ctm.state import new_cars
from bdrp_sumo.model.arrays import Flags, Ints, Longs, Records, spans, starts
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

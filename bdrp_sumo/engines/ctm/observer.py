"""Snapshots of the model."""

import numpy as np

from bdrp_sumo.ctm.physics import BRAKE_MS2
from bdrp_sumo.ctm.state import running_signals
from bdrp_sumo.engines.ctm.lanes import Lanes
from bdrp_sumo.engines.ctm.rows import Rows, describe, gather, locate
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES, Steering
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records
from bdrp_sumo.model.snapshot import VEHICLE, Snapshot


class Observer:
    """Unless it `steers`, no vehicle is steerable, which halves the cost of a snapshot."""

    def __init__(self, world: World, lanes: Lanes, *, steers: bool) -> None:
        self._world, self._lanes, self._steers = world, lanes, steers
        demand, cars = world.demand, world.state.cars
        self._ids = np.array(demand.ids, object)
        self._types = np.array([each.id for each in demand.types], object)[demand.trips["type"]]
        self._free = ~demand.trips["line"] & (cars["vclass"] & KEEP_THEIR_ROUTES == 0)
        self._steering = Steering(world.network)
        self._row_of = np.zeros(len(cars), np.int32)

    def in_bay(self, numbers: Longs) -> Flags:
        """Which of these cars wait inside a junction. A snapshot has them on their next edge."""
        cell, roads = self._world.state.cars["cell"][numbers], self._world.state.roads
        return (cell >= roads.first_bay) & (cell < roads.first_source)

    def snapshot(self, time_s: float, due_before_s: float) -> Snapshot:
        world, state = self._world, self._world.state
        vehicles, cursor, route_start = self._rows(time_s, due_before_s)
        numbers = np.ascontiguousarray(vehicles["key"])
        route_edges = _gathered(state.routes, cursor, route_start)
        if self._steers:
            vehicles["first"] = first = self._first_choices(vehicles, route_start, route_edges)
            vehicles["last"] = last = self._leg_ends(cursor, route_start, first)
            vehicles["steerable"] = self._free[numbers] & (first < last)
        return Snapshot(
            time_s=time_s,
            ids=self._ids[numbers].tolist(),
            types=self._types[numbers].tolist(),
            vehicles=vehicles,
            route_start=route_start,
            route_edges=route_edges,
            lane_speed_ms=self._lanes.known_speed_ms,
            lane_allow=self._lanes.known_allow,
            restrictions=self._lanes.known_restrictions(time_s),
            signals=running_signals(state, world.plans),
            keep_off=np.zeros(len(state.arrival_count), bool),
            turn_count=state.turn_count.copy(),
            arrival_count=state.arrival_count.copy(),
            teleport_s=float(state.clock["teleport_s"][0]),
        )

    def speeds_ms(self, time_s: float) -> Floats:
        """The mean speed on each edge, or its limit if it is empty."""
        vehicles, speed_ms = self._rows(time_s, time_s)[0], self._world.network.speed_ms.copy()
        edges, speeds = vehicles["edge"][vehicles["on_road"]], vehicles["speed_ms"][vehicles["on_road"]]
        counts = np.bincount(edges, minlength=len(speed_ms))
        return np.divide(np.bincount(edges, speeds, len(speed_ms)), counts, out=speed_ms, where=counts > 0)

    def _rows(self, time_s: float, due_before_s: float) -> tuple[Records, Ints, Ints]:
        """The vehicles, where in the pool their routes go on, and the `start` array of what is left of those."""
        world, state = self._world, self._world.state
        numbers, lanes = world.active(due_before_s), state.roads.cells[: state.roads.first_bay]
        vehicles = np.zeros(len(numbers), VEHICLE)
        cursor, route_start = np.empty(len(numbers), np.int32), np.zeros(len(numbers) + 1, np.int32)
        count = describe(state, numbers, world.route_end, time_s, Rows(vehicles, cursor, route_start, self._row_of))
        vehicles, cursor = vehicles[:count], cursor[:count]
        locate(lanes, state.cars, self._row_of, self._stop_m(cursor), time_s, vehicles)
        return vehicles, cursor, route_start[: count + 1]

    def _stop_m(self, cursor: Ints) -> Floats:
        world = self._world
        if not len(world.stop_at):
            return np.full(len(cursor), np.nan)
        position_m = world.demand.stops["position_m"][world.stop_at[cursor]]
        return np.where(world.state.dwell_s[cursor] > 0, position_m, np.nan)

    def _first_choices(self, vehicles: Records, route_start: Ints, route_edges: Ints) -> Ints:
        """By the rule that holds in SUMO, so that a strategy has the same choices on both engines."""
        limit_ms = self._world.network.speed_ms[vehicles["edge"]]
        speed_ms = np.where(vehicles["on_road"], vehicles["speed_ms"], limit_ms)
        brake_m = speed_ms * vehicles["tau_s"] + speed_ms**2 / (2 * BRAKE_MS2)
        return self._steering.first(vehicles, brake_m, route_start, route_edges, self._lanes.known_turn_allow)

    def _leg_ends(self, cursor: Ints, route_start: Ints, first: Ints) -> Longs:
        """The index in each route of the first stop or via edge after `first`, or else of the destination."""
        last = route_start[1:].astype(np.int64) - 1
        if len(self._world.stop_at):
            stops = np.append(np.flatnonzero(_gathered(self._world.stop_at, cursor, route_start) >= 0), route_start[-1])
            last = np.minimum(last, stops[np.searchsorted(stops, route_start[:-1] + first, "right")])
        return last - route_start[:-1]


def _gathered(pool: Ints, cursor: Ints, route_start: Ints) -> Ints:
    flat = np.empty(route_start[-1], np.int32)
    gather(pool, cursor, route_start, flat)
    return flat

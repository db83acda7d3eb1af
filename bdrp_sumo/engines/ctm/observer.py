"""Snapshots of the traffic model."""

import math
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.ctm.physics import BRAKE_MS2
from bdrp_sumo.ctm.state import State, running_signals
from bdrp_sumo.engines.ctm.lane_states import Lanes
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES, Steering, stopping_m
from bdrp_sumo.inputs.demand.table import Demand
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records
from bdrp_sumo.model.snapshot import VEHICLE, Snapshot

_CREEP_MS = 3.75
"""The speed of a queue that is being served: one car's space in each headway."""


class Rows(NamedTuple):
    vehicles: Records
    cursor: Ints  # Where in the pool each row's route goes on.
    route_start: Ints
    row_of: Ints  # By car.


@hot_kernel
def describe(state: State, numbers: Longs, route_end: Ints, time_s: float, rows: Rows) -> int:
    """Give each of these cars a row, unless it is parked. Returns how many have one."""
    roads, row = state.roads, 0
    for number in numbers:
        car, vehicle = state.cars[number], rows.vehicles[row]
        if car.cell < 0 and number < state.clock[0].next_car:
            continue
        in_bay = roads.first_bay <= car.cell < roads.first_source
        cursor = car.cursor + in_bay
        vehicle.key, vehicle.edge, vehicle.known = number, state.routes[cursor], True
        vehicle.on_road = 0 <= car.cell < roads.first_source
        vehicle.lane = car.cell if car.cell < roads.first_bay else -1
        vehicle.position_m = 0.0 if vehicle.on_road else car.start_m
        vehicle.halted_s = max(time_s - car.ready_s, 0.0) if in_bay else 0.0
        vehicle.depart_s, vehicle.vclass, vehicle.space_m = car.depart_s, car.vclass, car.space_m
        vehicle.max_speed_ms, vehicle.speed_factor = car.max_speed_ms, car.speed_factor
        vehicle.accel_ms2, vehicle.tau_s = car.accel_ms2, car.tau_s
        rows.cursor[row], rows.row_of[number] = cursor, row
        rows.route_start[row + 1] = rows.route_start[row] + route_end[number] - cursor
        row += 1
    return row


@hot_kernel
def gather(pool: Ints, cursor: Ints, route_start: Ints, flat: Ints) -> None:
    """Copy what is left of each route out of a pool."""
    for row in range(len(cursor)):
        source, target = pool[cursor[row] :], flat[route_start[row] : route_start[row + 1]]
        for index in range(len(target)):
            target[index] = source[index]


@hot_kernel
def locate(cells: Records, cars: Records, row_of: Ints, stop_m: Floats, time_s: float, vehicles: Records) -> None:
    """Fill in the position, speed and time halted of the cars in these lanes, which have a row in `vehicles`.

    The model only knows their order, and when each reaches the end. So a car is put where it would be in free flow,
    or else right behind the one ahead. `stop_m` is where on its edge the car of each row has a planned stop, or NaN.
    """
    for cell in cells:
        number, limit_m = cell.head, cell.length_m
        ahead_ms = _CREEP_MS if time_s < cell.out_s + 1.0 else 0.0
        while number >= 0:
            car, vehicle = cars[number], vehicles[row_of[number]]
            speed_ms = max(car.speed_ms, 0.1)
            end_m = cell.length_m - (car.short_m if car.gate < 0 else 0.0)
            start_m = car.start_m if car.entered_s == car.started_s else 0.0
            free_m = max(end_m - (car.ready_s - time_s) * speed_ms, start_m)
            driven_m = start_m + (time_s - car.entered_s) * speed_ms
            planned_m = stop_m[row_of[number]]
            at_stop = free_m < planned_m <= driven_m
            if not math.isnan(planned_m):
                free_m = max(free_m, min(planned_m, driven_m))
            vehicle.position_m = max(min(free_m, limit_m), 0.0)
            vehicle.speed_ms = 0.0 if at_stop else speed_ms
            if free_m > limit_m and not at_stop:
                vehicle.speed_ms = min(speed_ms, ahead_ms)
                if ahead_ms == 0.0:
                    vehicle.halted_s = max(min((free_m - limit_m) / speed_ms, time_s - cell.out_s), 0.0)
            number, limit_m, ahead_ms = car.behind, vehicle.position_m - car.space_m, vehicle.speed_ms


@kernel
def find_round_trips(pool: Ints, begin: Longs, end: Longs, last_car: Longs, found: Flags) -> None:
    """`is_round_trip` for every car at once. `last_car` is by edge, and starts at -1."""
    for car in range(len(begin)):
        for edge in pool[begin[car] : end[car]]:
            found[car] |= last_car[edge] == car
            last_car[edge] = car


class Observer:
    """Unless it `steers`, no vehicle is steerable, which halves the cost of a snapshot."""

    def __init__(self, world: World, lanes: Lanes, *, steers: bool) -> None:
        self._world, self._lanes, self._steers = world, lanes, steers
        demand, cars = world.demand, world.state.cars
        self._ids = np.array(demand.ids, object)
        self._types = np.array([each.id for each in demand.types], object)[demand.trips["type"]]
        self.free = ~demand.trips["line"] & (cars["vclass"] & KEEP_THEIR_ROUTES == 0)
        if steers:
            self.free &= demand.trips["is_trip"] | ~_round_trips(demand, len(world.network.edge_ids))
        self._origins = demand.route_edges[demand.trips["begin"]]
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
        vehicles["origin"] = self._origins[numbers]
        route_edges = _gathered(state.routes, cursor, route_start)
        if self._steers:
            vehicles["first"] = first = self._first_choices(vehicles, route_start, route_edges)
            vehicles["last"] = last = self._leg_ends(cursor, route_start, first)
            vehicles["steerable"] = self.free[numbers] & (first < last)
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

    def vehicles(self, time_s: float, due_before_s: float) -> Records:
        """As in a snapshot, but without what steering needs."""
        return self._rows(time_s, due_before_s)[0]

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
        brake_m = stopping_m(speed_ms, vehicles["tau_s"], BRAKE_MS2)
        return self._steering.first(vehicles, brake_m, route_start, route_edges, self._lanes.known_turn_allow)

    def _leg_ends(self, cursor: Ints, route_start: Ints, first: Ints) -> Longs:
        """The index in each route of the first stop or via edge after `first`, or else of the destination."""
        last = route_start[1:].astype(np.int64) - 1
        if len(self._world.stop_at):
            stops = np.append(np.flatnonzero(_gathered(self._world.stop_at, cursor, route_start) >= 0), route_start[-1])
            last = np.minimum(last, stops[np.searchsorted(stops, route_start[:-1] + first, "right")])
        return last - route_start[:-1]


def _round_trips(demand: Demand, edges: int) -> Flags:
    found = np.zeros(len(demand.trips), bool)
    begin, end = (demand.trips[column].astype(np.int64) for column in ("begin", "end"))
    find_round_trips(demand.route_edges, begin, end, np.full(edges, -1, np.int64), found)
    return found


def _gathered(pool: Ints, cursor: Ints, route_start: Ints) -> Ints:
    flat = np.empty(route_start[-1], np.int32)
    gather(pool, cursor, route_start, flat)
    return flat

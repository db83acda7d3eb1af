"""Fill in the rows of a snapshot from the cars of the model."""

import math
from typing import NamedTuple

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.state import State
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records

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

"""Where the cars are within their lanes. The model only knows their order, and when each reaches the end."""

import math

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Floats, Ints, Records

_CREEP_MS = 3.75
"""The speed of a queue that is being served: one car's space in each headway."""


@hot_kernel
def locate(cells: Records, cars: Records, row_of: Ints, stop_m: Floats, time_s: float, vehicles: Records) -> None:
    """Fill in the position, speed and time halted of the cars in these lanes, which have a row in `vehicles`.

    A car is where it would be in free flow, or else right behind the one ahead. `stop_m` is where on its edge the
    car of each row has a planned stop, or NaN.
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

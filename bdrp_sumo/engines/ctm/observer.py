"""Snapshots of the model."""

import numpy as np

from bdrp_sumo.engines.ctm.lanes import Lanes
from bdrp_sumo.engines.ctm.queues import locate
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES, Steering
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records, spans, starts
from bdrp_sumo.model.snapshot import VEHICLE, Snapshot
from bdrp_sumo.traffic.physics import BRAKE_MS2


class Observer:
    def __init__(self, world: World, lanes: Lanes) -> None:
        self._world, self._lanes = world, lanes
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
        numbers = world.active(due_before_s)
        numbers = numbers[(state.cars["cell"][numbers] >= 0) | (numbers >= state.clock["next_car"][0])]
        cars, in_bay = state.cars.take(numbers), self.in_bay(numbers)
        in_lane = (cars["cell"] >= 0) & (cars["cell"] < state.roads.first_bay)
        cursor = cars["cursor"] + in_bay
        sizes = world.route_end[numbers] - cursor
        at, route_start = spans(cursor, sizes), starts(sizes)

        vehicles = np.zeros(len(numbers), VEHICLE)
        for name in ("depart_s", "vclass", "space_m", "max_speed_ms", "speed_factor", "accel_ms2", "tau_s"):
            vehicles[name] = cars[name]
        vehicles["key"], vehicles["edge"], vehicles["known"] = numbers, state.routes[cursor], True
        vehicles["on_road"], vehicles["lane"] = in_lane | in_bay, np.where(in_lane, cars["cell"], -1)
        vehicles["position_m"] = np.where(vehicles["on_road"], 0.0, cars["start_m"])
        vehicles["halted_s"] = np.where(in_bay, np.maximum(time_s - cars["ready_s"], 0.0), 0.0)
        self._row_of[numbers] = np.arange(len(numbers))
        lanes = state.roads.cells[: state.roads.first_bay]
        locate(lanes, state.cars, self._row_of, self._stop_m(cursor), time_s, vehicles)

        route_edges = state.routes[at]
        vehicles["first"] = first = self._first_choices(vehicles, route_start, route_edges)
        vehicles["last"] = self._leg_ends(at, route_start, first)
        vehicles["steerable"] = self._free[numbers] & (first < vehicles["last"])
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
            signal_offset_s=state.signal_offset_s.copy(),
            turn_count=state.turn_count.copy(),
            arrival_count=state.arrival_count.copy(),
        )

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

    def _leg_ends(self, at: Longs, route_start: Ints, first: Ints) -> Longs:
        """The index in each route of the first stop or via edge after `first`, or else of the destination."""
        last = route_start[1:].astype(np.int64) - 1
        if len(self._world.stop_at):
            stops = np.append(np.flatnonzero(self._world.stop_at[at] >= 0), len(at))
            last = np.minimum(last, stops[np.searchsorted(stops, route_start[:-1] + first, "right")])
        return last - route_start[:-1]

"""Stops until a given time, and stops off the road. The traffic model itself only knows a set wait in the lane."""

import heapq
import math

import numpy as np

from bdrp_sumo.ctm import cells
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.model.arrays import Longs, owners

_TIMETABLE_STEP_S = 3.0
"""How often the timetable attends to its stops."""


class Timetable:
    """A car that parks arrives, as far as the model knows, and later departs again from the same place."""

    def __init__(self, world: World) -> None:
        self._world = world
        trips, stops = world.demand.trips, world.demand.stops
        special = stops["cursor"][stops["halts"] & (stops["parking"] | np.isfinite(stops["until_s"]))]
        self._cars = np.flatnonzero(np.searchsorted(special, trips["end"]) > np.searchsorted(special, trips["begin"]))
        self._departs_s = trips["depart_s"][self._cars]
        self._under_way, self._listed = np.zeros(0, np.int64), 0
        self._parked: list[tuple[float, int]] = []  # A heap of when each is to leave.
        self.started_s: dict[int, float] = {}  # When the cars that have parked first got onto the road.
        if len(self._cars):
            world.unshare(self._cars)
        for number in self._cars.tolist():
            world.aim(number)

    def next_s(self) -> float:
        """How far the model may run before the next `prepare`."""
        due_s = self._departs_s[self._listed] if self._listed < len(self._cars) else math.inf
        soon_s = self._world.time_s + _TIMETABLE_STEP_S
        leaves_s = self._parked[0][0] if self._parked else math.inf
        is_busy = len(self._under_way) or self._world.kerb_until_s or self._world.walk_s
        return soon_s if is_busy else max(min(due_s, leaves_s) - 1.0, soon_s)

    def prepare(self, until_s: float) -> None:
        """Before the model runs up to this time."""
        due = int(np.searchsorted(self._departs_s, until_s + 1.0))
        self._under_way = np.append(self._under_way, self._cars[self._listed : due])
        self._listed = max(self._listed, due)
        if len(self._under_way):
            self._set_waits(self._under_way, (self._world.time_s + until_s) / 2)
        while self._parked and self._parked[0][0] < until_s:
            self._leave(*heapq.heappop(self._parked))

    def settle(self) -> None:
        """After the model has run, park the cars that it took to have arrived."""
        world = self._world
        cars = world.state.cars
        for number, until_s in world.kerb_until_s.items():
            if not math.isnan(cars["arrived_s"][number]):
                self._park(number, until_s, world.network.length_m[world.state.routes[cars["cursor"][number]]])
        for number in [each for each in world.walk_s if not math.isnan(cars["arrived_s"][each])]:
            until_s = cars["arrived_s"][number] + world.walk_s.pop(number)
            self._park(number, until_s, world.demand.trips["arrival_m"][number])
        for number in self._under_way[~np.isnan(cars["arrived_s"][self._under_way])].tolist():
            row = world.stop_at[cars["cursor"][number]]
            if row >= 0 and world.demand.stops["parking"][row] and world.demand.stops["halts"][row]:
                stop = world.demand.stops[row]
                until_s = world.demand.trips["depart_s"][number] + stop["until_s"]
                world.stop_at[cars["cursor"][number]] = -1
                self._park(number, max(cars["arrived_s"][number] + stop["duration_s"], until_s), stop["position_m"])
        self._under_way = self._under_way[np.isnan(cars["arrived_s"][self._under_way])]

    def _set_waits(self, numbers: Longs, now_s: float) -> None:
        """The model reads a wait as the car enters the edge, so each is kept at what it would be if that were now."""
        world = self._world
        at, start = world.ahead(numbers)
        stopping = world.stop_at[at] >= 0
        at, number = at[stopping], numbers[owners(start)[stopping]]
        stops = world.demand.stops[world.stop_at[at]]
        cars = world.state.cars
        to_come = (at > cars["cursor"][number]) | (cars["cell"][number] < 0)
        to_come |= cars["cell"][number] >= world.state.roads.first_source
        # It takes longer to reach the stop than at the limit, but braking for it is counted on top.
        reached_s = now_s + stops["position_m"] / world.network.speed_ms[world.state.routes[at]]
        wait_s = np.maximum(world.demand.trips["depart_s"][number] + stops["until_s"] - reached_s, stops["duration_s"])
        in_lane = to_come & stops["halts"] & ~stops["parking"]
        world.state.dwell_s[at[in_lane]] = wait_s[in_lane]

    def _park(self, number: int, until_s: float, position_m: float) -> None:
        world = self._world
        car = world.state.cars[number]
        heapq.heappush(self._parked, (float(until_s), number))
        self.started_s.setdefault(number, float(car["started_s"]))
        car["arrived_s"] = math.nan
        car["start_m"] = position_m
        car["speed_ms"] = 0.0
        world.state.clock["arrived"] -= 1
        world.state.arrival_count[world.state.routes[car["cursor"]]] -= 1
        world.aim(number)

    def _leave(self, time_s: float, number: int) -> None:
        state = self._world.state
        car = state.cars[number]
        car["depart_s"] = car["entered_s"] = car["ready_s"] = max(time_s, self._world.time_s)
        state.clock["started"] -= 1
        self._world.kerb_until_s.pop(number, None)
        cells.push(state, state.roads.first_source + int(state.routes[car["cursor"]]), number)

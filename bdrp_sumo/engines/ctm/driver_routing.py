"""The routing that SUMO does for drivers under any strategy, done for the CTM.

A <trip> gets its route as it departs, on the speeds of the last three minutes. A scenario's own rerouters send those
who pass them round a closed road.
"""

import math
from collections import deque

import numpy as np

from bdrp_sumo.engines.ctm.observer import Observer
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.incidents import in_force, restricted
from bdrp_sumo.inputs.road_controls import Devices
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Longs, Records, owners
from bdrp_sumo.model.snapshot import RESTRICTION

_TRIP_STEP_S = 15.0
"""How often departing trips are routed."""
_WINDOW_S = 180.0
_MOST_WORK = 2e8
"""Trips times edges. In a larger scenario they keep their routes for empty roads."""
_REROUTER_STEP_S = 10.0
"""How often drivers are told, while a road is closed."""
_WHO_HEEDS = classes.ALL & ~classes.BIT["ignoring"]


class FirstRoutes:
    """A route goes round the scenario's own `closures` of that time. It knows nothing of incidents."""

    def __init__(self, world: World, observer: Observer, closures: Records) -> None:
        self._world = world
        self._observer = observer
        self._closures = closures
        trips = world.demand.trips
        self._cars = np.flatnonzero(trips["is_trip"])
        self.notes: list[str] = []
        if len(self._cars) * len(world.network.edge_ids) > _MOST_WORK:
            self._cars = self._cars[:0]
            self.notes.append("So many trips are routed for empty roads, and not on the traffic as they depart.")
        self._departs_s = trips["depart_s"][self._cars]
        samples = int(_WINDOW_S / _TRIP_STEP_S)
        self._speeds_ms: deque[Floats] = deque([world.network.speed_ms] * samples, samples)
        self.next_s = world.time_s if len(self._cars) else math.inf
        """How far the model may run before the next `give`."""

    def give(self) -> None:
        """Route the trips of the next _TRIP_STEP_S, if that is due."""
        world, network = self._world, self._world.network
        now_s = self.next_s
        if world.time_s < now_s - 1e-6:
            return
        self._speeds_ms.append(self._observer.speeds_ms(now_s))
        first, end = np.searchsorted(self._departs_s, (now_s, now_s + _TRIP_STEP_S))
        self.next_s = max(now_s + _TRIP_STEP_S, self._departs_s[end] - _WINDOW_S) if end < len(self._cars) else math.inf
        numbers = self._free(self._cars[first:end])
        last = world.route_end[numbers] - world.state.cars["cursor"][numbers] - 1
        speed_ms = np.mean(self._speeds_ms, axis=0)
        _, lane_allow = restricted(network.lane_speed_ms, network.lane_allow, in_force(self._closures, now_s))
        world.reroute(numbers, np.zeros_like(numbers), last, lane_allow=lane_allow, speed_ms=speed_ms)
        world.reroutes[numbers] = 0  # A first route is no change of route.

    def _free(self, numbers: Longs) -> Longs:
        """Those with no stop or via edge, that nobody has advised, and that do not end where they begin."""
        world = self._world
        at, start = world.ahead(numbers)
        stops = np.bincount(owners(start), world.stop_at[at] >= 0, len(numbers)) if len(world.stop_at) else 0
        ends_elsewhere = world.state.routes[at[start[:-1]]] != world.state.routes[at[start[1:] - 1]]
        waits = np.isnan(world.state.cars["started_s"][numbers])
        return numbers[(stops == 0) & (world.reroutes[numbers] == 0) & ends_elsewhere & waits]


class Rerouters:
    """Each driver draws once whether to heed a sign, and holds to that at all of them."""

    def __init__(self, devices: Devices, world: World, seed: int) -> None:
        self._world, self._notices = world, devices.notices
        self._heeds = np.random.default_rng([seed % 2**32, 1]).random(len(world.demand.ids))
        only_asked = [
            (lane, each.begin_s, each.end_s, _WHO_HEEDS, math.inf)
            for each in devices.triggers
            if each.closed >= 0
            for lane in range(*world.network.lane_start[each.closed : each.closed + 2])
        ]
        self.closures: Records = np.append(devices.lanes, np.array(only_asked, RESTRICTION))
        """What a new route keeps off. That includes roads which stay open to drivers who are not told."""

    def next_s(self) -> float:
        """How far the model may run before the next `divert`."""
        now_s = self._world.time_s
        to_come = (each for each in self._notices if each.end_s > now_s)
        return min(
            (each.begin_s if each.begin_s > now_s else now_s + _REROUTER_STEP_S for each in to_come), default=math.inf
        )

    def divert(self, until_s: float) -> None:
        """Reroute those who can pass a rerouter before this time, and trips that get their route by then."""
        world, network = self._world, self._world.network
        notices = [each for each in self._notices if each.begin_s <= world.time_s < each.end_s]
        if not notices:
            return
        _, lane_allow = restricted(network.lane_speed_ms, network.lane_allow, in_force(self.closures, world.time_s))
        shares, closed = np.zeros(len(network.edge_ids)), np.zeros(len(network.edge_ids), bool)
        for notice in notices:
            shares[notice.edges] = np.maximum(shares[notice.edges], notice.share)
            closed[notice.closed] = True
        open_to = np.where(closed, network.edge_allow(lane_allow), -1)

        cars, numbers = world.state.cars, world.active(until_s)
        at, start = world.ahead(numbers)
        row = owners(start)
        barred = open_to[world.state.routes[at]] & cars["vclass"][numbers][row] == 0
        legs = [
            (numbers[index], *leg)
            for index in np.unique(row[barred]).tolist()
            if (leg := self._leg(int(numbers[index]), barred[start[index] : start[index + 1]], shares, until_s))
        ]
        if legs:
            world.reroute(*np.array(legs).T, lane_allow=lane_allow)

    def _leg(self, car: int, barred: Flags, shares: Floats, until_s: float) -> tuple[int, int] | None:
        """The part of a car's route to replace: around the first closure after it is told, and between its stops."""
        world, network = self._world, self._world.network
        record = world.state.cars[car]
        places = slice(record["cursor"], world.route_end[car])
        route = world.state.routes[places]
        drive_s = network.length_m[route] / network.speed_ms[route]
        enters_s = max(record["ready_s"], world.time_s) + np.cumsum(drive_s) - drive_s - drive_s[0]
        told = (shares[route] > self._heeds[car]) & (enters_s < until_s)
        told[0] |= world.demand.trips["is_trip"][car] and math.isnan(record["started_s"])
        first = int(told.argmax())
        if not told.any() or not barred[first + 1 :].any():
            return None
        closure = first + 1 + int(barred[first + 1 :].argmax())
        stops = np.flatnonzero(world.stop_at[places] >= 0)
        return int(stops[stops < closure].max(initial=first)), int(stops[stops >= closure].min(initial=len(route) - 1))

"""A scenario's own rerouters, which send the drivers who pass them round a closed road, whatever the strategy."""

import math

import numpy as np

from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.incidents import in_force, restricted
from bdrp_sumo.inputs.closures import Devices
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Records, owners
from bdrp_sumo.model.snapshot import RESTRICTION

STEP_S = 10.0
"""How often drivers are told, while a road is closed."""
_WHO_HEEDS = classes.ALL & ~classes.BIT["ignoring"]


class Rerouters:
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
        return min((each.begin_s if each.begin_s > now_s else now_s + STEP_S for each in to_come), default=math.inf)

    def divert(self, until_s: float) -> None:
        """Reroute those who can pass a rerouter before this time, and trips that get their route by then."""
        world, network = self._world, self._world.network
        notices = [each for each in self._notices if each.begin_s <= world.time_s < each.end_s]
        if not notices:
            return
        _, lane_allow = restricted(network.lane_speed_ms, network.lane_allow, in_force(self.closures, world.time_s))
        shares, closed = np.zeros(len(network.edge_ids)), np.zeros(len(network.edge_ids), bool)
        for notice in notices:
            shares[notice.edges], closed[notice.closed] = np.maximum(shares[notice.edges], notice.share), True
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

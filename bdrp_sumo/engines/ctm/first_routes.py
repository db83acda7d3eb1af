"""As in SUMO, a <trip> gets its route as it departs, on the speeds of the last three minutes."""

import math
from collections import deque

import numpy as np

from bdrp_sumo.engines.ctm.observer import Observer
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.incidents import in_force, restricted
from bdrp_sumo.model.arrays import Floats, Longs, Records, owners

STEP_S, WINDOW_S = 15.0, 180.0
MOST_WORK = 2e8
"""Trips times edges. In a larger scenario they keep their routes for empty roads."""


class FirstRoutes:
    """A route goes round the `incidents` that close a road at that time, announced or not."""

    def __init__(self, world: World, observer: Observer, incidents: Records) -> None:
        self._world, self._observer, trips = world, observer, world.demand.trips
        self._cars, self._incidents = np.flatnonzero(trips["is_trip"]), incidents
        self.notes: list[str] = []
        if len(self._cars) * len(world.network.edge_ids) > MOST_WORK:
            self._cars = self._cars[:0]
            self.notes.append("So many trips are routed for empty roads, and not on the traffic as they depart.")
        self._departs_s, samples = trips["depart_s"][self._cars], int(WINDOW_S / STEP_S)
        self._speeds_ms: deque[Floats] = deque([world.network.speed_ms] * samples, samples)
        self.next_s = world.time_s if len(self._cars) else math.inf
        """How far the model may run before the next `give`."""

    def give(self) -> None:
        """Route the trips of the next STEP_S, if that is due."""
        world, network, now_s = self._world, self._world.network, self.next_s
        if world.time_s < now_s - 1e-6:
            return
        self._speeds_ms.append(self._observer.speeds_ms(now_s))
        first, end = np.searchsorted(self._departs_s, (now_s, now_s + STEP_S))
        self.next_s = max(now_s + STEP_S, self._departs_s[end] - WINDOW_S) if end < len(self._cars) else math.inf
        numbers = self._free(self._cars[first:end])
        last = world.route_end[numbers] - world.state.cars["cursor"][numbers] - 1
        speed_ms = np.mean(self._speeds_ms, axis=0)
        _, lane_allow = restricted(network.lane_speed_ms, network.lane_allow, in_force(self._incidents, now_s))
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

"""As in SUMO, a <trip> gets its route as it departs, on the speeds of the last three minutes."""

import math
from collections import deque

import numpy as np

from bdrp_sumo.engines.ctm.observer import Observer
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.inputs.demand.routing import fastest_paths
from bdrp_sumo.model.arrays import Floats, Longs, owners

STEP_S, WINDOW_S = 15.0, 180.0
MOST_WORK = 2e8
"""Trips times edges. In a larger scenario they keep their routes for empty roads."""


class FirstRoutes:
    def __init__(self, world: World, observer: Observer) -> None:
        self._world, self._observer, trips = world, observer, world.demand.trips
        self._cars = np.flatnonzero(trips["is_trip"])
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
        seen_ms = self._observer.snapshot(now_s, now_s).mean_speeds_ms()
        self._speeds_ms.append(np.where(np.isnan(seen_ms), network.speed_ms, seen_ms))
        first, end = np.searchsorted(self._departs_s, (now_s, now_s + STEP_S))
        self.next_s = max(now_s + STEP_S, self._departs_s[end] - WINDOW_S) if end < len(self._cars) else math.inf
        numbers = self._free(self._cars[first:end])
        for vclass in np.unique(world.state.cars["vclass"][numbers]).tolist():
            self._route(numbers[world.state.cars["vclass"][numbers] == vclass], vclass)

    def _free(self, numbers: Longs) -> Longs:
        """Those with no stop or via edge, that nobody has advised, and that do not end where they begin."""
        world = self._world
        at, start = world.ahead(numbers)
        stops = np.bincount(owners(start), world.stop_at[at] >= 0, len(numbers)) if len(world.stop_at) else 0
        ends_elsewhere = world.state.routes[at[start[:-1]]] != world.state.routes[at[start[1:] - 1]]
        waits = np.isnan(world.state.cars["started_s"][numbers])
        return numbers[(stops == 0) & (world.reroutes[numbers] == 0) & ends_elsewhere & waits]

    def _route(self, numbers: Longs, vclass: int) -> None:
        world = self._world
        cursor, end = world.state.cars["cursor"][numbers], world.route_end[numbers]
        ends = world.state.routes[cursor], world.state.routes[end - 1]
        top_ms, speed_ms = float(world.state.cars["max_speed_ms"][numbers].max()), np.mean(self._speeds_ms, axis=0)
        for paths in fastest_paths(world.network, *ends, vclass=vclass, max_speed_ms=top_ms, speed_ms=speed_ms):
            for row, path in zip(paths.rows, np.split(paths.edges, paths.start[1:-1]), strict=True):
                if len(path) and world.replace(int(numbers[row]), 0, int(end[row] - cursor[row]) - 1, path):
                    world.reroutes[numbers[row]] = 0

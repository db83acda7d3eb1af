"""Find the way that a driver without guidance takes round an incident: the fastest one on empty roads."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from bdrp_sumo.inputs.demand.fastest_paths import fastest_paths
from bdrp_sumo.model.network import Network

_REMEMBERED = 2000


class Obstacle(NamedTuple):
    """An incident on a vehicle's route. A place is an index into that route."""

    route: tuple[int, ...]
    place: int
    shunned_lanes: frozenset[int]  # The incident's own, and whatever else a way round must keep off.
    vclass: int
    max_speed_ms: float


class Detour(NamedTuple):
    leaves: int  # The place after which it leaves the route, ...
    rejoins: int  # ... and the one at which it is back.
    path: list[int]  # With both of those.

    def skips(self, place: int) -> bool:
        return self.leaves < place < self.rejoins


class WaysRound:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._detours = lru_cache(_REMEMBERED)(self._search)

    def choose(
        self, obstacle: Obstacle, first: int, calls: Sequence[int], *, may_skip: bool, forewarned: bool
    ) -> Detour | None:
        """A way that leaves the route at the place `first` or later, and skips as few `calls` as it can.

        Calls are the places of stops and via edges. A forewarned driver turns off as soon as that helps, and any other
        at the last junction from which there is a way.
        """
        ends = sorted(place for place in {*calls, len(obstacle.route) - 1} if place >= obstacle.place)
        detours = self._detours(obstacle, tuple(ends if may_skip else ends[:1]))

        def skipped(detour: Detour) -> int:
            return sum(map(detour.skips, calls))

        return min(
            (each for each in detours if each.leaves >= first and (may_skip or not skipped(each))),
            key=lambda each: (skipped(each), each.leaves if forewarned else -each.leaves, each.rejoins),
            default=None,
        )

    def _search(self, obstacle: Obstacle, ends: tuple[int, ...]) -> list[Detour]:
        """From each place before the obstacle to each of these places."""
        network, route = self._network, np.array(obstacle.route, np.int32)
        lane_allow = network.lane_allow.copy()
        lane_allow[list(obstacle.shunned_lanes)] = 0
        starts = range(obstacle.place)
        before = route[obstacle.place - 1]
        if not network.edge_allow(lane_allow)[before] & obstacle.vclass:  # It is on such a road, and may drive off.
            lanes = network.lane_edge == before
            lane_allow[lanes] = network.lane_allow[lanes]
            starts = starts[-1:]
        pairs = list(product(starts, ends))
        origins, targets = route[np.array(pairs).T]
        found = fastest_paths(
            network, origins, targets, vclass=obstacle.vclass, max_speed_ms=obstacle.max_speed_ms, lane_allow=lane_allow
        )
        paths = ((row, path.tolist()) for batch in found for row, path in batch.each())
        return [Detour(*pairs[row], path) for row, path in paths if path]

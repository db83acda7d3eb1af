"""Where roads are closed, and the ways round them that a driver without guidance takes: the fastest on empty roads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bdrp_sumo.engines.incidents import covers_roads
from bdrp_sumo.inputs.demand.fastest_paths import fastest_paths
from bdrp_sumo.inputs.road_controls import Devices
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network

_LONGEST_WALK_M = 500.0
_WALKING_MS = 1.4
_DRIVING_OFF_MS = 0.1
"""The speed at which a closed street counts in the search for a way, so that those who are on it soon leave it."""
_REMEMBERED = 2000


@dataclass(frozen=True, eq=False)
class Site:
    """An incident, or one of the scenario's own closures."""

    incident: Incident | None
    begin_s: float
    end_s: float
    barred: int  # The classes that it keeps out. 0 if it only slows them.
    edges: frozenset[int]
    is_whole: bool  # Whether it is on all their lanes.
    links: Longs  # Those that it shuts, ...
    inner_links: Longs  # ... and of these, the ones that drivers who are on a closed street may take to get out.

    def lasts_at(self, time_s: float) -> bool:
        return self.begin_s <= time_s < self.end_s


def site_of(network: Network, incident: Incident | None, lanes: Records, may_drive_off: bool) -> Site:
    """Of RESTRICTIONs that differ only in their lane."""
    _, begin_s, end_s, barred, _ = lanes[0].tolist() if len(lanes) else (0, 0.0, 0.0, 0, math.inf)
    onto = np.isin(network.links["to_lane"], lanes["lane"])
    out_of = np.isin(network.links["from_lane"], lanes["lane"])
    is_whole = covers_roads(network, lanes)
    shut = onto if is_whole else onto | out_of  # Nobody can get into a lost lane, to turn from it.
    inner = onto & out_of & is_whole & may_drive_off
    edges = frozenset(network.lane_edge[lanes["lane"]].tolist())
    return Site(incident, begin_s, end_s, barred, edges, is_whole, np.flatnonzero(shut), np.flatnonzero(inner))


def own_sites(network: Network, own: Devices) -> Iterator[Site]:
    kinds = own.lanes[["begin_s", "end_s", "barred"]]
    for kind in np.unique(kinds):
        yield site_of(network, None, own.lanes[kinds == kind], may_drive_off=False)
    for link, begin_s, end_s, barred in own.links.tolist():
        onto = int(network.turn_to[network.links["turn"][link]])
        yield Site(None, begin_s, end_s, barred, frozenset([onto]), False, np.array([link]), np.zeros(0, np.int64))


class Detour(NamedTuple):
    leaves: int  # The place after which it leaves the route, ...
    rejoins: int  # ... and the one at which it is back: beyond the last, if the trip ends short.
    path: list[int]  # With both of those.
    parks_s: float = 0.0  # At its end: for the walk if the trip ends short, and for the stops that it leaves out.

    def skips(self, place: int) -> bool:
        return self.leaves < place < self.rejoins

    def instead_of(self, route: Ints) -> list[int]:
        return [*route[: self.leaves].tolist(), *self.path, *route[self.rejoins + 1 :].tolist()]


class Obstacle(NamedTuple):
    """What a search for another way depends on."""

    route: tuple[int, ...]
    place: int  # The first that cannot be entered.
    closures: tuple[Site, ...]
    shunned: frozenset[int]  # Edges that are open, and that the driver keeps off all the same.
    vclass: int
    max_speed_ms: float


class WaysRound:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._detours = lru_cache(_REMEMBERED)(self._search)
        self._roads = lru_cache(16)(self._open_roads)
        self._turn_allow = lru_cache(64)(self._open_turns)

    def barred_places(self, route: Ints, vclass: int, closures: tuple[Site, ...]) -> list[int]:
        turns = self._network.turns(route[:-1], route[1:])
        lost = self._turn_allow(())[turns] & ~self._turn_allow(closures)[turns]
        return (1 + np.flatnonzero((lost & vclass != 0) & (turns >= 0))).tolist()

    def way_round(
        self, obstacle: Obstacle, first: int, calls: Sequence[int], musts: Sequence[int], *, early: bool
    ) -> Detour | None:
        """It leaves the route at the place `first` or later: as soon as that helps, or at the last junction."""
        for end in sorted(place for place in {*calls, len(obstacle.route) - 1} if place >= obstacle.place):
            ways = [Detour(leaves, end, path) for leaves, path in self._detours(obstacle, obstacle.route[end])]
            ways = [way for way in ways if way.leaves >= first and not any(map(way.skips, musts))]
            if ways:
                return min(ways, key=lambda way: (sum(map(way.skips, calls)), way.leaves if early else -way.leaves))
        return None

    def way_to_park(self, obstacle: Obstacle, first: int, musts: Sequence[int], wait_s: float) -> Detour | None:
        """To the first junction of the route from which the last road is in reach, and sooner so than by waiting."""
        network = self._network
        route = obstacle.route
        for place in range(obstacle.place, len(route)):
            to_last_road_m = network.length_m[list(route[place:-1])].sum()
            walk_s = float(to_last_road_m + network.length_m[route[-1]]) / _WALKING_MS
            if to_last_road_m > _LONGEST_WALK_M or walk_s > wait_s:
                continue
            ways = [Detour(place - 1, len(route), [route[place - 1]], walk_s)]
            if place > obstacle.place:
                ways_in = np.flatnonzero(network.edge_to == network.edge_from[route[place]]).tolist()
                found = (each for edge in ways_in for each in self._detours(obstacle, edge))
                ways = [Detour(leaves, len(route), path, walk_s) for leaves, path in found]
            if ways := [way for way in ways if way.leaves >= first and not any(map(way.skips, musts))]:
                return max(ways, key=lambda way: (way.leaves, -network.free_s[way.path].sum()))
        return None

    def _search(self, obstacle: Obstacle, target: int) -> list[tuple[int, list[int]]]:
        """From each place before the obstacle, the fastest path to this edge on empty roads, if there is one."""
        roads, speed_ms = self._roads(obstacle.closures, obstacle.shunned)
        origins = np.array(obstacle.route[: obstacle.place], np.int32)
        targets = np.full_like(origins, target)
        found = fastest_paths(
            roads, origins, targets, vclass=obstacle.vclass, max_speed_ms=obstacle.max_speed_ms, speed_ms=speed_ms
        )
        return [(place, path.tolist()) for batch in found for place, path in batch.each() if len(path)]

    def _open_roads(self, closures: tuple[Site, ...], shunned: frozenset[int]) -> tuple[Network, Floats]:
        network = self._network
        links = network.links.copy()
        speed_ms = network.speed_ms.copy()
        onto_shunned = np.isin(network.turn_to[links["turn"]], list(shunned))
        links["allow"][onto_shunned & ~np.isin(network.turn_from[links["turn"]], list(shunned))] = 0
        speed_ms[list(shunned)] = _DRIVING_OFF_MS
        for site in closures:
            links["allow"][np.setdiff1d(site.links, site.inner_links)] &= ~site.barred
            speed_ms[network.turn_to[links["turn"][site.inner_links]]] = _DRIVING_OFF_MS
        return replace(network, links=links), speed_ms

    def _open_turns(self, closures: tuple[Site, ...]) -> Longs:
        allow = self._network.link_allow(self._network.lane_allow)
        for site in closures:
            allow[site.links] &= ~site.barred
        return self._network.by_turn(allow)

"""An incident's `divert`: send unguided drivers and buses round it, and note the stops that the buses miss.

SUMO's rerouters cannot do this. They draw their drivers anew under each strategy, and keep a bus's stops.

The same drivers go round under every strategy. One who is guided leaves that to the strategy or the app, and turns off
only if still led up to a closed road.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.engines.incidents import in_force, incident_restrictions
from bdrp_sumo.engines.sumo.disruptions import closures_of, turn_allow_at
from bdrp_sumo.engines.sumo.drivers import Build, Drivers, Tracked
from bdrp_sumo.engines.sumo.queries import is_bus
from bdrp_sumo.engines.sumo.route_changes import set_route
from bdrp_sumo.inputs.config import is_true
from bdrp_sumo.inputs.demand.fastest_paths import fastest_paths
from bdrp_sumo.model.arrays import Floats, Ints, Records
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import record_of

_LOOK_EVERY_S = 3.0
_SIGHT_M = 250.0
"""How far before the last junction a driver learns of an unannounced incident. It leaves room to change lanes."""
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
    """Finds the way that a driver without guidance takes round an incident: the fastest one on empty roads."""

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


class _Site(NamedTuple):
    incident: Incident
    edges: list[int]
    edge_ids: frozenset[str]

    def lasts_at(self, time_s: float) -> bool:
        return self.incident.begin_s <= time_s < self.incident.end_s


class _Driver(NamedTuple):
    sites: list[_Site]  # Those that it would go round.
    is_bus: bool
    is_guided: bool
    build: Build
    tracked: Tracked


class Diversions:
    """`closures` are the scenario's own."""

    def __init__(
        self, api: Any, network: Network, settings: Settings, fleet: Fleet, drivers: Drivers, closures: Records
    ) -> None:
        self.diverted: set[str] = set()
        self._api, self._network, self._fleet, self._drivers = api, network, fleet, drivers
        self._strategy = record_of(settings.strategy)
        self._sites = [_site(network, incident) for incident in settings.incidents if incident.divert]
        self._closures = np.append(closures, closures_of(incident_restrictions(network, settings.incidents)))
        self._ways = WaysRound(network)
        self._step_s = api.simulation.getDeltaT()
        self._meso = is_true(api.simulation.getOption("mesosim"))
        self._due_s = -math.inf
        self._known: dict[str, _Driver | None] = {}
        self._turned_back: dict[str, list[_Site]] = {}  # Guided drivers, and the closures that they have seen.
        self._without_a_way: set[str] = set()
        self._missed_stops: Counter[str] = Counter()

    def tick(self, time_s: float) -> None:
        """To be called after each of SUMO's steps."""
        if all(site.incident.end_s <= time_s for site in self._sites):
            return
        is_due = time_s >= self._due_s
        if not (is_due or self._api.simulation.getDepartedNumber()):
            return
        running = self._api.vehicle.getIDList()
        new = [name for name in running if name not in self._known]
        self._known |= {name: self._driver(name) for name in new}
        if is_due:
            self._due_s = time_s + _LOOK_EVERY_S
            self._known = {name: self._known[name] for name in running}
        for name in running if is_due else new:
            if driver := self._known[name]:
                self._look_ahead(name, driver, time_s)

    def knows_better(self, name: str, path: Iterable[int], time_s: float) -> bool:
        """Whether this advice leads a driver back to a closure from which they have turned off."""
        seen = {edge for site in self._turned_back.get(name, ()) if site.lasts_at(time_s) for edge in site.edges}
        return not seen.isdisjoint(path)

    def warnings(self) -> Iterator[str]:
        if self._missed_stops:
            stops = ", ".join(f"{stop} ({times:,})" for stop, times in self._missed_stops.most_common())
            yield f"Buses went round an incident. The stops that they missed, and how often: {stops}."
        if self._without_a_way:
            yield (
                "Drivers who found no way round an incident, as when the trip ends on its road, and kept their routes: "
                f"{len(self._without_a_way):,}."
            )

    def _driver(self, name: str) -> _Driver | None:
        """None for one that goes round no incident."""
        type_id = self._api.vehicle.getTypeID(name)
        build = self._drivers.build(name, type_id)
        bus = is_bus(self._api, name)
        can_be_guided = self._strategy.uses_device or (self._strategy.steers and build.free)
        guided = not bus and (
            self._fleet.has_satnav(name, type_id) or (can_be_guided and self._fleet.follows(name, type_id))
        )
        sites = [site for site in self._sites if bus or self._fleet.diverts(name, site.incident)]
        if bus or guided:
            sites = [site for site in sites if not site.incident.speed_ms]
        return _Driver(sites, bus, guided, build, self._drivers.new(name)) if sites else None

    def _look_ahead(self, name: str, driver: _Driver, time_s: float) -> None:
        vehicle, tracked = self._api.vehicle, driver.tracked
        index = vehicle.getRouteIndex(name)
        to_come = vehicle.getRoute(name)[index + 1 :]
        if all(site.edge_ids.isdisjoint(to_come) for site in driver.sites):
            return
        self._drivers.read_route(name, tracked, vehicle.getRouteID(name), afresh=not len(tracked.route))
        route, road = tracked.route, vehicle.getRoadID(name)
        if not (road and tracked.understood) or -1 in route or -1 in tracked.stops:
            return
        here = index + road.startswith(":")  # Inside a junction, it is bound to enter the next edge.
        met = self._next_obstacle(driver, here, time_s)
        if met is None:
            return
        obstacle, site = met

        position_m = vehicle.getLanePosition(name) if here == index else 0.0
        speed_ms = vehicle.getSpeed(name)
        brake_m = speed_ms * self._step_s + speed_ms**2 / (2 * driver.build.decel_ms2)
        junctions_m: Floats = np.maximum(np.cumsum(self._network.length_m[route[here:]]) - position_m, 0)
        first = here + int(np.searchsorted(junctions_m, brake_m))
        stops = vehicle.getStops(name)
        stop_places = self._places(stops, route, index)
        if stop_places[:1] == [here] and stops[0].arrival < 0 and stops[0].endPos < position_m + brake_m:
            return  # SUMO would drop a stop that the vehicle is already braking for.

        calls = [*stop_places, *np.flatnonzero(np.isin(route, list(tracked.keeps))).tolist()]
        may_skip = driver.is_bus and not self._meso  # With mesosim, SUMO crashes when a stop is taken out.
        forewarned = site.incident.announced and not driver.is_guided
        detour = self._ways.choose(obstacle, first, calls, may_skip=may_skip, forewarned=forewarned)
        if detour is None:
            self._without_a_way.add(name)
        elif forewarned or junctions_m[detour.leaves - here] <= _SIGHT_M:
            self._take(name, route.tolist(), detour, stop_places)
            if driver.is_guided:
                self._turned_back.setdefault(name, []).append(site)

    def _next_obstacle(self, driver: _Driver, here: int, time_s: float) -> tuple[Obstacle, _Site] | None:
        """An announced incident counts if it lasts when the driver would get there, and any other if it lasts now."""
        network, route = self._network, driver.tracked.route
        only_if_barred = driver.is_bus or driver.is_guided
        met = []
        for site in driver.sites:
            for place in (here + 1 + np.flatnonzero(np.isin(route[here + 1 :], site.edges))).tolist():
                there_s = time_s + network.free_s[route[here + 1 : place]].sum() if site.incident.announced else time_s
                if site.lasts_at(there_s) and not (only_if_barred and self._is_passable(driver, place, there_s)):
                    met.append((place, there_s, site))
        if not met:
            return None
        place, there_s, first_site = min(met, key=lambda each: each[0])
        edges = [edge for site in driver.sites if site.lasts_at(there_s) for edge in site.edges]
        closures = in_force(self._closures, there_s)
        closed_lanes = closures["lane"][closures["barred"] & driver.build.vclass != 0]
        lanes = frozenset(np.append(closed_lanes, np.flatnonzero(np.isin(network.lane_edge, edges))).tolist())
        top_speed_ms = min(driver.build.max_speed_ms, float(network.speed_ms.max()))
        return Obstacle(tuple(route.tolist()), place, lanes, driver.build.vclass, top_speed_ms), first_site

    def _is_passable(self, driver: _Driver, place: int, time_s: float) -> bool:
        """Whether a lane is left on which to enter this place of the route, and to leave it."""
        edges = driver.tracked.route[place - 1 : place + 2]
        allow = turn_allow_at(self._network, self._closures, time_s)[self._network.turns(edges[:-1], edges[1:])]
        return bool(np.all(allow & driver.build.vclass))

    def _places(self, stops: list[Any], route: Ints, index: int) -> list[int]:
        """Where in the route these stops are."""
        places = []
        for stop in stops:
            edge = self._network.lane_edge[self._network.lane_index[stop.lane]]
            index += int(np.argmax(route[index:] == edge))
            places.append(index)
        return places

    def _take(self, name: str, route: list[int], detour: Detour, stop_places: list[int]) -> None:
        vehicle = self._api.vehicle
        stops = vehicle.getStops(name)
        edges = [*route[vehicle.getRouteIndex(name) : detour.leaves], *detour.path, *route[detour.rejoins + 1 :]]
        missed = [number for number, place in enumerate(stop_places) if detour.skips(place)]
        self._missed_stops.update(self._name_of(stops[number]) for number in missed)
        for number in reversed(missed):
            vehicle.replaceStop(name, number, "")
        if set_route(vehicle, name, [self._network.edge_ids[edge] for edge in edges]):
            self.diverted.add(name)
            self._without_a_way.discard(name)

    def _name_of(self, stop: Any) -> str:
        place = stop.stoppingPlaceID
        if not place:
            return f"the one on lane {stop.lane!r}"
        name = self._api.busstop.getName(place) if place in self._api.busstop.getIDList() else ""
        return f"{place!r} at {name}" if name else repr(place)


def _site(network: Network, incident: Incident) -> _Site:
    edges = np.unique(network.lane_edge[incident_restrictions(network, [incident])["lane"]]).tolist()
    return _Site(incident, edges, frozenset(network.edge_ids[edge] for edge in edges))

"""The one rule for a closed road: who knows of it and when, and what each driver then does.

An engine says where a driver is, and carries out the answer. A driver who knows of a closure on the route does the
first of these that can be done:

1. Go round it, and leave out as few stops and via edges as possible. All but a bus make up for a stop further on.
2. Park as near as the roads allow and walk, if the destination is close. The walk counts towards the trip.
3. Pull over until it opens, so that the others can pass.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from bdrp_sumo.engines.incidents import incident_restrictions
from bdrp_sumo.engines.ways_round import Detour, Obstacle, Site, WaysRound, own_sites, site_of
from bdrp_sumo.inputs.road_controls import Devices
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

AT_A_CLOSURE = "held up by a closed road"
"""The actType of the stop that SUMO records for a driver who pulls over, or parks and walks."""
_SIGHT_M = 250.0
"""How far before the last junction a driver learns of a closure, at least. It leaves room to change lanes."""


class Guide(Enum):
    """What a driver follows."""

    HABIT = auto()
    TIMETABLE = auto()
    STRATEGY = auto()
    APP = auto()  # SUMO's rerouting device.


class Knows(Enum):
    NEVER = auto()  # Or will not go round.
    ON_SIGHT = auto()
    BEFOREHAND = auto()
    AT_ONCE = auto()  # From the moment that it begins, wherever the driver is.


class Act(Enum):
    GO_ROUND = auto()
    WALK = auto()
    PULL_OVER = auto()


class Motorist(NamedTuple):
    name: str
    guide: Guide
    vclass: int
    max_speed_ms: float
    is_being_routed: bool = False  # A trip, as it departs.


class Journey(NamedTuple):
    """A place is an index into the route."""

    route: Ints
    here: int
    position_m: float
    brake_m: float
    calls: Sequence[int] = ()  # The places of the stops and via edges to come, ...
    musts: Sequence[int] = ()  # ... and those of them that the engine cannot take out.
    stays_s: Sequence[tuple[float, float]] = ()  # For how long, and until when, it stops at the first of the calls.


class Decision(NamedTuple):
    act: Act
    site: Site
    barrier: int  # The edge that the driver cannot enter.
    way: Detour | None  # None for one who pulls over.


class PutOut:
    """The vehicles that incidents have put out, under the keys that a run's summary counts them by."""

    def __init__(self) -> None:
        self.diverted: set[str] = set()
        self.began_on_closure: set[str] = set()
        self.missed_a_call: set[str] = set()
        self.ended_short: set[str] = set()
        self.pulled_over: set[str] = set()
        self.stranded = 0
        """How many have pulled over at a road that will never open."""
        self._turned_back: dict[str, int] = {}
        self._seen: dict[str, list[Site]] = {}

    def note_start(self, name: str, edge: int, closures: Iterable[Site]) -> None:
        if any(site.incident and site.is_whole and edge in site.edges for site in closures):
            self.began_on_closure.add(name)

    def add(self, driver: Motorist, decision: Decision, journey: Journey) -> None:
        if decision.site.incident is None:
            return
        if decision.act is Act.WALK:
            self.ended_short.add(driver.name)
        elif decision.act is Act.PULL_OVER:
            self.pulled_over.add(driver.name)
            self.stranded += decision.site.end_s == math.inf
        elif driver.guide is not Guide.APP:
            self.diverted.add(driver.name)
        if decision.way and any(map(decision.way.skips, journey.calls)):
            self.missed_a_call.add(driver.name)
        self._turned_back[driver.name] = decision.barrier
        if decision.way:
            self._seen.setdefault(driver.name, []).append(decision.site)

    def knows_better(self, name: str, path: Iterable[int], time_s: float) -> bool:
        """Whether this advice leads a driver back to a closure from which they have turned off."""
        return any(site.lasts_at(time_s) and site.edges & set(list(path)[1:]) for site in self._seen.get(name, ()))

    def report(self, snapshot: Snapshot) -> None:
        """Fill in `turned_back`, with what has happened since the snapshot before."""
        if self._turned_back:
            snapshot.vehicles["turned_back"] = [1 + self._turned_back.get(name, -1) for name in snapshot.ids]
            self._turned_back = {}

    def counts(self) -> dict[str, int]:
        return {key: len(names) for key, names in vars(self).items() if isinstance(names, set)}


class ClosureRule:
    """`own` has the scenario's closures. `may_drive_off` says that the engine lets vehicles along a closed street."""

    def __init__(
        self, network: Network, incidents: Iterable[Incident], own: Devices, fleet: Fleet, *, may_drive_off: bool
    ) -> None:
        self._network = network
        self._fleet = fleet
        self._ways = WaysRound(network)
        self.sites = [
            *(site_of(network, each, incident_restrictions(network, [each]), may_drive_off) for each in incidents),
            *own_sites(network, own),
        ]

    def knows(self, driver: Motorist, site: Site) -> Knows:
        incident = site.incident
        if driver.guide is Guide.APP and site.barred:
            return Knows.AT_ONCE
        if incident is None:  # Its rerouter's signs tell the others.
            return Knows.AT_ONCE if driver.is_being_routed else Knows.NEVER
        if not (self._is_willing(driver, site) and (site.barred or self._shuns(driver, site))):
            return Knows.NEVER
        return Knows.BEFOREHAND if incident.announced else Knows.ON_SIGHT

    def _is_willing(self, driver: Motorist, site: Site) -> bool:
        if site.incident is None:
            return False
        if driver.guide is Guide.TIMETABLE:
            return site.incident.divert != 0
        return self._fleet.diverts(driver.name, site.incident)

    def _shuns(self, driver: Motorist, site: Site) -> bool:
        """Whether the driver keeps off its roads even where they can be driven."""
        is_asked = site.incident is not None and site.incident.divert is not None
        return is_asked and driver.guide is Guide.HABIT and self._is_willing(driver, site)

    def closed_at(self, time_s: float) -> tuple[Site, ...]:
        return tuple(site for site in self.sites if site.barred and site.lasts_at(time_s))

    def in_question(self, time_s: float) -> list[Site]:
        """Those that a driver can know of now."""
        coming = [site for site in self.sites if site.incident and site.incident.announced and time_s < site.begin_s]
        return [*coming, *(site for site in self.sites if site.lasts_at(time_s))]

    def is_open(self, route: Ints, vclass: int, time_s: float) -> bool:
        """Whether a route can be driven now, and does not begin on a road with a closure."""
        closures = self.closed_at(time_s)
        begins_on_one = any(route[0] in site.edges for site in closures)
        return not (begins_on_one or self._ways.barred_places(route, vclass, closures))

    def knows_what_sumo_does(self, driver: Motorist, decision: Decision, time_s: float) -> bool:
        """Whether the way may be left to SUMO's router, which sees the closures that are in force, and no others."""
        if driver.guide is Guide.APP:
            return True
        closures = self.closed_at(time_s)
        knows_all = all(self.knows(driver, site) in (Knows.BEFOREHAND, Knows.AT_ONCE) for site in closures)
        return driver.is_being_routed and knows_all and decision.site in closures and decision.site.is_whole

    def decide(self, driver: Motorist, journey: Journey, time_s: float) -> Decision | None:
        """What the driver does now about the next closure, if anything."""
        met = min(self._meetings(driver, journey, time_s), key=lambda each: each[0], default=None)
        if met is None:
            return None
        place, site, known_at_s = met
        knows = self.knows(driver, site)
        obstacle = self._obstacle(driver, journey, place, known_at_s, on_sight=knows is Knows.ON_SIGHT)
        lengths_m = self._network.length_m[journey.route[journey.here :]]
        junctions_m = np.maximum(np.cumsum(lengths_m) - journey.position_m, 0)
        first = journey.here + int(np.searchsorted(junctions_m, journey.brake_m))
        sight_m = max(_SIGHT_M, 2 * journey.brake_m)
        wait_s = site.end_s - self._there_s(journey, place, time_s)
        is_barred = place in self._ways.barred_places(journey.route, driver.vclass, obstacle.closures)
        gives_up = is_barred and wait_s > 0 and self._is_willing(driver, site)
        musts = journey.musts if gives_up else journey.calls
        is_early = knows is not Knows.ON_SIGHT

        act = Act.GO_ROUND
        way = self._ways.way_round(
            obstacle, first, journey.calls, musts, early=is_early and driver.guide != Guide.STRATEGY
        )
        if way is None and gives_up:
            act = Act.WALK
            way = self._ways.way_to_park(obstacle, first, musts, wait_s)
        if way is None:
            is_there = first < place and junctions_m[place - 1 - journey.here] <= sight_m
            return Decision(Act.PULL_OVER, site, obstacle.route[place], None) if gives_up and is_there else None
        if driver.guide is Guide.STRATEGY:  # The way round is left to the strategy, but that can give nothing up.
            is_early &= act is Act.WALK or any(map(way.skips, journey.calls))
        is_time = is_early or junctions_m[way.leaves - journey.here] <= sight_m
        if not is_time or way.instead_of(journey.route) == list(obstacle.route):
            return None
        way = way._replace(parks_s=way.parks_s + self._missed_s(driver, journey, way, time_s))
        return Decision(act, site, obstacle.route[place], way)

    def _missed_s(self, driver: Motorist, journey: Journey, way: Detour, time_s: float) -> float:
        """How long the stops that a way leaves out would have taken. Without this, a closure would save time."""
        return sum(
            max(duration_s, until_s - self._there_s(journey, place, time_s), 0.0)
            for place, (duration_s, until_s) in zip(journey.calls, journey.stays_s, strict=False)
            if way.skips(place) and driver.guide is not Guide.TIMETABLE
        )

    def _meetings(self, driver: Motorist, journey: Journey, time_s: float) -> Iterator[tuple[int, Site, float]]:
        """The places where a site is in the way, each with the time for which the driver knows that."""
        route = journey.route
        for site in self.sites:
            if site.end_s <= time_s or site.edges.isdisjoint(route[journey.here :].tolist()):
                continue
            knows = self.knows(driver, site)
            for place in range(journey.here + 1, len(route)) if knows is not Knows.NEVER else ():
                is_on_it = route[place] in site.edges
                if is_on_it or route[place - 1] in site.edges:
                    at_s = self._there_s(journey, place, time_s) if knows is Knows.BEFOREHAND else time_s
                    turn = route[place - 1 : place + 1]
                    if site.lasts_at(at_s) and (
                        (is_on_it and self._shuns(driver, site))
                        or (site.barred and self._ways.barred_places(turn, driver.vclass, self.closed_at(at_s)))
                    ):
                        yield place, site, at_s
                        break

    def _there_s(self, journey: Journey, place: int, time_s: float) -> float:
        return time_s + float(self._network.free_s[journey.route[journey.here + 1 : place]].sum())

    def _obstacle(self, driver: Motorist, journey: Journey, place: int, time_s: float, *, on_sight: bool) -> Obstacle:
        """A way round keeps off what the driver knows of. At a closure, the signs tell of the others too."""
        hidden = () if on_sight or driver.guide is Guide.APP else self._unannounced()
        sites = [site for site in self.sites if site.lasts_at(time_s) and site not in hidden]
        return Obstacle(
            tuple(journey.route.tolist()),
            place,
            tuple(site for site in sites if site.barred),
            frozenset(edge for site in sites if self._shuns(driver, site) for edge in site.edges),
            driver.vclass,
            min(driver.max_speed_ms, float(self._network.speed_ms.max())),
        )

    def _unannounced(self) -> list[Site]:
        return [site for site in self.sites if site.incident and not site.incident.announced]


def may_divert(incident: Incident) -> bool:
    """Whether the rule can change anybody's route for it."""
    return bool(incident.divert) or not incident.speed_ms

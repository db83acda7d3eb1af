"""Carry out the rule for closed roads in SUMO, and note the stops that buses miss.

SUMO's rerouters cannot do this. They draw their drivers anew under each strategy, and keep a bus's stops.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.engines.closures import AT_A_CLOSURE, ClosureRule, Decision, Guide, Journey, Motorist, PutOut
from bdrp_sumo.engines.steering import is_round_trip, stopping_m
from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES
from bdrp_sumo.engines.sumo.drivers import Build, Drivers, Tracked
from bdrp_sumo.engines.sumo.queries import PARKING, has_device, is_bus, refusals
from bdrp_sumo.engines.sumo.route_changes import route_on_measured_times, set_route
from bdrp_sumo.engines.ways_round import Detour, Site
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.network import Network

_LOOK_EVERY_S = 3.0
_FOR_GOOD_S = 1e9
_NOT_GIVEN = -(2.0**30)
"""As TraCI writes it."""
_KERB_M = 20.0
_APART_M = 0.5
_CLEAR_OF_JUNCTION_M = 3.0


class _Vehicle(NamedTuple):
    driver: Motorist
    build: Build
    tracked: Tracked
    is_taxi: bool


class Diversions:
    """Every vehicle departs blind to closures, for SUMO aborts on a closed route. An app's eyes are opened for as long
    as its route is open: only then is SUMO sure to find it a way to each of its stops and via edges.

    `steers` says that a strategy gives advice, and `blinded` that it was we who set SUMO to ignore closures.
    """

    def __init__(
        self,
        api: Any,
        network: Network,
        rule: ClosureRule,
        fleet: Fleet,
        drivers: Drivers,
        *,
        steers: bool,
        blinded: bool,
    ) -> None:
        self.put_out = PutOut()
        self._api = api
        self._network = network
        self._rule = rule
        self._fleet = fleet
        self._drivers = drivers
        self._steers = steers
        self._blinded = blinded
        self._step_s = api.simulation.getDeltaT()
        self._meso = is_true(api.simulation.getOption("mesosim"))
        self._edge_ids = {site: {network.edge_ids[edge] for edge in site.edges} for site in rule.sites}
        self._closed: tuple[Site, ...] = ()  # In SUMO's latest step.
        self._due_s = -math.inf
        self._known: dict[str, _Vehicle] = {}
        self._seeing: set[str] = set()
        self._parked_until_s: dict[str, float] = {}
        self._missed_stops: Counter[str] = Counter()

    def tick(self, time_s: float) -> None:
        """To be called after each of SUMO's steps."""
        vehicle = self._api.vehicle
        if not self._closed and all(site.end_s <= time_s for site in self._rule.sites):
            return
        time_s += self._step_s - 1e-3  # SUMO closes a road at the start of the step in which the closure begins.
        closed = self._rule.closed_at(time_s)
        changes = closed != self._closed
        is_due = changes or time_s >= self._due_s
        if not (is_due or self._api.simulation.getDepartedNumber()):
            return
        running = vehicle.getIDList()
        new = {name: self._meet(name, closed) for name in running if name not in self._known}
        self._known |= new
        if is_due:
            self._due_s = time_s + (0.0 if changes else _LOOK_EVERY_S)
            present = (*running, *vehicle.getTeleportingIDList())
            self._known = {name: self._known[name] for name in present if name in self._known}
            self._seeing &= self._known.keys()
        if changes:
            for name in sorted(self._seeing):
                self._set_sight(name, sees=False)
        edges = set().union(*(self._edge_ids[site] for site in self._rule.in_question(time_s)))
        for name in running if is_due else new:
            self._attend(name, edges, time_s, is_new=name in new, sumo_lags=changes)
        self._closed = closed

    def warnings(self) -> Iterator[str]:
        if self._missed_stops:
            stops = ", ".join(f"{stop} ({times:,})" for stop, times in self._missed_stops.most_common())
            yield f"Buses went round an incident. The stops that they missed, and how often: {stops}."

    def _meet(self, name: str, closed: tuple[Site, ...]) -> _Vehicle:
        vehicle = self._api.vehicle
        type_id = vehicle.getTypeID(name)
        build = self._drivers.build(name, type_id)
        is_routed = has_device(self._api, name, "rerouting")
        is_taxi = has_device(self._api, name, "taxi")
        can_be_steered = self._steers and build.free and not is_round_trip(vehicle.getRoute(name))
        if can_be_steered and self._fleet.follows(name, type_id):
            guide = Guide.STRATEGY
        elif is_routed and not is_taxi and seconds(vehicle.getParameter(name, "device.rerouting.period")) > 0:
            guide = Guide.APP
        else:
            guide = Guide.TIMETABLE if is_bus(self._api, name) else Guide.HABIT
        driver = Motorist(name, guide, build.vclass, build.max_speed_ms, is_being_routed=is_routed and self._blinded)
        self.put_out.note_start(name, self._network.edge_index.get(vehicle.getRoadID(name), -1), closed)
        return _Vehicle(driver, build, self._drivers.new(name), is_taxi)

    def _attend(self, name: str, edges: set[str], time_s: float, *, is_new: bool, sumo_lags: bool) -> None:
        """`sumo_lags` says that a road closes or opens in the coming step, which SUMO's router does not yet know."""
        vehicle = self._api.vehicle
        known = self._known[name]
        has_app = known.driver.guide is Guide.APP
        if name in self._seeing or (has_app and sumo_lags) or self._parked_until_s.get(name, 0.0) > time_s:
            return
        is_open = not edges or edges.isdisjoint(vehicle.getRoute(name)[vehicle.getRouteIndex(name) :])
        if not is_open:
            driver = known.driver if is_new else known.driver._replace(is_being_routed=False)
            taken, is_open = self._follow_rule(known._replace(driver=driver), time_s)
            if taken and is_open and not sumo_lags and self._rule.knows_what_sumo_does(driver, taken, time_s):
                route_on_measured_times(vehicle, name, mode=0)  # As SUMO would have, had it seen the closures.
        if has_app and is_open and (self._blinded or any(site.incident for site in self._closed)):
            self._set_sight(name, sees=True)

    def _follow_rule(self, known: _Vehicle, time_s: float) -> tuple[Decision | None, bool]:
        """Closure by closure. Gives the last decision that was carried out, and whether the route is then open."""
        name = known.driver.name
        taken = None
        for _ in range(len(self._rule.sites) + 1):
            if (journey := self._journey(name, known)) is None:
                break
            decision = self._rule.decide(known.driver, journey, time_s)
            if decision is None or not self._carry_out(name, decision, journey):
                ahead = journey.route[self._api.vehicle.getRouteIndex(name) :]
                return taken, self._rule.is_open(ahead, known.driver.vclass, time_s)
            if decision.way is None:
                break
            taken = decision
        return taken, False

    def _set_sight(self, name: str, *, sees: bool) -> None:
        mode = self._api.vehicle.getRoutingMode(name) | IGNORE_TEMPORARY_CLOSURES
        self._api.vehicle.setRoutingMode(name, mode ^ IGNORE_TEMPORARY_CLOSURES if sees else mode)
        (self._seeing.add if sees else self._seeing.discard)(name)

    def _journey(self, name: str, known: _Vehicle) -> Journey | None:
        """None if the route cannot be changed now."""
        vehicle = self._api.vehicle
        tracked = known.tracked
        self._drivers.read_route(name, tracked, vehicle.getRouteID(name), afresh=not len(tracked.route))
        route = tracked.route
        road = vehicle.getRoadID(name)
        if not (road and tracked.understood) or -1 in route or -1 in tracked.stops:
            return None
        index = vehicle.getRouteIndex(name)
        here = index + road.startswith(":")  # Inside a junction, it is bound to enter the next edge.
        position_m = vehicle.getLanePosition(name) if here == index else 0.0
        speed_ms = vehicle.getSpeed(name)
        brake_m = stopping_m(speed_ms, self._step_s, known.build.decel_ms2)
        stops = vehicle.getStops(name)
        stop_places = self._places(stops, route, index)
        if stop_places[:1] == [here] and (
            self._meso or (stops[0].arrival < 0 and stops[0].endPos < position_m + brake_m)
        ):
            return None  # SUMO would drop a stop that the vehicle is already braking for, or with mesosim is close to.
        vias = [place for place in range(here + 1, len(route) - 1) if route[place] in tracked.keeps]
        keeps_stops = self._meso or known.is_taxi  # With mesosim, SUMO crashes when a stop is taken out.
        musts = stop_places if keeps_stops else ()
        stays_s = [(stop.duration, stop.until) for stop in stops]
        return Journey(route, here, position_m, brake_m, [*stop_places, *vias], musts, stays_s)

    def _places(self, stops: list[Any], route: Ints, index: int) -> list[int]:
        """Where in the route these stops are."""
        places = []
        for stop in stops:
            edge = self._network.lane_edge[self._network.lane_index[stop.lane]]
            index += int(np.argmax(route[index:] == edge))
            places.append(index)
        return places

    def _carry_out(self, name: str, decision: Decision, journey: Journey) -> bool:
        way = decision.way
        if not (self._take(name, way, journey) if way else self._pull_over(name, decision, journey)):
            return False
        if way and way.parks_s:
            self._park(name, way.path[-1], float(self._network.length_m[way.path[-1]]), duration_s=way.parks_s)
        self.put_out.add(self._known[name].driver, decision, journey)
        return True

    def _take(self, name: str, way: Detour, journey: Journey) -> bool:
        vehicle = self._api.vehicle
        index = vehicle.getRouteIndex(name)
        stops = vehicle.getStops(name)
        missed = [number for number, place in enumerate(self._places(stops, journey.route, index)) if way.skips(place)]
        if is_bus(self._api, name):
            self._missed_stops.update(self._name_of(stops[number]) for number in missed)
        for number in reversed(missed):
            vehicle.replaceStop(name, number, "")
        names = self._network.edge_ids
        edges = [names[edge] for edge in way.instead_of(journey.route)[index:]]
        if not set_route(vehicle, name, edges):
            return False
        if vias := vehicle.getVia(name):
            kept = {*edges[: way.leaves - index + 1], *(names[edge] for edge in journey.route[way.rejoins :])}
            is_whole = not any(map(way.skips, journey.calls))
            vehicle.setVia(
                name, [via for via in vias if via in kept or (is_whole and via not in self._network.edge_index)]
            )
        return True

    def _pull_over(self, name: str, decision: Decision, journey: Journey) -> bool:
        vehicle = self._api.vehicle
        if vehicle.isStopped(name) or not (kerb := self._kerb(decision.barrier, journey)):
            return False
        until_s = min(decision.site.end_s, _FOR_GOOD_S)
        if not self._park(name, *kerb, until_s=until_s):
            return False
        self._parked_until_s[name] = until_s
        return True

    def _park(
        self, name: str, edge: int, position_m: float, *, duration_s: float = 0.0, until_s: float = _NOT_GIVEN
    ) -> bool:
        vehicle = self._api.vehicle
        network = self._network
        road = network.edge_ids[edge]
        lanes = network.lane_allow[network.lane_start[edge] : network.lane_start[edge + 1]]
        lane = int(np.argmax(lanes & self._known[name].driver.vclass != 0))
        if road == vehicle.getRoadID(name) and not self._meso:
            lane = vehicle.getLaneIndex(name)
        taken_m = [stop.endPos for stop in vehicle.getStops(name) if stop.lane == f"{road}_{lane}"]
        for end_m in sorted(taken_m, reverse=True):  # SUMO would change that stop, and add none.
            if abs(end_m - position_m) < _APART_M:
                position_m = max(end_m - _APART_M, 0.0)
        try:
            vehicle.setStop(name, road, position_m, lane, max(duration_s, 1.0), PARKING, 0.0, until_s)
        except refusals():  # It is too fast to stop there.
            return False
        for number, stop in enumerate(vehicle.getStops(name)):
            if (stop.lane, stop.endPos) == (f"{road}_{lane}", position_m):
                vehicle.setStopParameter(name, number, "actType", AT_A_CLOSURE)
        return True

    def _kerb(self, barrier: int, journey: Journey) -> tuple[int, float] | None:
        """The first place at which it can stop, clear of a junction if that can be."""
        edges = list(takewhile(barrier.__ne__, journey.route[journey.here :].tolist()))
        if self._meso and edges:  # It can stop only in a piece of road that it has yet to enter.
            return edges[-1], float(self._network.length_m[edges[-1]])
        reach_m = journey.position_m + journey.brake_m + 1.0
        for edge in edges:
            length_m = float(self._network.length_m[edge])
            position_m = max(reach_m, min(length_m / 2, _KERB_M))
            if position_m <= length_m - _CLEAR_OF_JUNCTION_M:
                return edge, position_m
            reach_m -= length_m
        is_standing = not journey.brake_m and journey.position_m > 0
        return (int(journey.route[journey.here]), journey.position_m) if is_standing else None

    def _name_of(self, stop: Any) -> str:
        place = stop.stoppingPlaceID
        if not place:
            return f"the one on lane {stop.lane!r}"
        name = self._api.busstop.getName(place) if place in self._api.busstop.getIDList() else ""
        return f"{place!r} at {name}" if name else repr(place)

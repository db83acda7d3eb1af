"""Carry out the rule for closed roads in the CTM."""

import math

import numpy as np

from bdrp_sumo.engines.closures import Act, ClosureRule, Decision, Guide, Journey, Motorist, PutOut
from bdrp_sumo.engines.ctm.observer import Observer
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES
from bdrp_sumo.model.arrays import Records, owners
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.strategies import StrategyRecord

_LOOK_EVERY_S = 5.0


class CtmDiversions:
    def __init__(
        self, world: World, observer: Observer, rule: ClosureRule, fleet: Fleet, strategy: StrategyRecord
    ) -> None:
        self.put_out = PutOut()
        self._world = world
        self._observer = observer
        self._rule = rule
        self._fleet = fleet
        self._guide = Guide.APP if strategy.uses_device else Guide.STRATEGY if strategy.steers else Guide.HABIT
        self.next_s = world.time_s if any(site.incident for site in rule.sites) else math.inf
        """How far the model may run before the next `look`."""

    def look(self) -> None:
        """Attend to the drivers who are bound for an incident, if that is due."""
        world = self._world
        now_s = self.next_s
        if world.time_s < now_s - 1e-6:
            return
        is_over = all(site.end_s <= now_s for site in self._rule.sites)
        self.next_s = math.inf if is_over else now_s + _LOOK_EVERY_S
        edges = [edge for site in self._rule.in_question(now_s) for edge in site.edges]
        if not edges:
            return
        self._note_starts(now_s)
        vehicles = self._observer.vehicles(now_s, self.next_s)
        at, start = world.ahead(vehicles["key"])
        for row in np.unique(owners(start)[np.isin(world.state.routes[at], edges)]).tolist():
            number = int(vehicles["key"][row])
            if number not in world.kerb_until_s:
                self._attend(number, vehicles[row], now_s)

    def _note_starts(self, time_s: float) -> None:
        demand = self._world.demand
        numbers = self._world.active(time_s)
        closures = self._rule.closed_at(time_s)
        for number in numbers[self._world.state.cars["started_s"][numbers] >= time_s - _LOOK_EVERY_S].tolist():
            self.put_out.note_start(demand.ids[number], demand.route_edges[demand.trips["begin"][number]], closures)

    def _attend(self, number: int, vehicle: Records, time_s: float) -> None:
        world = self._world
        driver = self._driver(number)
        route = world.whole_route(number)
        cursor = int(world.state.cars["cursor"][number])
        index = len(route) - int(world.route_end[number] - cursor)
        here = index + int(self._observer.in_bay(np.array([number]))[0])
        stop_at = world.stop_at[cursor : world.route_end[number]]
        calls = index + np.flatnonzero(stop_at >= 0)
        stops = world.demand.stops[stop_at[stop_at >= 0]]
        until_s = world.demand.trips["depart_s"][number] + stops["until_s"]
        stays_s = list(zip(stops["duration_s"].tolist(), until_s.tolist(), strict=True))
        journey = Journey(route, here, float(vehicle["position_m"]), 0.0, calls.tolist(), stays_s=stays_s)
        decision = self._rule.decide(driver, journey, time_s)
        if decision and self._carry_out(number, decision, journey, index):
            self.put_out.add(driver, decision, journey)

    def _driver(self, number: int) -> Motorist:
        demand = self._world.demand
        trip = demand.trips[number]
        car = self._world.state.cars[number]
        name = demand.ids[number]
        guide = Guide.HABIT
        if trip["line"] or car["vclass"] & KEEP_THEIR_ROUTES:
            guide = Guide.TIMETABLE
        elif self._observer.free[number] and self._fleet.follows(name, demand.types[trip["type"]].id):
            guide = self._guide
        return Motorist(name, guide, int(car["vclass"]), float(car["max_speed_ms"]))

    def _carry_out(self, number: int, decision: Decision, journey: Journey, index: int) -> bool:
        way = decision.way
        if way is None:
            before = journey.route.tolist().index(decision.barrier, journey.here + 1) - 1
            return self._world.pull_over(number, before - index, decision.site.end_s)
        last = min(way.rejoins, len(journey.route) - 1)
        path = np.array(way.path, np.int32)
        if decision.act is Act.WALK:
            return self._world.end_short(number, way.leaves - index, path, way.parks_s)
        is_done = self._world.replace(number, way.leaves - index, last - index, path)
        if is_done and way.parks_s:
            self._world.walk_s[number] = self._world.walk_s.get(number, 0.0) + way.parks_s
        self._world.aim(number)  # It may have left out a place where it was to park.
        return is_done

"""Drive a day again and again, while its drivers learn which routes are faster.

This is the gap-based method, with a self-regulated step. After each day, a driver changes to what was the fastest
route with a chance that grows with the time to be saved. duaIterate also moves drivers who gain little or nothing, so
it swings for longer.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from bdrp_sumo.experiments.equilibrium.assignment import AGGREGATION_S, Assignment, Outcome, best_day
from bdrp_sumo.experiments.equilibrium.demand import on_route
from bdrp_sumo.experiments.equilibrium.known_closures import PROHIBITIVE_S
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds, write_elements

TIMES = "bdrp_sumo-times"
"""The name of a day's file of travel times."""
_READINESS = 4.0
"""The chance of changing is this many times the share of the trip that it saves, up to a limit."""
_SAME = 0.02
"""Mean trips that differ by less than this share count as the same."""
_SMALL_GAP = 0.1
_PATIENCE = 4
_SLOW = 0.5
_QUEUE = 2
"""A road has a queue while it runs below _SLOW of its limit, and loses as much time as _QUEUE standing vehicles."""
_CONGESTED = 0.05


class Choice(NamedTuple):
    own_s: float
    fastest_s: float
    fastest: str  # Its edges.


class Day(NamedTuple):
    vehicles: list[Element]
    outcome: Outcome
    gap: float  # The share of their time that the drivers would have saved, each on the fastest route.
    unrouted: int  # How many duarouter found no route for.


def measure_roads(folder: Path) -> Path:
    """An additional file that has SUMO write the times on roads and in junctions."""
    times = Element("edgeData", id=TIMES, file=f"{TIMES}.xml", period=str(AGGREGATION_S))
    times.attrib |= {"excludeEmpty": "true", "withInternal": "true"}
    write_elements(path := folder / "times.add.xml", "additional", [times])
    return path


def is_congested(times: Path, outcome: Outcome) -> bool:
    """Whether much of the day's time is lost in queues, or in waiting to depart."""
    lost_s = outcome.waited_s

    def start(tag: str, road: Attributes) -> None:
        nonlocal lost_s
        if float(road.get("speedRelative", 1)) < _SLOW and float(road.get("timeLoss", 0)) >= _QUEUE * AGGREGATION_S:
            lost_s += float(road["timeLoss"])

    read_xml(times, start)
    return lost_s >= _CONGESTED * outcome.mean_s * outcome.trips


def _bounded(times: Path) -> Path:
    """A copy in which no road takes longer than all its vehicles together spent on it.

    SUMO divides a road's length by its mean speed, so a single car that waits there can make that hours.
    """
    intervals: list[Element] = []

    def start(tag: str, record: Attributes) -> None:
        if tag == "interval":
            intervals.append(Element(tag, record))
        elif "traveltime" in record:
            time_s = min(record["traveltime"], record["sampledSeconds"], key=seconds)
            SubElement(intervals[-1], tag, id=record["id"], traveltime=time_s)

    read_xml(times, start)
    write_elements(path := times.with_name("bounded.xml"), "meandata", intervals)
    return path


def _most_chance(days: Sequence[Day]) -> float:
    """A half, then a third, and so on: it falls with each day that was no better than the one before."""
    setbacks = sum(later.outcome.mean_s >= earlier.outcome.mean_s for earlier, later in pairwise(days))
    return 1 / (2 + setbacks)


def _chance(choice: Choice, limit: float) -> float:
    saving_s = choice.own_s - choice.fastest_s
    if saving_s > PROHIBITIVE_S / 2:  # Nobody keeps a route over a closed road.
        return 1.0
    return min(_READINESS * saving_s / choice.own_s, limit) if saving_s else 0.0


def has_settled(days: Sequence[Day]) -> bool:
    """Near equilibrium, one day like the best before it is enough. Otherwise several must fail to beat that."""
    means_s = [day.outcome.mean_s for day in days]
    if len(days) > 1 and days[-1].gap < _SMALL_GAP and abs(means_s[-1] - min(means_s[:-1])) <= _SAME * means_s[-1]:
        return True
    return len(days) > _PATIENCE and min(means_s[-_PATIENCE:]) >= min(means_s[:-_PATIENCE]) * (1 - _SAME)


class Learning:
    def __init__(self, assignment: Assignment, seed: int | None) -> None:
        self.days: list[Day] = []
        self._assignment = assignment
        self._random = Random(seed)
        self._routes = assignment.work / "day.rou.xml"
        self._others = assignment.write_others(via=[])
        demand = assignment.demand
        self._take(sorted([*demand.free, *demand.via], key=lambda vehicle: float(vehicle.attrib["depart"])))

    def drive(self, time_limit_s: float) -> None:
        """Simulate one more day. Raises `TimeoutError` if that passes the limit."""
        work = self._assignment.work
        args = [
            "-c", self._assignment.sumo_config, "-n", self._assignment.net_file, "-r", self._routes,
            "-a", f"{self._others},{measure_roads(work)}", "--tripinfo-output", work / "trips.xml",
            "--no-step-log", "--no-warnings",
        ]  # fmt: skip
        run_tool("sumo", args, time_limit_s)
        self.learn_from(Outcome.of(work / "trips.xml"), work / f"{TIMES}.xml")

    def learn_from(self, outcome: Outcome, times: Path) -> None:
        """Take in a day on the present routes, and choose those of the next."""
        choices = self._choices(_bounded(times))
        on_open_roads = [choice for choice in choices.values() if choice.own_s < PROHIBITIVE_S / 2]
        driven_s = sum(choice.own_s for choice in on_open_roads)
        gap = sum(choice.own_s - choice.fastest_s for choice in on_open_roads) / driven_s if driven_s else 0.0
        self.days.append(Day(self._vehicles, outcome, gap, len(self._vehicles) - len(choices)))

        # Of those who have the same choice, evenly spaced ones change. To draw each would only add noise.
        due: dict[tuple[str, str], float] = defaultdict(self._random.random)
        limit = _most_chance(self.days)
        vehicles = []
        for vehicle in self._vehicles:
            choice = choices.get(vehicle.attrib["id"])
            route = vehicle.find("route")
            if choice and route is not None:
                same_choice = route.attrib["edges"], choice.fastest
                changes, due[same_choice] = divmod(due[same_choice] + _chance(choice, limit), 1)
                vehicle = on_route(vehicle, choice.fastest.split()) if changes else vehicle
            vehicles.append(vehicle)
        self._take(vehicles)

    def best(self) -> int:
        return best_day([day.outcome for day in self.days], first=0)

    def _take(self, vehicles: list[Element]) -> None:
        self._vehicles = vehicles
        write_elements(self._routes, "routes", vehicles)

    def _choices(self, times: Path) -> dict[str, Choice]:
        assignment = self._assignment
        found = assignment.routes_by_cost(self._routes, times, "astar")
        if assignment.demand.via:
            by_via = assignment.routes_by_cost(assignment.via_trips(), times, "astar")
            for name in found.keys() & {vehicle.attrib["id"] for vehicle in assignment.demand.via}:
                found[name] = [found[name][0], *by_via.get(name, ())]
        choices = {}
        for name, routes in found.items():
            fastest = min(routes, key=lambda route: route.cost_s)
            choices[name] = Choice(routes[0].cost_s, fastest.cost_s, fastest.edges)
        return choices

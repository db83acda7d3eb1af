"""A run's vehicles as the scenario defined them, each with the type that it drew and the route that it drove.

SUMO's record of routes would not do alone: it lacks the stops that were yet to come, and turns wishes such as
departLane="best" into what became of them.
"""

import math
from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import chain
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bdrp_sumo.engines.closures import AT_A_CLOSURE
from bdrp_sumo.inputs.demand.flows import defining_id, single_vehicle
from bdrp_sumo.inputs.xml import TRAVELLERS, VEHICLES, Attributes, delay_stops, read_elements, read_xml, seconds
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.trip_records import Driven, edges_of, read_routes, type_of

_OF_A_STOP = ("lane", "startPos", "endPos", "duration", "until", "parking", "actType")
_ENDS = ("departEdge", "arrivalEdge")
_OF_A_ROUTE = ("from", "to", "via", "route", "reroute", *_ENDS)  # Also fromTaz, viaJunctions and the like.
_OUTCOMES = ("arrival", "routeLength")


class _Trip(NamedTuple):
    depart_s: float  # The end of the run if it never did.
    delay_s: float
    type: str
    speed_factor: str
    is_taxi: bool
    departed: bool = True


class DrivenDemand:
    """`elements` are those of all the scenario's files, in the order in which SUMO loads them."""

    def __init__(self, result: Result, elements: Sequence[Element], scale_suffix: str) -> None:
        self._elements = elements
        self._scale_suffix = scale_suffix
        self._routes = {
            route.attrib["id"]: route
            for element in elements
            for route in element.iter()
            if route.tag in ("route", "routeDistribution") and "id" in route.attrib
        }
        self._driven: dict[str, Driven] = {}
        read_routes(result.folder / layout.ROUTES, self._take)
        self._trips = {
            name: _Trip(_time_s(each.vehicle) or 0.0, 0.0, type_of(each.vehicle, "type"), "", False)
            for name, each in self._driven.items()
        } | _read_trips(result)
        self._journeys = _journeys(result, elements, scale_suffix)
        self.as_defined = [each for each in elements if each.tag in TRAVELLERS and each.get("id") not in self._journeys]
        """The persons and containers that are replayed from the scenario's files, and not from the record."""
        self.undefined: list[str] = []
        """After `in_order`, the vehicles that none of the files defines."""
        self.unrecorded = sum(trip.departed and name not in self._driven for name, trip in self._trips.items())

    def _take(self, driven: Driven) -> None:
        self._driven[driven.vehicle["id"]] = Driven(driven.vehicle, driven.routes[-1:], driven.stops)

    def in_order(self) -> Iterator[Element]:
        """Vehicles, persons and containers by their wished departure, as SUMO needs them."""
        defined: dict[str, tuple[float, Element]] = {}
        queue: list[tuple[float, float, str, Element]] = []  # Those due at once go in the order in which they got in.
        time_s = 0.0
        for element in self._elements:
            if element.tag in (*VEHICLES, *TRAVELLERS):
                given_s = _time_s(element.attrib)
                time_s = time_s if given_s is None else given_s  # One that is triggered keeps its place.
                if element.tag in VEHICLES:
                    defined[element.attrib["id"]] = time_s, element
                elif element.get("id") not in self._journeys:
                    queue.append((time_s, math.inf if given_s is None else -math.inf, "", element))
        own_cars: set[str] = set()
        for person in chain.from_iterable(self._journeys.values()):
            rides = (ride.get("lines", "") for ride in person.iter("ride"))
            its_own = (name for name in dict.fromkeys(rides) if name.startswith(f"{person.get('id')}_"))
            cars = [name for name in its_own if name in self._driven and name not in defined]
            own_cars.update(cars)
            queue += [(_time_s(person.attrib) or 0.0, -math.inf, "", each) for each in (*map(self._car, cars), person)]
        for name, trip in self._trips.items():
            if origin := defining_id(name, defined, self._scale_suffix):
                time_s, element = defined[origin]
                is_timed = _time_s(element.attrib) is not None
                due_s = max(round(trip.depart_s - trip.delay_s, 3), time_s) if is_timed else time_s
                queue.append((due_s, trip.depart_s, name, element))
            elif name not in own_cars:
                self.undefined.append(name)
        for due_s, _, name, element in sorted(queue, key=lambda entry: entry[:2]):
            yield self._vehicle(name, element, due_s) if name else element

    def _vehicle(self, name: str, defined: Element, depart_s: float) -> Element:
        trip = self._trips[name]
        driven = self._driven.get(name)
        given_s = _time_s(defined.attrib)
        vehicle = single_vehicle(
            defined,
            name=name,
            vtype=trip.type,
            speed_factor=(driven and driven.vehicle.get("speedFactor")) or trip.speed_factor,
            depart=defined.get("depart", "triggered") if given_s is None else f"{depart_s:.10g}",
            late_s=depart_s - (given_s or 0),
        )
        if driven is None or trip.is_taxi:  # A taxi's route follows from its customers.
            return vehicle
        inner = [child for child in vehicle if child.tag in ("route", "routeDistribution")]
        planned = inner[0] if inner else self._routes.get(vehicle.get("route", ""))
        route = self._route(planned, edges_of(driven.routes[0]))
        if not inner:  # A named route's timetable counts from the departure.
            delay_stops(route.findall("stop"), depart_s)
        vehicle.tag = "vehicle"
        vehicle[:] = [route, *(child for child in vehicle if child not in inner)]
        vehicle.attrib = {key: value for key, value in vehicle.items() if not key.startswith(_OF_A_ROUTE)}
        vehicle.attrib |= {key: driven.vehicle[key] for key in _ENDS if key in driven.vehicle}
        parked = (stop["parkingArea"] for stop in driven.stops if "parkingArea" in stop)
        for stop, area in zip(vehicle.iterfind(".//stop[@parkingArea]"), parked, strict=False):
            stop.set("parkingArea", area)  # A rerouter may have sent it to another.
        for waited in driven.stops:
            if waited.get("actType") == AT_A_CLOSURE:
                kept = {key: value for key, value in waited.items() if key in _OF_A_STOP}
                vehicle.append(Element("stop", kept, index="fit"))
        return vehicle

    def _car(self, name: str) -> Element:
        """The vehicle that SUMO made for a personTrip."""
        driven = self._driven[name]
        car = Element("vehicle", {key: value for key, value in driven.vehicle.items() if key not in _OUTCOMES})
        car.set("depart", "triggered")
        car.append(self._route(None, edges_of(driven.routes[0])))
        return car

    def _route(self, planned: Element | None, edges: list[str]) -> Element:
        """These edges, with the stops of the planned route. Of a distribution, that is the member most like them."""
        route = Element("route", edges=" ".join(edges))
        if planned is not None:
            names = [*planned.get("routes", "").split(), *(each.get("refId") for each in planned)]
            members = [*planned.iterfind(".//route[@edges]"), *(self._routes[n] for n in names if n in self._routes)]
            planned = min(members, key=lambda each: len({*each.get("edges", "").split()} ^ {*edges}), default=planned)
            for lap in range(1 + int(planned.get("repeat", 0))):
                route.extend(stops := deepcopy(planned.findall("stop")))
                delay_stops(stops, lap * seconds(planned.get("cycleTime", "0")))
        return route


def plans_its_way(traveller: Element) -> bool:
    """Whether SUMO chooses between walking, driving and public transport for it."""
    return any(each.tag == "personTrip" or {"modes", "vTypes"} & each.attrib.keys() for each in traveller.iter())


def _journeys(result: Result, elements: Sequence[Element], scale_suffix: str) -> dict[str, list[Element]]:
    """By the id of a person or a flow that plans its way: its persons as they went, if all of them are recorded."""
    defined = {each.attrib["id"]: each for each in elements if each.tag in ("person", "personFlow")}
    if not any(map(plans_its_way, defined.values())):
        return {}
    recorded = {
        each.attrib["id"]: each for each in read_elements(result.folder / layout.ROUTES) if each.tag == "person"
    }
    begun: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "personinfo" and 0 <= seconds(attributes["depart"]) < result.summary["end_s"]:
            begun.append(attributes["id"])

    read_xml(result.folder / layout.TRIPINFO, start)
    lacking = {defining_id(name, defined, scale_suffix) for name in begun if name not in recorded}
    journeys: dict[str, list[Element]] = {}
    for name, person in recorded.items():
        origin = defining_id(name, defined, scale_suffix)
        if origin and origin not in lacking and plans_its_way(defined[origin]):
            person.attrib = {key: value for key, value in person.items() if key not in _OUTCOMES}
            journeys.setdefault(origin, []).append(person)
    return journeys


def _read_trips(result: Result) -> dict[str, _Trip]:
    trips: dict[str, _Trip] = {}

    def start(tag: str, trip: Attributes) -> None:
        if tag == "tripinfo":
            name, left_s = trip["id"], seconds(trip["depart"])
            trips[name] = _Trip(
                depart_s=left_s if left_s >= 0 else result.summary["end_s"],
                delay_s=seconds(trip["departDelay"]),
                type=type_of(trip),
                speed_factor=trip.get("speedFactor", ""),
                is_taxi=f"taxi_{name}" in trip.get("devices", ""),
                departed=left_s >= 0,
            )

    read_xml(result.folder / layout.TRIPINFO, start)
    return trips


def _time_s(attributes: Attributes) -> float | None:
    """When something departs or begins, unless that is a word such as "triggered"."""
    text = attributes.get("depart", attributes.get("begin", "0"))
    return None if text[:1].isalpha() else seconds(text)

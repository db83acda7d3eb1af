"""Take a scenario's demand apart for `dua` and `settle`: the vehicles that duarouter may route, and all the rest.

Flows, distributions and `scale` leave the vehicles to chance. duarouter would draw them anew, and route the buses too.
So SUMO is asked which vehicles one seed has, each is written out singly, and only those that a strategy could steer
are given to the router. They go there with the route that SUMO gave them, so duarouter never has to work out, by
options of its own, where a trip begins and ends.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from copy import deepcopy
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.equilibrium.census import Drawn
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.flows import defining_id, single_vehicle, timetable_delay_s
from bdrp_sumo.inputs.xml import (
    TRAVELLERS,
    TRIGGERS,
    VEHICLES,
    delay_stops,
    read_located,
    seconds,
    silence_outputs,
)

_FOR_THE_ROUTER = ("vType", "vTypeDistribution", "taz", "busStop", "trainStop", "containerStop", "parkingArea",
                   "chargingStation", "preference")  # fmt: skip
_FIXING = {"viaJunctions", "viaXY", "viaLonLat", "departEdge", "arrivalEdge", "repeat", "jump", "jumpUntil",
           "join", "split"}  # fmt: skip
"""Attributes that duarouter forgets from one iteration to the next, or that hold only on the vehicle's own route."""
_FOR_SUMOS_ROUTER = ("from", "to", "fromJunction", "toJunction", "fromXY", "toXY", "fromLonLat", "toLonLat", "reroute")
_DEVICE_AT_REST = {"device.rerouting.period": "0", "device.rerouting.pre-period": "0"}
_UNDECLARED = "cars that SUMO makes for a personTrip or a calibrator"
_TIED = (
    "vehicles with via places other than edges, both via and stops, a departEdge, an arrivalEdge, a jump, a repeated "
    "route, a triggered departure or a load on board from the start"
)


class SortedDemand(NamedTuple):
    """Each list is in the order of departure."""

    free: list[Element]  # The vehicles to route, ...
    via: list[Element]  # ... but for those that must pass certain edges.
    fixed: list[Element]  # Everybody else.
    beyond_reach: Counter[str]  # Of each kind, how many could take advice and yet are fixed.


class Parts:
    """Raises BdrpError for a scenario that cannot be taken apart. `who` wants it so.

    With `every_seed`, the vehicles are to serve later runs of any seed and strategy. So they draw their speeds anew,
    and may use a rerouting device.
    """

    def __init__(self, config: Config, who: str = "dua", *, every_seed: bool = False) -> None:
        if config.files("load-state"):
            raise BdrpError(f"{who} routes each vehicle before it departs, so it cannot start from load-state.")
        if len(config.files("net-file")) > 1:
            raise BdrpError(f"{who} needs a single net-file. Join them first: netconvert -s A,B -o joined.net.xml")
        self._every_seed = every_seed
        self._suffix = config.options.get("scale-suffix", ".")
        self._vehicles: dict[str, Element] = {}
        self._routes: dict[str, Element] = {}
        self._rest: list[Element] = []
        self._people: list[Element] = []
        scaled = config.scale != 1
        for path in config.demand_files:
            for element in read_located(path):
                self._sort(element)
                for kind in element.iter("vType"):
                    scaled |= not re.fullmatch(r"1(\.0*)?", kind.attrib.pop("scale", "1"))
        if scaled and self._people:
            raise BdrpError(f"{who} cannot scale a demand that has persons or containers. Leave out scale.")
        if config.number("random-depart-offset", 0.0, seconds) > 0 and self._people:
            raise BdrpError(f"{who} cannot delay persons or containers at random. Leave out random-depart-offset.")

    def _sort(self, element: Element) -> None:
        name = element.get("id", "")
        if element.tag in VEHICLES:
            self._vehicles[name] = element
        else:
            (self._people if element.tag in TRAVELLERS else self._rest).append(element)
        for each in element.iter():  # Routes go by the ids that SUMO gives them.
            own = each.get("id") or f"!{name}"
            if each.tag == "route":
                self._routes.setdefault(own, each)
            elif each.tag == "routeDistribution":
                self._routes |= {f"{own}#{index}": route for index, route in enumerate(each.findall("route"))}

    def surroundings(self, *, quiet: bool = False) -> list[Element]:
        """All but the vehicles. If `quiet`, nothing writes an output."""
        if not quiet:
            return self._rest
        silence_outputs(elements := deepcopy(self._rest))
        return elements

    def unknown_to_the_router(self) -> list[str]:
        """The kinds of device that act on whoever passes them. It is told of the roads that rerouters close."""
        acting = {element.tag for element in self._rest if not _only_closes(element)}
        return sorted(acting & {"rerouter", "calibrator", "vaporizer"})

    def for_the_router(self) -> list[Element]:
        return [element for element in self._rest if element.tag in _FOR_THE_ROUTER]

    def demand(self, census: Iterable[Drawn], follows: Callable[[str, str], bool]) -> SortedDemand:
        demand = SortedDemand([], [], [], Counter())
        begins_s: dict[Element, float] = {}
        carriers = self._carriers()
        whole_flows = {name: each for name, each in self._vehicles.items() if name in carriers and each.tag == "flow"}
        for drawn in sorted(census, key=lambda drawn: round(drawn.depart_s, 3)):
            takes_advice = not drawn.keeps_its_route and follows(drawn.id, drawn.type)
            origin = defining_id(drawn.id, self._vehicles, self._suffix)
            if origin is None:  # SUMO made it, and will again.
                demand.beyond_reach[_UNDECLARED] += takes_advice
                continue
            if origin in whole_flows:
                demand.beyond_reach[_TIED] += takes_advice
                continue
            source = self._vehicles[origin]
            late_s = drawn.depart_s - begins_s.setdefault(source, drawn.depart_s)
            vehicle = self._written_out(drawn, source, late_s)
            if takes_advice and origin not in carriers and not _is_tied(vehicle):
                if drawn.routed:
                    vehicle = on_route(vehicle, drawn.routed)
                    if not self._every_seed:
                        _put_device_at_rest(vehicle)
                (demand.via if vehicle.get("via") else demand.free).append(vehicle)
            else:
                demand.fixed.append(vehicle)
                demand.beyond_reach[_TIED] += takes_advice
        demand.fixed.extend([*whole_flows.values(), *self._people])
        return demand

    def _carriers(self) -> set[str]:
        """The vehicles and flows in which a person or a container sets off. SUMO must have loaded them by that id."""
        on_board = (each for each in self._people if each.get("depart", each.get("begin")) == "triggered")
        return {line for each in on_board for stage in each for line in stage.get("lines", "").split()}

    def _written_out(self, drawn: Drawn, source: Element, late_s: float) -> Element:
        depart = source.get("depart", source.get("begin", ""))
        vehicle = single_vehicle(
            source,
            name=drawn.id,
            vtype=drawn.type,
            speed_factor=source.get("speedFactor", "") if self._every_seed else repr(drawn.speed_factor),
            depart=depart if depart in TRIGGERS else f"{drawn.depart_s:.3f}",
            late_s=late_s,
        )
        if vehicle.tag == "trip":
            return vehicle
        vehicle.attrib.pop("route", None)
        route = self._routes.get(drawn.route_id)
        if route is not None and "repeat" in route.attrib and route.get("id"):
            vehicle.set("route", drawn.route_id)
            written = []
        else:
            written = _drawn_route(drawn, route, timetable_delay_s(source, late_s))
        vehicle[:] = [*written, *(child for child in vehicle if not child.tag.startswith("route"))]
        return vehicle


def _only_closes(element: Element) -> bool:
    parts = {each.tag for each in element.iter()}
    return "file" not in element.attrib and parts <= {"rerouter", "interval", "closingReroute", "closingLaneReroute"}


def _is_tied(vehicle: Element) -> bool:
    if vehicle.get("depart") in TRIGGERS or "route" in vehicle.attrib:
        return True
    if vehicle.get("via") and vehicle.find("stop") is not None:  # duarouter would go by the via edges alone.
        return True
    return any(_FIXING & each.attrib.keys() for each in vehicle.iter())


def on_route(vehicle: Element, edges: Iterable[str]) -> Element:
    """A copy with this route, which SUMO does not replace as it departs."""
    attributes = {key: value for key, value in vehicle.items() if key not in _FOR_SUMOS_ROUTER}
    taken = Element("vehicle", attributes)
    taken.append(Element("route", edges=" ".join(edges)))
    taken.extend(child for child in vehicle if child.tag != "route")
    return taken


def _put_device_at_rest(vehicle: Element) -> None:
    """It would replace duarouter's routes."""
    vehicle[:] = [child for child in vehicle if child.get("key") not in _DEVICE_AT_REST]
    vehicle.extend(Element("param", key=key, value=value) for key, value in _DEVICE_AT_REST.items())


def _drawn_route(drawn: Drawn, route: Element | None, delay_s: float) -> list[Element]:
    """The route that a vehicle drew, and its stops. `delay_s` is for those of a route inside the vehicle's flow."""
    edges = Element("route", edges=" ".join(drawn.edges))
    if route is None:
        return [edges]
    if "repeat" in route.attrib:
        repeated = Element("route", {key: value for key, value in route.items() if key != "probability"})
        repeated.extend(_later(route, delay_s))
        return [repeated]
    is_shared = not drawn.route_id.startswith("!")  # Its timetable then starts at each vehicle's departure.
    return [edges, *_later(route.findall("stop"), drawn.depart_s if is_shared else delay_s)]


def _later(elements: Iterable[Element], by_s: float) -> list[Element]:
    """Copies, with the times of stops moved on."""
    delay_stops(copies := deepcopy(list(elements)), by_s)
    return copies

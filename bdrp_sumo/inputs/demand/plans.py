"""Where vehicles are to go: routes, trips, their stops and via edges, and weighted choices among them."""

import math
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.inputs.demand.fastest_paths import Zone
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import Attributes, look_up, number, position_m, time_s
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.network import Network

PLACES = ("busStop", "trainStop", "containerStop", "chargingStation", "parkingArea")
_LONGEST_ROUTE = 10_000_000


class Stop(NamedTuple):
    """A place that a vehicle must pass, and may have to wait at."""

    edge: int
    position_m: float = 0.0
    duration_s: float = 0.0
    until_s: float = -math.inf  # Counted from the time at which the vehicle is due to depart.
    parking: bool = False
    halts: bool = False  # False for a via edge or a waypoint.


class Plans:
    """A ragged array of places. A place is an edge, or one of `zones`, which are numbered on from the last edge.

    A trip that is to leave an edge and come back to it has that edge twice in a row.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.start = array("q", [0])
        self.places = array("i")
        self.is_trip = array("b")
        self.stops: dict[int, Sequence[Stop]] = {}
        self.vias: dict[int, Sequence[int]] = {}
        self.choices = Distributions()
        self.zones: list[Zone] = []
        self._nodes = {name: index for index, name in enumerate(network.node_ids)}
        self._districts: dict[str, tuple[list[int], list[int]]] = {}
        self._zone_places: dict[tuple[str, str], int] = {}

    def extend_district(self, name: str, sources: str = "", sinks: str = "") -> None:
        known = self._districts.setdefault(name, ([], []))
        known[0].extend(self._edges(sources))
        known[1].extend(self._edges(sinks))

    def add_route(self, route: Attributes, stops: list[Stop]) -> int:
        edges = self._edges(route["edges"])
        if not edges:
            raise ValueError("a route has no edges")
        if "repeat" in route:
            if number(route, "repeat") * len(edges) > _LONGEST_ROUTE:
                raise ValueError(f"repeat makes a route of more than {_LONGEST_ROUTE:,} edges")
            laps, cycle_s = range(1 + int(number(route, "repeat"))), time_s(route, "cycleTime", 0.0)
            edges *= len(laps)
            stops = [stop._replace(until_s=stop.until_s + lap * cycle_s) for lap in laps for stop in stops]
        return self._add(edges, stops, (), is_trip=False)

    def adapt(self, code: int, vehicle: Attributes, stops: list[Stop]) -> int:
        """A route or a distribution of them, with what this vehicle adds or leaves out."""
        if not (stops or "via" in vehicle or "departEdge" in vehicle or "arrivalEdge" in vehicle):
            return code
        if code < 0:
            members = self.choices.members(code)
            return self.choices.add([(self.adapt(plan, vehicle, stops), share) for plan, share in members])
        edges = self.places[self.start[code] : self.start[code + 1]].tolist()
        first, last = _index(vehicle, "departEdge", 0), _index(vehicle, "arrivalEdge", len(edges) - 1)
        first = first if first < len(edges) else 0  # SUMO ignores an index that is out of range.
        driven = edges[first : last + 1] if last >= first else edges[first:]
        left_out = set(edges).difference(driven)
        stops = [stop for stop in (*self.stops.get(code, ()), *stops) if stop.edge not in left_out]
        return self._add(driven, stops, self._edges(vehicle.get("via", "")), is_trip=False)

    def add_trip(self, trip: Attributes, stops: list[Stop], *, backwards: bool) -> int:
        """A trip goes by its via edges, or else by its stops. `backwards`: it arrives lower down than it departs."""
        vias = self._edges(trip["via"]) if "via" in trip else []
        places = self._end(trip, "from")
        passed_m = 0.0
        for stop in [Stop(edge) for edge in vias] or stops:
            if places[-1:] != [stop.edge] or stop.position_m < passed_m:
                places.append(stop.edge)
            passed_m = stop.position_m
        for place in self._end(trip, "to"):
            if places[-1:] != [place] or (backwards and len(places) == 1):
                places.append(place)
        if not places or (len(places) == 1 and places[0] >= len(self.network.edge_ids)):
            raise ValueError("it has no route, and no from and to")
        return self._add(places, stops, vias, is_trip=True)

    def name(self, place: int) -> str:
        """A place, for a message."""
        edges = self.network.edge_ids
        return f"edge {edges[place]!r}" if place < len(edges) else self.zones[place - len(edges)].name

    def _add(self, places: list[int], stops: Sequence[Stop], vias: Sequence[int], *, is_trip: bool) -> int:
        plan = len(self.is_trip)
        self.places.fromlist(places)
        self.start.append(len(self.places))
        self.is_trip.append(is_trip)
        if stops:
            self.stops[plan] = stops
        if vias:
            self.vias[plan] = vias
        return plan

    def _edges(self, names: str) -> list[int]:
        index = self.network.edge_index
        try:
            return list(map(index.__getitem__, names.split()))
        except KeyError:
            return [look_up(index, name, "edge") for name in names.split()]

    def _end(self, trip: Attributes, side: str) -> list[int]:
        """The place at the `from` or `to` side of a trip, if it names one."""
        if side in trip:
            return [look_up(self.network.edge_index, trip[side].strip(), "edge")]
        key = next((key for key in (f"{side}Taz", f"{side}Junction") if key in trip), None)
        if key is None:
            return []
        name = trip[key]
        if (key, name) not in self._zone_places:
            self._zone_places[key, name] = len(self.network.edge_ids) + len(self.zones)
            self.zones.append(self._zone(name, is_district=key.endswith("Taz"), is_sink=side == "to"))
        return [self._zone_places[key, name]]

    def _zone(self, name: str, *, is_district: bool, is_sink: bool) -> Zone:
        if is_district and (name in self._districts or name not in self._nodes):
            return Zone(f"TAZ {name!r}", look_up(self._districts, name, "TAZ")[is_sink], is_sink)
        ends = self.network.edge_to if is_sink else self.network.edge_from
        edges = (ends == look_up(self._nodes, name, "junction")).nonzero()[0]
        return Zone(f"junction {name!r}", edges.tolist(), is_sink)


def _index(vehicle: Attributes, key: str, default: int) -> int:
    return default if vehicle.get(key) == "random" else int(number(vehicle, key, default))


class StopReader:
    """Reads stopping places, and the stops that refer to them."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._places: dict[str, dict[str, Stop]] = {kind: {} for kind in PLACES}
        self._places["trainStop"] = self._places["busStop"]

    def add_place(self, kind: str, attributes: Attributes) -> None:
        self._places[kind][attributes["id"]] = self._on_road(attributes)._replace(parking=kind == "parkingArea")

    def read(self, attributes: Attributes, depart_s: float) -> Stop:
        """A `<stop>` whose `until` is meant for a departure at `depart_s`."""
        kind = next((kind for kind in reversed(PLACES) if kind in attributes), None)
        place = look_up(self._places[kind], attributes[kind], kind) if kind else self._on_road(attributes)
        return place._replace(
            duration_s=_optional_s(attributes, "duration", 0.0),
            until_s=_optional_s(attributes, "until", -math.inf) - depart_s,
            parking=place.parking or is_true(attributes.get("parking", "")),
            halts=float(attributes.get("speed", 0)) <= 0,
        )

    def _on_road(self, attributes: Attributes) -> Stop:
        network = self._network
        if "edge" in attributes:
            edge = look_up(network.edge_index, attributes["edge"], "edge")
        else:
            edge = int(network.lane_edge[look_up(network.lane_index, attributes["lane"], "lane")])
        length_m = float(network.length_m[edge])
        end_m = position_m(attributes["endPos"], "endPos") if "endPos" in attributes else length_m
        return Stop(edge, min(max(end_m + length_m if end_m < 0 else end_m, 0.0), length_m))


def _optional_s(attributes: Attributes, key: str, default: float) -> float:
    """To SUMO, a negative time is one that is not set."""
    return default if attributes.get(key, "").lstrip().startswith("-") else time_s(attributes, key, default)


def locate(route: list[int], stops: Sequence[Stop]) -> list[int]:
    """The index in the route of each stop in turn. The list ends early at a stop that the route does not reach."""
    found: list[int] = []
    index, passed_m = 0, 0.0
    for stop in stops:
        behind = route[index] == stop.edge and stop.position_m < passed_m
        try:
            index = route.index(stop.edge, index + behind)
        except ValueError:
            break
        passed_m = stop.position_m
        found.append(index)
    return found


class Distributions:
    """A code of 0 or more is one route or type, and ~k is distribution k."""

    def __init__(self) -> None:
        self._choices: list[list[tuple[int, float]]] = []

    def add(self, weighted_codes: list[tuple[int, float]]) -> int:
        """The code of a new distribution."""
        total = sum(weight for _, weight in weighted_codes)
        if total <= 0:
            raise ValueError("a distribution needs a member with a probability above 0")
        self._choices.append(
            [(each, share * weight / total) for code, weight in weighted_codes for each, share in self.members(code)]
        )
        return ~(len(self._choices) - 1)

    def members(self, code: int) -> list[tuple[int, float]]:
        """What a code may turn out to be, and how likely each is."""
        return [(code, 1.0)] if code >= 0 else self._choices[~code]

    def draw(self, codes: Ints, random: np.random.Generator) -> Ints:
        """The codes, with a member in place of each distribution."""
        if not self._choices:
            return codes
        likely = [[member for member in choice if member[1] > 0] for choice in self._choices]
        members, shares = np.array([member for choice in likely for member in choice]).T
        sizes = np.array([len(choice) for choice in likely])
        drawn, open_rows = codes.copy(), np.flatnonzero(codes < 0)
        choice, end = ~codes[open_rows], np.cumsum(sizes)
        # The shares of distribution k add up from k to k + 1.
        found = np.searchsorted(np.cumsum(shares), choice + random.random(len(choice)), "right")
        drawn[open_rows] = members[np.clip(found, (end - sizes)[choice], end[choice] - 1)]
        return drawn

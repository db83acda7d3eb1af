"""Where vehicles are to go: whole routes, and trips of which only some places are known."""

from array import array
from collections.abc import Sequence

from bdrp_sumo.inputs.demand.distributions import Distributions
from bdrp_sumo.inputs.demand.routing import Zone
from bdrp_sumo.inputs.demand.stops import Stop
from bdrp_sumo.inputs.values import look_up, number, time_s
from bdrp_sumo.inputs.xml import Attributes
from bdrp_sumo.model.network import Network

_LONGEST_ROUTE = 10_000_000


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

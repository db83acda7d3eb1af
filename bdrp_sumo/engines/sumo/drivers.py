"""What is known of one vehicle in SUMO: its type, its route, and what must stay in that route.

Most of it comes from TraCI. What TraCI does not tell is read from the scenario's files.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES, is_round_trip
from bdrp_sumo.engines.sumo.queries import has_device, options_of
from bdrp_sumo.inputs.demand.flows import defining_id
from bdrp_sumo.inputs.sumo_features import Caution
from bdrp_sumo.inputs.xml import TRIGGERS, VEHICLES, Attributes, read_xml, seconds
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Ints
from bdrp_sumo.model.network import Network

_DESIRED_KMH = {"bicycle": 20.0, "scooter": 20.0, "wheelchair": 5.0, "pedestrian": 5.0}
"""The default desiredMaxSpeed of the classes that have one. A type's own maxSpeed replaces it."""
_ADAPTING_SPEEDS = ("0", "0.0", "0.00", "max", "random", "avg", "last")
"""With any other departSpeed, SUMO discards a vehicle that would be too fast for its first turn."""


class Plan(NamedTuple):
    """The unusual parts of a vehicle's definition."""

    via: tuple[str, ...] = ()
    via_junctions: tuple[str, ...] = ()
    arrival_edge: str = ""  # An index into its route, or "random".
    has_arrival_lane: bool = False
    depart_speed: str = ""
    start_known: bool = True  # False if it departs at a time or an edge that TraCI does not tell beforehand.


_USUAL = Plan()
_UNDECLARED = Plan(depart_speed="unknown")


@dataclass(slots=True)
class Tracked:
    """What is remembered of a vehicle between polls."""

    plan: Plan
    type_id: str = ""
    route_id: str = ""
    route_hash: int = 0
    route: Ints = field(default_factory=lambda: np.zeros(0, np.int32))  # From its start; -1 for a district.
    keeps: frozenset[int] = frozenset()  # Edges that stay in its route: via edges, and those of a loop.
    stops: frozenset[int] = frozenset()  # The edges of its stops, with -1 for one that no new route can keep.
    stopping_places: tuple[str, ...] = ()
    has_device: bool = False
    round_trip: bool = False  # Its own route passes a road twice.
    understood: bool = True  # Whether we know where it ends and what it must pass.
    steered: bool = False


class Build(NamedTuple):
    """The first six are fields of VEHICLE."""

    vclass: int
    space_m: float
    max_speed_ms: float
    speed_factor: float
    accel_ms2: float
    tau_s: float
    decel_ms2: float
    free: bool  # Whether a strategy may ever steer it.


class Declarations:
    """What the scenario's files say, and TraCI does not."""

    def __init__(self, files: Iterable[Path]) -> None:
        self.files = tuple(files)
        self.device_files: list[Path] = []
        """Those with rerouters, calibrators or vaporizers."""
        self.variable_lanes: set[str] = set()
        """Lanes and edges whose limit a sign or a calibrator sets."""
        self.teleport_times_s: set[float] = set()
        """Those that vehicle types set for themselves."""
        self.parameters: set[str] = set()
        """The key of every <param>."""
        self._device = ""
        self._plans: dict[str, Plan] = {}
        self._types: dict[str, Attributes] = {}
        for path in self.files:
            self.read(path)

    def read(self, path: Path) -> None:
        self._has_devices = False
        read_xml(path, self._start)
        if self._has_devices:
            self.device_files.append(path)

    def plan(self, vehicle: str, scale_suffix: str = ".") -> Plan:
        """The vehicles of a flow or a calibrator, and the copies that `scale` makes, add numbers to an id."""
        origin = defining_id(vehicle, self._plans, scale_suffix)
        return _UNDECLARED if origin is None else self._plans[origin]

    @cached_property
    def has_fixed_routes(self) -> bool:
        """Whether any vehicle may have via edges or an arrivalEdge, or be one that `keeps_its_route`."""
        found = "has.taxi.device" in self.parameters
        found |= any(plan.via or plan.arrival_edge for plan in self._plans.values())

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal found
            get = attributes.get
            if tag == "route":
                found = found or get("repeat", "0") != "0" or is_round_trip(get("edges", "").split())
            elif tag == "vType":
                found = found or bool(classes.BIT.get(get("vClass", ""), 0) & (KEEP_THEIR_ROUTES | classes.BIT["taxi"]))
            elif tag in VEHICLES:
                found = found or "line" in attributes or get("type") in ("DEFAULT_RAILTYPE", "DEFAULT_TAXITYPE")

        for path in self.files:
            read_xml(path, start)
        return found

    def desired_speed_ms(self, type_id: str, vclass: str) -> float:
        """A type's desiredMaxSpeed. Like a limit, it is multiplied by each driver's speed factor."""
        given = self._types.get(type_id, {})
        if "desiredMaxSpeed" in given:
            return float(given["desiredMaxSpeed"])
        return float(given.get("maxSpeed", _DESIRED_KMH[vclass] / 3.6)) if vclass in _DESIRED_KMH else math.inf

    def _start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        if tag in (*VEHICLES, "flowState"):  # A saved state has the flows that are under way.
            waits = get("depart", get("begin")) in TRIGGERS
            plan = Plan(
                tuple(get("via", "").split()),
                tuple(get("viaJunctions", "").split()),
                get("arrivalEdge", ""),
                get("arrivalLane", "current") != "current",
                get("departSpeed", ""),
                not (waits or get("departEdge")),
            )
            if "id" in attributes:
                self._plans.setdefault(attributes["id"], _USUAL if plan == _USUAL else plan)
            elif plan.arrival_edge:  # A calibrator's flows can differ, and a vehicle's id does not tell them apart.
                self._plans[self._device] = _UNDECLARED._replace(arrival_edge="random")
        elif tag == "vType":
            self._types[get("id", "")] = self._types.get(get("refId", ""), {}) | attributes
            if "timeToTeleport" in attributes:
                self.teleport_times_s.add(seconds(attributes["timeToTeleport"]))
        elif tag == "param":
            self.parameters.add(get("key", ""))
        elif tag in ("rerouter", "vaporizer", "calibrator", "variableSpeedSign"):
            self._has_devices = True
            self._device = get("id", "")
            self.variable_lanes.update(" ".join(get(key, "") for key in ("lanes", "lane", "edge")).split())


class Drivers:
    """Asks SUMO for a vehicle's type, route and stops."""

    def __init__(self, api: Any, network: Network, declared: Declarations, caution: Caution, *, meso: bool) -> None:
        self._api = api
        self._network = network
        self._declared = declared
        self._caution = caution
        self._meso = meso
        self._depart_speed = options_of(api, ["default.departspeed"]).get("default.departspeed", "0")
        self._scale_suffix = options_of(api, ["scale-suffix"]).get("scale-suffix", ".")
        self._node_index = {name: index for index, name in enumerate(network.node_ids)}
        self._types: dict[str, tuple[int, float, float, float, float, float, float]] = {}

    def new(self, name: str) -> Tracked:
        return Tracked(self._declared.plan(name, self._scale_suffix))

    def forget_types(self) -> None:
        self._types.clear()

    def build(self, name: str, type_id: str) -> Build:
        vehicle = self._api.vehicle
        plain = classes.plain_type(name, type_id)
        vclass, space_m, max_ms, desired_ms, *driving = self._types.get(type_id) or self._read_type(type_id, plain)
        bound = vclass & KEEP_THEIR_ROUTES or plain in self._caution.types or vehicle.getLine(name)
        free = not (bound or any(has_device(self._api, name, device) for device in ("taxi", *self._caution.devices)))
        factor, (accel_ms2, tau_s, decel_ms2) = vehicle.getSpeedFactor(name), driving
        return Build(vclass, space_m, min(max_ms, desired_ms * factor), factor, accel_ms2, tau_s, decel_ms2, free)

    def _read_type(self, name: str, declared_as: str) -> tuple[int, float, float, float, float, float, float]:
        types = self._api.vehicletype
        vclass = types.getVehicleClass(name)
        self._types[name] = (
            classes.BIT.get(vclass, classes.BIT["passenger"]),
            types.getLength(name) + types.getMinGap(name),
            types.getMaxSpeed(name),
            self._declared.desired_speed_ms(declared_as, vclass),
            types.getAccel(name),
            types.getTau(name),
            types.getDecel(name),
        )
        return self._types[name]

    def steerable_before_departure(self, tracked: Tracked) -> bool:
        """At insertion, a device would replace our route, and arrivalEdge would count its way along it."""
        plan = tracked.plan
        return (plan.depart_speed or self._depart_speed) in _ADAPTING_SPEEDS and not (
            tracked.has_device or plan.arrival_edge
        )

    def has_new_route(self, name: str, tracked: Tracked, route_id: str) -> bool:
        """SUMO reuses the ids that it gives to new routes, so after two changes a route can have its old id again."""
        return route_id != tracked.route_id or (
            "!var#" in route_id and hash(self._api.vehicle.getRoute(name)) != tracked.route_hash
        )

    def read_route(self, name: str, tracked: Tracked, route_id: str, *, afresh: bool) -> None:
        """`afresh` says that it may have new places to pass, and not just another way between them."""
        plan, edge_index = tracked.plan, self._network.edge_index
        names = self._api.vehicle.getRoute(name)
        route = [edge_index.get(edge, -1) for edge in names]
        if plan.arrival_edge and not tracked.steered:  # A new route discards it, but not in meso or before departure.
            tracked.understood &= plan.arrival_edge.isdigit() and "!var#" not in route_id
            route = route[: int(plan.arrival_edge) + 1] if tracked.understood else route
            tracked.understood &= not self._meso
        if not len(tracked.route):
            tracked.round_trip = is_round_trip(names)
        if afresh:
            self._read_places(name, tracked, route)
            tracked.has_device = has_device(self._api, name, "rerouting")
        tracked.route_id = route_id
        tracked.route_hash = hash(names)
        tracked.route = np.array(route, np.int32)
        self.read_stops(name, tracked)

    def _read_places(self, name: str, tracked: Tracked, route: list[int]) -> None:
        network, vehicle = self._network, self._api.vehicle
        keeps = set()
        junctions = set(tracked.plan.via_junctions)
        for via in (*tracked.plan.via, *vehicle.getVia(name)):
            if via in network.edge_index:
                keeps.add(network.edge_index[via])
            else:  # The way into a district, such as the one that SUMO makes of a junction.
                junctions.add(via.removesuffix("-sink").removesuffix("-source"))
        for junction in junctions:
            tracked.understood &= junction in self._node_index
            keeps.update(np.flatnonzero(network.edge_to == self._node_index.get(junction, -1)).tolist())
        if is_round_trip(route):
            edges, visits = np.unique(route[max(vehicle.getRouteIndex(name), 0) :], return_counts=True)
            keeps.update(edges[visits > 1].tolist())
        tracked.keeps = frozenset(keeps)

    def read_stops(self, name: str, tracked: Tracked) -> None:
        vehicle, edge_index = self._api.vehicle, self._network.edge_index
        stops = vehicle.getStops(name)
        tracked.stops = frozenset(edge_index.get(stop.lane.rpartition("_")[0], -1) for stop in stops)
        tracked.stopping_places = tuple(stop.stoppingPlaceID for stop in stops)
        if self._meso and vehicle.getStops(name, -1):  # Meso aborts, as it looks for past stops too.
            tracked.stops |= {-1}

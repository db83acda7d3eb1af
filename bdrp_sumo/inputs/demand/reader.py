"""Collect what route files and additional files say about demand, as it is written."""

import math
from array import array
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.flows import Flow, read_flow
from bdrp_sumo.inputs.demand.plans import PLACES, Distributions, Plans, Stop, StopReader
from bdrp_sumo.inputs.demand.vtypes import BUILT_IN, VehicleType, read_type, with_driver
from bdrp_sumo.inputs.xml import TRAVELLERS, TRIGGERS, Attributes, look_up, number, position_m, read_xml, time_s
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network

_FIELDS = ("depart_s", "plan", "type", "depart_m", "arrival_m", "depart_speed_ms", "speed_factor", "line", "file")
ENTRY = np.dtype([(name, "f8") for name in _FIELDS])
"""One `<vehicle>`, `<trip>` or `<flow>`. `plan` and `type` are codes of Distributions."""

ANYWHERE, AT_BASE, AT_END, AT_CENTRE, AT_STOP = math.nan, -math.inf, math.inf, 1e300, -1e300
_POSITIONS = {
    "departPos": dict.fromkeys(("random", "random_free", "random_location"), ANYWHERE)
    | dict.fromkeys(("base", "free", "last", "splitFront"), AT_BASE)
    | {"stop": AT_STOP},
    "arrivalPos": {"random": ANYWHERE, "max": AT_END, "center": AT_CENTRE},
}
_SPEEDS = dict.fromkeys(("max", "desired", "speedLimit", "last", "avg"), math.inf) | {"random": math.nan, "0": 0.0}
_OFF_NETWORK = ("fromXY", "toXY", "viaXY", "fromLonLat", "toLonLat", "viaLonLat", "viaJunctions")
_SKIPPED = (*TRAVELLERS, "calibrator")


class DemandReader:
    """Reads files in SUMO's order. `seen` counts the elements that are no part of the demand."""

    def __init__(self, network: Network, config: Config) -> None:
        default_speed_dev = config.number("default.speeddev", -1.0, float)
        self.ids: list[str] = []
        self.flows: dict[int, Flow] = {}  # By entry.
        self.files: list[Path] = []
        self.plans = Plans(network)
        self.types: list[VehicleType] = [read_type({"id": name}, default_speed_dev) for name in BUILT_IN]
        self.type_choices = Distributions()
        self.seen: Counter[str] = Counter()
        self._entries = array("d")
        self._run_s = (config.begin_s, config.end_s)
        self._default_speed = config.options.get("default.departspeed", "avg")
        self._default_speed_dev = default_speed_dev
        self._stop_reader = StopReader(network)
        self._type_codes = {name: code for code, name in enumerate(BUILT_IN)}
        self._route_codes: dict[str, int] = {}
        self._weights: dict[tuple[str, int], float] = {}  # The probability given with a type or a route.
        self._taken: dict[bool, set[str]] = {False: set(), True: set()}  # Ids of vehicles, and of flows.
        # The elements that are open.
        self._skipping: str | None = None
        self._vehicle: Attributes | None = None
        self._vehicle_plan: int | None = None
        self._vehicle_stops: list[Attributes] = []
        self._route: Attributes = {}
        self._route_stops: list[Stop] = []
        self._distribution: tuple[str, list[tuple[int, float]]] | None = None
        self._interval: Attributes = {}
        self._district = ""
        self._on_start: dict[str, Callable[[str, Attributes], None]] = {
            **dict.fromkeys(("vehicle", "trip", "flow"), self._open_vehicle),
            **dict.fromkeys(("vTypeDistribution", "routeDistribution"), self._open_distribution),
            **dict.fromkeys(("taz", "tazSource", "tazSink"), self._read_district),
            **dict.fromkeys(PLACES, self._stop_reader.add_place),
            "route": self._open_route,
            "stop": self._read_stop,
            "vType": self._read_type,
            "interval": self._open_interval,
        }
        self._on_end: dict[str, Callable[[str], None]] = {
            **dict.fromkeys(("vehicle", "trip", "flow"), self._close_vehicle),
            **dict.fromkeys(("vTypeDistribution", "routeDistribution"), self._close_distribution),
            "route": self._close_route,
            "interval": self._close_interval,
        }

    @property
    def entries(self) -> Records:
        return np.frombuffer(self._entries, ENTRY)

    def read(self, files: Iterable[Path]) -> None:
        for path in files:
            self.files.append(path)
            read_xml(path, self._start, self._end)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if self._skipping:
            return
        if handler := self._on_start.get(tag):
            handler(tag, attributes)
            return
        self.seen[tag] += 1
        if tag in _SKIPPED:
            self._skipping = tag
        elif tag.startswith("carFollowing-"):
            self.types[-1] = with_driver(self.types[-1], attributes)

    def _end(self, tag: str) -> None:
        if self._skipping:
            self._skipping = None if tag == self._skipping else self._skipping
        elif handler := self._on_end.get(tag):
            handler(tag)

    def _open_interval(self, tag: str, attributes: Attributes) -> None:
        self._interval = attributes

    def _close_interval(self, tag: str) -> None:
        self._interval = {}

    def _read_district(self, tag: str, attributes: Attributes) -> None:
        if tag == "taz":
            self._district = attributes["id"]
            edges = attributes.get("edges", "")
            self.plans.extend_district(self._district, sources=edges, sinks=edges)
        elif tag == "tazSource":
            self.plans.extend_district(self._district, sources=attributes["id"])
        else:
            self.plans.extend_district(self._district, sinks=attributes["id"])

    def _read_type(self, tag: str, attributes: Attributes) -> None:
        if "refId" in attributes and "id" not in attributes:
            code = look_up(self._type_codes, attributes["refId"], "vType")
        else:
            code = len(self.types)
            self.types.append(read_type(attributes, self._default_speed_dev, self._base_type(attributes)))
            self._name_type(attributes["id"], code)
        self._offer("vType", code, attributes)

    def _base_type(self, attributes: Attributes) -> VehicleType | None:
        if "refId" not in attributes:
            return None
        if (code := look_up(self._type_codes, attributes["refId"], "vType")) < 0:
            raise ValueError(f"refId {attributes['refId']!r} is a distribution, and not one vType")
        return self.types[code]

    def _name_type(self, name: str, code: int) -> None:
        if name in self._type_codes and not 0 <= self._type_codes[name] < len(BUILT_IN):
            raise ValueError(f"there is another vType with the id {name!r}")
        self._type_codes[name] = code

    def _name_route(self, name: str, code: int) -> None:
        if self._route_codes.setdefault(name, code) != code:
            raise ValueError(f"there is another route with the id {name!r}")

    def _offer(self, kind: str, code: int, attributes: Attributes) -> None:
        """Put a type or a route into the open distribution, or keep its probability for a later one."""
        if self._distribution:
            self._distribution[1].append((code, number(attributes, "probability", 1.0)))
        elif "probability" in attributes:
            self._weights[kind, code] = number(attributes, "probability")

    def _open_distribution(self, tag: str, attributes: Attributes) -> None:
        if self._distribution:
            raise ValueError(f"a {tag} is inside another distribution")
        kind = tag.removesuffix("Distribution")
        known = self._type_codes if kind == "vType" else self._route_codes
        codes = [look_up(known, name, kind) for name in attributes.get(f"{kind}s", "").split()]
        given = [number({"probability": text}, "probability") for text in attributes.get("probabilities", "").split()]
        weights = given + [self._weights.get((kind, code), 1.0) for code in codes[len(given) :]]
        self._distribution = ("" if self._vehicle else attributes["id"], list(zip(codes, weights, strict=False)))

    def _close_distribution(self, tag: str) -> None:
        assert self._distribution
        (name, members), self._distribution = self._distribution, None
        if tag == "vTypeDistribution":
            self._name_type(name, self.type_choices.add(members))
        elif self._vehicle:
            self._vehicle_plan = self.plans.choices.add(members)
        else:
            self._name_route(name, self.plans.choices.add(members))

    def _open_route(self, tag: str, attributes: Attributes) -> None:
        self._route, self._route_stops = attributes, []

    def _close_route(self, tag: str) -> None:
        route, self._route = self._route, {}
        if "refId" in route and "edges" not in route:
            plan = look_up(self._route_codes, route["refId"], "route")
        else:
            plan = self.plans.add_route(route, self._route_stops)
        if self._vehicle and not self._distribution:
            self._vehicle_plan = plan
            return
        self._offer("route", plan, route)
        if not self._vehicle and ("id" in route or not self._distribution):
            self._name_route(route["id"], plan)

    def _read_stop(self, tag: str, attributes: Attributes) -> None:
        if "jump" in attributes and not attributes["jump"].startswith("-"):
            raise ValueError("the CTM cannot model a stop with a jump")
        if self._vehicle:
            self._vehicle_stops.append(attributes)
        elif self._route:
            self._route_stops.append(self._stop_reader.read(attributes, 0.0))

    def _open_vehicle(self, tag: str, attributes: Attributes) -> None:
        name, taken = attributes["id"], self._taken[tag == "flow"]
        if self._vehicle:
            raise ValueError(f"{tag} {name!r} is inside {self._vehicle['id']!r}")
        if name in taken:
            raise ValueError(f"there is another {'flow' if tag == 'flow' else 'vehicle'} with the id {name!r}")
        taken.add(name)
        if attributes.get("begin" if tag == "flow" else "depart") in TRIGGERS:
            self._skipping = tag
        else:
            self._vehicle, self._vehicle_plan, self._vehicle_stops = attributes, None, []

    def _close_vehicle(self, tag: str) -> None:
        assert self._vehicle
        vehicle, self._vehicle = self._vehicle, None
        try:
            self._add_entry(tag, vehicle)
        except ValueError as error:
            raise ValueError(f"{tag} {vehicle['id']!r}: {error}") from None

    def _add_entry(self, tag: str, vehicle: Attributes) -> None:
        if tag == "flow":
            begin_s = time_s(self._interval, "begin", self._run_s[0])
            end_s = time_s(self._interval, "end", self._run_s[1])
            flow = self.flows[len(self.ids)] = read_flow(vehicle, begin_s, end_s)
            depart_s = flow.begin_s
        else:
            depart_s = self._run_s[0] if vehicle["depart"] in ("begin", "now") else time_s(vehicle, "depart")
        depart_m = _position_m(vehicle, "departPos", AT_BASE)
        arrival_m = _position_m(vehicle, "arrivalPos", AT_END)
        stops = [self._stop_reader.read(stop, depart_s) for stop in self._vehicle_stops]
        plan = self._vehicle_plan
        if plan is None and "route" in vehicle:
            plan = look_up(self._route_codes, vehicle["route"], "route")
        if plan is not None:
            plan = self.plans.adapt(plan, vehicle, stops)
        elif unknown := vehicle.keys() & _OFF_NETWORK:
            raise ValueError(f"the CTM cannot read {min(unknown)}. Let duarouter turn such trips into routes")
        else:
            plan = self.plans.add_trip(vehicle, stops, backwards=0 <= arrival_m < depart_m)
        kind = look_up(self._type_codes, vehicle.get("type", "DEFAULT_VEHTYPE"), "vType")
        factor = number(vehicle, "speedFactor", positive=True)
        speed = vehicle.get("departSpeed", self._default_speed)
        speed_ms = _SPEEDS[speed] if speed in _SPEEDS else number({"departSpeed": speed}, "departSpeed")
        line = bool(vehicle.get("line"))
        self._entries.extend((depart_s, plan, kind, depart_m, arrival_m, speed_ms, factor, line, len(self.files) - 1))
        self.ids.append(vehicle["id"])


def _position_m(vehicle: Attributes, key: str, default: float) -> float:
    text = vehicle.get(key)
    if text is None:
        return default
    named = _POSITIONS[key].get(text)
    return position_m(text, key) if named is None else named

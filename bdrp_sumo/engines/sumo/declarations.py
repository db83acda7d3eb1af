"""What a scenario's files say, and TraCI does not tell."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.inputs.elements import TRIGGERS, VEHICLES
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds

_DESIRED_KMH = {"bicycle": 20.0, "scooter": 20.0, "wheelchair": 5.0, "pedestrian": 5.0}
"""The default desiredMaxSpeed of the classes that have one. A type's own maxSpeed replaces it."""


class Plan(NamedTuple):
    """The unusual parts of a vehicle's definition."""

    via: tuple[str, ...] = ()
    via_junctions: tuple[str, ...] = ()
    arrival_edge: str = ""  # An index into its route, or "random".
    has_arrival_lane: bool = False
    depart_speed: str = ""
    start_known: bool = True  # False if it departs at a time or an edge that TraCI does not tell beforehand.


_USUAL, _UNDECLARED = Plan(), Plan(depart_speed="unknown")


class Declarations:
    def __init__(self, files: Iterable[Path]) -> None:
        self.files = tuple(files)
        self.device_files: list[Path] = []
        """Those with rerouters, calibrators or vaporizers."""
        self.variable_lanes: set[str] = set()
        """Lanes and edges whose limit a sign or a calibrator sets."""
        self.teleport_times_s: set[float] = set()
        """Those that vehicle types set for themselves."""
        self._plans: dict[str, Plan] = {}
        self._types: dict[str, Attributes] = {}
        for path in self.files:
            self.read(path)

    def read(self, path: Path) -> None:
        self._has_devices = False
        read_xml(path, self._start)
        self.device_files += [path] * self._has_devices

    def plan(self, vehicle: str) -> Plan:
        """A flow's vehicles, and the copies that `scale` makes, add numbers to the id in the file."""
        while vehicle not in self._plans and (match := re.fullmatch(r"(.+)\.\d+", vehicle)):
            vehicle = match[1]
        return self._plans.get(vehicle, _UNDECLARED)

    def desired_speed_ms(self, type_id: str, vclass: str) -> float:
        """A type's desiredMaxSpeed. Like a limit, it is multiplied by each driver's speed factor."""
        given = self._types.get(type_id) or self._types.get(type_id.partition("@")[0], {})
        if "desiredMaxSpeed" in given:
            return float(given["desiredMaxSpeed"])
        return float(given.get("maxSpeed", _DESIRED_KMH[vclass] / 3.6)) if vclass in _DESIRED_KMH else math.inf

    def _start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        if tag in VEHICLES and "id" in attributes:
            waits = get("depart", get("begin")) in TRIGGERS
            plan = Plan(
                tuple(get("via", "").split()),
                tuple(get("viaJunctions", "").split()),
                get("arrivalEdge", ""),
                get("arrivalLane", "current") != "current",
                get("departSpeed", ""),
                not (waits or get("departEdge")),
            )
            self._plans.setdefault(attributes["id"], _USUAL if plan == _USUAL else plan)
        elif tag == "vType":
            self._types[get("id", "")] = self._types.get(get("refId", ""), {}) | attributes
            if "timeToTeleport" in attributes:
                self.teleport_times_s.add(seconds(attributes["timeToTeleport"]))
        elif tag in ("rerouter", "vaporizer", "calibrator", "variableSpeedSign"):
            self._has_devices = True
            self.variable_lanes.update(" ".join(get(key, "") for key in ("lanes", "lane", "edge")).split())

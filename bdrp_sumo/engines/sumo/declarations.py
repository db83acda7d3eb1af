"""What a scenario's files say, and TraCI does not tell."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.inputs.files import read_bytes
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds

_WORTH_PARSING = (b"via", b"Edge", b"riggered", b"split", b"<include", b"rerouter", b"variableSpeedSign", b"calibrator",
                  b"timeToTeleport")  # fmt: skip


class Plan(NamedTuple):
    """The unusual parts of a vehicle's definition."""

    via: tuple[str, ...] = ()
    arrival_edge: str = ""  # An index into its route, or "random".
    start_known: bool = True  # False if it departs at a time or an edge that TraCI does not tell beforehand.


class Declarations:
    def __init__(self, files: Iterable[Path]) -> None:
        self.files = tuple(files)
        self.plans: dict[str, Plan] = {}
        self.diverting_edges: set[str] = set()
        """Where rerouters hand out destinations or routes."""
        self.variable_lanes: set[str] = set()
        """Lanes and edges whose limit a sign or a calibrator sets."""
        self.teleport_times_s: set[float] = set()
        """Those that vehicle types set for themselves."""
        self._rerouter_edges: list[str] = []
        for path in self.files:
            content = read_bytes(path)
            if any(word in content for word in _WORTH_PARSING) or b"\0" in content[:4]:
                read_xml(path, self._start)

    def plan(self, vehicle: str) -> Plan:
        """A flow's vehicles, and the copies that `scale` makes, add numbers to the id in the file."""
        while self.plans and vehicle not in self.plans and (match := re.fullmatch(r"(.+)\.\d+", vehicle)):
            vehicle = match[1]
        return self.plans.get(vehicle, _USUAL)

    def _start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        if tag in ("vehicle", "trip", "flow") and "id" in attributes:
            waits = get("depart", get("begin")) in ("triggered", "containerTriggered", "split")
            plan = Plan(tuple(get("via", "").split()), get("arrivalEdge", ""), not (waits or get("departEdge")))
            if plan != _USUAL:
                self.plans[attributes["id"]] = plan
        elif tag == "vType" and "timeToTeleport" in attributes:
            self.teleport_times_s.add(seconds(attributes["timeToTeleport"]))
        elif tag == "rerouter":
            self._rerouter_edges = get("edges", "").replace(";", " ").split()
        elif tag in ("destProbReroute", "routeProbReroute"):
            self.diverting_edges.update(self._rerouter_edges)
        elif tag in ("variableSpeedSign", "calibrator"):
            self.variable_lanes.update(" ".join(get(key, "") for key in ("lanes", "lane", "edge")).split())


_USUAL = Plan()

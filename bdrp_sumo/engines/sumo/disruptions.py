"""Incidents in SUMO: closed lanes, lowered limits, and vehicles that are due to depart on them.

Closing a lane through TraCI is fatal for any vehicle that later departs on a route over it. A rerouter's closure is
temporary in SUMO's eyes, and vehicles in the routing mode that ignores temporary closures depart all the same. A road
is closed by barriers in the junctions before it, so that those who are on it, or start on it, can drive off.

SUMO aborts when a vehicle is to depart on a closed lane that it names or draws at random, or at a given speed that a
slowed lane does not allow, or has a via edge with no open lane. Such vehicles are loaded from a copy of their file.
"""

import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.sax.xmlreader import AttributesImpl

import numpy as np

from bdrp_sumo.engines.incidents import Barriers, in_force, restricted
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.xml import VEHICLES, Attributes, located, read_xml, write_elements, xml_content
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.network import Network

IGNORE_TEMPORARY_CLOSURES = 8
_INSISTS = re.compile(rb"""depart(?:Lane|Speed)\s*=\s*["'](?:[\d.]|random["'])|<include|via\s*=""")


def has_insides(network: Network, no_internal_links: bool) -> bool:
    return not no_internal_links and len(set(network.inside_lanes.values())) == len(network.links)


def write_closures(path: Path, network: Network, barriers: Barriers, begin_s: float) -> None:
    write_elements(path, "additional", closing_rerouters(network, barriers, begin_s))


def closing_rerouters(network: Network, barriers: Barriers, begin_s: float) -> Iterator[ElementTree.Element]:
    """They close lanes, and advise nobody."""
    first_inside = {link: name for name, link in reversed(list(network.inside_lanes.items()))}
    places = [
        (network.lane_ids[lane], lane, network.lane_allow[lane], barriers.lanes[barriers.lanes["lane"] == lane])
        for lane in np.unique(barriers.lanes["lane"]).tolist()
    ]
    for link in np.unique(barriers.links["link"]).tolist():
        lane, allow = network.links[link][["to_lane", "allow"]].tolist()
        places.append((first_inside[link], lane, allow, barriers.links[barriers.links["link"] == link]))
    for name, lane, allow, closures in places:
        edge = network.edge_ids[network.lane_edge[lane]]
        rerouter = ElementTree.Element("rerouter", id=f"incident:{name}", edges=edge, vTypes="incident:nobody")
        still_allowed = "pedestrian" if allow & classes.BIT["pedestrian"] else "ignoring"
        for from_s, to_s in _merged(closures, begin_s):
            times = {"begin": f"{from_s:.3f}"} | ({"end": f"{to_s:.3f}"} if to_s < math.inf else {})
            interval = ElementTree.SubElement(rerouter, "interval", times)
            ElementTree.SubElement(interval, "closingLaneReroute", id=name, allow=still_allowed)
        yield rerouter


def speed_signs(network: Network, slowed: Records) -> Iterator[ElementTree.Element]:
    """They do in plain SUMO what SpeedLimits does in ours."""
    for lane in np.unique(slowed["lane"]).tolist():
        own = slowed[slowed["lane"] == lane]
        name = network.lane_ids[lane]
        sign = ElementTree.Element("variableSpeedSign", id=f"incident:{name}", lanes=name)
        for time_s in filter(np.isfinite, np.unique([own["begin_s"], own["end_s"]]).tolist()):
            speed_ms = restricted(network.lane_speed_ms, network.lane_allow, in_force(own, time_s))[0][lane]
            ElementTree.SubElement(sign, "step", time=f"{time_s:.10g}", speed=f"{speed_ms:.10g}")
        yield sign


def _merged(closures: Records, begin_s: float) -> list[list[float]]:
    spans: list[list[float]] = []
    for from_s, to_s in sorted(zip(closures["begin_s"].tolist(), closures["end_s"].tolist(), strict=True)):
        if spans and from_s <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], to_s)
        elif to_s > begin_s:
            spans.append([max(from_s, begin_s), to_s])
    return spans


class SpeedLimits:
    """Lowers speed limits for as long as incidents last, and gives back what a sign has set in the meantime."""

    def __init__(self, api: Any, network: Network, restrictions: Records) -> None:
        self._api = api
        self._network = network
        self._restrictions = restrictions
        self._usual_ms: dict[str, float] = {}
        self._set_ms: dict[str, float] = {}

    def undo(self, lane_speed_ms: Floats) -> None:
        """Put in what the limits would be without incidents."""
        for name, speed_ms in self._usual_ms.items():
            if name in self._network.lane_index:
                lane_speed_ms[self._network.lane_index[name]] = speed_ms

    def tick(self, time_s: float) -> None:
        active = in_force(self._restrictions, time_s)
        wanted: dict[str, float] = {}
        for lane, speed_ms in active[active["barred"] == 0][["lane", "speed_ms"]].tolist():
            name = self._network.lane_ids[lane]
            wanted[name] = min(wanted.get(name, math.inf), speed_ms)
        for name in sorted(wanted.keys() | self._set_ms.keys()):
            now_ms = self._api.lane.getMaxSpeed(name)
            if now_ms != self._set_ms.get(name):
                self._usual_ms[name] = now_ms
            self._set_ms[name] = min(self._usual_ms[name], wanted.get(name, math.inf))
            if self._set_ms[name] != now_ms:
                self._api.lane.setMaxSpeed(name, self._set_ms[name])
            if name not in wanted:
                del self._set_ms[name], self._usual_ms[name]


def loosen_departures(config: Config, network: Network, incidents: Records, scratch: Path) -> dict[str, str]:
    """Write the copies that these RESTRICTIONs call for, and return the options that load them."""
    lists = {option: config.files(option) for option in ("additional-files", "route-files")}
    paths = [path for files in lists.values() for path in files]
    reader = _DepartureReader(config, network, incidents)
    if not len(incidents) or not (reader.has_defaults or any(_INSISTS.search(xml_content(path)) for path in paths)):
        return {}
    copies = {}
    for number, path in enumerate(paths):
        reader.changes = {}
        read_xml(path, reader.start, reader.end)
        if reader.changes:
            copies[path] = scratch / f"{number}.{path.name.partition('.')[0]}.xml"
            _copy(path, copies[path], reader.changes)
    return {
        option: ",".join(str(copies.get(path, path)) for path in files)
        for option, files in lists.items()
        if copies.keys() & files
    }


class _DepartureReader:
    """Finds the vehicles that insist on a lane or a speed which an incident may deny them, and what to change."""

    def __init__(self, config: Config, network: Network, incidents: Records) -> None:
        self.changes: dict[str, Attributes] = {}
        self._defaults = {
            name: config.options.get(f"default.{name.lower()}", "") for name in ("departLane", "departSpeed")
        }
        self.has_defaults = any(self._defaults.values())
        self._hit = [
            (network.edge_ids[edge], str(lane - network.lane_start[edge]), barred, speed_ms)
            for lane, _, _, barred, speed_ms in incidents.tolist()
            for edge in [network.lane_edge[lane]]
        ]
        open_allow = restricted(network.lane_speed_ms, network.lane_allow, incidents)[1]
        lost = network.edge_allow(network.lane_allow) & ~network.edge_allow(open_allow) & classes.MOTOR
        self._cut = {network.edge_ids[edge] for edge in np.flatnonzero(lost).tolist()}
        self._starts: dict[str, set[str]] = {}  # The first edges of each route, or of each district.
        self._open: list[tuple[Attributes, set[str]]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        found = {*get("edges", "").split()[: None if tag == "taz" else 1]} if tag in ("route", "taz") else set()
        if tag == "tazSource":
            found.add(attributes["id"])
        for name in (get("route"), get("refId"), get("fromTaz"), *get("routes", "").split()):
            found |= self._starts.get(name or "", set())
        if tag in VEHICLES and "from" in attributes:
            found.add(attributes["from"])
        self._open.append((attributes, found))

    def end(self, tag: str) -> None:
        attributes, found = self._open.pop()
        if tag in VEHICLES:
            anywhere = not found or "departEdge" in attributes
            if changes := self._loosened(attributes, None if anywhere else found):
                self.changes[attributes.get("id", "")] = changes
        elif tag in ("route", "routeDistribution", "taz", "tazSource"):
            if tag != "tazSource" and "id" in attributes:
                self._starts[attributes["id"]] = found
            if len(self._open) > 1:
                self._open[-1][1].update(found)

    def _loosened(self, attributes: Attributes, starts: Iterable[str] | None) -> Attributes:
        lane, speed = (attributes.get(name, default) for name, default in self._defaults.items())
        vias = attributes.get("via", "").split()
        changes = {} if self._cut.isdisjoint(vias) else {"via": " ".join(via for via in vias if via not in self._cut)}
        for edge, index, barred, speed_ms in self._hit:
            if starts is None or edge in starts:
                if barred and lane in (index, "random"):
                    changes["departLane"] = "free" if lane == "random" else "best"
                if re.match(r"[\d.]", speed) and float(speed) > (0 if barred else speed_ms):
                    changes["departSpeed"] = "max"
        return changes


def _copy(source: Path, target: Path, changes: dict[str, Attributes]) -> None:
    from xml.sax.saxutils import XMLGenerator  # Slow to import, and few runs need a copy.

    with target.open("wb") as file:
        writer = XMLGenerator(file, "utf-8", short_empty_elements=True)

        def start(tag: str, attributes: Attributes) -> None:
            kept = {key: value for key, value in attributes.items() if not key.startswith("xsi:")}
            kept = located(tag, kept, source.parent)
            if tag in VEHICLES:
                kept |= changes.get(kept.get("id", ""), {})
                if kept.get("via") == "":
                    del kept["via"]
            writer.startElement(tag, AttributesImpl(kept))

        read_xml(source, start, writer.endElement)
        writer.endDocument()

"""Let vehicles depart on a road that has an incident.

SUMO aborts when a vehicle is to depart on a closed lane that it names or draws at random, or at a given speed that a
slowed lane does not allow, or has a via edge with no open lane. Such vehicles are loaded from a copy of their file.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from xml.sax.xmlreader import AttributesImpl

import numpy as np

from bdrp_sumo.engines.incidents import restricted
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.xml import VEHICLES, Attributes, located, read_xml, xml_content
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network

_INSISTS = re.compile(rb"""depart(?:Lane|Speed)\s*=\s*["'](?:[\d.]|random["'])|<include|via\s*=""")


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

"""Turn an OpenStreetMap file, plain or packed, into a SUMO network by the recipe in networks/osm.*."""

import logging
import re
import shutil
import tempfile
from collections.abc import Iterable
from functools import reduce
from operator import or_
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from scipy.spatial.distance import pdist

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import read_xml, write_elements
from bdrp_sumo.model.classes import names_of
from bdrp_sumo.scenarios.empty_road_routes import open_edges
from bdrp_sumo.scenarios.maps.access import (
    EVERYBODY,
    TRAFFIC,
    has_rules,
    is_timed,
    lane_permissions,
    place_barriers,
    without_rules,
)
from bdrp_sumo.scenarios.maps.driving_side import driving_side
from bdrp_sumo.scenarios.maps.osm_file import TYPES, Boundary, Map, read_map, unpack, write_map
from bdrp_sumo.scenarios.maps.turns import Link, Links, Turns
from bdrp_sumo.scenarios.scenario_files import write_network

CREDIT = "Map data © OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)."

_STUB_M = 15.0  # Two cars.
_WIDEST_JUNCTION_M = 70.0

_log = logging.getLogger("bdrp_sumo.scenarios")


def build_network(
    osm: Path, net_file: Path, boundary: Boundary | None = None, side: str | None = None, *, guess_signals: bool = False
) -> str:
    """Returns the side that traffic drives on, which follows from the map unless it is given.

    Signals are guessed where main roads cross, if the map has none or `guess_signals` is set.
    """
    # netconvert reads a comma in a file's name as a list, so it only sees copies with plain names.
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        plain = Path(scratch, "map.osm")
        unpack(osm, plain)
        try:
            found = read_map(plain)
            _check(osm, found, boundary)
            side = side or driving_side(found, boundary)
            has_signals = any(node.tags.get("highway") == "traffic_signals" for node in found.nodes.values())
            built = _Conversion(Path(scratch), found, boundary, side).run(guess_signals or not has_signals)
        except BdrpError as error:
            message = str(error).replace(str(plain), str(osm))
            raise BdrpError(message if str(osm) in message else f"Cannot make a network of {osm}. {message}") from None
        # netconvert escapes a street's name twice, which would turn Mary's into Mary&apos;s.
        built.write_bytes(re.sub(rb"&amp;(?=(amp|apos|quot|lt|gt);)", b"&", built.read_bytes()))
        write_network(built, net_file, CREDIT)
    return side


def _check(osm: Path, found: Map, boundary: Boundary | None) -> None:
    if found.root != "osm":
        raise BdrpError(f"{osm} is not an OpenStreetMap file: it starts with <{found.root}>, not <osm>.")
    if not found.roads:
        raise BdrpError(f"{osm} has no roads for cars: no way is tagged highway=primary, residential or the like.")
    if boundary and not found.nodes_inside(boundary):
        raise BdrpError(
            f"{osm} has nothing between longitude {boundary.west} and {boundary.east}, latitude {boundary.south} and "
            f"{boundary.north}. For a map of another place, use `python -m bdrp_sumo scenario MAP --out DIR`."
        )
    if not found.nodes:
        raise BdrpError(f"{osm} has ways but not their nodes. Export it with the nodes.")
    if found.cut_roads and not boundary:
        _log.warning("%d roads of %s have nodes that it lacks, and lose those parts.", found.cut_roads, osm)
    tagged = [way.tags for way in found.roads.values()] + [relation.tags for relation in found.restrictions]
    if timed := sum(is_timed(tags) for tags in tagged):
        _log.warning("%d rules of access or turning hold only at times, and are left out.", timed)


class _Conversion:
    """netconvert's runs, with their files in one folder."""

    def __init__(self, folder: Path, found: Map, boundary: Boundary | None, side: str) -> None:
        self._folder = folder
        self._map = found
        self._side = side
        self._barriers = place_barriers(found)
        self._recipe = shutil.copy(TYPES.with_name("osm.netccfg"), folder)
        ways = {name: without_rules(way, side) for name, way in found.roads.items()}
        write_map(folder / "roads.osm", found.nodes, ways)
        self._import = ["--osm-files", folder / "roads.osm", "--type-files", shutil.copy(TYPES, folder)]
        if side == "left":
            self._import.append("--lefthand")
        if boundary:
            self._import += ["--keep-edges.in-geo-boundary", ",".join(map(str, boundary))]

    def run(self, guess_signals: bool) -> Path:
        roads = self._map.roads.values()
        if not (self._barriers or self._map.restrictions or any(has_rules(way.tags) for way in roads)):
            return self._build([], guess_signals)
        edges, links = self._links()
        # The turns that nobody may take go at once, so that netconvert gives their lanes to the others.
        banned = [chain for chain, who in links.bans.items() if len(chain) == 2 and who & TRAFFIC == TRAFFIC]
        deletions = [Element("delete", {"from": before, "to": after}) for before, after in banned]
        built = self._build(self._patch(edges, deletions), guess_signals)
        turns = Turns(built, links)
        if changes := list(turns.changes()):
            if copies := list(turns.new_edges()):
                _log.info(
                    "For turn restrictions that pass along them, some roads have a second edge. Give it too when you "
                    f"close or count one: {', '.join(edge.attrib['id'] for edge in copies)}."
                )
            patch = self._patch(copies, changes)
            run_tool("netconvert", ["-s", built, "-o", built, "--tls.rebuild", "--no-turnarounds", *patch])
        return built

    def _links(self) -> tuple[list[Element], Links]:
        """Import the map as it is. Returns what to change about each edge, and the edges that are then left."""
        plain = self._folder / "links"
        run_tool("netconvert", [*self._import, "--plain-output-prefix", plain, "--no-internal-links"])
        ways = {f"-{way}": (way, "backward") for way in self._map.roads}
        ways |= {f"{way}": (way, "forward") for way in self._map.roads}
        changes = []
        links = {}
        for edge in ElementTree.parse(f"{plain}.edg.xml").iterfind("edge"):
            name = edge.attrib["id"]
            way, direction = ways[name.partition("#")[0]]
            start = int(edge.attrib["from"])
            end = int(edge.attrib["to"])
            lanes = lane_permissions(self._map.roads[way].tags, direction, int(edge.attrib["numLanes"]), self._side)
            passing = self._barriers.get(start, EVERYBODY) & self._barriers.get(end, EVERYBODY)
            lanes = [allowed & passing for allowed in lanes if allowed & passing & TRAFFIC]
            if lanes:
                course = self._map.nodes[start].offset_m(self._map.nodes[end])
                links[name] = Link(way, start, end, course, reduce(or_, lanes))
            changes.append(_with_lanes(name, lanes))
        return changes, Links(links, self._map.restrictions)

    def _patch(self, edges: Iterable[Element], connections: Iterable[Element]) -> list[object]:
        write_elements(self._folder / "patch.edg.xml", "edges", edges)
        write_elements(self._folder / "patch.con.xml", "connections", connections)
        return ["-e", self._folder / "patch.edg.xml", "-x", self._folder / "patch.con.xml"]

    def _build(self, patch: list[object], guess_signals: bool) -> Path:
        """Import the map, then join what is left in pieces. Signals are guessed last, when the junctions are whole."""
        recipe = ["-c", self._recipe, f"--edges.join={not patch}"]  # Edges that it joins forget their links.
        rough = self._folder / "rough.net.xml"
        said = run_tool("netconvert", [*recipe, *self._import, *patch, "-o", rough, "-v"])
        if apart := re.search(r"components and removed \d+ \(([1-9]\d*) edges", said):
            _log.info("%s edges are left out, as no road joins them to the largest part of the map.", apart[1])
        joins = self._folder / "joins.nod.xml"
        write_elements(joins, "nodes", (Element("join", nodes=" ".join(group)) for group in split_junctions(rough)))
        built = self._folder / "net.xml"
        args = [*recipe, "-s", rough, "-o", built, "--junctions.join=false", f"--tls.guess={guess_signals}"]
        try:
            run_tool("netconvert", [*args, "-n", joins])
        except BdrpError as error:  # It can crash on a join that it would not have made itself.
            _log.warning("Some junctions stay in pieces, where traffic may lock. %s", error)
            run_tool("netconvert", args)
        return built


def _with_lanes(name: str, lanes: list[int]) -> Element:
    """An edge that admits these classes. Its lanes carry its name, which netconvert keeps as it merges edges."""
    if not lanes:
        return Element("delete", id=name)
    edge = Element("edge", id=name, numLanes=str(len(lanes)))
    for index, allowed in enumerate(lanes):
        lane = SubElement(edge, "lane", index=str(index), allow=names_of(allowed))
        SubElement(lane, "param", key="origId", value=name)
    return edge


def split_junctions(net_file: Path) -> list[list[str]]:
    """Groups of nodes that should be one. The shortest stubs go first, and no group outgrows a large crossing."""
    network = read_network(net_file)
    on_roundabout: set[str] = set()
    read_xml(net_file, lambda tag, at: on_roundabout.update(at["nodes"].split() if tag == "roundabout" else ()))
    for_cars = open_edges(network)
    groups = {node: [node] for node in range(len(network.node_ids))}
    for edge in np.argsort(network.length_m, kind="stable"):
        if network.length_m[edge] >= _STUB_M:
            break
        first = groups[int(network.edge_from[edge])]
        second = groups[int(network.edge_to[edge])]
        if not for_cars[edge] or any(network.node_ids[node] in on_roundabout for node in first + second):
            continue
        if first is not second and pdist(network.node_xy[first + second]).max() <= _WIDEST_JUNCTION_M:
            groups |= dict.fromkeys(first + second, first + second)
    return [
        [network.node_ids[node] for node in group] for first, group in groups.items() if group[1:] and first == group[0]
    ]

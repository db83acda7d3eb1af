"""Turn an OpenStreetMap file, plain or packed, into a SUMO network by the recipe in networks/osm.*."""

import bz2
import gzip
import logging
import lzma
import math
import re
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import numpy as np
from scipy.spatial.distance import pdist

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import cannot_read
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import Attributes, as_utf8, read_xml, write_elements
from bdrp_sumo.model import classes
from bdrp_sumo.scenarios.scenario_files import DATA, write_network

CREDIT = "Map data © OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)."

_TYPES = DATA / "networks" / "osm.typ.xml"

_UNPACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}
_SECTIONS = ("node", "way", "relation")
_DEGREE_KM = 111.2
_LARGEST_BOX_KM2 = 2500
_STUB_M = 15.0  # Two cars.
_WIDEST_JUNCTION_M = 70.0

_log = logging.getLogger("bdrp_sumo.scenarios")


class Boundary(NamedTuple):
    west: float
    south: float
    east: float
    north: float


def read_boundary(text: str) -> Boundary:
    """From the text of --bbox."""
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        raise BdrpError(
            f"--bbox takes four numbers, WEST,SOUTH,EAST,NORTH, with decimal points, not {text!r}."
        ) from None
    if not (-180 <= west < east <= 180 and -90 <= south < north <= 90):
        raise BdrpError(
            f"--bbox {text} is no box. The order is WEST,SOUTH,EAST,NORTH: the lesser longitude, the lesser latitude, "
            "then the greater of each."
        )
    area_km2 = (east - west) * math.cos(math.radians(south + north) / 2) * (north - south) * _DEGREE_KM**2
    if area_km2 > _LARGEST_BOX_KM2:
        raise BdrpError(
            f"--bbox covers {area_km2:,.0f} km², and may cover at most {_LARGEST_BOX_KM2:,}. "
            "For a larger area, give an OSM file without --bbox."
        )
    return Boundary(west, south, east, north)


@dataclass
class Survey:
    """What a map holds."""

    root: str = ""
    nodes: int = 0
    roads: int = 0
    signals: int = 0
    cut_roads: int = 0  # Those with a node that the map lacks.
    closed_to_lorries: set[str] = field(default_factory=set)  # The ids of the ways with hgv=no.
    is_sorted: bool = True  # All nodes come before the ways, and those before the relations.


def build_network(osm: Path, net_file: Path, boundary: Boundary | None = None, *, guess_signals: bool = False) -> None:
    """Signals are guessed where main roads cross, if the map has none or `guess_signals` is set."""
    # netconvert reads a comma in a file's name as a list, so it only sees copies with plain names.
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        plain = Path(scratch, "map.osm")
        unpack(osm, plain)
        try:
            found = survey(plain, boundary)
            _check(osm, found, boundary)
            if not found.is_sorted:
                _sort(plain)
            if found.cut_roads and not boundary:
                _log.warning("%d roads of %s have nodes that it lacks, and lose those parts.", found.cut_roads, osm)
            built = _convert(plain, boundary, guess_signals or not found.signals, found.closed_to_lorries)
        except BdrpError as error:
            message = str(error).replace(str(plain), str(osm))
            raise BdrpError(message if str(osm) in message else f"Cannot make a network of {osm}. {message}") from None
        # netconvert escapes a street's name twice, which would turn Mary's into Mary&apos;s.
        built.write_bytes(re.sub(rb"&amp;(?=(amp|apos|quot|lt|gt);)", b"&", built.read_bytes()))
        write_network(built, net_file, CREDIT)


def survey(path: Path, boundary: Boundary | None = None) -> Survey:
    """Count an unpacked map's roads and signals, and its nodes inside the boundary."""
    found, kept = Survey(), set(highways())
    seen_nodes: set[str] = set()
    unseen: list[str] = []  # The present way's nodes that have not come yet.
    waiting_roads: list[list[str]] = []
    section = 0
    way_id = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section, unseen, way_id
        found.root = found.root or tag
        if tag in _SECTIONS:
            found.is_sorted &= _SECTIONS.index(tag) >= section
            section = _SECTIONS.index(tag)
            unseen = []
            way_id = attributes.get("id", "") if tag == "way" else ""
        if tag == "nd" and attributes.get("ref", "") not in seen_nodes:
            unseen.append(attributes.get("ref", ""))
        elif tag == "node" and "lon" in attributes:
            seen_nodes.add(attributes["id"])
            lon, lat = float(attributes["lon"]), float(attributes["lat"])
            if not (abs(lon) <= 180 and abs(lat) <= 90):
                raise ValueError(f"longitude {lon} and latitude {lat} are not on Earth")
            found.nodes += not boundary or (
                boundary.west <= lon <= boundary.east and boundary.south <= lat <= boundary.north
            )
        elif tag == "tag" and attributes["k"] == "highway":
            found.roads += attributes["v"] in kept
            found.signals += attributes["v"] == "traffic_signals"
            if attributes["v"] in kept:
                waiting_roads.append(unseen)
        elif tag == "tag" and way_id and (attributes["k"], attributes.get("v")) == ("hgv", "no"):
            found.closed_to_lorries.add(way_id)

    read_xml(path, start)
    found.cut_roads = sum(not seen_nodes.issuperset(nodes) for nodes in waiting_roads)
    return found


def _sort(plain: Path) -> None:
    """netconvert stops looking for nodes at the first way, and for ways at the first relation."""
    sections: dict[str, list[str]] = {name: [] for name in _SECTIONS}
    entered: list[str] = []

    def write(text: str) -> None:
        if len(entered) > 1 and entered[1] in sections:
            sections[entered[1]].append(text)

    def start(tag: str, attributes: Attributes) -> None:
        entered.append(tag)
        values = " ".join(f"{key}={quoteattr(value)}" for key, value in attributes.items())
        write(f"<{tag} {values}>")

    def end(tag: str) -> None:
        write(f"</{tag}>\n")
        entered.pop()

    read_xml(plain, start, end)
    with plain.open("w", encoding="utf-8") as file:
        file.writelines(chain(['<osm version="0.6">\n'], *sections.values(), ["</osm>\n"]))


def highways() -> list[str]:
    """The values of OSM's `highway` tag that the recipe keeps."""
    names: list[str] = []
    read_xml(_TYPES, lambda _, attributes: names.append(attributes.get("id", "")))
    return [name.removeprefix("highway.") for name in names if name]


def _check(osm: Path, found: Survey, boundary: Boundary | None) -> None:
    if found.root != "osm":
        raise BdrpError(f"{osm} is not an OpenStreetMap file: it starts with <{found.root}>, not <osm>.")
    if not found.roads:
        raise BdrpError(f"{osm} has no roads for cars: no way is tagged highway=primary, residential or the like.")
    if not found.nodes and boundary:
        raise BdrpError(
            f"{osm} has nothing between longitude {boundary.west} and {boundary.east}, latitude {boundary.south} and "
            f"{boundary.north}. For a map of another place, use `python -m bdrp_sumo scenario MAP --out DIR`."
        )
    if not found.nodes:
        raise BdrpError(f"{osm} has ways but not their nodes. Export it with the nodes.")


def _convert(plain: Path, boundary: Boundary | None, guess_signals: bool, closed_to_lorries: set[str]) -> Path:
    """Import the map, then join what is left in pieces. Signals are guessed last, when the junctions are whole."""

    rough, joins, built = (plain.with_name(name) for name in ("rough.net.xml", "joins.nod.xml", "net.xml"))
    types, recipe = (shutil.copy(path, plain.parent) for path in (_TYPES, _TYPES.with_name("osm.netccfg")))
    clip = ["--keep-edges.in-geo-boundary", ",".join(map(str, boundary))] if boundary else []
    args = ["-c", recipe, "--type-files", types, "--osm-files", plain, "-o", rough, "-v", *clip]
    said = run_tool("netconvert", [*args, f"--output.original-names={bool(closed_to_lorries)}"])
    if apart := re.search(r"components and removed \d+ \(([1-9]\d*) edges", said):
        _log.info("%s edges are left out, as no road joins them to the largest part of the map.", apart[1])
    lines = [f"<join nodes={quoteattr(' '.join(group))}/>" for group in split_junctions(rough)]
    joins.write_text("\n".join(["<nodes>", *lines, "</nodes>"]), encoding="utf-8")
    args = ["-c", recipe, "-s", rough, "-o", built, "--junctions.join=false", f"--tls.guess={guess_signals}"]
    if closed_to_lorries:
        args += ["-e", _lorry_bans(rough, closed_to_lorries)]
    try:
        run_tool("netconvert", [*args, "-n", joins])
    except BdrpError as error:  # It can crash on a join that it would not have made itself.
        _log.warning("Some junctions stay in pieces, where traffic may lock. %s", error)
        run_tool("netconvert", args)
    return built


def _lorry_bans(net_file: Path, ways: set[str]) -> Path:
    """A file that closes the lanes made of these ways to lorries, as netconvert does not read the tag hgv."""
    edges = []
    for edge in ElementTree.parse(net_file).iterfind("edge"):
        made_of = " ".join(each.get("value", "") for each in edge.iterfind(".//param[@key='origId']"))
        if ways.intersection(made_of.split()):
            edges.append(ElementTree.Element("edge", id=edge.attrib["id"]))
            for lane in edge.iterfind("lane"):
                admitted = classes.permitted(lane.get("allow"), lane.get("disallow"))
                closed = [name for name in classes.NAMES if not admitted & classes.BIT[name]]
                disallow = " ".join([*closed, "truck", "trailer"])
                ElementTree.SubElement(edges[-1], "lane", index=lane.attrib["index"], disallow=disallow)
    path = net_file.with_name("bans.edg.xml")
    write_elements(path, "edges", edges)
    return path


def split_junctions(net_file: Path) -> list[list[str]]:
    """Groups of nodes that should be one. The shortest stubs go first, and no group outgrows a large crossing."""
    network = read_network(net_file)
    on_roundabout: set[str] = set()
    read_xml(net_file, lambda tag, at: on_roundabout.update(at["nodes"].split() if tag == "roundabout" else ()))
    groups = {node: [node] for node in range(len(network.node_ids))}
    for edge in np.argsort(network.length_m, kind="stable"):
        if network.length_m[edge] >= _STUB_M:
            break
        first, second = groups[int(network.edge_from[edge])], groups[int(network.edge_to[edge])]
        if any(network.node_ids[node] in on_roundabout for node in first + second):
            continue
        if first is not second and pdist(network.node_xy[first + second]).max() <= _WIDEST_JUNCTION_M:
            groups |= dict.fromkeys(first + second, first + second)
    return [
        [network.node_ids[node] for node in group] for first, group in groups.items() if group[1:] and first == group[0]
    ]


def root_tag(path: Path) -> str:
    """The name of an XML file's first element, which tells its kind better than the file's name does."""
    with _unpacked(path) as file:
        try:
            parser: Any = ElementTree.XMLPullParser(["start"])
            for chunk in as_utf8(file, path):
                parser.feed(chunk.decode(errors="replace"))
                if first := next(parser.read_events(), None):
                    return str(first[1].tag)
            raise ValueError("it has no element")
        except (ElementTree.ParseError, ValueError, LookupError) as error:
            raise BdrpError(f"{path} is not well-formed XML: {error}.") from None


def unpack(path: Path, plain: Path) -> None:
    """Copy an XML file's content, whatever it is compressed with."""
    with _unpacked(path) as source, plain.open("wb") as target:
        shutil.copyfileobj(source, target)


@contextmanager
def _unpacked(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            magic = file.read(2)
        with _UNPACKERS.get(magic, open)(path, "rb") as file:
            head = file.read(4096)
            if b"OSMHeader" in head[:32]:
                raise BdrpError(f"{path} is in the PBF format. Make XML of it with: osmium cat FILE -o map.osm")
            if head.lstrip().startswith((b"{", b"PK")):
                raise BdrpError(f"{path} is JSON or a zip archive. Give XML: plain, .gz, .bz2 or .xz.")
            # Pasted text often starts with a blank line, which XML forbids.
            blank = len(head) - len(head.lstrip())
            file.seek(0 if b"\0" in head else blank)
            yield file
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise cannot_read(path, error) from None

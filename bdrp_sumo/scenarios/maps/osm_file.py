"""What an OpenStreetMap file says of roads, read into memory and written back as netconvert needs it."""

import bz2
import gzip
import lzma
import math
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import IO, Any, NamedTuple
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import cannot_read
from bdrp_sumo.inputs.xml import Attributes, as_utf8, read_xml
from bdrp_sumo.scenarios.scenario_files import DATA

TYPES = DATA / "networks" / "osm.typ.xml"

_UNPACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}
_DEGREE_KM = 111.2
_LARGEST_BOX_KM2 = 2500

Tags = dict[str, str]


class Boundary(NamedTuple):
    west: float
    south: float
    east: float
    north: float


class Node(NamedTuple):
    lon: float
    lat: float
    tags: Tags

    def offset_m(self, other: "Node") -> complex:
        """The way to a node nearby: east is the real part, and north the imaginary."""
        east = (other.lon - self.lon) * math.cos(math.radians(self.lat))
        return complex(east, other.lat - self.lat) * _DEGREE_KM * 1000


class Road(NamedTuple):
    nodes: list[int]
    tags: Tags


class Member(NamedTuple):
    role: str
    kind: str
    ref: int


class TurnRestriction(NamedTuple):
    members: list[Member]
    tags: Tags


@dataclass
class Map:
    root: str = ""
    nodes: dict[int, Node] = field(default_factory=dict)  # Those of its roads.
    roads: dict[int, Road] = field(default_factory=dict)  # The ways of the kinds that the recipe keeps.
    restrictions: list[TurnRestriction] = field(default_factory=list)
    cut_roads: int = 0  # Those that have lost a node, which the file lacks.

    def nodes_inside(self, boundary: Boundary | None = None) -> list[Node]:
        west, south, east, north = boundary or Boundary(-180, -90, 180, 90)
        return [node for node in self.nodes.values() if west <= node.lon <= east and south <= node.lat <= north]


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


@cache
def highways() -> tuple[str, ...]:
    """The values of OSM's `highway` tag that the recipe keeps."""
    names: list[str] = []
    read_xml(TYPES, lambda _, attributes: names.append(attributes.get("id", "")))
    return tuple(name.removeprefix("highway.") for name in names if name)


def read_map(path: Path) -> Map:
    """From plain XML, with its elements in any order."""
    found = Map()
    entered: Attributes = {}
    tags: Tags = {}
    nodes: list[int] = []
    members: list[Member] = []

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal entered, tags, nodes, members
        found.root = found.root or tag
        if tag == "nd" and "ref" in attributes:
            nodes.append(int(attributes["ref"]))
        elif tag == "tag":
            tags[attributes["k"]] = attributes.get("v", "")
        elif tag == "member":
            members.append(Member(attributes.get("role", ""), attributes["type"], int(attributes["ref"])))
        elif tag in ("node", "way", "relation"):
            entered = attributes
            tags = {}
            nodes = []
            members = []

    def end(tag: str) -> None:
        if entered.get("action") == "delete" or entered.get("visible") == "false":  # As an editor saves them.
            return
        if tag == "node" and "lon" in entered:
            node = Node(float(entered["lon"]), float(entered["lat"]), tags)
            if not (abs(node.lon) <= 180 and abs(node.lat) <= 90):
                raise ValueError(f"longitude {node.lon} and latitude {node.lat} are not on Earth")
            found.nodes[int(entered["id"])] = node
        elif tag == "way" and tags.get("highway") in highways():
            found.roads[int(entered["id"])] = Road(nodes, tags)
        elif tag == "relation" and tags.get("type", "").startswith("restriction"):
            found.restrictions.append(TurnRestriction(members, tags))

    read_xml(path, start, end)
    for way in found.roads.values():
        known = [name for name in way.nodes if name in found.nodes]
        found.cut_roads += len(known) < len(way.nodes)
        way.nodes[:] = known
    used = {name for way in found.roads.values() for name in way.nodes}
    found.nodes = {name: node for name, node in found.nodes.items() if name in used}
    return found


def write_map(path: Path, nodes: dict[int, Node], ways: dict[int, Road]) -> None:
    """The nodes come first: netconvert stops looking for them at the first way."""

    def written(tags: Tags) -> str:
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())

    def lines() -> Iterator[str]:
        yield '<osm version="0.6">\n'
        for name, node in nodes.items():
            yield f'<node id="{name}" lon="{node.lon}" lat="{node.lat}">{written(node.tags)}</node>\n'
        for name, way in ways.items():
            refs = "".join(f'<nd ref="{node}"/>' for node in way.nodes)
            yield f'<way id="{name}">{refs}{written(way.tags)}</way>\n'
        yield "</osm>\n"

    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines())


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

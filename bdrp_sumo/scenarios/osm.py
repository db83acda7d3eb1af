"""Turn an OpenStreetMap file into a SUMO network, by the recipe in networks/osm.*."""

import logging
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from bdrp_sumo.engines.sumo.binaries import run_tool
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.scenarios.packed import unpack
from bdrp_sumo.scenarios.store import DATA
from bdrp_sumo.scenarios.writing import write_network

CREDIT = "Map data © OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)."

_TYPES = DATA / "networks" / "osm.typ.xml"

_log = logging.getLogger("bdrp_sumo.scenarios")


class Boundary(NamedTuple):
    west: float
    south: float
    east: float
    north: float


@dataclass
class Survey:
    """What a map holds."""

    root: str = ""
    nodes: int = 0
    roads: int = 0
    signals: int = 0


def highways() -> list[str]:
    """The values of OSM's `highway` tag that the recipe keeps."""
    names: list[str] = []
    read_xml(_TYPES, lambda _, attributes: names.append(attributes.get("id", "")))
    return [name.removeprefix("highway.") for name in names if name]


def survey(path: Path, boundary: Boundary | None = None) -> Survey:
    """Count an unpacked map's roads and signals, and its nodes inside the boundary."""
    found, kept = Survey(), set(highways())

    def start(tag: str, attributes: Attributes) -> None:
        found.root = found.root or tag
        if tag == "node" and "lon" in attributes:
            lon, lat = float(attributes["lon"]), float(attributes["lat"])
            if not (abs(lon) <= 180 and abs(lat) <= 90):
                raise ValueError(f"longitude {lon} and latitude {lat} are not on Earth")
            found.nodes += not boundary or (
                boundary.west <= lon <= boundary.east and boundary.south <= lat <= boundary.north
            )
        elif tag == "tag" and attributes["k"] == "highway":
            found.roads += attributes["v"] in kept
            found.signals += attributes["v"] == "traffic_signals"

    read_xml(path, start)
    return found


def build_network(osm: Path, net_file: Path, boundary: Boundary | None = None, *, guess_signals: bool = False) -> None:
    """Signals are guessed where main roads cross, if the map has none or `guess_signals` is set."""
    # netconvert reads a comma in a file's name as a list, so it only sees copies with plain names.
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        plain = Path(scratch, "map.osm")
        unpack(osm, plain)
        try:
            found = survey(plain, boundary)
            _check(osm, found, boundary)
            built = _convert(plain, boundary, guess_signals or not found.signals)
        except BdrpError as error:
            message = str(error).replace(str(plain), str(osm))
            raise BdrpError(message if str(osm) in message else f"Cannot make a network of {osm}. {message}") from None
        # netconvert escapes a street's name twice, which would turn Mary's into Mary&apos;s.
        built.write_bytes(re.sub(rb"&amp;(?=(amp|apos|quot|lt|gt);)", b"&", built.read_bytes()))
        write_network(built, net_file, CREDIT)


def _convert(plain: Path, boundary: Boundary | None, guess_signals: bool) -> Path:
    """Import the map, then join what is left in pieces. Signals are guessed last, when the junctions are whole."""
    from bdrp_sumo.scenarios.stubs import split_junctions

    rough, joins, built = (plain.with_name(name) for name in ("rough.net.xml", "joins.nod.xml", "net.xml"))
    types, recipe = (shutil.copy(path, plain.parent) for path in (_TYPES, _TYPES.with_name("osm.netccfg")))
    clip = ["--keep-edges.in-geo-boundary", ",".join(map(str, boundary))] if boundary else []
    run_tool("netconvert", ["-c", recipe, "--type-files", types, "--osm-files", plain, "-o", rough, *clip])
    lines = [f"<join nodes={quoteattr(' '.join(group))}/>" for group in split_junctions(rough)]
    joins.write_text("\n".join(["<nodes>", *lines, "</nodes>"]), encoding="utf-8")
    args = ["-c", recipe, "-s", rough, "-o", built, "--junctions.join=false", f"--tls.guess={guess_signals}"]
    try:
        run_tool("netconvert", [*args, "-n", joins])
    except BdrpError as error:  # It can crash on a join that it would not have made itself.
        _log.warning("Some junctions stay in pieces, where traffic may lock. %s", error)
        run_tool("netconvert", args)
    return built


def _check(osm: Path, found: Survey, boundary: Boundary | None) -> None:
    if found.root != "osm":
        raise BdrpError(f"{osm} is not an OpenStreetMap file: it starts with <{found.root}>, not <osm>.")
    if not found.roads:
        raise BdrpError(f"{osm} has no roads for cars: no way is tagged highway=primary, residential or the like.")
    if not found.nodes and boundary:
        raise BdrpError(
            f"{osm} has nothing between longitude {boundary.west} and {boundary.east}, latitude {boundary.south} and "
            f"{boundary.north}. For a map of another place, use `python -m bdrp_sumo scenario`."
        )
    if not found.nodes:
        raise BdrpError(f"{osm} has ways but not their nodes. Export it with the nodes.")

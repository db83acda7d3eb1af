"""Find the roads that the `avoid` setting names."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.files import read_text
from bdrp_sumo.inputs.settings_file import avoid_files
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.network import Network

_NO_ROADS = re.compile(r"(junction|connection|crossing|walkingArea|tlLogic|poly|poi|taz|additional):|(edge|lane)::|#")
"""What else a selection made with the mouse holds, and notes."""


def avoided_edges(network: Network, avoid: Iterable[str]) -> Flags:
    """Flags by edge. Each name is an edge id, a road type, a list of those, a selection file or a GeoJSON file."""
    flags = np.zeros(len(network.edge_ids), bool)
    roads = _roads_by_name(network) if avoid else {}
    for name in avoid:
        if name in roads or not avoid_files([name]):
            flags[_named(name, roads, network, "avoid")] = True
        elif _is_json(text := read_text(Path(name))):
            flags[_inside(Path(name), network)] = True
        else:
            flags[_selected(text, name, roads, network)] = True
    return flags


def unused_shapes(avoid: Iterable[str]) -> list[str]:
    """Warnings of lines and points in the GeoJSON files that `avoided_edges` has taken."""
    warnings = []
    for path in filter(Path.is_file, avoid_files(avoid)):
        kinds = _shape_kinds(json.loads(text)) if _is_json(text := read_text(path)) else ()
        if count := sum(kind.endswith(("LineString", "Point")) for kind in kinds):
            warnings.append(f"Lines and points in {path} that avoid no road: {count:,}. Draw a polygon round each.")
    return warnings


def _is_json(text: str) -> bool:
    return text.lstrip().startswith(("{", "["))


def _shape_kinds(item: dict[str, Any]) -> Iterator[str]:
    yield item["type"]
    for member in filter(None, [item.get("geometry"), *(item.get("features") or item.get("geometries") or ())]):
        yield from _shape_kinds(member)


def _roads_by_name(network: Network) -> dict[str, list[int]]:
    roads = defaultdict(list)
    for edge, kind in enumerate(network.edge_types):
        for name in filter(None, {kind, *kind.split("|")}):  # A street with a tram is highway.primary|railway.tram.
            roads[name].append(edge)
    for name, edge in network.edge_index.items():
        roads[name].append(edge)
    return dict(roads)


def _named(text: str, roads: Mapping[str, list[int]], network: Network, where: str) -> list[int]:
    """SUMO allows no comma, semicolon, quote or space in an id, so they can only part the names."""
    edges = []
    for name in [text] if text in roads else re.findall(r"""[^\s,;"']+""", text) or [text]:
        if name not in roads:
            types = sorted({part for kind in set(network.edge_types) for part in kind.split("|") if part})
            hint = did_you_mean(name, types) or did_you_mean(name, network.edge_ids)
            listed = f" Its road types are {', '.join(types[:30])}." if types else " Its edges have no road types."
            raise BdrpError(f"{where}: {name!r} is no file, and no edge or road type of the network.{hint or listed}")
        edges += roads[name]
    return edges


def _selected(text: str, file: str, roads: Mapping[str, list[int]], network: Network) -> list[int]:
    """netedit writes edge:ID lines, and sumo-gui lane:ID lines. Bare ids and types are taken too."""
    if "\0" in text or text.lstrip().startswith("<"):
        raise BdrpError(f"{file} is neither a selection file, with edge:ID lines, nor GeoJSON.")
    edges = []
    for number, line in enumerate(map(str.strip, text.rstrip("\x1a").splitlines()), 1):
        if not line or _NO_ROADS.match(line):
            continue
        if line.startswith("lane:") and (lane := network.lane_index.get(line[5:].strip())) is not None:
            edges.append(int(network.lane_edge[lane]))
        else:
            edges += _named(line.removeprefix("edge:"), roads, network, f"{file}, line {number}")
    if not edges:
        raise BdrpError(f"{file} names no road. A selection file has a line edge:ID for each.")
    return edges


def _inside(path: Path, network: Network) -> list[int]:
    """The roads of which any part lies inside a polygon. To touch its border is not to lie inside."""
    import shapely  # Slow to import, and most runs have no polygon.

    from bdrp_sumo.inputs.geography import no_road_inside, read_areas, road_lines

    polygons, lines = np.array([area.polygon for area in read_areas(path, network)]), road_lines(network)
    area, edge = shapely.STRtree(lines).query(polygons, "intersects")
    edges = edge[~shapely.touches(polygons[area], lines[edge])].tolist()
    if not edges:
        raise no_road_inside(path, network)
    return edges

"""Read the zones of a matrix: SUMO's TAZ, or the polygons of a GeoJSON file."""

import logging
import math
import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_text
from bdrp_sumo.inputs.geography import expected_coordinates, read_areas, road_lines
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.car_routes import car_edges
from bdrp_sumo.scenarios.demand.spellings import finder

_FAST_MS = 81 / 3.6
"""Trips begin and end on faster roads only in a polygon that has no others."""

_log = logging.getLogger("bdrp_sumo.scenarios")


class District(NamedTuple):
    """The edges of a zone on which trips begin, and those on which they end, each with its weight."""

    sources: dict[int, float]
    sinks: dict[int, float]


class Zoning(NamedTuple):
    districts: list[District]
    namings: dict[str, list[str]]  # The districts' names, under each of the properties that they have.

    def named(self, wanted: Collection[str]) -> dict[str, District]:
        """The districts by the property that has most of these names. Those with the same name are one."""
        hits = {key: sum(at is not None for at in map(finder(names), wanted)) for key, names in self.namings.items()}
        rank = {key: (hits[key], bool(re.search("zone|taz", key, re.IGNORECASE))) for key in hits}
        best, *equals = (key for key in rank if rank[key] == max(rank.values()))
        if hits[best] and (other := next((key for key in equals if self.namings[key] != self.namings[best]), None)):
            raise BdrpError(
                f"The polygons' properties {best!r} and {other!r} could both name the zones. Call one zone."
            )
        if len(self.namings) > 1:
            _log.info("The zones are named by their property %r.", best)
        merged: dict[str, District] = {}
        for name, district in zip(self.namings[best], self.districts, strict=True):
            for ends, more in zip(merged.setdefault(name, District({}, {})), district, strict=True):
                ends.update(more)
        return {name: district for name, district in merged.items() if name}


def read_zones(path: Path, network: Network) -> Zoning:
    """The content tells the format."""
    start = read_text(path).lstrip()[:1]
    if start == "{":
        areas = read_areas(path, network)
        keys = dict.fromkeys(key for area in areas for key in area.properties)
        if not keys:
            raise BdrpError(f"The polygons in {path} have no names. Give each a property such as zone.")
        districts = _inside([area.polygon for area in areas], network)
        if not any(district.sources for district in districts):
            raise BdrpError(f"No road lies inside the polygons of {path}. {expected_coordinates(network)}")
        return Zoning(districts, {key: [_text(area.properties.get(key)) for area in areas] for key in keys})
    if start != "<" or not (zoning := read_taz([path], network)).districts:
        raise BdrpError(
            f"{path} holds no zones: neither SUMO's <taz> elements nor GeoJSON polygons. "
            "A GIS program can save a shapefile or a GeoPackage as GeoJSON."
        )
    return zoning


def read_taz(files: Iterable[Path], network: Network) -> Zoning:
    """A <taz> that lists no edges has those inside its shape."""
    names: list[str] = []
    districts: list[District] = []
    shapes: dict[int, Any] = {}
    unusable: dict[str, None] = {}
    open_to_cars = car_edges(network)

    def add(ends: dict[int, float], edge_id: str, weight: float) -> None:
        if not 0 <= weight < math.inf:
            raise ValueError(f"a weight cannot be {weight}")
        shapes.pop(len(districts) - 1, None)
        if (edge := network.edge_index.get(edge_id)) is None or not open_to_cars[edge]:
            unusable[edge_id] = None
        elif weight:
            ends[edge] = ends.get(edge, 0) + weight

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "taz":
            names.append(attributes["id"])
            districts.append(District({}, {}))
            if len(corners := attributes.get("shape", "").split()) > 2:
                polygon = shapely.Polygon([[float(each) for each in corner.split(",")[:2]] for corner in corners])
                shapes[len(districts) - 1] = shapely.make_valid(polygon)
            for edge_id in attributes.get("edges", "").split():
                for ends in districts[-1]:
                    add(ends, edge_id, 1.0)
        elif tag in ("tazSource", "tazSink"):
            add(districts[-1][tag == "tazSink"], attributes["id"], float(attributes.get("weight", 1)))

    for path in files:
        read_xml(path, start)
    if unusable:
        _log.warning(
            "Edges of the zones that the network lacks, or that cars may not use, are left out: %s (%d in all).",
            *(", ".join(list(unusable)[:5]), len(unusable)),
        )
    for at, district in zip(shapes, _inside(list(shapes.values()), network) if shapes else (), strict=True):
        districts[at] = district
    return Zoning(districts, {"id": names})


def _inside(polygons: Sequence[Any], network: Network) -> list[District]:
    """A polygon has the roads whose middle it holds, or failing those, the roads that it meets. Each by its length."""
    edges = np.flatnonzero(car_edges(network))
    lines = road_lines(network)[edges]
    trees = shapely.STRtree(shapely.line_interpolate_point(lines, 0.5, normalized=True)), shapely.STRtree(lines)
    districts = []
    for polygon in polygons:
        held, met = (np.sort(edges[tree.query(polygon, "intersects")]) for tree in trees)
        chosen = next((each for each in (held[network.speed_ms[held] < _FAST_MS], held) if len(each)), met)
        weights = dict(zip(chosen.tolist(), network.length_m[chosen].tolist(), strict=True))
        districts.append(District(weights, weights))
    return districts


def _text(value: object) -> str:
    return "" if value is None else str(value).removesuffix(".0" if isinstance(value, float) else "")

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
from bdrp_sumo.inputs.geography import no_road_inside, read_areas, road_lines
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.demand.spellings import finder, some
from bdrp_sumo.scenarios.empty_road_routes import open_edges
from bdrp_sumo.scenarios.scenario_files import Kind

_FAST_MS = 81 / 3.6
"""Trips begin and end on faster roads only in a polygon that has no others."""

_log = logging.getLogger("bdrp_sumo.scenarios")


class District(NamedTuple):
    """The edges of a zone on which trips begin, and those on which they end, each with its weight."""

    sources: dict[int, float]
    sinks: dict[int, float]


class Zoning(NamedTuple):
    areas: list[Any]  # Each is a District as a file lists it, or else a polygon.
    namings: dict[str, list[str]]  # The areas' names, under each of the properties that they have.

    def names(self, wanted: Collection[str]) -> list[str]:
        """The areas' names, by the property that a matrix with these names must mean.

        Row numbers, as a GIS program adds them, fit numbered zones by chance. So a better fit proves nothing.
        """
        places = {key: list(map(finder(names), wanted)) for key, names in self.namings.items()}
        hits = {key: sum(at is not None for at in found) for key, found in places.items()}
        fitting = [key for key in hits if 2 * hits[key] >= max(hits.values())]
        unique = [key for key in fitting if len(set(self.namings[key])) == len(self.areas)]
        called_zone = [key for key in hits if key.lower() == "zone" and hits[key]]
        best, *others = called_zone or [key for key in unique if re.search("(?i)zone|taz", key)] or unique or fitting
        if rivals := [key for key in others if places[key] != places[best]]:
            raise BdrpError(
                f"The polygons' properties {best!r} and {rivals[0]!r} could both name the zones. "
                "Call the right one zone, or remove the other."
            )
        if len(self.namings) > 1:
            _log.info("The zones are named by their property %r.", best)
        return self.namings[best]

    def districts(self, names: Sequence[str], network: Network, kind: Kind) -> dict[str, District]:
        """Each zone's roads that this kind may use. Areas with the same name are one zone."""
        is_open = open_edges(network, kind)
        polygons = [area for area in self.areas if not isinstance(area, District)]
        inside = iter(_inside(polygons, network, kind) if polygons else ())
        merged: dict[str, District] = {}
        closed: set[int] = set()
        for name, area in zip(names, self.areas, strict=True):
            district = area if isinstance(area, District) else next(inside)
            for ends, more in zip(merged.setdefault(name, District({}, {})), district, strict=True):
                ends.update({edge: weight for edge, weight in more.items() if is_open[edge]})
                closed.update(edge for edge in more if not is_open[edge])
        _warn_of_edges(f"{kind} may not use", [network.edge_ids[edge] for edge in sorted(closed)])
        return {name: district for name, district in merged.items() if name}


def read_zones(path: Path, network: Network) -> Zoning:
    """The content tells the format."""
    start = read_text(path).lstrip()[:1]
    if start == "{":
        areas = read_areas(path, network)
        keys = dict.fromkeys(key for area in areas for key in area.properties)
        if not keys:
            raise BdrpError(f"The polygons in {path} have no names. Give each a property such as zone.")
        polygons = [area.polygon for area in areas]
        if not shapely.STRtree(road_lines(network)).query(polygons, "intersects").size:
            raise no_road_inside(path, network)
        return Zoning(polygons, {key: [_text(area.properties.get(key)) for area in areas] for key in keys})
    if start != "<" or not (zoning := read_taz([path], network)).areas:
        raise BdrpError(
            f"{path} holds no zones: neither SUMO's <taz> elements nor GeoJSON polygons. "
            "A GIS program can save a shapefile, a GeoPackage or KML as GeoJSON."
        )
    return zoning


def read_taz(files: Iterable[Path], network: Network) -> Zoning:
    """A <taz> that lists no edges has those inside its shape."""
    names: list[str] = []
    districts: list[District] = []
    shapes: dict[int, Any] = {}
    unusable: dict[str, None] = {}

    def add(ends: dict[int, float], edge_id: str, weight: float) -> None:
        if not 0 <= weight < math.inf:
            raise ValueError(f"a weight cannot be {weight}")
        shapes.pop(len(districts) - 1, None)
        if (edge := network.edge_index.get(edge_id)) is None:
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
    _warn_of_edges("the network lacks", list(unusable))
    return Zoning([shapes.get(at, district) for at, district in enumerate(districts)], {"id": names})


def _warn_of_edges(why: str, edge_ids: Sequence[str]) -> None:
    if edge_ids:
        _log.warning("Edges of the zones that %s are left out: %s (%d in all).", why, some(edge_ids), len(edge_ids))


def _inside(polygons: Sequence[Any], network: Network, kind: Kind) -> list[District]:
    """A polygon has the roads whose middle it holds, or failing those, the roads that it meets. Each by its length."""
    edges = np.flatnonzero(open_edges(network, kind))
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

"""Bring places on Earth, and the polygons of GeoJSON files, into a network's own metres."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely.geometry import shape

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_text
from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.network import Network

_WGS_84 = "OGC:CRS84"
_OTHER_TYPES = (
    "FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString",
)  # fmt: skip


class Area(NamedTuple):
    polygon: Any  # Shapely's, in the network's metres.
    properties: dict[str, Any]  # The feature's, with its own id under "id" if they have none.


def projection(network: Network) -> CRS | None:
    """None if the network is not tied to a place on Earth."""
    try:
        return CRS(network.location.get("projParameter", "!"))
    except ProjError:
        return None


def to_metres(network: Network, points: Floats, crs: str = _WGS_84) -> Floats:
    """Rows of longitude and latitude, or of east and north in `crs`, in the coordinates of a projected network."""
    east_north = Transformer.from_crs(crs, projection(network), always_xy=True).transform(*points.T)
    return np.column_stack(east_north) + np.array(network.location.get("netOffset", "0,0").split(",")[:2], float)


def road_lines(network: Network) -> Records:
    """Each edge's course, as a Shapely line."""
    shapes = [network.shape(edge) for edge in range(len(network.edge_ids))]
    shapes = [np.repeat(points, 2, axis=0) if len(points) < 2 else points for points in shapes]
    owners = np.repeat(np.arange(len(shapes)), [len(points) for points in shapes])
    return np.asarray(shapely.linestrings(np.concatenate(shapes), indices=owners))


def read_areas(path: Path, network: Network) -> list[Area]:
    """The polygons of a GeoJSON file: in WGS 84 or the file's `crs` if the network is projected, else in its metres."""
    try:
        content = json.loads(read_text(path))
        found = [(shape(geometry), properties) for geometry, properties in _polygons(content, {})]
        crs = ((content.get("crs") or {}).get("properties") or {}).get("name")
    except KeyError as error:
        raise BdrpError(f"{path} is not valid GeoJSON: {error} is missing.") from None
    except (ValueError, TypeError, IndexError, AttributeError, RecursionError, shapely.errors.ShapelyError) as error:
        raise BdrpError(f"{path} is not valid GeoJSON: {error}.") from None
    polygons = np.array([polygon for polygon, _ in found], object)
    if not len(corners := shapely.get_coordinates(polygons)):
        raise BdrpError(f"{path} holds no polygon. Points and lines enclose no roads.")
    if projection(network):
        if not crs and not (np.abs(corners) <= 180).all():
            raise BdrpError(f"{path} is not in longitudes and latitudes. Save it in WGS 84 (EPSG:4326).")
        try:
            corners = to_metres(network, corners, crs or _WGS_84)
        except ProjError:
            raise BdrpError(f"{path} has the unknown crs {crs!r}. Save it in WGS 84 (EPSG:4326).") from None
    if not np.isfinite(corners).all():
        raise BdrpError(f"{path} lies far from the network. {expected_coordinates(network)}")
    polygons = shapely.make_valid(shapely.set_coordinates(shapely.force_2d(polygons), corners))
    return [Area(polygon, properties) for polygon, (_, properties) in zip(polygons, found, strict=True)]


def expected_coordinates(network: Network) -> str:
    """A sentence for a message about polygons that miss the network."""
    if projection(network):
        return "Its points must be in WGS 84, with the longitude before the latitude."
    (west, south), (east, north) = network.node_xy.min(axis=0), network.node_xy.max(axis=0)
    return (
        "The network is not tied to a place on Earth, so the points must be in its metres: "
        f"x from {west:.0f} to {east:.0f}, y from {south:.0f} to {north:.0f}."
    )


def _polygons(item: dict[str, Any], properties: dict[str, Any]) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    if item["type"] in ("Polygon", "MultiPolygon"):
        yield item, properties
    elif item["type"] == "Feature" and item.get("geometry"):
        own_id = {"id": item["id"]} if "id" in item else {}
        yield from _polygons(item["geometry"], own_id | (item.get("properties") or {}))
    elif item["type"] not in _OTHER_TYPES:
        raise ValueError(f"there is no type {item['type']!r}")
    for member in item.get("features") or item.get("geometries") or ():
        yield from _polygons(member, properties)

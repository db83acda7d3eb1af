"""Bring places on Earth, and the polygons of GeoJSON files, into a network's own metres."""

import json
import re
from collections.abc import Iterator, Mapping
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
_SIMPLE = "-"
_SIMPLE_DEGREE_M = np.array([111320.0, 111136.0])
"""The length of a degree of longitude at the equator, and of latitude, in netconvert's --simple-projection."""
_OTHER_TYPES = (
    "FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString",
)  # fmt: skip


class Area(NamedTuple):
    polygon: Any  # Shapely's, in the network's metres.
    properties: dict[str, Any]  # The feature's, with its own id under "id" if they have none.


def why_not_on_earth(network: Network) -> str | None:
    """Why longitudes and latitudes cannot be brought onto the network, as a clause. None if they can."""
    if _projection(network.location) is not None:
        return None
    if (parameter := network.location.get("projParameter", "!")) in ("!", ""):
        return "The network is not tied to a place on Earth"
    return f"The network's projection, {parameter!r}, is unknown"


def to_metres(network: Network, points: Floats, crs: str = _WGS_84) -> Floats:
    """Rows of longitude and latitude, or of east and north in `crs`, in the coordinates of a projected network."""
    projection = _projection(network.location)
    if isinstance(projection, CRS):
        projected = _transformed(points, crs, projection)
    else:
        degrees = _transformed(points, crs, _WGS_84)
        projected = degrees * _simple_degree_m(degrees[:, 1])
    return projected + _offset_m(network.location)


def to_degrees(location: Mapping[str, str], points: Floats) -> Floats | None:
    """A network's points as rows of longitude and latitude. None if its `location` does not put them on Earth."""
    projection, projected = _projection(location), points - _offset_m(location)
    if projection is None:
        return None
    if isinstance(projection, CRS):
        degrees = _transformed(projected, projection, _WGS_84)
    else:
        degrees = projected / _simple_degree_m(projected[:, 1] / _SIMPLE_DEGREE_M[1])
    return degrees if np.isfinite(degrees).all() else None


def _projection(location: Mapping[str, str]) -> CRS | str | None:
    """A grid of heights, as in networks from OpenDRIVE, moves no point and is seldom installed."""
    parameter = re.sub(r"\+geoidgrids\S*", "", location.get("projParameter", "!"))
    try:
        projection = _SIMPLE if parameter == _SIMPLE else CRS(parameter)
        if isinstance(projection, CRS):
            Transformer.from_crs(projection, _WGS_84)
    except ProjError:
        return None
    return projection


def _transformed(points: Floats, source: CRS | str, target: CRS | str) -> Floats:
    return np.column_stack(Transformer.from_crs(source, target, always_xy=True).transform(*points.T))


def _simple_degree_m(latitudes: Floats) -> Floats:
    return np.asarray(_SIMPLE_DEGREE_M * np.column_stack([np.cos(np.radians(latitudes)), np.ones(len(latitudes))]))


def _offset_m(location: Mapping[str, str]) -> Floats:
    return np.array(location.get("netOffset", "0,0").split(",")[:2], float)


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
        if "geometryType" in content or content["type"] == "Topology":
            raise BdrpError(f"{path} is Esri JSON or TopoJSON. A GIS program can save it as GeoJSON.")
        found = [(shape(geometry), properties) for geometry, properties in _polygons(content, {})]
        crs = ((content.get("crs") or {}).get("properties") or {}).get("name")
    except KeyError as error:
        raise BdrpError(f"{path} is not valid GeoJSON: {error} is missing.") from None
    except (ValueError, TypeError, IndexError, AttributeError, RecursionError, shapely.errors.ShapelyError) as error:
        raise BdrpError(f"{path} is not valid GeoJSON: {error}.") from None
    polygons = np.array([polygon for polygon, _ in found], object)
    if not len(corners := shapely.get_coordinates(polygons)):
        raise BdrpError(f"{path} holds no polygon. Points and lines enclose no roads.")
    if not why_not_on_earth(network):
        if not crs and not (np.abs(corners) <= 180).all():
            raise BdrpError(f"{path} is not in longitudes and latitudes. Save it in WGS 84 (EPSG:4326).")
        try:
            corners = to_metres(network, corners, crs or _WGS_84)
        except ProjError:
            raise BdrpError(f"{path} has the unknown crs {crs!r}. Save it in WGS 84 (EPSG:4326).") from None
    if not np.isfinite(corners).all():
        raise BdrpError(f"{path} lies far from the network. {_expected_coordinates(network)}")
    polygons = shapely.make_valid(shapely.set_coordinates(polygons, corners))
    return [Area(polygon, properties) for polygon, (_, properties) in zip(polygons, found, strict=True)]


def no_road_inside(path: Path, network: Network) -> BdrpError:
    return BdrpError(f"No road lies inside the polygons of {path}. {_expected_coordinates(network)}")


def _expected_coordinates(network: Network) -> str:
    """A sentence for a message about polygons that miss the network."""
    if not (why := why_not_on_earth(network)):
        return "Its points must be in WGS 84, with the longitude before the latitude."
    (west, south), (east, north) = network.node_xy.min(axis=0), network.node_xy.max(axis=0)
    return (
        f"{why}, so the points must be in its metres: "
        f"x from {west:.0f} to {east:.0f}, y from {south:.0f} to {north:.0f}."
    )


def _polygons(item: dict[str, Any], properties: dict[str, Any]) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    if item["type"] in ("Polygon", "MultiPolygon"):
        yield item | {"coordinates": _flat(item["coordinates"])}, properties
    elif item["type"] == "Feature" and item.get("geometry"):
        own_id = {"id": item["id"]} if "id" in item else {}
        yield from _polygons(item["geometry"], own_id | (item.get("properties") or {}))
    elif item["type"] not in _OTHER_TYPES:
        raise ValueError(f"there is no type {item['type']!r}")
    for member in item.get("features") or item.get("geometries") or ():
        yield from _polygons(member, properties)


def _flat(coordinates: list[Any]) -> list[Any]:
    """Each position without the height, measure or time that may follow its first two values."""
    if coordinates and isinstance(coordinates[0], list):
        return [_flat(part) for part in coordinates]
    return coordinates[:2]

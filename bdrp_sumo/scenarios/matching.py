"""Match the ends of a user's trips to the nearest roads, as the paper did with its taxis."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.routing import car_routes, core_edges
from bdrp_sumo.scenarios.trip_table import Trip, TripTable
from bdrp_sumo.scenarios.writing import Vehicle

_PIECE_M = 10.0
_NEAREST_PIECES = 16


class Matched(NamedTuple):
    vehicles: list[Vehicle]  # By departure.
    unmatched: list[Trip]  # Each with its problem.


class _Roads:
    """Edges cut into short straight pieces, to find the nearest point on any of them."""

    def __init__(self, network: Network, edges: Ints) -> None:
        points, owners, along_m = [], [], []
        for edge in edges:
            shape = network.shape(edge)
            corner_m = np.append(0, np.cumsum(np.linalg.norm(np.diff(shape, axis=0), axis=1)))
            cut_m = np.union1d(corner_m, np.arange(0, corner_m[-1] + 0.01, _PIECE_M))
            cut_m = np.resize(cut_m, max(len(cut_m), 2))
            points.append(np.column_stack([np.interp(cut_m, corner_m, shape[:, axis]) for axis in (0, 1)]))
            along_m.append(cut_m * network.length_m[edge] / max(corner_m[-1], 0.01))
            owners.append(np.full(len(cut_m) - 1, edge, np.int32))
        self._edge = np.concatenate(owners)
        self._start = np.concatenate([each[:-1] for each in points])
        self._step = np.concatenate([np.diff(each, axis=0) for each in points])
        self._start_m = np.concatenate([each[:-1] for each in along_m])
        self._step_m = np.concatenate([np.diff(each) for each in along_m])
        self._tree = KDTree(self._start + self._step / 2)

    def nearest(self, xy: Floats) -> tuple[Ints, Floats, Floats]:
        """For each point: the edge, the position along it, and the distance from it."""
        xy = np.nan_to_num(xy, nan=1e12).clip(-1e12, 1e12)
        _, pieces = self._tree.query(xy, k=list(range(1, min(_NEAREST_PIECES, len(self._edge)) + 1)))
        step, offset = self._step[pieces], xy[:, None] - self._start[pieces]
        share = ((offset * step).sum(axis=2) / np.maximum((step**2).sum(axis=2), 1e-9)).clip(0, 1)
        distance_m = np.linalg.norm(offset - share[..., None] * step, axis=2)
        best = np.arange(len(xy)), distance_m.argmin(axis=1)
        piece = pieces[best]
        return self._edge[piece], self._start_m[piece] + share[best] * self._step_m[piece], distance_m[best]


def match_trips(table: TripTable, network: Network, net_file: Path, max_distance_m: float) -> Matched:
    """Only roads that a car can both reach and leave are candidates, so every matched trip has a route."""
    roads, trips = _Roads(network, core_edges(network)), table.trips
    given = np.array([trip.ends for trip in trips]).reshape(-1, 2)
    found = roads.nearest(_projected(given, net_file) if table.in_degrees else given)
    edges, position_m, distance_m = found[0].reshape(-1, 2), found[1].reshape(-1, 2), found[2].reshape(-1, 2)
    problems = [trip.problem or _too_far(distance_m[row], max_distance_m) for row, trip in enumerate(trips)]
    good = [row for row, problem in enumerate(problems) if not problem]
    if not good:
        hint = ""
        if table.in_degrees and roads.nearest(_projected(given[:, ::-1], net_file))[2].min() <= max_distance_m:
            hint = " Longitude and latitude seem to be swapped."
        raise BdrpError(f"No trip matches the roads. Line {trips[0].line}: {problems[0]}.{hint}")
    if not table.in_degrees and np.nanmax(np.ptp(given.reshape(-1, 4)[good].reshape(-1, 2), axis=0)) < 2:
        raise BdrpError(
            "The x and y columns look like degrees, not metres. If so, name them from_lon, from_lat and so on."
        )

    vehicles = []
    names = _vehicle_ids([trips[row].id for row in good])
    for name, row, route in zip(names, good, car_routes(network, edges[good, 0], edges[good, 1]), strict=True):
        # Rounded down, so that neither lies past the end of its road.
        depart_m, arrive_m = np.floor(position_m[row] * 10) / 10
        if route[0] == route[-1] and depart_m <= arrive_m:  # Only a place behind the start needs the loop.
            route = route[:1]
        placing = f'departLane="best" departPos="{depart_m:.1f}" departSpeed="0" arrivalPos="{arrive_m:.1f}"'
        vehicles.append(Vehicle(name, trips[row].depart_s, route, placing))
    unmatched = [trip._replace(problem=problem) for trip, problem in zip(trips, problems, strict=True) if problem]
    return Matched(sorted(vehicles, key=lambda vehicle: vehicle.depart_s), unmatched)


def _too_far(ends_m: Floats, limit_m: float) -> str:
    return "; ".join(
        f"the {end} is {f'{distance_m:.0f} m' if distance_m < 1e5 else 'over 100 km'} from the nearest usable road"
        for end, distance_m in zip(("origin", "destination"), ends_m, strict=True)
        if distance_m > limit_m
    )


def _projected(lon_lat: Floats, net_file: Path) -> Floats:
    """Longitudes and latitudes in the network's own coordinates."""
    from pyproj import Proj
    from pyproj.exceptions import CRSError

    location: Attributes = {}
    read_xml(net_file, lambda tag, attributes: location.update(attributes) if tag == "location" else None)
    try:
        projection = Proj(location.get("projParameter", "!"))
    except CRSError:
        raise BdrpError(
            f"{net_file.name} is not tied to a place on Earth, so longitudes and latitudes cannot be matched to it. "
            "Give from_x, from_y, to_x and to_y in the network's metres."
        ) from None
    return np.column_stack(projection(*lon_lat.T)) + np.array(location["netOffset"].split(",")[:2], float)


def _vehicle_ids(names: list[str]) -> list[str]:
    """Ids that SUMO accepts. A taxi's later trips get .2, .3 and so on."""
    names = [re.sub(r"""[\s|\\'";,<>&\x00-\x1f\ufffe\uffff]""", "_", name) for name in names]
    taken, seen, unique = set(names), dict.fromkeys(names, 0), []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name}.{seen[name]}" in taken:
            seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name}.{seen[name]}")
    return unique

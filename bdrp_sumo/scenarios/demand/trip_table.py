"""Read a user's trips from a CSV file, and put them on the roads that they name or on the nearest ones."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.fastest_paths import Zone
from bdrp_sumo.inputs.geography import road_lines, to_metres, why_not_on_earth
from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.demand import spellings, tables, times
from bdrp_sumo.scenarios.demand.spellings import LineError, finder
from bdrp_sumo.scenarios.demand.tables import CsvTable, TableFile
from bdrp_sumo.scenarios.demand.vehicle_types import NOT_IN_AN_ID, ON_FOOT, WALKING, Mix, rows_by_kind
from bdrp_sumo.scenarios.empty_road_routes import core_edges, direct_routes, fastest_routes, open_edges
from bdrp_sumo.scenarios.scenario_files import FROM_ITS_START, MOST_MADE, Kind, Matched, Unmatched, Vehicle

_ENDS = {
    "from": "from|origin|orig|o|start|pickup|source|src|departure",
    "to": "to|destination|dest|d|end|dropoff|target|arrival",
}
_PARTS = {
    "lon": "lon|lng|long|longitude", "lat": "lat|latitude", "x": "x", "y": "y",
    "edge": "edge|link", "junction": "junction|node|intersection",
}  # fmt: skip
_STARTING = "departure|depart|dep|start|pickup|begin|origin|from|o"
_COLUMNS = {
    f"{end}_{part}": f"(({ends})({parts})|({parts})({ends}|{number}))(deg|degrees|wgs84|m|id)?"
    for number, (end, ends) in enumerate(_ENDS.items(), 1)
    for part, parts in _PARTS.items()
} | {
    "from": "(from|origin|orig|o|source|src)(id)?",
    "to": "(to|destination|dest|d|target)(id)?",
    "depart": f"([lt]pep)?(({_STARTING})(time|datetime|timestamp|edat)|depart|departure|start|begin){times.FORM}"
    f"|(time|datetime|timestamp|t){times.FORM}",
    "date": f"({_STARTING})?date",
    "count": tables.COUNT,
    "type": tables.VEHICLE_TYPE,
    "id": "(trip|vehicle|taxi)?id|trip|vehicle|name",
}
_NAMED = ("_edge", "_junction", "")
_LAYOUTS = [
    *([f"{end}_{axis}" for end in _ENDS for axis in axes] for axes in (("lon", "lat"), ("x", "y"))),
    *([f"from{one}", f"to{other}"] for one in _NAMED for other in _NAMED),
]
"""The sets of columns that tell a trip's ends, best first."""
_WANTED = (
    "the columns depart, from_lon, from_lat, to_lon and to_lat (or from_x, from_y, to_x and to_y; or from_edge and "
    "to_edge; or from_junction and to_junction). A matrix goes after --matrix"
)


class Trip(NamedTuple):
    line: int
    id: str
    depart_s: float
    ends: tuple[Any, ...]  # The values of the table's `end_columns`: four numbers, or two names.
    vehicles: int
    vehicle_type: str


class TripTable(NamedTuple):
    trips: list[Trip]
    end_columns: list[str]


def read_trips(file: TableFile) -> TripTable:
    """Every row under the header. A coordinate that is left empty is NaN."""

    def layout(table: CsvTable) -> list[str]:
        return next((ends for ends in _LAYOUTS if set(ends) <= table.roles.keys()), [])

    with tables.table_text(file.path) as text:
        table = CsvTable(text, file, _COLUMNS, lambda table: "depart" in table.roles and bool(layout(table)), _WANTED)
        end_columns = layout(table)
        for role in {role for ends in _LAYOUTS for role in ends} - set(end_columns):
            table.roles.pop(role, None)
        table.leave_out_totals(("depart", "id"))
        depart_s = times.read_times(table, "depart")
        ends = [_coordinates(table, role) if len(end_columns) == 4 else table.cells(role) for role in end_columns]
        ids = table.cells("id")
        types = table.cells("type")
        trips = []
        for row, (line, cell) in enumerate(table.cells("count").items()):
            count = spellings.number(cell, table.marks, line) if "count" in table.roles else 1.0
            if not (count >= 0 and count.is_integer()):
                raise LineError(line, f"the count must be a whole number, not {cell!r}.")
            place = tuple(end[line] for end in ends)
            trips.append(Trip(line, ids[line] or str(row), depart_s[line], place, int(count), types[line]))
        table.check_and_tell()
    if not 0 < (total := sum(trip.vehicles for trip in trips)) <= MOST_MADE:
        raise BdrpError(f"{file.path} has {total or 'no'} trips, and a scenario needs 1 and at most {MOST_MADE:,}.")
    return TripTable(trips, end_columns)


def _coordinates(table: CsvTable, role: str) -> dict[int, float]:
    found = {}
    for line, cell in table.cells(role).items():
        in_metres = role.endswith(("_x", "_y"))
        found[line] = spellings.number(cell, table.marks, line) if in_metres else spellings.degrees(cell)
        if math.isnan(found[line]) and not spellings.is_blank(cell):
            raise LineError(line, f"cannot read {role} {cell!r}.")
    return found


_Way = tuple[Ints, str] | str
"""A trip's route and its placing on it, or why it has none."""


def match_trips(table: TripTable, mixes: Mapping[str, Mix], network: Network, max_distance_m: float) -> Matched:
    """A vehicle for each trip, or as many as its count says."""
    random = np.random.default_rng(0)
    drawn = []
    for trip in table.trips:
        kinds = list(mix := mixes[trip.vehicle_type])
        picks = random.choice(len(mix), trip.vehicles, p=[*mix.values()]) if len(mix) > 1 else [0] * trip.vehicles
        drawn += [(trip, kinds[at]) for at in picks]
    lost = {}
    made = {}
    for kind, rows in rows_by_kind(kind for _, kind in drawn).items():
        trips = [drawn[row][0] for row in rows]
        if kind.vclass == WALKING:
            ways: list[_Way] = [ON_FOOT] * len(trips)
        elif len(table.end_columns) == 2:
            ways = _by_name(table, trips, network, kind)
        else:
            ways = _by_place(trips, table.end_columns, network, kind, max_distance_m)
        for row, trip, way in zip(rows, trips, ways, strict=True):
            if isinstance(way, str):
                lost[trip.line] = Unmatched(trip.line, trip.id, way)
            else:
                made[row] = Vehicle(trip.id, trip.depart_s, *way, kind)
    if not made:
        swapped = " Longitude and latitude may be swapped." if table.end_columns[0] == "from_lon" else ""
        raise BdrpError(f"No trip matches the roads. Line {min(lost)}: {lost[min(lost)].reason}.{swapped}")
    vehicles = _with_unique_ids([made[row] for row in sorted(made)])
    return Matched(sorted(vehicles, key=lambda vehicle: vehicle.depart_s), sorted(lost.values()))


def _by_place(
    trips: list[Trip], end_columns: list[str], network: Network, kind: Kind, max_distance_m: float
) -> list[_Way]:
    """Every trip whose ends are near enough to a road has a route."""
    in_degrees = end_columns[0] == "from_lon"
    if in_degrees and (why := why_not_on_earth(network)):
        raise BdrpError(
            f"{why}, so longitudes and latitudes cannot be matched to it. "
            "Give from_x, from_y, to_x and to_y in the network's metres."
        )
    try:
        core = core_edges(network, kind)
    except BdrpError as error:  # Other types may still have roads.
        return [str(error).rstrip(".")] * len(trips)
    given = np.array([trip.ends for trip in trips]).reshape(-1, 2)
    found = _nearest(network, core, to_metres(network, given) if in_degrees else given)
    edges, position_m, distance_m = found[0].reshape(-1, 2), found[1].reshape(-1, 2), found[2].reshape(-1, 2)
    ways: list[_Way] = [_too_far(ends_m, max_distance_m) for ends_m in distance_m]
    for row, column in np.argwhere(np.isnan(given.reshape(-1, 4))):
        ways[row] = f"{end_columns[column]} is empty"
    good = [row for row, problem in enumerate(ways) if not problem]
    if not good:
        return ways
    if not in_degrees and np.ptp(given.reshape(-1, 2, 2)[good], axis=(0, 1)).max() < 2:
        raise BdrpError(
            "The x and y columns look like degrees, not metres. If so, name them from_lon, from_lat and so on."
        )
    for row, route in zip(good, fastest_routes(network, edges[good, 0], edges[good, 1], kind), strict=True):
        # Rounded down, so that neither lies past the end of its road.
        depart_m, arrive_m = np.floor(position_m[row] * 10) / 10
        if route[0] == route[-1] and depart_m <= arrive_m:  # Only a place behind the start needs the loop.
            route = route[:1]
        ways[row] = route, f'departLane="best" departPos="{depart_m:.1f}" departSpeed="0" arrivalPos="{arrive_m:.1f}"'
    return ways


def _nearest(network: Network, edges: Ints, xy: Floats) -> tuple[Ints, Floats, Floats]:
    """For each point: the nearest of these edges, the position on it, and its distance."""
    lines, points = road_lines(network)[edges], shapely.points(np.nan_to_num(xy, nan=1e9).clip(-1e9, 1e9))
    (_, nearest), distance_m = shapely.STRtree(lines).query_nearest(points, return_distance=True, all_matches=False)
    share = shapely.line_locate_point(lines[nearest], points) / np.maximum(shapely.length(lines[nearest]), 0.01)
    return edges[nearest], share * network.length_m[edges[nearest]], distance_m


def _by_name(table: TripTable, trips: list[Trip], network: Network, kind: Kind) -> list[_Way]:
    """A trip from a junction takes the best road out of it, and one to a junction the best road into it."""
    edges = len(network.edge_ids)
    is_open = open_edges(network, kind)
    finders = {"edge": finder(network.edge_ids), "junction": finder(network.node_ids)}
    meant = [
        [column.partition("_")[2]] if "_" in column else _what_ids_name(table, finders) for column in table.end_columns
    ]
    junctions: dict[tuple[int, bool], int] = {}

    def place(name: str, is_end: bool) -> int | str:
        """The edge, or the junction as a zone numbered on from the last edge, or else what is wrong."""
        if "edge" in meant[is_end] and (edge := finders["edge"](name)) is not None:
            return edge if is_open[edge] else f"{kind} may not use the edge {name!r}"
        if "junction" in meant[is_end] and (node := finders["junction"](name)) is not None:
            return junctions.setdefault((node, is_end), edges + len(junctions))
        return f"the network has no {' or '.join(meant[is_end])} {name!r}"

    places = [(place(trip.ends[0], False), place(trip.ends[1], True)) for trip in trips]
    ways: list[_Way] = ["; ".join(each for each in ends if isinstance(each, str)) for ends in places]
    good = [row for row, problem in enumerate(ways) if not problem]
    origins, targets = np.array([places[row] for row in good], np.int32).reshape(-1, 2).T
    zones = [
        Zone("", np.flatnonzero((network.edge_to if is_end else network.edge_from) == node).tolist(), is_end)
        for node, is_end in junctions
    ]
    for row, route in zip(good, direct_routes(network, origins, targets, kind, zones), strict=True):
        origin, target = trips[row].ends
        ways[row] = (route, FROM_ITS_START) if len(route) else f"{kind} has no way from {origin!r} to {target!r}"
    return ways


def _what_ids_name(table: TripTable, finders: Mapping[str, Callable[[str], int | None]]) -> list[str]:
    """Under a bare `from` or `to`, the names decide. An edge and a junction may have the same id."""
    names = {name for trip in table.trips for name in trip.ends}
    edges, junctions = ({name for name in names if find(name) is not None} for find in finders.values())
    if not edges & junctions:
        return list(finders)
    if edges > junctions or junctions > edges:
        return ["edge" if edges > junctions else "junction"]
    raise BdrpError(
        f"{min(edges & junctions)!r} is both an edge and a junction. "
        "Name the columns from_edge and to_edge, or from_junction and to_junction."
    )


def _too_far(ends_m: Floats, limit_m: float) -> str:
    return "; ".join(
        f"the {end} is {f'{distance_m:.0f} m' if distance_m < 1e5 else 'over 100 km'} from the nearest usable road"
        for end, distance_m in zip(("origin", "destination"), ends_m, strict=True)
        if distance_m > limit_m
    )


def _with_unique_ids(vehicles: list[Vehicle]) -> Iterator[Vehicle]:
    """Ids that SUMO accepts. A taxi's later trips get .2, .3 and so on."""
    names = [NOT_IN_AN_ID.sub("_", vehicle.id) for vehicle in vehicles]
    seen = dict.fromkeys(names, 0)
    for vehicle, name in zip(vehicles, names, strict=True):
        seen[name] += 1
        while seen[name] > 1 and f"{name}.{seen[name]}" in seen:
            seen[name] += 1
        yield vehicle._replace(id=name if seen[name] == 1 else f"{name}.{seen[name]}")

"""Read a user's trips from a CSV file, and put them on the roads that they name or on the nearest ones."""

import math
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.fastest_paths import Zone
from bdrp_sumo.inputs.geography import road_lines, to_metres, why_not_on_earth
from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.demand import spellings, tables, times
from bdrp_sumo.scenarios.demand.spellings import finder
from bdrp_sumo.scenarios.demand.tables import Header
from bdrp_sumo.scenarios.demand.vehicle_types import ON_FOOT, WALKING, rows_by_kind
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
    "depart": f"([lt]pep)?(({_STARTING})(time|datetime|timestamp|edat)|depart|departure|start|begin){times.FORM}",
    "time": f"(time|datetime|timestamp|t){times.FORM}",
    "date": f"({_STARTING})?date",
    "count": tables.COUNT,
    "type": tables.VEHICLE_TYPE,
    "id": "(trip)?id|trip",
    "vehicle": "(vehicle|taxi|car)(id)?|name",
}
_NAMED = ("_edge", "_junction", "")
_LAYOUTS = [
    *([f"{end}_{axis}" for end in _ENDS for axis in axes] for axes in (("lon", "lat"), ("x", "y"))),
    *([f"from{one}", f"to{other}"] for one in _NAMED for other in _NAMED),
]
"""The sets of columns that tell a trip's ends, best first."""
_WANTED = (
    "depart, from_lon, from_lat, to_lon and to_lat (or from_x, from_y, to_x and to_y; or from_edge and to_edge; "
    "or from_junction and to_junction)"
)


class Trip(NamedTuple):
    line: int
    id: str
    depart_s: float
    ends: tuple[Any, ...]  # The values of the table's `end_columns`: four numbers, or two names.
    problem: str  # Why the row cannot be used, or nothing.


class TripTable(NamedTuple):
    trips: list[Trip]
    end_columns: list[str]
    counts: list[int]  # How many vehicles make each trip.
    types: list[str]  # Each trip's vehicle type, or nothing.


def read_trips(path: Path) -> TripTable:
    """Every row under the header that is not empty. A row that cannot be read says why."""
    with tables.table_text(path) as text:
        header, columns, end_columns = _find_header(text, path)
        if not (rows := tables.records(text, header, columns)):
            raise BdrpError(f"{path} has a header but no trips.")
        table = _parse(rows, header, columns["depart"], end_columns)
    if sum(table.counts) > MOST_MADE:
        raise BdrpError(f"{path} has {sum(table.counts):,.9g} trips, and a scenario may have at most {MOST_MADE:,}.")
    return table


def _find_header(text: str, path: Path) -> tuple[Header, dict[str, int], list[str]]:
    """The first row that names all the columns, their places, and which of them tell the ends."""
    nearest: tuple[int, str] = (1, "")
    for header in tables.possible_headers(text):
        found = header.places(_COLUMNS)
        for name, stand_in in (("depart", "time"), ("depart", "date"), ("id", "vehicle")):
            if name not in found and stand_in in found:
                found[name] = found.pop(stand_in)
        for ends in _LAYOUTS:
            missing = [name for name in ("depart", *ends) if name not in found]
            if not missing:
                used = {name: found[name] for name in ("depart", *ends, "count") if name in found}
                used |= {name: found[name][:1] for name in ("id", "date", "type") if name in found}
                return header, header.columns(used), ends
            if (present := len(ends) + 1 - len(missing)) > nearest[0]:
                nearest = present, f" Line {header.line} lacks {', '.join(missing)}."
    raise BdrpError(f"{path} needs a header with the columns {_WANTED}.{nearest[1]} A matrix goes after --matrix.")


def _parse(rows: dict[int, dict[str, str]], header: Header, depart_at: int, end_columns: list[str]) -> TripTable:
    in_degrees, coordinates = end_columns[0] == "from_lon", end_columns if len(end_columns) == 4 else []
    numeric = ("depart", "count", *coordinates)
    marks = tables.marks_of((row.get(name, "") for row in rows.values() for name in numeric), header)
    if in_degrees:  # Degrees never reach a thousand, so any mark in them is decimal.
        marks |= {mark for row in rows.values() for name in coordinates for mark in ",." if mark in row[name]}
    departs, dates = ({line: row.get(name, "") for line, row in rows.items()} for name in ("depart", "date"))
    form = tables.time_form([header.cells[depart_at]], [_COLUMNS["depart"], _COLUMNS["time"]], departs[min(rows)])
    depart_s = times.times_s(departs, marks, form, dates)
    table = TripTable([], end_columns, [], [row.get("type", "") for row in rows.values()])
    number = 0  # Numbers the trips of a file without ids. A row of units or a note does not shift them.
    for line, row in rows.items():
        numbers = [
            spellings.degrees(row[name]) if in_degrees else spellings.number(row[name], marks, line)
            for name in coordinates
        ]
        count = spellings.number(row["count"], marks, line) if "count" in row else 1.0
        readable = {"depart": math.isfinite(depart_s[line]), "count": count >= 0 and count.is_integer()}
        readable |= dict(zip(coordinates, map(math.isfinite, numbers), strict=True))
        row["depart"] = f"{dates[line]} {row['depart']}".strip()
        problem = "; ".join(tables.unreadable(name, row[name]) for name, good in readable.items() if not good)
        ends = tuple(numbers or [row[name] for name in end_columns])
        table.trips.append(Trip(line, row.get("id") or str(number), depart_s[line], ends, problem))
        table.counts.append(int(count) if readable["count"] else 1)
        number += any(map(math.isfinite, numbers or [depart_s[line]]))
    return table


_Way = tuple[Ints, str] | str
"""A trip's route and its placing on it, or why it has none."""


def match_trips(table: TripTable, kinds: Mapping[str, Kind], network: Network, max_distance_m: float) -> Matched:
    """A vehicle for each trip, or as many as its count says."""
    ways: list[_Way] = [ON_FOOT] * len(table.trips)
    for kind, rows in rows_by_kind(table.types, kinds).items():
        if kind.vclass == WALKING:
            continue
        if len(table.end_columns) == 2:
            found = _by_name(table, rows, network, kind)
        else:
            found = _by_place([table.trips[row] for row in rows], table.end_columns, network, kind, max_distance_m)
        for row, way in zip(rows, found, strict=True):
            ways[row] = way
    unmatched = [
        Unmatched(trip.line, trip.id, way) for trip, way in zip(table.trips, ways, strict=True) if isinstance(way, str)
    ]
    made = [
        Vehicle(trip.id, trip.depart_s, *way, kinds[name])
        for trip, count, name, way in zip(table.trips, table.counts, table.types, ways, strict=True)
        if not isinstance(way, str)
        for _ in range(count)
    ]
    if not made:
        why = f"Line {unmatched[0].line}: {unmatched[0].reason}." if unmatched else "Every count is 0."
        if table.end_columns[0] == "from_lon" and _seem_swapped(table, network, max_distance_m):
            why = "Longitude and latitude seem to be swapped."
        raise BdrpError(f"No trip matches the roads. {why}")
    made = [each._replace(id=name) for each, name in zip(made, _vehicle_ids([each.id for each in made]), strict=True)]
    return Matched(sorted(made, key=lambda vehicle: vehicle.depart_s), unmatched)


def _seem_swapped(table: TripTable, network: Network, max_distance_m: float) -> bool:
    swapped = np.array([trip.ends for trip in table.trips]).reshape(-1, 2)[:, ::-1]
    distance_m = _nearest(network, np.arange(len(network.edge_ids), dtype=np.int32), to_metres(network, swapped))[2]
    return bool(distance_m.min() <= max_distance_m)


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
    ways: list[_Way] = [
        trip.problem or _too_far(ends_m, max_distance_m) for trip, ends_m in zip(trips, distance_m, strict=True)
    ]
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


def _by_name(table: TripTable, rows: list[int], network: Network, kind: Kind) -> list[_Way]:
    """A trip from a junction takes the best road out of it, and one to a junction the best road into it."""
    trips = [table.trips[row] for row in rows]
    edges, is_open = len(network.edge_ids), open_edges(network, kind)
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
        if not name:
            return f"{table.end_columns[is_end]} is empty"
        return f"the network has no {' or '.join(meant[is_end])} {name!r}"

    places = [(place(trip.ends[0], False), place(trip.ends[1], True)) for trip in trips]
    ways: list[_Way] = [
        trip.problem or "; ".join(each for each in ends if isinstance(each, str))
        for trip, ends in zip(trips, places, strict=True)
    ]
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

"""Read a user's trips from a CSV file."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand import spellings, tables, times
from bdrp_sumo.scenarios.demand.tables import Header
from bdrp_sumo.scenarios.store import MOST_MADE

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


def read_trips(path: Path) -> TripTable:
    """Every row under the header that is not empty. A row that cannot be read says why."""
    with tables.table_text(path) as text:
        header, columns, end_columns = _find_header(text, path)
        if not (rows := tables.records(text, header, columns)):
            raise BdrpError(f"{path} has a header but no trips.")
        table = _parse(rows, header, columns["depart"], end_columns)
    if sum(table.counts) > MOST_MADE:
        raise BdrpError(f"{path} has {sum(table.counts):,.9g} trips, and a scenario may have at most {MOST_MADE:,}.")
    tables.warn_of_types(path, (row.get("type", "") for row in rows.values()))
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
    table = TripTable([], end_columns, [])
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

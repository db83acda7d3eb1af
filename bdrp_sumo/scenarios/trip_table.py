"""Read a user's trips from a CSV file, however it was saved."""

import csv
import io
import math
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_bytes, read_text
from bdrp_sumo.scenarios import spellings
from bdrp_sumo.scenarios.spellings import AmbiguousError

_DELIMITERS = ",;\t| "
_HEADER_WITHIN = 100
_ENDS = {
    "from": "from|origin|orig|o|start|pickup|source|src|departure",
    "to": "to|destination|dest|d|end|dropoff|target|arrival",
}
_AXES = {"lon": "lon|lng|long|longitude", "lat": "lat|latitude", "x": "x", "y": "y"}
_UNITS = "|".join(spellings.UNITS_S)
_STARTING = "departure|depart|dep|start|pickup|begin|origin|from|o"
_COLUMNS = {
    f"{end}_{axis}": f"(({ends})({axes})|({axes})({ends}|{number}))(deg|degrees|wgs84|m)?"
    for number, (end, ends) in enumerate(_ENDS.items(), 1)
    for axis, axes in _AXES.items()
} | {
    "depart": f"([lt]pep)?(({_STARTING})(time|datetime|timestamp|edat)|depart|departure|start|begin)"
    f"(?P<unit>{_UNITS})?(hh?mm(ss)?|utc)?",
    "time": f"(time|datetime|timestamp|t)(?P<unit>{_UNITS})?(hh?mm(ss)?|utc)?",
    "date": f"({_STARTING})?date",
    "id": "(trip)?id|trip",
    "vehicle": "(vehicle|taxi|car)(id)?|name",
}
_WANTED = "depart, from_lon, from_lat, to_lon and to_lat (or from_x, from_y, to_x and to_y)"


class Trip(NamedTuple):
    line: int
    id: str
    depart_s: float
    ends: tuple[float, ...]  # Origin and destination: longitude and latitude, or x and y.
    problem: str  # Why the row cannot be used, or nothing.


class TripTable(NamedTuple):
    trips: list[Trip]
    in_degrees: bool


class _Header(NamedTuple):
    line: int
    cells: list[str]
    columns: dict[str, int]
    coordinates: list[str]


def read_trips(path: Path) -> TripTable:
    """Every row under the header that is not empty. A row that cannot be read says why."""
    if read_bytes(path, 4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        raise BdrpError(f"{path} is a workbook or an archive. Save it as CSV.")
    text = read_text(path)
    try:
        delimiter, header = _find_header(text, path)
        rows = dict(_body(text, delimiter, header))
        if not rows:
            raise BdrpError(f"{path} has a header but no trips.")
        return _parse(rows, header, delimiter)
    except AmbiguousError as error:
        raise BdrpError(f"{path}, {error}") from None
    except csv.Error as error:
        raise BdrpError(f"{path} is not a CSV file: {error}.") from None


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text.rstrip("\x1a\0"), newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        yield reader.line_num, [spellings.tidy(cell) for cell in cells]


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _find_header(text: str, path: Path) -> tuple[str, _Header]:
    """The first row that names all the columns, with the delimiter under which it does."""
    nearest: tuple[int, str] = (1, "")
    for delimiter in _DELIMITERS:
        for line, cells in islice(_rows(text, delimiter), _HEADER_WITHIN):
            found = {
                name: places
                for name, pattern in _COLUMNS.items()
                if (places := [place for place, cell in enumerate(cells) if re.fullmatch(pattern, _key(cell))])
            }
            for name, stand_in in (("depart", "time"), ("depart", "date"), ("id", "vehicle")):
                if name not in found and stand_in in found:
                    found[name] = found.pop(stand_in)
            for axes in (("lon", "lat"), ("x", "y")):
                coordinates = [f"{end}_{axis}" for end in _ENDS for axis in axes]
                needed = ["depart", *coordinates]
                missing = [name for name in needed if name not in found]
                if not missing:
                    _refuse_twins(line, cells, {name: found[name] for name in needed})
                    return delimiter, _Header(line, cells, {name: at[0] for name, at in found.items()}, coordinates)
                if len(needed) - len(missing) > nearest[0]:
                    nearest = len(needed) - len(missing), f" Line {line} lacks {', '.join(missing)}."
    raise BdrpError(f"{path} needs a header with the columns {_WANTED}.{nearest[1]}")


def _refuse_twins(line: int, cells: list[str], found: dict[str, list[int]]) -> None:
    for name, places in found.items():
        if len(places) > 1:
            raise AmbiguousError(line, f"{cells[places[0]]!r} and {cells[places[1]]!r} could both be {name}. Keep one.")


def _body(text: str, delimiter: str, header: _Header) -> Iterator[tuple[int, dict[str, str]]]:
    last_line = header.line
    for line, cells in _rows(text, delimiter):
        if line <= header.line:
            continue
        if line > last_line + 1 and (len(cells) < len(header.cells) or cells[-1].count(delimiter) > 3):
            raise AmbiguousError(last_line + 1, "a quotation mark is not closed, so the next rows read as one cell.")
        last_line = line
        row = {name: cells[place] if place < len(cells) else "" for name, place in header.columns.items()}
        is_note = bool(cells) and cells[0].startswith("#") and not row[header.coordinates[-1]]
        if not any(cells) or is_note or cells == header.cells:
            continue
        if any(cells[len(header.cells) :]):
            raise AmbiguousError(
                line,
                f"the row has {len(cells)} cells under {len(header.cells)} headings. Put values that contain "
                f"{delimiter!r} in quotes, or save decimal commas with semicolons between the cells.",
            )
        yield line, row


def _parse(rows: dict[int, dict[str, str]], header: _Header, delimiter: str) -> TripTable:
    in_degrees = header.coordinates[0] == "from_lon"
    marks = spellings.decimal_marks(row[name] for row in rows.values() for name in ("depart", *header.coordinates))
    if in_degrees:  # Degrees never reach a thousand, so any mark in them is decimal.
        marks |= {mark for row in rows.values() for name in header.coordinates for mark in ",." if mark in row[name]}
    if not marks and delimiter == "," and not any("," in row["depart"] for row in rows.values()):
        marks = {"."}
    heading = _key(header.cells[header.columns["depart"]])
    named = re.fullmatch(_COLUMNS["depart"], heading) or re.fullmatch(_COLUMNS["time"], heading)
    below_heading = _key(next(iter(rows.values()))["depart"])  # Some tables have a row of units.
    unit_s = spellings.UNITS_S.get((named and named["unit"]) or below_heading)
    depart_s = spellings.times_s({line: _moment(row) for line, row in rows.items()}, marks, unit_s)
    trips = []
    count = 0  # Numbers the trips of a file without ids. A row of units or a note does not shift them.
    for line, row in rows.items():
        ends = [
            spellings.degrees(row[name]) if in_degrees else spellings.number(row[name], marks, line)
            for name in header.coordinates
        ]
        problem = "; ".join(
            f"cannot read {name} {row[name]!r}" if row[name] else f"{name} is empty"
            for name, value in zip(("depart", *header.coordinates), (depart_s[line], *ends), strict=True)
            if not math.isfinite(value)
        )
        trips.append(Trip(line, row.get("id") or str(count), depart_s[line], tuple(ends), problem))
        count += any(map(math.isfinite, ends))
    return TripTable(trips, in_degrees)


def _moment(row: dict[str, str]) -> str:
    """The departure, with its date if that has a column of its own."""
    has_only_clock = re.match(r"\d\d?:", row["depart"])
    return f"{row['date']} {row['depart']}" if row.get("date") and has_only_clock else row["depart"]

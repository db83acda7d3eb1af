"""Read an origin-destination matrix: as CSV, in SUMO's formats, or in VISUM's.

od2trips reads the last two as well, but not as VISUM saves them (with $NAMES, or without times), and it tells no line
numbers.
"""

import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.scenarios.demand import spellings, tables, times
from bdrp_sumo.scenarios.demand.spellings import LineError
from bdrp_sumo.scenarios.demand.tables import Header, unreadable

_HOURS_AND_MINUTES = re.compile(r"(\d{1,4})(?:[.,:]([0-5]\d|0))?")
_ZONE = "(zone|taz|district)"
_COLUMNS = {
    "from": f"({_ZONE}?(from|origin|orig|o|source|src){_ZONE}?|start{_ZONE})(id|no|nr|name)?",
    "to": f"({_ZONE}?(to|destination|dest|d|target|sink){_ZONE}?|end{_ZONE})(id|no|nr|name)?",
    "count": f"({tables.COUNT}|amount|number|value|total|n)(veh|vehicles|trips)?",
    "begin": f"((begin|start|depart|departure)(time)?|fromtime|timefrom|time|period|interval|(?=hour)){times.FORM}",
    "end": f"((end|until)(time)?|totime|timeto){times.FORM}",
    "date": "date",
    "type": tables.VEHICLE_TYPE,
}
_TOTAL = re.compile(r"(grand|row|column)?(totals?|sum|summe|gesamt|all)|合计|总计")


class Relation(NamedTuple):
    """A cell of a matrix."""

    line: int | None
    origin: str
    destination: str
    trips: float
    begin_s: float | None = None  # None where the file gives no time.
    end_s: float | None = None
    problem: str = ""  # Why it cannot be used, or nothing.
    vehicle_type: str = ""


def read_matrix(path: Path, is_zone: Callable[[str], bool]) -> list[Relation]:
    """The cells that have trips, or whose count cannot be read. The content tells the format."""
    with tables.table_text(path) as text:
        if re.fullmatch(r"\s*<.*>\s*", text, re.DOTALL) or text.startswith("<?xml"):
            cells = _read_sumo_matrix(path)
        elif re.match(r"(\s*\*.*\n)*\s*\$", text):
            cells = _read_visum_matrix(text)
        else:
            cells = _read_csv(text, path, is_zone)
    if not (cells := [cell for cell in cells if cell.trips]):
        raise BdrpError(f"{path} holds no trips between zones.")
    tables.warn_of_types(path, (cell.vehicle_type for cell in cells))
    return cells


def relation(
    line: int | None, origin: str, destination: str, cell: str, marks: set[str], vehicle_type: str = ""
) -> Relation:
    """A dash stands for no trips."""
    trips = 0.0 if cell in ("0", "-") else spellings.number(cell, marks, line or 0)
    problem = "" if trips >= 0 else unreadable("the count", cell)
    return Relation(line, origin, destination, trips, problem=problem, vehicle_type=vehicle_type)


def _read_csv(text: str, path: Path, is_zone: Callable[[str], bool]) -> list[Relation]:
    headers, hint = tables.possible_headers(text), ""
    for header in headers:
        found = {name: at[:1] if name == "type" else at for name, at in header.places(_COLUMNS).items()}
        missing = [name for name in ("from", "to", "count") if name not in found]
        below = [each.cells for each in headers if each.delimiter == header.delimiter and each.line > header.line]
        is_title = len(header.cells) > 3 and 0 < max(map(len, below), default=0) < 3
        if not missing and not is_title:
            return _long(text, header, header.columns(found), is_zone)
        if len(missing) == 1:
            hint = hint or f" Line {header.line} lacks {missing[0]}."
    for header in sorted(headers, key=lambda header: header.line):
        if _heads_a_square(header, is_zone) and not (hint and is_zone(header.cells[0])):
            return _square(text, header, is_zone, path)
    raise BdrpError(
        f"{path} needs a header with the columns from, to and count, or one with the names of the zones, as the file "
        f"of zones has them, after a corner cell.{hint}"
    )


def _long(text: str, header: Header, columns: dict[str, int], is_zone: Callable[[str], bool]) -> list[Relation]:
    rows = tables.records(text, header, columns)
    rows = {
        line: row
        for line, row in rows.items()
        if not (_is_total(row["from"], is_zone) or _is_total(row["to"], is_zone))
    }
    marks = tables.marks_of((row.get(name, "") for row in rows.values() for name in ("count", "begin", "end")), header)
    cells = [
        relation(line, row["from"], row["to"], row["count"], marks, row.get("type", "")) for line, row in rows.items()
    ]
    if "end" in columns and "begin" not in columns:
        raise LineError(header.line, "there is a column for the end of a period, but none named begin.")
    return _timed(cells, rows, header, columns, marks) if "begin" in columns and rows else cells


def _timed(
    cells: list[Relation], rows: dict[int, dict[str, str]], header: Header, columns: dict[str, int], marks: set[str]
) -> list[Relation]:
    """The cells with the periods of their rows."""
    for row in rows.values():
        if span := re.fullmatch(r"(\d\d?:\d\d) ?- ?(\d\d?:\d\d)", row["begin"]):
            row["begin"], row["end"] = span.groups()
        row["end"] = re.sub(r"^0?0(?=(:00)+$)", "24", row.get("end", ""))
    headings = [header.cells[columns[name]] for name in ("begin", "end") if name in columns]
    form = tables.time_form(headings, [_COLUMNS["begin"], _COLUMNS["end"]], rows[min(rows)]["begin"])
    dates = {line: row.get("date", "") for line, row in rows.items()}
    begin_s, end_s = (
        times.times_s({line: row[name] for line, row in rows.items()}, marks, form, dates) for name in ("begin", "end")
    )
    known_s = [each for each in (*begin_s.values(), *end_s.values()) if each > 0]
    if not form and 0 < max(known_s, default=0) <= 24:
        raise LineError(header.line, "the times may be hours or seconds. Put (h) or (s) after the headings.")
    timed = []
    for cell, (line, row) in zip(cells, rows.items(), strict=True):
        if ":" in row["end"] and end_s[line] < begin_s[line] - times.DAY_S / 2:  # The period runs through midnight.
            end_s[line] += times.DAY_S
        period = {"begin": begin_s[line]} | ({"end": end_s[line]} if row["end"] or "end" in columns else {})
        unread = [tables.unreadable(name, row[name]) for name, time_s in period.items() if math.isnan(time_s)]
        problem = "; ".join(filter(None, [cell.problem, *unread]))
        timed.append(cell._replace(begin_s=period["begin"], end_s=period.get("end"), problem=problem))
    return timed


def _heads_a_square(header: Header, is_zone: Callable[[str], bool]) -> bool:
    """Most of its cells name zones."""
    names = [cell for cell in header.cells[1:] if cell and not _is_total(cell, is_zone)]
    return 2 * sum(map(is_zone, names)) > len(names) and not header.cells[0].startswith("# ")


def _square(text: str, header: Header, is_zone: Callable[[str], bool], path: Path) -> list[Relation]:
    """Origins are rows, and destinations columns. An empty cell has no trips."""
    corner = header.cells[0]
    if is_zone(corner):  # There is no corner cell, as when R writes a table.
        header = header._replace(cells=["", *header.cells])
    rows = [(line, cells) for line, cells in tables.body(text, header) if any(cells[1:]) or is_zone(cells[0])]
    rows = [(line, cells) for line, cells in rows if not _is_total(cells[0], is_zone)]
    columns = [(at, name) for at, name in enumerate(header.cells) if at and not _is_total(name, is_zone)]
    origins, destinations = [cells[0] for _, cells in rows], [name for _, name in columns if name]
    for names in (origins, destinations):
        for one, other in pairwise(sorted(filter(None, names))):
            if one == other:
                raise BdrpError(f"{path} names the zone {one!r} twice. A list of pairs needs the header from,to,count.")
    if (is_zone(corner) or corner.isdecimal()) and set(origins) != set(destinations):
        raise LineError(header.line, "is this a header? Start one with an empty cell, or write from,to,count.")
    marks = tables.marks_of((cells[at] for _, cells in rows for at, _ in columns), header)
    return [
        relation(line, cells[0], name, cells[at], marks)
        for line, cells in rows
        for at, name in columns
        if cells[at] not in ("", "0")
    ]


def _is_total(name: str, is_zone: Callable[[str], bool]) -> bool:
    return not is_zone(name) and bool(_TOTAL.fullmatch(tables.key(name)))


def _read_sumo_matrix(path: Path) -> list[Relation]:
    """The tazRelation format, or the Amitran one."""
    found: list[Relation] = []
    around: dict[str, Any] = {}  # What the enclosing elements say of a cell.

    def start(tag: str, given: Attributes) -> None:
        if tag == "interval":
            around.update(begin_s=seconds(given["begin"]), end_s=seconds(given["end"]))
        elif tag == "timeSlice":
            begin_s = float(given["startTime"]) / 1000
            around.update(begin_s=begin_s, end_s=begin_s + float(given["duration"]) / 1000)
        elif tag in ("tazRelation", "odPair"):
            keys = ("from", "to", "count") if tag == "tazRelation" else ("origin", "destination", "amount")
            origin, destination, count = (given[key] for key in keys)
            found.append(relation(None, origin, destination, count.strip(), {"."})._replace(**around))
        if tag in ("interval", "actorConfig"):
            around.update(vehicle_type=given.get("id", ""))

    read_xml(path, start)
    return found


def _read_visum_matrix(text: str) -> list[Relation]:
    """The O and V formats. In the first line, M says that a vehicle type follows, and N that no time and factor do."""
    rows = [(line, row.split()) for line, row in enumerate(text.splitlines(), 1) if row.strip()[:1] not in "*"]
    (first_line, (kind, *_)), *rows = rows
    letters = kind.upper().partition(";")[0]
    if not re.fullmatch(r"\$[OV][MNR]*", letters):
        raise LineError(first_line, f"{kind} is not read. Save the matrix in VISUM's O or V format.")
    end = next((at for at, (_, words) in enumerate(rows) if words[0].startswith("$")), len(rows))
    type_rows, rows = rows[: "M" in letters], rows["M" in letters : end]
    vehicle_type = " ".join(word for _, words in type_rows for word in words)
    begin_s, end_s, factor = None, None, 1.0
    if len(rows) < (1 if "N" in letters else 3):
        raise LineError(first_line, "the file ends before its matrix begins.")
    marks = {","} if any("," in word for _, words in rows for word in words) else {"."}
    if "N" not in letters:
        period, (line, words), *rows = rows
        begin_s, end_s = _period_s(*period)
        if len(words) != 1 or not (factor := spellings.number(words[0], marks, line)) >= 0:
            raise LineError(line, f"expected the factor, such as 1.00, and found {' '.join(words)!r}.")
    cells = (
        relation(*cell, marks, vehicle_type) for cell in (_listed(rows) if letters[1] == "O" else _visum_square(rows))
    )
    return [cell._replace(trips=cell.trips * factor, begin_s=begin_s, end_s=end_s) for cell in cells if cell.trips]


def _period_s(line: int, words: list[str]) -> tuple[float | None, float | None]:
    clocks = [clock for word in words if (clock := _HOURS_AND_MINUTES.fullmatch(word))]
    if not (len(words) == len(clocks) == 2 or words == ["-", "-"]):
        raise LineError(line, f"expected two times as HOURS.MINUTES, such as 7.00 8.30, not {' '.join(words)!r}.")
    times_s = [3600.0 * int(clock[1]) + 60 * int(clock[2] or 0) for clock in clocks]
    return (times_s[0], times_s[1]) if any(times_s) else (None, None)


def _listed(rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, str, str, str]]:
    for line, words in rows:
        if len(words) != 3:
            raise LineError(line, f"expected an origin, a destination and a count, not {' '.join(words)!r}.")
        yield line, words[0], words[1], words[2]


def _visum_square(rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, str, str, str]]:
    """The number of zones, their names, and then the counts row by row."""
    (line, stated), *words = ((line, word) for line, words in rows for word in words)
    size = math.isqrt(len(words))
    if stated != str(size) or len(words) != size + size**2:
        raise LineError(
            line, f"{stated} zones need a name each and a count for each pair, but {len(words)} values follow."
        )
    for at, (line, count) in enumerate(words[size:]):
        yield line, words[at // size][1], words[at % size][1], count

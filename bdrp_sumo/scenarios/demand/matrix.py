"""Read an origin-destination matrix. As CSV it has a row for each pair of zones, or is square."""

import math
import re
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand import tables, times
from bdrp_sumo.scenarios.demand.matrix_formats import Relation, read_sumo_matrix, read_visum_matrix, relation
from bdrp_sumo.scenarios.demand.spellings import LineError
from bdrp_sumo.scenarios.demand.tables import Header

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


def read_matrix(path: Path, is_zone: Callable[[str], bool]) -> list[Relation]:
    """The cells that have trips, or whose count cannot be read. The content tells the format."""
    with tables.table_text(path) as text:
        if re.fullmatch(r"\s*<.*>\s*", text, re.DOTALL) or text.startswith("<?xml"):
            cells = read_sumo_matrix(path)
        elif re.match(r"(\s*\*.*\n)*\s*\$", text):
            cells = read_visum_matrix(text)
        else:
            cells = _read_csv(text, path, is_zone)
    if not (cells := [cell for cell in cells if cell.trips]):
        raise BdrpError(f"{path} holds no trips between zones.")
    tables.warn_of_types(path, (cell.vehicle_type for cell in cells))
    return cells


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

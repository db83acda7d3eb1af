"""Read a matrix from a CSV file: long, with a row for each pair of zones, or square.

Where a file could mean two things, the message names both.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand import tables
from bdrp_sumo.scenarios.demand.relations import Relation, relation
from bdrp_sumo.scenarios.demand.spellings import LineError, finder
from bdrp_sumo.scenarios.demand.tables import Header

_ZONE = "(zone|taz|district)"
_COLUMNS = {
    "from": f"({_ZONE}?(from|origin|orig|o|source|src){_ZONE}?|start{_ZONE})(id|no|nr|name)?",
    "to": f"({_ZONE}?(to|destination|dest|d|target|sink){_ZONE}?|end{_ZONE})(id|no|nr|name)?",
    "count": f"({tables.COUNT}|amount|number|value|total|freq|size|n)(veh|vehicles|trips)?",
    **tables.PERIOD_COLUMNS,
    "type": tables.VEHICLE_TYPE,
}
_ADDS_UP = re.compile(r"(trip)?(purpose|id|no|nr)|(demand)?segment|activity|index|unnamed0|notes?|comments?|")
"""Headings under which the rows of one pair of zones may differ, and are still parts of one demand."""
_TRANSPOSED = re.compile(
    r"(columns?\s*(are|=|:)\s*(the )?origin|rows?\s*(are|=|:)\s*(the )?dest"
    r"|origins? (in|as|are) (the )?columns|destinations? (in|as|are) (the )?rows)",
    re.IGNORECASE,
)
_DEPARTURE_OR_LENGTH = "may tell when the trips depart, or how long they take. Name it begin, or remove it."
_LONGEST_TRIP_S = 4 * 3600

_IsZone = Callable[[str], bool]
_Records = dict[int, dict[str, str]]


def read_csv_matrix(text: str, path: Path, is_zone: _IsZone) -> list[Relation]:
    headers, hint = tables.possible_headers(text), ""
    for header in headers:
        found = {name: at[:1] if name == "type" else at for name, at in header.places(_COLUMNS).items()}
        if vague := found.pop("time", None):
            found.setdefault("begin", vague)
        missing = [name for name in ("from", "to", "count") if name not in found]
        below = [each.cells for each in headers if each.delimiter == header.delimiter and each.line > header.line]
        is_title = len(header.cells) > 3 and 0 < max(map(len, below), default=0) < 3
        if not missing and not is_title:
            return _long(text, header, header.columns(found), is_zone)
        if len(missing) == 1:
            hint = hint or f" Line {header.line} lacks {missing[0]}."
    for header in sorted(headers, key=lambda header: header.line):
        if _heads_a_square(header, is_zone) and not (hint and is_zone(header.cells[0])):
            above = [each.cells for each in headers if each.delimiter == header.delimiter and each.line < header.line]
            return _square(text, header, above, is_zone)
    raise BdrpError(
        f"{path} needs a header with the columns from, to and count, or one with the names of the zones, as the file "
        f"of zones has them, after a corner cell.{hint}"
    )


def _long(text: str, header: Header, columns: dict[str, int], is_zone: _IsZone) -> list[Relation]:
    body = {
        line: cells
        for line, cells in tables.body(text, header)
        if not any(_is_total(cells[columns[end]], is_zone) for end in ("from", "to"))
    }
    rows = {line: {name: cells[at] for name, at in columns.items()} for line, cells in body.items()}
    marks = tables.marks_of((row.get(name, "") for row in rows.values() for name in ("count", "begin", "end")), header)
    cells = [
        relation(line, row["from"], row["to"], row["count"], marks, row.get("type", "")) for line, row in rows.items()
    ]
    _refuse_unread_differences(
        {cell.line: body[cell.line] for cell in cells if cell.line and cell.trips > 0}, header, columns
    )
    _refuse_unread_times(list(body.values()), header, columns)
    if periods := tables.periods_s(rows, header, columns, marks):
        return _timed(cells, rows, header, columns, *periods)
    if len({row.get("date") for row in rows.values()} - {""}) > 1:
        raise LineError(
            header.line,
            "the dates may be days to simulate one after another, or days to add up. "
            "Add the columns begin and end, or remove the dates.",
        )
    return cells


def _refuse_unread_differences(body: dict[int, list[str]], header: Header, columns: dict[str, int]) -> None:
    """A pair that comes again may be the same demand at another time, if a column that we do not read tells so."""
    read = [at for name, at in columns.items() if name != "count"]
    unread = [at for at, name in enumerate(header.cells) if at not in columns.values()]
    unread = [at for at in unread if not _ADDS_UP.fullmatch(tables.key(header.cells[at]))]
    first_lines: dict[tuple[str, ...], int] = {}
    for line, cells in body.items():
        first = first_lines.setdefault(tuple(cells[at] for at in read), line)
        for at in unread:
            if cells[at] != body[first][at]:
                raise LineError(
                    line,
                    f"the pair of line {first} comes again, with another {header.cells[at]!r}. These may be trips to "
                    "add up, or those of another time or case. To add them, remove that column. Otherwise keep one "
                    "case, or name the column begin, date or type.",
                )


def _refuse_unread_times(body: list[list[str]], header: Header, columns: dict[str, int]) -> None:
    """A column that we do not read may give the period, where no other does."""
    for at, heading in enumerate(header.cells):
        if at in columns.values() or not body:
            continue
        is_length = re.search("travel|duration", heading, re.IGNORECASE)
        if "begin" not in columns and not is_length and all(re.match(r"\d\d?:\d\d", cells[at]) for cells in body):
            raise LineError(header.line, f"{heading!r} {_DEPARTURE_OR_LENGTH}")
        if "begin" in columns and "end" not in columns and tables.key(heading).startswith("duration"):
            raise LineError(
                header.line, f"{heading!r} may be that of the period or of the trips. Give an end, or remove it."
            )


def _timed(
    cells: list[Relation],
    rows: _Records,
    header: Header,
    columns: dict[str, int],
    begin_s: dict[int, float],
    end_s: dict[int, float],
) -> list[Relation]:
    """The cells with the periods of their rows."""
    heading = header.cells[columns["begin"]]
    if not any(row["end"] for row in rows.values()) and re.fullmatch(_COLUMNS["time"], tables.key(heading)):
        _refuse_travel_times(rows, begin_s.values(), heading, header)

    timed = []
    for cell, (line, row) in zip(cells, rows.items(), strict=True):
        period = {"begin": begin_s[line]} | ({"end": end_s[line]} if row["end"] or "end" in columns else {})
        row["begin"] = f"{row.get('date', '')} {row['begin']}".strip()  # Either may be what cannot be read.
        unread = [tables.unreadable(name, row[name]) for name, time_s in period.items() if math.isnan(time_s)]
        problem = "; ".join(filter(None, [cell.problem, *unread]))
        timed.append(cell._replace(begin_s=period["begin"], end_s=period.get("end"), problem=problem))
    return timed


def _refuse_travel_times(rows: _Records, times_s: Iterable[float], heading: str, header: Header) -> None:
    """A pair has one travel time, but may have trips in many periods."""
    timed_pairs = {(row["from"], row["to"], row.get("type"), row["begin"]) for row in rows.values()}
    if len({each[:3] for each in timed_pairs}) < len(timed_pairs):
        return
    latest_s = max((time_s for time_s in times_s if time_s > 0), default=0)
    are_uneven_numbers = not any(":" in row["begin"] for row in rows.values()) and latest_s % 900
    if 0 < latest_s < _LONGEST_TRIP_S or are_uneven_numbers:
        raise LineError(header.line, f"{heading!r} {_DEPARTURE_OR_LENGTH}")


def _heads_a_square(header: Header, is_zone: _IsZone) -> bool:
    """Most of its cells name zones. Two will do where it cannot be a sentence, as the others may be off the map."""
    names = [cell for cell in header.cells[1:] if cell and not _is_total(cell, is_zone)]
    zones = len(set(filter(is_zone, names)))
    is_enough = 2 * sum(map(is_zone, names)) > len(names) or (zones > 1 and header.delimiter != " ")
    return is_enough and not header.cells[0].startswith("# ")


def _square(text: str, header: Header, above: list[list[str]], is_zone: _IsZone) -> list[Relation]:
    """Origins are rows, and destinations columns. An empty cell has no trips."""
    corner = header.cells[0]
    if is_zone(corner):  # There is no corner cell, as when R writes a table.
        header = header._replace(cells=["", *header.cells])
    zones_at = [at for at, name in enumerate(header.cells) if is_zone(name)]
    first, last = zones_at[0], zones_at[-1]
    body = {
        line: cells
        for line, cells in tables.body(text, header)
        if not any(_is_total(cell, is_zone) for cell in cells[:first])
    }
    rows = {line: cells for line, cells in body.items() if sum(map(bool, cells)) > 1 or any(map(is_zone, cells))}
    names_at, columns = _origins_and_destinations(list(rows.values()), header, is_zone)

    origins = [cells[names_at] for cells in rows.values()]
    destinations = [name for name in columns.values() if name]
    _refuse_repeats(origins, header)
    _refuse_repeats(destinations, header)
    lacks_names = is_zone(corner) and not any(cells[last] for cells in rows.values())
    if lacks_names or ((is_zone(corner) or corner.isdecimal()) and not _are_the_same_zones(origins, destinations)):
        raise LineError(header.line, "is this a header? Start one with an empty cell, or write from,to,count.")
    if not ("from" in _ends_named(header.cells[names_at]) or re.search(_ZONE, header.cells[names_at].lower())):
        _refuse_row_numbers(origins, destinations, header, is_from_r=text.startswith('""'))
    beside = [cell for cells in rows.values() for cell in cells[: min(names_at, first)]]
    beside += [cell for line, cells in body.items() if line < min(rows, default=0) for cell in cells[:first]]
    _refuse_swapped_axes(header, first, beside, above)

    marks = tables.marks_of((cells[at] for cells in rows.values() for at in columns), header)
    return [
        relation(line, cells[names_at], name, cells[at], marks)
        for line, cells in rows.items()
        for at, name in columns.items()
        if cells[at] not in ("", "0")
    ]


def _origins_and_destinations(rows: list[list[str]], header: Header, is_zone: _IsZone) -> tuple[int, dict[int, str]]:
    """The place of the column that names the origins, and those of the destinations with their names."""
    headings = {at: name for at, name in enumerate(header.cells) if not _is_total(name, is_zone)}
    names_at = _column_of_origins(rows, header, {at: name for at, name in headings.items() if at}, is_zone)
    headings.pop(names_at, None)
    for meaning, places in header.places({name: _COLUMNS[name] for name in (*tables.PERIOD_COLUMNS, "type")}).items():
        if others := [headings[at] for at in places if at in headings and not is_zone(headings[at])]:
            flag = "type=NAME" if meaning == "type" else "period=BEGIN-END"
            raise LineError(
                header.line,
                f"{others[0]!r} may be a zone, or tell of the row's trips. Remove it and give --matrix FILE,{flag}, "
                "or list the pairs under from,to,count.",
            )
    columns = {
        at: name
        for at, name in headings.items()
        if is_zone(name) or (at > names_at and not _holds_words(cells[at] for cells in rows))
    }
    tables.note_unused([name for at, name in headings.items() if at not in columns])
    return names_at, columns


def _refuse_repeats(names: list[str], header: Header) -> None:
    if twice := [name for name, count in Counter(names).items() if name and count > 1]:
        raise LineError(
            header.line,
            f"the matrix names the zone {twice[0]!r} twice. A list of pairs needs the header from,to,count, and "
            "each square needs a file of its own.",
        )


def _holds_words(column: Iterable[str]) -> bool:
    filled = [cell for cell in column if cell]
    return bool(filled) and all(cell[0].isalpha() for cell in filled)


def _column_of_origins(rows: list[list[str]], header: Header, headings: dict[int, str], is_zone: _IsZone) -> int:
    """The one that holds zones. Row numbers may look like zones, but only the origins repeat the other headings."""
    possible = [0, *(at for at, name in headings.items() if not (is_zone(name) or name.isdecimal()))]
    holding = [at for at in possible if any(is_zone(cells[at]) for cells in rows)]
    holding = [at for at in holding if len({cells[at] for cells in rows}) == len(rows)] or holding
    if len(holding) < 2:
        return max(holding, default=0)
    for at in reversed(holding):
        others = [name for other, name in headings.items() if name and other != at]
        if _are_the_same_zones([cells[at] for cells in rows], others):
            return at
    raise LineError(
        header.line,
        f"the origins may be in column {holding[0] + 1} or in column {holding[1] + 1}. Remove the other of the two.",
    )


def _are_the_same_zones(origins: list[str], destinations: list[str]) -> bool:
    return set(map(finder(destinations), origins)) == set(range(len(destinations)))


def _refuse_row_numbers(origins: list[str], destinations: list[str], header: Header, *, is_from_r: bool) -> None:
    """pandas numbers the rows of a table from 0, and R from 1. The rows then follow the order of the columns."""
    are_counted = any(origins == [str(start + row) for row in range(len(destinations))] for start in (0, 1))
    differ = origins != destinations if is_from_r else not _are_the_same_zones(origins, destinations)
    if are_counted and differ and set(origins) & set(destinations):
        raise LineError(
            header.line + 1,
            f"the rows are named {tables.some(origins)}, which may be zones or row numbers. "
            "Give each row its zone, and write origin above them.",
        )


def _refuse_swapped_axes(header: Header, first: int, beside: list[str], above: list[list[str]]) -> None:
    """A corner that only says `to` may head the column under it, or the row beside it."""
    corner = _ends_named(" ".join(header.cells[:first]))
    over = [cell for cells in above for cell in cells[first:]]
    is_told = any(_TRANSPOSED.search(" ".join(cells)) for cells in (*above, header.cells))
    of_rows, of_columns = ({end for cell in cells for end in _ends_named(cell)} for cells in (beside, over))
    if is_told or of_rows == {"to"} or of_columns == {"from"} or (corner[:1] == ["to"] and of_rows != {"from"}):
        raise LineError(
            header.line,
            "by the labels, the origins may be the columns and not the rows. If they are the columns, transpose the "
            "table. If they are the rows, write origin in the corner, and remove the other labels.",
        )


def _ends_named(label: str) -> list[str]:
    """`from` or `to` for each word of a label that means one of them."""
    words = [word.removesuffix("s") for word in re.findall("[a-z]+", label.lower())]
    return [end for word in words for end in ("from", "to") if re.fullmatch(_COLUMNS[end], word)]


def _is_total(name: str, is_zone: _IsZone) -> bool:
    return not is_zone(name) and tables.is_total(name)

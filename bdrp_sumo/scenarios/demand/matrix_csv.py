"""Read a matrix from a CSV file: long, with a row for each pair of zones, or square."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise, product

from bdrp_sumo.scenarios.demand import tables, times
from bdrp_sumo.scenarios.demand.relations import MatrixCell
from bdrp_sumo.scenarios.demand.spellings import LineError, finder, is_total, key, some
from bdrp_sumo.scenarios.demand.tables import CsvTable, TableFile
from bdrp_sumo.scenarios.demand.vehicle_types import CLASS_HEADING, class_of

_ZONE = "(zone|taz|district)"
_COLUMNS = {
    "from": f"({_ZONE}?(from|origin|orig|o|source|src){_ZONE}?|start{_ZONE})s?(id|no|nr|name)?",
    "to": f"({_ZONE}?(to|destination|dest|d|target|sink){_ZONE}?|end{_ZONE})s?(id|no|nr|name)?",
    "class": CLASS_HEADING,
    "count": f"({tables.COUNT}|amount|number|value|total|freq|size|n)(veh|vehicles|trips)?",
    **times.PERIOD_COLUMNS,
    "type": tables.VEHICLE_TYPE,
    "part": "(trip)?(purpose|id)|(demand)?segment|activity",
    "unit": "units?",
}
_WANTED = "the columns from, to and count, or with the names of the zones after a corner cell"
_TRANSPOSED = re.compile(r"columns?\W*(are )?(the )?origin|rows?\W*(are )?(the )?dest|origins? \w+ (the )?col", re.I)
_LONGEST_TRIP_S = 4 * 3600

_IsZone = Callable[[str], bool]


def read_csv_matrix(text: str, file: TableFile, is_zone: _IsZone) -> tuple[list[MatrixCell], Mapping[str, str]]:
    """The cells that have trips, and the values that the user gave to all of them."""

    def is_long(table: CsvTable) -> bool:
        return {"from", "to"} <= table.roles.keys() and not {"count", "class"}.isdisjoint(table.roles)

    def is_square(table: CsvTable) -> bool:
        names = [name for name in table.headings[1:] if name and not is_total(name)]
        return 2 * sum(map(is_zone, names)) > len(names) or len(set(filter(is_zone, names))) > 1

    table = CsvTable(text, file, _COLUMNS, lambda table: is_long(table) or is_square(table), _WANTED)
    if square := not is_long(table):
        _give_roles_in_square(table, is_zone)
    table.leave_out_totals(("from", "to", "begin", "period"), is_zone)
    columns = {table.headings[at]: table.numbers(at) for at in table.roles["zones"]} if square else table.amounts()
    if any(any(table.are_rates(heading).values()) for heading in columns):
        raise LineError(table.line, "a matrix needs the number of trips in each period, and not a rate per hour.")
    periods = times.read_periods(table)
    origins = table.cells("from")
    destinations = table.cells("to")
    types = table.cells("type") if "type" in table.roles else dict.fromkeys(table.rows, "")
    subjects = {line: (origins[line], destinations[line], periods.get(line)) for line in table.rows}
    sums = {line: sum(column[line] for column in columns.values() if column[line] > 0) for line in table.rows}
    for lines in table.parts(subjects, sums):
        if square and len({types[line] for line in lines}) < len(lines) and "part" not in table.roles:
            raise LineError(lines[1], f"the zone {origins[lines[0]]!r} comes twice. Each square needs its own file.")
    is_once = len({subject[:2] for subject in subjects.values()}) == len(set(subjects.values()))
    latest_s = max((begin_s for begin_s, end_s in periods.values() if end_s is None), default=0)
    if is_once and 0 < latest_s < _LONGEST_TRIP_S and (places := table.roles.get("period")):
        hints = f"{table.hint('begin', places)} or {table.hint('ignore', places)}"
        raise LineError(table.line, f"the times may tell when the trips depart, or how long they take. Say {hints}.")
    table.check_and_tell()

    of_column = {heading: heading if not square and class_of(heading) else "" for heading in columns}
    cells = []
    for line, (heading, column) in product(table.rows, columns.items()):
        if column[line] > 0:
            begin_s, end_s = periods.get(line, (None, None))
            name = types[line] or of_column[heading]
            destination = heading if square else destinations[line]
            cells.append(MatrixCell(line, origins[line], destination, column[line], begin_s, end_s, name))
    spans = sorted((*cell[1:3], cell.vehicle_type, cell.begin_s, cell.end_s, cell.line) for cell in cells if cell.end_s)
    for one, other in pairwise(spans if "part" not in table.roles else ()):
        if one[:3] == other[:3] and one[3:5] != other[3:5] and (other[3] or 0) < one[4]:
            raise LineError(other[5] or 0, f"this period overlaps that of line {one[5]}. If it is a total, remove it.")
    return cells, table.values


def _give_roles_in_square(table: CsvTable, is_zone: _IsZone) -> None:
    """Origins are rows, and destinations columns. A zone that is off the map has a row too, or else a number."""
    headings = table.headings
    rows = table.rows
    if (is_zone(headings[0]) or headings[0].isdecimal()) and "from" not in table.roles:
        raise LineError(table.line, "is this a header? Start one with an empty cell, or write from,to,count.")
    zones_at = [at for at, name in enumerate(headings) if is_zone(name)]
    labels = [cell for cells in rows.values() for cell in cells[: zones_at[0]] if not is_zone(cell)]
    _refuse_swapped_axes(table, zones_at[0], labels)
    table.leave_out(line for line, cells in rows.items() if not any(cells[1:]) and not is_zone(cells[0]))
    for role in ("to", "count", "class"):
        table.roles.pop(role, None)
    table.roles = {role: places for role, places in table.roles.items() if set(places).isdisjoint(zones_at)}
    if "from" not in table.roles:
        holding = [at for at in range(zones_at[0]) if any(is_zone(row[at]) for row in rows.values())]
        named = [at for at in table.unused() if re.fullmatch(f"{_ZONE}s?(id|no|nr)?", key(headings[at]))]
        table.roles["from"] = named or [at for at in holding if not headings[at].isdecimal()] or [0]
        if not named:
            _refuse_row_numbers(table, [headings[at] for at in zones_at])
    origins = set(table.cells("from").values()) - {""}
    if totals := [at for at in table.unused() if is_total(headings[at]) and at not in zones_at]:
        table.roles["total"] = totals
    table.roles["zones"] = [
        at for at in table.unused() if at in zones_at or headings[at].isdecimal() or headings[at] in origins
    ]
    if len({headings[at] for at in table.roles["zones"]}) < len(table.roles["zones"]):
        raise LineError(table.line, "a zone heads two columns. Each square needs its own file.")


def _refuse_row_numbers(table: CsvTable, destinations: Sequence[str]) -> None:
    """pandas numbers the rows of a table from 0, and R from 1. The rows then follow the order of the columns."""
    origins = [name for name in table.cells("from").values() if not is_total(name)]
    are_counted = any(origins == [str(start + row) for row in range(len(destinations))] for start in (0, 1))
    if are_counted and list(map(finder(destinations), origins)) != list(range(len(origins))):
        doubt = f"the rows are named {some(origins)}, which may be zones or row numbers"
        raise LineError(table.line + 1, f"{doubt}. Give each row its zone, and write origin above them.")


def _refuse_swapped_axes(table: CsvTable, first: int, beside: Sequence[str]) -> None:
    """A corner that only says `to` may head the column under it, or the row beside it."""

    def ends_named(labels: Sequence[str]) -> list[str]:
        words = re.findall("[a-z]+", " ".join(labels).lower())
        return [end for word in words for end in ("from", "to") if re.fullmatch(_COLUMNS[end], word)]

    of_rows = set(ends_named(beside))
    of_columns = set(ends_named([cell for cells in table.titles.values() for cell in cells[first:]]))
    is_told = any(_TRANSPOSED.search(" ".join(cells)) for cells in (*table.titles.values(), table.headings))
    says_to = ends_named(table.headings[:first])[:1] == ["to"] and of_rows != {"from"}
    if is_told or says_to or of_rows == {"to"} or of_columns == {"from"}:
        raise LineError(
            table.line,
            "by the labels, the origins may be the columns and not the rows. If they are the columns, transpose the "
            "table. If they are the rows, write origin in the corner, and remove the other labels.",
        )

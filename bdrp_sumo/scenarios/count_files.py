"""Read traffic counts from SUMO's edgeData or from a CSV file, and find their roads."""

import logging
import math
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.xml import Attributes, number, read_xml, time_s
from bdrp_sumo.results.counts import TrafficCount
from bdrp_sumo.scenarios.demand import spellings, tables
from bdrp_sumo.scenarios.demand.spellings import LineError
from bdrp_sumo.scenarios.demand.tables import Header

_PER_HOUR = "(veh|vehicles)(per)?(h|hr|hour)|vph"
_COLUMNS = {
    "edge": "(sumo)?(edge|link|road)(id)?",
    "id": "id",  # Stands in for edge.
    "count": f"({tables.COUNT}|counted|observed|entered)(veh|vehicles|{_PER_HOUR})?|{_PER_HOUR}",
    **tables.PERIOD_COLUMNS,
}
_NOT_COUNTED = ("", "-", "na", "n/a", "#n/a", "nan", "null", "none")

_log = logging.getLogger("bdrp_sumo.scenarios")


def counts_for(path: Path, config: Config) -> list[TrafficCount]:
    """The counts in a file, checked against the scenario before anything runs."""
    counts = on_roads(read_counts(path), read_network(config.net_files).edge_ids, path)
    periods = [count.period_s or (0.0, math.inf) for count in counts]
    if all(end_s <= config.begin_s or begin_s >= config.end_s for begin_s, end_s in periods):
        raise BdrpError(
            f"The counts in {path} begin at {min(periods)[0]:,.0f} s, and none falls within the run, which begins at "
            f"{config.begin_s:,.0f} s. Give their periods on the simulation's clock."
        )
    return counts


def read_counts(path: Path) -> list[TrafficCount]:
    """The edges are still as the file spells them. The content tells the format."""
    with tables.table_text(path) as text:
        counts = _from_edge_data(path) if tables.is_xml(text) else _from_csv(text, path)
    if not counts:
        raise BdrpError(f"{path} holds no counts of vehicles on edges.")
    return counts


def on_roads(counts: Sequence[TrafficCount], edge_ids: Sequence[str], path: Path) -> list[TrafficCount]:
    """The counts under the network's own ids. Raises `BdrpError` for an unknown edge, or one that is counted twice."""
    find = spellings.finder(edge_ids)
    found = []
    unknown = []
    for count in counts:
        if (at := find(count.edge)) is not None:
            found.append(count._replace(edge=edge_ids[at]))
        elif not tables.is_total(count.edge):
            unknown.append(count.edge)
    if unknown or not found:
        names = tables.some([repr(name) for name in dict.fromkeys(unknown or [counts[0].edge])])
        hint = did_you_mean(unknown[0], edge_ids) if unknown else ""
        raise BdrpError(
            f"{path} has counts for roads that the network lacks: {names}.{hint}"
            " A count needs the id of an edge, as netedit or the edges.csv of a run shows it."
        )
    periods = sorted((count.edge, *(count.period_s or (0.0, math.inf))) for count in found)
    for (edge, _, end_s), (next_edge, begin_s, _) in pairwise(periods):
        if edge == next_edge and begin_s < end_s:
            raise BdrpError(
                f"{path} counts the edge {edge!r} twice for the same time. Add up its lanes and vehicle types, give "
                "each direction its own edge, and each period a begin and an end."
            )
    return found


def _from_edge_data(path: Path) -> list[TrafficCount]:
    counts = []
    periods: list[tuple[float, float] | None] = [None]

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "interval":
            begin_s, end_s = time_s(attributes, "begin"), time_s(attributes, "end")
            if not begin_s < end_s:
                raise ValueError("an interval needs a begin and a later end")
            periods.append((begin_s, end_s))
        elif tag == "edge" and not attributes["id"].startswith(":"):
            if "entered" not in attributes and "count" not in attributes:
                raise ValueError(f"the edge {attributes['id']!r} needs its count in the attribute entered")
            used = number(attributes, "entered") + number(attributes, "departed", 0.0)
            counts.append(TrafficCount(attributes["id"], number(attributes, "count", used), periods[-1]))

    read_xml(path, start)
    return counts


def _from_csv(text: str, path: Path) -> list[TrafficCount]:
    header, columns = _find_header(text, path)
    rows = tables.records(text, header, columns)
    blank = [line for line, row in rows.items() if row["count"].lower() in _NOT_COUNTED]
    if blank:
        _log.warning(f"{path}: lines that have no count are left out: {tables.some(list(map(str, blank)))}.")
    rows = {line: row for line, row in rows.items() if line not in blank}
    marks = tables.marks_of((row.get(name, "") for row in rows.values() for name in ("count", "begin", "end")), header)
    is_rate = re.search(f"({_PER_HOUR})$", tables.key(header.cells[columns["count"]]))
    begin_s, end_s = tables.periods_s(rows, header, columns, marks) or ({}, {})
    if is_rate and "begin" not in columns:
        raise LineError(header.line, "flows per hour need their periods. Add the columns begin and end.")

    counts = []
    for line, row in rows.items():
        vehicles = spellings.number(row["count"], marks, line)
        if not vehicles >= 0:
            raise LineError(line, f"the count must be a number of at least 0, not {row['count']!r}.")
        if not begin_s or (tables.is_total(row["edge"]) and not row["begin"]):
            counts.append(TrafficCount(row["edge"], vehicles, None))
            continue
        if not begin_s[line] < end_s[line]:
            raise LineError(
                line,
                f"a period needs a begin and a later end, as in 7:00-8:00, not {row['begin']!r} and {row['end']!r}.",
            )
        if is_rate:
            vehicles *= (end_s[line] - begin_s[line]) / 3600
        counts.append(TrafficCount(row["edge"], vehicles, (begin_s[line], end_s[line])))
    return counts


def _find_header(text: str, path: Path) -> tuple[Header, dict[str, int]]:
    for header in tables.possible_headers(text):
        found = header.places(_COLUMNS)
        for name, stand_in in (("edge", "id"), ("begin", "time")):
            if places := found.pop(stand_in, None):
                found.setdefault(name, places)
        if "edge" in found and "count" in found:
            return header, header.columns(found)
    raise BdrpError(f"{path} needs a header with the columns edge and count, and begin and end if it has periods.")

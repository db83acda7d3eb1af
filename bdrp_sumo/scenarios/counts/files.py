"""Read traffic counts on roads and turns, from a CSV file or from SUMO's edgeData and edgeRelation."""

import logging
import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.files import FileName
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.xml import Attributes, number, read_xml, time_s
from bdrp_sumo.model.arrays import joined
from bdrp_sumo.model.network import Network
from bdrp_sumo.results.counts import TrafficCount
from bdrp_sumo.scenarios.counts.periods import in_words, read_fit
from bdrp_sumo.scenarios.demand import spellings, tables, times
from bdrp_sumo.scenarios.demand.spellings import LineError, finder, key, some
from bdrp_sumo.scenarios.demand.tables import PER_HOUR, CsvTable, TableFile
from bdrp_sumo.scenarios.demand.vehicle_types import CLASS_HEADING, class_of

_TOTAL = "total|sum|summe|gesamt|all|kfz"
_COLUMNS = {
    "edge": "(sumo|from)?(edge|link|road)(id)?|from",
    "to": "to(edge|link|road)?(id)?",
    "class": CLASS_HEADING,
    "count": f"({tables.COUNT}|counted|observed|entered|{_TOTAL})(veh|vehicles|{PER_HOUR})?|{PER_HOUR}",
    **times.PERIOD_COLUMNS,
    "minutes": "minutes|(duration|length)min(utes)?",
    "unit": "units?",
    "part": f"lane|{tables.VEHICLE_TYPE}",
    "site": "(site|station|detector)?id|site|station|detector",
}
_WANTED = "the columns edge and count, or from, to and count for turns"
_ALWAYS = (0.0, math.inf)

_log = logging.getLogger("bdrp_sumo.scenarios")


def counts_for(name: FileName, config: Config) -> list[TrafficCount]:
    """The counts in FILE[,ROLE=HEADING], checked against the scenario before anything runs."""
    file = tables.table_file(name)
    counts = on_roads(read_counts(file), read_network(config.net_files), file.path)
    if fit := read_fit(config.path):
        counts = fit.held_to_the_demand(counts)
    periods = [count.period_s or _ALWAYS for count in counts]
    if all(end_s <= config.begin_s or begin_s >= config.end_s for begin_s, end_s in periods):
        raise BdrpError(
            f"The counts in {file.path} begin at {min(periods)[0]:,.0f} s, and none falls within the run, which begins "
            f"at {config.begin_s:,.0f} s. Give their periods on the simulation's clock."
        )
    return counts


def read_counts(file: TableFile) -> list[TrafficCount]:
    """The edges are still as the file spells them. The content tells the format."""
    with tables.table_text(file.path) as text:
        counts = _from_xml(file) if tables.is_xml(text) else _from_csv(text, file)
    if not counts:
        raise BdrpError(f"{file.path} holds no counts of vehicles on edges or turns.")
    turns = sum(bool(count.to_edge) for count in counts)
    periods = joined(count.period_s for count in counts if count.period_s)
    _log.info(
        f"{file.path.name} has {len(counts) - turns:,} counts on roads and {turns:,} on turns, with "
        f"{sum(count.vehicles for count in counts):,.0f} vehicles in all. Their times: {in_words(periods) or 'none'}."
    )
    return counts


def on_roads(counts: Sequence[TrafficCount], network: Network, path: Path) -> list[TrafficCount]:
    """The counts under the network's own ids. Raises `BdrpError` for an unknown place, or one that is counted twice."""
    find = finder(network.edge_ids)
    names = dict.fromkeys(name for count in counts for name in (count.edge, count.to_edge or count.edge))
    if unknown := [name for name in names if find(name) is None]:
        hint = did_you_mean(unknown[0], network.edge_ids)
        if "#NAME?" in unknown:
            hint = " A spreadsheet makes #NAME? of an id that begins with a minus: format the cells as text."
        raise BdrpError(
            f"{path} has counts for roads that the network lacks: {some(list(map(repr, unknown)))}.{hint}"
            " A count needs the id of an edge, as netedit or the edges.csv of a run shows it."
        )
    ids = {name: network.edge_ids[find(name) or 0] for name in names} | {"": ""}
    found = [count._replace(edge=ids[count.edge], to_edge=ids[count.to_edge]) for count in counts]
    for edge, to_edge in dict.fromkeys((count.edge, count.to_edge) for count in found if count.to_edge):
        if network.turns([network.edge_index[edge]], [network.edge_index[to_edge]])[0] < 0:
            raise BdrpError(f"{path} counts a turn from {edge!r} to {to_edge!r}, which the network lacks.")
    periods = sorted((count.place, *(count.period_s or _ALWAYS)) for count in found)
    for (place, _, end_s), (next_place, begin_s, _) in pairwise(periods):
        if place == next_place and begin_s < end_s:
            raise BdrpError(
                f"{path} counts {place!r} twice for the same time. Give each direction its own edge, and each period "
                "its time. Rows add up if they differ in a column lane or class."
            )
    return found


def _from_xml(file: TableFile) -> list[TrafficCount]:
    tables.check_given(file, ["count"])
    counts = []
    periods: list[times.Period | None] = [None]

    def start(tag: str, given: Attributes) -> None:
        if tag == "interval":
            periods.append((time_s(given, "begin"), time_s(given, "end")))
            if not time_s(given, "begin") < time_s(given, "end"):
                raise ValueError("an interval needs a begin and a later end")
        elif tag == "edgeRelation" and "via" not in given:
            vehicles = number({"count": given[file.given.get("count", "count")]}, "count")
            counts.append(TrafficCount(given["from"], vehicles, periods[-1], to_edge=given["to"]))
        elif tag == "edge" and not given["id"].startswith(":"):
            ways = [[*file.given.values()]] if file.given else [["count"], ["left", "arrived"], ["entered", "departed"]]
            if not (names := next((way for way in ways if way[0] in given), None)):
                raise ValueError(f"the edge {given['id']!r} needs its count in the attribute {ways[-1][0]}")
            vehicles = sum(number(given, name, 0.0) for name in names)
            counts.append(TrafficCount(given["id"], vehicles, periods[-1], entering=names[0] == "entered"))
        elif tag in ("edgeRelation", "tazRelation", "lane"):
            raise ValueError(f"this <{tag}> is not read: a count is of one edge, or of a turn into the next")

    read_xml(file.path, start)
    return counts


def _is_header(table: CsvTable) -> bool:
    return "edge" in table.roles and not {"count", "class"}.isdisjoint(table.roles)


def _from_csv(text: str, file: TableFile) -> list[TrafficCount]:
    table = CsvTable(text, file, _COLUMNS, _is_header, _WANTED)
    for at, heading in enumerate(table.headings):  # From and to may head clock times, and not edges.
        if key(heading) in ("from", "to") and any(re.search(r"\d:\d\d", row[at]) for row in table.rows.values()):
            table.headings[at] = "begin" if key(heading) == "from" else "end"
    table.find_roles()
    table.leave_out_totals(("edge", "to", "begin", "period"))
    edges = table.cells("edge")
    to_edges = table.cells("to")
    if blank := [line for line, edge in edges.items() if not edge]:
        raise LineError(blank[0], "the row names no edge. Repeat the id on each of its rows.")
    periods = _periods(table, {line: (edges[line], to_edges[line]) for line in table.rows})
    _leave_out_gaps(table)
    columns = table.amounts()
    _refuse_people(table)
    vehicles = dict.fromkeys(table.rows, 0.0)
    for heading, column in columns.items():
        for line, is_rate in table.are_rates(heading).items():
            if is_rate and line not in periods:
                raise LineError(line, "flows per hour need their periods, as in FILE,period=7:00-8:00.")
            if column[line] > 0:
                vehicles[line] += column[line] * ((periods[line][1] - periods[line][0]) / 3600 if is_rate else 1)
    subjects = {line: (edges[line], to_edges[line], periods.get(line)) for line in table.rows}
    counts = []
    for lines in table.parts(subjects, vehicles):
        edge, to_edge, period_s = subjects[lines[0]]
        parts = {tuple(table.rows[line][at] for at in table.roles.get("part", ())) for line in lines}
        amounts = [vehicles[line] for line in lines]
        is_entering = key(table.heading("count")) == "entered" and not to_edge
        for amount in [sum(amounts)] if len(parts) == len(lines) else amounts:  # A repeat is refused on the roads.
            counts.append(TrafficCount(edge, amount, period_s, is_entering, to_edge))
    table.check_and_tell()
    return counts


def _leave_out_gaps(table: CsvTable) -> None:
    """The rows whose counts are all empty, or that have one such as n/a."""
    places = [*table.roles.get("count", ()), *table.roles.get("class", ())]
    gaps = []
    for line, cells in table.rows.items():
        blanks = [cells[at] for at in places if spellings.is_blank(cells[at])]
        if len(blanks) == len(places) or set(blanks) - {"", "-"}:
            gaps.append(line)
    if gaps:
        _log.warning(f"{table.file.path}: lines that have no count are left out: {some(list(map(str, gaps)))}.")
    table.leave_out(gaps)


def _refuse_people(table: CsvTable) -> None:
    """Surveys often count walkers and cyclists too, and their total may include them."""
    names = {table.headings[at] for at in table.roles.get("class", ())}
    names |= {cells[at] for cells in table.rows.values() for at in table.roles.get("part", ())}
    if people := sorted(name for name in names if class_of(name) in ("pedestrian", "bicycle")):
        hint = "Name the columns to add up, as in FILE,count=Cars+HGV, or remove such rows."
        raise LineError(table.line, f"{people[0]!r} may be no motor traffic. {hint}")


def _periods(table: CsvTable, places: Mapping[int, tuple[str, str]]) -> Mapping[int, times.Period]:
    """A period without an end lasts its minutes, or else to the next begin at its place."""
    periods = times.read_periods(table)
    if "period" in table.values:
        if periods:
            raise LineError(table.line, "the file has times of its own, so period= cannot go with it.")
        return dict.fromkeys(table.rows, times.given_period_s(table.values["period"]))
    begins_s = defaultdict(list)
    for line, (begin_s, _) in periods.items():
        begins_s[places[line]].append(begin_s)
    usual_s = times.step_s([begin_s for begin_s, _ in periods.values()])
    steps_s = {place: times.step_s(own) or usual_s for place, own in begins_s.items()}
    found = {}
    for line, minutes in table.cells("minutes").items() if periods else ():
        begin_s, end_s = periods[line]
        length_s = 60 * spellings.number(minutes, table.marks, line) if minutes else steps_s[places[line]] or 0
        if end_s is None and not length_s > 0:
            raise LineError(line, "the period has no end. Add the column end, or say FILE,minutes=15.")
        found[line] = begin_s, end_s or begin_s + length_s
    for last_s in (1, 60):  # As in 07:00-07:14, an end may name the period's last minute or second.
        if len(set(found.values())) > 1 and all(
            begin_s % 300 == (end_s + last_s) % 300 == 0 for begin_s, end_s in found.values()
        ):
            return {line: (begin_s, end_s + last_s) for line, (begin_s, end_s) in found.items()}
    return found

"""Which incidents hurt most: their ranks, their map, the worst day with its ways round, and accidents.csv."""

import math
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from bdrp_sumo.judging.harms import BEGIN_SHARES, CRAWL_KMH, LENGTH_MIN, Harm, IncidentDay, Ranking
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.runs import middle_of
from bdrp_sumo.judging.selection import MEASURED
from bdrp_sumo.judging.study import INCIDENTS, Study, spell
from bdrp_sumo.reports.figures.maps import road_map, scale_top
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text, as_cell
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.plain import named, when
from bdrp_sumo.reports.page.words import called, count, listing, mean_cell, number, sentences, with_interval
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.incident_words import edges_hit, effect, place
from bdrp_sumo.results.layout import ACCIDENTS
from bdrp_sumo.results.reader import congested_min

_MOST_MARKED = 10
_MOST_WAYS_ROUND = 4
_MOST_TRIED = 3
_LEAST_TOP = 5.0
"""Of a map's scale, in vehicles, so that a single driver is drawn thin."""
_TELLING_SHARE = 0.01
_OF_AN_INCIDENT = ("where", "begin_s", "end_s", "speed_ms")


def verdict(study: Study, ranking: Ranking, *, with_case: bool) -> Text:
    """`with_case` says which case it is about."""
    worst, *others = ranking.harms
    level = ranking.ranks(worst)[1] - 1
    added = {name: worst.added_h(name) for name in ranking.calm.strategies}
    first = with_interval(added.pop(ranking.reference), "vehicle-hours")
    rest = (f"{number(each.mean)} under {called(name)}" for name, each in added.items() if each.n)
    text = f"It adds {listing([f'{first} under {called(ranking.reference)}', *rest])}."
    if others:
        second = number(others[0].added_h(ranking.reference).mean)
        text += f" The next, with {second}, is {_name(study, ranking, others[0])}."
        text += f" Given the luck, {count(level, 'other')} could be as bad." if level else " The gap is beyond luck."
    where = f"{ranking.calm.name(without=INCIDENTS, short=True)}: " if with_case else ""
    which = f"The worst {'may be' if level else 'is'}" if others else "One incident was tried:"
    return Text(text, "verdict", f"{where}{which} {_name(study, ranking, worst)}.")


def table(study: Study, ranking: Ranking, most: int | None = None) -> Table:
    strategies = ranking.calm.strategies
    rows: Rows = []
    for rank, harm in enumerate(ranking.harms[:most], 1):
        day = harm.days[0]
        what = Cell(f"on {count(len(harm.days), 'day')}") if study.roads else _what(day, study.drawn)
        ranks = " to ".join(dict.fromkeys(map(str, ranking.ranks(harm))))
        added = [mean_cell(harm.added_h(strategy), "h") for strategy in strategies]
        rows.append([f"{rank}. {_where(study, ranking, day)}", what, ranks, *added])
    if len(ranking.harms[0].days) > 1:
        sure = "A rank could be any that the paired 95% intervals allow."
    elif math.isfinite(ranking.luck_h):
        sure = (
            f"Each ran once. To judge by the days without one, two that differ by {number(ranking.luck_h, 'h')} could "
            "swap by luck. A harm is also taken to vary by a third of its size."
        )
    else:
        sure = "One seed cannot tell a rank from luck."
    is_negative = any(cell.value and cell.value.mean < 0 for row in rows for cell in map(as_cell, row))
    caption = sentences(
        f"Vehicle-hours added to the same day without it, ranked by {called(ranking.reference)}.",
        sure,
        _understated(ranking),
        "One below zero is luck, or held back traffic that jams elsewhere." if is_negative else "",
        f"These are the first {len(rows)} of {len(ranking.harms)}." if len(rows) < len(ranking.harms) else "",
        f"Not ranked, for want of a result: {len(ranking.unranked)}." if ranking.unranked else "",
    )
    header = ["Where", "What", "Could rank", *(f"Added under {called(name)}" for name in strategies)]
    return Table("Which accidents hurt most" if study.drawn else "Which incidents hurt most", header, rows, caption, 3)


def harm_map(figures: FigureFiles, ranking: Ranking) -> Iterator[Block]:
    edges = ranking.calm.streets.edges
    added_h = np.zeros(len(edges["edge"]))
    marks = []
    for harm in ranking.harms:
        hit = [edge for incident in harm.days[0].incidents for edge in edges_hit(incident, edges)]
        added_h[hit] = np.maximum(added_h[hit], harm.added_h(ranking.reference).mean)
        marks.append(middle_of(hit, edges))
    usual = next(iter(ranking.calm.counted(ranking.reference).values()))
    roads = usual.roads()._replace(incident_edges=marks[:_MOST_MARKED])
    figure = road_map(roads, added_h, "Hours of delay to all drivers together")
    caption = (
        f"With {named(ranking.reference)}. The worst {len(roads.incident_edges)} are numbered, from the worst down."
    )
    yield figures.plate(figure, "Where they happened", caption, raster=True)


def worst_day(figures: FigureFiles, ranking: Ranking, shown: slice) -> Iterator[Block]:
    """The ways round. `shown` picks from the strategy that the verdict is about, and the reference."""
    day = ranking.worst_day
    streets = ranking.calm.streets
    subject = [pair.ours for pair in main_pairs(day.case)[:1]] if day.case.pairs else []
    names = list(dict.fromkeys([*subject, ranking.reference]))
    what = listing(f"{place(each, streets.edges)} is {effect(each)} {when(each)}" for each in day.incidents)
    where = f"At the ring, {what}."
    changes = {name: change for name in names if (change := day.detours(name)) is not None}
    for name, change in list(changes.items())[shown]:
        gained_km = np.bincount(streets.street, change.clip(0) * streets.length_km)
        if not (gained_km > 0).any():
            yield from _added_jams(figures, day, name, where)
            continue
        busier = np.argsort(-gained_km, kind="stable")[: min(_MOST_WAYS_ROUND, np.sum(gained_km > 0))]
        most = [int(np.argmax(np.where(streets.street == street, change, -np.inf))) for street in busier]
        letters = list(zip(most, ascii_uppercase, strict=False))
        roads = day.case.counted(name)[day.seed].roads()._replace(letters=letters)
        top = max(scale_top(*changes.values()), _LEAST_TOP)
        figure = road_map(roads, change, "Drivers who went round: roads left and taken", top=top, change=True)
        ways = [streets.edges["name"][edge] or f"road {streets.edges['edge'][edge]}" for edge in most]
        lettered = ", ".join(
            f"{letter}\u00a0{each} (+{change[edge]:,.0f})" for (edge, letter), each in zip(letters, ways, strict=True)
        )
        caption = f"{where} Drivers left the blue roads, and went round by the orange ones: {lettered}."
        yield figures.plate(figure, f"The worst day under {called(name)}", caption, raster=True)


def _added_jams(figures: FigureFiles, day: IncidentDay, strategy: str, where: str) -> Iterator[Block]:
    if runs := day.runs(strategy):
        hit, usual = (congested_min(Result(run.folder)) for run in runs)
        figure = road_map(runs[0].roads(), hit - usual, "Change in minutes congested", change=True)
        caption = f"{where} Nobody went round. Orange roads were congested for longer than on the day without it."
        yield figures.plate(figure, f"The worst day under {called(strategy)}", caption, raster=True)


def _understated(ranking: Ranking) -> str:
    """A closure cannot hold up the trips that begin on it."""
    spared = []
    for day in (day for harm in ranking.harms for day in harm.days):
        if runs := day.runs(ranking.reference):
            hit, usual = (run.fact("began_on_closure") or 0 for run in runs)
            if hit - usual > _TELLING_SHARE * (runs[0].fact("vehicles") or 0):
                spared += [place(each, day.calm.streets.edges) for each in day.incidents if not each.speed_ms]
    roads = listing(dict.fromkeys(spared), 4)
    return roads and f"Trips that begin on a closed road still drive off, which understates the harm for {roads}."


def surer_ranks(study: Study, ranking: Ranking) -> Iterator[Text]:
    """A drawn accident's harm is that of its road, kind and time together, on one day."""
    if study.drawn and not study.roads and len(ranking.harms) > 1:
        roads = dict.fromkeys(each.where for harm in ranking.harms[:_MOST_TRIED] for each in harm.days[0].incidents)
        yield Text(f"To rank roads, try the same accidents on each: add --roads {shlex.join(roads)} to the command.")


def how_drawn(study: Study) -> Text:
    first, last = (f"{share:.0%}" for share in BEGIN_SHARES)
    slowed = f"slowed to between {CRAWL_KMH[0]} and {CRAWL_KMH[1]} km/h"
    if study.roads:
        where = f"Each day, the same accident is tried on each of the roads. The road is closed, or {slowed}"
    else:
        where = (
            "A road is drawn in proportion to the vehicle-kilometres of the trips that pass over it. It is closed, or "
            f"{slowed}, or loses a lane if it has several"
        )
    text = (
        f"Each day has a seed of its own, and also runs without its accident. {where}, each as likely. The accident "
        f"begins when {first} to {last} of the trips have been due, and lasts {LENGTH_MIN[0]} to {LENGTH_MIN[1]} "
        "minutes. Nobody announces it. These are assumptions, and not the city's record of accidents."
    )
    return Text(text, head="How the days were drawn.")


def save(draft: Path, study: Study, every: Sequence[Ranking]) -> Iterator[Text]:
    """Write accidents.csv, with a row for each incident, seed and strategy. Gives the link to it."""
    settings = [name for name in study.swept if name != INCIDENTS]
    header = ["scenario", *settings, "rank", "street", *_OF_AN_INCIDENT, "seed", "strategy", "added_vehicle_hours"]
    rows: list[list[object]] = [[*header, MEASURED]]
    for ranking in every:
        edges = ranking.calm.streets.edges
        ranks = {harm: rank for rank, harm in enumerate(ranking.harms, 1)} | dict.fromkeys(ranking.unranked)
        for harm, rank in ranks.items():
            for day in harm.days:
                case = [day.case.scenario, *(spell(day.case.values[name]) for name in settings), rank]
                names = (edges["name"][edge] for each in day.incidents for edge in edges_hit(each, edges))
                street = "; ".join(filter(None, dict.fromkeys(names)))
                what = ("; ".join(spell(getattr(each, key)) for each in day.incidents) for key in _OF_AN_INCIDENT)
                shared = [*case, street, *what, day.seed]
                rows += [[*shared, name, day.added_h(name), study.measured] for name in day.case.runs]
    write_rows(draft / ACCIDENTS, rows)
    yield Text("has the added vehicle-hours of each day under each strategy.", "note", ACCIDENTS, draft / ACCIDENTS)


def _name(study: Study, ranking: Ranking, harm: Harm) -> str:
    day = harm.days[0]
    where = _where(study, ranking, day)
    return where if study.roads else f"{where}, {_what(day, study.drawn).text}"


def _where(study: Study, ranking: Ranking, day: IncidentDay) -> str:
    if not study.drawn and INCIDENTS in day.case.labels:
        return day.case.labels[INCIDENTS]
    return listing((place(each, ranking.calm.streets.edges).removeprefix("all of ") for each in day.incidents), 3)


def _what(day: IncidentDay, drawn: bool) -> Cell:
    times = listing(dict.fromkeys(map(when, day.incidents)), 3)
    return Cell(listing(dict.fromkeys(map(effect, day.incidents))), f"{times}, on day {day.seed}" if drawn else times)

"""Incidents: what they were, the delay that they added, and the time that traffic took to recover."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from bdrp_sumo.judging.incident_delay import RECOVERED_SHARE, Impact, impacts, incidents_of, judge_impacts
from bdrp_sumo.judging.statistics import estimate
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.figures.charts import vehicles_left
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.figure_files import FigureFiles
from bdrp_sumo.reports.page.words import (
    ONE_SEED,
    called,
    change_and_share_cell,
    change_cell,
    count,
    how_sure,
    interval,
    marks_note,
    mean_cell,
    number,
    number_cell,
    sentences,
    strategy_cell,
)
from bdrp_sumo.reports.sections.caveats import doubts


def incident_table(incidents: Sequence[Incident]) -> Table:
    rows: Rows = [
        [
            str(index),
            each.where,
            f"slowed to {number(each.speed_ms * 3.6, 'km/h')}" if each.speed_ms else "closed",
            "announced" if each.announced else "not announced",
            number_cell(each.begin_s / 60, "min"),
            number_cell(each.end_s / 60, "min") if math.isfinite(each.end_s) else "the end",
        ]
        for index, each in enumerate(incidents, 1)
    ]
    return Table("Incidents", ["Incident", "Road or lane", "What", "Planner", "From", "Until"], rows, text_columns=4)


def incident_verdict(case: Case, calm: Case) -> Iterator[Block]:
    """The last strategy against the device if that ran, or else against the reference."""
    found = impacts(case, calm)
    if not found:
        return
    *others, ours = found
    added = estimate(found[ours].added_s.values())
    head = f"{case.name()}: under {called(ours)}, the incident adds {number(added.mean, 's')} to the mean trip."
    if not others:
        yield Text(f"The 95% interval is {interval(added, 's')}." if added.n > 1 else ONE_SEED, "verdict", head)
        return
    devices = [name for name in others if record_of(name).uses_device]
    theirs = max(devices, key=lambda name: record_of(name).rank, default=others[0])
    judgement, _ = judge_impacts(case, calm, found, ours, theirs)
    text = f"Under {called(theirs)} it adds {number(estimate(found[theirs].added_s.values()).mean, 's')}."
    yield Text(sentences(text, how_sure(judgement, "s"), doubts(case.pair(ours, theirs))), "verdict", head)


def incident_effects(figures: FigureFiles, case: Case, calm: Case) -> Iterator[Block]:
    found = impacts(case, calm)
    incidents = incidents_of(case)
    yield incident_table(incidents)
    if not found:
        yield Text("No seed was completed both with and without it.", "warning")
        return
    rows = [_impact_row(strategy, each) for strategy, each in found.items()]
    for theirs, ours in combinations(found, 2):
        if theirs == next(iter(found)) or record_of(theirs).uses_device:
            added, recovery = judge_impacts(case, calm, found, ours, theirs)
            name = strategy_cell(ours, f"against {theirs}")
            rows.append([name, change_and_share_cell(added, "s"), change_cell(recovery, "min", never="recovered")])
    caption = (
        "Added delay is mean trip time with the incident minus without it, for the same strategy and seed. Time to "
        f"recover runs from the end of the last incident until {RECOVERED_SHARE:.0%} of that delay has built up, and "
        "means little where the delay is near zero. Small figures give 95% intervals, and bold differences are clear."
    )
    yield Table(
        "Added delay", ["Strategy", "Added delay per trip", "Time to recover"], rows, caption + marks_note(rows)
    )
    extra = {strategy: each.extra for strategy, each in found.items()}
    yield figures.plate(
        vehicles_left(extra, incidents=incidents, y_label="Extra vehicles left"),
        "Extra vehicles due to the incident",
        "Vehicles left with the incident minus without it. The area under a line is the added delay of all trips.",
    )


def _impact_row(strategy: str, impact: Impact) -> list[Cell]:
    seeds = len(impact.added_s)
    if impact.unrecovered:
        recovery = Cell("not recovered", f"in {impact.unrecovered} of {seeds}")
    else:
        recovery = mean_cell(estimate(impact.recovery_min.values()), "min")
    added = mean_cell(estimate(impact.added_s.values()), "s")
    return [strategy_cell(strategy, count(seeds, "paired seed")), added, recovery]

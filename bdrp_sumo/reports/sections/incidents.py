"""Incidents: what they were, the delay that they added, and the time that traffic took to recover."""

import filecmp
import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import INPUT_FILES, read_config
from bdrp_sumo.judging.curves import RECOVERED_SHARE, Curve, recovery_s
from bdrp_sumo.judging.statistics import estimate, number, paired
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.figures.charts import vehicles_left
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.figure_files import FigureFiles
from bdrp_sumo.reports.page.words import (
    called,
    change_and_share_cell,
    change_cell,
    count,
    interval,
    mean_cell,
    number_cell,
    strategy_cell,
)
from bdrp_sumo.reports.sections.caveats import flattered
from bdrp_sumo.reports.sections.verdict import ONE_SEED


class Impact(NamedTuple):
    """What incidents did under one strategy, for each seed that ran both with and without them."""

    added_s: dict[Any, float]
    recovery_min: dict[Any, float]
    extra: list[Curve]

    @property
    def unrecovered(self) -> int:
        return sum(map(math.isnan, self.recovery_min.values()))


def incidents_of(case: Case) -> tuple[Incident, ...]:
    return next((run.incidents for run in case.all_runs if run.summary), ())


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


def twins(study: Study) -> list[tuple[Case, Case]]:
    """Each case with incidents, and a case that differs from it only in having none."""
    calm = [case for case in study.cases if any(run.summary for run in case.all_runs) and not incidents_of(case)]
    found = []
    for case in filter(incidents_of, study.cases):
        own_first = sorted(calm, key=lambda other: other.scenario != case.scenario)
        if twin := next((other for other in own_first if _alike(case, other)), None):
            found.append((case, twin))
    return found


def _alike(one: Case, other: Case) -> bool:
    """A scenario can bring its own incidents, so two scenarios are alike if SUMO would read the same from both."""
    if {**one.values, "incidents": None} != {**other.values, "incidents": None}:
        return False
    if one.scenario == other.scenario:
        return True
    try:
        (options, files), (other_options, other_files) = _inputs(one), _inputs(other)
        if options != other_options or len(files) != len(other_files):
            return False
        return all(filecmp.cmp(*pair, shallow=False) for pair in zip(files, other_files, strict=True))
    except (BdrpError, OSError):
        return False


def _inputs(case: Case) -> tuple[dict[str, str], Sequence[Path]]:
    summary = next(run.summary for run in case.all_runs if run.summary)
    config = read_config(summary["config"], summary["sumo_args"])
    return {key: value for key, value in config.options.items() if key not in INPUT_FILES}, config.input_files[1:]


def impacts(case: Case, calm: Case) -> dict[str, Impact]:
    reopened_s = max(incident.end_s for incident in incidents_of(case))
    found = {}
    for strategy in case.strategies:
        without = calm.counted(strategy)
        if runs := {seed: (run, without[seed]) for seed, run in case.counted(strategy).items() if seed in without}:
            found[strategy] = Impact(
                {seed: case.by_seed(strategy)[seed] - calm.by_seed(strategy)[seed] for seed in runs},
                {seed: recovery_s(run.curve, twin.curve, reopened_s) / 60 for seed, (run, twin) in runs.items()},
                [run.curve.minus(twin.curve) for run, twin in runs.values()],
            )
    return found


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
    difference = paired(found[ours].added_s, found[theirs].added_s)
    text = f"Under {called(theirs)} it adds {number(estimate(found[theirs].added_s.values()).mean, 's')}. "
    if difference.change.n < 2:
        text += ONE_SEED
    else:
        text += "The difference is clear" if difference.clear else "There is no clear difference"
        text += f" (95% interval {interval(difference.change, 's', signed=True)})."
    yield Text(f"{text} {flattered(case, case.pair(ours, theirs))}".strip(), "verdict", head)


def incident_effects(figures: FigureFiles, case: Case, calm: Case) -> Iterator[Block]:
    found, incidents = impacts(case, calm), incidents_of(case)
    yield incident_table(incidents)
    if not found:
        yield Text("No seed was completed both with and without it.", "warning")
        return
    rows = [_impact_row(strategy, each) for strategy, each in found.items()]
    for theirs, ours in combinations(found, 2):
        if theirs == next(iter(found)) or record_of(theirs).uses_device:
            rows.append([strategy_cell(ours, f"against {theirs}"), *_differences(found[ours], found[theirs])])
    caption = (
        "Added delay is mean trip time with the incident minus without it, for the same strategy and seed. Time to "
        f"recover runs from the end of the last incident until {RECOVERED_SHARE:.0%} of that delay has built up, and "
        "means little where the delay is near zero. Small figures give 95% intervals, and bold differences are clear."
    )
    yield Table("Added delay", ["Strategy", "Added delay per trip", "Time to recover"], rows, caption)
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


def _differences(ours: Impact, theirs: Impact) -> list[Cell]:
    added = change_and_share_cell(paired(ours.added_s, theirs.added_s), "s")
    if ours.unrecovered or theirs.unrecovered:
        return [added, Cell(number(None))]
    return [added, change_cell(paired(ours.recovery_min, theirs.recovery_min), "min")]

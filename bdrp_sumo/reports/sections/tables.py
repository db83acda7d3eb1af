"""Tables of a case's results: for all traffic, by vehicle type, for persons, and for every run."""

import math
from collections.abc import Iterator, Sequence

from bdrp_sumo.judging.measures import BY_TYPE, EMISSIONS, LOSSES, MEASURES, PERSONS, TRAVEL, TRIP, TRIP_TIME, Measure
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.runs import StoredRun, recorded, vehicle_types
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.words import (
    called,
    change_cell,
    count,
    marks_note,
    mean_cell,
    number_cell,
    strategy_cell,
)
from bdrp_sumo.results.layout import SUMMARY

_LOG_BYTES = 1500
_MOST_LOGS = 10
_MOST_ROWS = 1000

MEANS = "Means over seeds, ± half the 95% interval."
CHANGES = "Paired differences over their 95% intervals. Bold ones are clear."


def further_title(runs: Sequence[StoredRun]) -> str:
    return "Waiting, driving and emissions" if recorded(EMISSIONS, runs) else "Waiting and driving"


def main_measures(runs: Sequence[StoredRun]) -> list[Measure]:
    """Lost vehicles get a column only where there are some."""
    return [*MEASURES, *(measure for measure in LOSSES if any(run.fact(measure.key) for run in runs))]


def further_measures(runs: Sequence[StoredRun]) -> list[Measure]:
    return recorded((*TRAVEL, *EMISSIONS), runs)


def means_table(case: Case, measures: Sequence[Measure] = (), title: str = "Means") -> Table:
    measures = measures or main_measures(case.all_runs)
    rows = [
        [
            strategy_cell(strategy, f"{len(case.counted(strategy))} of {count(len(seeds), 'run')}"),
            *(_mean(case, strategy, measure) for measure in measures),
        ]
        for strategy, seeds in case.runs.items()
    ]
    return Table(title, ["Strategy", *(measure.name for measure in measures)], rows, MEANS)


def _mean(case: Case, strategy: str, measure: Measure) -> Cell:
    values = list(case.by_seed(strategy, measure.key).values())
    if math.inf in values:
        return Cell("not cleared", f"in {values.count(math.inf)} of {len(values)}")
    return mean_cell(case.mean(strategy, measure.key), measure.unit, digits=measure.digits)


def changes_table(
    case: Case, pairs: Sequence[Pair], measures: Sequence[Measure] = (), title: str = "Differences"
) -> Table:
    measures = measures or main_measures(case.all_runs)
    rows = [
        [strategy_cell(pair.ours, f"against {pair.theirs}"), *(pair_cell(pair, measure) for measure in measures)]
        for pair in pairs
    ]
    return Table(title, ["Strategy", *(measure.name for measure in measures)], rows, CHANGES + marks_note(rows))


def pair_cell(pair: Pair, measure: Measure) -> Cell:
    unit = "%" if measure.relative else measure.unit
    return change_cell(pair.judgement(measure.key), unit, less_is_better=measure.less_is_better)


def measure_cells(run: StoredRun, measures: Sequence[Measure]) -> list[Cell]:
    return [number_cell(run.fact(measure.key), measure.unit) for measure in measures]


def every_run(study: Study) -> Iterator[Block]:
    """Runs that are left out, in full view and with the end of their logs, and then those that count."""
    if study.table.is_file():
        yield Text("has every figure of every run.", head=study.table.name, link=study.table)
    sweep = len(study.cases) > 1
    runs = [(case.name() if sweep else "", run) for case in study.cases for run in case.all_runs]
    if failed := [(where, run) for where, run in runs if run.problem]:
        rows: Rows = [
            [
                strategy_cell(run.strategy, where),
                str(run.seed),
                run.problem,
                Cell("log" if run.log else "", link=run.log),
            ]
            for where, run in failed
        ]
        yield Table("Runs left out", ["Left out", "Seed", "Why", "Log"], rows, text_columns=4)
        logs = [Text(_log_end(run), "log", f"{run.strategy}, seed {run.seed} {where}\n") for where, run in failed]
        yield Section("How their logs end", [log for log in logs if log.text][:_MOST_LOGS], folded=True)
    if counted := [(where, run) for where, run in runs if not run.problem]:
        measures = main_measures(study.runs)
        rows = [
            [
                strategy_cell(run.strategy, where),
                Cell(
                    str(run.seed),
                    "gridlock" if run.gridlocked else "",
                    link=run.folder / SUMMARY if run.summary else None,
                ),
                *measure_cells(run, measures),
            ]
            for where, run in counted[:_MOST_ROWS]
        ]
        shown = f"These are the first {_MOST_ROWS:,}." if len(counted) > _MOST_ROWS else ""
        header = ["Strategy", "Seed", *(measure.name for measure in measures)]
        table = Table("Every run", header, rows, shown)
        yield Section(f"{count(len(counted), 'run')} counted", [table], folded=True)


def _log_end(run: StoredRun) -> str:
    if not (run.log and run.log.is_file()):
        return ""
    with run.log.open("rb") as file:
        file.seek(max(0, run.log.stat().st_size - _LOG_BYTES))
        return file.read().decode(errors="replace").strip()


_MOST_TYPES = 40
_OPEN_TYPES = 16


def case_groups(case: Case, subject: Pair | None) -> Iterator[Block]:
    """`subject` is the pair whose every measure is shown by type."""
    reference, *others = case.strategies
    pairs = [case.pair(other, reference) for other in others]
    if names := vehicle_types(case.all_runs):
        rows = [
            [
                Cell(name),
                number_cell(case.mean(reference, ("by_type", name, "vehicles")).mean),
                mean_cell(case.mean(reference, ("by_type", name, TRIP)), "s"),
                *(pair_cell(pair, TRIP_TIME.within("by_type", name)) for pair in pairs),
            ]
            for name in names[:_MOST_TYPES]
        ]
        header = ["Type", "Vehicles", f"Under {called(reference)}", *others]
        caption = f"The mean under {called(reference)}, and each strategy's change from it. {CHANGES}"
        table = Table("Trip time by vehicle type", header, rows, caption + marks_note(rows) + _rest(names))
        yield _folded_if_long(table, names)
        if subject:
            measures = recorded(BY_TYPE, case.all_runs)
            rows = [
                [Cell(name), *(pair_cell(subject, each.within("by_type", name)) for each in measures)]
                for name in names[:_MOST_TYPES]
            ]
            title = f"By vehicle type: {subject.ours} against {called(subject.theirs)}"
            caption = CHANGES + marks_note(rows)
            table = Table(title, ["Type", *(each.name for each in measures)], rows, caption)
            yield Section("Every measure by vehicle type", [table], folded=True)
    if measures := recorded(PERSONS, case.all_runs):
        yield means_table(case, measures, "Persons")
        if pairs:
            yield changes_table(case, pairs[::-1], measures, "Differences for persons")


def run_groups(run: StoredRun) -> Iterator[Block]:
    if names := vehicle_types([run]):
        measures = [Measure("vehicles", "Vehicles"), *recorded(BY_TYPE, [run])]
        rows = [
            [Cell(name), *measure_cells(run, [each.within("by_type", name) for each in measures])]
            for name in names[:_MOST_TYPES]
        ]
        header = ["Type", *(each.name for each in measures)]
        yield _folded_if_long(Table("By vehicle type", header, rows, _rest(names)), names)
    if measures := recorded(PERSONS, [run]):
        rows = [[Cell(run.strategy), *measure_cells(run, measures)]]
        yield Table("Persons", ["Strategy", *(each.name for each in measures)], rows)


def _rest(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_TYPES
    return f" Each run's summary.json also has the {count(rest, 'rarer type')}." if rest > 0 else ""


def _folded_if_long(table: Table, names: Sequence[str]) -> Block:
    return Section(f"{len(names)} vehicle types", [table], folded=True) if len(names) > _OPEN_TYPES else table

"""The results of a case or a run, in tables and charts: for all traffic, by vehicle type, and seed by seed."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bdrp_sumo.judging.incidents import incidents_of
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.runs import (
    BY_TYPE,
    EMISSIONS,
    LOSSES,
    MEASURES,
    PERSONS,
    TRAVEL,
    TRIP,
    TRIP_DIGITS,
    TRIP_TIME,
    VARIANTS,
    Measure,
    StoredRun,
    recorded,
    vehicle_types,
)
from bdrp_sumo.judging.statistics import estimate
from bdrp_sumo.judging.study import Case, Study, strategies_of
from bdrp_sumo.reports.figures.charts import LEFT_CAPTION, forest, vehicles_left
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text, attempt
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import (
    called,
    change_cell,
    count,
    marks_note,
    mean_cell,
    number_cell,
    strategy_cell,
)
from bdrp_sumo.reports.sections import caveats
from bdrp_sumo.results.layout import RESULTS, SUMMARY

_LOG_BYTES = 1500
_MOST_LOGS = 10
_MOST_ROWS = 1000
_MOST_TYPES = 40
_OPEN_TYPES = 16

MEANS = "Means over seeds, ± half the 95% interval."
CHANGES = "Paired differences over their 95% intervals. Bold ones are clear."


def case_results(figures: FigureFiles, case: Case, *, drawn: bool, mapped: bool) -> Iterator[Block]:
    yield from _tables(case, every_pair=mapped)
    if drawn:
        yield from attempt(_vehicles_left, figures, case)


def _tables(case: Case, *, every_pair: bool) -> Iterator[Block]:
    main = main_pairs(case)
    yield means_table(case)
    yield from caveats.small_counts(case)
    yield from caveats.unkept_reroutes(case.all_runs)
    if main:
        yield changes_table(case, main)
    if further := further_measures(case.all_runs):
        title = further_title(case.all_runs)
        tables = [means_table(case, further, title)]
        if main:
            tables.append(changes_table(case, main, further, f"Differences in {title.lower()}"))
        yield Section(title, tables, folded=True)
    if rest := [pair for pair in case.pairs if pair not in main and (every_pair or pair.theirs == case.strategies[0])]:
        table = changes_table(case, rest, title="Other differences")
        yield Section(count(len(rest), "more pair"), [table], folded=True)


def variants(case: Case) -> Iterator[Block]:
    measures = recorded(VARIANTS, case.all_runs)
    for base, names in case.families.items():
        if names:
            pairs = [case.pair(variant, base) for variant in names]
            yield changes_table(case, pairs, measures, f"Variants against {base}")


def _vehicles_left(figures: FigureFiles, case: Case) -> Iterator[Block]:
    curves = {strategy: [run.curve for run in case.counted(strategy).values()] for strategy in case.strategies}
    band = "Lines are means over seeds, and bands their 95% intervals."
    caption = f"{LEFT_CAPTION} {band if max(map(len, curves.values())) > 1 else 'One seed gives no band.'}"
    figure = vehicles_left(curves, incidents=incidents_of(case))
    yield figures.plate(figure, "Vehicles left over time", caption)


def trip_time_chart(figures: FigureFiles, case: Case) -> Iterator[Block]:
    reference, *others = case.strategies
    changes, seeds, cells = {}, {}, {}
    for strategy in reversed(others):
        pair = case.pair(strategy, reference)
        difference = pair.trip.difference
        if difference.percent.n:
            changes[strategy] = difference.percent
            seeds[strategy] = np.array(list(pair.changes_s.values())) * (100 / difference.theirs)
            cells[strategy] = change_cell(pair.trip, "%")
    if changes:
        figure = forest(
            changes, seeds, {name: cell.text for name, cell in cells.items()}, "Change in mean trip time (%)"
        )
        caption = "Left of zero is faster. Lines are 95% intervals, and ticks are single seeds."
        yield figures.plate(figure, f"Trip time against {called(reference)}", caption + marks_note([[*cells.values()]]))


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
    if (study.out / RESULTS).is_file():
        yield Text("has every figure of every run.", head=RESULTS, link=study.out / RESULTS)
    names = {case: case.name() if len(study.cases) > 1 else "" for case in study.cases}
    if failed := [(names[case], run) for case in study.cases for run in case.all_runs if run.problem]:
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
    if strategies := strategies_of(study.cases):
        rows = [
            [Cell(str(seed), names[case]), *(_run_cell(case.counted(strategy).get(seed)) for strategy in strategies)]
            for case in study.cases
            for seed in dict.fromkeys(run.seed for run in case.counted_runs)
        ]
        caption = f"These are the first {_MOST_ROWS:,} rows." if len(rows) > _MOST_ROWS else ""
        table = Table("Mean trip time in every run", ["Seed", *strategies], rows[:_MOST_ROWS], caption)
        yield Section("Seed by seed", [table], folded=True)


def _run_cell(run: StoredRun | None) -> Cell:
    if not run:
        return number_cell(None)
    cell = mean_cell(estimate([run.row[TRIP]]), "s", digits=TRIP_DIGITS)
    return cell._replace(
        detail="gridlock" if run.gridlocked else "", link=run.folder / SUMMARY if run.summary else None
    )


def _log_end(run: StoredRun) -> str:
    if not (run.log and run.log.is_file()):
        return ""
    with run.log.open("rb") as file:
        if file.seek(max(0, run.log.stat().st_size - _LOG_BYTES)):
            file.readline()  # A line that is cut may hold half a path.
        return run.names.text(file.read().decode(errors="replace").strip())


def case_groups(case: Case) -> Iterator[Block]:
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
        caption = f"The mean under {called(reference)}, and each strategy's change from it. {CHANGES}{marks_note(rows)}"
        if pairs:
            caption += " paired-differences.csv has the other measures for each type."
        table = Table("Trip time by vehicle type", header, rows, caption + _rest(names))
        yield _folded_if_long(table, names)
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

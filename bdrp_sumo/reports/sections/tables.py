"""Tables of a case's results, and of every run."""

from collections.abc import Iterator, Sequence

from bdrp_sumo.reports.data.measures import EMISSIONS, LOSSES, MEASURES, TRAVEL, TRIP, Measure
from bdrp_sumo.reports.data.runs import StoredRun
from bdrp_sumo.reports.data.statistics import number
from bdrp_sumo.reports.data.study import Case, Pair, Study
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.words import FLATTERED, FRAGILE, change_cell, count, mean_cell, number_cell, strategy_cell

_LOG_BYTES = 1500
_MOST_LOGS = 10
_MOST_ROWS = 1000

FURTHER = "Waiting, driving and emissions"
MEANS = "Means over seeds, ± half the 95% interval where seeds differ."
CHANGES = "Paired differences, with 95% intervals below. Bold ones are clear: blue is better, and orange worse."


def main_measures(runs: Sequence[StoredRun]) -> list[Measure]:
    """Lost vehicles get a column only where there are some."""
    return [*MEASURES, *(measure for measure in LOSSES if any(run.fact(measure.key) for run in runs))]


def recorded(measures: Sequence[Measure], runs: Sequence[StoredRun]) -> list[Measure]:
    return [measure for measure in measures if any(run.fact(measure.key) is not None for run in runs)]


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
    caption = f"{MEANS} Judge by the paired differences, and not by whether these intervals overlap."
    return Table(title, ["Strategy", *(measure.name for measure in measures)], rows, caption)


def _mean(case: Case, strategy: str, measure: Measure) -> Cell:
    """A mean over only the runs that cleared would flatter, so there is none unless all did."""
    mean, runs = case.mean(strategy, measure.key), len(case.counted(strategy))
    if mean.n < runs and measure.key == "clear_s":
        return Cell("not cleared", f"in {runs - mean.n} of {runs}")
    return mean_cell(mean, measure.unit)


def changes_table(
    case: Case, pairs: Sequence[Pair], measures: Sequence[Measure] = (), title: str = "Differences"
) -> Table:
    measures = measures or main_measures(case.all_runs)
    rows = [
        [strategy_cell(pair.ours, f"against {pair.theirs}"), *(pair_cell(case, pair, measure) for measure in measures)]
        for pair in pairs
    ]
    return Table(title, ["Strategy", *(measure.name for measure in measures)], rows, CHANGES + marks_note(rows))


def pair_cell(case: Case, pair: Pair, measure: Measure) -> Cell:
    difference = case.difference(pair.ours, pair.theirs, measure.key)
    if measure.key == "clear_s" and difference.change.n < pair.difference.change.n:
        return Cell(number(None), "not all cleared")
    mark = FRAGILE * (pair.fragile and measure.key == TRIP)
    if pair.spoilt and measure not in LOSSES:
        mark = FLATTERED
    cell = change_cell(difference, "%" if measure.relative else measure.unit, mark=mark, judged=measure.less_is_better)
    return cell._replace(tone="") if mark == FLATTERED else cell


def marks_note(rows: Sequence[Sequence[Cell]]) -> str:
    notes = {
        FRAGILE: "Not clear once all comparisons of mean trip time on this page are allowed for (Holm).",
        FLATTERED: "The faster one lost more vehicles, or has more unfinished trips or teleports.",
    }
    return "".join(
        f" {mark} {note}" for mark, note in notes.items() if any(mark in cell.text for row in rows for cell in row[1:])
    )


def measure_cells(run: StoredRun, measures: Sequence[Measure]) -> list[Cell]:
    return [number_cell(run.fact(measure.key), measure.unit) for measure in measures]


def every_run(study: Study) -> Iterator[Block]:
    """Runs that are left out, in full view and with the end of their logs, and then those that count."""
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
                Cell(str(run.seed), "gridlock" * run.gridlocked),
                *measure_cells(run, measures),
            ]
            for where, run in counted[:_MOST_ROWS]
        ]
        shown = f"These are the first {_MOST_ROWS:,}. " if len(counted) > _MOST_ROWS else ""
        header = ["Strategy", "Seed", *(measure.name for measure in measures)]
        table = Table("Every run", header, rows, f"{shown}results.csv has every figure of every run.")
        yield Section(f"{count(len(counted), 'run')} counted", [table], folded=True)


def _log_end(run: StoredRun) -> str:
    if not (run.log and run.log.is_file()):
        return ""
    with run.log.open("rb") as file:
        file.seek(max(0, run.log.stat().st_size - _LOG_BYTES))
        return file.read().decode(errors="replace").strip()

"""Tables of a case's results, and of every run."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bdrp_sumo.reports.page import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.runs import StoredRun
from bdrp_sumo.reports.statistics import number
from bdrp_sumo.reports.study import TRIP, Case, Pair, Study
from bdrp_sumo.reports.words import FRAGILE, change_cell, count, mean_cell, strategy_cell

_LOG_BYTES = 1500
_MOST_LOGS = 10
_MOST_ROWS = 1000


class Measure(NamedTuple):
    key: str
    name: str
    unit: str = ""
    less_is_better: bool = True


MEASURES = (
    Measure(TRIP, "Mean trip time", "s"),
    Measure("p95_trip_s", "95th percentile", "s"),
    Measure("clear_s", "Time to clear", "s"),
    Measure("mean_distance_m", "Mean distance", "m"),
    Measure("reroutes", "Reroutes", less_is_better=False),
    Measure("teleports", "Teleports"),
    Measure("unfinished", "Unfinished trips"),
)
_NAMES = [measure.name for measure in MEASURES]


def means_table(case: Case) -> Table:
    rows = [
        [
            strategy_cell(strategy, f"{len(case.counted(strategy))} of {count(len(seeds), 'run')}"),
            *(_mean(case, strategy, measure) for measure in MEASURES),
        ]
        for strategy, seeds in case.runs.items()
    ]
    caption = (
        "Means over seeds, ± half the 95% interval where seeds differ. Judge by the paired differences, and not by "
        "whether these intervals overlap."
    )
    return Table(["Strategy", *_NAMES], rows, caption)


def _mean(case: Case, strategy: str, measure: Measure) -> Cell:
    """A mean over only the runs that cleared would flatter, so there is none unless all did."""
    mean, runs = case.mean(strategy, measure.key), len(case.counted(strategy))
    if mean.n < runs and measure.key == "clear_s":
        return Cell("not cleared", f"in {runs - mean.n} of {runs}")
    return mean_cell(mean, measure.unit)


def changes_table(case: Case, pairs: Sequence[Pair]) -> Table:
    rows = [
        [
            strategy_cell(pair.ours, f"against {pair.theirs}"),
            *(_change(case, pair, measure) for measure in MEASURES),
        ]
        for pair in pairs
    ]
    caption = "Paired differences, with 95% intervals below. Bold ones are clear: blue is better, and orange worse."
    return Table(["Difference", *_NAMES], rows, caption + fragile_note(pairs))


def _change(case: Case, pair: Pair, measure: Measure) -> Cell:
    difference = case.difference(pair.ours, pair.theirs, measure.key)
    if difference.change.n < pair.difference.change.n:
        return Cell(number(None), "not all cleared" if measure.key == "clear_s" else "")
    mark = FRAGILE if pair.fragile and measure.key == TRIP else ""
    return change_cell(difference, measure.unit, mark=mark, judged=measure.less_is_better)


def fragile_note(pairs: Sequence[Pair]) -> str:
    note = f" {FRAGILE} Not clear once all comparisons of mean trip time on this page are allowed for (Holm)."
    return note if any(pair.fragile for pair in pairs) else ""


def measure_cells(run: StoredRun) -> list[str]:
    return [number(run.row.get(measure.key), measure.unit) for measure in MEASURES]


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
        yield Table(["Left out", "Seed", "Why", "Log"], rows, text_columns=4)
        logs = [Text(_log_end(run), "log", f"{run.strategy}, seed {run.seed} {where}\n") for where, run in failed]
        yield Section("How their logs end", [log for log in logs if log.text][:_MOST_LOGS], folded=True)
    if counted := [(where, run) for where, run in runs if not run.problem]:
        rows = [
            [strategy_cell(run.strategy, where), Cell(str(run.seed), "gridlock" * run.gridlocked), *measure_cells(run)]
            for where, run in counted[:_MOST_ROWS]
        ]
        shown = f"These are the first {_MOST_ROWS:,}. " if len(counted) > _MOST_ROWS else ""
        table = Table(["Strategy", "Seed", *_NAMES], rows, f"{shown}results.csv has every figure of every run.")
        yield Section(f"{count(len(counted), 'run')} counted", [table], folded=True)


def _log_end(run: StoredRun) -> str:
    if not (run.log and run.log.is_file()):
        return ""
    with run.log.open("rb") as file:
        file.seek(max(0, run.log.stat().st_size - _LOG_BYTES))
        return file.read().decode(errors="replace").strip()

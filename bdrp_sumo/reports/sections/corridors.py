"""Journey times along the user's corridors, as a table and as tables/corridors.csv."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from bdrp_sumo.judging.corridors import CorridorTime, corridor_times
from bdrp_sumo.judging.runs import TRIP_DIGITS
from bdrp_sumo.judging.selection import MEASURED, Selection
from bdrp_sumo.judging.study import Case
from bdrp_sumo.reports.page.blocks import Block, Rows, Table, Text
from bdrp_sumo.reports.page.words import change_and_share_cell, marks_note, mean_cell, number_cell, strategy_cell
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.layout import TABLES

_FILE = "corridors.csv"
_COLUMNS = (
    *("case", "corridor", "strategy", "seeds", "vehicles", "mean_s", "low_s", "high_s"),
    *("against", "difference_s", "difference_low_s", "difference_high_s", "verdict", MEASURED),
)


def section(draft: Path, cases: Sequence[Case], selection: Selection) -> Iterator[Block]:
    if not (found := _times(cases, selection)):
        return
    yield _table(found, len(cases) > 1)
    (draft / TABLES).mkdir(parents=True, exist_ok=True)
    write_rows(draft / TABLES / _FILE, [_COLUMNS, *(_row(case, time) for case, time in found)])
    yield Text("has these figures in full.", "note", _FILE, draft / TABLES / _FILE)


def tables(cases: Sequence[Case], selection: Selection) -> Iterator[Table]:
    if found := _times(cases, selection):
        yield _table(found, len(cases) > 1)


def _times(cases: Sequence[Case], selection: Selection) -> list[tuple[Case, CorridorTime]]:
    return [(case, time) for case in cases for time in corridor_times(case, selection.corridors)]


def _table(found: Sequence[tuple[Case, CorridorTime]], several: bool) -> Table:
    rows: Rows = [
        [
            time.corridor.name,
            *([case.name()] if several else []),
            strategy_cell(time.strategy),
            number_cell(time.vehicles),
            mean_cell(time.mean_s, "s", digits=TRIP_DIGITS),
            change_and_share_cell(time.change, "s") if time.change else "",
        ]
        for case, time in found
    ]
    ends = "; ".join(
        dict.fromkeys(f"{name}: {first} to {last}" for name, first, last in (t.corridor for _, t in found))
    )
    caption = (
        f"From entering the first edge to leaving the last, by any way ({ends}). Means over seeds, ± half the 95% "
        "interval, and paired changes from the first strategy. Rerouting also changes who drives a corridor."
    )
    header = ["Corridor", *(["Case"] if several else []), "Strategy", "Vehicles in a run", "Journey time", "Change"]
    return Table("Journey times along corridors", header, rows, caption + marks_note(rows), 2 + several)


def _row(case: Case, time: CorridorTime) -> list[object]:
    own = [case.name(), time.corridor.name, time.strategy, time.mean_s.n, time.vehicles, *time.mean_s[:3]]
    against: list[object] = [None] * 5
    if time.change:
        against = [case.strategies[0], *time.change.difference.change[:3], time.change.outcome]
    return [*own, *against, case.counted_runs[0].parts[0].measured]

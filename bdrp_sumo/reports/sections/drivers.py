"""Who gained and who lost: connected drivers and the others, and single trips."""

from collections.abc import Iterator, Sequence

import numpy as np

from bdrp_sumo.judging.gains import NOTICEABLE_S, SHARES, Gains
from bdrp_sumo.judging.study import Case
from bdrp_sumo.reports.figures.charts import sorted_gains
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.figure_files import FigureFiles
from bdrp_sumo.reports.page.words import called, change_cell, count, marks_note, number_cell, strategy_cell


def is_mixed(case: Case) -> bool:
    partly_connected = (0 < (run.value("connected") or 0) < (run.value("vehicles") or 0) for run in case.all_runs)
    return case.has_satnav or any(partly_connected)


def by_connection(case: Case) -> Iterator[Block]:
    """The gain of connected drivers beside that of the others."""
    shown = ("connected", "satnav", "other") if case.has_satnav else ("connected", "other")
    rows: Rows = []
    for strategy, each in case.gains.items():
        pair = case.pair(strategy, case.strategies[0])
        groups = pair.judge_further({group: each.groups[group] for group in shown})
        changes = [change_cell(judgement, "%") for judgement in (pair.trip, *groups.values())]
        rows.append([strategy_cell(strategy), number_cell(100 * each.connected_share, "%"), *changes])
    caption = (
        f"Change in each group's mean trip time against the same vehicles under {called(case.strategies[0])}. Other "
        "drivers get no advice, but meet changed traffic."
    )
    if case.has_satnav:
        caption += " Satnav drivers follow an app of their own under every strategy, and are not among the others."
    yield Table(
        "Gain of connected and other drivers",
        ["Strategy", "Connected", "All drivers", *(f"{group.capitalize()} drivers" for group in shown)],
        rows,
        caption + marks_note(rows),
    )


def winners_and_losers(figures: FigureFiles, case: Case, drawn: Sequence[str]) -> Iterator[Block]:
    reference, found = case.strategies[0], case.gains
    if not found:
        yield Text(f"No vehicle can be matched by its id to one under {called(reference)}.")
        return
    yield Text(
        f"Each trip is set against the same vehicle's under {called(reference)}, in the same seed. "
        "Any change to traffic shifts single trips at random, so some drivers lose under any strategy."
    )
    header = ["Strategy", f"Over {NOTICEABLE_S} s faster", f"Over {NOTICEABLE_S} s slower", "Median time saved"]
    yield Table(
        "Single trips",
        [*header, "Greatest loss", "Its vehicle"],
        [_row(strategy, each) for strategy, each in found.items()],
    )
    found = {strategy: found[strategy] for strategy in drawn if strategy in found}
    every = np.array([each.percentiles_s for each in found.values()])
    for strategy, each in found.items():
        caption = f"{count(each.trips, 'trip')} of all seeds, without the 0.5% at either end. Areas are total time."
        if each.unfinished:
            caption += f" Unfinished in either run, and counted with their time so far: {each.unfinished:,}."
        if each.unmatched:
            caption += f" In only one of two runs, and left out here: {each.unmatched:,}."
        figure = sorted_gains(each.percentiles_s, (every.min(), every.max()))
        yield figures.plate(figure, f"Each trip under {strategy} against {called(reference)}", caption)


def _row(strategy: str, each: Gains) -> list[str | Cell]:
    saved_s, vehicle, seed = each.worst
    return [
        strategy_cell(strategy),
        number_cell(100 * each.faster_share, "%"),
        number_cell(100 * each.slower_share, "%"),
        number_cell(each.percentiles_s[len(SHARES) // 2], "s"),
        number_cell(max(-saved_s, 0), "s"),
        f"{vehicle}, seed {seed}" if saved_s < 0 else "",
    ]

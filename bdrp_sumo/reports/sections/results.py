"""The results of one case: its means and differences, and their figures."""

from collections.abc import Iterator

import numpy as np

from bdrp_sumo.judging.incident_delay import incidents_of
from bdrp_sumo.judging.measures import VARIANTS
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.runs import recorded
from bdrp_sumo.judging.study import Case
from bdrp_sumo.reports.figures.charts import LEFT_CAPTION, forest, vehicles_left
from bdrp_sumo.reports.page.blocks import Block, Section
from bdrp_sumo.reports.page.figure_files import FigureFiles, attempt
from bdrp_sumo.reports.page.words import called, change_cell, count, marks_note
from bdrp_sumo.reports.sections import (
    caveats,
    tables,
)


def case_results(figures: FigureFiles, case: Case, *, drawn: bool, mapped: bool) -> Iterator[Block]:
    yield from _tables(case, every_pair=mapped)
    if drawn:
        yield from attempt(_vehicles_left, figures, case)
    if mapped:
        yield from attempt(_against_reference, figures, case)


def _tables(case: Case, *, every_pair: bool) -> Iterator[Block]:
    main = main_pairs(case) if case.pairs else []
    yield tables.means_table(case)
    yield from caveats.small_counts(case)
    yield from caveats.unkept_reroutes(case.all_runs)
    if main:
        yield tables.changes_table(case, main)
    if further := tables.further_measures(case.all_runs):
        title = tables.further_title(case.all_runs)
        yield tables.means_table(case, further, title)
        if main:
            yield tables.changes_table(case, main, further, f"Differences in {title.lower()}")
    if rest := [pair for pair in case.pairs if pair not in main and (every_pair or pair.theirs == case.strategies[0])]:
        table = tables.changes_table(case, rest, title="Other differences")
        yield Section(count(len(rest), "more pair"), [table], folded=True)


def variants(case: Case) -> Iterator[Block]:
    measures = recorded(VARIANTS, case.all_runs)
    for base, names in case.families.items():
        if names:
            pairs = [case.pair(variant, base) for variant in names]
            yield tables.changes_table(case, pairs, measures, f"Variants against {base}")


def _vehicles_left(figures: FigureFiles, case: Case) -> Iterator[Block]:
    curves = {strategy: [run.curve for run in case.counted(strategy).values()] for strategy in case.strategies}
    band = "Lines are means over seeds, and bands their 95% intervals."
    caption = f"{LEFT_CAPTION} {band if max(map(len, curves.values())) > 1 else 'One seed gives no band.'}"
    figure = vehicles_left(curves, incidents=incidents_of(case))
    yield figures.plate(figure, "Vehicles left over time", caption)


def _against_reference(figures: FigureFiles, case: Case) -> Iterator[Block]:
    reference, *others = case.strategies
    base = case.counted(reference)
    gaps = {
        strategy: [run.curve.minus(base[seed].curve) for seed, run in case.counted(strategy).items() if seed in base]
        for strategy in others
    }
    if any(gaps.values()):
        figure = vehicles_left(gaps, incidents=incidents_of(case), y_label="Difference in vehicles left")
        caption = "The same, paired by seed. While a line is below zero, that strategy is ahead."
        yield figures.plate(figure, f"Vehicles left against {called(reference)}", caption)


def trip_time_chart(figures: FigureFiles, case: Case) -> Iterator[Block]:
    reference, *others = case.strategies
    theirs = case.by_seed(reference)
    differences = {strategy: case.pair(strategy, reference).trip.difference for strategy in reversed(others)}
    if changes := {strategy: each.percent for strategy, each in differences.items() if each.percent.n}:
        seeds = {}
        for strategy in changes:
            changes_s = [trip_s - theirs[seed] for seed, trip_s in case.by_seed(strategy).items() if seed in theirs]
            seeds[strategy] = np.array(changes_s) * (100 / differences[strategy].theirs)
        caption = "Left of zero is faster. Lines are 95% intervals, and ticks are single seeds."
        cells = {name: change_cell(case.pair(name, reference).trip, "%") for name in changes}
        labels = {name: cell.text for name, cell in cells.items()}
        caption += marks_note([list(cells.values())])
        figure = forest(changes, seeds, labels, "Change in mean trip time (%)")
        yield figures.plate(figure, f"Trip time against {called(reference)}", caption)

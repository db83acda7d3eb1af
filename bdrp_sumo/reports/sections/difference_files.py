"""Every paired difference of a study as CSV files, for the reader's own statistics."""

from collections.abc import Iterator
from pathlib import Path

from bdrp_sumo.judging.measures import TRIP_TIME, Key
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.runs import by_seed, details_by_type, telling_measures
from bdrp_sumo.judging.statistics import is_number
from bdrp_sumo.judging.study import Study, spell
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.layout import TABLES

_Row = tuple[object, ...]
_VALUES = ("value", "value_against", "difference")
_JUDGED = ("seeds", *_VALUES, "low", "high", "percent", "p", "holm_p", "spoilt", "verdict")


def save_differences(out: Path, study: Study) -> Iterator[Text]:
    """Write one file with the means and intervals, and one with each seed. Gives the links to them."""
    labels = ("scenario", *study.swept, "strategy", "against", "group", "measure")
    means: list[_Row] = [(*labels, *_JUDGED)]
    seeds: list[_Row] = [(*labels, "seed", *_VALUES)]
    for case in study.cases:
        where = (case.scenario, *map(spell, case.values.values()))
        for measure in (TRIP_TIME, *telling_measures(case.all_runs), *details_by_type(case.all_runs)):
            for pair in case.pairs:
                if rows := list(_each_seed(pair, measure.key)):
                    what = (*where, pair.ours, pair.theirs, *_group_and_name(measure.key))
                    means.append((*what, len(rows), *_judged(pair, measure.key)))
                    seeds += [(*what, *row) for row in rows]
    if len(means) == 1:
        return
    (out / TABLES).mkdir(parents=True, exist_ok=True)
    for name, rows, text in (
        ("paired-differences.csv", means, "has every measure for every pair of strategies, with its interval."),
        ("paired-differences-by-seed.csv", seeds, "has the same for each seed."),
    ):
        write_rows(out / TABLES / name, rows)
        yield Text(text, "note", name, out / TABLES / name)


def _group_and_name(key: Key) -> tuple[str, str]:
    if isinstance(key, str):
        return "all", key
    return ":".join(key[:-1]).removeprefix("by_"), key[-1]


def _judged(pair: Pair, key: Key) -> _Row:
    judgement = pair.judgement(key)
    difference = judgement.difference
    change = difference.change
    figures = _numbers(
        difference.ours,
        difference.theirs,
        change.mean,
        change.low,
        change.high,
        difference.percent.mean,
        difference.p_value,
        judgement.adjusted_p,
    )
    return (*figures, int(pair.spoilt), judgement.outcome)


def _each_seed(pair: Pair, key: Key) -> Iterator[_Row]:
    theirs = by_seed(pair.their_side.runs, key)
    for seed, ours in by_seed(pair.our_side.runs, key).items():
        if seed in theirs:
            yield (seed, *_numbers(ours, theirs[seed], ours - theirs[seed]))


def _numbers(*values: float) -> list[float | None]:
    """A run that never cleared has no time, and gives an empty cell."""
    return [value if is_number(value) else None for value in values]

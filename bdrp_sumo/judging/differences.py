"""Every measure of every pair of strategies as plain rows, for statistics of the user's own."""

from collections.abc import Iterable
from typing import Any

from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.runs import TRIP_TIME, Key, as_typed, by_seed, details_by_type, telling_measures
from bdrp_sumo.judging.selection import MEASURED
from bdrp_sumo.judging.statistics import is_number
from bdrp_sumo.judging.study import Case, spell
from bdrp_sumo.results.batch_folder import Row


def paired_differences(cases: Iterable[Case]) -> tuple[list[Row], list[Row]]:
    """The rows with means and intervals, and those for each seed."""
    cases = list(cases)
    is_selective = any(run.parts[0].measured for case in cases for run in case.all_runs)
    means = []
    seeds = []
    for case in cases:
        where = {"scenario": case.scenario} | {name: spell(value) for name, value in case.values.items()}
        measured = {MEASURED: max(run.parts[0].measured for run in case.all_runs)} if is_selective else {}
        for measure in (TRIP_TIME, *telling_measures(case.all_runs), *details_by_type(case.all_runs)):
            for pair in case.pairs:
                if own := _each_seed(pair, measure.key):
                    what = (
                        where
                        | {"strategy": as_typed(pair.ours), "against": as_typed(pair.theirs)}
                        | _named(measure.key)
                    )
                    means.append(what | {"seeds": len(own)} | _judged(pair, measure.key) | measured)
                    seeds += [what | row | measured for row in own]
    return means, seeds


def _named(key: Key) -> Row:
    *group, name = (key,) if isinstance(key, str) else key
    return {"group": ":".join(group).removeprefix("by_") or "all", "measure": name}


def _judged(pair: Pair, key: Key) -> Row:
    judgement = pair.judgement(key)
    difference = judgement.difference
    figures = _numbers(
        value=difference.ours,
        value_against=difference.theirs,
        difference=difference.change.mean,
        low=difference.change.low,
        high=difference.change.high,
        percent=difference.percent.mean,
        p=difference.p_value,
        holm_p=judgement.adjusted_p,
    )
    return figures | {"spoilt": int(pair.spoilt), "verdict": judgement.outcome}


def _each_seed(pair: Pair, key: Key) -> list[Row]:
    theirs = by_seed(pair.their_side.runs, key)
    return [
        {"seed": seed} | _numbers(value=ours, value_against=theirs[seed], difference=ours - theirs[seed])
        for seed, ours in by_seed(pair.our_side.runs, key).items()
        if seed in theirs
    ]


def _numbers(**values: float) -> dict[str, Any]:
    """A run that never cleared has no time, and gives an empty cell."""
    return {name: value if is_number(value) else None for name, value in values.items()}

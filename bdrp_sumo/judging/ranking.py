"""Who is ahead: the pairs that a verdict is about, the leader of a case, and the best value of a swept setting."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from bdrp_sumo.judging.pairs import Pair, Side, judge_pairs
from bdrp_sumo.judging.pooling import pools_of
from bdrp_sumo.judging.statistics import MOST_SEEDS
from bdrp_sumo.judging.study import Case, Study, all_series, strategies_of
from bdrp_sumo.model.strategies import record_of

_MOST_PAIRS = 4
_USUAL_SEEDS = 10
_WITHIN_REACH = 100


def main_pairs(case: Case) -> list[Pair]:
    """All pairs of up to three strategies. Of more, the last against the reference and its strongest rivals.

    Variants of one strategy count as one, unless there are three strategies at most, or no other.
    """
    names = case.strategies if len(case.strategies) <= 3 else list(case.families)
    if len(names) == 1:
        return [case.pair(variant, names[0]) for variant in case.strategies[1:]]
    if len(names) <= 3:
        return [case.pair(ours, theirs) for ours in names[::-1] for theirs in names[: names.index(ours)]]
    reference, *rivals, subject = names
    strongest = sorted(rivals, key=lambda rival: (not record_of(rival).always_compared, case.mean(rival).mean))
    return [case.pair(subject, other) for other in (reference, *strongest)][:_MOST_PAIRS]


def lead_pairs(cases: Sequence[Case]) -> dict[Case, Pair]:
    """The two strategies that the verdict is first about, in each case in which both have a result."""
    richest = max(cases, key=lambda case: len(case.pairs), default=None)
    if not (richest and richest.pairs):
        return {}
    lead = main_pairs(richest)[0]
    names = {lead.ours, lead.theirs}
    return {case: pair for case in cases if names <= set(case.strategies) and (pair := case.pair(*names)).changes_s}


def compared_names(cases: Sequence[Case]) -> list[tuple[str, str]]:
    """The pairs of strategies that a sweep's overview shows."""
    names = dict.fromkeys((pair.ours, pair.theirs) for case in cases for pair in main_pairs(case))
    return list(names)[: _MOST_PAIRS + 1]


def seeds_worth_running(study: Study) -> int:
    """In all, to settle what the verdict leaves unclear. 0 if nothing is, or if no number would do.

    It is the most that any difference needs, of those within easy reach, and else the least.
    """
    pairs = [pair for case in pools_of(study) or study.cases if case.pairs for pair in main_pairs(case)]
    if pairs and all(pair.trip.outcome == "one seed" for pair in pairs):
        return _USUAL_SEEDS
    needed = [seeds for pair in pairs if 0 < (seeds := pair.seeds_needed) < MOST_SEEDS]
    return max((seeds for seeds in needed if seeds <= _WITHIN_REACH), default=min(needed, default=0))


class Leader(NamedTuple):
    """The strategy of a case with the lowest mean trip time."""

    name: str
    mean_s: float
    fewer_seeds: int  # The seeds that all completed, if some completed more. Else 0.
    level_with: list[str]  # Those over which its lead is unclear, or has some doubt on it.


def leader_of(case: Case) -> Leader:
    """By the seeds that all completed: to miss a hard seed must not make a leader."""
    trips_s = {strategy: case.by_seed(strategy) for strategy in case.strategies}
    shared = set.intersection(*map(set, trips_s.values()))
    means_s = {strategy: fmean(seeds[seed] for seed in shared or seeds) for strategy, seeds in trips_s.items()}
    name = min(means_s, key=means_s.__getitem__)
    is_uneven = any(len(seeds) > len(shared) for seeds in trips_s.values())
    pairs = {other: case.pair(name, other) for other in case.strategies if other != name}
    beaten = {other for other, pair in pairs.items() if pair.is_sure and not pair.doubts and pair.faster == name}
    level_with = [other for other in pairs if other not in beaten]
    return Leader(name, means_s[name], len(shared) if is_uneven else 0, level_with)


class Extremes(NamedTuple):
    """The values of one setting at which a strategy is fastest (ours) and slowest (theirs)."""

    setting: str
    strategy: str
    cases: list[Case]  # From the fastest to the slowest.
    pair: Pair


def extremes_of(study: Study) -> list[Extremes]:
    """For each series of a sweep. The two are picked after the fact, so every pair of a series counts as compared."""
    found = []
    for setting, series in all_series(study.cases):
        for strategy in strategies_of(series):
            cases = [case for case in series if strategy in case.strategies]
            if len(cases) > 1:
                found.append((setting, strategy, sorted(cases, key=lambda case: case.mean(strategy).mean)))
    sides = [(_at(cases[0], setting, name), _at(cases[-1], setting, name)) for setting, name, cases in found]
    passed_over = sum(math.comb(len(cases), 2) - 1 for *_, cases in found)
    pairs = judge_pairs(sides, passed_over=passed_over)
    return [Extremes(*each, pair) for each, pair in zip(found, pairs, strict=True)]


def _at(case: Case, setting: str, strategy: str) -> Side:
    return Side(case.labels.get(setting, f"{setting} = {case.value_name(setting)}"), case.counted(strategy))

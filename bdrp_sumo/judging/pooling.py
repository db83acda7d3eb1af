"""One judgement over many cases, and how a gain changes along a setting.

Cases are pooled only over scenarios and incidents, never over a setting, whose effect is the question. The seed stays
the unit: its runs in all the cases count as one, as they share their random draws.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np

from bdrp_sumo.judging.pairs import Pair, judge_pairs
from bdrp_sumo.judging.runs import EMISSIONS, LOST, TRIP, VEHICLE_KM, WAIT, StoredRun
from bdrp_sumo.judging.statistics import Judgement, judge_alone, paired
from bdrp_sumo.judging.study import INCIDENTS, Case, Study, identity, spell, strategies_of
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.results.files import Table

_PER_TRIP = (TRIP, WAIT, "mean_time_loss_s", "mean_stops")
_PER_RUN = (
    *("loaded", "vehicles", "unfinished", "teleports", VEHICLE_KM),
    *LOST,
    *(str(measure.key) for measure in EMISSIONS),
)


class _MeanRun(StoredRun):
    """One strategy's runs of one seed in several cases. Counts are those of an average run, and means are by trip."""

    def __init__(self, runs: Sequence[StoredRun]) -> None:
        row: dict[str, Any] = {"strategy": runs[0].strategy, "seed": runs[0].seed, "begin_s": 0}
        row["end_s"] = max((run.fact("end_s") or 0) - (run.fact("begin_s") or 0) for run in runs)
        trips = [run.fact("vehicles") or 1 for run in runs]
        for key in (*_PER_TRIP, *_PER_RUN):
            values = [value for run in runs if (value := run.fact(key)) is not None]
            if len(values) == len(runs):
                row[key] = fmean(values, trips if key in _PER_TRIP else None)
        super().__init__(Path(), row)
        self.strategy = runs[0].strategy
        self.parts = runs
        self.folder = runs[0].folder

    def trips(self) -> Table:
        tables = [run.trips() for run in self.parts]
        tables = [table | {"vehicle": f"{part} " + table["vehicle"]} for part, table in enumerate(tables)]
        return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}

    def flows(self) -> Floats:
        """Only for runs on one network."""
        return np.mean([run.flows() for run in self.parts], axis=0)


@dataclass(eq=False)
class Pool(Case):
    """Cases that differ only in their scenario or their incidents, as one."""

    cases: list[Case] = field(default_factory=list)
    over: str = ""  # Such as "7 incidents".
    left_out: int = 0  # Cases in which some strategy has no result.

    def name(self, *, without: str = "", short: bool = False) -> str:
        varied = [] if len({spell(case.values.get(INCIDENTS)) for case in self.cases}) == 1 else [INCIDENTS]
        return ", ".join([f"All {self.over}", *self.cases[0].named_values(without, *varied)])

    def gains_h(self, pair: Pair) -> dict[Case, float]:
        """The vehicle-hours that ours saves in a run of each case."""
        own = {case: case.pair(pair.ours, pair.theirs) for case in self.cases}
        return {case: -each.vehicle_hours.mean for case, each in own.items() if each.changes_s}


def wholes(study: Study) -> list[Case]:
    """The pools, and then the cases that are in none."""
    pooled = {case for pool in pools_of(study) for case in pool.cases}
    return [*pools_of(study), *(case for case in study.cases if case not in pooled)]


@lru_cache(maxsize=1)
def pools_of(study: Study) -> list[Pool]:
    """Cases with incidents are not pooled with those without."""
    groups: dict[str, list[Case]] = {}
    for case in study.cases:
        settings = {name: value for name, value in case.values.items() if name != INCIDENTS}
        groups.setdefault(identity([settings, case.is_calm]), []).append(case)
    pools = [pool for cases in groups.values() if (pool := _pool(cases, study.drawn))]
    found = [(pool, ours, theirs) for pool in pools for theirs, ours in combinations(pool.strategies, 2)]
    sides = [(pool.side(ours), pool.side(theirs)) for pool, ours, theirs in found]
    for (pool, _, _), pair in zip(found, judge_pairs(sides, meant_alike=True, skewed=study.drawn), strict=True):
        pool.pairs.append(pair)
    return pools


def _pool(group: Sequence[Case], drawn: bool) -> Pool | None:
    """A seed counts for a strategy only if that completed it in every case: to miss a hard one must not be a gain."""
    strategies = strategies_of(group)
    cases = [case for case in group if case.strategies == strategies]
    if len(cases) < 2 or len(strategies) < 2:
        return None
    scenarios = {case.scenario for case in cases}
    noun = "scenarios" if len(scenarios) == len(cases) else "cases"
    if len(scenarios) == 1:
        noun = "accidents" if drawn else "incidents"
    values = cases[0].values | ({} if cases[0].is_calm else {INCIDENTS: "all"})
    pool = Pool(
        "",
        values,
        labels=cases[0].labels,
        unit=cases[0].unit,
        cases=cases,
        over=f"{len(cases)} {noun}",
        left_out=len(group) - len(cases),
    )
    for strategy in strategies:
        by_seed: dict[Any, list[StoredRun]] = {}
        for case in cases:
            for seed, run in case.runs[strategy].items():
                by_seed.setdefault(seed, []).append(run)
        whole = {seed: runs for seed, runs in by_seed.items() if not any(run.problem for run in runs)}
        pool.runs[strategy] = {seed: _MeanRun(runs) for seed, runs in whole.items()}
    return pool if pool.strategies == strategies else None


def growth(first: Pair, last: Pair) -> Judgement:
    """How many points of per cent more ours saves in the last case than in the first, paired by seed."""
    saved = [
        {seed: -100 * change_s / pair.trip.difference.theirs for seed, change_s in pair.changes_s.items()}
        for pair in (last, first)
    ]
    judgement = judge_alone(paired(*saved))
    return judgement.spoil() if first.spoilt or last.spoilt else judgement

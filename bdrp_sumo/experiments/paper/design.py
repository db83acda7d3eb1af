"""Which runs the paper's experiments need, and the quantities that the paper reads from them."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.sweep_plan import seed_list
from bdrp_sumo.judging.pairs import Side, judge_pairs
from bdrp_sumo.judging.statistics import Judgement, judge_alone, paired
from bdrp_sumo.judging.study import Study
from bdrp_sumo.model.arrays import Floats, Longs
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.results.batch_folder import Row
from bdrp_sumo.results.reader import Result
from bdrp_sumo.scenarios import with_vehicles
from bdrp_sumo.scenarios.scenario_files import FLEETS

NGUYEN, HANKOU = "nguyen", "hankou"
STATIC = ("ssp", "tsp", "lsp")
DYNAMIC = ("dsp", "tor", "hdp")
AUCTIONS = ("bdrp-paper", "bdrp")
METHODS = (*STATIC, *DYNAMIC, *AUCTIONS)
STEP_S = 30.0
OMEGA = 0.5
FLEET = {name: FLEETS[name] for name in (NGUYEN, HANKOU)}
SEEDS = 3

_NGUYEN_FLEETS = (986, 1281, 1562, 1865, 2160, 2448, 2743, 3024, 3330, 3622)
_HANKOU_FLEETS = (600, 800, 1000, 1200, 1400)
_OMEGAS = (0.0, 0.25, 0.5, 0.75, 1.0)


class PaperCase(NamedTuple):
    """What is run on every seed."""

    scenario: str
    strategy: str
    fleet_size: int
    omega: float = OMEGA


def paper_runs(engine: str, *, quick: bool, seeds: int | None, osm: Path | None) -> tuple[list[PlannedRun], list[str]]:
    """The runs, and what a reader must know about them. Without Hankou's map, those on Nguyen alone."""
    cases = list(_nguyen_cases(quick))
    notes = ["This is the quick set: too few seeds and sizes for its verdicts to carry weight."] if quick else []
    try:
        with_vehicles(HANKOU, FLEET[HANKOU], osm=osm)
        cases += _hankou_cases(quick)
    except BdrpError as error:
        if osm or os.environ.get("BDRP_HANKOU_OSM"):  # A map was named, so its being of no use is a mistake.
            raise
        notes.append(f"Figures 10 to 12 are left out, because Hankou's map is not available. {error}")
    runs = []
    for case in dict.fromkeys(cases):
        config = with_vehicles(case.scenario, case.fleet_size, osm=osm)
        usual = SEEDS if not quick else 2 if case.fleet_size == FLEET[NGUYEN] else 1
        for seed in seed_list(usual if seeds is None else seeds):
            settings = Settings(strategy=case.strategy, engine=engine, seed=seed, step_s=STEP_S, omega=case.omega)
            labels = {"scenario": case.scenario, "strategy": case.strategy, "seed": seed} | case._asdict()
            runs.append(PlannedRun(config, settings, labels=labels))
    return sorted(runs, key=lambda run: run.labels["seed"]), notes


def _nguyen_cases(quick: bool) -> Iterator[PaperCase]:
    for size, method in product((FLEET[NGUYEN], *_NGUYEN_FLEETS[: 1 if quick else None]), METHODS):
        yield PaperCase(NGUYEN, method, size)


def _hankou_cases(quick: bool) -> Iterator[PaperCase]:
    every = 4 if quick else 1  # The quick set takes the two ends of each series.
    yield from (PaperCase(HANKOU, method, FLEET[HANKOU]) for method in (("tor",) if quick else METHODS))
    yield from (PaperCase(HANKOU, method, size) for size, method in product(_HANKOU_FLEETS[::every], AUCTIONS))
    yield from (
        PaperCase(HANKOU, method, FLEET[HANKOU], omega) for omega, method in product(_OMEGAS[::every], AUCTIONS)
    )


Measure = Callable[[Result], float]
BySeed = dict[int, float]

JUNCTION = "6"
FAST_ROAD_MS = 45 / 3.6
"""Between the limits of the paper's road classes 2 and 3."""
SHARED_LEDGER = (
    "Eq. 7 credits the planning centres with running in parallel, although ours take turns and share one ledger of "
    "bookings. Centres that really ran side by side would not see each other's bookings, and could plan worse."
)


class MissingRunsError(Exception):
    """A case was not run, or some of its runs failed. A mean over the rest would hide that."""


class PaperResults:
    def __init__(self, out: Path, rows: Sequence[Row]) -> None:
        self._results: dict[PaperCase, dict[int, Result | None]] = {}
        for row in rows:
            result = Result(out / row["folder"]) if row["status"] == "ok" else None
            self._results.setdefault(_case_of(row), {})[row["seed"]] = result
        self._study = Study(out, [row for row in rows if row["status"] == "ok"], ("fleet_size", "omega"))
        self.compared = self._study.cases

    def has(self, case: PaperCase) -> bool:
        return all(self._results.get(case, {0: None}).values())

    def results(self, case: PaperCase) -> dict[int, Result]:
        if not self.has(case):
            raise MissingRunsError
        return {seed: result for seed, result in self._results[case].items() if result}

    def values(self, case: PaperCase, measure: Measure) -> BySeed:
        return {seed: measure(result) for seed, result in self.results(case).items()}

    def mean(self, case: PaperCase, measure: Measure) -> float:
        return float(np.mean(list(self.values(case, measure).values())))

    def judgement(self, measure: Measure, ours: PaperCase, theirs: PaperCase) -> Judgement:
        """Of two cases by themselves. As in a report, lost vehicles that spoil the pair spoil all its measures."""
        (pair,) = judge_pairs([(self._side(ours), self._side(theirs))])
        alone = judge_alone(paired(self.values(ours, measure), self.values(theirs, measure)))
        return alone.spoil() if pair.spoilt else alone

    def _side(self, case: PaperCase) -> Side:
        if not self.has(case):
            raise MissingRunsError
        runs = {run.seed: run for run in self._study.runs if _case_of(run.row) == case and not run.problem}
        return Side(case.strategy, runs)

    def sizes(self, scenario: str) -> list[int]:
        """The fleets of the series over size. Figure 5a's fleet is in Nguyen's only where the series needs it."""
        sizes = {case.fleet_size for case in self._results if case.scenario == scenario}
        return sorted(sizes - {FLEET[NGUYEN]} if len(sizes) > 2 else sizes)

    def omegas(self) -> list[float]:
        return sorted({case.omega for case in self._results})


def _case_of(row: Mapping[str, Any]) -> PaperCase:
    return PaperCase(*(row[name] for name in PaperCase._fields))


def usual(scenario: str, strategy: str) -> PaperCase:
    return PaperCase(scenario, strategy, FLEET[scenario])


def steps_to_clear(result: Result) -> float:
    """Infinite if some vehicle never arrived, also if it was lost."""
    clear_s = result.summary["clear_s"]
    return math.inf if clear_s is None else clear_s / STEP_S


def mean_trip_s(result: Result) -> float:
    return result.summary["mean_trip_s"]


def planning_s(result: Result) -> float:
    return result.summary["planning_s"]


def distributed_s(result: Result) -> float:
    """Eq. 7. For a method without planning centres, this is its true time."""
    return result.summary["distributed_planning_s"]


def steps_to_95_percent(result: Result) -> float:
    """A vehicle that was lost, or left no record, never arrived."""
    arrived_s = result.trips["arrival_s"][result.trips["arrived"]]
    arrival_s = np.full(result.summary.get("loaded") or result.summary["vehicles"], math.inf)
    arrival_s[: len(arrived_s)] = arrived_s
    return float(np.quantile(arrival_s, 0.95, method="inverted_cdf") - result.summary["begin_s"]) / STEP_S


def exits(result: Result) -> Longs:
    """The roads out of Nguyen's central junction."""
    return np.flatnonzero(result.edges["from_node"] == JUNCTION)


def utilisation(result: Result) -> Floats:
    """Eq. 8, with a row for each step and a column for each exit."""
    return result.edge_counts[:, exits(result)] / result.edges["storage"][exits(result)]


def least_exit_percent(result: Result) -> float:
    """The share of the least used exit in the flow of all four. An even spread gives 25."""
    flow = result.edges["flow"][exits(result)]
    return float(100 * flow.min() / max(flow.sum(), 1))


def congested_exit_steps(result: Result) -> float:
    return float(result.edge_congested[:, exits(result)].any(axis=1).sum())


def road_flow(result: Result, *, fast: bool) -> float:
    """Vehicles past the average metre of the two higher classes of road, or of the two lower."""
    edges = result.edges
    length_m = edges["length_m"] * ((edges["speed_ms"] > FAST_ROAD_MS) == fast)
    return float(edges["flow"] @ length_m / max(length_m.sum(), 1))


def replannings(result: Result) -> tuple[Floats, Floats]:
    """The planner's price before and after each change of route under way. First routes are no replannings."""
    changes = result.reroutes
    kept = (changes["departed"] == 1) & np.isfinite(changes["old_price_s"]) & np.isfinite(changes["new_price_s"])
    return changes["old_price_s"][kept], changes["new_price_s"][kept]


def price_drop_percent(result: Result) -> float:
    before, after = replannings(result)
    return float(100 * (1 - after.sum() / before.sum())) if before.sum() else 0.0

"""Which runs the paper's experiments need."""

import os
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.grid import seed_list
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.scenarios import with_vehicles
from bdrp_sumo.scenarios.store import FLEETS

NGUYEN, HANKOU = "nguyen", "hankou"
STATIC, DYNAMIC = ("ssp", "tsp", "lsp"), ("dsp", "tor", "hdp")
AUCTIONS = ("bdrp-paper", "bdrp")
METHODS = (*STATIC, *DYNAMIC, *AUCTIONS)
STEP_S, OMEGA = 30.0, 0.5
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
    notes = ["This is the quick set: too few seeds and sizes for its verdicts to carry weight."] * quick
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

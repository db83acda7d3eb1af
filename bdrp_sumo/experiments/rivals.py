"""Tune SUMO's device on seeds of its own, and keep the record of each rival for the report."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

from bdrp_sumo.experiments.fingerprint import digest
from bdrp_sumo.experiments.orders import PlannedRun, RunOrder, make_orders
from bdrp_sumo.experiments.store import CONVERGENCE
from bdrp_sumo.model.strategies import DEVICE_TUNED, DUA
from bdrp_sumo.results.batch_folder import Row, read_row
from bdrp_sumo.results.layout import RUNS

Record = dict[str, Any]
_MORE_LOST = 0.01
"""The share of all vehicles by which a setting may lose more than the one that loses fewest."""


def _device(period_s: float, window_s: int, gain: float = 1.0, noise: float = 1.0, per_turn: bool = False) -> Record:
    return {
        "device_period_s": period_s,
        "device_window_s": window_s,
        "device_threshold": gain,
        "device_random_factor": noise,
        "device_per_turn": per_turn,
    }


DEVICE_SETTINGS = {
    "30/180": _device(30.0, 180),
    "30/30": _device(30.0, 30),
    "120/180": _device(120.0, 180),
    "30/180 min-gain": _device(30.0, 180, gain=1.1),
    "30/60 min-gain": _device(30.0, 60, gain=1.1),
    "30/180 per-turn": _device(30.0, 180, per_turn=True),
    "30/180 random": _device(30.0, 180, noise=1.3),
}


class Tuning:
    """The trials of the device in one case, and the runs that wait for their outcome."""

    def __init__(self, run: PlannedRun) -> None:
        self._labels, self._seeds = _case_of(run), run.tuning_seeds
        trials = [
            replace(run, settings=replace(run.settings, seed=seed, **changes), tuning_seeds=())
            for changes in DEVICE_SETTINGS.values()
            for seed in self._seeds
        ]
        self.trials = make_orders(trials)
        self.waiting: list[RunOrder] = []
        self.chosen: str | None = None

    def decide(self, out: Path) -> Record:
        """Once the trials have ended, give the best setting to the waiting orders."""
        each = iter(self.trials)
        names = {setting: [next(each)["name"] for _ in self._seeds] for setting in DEVICE_SETTINGS}
        rows = {setting: [read_row(out, name, {}) for name in runs] for setting, runs in names.items()}
        candidates: list[Record] = []
        for setting, why in left_out(rows).items():
            times_s = [row.get("mean_trip_s") for row in rows[setting]]
            candidates.append(
                {
                    "name": setting,
                    "settings": DEVICE_SETTINGS[setting],
                    "mean_trip_s": None if why else round(fmean(row["mean_trip_s"] for row in rows[setting]), 6),
                    "by_seed": times_s,
                    "left_out": why,
                    "runs": names[setting],
                }
            )
        if fit := [candidate for candidate in candidates if not candidate["left_out"]]:
            self.chosen = chosen = min(fit, key=lambda candidate: candidate["mean_trip_s"])["name"]
            for order in self.waiting:
                order["settings"] |= DEVICE_SETTINGS[chosen]
        record = {"rival": DEVICE_TUNED.name, "labels": self._labels, "seeds": list(self._seeds)}
        return record | {"chosen": self.chosen, "candidates": candidates}


def plan_tunings(runs: Sequence[PlannedRun], orders: Sequence[RunOrder]) -> list[Tuning]:
    tunings: dict[str, Tuning] = {}
    for run, order in zip(runs, orders, strict=True):
        if run.tuning_seeds:
            if (case := digest(_case_of(run))) not in tunings:
                tunings[case] = Tuning(run)
            tunings[case].waiting.append(order)
    return list(tunings.values())


def left_out(trials: Mapping[str, Sequence[Row]]) -> dict[str, str | None]:
    """For each setting, why it cannot be chosen. None may win by ending early or by losing vehicles."""
    why = {setting: next(filter(None, map(_flaw, rows)), None) for setting, rows in trials.items()}
    lost = {setting: fmean(map(_lost_share, rows)) for setting, rows in trials.items() if not why[setting]}
    for setting, share in lost.items():
        if share > min(lost.values()) + _MORE_LOST:
            why[setting] = f"SUMO removed or discarded {share:.1%} of the vehicles, more than with another setting."
    return why


def equilibria(out: Path, runs: Sequence[PlannedRun], orders: Sequence[RunOrder]) -> list[Record]:
    """The convergence of each dua run that is stored."""
    paths = (out / RUNS / order["name"] / CONVERGENCE for order in orders)
    return [
        {"rival": DUA.name, "labels": dict(run.labels), **json.loads(path.read_bytes())}
        for run, path in zip(runs, paths, strict=True)
        if run.iterations and path.exists()
    ]


def _case_of(run: PlannedRun) -> Row:
    return {name: value for name, value in run.labels.items() if name != "seed"}


def _flaw(row: Row) -> str | None:
    if row["status"] != "ok":
        return row["error"].partition("\n")[0] or "The run failed."
    if row["partial"]:
        return f"The run on seed {row['seed']} ended in {row['ending']}."
    return "No vehicle made a trip." if row["mean_trip_s"] is None else None


def _lost_share(row: Row) -> float:
    return ((row.get("removed") or 0) + (row.get("discarded") or 0)) / (row.get("loaded") or 1)

"""Which runs each study makes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.scenarios import find_config

BOLOGNA = ("bologna-acosta", "bologna-pasubio")
CITIES = (*BOLOGNA, "hankou-rough")
GRIDS = ("grid-heavy", "grid-light")

_CAUTIOUS = {"device_window_s": 60, "device_threshold": 1.1}
_RANDOM = {"device_random_factor": 1.3}
TUNED_DEVICE: dict[str, dict[str, Any]] = {
    "bologna-acosta": _CAUTIOUS,
    "bologna-pasubio": _RANDOM,
    "hankou-rough": _CAUTIOUS,
    "grid-heavy": _RANDOM,
    "grid-light": {"device_period_s": 120},
}
"""The best of seven settings of SUMO's device on each scenario. Elsewhere it is the default."""


class Treatment(NamedTuple):
    name: str
    strategies: Sequence[str]
    changes: dict[str, Any] | None = None
    sumo_args: tuple[str, ...] = ()


class Design(NamedTuple):
    about: str
    scenarios: Sequence[str]
    seeds: Sequence[int]
    cases: Sequence[Treatment]

    def runs(self, folder: Path, scenarios: Sequence[str], seeds: Sequence[int]) -> list[PlannedRun]:
        """A scenario is a folder in `folder`, or a config's name."""
        return [
            PlannedRun(
                find_config(name if name.endswith(".sumocfg") else str(folder / name / "run.sumocfg")),
                _settings(name, case, strategy, seed),
                ("--end", "-1", *case.sumo_args),
                {"scenario": name, "strategy": strategy, "seed": seed, "case": case.name},
            )
            for name in scenarios
            for case in self.cases
            for strategy in case.strategies
            for seed in seeds
        ]


def _settings(scenario: str, case: Treatment, strategy: str, seed: int) -> Settings:
    device = TUNED_DEVICE.get(scenario, {}) if strategy == "device" else {}
    changes: dict[str, Any] = {"engine": "sumo", **device, **(case.changes or {})}
    return Settings(strategy=strategy, seed=seed, **changes)


def _halved_and_doubled() -> list[Treatment]:
    """Each setting that `bdrp` reads."""
    cases = []
    for name in ("step_s", "omega", "horizon_s", "min_gain", "min_gain_s", "pls_rho", "pls_sigma_s", "pls_patience"):
        default = getattr(Settings(), name)
        for value in (type(default)(default / 2), min(2 * default, 1.0) if name == "pls_rho" else 2 * default):
            cases.append(Treatment(f"{name} = {value:g}", ["bdrp"], {name: value}))
    return cases


_RIVALS = ("none", "device", "bdrp")
_ABLATIONS = [
    f"{Path(__file__).with_name('ablations.py')}:No{name}"
    for name in ("Departures", "Spillback", "Box", "Caution", "Learning", "Holding", "Smoothing", "Ledger")
]
_ALL = ("none", "ssp", "dsp", "tor", "bdrp-paper", "bdrp")
STUDIES = {
    "headline": Design(
        "bdrp against SUMO's routers", (*CITIES, *GRIDS, "wildau"), (1, 2, 3), [Treatment("as is", _RIVALS)]
    ),
    "fresh": Design("the same on seeds that shaped no default", CITIES, (11, 12), [Treatment("as is", _RIVALS)]),
    "demand": Design(
        "less and more demand",
        CITIES,
        (11,),
        [Treatment(f"scale {scale}", _RIVALS, sumo_args=("--scale", scale)) for scale in ("0.7", "1.2")],
    ),
    "settings": Design("each setting halved and doubled", BOLOGNA, (1,), _halved_and_doubled()),
    "mechanisms": Design(
        "each mechanism switched off",
        CITIES,
        (1,),
        [Treatment("omega = 0", ["bdrp"], {"omega": 0}), Treatment("as is", ["bdrp", *_ABLATIONS])],
    ),
    "fleets": Design(
        "partly connected fleets",
        CITIES,
        (1, 2, 3),
        [Treatment(f"{share:.0%} connected", ("device", "bdrp"), {"penetration": share}) for share in (0.1, 0.3, 0.6)],
    ),
    "accident": Design(
        "the accident in Hankou",
        ("hankou.sumocfg", "hankou-accident.sumocfg"),
        (1, 2, 3),
        [Treatment("as is", _RIVALS)],
    ),
    "accuracy": Design(
        "the CTM with no rerouting",
        (*CITIES, *GRIDS, "wildau"),
        (1, 2, 3),
        [Treatment("ctm", ["none"], {"engine": "ctm"})],
    ),
    "ranking": Design(
        "strategies on both engines",
        (*BOLOGNA, "nguyen.sumocfg"),
        (1,),
        [Treatment(engine, _ALL, {"engine": engine}) for engine in ("ctm", "sumo")],
    ),
}

"""Which runs each study makes."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.rivals import DEVICE_SETTINGS
from bdrp_sumo.inputs.settings_file import read_settings, settings_from
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.scenarios import find_config
from studies import ablations

BOLOGNA = ("bologna-acosta", "bologna-pasubio")
CITIES = (*BOLOGNA, "hankou-rough")
GRIDS = ("grid-heavy", "grid-light")

TOWNS = ("hamburg", "cologne-port", "bad-hersfeld", "luxembourg", "monaco", "rambouillet")
TWELVE = (*TOWNS, *CITIES, *GRIDS, "wildau")
OTHERS = ("spider", "random", "nema-grid", "berlin", "braunschweig")
"""Made by tools/make_networks.py."""

DAYS = ("siouxfalls", "monaco", "luxembourg", "tiergarten", "motorway-ring")
"""Cities on their usual routes. Each folder also has an accident.toml, and most a list in accidents.json."""

SEEDS = (1, 2, 3)
FRESH_SEEDS = (11, 12, 13)

TUNED_DEVICE = {
    "bologna-pasubio": "30/180 random",
    "grid-heavy": "30/180 random",
    "grid-light": "120/180",
    "hamburg": "30/180 min-gain",
    "monaco": "30/180 per-turn",
    "rambouillet": "30/30",
    "wildau": "30/180",
}
"""The winner of the study `tuning` on each of the twelve, where that is not USUAL_DEVICE."""
USUAL_DEVICE = "30/60 min-gain"


class Treatment(NamedTuple):
    name: str
    strategies: Sequence[str]
    changes: dict[str, Any] | None = None
    sumo_args: tuple[str, ...] = ()
    accident: bool = False  # Whether the scenario's accident.toml applies.
    drawn: bool = False  # Whether seed 100 + N has the Nth incident of the scenario's accidents.json.


class Design(NamedTuple):
    about: str
    scenarios: Sequence[str]
    seeds: Sequence[int]
    cases: Sequence[Treatment]
    folder: str = "scenarios"  # Where in $BDRP_SHARED they are.

    def runs(self, folder: Path, scenarios: Sequence[str], seeds: Sequence[int]) -> list[PlannedRun]:
        """A scenario is a folder in `folder`, or a config's name."""
        return [
            PlannedRun(
                find_config(name if name.endswith(".sumocfg") else str(folder / name / "run.sumocfg")),
                _settings(folder / name, case, strategy, seed),
                ("--end", "-1", *case.sumo_args),
                {"scenario": name, "seed": seed, "case": case.name, "case_label": case.name, **_named(strategy)},
            )
            for name in scenarios
            for case in self.cases
            for strategy in case.strategies
            for seed in seeds
        ]


def _named(strategy: str) -> dict[str, str]:
    """As a batch names it: a setting of the device is a variant."""
    base, _, tuning = strategy.partition(" ")
    changes = DEVICE_SETTINGS.get(tuning, {}) if base == "device" else {}
    variant = ",".join(f"{name}={value}" for name, value in changes.items())
    return {"strategy": f"{base}@{variant}" if variant else strategy, "strategy_label": strategy.rpartition(":")[2]}


def _settings(scenario: Path, case: Treatment, strategy: str, seed: int) -> Settings:
    """A strategy such as "device 30/180" names its setting. A bare "device" has the scenario's best."""
    strategy, _, tuning = strategy.partition(" ") if strategy.startswith("device") else (strategy, "", "")
    changes: dict[str, Any] = {"engine": "sumo"}
    if strategy == "device":
        changes |= DEVICE_SETTINGS[tuning or TUNED_DEVICE.get(scenario.name, USUAL_DEVICE)]
    if case.accident:
        changes |= read_settings(scenario / "accident.toml")
    if case.drawn:
        changes["incidents"] = [json.loads((scenario / "accidents.json").read_text())[seed - 100]]
    return settings_from({"strategy": strategy, "seed": seed} | changes | (case.changes or {}))


_RIVALS = [Treatment("as is", ("none", "device", "tor", "bdrp"))]
DAY_ROUTERS = ("none", "device 30/180", "device 30/60 min-gain", "tor", "bdrp")
RANKED = ("none", "tor", "bdrp")
_MAX_PRESSURE = Path(__file__).parents[2] / "docs" / "examples" / "signals" / "max_pressure.py"
_ABLATIONS = [f"{ablations.__file__}:{name}" for name in vars(ablations) if name.startswith("No")]
_IMPERFECT = {"latency_s": (10, 30, 60), "position_noise_m": (10, 50), "message_loss": (0.1, 0.5)}


def _varied(values: dict[str, Sequence[Any]]) -> list[Treatment]:
    """`bdrp` as it is, and with one setting changed at a time."""
    changed = [Treatment(f"{name} = {value}", ["bdrp"], {name: value}) for name in values for value in values[name]]
    return [Treatment("as is", ["bdrp"]), *changed]


def _days(share: float) -> list[Treatment]:
    return [
        Treatment(f"{day}, {share:.0%}", DAY_ROUTERS, {"penetration": share}, accident=day == "accident")
        for day in ("usual", "accident")
    ]


_WORLDS = [
    Treatment("few", DAY_ROUTERS, {"penetration": 0.2}, drawn=True),
    Treatment("all", DAY_ROUTERS, drawn=True),
    Treatment("apps", DAY_ROUTERS, {"penetration": 0.2, "satnav": 0.3}, drawn=True),
    Treatment("late", DAY_ROUTERS, {"latency_s": 30}, drawn=True),
    Treatment("adaptive", DAY_ROUTERS, {"script": f"{_MAX_PRESSURE}:step"}),
]

STUDIES = {
    "worlds": Design(
        "eight different days in five worlds", ("monaco", "siouxfalls", "tiergarten"), range(111, 119), _WORLDS, "days"
    ),
    "days": Design(
        "usual routes with and without one accident, a fifth or all connected",
        DAYS,
        (2, 3, 4),
        [*_days(0.2), *_days(1.0)],
        "days",
    ),
    "headline": Design("empty-road routes and everybody connected: the best case", TWELVE, SEEDS, _RIVALS),
    "tuning": Design(
        "the seven settings of SUMO's device",
        TWELVE,
        SEEDS,
        [Treatment(name, ["device"], dict(changes)) for name, changes in DEVICE_SETTINGS.items()],
    ),
    "others": Design(
        "the networks of tools/make_networks.py", OTHERS, FRESH_SEEDS, [Treatment("as is", ("device", "tor", "bdrp"))]
    ),
    "mechanisms": Design(
        "the auction and each mechanism switched off",
        ("monaco", "grid-light"),
        SEEDS,
        [*_varied({"auction": [False], "omega": [0]}), Treatment("without", _ABLATIONS)],
    ),
    "messages": Design("late, noisy and lost messages", ("monaco",), SEEDS, _varied(dict(_IMPERFECT))),
    "avoid": Design(
        "keeping out of residential streets", ("hankou-rough",), SEEDS, _varied({"avoid": ["highway.residential"]})
    ),
    "accuracy": Design(
        "the CTM and mesoscopic SUMO beside SUMO",
        TWELVE,
        SEEDS,
        [
            Treatment("sumo", RANKED),
            Treatment("ctm", RANKED, {"engine": "ctm"}),
            Treatment("meso", ["none"], sumo_args=("--mesosim", "--meso-junction-control")),
        ],
    ),
}

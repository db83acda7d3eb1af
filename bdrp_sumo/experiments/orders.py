"""Check the runs of a batch, and turn each into an order: plain data that any machine can carry out."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, TypedDict

from bdrp_sumo.engines.incidents import incident_restrictions
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.equilibrium.demand import Parts
from bdrp_sumo.experiments.fingerprint import digest, digest_if_any, software
from bdrp_sumo.experiments.store import MADE_FROM
from bdrp_sumo.inputs.avoid import avoided_edges
from bdrp_sumo.inputs.config import Config, read_config
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.inputs.limits import check_size
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.settings_file import avoid_files, settings_to_dict
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES
from bdrp_sumo.inputs.sumo_programs import chosen_binary, run_tool, sumo_version
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import BUILT_IN, DEVICE_TUNED, DUA, split_class
from bdrp_sumo.results.batch_folder import stored_summary
from bdrp_sumo.results.layout import RUNS
from bdrp_sumo.running.single_run import check_for_ctm, choose_engine
from bdrp_sumo.running.strategy_loading import PACKAGE, import_path, sources_of
from bdrp_sumo.running.user_script import script_files

_NOT_IN_A_NAME = (*INPUT_FILES, *OUTPUT_FILES, "output-prefix", "output-suffix")
"""Inputs count by their content, and the names of outputs change no result."""


@dataclass(frozen=True)
class PlannedRun:
    """One run that a batch should hold. `labels` are its own columns in the table."""

    config: Path
    settings: Settings
    sumo_args: tuple[str, ...] = ()
    labels: Mapping[str, Any] = field(default_factory=dict)
    tuning_seeds: tuple[int, ...] = ()  # Those on which its device is tuned first.
    iterations: int = 0  # Of the equilibrium that it drives.
    parameters: Mapping[str, Any] = field(default_factory=dict)  # Of a user's strategy.

    @property
    def strategy(self) -> str:
        """A rival's own name, where the settings name the strategy that it runs as."""
        if self.tuning_seeds:
            return DEVICE_TUNED.name
        return DUA.name if self.iterations else self.settings.strategy


class RunOrder(TypedDict):
    """`name` is the run's folder, and ends in a digest of all that its result depends on."""

    name: str
    title: str  # For people.
    config: str
    settings: dict[str, Any]
    sumo_args: list[str]
    iterations: int
    files: dict[str, str]  # The digest of each file that it reads.
    software: dict[str, str]
    cwd: str
    import_path: list[str]


def make_orders(runs: Sequence[PlannedRun]) -> list[RunOrder]:
    """An order for each run. Bad input is found here, before anything has run."""
    config_of = cache(_read_config)
    digest_of = cache(file_digest)
    code_of = cache(_strategy_files)
    script_of = cache(script_files)
    inputs_of = cache(Config.scenario_files)
    sumo_for = cache(_sumo_version)
    engine_of = cache(_engine)
    versions = software()
    orders = []
    for run in runs:
        config = config_of(run.config, run.sumo_args)
        sources = [*code_of(run.settings.strategy), *script_of(run.settings.script)]
        avoided = avoid_files(run.settings.avoid)
        files = {str(path): digest_of(path) for path in (*inputs_of(config), *avoided, *sources)}
        engine = engine_of(run.settings.engine)
        if engine == "ctm":
            check_for_ctm(run.settings)
        settings = settings_to_dict(replace(run.settings, engine=engine), run.parameters)
        options = {name: text for name, text in config.options.items() if name not in _NOT_IN_A_NAME}
        sumo = sumo_for(config) if engine == "sumo" else None
        rival = run.tuning_seeds, run.iterations
        key = digest([list(files.values()), options, run.sumo_args, settings, rival, versions, sumo])
        words = (run.config.stem, split_class(run.strategy)[1], f"seed{run.settings.seed}")
        name = "-".join(re.sub(r"[^A-Za-z0-9-]+", "_", word)[:30] for word in words).lstrip("-")
        orders.append(
            RunOrder(
                name=f"{name}-{key[:16]}",
                title=_title(run),
                config=str(run.config),
                settings=settings,
                sumo_args=list(run.sumo_args),
                iterations=run.iterations,
                files=files,
                software=versions,
                cwd=str(Path.cwd()),
                import_path=import_path() if sources else [],
            )
        )
    return orders


def is_current(out: Path, order: RunOrder, digest_of: Callable[[str], str | None]) -> bool:
    """Whether the run is stored whole, and nothing that it turned out to read has changed since."""
    folder = out / RUNS / order["name"]
    try:
        made = json.loads((folder / MADE_FROM).read_bytes())
        return (
            made["settings"] == order["settings"]
            and all((folder / name).stat().st_size == size for name, size in made["sizes"].items())
            and all(digest_of(path) == then for path, then in made["read"].items())
            and stored_summary(out, order["name"]) is not None
        )
    except (OSError, ValueError, LookupError, TypeError):
        return False


def check_scenarios(runs: Sequence[PlannedRun]) -> None:
    """Find a broken network, an endless demand or an unknown road once, and not in every run."""
    config_of = cache(_read_config)
    on_network: dict[tuple[Path, ...], list[Settings]] = {}
    for run in runs:
        on_network.setdefault(config_of(run.config, run.sumo_args).net_files, []).append(run.settings)
    for config in {config_of(run.config, run.sumo_args) for run in runs}:
        check_size(config)
    for config in {config_of(run.config, run.sumo_args) for run in runs if run.iterations}:
        Parts(config)
    for net_files, settings in on_network.items():
        network = read_network(net_files)
        incident_restrictions(network, tuple({incident for each in settings for incident in each.incidents}))
        for avoid in {each.avoid for each in settings}:
            avoided_edges(network, avoid)


def _engine(asked_for: str) -> str:
    """Unlike a single run, a batch never falls back to the CTM. That favours `bdrp`, which forecasts with it."""
    return choose_engine(Settings(engine="sumo" if asked_for == "auto" else asked_for))[0]


def _title(run: PlannedRun) -> str:
    labels = {"strategy": run.settings.strategy, **run.labels, "seed": run.settings.seed}
    named = {name: label for name in labels if (label := labels.get(f"{name}_label"))}
    shown = [name for name in labels if name not in ("scenario", "strategy") and not name.endswith("_label")]
    others = (named.get(name, f"{name} {labels[name]}") for name in shown)
    return ", ".join((named.get("strategy", labels["strategy"]), *others))


def _read_config(path: Path, sumo_args: tuple[str, ...]) -> Config:
    config = read_config(path, sumo_args)
    if "seed" in config.given or ("random" in config.given and config.flag("random")):
        raise BdrpError("A batch pairs its runs by seed, so SUMO's --seed and --random cannot be given. Use seeds.")
    return config


def _sumo_version(config: Config) -> str:
    """Of the SUMO that will run, which need not be the wheel's. It refuses a bad option before the version."""
    if config.given:
        run_tool("sumo", [*(f"--{name}={text}" for name, text in config.given.items()), "--version"])
    own_build = chosen_binary("sumo")
    return f"{sumo_version()} {own_build and digest_if_any(own_build)}"


def _strategy_files(strategy: str) -> list[Path]:
    """The source of a user's strategy. Ours are in the digest of the software."""
    module = split_class(strategy)[0]
    if strategy in BUILT_IN or module.partition(".")[0] == PACKAGE.name:
        return []
    if files := sources_of(module):
        return files
    raise BdrpError(f"Each run is a process of its own, which cannot import {strategy}. Put the class in a .py file.")

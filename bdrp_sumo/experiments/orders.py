"""Check the runs of a batch, and turn each into a order: plain data that any machine can carry out."""

import os
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, TypedDict

from bdrp_sumo.engines.incidents import incident_restrictions
from bdrp_sumo.engines.sumo.binaries import run_tool, sumo_version
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.fingerprint import digest, file_sources, software, strategy_sources
from bdrp_sumo.inputs.config import Config, incidents_file, read_config
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.options import INPUT_FILES, OUTPUT_FILES
from bdrp_sumo.inputs.settings_file import settings_to_dict
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.running.own_files import named_file
from bdrp_sumo.running.registry import BUILT_IN, strategy_class
from bdrp_sumo.running.standalone import choose_engine


@dataclass(frozen=True)
class PlannedRun:
    """One run that a batch should hold. `labels` are its own columns in the table."""

    config: Path
    settings: Settings
    sumo_args: tuple[str, ...] = ()
    labels: Mapping[str, Any] = field(default_factory=dict)


class RunOrder(TypedDict):
    """`name` is the run's folder, and ends in a digest of all that its result depends on."""

    name: str
    config: str
    settings: dict[str, Any]
    sumo_args: list[str]
    files: dict[str, str]  # The digest of each file that it reads.
    software: dict[str, str]
    cwd: str
    import_path: list[str]


def make_orders(runs: Sequence[PlannedRun]) -> list[RunOrder]:
    """A order for each run. Bad input is found here, before anything has run."""
    config_of, digest_of, sources_of = cache(_read_config), cache(file_digest), cache(_strategy_files)
    inputs_of, sumo_for = cache(_input_files), cache(_sumo_version)
    engine_of = cache(lambda engine: choose_engine(Settings(engine=engine)))
    versions = software()
    orders = []
    for run in runs:
        config = config_of(run.config, run.sumo_args)
        sources = sources_of(run.settings.strategy)
        files = {str(path): digest_of(path) for path in (*inputs_of(config), *sources)}
        engine, fallback = engine_of(run.settings.engine)
        # One engine for the whole batch: a worker that cannot start SUMO must fail, and not mix in the CTM.
        settings = settings_to_dict(run.settings if fallback else replace(run.settings, engine=engine))
        options = {name: text for name, text in config.options.items() if name not in (*INPUT_FILES, *OUTPUT_FILES)}
        sumo = sumo_for(config) if engine == "sumo" else None
        key = digest([list(files.values()), options, run.sumo_args, settings, versions, sumo])
        words = (run.config.stem, run.settings.strategy, f"seed{run.settings.seed}")
        name = "-".join(re.sub(r"[^A-Za-z0-9-]+", "_", word)[:30] for word in words).lstrip("-")
        orders.append(
            RunOrder(
                name=f"{name}-{key[:16]}",
                config=str(run.config),
                settings=settings,
                sumo_args=list(run.sumo_args),
                files=files,
                software=versions,
                cwd=str(Path.cwd()),
                import_path=_import_path() if sources else [],
            )
        )
    return orders


def check_networks(runs: Sequence[PlannedRun]) -> None:
    """Find a broken network or an incident on an unknown road once, and not in every run."""
    incidents: dict[Path, set[Any]] = {}
    config_of = cache(_read_config)
    for run in runs:
        incidents.setdefault(config_of(run.config, run.sumo_args).net_file, set()).update(run.settings.incidents)
    for net_file, on_it in incidents.items():
        incident_restrictions(read_network(net_file), tuple(on_it))


def _read_config(path: Path, sumo_args: tuple[str, ...]) -> Config:
    config = read_config(path, sumo_args)
    if "seed" in config.given or ("random" in config.given and config.flag("random")):
        raise BdrpError("A batch pairs its runs by seed, so SUMO's --seed and --random cannot be given. Use seeds.")
    return config


def _sumo_version(config: Config) -> str:
    """Of the SUMO that will run, which need not be the wheel's. It refuses a bad option before the version."""
    if config.given:
        run_tool("sumo", [*(f"--{name}={text}" for name, text in config.given.items()), "--version"])
    return sumo_version()


def _input_files(config: Config) -> list[Path]:
    return [*config.input_files, *filter(Path.is_file, [incidents_file(config.path)])]


def _strategy_files(strategy: str) -> list[Path]:
    """The source of a user's strategy. Ours are in the digest of the software."""
    if strategy in BUILT_IN:
        return []
    module = strategy.rpartition(":")[0].removesuffix(".py")
    if file := named_file(module):
        folder = str(file.parent.resolve())
        was_on_path = folder in sys.path
        strategy_class(strategy)
        if not was_on_path and folder in sys.path:  # The runs of other strategies must not find its modules.
            sys.path.remove(folder)
        return file_sources(file, [folder, *_import_path()])
    if module != "__main__":
        strategy_class(strategy)
        if files := strategy_sources(module, _import_path()):
            return files
    raise BdrpError(f"Each run is a process of its own, which cannot import {strategy}. Put the class in a .py file.")


def _import_path() -> list[str]:
    """Where the caller finds modules, and the current folder."""
    return list(dict.fromkeys(os.path.abspath(folder) for folder in (*sys.path, "")))  # noqa: PTH100

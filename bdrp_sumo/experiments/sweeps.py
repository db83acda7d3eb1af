"""`compare` and `sweep`: batches from Python."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.batch import TIME_LIMIT_S, Batch
from bdrp_sumo.experiments.grid import SEEDS, list_runs
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.table import Row
from bdrp_sumo.inputs.files import FileName
from bdrp_sumo.inputs.settings_file import read_toml, settings_from, settings_to_dict
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy


def compare(
    config: FileName,
    *,
    strategies: Iterable[str | type[Strategy]] | None = None,
    seeds: int | Iterable[int] = SEEDS,
    sumo_args: Sequence[str] = (),
    settings: Settings | None = None,
    out: FileName | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    time_limit_s: float = TIME_LIMIT_S,
    progress: bool = False,
    **changes: Any,
) -> list[Row]:
    """Run each strategy on each seed, and return a row for each run. `seeds=N` means 1 to N.

    The strategies are none, device (on SUMO) and bdrp unless you name others. `changes` are fields of Settings.
    `out` gets results.csv and report.html, and runs that it already holds are not made again. A run that crashes or
    hangs is a row whose `status` is "failed".
    """
    batch = Batch(out=out, jobs=jobs, executor=executor, time_limit_s=time_limit_s, progress=progress)
    if "strategy" in changes or "seed" in changes:
        raise BdrpError("compare takes strategies and seeds, not strategy or seed.")
    fixed = settings_to_dict(settings_from(changes, settings))
    del fixed["strategy"], fixed["seed"]
    plan = {"scenarios": [config], "seeds": seeds, "sumo_args": sumo_args, "settings": fixed}
    runs, swept = read_sweep(plan if strategies is None else plan | {"strategies": strategies})
    return batch.run(runs, "compare", swept=swept)[1]


def sweep(
    plan: FileName | Mapping[str, Any],
    *,
    out: FileName | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    time_limit_s: float = TIME_LIMIT_S,
    progress: bool = False,
) -> list[Row]:
    """Run every combination that a TOML file, or a mapping with the same keys, describes. Otherwise as `compare`."""
    batch = Batch(out=out, jobs=jobs, executor=executor, time_limit_s=time_limit_s, progress=progress)
    runs, swept = read_sweep(plan)
    return batch.run(runs, "sweep", swept=swept)[1]


def read_sweep(
    plan: FileName | Mapping[str, Any], sumo_args: Sequence[str] = (), osm: Path | None = None
) -> tuple[list[PlannedRun], list[str]]:
    """A sweep's runs, and the names that vary. `sumo_args` and `osm` come from the command line, and win."""
    if isinstance(plan, Mapping):
        if plan.get("version", 1) != 1:
            raise BdrpError(f"This bdrp_sumo reads sweeps of version 1, not {plan['version']!r}.")
        return list_runs({key: value for key, value in plan.items() if key != "version"}, Path.cwd())
    if not isinstance(plan, str | os.PathLike):
        raise BdrpError(f"A sweep is a TOML file or a mapping, not {plan!r}.")
    content = read_toml(plan) | ({"osm": osm.absolute()} if osm else {})
    if isinstance(own_args := content.get("sumo_args", []), list):
        content["sumo_args"] = [*own_args, *sumo_args]
    try:
        return list_runs(content, Path(plan).absolute().parent)
    except BdrpError as error:
        raise BdrpError(f"{plan}: {error}") from None

"""`compare` and `sweep`: batches from Python."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.batch import TIME_LIMIT_S, Batch
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.sweep_plan import SEEDS, Plan, list_runs
from bdrp_sumo.inputs.config import located_args
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.inputs.settings_file import located, read_toml, settings_from, settings_to_dict
from bdrp_sumo.model.settings import SETTING_TYPES, Settings
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.results.batch_folder import Row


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
    window: str | None = None,
    types: Sequence[str] | None = None,
    corridors: Sequence[str] | None = None,
    counts: FileName | None = None,
    **changes: Any,
) -> list[Row]:
    """Run each strategy on each seed of one scenario, and write results.csv and report.html.

    Args:
        config: A .sumocfg file, or a shipped scenario.
        strategies: Built-in names, `device-tuned`, `dua`, variants such as `bdrp@omega=0`, or your own, by name or
            as classes. By default none, device (on SUMO) and bdrp. `LABEL=NAME` gives one a label.
        seeds: A number N for seeds 1 to N, or a list of seeds.
        sumo_args: Options for SUMO, such as `["--end", "600"]`.
        settings: The settings of every run.
        out: The batch's folder, by default a new one in ./results. Runs that it holds are not made again.
        jobs: Runs at a time. By default one for each core.
        executor: A `concurrent.futures` executor or a Dask client, in place of `jobs`.
        time_limit_s: Seconds of real time after which a simulation is stopped, and its run fails.
        progress: Whether to show progress on the terminal.
        window: Measure only the trips that are due to depart in this time, such as `"7:30-9:00"`.
        types: Measure only these vehicle types. By default all road traffic.
        corridors: Also time these, each as `"NAME=FIRST_EDGE,LAST_EDGE"`.
        counts: A file of traffic counts, to set beside the flows.
        changes: Settings by name, which win over `settings`, and parameters of your own strategies.

    Returns:
        A dict for each run, with the columns of results.csv. `Result(row["folder"])` opens its run. One that crashes
        or hangs has the `status` "failed".

    Example:
        rows = compare("nguyen.sumocfg", strategies=["none", "bdrp", "bdrp@omega=0"], seeds=5, out="study")
    """
    batch = Batch(out=out, jobs=jobs, executor=executor, time_limit_s=time_limit_s, progress=progress)
    if "strategy" in changes or "seed" in changes:
        raise BdrpError("compare takes strategies and seeds, not strategy or seed.")
    known = {name: value for name, value in changes.items() if name in SETTING_TYPES}
    fixed = changes | settings_to_dict(settings_from(known, settings))  # The sweep checks the other names.
    del fixed["strategy"], fixed["seed"]
    plan = {"scenarios": [config], "seeds": seeds, "sumo_args": sumo_args, "settings": fixed}
    runs, checked = read_sweep(
        plan, strategies=strategies, window=window, types=types, corridors=corridors, counts=counts
    )
    return batch.run(runs, "compare", checked)[1]


def sweep(
    plan: FileName | Mapping[str, Any],
    *,
    out: FileName | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    time_limit_s: float = TIME_LIMIT_S,
    progress: bool = False,
    counts: FileName | None = None,
) -> list[Row]:
    """Run every combination of scenario, strategy, seed and varied value.

    Args:
        plan: A sweep's TOML file, or a mapping with the same keys.
        out: As for `compare`.
        jobs: As for `compare`.
        executor: As for `compare`.
        time_limit_s: As for `compare`.
        progress: As for `compare`.
        counts: As for `compare`.

    Returns:
        A dict for each run, as from `compare`, with a key for each varied name.

    Example:
        rows = sweep({"scenarios": ["nguyen.sumocfg"], "seeds": 3, "vary": {"scale": [0.7, 1.2]}}, out="demand")
    """
    batch = Batch(out=out, jobs=jobs, executor=executor, time_limit_s=time_limit_s, progress=progress)
    runs, checked = read_sweep(plan, counts=counts and user_path(counts).absolute())
    return batch.run(runs, "sweep", checked)[1]


def read_sweep(
    plan: FileName | Mapping[str, Any],
    sumo_args: Sequence[str] = (),
    osm: Path | None = None,
    amend: Callable[[Mapping[str, Any]], dict[str, Any]] = dict,
    typed: Mapping[str, str] | None = None,
    **keys: Any,
) -> tuple[list[PlannedRun], Plan]:
    """A sweep's runs, and its plan. The other arguments come from the command line, and win.

    `amend` is given the file's fixed settings, and returns those that hold. `typed` is as in `list_runs`. `keys`
    take the place of the plan's own, unless they are None.
    """
    keys = {key: value for key, value in keys.items() if value is not None}
    if isinstance(plan, Mapping):
        if plan.get("version", 1) != 1:
            raise BdrpError(f"This bdrp_sumo reads sweeps of version 1, not {plan['version']!r}.")
        content = {key: value for key, value in plan.items() if key != "version"}
        return list_runs(content | keys, Path.cwd(), typed or {})
    if not isinstance(plan, str | os.PathLike):
        raise BdrpError(f"A sweep is a TOML file or a mapping, not {plan!r}.")
    content = read_toml(plan) | keys | ({"osm": osm.absolute()} if osm else {})
    try:
        folder, fixed = user_path(plan).absolute().parent, content.get("settings", {})
        if isinstance(own_args := content.get("sumo_args", []), list):
            content["sumo_args"] = [*located_args(list(map(str, own_args)), folder), *sumo_args]
        if isinstance(fixed, dict):
            content["settings"] = amend(located(fixed, folder))
        return list_runs(content, folder, typed or {})
    except BdrpError as error:
        raise BdrpError(f"{plan}: {error}") from None

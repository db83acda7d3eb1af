"""One run, from a config to a folder of results."""

import logging
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, OutputNames, incidents_file, read_config
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.inputs.limits import check_size
from bdrp_sumo.inputs.named_files import named_outputs
from bdrp_sumo.inputs.settings_file import read_settings, settings_from
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.counts import TrafficCount, check_room_for_counts, write_counts
from bdrp_sumo.results.folder import FolderLock, fresh_folder
from bdrp_sumo.running.interrupts import Interrupted, interruptible
from bdrp_sumo.running.job import Job
from bdrp_sumo.running.progress import progress_display
from bdrp_sumo.running.strategy_loading import from_keywords
from bdrp_sumo.scenarios import find_config

_log = logging.getLogger(__name__)


def run(
    config: FileName,
    *,
    out: FileName | None = None,
    overwrite: bool = False,
    gui: bool = False,
    sumo_args: Sequence[str] = (),
    settings: Settings | None = None,
    progress: bool = False,
    counts: FileName | None = None,
    **changes: Any,
) -> Result:
    """Run one scenario, and write its results to a folder.

    Args:
        config: A .sumocfg file, or a shipped scenario.
        out: The folder. By default a new one in ./results.
        overwrite: Whether to replace earlier results in `out`.
        gui: Whether to watch the run in sumo-gui.
        sumo_args: Options for SUMO, such as `["--end", "600"]`.
        settings: The settings. By default the defaults.
        progress: Whether to show progress on the terminal.
        counts: A file of traffic counts, as after `--counts`. The folder then gets counts.csv.
        changes: Settings by name, which win over `settings`, and parameters of your own strategy. `strategy` may be
            a subclass of `Strategy`.

    Returns:
        The `Result`. A run that ends in gridlock returns one too, marked partial.

    Raises:
        BdrpError: The input is bad, or the run fails.

    Example:
        print(run("nguyen.sumocfg", seed=1, omega=0.3).summary["mean_trip_s"])
    """
    settings, kind, parameters = from_keywords(changes, settings)
    if isinstance(sumo_args, str):
        raise BdrpError(f"sumo_args must be a list, such as {sumo_args.split()}.")
    path = find_config(os.fspath(config))
    with folder_for(path, settings, out) as folder:
        counted = checked_counts(counts, path, sumo_args, folder)
        result = run_scenario(
            path,
            settings,
            folder,
            sumo_args=sumo_args,
            overwrite=overwrite,
            gui=gui,
            progress=progress,
            kind=kind,
            parameters=parameters,
        )
    for warning in write_counts(result, counted) if counted else ():
        _log.warning(warning)
    return result


def checked_counts(name: FileName | None, config: Path, sumo_args: Sequence[str], folder: Path) -> list[TrafficCount]:
    """Read before the run, so that a bad file costs no wait."""
    if not name:
        return []
    from bdrp_sumo.scenarios.counts.files import counts_for

    counts = counts_for(name, read_config(config, sumo_args))
    check_room_for_counts(folder)
    return counts


@contextmanager
def folder_for(config: Path, settings: Settings, out: FileName | None) -> Iterator[Path]:
    """The folder that was asked for, or a fresh one, which goes again if it stays empty."""
    if out is not None:
        yield user_path(out)
        return
    had_results = Path("results").exists()
    folder = fresh_folder(f"{config.stem}-{settings.strategy.rpartition(':')[2]}")
    try:
        yield folder
    finally:
        with suppress(OSError):
            folder.rmdir()
            if not had_results:
                folder.parent.rmdir()


def choose_engine(settings: Settings) -> tuple[str, str | None]:
    """The engine that will run, and why SUMO cannot, if the CTM stands in for it."""
    if settings.engine == "ctm":
        return "ctm", None
    from bdrp_sumo.engines.sumo import why_unavailable

    why = why_unavailable()
    if why and settings.engine == "sumo":
        raise BdrpError(f"SUMO cannot start: {why.rstrip('.')}. --engine ctm runs without it.")
    return ("ctm", why) if why else ("sumo", None)


def check_for_ctm(settings: Settings) -> None:
    """Refuse what only SUMO can do. To leave it out would answer another question."""
    wanted = {"script": settings.script, "satnav": settings.satnav}
    if names := [name for name, value in wanted.items() if value]:
        raise BdrpError(f"The CTM cannot run with {' or '.join(names)}. That needs the engine sumo.")


def run_scenario(
    config_path: Path,
    settings: Settings,
    folder: Path,
    *,
    sumo_args: Sequence[str] = (),
    overwrite: bool = False,
    isolate_outputs: bool = False,
    gui: bool = False,
    progress: bool = False,
    kind: type[Strategy] | None = None,
    parameters: Mapping[str, Any] | None = None,
) -> Result:
    """A failure costs no earlier results. After the first step, it leaves partial ones.

    `kind` is the strategy's class, if that is loaded already, and `parameters` are the values given for its own.
    """
    started = time.perf_counter()
    config = read_config(config_path, sumo_args)
    check_size(config)
    if not isolate_outputs:
        _check_outputs(config, folder)
    with interruptible() as interrupts, ExitStack() as stack:
        claim = FolderLock(folder, overwrite=overwrite)
        stack.callback(claim.release)
        try:
            settings, facts = _with_engine(with_incidents(config, settings), gui)
            job = Job(config, settings, claim, interrupts, gui=gui, kind=kind, parameters=parameters or {}, facts=facts)
            show = stack.enter_context(progress_display(config.begin_s, config.end_s)) if progress else None
            result = job.execute(isolate_outputs, show, started)
        except BaseException as error:
            partial = claim.cancel()
            failure = error
            if interrupts.number:  # Foreign code may have turned the interrupt into another error.
                failure = Interrupted(interrupts.number)
            elif isinstance(error, OSError):
                failure = BdrpError(f"The run failed: {error}.")
            if partial:
                failure.add_note(f"Partial results are in {partial}.")
            if failure is error:
                raise
            raise failure from error
        claim.commit()
        return result


def _check_outputs(config: Config, folder: Path) -> None:
    """Refuse an output that would be a file of the run. The records of trips and routes can serve both."""
    shared = {("tripinfo-output", layout.TRIPINFO), ("vehroute-output", layout.ROUTES)}
    ours = {os.path.realpath(folder / name): name for name in (*layout.RUN_FILES, layout.OWN_FILES)}
    names = OutputNames(config)
    for asker, path in named_outputs(config):
        name = ours.get(os.path.realpath(names.written(path)))
        if name and (asker, name) not in shared:
            raise BdrpError(
                f"The scenario's {asker} goes to {folder / name}, and the run needs that name for a file of its own. "
                "Rename the output, or choose another folder."
            )


def _with_engine(settings: Settings, gui: bool) -> tuple[Settings, dict[str, Any]]:
    """The settings with the engine that will run, and what the summary says of that choice."""
    engine, fallback = choose_engine(settings)
    if gui and engine == "ctm":
        why = f", which cannot start: {fallback}" if fallback else ", not the CTM."
        raise BdrpError(f"--gui needs SUMO{why}")
    if engine == "ctm":
        check_for_ctm(settings)
    warnings = [fallback_warning(fallback)] if fallback else []
    for warning in warnings:
        _log.warning(warning)
    return replace(settings, engine=engine), {"fallback": fallback, "warnings": warnings}


def fallback_warning(why: str) -> str:
    return f"These results come from the CTM, not from SUMO, which cannot start here: {why}"


def with_incidents(config: Config, settings: Settings) -> Settings:
    """Add the incidents that belong to the scenario."""
    path = incidents_file(config.path)
    given = read_settings(path) if path.is_file() else {}
    own = given.pop("incidents", ())
    if given:
        _log.warning(f"Only the incidents in {path.name} are used, and not {', '.join(given)}. See --settings.")
    return settings_from({"incidents": tuple(dict.fromkeys((*own, *settings.incidents)))}, settings)

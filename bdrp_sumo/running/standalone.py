"""One run, from a config to a folder of results."""

import logging
import math
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from bdrp_sumo.engines.base import Engine
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, incidents_file, read_config
from bdrp_sumo.inputs.files import FileName
from bdrp_sumo.inputs.limits import check_size
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.settings_file import read_settings, settings_from
from bdrp_sumo.inputs.type_groups import read_type_groups
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.results import Result
from bdrp_sumo.results.folder import FolderLock, fresh_folder
from bdrp_sumo.results.origin import origin_of
from bdrp_sumo.results.summary import describe_run
from bdrp_sumo.results.writer import Recorder
from bdrp_sumo.running.advice import Adviser, take_strategy
from bdrp_sumo.running.gridlock import GridlockWatch, standstill_warnings
from bdrp_sumo.running.interrupts import Interrupted, Interrupts, interruptible
from bdrp_sumo.running.loop import Loop, ending_of
from bdrp_sumo.running.progress import Show, progress_display
from bdrp_sumo.running.registry import strategy_class
from bdrp_sumo.scenarios import find_config

_log = logging.getLogger(__name__)
_IMITATION = (
    "The CTM has no rerouting device, so these results come from an imitation of SUMO's, which ignores device_per_turn."
)


def run(
    config: FileName,
    *,
    out: FileName | None = None,
    overwrite: bool = False,
    gui: bool = False,
    sumo_args: Sequence[str] = (),
    settings: Settings | None = None,
    progress: bool = False,
    **changes: Any,
) -> Result:
    """Run a .sumocfg file or a shipped scenario, and write the results to `out` or to a new folder in ./results.

    `changes` are fields of `Settings`, and win over `settings`. `strategy` may be a subclass of `Strategy`.
    Bad input and failures raise `BdrpError`. A run that ends in gridlock returns its result, marked partial.
    """
    kind = take_strategy(changes)
    settings = settings_from(changes, settings)
    if isinstance(sumo_args, str):
        raise BdrpError(f"sumo_args must be a list, such as {sumo_args.split()}.")
    path = find_config(os.fspath(config))
    with folder_for(path, settings, out) as folder:
        return run_scenario(
            path, settings, folder, sumo_args=sumo_args, overwrite=overwrite, gui=gui, progress=progress, kind=kind
        )


@contextmanager
def folder_for(config: Path, settings: Settings, out: FileName | None) -> Iterator[Path]:
    """The folder that was asked for, or a fresh one, which goes again if it stays empty."""
    if out is not None:
        yield Path(out)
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
) -> Result:
    """A failure costs no earlier results. After the first step, it leaves partial ones."""
    started = time.perf_counter()
    config = read_config(config_path, sumo_args)
    check_size(config)
    with interruptible() as interrupts, ExitStack() as stack:
        claim = FolderLock(folder, overwrite=overwrite)
        stack.callback(claim.release)
        try:
            job = _Run(config, _with_incidents(config, settings), claim, interrupts, gui=gui, kind=kind)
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


class _Run:
    """Puts a run together, drives it, and closes the engine and the folder however it ends."""

    def __init__(
        self,
        config: Config,
        settings: Settings,
        claim: FolderLock,
        interrupts: Interrupts,
        *,
        gui: bool,
        kind: type[Strategy] | None,
    ) -> None:
        self._config, self._claim, self._interrupts, self._gui = config, claim, interrupts, gui
        engine, self._fallback = choose_engine(settings)
        if gui and engine == "ctm":
            why = f", which cannot start: {self._fallback}" if self._fallback else ", not the CTM."
            raise BdrpError(f"--gui needs SUMO{why}")
        if self._fallback:
            _log.warning(fallback_warning(self._fallback))
        self._settings = replace(settings, engine=engine)
        self._warnings = [_IMITATION] if (engine, settings.strategy) == ("ctm", "device") else []
        self._kind = kind or strategy_class(settings.strategy)
        self._network = read_network(config.net_file, config.additional_files)
        self._avoided = _avoided(self._network, settings)
        if settings.avoid and settings.strategy == "device":
            self._warnings.append("SUMO's device cannot avoid roads, so avoid had no effect on its routes.")

    def execute(self, isolate_outputs: bool, show: Show | None, started: float) -> Result:
        engine, sumo_version = self._start(isolate_outputs)
        failure: BaseException | None = None
        gridlock = None
        try:
            self._settings = settings = replace(self._settings, seed=engine.seed % 2**31)
            type_files = (*self._config.additional_files, *self._config.route_files)
            self._fleet = Fleet(settings, lambda: read_type_groups(type_files))
            adviser = Adviser(self._network, settings, self._kind)
            summary = self._describe(engine, sumo_version)
            recorder = Recorder(
                self._claim.folder,
                self._network,
                summary,
                begin_s=engine.time_s,
                started=started,
                avoided=self._avoided,
            )
            obeyed = None if settings.strategy == "device" else self._avoided
            gridlock = self._drive(engine, Loop(engine, settings, adviser, self._fleet, recorder, obeyed), show)
        except BaseException as error:
            failure = error
        try:
            engine.close()
        except BaseException as error:
            failure = failure or error
        if failure and not self._claim.begun:
            raise failure

        ending = "interrupted" if self._interrupts.number else "gridlock" if gridlock else ending_of(failure)
        cause = [gridlock] if gridlock else [f"The run failed: {failure}"] if ending == "failed" else []
        recorder.summary["discarded"] = engine.discarded
        result = recorder.finish(ending, self._fleet, [*cause, *self._warnings, *engine.notes, *adviser.warnings()])
        if failure:
            raise failure
        return result

    def _start(self, isolate_outputs: bool) -> tuple[Engine, str | None]:
        scenario = self._config, self._network, self._settings, self._claim.folder
        if self._settings.engine == "ctm":
            from bdrp_sumo.engines.ctm import CtmEngine

            return CtmEngine(*scenario), None
        from bdrp_sumo.engines.sumo import SumoEngine, sumo_version

        version = sumo_version()
        return SumoEngine(*scenario, gui=self._gui, isolate_outputs=isolate_outputs, connected=self._follows), version

    def _follows(self, vehicle: str, type_id: str) -> bool:
        """The fleet needs the engine's seed, so it exists only once the engine does."""
        return self._fleet.follows(vehicle, type_id)

    def _describe(self, engine: Engine, sumo_version: str | None) -> dict[str, Any]:
        return describe_run(
            self._settings,
            self._settings.engine,
            sumo_version,
            seed=engine.seed,
            fallback=self._fallback,
            warnings=[fallback_warning(self._fallback)] if self._fallback else [],
            **origin_of(self._config, self._claim.folder),
        )

    def _drive(self, engine: Engine, loop: Loop, show: Show | None) -> str | None:
        """Step to the end. Returns a sentence if gridlock stopped the run."""
        watch = GridlockWatch(self._network, self._settings, self._config.teleport_s)
        due_s = engine.time_s
        while True:
            finished = engine.finished
            truth, counts = loop.step(plan=not finished)
            if show:
                show(truth.time_s, counts)
            gridlock = watch.check(truth, counts)
            if finished:
                self._claim.begin()
                self._warnings += standstill_warnings(truth)
                return None
            if gridlock and self._config.end_s == math.inf:
                return f"{gridlock} The run was stopped, as it would never end."
            self._interrupts.check()
            while due_s <= engine.time_s + 1e-6:
                due_s += self._settings.step_s
            engine.advance(due_s)
            self._claim.begin()


def fallback_warning(why: str) -> str:
    return f"These results come from the CTM, not from SUMO, which cannot start here: {why}"


def _with_incidents(config: Config, settings: Settings) -> Settings:
    """Add the incidents that belong to the scenario."""
    path = incidents_file(config.path)
    own = read_settings(path).get("incidents", ()) if path.is_file() else ()
    return settings_from({"incidents": tuple(dict.fromkeys((*own, *settings.incidents)))}, settings)


def _avoided(network: Network, settings: Settings) -> Flags | None:
    if not settings.avoid:
        return None
    from bdrp_sumo.inputs.avoid import avoided_edges

    return avoided_edges(network, settings.avoid)

"""Put a run together, and drive its engine until the roads are empty, the time is up, or traffic is locked for good."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bdrp_sumo.engines.base import Engine
from bdrp_sumo.inputs.avoid import avoided_edges, unused_shapes
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.vtypes import read_type_groups, types_by_group
from bdrp_sumo.inputs.limits import ENDLESS_S
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.round_counts import Counts
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.results import Result
from bdrp_sumo.results.folder import FolderLock
from bdrp_sumo.results.summary import describe_run, origin_of
from bdrp_sumo.results.writer import Recorder
from bdrp_sumo.running.advice import Adviser
from bdrp_sumo.running.compile_ahead import auction_compiling
from bdrp_sumo.running.interrupts import Interrupts
from bdrp_sumo.running.loop import Loop, ending_of
from bdrp_sumo.running.progress import Show
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.running.strategy_loading import strategy_class
from bdrp_sumo.running.user_parameters import parameters_in_force
from bdrp_sumo.running.user_script import Script

_STANDSTILL_S = 1800.0
_LONG_HALT_S = 300.0


class Job:
    """Closes the engine and the folder however the run ends. Its settings name the engine, and `facts` say why."""

    def __init__(
        self,
        config: Config,
        settings: Settings,
        claim: FolderLock,
        interrupts: Interrupts,
        *,
        gui: bool,
        kind: type[Strategy] | None,
        parameters: Mapping[str, Any],
        facts: dict[str, Any],
    ) -> None:
        self._config = config
        self._claim = claim
        self._interrupts = interrupts
        self._gui = gui
        self._facts = facts
        self._kind = kind or strategy_class(settings.strategy)
        self._settings = settings
        self._parameters = parameters_in_force(self._kind, parameters)
        self._script = Script(settings.script) if settings.script else None
        self._network = read_network(config.net_files, config.additional_files)
        self._type_files = config.demand_files
        self._avoided = avoided_edges(self._network, settings.avoid)
        self._warnings = unused_shapes(settings.avoid)

    def execute(self, isolate_outputs: bool, show: Show | None, started: float) -> Result:
        engine, sumo_version = self._start(isolate_outputs)
        failure: BaseException | None = None
        gridlock = None
        try:
            self._settings = settings = replace(self._settings, seed=engine.seed % 2**31)
            self._fleet = Fleet(settings, lambda: read_type_groups(self._type_files))
            with auction_compiling(settings.strategy == "bdrp"):
                adviser = Adviser(self._network, settings, self._kind, self._parameters)
            summary = self._describe(engine, sumo_version)
            recorder = Recorder(
                self._claim.folder,
                self._network,
                summary,
                begin_s=engine.time_s,
                started=started,
                avoided=self._avoided,
            )
            loop = Loop(engine, settings, adviser, self._fleet, recorder, self._avoided)
            gridlock = self._drive(engine, loop, show)
        except BaseException as error:
            failure = error
        try:
            engine.close()
        except BaseException as error:
            failure = failure or error
        if failure and not self._claim.begun:
            raise failure

        ending = "interrupted" if self._interrupts.number else "gridlock" if gridlock else ending_of(failure)
        cause = [gridlock] if gridlock else []
        if ending == "failed":
            cause = [f"The run failed: {failure}"]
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
        engine = SumoEngine(
            *scenario, gui=self._gui, isolate_outputs=isolate_outputs, connected=self._follows, script=self._script
        )
        return engine, version

    def _follows(self, vehicle: str, type_id: str) -> bool:
        """The fleet needs the engine's seed, so it exists only once the engine does."""
        return self._fleet.follows(vehicle, type_id)

    def _describe(self, engine: Engine, sumo_version: str | None) -> dict[str, Any]:
        return describe_run(
            self._settings,
            self._settings.engine,
            sumo_version,
            self._parameters,
            seed=engine.seed,
            provenance=provenance_of(self._config, self._settings),
            type_groups=types_by_group(self._type_files),
            **self._facts,
            **origin_of(self._config, self._claim.folder),
        )

    def _drive(self, engine: Engine, loop: Loop, show: Show | None) -> str | None:
        """Step to the end. Returns a sentence if gridlock stopped the run."""
        watch = _GridlockWatch(self._network, self._settings, self._config.teleport_s)
        due_s = engine.time_s
        while True:
            finished = engine.finished
            truth, counts, *_ = loop.step(plan=not finished)
            if show:
                show(truth.time_s, counts)
            gridlock = watch.check(truth, counts)
            if finished:
                self._claim.begin()
                self._warnings += _standstill_warnings(truth)
                return None
            if gridlock and self._config.end_s == math.inf:
                return f"{gridlock} The run was stopped, as it would never end."
            self._interrupts.check()
            while due_s <= engine.time_s + 1e-6:
                due_s += self._settings.step_s
            while loop.due_s < due_s - 1e-6:
                engine.advance(loop.due_s)
                if engine.finished or engine.time_s >= due_s - 1e-6:
                    break
                loop.deliver()
            engine.advance(due_s)
            self._claim.begin()


class _GridlockWatch:
    """Waits out signals, teleports, planned stops, and closures that will end."""

    def __init__(self, network: Network, settings: Settings, teleport_s: float) -> None:
        longest_cycle_s = max((sum(signal.durations_s) for signal in network.signals), default=0.0)
        self._patience_s = max(_STANDSTILL_S, 2 * teleport_s, 2 * min(longest_cycle_s, ENDLESS_S))
        ends_s = (incident.end_s for incident in settings.incidents if math.isfinite(incident.end_s))
        self._relief_s = max(ends_s, default=-math.inf)
        self._motion: tuple[float, ...] = ()
        self._trips: tuple[int, ...] = ()
        self._moved_s = self._trips_changed_s = -math.inf

    def check(self, truth: Snapshot, counts: Counts) -> str | None:
        """A sentence that describes the gridlock, or None while there is hope."""
        now_s, on_road = truth.time_s, truth.vehicles["on_road"]
        left = counts.running + counts.waiting
        trips = (counts.running, counts.arrived)
        motion = (*trips, counts.teleports, truth.turn_count.sum(), round(truth.vehicles["position_m"][on_road].sum()))
        if motion != self._motion or not left:
            self._motion, self._moved_s = motion, now_s
        if trips != self._trips or not left:
            self._trips, self._trips_changed_s = trips, now_s
        if now_s - self._trips_changed_s < self._patience_s:
            return None

        ends_s = truth.restrictions["end_s"]
        self._relief_s = max(self._relief_s, ends_s[ends_s < math.inf].max(initial=-math.inf))
        halted_s = truth.vehicles["halted_s"][on_road]
        stuck = halted_s.min() >= self._patience_s / 2 if len(halted_s) else not counts.running  # Else on a stop.
        if stuck and now_s - max(self._moved_s, self._relief_s) >= self._patience_s:
            return f"Gridlock: nothing has moved since {self._moved_s:.10g} s. Vehicles left: {left:,}."
        if now_s - max(self._trips_changed_s, self._relief_s) >= max(ENDLESS_S, self._patience_s):
            return (
                f"Gridlock: no trip has begun or ended since {self._trips_changed_s:.10g} s. Vehicles left: {left:,}."
            )
        return None


def _standstill_warnings(last: Snapshot) -> list[str]:
    """For a run that reached its end time, perhaps with roads that are locked."""
    stuck = int((last.vehicles["on_road"] & (last.vehicles["halted_s"] > _LONG_HALT_S)).sum())
    what = f"Possible gridlock. Vehicles that had stood for over {_LONG_HALT_S:g} s when the run ended: {stuck:,}."
    return [what] if stuck else []

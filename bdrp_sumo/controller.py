"""The loop: poll the traffic, find congestion, plan, advise the drivers, and record it all."""

import logging
import math
import os
import shutil
import time
import weakref
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from bdrp_sumo.advice import Adviser, take_strategy
from bdrp_sumo.engines.base import Counts, Traffic
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.fleet import Fleet
from bdrp_sumo.inputs.settings_file import settings_from
from bdrp_sumo.model.arrays import Longs
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.strategy import DistributedStrategy
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.folder import Claim
from bdrp_sumo.results.summary import describe_run
from bdrp_sumo.results.trips import read_trips
from bdrp_sumo.results.writer import Recorder, Timing

_log = logging.getLogger(__name__)


class Loop:
    """One round of planning at a time, on any engine."""

    def __init__(
        self, traffic: Traffic, settings: Settings, adviser: Adviser, fleet: Fleet, recorder: Recorder | None
    ) -> None:
        self._traffic = traffic
        self._adviser = adviser
        self._fleet = fleet
        self._recorder = recorder
        self._detector = CongestionDetector(traffic.network, settings)

    def step(self, *, plan: bool = True) -> tuple[Snapshot, Counts]:
        """Returns the traffic as it was found. Without `plan`, it is only recorded."""
        started = time.perf_counter()
        truth, counts = self._traffic.snapshot(), self._traffic.counts()
        congestion = self._detector.update(truth)
        view, rows = self._fleet.hide(truth)
        polled = time.perf_counter()
        advice = self._adviser.plan(view) if plan else []
        planning_s = time.perf_counter() - polled
        reroutes = self._advise(truth, rows, self._adviser.usable(view, advice))
        if plan:
            self._traffic.show(congestion.congested)
        if self._recorder:
            strategy, share = self._adviser.strategy, 1.0
            if plan and isinstance(strategy, DistributedStrategy):
                share = strategy.slowest_share
                self._recorder.add_offers(view, strategy.offers)
            timing = Timing(polled - started, planning_s, planning_s * share)
            self._recorder.add_step(truth, counts, congestion, reroutes, timing)
        return truth, counts

    def _advise(self, truth: Snapshot, rows: Longs, advice: list[Reroute]) -> list[Reroute]:
        """Put advice to the drivers. Returns what took effect, with the rows of `truth`."""
        accepted = []
        for reroute in advice:
            row = int(rows[reroute.vehicle])
            if self._fleet.complies(truth.ids[row]):
                accepted.append(reroute._replace(vehicle=row))
            else:
                self._fleet.refused(truth.vehicles["key"][row])
        if self._recorder:
            self._recorder.summary["refusals"] += len(advice) - len(accepted)
        took_effect = self._traffic.reroute(truth, accepted) if accepted else []
        return [reroute for reroute, done in zip(accepted, took_effect, strict=True) if done]


class Controller:
    """Reroutes the vehicles of a simulation that you start and step. Call `step` after each of your own steps.

    `connection` is the `traci` module, one of its connections, or `libsumo`. `changes` are fields of `Settings`,
    and `strategy` may be a subclass of `Strategy`. Files are written only if `out` is given.
    """

    def __init__(
        self,
        connection: Any,
        *,
        out: str | os.PathLike[str] | None = None,
        overwrite: bool = False,
        settings: Settings | None = None,
        **changes: Any,
    ) -> None:
        from bdrp_sumo.engines.sumo import attach, sumo_version

        kind = take_strategy(changes)
        settings = settings_from(changes, settings)
        if settings.engine == "ctm":
            raise BdrpError("A Controller joins a running SUMO. For engine='ctm', use bdrp_sumo.run.")
        self._traffic = traffic = attach(connection, settings, lambda *vehicle: self._fleet.follows(*vehicle))
        settings = replace(
            settings, engine="sumo", seed=traffic.seed % 2**31 if settings.seed is None else settings.seed
        )
        self._adviser = Adviser(traffic.network, settings, kind)
        self._fleet = Fleet(settings, traffic.type_files)
        self._step_s = settings.step_s
        self._due_s = self._polled_s = -math.inf
        self._closed = False
        self._warned = 0
        self._result: Result | None = None
        self._recorder: Recorder | None = None
        if out is not None:
            self._claim = Claim(Path(out), overwrite=overwrite)
            facts = describe_run(settings, "sumo", sumo_version())
            self._recorder = Recorder(self._claim.folder, traffic.network, facts, begin_s=traffic.time_s)
            self._claim.commit()
            self._at_exit = weakref.finalize(self, _abandon, self._recorder, self._fleet, self._claim)
        self._loop = Loop(traffic, settings, self._adviser, self._fleet, self._recorder)

    def step(self) -> None:
        """Plan if `step_s` has passed since the last round. It never steps the simulation."""
        if self._closed:
            raise BdrpError("This Controller is closed.")
        self._traffic.tick()
        now_s = self._traffic.time_s
        if now_s < self._polled_s:
            raise BdrpError("The simulation's clock went back. Make a new Controller after load or loadState.")
        if now_s >= self._due_s - 1e-6:
            on_time = now_s < self._due_s + self._step_s
            self._due_s, self._polled_s = (self._due_s if on_time else now_s) + self._step_s, now_s
            self._loop.step()
            found = self._warnings()
            for warning in found[self._warned :]:
                _log.warning(warning)
            self._warned = len(found)

    def close(self, *, tripinfo: str | os.PathLike[str] | None = None) -> Result | None:
        """Finish the folder and return its result, or None without `out`. It does not close the connection.

        For figures about trips, close SUMO first and pass the file of its `--tripinfo-output`.
        """
        if tripinfo is not None and self._recorder and not self._closed:
            read_trips(Path(tripinfo))  # A file that SUMO is still writing is refused, and the caller can try again.
            with suppress(shutil.SameFileError):
                shutil.copyfile(tripinfo, self._recorder.folder / layout.TRIPINFO)
        self._end("finished")
        return self._result

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        self._end(ending_of(error))

    def _end(self, ending: str) -> None:
        if self._recorder and not self._closed:
            self._at_exit.detach()
            if ending == "finished" and self._moved_on():
                self._loop.step(plan=False)
            self._result = self._recorder.finish(ending, self._fleet, self._warnings())
            self._claim.release()
        self._closed = True

    def _moved_on(self) -> bool:
        """Whether the simulation is still open, and has gone on since the last round."""
        try:
            return self._polled_s < self._traffic.time_s <= self._due_s
        except Exception:  # traci and libsumo each have their own way to say that they are closed.
            return False

    def _warnings(self) -> list[str]:
        return [*self._traffic.notes, *self._adviser.warnings()]


def ending_of(error: BaseException | None) -> str:
    """How a run ended, given the exception that ended it."""
    return "finished" if error is None else "interrupted" if isinstance(error, KeyboardInterrupt) else "failed"


def _abandon(recorder: Recorder, fleet: Fleet, claim: Claim) -> None:
    with suppress(OSError, BdrpError):  # The folder may be gone by now.
        recorder.finish("interrupted", fleet, ["The Controller was never closed."])
    claim.release()

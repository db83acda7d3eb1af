"""The plugin, which joins a simulation that somebody else starts and steps."""

import logging
import math
import re
import shutil
import weakref
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.avoid import avoided_edges, unused_shapes
from bdrp_sumo.inputs.demand.vtypes import read_type_groups, types_by_group
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.results import Result, layout, own_files
from bdrp_sumo.results.folder import FolderLock
from bdrp_sumo.results.own_files import A_RUN
from bdrp_sumo.results.summary import describe_run
from bdrp_sumo.results.trip_records import read_trips
from bdrp_sumo.results.writer import Recorder
from bdrp_sumo.running.advice import Adviser
from bdrp_sumo.running.loop import Loop, ending_of
from bdrp_sumo.running.strategy_loading import from_keywords

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Step:
    """What one call of `Controller.step` did. Vehicles and edges go by SUMO's ids.

    Attributes:
        planned: Whether it held a round of planning, as it does every `step_s`.
        reroutes: For each vehicle whose route it changed, the new route, from the edge that the vehicle is on or about
            to enter.
        congested: The edges that were congested in the latest round.

    Example:
        if (step := controller.step()).planned:
            print(len(step.reroutes), "rerouted; jams on", *step.congested)
    """

    planned: bool
    reroutes: dict[str, list[str]]
    congested: tuple[str, ...]


class Controller:
    """Reroutes the vehicles of a simulation that you start and step. Call `step` after each of your own steps.

    In a `with` block, it closes itself at the end.

    Args:
        connection: The `traci` module, one of its connections, or `libsumo`, once SUMO has started.
        out: A folder for results. Without one, nothing is written.
        overwrite: Whether to replace earlier results in `out`.
        settings: The settings. By default the defaults.
        changes: As for `run`.

    Example:
        with Controller(traci, penetration=0.5) as controller:
            while traci.simulation.getMinExpectedNumber():
                traci.simulationStep()
                controller.step()
    """

    def __init__(
        self,
        connection: Any,
        *,
        out: FileName | None = None,
        overwrite: bool = False,
        settings: Settings | None = None,
        **changes: Any,
    ) -> None:
        from bdrp_sumo.engines.sumo import attach

        settings, kind, parameters = from_keywords(changes, settings)
        if settings.engine == "ctm":
            raise BdrpError("A Controller joins a running SUMO. For engine='ctm', use bdrp_sumo.run.")
        if settings.script:
            raise BdrpError("A Controller takes no script, as it does not step SUMO. Call the function in your loop.")
        self._traffic = traffic = attach(connection, settings, lambda *vehicle: self._fleet.follows(*vehicle))
        sumo_seed = traffic.seed % 2**31
        settings = replace(settings, engine="sumo", seed=sumo_seed if settings.seed is None else settings.seed)
        avoided = avoided_edges(traffic.network, settings.avoid)
        traffic.notes += unused_shapes(settings.avoid)
        self._adviser = Adviser(traffic.network, settings, kind, parameters)
        self._fleet = Fleet(settings, lambda: read_type_groups(traffic.type_files))
        self._step_s = settings.step_s
        self._due_s = self._polled_s = -math.inf
        self._congested: tuple[str, ...] = ()
        self._closed = False
        self._warned: set[str] = set()
        self._result: Result | None = None
        self._recorder: Recorder | None = None
        if out is not None:
            self._claim = FolderLock(user_path(out), overwrite=overwrite)
            facts = describe_run(settings, "sumo", traffic.version, parameters, sumo_seed=sumo_seed)
            facts["type_groups"] = types_by_group(traffic.type_files)
            self._recorder = Recorder(
                self._claim.folder, traffic.network, facts, begin_s=traffic.time_s, avoided=avoided
            )
            self._claim.commit()
            self._at_exit = weakref.finalize(self, _abandon, self._recorder, self._fleet, self._claim)
        self._loop = Loop(traffic, settings, self._adviser, self._fleet, self._recorder, avoided)

    def step(self) -> Step:
        """Plan if `step_s` has passed since the last round, and hand over advice that is due. It never steps SUMO.

        Returns:
            What it did in this call.

        Example:
            for vehicle, route in controller.step().reroutes.items():
                print(vehicle, "now takes", *route)
        """
        if self._closed:
            raise BdrpError("This Controller is closed.")
        self._traffic.tick()
        now_s = self._traffic.time_s
        if now_s < self._polled_s:
            raise BdrpError("The simulation's clock went back. Make a new Controller after load or loadState.")
        if now_s >= self._due_s - 1e-6:
            on_time = now_s < self._due_s + self._step_s
            self._due_s, self._polled_s = (self._due_s if on_time else now_s) + self._step_s, now_s
            truth, _, congestion, reroutes = self._loop.step()
            self._congested = tuple(compress(self._traffic.network.edge_ids, congestion.congested))
            self._log_new_warnings()
            return Step(True, self._routes(truth, reroutes), self._congested)
        delivered = self._routes(*self._loop.deliver()) if now_s >= self._loop.due_s - 1e-6 else {}
        return Step(False, delivered, self._congested)

    def close(self, *, tripinfo: FileName | None = None) -> Result | None:
        """Finish the folder. It does not close the connection.

        Args:
            tripinfo: The file of SUMO's `--tripinfo-output`, for figures about trips. Close SUMO first. It may
                also be given after a `with` block.

        Returns:
            The `Result`, or None without `out`.

        Example:
            traci.close()
            print(controller.close(tripinfo="trips.xml").summary["mean_trip_s"])
        """
        if tripinfo is not None and self._recorder and self._recorder.summary["mean_trip_s"] is None:
            self._add_trips(self._recorder, user_path(tripinfo))
        self._end("finished")
        return self._result

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        self._end(ending_of(error))

    def _add_trips(self, recorder: Recorder, tripinfo: Path) -> None:
        read_trips(tripinfo)  # A file that SUMO is still writing is refused, and the caller can try again.
        if tripinfo.resolve() != (recorder.folder / layout.TRIPINFO).resolve():
            own_files.check_free(recorder.folder, A_RUN, [layout.TRIPINFO])
            shutil.copyfile(tripinfo, recorder.folder / layout.TRIPINFO)
        if self._closed:  # The summary was made without them, and is made again.
            recorder.summary["warnings"] = []
            self._result = recorder.finish(recorder.summary["ending"], self._fleet, self._warnings())
            own_files.record(
                recorder.folder, A_RUN, (layout.TRIPINFO, layout.CONNECTED, layout.SATNAV, layout.EDGES, layout.SUMMARY)
            )

    def _end(self, ending: str) -> None:
        if self._recorder and not self._closed:
            self._at_exit.detach()
            if ending == "finished" and self._moved_on():
                self._loop.step(plan=False)
            self._result = self._recorder.finish(ending, self._fleet, self._warnings())
            self._claim.release()
        self._closed = True

    def _routes(self, truth: Snapshot, reroutes: list[Reroute]) -> dict[str, list[str]]:
        after, names = truth.rerouted(reroutes), self._traffic.network.edge_ids
        return {truth.ids[row]: [names[edge] for edge in after.route(row)] for row, *_ in reroutes}

    def _moved_on(self) -> bool:
        """Whether the simulation is still open, and has gone on since the last round."""
        try:
            return self._polled_s < self._traffic.time_s <= self._due_s
        except Exception:  # traci and libsumo each have their own way to say that they are closed.
            return False

    def _log_new_warnings(self) -> None:
        for warning in self._warnings():
            if (words := re.sub(r"[\d,]", "", warning)) not in self._warned:  # Its counts grow.
                self._warned.add(words)
                _log.warning(warning)

    def _warnings(self) -> list[str]:
        return [*self._traffic.notes, *self._traffic.diversion_warnings(), *self._adviser.warnings()]


def _abandon(recorder: Recorder, fleet: Fleet, claim: FolderLock) -> None:
    with suppress(OSError, BdrpError):  # The folder may be gone by now.
        recorder.finish("interrupted", fleet, ["The Controller was never closed."])
    claim.release()

"""A SUMO that is ours to start, step and stop."""

import math
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from itertools import compress
from pathlib import Path

import numpy as np

from bdrp_sumo.engines.incidents import barriers_of, incident_restrictions, slowdowns_of
from bdrp_sumo.engines.sumo.departures import loosen_departures
from bdrp_sumo.engines.sumo.device import Connected, config_arguments, device_options, overruled_notes, state_options
from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES, has_insides, write_closures
from bdrp_sumo.engines.sumo.drivers import Declarations
from bdrp_sumo.engines.sumo.gui import GuiView
from bdrp_sumo.engines.sumo.outputs import Outputs
from bdrp_sumo.engines.sumo.process import new_gui, new_sumo, require_display
from bdrp_sumo.engines.sumo.queries import Discards
from bdrp_sumo.engines.sumo.script_connection import ScriptConnection, StepFunction
from bdrp_sumo.engines.sumo.simulation import SumoSimulation
from bdrp_sumo.engines.sumo.waiting_at_closures import Gate, Holder
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.sumo_options import as_args
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.round_counts import Counts
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.results.layout import LOG

_NO_SIMULATION = ("help", "version", "save-configuration", "save-template", "save-schema", "configuration-file")
_NOT_UNDER_A_CLIENT = ("remote-port", "num-clients", "max-num-teleports")


class SumoEngine:
    """Runs a scenario in libsumo, or over TraCI for the GUI and where libsumo is taken."""

    def __init__(
        self,
        config: Config,
        network: Network,
        settings: Settings,
        folder: Path,
        *,
        gui: bool = False,
        isolate_outputs: bool = False,
        connected: Connected | None = None,
        use_traci: bool = False,
        script: StepFunction | None = None,
    ) -> None:
        if gui:
            require_display()
        for option in (*_NO_SIMULATION, *_NOT_UNDER_A_CLIENT):
            if option in config.given:
                raise BdrpError(f"SUMO's option --{option} cannot be used in a run.")
        self.network, self.seed = network, config.choose_seed(settings.seed)
        self.notes = list(overruled_notes(config, settings, connected))
        self.discarded = 0
        self._script = script
        self._end_s = config.end_s
        self._incidents = incident_restrictions(network, settings.incidents)
        declared = Declarations(config.demand_files)
        folder = Path(folder).resolve()
        self._outputs = Outputs(config, settings, folder, isolate_outputs, script=script)
        self._config = config = self._outputs.config
        self._open, self._begun = True, False
        insides = has_insides(network, config.flag("no-internal-links"))
        self._barriers = barriers_of(network, settings.incidents, insides=insides)
        self._closes_roads = self._barriers.exist()
        self._routing_mode = config.number("device.rerouting.mode", 0, int)
        blinded = self._closes_roads and not self._routing_mode & IGNORE_TEMPORARY_CLOSURES
        self._gate: Gate | None = None
        self._holder: Holder | None = None
        self._view = GuiView(network, self._incidents) if gui else None
        with ExitStack() as on_failure:
            on_failure.callback(self._outputs.discard)
            defaults = config_arguments(config, settings) | device_options(config, settings, connected, declared)
            if gui:
                defaults["error-log"] = config.options.get("error-log") or str(self._outputs.in_scratch("window.log"))
                self._sumo = new_gui(folder / LOG, self._outputs.written(Path(defaults["error-log"])))
            else:
                lingers = config.number("weights.priority-factor", 0.0, float) != 0  # libsumo keeps it for later runs.
                self._sumo = new_sumo(folder / LOG, use_traci=use_traci or lingers)
            on_failure.callback(self._abandon)
            self._sumo.start(self._arguments(defaults, state_options(config, settings, self._outputs.scratch)))
            with self._sumo.talking():
                self._traffic = SumoSimulation(
                    self._sumo.api, network, settings, declared, connected, hosted=False, blinded=blinded
                )
                self._time_s, self._empty = self._traffic.time_s, False
                self._discards = Discards(self._sumo.api, config)
                if self._closes_roads and not config.flag("mesosim"):
                    self._gate = Gate(self._sumo.api, network, self._barriers)
                    self._holder = Holder(self._sumo.api, network, self._barriers, declared)
                if self._view:
                    self._view.open(self._sumo.api, self._time_s)
            if script:
                self._connection = ScriptConnection(self._sumo.api)
            on_failure.pop_all()
        self.notes += self._traffic.notes
        self.satnav = self._traffic.satnav
        self.put_out = self._traffic.put_out

    def _abandon(self) -> None:
        with suppress(BdrpError):
            self._sumo.stop()

    def _arguments(self, defaults: dict[str, str], state: dict[str, str]) -> list[str]:
        """Our options win over the config's, and the user's over ours, but for those that we cannot run without."""
        config = self._config
        if self._view:
            defaults |= self._view.options(config, self._outputs.scratch)
        if self._closes_roads and config.flag("mesosim"):
            defaults["time-to-teleport"] = "-1"
            self.notes.append("Teleporting is off, for with mesosim nothing else keeps vehicles out of a closed road.")
        if config.number("max-num-teleports", -1, int) >= 0:
            self.notes.append("max-num-teleports is ignored: the run goes on to its end, so that it can be compared.")
        options = {"no-step-log": "true", "language": "C", **defaults, **config.given, **state}
        options |= {"seed": str(self.seed), "random": "false", **self._outputs.options()}
        on_lanes = np.append(self._barriers.lanes, slowdowns_of(self._incidents))
        options |= loosen_departures(config, self.network, on_lanes, self._outputs.scratch)
        if self._closes_roads:
            path = self._outputs.scratch / "incidents.add.xml"
            write_closures(path, self.network, self._barriers, config.begin_s)
            theirs = options.get("additional-files", config.options.get("additional-files", ""))
            options["additional-files"] = f"{theirs},{path}".lstrip(",")
            options["device.rerouting.mode"] = str(self._routing_mode | IGNORE_TEMPORARY_CLOSURES)
        return as_args({name: value for name, value in options.items() if name not in _NOT_UNDER_A_CLIENT})

    @property
    def time_s(self) -> float:
        return self._time_s

    @property
    def finished(self) -> bool:
        """As in plain SUMO, a run with an end goes on to it even when empty. SUMO ignores `end` under a client."""
        return self._time_s >= self._end_s if self._end_s < math.inf else self._empty

    def advance(self, until_s: float) -> None:
        if not self._begun:  # Not sooner, for `connected` may need our seed.
            self._begun = True
            with self._sumo.talking():
                self._traffic.tick()
        while self._time_s < until_s - 1e-6 and not self.finished:
            with self._sumo.talking():
                self._step()
            if self._script:  # Outside `talking`, or what it prints would go to SUMO's log.
                self._connection.call(self._script)
        with self._sumo.talking():
            self.discarded = self._discards.count()
            if self.finished:
                self._outputs.read_statistics(self._sumo.api)

    def _step(self) -> None:
        simulation = self._sumo.api.simulation
        self._sumo.api.simulationStep()
        self._time_s = simulation.getTime()
        self._empty = simulation.getMinExpectedNumber() <= self.put_out.stranded
        self._traffic.tick()
        self._discards.tick()
        if self._holder:
            self._holder.release()
        for part in (self._gate, self._holder, self._view):
            if part:
                part.tick(self._time_s)

    def counts(self) -> Counts:
        with self._sumo.talking():
            return self._traffic.counts()

    def snapshot(self) -> Snapshot:
        with self._sumo.talking():
            snapshot = self._traffic.snapshot()
        if self._holder:
            self._holder.restore_halted_s(snapshot)
        return snapshot

    def reroute(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[bool]:
        with self._sumo.talking():
            done = self._traffic.reroute(snapshot, reroutes)
            if self._view:
                self._view.mark_rerouted(snapshot.ids[each.vehicle] for each in compress(reroutes, done))
        return done

    def show(self, congested: Flags) -> None:
        if self._view:
            with self._sumo.talking():
                self._view.mark_congested(congested)

    def close(self) -> None:
        if self._open:
            self._open = False
            try:
                self._sumo.stop()
            finally:
                self.notes += [*self._traffic.diversion_warnings(), *self._outputs.finish()]
            if self._outputs.cut and self.finished:  # SUMO says nothing when it cannot write.
                raise BdrpError(f"SUMO's record of {' and '.join(self._outputs.cut)} is cut short. Is the disk full?")

"""A running SUMO, ours or a host script's, seen as snapshots and steered by reroutes."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.engines.incidents import in_force, incident_restrictions, restricted
from bdrp_sumo.engines.steering import Steering
from bdrp_sumo.engines.sumo.binaries import TESTED_VERSION
from bdrp_sumo.engines.sumo.declarations import Declarations
from bdrp_sumo.engines.sumo.device import Connected, Fitter, equips_all
from bdrp_sumo.engines.sumo.disruptions import Limits, closures_of
from bdrp_sumo.engines.sumo.errors import failures
from bdrp_sumo.engines.sumo.routes import RouteChanger
from bdrp_sumo.engines.sumo.signals import Signals
from bdrp_sumo.engines.sumo.vehicles import Poll, Vehicles
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.closures import closures_in
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.options import is_true
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Longs, Records
from bdrp_sumo.model.counts import Counts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot


class SumoSimulation:
    """`hosted` says that somebody else's script may change anything at any time."""

    def __init__(
        self,
        api: Any,
        network: Network,
        settings: Settings,
        declared: Declarations,
        closures: Records,
        connected: Connected | None,
        *,
        hosted: bool,
    ) -> None:
        self.network = network
        self.notes: list[str] = []
        self.seed = int(api.simulation.getOption("seed"))
        self.type_files = declared.files
        """The files that can define vehicle types."""
        self._api, self._step_s, self._hosted = api, settings.step_s, hosted
        self._step_length_s = api.simulation.getDeltaT()
        self._teleport_s = seconds(api.simulation.getOption("time-to-teleport"))
        meso = is_true(api.simulation.getOption("mesosim"))
        self._vehicles = Vehicles(api, network, declared, meso=meso, hosted=hosted)
        self._routes = RouteChanger(api, network, declared, meso=meso, hosted=hosted)
        self._signals, self._steering = Signals(api, network, hosted=hosted), Steering(network)
        self._poll: Poll | None = None

        self._incidents = incident_restrictions(network, settings.incidents)
        announced = incident_restrictions(network, (each for each in settings.incidents if each.announced))
        self._restrictions = np.concatenate([closures, announced])
        self._limits = Limits(api, network, self._incidents, meso=meso)
        self._variable_lanes = [
            lane
            for lane, (name, edge) in enumerate(zip(network.lane_ids, network.lane_edge.tolist(), strict=True))
            if hosted or name in declared.variable_lanes or network.edge_ids[edge] in declared.variable_lanes
        ]
        fits = settings.strategy == "device" and (hosted or not equips_all(settings, connected))
        self._fitter = Fitter(api, settings, connected) if fits else None
        if not (version := api.getVersion()[1]).endswith(TESTED_VERSION):
            self.notes.append(f"This is {version}, and bdrp_sumo is tested with SUMO {TESTED_VERSION}.")
        if len(self._incidents):
            self._limits.tick(self.time_s)

    @property
    def time_s(self) -> float:
        return float(self._api.simulation.getTime())

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        self._signals.tick()
        if self._fitter:
            self._fitter.tick()
        if len(self._incidents):
            self._limits.tick(self.time_s)

    def counts(self) -> Counts:
        names = ("vehicles.running", "vehicles.waiting", "vehicles.inserted", "teleports.total")
        running, waiting, inserted, teleports = (
            int(self._api.simulation.getParameter("", f"stats.{n}")) for n in names
        )
        return Counts(running, waiting, inserted - running, teleports)

    def snapshot(self) -> Snapshot:
        time_s, network = self.time_s, self.network
        poll = self._poll = self._vehicles.poll(time_s, time_s + self._step_s)
        lane_speed_ms, lane_allow = restricted(*self._lanes(), in_force(self._restrictions, time_s))
        vehicles = poll.vehicles
        speed_ms = np.where(vehicles["on_road"], vehicles["speed_ms"], network.speed_ms[vehicles["edge"]])
        brake_m = speed_ms * self._step_length_s + speed_ms**2 / (2 * poll.decel_ms2)
        turn_allow = network.turn_allow(restricted(lane_speed_ms, lane_allow, in_force(self._incidents, time_s))[1])
        vehicles["first"] = self._steering.first(vehicles, brake_m, poll.route_start, poll.route_edges, turn_allow)
        vehicles["last"] = self._routes.last(poll)
        vehicles["steerable"] &= vehicles["first"] < vehicles["last"]
        vehicles["first"] = np.minimum(vehicles["first"], vehicles["last"])
        return Snapshot(
            time_s=time_s,
            ids=poll.ids,
            types=poll.types,
            vehicles=vehicles,
            route_start=poll.route_start,
            route_edges=poll.route_edges,
            lane_speed_ms=lane_speed_ms,
            lane_allow=lane_allow,
            restrictions=self._restrictions[self._restrictions["end_s"] > time_s],
            signals=self._signals.read(time_s),
            keep_off=np.zeros(len(network.edge_ids), bool),
            turn_count=self._vehicles.turn_count.copy(),
            arrival_count=self._vehicles.arrival_count.copy(),
            teleport_s=self._teleport_s if self._teleport_s > 0 else np.inf,
        )

    def _lanes(self) -> tuple[Floats, Longs]:
        """Limits and permissions without incidents. Only the lanes that something can change are polled."""
        lanes, names = self._api.lane, [self.network.lane_ids[lane] for lane in self._variable_lanes]
        speed_ms, allow = self.network.lane_speed_ms.copy(), self.network.lane_allow
        speed_ms[self._variable_lanes] = list(map(lanes.getMaxSpeed, names))
        self._limits.undo(speed_ms)
        if self._hosted:
            allow = np.array([classes.permitted(None, " ".join(lanes.getDisallowed(name))) for name in names], np.int64)
        return speed_ms, allow

    def reroute(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[bool]:
        assert self._poll is not None, "Advice needs a snapshot."
        return self._routes.change(snapshot, self._poll.tracked, reroutes)

    def show(self, congested: Flags) -> None:
        """A host's view is the host's to paint."""


def attach(connection: Any, settings: Settings, connected: Connected | None = None) -> SumoSimulation:
    """Join a host's simulation: its `traci` or `libsumo` module, or one of traci's connections."""
    files = None
    with suppress(AttributeError, *failures()):
        if not hasattr(connection, "isLoaded") or connection.isLoaded():
            files = [_files(connection, option) for option in ("net-file", "additional-files", "route-files")]
    if files is None:
        raise BdrpError("The connection must be traci, libsumo or a traci connection, with its simulation started.")
    net, additional, routes = files
    network = read_network(net[0], additional)
    if len(closures_of(incident_restrictions(network, settings.incidents))):
        raise BdrpError(
            "An incident cannot close a road in a simulation that is already running, only slow it. "
            "Close it yourself with edge.setDisallowed(EDGE, ['all']), under SUMO's --ignore-route-errors."
        )
    declared, closures = Declarations([*additional, *routes]), closures_in(additional, network)
    return SumoSimulation(connection, network, settings, declared, closures, connected, hosted=True)


def _files(connection: Any, option: str) -> list[Path]:
    paths = [Path(name.strip()) for name in connection.simulation.getOption(option).split(",") if name.strip()]
    for path in paths:
        if not path.is_file():
            raise BdrpError(f"Cannot read {path}, which SUMO has as {option}. Start SUMO with an absolute path.")
    return paths

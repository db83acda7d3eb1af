"""A running SUMO, ours or a host script's, seen as snapshots and steered by reroutes."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.engines.closures import ClosureRule, PutOut, may_divert
from bdrp_sumo.engines.incidents import (
    announced_restrictions,
    barriers_of,
    closures_of,
    in_force,
    incident_restrictions,
    restricted,
)
from bdrp_sumo.engines.steering import Steering, stopping_m
from bdrp_sumo.engines.sumo import queries
from bdrp_sumo.engines.sumo.device import Connected, equips_any, handicaps, needs_fitter
from bdrp_sumo.engines.sumo.disruptions import SpeedLimits, has_insides
from bdrp_sumo.engines.sumo.diversions import Diversions
from bdrp_sumo.engines.sumo.drivers import Declarations, Drivers
from bdrp_sumo.engines.sumo.equipping import Fitter, Satnav, satnav_warnings
from bdrp_sumo.engines.sumo.live_signals import Signals
from bdrp_sumo.engines.sumo.polling import Poll, Vehicles
from bdrp_sumo.engines.sumo.queries import failures
from bdrp_sumo.engines.sumo.route_changes import RouteChanger, Triggers, leg_ends
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.vtypes import read_type_groups
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.road_controls import Devices, read_devices
from bdrp_sumo.inputs.sumo_features import STEERING_OPTIONS, Caution, caution
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.sumo_programs import TESTED_VERSION
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.round_counts import Counts
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.model.strategies import record_of


class SumoSimulation:
    """`hosted` says that SUMO is somebody else's. Its host may change anything at any time, and so may a `script`.

    `blinded` says that it was started in the routing mode that ignores closures, for the sake of incidents.
    """

    def __init__(
        self,
        api: Any,
        network: Network,
        settings: Settings,
        declared: Declarations,
        connected: Connected | None,
        *,
        hosted: bool,
        blinded: bool = False,
    ) -> None:
        self.network, self.version = network, queries.version_of(api)
        self.notes: list[str] = []
        self.seed = int(api.simulation.getOption("seed"))
        self.type_files = declared.files
        """The files that can define vehicle types."""
        self._api, self._step_s = api, settings.step_s
        self._scripted = hosted or bool(settings.script)
        self._step_length_s = api.simulation.getDeltaT()
        self._teleport_s = seconds(api.simulation.getOption("time-to-teleport"))
        meso = is_true(api.simulation.getOption("mesosim"))
        devices, unknown = read_devices(declared.device_files, network), self._caution(settings, declared)
        for path in filter(Path.is_file, _paths(api, "load-state")):
            declared.read(path)
        drivers = Drivers(api, network, declared, unknown, meso=meso)
        self._vehicles = Vehicles(api, network, drivers, meso=meso, hosted=self._scripted)
        self._routes = RouteChanger(api, network, drivers, hosted=hosted)
        self._triggers = Triggers(network, devices, unknown.edges, declared.files)
        self._signals, self._steering = Signals(api, network, hosted=self._scripted), Steering(network)
        self._poll: Poll | None = None

        self._incidents = incident_restrictions(network, settings.incidents)
        announced = announced_restrictions(network, settings.incidents)
        self._restrictions, self._link_closures = np.concatenate([devices.lanes, announced]), devices.links
        self._insides = has_insides(network, is_true(api.simulation.getOption("no-internal-links")))
        self._barriers = barriers_of(network, settings.incidents, insides=self._insides)
        self._limits = SpeedLimits(api, network, self._incidents)
        self._variable_lanes = [
            lane
            for lane, (name, edge) in enumerate(zip(network.lane_ids, network.lane_edge.tolist(), strict=True))
            if self._scripted or name in declared.variable_lanes or network.edge_ids[edge] in declared.variable_lanes
        ]
        self._fitter: Fitter | None = None
        if equips_any(settings):
            fitted = hosted or needs_fitter(api, settings, connected, declared)
            closures = len(devices.lanes) + len(devices.links) > 0 and not blinded
            self._fitter = Fitter(api, settings, connected, drivers) if fitted else None
            self.notes += handicaps(api, settings, declared.parameters, fitted=fitted, closures=closures)
        self._start_other_drivers(settings, drivers, devices, blinded=blinded)
        if self.version != TESTED_VERSION:
            self.notes.append(f"This is SUMO {self.version}, and bdrp_sumo is tested with SUMO {TESTED_VERSION}.")
        if len(self._incidents):
            self._limits.tick(self.time_s)

    def _start_other_drivers(self, settings: Settings, drivers: Drivers, devices: Devices, *, blinded: bool) -> None:
        """Those who find other routes without the strategy."""
        self._satnav: Satnav | None = None
        self._diversions: Diversions | None = None
        self.satnav: Collection[str] = ()
        self.put_out = PutOut()
        diverts = any(map(may_divert, settings.incidents))
        if not (settings.satnav or diverts):
            return
        seed = self.seed % 2**31 if settings.seed is None else settings.seed
        fleet = Fleet(replace(settings, seed=seed), lambda: read_type_groups(self.type_files))
        if settings.satnav:
            self._satnav = Satnav(self._api, fleet, drivers)
            self.satnav = self._satnav.drivers
            self.notes += satnav_warnings(settings, fleet)
        if diverts:
            rule = ClosureRule(self.network, settings.incidents, devices, fleet, may_drive_off=self._insides)
            steers = record_of(settings.strategy).steers
            self._diversions = Diversions(self._api, self.network, rule, fleet, drivers, steers=steers, blinded=blinded)
            self.put_out = self._diversions.put_out

    def diversion_warnings(self) -> list[str]:
        """Unlike `notes`, these grow as the run goes on."""
        return list(self._diversions.warnings()) if self._diversions else []

    def _caution(self, settings: Settings, declared: Declarations) -> Caution:
        """What to leave alone, as we do not understand it. It is no matter if only SUMO steers."""
        if not record_of(settings.strategy).steers:
            return Caution(np.zeros(len(self.network.edge_ids), bool), frozenset(), (), [])
        options = queries.options_of(self._api, STEERING_OPTIONS)
        found = caution(self.network, [*_paths(self._api, "net-file"), *declared.files], options)
        self.notes += found.notes
        return found

    @property
    def time_s(self) -> float:
        return float(self._api.simulation.getTime())

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        self._vehicles.tick()
        self._signals.tick()
        if self._fitter:
            self._fitter.tick()
        if self._satnav:
            self._satnav.tick()
        if self._diversions:
            self._diversions.tick(self.time_s)
        if len(self._incidents):
            self._limits.tick(self.time_s)

    def counts(self) -> Counts:
        names = ("vehicles.running", "vehicles.waiting", "vehicles.inserted", "teleports.total")
        running, waiting, inserted, teleports = queries.totals(self._api, *names)
        return Counts(running, waiting, inserted - running, teleports)

    def snapshot(self) -> Snapshot:
        time_s, network = self.time_s, self.network
        poll = self._poll = self._vehicles.poll(time_s, time_s + self._step_s)
        effects, links = self._triggers.apply(poll, time_s), self._link_closures
        lane_allow, change_allow = network.lane_allow, None
        if self._scripted:
            lane_allow, change_allow = queries.lane_permissions(self._api, network)
            closed = self._barriers.lanes["lane"]  # SUMO shows these closures, even if they are unannounced.
            lane_allow[closed] = network.lane_allow[closed]
            ours = np.append(in_force(links, time_s), self._barriers.links)
            links = np.append(links, queries.closed_links(self._api, network, ours, time_s))
        speed_ms, lane_allow = restricted(self._lane_speeds_ms(), lane_allow, in_force(self._restrictions, time_s))
        snapshot = Snapshot(
            time_s=time_s,
            ids=poll.ids,
            types=poll.types,
            vehicles=poll.vehicles,
            route_start=poll.route_start,
            route_edges=poll.route_edges,
            lane_speed_ms=speed_ms,
            lane_allow=lane_allow,
            restrictions=self._restrictions[self._restrictions["end_s"] > time_s],
            signals=self._signals.read(time_s),
            keep_off=effects.keep_off,
            turn_count=self._vehicles.turn_count.copy(),
            arrival_count=self._vehicles.arrival_count.copy(),
            teleport_s=self._teleport_s if self._teleport_s > 0 else np.inf,
            keep_off_for=effects.keep_off_for,
            link_closures=np.append(links[links["end_s"] > time_s], effects.link_closures),
            change_allow=change_allow,
            driven=poll.driven,
        )
        self._mark_legs(snapshot, poll, effects.stays)
        self.put_out.report(snapshot)
        return snapshot

    def _mark_legs(self, snapshot: Snapshot, poll: Poll, stays: Flags) -> None:
        network, vehicles = self.network, poll.vehicles
        speed_ms = np.where(vehicles["on_road"], vehicles["speed_ms"], network.speed_ms[vehicles["edge"]])
        brake_m = stopping_m(speed_ms, self._step_length_s, poll.decel_ms2)
        incidents = in_force(self._incidents, snapshot.time_s)  # Announced or not, drivers see them when they are near.
        seen = replace(snapshot, lane_allow=restricted(snapshot.lane_speed_ms, snapshot.lane_allow, incidents)[1])
        self._steering.divide(snapshot.lane_allow, snapshot.change_allow)
        turn_allow = network.by_turn(seen.link_allow(network))
        vehicles["first"] = self._steering.first(vehicles, brake_m, poll.route_start, poll.route_edges, turn_allow)
        vehicles["last"] = leg_ends(poll, stays, self._steering.divided)
        vehicles["steerable"] &= vehicles["first"] < vehicles["last"]
        vehicles["first"] = np.minimum(vehicles["first"], vehicles["last"])

    def _lane_speeds_ms(self) -> Floats:
        """Limits without incidents. Only the lanes that something can change are polled."""
        speed_ms, names = self.network.lane_speed_ms.copy(), self.network.lane_ids
        speed_ms[self._variable_lanes] = [self._api.lane.getMaxSpeed(names[lane]) for lane in self._variable_lanes]
        self._limits.undo(speed_ms)
        return speed_ms

    def reroute(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[bool]:
        assert self._poll is not None, "Advice needs a snapshot."
        heeded = [
            not self.put_out.knows_better(snapshot.ids[each.vehicle], each.path, snapshot.time_s) for each in reroutes
        ]
        done = iter(self._routes.change(snapshot, self._poll.tracked, list(compress(reroutes, heeded))))
        return [is_heeded and next(done) for is_heeded in heeded]

    def show(self, congested: Flags) -> None:
        """A host's view is the host's to paint."""


def attach(connection: Any, settings: Settings, connected: Connected | None = None) -> SumoSimulation:
    """Join a host's simulation: its `traci` or `libsumo` module, or one of traci's connections."""
    files = None
    with suppress(AttributeError, *failures()):
        if not hasattr(connection, "isLoaded") or connection.isLoaded():
            queries.refuse_old(queries.version_of(connection))
            files = [_files(connection, option) for option in ("net-file", "additional-files", "route-files")]
    if files is None:
        raise BdrpError("The connection must be traci, libsumo or a traci connection, with its simulation started.")
    net, additional, routes = files
    network = read_network(net, additional)
    if len(closures_of(incident_restrictions(network, settings.incidents))):
        raise BdrpError(
            "An incident cannot close a road in a simulation that is already running, only slow it. "
            "Close it yourself with edge.setDisallowed(EDGE, ['all']), under SUMO's --ignore-route-errors."
        )
    return SumoSimulation(connection, network, settings, Declarations([*additional, *routes]), connected, hosted=True)


def _paths(api: Any, option: str) -> list[Path]:
    return [Path(name.strip()) for name in api.simulation.getOption(option).split(",") if name.strip()]


def _files(connection: Any, option: str) -> list[Path]:
    paths = _paths(connection, option)
    for path in paths:
        if not path.is_file():
            raise BdrpError(f"Cannot read {path}, which SUMO has as {option}. Start SUMO with an absolute path.")
    return paths

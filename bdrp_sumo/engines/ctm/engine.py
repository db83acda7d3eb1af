"""Step the traffic model through a scenario."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from bdrp_sumo.ctm import flow
from bdrp_sumo.engines.closures import ClosureRule, may_divert
from bdrp_sumo.engines.ctm import outputs, unmodelled
from bdrp_sumo.engines.ctm.diversions import CtmDiversions
from bdrp_sumo.engines.ctm.driver_routing import FirstRoutes, Rerouters
from bdrp_sumo.engines.ctm.lane_states import Lanes
from bdrp_sumo.engines.ctm.observer import Observer
from bdrp_sumo.engines.ctm.timetable import Timetable
from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.incidents import announced_restrictions, barriers_of, incident_restrictions, slowdowns_of
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand import read_demand
from bdrp_sumo.inputs.demand.vtypes import read_type_groups
from bdrp_sumo.inputs.road_controls import read_devices, read_signs
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.round_counts import Counts
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.signals import switched_off
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.results.layout import ROUTES, TRIPINFO

_SLACK_S = 1e-6
_LONGEST_S = 60.0
"""The most that is simulated in one call, during which Ctrl-C has to wait."""


class CtmEngine:
    """An `Engine`. Its clock goes in the model's ticks, so it may stop a fraction of a second after it was told to."""

    def __init__(self, config: Config, network: Network, settings: Settings, folder: Path) -> None:
        self.network = network
        self.satnav: Collection[str] = ()
        self.seed = config.choose_seed(settings.seed)
        self._config, self._folder, self._step_s, self._end_s = config, folder, settings.step_s, config.end_s
        self._asked_for = outputs.asked_for(config)
        unmodelled.check_options(config, self._asked_for)
        teleport_s = config.teleport_s if config.teleport_s > 0 else math.inf
        incidents = incident_restrictions(network, settings.incidents)
        barriers = barriers_of(network, settings.incidents, insides=True)
        demand = read_demand(config, network, self.seed)
        self.notes = [*demand.notes, *unmodelled.notes(config, self._asked_for, network, demand)]
        self.discarded = demand.discarded

        plans = tuple(map(switched_off, network.signals)) if config.flag("tls.all-off") else network.signals
        self.world = World(network, demand, plans, config.begin_s, teleport_s)
        signs = read_signs(config.additional_files if demand.seen["variableSpeedSign"] else (), network)
        known = announced_restrictions(network, settings.incidents)
        self._rerouters: Rerouters | None = None
        devices = read_devices(config.additional_files if demand.seen["rerouter"] else (), network)
        if demand.seen["rerouter"]:
            self._rerouters = Rerouters(devices, self.world, self.seed)
            known = np.append(known, self._rerouters.closures)
        enforced = np.concatenate((slowdowns_of(incidents), barriers.lanes, devices.lanes))
        self._lanes = Lanes(network, signs, enforced, barriers.links, known)
        self._lanes.update(self.world.state.roads, config.begin_s)
        self._timetable = Timetable(self.world)
        strategy = record_of(settings.strategy)
        steers = strategy.steers or strategy.uses_device  # The device's imitation gives advice as a planner does.
        self._observer = Observer(self.world, self._lanes, steers=steers)
        self._first_routes = FirstRoutes(self.world, self._observer, devices.lanes)
        self.notes += self._first_routes.notes
        fleet = Fleet(replace(settings, seed=self.seed % 2**31), lambda: read_type_groups(config.demand_files))
        rule = ClosureRule(network, filter(may_divert, settings.incidents), devices, fleet, may_drive_off=True)
        self._diversions = CtmDiversions(self.world, self._observer, rule, fleet, strategy)
        self.put_out = self._diversions.put_out
        self._closed = False

    @property
    def time_s(self) -> float:
        return min(self.world.time_s, self._end_s)

    @property
    def finished(self) -> bool:
        state = self.world.state
        stranded = self.put_out.stranded if self._end_s == math.inf else 0
        return self.time_s >= self._end_s - _SLACK_S or bool(state.clock["arrived"][0] + stranded >= len(state.cars))

    def counts(self) -> Counts:
        clock = self.world.state.clock[0]
        due, started, arrived = int(clock["next_car"]), int(clock["started"]), int(clock["arrived"])
        return Counts(started - arrived, due - started, arrived, int(clock["teleports"]))

    def advance(self, until_s: float) -> None:
        world, until_s = self.world, min(until_s, self._end_s)
        while world.time_s < until_s - _SLACK_S and not self.finished:
            next_s = min(until_s, self._lanes.next_change_s, world.time_s + _LONGEST_S)
            self._first_routes.give()
            self._diversions.look()
            next_s = min(next_s, self._first_routes.next_s, self._diversions.next_s, self._timetable.next_s())
            if self._rerouters:
                next_s = min(next_s, self._rerouters.next_s())
                self._rerouters.divert(next_s)
            self._timetable.prepare(next_s)
            flow.advance(world.state, float(next_s))
            self._timetable.settle()
            self._lanes.update(world.state.roads, world.time_s + _SLACK_S)

    def snapshot(self) -> Snapshot:
        snapshot = self._observer.snapshot(self.time_s, self.time_s + self._step_s)
        self.put_out.report(snapshot)
        return snapshot

    def reroute(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[bool]:
        vehicles = snapshot.vehicles[[reroute.vehicle for reroute in reroutes]]
        behind = self._observer.in_bay(vehicles["key"])
        legs = zip(vehicles["key"].tolist(), vehicles["first"] + behind, vehicles["last"] + behind, strict=True)
        return [
            not self.put_out.knows_better(snapshot.ids[reroute.vehicle], reroute.path, snapshot.time_s)
            and self.world.replace(number, int(first), int(last), np.asarray(reroute.path, np.int32))
            for (number, first, last), reroute in zip(legs, reroutes, strict=True)
        ]

    def show(self, congested: Flags) -> None:
        """The CTM has no window."""

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        started_s = self.world.state.cars["started_s"].copy()
        started_s[list(self._timetable.started_s)] = list(self._timetable.started_s.values())
        outputs.write(self._folder / TRIPINFO, outputs.tripinfo(self.world, started_s, self.time_s))
        outputs.write(self._folder / ROUTES, outputs.routes(self.world, started_s))
        if path := self._asked_for.get("tripinfo-output"):
            undeparted = self._config.flag("tripinfo-output.write-undeparted")
            unfinished = undeparted or self._config.flag("tripinfo-output.write-unfinished")
            if path.resolve() != (self._folder / TRIPINFO).resolve():
                trips = outputs.tripinfo(
                    self.world, started_s, self.time_s, unfinished=unfinished, undeparted=undeparted
                )
                outputs.write(path, trips)
        if path := self._asked_for.get("statistic-output"):
            outputs.write(path, outputs.statistics(self.counts()))

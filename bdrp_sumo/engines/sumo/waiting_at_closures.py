"""Make vehicles stop gently at a closed road, and wait there for as long as it takes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np

from bdrp_sumo.engines.closures import AT_A_CLOSURE
from bdrp_sumo.engines.incidents import Barriers, in_force
from bdrp_sumo.engines.sumo.drivers import Declarations
from bdrp_sumo.engines.sumo.queries import refusals
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Longs, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

_WARNING_S = 12.0
"""Time enough to stop from any speed, ..."""
_APPROACH_M = 250.0
"""... and room enough."""
_QUEUE_REACH_M = 50.0
"""A vehicle that stands this near to a queue on its route is part of it."""
_STOP_LINE_GAP_M = 1.0
_CRAWL_MS = 0.11
"""Up to 0.1 m/s, SUMO takes a vehicle to be waiting."""
_APART_M = 4.0
"""SUMO may take a point for one of another lane that is up to about a lane's width away."""
_SURE_SHARE = 0.85
"""The share of its speed that a vehicle can be trusted to keep."""

Bars = dict[tuple[str, str], int]
"""The classes that a closure keeps from going from one edge to another."""


def _bars(network: Network, turn_allow: Longs) -> Bars:
    lost, names = network.turn_allow(network.lane_allow) & ~turn_allow, network.edge_ids
    return {(names[network.turn_from[turn]], names[network.turn_to[turn]]): lost[turn] for turn in np.flatnonzero(lost)}


def _spans(barriers: Barriers) -> Records:
    times = [span for closures in barriers for span in closures[["begin_s", "end_s"]].tolist()]
    return np.unique(np.array(times, [("begin_s", "f8"), ("end_s", "f8")]))


def _ahead(vehicle: Any, name: str) -> tuple[str, ...]:
    inside_junction = vehicle.getRoadID(name).startswith(":")
    return tuple(vehicle.getRoute(name)[vehicle.getRouteIndex(name) + inside_junction :])


def _vclass(vehicle: Any, name: str) -> int:
    return classes.BIT.get(vehicle.getVehicleClass(name), 0)


class Gate:
    """Brakes the vehicles that SUMO would not.

    They are those that would meet a closure at full speed in the second that it begins, and crash into each other,
    and those of the class that ignores permissions.
    """

    def __init__(self, api: Any, network: Network, barriers: Barriers) -> None:
        self._api = api
        self._network = network
        self._barriers = barriers
        self._step_s = api.simulation.getDeltaT()
        self._stages: dict[float, tuple[Bars, list[str]]] = {}
        self._changes_s = np.unique([0.0, *_spans(barriers)["begin_s"], *_spans(barriers)["end_s"]])
        self._watched: set[str] = set()
        self._braked: set[str] = set()

    def tick(self, time_s: float) -> None:
        vehicle, changes_s = self._api.vehicle, self._changes_s
        coming_s = changes_s[(changes_s > time_s) & (changes_s <= time_s + _WARNING_S)].tolist()
        stages = [(at_s, *self._stage(at_s)) for at_s in (float(changes_s[changes_s <= time_s][-1]), *coming_s)]
        near = {name for *_, edges in stages for edge in edges for name in self._api.edge.getLastStepVehicleIDs(edge)}
        if self._watched - near:  # They are inside a junction, or past it, or gone.
            present = self._watched.intersection(vehicle.getIDList())
            near |= {name for name in present - near if name in self._braked or vehicle.getRoadID(name)[:1] == ":"}
        self._watched, braked, self._braked = near, self._braked, set()
        for name in sorted(near):
            vclass = _vclass(vehicle, name)
            unseen = stages if vclass == classes.BIT["ignoring"] else stages[1:]
            cap_ms = min(
                (self._cap_ms(name, vclass, bars, at_s - time_s) for at_s, bars, _ in unseen), default=math.inf
            )
            if cap_ms < math.inf:
                self._braked.add(name)
                vehicle.setSpeed(name, cap_ms)
            elif name in braked:
                vehicle.setSpeed(name, -1)

    def _cap_ms(self, name: str, vclass: int, bars: Bars, until_closed_s: float) -> float:
        """The speed that stops it at the line, if it has to brake now for that."""
        vehicle, network = self._api.vehicle, self._network
        edge = next((turn[0] for turn in pairwise(_ahead(vehicle, name)) if bars.get(turn, 0) & vclass), None)
        if edge is None:
            return math.inf
        gap_m = vehicle.getDrivingDistance(name, edge, float(network.length_m[network.edge_index[edge]]))
        speed_ms = vehicle.getSpeed(name)
        if gap_m < _SURE_SHARE * speed_ms * until_closed_s:  # It gets through in time.
            return math.inf
        cap_ms = max(vehicle.getStopSpeed(name, speed_ms, max(gap_m - _STOP_LINE_GAP_M, 0.0)), 0.0)
        if until_closed_s > 0 and cap_ms < speed_ms - 1.1 * vehicle.getDecel(name) * self._step_s:  # Too late to stop.
            return math.inf
        return cap_ms if cap_ms < speed_ms + vehicle.getAccel(name) * self._step_s else math.inf

    def _stage(self, time_s: float) -> tuple[Bars, list[str]]:
        """The closed entrances from this time on, and the edges that lead up to them."""
        if time_s not in self._stages:
            network = self._network
            bars = _bars(network, network.by_turn(self._barriers.entrances(network, time_s)))
            reach_m = {network.edge_index[edge]: 0.0 for edge, _ in bars}
            pending = list(reach_m)
            while pending:
                edge = pending.pop()
                behind_m = reach_m[edge] + network.length_m[edge]
                for before in network.turn_from[network.turn_to == edge].tolist():
                    if behind_m < reach_m.get(before, _APPROACH_M):
                        reach_m[before] = behind_m
                        pending.append(before)
            self._stages[time_s] = bars, [network.edge_ids[edge] for edge in reach_m]
        return self._stages[time_s]


class Holder:
    """Keeps the queue before a closure from teleporting through it. Jams elsewhere teleport as ever.

    SUMO has no switch for one vehicle's teleporting, but a step at a crawl sets its waiting time back to 0. The vehicle
    is pinned to its place for that step.
    """

    def __init__(self, api: Any, network: Network, barriers: Barriers, declared: Declarations) -> None:
        self._api = api
        self._network = network
        self._barriers = barriers
        self._closures = _spans(barriers)
        options = (
            seconds(api.simulation.getOption(f"time-to-teleport{kind}")) for kind in ("", ".highways", ".disconnected")
        )
        self._limit_s = min((limit for limit in (*options, *declared.teleport_times_s) if limit > 0), default=math.inf)
        self._step_s = api.simulation.getDeltaT()
        self._period_s = min(self._limit_s / 5, 30.0)
        self._swept_s = -math.inf
        self._active = self._closures[:0]
        self._reopens = False
        self._speed_modes: dict[str, int] = {}  # Of those that crawl in this step.
        self._forgotten_s: dict[str, tuple[float, float]] = {}  # When each was last set back, and since when it stood.

    def release(self) -> None:
        """To be called after each step, before anything else sets a speed."""
        while self._speed_modes:
            name, mode = self._speed_modes.popitem()
            with suppress(*refusals()):  # It has left the simulation.
                self._api.vehicle.setSpeed(name, -1)
                self._api.vehicle.setSpeedMode(name, mode)

    def tick(self, time_s: float) -> None:
        if self._reopens:  # Those further back would go on heading for the lanes that they chose meanwhile.
            for name in filter(self._api.vehicle.getLaneID, self._api.vehicle.getIDList()):
                self._api.vehicle.updateBestLanes(name)
        active = in_force(self._closures, time_s)
        self._reopens = not np.isin(self._active, active).all()
        if self._limit_s < math.inf:
            if self._reopens:  # Its queue gets time to move off.
                self._sweep(time_s, self._swept_s, 2 * self._period_s)
            if len(active) and (time_s >= self._swept_s + self._period_s or len(active) != len(self._active)):
                self._swept_s = time_s
                self._sweep(time_s, time_s, self._limit_s - 2 * self._period_s)
        self._active = active

    def restore_halted_s(self, snapshot: Snapshot) -> None:
        halted_s = snapshot.vehicles["halted_s"]
        for row, name in enumerate(snapshot.ids):
            if name in self._forgotten_s:
                halted_s[row] = self._stood_s(name, snapshot.time_s, halted_s[row])

    def _stood_s(self, name: str, time_s: float, waiting_s: float) -> float:
        set_back_s, since_s = self._forgotten_s.get(name, (-math.inf, 0.0))
        return time_s - since_s if waiting_s >= time_s - set_back_s - 3 * self._step_s else waiting_s

    def _sweep(self, time_s: float, closed_at_s: float, longer_than_s: float) -> None:
        vehicle = self._api.vehicle
        running = vehicle.getIDList()
        waiting_s = {name: s for name, s in zip(running, map(vehicle.getWaitingTime, running), strict=True) if s > 0}
        if max(waiting_s.values(), default=0) <= longer_than_s:
            return
        for name in self._queued(list(waiting_s), closed_at_s):
            if waiting_s[name] > longer_than_s and vehicle.getLaneID(name):  # One that is parked has none.
                self._forgotten_s[name] = time_s, time_s - self._stood_s(name, time_s, waiting_s[name])
                self._set_back(name)

    def _set_back(self, name: str) -> None:
        vehicle = self._api.vehicle
        road = vehicle.getRoadID(name)
        route = vehicle.getRoute(name)
        index = vehicle.getRouteIndex(name)
        position_m = vehicle.getLanePosition(name)
        point = vehicle.getPosition(name)
        roads = route[index : index + 1 + road.startswith(":")]
        # SUMO could pin it to another lap or to a lane that it has left, and abort on the exit time too many.
        if any(route.count(each) > 1 for each in roads) or self._is_near_its_past(name, point, route[:index]):
            # A stop of no length does as well.
            end_m = min(position_m + 0.2, self._api.lane.getLength(vehicle.getLaneID(name)))
            with suppress(*refusals()):
                vehicle.setStop(name, road, end_m, vehicle.getLaneIndex(name), 0, 0, max(end_m - 1, 0.0))
                vehicle.setStopParameter(name, 0, "actType", AT_A_CLOSURE)
            return
        self._speed_modes.setdefault(name, vehicle.getSpeedMode(name))
        vehicle.setSpeedMode(name, 0)
        vehicle.setSpeed(name, _CRAWL_MS)
        vehicle.moveToXY(name, road, vehicle.getLaneIndex(name), *point, keepRoute=1)

    def _is_near_its_past(self, name: str, point: tuple[float, float], passed: Sequence[str]) -> bool:
        """Whether the vehicle stands near the junction that it has just crossed, or a road that it has driven."""
        from sumolib.geomhelper import distancePointToPolygon  # Slow to import, and seldom needed.

        network = self._network
        lane = self._api.vehicle.getLaneID(name)
        shapes = [network.shape(network.edge_index[edge]).tolist() for edge in passed if edge in network.edge_index]
        near = any(distancePointToPolygon(point, shape) < 2 * _APART_M for shape in shapes)
        return near or (not lane.startswith(":") and math.dist(point, self._api.lane.getShape(lane)[0]) < _APART_M)

    def _queued(self, halted: list[str], time_s: float) -> list[str]:
        """Those bound for a closure, those on the same roads, and those that wait to enter such roads, and so on."""
        network = self._network
        bars = _bars(network, self._barriers.turn_allow(network, time_s))
        queues, near = set(), {}
        for name in halted:
            ahead = _ahead(self._api.vehicle, name)
            if any(bars.get(turn, 0) & _vclass(self._api.vehicle, name) for turn in pairwise(ahead) if turn in bars):
                queues.add(ahead[0])
            lengths_m = [network.length_m[network.edge_index.get(edge, 0)] for edge in ahead[1:8]]
            near[name] = ahead[: 2 + int(np.searchsorted(np.cumsum(lengths_m), _QUEUE_REACH_M))]
        while more := {edges[0] for edges in near.values() if not queues.isdisjoint(edges)} - queues:
            queues |= more
        return [name for name, edges in near.items() if edges[0] in queues]

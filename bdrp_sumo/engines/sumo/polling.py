"""Poll the vehicles. What does not change is asked for once, and the rest in one sweep for each quantity."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import compress, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.engines.sumo.drivers import Build, Drivers, Tracked
from bdrp_sumo.engines.sumo.queries import NOT_DEPARTED_S, PARKING, lists_arrived, refusals, undeparted
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Records, spans, starts
from bdrp_sumo.model.classes import plain_type
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import VEHICLE

HALTING_SPEED_MS = 0.1
_STATE = np.dtype([("vehicle", VEHICLE), ("decel_ms2", "f8"), ("index", "i4"), ("free", "?")], align=True)


class Poll(NamedTuple):
    """The vehicles of a snapshot. Their `steerable`, `first` and `last` are still to be worked out."""

    ids: list[str]
    types: list[str]
    vehicles: Records
    decel_ms2: Floats
    route_start: Ints
    route_edges: Ints
    tracked: list[Tracked]
    driven: dict[int, Ints]


def _sweep(get: Callable[[str], Any], ids: Sequence[str], dtype: type) -> NDArray[Any]:
    return np.fromiter(map(get, ids), dtype, len(ids))


def _look_up(index: dict[str, int], names: Iterable[str]) -> Ints:
    return np.fromiter(map(index.get, names, repeat(-1)), np.int32)


class Vehicles:
    def __init__(self, api: Any, network: Network, drivers: Drivers, *, meso: bool, hosted: bool) -> None:
        self._api, self._network, self._drivers, self._meso, self._hosted = api, network, drivers, meso, hosted
        self.turn_count = np.zeros(len(network.turn_to), np.int64)
        self.arrival_count = np.zeros(len(network.edge_ids), np.int64)
        self._rows: dict[str, int] = {}
        self._tracked: list[Tracked] = []
        self._state = np.zeros(0, _STATE)
        self._due_s: dict[str, float] = {}
        self._lists_arrived = lists_arrived(api)
        self._waiting: set[str] = set()  # At the last poll.
        self._set_off: dict[str, Sequence[str] | None] = {}  # Since then, each with the roads that lay ahead of it.
        self._keys = 0
        self._polled = False

    def tick(self) -> None:
        """To be called after each of SUMO's steps, or a trip that fell between two polls would never be counted."""
        vehicle = self._api.vehicle
        for name in self._api.simulation.getDepartedIDList():
            if name in self._waiting or name not in self._rows:
                self._set_off[name] = None
                with suppress(*refusals()):  # It has arrived too, in a host's long step.
                    self._set_off[name] = vehicle.getRoute(name)[vehicle.getRouteIndex(name) :]

    def poll(self, time_s: float, until_s: float) -> Poll:
        """The vehicles that are on the road, or due to depart by `until_s`."""
        vehicle = self._api.vehicle
        ids = list(vehicle.getIDList())
        running = len(ids)
        waiting, teleporting = self._off_the_road(ids, time_s, until_s)
        ids += waiting + teleporting
        new = self._carry_over(ids, time_s)
        self._waiting = set(waiting)
        self._update_types(ids)
        index = np.maximum(_sweep(vehicle.getRouteIndex, ids, np.int32), 0)
        self._update_routes(ids, index, new)

        records = self._state["vehicle"].copy()
        records["on_road"][:running] = True
        records["steerable"] = self._state["free"] & np.array([each.understood for each in self._tracked], bool)
        shown = np.arange(len(ids)) < running + len(waiting)
        inside = np.zeros(len(ids), bool)
        inside[:running], shown[:running] = self._place(ids[:running], records[:running])
        for row in range(running, running + len(waiting)):
            tracked = self._tracked[row]
            shown[row] = tracked.plan.start_known
            records["steerable"][row] &= self._drivers.steerable_before_departure(tracked)

        sizes, edges = self._flat_routes([each.route for each in self._tracked])
        begin = starts(sizes)[:-1]
        self._count_turns(edges, begin + self._state["index"], index - self._state["index"])
        setting_off = new | (self._state["index"] == 0)
        self._state["index"], self._polled = index, True
        here = np.minimum(index + inside, sizes - 1)
        records["edge"] = edges[begin + here]
        records["origin"] = np.where(edges[begin] >= 0, edges[begin], records["edge"])
        shown &= records["edge"] >= 0
        under_way = np.flatnonzero(setting_off & shown & (here > 0)).tolist()
        driven = {int(records["key"][row]): edges[begin[row] : begin[row] + here[row]] for row in under_way}
        return self._assemble(ids, shown, records, edges, begin + here, sizes - here)._replace(driven=driven)

    def _off_the_road(self, running: list[str], time_s: float, until_s: float) -> tuple[list[str], list[str]]:
        """The vehicles that wait or are due, and those that are teleporting."""
        vehicle, on_road, known = self._api.vehicle, set(running), {} if self._hosted else self._due_s
        teleporting = [name for name in vehicle.getTeleportingIDList() if name not in on_road]
        if self._lists_arrived:  # TraCI takes them for teleporting.
            teleporting = [name for name in teleporting if vehicle.getRoute(name)[vehicle.getRouteIndex(name) + 1 :]]
        on_road.update(teleporting)
        self._due_s = {
            name: known[name] if name in known else time_s - vehicle.getDepartDelay(name)
            for name in (undeparted(self._api) if self._lists_arrived else vehicle.getLoadedIDList())
            if name not in on_road
        }
        return [name for name, due_s in self._due_s.items() if due_s < until_s], teleporting

    def _carry_over(self, ids: list[str], time_s: float) -> Flags:
        """Line up what is remembered with these ids. Tells which are new."""
        before = _look_up(self._rows, ids)
        if self._hosted:  # It may have removed a vehicle, and given another the same id.
            known = np.flatnonzero(before >= 0)
            was_due_s = self._state["vehicle"]["depart_s"][before[known]]
            before[known[np.abs(self._due_times_s([ids[row] for row in known], time_s) - was_due_s) > 1e-3]] = -1
        new = before < 0
        gone = np.ones(len(self._tracked), bool)
        gone[before[~new]] = False
        self._count_arrivals(gone, ids)

        state = np.zeros(len(ids), _STATE)
        state[~new] = self._state[before[~new]]
        self._tracked = [
            self._tracked[row] if row >= 0 else self._drivers.new(name)
            for name, row in zip(ids, before.tolist(), strict=True)
        ]
        self._state, self._rows = state, dict(zip(ids, range(len(ids)), strict=True))

        names = list(compress(ids, new.tolist()))
        state["vehicle"]["depart_s"][new] = self._due_times_s(names, time_s)
        state["vehicle"]["key"][new] = np.arange(self._keys, self._keys + len(names))
        self._keys += len(names)
        return new

    def _count_arrivals(self, gone: Flags, ids: list[str]) -> None:
        """Those that are gone have driven the rest of their routes, unless they were dropped before they set off."""
        driven = []
        for name, row in compress(self._rows.items(), gone.tolist()):
            if name not in self._waiting or self._set_off.get(name, ()) is None:
                driven.append(self._tracked[row].route[self._state["index"][row] :])
        for name in self._set_off.keys() - ids:
            driven.append(_look_up(self._network.edge_index, self._set_off[name] or ()))
        self._set_off = {}
        sizes, edges = self._flat_routes([route for route in driven if len(route)])
        begin = starts(sizes)
        self._count_turns(edges, begin[:-1], sizes - 1)
        ends = edges[begin[1:] - 1]
        np.add.at(self.arrival_count, ends[ends >= 0], 1)

    def _due_times_s(self, ids: list[str], time_s: float) -> Floats:
        departed_s = _sweep(self._api.vehicle.getDeparture, ids, float)
        return np.where(departed_s < NOT_DEPARTED_S, time_s, departed_s) - _sweep(
            self._api.vehicle.getDepartDelay, ids, float
        )

    def _update_types(self, ids: list[str]) -> None:
        if self._hosted:
            self._drivers.forget_types()
        rows, builds = [], []
        type_ids = map(self._api.vehicle.getTypeID, ids)
        for row, (tracked, type_id) in enumerate(zip(self._tracked, type_ids, strict=True)):
            if self._hosted or tracked.type_id != type_id:
                tracked.type_id = type_id
                rows.append(row)
                builds.append(self._drivers.build(ids[row], type_id))
        for name, column in zip(Build._fields, zip(*builds, strict=True), strict=False):
            (self._state["vehicle"] if name in (VEHICLE.names or ()) else self._state)[name][rows] = column

    def _update_routes(self, ids: list[str], index: Ints, new: Flags) -> None:
        vehicle, counted = self._api.vehicle, self._state["index"]
        for row, (tracked, route_id) in enumerate(zip(self._tracked, map(vehicle.getRouteID, ids), strict=True)):
            old, changed = tracked.route, self._drivers.has_new_route(ids[row], tracked, route_id)
            if changed or self._hosted:
                self._drivers.read_route(ids[row], tracked, route_id, afresh=self._hosted or not len(old))
                if len(old) and changed:
                    counted[row] = self._rejoin(old, counted[row], tracked.route)
            elif tracked.stops:
                self._drivers.read_stops(ids[row], tracked)
            if not tracked.plan.start_known and not counted[row]:
                counted[row] = index[row]
        if not self._polled:  # What was driven before we came, as in a loaded state, is not counted.
            counted[new] = index[new]

    def _rejoin(self, old: Ints, index: int, new: Ints) -> int:
        """The place in a new route up to which turns are counted. Meso drops the part that has been driven."""
        if index < min(len(old), len(new)) and old[index] == new[index] and not self._meso:
            return index
        driven = np.flatnonzero(old[index:] == new[0])[:1]
        self._count_turns(old, np.full(len(driven), index), driven)
        return 0

    def _place(self, ids: list[str], records: Records) -> tuple[Flags, Flags]:
        """Fill in where running vehicles are. Tells which are inside a junction, and which are not parked."""
        vehicle = self._api.vehicle
        places = list(map(vehicle.getRoadID if self._meso else vehicle.getLaneID, ids))
        records["lane"] = -1 if self._meso else _look_up(self._network.lane_index, places)
        records["position_m"] = _sweep(vehicle.getLanePosition, ids, float)
        records["speed_ms"] = np.maximum(_sweep(vehicle.getSpeed, ids, float), 0)
        halted = records["speed_ms"] <= HALTING_SPEED_MS
        records["halted_s"][halted] = _sweep(vehicle.getWaitingTime, list(compress(ids, halted.tolist())), float)
        inside, shown = np.zeros(len(ids), bool), np.ones(len(ids), bool)
        for row in np.flatnonzero(records["lane"] < 0).tolist():
            inside[row], shown[row] = places[row].startswith(":"), bool(places[row])
        records["position_m"][inside] = 0
        for row in np.flatnonzero(halted | self._meso).tolist():
            for stop in vehicle.getStops(ids[row], 1) if self._tracked[row].stops else ():
                if stop.arrival >= 0:  # Meso has no getStopState.
                    records["steerable"][row], records["halted_s"][row] = False, 0
                    shown[row] &= not stop.stopFlags & PARKING
        return inside, shown

    def _assemble(self, ids: list[str], shown: Flags, records: Records, edges: Ints, begin: Ints, size: Ints) -> Poll:
        records, begin, size = records[shown], begin[shown], size[shown]
        records["lane"][~records["on_road"]] = -1
        oncoming = (records["lane"] >= 0) & (self._network.lane_edge[records["lane"]] != records["edge"])
        records["lane"][oncoming] = -1  # It overtakes on the other side of the road.

        # A route with a gap is a trip that SUMO has yet to route, or has a jump or an error in it.
        start, left = starts(size), edges[spans(begin, size)]
        gap = np.append((self._network.turns(left[:-1], left[1:]) < 0) | (left[1:] < 0), True)[: len(left)]
        gap[start[1:] - 1] = True
        gaps = np.flatnonzero(gap)
        whole = gaps[np.searchsorted(gaps, start[:-1])] + 1 - start[:-1]
        records["known"] = (whole == size) | (records["on_road"] & (whole > 1))
        records["steerable"] &= (whole == size) & ~oncoming
        if (whole < size).any():
            size = np.where(records["known"], whole, 1)
            start, left = starts(size), edges[spans(begin, size)]

        keep = shown.tolist()
        ids, tracked = list(compress(ids, keep)), list(compress(self._tracked, keep))
        types = [plain_type(name, each.type_id) for name, each in zip(ids, tracked, strict=True)]
        return Poll(ids, types, records, self._state["decel_ms2"][shown], start, left, tracked, {})

    @staticmethod
    def _flat_routes(routes: list[Ints]) -> tuple[Ints, Ints]:
        return np.fromiter(map(len, routes), np.int32, len(routes)), np.concatenate([*routes, np.zeros(0, np.int32)])

    def _count_turns(self, edges: Ints, begin: NDArray[Any], size: NDArray[Any]) -> None:
        at = spans(begin, np.maximum(size, 0))
        at = at[at + 1 < len(edges)]
        turns = self._network.turns(edges[at], edges[at + 1])
        np.add.at(self.turn_count, turns[(turns >= 0) & (edges[at + 1] >= 0)], 1)

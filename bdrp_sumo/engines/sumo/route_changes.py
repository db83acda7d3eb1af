"""Change routes, and keep what a scenario has put on them: stops, via edges, loops and triggers.

A trigger is a rerouter, a calibrator or a vaporizer. It must act on the same vehicles as without us: whoever is bound
to pass one keeps that edge, and nobody else is sent over it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.engines.incidents import restricted
from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES
from bdrp_sumo.engines.sumo.drivers import Drivers, Tracked
from bdrp_sumo.engines.sumo.polling import Poll
from bdrp_sumo.engines.sumo.queries import refusals
from bdrp_sumo.inputs.demand.vtypes import read_type_groups
from bdrp_sumo.inputs.road_controls import Devices, Trigger
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Ints, Longs, Records, owners
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import LINK_CLOSURE, Snapshot

_AHEAD_S = 3600.0
"""A trigger counts from this long before it begins, for advice must not lead there later in a trip, ..."""
_CLOSURE_AHEAD_S = 300.0
"""... and a closure that drivers are only asked to heed, which does less harm, from this long."""
_EVERYBODY = classes.ALL + 1
_ON_MEASURED_TIMES = 1
"""A bit of a vehicle's routing mode."""


class RouteChanger:
    """Hands new routes to SUMO, but none that it would abort on, or that would lose a stop."""

    def __init__(self, api: Any, network: Network, drivers: Drivers, *, hosted: bool) -> None:
        self._api = api
        self._network = network
        self._drivers = drivers
        self._hosted = hosted

    def change(self, snapshot: Snapshot, tracked: list[Tracked], reroutes: Sequence[Reroute]) -> list[bool]:
        if not reroutes:
            return []
        network, closures = self._network, snapshot.link_closures
        # SUMO checks a new route from where the trip began, against all but temporary closures.
        now = snapshot.link_allow(network) if self._hosted else network.link_allow(network.lane_allow)
        # It also aborts if a route is closed at the moment of departure, whenever that turns out to be.
        stays_open = restricted(snapshot.lane_speed_ms, snapshot.lane_allow, snapshot.restrictions)[1]
        ever = now & network.link_allow(stays_open)
        np.bitwise_and.at(ever, closures["link"], ~closures["barred"])
        allow = {True: np.append(network.by_turn(now), 0), False: np.append(network.by_turn(ever), 0)}
        on_road = snapshot.vehicles["on_road"].tolist()
        return [self._change(snapshot, tracked[each.vehicle], each, allow[on_road[each.vehicle]]) for each in reroutes]

    def _change(self, snapshot: Snapshot, tracked: Tracked, reroute: Reroute, turn_allow: Longs) -> bool:
        vehicle, network = self._api.vehicle, self._network
        row = reroute.vehicle
        name, record = snapshot.ids[row], snapshot.vehicles[row]
        old = snapshot.route(row).tolist()
        if not record["steerable"]:
            return False
        ahead = [*old[: record["first"]], *map(int, reroute.path), *old[record["last"] + 1 :]]
        behind = tracked.route[: len(tracked.route) - len(old)].tolist()
        whole = np.array([*behind, *ahead])
        if not (turn_allow[network.turns(whole[:-1], whole[1:])] & record["vclass"]).all():
            return False
        self._drivers.read_stops(name, tracked)  # Asked again, for a rerouter or a device can add one at any time.
        if not _stops_survive(tracked.stops, ahead):
            return False
        # Inside a junction, SUMO's route still starts at the edge before it.
        edges = whole[max(vehicle.getRouteIndex(name), 0) :].tolist()
        if not set_route(vehicle, name, [network.edge_ids[edge] for edge in edges]):
            return False
        tracked.steered = True
        if tracked.has_device:
            vehicle.setParameter(name, "device.rerouting.period", "0")  # Or it would replace our route.
        return True


def route_on_measured_times(vehicle: Any, name: str, mode: int) -> None:
    """As the device does in this routing mode. TraCI alone would go by `weight-files`, or by empty roads."""
    own_mode = vehicle.getRoutingMode(name)
    vehicle.setRoutingMode(name, mode | _ON_MEASURED_TIMES)
    vehicle.rerouteTraveltime(name)
    vehicle.setRoutingMode(name, own_mode)


def set_route(vehicle: Any, name: str, edges: list[str]) -> bool:
    """Tells whether SUMO took it. A road that is closed for now may be part of it."""
    mode = vehicle.getRoutingMode(name)
    vehicle.setRoutingMode(name, mode | IGNORE_TEMPORARY_CLOSURES)
    try:
        vehicle.setRoute(name, edges)
    except refusals():
        return False
    finally:
        vehicle.setRoutingMode(name, mode)
    return True


def leg_ends(poll: Poll, stays: Flags, divided: Longs) -> Ints:
    """For each vehicle, the first place after `first` that must stay in its route, or 0 if all of it must."""
    start, edges = poll.route_start, poll.route_edges
    first = poll.vehicles["first"]
    fixed, frozen = stays.copy(), []
    for row, tracked in enumerate(poll.tracked):
        if tracked.round_trip:
            frozen.append(row)
        elif tracked.keeps or tracked.stops:
            route = edges[start[row] : start[row + 1]].tolist()
            fixed[start[row] : start[row + 1]] |= [edge in tracked.stops or edge in tracked.keeps for edge in route]
            if not _stops_survive(tracked.stops, route):
                frozen.append(row)
        if tracked.plan.arrival_edge and stays[start[row] : start[row + 1]].any():
            frozen.append(row)  # A rerouter goes by the part of its route beyond that edge, which a new route lacks.
    if divided.any():  # Where it matters in which lane a vehicle comes, the way there stays too.
        fixed[start[1:] - 1] |= np.array([each.plan.has_arrival_lane for each in poll.tracked], bool)
        by_lane = divided[edges] & poll.vehicles["vclass"][owners(start)] != 0
        by_lane[start[:-1]] = False
        while (more := (fixed & by_lane)[1:] & ~fixed[:-1]).any():
            fixed[:-1] |= more
    fixed[start[1:] - 1] = True
    places = np.flatnonzero(fixed)
    after = np.minimum(start[:-1] + first + 1, start[1:] - 1)
    last = (places[np.searchsorted(places, after)] - start[:-1]).astype(np.int32)
    last[frozen] = 0
    return last


def _stops_survive(stops: frozenset[int], route: list[int]) -> bool:
    """In a new route SUMO moves a stop to the first visit of its edge, and drops one that is too close to brake for."""
    return route[0] not in stops and all(route.count(edge) == 1 for edge in stops)


class Effects(NamedTuple):
    """The first three are as in Snapshot."""

    keep_off: Flags
    keep_off_for: Longs
    link_closures: Records
    stays: Flags  # For each edge of each route: whether it must stay there.


class Triggers:
    """`left_alone` edges are treated as if each had a trigger for everybody."""

    def __init__(self, network: Network, devices: Devices, left_alone: Flags, files: Iterable[Path]) -> None:
        self._network = network
        self._left_alone = left_alone
        triggers = devices.triggers
        self._closure_signs = devices.closure_signs
        self._type_bits: dict[str, int] = defaultdict(int)
        self._parking_bits: dict[str, int] = defaultdict(int)
        self._vias: dict[int, set[int]] = defaultdict(set)
        groups = read_type_groups(files) if any(each.types for each in triggers) else {}
        bits: dict[frozenset[str] | None, int] = {frozenset(): _EVERYBODY}
        self._triggers: list[tuple[Trigger, int]] = []
        for each in triggers:
            # Once the bits run out, audiences share the last.
            bit = bits.setdefault(None if each.parking else each.types, min(_EVERYBODY << len(bits), 1 << 62))
            self._triggers.append((each._replace(via=-1, parking=""), bit))
            if each.parking:
                self._parking_bits[each.parking] = bit
            else:
                for name in each.types.union(*(groups.get(name, ()) for name in each.types)):
                    self._type_bits[name] |= bit
            if each.via >= 0:
                for edge in each.edges:
                    self._vias[edge].add(each.via)
        self._triggers = list(dict.fromkeys(self._triggers))

    def apply(self, poll: Poll, time_s: float) -> Effects:
        """Also fills in each vehicle's `audience` and `told`."""
        vehicles, edges = poll.vehicles, poll.route_edges
        keep = np.where(self._left_alone, _EVERYBODY, 0)
        off, closed = np.zeros_like(keep), []
        for each, bit in self._triggers:
            if each.closed < 0 and each.begin_s - _AHEAD_S <= time_s < each.end_s:
                keep[list(each.edges)] |= bit
            elif each.closed >= 0 and each.begin_s - _CLOSURE_AHEAD_S <= time_s < each.end_s:
                off[each.closed] |= bit
                closed.append((each, bit))
        off |= keep
        stays, closures = np.zeros(len(edges), bool), []
        if off.any():
            vehicles["audience"] = self._audiences(poll)
            row = owners(poll.route_start)
            stays = keep[edges] & vehicles["audience"][row] != 0
            for each, bit in closed:
                signs = _signs_before(poll, each)
                signs = signs[vehicles["audience"][row[signs]] & bit != 0]
                if each.sure and each.begin_s <= time_s:  # We may as well find them a way round, and sooner.
                    vehicles["told"][row[signs]] |= bit
                    onto = self._network.turn_to[self._network.links["turn"]] == each.closed
                    closures += [(link, each.begin_s, each.end_s, bit) for link in np.flatnonzero(onto)]
                else:
                    stays[signs] = True
        self._keep_vias(poll)
        stays |= self._may_lose_arrival_edge(poll, time_s)
        return Effects(off & _EVERYBODY != 0, off, np.array(closures, LINK_CLOSURE), stays)

    def _audiences(self, poll: Poll) -> list[int]:
        bits = [_EVERYBODY | self._type_bits[name] for name in poll.types]
        for row, tracked in enumerate(poll.tracked if self._parking_bits else ()):
            for place in tracked.stopping_places:
                bits[row] |= self._parking_bits[place]
        return bits

    def _may_lose_arrival_edge(self, poll: Poll, time_s: float) -> Flags:
        """Where vehicles with an arrivalEdge meet a closure's rerouter. It sends them on to the end of their route."""
        signs = [edge for each in self._closure_signs if time_s < each.end_s for edge in each.edges]
        if not signs:
            return np.zeros(len(poll.route_edges), bool)
        has_one = np.array([bool(each.plan.arrival_edge) for each in poll.tracked], bool)
        return np.isin(poll.route_edges, signs) & has_one[owners(poll.route_start)]

    def _keep_vias(self, poll: Poll) -> None:
        """SUMO does not note the edge that a rerouter has sent a vehicle over, so all that it could be are kept."""
        for tracked in poll.tracked if self._vias else ():
            for edge in self._vias.keys() & tracked.route.tolist():
                tracked.keeps |= self._vias[edge]


def _signs_before(poll: Poll, trigger: Trigger) -> Longs:
    """The places in the routes where vehicles meet a rerouter on their way to the road that it closes."""
    start, edges = poll.route_start, poll.route_edges
    closed = np.append(np.flatnonzero(edges == trigger.closed), len(edges))
    signs = np.flatnonzero(np.isin(edges, trigger.edges))
    route_end = start[np.searchsorted(start, signs, "right")]
    return signs[closed[np.searchsorted(closed, signs, "right")] < route_end]

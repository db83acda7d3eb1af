"""Change routes, and keep what a scenario has put on them: stops, via edges, loops and rerouters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bdrp_sumo.engines.incidents import restricted
from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES
from bdrp_sumo.engines.sumo.drivers import Drivers, Tracked
from bdrp_sumo.engines.sumo.errors import refusals
from bdrp_sumo.engines.sumo.vehicles import Poll
from bdrp_sumo.model.arrays import Flags, Ints, Longs, owners
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot


def leg_ends(poll: Poll, stays: Flags, divided: Longs) -> Ints:
    """For each vehicle, the first place after `first` that must stay in its route, or 0 if all of it must."""
    start, edges, first = poll.route_start, poll.route_edges, poll.vehicles["first"]
    fixed, frozen = stays.copy(), []
    for row, tracked in enumerate(poll.tracked):
        if tracked.keeps or tracked.stops:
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


class RouteChanger:
    def __init__(self, api: Any, network: Network, drivers: Drivers, *, hosted: bool) -> None:
        self._api, self._network, self._drivers, self._hosted = api, network, drivers, hosted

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
        name, record, old = snapshot.ids[row], snapshot.vehicles[row], snapshot.route(row).tolist()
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
        mode = vehicle.getRoutingMode(name)
        vehicle.setRoutingMode(name, mode | IGNORE_TEMPORARY_CLOSURES)
        try:
            vehicle.setRoute(name, [network.edge_ids[edge] for edge in edges])
        except refusals():
            return False
        finally:
            vehicle.setRoutingMode(name, mode)
        tracked.steered = True
        if tracked.has_device:
            vehicle.setParameter(name, "device.rerouting.period", "0")  # Or it would replace our route.
        return True


def _stops_survive(stops: frozenset[int], route: list[int]) -> bool:
    """In a new route SUMO moves a stop to the first visit of its edge, and drops one that is too close to brake for."""
    return route[0] not in stops and all(route.count(edge) == 1 for edge in stops)

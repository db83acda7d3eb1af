"""Change routes, and keep what a scenario has put on them: stops, via edges, loops and rerouters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bdrp_sumo.engines.incidents import restricted
from bdrp_sumo.engines.sumo.declarations import Declarations
from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES
from bdrp_sumo.engines.sumo.errors import refusals
from bdrp_sumo.engines.sumo.vehicles import Poll, Tracked
from bdrp_sumo.model.arrays import Flags, Ints, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot


class RouteChanger:
    def __init__(self, api: Any, network: Network, declared: Declarations, *, meso: bool, hosted: bool) -> None:
        self._api, self._network, self._meso, self._hosted = api, network, meso, hosted
        self._diverting: Flags = np.array([name in declared.diverting_edges for name in network.edge_ids])

    def last(self, poll: Poll) -> Ints:
        """For each vehicle, the first place after `first` that must stay in its route, or 0 if all of it must."""
        start, edges, first = poll.route_start, poll.route_edges, poll.vehicles["first"]
        fixed = self._diverting[edges]
        fixed[start[1:] - 1] = True
        frozen = []
        for row, tracked in enumerate(poll.tracked):
            if tracked.keeps or tracked.has_stops or self._hosted:
                route = edges[start[row] : start[row + 1]].tolist()
                stops = self._stop_edges(poll.ids[row]) if tracked.has_stops or self._hosted else set()
                tracked.has_stops = bool(stops)
                if self._hosted:
                    via = self._api.vehicle.getVia(poll.ids[row])
                    tracked.keeps |= {self._network.edge_index.get(edge, -1) for edge in via}
                if stops or tracked.keeps:
                    fixed[start[row] : start[row + 1]] |= [edge in stops or edge in tracked.keeps for edge in route]
                    if not _stops_survive(stops, route):
                        frozen.append(row)
        places = np.flatnonzero(fixed)
        after = np.minimum(start[:-1] + first + 1, start[1:] - 1)
        last = (places[np.searchsorted(places, after)] - start[:-1]).astype(np.int32)
        last[frozen] = 0
        return last

    def _stop_edges(self, name: str) -> set[int]:
        """A stop that no new route can keep counts as -1."""
        if self._meso and self._api.vehicle.getStops(name, -1):  # Meso aborts, as it looks for past stops too.
            return {-1}
        edge_index = self._network.edge_index
        return {edge_index.get(stop.lane.rpartition("_")[0], -1) for stop in self._api.vehicle.getStops(name)}

    def change(self, snapshot: Snapshot, tracked: list[Tracked], reroutes: Sequence[Reroute]) -> list[bool]:
        if not reroutes:
            return []
        # SUMO checks a new route from where the trip began, against all but temporary closures.
        lane_allow = snapshot.lane_allow if self._hosted else self._network.lane_allow
        turn_allow = np.append(self._network.turn_allow(lane_allow), 0)
        # It also aborts if a route is closed at the moment of departure, whenever that turns out to be.
        stays_open = restricted(snapshot.lane_speed_ms, lane_allow, snapshot.restrictions)[1]
        allow = {True: turn_allow, False: np.append(self._network.turn_allow(stays_open), 0)}
        on_road = snapshot.vehicles["on_road"].tolist()
        return [self._change(snapshot, tracked[each.vehicle], each, allow[on_road[each.vehicle]]) for each in reroutes]

    def _change(self, snapshot: Snapshot, tracked: Tracked, reroute: Reroute, turn_allow: Longs) -> bool:
        vehicle, network = self._api.vehicle, self._network
        row = reroute.vehicle
        name, record, old = snapshot.ids[row], snapshot.vehicles[row], snapshot.route(row).tolist()
        path = [int(edge) for edge in reroute.path]
        if not record["steerable"] or self._diverting[path[1:-1]].any():
            return False
        ahead = [*old[: record["first"]], *path, *old[record["last"] + 1 :]]
        behind = tracked.route[: len(tracked.route) - len(old)].tolist()
        whole = np.array([*behind, *ahead])
        if not (turn_allow[network.turns(whole[:-1], whole[1:])] & record["vclass"]).all():
            return False
        stops = self._stop_edges(name)  # Asked again, for a rerouter or a device can add one at any time.
        if not _stops_survive(stops, ahead):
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
        if tracked.has_device:
            vehicle.setParameter(name, "device.rerouting.period", "0")  # Or it would replace our route.
        return True


def _stops_survive(stops: set[int], route: list[int]) -> bool:
    """In a new route SUMO moves a stop to the first visit of its edge, and drops one that is too close to brake for."""
    return route[0] not in stops and all(route.count(edge) == 1 for edge in stops)

"""Check advice before it reaches an engine."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bdrp_sumo.model.arrays import Longs, owners, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.passages import ANY_LANE, own_lanes
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.keep_off import ways_round
from bdrp_sumo.planning.turns import RuleBook, TurnRules


def added_roads(snapshot: Snapshot, reroute: Reroute) -> Longs:
    path = np.asarray(reroute.path)
    return path[~np.isin(path, snapshot.leg(reroute.vehicle))]


class Inspector:
    def __init__(self, network: Network) -> None:
        self._network = network

    @cached_property
    def _rules(self) -> RuleBook:
        return RuleBook(self._network)

    def faults(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[str]:
        """For each reroute, why it may not be carried out, or nothing if it may."""
        if not reroutes:
            return []
        network, rules = self._network, self._rules.at(snapshot)
        rows = np.array([reroute.vehicle for reroute in reroutes])
        vehicles, route_start = snapshot.vehicles[rows], snapshot.route_start[rows]
        start = starts([len(reroute.path) for reroute in reroutes])
        edges = np.concatenate([*(np.asarray(reroute.path, np.int64) for reroute in reroutes), [-1]])
        plain = vehicles["steerable"] & (np.diff(start) > 0)
        plain &= edges[start[:-1]] == snapshot.route_edges[route_start + vehicles["first"]]
        plain &= edges[start[1:] - 1] == snapshot.route_edges[route_start + vehicles["last"]]
        owner = np.append(owners(start), -1)
        step = np.flatnonzero(owner[:-1] == owner[1:])
        free = np.append(np.where(rules.turns["guarded"], 0, rules.turns["allow"]), 0)
        allow = free[network.turns(edges[step], edges[step + 1])] & vehicles["vclass"][owner[step]]
        plain[owner[step[(allow == 0) | (edges[step + 1] < 0) | (edges[step + 1] >= len(network.edge_ids))]]] = False
        return ["" if good else self._fault(snapshot, rules, each) for each, good in zip(reroutes, plain, strict=True)]

    def _fault(self, snapshot: Snapshot, rules: TurnRules, reroute: Reroute) -> str:
        network, names, row = self._network, self._network.edge_ids, reroute.vehicle
        vehicle, leg, path = snapshot.vehicles[row], snapshot.leg(row), np.asarray(reroute.path, np.int64)
        if not vehicle["steerable"]:
            return "the vehicle was not steerable"
        if not len(path) or (path[0], path[-1]) != (leg[0], leg[-1]) or path.min() < 0 or path.max() >= len(names):
            return f"the path must lead from {names[leg[0]]!r} to {names[leg[-1]]!r}, as snapshot.leg does"
        turns = network.turns(path[:-1], path[1:])
        for gap in np.flatnonzero(turns < 0):
            return f"no turn leads from {names[path[gap]]!r} to {names[path[gap + 1]]!r}"
        if not (rules.turns["allow"][turns] & vehicle["vclass"]).all():
            return "a road or turn on the path was closed to the vehicle"
        if (turn := self._out_of_reach(snapshot, rules, row, path)) >= 0:
            edge, onto = names[network.turn_from[turn]], names[network.turn_to[turn]]
            return f"on {edge!r} the vehicle could not change to a lane that leads to {onto!r}"
        if not (rules.details["off"][turns]).any():
            return ""
        added = added_roads(snapshot, reroute)
        barred = np.broadcast_to(snapshot.keep_off_for, len(names))[added] & (vehicle["vclass"] | vehicle["audience"])
        for edge in added[barred != 0]:
            return f"it added {names[edge]!r}, where the scenario would divert or remove the vehicle"
        avoided = added[snapshot.keep_off[added]]
        if len(avoided) and not ways_round(network, snapshot, rules, np.array([row])):
            return f"it added {names[avoided[0]]!r}, which is to be avoided"
        return ""

    def _out_of_reach(self, snapshot: Snapshot, rules: TurnRules, row: int, path: Longs) -> int:
        """The first turn of the path for which the vehicle cannot be in the right lane, or -1."""
        first, vclass = snapshot.vehicles[["first", "vclass"]][row].tolist()
        route = np.append(snapshot.route(row)[:first], path)
        turns = self._network.turns(route[:-1], route[1:])
        steps = np.flatnonzero(rules.details["by_lane"][turns] & vclass).tolist()
        lanes = {0: int(own_lanes(self._network, snapshot.vehicles[row : row + 1])[0])} if steps else {}
        for step in steps:
            detail = rules.details[turns[step]]
            ways = rules.passages[detail["passage_begin"] : detail["passage_end"]]
            taken = (ways["from_lanes"] & lanes.get(step, ANY_LANE) != 0) & (ways["allow"] & vclass != 0)
            lanes[step + 1] = int(np.bitwise_or.reduce(ways["to_lanes"][taken]))
            if step >= first and not taken.any():
                return int(turns[step])
        return -1

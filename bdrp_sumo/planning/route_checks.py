"""Check advice, and whatever else a user's strategy hands over. Engines and compiled code trust their input."""

import operator
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.arrays import Flags, Floats, Longs, owners, starts
from bdrp_sumo.model.network import ANY_LANE, Network, own_lanes
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.turn_rules import RuleBook, TurnRules, ways_round


class MalformedAdviceError(Exception):
    """Something was given as advice that is no reroute of a vehicle on this network."""

    def __init__(self, why: str, advice: Any) -> None:
        super().__init__(why)
        self.advice = advice


class Inspector:
    """Tells whether advice can be driven."""

    def __init__(self, network: Network) -> None:
        self._network = network

    @cached_property
    def _rules(self) -> RuleBook:
        return RuleBook(self._network)

    def inspect(self, snapshot: Snapshot, advice: Iterable[Any]) -> list[tuple[Reroute, str]]:
        """The advice that changes a leg, in plain types, each with its fault. For one vehicle, the last counts."""
        by_vehicle = {}
        for each in advice:
            try:
                reroute = _well_formed(self._network, snapshot, each)
            except (TypeError, ValueError) as error:
                raise MalformedAdviceError(str(error), each) from None
            by_vehicle[reroute.vehicle] = reroute
        changes = [each for each in by_vehicle.values() if not np.array_equal(each.path, snapshot.leg(each.vehicle))]
        return list(zip(changes, self.faults(snapshot, changes), strict=True))

    def faults(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[str]:
        """For each reroute, why it may not be carried out, or nothing if it may."""
        if not reroutes:
            return []
        rules = self._rules.at(snapshot)
        plain = self._plainly_legal(snapshot, rules, reroutes)
        return ["" if good else self._fault(snapshot, rules, each) for each, good in zip(reroutes, plain, strict=True)]

    def _plainly_legal(self, snapshot: Snapshot, rules: TurnRules, reroutes: Sequence[Reroute]) -> Flags:
        """A quick test of all at once. One that fails it may still be legal, by a turn that has rules of its own."""
        network = self._network
        rows = np.array([reroute.vehicle for reroute in reroutes])
        vehicles, route_start = snapshot.vehicles[rows], snapshot.route_start[rows]
        start = starts([len(reroute.path) for reroute in reroutes])
        edges = np.concatenate([*(np.asarray(reroute.path, np.int64) for reroute in reroutes), [-1]])

        # Each path must begin and end as its leg does.
        plain = vehicles["steerable"] & (np.diff(start) > 0)
        plain &= edges[start[:-1]] == snapshot.route_edges[route_start + vehicles["first"]]
        plain &= edges[start[1:] - 1] == snapshot.route_edges[route_start + vehicles["last"]]

        # Each step along it must be a turn that is simply open to the vehicle.
        owner = np.append(owners(start), -1)
        step = np.flatnonzero(owner[:-1] == owner[1:])
        onto = edges[step + 1]
        free = np.append(np.where(rules.turns["guarded"], 0, rules.turns["allow"]), 0)
        allow = free[network.turns(edges[step], onto)] & vehicles["vclass"][owner[step]]
        doubtful = (allow == 0) | (onto < 0) | (onto >= len(network.edge_ids))
        plain[owner[step[doubtful]]] = False
        return plain

    def _fault(self, snapshot: Snapshot, rules: TurnRules, reroute: Reroute) -> str:
        network, names = self._network, self._network.edge_ids
        row = reroute.vehicle
        vehicle, leg = snapshot.vehicles[row], snapshot.leg(row)
        path = np.asarray(reroute.path, np.int64)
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


def added_roads(snapshot: Snapshot, reroute: Reroute) -> Longs:
    path = np.asarray(reroute.path)
    return path[~np.isin(path, snapshot.leg(reroute.vehicle))]


def _well_formed(network: Network, snapshot: Snapshot, advice: Any) -> Reroute:
    """The same in plain types. Raises ValueError or TypeError."""
    edges = len(network.edge_ids)
    if not isinstance(advice, Reroute):
        raise ValueError("advice must be Reroute objects")
    path = np.asarray(advice.path)
    if not isinstance(advice.vehicle, int | np.integer) or not 0 <= advice.vehicle < len(snapshot.vehicles):
        raise ValueError("vehicle must be the number of a row in the snapshot")
    if path.ndim != 1 or not len(path) or path.dtype.kind not in "iu" or path.min() < 0 or path.max() >= edges:
        raise ValueError("path must be a list of edge numbers, as in network.edge_index")
    if not -1 <= operator.index(advice.congested_edge) < edges:
        raise ValueError("congested_edge must be an edge number or -1")
    prices = float(advice.old_price_s), float(advice.new_price_s)
    return Reroute(int(advice.vehicle), path.astype(np.int32, copy=False), *prices, int(advice.congested_edge))


def seconds_by_edge(network: Network, given: Any, needs: str) -> Floats:
    """`needs` begins the message, such as "fastest_routes needs"."""
    names = network.edge_ids
    wanted = f"{needs} a number of seconds for each of the {len(names)} edges, in the order of network.edge_ids"
    try:
        values = np.asarray(given)
    except (TypeError, ValueError):
        values = np.asarray(None)
    if values.ndim == 0 or values.dtype.kind not in "biuf":
        raise BdrpError(f"{wanted}, not {given!r:.60}.")
    if values.shape != (len(names),):
        raise BdrpError(f"{wanted}, not {' × '.join(map(str, values.shape))} values.")
    for edge in np.flatnonzero(~(values >= 0))[:1]:
        raise BdrpError(f"{needs} numbers of 0 or more, but edge {names[edge]!r} has {values[edge]}.")
    return values.astype(float)


def vehicle_rows(snapshot: Snapshot, given: Any, needs: str) -> Longs:
    """All steerable vehicles for None."""
    rows = snapshot.steerable() if given is None else np.asarray(given)
    if rows.size and (rows.dtype.kind not in "iu" or rows.min() < 0 or rows.max() >= len(snapshot.vehicles)):
        raise BdrpError(f"{needs} a list of vehicle numbers, as snapshot.steerable() gives.")
    return rows.astype(np.int64).ravel()

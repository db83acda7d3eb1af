"""The roads to keep off that a vehicle may use all the same: those on its leg, and its only way round a closure."""

import numpy as np

from bdrp_sumo.model.arrays import Ints, Longs, owners, spans, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.turns import CLOSING_MARGIN_S, TurnRules

_AVOIDED_WEIGHT = 1e7
"""A way round a closure counts time on avoided roads this many times, and so takes as little of them as it can."""


def usable_roads(network: Network, snapshot: Snapshot, rules: TurnRules) -> tuple[Ints, Ints]:
    """As a ragged array by vehicle."""
    if not rules.details["off"].any():
        return np.zeros(len(snapshot.vehicles) + 1, np.int32), np.zeros(0, np.int32)
    row, edges = _legs(snapshot, snapshot.steerable())
    kept_off = (snapshot.keep_off | (snapshot.keep_off_for != 0))[edges]
    row, edges = row[kept_off], edges[kept_off]
    if ways := ways_round(network, snapshot, rules, snapshot.steerable()):
        row = np.concatenate([row, *(np.full(len(way), each) for each, way in ways.items())])
        edges = np.concatenate([edges, *ways.values()], dtype=np.int32)[np.argsort(row, kind="stable")]
    return starts(np.bincount(row, minlength=len(snapshot.vehicles))), edges


def ways_round(network: Network, snapshot: Snapshot, rules: TurnRules, rows: Longs) -> dict[int, Longs]:
    """The avoided roads to add, for those of these vehicles that have no other way round a closure on their leg."""
    turns, vehicles = rules.turns, snapshot.vehicles
    if not (len(rows) and snapshot.keep_off.any() and turns["shut"].any()):
        return {}
    row, edges = _legs(snapshot, rows)
    driven_s = np.cumsum(network.free_s[edges])
    leaves_s = driven_s - (driven_s - network.free_s[edges])[np.searchsorted(row, row)]
    turn = np.where(row[:-1] == row[1:], network.turns(edges[:-1], edges[1:]), -1)
    meets = (turn >= 0) & (turns["shut"][turn] & (vehicles["vclass"] | vehicles["told"])[row[:-1]] != 0)
    meets &= leaves_s[:-1] > turns["shut_from_s"][turn] - CLOSING_MARGIN_S
    meets &= leaves_s[:-1] < turns["shut_until_s"][turn]
    found: dict[tuple[object, ...], Longs] = {}
    ways = {}
    for each in np.unique(row[:-1][meets]).tolist():
        alike = (snapshot.leg(each).tobytes(), *vehicles[["vclass", "audience", "told"]][each].tolist())
        if alike not in found:
            found[alike] = _way_round(network, snapshot, rules, each)
        if len(found[alike]):
            ways[each] = found[alike]
    return ways


def _legs(snapshot: Snapshot, rows: Longs) -> tuple[Longs, Ints]:
    """The legs of these vehicles end to end, each edge with its vehicle's row."""
    first, last = snapshot.vehicles["first"][rows], snapshot.vehicles["last"][rows]
    size = last - first + 1
    return rows[owners(starts(size))], snapshot.route_edges[spans(snapshot.route_start[rows] + first, size)]


def _way_round(network: Network, snapshot: Snapshot, rules: TurnRules, row: int) -> Longs:
    from scipy.sparse import csgraph, csr_array  # Slow to import, and seldom needed.

    turns, vehicle, leg = rules.turns, snapshot.vehicles[row], snapshot.leg(row)
    free_s, new = network.free_s, np.ones(len(network.edge_ids), bool)
    new[leg] = False
    barred = new & (snapshot.keep_off_for & (vehicle["vclass"] | vehicle["audience"]) != 0)
    shut = turns["shut"] & (vehicle["vclass"] | vehicle["told"]) != 0
    shut &= turns["shut_from_s"] < free_s[leg].sum() + CLOSING_MARGIN_S
    usable = (turns["allow"] & vehicle["vclass"] != 0) & ~shut & ~barred[network.turn_to]
    avoided, ends = new & snapshot.keep_off, (network.turn_from[usable], network.turn_to[usable])
    roads = csr_array((np.where(avoided, _AVOIDED_WEIGHT * free_s, free_s)[ends[1]], ends), (len(new), len(new)))
    before = csgraph.dijkstra(roads, indices=leg[0], return_predecessors=True)[1]
    way = [int(leg[-1])]
    while before[way[-1]] >= 0:
        way.append(int(before[way[-1]]))
    return np.array(way)[avoided[way]]

"""Fastest paths by SUMO's rules, wherever a scenario leaves the route to the simulator."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats, Ints, Longs, starts
from bdrp_sumo.model.network import Network

_TREE_CELLS = 4_000_000
"""How many entries of shortest-path trees are held at a time."""
_WALKERS = 50_000
"""How many paths are read off them at a time."""
_GIVE_WAY_S, _U_TURN_S = 1.5, 5.0
"""What SUMO's router adds for these turns."""


class Zone(NamedTuple):
    """Edges on any of which a trip may begin, or else end."""

    name: str
    edges: Sequence[int]
    is_sink: bool


class Paths(NamedTuple):
    """Some of the paths that were asked for, as a ragged array. A path is empty if there is no way."""

    rows: Longs
    start: Ints
    edges: Ints

    def each(self) -> Iterator[tuple[int, Ints]]:
        """Each row with its path."""
        return zip(self.rows.tolist(), np.split(self.edges, self.start[1:-1]), strict=True)


def fastest_paths(
    network: Network,
    origins: Ints,
    targets: Ints,
    *,
    vclass: int,
    max_speed_ms: float,
    lane_allow: Longs | None = None,
    zones: Sequence[Zone] = (),
    speed_ms: Floats | None = None,
) -> Iterator[Paths]:
    """Paths with both their ends, batch by batch. An end is an edge, or a zone numbered on from the last edge.

    A path from an edge to itself is a loop. `speed_ms`, by edge, stands in for the limits.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    lane_allow = network.lane_allow if lane_allow is None else lane_allow
    speed_ms = network.speed_ms if speed_ms is None else np.maximum(speed_ms, 0.1)
    tails, heads, cost_s = _arcs(network, vclass, speed_ms, max_speed_ms, lane_allow, zones)
    # A loop starts from a twin of its edge, which has the same exits.
    looping = origins == targets
    twinned, twin = np.unique(origins[looping], return_inverse=True)
    edge_of = np.concatenate((np.arange(len(network.edge_ids)), np.full(len(zones), -1), twinned)).astype(np.int32)
    first_twin = len(edge_of) - len(twinned)
    origins = origins.copy()
    origins[looping] = first_twin + twin
    exits = np.flatnonzero(np.isin(tails, twinned))
    tails = np.append(tails, first_twin + np.searchsorted(twinned, tails[exits]))
    heads, cost_s = np.append(heads, heads[exits]), np.append(cost_s, cost_s[exits])
    # Backwards, so that one tree serves every trip to a target.
    graph = csr_array((cost_s, (heads.astype(np.int32), tails.astype(np.int32))), (len(edge_of), len(edge_of)))

    roots, tree, counts = np.unique(targets, return_inverse=True, return_counts=True)
    by_root, first_row = np.argsort(tree, kind="stable"), starts(counts)
    step = max(_TREE_CELLS // len(edge_of), 1)
    for low in range(0, len(roots), step):
        high = min(low + step, len(roots))
        _, following = dijkstra(graph, indices=roots[low:high], return_predecessors=True)
        for begin in range(first_row[low], first_row[high], _WALKERS):
            rows = by_root[begin : min(begin + _WALKERS, first_row[high])]
            yield Paths(rows, *_walk(following, tree[rows] - low, origins[rows], edge_of))


def _arcs(
    network: Network, vclass: int, speed_ms: Floats, max_speed_ms: float, lane_allow: Longs, zones: Sequence[Zone]
) -> tuple[Longs, Longs, np.ndarray]:
    """From, to and time of the turns that a class may take, and of the ways into and out of zones."""
    edge_s = network.length_m / np.minimum(speed_ms, max_speed_ms)
    usable = np.flatnonzero(network.turn_allow(lane_allow) & vclass)
    links = network.links[network.link_start[usable]]
    turn_s = links["length_m"] / np.clip(links["speed_ms"], 0.1, max(max_speed_ms, 0.1))
    turn_s += _GIVE_WAY_S * (links["minor"] & (links["signal"] < 0)) + _U_TURN_S * links["u_turn"]
    arcs = [(network.turn_from[usable], network.turn_to[usable], turn_s + edge_s[network.turn_to[usable]])]
    admitted = network.edge_allow(lane_allow) & vclass != 0
    for node, zone in enumerate(zones, len(edge_s)):
        edges = np.unique(np.array(zone.edges, np.int32))
        edges = edges[admitted[edges]]
        nodes = np.full(len(edges), node, np.int32)
        arcs.append((edges, nodes, np.ones(len(edges))) if zone.is_sink else (nodes, edges, edge_s[edges]))
    tails, heads, cost_s = (np.concatenate(column) for column in zip(*arcs, strict=True))
    return tails, heads, cost_s


def _walk(following: Ints, trees: Longs, origins: Ints, edge_of: Ints) -> tuple[Ints, Ints]:
    """Follow each tree from an origin to its root, all in step."""
    rows = np.flatnonzero(following[trees, origins] >= 0)
    nodes, sizes, steps = origins[rows], np.zeros(len(origins), np.int32), []
    while len(rows):
        real = edge_of[nodes] >= 0
        steps.append((rows[real], sizes[rows[real]], edge_of[nodes[real]]))
        sizes[rows[real]] += 1
        nodes = following[trees[rows], nodes]
        rows, nodes = rows[nodes >= 0], nodes[nodes >= 0]
    start = starts(sizes)
    edges = np.empty(start[-1], np.int32)
    for rows, index, edge in steps:
        edges[start[rows] + index] = edge
    return start, edges

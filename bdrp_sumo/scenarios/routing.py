"""Fastest routes on an empty network, for the cars of a new scenario."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Ints, starts
from bdrp_sumo.model.network import Network

_TREE_CELLS = 4_000_000
"""How many entries of shortest-path trees are held at a time."""

_U_TURN_S = 30.0
"""Drivers turn round only where that saves them a fair amount."""


class Router:
    """Routes over edges joined by the turns that a passenger car may take."""

    def __init__(self, network: Network, closed: Flags | None = None) -> None:
        self.network = network
        usable = network.turn_allow(network.lane_allow) & classes.BIT["passenger"] != 0
        if closed is not None:
            usable &= ~closed[network.turn_to]
        links = network.links[network.link_start[:-1]]
        turn_s = links["length_m"] / np.maximum(links["speed_ms"], 0.1) + _U_TURN_S * links["u_turn"]
        cost_s = turn_s + (network.length_m / network.speed_ms)[network.turn_to]
        size = len(network.edge_ids)
        # Backwards, so that one tree serves every trip to a destination.
        self._graph = csr_array((cost_s[usable], (network.turn_to[usable], network.turn_from[usable])), (size, size))

    def core(self) -> Ints:
        """The largest set of edges from each of which a car can reach all the others."""
        _, part = connected_components(self._graph, connection="strong")
        edges = np.flatnonzero(part == np.bincount(part).argmax()).astype(np.int32)
        if len(edges) < 2:
            raise BdrpError("The network has no roads on which a car can drive both there and back.")
        return edges

    def times_to(self, destinations: Ints) -> Floats:
        """For each destination, the time from the end of every edge to its end. Infinite where there is no way."""
        return dijkstra(self._graph, indices=destinations)

    def routes(self, origins: Ints, destinations: Ints) -> list[Ints]:
        """The edges of each trip, both ends included. Empty where there is no way."""
        routes = [np.empty(0, np.int32)] * len(origins)
        targets, tree, counts = np.unique(destinations, return_inverse=True, return_counts=True)
        by_target, first_trip = np.argsort(tree, kind="stable"), starts(counts)
        step = max(_TREE_CELLS // len(self.network.edge_ids), 1)
        for low in range(0, len(targets), step):
            high = min(low + step, len(targets))
            _, following = dijkstra(self._graph, indices=targets[low:high], return_predecessors=True)
            trips = by_target[first_trip[low] : first_trip[high]]
            for trip, route in zip(trips, _walk(following, tree[trips] - low, origins[trips]), strict=True):
                if route[-1] == destinations[trip]:
                    routes[trip] = route
        return routes

    def loop(self, edge: int) -> Ints:
        """The fastest route that leaves an edge of the core and comes back to it."""
        exits = self._graph[:, [edge]].tocoo()
        best = exits.row[[np.argmin(exits.data + self.times_to(np.array([edge]))[0, exits.row])]]
        return np.append(edge, self.routes(best, np.array([edge]))[0]).astype(np.int32)


def _walk(following: Ints, trees: Ints, origins: Ints) -> list[Ints]:
    """Follow each trip's tree from its origin as far as it goes, all trips in step."""
    trips, edges = [np.arange(len(origins))], [origins]
    while len(trips[-1]):
        ahead = following[trees[trips[-1]], edges[-1]]
        trips.append(trips[-1][ahead >= 0])
        edges.append(ahead[ahead >= 0])
    owner = np.concatenate(trips)
    flat = np.concatenate(edges).astype(np.int32)[np.argsort(owner, kind="stable")]
    return np.split(flat, starts(np.bincount(owner))[1:-1])

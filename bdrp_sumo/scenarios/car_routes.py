"""Where a passenger car can drive, and its fastest routes on the empty network."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.fastest_paths import Zone, fastest_paths
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Ints
from bdrp_sumo.model.network import Network

_CAR = classes.BIT["passenger"]


def car_edges(network: Network) -> Flags:
    """The edges that have a lane for cars."""
    return np.logical_or.reduceat(network.lane_allow & _CAR != 0, network.lane_start[:-1])


def core_edges(network: Network) -> Ints:
    """The largest set of edges from each of which a car can reach all the others."""
    usable, size = network.turn_allow(network.lane_allow) & _CAR != 0, len(network.edge_ids)
    graph = csr_array((np.ones(usable.sum()), (network.turn_from[usable], network.turn_to[usable])), (size, size))
    _, part = connected_components(graph, connection="strong")
    edges = np.flatnonzero(part == np.bincount(part).argmax()).astype(np.int32)
    if len(edges) < 2:
        raise BdrpError("The network has no roads on which a car can drive both there and back.")
    return edges


def car_routes(
    network: Network, origins: Ints, targets: Ints, *, closed_edge: int = -1, zones: Sequence[Zone] = ()
) -> list[Ints]:
    """The edges of each trip, or none where there is no way. The ends are as `fastest_paths` takes them."""
    routes = [np.empty(0, np.int32)] * len(origins)
    lane_allow = np.where(network.lane_edge == closed_edge, 0, network.lane_allow)
    for paths in fastest_paths(
        network, origins, targets, vclass=_CAR, max_speed_ms=math.inf, lane_allow=lane_allow, zones=zones
    ):
        for row, route in paths.each():
            routes[row] = route
    return routes


def direct_routes(network: Network, origins: Ints, targets: Ints, zones: Sequence[Zone] = ()) -> list[Ints]:
    """As `car_routes`, but a trip from an edge to itself only drives along it."""
    routes = car_routes(network, origins, targets, zones=zones) if len(origins) else []
    for row in np.flatnonzero(origins == targets):
        routes[row] = origins[row : row + 1]
    return routes

"""Where a type of vehicle can drive, and its fastest routes on the empty network."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.fastest_paths import Zone, fastest_paths
from bdrp_sumo.model.arrays import Flags, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.scenario_files import CAR, Kind


def open_edges(network: Network, kind: Kind = CAR) -> Flags:
    """The edges that have a lane for this kind."""
    return np.logical_or.reduceat(network.lane_allow & kind.vclass != 0, network.lane_start[:-1])


def core_edges(network: Network, kind: Kind = CAR) -> Ints:
    """The largest set of edges from each of which this kind can reach all the others."""
    usable, size = network.turn_allow(network.lane_allow) & kind.vclass != 0, len(network.edge_ids)
    graph = csr_array((np.ones(usable.sum()), (network.turn_from[usable], network.turn_to[usable])), (size, size))
    _, part = connected_components(graph, connection="strong")
    edges = np.flatnonzero(part == np.bincount(part).argmax()).astype(np.int32)
    if len(edges) < 2:
        raise BdrpError(f"The network has no roads on which {kind} can drive both there and back.")
    return edges


def fastest_routes(
    network: Network,
    origins: Ints,
    targets: Ints,
    kind: Kind = CAR,
    *,
    closed_edge: int = -1,
    zones: Sequence[Zone] = (),
) -> list[Ints]:
    """The edges of each trip, or none where there is no way. The ends are as `fastest_paths` takes them."""
    routes = [np.empty(0, np.int32)] * len(origins)
    lane_allow = np.where(network.lane_edge == closed_edge, 0, network.lane_allow)
    for paths in fastest_paths(
        network,
        origins,
        targets,
        vclass=kind.vclass,
        max_speed_ms=kind.max_speed_ms,
        lane_allow=lane_allow,
        zones=zones,
    ):
        for row, route in paths.each():
            routes[row] = route
    return routes


def direct_routes(network: Network, origins: Ints, targets: Ints, kind: Kind, zones: Sequence[Zone] = ()) -> list[Ints]:
    """As `fastest_routes`, but a trip from an edge to itself only drives along it."""
    routes = fastest_routes(network, origins, targets, kind, zones=zones) if len(origins) else []
    for row in np.flatnonzero(origins == targets):
        routes[row] = origins[row : row + 1]
    return routes

"""Check advice before it reaches an engine."""

from collections.abc import Sequence

import numpy as np

from bdrp_sumo.model.arrays import owners, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot


def drivable(network: Network, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[bool]:
    """Whether each vehicle is steerable, and its path joins the ends of its leg by turns that it may take now."""
    if not reroutes:
        return []
    rows = np.array([reroute.vehicle for reroute in reroutes])
    vehicles, route_start = snapshot.vehicles[rows], snapshot.route_start[rows]
    start = starts([len(reroute.path) for reroute in reroutes])
    edges = np.concatenate([*(np.asarray(reroute.path, np.int64) for reroute in reroutes), [-1]])
    good = vehicles["steerable"] & (np.diff(start) > 0)
    good &= edges[start[:-1]] == snapshot.route_edges[route_start + vehicles["first"]]
    good &= edges[start[1:] - 1] == snapshot.route_edges[route_start + vehicles["last"]]
    owner = np.append(owners(start), -1)
    step = np.flatnonzero(owner[:-1] == owner[1:])
    allow = np.append(network.turn_allow(snapshot.lane_allow), 0)[network.turns(edges[step], edges[step + 1])]
    unknown = (edges[step + 1] < 0) | (edges[step + 1] >= len(network.edge_ids))
    good[owner[step[unknown | (allow & vehicles["vclass"][owner[step]] == 0)]]] = False
    return good.tolist()

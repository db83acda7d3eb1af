"""Check what a user's strategy hands over. Compiled code trusts its input, and would crash."""

import operator
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.arrays import Floats, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot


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


def well_formed(network: Network, snapshot: Snapshot, advice: Any) -> Reroute:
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

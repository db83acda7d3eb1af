"""What a strategy decides, and why."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Ints


class Reroute(NamedTuple):
    """Advice to one vehicle. The last three values are optional, and only go into reroutes.csv.

    Args:
        vehicle: The vehicle's number in this step's snapshot.
        path: Edge numbers that replace its leg, with the same first and last edge.
        old_price_s: Your estimate for the present leg.
        new_price_s: Your estimate for the path.
        congested_edge: The number of the congested edge that it avoids, or -1.

    Example:
        Reroute(vehicle, [self.network.edge_index[name] for name in ("12to6", "6to7", "7to8")])
    """

    vehicle: int
    path: Sequence[int] | Ints
    old_price_s: float = math.nan
    new_price_s: float = math.nan
    congested_edge: int = -1


STAY, BID, SELF_ROUTE = 0, 1, 2
OFFER = np.dtype(
    [
        ("vehicle", "i4"),  # Row in the snapshot.
        ("tenderer", "i4"),  # The edge at whose end it chooses.
        ("congested_edge", "i4"),
        ("kind", "i4"),  # STAY, BID or SELF_ROUTE.
        ("exit", "i4"),
        ("own_s", "f8"),
        ("others_s", "f8"),
        ("price_s", "f8"),  # own_s + ω·others_s
        ("won", "?"),
    ],
    align=True,
)
"""One choice that a vehicle had in an auction. Exactly one of a vehicle's offers wins."""

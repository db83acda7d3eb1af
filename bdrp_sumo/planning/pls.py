"""Choose the winning bids (Eq. 5) by priority-set local search (Algorithm 2)."""

import math
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Longs, Records

MOST_VEHICLES = 62
BUNDLE = np.dtype(
    [
        ("auction", "i4"),
        ("bidder", "i4"),  # An exit wins at most one of its bundles.
        ("members", "i8"),  # One bit per vehicle.
        # Its price less what its vehicles would pay without it. Eq. 5 alone would let the empty set win.
        ("net_s", "f8"),
        ("held", "?"),  # In the current solution, and in the best one.
        ("won", "?"),
    ],
    align=True,
)


class Pls(NamedTuple):
    rho: float
    sigma_s: float
    patience: int
    seed: Longs  # One number, which each draw moves on.


@hot_kernel
def _draw(seed: Longs) -> float:
    """Uniform in [0, 1), from the minimal standard generator. Numba's own is shared with the host program."""
    seed[0] = (seed[0] % 2147483646 + 1) * 48271 % 2147483647
    return seed[0] / 2147483647.0


@hot_kernel
def award(bids: Records, pls: Pls) -> int:
    """Set `won` on a cheap set of bids in which no two conflict. Returns the number of moves."""
    rivals = False
    for bid in bids:
        bid.held = bid.won = False
        rivals |= bid.bidder != bids[0].bidder
    best_s, idle, moves = 0.0, 0, 0
    while len(bids) and idle < pls.patience:
        chosen = _cheapest_compatible(bids)
        if chosen < 0:
            chosen = _pick_outside(bids, pls) if rivals else -1
            idle += 1
        if chosen < 0:
            break
        total_s, moves = bids[chosen].net_s, moves + 1
        for bid in bids:
            bid.held &= bid.bidder != bids[chosen].bidder and not bid.members & bids[chosen].members
            total_s += bid.net_s if bid.held else 0.0
        bids[chosen].held = True
        if total_s < best_s - 1e-9:
            best_s, idle = total_s, 0
            for bid in bids:
                bid.won = bid.held
    return moves


@hot_kernel
def _cheapest_compatible(bids: Records) -> int:
    """The cheapest bid in the priority set: those that save something, and conflict with nothing held."""
    vehicles, bidders = 0, 0
    for bid in bids:
        if bid.held:
            vehicles, bidders = vehicles | bid.members, bidders | 1 << bid.bidder
    chosen, least_s = -1, 0.0
    for index in range(len(bids)):
        bid = bids[index]
        if bid.net_s < least_s and not bid.members & vehicles and not 1 << bid.bidder & bidders:
            chosen, least_s = index, bid.net_s
    return chosen


@hot_kernel
def _pick_outside(bids: Records, pls: Pls) -> int:
    """With chance ρ, any bid within σ of the cheapest outside the solution (Eq. 6). Otherwise any bid outside it."""
    limit_s = math.inf
    if _draw(pls.seed) < pls.rho:
        for bid in bids:
            limit_s = limit_s if bid.held else min(limit_s, bid.net_s + pls.sigma_s)
    count = 0
    for bid in bids:
        count += not bid.held and bid.net_s <= limit_s
    skip = int(_draw(pls.seed) * count)
    for index in range(len(bids)):
        if not bids[index].held and bids[index].net_s <= limit_s:
            if skip == 0:
                return index
            skip -= 1
    return -1

"""The price of a route (Eq. 3), and the table of prices that bids are made from."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Ints, Singles

OWN, OTHERS, SLOPE = 0, 1, 2
_MOMENTS_PER_ROOT, _ROOT_OFFSET = 3.0, 2.0
"""Moments lie a second apart at first, and wider as the time of arrival gets less sure: 7 s apart after 100 s."""


@register_jitable
def price_of(own_s: Any, others_s: Any, omega: float) -> Any:
    """The driver's own time, plus ω times the delay caused to others. It takes numbers or arrays.

    Eq. 3 is a total over all vehicles. A price is its increase by one vehicle, T + ω·M·T′.
    """
    return own_s + omega * others_s


@register_jitable
def moment_at(time_s: float) -> int:
    """The nearest column of `Prices.waits`."""
    return int(_MOMENTS_PER_ROOT * (math.sqrt(time_s + _ROOT_OFFSET**2) - _ROOT_OFFSET) + 0.5)


@register_jitable
def moment_s(moment: Any) -> Any:
    return (moment / _MOMENTS_PER_ROOT + _ROOT_OFFSET) ** 2 - _ROOT_OFFSET**2


class Prices(NamedTuple):
    """A turn's time runs from entering its first edge to entering its second. All times count from `time_s`."""

    table: Singles  # By turn and bin of entry: OWN, OTHERS, and the SLOPE of both per vehicle. The last bin lasts.
    floor_s: Singles  # By turn: the least own time.
    booked: Singles  # The ledger, by lane group and bin: vehicles that awards have added since the table was made.
    drive_s: Singles  # By turn: the time to its stop line in free flow. It is empty if `waits` is.
    waits: Singles  # By turn and moment of getting there: the wait, on top of OWN. The last moment lasts.
    surcharge_s: Singles  # By turn: what is added to its price. It takes no time, and ω does not weigh it.
    bin_s: float
    time_s: float


@hot_kernel
def whole_s(prices: Prices, turn: int, time_s: float, share: float) -> float:
    """The usual vehicle's time for a whole turn, if at this time it has this share of the first edge ahead."""
    own_s = prices.table[turn, min(int(time_s * (1.0 / prices.bin_s)), prices.table.shape[1] - 1), OWN]
    if len(prices.waits):
        moment = moment_at(time_s + share * prices.drive_s[turn])
        return own_s + prices.waits[turn, min(moment, prices.waits.shape[1] - 1)]
    return own_s


@hot_kernel
def ahead_s(prices: Prices, turn: int, own_s: float, share: float) -> float:
    """What is left of that. A wait at the stop line is all left, where it is known apart."""
    return max(own_s - (1.0 - share) * prices.drive_s[turn], 0.0) if len(prices.waits) else share * own_s


def new_prices(
    group: Ints, table: Singles, floor_s: NDArray[Any], ledger_bins: int = 30, bin_s: float = 30.0, time_s: float = 0.0
) -> Prices:
    """Prices with an empty ledger. `group` is each turn's lane group."""
    booked = np.zeros((int(group.max(initial=-1)) + 1, ledger_bins), np.float32)
    no_waits = np.zeros(0, np.float32), np.zeros((0, 0), np.float32)
    no_surcharge = np.zeros(len(floor_s), np.float32)
    return Prices(table, floor_s.astype(np.float32), booked, *no_waits, no_surcharge, float(bin_s), float(time_s))


def fixed_prices(group: Ints, own_s: NDArray[np.floating]) -> Prices:
    """Prices that are one time for each turn, whoever else comes."""
    table = np.zeros((len(own_s), 1, 3), np.float32)
    table[:, 0, OWN] = own_s
    return new_prices(group, table, own_s, 1)

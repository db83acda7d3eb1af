"""The price of a route (Eq. 3), and the table of prices that bids are made from."""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from bdrp_sumo.model.arrays import Ints, Singles

OWN, OTHERS, SLOPE = 0, 1, 2


@register_jitable
def price_of(own_s: Any, others_s: Any, omega: float) -> Any:
    """The driver's own time, plus ω times the delay caused to others. It takes numbers or arrays.

    Eq. 3 is a total over all vehicles. A price is its increase by one vehicle, T + ω·M·T′.
    """
    return own_s + omega * others_s


class Prices(NamedTuple):
    """A turn's time runs from entering its first edge to entering its second. All times count from `time_s`."""

    table: Singles  # By turn and bin of entry: OWN, OTHERS, and the SLOPE of both per vehicle. The last bin lasts.
    floor_s: Singles  # By turn: the least own time.
    booked: Singles  # The ledger, by lane group and bin: vehicles that awards have added since the table was made.
    bin_s: float
    time_s: float


def new_prices(
    group: Ints, table: Singles, floor_s: NDArray[Any], ledger_bins: int = 30, bin_s: float = 30.0, time_s: float = 0.0
) -> Prices:
    """Prices with an empty ledger. `group` is each turn's lane group."""
    booked = np.zeros((int(group.max(initial=-1)) + 1, ledger_bins), np.float32)
    return Prices(table, floor_s.astype(np.float32), booked, float(bin_s), float(time_s))


def fixed_prices(group: Ints, own_s: NDArray[np.floating]) -> Prices:
    """Prices that are one time for each turn, whoever else comes."""
    table = np.zeros((len(own_s), 1, 3), np.float32)
    table[:, 0, OWN] = own_s
    return new_prices(group, table, own_s, 1)

"""Counts over the time of a run, and how long they take to recover from an incident."""

import math
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats

RECOVERED_SHARE = 0.9


class Curve(NamedTuple):
    """A count over the time of one run."""

    time_s: Floats
    vehicles: Floats

    def at(self, time_s: Floats) -> Floats:
        """After its end, a run keeps its last count: 0 if it cleared, else the vehicles that never arrived."""
        return np.interp(time_s, self.time_s, self.vehicles)

    def minus(self, other: "Curve") -> "Curve":
        time_s = np.union1d(self.time_s, other.time_s)
        return Curve(time_s, self.at(time_s) - other.at(time_s))


def recovery_s(disturbed: Curve, undisturbed: Curve, reopened_s: float) -> float:
    """Time from reopening until RECOVERED_SHARE of the added delay has built up. NaN if the run ends before that.

    The area under the extra vehicles is the added delay. Unlike a threshold on their number, a share of that area
    needs no scale, and is not fooled by a lull or by a queue that peaks after the road has reopened.
    """
    extra = disturbed.minus(undisturbed)
    ended_too_soon = reopened_s > disturbed.time_s[-1] and disturbed.vehicles[-1] > 0
    still_queued = extra.vehicles[-1] > (1 - RECOVERED_SHARE) * max(extra.vehicles.max(), 0)
    if math.isinf(reopened_s) or ended_too_soon or still_queued:
        return math.nan
    delay_s = np.append(0, np.cumsum(np.diff(extra.time_s) * (extra.vehicles[1:] + extra.vehicles[:-1]) / 2))
    return max(0.0, float(extra.time_s[np.argmax(delay_s >= RECOVERED_SHARE * delay_s[-1])]) - reopened_s)

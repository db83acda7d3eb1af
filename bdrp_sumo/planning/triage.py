"""Keep a step's work in bounds: first by hastier searches for everybody, and then by letting vehicles take turns."""

import math

import numpy as np

from bdrp_sumo.model.arrays import Floats, Longs
from bdrp_sumo.planning.strategy import PerVehicle

USUAL_WORK, WORK_PER_STEP = 1_000_000, 6_000_000
"""Edges that a step's searches should settle, and that they may. A core settles two to four million a second.

Work is counted and not timed, so that runs repeat exactly.
"""
_SAVED_BY_HASTE = 0.85
"""The share of a search's work that full haste saves. It forgoes up to a quarter of the gain."""
_SAVED_BY_ONE_BID = 0.4
"""At full haste, only the best exit bids for a vehicle. That forgoes about a hundredth of the gain."""
_GREED, _SAVED_BY_GREED = 1.1, 0.5
"""For when vehicles have to take turns even so. A fair route for many is then better than the best for a few."""


class Triage:
    def __init__(self) -> None:
        self.haste = 0.0
        """From 0 to 1. A hasty search hopes less for luck with greens and queues, so it looks at fewer routes."""
        self.greed = 1.0
        """As in `Search`."""
        self._work_each = 500.0  # Without haste or greed.
        self._passed_over = PerVehicle(0.0)  # Steps since each was last heard, in which it was affected.
        self.longest_wait = 0
        """The most steps in a row in which a vehicle was passed over."""
        self._affected = self._unheard = self._short_steps = 0

    @property
    def one_bid(self) -> bool:
        return self.haste == 1.0

    def tiers(self, keys: Longs, at_stake_s: Floats) -> Longs:
        """The order in which these vehicles are heard, for as long as the work lasts. Mostly all are in tier 0.

        Those who have waited longest come first, and then those with most at stake.
        """
        self._affected, work = len(keys), max(len(keys) * self._work_each, USUAL_WORK)
        self.haste = min((1.0 - USUAL_WORK / work) / _SAVED_BY_HASTE, 1.0)
        self.greed = 1.0
        if work * self._effort() > WORK_PER_STEP:
            self.greed = _GREED
        waited = self._passed_over[keys]
        self._passed_over[keys] = waited + 1.0
        self.longest_wait = max(self.longest_wait, int(waited.max(initial=0)))
        affordable = max(int(WORK_PER_STEP / (self._work_each * self._effort())), 1)
        order, tiers = np.lexsort((-at_stake_s, -waited)), np.zeros(len(keys), np.int64)
        tiers[order] = np.arange(len(keys)) // affordable + waited.max(initial=0) - waited[order]
        return tiers

    def note(self, heard: Longs, work: int) -> None:
        """The keys of the vehicles that were heard, and what they took."""
        self._passed_over[heard] = 0.0
        if len(heard) < self._affected:
            self._unheard, self._short_steps = max(self._unheard, self._affected - len(heard)), self._short_steps + 1
        if len(heard):
            self._work_each = max(work / len(heard), 1.0) / self._effort()

    def warnings(self) -> list[str]:
        what = (
            f"The limit on a step's work was reached in {self._short_steps:,} steps, and left up to {self._unheard:,} "
            f"vehicles unheard. They took turns, and none had been passed over more than {self.longest_wait:,} times."
        )
        return [what] if self._short_steps else []

    def _effort(self) -> float:
        """A search's work, as a share of a thorough one's."""
        saved = _SAVED_BY_HASTE * self.haste, _SAVED_BY_ONE_BID * self.one_bid, _SAVED_BY_GREED * (self.greed > 1.0)
        return math.prod(1.0 - share for share in saved)

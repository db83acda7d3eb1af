"""Bound a step's work in a very large city, by hearing the vehicles that have most to gain first."""

import numpy as np

from bdrp_sumo.model.arrays import Floats, Longs
from bdrp_sumo.planning.memory import PerVehicle

WORK_PER_STEP = 8_000_000
"""Edges that a step's searches may settle, in about two seconds. It counts work, so that runs repeat exactly."""


class Triage:
    def __init__(self) -> None:
        self._passed_over = PerVehicle(0.0)
        self._work_each = 500.0
        self._affected = self._unheard = self._short_steps = 0
        self.short = False
        """Whether the last step left anybody unheard."""

    def choose(self, keys: Longs, at_stake_s: Floats) -> Longs:
        """As many of these vehicles as the work will stretch to. Being passed over raises a vehicle's claim."""
        self._affected = len(keys)
        affordable = int(WORK_PER_STEP / self._work_each)
        if len(keys) <= affordable:
            return np.arange(len(keys))
        self._passed_over[keys] = self._passed_over[keys] + 1.0
        chosen = np.sort(np.argsort(-at_stake_s * self._passed_over[keys], kind="stable")[:affordable])
        self._passed_over[keys[chosen]] = 0.0
        return chosen

    def note(self, vehicles: int, work: int) -> None:
        """What the vehicles that were heard took."""
        self.short = vehicles < self._affected
        if self.short:
            self._unheard, self._short_steps = max(self._unheard, self._affected - vehicles), self._short_steps + 1
        if vehicles:
            self._work_each = max(work / vehicles, 1.0)

    def warnings(self) -> list[str]:
        what = (
            f"The limit on a step's work was reached in {self._short_steps:,} steps, and left up to {self._unheard:,} "
            "vehicles unheard. Those with most to gain were heard first, and the others in later steps."
        )
        return [what] if self._short_steps else []

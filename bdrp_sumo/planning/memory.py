"""What a strategy remembers of each vehicle from step to step."""

import numpy as np

from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.snapshot import Snapshot


class PerVehicle:
    """A number that a strategy remembers for each vehicle, by its key."""

    def __init__(self, default: float) -> None:
        self._default, self._values = default, np.zeros(0)

    def __getitem__(self, keys: np.ndarray) -> Floats:
        return self._covering(keys)[keys]

    def __setitem__(self, keys: np.ndarray, values: Floats | float) -> None:
        self._covering(keys)[keys] = values

    def _covering(self, keys: np.ndarray) -> Floats:
        missing = int(keys.max(initial=-1)) + 1 - len(self._values)
        if missing > 0:
            self._values = np.append(self._values, np.full(missing + len(self._values), self._default))
        return self._values


class NewLegs:
    """Tells which tasks are on a leg that has not been seen before: a new vehicle, or one that has passed a stop."""

    def __init__(self) -> None:
        self._target = PerVehicle(-1)

    def among(self, snapshot: Snapshot, tasks: Records) -> np.ndarray:
        keys = snapshot.vehicles["key"][tasks["vehicle"]]
        new = self._target[keys] != tasks["target"]
        if snapshot.vehicles["on_road"].any():  # A fleet that is about to appear has no initial traffic to go by yet.
            self._target[keys] = tasks["target"]
        return new

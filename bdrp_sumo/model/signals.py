"""Traffic lights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats


class Signal(NamedTuple):
    """A traffic light's plan. A cycle starts at `offset_s`. States are SUMO's, with one letter per link."""

    id: str
    offset_s: float
    durations_s: tuple[float, ...]
    states: tuple[str, ...]


class RunningSignals(NamedTuple):
    """The signals of a simulation at one moment, in the order of the network's."""

    offset_s: Floats  # A time at which each one's present cycle began.


def as_planned(signals: Sequence[Signal], time_s: float) -> RunningSignals:
    """Where these plans stand at this time, if nothing has disturbed them."""
    return RunningSignals(np.array([signal.offset_s for signal in signals], float))

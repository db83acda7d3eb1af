"""Traffic lights: their plans, and where in them they stand."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats, Ints

FOR_EVER_S = 1e6
"""The length of a phase that never ends."""


class Response(NamedTuple):
    """How a signal answers to traffic. Each tuple is by phase."""

    min_s: tuple[float, ...]
    max_s: tuple[float, ...]
    on_call: tuple[bool, ...]  # Whether the phase is left out when nobody waits for it.
    gap_s: float  # A green goes on while vehicles follow each other more closely than this.
    call_s: float  # A vehicle this near to a red calls for its green. 0 if the signal takes no calls.
    rest_s: tuple[float, ...] = ()  # While nobody calls, a phase goes on up to this length. Empty if none does.


class Signal(NamedTuple):
    """One cycle of a traffic light, in the order in which it runs. States are SUMO's, with one letter per link.

    A cycle starts at `offset_s`, or with the simulation if that is NaN. A link without a letter has no light.
    """

    id: str
    offset_s: float
    durations_s: tuple[float, ...]
    states: tuple[str, ...]
    response: Response | None = None
    program: str = ""

    @property
    def min_s(self) -> tuple[float, ...]:
        return self.response.min_s if self.response else self.durations_s

    @property
    def max_s(self) -> tuple[float, ...]:
        return self.response.max_s if self.response else self.durations_s

    def phase_like(self, state: str) -> int:
        """The first phase that has most letters in common with this state."""
        if state in self.states:
            return self.states.index(state)
        return int(np.argmax([sum(map(str.__eq__, state, each)) for each in self.states]))


class Stage(NamedTuple):
    """A state that a signal has shown, and for how long."""

    signal: int
    state: str
    duration_s: float


class RunningSignals(NamedTuple):
    """The signals of a simulation at one moment, in the order of the network's."""

    plans: Sequence[Signal]
    phase: Ints
    began_s: Floats
    ends_s: Floats  # The earliest that the phase ends.
    ended: Sequence[Stage] = ()  # Since the last snapshot, in order, at the signals that could depart from their plans.


def switched_off(signal: Signal) -> Signal:
    return Signal(signal.id, 0.0, (FOR_EVER_S,), ("",), program="off")


def as_planned(signals: Sequence[Signal], time_s: float) -> RunningSignals:
    """Where these plans stand in a simulation that begins at this time."""
    phase, began_s, ends_s = np.zeros(len(signals), np.int32), np.zeros(len(signals)), np.zeros(len(signals))
    for row, signal in enumerate(signals):
        into_s = 0.0 if math.isnan(signal.offset_s) else (time_s - signal.offset_s) % sum(signal.durations_s)
        at = 0
        while at + 1 < len(signal.states) and into_s >= signal.durations_s[at]:
            at, into_s = at + 1, into_s - signal.durations_s[at]
        phase[row], began_s[row], ends_s[row] = at, time_s - into_s, time_s + max(signal.min_s[at] - into_s, 0.0)
    return RunningSignals(signals, phase, began_s, ends_s)

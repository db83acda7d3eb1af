"""Where each traffic light is in its cycle."""

from typing import Any

import numpy as np

from bdrp_sumo.model.network import Network
from bdrp_sumo.model.signals import RunningSignals, Signal

_STATIC = 0


class Signals:
    def __init__(self, api: Any, network: Network, *, hosted: bool) -> None:
        self._lights = api.trafficlight
        present = set(self._lights.getIDList())
        self._signals = [(row, signal) for row, signal in enumerate(network.signals) if signal.id in present]
        self._offset_s = np.array([signal.offset_s for signal in network.signals], float)
        self._static: dict[tuple[str, str], bool] = {}

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""

    def read(self, time_s: float) -> RunningSignals:
        """Offsets with which the network's plans show what the lights show now, and switch when they next do."""
        for row, signal in self._signals:
            phase = self._phase(signal)
            if phase is not None:
                duration_s = signal.durations_s[phase]
                left_s = self._lights.getNextSwitch(signal.id) - time_s
                if not self._is_static(signal.id):  # Its next switch is only the next time that it decides.
                    left_s = max(left_s, duration_s - self._lights.getSpentDuration(signal.id))
                self._offset_s[row] = time_s + min(max(left_s, 0), duration_s) - sum(signal.durations_s[: phase + 1])
        return RunningSignals(self._offset_s.copy())

    def _phase(self, signal: Signal) -> int | None:
        """The phase of the plan that is showing. Under another program, it is one that looks the same, if any."""
        phase, state = self._lights.getPhase(signal.id), self._lights.getRedYellowGreenState(signal.id)
        if signal.states[phase : phase + 1] == (state,):
            return phase
        return signal.states.index(state) if state in signal.states else None

    def _is_static(self, light: str) -> bool:
        program = self._lights.getProgram(light)
        if (light, program) not in self._static:
            logics = self._lights.getAllProgramLogics(light)
            self._static[light, program] = all(each.type == _STATIC for each in logics if each.programID == program)
        return self._static[light, program]

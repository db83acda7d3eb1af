"""The signals as they run: the program in force, its phase, and the states that have been shown."""

import math
from typing import Any

from bdrp_sumo.inputs.signal_programs import Phase, Program
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.signals import FOR_EVER_S, RunningSignals, Signal, Stage, as_planned

_KINDS = {0: "static", 3: "actuated", 4: "NEMA", 5: "delay_based"}
_WATCH_EVERY_S = 1.0


class Signals:
    """A fixed plan is taken at its word, unless somebody else's script, the host, may change it."""

    def __init__(self, api: Any, network: Network, *, hosted: bool) -> None:
        self._api, self._hosted, self._from_files = api, hosted, network.signals
        present = set(api.trafficlight.getIDList())
        self._rows = {signal.id: row for row, signal in enumerate(network.signals) if signal.id in present}
        self._step_s, self._watched_s = api.simulation.getDeltaT(), -math.inf
        self._running = as_planned(network.signals, api.simulation.getTime())
        self._meso = is_true(api.simulation.getOption("mesosim"))
        self._programs: dict[str, Program] = {}
        self._showing: dict[str, tuple[str, float]] = {}  # Each watched signal's state, and since when if known.
        self._ended: list[Stage] = []

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        if not self._showing or (time_s := self._api.simulation.getTime()) < self._watched_s + _WATCH_EVERY_S - 1e-6:
            return
        self._watched_s, began_s = time_s, time_s - self._step_s
        states = map(self._api.trafficlight.getRedYellowGreenState, self._showing)
        for (name, (before, since_s)), state in zip(self._showing.items(), states, strict=True):
            if state != before:
                self._showing[name] = state, began_s
                if not math.isnan(since_s):
                    self._ended.append(Stage(self._rows[name], before, began_s - since_s))

    def read(self, time_s: float) -> RunningSignals:
        lights, plans = self._api.trafficlight, list(self._running.plans)
        phase, began_s, ends_s = self._running.phase.copy(), self._running.began_s.copy(), self._running.ends_s.copy()
        for name, row in self._rows.items():
            state, index = lights.getRedYellowGreenState(name), lights.getPhase(name)
            program = self._program(name)
            plan, phase[row] = self._plan(program, plans[row], index, state)
            plans[row] = plans[row] if plan == plans[row] else plan
            began_s[row] = time_s - lights.getSpentDuration(name)
            if self._hosted or program.kind != "static":
                since_s = self._showing.setdefault(name, (state, math.nan))[1]
                # A host may set one state again and again, and SUMO counts each time as a new phase.
                if plan.states.count(state) < 2 and not math.isnan(since_s):
                    began_s[row] = since_s
            if program.kind == "static" and program.id != "online":
                ends_s[row] = max(lights.getNextSwitch(name), time_s)
            else:
                ends_s[row] = max(began_s[row] + plan.min_s[phase[row]], time_s)
        ended, self._ended = self._ended, []
        self._running = RunningSignals(tuple(plans), phase, began_s, ends_s, ended)
        return self._running

    def _program(self, name: str) -> Program:
        lights = self._api.trafficlight
        running = lights.getProgram(name)
        if self._hosted or name not in self._programs or self._programs[name].id != running:
            program = self._programs[name] = Program(name, running, "static")
            for logic in lights.getAllProgramLogics(name):
                if logic.programID == running:
                    program.kind, program.parameters = _KINDS.get(logic.type, "other"), dict(logic.subParameter)
                    program.phases = [_phase(each) for each in logic.phases]
            if self._meso and program.kind == "delay_based":  # It has no detectors there, and keeps its durations.
                program.kind = "static"
                program.phases = [phase._replace(next=()) for phase in program.phases]
        return self._programs[name]

    def _plan(self, program: Program, last: Signal, index: int, state: str) -> tuple[Signal, int]:
        """The cycle that runs, and the phase of it that shows."""
        from_file = self._from_files[self._rows[program.signal]]
        if program.id == "online":  # A host sets the states. Until they are learned, the plan before is the best guess.
            plan = last._replace(program=program.id)
            phase = plan.phase_like(state)
            if state not in plan.states:
                plan = plan._replace(states=(*plan.states[:phase], state, *plan.states[phase + 1 :]))
            return plan, phase
        if program.kind == "NEMA":  # TraCI does not tell its yellow and red times.
            plan = from_file if from_file.program == program.id else program.plan()
            return plan, plan.phase_like(state)
        if program.id == "off" or not 0 <= index < len(program.phases):
            return Signal(program.signal, 0.0, (FOR_EVER_S,), (state,), program=program.id), 0
        order = program.order(index)
        unchanged = last.program == program.id and len(order) == len(last.states) == len(program.phases)
        unchanged &= not (last.response and program.kind == "static")
        plan = last if unchanged and not self._hosted else program.plan(index)
        return plan, order.index(index) if index in order else plan.phase_like(state)


def _phase(told: Any) -> Phase:
    return Phase(told.state, told.duration, told.minDur, min(told.maxDur, FOR_EVER_S), told.next, told.name)

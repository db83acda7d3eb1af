"""Run the signals. A fixed phase lasts its time; a responsive one goes on while its detectors see traffic."""

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.ctm.cells import stands
from bdrp_sumo.ctm.lights import GIVE_WAY, GO, HALT, RED, YELLOW
from bdrp_sumo.ctm.physics import BUMPERS_M, LINE_M, START_LOSS_S, YELLOW_USED_S
from bdrp_sumo.ctm.state import State
from bdrp_sumo.model.arrays import Floats

_USUAL_HEADWAY_S, _LONGEST_HEADWAY_S = 2.3, 3.0
"""Of a queue that drives off."""
_ON_DETECTOR_S = 0.7
"""A gap counts from when a vehicle's tail has left the detector."""
_DECIDES_EVERY_S = 1.0


@hot_kernel
def switch_signals(state: State) -> None:
    """Make the decisions that are due by now."""
    now_s = state.clock[0].time_s + 1e-6
    for signal in range(len(state.decides_s)):
        while state.decides_s[signal] <= now_s:
            _decide(state, signal)


@hot_kernel
def _decide(state: State, signal: int) -> None:
    lights, time_s = state.roads.lights, state.decides_s[signal]
    controller = lights.controllers[signal]
    phase = lights.phases[controller.phase]
    resting = time_s < controller.began_s + phase.rest_s and not _is_called(state, signal, controller.phase, RED)
    may_go_on = phase.max_s > phase.min_s and time_s < controller.began_s + phase.max_s
    if resting or (may_go_on and _has_traffic(state, signal, time_s)):
        state.decides_s[signal] = time_s + _DECIDES_EVERY_S
    else:
        controller.before, controller.phase, controller.began_s = controller.phase, _next_phase(state, signal), time_s
        state.decides_s[signal] = time_s + lights.phases[controller.phase].min_s
    _note_phase(state, signal, time_s, resting)


@hot_kernel
def _note_phase(state: State, signal: int, from_s: float, resting: bool) -> None:
    """Enter the present phase in the timeline, up to the next decision."""
    controller, begin_s, row = state.roads.lights.controllers[signal], state.clock[0].begin_s, state.timeline[signal]
    until_s = min(state.decides_s[signal] - begin_s + 0.5, len(row))
    for second in range(max(int(from_s - begin_s + 0.5), 0), int(until_s)):
        row[second] = ~(controller.phase - controller.first) if resting else controller.phase - controller.first


@hot_kernel
def _next_phase(state: State, signal: int) -> int:
    """A green on call that nobody waits for is left out, with its yellow and red."""
    lights = state.roads.lights
    controller = lights.controllers[signal]
    count, following = controller.end - controller.first, controller.phase + 1 - controller.first
    for _ in range(count // 3):
        phase = controller.first + following % count
        if following % 3 or not lights.phases[phase].on_call or _is_called(state, signal, phase, GIVE_WAY):
            break
        following += 3
    return controller.first + following % count


@hot_kernel
def _is_called(state: State, signal: int, phase: int, light: int) -> bool:
    """Whether somebody is at or near a gate that this phase keeps RED, or else at one that it opens."""
    roads, lights = state.roads, state.roads.lights
    controller = lights.controllers[signal]
    for place in range(controller.gate_end - controller.gate_start):
        shows = lights.shows[lights.phases[phase].light_start + place]
        link = lights.gates[controller.gate_start + place]
        head = roads.cells[roads.gates[link].from_lane].head
        if head >= 0 and (shows == RED if light == RED else shows <= light):
            car = state.cars[head]
            if car.gate == link and car.ready_s < state.clock[0].time_s + controller.call_s:
                return True
    return False


@hot_kernel
def _has_traffic(state: State, signal: int, time_s: float) -> bool:
    """Whether any detector of the present phase keeps it green."""
    roads, lights = state.roads, state.roads.lights
    controller = lights.controllers[signal]
    for place in range(controller.gate_end - controller.gate_start):
        lane = roads.gates[lights.gates[controller.gate_start + place]].from_lane
        if lights.detects[lights.phases[controller.phase].light_start + place] and _senses(state, signal, lane, time_s):
            return True
    return False


@hot_kernel
def _senses(state: State, signal: int, lane: int, time_s: float) -> bool:
    """Whether a vehicle has lately passed a lane's detector, or a queue stands or moves over it.

    A queue that stands still is missed if the detector lies between two of its vehicles.
    """
    cell, controller = state.roads.cells[lane], state.roads.lights.controllers[signal]
    number, front_m, sensed_s, place_m = cell.head, LINE_M, cell.sensed_s, state.roads.place_m
    while number >= 0 and front_m <= cell.detector_m and state.cars[number].sensed_s <= time_s:
        car = state.cars[number]
        number, front_m, sensed_s = car.behind, front_m + car.space_m, car.sensed_s
    if number < 0 and cell.taken - cell.freed >= cell.standing and stands(state, lane, time_s):
        while front_m <= cell.detector_m:  # The queue is taken to go on behind the full lane.
            front_m += place_m
    if front_m > LINE_M and time_s - cell.left_s < _LONGEST_HEADWAY_S:  # Count those who have driven off.
        front_m += place_m * (1.0 + (cell.left_s - controller.began_s) / _USUAL_HEADWAY_S)
    if front_m - BUMPERS_M > cell.detector_m:
        return True
    return time_s - sensed_s < controller.gap_s + _ON_DETECTOR_S * (controller.gap_s > 0)


@hot_kernel
def light_at(state: State, link: int, time_s: float, waited_s: float) -> tuple[float, int]:
    """The earliest that a gate's light may let a car pass, and how: GO, GIVE_WAY or HALT."""
    gate, lights = state.roads.gates[link], state.roads.lights
    controller = lights.controllers[gate.signal]
    shows = lights.shows[lights.phases[controller.phase].light_start + gate.light]
    before = lights.shows[lights.phases[controller.before].light_start + gate.light]
    if shows <= HALT:
        from_a_stop = before > HALT and time_s - waited_s < controller.began_s
        return max(time_s, controller.began_s + START_LOSS_S) if from_a_stop else time_s, shows + 0
    if shows == YELLOW and before <= HALT and time_s < controller.began_s + YELLOW_USED_S:
        return time_s, before + 0
    opens_s, phase = state.decides_s[gate.signal], controller.phase
    for _ in range(controller.end - controller.first - 1):
        phase = phase + 1 if phase + 1 < controller.end else controller.first
        if lights.shows[lights.phases[phase].light_start + gate.light] <= HALT:
            break
        opens_s += 0.0 if lights.phases[phase].on_call else lights.phases[phase].min_s
    return opens_s + START_LOSS_S, GO


@kernel
def green_shares(state: State) -> Floats:
    """By gate: the share of the timeline in which it is open, or could be by a call. It is never quite 0."""
    lights, shares = state.roads.lights, np.ones(len(state.roads.gates))
    seconds = np.zeros(len(lights.phases))
    for signal, controller in enumerate(lights.controllers):
        resting = 0
        for phase in state.timeline[signal]:
            seconds[controller.first + max(phase, 0)] += phase >= 0
            resting += phase < 0
        for place in range(controller.gate_end - controller.gate_start):
            open_s = float(resting)
            for phase in range(controller.first, controller.end):
                open_s += seconds[phase] * (lights.shows[lights.phases[phase].light_start + place] <= HALT)
            shares[lights.gates[controller.gate_start + place]] = max(open_s / state.timeline.shape[1], 0.01)
    return shares

"""Who may cross a junction when: signals, giving way, and being in the wrong lane."""

import math

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.cells import stands
from bdrp_sumo.ctm.layout import GIVE_WAY, GO
from bdrp_sumo.ctm.physics import PATIENCE_S, START_LOSS_S, TICK_S
from bdrp_sumo.ctm.state import State


@hot_kernel
def right_of_way(state: State, index: int, time_s: float, waited_s: float) -> tuple[float, bool, bool]:
    """The earliest that the head of a lane or bay may go, whether it gives way, and whether it goes into a bay."""
    roads = state.roads
    link = state.cars[roads.cells[index].head].gate
    gate, in_lane = roads.gates[link], index < roads.first_bay
    go_s, gives_way = _light(state, link, time_s) if in_lane else (time_s, True)
    into_bay = False
    if gives_way:
        gap_s = _gap_s(state, link, waited_s)
        into_bay = in_lane and gate.bay >= 0 and (gap_s > time_s or roads.cells[gate.bay].head >= 0)
        go_s = go_s if into_bay else max(go_s, gap_s)
    if in_lane and index != gate.from_lane and _shuts_out(state, gate.from_lane, time_s):
        go_s = max(go_s, state.clock[0].time_s + 2 * TICK_S)
    return max(go_s, gate.held_s), gives_way, into_bay


@hot_kernel
def _light(state: State, link: int, time_s: float) -> tuple[float, bool]:
    """When a gate's light lets a car pass, and whether the car must give way."""
    gate = state.roads.gates[link]
    if gate.signal < 0:
        return time_s, gate.minor
    into_cycle_s = (time_s - state.signal_offset_s[gate.signal]) % gate.cycle_s
    second = min(int(into_cycle_s), gate.cycle - 1)
    light = state.roads.lights[gate.light_start + second]
    if light > GO:
        return time_s - (into_cycle_s - second) + light + START_LOSS_S, False
    return time_s, light == GIVE_WAY


@hot_kernel
def _gap_s(state: State, link: int, waited_s: float) -> float:
    """When the streams that a gate gives way to will have left a gap, if nobody else comes.

    A major stream that stands waiting for the same lane leaves none, until the driver loses patience.
    """
    gates = state.roads.gates
    gate, passed_s = gates[link], -math.inf
    for foe in range(gate.foe_start, gate.foe_end):
        major = gates[state.roads.foes[foe]]
        passed_s = max(passed_s, major.passed_s)
        if major.to_lane == gate.to_lane and waited_s < PATIENCE_S:
            passed_s = max(passed_s, major.wanted_s)
    return passed_s + gate.gap_s


@hot_kernel
def _shuts_out(state: State, lane: int, time_s: float) -> bool:
    """Whether a lane stands still, so that nobody can push in. Two heads that each need the other's lane swap."""
    if not stands(state, lane, time_s):
        return False
    link = state.cars[state.roads.cells[lane].head].gate
    return link >= 0 and state.roads.gates[link].from_lane == lane

"""Who may cross a junction when: signals, giving way, vehicles that stand in the way, and being in the wrong lane."""

import math

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.cells import find_turn, stands
from bdrp_sumo.ctm.layout import TRAINS
from bdrp_sumo.ctm.lights import GIVE_WAY, GO, HALT
from bdrp_sumo.ctm.physics import HALT_S, PATIENCE_S, TICK_S
from bdrp_sumo.ctm.signals import light_at
from bdrp_sumo.ctm.state import State


@hot_kernel
def right_of_way(state: State, index: int, time_s: float, waited_s: float) -> tuple[float, int, bool]:
    """The earliest that the head of a lane or bay may go, by which rule, and whether it goes into a bay."""
    roads = state.roads
    number = roads.cells[index].head
    link = state.cars[number].gate
    gate, in_lane = roads.gates[link], index < roads.first_bay
    go_s, rule = time_s, gate.rule + 0 if in_lane else GIVE_WAY
    if in_lane and gate.signal >= 0:
        go_s, rule = light_at(state, link, time_s, waited_s)
    if gate.ends_block and block_is_taken(state, number, state.cars[number].cursor + 1):
        go_s = state.clock[0].time_s + 2 * TICK_S
    if rule == HALT:
        go_s = max(go_s, time_s - waited_s + HALT_S)
    into_bay = False
    if rule != GO:
        gap_s = _gap_s(state, link, waited_s)
        into_bay = in_lane and gate.bay >= 0 and (gap_s > time_s or roads.cells[gate.bay].head >= 0)
        go_s = go_s if into_bay else max(go_s, gap_s)
    if in_lane and index != gate.from_lane and _shuts_out(state, gate.from_lane, time_s):
        go_s = max(go_s, state.clock[0].time_s + 2 * TICK_S)
    return max(go_s, gate.held_s, gate.blocked_s if in_lane else gate.bay_blocked_s), rule, into_bay


@hot_kernel
def stand_in_the_way(state: State, index: int, until_s: float) -> None:
    """If any of a cell's standing vehicles are inside a junction, hold the gates whose way they block."""
    roads = state.roads
    cell = roads.cells[index]
    if cell.obstacle < 0 or cell.taken - cell.freed <= cell.fits:
        return
    for at in range(roads.blocked_start[cell.obstacle], roads.blocked_start[cell.obstacle + 1]):
        gate = roads.gates[roads.blocked[at]]
        gate.blocked_s = max(gate.blocked_s, until_s)
        if index < roads.first_bay:  # Those in bays can pass each other.
            gate.bay_blocked_s = max(gate.bay_blocked_s, until_s)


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


@hot_kernel
def block_is_taken(state: State, number: int, cursor: int) -> bool:
    """Whether this is a train, and another is on its track between this place in its route and the next rail signal."""
    roads, car = state.roads, state.cars[number]
    for at in range(cursor, car.end if car.vclass & TRAINS else cursor):
        edge = state.routes[at]
        head = roads.cells[roads.lane_start[edge]].head
        if head >= 0 and head != number and state.cars[head].vclass & TRAINS:
            return True
        turn = find_turn(roads, edge, state.routes[at + 1]) if at + 1 < car.end else -1
        if turn >= 0 and roads.gates[roads.link_start[turn]].ends_block:
            break
    return False

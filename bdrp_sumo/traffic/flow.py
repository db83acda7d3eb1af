"""Move the traffic (Eq. 2).

A cell's head leaves at the first moment that all three terms of Eq. 1 allow: it has driven the cell's length, a
headway has passed, and the next cell has room. Each term is timed exactly for each vehicle, and not averaged over the
cell, so queues keep sharp fronts (Newell's solution of the same equation). Signals and give-way rules gate the exits.
"""

import math

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.traffic.cells import choose_lane, enter_lane, find_turn, pop, push, room, schedule
from bdrp_sumo.traffic.layout import GIVE_WAY, GO
from bdrp_sumo.traffic.physics import (
    GAP_S,
    GIVE_WAY_MS,
    START_LOSS_S,
    TICK_S,
    braking_loss_s,
    cruise_ms,
    drive,
    headway_s,
)
from bdrp_sumo.traffic.state import WHEEL_TICKS, State

_MOVED = -math.inf
_STOPPED_AFTER_S = 2.0
"""A car that is held this long has come to a stop."""


@hot_kernel
def advance(state: State, until_s: float) -> None:
    """Simulate whole ticks up to this time, or until every car has arrived."""
    clock, cells, cars = state.clock[0], state.roads.cells, state.cars
    while clock.time_s < until_s - 1e-6 and clock.arrived < len(cars):
        tick_end_s = clock.time_s + TICK_S
        while clock.next_car < len(cars) and cars[clock.next_car].depart_s < tick_end_s:
            car = cars[clock.next_car]
            car.entered_s = car.ready_s = max(car.depart_s, clock.time_s)
            push(state, state.roads.first_source + state.routes[car.cursor], clock.next_car)
            clock.next_car += 1
        slot = clock.tick % WHEEL_TICKS
        index, state.wheel[slot, 0] = state.wheel[slot, 0], -1
        while index >= 0:
            cell = cells[index]
            following, retry_s = cell.next_due, _MOVED
            while cell.head >= 0 and retry_s == _MOVED:
                retry_s = _release(state, index, tick_end_s)
            cell.due = False
            if cell.head >= 0:
                schedule(state, index, retry_s)
            index = following
        clock.tick += 1
        clock.time_s = tick_end_s


@hot_kernel
def _release(state: State, index: int, tick_end_s: float) -> float:
    """Let a cell's head leave in this tick if it can. Returns _MOVED, or when to try again."""
    roads, clock = state.roads, state.clock[0]
    cell = roads.cells[index]
    number = cell.head
    car = state.cars[number]
    first_s = max(car.ready_s, cell.out_s)
    if first_s >= tick_end_s:
        return first_s
    time_s = max(first_s, clock.time_s - TICK_S)
    departing = index >= roads.first_source
    if car.gate < 0 and not departing:
        _leave(state, index, time_s, -1, False)
        cell.out_s = time_s + headway_s(max(car.speed_ms, 1.0), car.space_m, car.tau_s) * 0.5
        _arrive(state, number, time_s)
        return _MOVED

    gives_way, into_bay, retry_s = False, False, time_s
    if not departing:
        retry_s, gives_way = _light(state, car.gate, time_s) if index < roads.first_bay else (time_s, True)
        into_bay = gives_way and index < roads.first_bay and roads.gates[car.gate].bay >= 0
        if gives_way:
            gap_s = _gap_s(state, car.gate)
            into_bay = into_bay and (gap_s > time_s or roads.cells[roads.gates[car.gate].bay].head >= 0)
            retry_s = retry_s if into_bay else max(retry_s, gap_s)
    if retry_s < tick_end_s:
        if into_bay:
            target, next_gate = roads.gates[car.gate].bay, car.gate
        else:
            target, next_gate = choose_lane(state, number, car.cursor + (0 if departing else 1), retry_s, -1)
        ahead = roads.cells[target]
        if not into_bay and (ahead.barred & car.vclass or ahead.speed_ms <= 0.0):
            return tick_end_s + TICK_S
        room_s, room_event = room(state, target, car.space_m)
        if room_s == math.inf:
            room_s = max(ahead.wake_s - TICK_S, tick_end_s) + ahead.wave_s
            room_s = min(room_s, tick_end_s + 4.0)  # Another lane may free first, or the car be rerouted.
        time_s = retry_s = max(retry_s, room_s, ahead.in_s)
        if time_s < tick_end_s:
            blocked_by = room_event if room_s > first_s and room_s >= time_s - TICK_S else -1
            _leave(state, index, time_s, blocked_by, into_bay)
            if time_s - first_s > _STOPPED_AFTER_S or index >= roads.first_bay and not departing:  # noqa: RUF021
                car.speed_ms = 0.0
            _cross(state, index, number, target, next_gate, time_s, gives_way)
            return _MOVED
    if not departing and clock.time_s - first_s > clock.teleport_s and _teleport(state, index):
        return _MOVED
    return retry_s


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
def _gap_s(state: State, link: int) -> float:
    """When the streams that a gate gives way to will have left a gap, if nobody else comes."""
    gates = state.roads.gates
    passed_s = -math.inf
    for foe in range(gates[link].foe_start, gates[link].foe_end):
        passed_s = max(passed_s, gates[state.roads.foes[foe]].passed_s)
    return passed_s + GAP_S


@hot_kernel
def _cross(state: State, index: int, number: int, target: int, next_gate: int, time_s: float, gives_way: bool) -> None:
    """Take a car that has left its cell across the junction, into a bay or onto its next edge."""
    roads, car = state.roads, state.cars[number]
    cell, ahead = roads.cells[index], roads.cells[target]
    if index >= roads.first_source:
        top_ms = cruise_ms(min(ahead.speed_ms, car.max_speed_ms), car.sigma, car.accel_ms2)
        ahead.in_s = time_s + headway_s(top_ms, car.space_m, car.tau_s) * cell.slowness
        car.entered_s = car.started_s = time_s
        state.clock[0].started += 1
        enter_lane(state, number, target, next_gate, time_s, car.start_m)
        return
    gate = roads.gates[car.gate]
    top_ms = cruise_ms(min(gate.speed_ms * car.speed_factor, car.max_speed_ms), car.sigma, car.accel_ms2)
    line_ms = min(top_ms, GIVE_WAY_MS) if gives_way and gate.signal < 0 else top_ms
    cell.out_s = time_s + headway_s(line_ms, car.space_m, car.tau_s) * cell.slowness
    if target >= roads.first_bay:
        car.ready_s = time_s + 1.0
        push(state, target, number)
        return
    next_ms = cruise_ms(min(ahead.speed_ms, car.max_speed_ms), car.sigma, car.accel_ms2)
    ahead.in_s = time_s + headway_s(next_ms, car.space_m, car.tau_s) - TICK_S
    gate.passed_s = time_s
    state.turn_count[gate.turn] += 1
    loss_s = braking_loss_s(car.speed_ms, line_ms)
    accel_ms2 = car.accel_ms2 * (1.0 - 0.5 * car.sigma)
    crossing_s, car.speed_ms = drive(gate.length_m, min(car.speed_ms, line_ms), top_ms, accel_ms2)
    car.cursor += 1
    car.distance_m += gate.length_m
    car.entered_s = time_s
    enter_lane(state, number, target, next_gate, time_s + loss_s + crossing_s, 0.0)


@hot_kernel
def _leave(state: State, index: int, time_s: float, blocked_by: int, into_bay: bool) -> None:
    """Take the head out of its cell, and log why it left no sooner."""
    clock, cell = state.clock[0], state.roads.cells[index]
    car = state.cars[cell.head]
    number = -1
    if clock.events < len(state.events):
        number = clock.events
        clock.events += 1
        event = state.events[number]
        event.car, event.cell, event.own, event.room, event.into_bay = cell.head, index, car.event, blocked_by, into_bay
        event.turn = state.roads.gates[car.gate].turn if car.gate >= 0 else -1
        event.leader = cell.last_event if cell.out_s > car.ready_s else -1
        event.entered_s, event.ready_s = car.entered_s - clock.begin_s, car.ready_s - clock.begin_s
        event.left_s = time_s - clock.begin_s
    car.event = number
    clock.moved_s = max(clock.moved_s, time_s)
    pop(state, index, time_s, number)
    cell.out_s = time_s


@hot_kernel
def _arrive(state: State, number: int, time_s: float) -> None:
    car = state.cars[number]
    car.arrived_s = time_s
    state.arrival_count[state.routes[car.cursor]] += 1
    state.clock[0].arrived += 1


@hot_kernel
def _teleport(state: State, index: int) -> bool:
    """As SUMO does, move a stuck head on to the first edge of its route with room. It never jumps a closure."""
    roads, clock, number = state.roads, state.clock[0], state.roads.cells[index].head
    car = state.cars[number]
    cursor, lane, gate, jump_s, jump_m = car.cursor, -1, -1, 0.0, 0.0
    while cursor + 1 < car.end and lane < 0:
        cursor += 1
        lane, gate = choose_lane(state, number, cursor, clock.time_s, -1)
        cell = roads.cells[lane]
        if cell.barred & car.vclass or cell.speed_ms <= 0.0:
            return False
        if room(state, lane, car.space_m)[0] == math.inf:
            lane, jump_s, jump_m = -1, jump_s + cell.length_m / cell.speed_ms, jump_m + cell.length_m
    _leave(state, index, clock.time_s, -1, False)
    for passed in range(car.cursor, cursor):
        turn = find_turn(roads, state.routes[passed], state.routes[passed + 1])
        if turn >= 0:
            state.turn_count[turn] += 1
    clock.teleports += 1
    car.cursor, car.entered_s, car.speed_ms = cursor, clock.time_s, 0.0
    car.distance_m += jump_m
    if lane < 0:
        _arrive(state, number, clock.time_s + jump_s)
    else:
        enter_lane(state, number, lane, gate, clock.time_s + jump_s, 0.0)
    return True

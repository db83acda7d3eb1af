"""Move the traffic (Eq. 2).

A cell's head leaves at the first moment that all three terms of Eq. 1 allow: it has driven the cell's length, a
headway has passed, and the next cell has room. Each term is timed exactly for each vehicle, and not averaged over the
cell, so queues keep sharp fronts (Newell's solution of the same equation). Signals and give-way rules gate the exits.
"""

import math

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.cells import (
    choose_lane,
    enter_lane,
    find_turn,
    is_closed,
    limit_ms,
    pop,
    push,
    room,
    schedule,
    stands,
)
from bdrp_sumo.ctm.junctions import block_is_taken, right_of_way, stand_in_the_way
from bdrp_sumo.ctm.lights import GO, HALT
from bdrp_sumo.ctm.physics import (
    GIVE_WAY_MS,
    PUSH_IN_S,
    REACTION_S,
    TICK_S,
    braking_loss_s,
    cruise_ms,
    drive,
    headway_s,
)
from bdrp_sumo.ctm.prefetch import prefetch_due
from bdrp_sumo.ctm.signals import switch_signals
from bdrp_sumo.ctm.state import WHEEL_TICKS, State

_MOVED = -math.inf
_STOPPED_AFTER_S = 2.0
"""A car that is held this long has come to a stop."""
_LOOK_AGAIN_S = 4.0
"""A car that waits for room looks this often, as another lane may free first or it may be rerouted."""


@hot_kernel
def advance(state: State, until_s: float) -> None:
    """Simulate whole ticks up to this time, or until every car has arrived if no timeline is kept."""
    clock, cells, cars = state.clock[0], state.roads.cells, state.cars
    while clock.time_s < until_s - 1e-6 and (clock.arrived < len(cars) or state.timeline.shape[1]):
        tick_end_s = clock.time_s + TICK_S
        switch_signals(state)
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
            if following >= 0:
                prefetch_due(state, following)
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
    if index >= roads.first_source:
        return _depart(state, index, time_s, tick_end_s)
    if car.gate < 0:
        _leave(state, index, time_s, -1, False)
        cell.out_s = time_s + headway_s(max(car.speed_ms, 1.0), car.space_m, car.tau_s) * 0.5
        _arrive(state, number, time_s)
        return _MOVED

    gate = roads.gates[car.gate]
    if gate.barred & car.vclass and index < roads.first_bay:
        return tick_end_s + TICK_S
    retry_s, rule, into_bay = right_of_way(state, index, time_s, time_s - first_s)
    if retry_s < tick_end_s:
        target, next_gate = choose_lane(state, number, car.cursor + 1, retry_s, -1)
        if is_closed(state, target, number):
            return tick_end_s + TICK_S
        room_s, room_event = _next_room(state, target, number, tick_end_s)
        if room_s >= tick_end_s:
            car.refused, gate.wanted_s = True, clock.time_s
        elif into_bay:  # As in SUMO, only a driver who sees room beyond the junction pulls into it.
            target = gate.bay
            room_s = _next_room(state, target, number, tick_end_s)[0]
        retry_s = max(retry_s, room_s, roads.cells[target].in_s)
        if retry_s < tick_end_s:
            if retry_s - first_s > _STOPPED_AFTER_S or index >= roads.first_bay or rule == HALT:
                car.speed_ms = 0.0
            elif cell.out_s > car.ready_s:
                car.speed_ms = min(car.speed_ms, cell.follow_ms)
            _leave(state, index, retry_s, room_event if car.refused else -1, into_bay)
            _cross(state, index, number, target, next_gate, retry_s, rule)
            return _MOVED
    if clock.time_s - first_s > clock.teleport_s and _teleport(state, index):
        return _MOVED
    # In SUMO, a driver in a bay whose lane has filled meanwhile takes the one beside it. Ours waits, in nobody's way.
    if (retry_s - first_s > _STOPPED_AFTER_S) if index < roads.first_bay else not car.refused:
        stand_in_the_way(state, index, retry_s + TICK_S)
    return retry_s


@hot_kernel
def _depart(state: State, source: int, time_s: float, tick_end_s: float) -> float:
    """Let a source's head onto its first edge in this tick if it can. Returns _MOVED, or when to try again."""
    number = state.roads.cells[source].head
    car = state.cars[number]
    target, gate = choose_lane(state, number, car.cursor, time_s, -1)
    if is_closed(state, target, number) or block_is_taken(state, number, car.cursor):
        return tick_end_s + TICK_S
    lane, from_side = state.roads.cells[target], car.start_m > 2.0 * car.space_m
    room_s, room_event = _next_room(state, target, number, tick_end_s)
    car.refused |= room_s >= tick_end_s
    time_s = max(time_s, room_s, -math.inf if from_side else lane.in_s)
    if time_s >= tick_end_s:
        return time_s
    _leave(state, source, time_s, room_event if car.refused else -1, False)
    if not from_side:  # It is in the way until it has moved its own length.
        top_ms = cruise_ms(min(limit_ms(state.roads, target, car.vclass), car.max_speed_ms), car.sigma, car.accel_ms2)
        clear_s = drive(car.space_m, car.speed_ms, top_ms, car.accel_ms2 * (1.0 - 0.5 * car.sigma))[0] + 0.2
        lane.in_s = time_s + max(headway_s(top_ms, car.space_m, car.tau_s), clear_s)
    car.entered_s = car.started_s = time_s
    state.clock[0].started += 1
    enter_lane(state, number, target, gate, time_s, car.start_m, from_side)
    return _MOVED


@hot_kernel
def _next_room(state: State, index: int, number: int, tick_end_s: float) -> tuple[float, int]:
    """When a car fits into a cell or should look again, and the event that makes the room."""
    cell = state.roads.cells[index]
    room_s, event = room(state, index, state.cars[number].space_m)
    if room_s == math.inf:
        room_s = max(cell.wake_s - TICK_S, tick_end_s) + cell.wave_s
    return min(room_s, tick_end_s + _LOOK_AGAIN_S), event if event >= 0 else cell.last_event


@hot_kernel
def _cross(state: State, index: int, number: int, target: int, next_gate: int, time_s: float, rule: int) -> None:
    """Take a car that has left its cell across the junction, into a bay or onto its next edge."""
    roads, car = state.roads, state.cars[number]
    cell, ahead = roads.cells[index], roads.cells[target]
    gate = roads.gates[car.gate]
    top_ms = cruise_ms(min(gate.speed_ms * car.speed_factor, car.max_speed_ms), car.sigma, car.accel_ms2)
    line_ms = min(top_ms, GIVE_WAY_MS) if rule != GO else top_ms
    accel_ms2, from_ms = car.accel_ms2 * (1.0 - 0.5 * car.sigma), min(car.speed_ms, line_ms)
    # The next in the queue has had one more car's length in which to gather speed.
    clear_s, cell.follow_ms = drive(car.space_m, from_ms, line_ms, accel_ms2)
    cell.out_s = time_s + (car.tau_s + REACTION_S + clear_s) * cell.slowness
    if index < roads.first_bay and index != gate.from_lane:
        needed = roads.cells[gate.from_lane]
        needed.out_s = cell.out_s = max(needed.out_s, time_s) + cell.out_s - time_s + PUSH_IN_S
    if target >= roads.first_bay:
        car.ready_s = time_s + 1.0
        push(state, target, number)
        stand_in_the_way(state, target, car.ready_s + TICK_S)
        return
    next_ms = cruise_ms(min(limit_ms(roads, target, car.vclass), car.max_speed_ms), car.sigma, car.accel_ms2)
    ahead.in_s = time_s + headway_s(next_ms, car.space_m, car.tau_s) - TICK_S
    gate.passed_s, ahead.obstacle = time_s, car.gate
    state.turn_count[gate.turn] += 1
    loss_s = braking_loss_s(car.speed_ms, line_ms)
    crossing_s, car.speed_ms = drive(gate.length_m, from_ms, top_ms, accel_ms2)
    car.cursor += 1
    car.distance_m += gate.length_m
    car.entered_s = time_s
    enter_lane(state, number, target, next_gate, time_s + loss_s + crossing_s, 0.0, False)
    if stands(state, target, time_s):  # That queue is now longer, and its head is not looked at for a while.
        stand_in_the_way(state, target, ahead.wake_s + TICK_S)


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
        event.cell, event.room, event.into_bay = index, blocked_by, into_bay
        event.turn = state.roads.gates[car.gate].turn if car.gate >= 0 else -1
        event.leader = cell.last_event if cell.out_s > car.ready_s else -1
        event.entered_s, event.ready_s = car.entered_s - clock.begin_s, car.ready_s - clock.begin_s
        event.left_s = time_s - clock.begin_s
    car.refused = False
    clock.moved_s = max(clock.moved_s, time_s)
    pop(state, index, time_s, number)
    cell.sensed_s, cell.left_s, cell.out_s = car.sensed_s, time_s, time_s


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
    cursor, lane, gate, jump_s, jump_m = car.cursor, -1, car.gate, 0.0, 0.0
    while cursor + 1 < car.end and lane < 0:
        if gate >= 0 and roads.gates[gate].barred & car.vclass:
            return False
        cursor += 1
        lane, gate = choose_lane(state, number, cursor, clock.time_s, -1)
        cell = roads.cells[lane]
        if is_closed(state, lane, number):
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
        enter_lane(state, number, lane, gate, clock.time_s + jump_s, 0.0, False)
    return True

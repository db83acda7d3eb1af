"""Cars in cells: room, lane choice, and first in, first out."""

import math

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.ctm.physics import TICK_S, cruise_ms, drive
from bdrp_sumo.ctm.state import LONGEST_SLEEP_S, WHEEL_TICKS, State
from bdrp_sumo.model.arrays import Floats, Ints

LOOK_AHEAD_M = 100.0
"""Before an edge shorter than this, drivers choose their lane for the turn after it too."""
_NEVER = 1e9


@hot_kernel
def find_turn(roads: Layout, edge: int, to_edge: int) -> int:
    for turn in range(roads.turn_start[edge], roads.turn_start[edge + 1]):
        if roads.turn_to[turn] == to_edge:
            return turn
    return -1


@hot_kernel
def schedule(state: State, index: int, time_s: float) -> None:
    """Have a cell's head looked at in the tick that holds this time, but not in the present one."""
    clock, cell = state.clock[0], state.roads.cells[index]
    if cell.due:
        return
    cell.due, cell.next_due, cell.wake_s = True, -1, time_s
    ahead = int((min(time_s, clock.time_s + LONGEST_SLEEP_S) - clock.time_s) / TICK_S)
    slot = cell.wheel_slot = (clock.tick + max(ahead, 1)) % WHEEL_TICKS
    if state.wheel[slot, 0] < 0:
        state.wheel[slot, 0] = index
    else:
        state.roads.cells[state.wheel[slot, 1]].next_due = index
    state.wheel[slot, 1] = index


@hot_kernel
def places_needed(roads: Layout, index: int, space_m: float) -> int:
    return min(max(int(space_m / roads.place_m + 0.5), 1), roads.cells[index].places)


@hot_kernel
def is_closed(state: State, lane: int, number: int) -> bool:
    cell = state.roads.cells[lane]
    return cell.barred & state.cars[number].vclass != 0 or cell.speed_ms <= 0.0


@hot_kernel
def limit_ms(roads: Layout, lane: int, vclass: int) -> float:
    """As in SUMO, a class's own limit replaces the lane's, unless a sign or an incident has set a lower one."""
    cell = roads.cells[lane]
    for index in range(cell.limit_start, cell.limit_end):
        own = roads.class_limits[index]
        if own.vclass & vclass:
            return own.speed_ms if cell.speed_ms == cell.usual_ms else min(own.speed_ms, cell.speed_ms)
    return cell.speed_ms


@hot_kernel
def stands(state: State, index: int, time_s: float) -> bool:
    """Whether a cell's head could have left by now, had nothing at the junction held it."""
    cell = state.roads.cells[index]
    return cell.head >= 0 and max(state.cars[cell.head].ready_s, cell.out_s) < time_s - 1.0


@hot_kernel
def room(state: State, index: int, space_m: float) -> tuple[float, int]:
    """Eq. 2's receiving term: when a vehicle fits into a cell (infinite while it is full), and which event let it."""
    cell = state.roads.cells[index]
    awaited = cell.taken + places_needed(state.roads, index, space_m) - 1 - cell.places
    if cell.standing <= cell.taken - cell.freed < cell.places and stands(state, index, state.clock[0].time_s):
        return math.inf, -1
    if awaited < 0:
        return -math.inf, -1
    if awaited >= cell.freed:
        return math.inf, -1
    slot = state.slots[cell.slot_start + awaited % cell.places]
    return slot.free_s, slot.event


@hot_kernel
def _lane_cost(state: State, index: int, number: int, time_s: float, keep_lane: int) -> float:
    cell, car = state.roads.cells[index], state.cars[number]
    if index == keep_lane:
        return -_NEVER / 10
    if is_closed(state, index, number):
        return _NEVER
    wait_s = max(room(state, index, car.space_m)[0], cell.in_s) - time_s
    return cell.taken - cell.freed + (1000.0 if wait_s == math.inf else max(wait_s, 0.0))


@hot_kernel
def _leads_on(roads: Layout, lane: int, turn: int) -> bool:
    for link in range(roads.link_start[turn], roads.link_start[turn + 1]):
        if roads.gates[link].from_lane == lane:
            return True
    return False


@hot_kernel
def choose_lane(state: State, number: int, cursor: int, time_s: float, keep_lane: int) -> tuple[int, int]:
    """The emptiest lane of the edge at `cursor` that leads where the car is going, and the gate at its end."""
    roads, car, routes = state.roads, state.cars[number], state.routes
    edge = routes[cursor]
    turn = find_turn(roads, edge, routes[cursor + 1]) if cursor + 1 < car.end else -1
    best_lane, best_gate, best_cost = -1, -1, math.inf
    if turn < 0:
        for lane in range(roads.lane_start[edge], roads.lane_start[edge + 1]):
            cost = _lane_cost(state, lane, number, time_s, keep_lane)
            cost += 0.0 if roads.cells[lane].allow & car.vclass else 2 * _NEVER
            if cost < best_cost:
                best_lane, best_cost = lane, cost
        return best_lane, -1
    first, last = roads.link_start[turn], roads.link_start[turn + 1]
    if last - first == 1:
        return _unless_stuck(state, number, roads.gates[first].from_lane, keep_lane), first
    turn_after = -1
    if cursor + 2 < car.end and roads.cells[roads.gates[first].to_lane].length_m < LOOK_AHEAD_M:
        turn_after = find_turn(roads, routes[cursor + 1], routes[cursor + 2])
    for link in range(first, last):
        gate = roads.gates[link]
        cost = _lane_cost(state, gate.from_lane, number, time_s, keep_lane)
        cost += 0.0 if gate.allow & car.vclass else 2 * _NEVER
        cost += _NEVER if gate.barred & car.vclass else 0.0
        if turn_after >= 0 and not _leads_on(roads, gate.to_lane, turn_after):
            cost += 500.0
        if cost < best_cost:
            best_lane, best_gate, best_cost = gate.from_lane, link, cost
    return _unless_stuck(state, number, best_lane, keep_lane), best_gate


@hot_kernel
def _unless_stuck(state: State, number: int, lane: int, keep_lane: int) -> int:
    """A car that is found standing beside the lane that it needs blocks its own, until it is let in."""
    cells = state.roads.cells
    stuck = keep_lane >= 0 and abs(keep_lane - lane) == 1 and state.cars[number].speed_ms < 1.0
    return keep_lane if stuck and cells[keep_lane].edge == cells[lane].edge else lane


@hot_kernel
def push(state: State, index: int, number: int) -> None:
    """Put a car at the tail of a cell."""
    cell, car = state.roads.cells[index], state.cars[number]
    car.cell, car.behind, car.places = index, -1, places_needed(state.roads, index, car.space_m)
    cell.taken += car.places
    if cell.head < 0:
        cell.head = number
        schedule(state, index, car.ready_s)
    else:
        state.cars[cell.tail].behind = number
    cell.tail = number


@hot_kernel
def pop(state: State, index: int, time_s: float, event: int) -> None:
    """Take the head out of a cell, and send its room back towards the start."""
    cell = state.roads.cells[index]
    car = state.cars[cell.head]
    for _ in range(car.places):
        slot = state.slots[cell.slot_start + cell.freed % cell.places]
        slot.free_s, slot.event = time_s + cell.wave_s, event
        cell.freed += 1
    cell.head, cell.last_event, car.cell = car.behind, event, -1


@hot_kernel
def enter_lane(
    state: State, number: int, lane: int, gate: int, time_s: float, position_m: float, from_side: bool
) -> None:
    """Eq. 2's sending term: the car drives freely from this position at this time, and then joins the queue."""
    cell, car, clock = state.roads.cells[lane], state.cars[number], state.clock[0]
    distance_m = max(cell.length_m - position_m - (car.short_m if gate < 0 else 0.0), 0.0)
    wished_ms = limit_ms(state.roads, lane, car.vclass) * car.speed_factor
    top_ms = cruise_ms(min(wished_ms, car.max_speed_ms), car.sigma, car.accel_ms2)
    drive_s, car.speed_ms = drive(distance_m, car.speed_ms, top_ms, car.accel_ms2 * (1.0 - 0.5 * car.sigma))
    if len(state.dwell_s) and state.dwell_s[car.cursor] > 0.0:
        drive_s += state.dwell_s[car.cursor] + 0.75 * top_ms / car.accel_ms2
    car.gate, car.ready_s = gate, time_s + drive_s
    car.sensed_s = max(car.ready_s - drive_s * cell.detector_m / (distance_m + 0.1), car.entered_s)
    car.distance_m += distance_m
    clock.moved_s = max(clock.moved_s, car.ready_s)
    if from_side:
        _merge(state, lane, number)
    else:
        push(state, lane, number)


@hot_kernel
def place(state: State, lanes: Ints, positions_m: Floats) -> None:
    """Put the first cars on the road, at their `speed_ms`, and in their lane (or -1) if that leads their way.

    On each edge they must come front first.
    """
    clock = state.clock[0]
    for number in range(len(lanes)):
        car = state.cars[number]
        lane, gate = choose_lane(state, number, car.cursor, clock.time_s, lanes[number])
        car.entered_s = car.started_s = clock.time_s
        enter_lane(state, number, lane, gate, clock.time_s, positions_m[number], False)
        clock.started += 1


@hot_kernel
def relink(state: State, number: int) -> bool:
    """Fit a car to its new route, changing lane if need be. False, and nothing done, if it is too late or too full."""
    roads, cars = state.roads, state.cars
    car = cars[number]
    if car.cell < 0 or car.cell >= roads.first_source:
        return True
    if car.gate >= 0 and roads.turn_to[roads.gates[car.gate].turn] == state.routes[car.cursor + 1]:
        return True
    if car.cell >= roads.first_bay:
        return False
    lane, gate = choose_lane(state, number, car.cursor, state.clock[0].time_s, car.cell)
    if lane != car.cell:
        if room(state, lane, car.space_m)[0] == math.inf or is_closed(state, lane, number):
            return False
        _unlist(state, number)
        _merge(state, lane, number)
    car.gate = gate
    return True


@hot_kernel
def _unlist(state: State, number: int) -> None:
    car = state.cars[number]
    cell = state.roads.cells[car.cell]
    cell.taken -= car.places
    if cell.head == number:
        cell.head = car.behind
        return
    ahead = cell.head
    while state.cars[ahead].behind != number:
        ahead = state.cars[ahead].behind
    state.cars[ahead].behind = car.behind
    if cell.tail == number:
        cell.tail = ahead


@hot_kernel
def _merge(state: State, lane: int, number: int) -> None:
    """Join a lane from the side: behind its queue, but ahead of those that are further back and still driving."""
    cars, cell = state.cars, state.roads.cells[lane]
    head, tail = cell.head, cell.tail
    push(state, lane, number)
    arrives_s = max(cars[number].ready_s, state.clock[0].time_s)
    ahead, behind = -1, head
    while behind >= 0 and behind != number and cars[behind].ready_s <= arrives_s:
        ahead, behind = behind, cars[behind].behind
    if behind < 0 or behind == number:
        return
    cars[number].behind, cars[tail].behind, cell.tail = behind, -1, tail
    if ahead >= 0:
        cars[ahead].behind = number
    else:
        cell.head = number
        _wake_sooner(state, lane, arrives_s)


@hot_kernel
def _wake_sooner(state: State, index: int, time_s: float) -> None:
    cells = state.roads.cells
    cell, slot = cells[index], cells[index].wheel_slot
    before, found = -1, state.wheel[slot, 0]
    while found >= 0 and found != index:
        before, found = found, cells[found].next_due
    if found < 0:  # It is due in the present tick.
        return
    if before < 0:
        state.wheel[slot, 0] = cell.next_due
    else:
        cells[before].next_due = cell.next_due
    if cell.next_due < 0:
        state.wheel[slot, 1] = before
    cell.due = False
    schedule(state, index, time_s)

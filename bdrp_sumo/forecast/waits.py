"""What one more vehicle needs at each turn: on empty roads, behind the forecast's queue, and for its green."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.ctm.lights import GO, HALT
from bdrp_sumo.ctm.physics import BRAKE_MS2, GIVE_WAY_MS, HALT_S, REACTION_S, START_LOSS_S, YELLOW_USED_S
from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Singles
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import moment_s
from bdrp_sumo.threads import in_parts


class Driver(NamedTuple):
    """The usual one of a city. The defaults are SUMO's."""

    speed_factor: float = 1.0
    accel_ms2: float = 2.6
    tau_s: float = 1.0
    space_m: float = 7.5

    def speed_ms(self, limit_ms: Floats) -> Floats:
        """Dawdling takes a quarter of a second's acceleration off it."""
        return np.maximum(limit_ms * self.speed_factor - 0.25 * self.accel_ms2, 0.75 * limit_ms * self.speed_factor)


class TurnTimes(NamedTuple):
    """By turn, but for `usual`, which is by link."""

    junction_s: Floats  # Slowing down, crossing and speeding up again.
    restart_s: Floats  # What starting from a stop adds to that.
    headway_s: Floats  # Between the vehicles of a queue, in one lane.
    usual: Flags  # False for a bus lane or the like, beside one for cars.


def turn_times(network: Network, layout: Layout, driver: Driver) -> TurnTimes:
    gates, first, accel_ms2 = layout.gates, network.link_start[:-1], 0.75 * driver.accel_ms2
    for_cars = gates["allow"] & classes.BIT["passenger"] != 0
    usual = for_cars | ~np.logical_or.reduceat(for_cars, first)[gates["turn"]]
    before_ms, after_ms = (
        driver.speed_ms(network.speed_ms[ends[gates["turn"]]]) for ends in (network.turn_from, network.turn_to)
    )
    across_ms, rule = driver.speed_ms(gates["speed_ms"]), np.where(gates["signal"] < 0, gates["rule"], GO)
    line_ms = np.minimum(
        np.minimum(before_ms, across_ms), np.select([rule == GO, rule == HALT], [np.inf, 0], GIVE_WAY_MS)
    )

    def onward_s(from_ms: Floats) -> Floats:
        """From the line, until the vehicle is as if it had entered the next edge at full speed."""
        out_ms = np.minimum(np.sqrt(from_ms**2 + 2 * accel_ms2 * gates["length_m"]), across_ms)
        cruising_m = np.maximum(gates["length_m"] - (out_ms**2 - from_ms**2) / (2 * accel_ms2), 0.0)
        speeding_up_s = np.maximum(after_ms - out_ms, 0.0) ** 2 / (2 * accel_ms2 * after_ms)
        return (out_ms - from_ms) / accel_ms2 + cruising_m / across_ms + speeding_up_s

    junction_s = (before_ms - line_ms) ** 2 / (2 * BRAKE_MS2 * before_ms) + onward_s(line_ms) + HALT_S * (rule == HALT)
    restart_s = onward_s(0.0 * line_ms) - onward_s(line_ms)
    queue_ms = np.clip(line_ms, np.sqrt(accel_ms2 * driver.space_m / 2), np.sqrt(8 * accel_ms2 * driver.space_m))
    headway_s = driver.tau_s + REACTION_S + driver.space_m / queue_ms
    least_s = [np.minimum.reduceat(np.where(usual, each, np.inf), first) for each in (junction_s, restart_s, headway_s)]
    return TurnTimes(least_s[0], least_s[1], least_s[2], usual)


class _Scratch(NamedTuple):
    """By second at which a vehicle would reach the line in free flow, but for `opens_s`, which is by any second."""

    clear_s: Floats  # When those ahead have left the lane.
    opens_s: Floats  # When the light is next open.
    wait_s: Floats  # The wait in one lane, in the best lane, and summed over the lanes.
    least_s: Floats
    total_s: Floats


def fill_waits(end: State, times: TurnTimes, drift_s: Floats, parameters: Parameters, waits: Singles) -> None:
    """`waits` is by turn and moment. Each is the mean over the times at which the vehicle may really get there."""
    in_parts(partial(_fill, end, _events_by_lane(end), times, drift_s, parameters, waits), len(waits))


@kernel
def _fill(
    end: State,
    by_lane: tuple[Ints, Ints, Flags],
    times: TurnTimes,
    drift_s: Floats,
    parameters: Parameters,
    waits: Singles,
    first_turn: int,
    end_turn: int,
) -> None:
    (first, following, queued), roads, seconds = by_lane, end.roads, end.timeline.shape[1]
    scratch = _Scratch(
        np.empty(seconds), np.empty(seconds + 1), np.empty(seconds), np.empty(seconds), np.empty(seconds)
    )
    sums, cleared = np.zeros(seconds + 2), -1
    for turn in range(first_turn, end_turn):
        lanes, drift, delayed = 0, parameters.queue_drift_s, False
        for link in range(roads.link_start[turn], roads.link_start[turn + 1]):
            gate = roads.gates[link]
            delayed |= gate.signal >= 0 or queued[gate.from_lane] or gate.held_s > end.clock[0].begin_s
        for link in range(roads.link_start[turn], roads.link_start[turn + 1] if delayed else 0):
            gate = roads.gates[link]
            if times.usual[link]:
                if gate.from_lane != cleared:
                    cleared = gate.from_lane
                    _clear_times(end, first[cleared], following, cleared, parameters.creep_s, scratch.clear_s)
                held_s, headway_s = gate.held_s - end.clock[0].begin_s, times.headway_s[turn]
                _queue_waits(scratch.clear_s, held_s, headway_s, times.restart_s[turn], scratch.wait_s)
                if gate.signal >= 0:
                    _opening_times(end, link, parameters.call_wait_s, scratch.opens_s)
                    _wait_for_green(scratch, held_s, headway_s, times.restart_s[turn])
                _add_lane(scratch, lanes == 0)
                lanes, drift = lanes + 1, drift_s[gate.signal] if gate.signal >= 0 else drift
        if lanes:
            _blur(scratch, lanes, drift, parameters, sums, waits[turn])


@kernel
def _events_by_lane(end: State) -> tuple[Ints, Ints, Flags]:
    """Each cell's first event, each event's next in its cell, and whether anybody is ever held up in the cell."""
    cells, count = end.roads.cells, end.clock[0].events
    first, following = np.full(len(cells), -1, np.int32), np.empty(count, np.int32)
    queued = np.zeros(len(cells), np.bool_)
    for index in range(count - 1, -1, -1):
        event = end.events[index]
        following[index], first[event.cell] = first[event.cell], index
        queued[event.cell] |= event.left_s > event.ready_s + 1.0
    for cell in range(len(cells)):
        queued[cell] |= cells[cell].head >= 0 and end.cars[cells[cell].head].ready_s < end.clock[0].time_s
    return first, following, queued


@hot_kernel
def _clear_times(end: State, index: int, following: Ints, lane: int, creep_s: float, clear_s: Floats) -> None:
    begin_s, number, second, left_s = end.clock[0].begin_s, end.roads.cells[lane].head, 0, -math.inf
    while index >= 0 or number >= 0:
        if index >= 0:
            ready_s, leaves_s, index = end.events[index].ready_s, end.events[index].left_s, following[index]
        else:  # It is still in the lane when the forecast ends.
            ready_s, number = end.cars[number].ready_s - begin_s, end.cars[number].behind
            leaves_s = max(left_s, float(len(clear_s)), ready_s) + creep_s
        while second < len(clear_s) and second <= ready_s:
            clear_s[second], second = left_s, second + 1
        left_s = leaves_s
    for rest in range(second, len(clear_s)):
        clear_s[rest] = left_s


@hot_kernel
def _opening_times(end: State, link: int, call_wait_s: float, opens_s: Floats) -> None:
    gate, lights, seconds = end.roads.gates[link], end.roads.lights, len(opens_s) - 1
    controller, timeline, red_s = lights.controllers[gate.signal], end.timeline[gate.signal], 0
    for second in range(seconds):
        phase = lights.phases[controller.first + max(timeline[second], ~timeline[second])]
        red_s = 0 if lights.shows[phase.light_start + gate.light] <= HALT else red_s + 1
        opens_s[second] = -math.inf if red_s <= (YELLOW_USED_S if red_s <= second else 0) else math.inf
    next_s = opens_s[seconds] = seconds + float(red_s)  # The last red is taken to be half over.
    for second in range(seconds - 1, -1, -1):
        if opens_s[second] < 0.0:
            next_s = second + START_LOSS_S
        else:
            next_s = opens_s[second] = second + call_wait_s if timeline[second] < 0 else next_s
            if controller.call_s > 0:  # Nobody in the forecast may have called for this green.
                opens_s[second] = min(next_s, second + controller.cycle_s)


@hot_kernel
def _queue_waits(clear_s: Floats, held_s: float, headway_s: float, restart_s: float, wait_s: Floats) -> None:
    """Without a signal. Those in a queue lose a part of the time to speed up."""
    for second in range(len(wait_s)):
        queued_s = max(max(clear_s[second] + headway_s, held_s) - second, 0.0)
        wait_s[second] = queued_s + 0.25 * min(queued_s, restart_s)


@hot_kernel
def _wait_for_green(scratch: _Scratch, held_s: float, headway_s: float, restart_s: float) -> None:
    """Change the waits of those who then meet a red. Who stops first at the line loses all the time to speed up."""
    seconds = len(scratch.clear_s)
    for second in range(seconds):
        at_line_s = max(float(second), scratch.clear_s[second] + headway_s, held_s)
        opens_s = scratch.opens_s[np.uint32(min(at_line_s, seconds))]
        if opens_s > at_line_s:
            scratch.wait_s[second] = opens_s - second + min(opens_s - second, restart_s)


@hot_kernel
def _add_lane(scratch: _Scratch, first: bool) -> None:
    wait_s, least_s, total_s = scratch.wait_s, scratch.least_s, scratch.total_s
    if first:
        for second in range(len(wait_s)):
            least_s[second] = total_s[second] = wait_s[second]
    else:
        for second in range(len(wait_s)):
            least_s[second], total_s[second] = min(least_s[second], wait_s[second]), total_s[second] + wait_s[second]


@hot_kernel
def _blur(scratch: _Scratch, lanes: int, drift_s: float, parameters: Parameters, sums: Floats, row: Singles) -> None:
    """Average with triangular weights, which are differences of the waits summed twice."""
    seconds, once, best = len(scratch.least_s), 0.0, parameters.best_lane
    twice, each = 0.0, (1.0 - best) / lanes
    for second in range(seconds):
        once += best * scratch.least_s[second] + each * scratch.total_s[second]
        sums[second + 1] = twice = twice + once
    for moment in range(len(row)):
        at_s = min(moment_s(moment), seconds - 1.0)
        variance = (parameters.unsure_s + parameters.unsure_share * at_s) ** 2 + drift_s * at_s
        at = int(at_s + 0.5)
        half = max(min(int(math.sqrt(6.0 * variance) + 0.5), at + 1, seconds - at), 1)
        row[moment] = (sums[at + half] - 2.0 * sums[at] + sums[max(at - half, 0)]) / half**2

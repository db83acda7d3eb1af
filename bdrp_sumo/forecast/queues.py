"""Sum up the events of a forecast: whom each lane's queue holds up, and what passes where."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.arrays import Floats, Records, Singles
from bdrp_sumo.threads import in_parts

_LASTS, _QUEUED, _HELD = 0, 1, 2
_ENTERED, _LEFT = 0, 1


class Tallies(NamedTuple):
    """Each is by bin of time."""

    caused_s: Singles  # By cell: the delay that a vehicle that enters causes to those behind, or to a source's queue.
    served: Singles  # By turn: vehicles that take it.
    blocked_s: Singles  # By edge: the time that vehicles stand at a stop line because this edge is full.
    entering: Singles  # By edge: vehicles that enter it.


def tally(end: State, bins: int, parameters: Parameters) -> Tallies:
    roads, events = end.roads, end.events[: end.clock["events"][0]]
    cells, edges = len(roads.cells), len(end.arrival_count)
    sizes = cells, len(roads.turn_to), edges, edges
    tallies = Tallies(*(np.zeros((size, bins), np.float32) for size in sizes))
    chains, latest = np.zeros((len(events), 3), np.float32), np.zeros((cells, 2))
    _follow_queues(events, chains, parameters.trust_s)
    _add_events(end, events, chains, latest, tallies, parameters)
    for series in tallies:
        in_parts(partial(_blur, series, *parameters.blur), len(series))
    return tallies


@hot_kernel
def _follow_queues(events: Records, chains: Singles, trust_s: float) -> None:
    """For each event, from last to first: what hangs on it.

    One more vehicle ahead of a queue moves each vehicle in it back to the next one's time. So it costs them, together,
    the time that the queue still LASTS. Beside those QUEUED in it, more are HELD up if it blocks other roads.
    """
    for index in range(len(events) - 1, -1, -1):
        event = events[index]
        chains[index, _QUEUED] += 1.0
        chains[index, _HELD] += 1.0
        if event.leader >= 0:
            trust = math.exp((events[event.leader].left_s - event.left_s) / trust_s)
            chains[index, _LASTS] += trust_s * (1.0 - trust)
            chains[event.leader, _LASTS] += trust * chains[index, _LASTS]
            chains[event.leader, _QUEUED] += trust * chains[index, _QUEUED]
            if event.room < 0:
                chains[event.leader, _HELD] += trust * chains[index, _HELD]
        if event.room >= 0:
            chains[event.room, _HELD] += chains[index, _HELD] - 1.0


@hot_kernel
def _spread(row: Singles, bin_s: float, from_s: float, until_s: float, value: float) -> None:
    """Add to each bin its mean of a value over a span."""
    slot = max(int(from_s / bin_s), 0)
    while from_s < until_s and slot < len(row):
        to_s = min(until_s, (slot + 1) * bin_s)
        row[slot] += (to_s - from_s) / bin_s * value
        from_s, slot = to_s, slot + 1


@hot_kernel
def _add_events(
    end: State, events: Records, chains: Singles, latest: Floats, tallies: Tallies, parameters: Parameters
) -> None:
    """`latest` holds, by cell, when its latest vehicle ENTERED and LEFT."""
    roads, bins, bin_s = end.roads, tallies.served.shape[1], parameters.bin_s
    for index in range(len(events)):
        event = events[index]
        cell, slot = event.cell, int(event.left_s / bin_s)
        if cell >= roads.first_source:
            if event.leader >= 0:  # Who drives by takes the place of one who waits to get in.
                caused_s = parameters.sources * min(chains[index, _LASTS], parameters.most_caused_s)
                _spread(
                    tallies.caused_s[cell], bin_s, float(events[event.leader].left_s), float(event.left_s), caused_s
                )
            continue
        since_s, left_s = latest[cell, _ENTERED], latest[cell, _LEFT]
        entered_s = max(event.entered_s, since_s)
        if event.leader >= 0:
            blocked = max(chains[index, _HELD] / chains[index, _QUEUED] - 1.0, 0.0)
            caused_s = min(chains[index, _LASTS] * (1.0 + parameters.spillback * blocked), parameters.most_caused_s)
            _spread(tallies.caused_s[cell], bin_s, since_s, entered_s, caused_s)
        if event.turn >= 0 and not event.into_bay:
            to_edge = roads.turn_to[event.turn]
            if event.room >= 0:
                _spread(tallies.blocked_s[to_edge], bin_s, max(event.ready_s, left_s), float(event.left_s), bin_s)
            if slot < bins:
                tallies.served[event.turn, slot] += 1.0
                tallies.entering[to_edge, slot] += 1.0
        latest[cell, _ENTERED], latest[cell, _LEFT] = entered_s, event.left_s


@hot_kernel
def _blur(series: Singles, first: float, more: float, most: float, first_row: int, end_row: int) -> None:
    """Smooth over time, and more so further ahead, where the forecast's timing is less sure."""
    bins = series.shape[1]
    for row in series[first_row:end_row]:
        for slot in range(1, bins):
            row[slot] += min(first + more * slot, most) * (row[slot - 1] - row[slot])
        for slot in range(bins - 2, -1, -1):
            row[slot] += min(first + more * slot, most) * (row[slot + 1] - row[slot])

"""Follow vehicles from one snapshot to the next, beside the times that the prices gave them."""

from functools import partial
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Singles
from bdrp_sumo.model.prices import Prices, ahead_s, whole_s
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.threads import in_parts


class Itineraries(NamedTuple):
    """Beside a snapshot's `route_edges`: the turn at each edge's end or -1, and how long until it has been taken."""

    snapshot: Snapshot
    turns: Ints
    times_s: Singles


def itineraries(forecast: Forecast, prices: Prices) -> Itineraries:
    """The times are 0 for a vehicle that is not on the road."""
    snapshot, edges = forecast.snapshot, forecast.snapshot.route_edges
    turns, times_s = snapshot.route_turns(forecast.network), np.zeros(len(edges), np.float32)
    drive = partial(_drive, prices, snapshot.route_start, turns, forecast.drive_s[edges], forecast.ahead, times_s)
    in_parts(drive, len(forecast.ahead))
    return Itineraries(snapshot, turns, times_s)


@hot_kernel
def _drive(
    prices: Prices, start: Ints, turns: Ints, drive_s: Floats, ahead: Floats, times_s: Singles, first: int, end: int
) -> None:
    for row in range(first, end):
        time_s, share = 0.0, ahead[row]
        for at in range(start[row], start[row + 1] if share >= 0.0 else 0):
            if turns[at] >= 0:
                time_s += ahead_s(prices, turns[at], whole_s(prices, turns[at], time_s, share), share)
            else:
                time_s += share * drive_s[at]
            times_s[at], share = time_s, 1.0


def on_course(last: Snapshot, now: Snapshot) -> tuple[Longs, Longs]:
    """The rows, in both, of the vehicles that have been driving along the route that they had."""
    _, before, after = np.intersect1d(last.vehicles["key"], now.vehicles["key"], True, return_indices=True)
    same = last.vehicles["on_road"][before] & now.vehicles["on_road"][after] & last.vehicles["known"][before]
    _compare(last.route_start, last.route_edges, before, now.route_start, now.route_edges, after, same)
    return before[same], after[same]


@hot_kernel
def _compare(
    start: Ints, edges: Ints, before: Longs, new_start: Ints, new_edges: Ints, after: Longs, same: Flags
) -> None:
    for index in range(len(same)):
        old = edges[start[before[index]] : start[before[index] + 1]]
        new = new_edges[new_start[after[index]] : new_start[after[index] + 1]]
        same[index] &= len(new) <= len(old)
        for back in range(1, len(new) + 1 if same[index] else 0):
            same[index] &= new[len(new) - back] == old[len(old) - back]

"""Learn by how much each turn takes longer or less than its price says, by following vehicles between snapshots."""

from functools import partial
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.corrections import full_roads
from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Singles
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import OWN, Prices, ahead_s, whole_s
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


class Misses(NamedTuple):
    """By turn, in one step: seconds later than predicted, and vehicles. Those before a full road stand apart."""

    late_s: Floats
    vehicles: Floats
    blocked_late_s: Floats
    blocked_vehicles: Floats


def misses(
    network: Network, last: Itineraries, now: Itineraries, rows: tuple[Longs, Longs], floor_s: Singles
) -> Misses:
    """A vehicle is late by how much later it will leave its present road than was said a step ago.

    That is shared among the turns between, by how unsure each was. `rows` are those of the vehicles on course.
    """
    (before, after), passed_s = rows, now.snapshot.time_s - last.snapshot.time_s
    start, here = last.snapshot.route_start, now.snapshot.route_start[after]
    then = start[before + 1] - (now.snapshot.route_start[after + 1] - here)
    late_s = np.clip(passed_s + now.times_s[here] - last.times_s[then], -passed_s - _MOST_S, passed_s + _MOST_S)
    turn, vehicles = now.turns[here], now.snapshot.vehicles[after]
    blocked = np.append(full_roads(network, now.snapshot)[network.turn_to], False)[turn]
    at_a_stop = (vehicles["speed_ms"] == 0) & (vehicles["halted_s"] == 0) & ~vehicles["steerable"]
    sums = np.zeros((2, 2, len(network.turn_to)))
    for which, part in zip((~blocked, blocked), sums, strict=True):
        counts = which & ~at_a_stop & (turn >= 0)
        _share_out(last.turns, last.times_s, start[before][counts], then[counts], late_s[counts], floor_s, part)
    return Misses(*sums.reshape(4, -1))


class Lags:
    """The recent mean of what each turn takes over its forecast time.

    Vehicles before a full road are left out. Their road is blocked and not slow: the forecast's queues account for
    that, and for its end.
    """

    def __init__(self, turns: int, parameters: Parameters) -> None:
        self._parameters, self._late_s, self._vehicles = parameters, np.zeros(turns), np.zeros(turns)
        self.lag_s: Floats = np.zeros(turns)
        self.all_misses: Floats = np.zeros((len(Misses._fields), turns))
        """Summed over the run, to show where the forecast is wrong."""

    def learn(self, missed: Misses, passed_s: float) -> None:
        """The misses must be those of uncorrected prices, or a lag would feed on itself."""
        parameters = self._parameters
        self.all_misses += missed
        kept = np.exp(-passed_s / parameters.lag_memory_s)
        self._late_s = kept * self._late_s + missed.late_s
        self._vehicles = kept * self._vehicles + missed.vehicles
        self.lag_s = parameters.lags * self._late_s / (self._vehicles + parameters.lag_prior)
        self.lag_s = np.clip(self.lag_s, -parameters.most_lag_s, parameters.most_lag_s)

    def corrected(self, prices: Prices) -> Prices:
        """These prices with the lags, and the same ledger."""
        table = prices.table.copy()
        table[..., OWN] += self.lag_s[:, None].astype(np.float32)
        return prices._replace(table=table)


_MOST_S = 15.0
"""A vehicle counts as late or early by at most this more than a step. The rest is a missed green, or a breakdown."""
_SURE_S = 2.0
"""A turn with no wait is as unsure as one with a wait of this length."""


@hot_kernel
def _share_out(
    turns: Ints,
    times_s: Singles,
    first: Ints,
    last: Ints,
    late_s: Floats,
    floor_s: Singles,
    sums: Floats,
) -> None:
    for row in range(len(first)):
        total = 0.0
        for summing in (True, False):
            before_s = 0.0
            for at in range(first[row], last[row] + 1):
                turn, spent_s, before_s = turns[at], times_s[at] - before_s, times_s[at]
                weight = _SURE_S + max(spent_s - floor_s[turn], 0.0) if turn >= 0 else 0.0
                if summing:
                    total += weight
                elif turn >= 0:
                    sums[0, turn] += late_s[row] * weight / total
                    sums[1, turn] += at < last[row]

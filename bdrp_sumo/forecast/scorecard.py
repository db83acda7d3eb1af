"""Hold the forecast to account: set the time that it gives a vehicle to go beside the time that is then driven."""

from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.forecast.waits import Driver
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records, owners, spans, starts
from bdrp_sumo.model.network import Network, own_limits_ms, turns_along
from bdrp_sumo.model.prices import Prices, ahead_s, whole_s
from bdrp_sumo.model.snapshot import Snapshot

AHEAD_S = (60.0, 120.0, 300.0, 600.0)
"""Errors are summed apart for the times to go up to each of these, and beyond."""
MOST_A_STEP = 2000
"""Predictions. A larger city is sampled."""
_OPEN = np.dtype([("key", "i8"), ("made_s", "f8"), ("predicted_s", "f8"), ("free_s", "f8")])
_COUNT, _DRIVEN, _ERROR, _FREE_ERROR, _BIAS = range(5)


class Rehearsal(NamedTuple):
    """The routes of connected vehicles as prices expect them to go. All but the first two are by edge of a route."""

    rows: Longs  # In the snapshot, in order of key.
    start: Ints
    owner: Ints  # Its vehicle's place in `rows`.
    edges: Ints
    turns: Ints
    enters_s: Floats  # How long until the vehicle enters it.
    delay_s: Floats  # What its turn then takes beyond the time on empty roads.


def rehearse(forecast: Forecast, prices: Prices) -> Rehearsal:
    """For vehicles under way with no stop ahead. A sample keeps to the same ones."""
    snapshot = forecast.snapshot
    vehicles = snapshot.vehicles
    size = np.diff(snapshot.route_start)
    stride = 1 << (len(vehicles) // MOST_A_STEP).bit_length()
    rows = np.flatnonzero(
        vehicles["on_road"] & vehicles["known"] & (vehicles["last"] == size - 1) & (vehicles["key"] % stride == 0)
    )
    rows = rows[np.argsort(vehicles["key"][rows])]
    edges = snapshot.route_edges[spans(snapshot.route_start[rows], size[rows])]
    start = starts(size[rows])
    turns = turns_along(forecast.network, edges, start)
    rehearsal = Rehearsal(rows, start, owners(start), edges, turns, np.zeros(len(edges)), np.zeros(len(edges)))
    _drive(prices, rehearsal, forecast.ahead[rows])
    return rehearsal


@hot_kernel
def _drive(prices: Prices, rehearsal: Rehearsal, ahead: Floats) -> None:
    """`ahead` is the share of each first edge that is left."""
    for row in range(len(ahead)):
        share = ahead[row]
        for at in range(rehearsal.start[row], rehearsal.start[row + 1] - 1):
            turn = rehearsal.turns[at]
            own_s = 0.0
            if turn >= 0:
                own_s = whole_s(prices, turn, rehearsal.enters_s[at], share)
                rehearsal.delay_s[at] = own_s - prices.floor_s[turn]
                own_s = ahead_s(prices, turn, own_s, share)
            rehearsal.enters_s[at + 1] = rehearsal.enters_s[at] + own_s
            share = 1.0


def _on_course(last: Snapshot, now: Snapshot) -> Longs:
    """The rows in `now` of the vehicles that have been driving along the route that they had."""
    _, before, after = np.intersect1d(last.vehicles["key"], now.vehicles["key"], True, return_indices=True)
    same = last.vehicles["on_road"][before] & now.vehicles["on_road"][after] & last.vehicles["known"][before]
    _compare(last.route_start, last.route_edges, before, now.route_start, now.route_edges, after, same)
    return after[same]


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


class Scorecard:
    """A prediction counts once its vehicle has arrived by the route that it was made for.

    An arrival is seen only at the next snapshot. It is timed by free flow from where the vehicle last was.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._open, self._latest = np.zeros(0, _OPEN), np.zeros(0, _OPEN)
        self._sums = np.zeros((5, len(AHEAD_S) + 1))
        self._last: Snapshot | None = None

    def check(self, forecast: Forecast, rehearsal: Rehearsal) -> None:
        """Settle earlier predictions, and make new ones."""
        last, now = self._last, forecast.snapshot
        if last is not None:
            self._settle(last, now, now.vehicles["key"][_on_course(last, now)])
        self._last, self._latest = now, self._predictions(forecast, rehearsal)
        self._open = np.concatenate((self._open, self._latest))

    def figures(self) -> dict[str, Any] | None:
        """For summary.json. Errors are shares of the time driven."""
        if not self._sums[_COUNT].any():
            return None
        ahead = zip((*AHEAD_S, None), self._sums.T, strict=True)
        return _shares(total := self._sums.sum(axis=1)) | {
            "bias": round(float(total[_BIAS] / total[_DRIVEN]), 4),
            "by_time_ahead": [{"up_to_s": up_to_s, **_shares(sums)} for up_to_s, sums in ahead if sums[_COUNT]],
        }

    def _predictions(self, forecast: Forecast, rehearsal: Rehearsal) -> Records:
        network = self._network
        rows, start, owner, edges, turns, enters_s, _ = rehearsal
        vehicles = forecast.snapshot.vehicles[rows]
        limits_ms = own_limits_ms(network, edges, vehicles["vclass"][owner], network.speed_ms[edges])
        length_m = network.length_m[edges]
        cruise_ms = Driver().speed_ms
        class_s = length_m / cruise_ms(limits_ms) - length_m / cruise_ms(network.speed_ms[edges])  # Prices lack it.
        free_s = length_m / limits_ms + np.append(network.crossing_s, 0.0)[turns]
        here = start[:-1]  # The model has driven this edge at the class's limit already.
        last = start[1:] - 1
        to_go_s = enters_s[last] + np.where(here == last, forecast.ahead[rows], 1.0) * forecast.drive_s[edges[last]]
        made = np.zeros(len(rows), _OPEN)
        made["key"] = vehicles["key"]
        made["made_s"] = forecast.snapshot.time_s
        made["free_s"] = np.bincount(owner, free_s, len(rows)) - vehicles["position_m"] / limits_ms[here]
        made["predicted_s"] = to_go_s + np.bincount(owner, class_s, len(rows)) - class_s[here]
        return made

    def _settle(self, last: Snapshot, now: Snapshot, keys_on_course: Longs) -> None:
        passed_s, latest = now.time_s - last.time_s, self._latest
        near_the_end = latest[~np.isin(latest["key"], now.vehicles["key"]) & (latest["free_s"] < 1.5 * passed_s)]
        done = self._open[np.isin(self._open["key"], near_the_end["key"]) & (self._open["made_s"] < last.time_s)]
        rest_s = near_the_end["free_s"][np.searchsorted(near_the_end["key"], done["key"])]
        self._add(done, last.time_s + np.minimum(rest_s, passed_s) - done["made_s"])
        self._open = self._open[np.isin(self._open["key"], keys_on_course)]

    def _add(self, done: Records, driven_s: Floats) -> None:
        missed_s, column = done["predicted_s"] - driven_s, np.searchsorted(AHEAD_S, done["predicted_s"])
        for row, values in enumerate((None, driven_s, np.abs(missed_s), np.abs(done["free_s"] - driven_s), missed_s)):
            self._sums[row] += np.bincount(column, values, self._sums.shape[1])


def _shares(sums: Floats) -> dict[str, Any]:
    error, free_flow_error = (round(float(sums[row] / sums[_DRIVEN]), 4) for row in (_ERROR, _FREE_ERROR))
    return {"predictions": int(sums[_COUNT]), "error": error, "free_flow_error": free_flow_error}

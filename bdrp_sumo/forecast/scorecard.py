"""Hold the forecast to account: set the time that it gives a vehicle to go beside the time that is then driven."""

from typing import Any

import numpy as np

from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.forecast.lags import Itineraries, Lags, itineraries, misses, on_course
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.arrays import Floats, Longs, Records, owners, spans, starts
from bdrp_sumo.model.network import Network, own_limits_ms
from bdrp_sumo.model.prices import Prices
from bdrp_sumo.model.snapshot import Snapshot

AHEAD_S = (60.0, 120.0, 300.0, 600.0)
"""Errors are summed apart for the times to go up to each of these, and beyond."""
MOST_A_STEP = 2000
"""Predictions. A larger city is sampled."""
_USUAL_ERROR, _FAIR_S = 0.15, 10_000.0
_OPEN = np.dtype([("key", "i8"), ("made_s", "f8"), ("predicted_s", "f8"), ("free_s", "f8")])
_COUNT, _DRIVEN, _ERROR, _FREE_ERROR, _BIAS = range(5)


class Scorecard:
    """A prediction counts once its vehicle has arrived by the route that it was made for.

    An arrival is seen only at the next snapshot. It is timed by free flow from where the vehicle last was.
    """

    def __init__(self, network: Network, parameters: Parameters) -> None:
        self._network, self.lags = network, Lags(len(network.turn_to), parameters)
        self._open, self._latest = np.zeros(0, _OPEN), np.zeros(0, _OPEN)
        self._sums = np.zeros((5, len(AHEAD_S) + 1))
        self._last: Itineraries | None = None

    def check(self, forecast: Forecast, prices: Prices) -> Prices:
        """Settle earlier predictions, and learn from them. Returns these prices corrected, and predicts on those."""
        last, now = self._last, itineraries(forecast, prices)
        if last:
            before, after = on_course(last.snapshot, now.snapshot)
            missed = misses(self._network, last, now, (before, after), prices.floor_s)
            self.lags.learn(missed, now.snapshot.time_s - last.snapshot.time_s)
            self._settle(last.snapshot, now.snapshot, now.snapshot.vehicles["key"][after])
        self._last, self._latest = now, self._predictions(now)
        self._open = np.concatenate((self._open, self._latest))
        return self.lags.corrected(prices)

    @property
    def error(self) -> float:
        """So far, as a share of the time driven. It starts at the usual error."""
        return float((self._sums[_ERROR].sum() + _USUAL_ERROR * _FAIR_S) / (self._sums[_DRIVEN].sum() + _FAIR_S))

    def figures(self) -> dict[str, Any] | None:
        """For summary.json. Errors are shares of the time driven."""
        if not self._sums[_COUNT].any():
            return None
        ahead = zip((*AHEAD_S, None), self._sums.T, strict=True)
        return _shares(total := self._sums.sum(axis=1)) | {
            "bias": round(float(total[_BIAS] / total[_DRIVEN]), 4),
            "by_time_ahead": [{"up_to_s": up_to_s, **_shares(sums)} for up_to_s, sums in ahead if sums[_COUNT]],
        }

    def _predictions(self, now: Itineraries) -> Records:
        """For vehicles under way with no stop ahead, in order of key. A sample keeps to the same ones."""
        network, snapshot, vehicles = self._network, now.snapshot, now.snapshot.vehicles
        start, size = snapshot.route_start, np.diff(snapshot.route_start)
        stride = 1 << (len(vehicles) // MOST_A_STEP).bit_length()
        rows = np.flatnonzero(
            vehicles["on_road"] & vehicles["known"] & (vehicles["last"] == size - 1) & (vehicles["key"] % stride == 0)
        )
        rows = rows[np.argsort(vehicles["key"][rows])]
        at = spans(start[rows], size[rows])
        edges, vclass = snapshot.route_edges[at], np.repeat(vehicles["vclass"][rows], size[rows])
        limits_ms = own_limits_ms(network, edges, vclass, network.speed_ms[edges])
        class_s = network.length_m[edges] * (1 / limits_ms - 1 / network.speed_ms[edges])  # Prices lack it.
        free_s = network.free_s[edges] + class_s + np.append(network.crossing_s, 0.0)[now.turns[at]]
        made = np.zeros(len(rows), _OPEN)
        made["key"], made["made_s"] = vehicles["key"][rows], snapshot.time_s
        made["predicted_s"] = now.times_s[start[rows + 1] - 1]
        owner = owners(starts(size[rows]))
        made["predicted_s"] += np.bincount(owner, np.append(self.lags.lag_s, 0.0)[now.turns[at]], len(rows))
        made["free_s"] = np.bincount(owner, free_s, len(rows))
        here = starts(size[rows])[:-1]  # The model has driven this edge at the class's limit already.
        made["free_s"] -= vehicles["position_m"][rows] / limits_ms[here]
        made["predicted_s"] += np.bincount(owner, class_s, len(rows)) - class_s[here]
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

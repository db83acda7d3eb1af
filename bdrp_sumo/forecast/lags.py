"""Close the loop: learn by how much each turn takes longer or less than its price says."""

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.corrections import full_roads
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.progress import Itineraries
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Singles
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import Prices


class Lags:
    """A vehicle's lag is how much later it will leave its present road than was said a step ago.

    It is shared among the turns between, by how unsure each was. A vehicle before a full road is left out, because
    its road is blocked and not slow: the forecast's queues account for that, and for its end.
    """

    def __init__(self, network: Network, parameters: Parameters) -> None:
        self._network, self._parameters = network, parameters
        self._sums = np.zeros((2, len(network.turn_to)))  # Seconds, and the vehicles that they are of.
        self.lag_s: Floats = np.zeros(len(network.turn_to))

    def observe(self, last: Itineraries, now: Itineraries, before: Longs, after: Longs, prices: Prices) -> None:
        """`before` and `after` are the rows of the vehicles that are on course."""
        parameters, passed_s = self._parameters, now.snapshot.time_s - last.snapshot.time_s
        start, here = last.snapshot.route_start, now.snapshot.route_start[after]
        then = start[before + 1] - (now.snapshot.route_start[after + 1] - here)
        late_s = np.clip(
            passed_s + now.times_s[here] - last.times_s[then], -parameters.most_lag_s, parameters.most_lag_s
        )
        turn, vehicles = now.turns[here], now.snapshot.vehicles[after]
        blocked = np.append(full_roads(self._network, now.snapshot)[self._network.turn_to], False)[turn]
        at_a_stop = (vehicles["speed_ms"] == 0) & (vehicles["halted_s"] == 0) & ~vehicles["steerable"]
        counts = ~blocked & ~at_a_stop & (turn >= 0)
        self._sums *= np.exp(-passed_s / parameters.lag_memory_s)
        spans = start[before][counts], then[counts]
        _share_out(last.turns, last.times_s, *spans, late_s[counts], prices.floor_s, self.lag_s, self._sums)
        self.lag_s = parameters.lags * self._sums[0] / (self._sums[1] + parameters.lag_prior)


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
    lag_s: Floats,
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
                elif turn >= 0:  # The prices held a lag already, for each turn that has been taken.
                    sums[0, turn] += late_s[row] * weight / total + lag_s[turn] * (at < last[row])
                    sums[1, turn] += at < last[row]

"""Trust the forecast only as far as it has earned.

Connected vehicles measure the delay at each turn that they take. The mean of the latest such delays is a second guess
of the next one. At each turn, prices lean on that guess where it has lately been nearer than the forecast.
"""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import blocking_s
from bdrp_sumo.forecast.scorecard import Rehearsal
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import OTHERS, OWN, Prices
from bdrp_sumo.model.snapshot import Snapshot

AHEAD_S = (30.0, 150.0)
"""Guesses are judged at the turns that a vehicle is to enter this far ahead, where most choices lie."""
_GUESS = np.dtype([("passage", "i8"), ("made_s", "f8"), ("forecast_s", "f8"), ("measured_s", "f8")])
_OPEN_S = 600.0
"""A guess that is not settled after this long was for a route that has been given up."""
_USUAL_LEAD_S = 15.0
"""By how much the two guesses usually differ."""


class _Probes(NamedTuple):
    """The connected vehicles that are in two snapshots in a row, and what they have lost between the two."""

    before: Longs  # Their rows in the first, ...
    after: Longs  # ... and in the second.
    start: Ints  # The first one's routes, with the turn at the end of each edge.
    edges: Ints
    turns: Ints
    lost_before_s: Floats  # By row of each: the delay so far on its present edge.
    lost_after_s: Floats
    passed_s: Floats  # Beside `edges`: the whole delay at a turn that has been taken since, or else NaN.
    accrued_s: Floats  # By turn: the delay that arose between the two.


@hot_kernel
def _follow(
    probes: _Probes, last: Records, now: Records, length_m: Floats, prices: Prices, usual_s: Floats, step_s: float
) -> None:
    """What a vehicle lost in a step is shared among the turns that it passed, by their usual delays."""
    for index in range(len(probes.before)):
        was = last[probes.before[index]]
        vehicle = now[probes.after[index]]
        first = at = probes.start[probes.before[index]]
        free_s = weight = stood_s = here = 0.0
        while probes.edges[at] != vehicle.edge and probes.turns[at] >= 0:
            free_s += prices.floor_s[probes.turns[at]]
            weight += usual_s[probes.turns[at]]
            at += 1
        turn = probes.turns[at]
        if probes.edges[at] != vehicle.edge or probes.turns[first] < 0:
            continue  # It has left that route, or is at its end.
        free_s -= prices.drive_s[probes.turns[first]] * was.position_m / length_m[was.edge]
        if turn >= 0:
            free_s += prices.drive_s[turn] * vehicle.position_m / length_m[vehicle.edge]
        if turn >= 0 and (vehicle.lane >= 0 or at == first):  # Inside a junction, it is still at the turn before.
            slow = 1.0 - vehicle.speed_ms * prices.drive_s[turn] / length_m[vehicle.edge]
            stood_s = vehicle.halted_s
            here = usual_s[turn] * max(slow, 0.01)
        lost_s = max(step_s - free_s, -0.25 * step_s)  # A fast driver gains some, and a teleport is no drive.
        stood_s = max(min(stood_s, step_s, lost_s), 0.0)
        each_s = (lost_s - stood_s) / (weight + here)
        carried_s = probes.lost_before_s[probes.before[index]]
        for passed in range(first, at):
            part_s = each_s * usual_s[probes.turns[passed]]
            probes.accrued_s[probes.turns[passed]] += part_s
            probes.passed_s[passed] = carried_s + part_s
            carried_s = 0.0
        if turn >= 0:
            probes.accrued_s[turn] += stood_s + each_s * here
        probes.lost_after_s[probes.after[index]] = carried_s + stood_s + each_s * here


def _doubt(earned: Floats) -> Floats:
    """`earned` is the share of its lead that came true. At a half, the forecast was as near as the measured delays."""
    return np.clip(1.0 - 2.0 * earned, 0.0, 1.0)


class Trust:
    def __init__(self, network: Network, parameters: Parameters) -> None:
        self._network = network
        self._parameters = parameters
        self._delay_s = np.zeros(len(network.turn_to))  # Summed over the latest passages, ...
        self._passages = np.zeros(len(network.turn_to))  # ... of which there were so many.
        # By turn, the two sums of a regression: how much of the forecast's lead over the measured times came true.
        self._promised = np.zeros(len(network.turn_to))
        self._kept = np.zeros(len(network.turn_to))
        self._guesses = np.zeros(0, _GUESS)
        self._last: Snapshot | None = None
        self._lost_s = np.zeros(0)
        self.doubt = 0.0
        """How far the prices of the whole network lean on measured times, from 0 to 1."""

    def lean(self, forecast: Forecast, prices: Prices, rehearsal: Rehearsal, mean_delay_s: Floats) -> Prices:
        """Learn from the last step, and return the prices to go by. `mean_delay_s` is the forecast's, by turn."""
        now = forecast.snapshot
        self._measure(now, prices)
        # A delay that was measured in a queue is soon out of date once nobody stands there.
        standing = np.bincount(now.vehicles["edge"][now.halted()], minlength=len(self._network.edge_ids))
        excess_s = np.maximum(self._delay_s - self._passages * (mean_delay_s + _USUAL_LEAD_S), 0.0)
        self._delay_s -= 0.5 * excess_s * (standing[self._network.turn_from] == 0)
        few = self._parameters.few_probes
        measured_s = np.maximum((self._delay_s + few * mean_delay_s) / (self._passages + few), 0.0)
        self._guess(now, rehearsal, measured_s)

        prior = self._parameters.few_guesses * _USUAL_LEAD_S**2
        weight = 1.0 / (self._promised + prior)
        earned = (weight @ self._kept + 1.0) / (weight @ self._promised + 1.0)
        self.doubt = float(_doubt(earned))
        lean = _doubt((self._kept + prior * earned) * weight)
        held = forecast.end.roads.gates["held_s"][self._network.link_start[:-1]] > now.time_s
        turns = np.flatnonzero((lean > 0) & ~held)
        if not len(turns):
            return prices
        table = prices.table.copy()
        waits = prices.waits.copy()
        share = lean[turns, None].astype(np.float32)
        table[turns, :, OWN] += share * ((prices.floor_s + measured_s)[turns, None] - table[turns, :, OWN])
        # A queue that hardly delays its own vehicles cannot cost others much.
        most_s = (blocking_s(forecast, self._parameters) + 2.0 * measured_s)[turns, None]
        table[turns, :, OTHERS] -= share * np.maximum(table[turns, :, OTHERS] - most_s, 0.0)
        waits[turns] *= 1.0 - share
        return prices._replace(table=table, waits=waits)

    def _measure(self, now: Snapshot, prices: Prices) -> None:
        last = self._last
        lost_before_s = self._lost_s
        self._last = now
        self._lost_s = np.zeros(len(now.vehicles))
        if last is None:
            return
        _, before, after = np.intersect1d(last.vehicles["key"], now.vehicles["key"], True, return_indices=True)
        driving = (last.vehicles["known"] & last.vehicles["on_road"])[before] & now.vehicles["on_road"][after]
        # Who stands at a stop of their own is not delayed.
        driving &= ((now.vehicles["speed_ms"] > 0) | (now.vehicles["halted_s"] > 0))[after]
        turns = last.route_turns(self._network)
        probes = _Probes(
            before[driving],
            after[driving],
            last.route_start,
            last.route_edges,
            turns,
            lost_before_s,
            self._lost_s,
            np.full(len(turns), np.nan),
            np.zeros(len(self._delay_s)),
        )
        step_s = now.time_s - last.time_s
        usual_s = np.maximum(self._delay_s, 0.0) / (self._passages + 1.0) + 2.0
        _follow(probes, last.vehicles, now.vehicles, self._network.length_m, prices, usual_s, step_s)
        done = np.flatnonzero(~np.isnan(probes.passed_s))
        kept = np.exp(-step_s / self._parameters.measured_s)
        self._delay_s = kept * self._delay_s + probes.accrued_s
        self._passages = kept * self._passages + np.bincount(turns[done], minlength=len(self._passages))
        keys = last.vehicles["key"][np.searchsorted(last.route_start, done, "right") - 1]
        self._judge(self._passage(keys, turns[done]), probes.passed_s[done], now.time_s, step_s)

    def _passage(self, keys: Longs, turns: Ints) -> Longs:
        """One number for a vehicle and a turn."""
        return keys * len(self._kept) + turns

    def _guess(self, now: Snapshot, rehearsal: Rehearsal, measured_s: Floats) -> None:
        soon = (rehearsal.turns >= 0) & (rehearsal.enters_s > AHEAD_S[0]) & (rehearsal.enters_s < AHEAD_S[1])
        turns = rehearsal.turns[soon]
        guesses = np.zeros(len(turns), _GUESS)
        guesses["passage"] = self._passage(now.vehicles["key"][rehearsal.rows[rehearsal.owner[soon]]], turns)
        guesses["made_s"] = now.time_s
        guesses["forecast_s"] = rehearsal.delay_s[soon]
        guesses["measured_s"] = measured_s[turns]
        self._guesses = np.concatenate((self._guesses, guesses))

    def _judge(self, passages: Longs, delays_s: Floats, now_s: float, step_s: float) -> None:
        order = np.argsort(passages)
        known = np.append(passages[order], -1)
        place = np.searchsorted(known[:-1], self._guesses["passage"])
        settled = known[place] == self._guesses["passage"]
        guesses = self._guesses[settled]
        self._guesses = self._guesses[~settled & (self._guesses["made_s"] > now_s - _OPEN_S)]
        lead_s = guesses["forecast_s"] - guesses["measured_s"]
        true_s = delays_s[order[place[settled]]] - guesses["measured_s"]
        turn = guesses["passage"] % len(self._kept)
        kept = np.exp(-step_s / self._parameters.record_s)
        # No single guess may decide, however far off it was.
        promised = np.minimum(lead_s**2, (4 * _USUAL_LEAD_S) ** 2)
        came_true = np.clip(lead_s * true_s / (lead_s**2 + 1e-9), -1.0, 2.0)
        self._promised = kept * self._promised + np.bincount(turn, promised, len(self._kept))
        self._kept = kept * self._kept + np.bincount(turn, promised * came_true, len(self._kept))

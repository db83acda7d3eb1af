"""Mix earlier prices into new ones, because one forecast is noisy."""

import math
from functools import partial

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.arrays import Ints, Singles
from bdrp_sumo.model.prices import OTHERS, OWN, SLOPE, Prices, moment_at, moment_s
from bdrp_sumo.threads import in_parts


def smooth(group: Ints, last: Prices, prices: Prices, parameters: Parameters) -> None:
    """Waits are hardly mixed for the next seconds, which the new forecast knows much better."""
    passed_s = prices.time_s - last.time_s
    weight = parameters.smoothing ** (passed_s / prices.bin_s)
    in_parts(partial(_mix_table, group, last, prices, weight), len(group))
    at_s = moment_s(np.arange(prices.waits.shape[1]))
    before = np.array([moment_at(each + passed_s) for each in at_s], np.int32)
    weights = (weight * at_s / (at_s + parameters.fresh_s)).astype(np.float32)
    in_parts(partial(_mix_waits, last.waits, prices.waits, before[before < last.waits.shape[1]], weights), len(group))


@hot_kernel
def _mix_waits(old: Singles, new: Singles, before: Ints, weights: Singles, first: int, end: int) -> None:
    for turn in range(first, end):
        for moment in range(len(before)):
            new[turn, moment] += weights[moment] * (old[turn, before[moment]] - new[turn, moment])


@hot_kernel
def _mix_table(group: Ints, last: Prices, prices: Prices, weight: float, first: int, end: int) -> None:
    """The earlier prices are those for the same moments, as their awards left them."""
    passed = (prices.time_s - last.time_s) / prices.bin_s
    shift, part = int(passed), passed % 1.0
    for turn in range(first, end):
        for slot in range(min(prices.table.shape[1], last.table.shape[1] - math.ceil(passed))):
            own_s, others_s, slope_s = 0.0, 0.0, 0.0
            for column in range(slot + shift, slot + math.ceil(passed) + 1):  # A new bin can lie across two old ones.
                old, share = last.table[turn, column], part if column > slot + shift else 1.0 - part
                added_s = old[SLOPE] * last.booked[group[turn], column]
                own_s += share * (prices.floor_s[turn] + old[OWN] + added_s - last.floor_s[turn])
                others_s += share * max(old[OTHERS] + added_s, 0.0)
                slope_s += share * old[SLOPE]
            new = prices.table[turn, slot]
            new[OWN] += weight * (own_s - new[OWN])
            new[OTHERS] += weight * (others_s - new[OTHERS])
            new[SLOPE] += weight * (slope_s - new[SLOPE])

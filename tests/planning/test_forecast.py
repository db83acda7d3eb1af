"""The forecast's three verbs."""


import numpy as np
import pytest
import scenes
import tiny
from scenes import snapshot

from bdrp_sumo import Settings
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.model.prices import OTHERS


def predict(network, seen, trial=(), **settings):
    return Forecaster(network, Settings(**settings), Parameters()).predict(seen, np.random.default_rng(1), trial)


@pytest.mark.parametrize("step_s", [5, 10, 15, 30, 40])
def test_earlier_prices_move_on_with_time(step_s):
    network, keep_all = scenes.read(tiny.fork()), Parameters(smoothing=1.0)
    prices = price(predict(network, snapshot(network)), keep_all)
    prices.table[0, 8, OTHERS] = 100.0
    for time_s in range(step_s, 121, step_s):
        prices = price(predict(network, snapshot(network, time_s=time_s)), keep_all, prices)
    assert np.average(np.arange(16), weights=prices.table[0, :, OTHERS]) == pytest.approx(4, abs=0.05)

"""Mechanisms that the measured cities hardly need, each in the situation that it is for."""

from statistics import mean

import numpy as np
import pytest
import scenes
import tiny

import bdrp_sumo
from bdrp_sumo import Settings
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.model.prices import OTHERS
from bdrp_sumo.planning.bdrp import ForecastBdrp


def queue_across_a_fork(folder):
    """The queue for a signal reaches back over the fork, where it blocks those who never pass that signal."""
    plan = ("--no-turnarounds", "--tls.red.time", "40", "--tls.cycle.time", "60")
    net = tiny.fork(signal=True, ab={"length": 60}, cd={"length": 1700}, args=plan)
    routes = tiny.flow(150, period_s=5.5) + tiny.flow(200, period_s=4, edges="pre in ac", id="local")
    return tiny.scenario(folder, routes, net=net)


def summaries(config, seeds, **changes):
    """With the usual parameters, and with these."""
    changed = type("Changed", (ForecastBdrp,), {"parameters": Parameters(**changes)})
    for strategy in (ForecastBdrp, changed):
        folder = config.parent / strategy.__name__
        yield [bdrp_sumo.run(config, out=folder / str(seed), seed=seed, strategy=strategy).summary for seed in seeds]


def test_counting_those_whom_a_queue_blocks_shortens_trips(tmp_path):
    both = summaries(queue_across_a_fork(tmp_path), (1, 2, 3), spillback=0.0)
    on_s, off_s = (mean(run["mean_trip_s"] for run in runs) for runs in both)
    assert on_s < 0.95 * off_s


def test_a_queue_that_moves_off_more_slowly_than_the_model_knows_is_learned(tmp_path):
    plan = ("--no-turnarounds", "--tls.red.time", "20", "--tls.cycle.time", "50")
    net = tiny.fork(signal=True, ab={"length": 900}, ac={"length": 20_000}, args=plan)
    routes = '<vType id="slow" startupDelay="2"/>' + tiny.flow(130, period_s=5, type="slow")
    [on], [off] = summaries(tiny.scenario(tmp_path, routes, net=net), [1], rate_spread=0.0)
    assert on["forecast"]["error"] < 0.8 * off["forecast"]["error"]


def prices_of(network, *seen):
    forecaster = Forecaster(network, Settings(), Parameters())
    for each in seen:
        forecaster.observe(each)
    return price(forecaster.predict(seen[-1], np.random.default_rng(1)), Parameters())


def test_passing_those_who_wait_to_depart_delays_them():
    network = scenes.read(tiny.fork())
    turn = network.turns(*scenes.edges(network, "ab bd"))
    waiting = scenes.cars("ab bd out", 60, on_road=False, speed_ms=0.0)
    assert prices_of(network, scenes.snapshot(network)).table[turn, 1, OTHERS] == 0
    assert prices_of(network, scenes.snapshot(network, waiting)).table[turn, 1, OTHERS] > 30


@pytest.mark.parametrize("others", [{"known": False}, {"steerable": False}], ids=["unconnected", "refusing"])
@pytest.mark.parametrize(("guided", "times"), [(60, 1.0), (30, 2.0), (0, 3.0)])
def test_a_queue_costs_more_the_fewer_follow_advice(guided, times, others):
    network = scenes.read(tiny.fork())
    waiting = scenes.cars("ab bd out", guided, on_road=False)
    waiting += scenes.cars("ab bd out", 60 - guided, on_road=False, **others)
    forecaster = Forecaster(network, Settings(), Parameters())
    forecast = forecaster.predict(scenes.snapshot(network, waiting), np.random.default_rng(1))
    plain = price(forecast, Parameters(unguided=0.0)).table[..., OTHERS]
    assert plain.max() > 30
    assert price(forecast, Parameters()).table[..., OTHERS] == pytest.approx(times * plain)

"""Mechanisms that the measured cities hardly need, each in the situation that it is for."""

from statistics import mean

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import Incident
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.planning.bdrp import ForecastBdrp


def slowed_unannounced(folder):
    """Only the traffic can show that the short way has become slow."""
    config = tiny.scenario(folder, tiny.flow(300, period_s=3), net=tiny.fork(ab={"length": 300}, ac={"length": 900}))
    return config, [Incident(where="bd", begin_s=60, speed_ms=2, announced=False)]


def closed_unannounced(folder):
    """Only those who stand before it can show that the short way is closed."""
    config = tiny.scenario(folder, tiny.flow(120, period_s=8), net=tiny.fork(ab={"length": 300}, ac={"length": 900}))
    return config, [Incident(where="bd", begin_s=60, end_s=900, announced=False)]


def queue_across_a_fork(folder):
    """The queue for a signal reaches back over the fork, where it blocks those who never pass that signal."""
    plan = ("--no-turnarounds", "--tls.red.time", "40", "--tls.cycle.time", "60")
    net = tiny.fork(signal=True, ab={"length": 60}, cd={"length": 1700}, args=plan)
    routes = tiny.flow(150, period_s=5.5) + tiny.flow(200, period_s=4, edges="pre in ac", id="local")
    return tiny.scenario(folder, routes, net=net), []


@pytest.mark.parametrize(
    ("mechanism", "scene"),
    [("learning", slowed_unannounced), ("holding", closed_unannounced), ("spillback", queue_across_a_fork)],
)
def test_it_shortens_trips(mechanism, scene, tmp_path):
    config, incidents = scene(tmp_path)
    without = type("Without", (ForecastBdrp,), {"parameters": Parameters(**{mechanism: 0.0})})

    def trip_s(strategy, seed):
        out = tmp_path / f"{strategy.__name__}{seed}"
        result = bdrp_sumo.run(config, out=out, engine="sumo", seed=seed, strategy=strategy, incidents=incidents)
        return result.summary["mean_trip_s"]

    on_s = mean(trip_s(ForecastBdrp, seed) for seed in (1, 2, 3))
    off_s = mean(trip_s(without, seed) for seed in (1, 2, 3))
    assert on_s < 0.95 * off_s

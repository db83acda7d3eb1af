"""Add one more car to the forecast, and set what it and the others then lose beside the price that was quoted."""

from dataclasses import replace

import numpy as np
import pytest
import scenes
import tiny
from scenes import cars, snapshot

from bdrp_sumo import Reroute, Settings
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.model.prices import OTHERS, moment_s
from bdrp_sumo.model.signals import Signal
from bdrp_sumo.planning.graph import GraphMaker, Start
from bdrp_sumo.planning.paths import path_cost

ROUTE = "pre " + tiny.SHORT
SIGNAL = ("--no-turnarounds", "--tls.red.time", "25", "--tls.cycle.time", "50")
# The delay to others is quoted at a discount, as a real queue may not last as forecast. The model's own does.
AS_IT_IS = Parameters(departures=0.0, caution=0.0, trust_s=1e4)


def predict(network, vehicles, trial=()):
    seen = snapshot(network, vehicles)
    return Forecaster(network, Settings(horizon_s=900), AS_IT_IS).predict(seen, np.random.default_rng(1), trial)


def departing(route, times_s):
    return [(route, {"on_road": False, "depart_s": time_s}) for time_s in times_s]


def quoted_and_lost(network, traffic):
    """Own time and delay to others, as priced and as in the model, for a car that departs at each of many times."""
    before = predict(network, traffic)
    graph, prices = GraphMaker(network).graph(before.snapshot), price(before, AS_IT_IS)
    path, rows = np.array(scenes.edges(network, ROUTE), np.int32), []
    for time_s in np.arange(5.0, 200.0, 7.0):
        own_s, others_s = path_cost(graph, prices, path, Start(time_s, 1.0, scenes.CAR))
        *others, own = predict(network, traffic + departing(ROUTE, [time_s])).arrival_s
        rows.append((own_s + before.drive_s[path[-1]], others_s, own - time_s, sum(others) - before.arrival_s.sum()))
    return np.array(rows).T


def stream(route, period_s):
    return departing(route, np.sort(np.random.default_rng(2).uniform(0, 240, int(240 / period_s))))


SCENES = {
    "empty road": (lambda: tiny.fork(), []),
    "empty signal": (lambda: tiny.fork(signal=True, args=SIGNAL), []),
    "busy signal": (lambda: tiny.fork(signal=True, args=SIGNAL), stream(ROUTE, 6)),
    "overloaded signal": (lambda: tiny.fork(signal=True, args=SIGNAL), stream(ROUTE, 3.6)),
    "bottleneck": (lambda: tiny.fork(bd={"speed": 3}), stream(ROUTE, 3.6)),
    "giving way": (lambda: tiny.fork(cd={"priority": 9}, out={"priority": 9}), stream("ac cd out", 6)),
}


@pytest.mark.parametrize("scene", SCENES)
def test_the_price_is_what_one_more_car_costs(scene):
    net, traffic = SCENES[scene]
    network = scenes.read(net())
    own_s, others_s, own_lost_s, others_lost_s = quoted_and_lost(network, cars("out") + traffic)
    print(f"{scene}: own {own_s.mean():.0f} s for {own_lost_s.mean():.0f} s,", end=" ")
    print(f"each {np.abs(own_s - own_lost_s).mean():.1f} s off;", end=" ")
    print(f"others {others_s.mean():.0f} s for {others_lost_s.mean():.0f} s")
    assert own_s.mean() == pytest.approx(own_lost_s.mean(), rel=0.08)
    assert np.abs(own_s - own_lost_s).mean() < 0.1 * own_lost_s.mean()
    assert others_s.mean() == pytest.approx(others_lost_s.mean(), rel=0.2, abs=1)


def test_a_queue_that_outlasts_the_forecast_still_waits_for_its_green():
    network = scenes.read(tiny.fork(signal=True))
    red = replace(network, signals=[Signal("b", 0.0, (5000.0, 30.0), ("r", "G"))])
    forecast = predict(red, cars("out") + departing(ROUTE, [650.0]))
    (turn,) = red.turns(*np.array([scenes.edges(red, "ab bd")]).T)
    waits_s = price(forecast, AS_IT_IS).waits[turn]
    assert (np.diff(moment_s(np.arange(len(waits_s))) + waits_s) > -1).all(), "who comes later would leave sooner"


@pytest.mark.parametrize(("other", "blocked"), [("ew", False), ("ns", True)])
def test_a_stub_before_a_signal_costs_only_the_traffic_that_crosses_its_entry(other, blocked):
    nodes = {"w": (-200, 0), "c": (0, 0), "b": (30, 0, {"type": "traffic_light"}), "e": (200, 0)}
    edges = {"wc": ("w", "c"), "cb": ("c", "b", {"length": 8}), "be": ("b", "e")}
    edges |= {"eb": ("e", "b"), "bc": ("b", "c"), "cw": ("c", "w")}
    if blocked:
        nodes, edges = nodes | {"n": (0, 200), "s": (0, -200)}, edges | {"nc": ("n", "c"), "cs": ("c", "s")}
    network = scenes.read(tiny.network(nodes, edges, "", SIGNAL))
    route = {"ew": "eb bc cw", "ns": "nc cs"}[other]
    forecast = predict(network, cars("be") + departing(route, np.arange(0.0, 450, 10)) + stream("wc cb be", 30))
    (turn,) = network.turns(*np.array([scenes.edges(network, "cb be")]).T)
    charged, free = (price(forecast, each).table[turn, :, OTHERS] for each in (AS_IT_IS, AS_IT_IS._replace(box_s=0.0)))
    assert charged - free == pytest.approx(blocked * AS_IT_IS.box_s * 45 / forecast.horizon_s, abs=1e-3)


def test_a_trial_route_gives_what_the_same_route_would():
    network = scenes.read(tiny.fork(signal=True, args=SIGNAL))
    traffic, long_way = stream(ROUTE, 4), "pre " + tiny.LONG
    tried = predict(network, cars(ROUTE) + traffic, [Reroute(0, scenes.edges(network, long_way))]).arrival_s
    assert tried.tolist() == predict(network, cars(long_way) + traffic).arrival_s.tolist()
    assert tried[0] != predict(network, cars(ROUTE) + traffic).arrival_s[0]

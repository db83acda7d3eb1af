"""The forecast's three verbs."""

from dataclasses import replace

import numpy as np
import pytest
import scenes
import tiny
from scenes import queue, snapshot

import bdrp_sumo
from bdrp_sumo import Settings, threads
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.model.prices import OTHERS

LONG_RED = ("--no-turnarounds", "--tls.red.time", "40", "--tls.cycle.time", "70")


def predict(network, seen, trial=(), **settings):
    return Forecaster(network, Settings(**settings), Parameters()).predict(seen, np.random.default_rng(1), trial)


@pytest.mark.parametrize("step_s", [5, 10, 15, 30, 40])
def test_earlier_prices_move_on_with_time(step_s):
    network, keep_all = scenes.read(tiny.fork()), Parameters(smoothing=1.0)
    prices = price(predict(network, snapshot(network)), keep_all)
    prices.table[0, 8, OTHERS] = 100.0
    for time_s in range(step_s, 121, step_s):
        prices = price(predict(network, snapshot(network, time_s=time_s)), keep_all, prices)
    assert np.average(np.arange(16), weights=prices.table[0, :, OTHERS]) == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize(("teleport_s", "arrives"), [(60.0, True), (300.0, False), (np.inf, False)])
def test_a_stuck_vehicle_is_moved_on_when_the_scenario_says(teleport_s, arrives):
    red = ("--no-turnarounds", "--tls.red.time", "900", "--tls.cycle.time", "930")
    network = scenes.read(tiny.fork(signal=True, args=red))
    seen = replace(snapshot(network, queue("ab bd out", 1), time_s=40.0), teleport_s=teleport_s)
    assert np.isfinite(predict(network, seen, horizon_s=240).arrival_s[0]) == arrives


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
@pytest.mark.parametrize(("option", "teleport_s"), [("45", 45.0), ("-1", np.inf)])
def test_a_snapshot_has_the_scenario_s_time_to_teleport(engine, option, teleport_s, tmp_path):
    seen = set()

    class Watch(bdrp_sumo.Strategy):
        def plan(self, snapshot):
            seen.add(snapshot.teleport_s)

    config = tiny.scenario(tmp_path, tiny.flow(1), options={"time-to-teleport": option})
    bdrp_sumo.run(config, out=tmp_path / "out", engine=engine, strategy=Watch)
    assert seen == {teleport_s}


def test_prices_are_the_same_for_any_number_of_threads(monkeypatch):
    network = scenes.read(tiny.grid(signals=True))
    traffic = queue("A0B0 B0B1 B1C1", 15) + scenes.cars("A1B1 B1C1", 9)
    monkeypatch.setattr(threads, "WORTH_A_THREAD", 1)

    def prices(count):
        monkeypatch.setenv("OMP_NUM_THREADS", str(count))
        first = price(predict(network, snapshot(network, traffic)), Parameters())
        return price(predict(network, snapshot(network, traffic, time_s=30.0)), Parameters(), first)

    alone, shared = prices(1), prices(5)
    assert alone.waits.any() and (alone.waits == shared.waits).all() and (alone.table == shared.table).all()


def test_a_run_scores_its_forecast_beside_free_flow(tmp_path):
    config = tiny.scenario(
        tmp_path, tiny.flow(90, period_s=4), net=tiny.fork(signal=True, ac={"length": 3000}, args=LONG_RED)
    )
    errors = bdrp_sumo.run(config, out=tmp_path / "out", seed=1).summary["forecast"]
    assert errors["predictions"] == sum(each["predictions"] for each in errors["by_time_ahead"]) > 200
    assert abs(errors["bias"]) <= errors["error"] < 0.5 * errors["free_flow_error"]
    assert "forecast" not in bdrp_sumo.run(config, out=tmp_path / "tor", strategy="tor").summary

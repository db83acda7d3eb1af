"""Signals that somebody else drives, and a forecast that is wrong."""

import numpy as np
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.forecast import trust
from bdrp_sumo.forecast.estimator import Estimator
from bdrp_sumo.forecast.signal_timing import GreenTimes
from bdrp_sumo.model.signals import RunningSignals, Signal, Stage, as_planned


def test_a_green_that_a_driven_signal_has_left_out_is_still_expected():
    own = Signal("b", 0.0, (30, 3, 30, 3, 30, 3), ("Grr", "yrr", "rGr", "ryr", "rrG", "rry"))
    shown = [("Grr", 12), ("yrr", 3), ("rGr", 42), ("ryr", 3), ("Grr", 27), ("yrr", 3), ("rGr", 12), ("ryr", 3)]
    online = own._replace(program="online")
    signals = RunningSignals([online], np.zeros(1, int), np.zeros(1), np.zeros(1), [Stage(0, *each) for each in shown])
    greens = GreenTimes([own])
    greens.observe(signals)
    (plan,), (phase,), _, (ends_s,), _ = greens.expected(signals, 0.0)
    assert plan.states[::3] == ("Grr", "rGr", "rrG")
    assert plan.min_s[:3] == (12, 3, 0)
    assert all(plan.response.on_call)
    assert (phase, ends_s) == (0, 12)


def wrong_signal(monkeypatch):
    def expected(self, signals, time_s):
        return as_planned([Signal("b", 0.0, (8.0, 120.0), ("G", "r"))], time_s)

    monkeypatch.setattr(GreenTimes, "expected", expected)


def wrong_capacity(monkeypatch):
    def apply(self, model):
        model.roads.cells["slowness"][self._network.lane_index["ab_0"]] = 12.0

    monkeypatch.setattr(Estimator, "apply", apply)


@pytest.mark.parametrize("spoil", [wrong_signal, wrong_capacity])
def test_a_forecast_that_sees_a_jam_where_there_is_none_loses_its_say(spoil, tmp_path, monkeypatch):
    net = tiny.fork(signal=True, ac={"length": 700})
    config = tiny.scenario(tmp_path, tiny.flow(300, period_s=6), net=net)
    alone_s = bdrp_sumo.run(config, out=tmp_path / "none", seed=1, strategy="none").summary["mean_trip_s"]
    spoil(monkeypatch)
    wary = bdrp_sumo.run(config, out=tmp_path / "wary", seed=1)
    monkeypatch.setattr(trust, "_doubt", np.zeros_like)
    blind = bdrp_sumo.run(config, out=tmp_path / "blind", seed=1)
    assert wary.reroutes["time_s"].max() < 480 < 1500 < blind.reroutes["time_s"].max()
    assert wary.summary["mean_trip_s"] - alone_s < 0.25 * (blind.summary["mean_trip_s"] - alone_s)

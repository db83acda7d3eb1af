"""Each example in docs/examples does what it says."""

import re
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.py")), ids=lambda file: file.stem)
def test_it_is_short_and_its_command_works(file, tmp_path, monkeypatch):
    text = file.read_text(encoding="utf-8")
    assert len(text.splitlines()) < 30
    monkeypatch.chdir(EXAMPLES)
    for command in re.findall(r"^python -m bdrp_sumo (.*)", text, re.MULTILINE):
        assert main([*command.split(), "--engine", "ctm", "--out", str(tmp_path / "out"), "--", "--end", "120"]) == 0


def flows(config, strategy, **changes):
    """Vehicles on the short and on the long way of the fork."""
    out = config.parent / "out"
    result = bdrp_sumo.run(config, out=out, overwrite=True, strategy=f"{EXAMPLES}/{strategy}", seed=1, **changes)
    assert not result.summary["warnings"]
    flow = dict(zip(result.edges["edge"], result.edges["flow"], strict=True))
    return flow["ab"], flow["ac"]


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_the_zone_keeps_out_through_traffic_but_not_its_visitors(engine, tmp_path):
    routes = tiny.flow(20, period_s=8) + tiny.flow(3, period_s=50, edges="pre in ab", id="visitor")
    config = tiny.scenario(tmp_path, routes)
    assert flows(config, "low_emission_zone:Zone", engine=engine, roads=["ab", "bd"], per_km_s=10) == (23, 0)
    assert flows(config, "low_emission_zone:Zone", engine=engine, roads=["ab", "bd"]) == (3, 20)


def test_the_logit_shares_follow_the_times(tmp_path):
    config, logit = tiny.scenario(tmp_path, tiny.flow(200, period_s=6)), "logit_choice:Logit"
    assert flows(config, logit, engine="ctm", k=1) == flows(config, logit, engine="ctm", spread_s=1) == (200, 0)
    longer_s = 15.0
    for spread_s in (20, 1000):
        share = flows(config, logit, engine="ctm", spread_s=spread_s)[1] / 200
        assert share == pytest.approx(1 / (1 + np.exp(longer_s / spread_s)), abs=0.08)


def test_signals_that_follow_the_router_shorten_trips(tmp_path):
    """The short way is slow, and the long way has a light that is shared with a quiet side street."""
    nodes = {"s": (-600, 0), "a": (0, 0), "b": (200, 0), "d": (400, 0), "t": (600, 0), "n": (200, 400), "m": (200, 100)}
    nodes["c"] = (200, 200, {"type": "traffic_light"})
    ends = {"in": "sa", "ab": "ab", "bd": "bd", "ac": "ac", "cd": "cd", "out": "dt", "nc": "nc", "cm": "cm"}
    edges = {name: (*pair, {"speed": 1.5} if name == "ab" else {}) for name, pair in ends.items()}
    routes = tiny.flow(120, period_s=4, edges=tiny.SHORT) + tiny.flow(8, period_s=60, edges="nc cm", id="side")
    config = tiny.scenario(tmp_path, routes, net=tiny.network(nodes, edges))
    drive = runpy.run_path(str(EXAMPLES / "green_for_detours.py"))["drive"]
    fixed, held = drive(str(config), str(tmp_path / "fixed"), 0), drive(str(config), str(tmp_path / "held"))
    assert fixed["arrived"] == held["arrived"] == 128
    assert held["reroutes"] > 60
    assert held["mean_trip_s"] < 0.9 * fixed["mean_trip_s"]

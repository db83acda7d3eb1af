"""A strategy's own parameters, from every place that takes settings."""

import csv
import json
import math
import sys
from pathlib import Path
from typing import ClassVar, Optional

import libsumo
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import BdrpError, Result, Settings, Strategy
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.orders import make_orders
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.running.user_parameters import declared

SOURCE = """
from __future__ import annotations
import json, math, pathlib
from bdrp_sumo import Strategy

class Toll(Strategy):
    toll_s: float = 0
    lanes: int | None = 2
    label: str = "plain"
    strict: bool = False
    roads: tuple[str, ...] = ()
    limit_s: float = math.inf
    helper: OnlyForTypeCheckers = None

    def __init__(self, network, settings):
        seen = {name: getattr(self, name) for name in ("toll_s", "lanes", "label", "strict", "roads", "limit_s")}
        pathlib.Path(f"seen-{self.toll_s:g}.json").write_text(json.dumps(seen))
        super().__init__(network, settings)

class Dear(Toll):
    toll_s = 900

class Other(Strategy):
    scale: float = 1.0
    steps: int = 1
"""
DEFAULTS = {"toll_s": 0.0, "lanes": 2, "label": "plain", "strict": False, "roads": [], "limit_s": math.inf}


@pytest.fixture(autouse=True)
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    Path("toll.py").write_text(SOURCE)
    return str(tiny.scenario(tmp_path, tiny.flow(2)))


def seen(toll_s):
    return json.loads(Path(f"seen-{toll_s}.json").read_text())


def test_flags_win_over_the_file_and_all_is_recorded(config):
    Path("s.toml").write_text('toll_s = 5\nlanes = "none"\nomega = 1\n')
    typed = "--set toll-s=600 --set label=007 --set strict=yes --set roads=ab,bd"
    assert main([config, *f"--strategy toll:Toll --engine ctm --settings s.toml --out a {typed}".split()]) == 0
    wanted = DEFAULTS | {"toll_s": 600.0, "lanes": None, "label": "007", "strict": True, "roads": ["ab", "bd"]}
    assert seen(600) == wanted
    assert Result("a").summary["settings"].items() >= (wanted | {"omega": 1, "limit_s": "inf"}).items()


def test_a_file_may_name_the_strategy(config):
    Path("s.toml").write_text('toll_s = 5\nstrategy = "toll:Toll"\nengine = "ctm"')
    assert main([config, "--settings", "s.toml", "--set", "lanes=3", "--out", "a"]) == 0
    assert seen(5) == DEFAULTS | {"toll_s": 5, "lanes": 3}


def test_from_python_a_value_holds_for_one_run(config):
    settings = Settings(strategy="toll:Dear", engine="ctm")
    assert bdrp_sumo.run(config, out="a", settings=settings, toll_s=7, roads="ab").summary["settings"]["toll_s"] == 7
    assert bdrp_sumo.run(config, out="b", settings=settings).summary["settings"]["toll_s"] == 900
    assert (seen(7)["roads"], seen(900)["roads"]) == (["ab"], [])


def test_a_controller_takes_them(config):
    libsumo.start(["sumo", "-c", config, "--no-step-log"])
    try:
        with pytest.raises(BdrpError, match="Did you mean 'toll_s'"):
            bdrp_sumo.Controller(libsumo, strategy="toll:Toll", tol_s=8)
        controller = bdrp_sumo.Controller(libsumo, out="a", strategy="toll:Toll", toll_s=8)
        controller.step()
        assert controller.close().summary["settings"]["toll_s"] == seen(8)["toll_s"] == 8
    finally:
        libsumo.close()


class Odd(Strategy):
    toll_s: float = 0.0
    lanes: int = 1
    label: Optional[str] = None  # noqa: UP045
    strict: bool = False
    roads: tuple[str, ...] = ()
    unset: float = None
    alpha: float = 1.0
    omega: float
    random: float = 0.5
    table: dict = None
    shared: ClassVar[int] = 0
    later: int
    _secret: int = 0
    bare = 3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"toll_s": "600"}, "toll_s must be a number, not '600'"),
        ({"toll_s": True}, "must be a number"),
        ({"toll_s": math.nan}, "must be a number"),
        ({"toll_s": None}, "must be a number"),
        ({"toll_s": 10**400}, "must be a number"),
        ({"lanes": 1.5}, "must be a whole number"),
        ({"lanes": "inf"}, "must be a whole number"),
        ({"label": 7}, "must be text"),
        ({"strict": 1}, "must be true or false"),
        ({"roads": [1]}, "must be a list of names"),
        ({"tolls": 1}, "Did you mean 'toll_s'"),
        ({"omegga": 1}, "Did you mean 'omega'"),
        ({"zzz": 1}, "The parameters of Odd are toll_s, lanes, label, strict, roads, unset"),
        ({"random": 2}, "name is taken"),
        ({"table": {}}, "type must be float"),
        ({"shared": 1}, "type must be float"),
        ({"later": 1}, "no default"),
        ({"_secret": 1}, "private"),
        ({"bare": 1}, "has no type"),
    ],
)
def test_a_bad_value_is_named_before_anything_is_written(config, changes, words):
    with pytest.raises(BdrpError, match=words):
        bdrp_sumo.run(config, out="a", strategy=Odd, engine="ctm", **changes)
    assert not Path("a").exists()


def test_other_annotations_harm_nothing(config):
    recorded = bdrp_sumo.run(config, out="a", strategy=Odd, engine="ctm").summary["settings"]
    assert recorded.keys() - vars(Settings()).keys() == {"toll_s", "lanes", "label", "strict", "roads"}
    assert declared(bdrp_sumo.Bdrp) == {}


def test_a_setting_that_misses_an_attribute_of_its_name_gets_a_warning(config, caplog):
    [warning] = bdrp_sumo.run(config, out="a", strategy=Odd, engine="sumo", alpha=2, omega=1).summary["warnings"]
    assert warning.startswith("alpha is a setting, so it does not change Odd.alpha")
    planned(config, [Odd], vary={"alpha": [2, 3]})
    assert caplog.messages == [warning]


def test_a_misspelt_hook_and_an_init_without_arguments_are_named(config):
    class Misspelt(Strategy):
        def plans(self, snapshot): ...

    class Bare(Strategy):
        def __init__(self): ...

    [warning] = bdrp_sumo.run(config, out="a", strategy=Misspelt).summary["warnings"]
    assert warning.endswith("Did you mean to override plan?")
    with pytest.raises(BdrpError, match=r"Bare needs `def __init__\(self, network, settings\)`"):
        bdrp_sumo.run(config, out="b", strategy=Bare)


def planned(config, strategies, **plan):
    return read_sweep({"scenarios": [config], "strategies": strategies, "seeds": 1, **plan})[0]


def test_a_stored_run_is_known_by_the_values_in_force(config):
    variants = ["toll:Toll", "toll:Toll@toll_s=0", "toll:Toll@toll_s=600", "toll:Toll@toll_s=6e2,roads=a,b"]
    plain, zero, dear, roads = (order["name"] for order in make_orders(planned(config, variants)))
    assert plain == zero
    assert len({plain, dear, roads}) == 3
    assert make_orders(planned(config, "toll:Toll", settings={"toll_s": 600}))[0]["name"] == dear


def test_a_parameter_reaches_only_those_who_declare_it(config):
    runs = planned(config, ["none", "toll:Other", "toll:Toll", "toll:Toll@toll_s=1"], settings={"toll_s": 5})
    assert [run.parameters.get("toll_s") for run in runs] == [None, None, 5, 1]


@pytest.mark.parametrize(
    ("strategy", "plan", "words"),
    [
        ("toll:Toll@toll_s=much", {}, "toll:Toll@toll_s=much: toll_s must be a number, not 'much'"),
        ("toll:Toll@tol_s=1", {}, "Did you mean 'toll_s'"),
        ("bdrp@toll_s=1", {}, "Unknown setting 'toll_s'"),
        ("bdrp", {"vary": {"toll_s": [1]}}, "Unknown setting 'toll_s'"),
        ("toll:Toll", {"vary": {"tol_s": [1]}}, "Did you mean 'toll_s'"),
        ("toll:Toll", {"vary": {"lanes": [1, 1.5]}}, "whole number"),
        ("toll:Toll", {"settings": {"toll_s": [1, 2]}}, "must be a number"),
        ("toll:Toll@toll_s=1", {"vary": {"toll_s": [1, 2]}}, "both varied and set"),
        ("toll:Other", {"settings": {"scale": 2}}, "scale has a meaning of its own"),
        ("toll:Other", {"vary": {"steps": [1, 2]}}, "steps has a meaning of its own"),
    ],
)
def test_a_batch_names_a_bad_parameter_before_it_runs(config, strategy, plan, words):
    with pytest.raises(BdrpError, match=words):
        planned(config, strategy, **plan)


def test_a_sweep_varies_one_and_compare_finds_its_runs(config):
    plan = {"scenarios": [config], "strategies": ["none", "toll:Toll"], "seeds": 1, "settings": {"engine": "ctm"}}
    rows = bdrp_sumo.sweep(plan | {"vary": {"toll_s": [60, 600]}}, out="study", jobs=1)
    assert [(row["toll_s"], row["status"]) for row in rows] == [(60, "ok")] * 2 + [(600, "ok")] * 2
    assert (seen(60), seen(600)) == (DEFAULTS | {"toll_s": 60}, DEFAULTS | {"toll_s": 600})
    assert len({row["folder"] for row in rows}) == 3
    assert "toll_s" in Path("study/report.html").read_text(encoding="utf-8")

    Path("seen-600.json").unlink()
    line = "--strategies toll:Toll --set toll_s=600 --seeds 1 --engine ctm --out study"
    assert main(["compare", config, *line.split()]) == 0
    with Path("study/results.csv").open(encoding="utf-8-sig") as file:
        assert [row["folder"] for row in csv.DictReader(file)] == [rows[-1]["folder"]]
    assert not Path("seen-600.json").exists()

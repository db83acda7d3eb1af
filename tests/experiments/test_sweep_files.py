"""What a sweep's description means, and what makes a stored run out of date. Nothing is run here."""

import re
import sys

import pytest
import tiny

from bdrp_sumo import Bdrp, BdrpError, Incident, compare, sweep
from bdrp_sumo.experiments import fingerprint
from bdrp_sumo.experiments.orders import make_orders
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.running.strategy_loading import module_sources

SWEEP = """version = 1
scenarios = ["tiny.sumocfg"]
strategies = ["none", "bdrp"]
seeds = 2
sumo_args = ["--end", 300]

[settings]
step_s = 20

[vary]
scale = [0.5, 1, 1.0]
max_detour = ["none", 0.1]
incidents = [[], [{ where = "ab", begin_s = 60, end_s = 120 }]]
"""


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tiny.scenario(tmp_path / "study", additional='<include href="more.xml"/>')


def run_name(config, **plan):
    runs, _ = read_sweep({"scenarios": [config], "strategies": ["none"], "seeds": 1, **plan})
    return make_orders(runs)[0]["name"]


def test_a_sweep_is_every_distinct_combination(config):
    (config.parent / "sweep.toml").write_text(SWEEP)
    runs, plan = read_sweep("study/sweep.toml", ["--step-length", "0.5"])
    assert list(plan["vary"]) == ["scale", "max_detour", "incidents"]
    assert len(runs) == 2**5
    assert len({order["name"] for order in make_orders(runs)}) == 2**4 + 2**3  # max_detour cannot change `none`.
    last = runs[-1]
    assert last.config == config
    assert last.sumo_args == ("--end", "300", "--step-length", "0.5", "--scale", "1.0")
    assert (last.settings.step_s, last.settings.max_detour, runs[0].settings.max_detour) == (20, 0.1, None)
    assert last.settings.incidents == (Incident(where="ab", begin_s=60, end_s=120),)
    assert [runs[0].labels["incidents"], last.labels["incidents"]] == ["none", "ab,begin_s=60,end_s=120"]


def test_a_bom_and_crlf_change_nothing(config):
    (config.parent / "plain.toml").write_text(SWEEP)
    (config.parent / "saved.toml").write_text(SWEEP, encoding="utf-8-sig", newline="\r\n")
    assert read_sweep("study/saved.toml") == read_sweep("study/plain.toml")


def test_a_strategys_file_is_found_beside_the_sweep_file(config):
    (config.parent / "mine.py").write_text("import bdrp_sumo\nclass Mine(bdrp_sumo.Strategy): ...")
    (config.parent / "sweep.toml").write_text('scenarios = "tiny.sumocfg"\nstrategies = "mine.py:Mine"\nseeds = 1')
    [order] = make_orders(read_sweep("study/sweep.toml")[0])
    assert str(config.parent / "mine.py") in order["files"]


def test_our_own_classes_can_be_compared_too(config):
    assert run_name(config, strategies=[Bdrp]).startswith("tiny-Bdrp-seed1")


def test_fleet_size_resizes_a_shipped_scenario(tmp_path, monkeypatch):
    tiny.own_cache(monkeypatch, tmp_path / "cache")
    plan = {"scenarios": "nguyen.sumocfg", "seeds": 1, "settings": {"engine": "ctm"}, "vary": {"fleet_size": [30]}}
    runs, _ = read_sweep(plan)
    assert [run.settings.strategy for run in runs] == ["none", "bdrp"]  # The device is SUMO's.
    assert len(tiny.plain_trips(runs[0].config, "--end", "1")) == 30


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"stratgies": ["none"]}, "Did you mean 'strategies'?"),
        ({"omega": [0, 1]}, "belongs under [settings] or [vary]"),
        ({"vary": {"omgea": [0]}}, "Did you mean 'omega'?"),
        ({"vary": {"vehicles": [9]}}, "scale or fleet_size"),
        ({"vary": {"seed": [1]}}, "Give seeds at the top"),
        ({"vary": {"omega": []}}, "has no values"),
        ({"vary": {"omega": [0, 2]}}, "between 0 and 1"),
        ({"vary": {"scale": [0]}}, "above 0"),
        ({"vary": {"fleet_size": [9]}}, "Use scale"),
        ({"vary": {"omega": [0]}, "settings": {"omega": 1}}, "both fixed and varied"),
        ({"vary": {"scale": [1]}, "sumo_args": ["--scale", "2"]}, "Keep one"),
        ({"settings": {"omega": [0, 1]}}, "under [vary]"),
        ({"settings": {"incidents": [{"where": "nowhere"}]}}, "nowhere"),
        ({"strategies": ["bdpr"]}, "Did you mean 'bdrp'?"),
        ({"strategies": ["__main__:Mine"]}, "Put the class in a .py file"),
        ({"strategies": []}, "one or more names"),
        ({"seeds": 0}, "seeds must be"),
        ({"seeds": True}, "seeds must be"),
        ({"seeds": [1.5]}, "whole number"),
        ({"seeds": 10**5}, "at most"),
        ({"seeds": 10**6}, "from 1 to 100,000"),
        ({"seeds": range(10**12)}, "at most"),
        ({"vary": {"scale": [10**400]}}, "at most"),
        ({"vary": {"fleet_size": [10**9]}}, "at most"),
        ({"vary": {"scale": [10**7]}}, "at most"),
        ({"settings": {"avoid": ["nowhere"]}}, "nowhere"),
        ({"strategies": ["bdrp@omega=0"], "vary": {"omega": [1]}}, "both varied and set"),
        ({"sumo_args": "--end 5"}, "must be a list"),
        ({"sumo_args": ["--no-such-option", "5"]}, "no-such-option"),
        ({"sumo_args": ["--seed", "5"]}, "pairs its runs by seed"),
        ({"scenarios": ["missing.sumocfg"]}, "Cannot find missing.sumocfg"),
        ({"version": 2}, "version 1"),
    ],
)
def test_a_mistake_is_named_before_anything_is_written(config, tmp_path, plan, message):
    with pytest.raises(BdrpError, match=re.escape(message)):
        sweep({"scenarios": [config], **plan})
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    "options", [{"jobs": 0}, {"jobs": 10**9}, {"time_limit_s": float("nan")}, {"executor": "dask"}, {"seed": 1}]
)
def test_bad_options_are_refused(config, options):
    with pytest.raises(BdrpError, match=next(iter(options))[:4]):
        compare(config, **options)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("results.csv", "mine", "not from a batch"),
        ("batch.json", '{"format_version": 2}', "newer"),
        ("batch.json", "[]", "not a batch's list"),
    ],
)
def test_a_folder_that_is_not_ours_is_left_alone(config, tmp_path, file, text, message):
    (out := tmp_path / "out").mkdir()
    (out / file).write_text(text)
    with pytest.raises(BdrpError, match=message):
        compare(config, out=out)
    assert {path.name: path.read_text() for path in out.iterdir()} == {file: text}


def test_every_input_is_in_a_runs_name(config):
    (config.parent / "more.xml").write_text("<additional/>")
    names = [run_name(config)]
    for file in ("tiny.sumocfg", "tiny.net.xml", "tiny.rou.xml", "tiny.add.xml", "more.xml", "tiny.incidents.toml"):
        with (config.parent / file).open("a") as stream:
            stream.write("\n")
        names.append(run_name(config))
    for plan in ({"settings": {"omega": 0.4}}, {"settings": {"engine": "ctm"}}, {"sumo_args": ["--end", "9"]}):
        names.append(run_name(config, **plan))
    assert len(set(names)) == len(names)


def test_a_moved_scenario_keeps_its_runs(config, tmp_path):
    before = run_name(config)
    config.parent.rename(tmp_path / "moved")
    assert run_name(tmp_path / "moved" / config.name) == before


def test_versions_and_our_source_are_in_a_runs_name(config, tmp_path, monkeypatch):
    (package := tmp_path / "package").mkdir()
    monkeypatch.setattr(fingerprint, "PACKAGE", package)
    names = [run_name(config)]
    (package / "planner.py").write_text("GAIN = 1")
    names.append(run_name(config))
    (package / "features.toml").write_text("steered = false")
    names.append(run_name(config))
    (package / "judging").mkdir()
    (package / "judging" / "pairs.py").write_text("LEVEL = 0.05")
    assert run_name(config) == names[-1]
    monkeypatch.setattr(fingerprint.metadata, "version", lambda library: "99")
    assert len({*names, run_name(config)}) == 4


def test_a_users_strategy_and_its_imports_are_in_a_runs_name(config, tmp_path):
    (tmp_path / "own_routers").mkdir()
    sources = {
        "own_routers/__init__.py": "",
        "own_routers/main.py": "from . import costs\nimport bdrp_sumo\nclass Mine(bdrp_sumo.Strategy): ...\n",
        "own_routers/costs.py": "import numpy\ndef late():\n    from own_weights import W\n",
        "own_weights.py": "W = 1\n",
    }
    for file, text in sources.items():
        (tmp_path / file).write_text(text)
    assert module_sources("own_routers.main", [*sys.path, str(tmp_path)]) == sorted(tmp_path / file for file in sources)
    before = run_name(config, strategies=["own_routers.main:Mine"])
    (tmp_path / "own_weights.py").write_text("W = 2\n")
    assert run_name(config, strategies=["own_routers.main:Mine"]) != before


def test_files_in_sumo_args_start_from_the_sweeps_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tiny.scenario(tmp_path / "a, b,c", additional="").parent
    for path in (folder / "x.xml", folder / "y.xml", tmp_path / "x.xml", tmp_path / "here.xml"):
        path.write_text("<routes/>")
    args = ["-r", "x.xml,y.xml", "+a", "x.xml", "-W", "--weight-files=here.xml", "--time-to-teleport", -1]
    (folder / "sweep.toml").write_text(f'scenarios = ["tiny.sumocfg"]\nsumo_args = {args}')
    planned = read_sweep(folder / "sweep.toml", ["--load-state", "x.xml"])[0][0]
    config = read_config(planned.config, planned.sumo_args)
    assert config.route_files == (folder / "x.xml", folder / "y.xml")
    assert config.additional_files == (folder / "tiny.add.xml", folder / "x.xml")
    assert config.files("weight-files") + config.files("load-state") == (tmp_path / "here.xml", tmp_path / "x.xml")
    assert config.flag("no-warnings") and config.teleport_s == -1

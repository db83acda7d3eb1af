"""What a user's own strategy relies on."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scenes
import tiny
from scenes import cars, queue, snapshot
from tiny import LONG, SHORT

import bdrp_sumo
from bdrp_sumo import BdrpError, Settings, Strategy
from bdrp_sumo.experiments.orders import make_orders
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.model.strategies import BUILT_IN
from bdrp_sumo.results.layout import RUN_LOG
from bdrp_sumo.running.strategy_loading import strategy_class

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_the_example_runs_by_its_name_and_helps(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    net = tiny.fork(signal=True, args=("--no-turnarounds", "--tls.red.time", "70", "--tls.cycle.time", "90"))
    config = tiny.scenario(tmp_path, tiny.flow(80), net=net)
    plain, own = (
        bdrp_sumo.run(config, out=tmp_path / str(index), strategy=name, engine=engine, seed=1).summary
        for index, name in enumerate(["none", "avoid_queues:AvoidQueues"])
    )
    assert own["arrived"] == 80
    assert own["reroutes"] > 0
    assert own["mean_trip_s"] < plain["mean_trip_s"]


def fastest(changes, vehicles=None, closed=(), **options):
    network = scenes.read(tiny.fork())
    times_s = [changes.get(name, 10) for name in network.edge_ids]
    seen = snapshot(network, cars(SHORT, 2) + cars(SHORT, steerable=False), closed=closed)
    found = Strategy(network, Settings()).fastest_routes(seen, times_s, vehicles=vehicles, **options)
    return {each.vehicle: scenes.names(network, each.path) for each in found}


def test_fastest_routes():
    assert fastest({}) == {}
    assert fastest({"ab": 20}) == fastest({"ab": math.inf}) == fastest({"ac": 0}) == {0: LONG, 1: LONG}
    assert fastest({"ab": 20}, [1, 2]) == {1: LONG}
    assert fastest({"ab": 20}, []) == {}
    assert fastest({"ab": 20}, [0], min_gain=0.2) == {0: LONG}
    assert fastest({"ab": 20}, [0], min_gain=0.3) == {}
    assert fastest({"ab": 20}, closed=[("cd", 0, 99)]) == {}
    assert fastest({"ac": math.inf}, [0], closed=[("bd", 0, math.inf)]) == {0: LONG}


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({"bd": math.nan}, {}, "'bd' has nan"),
        ({"bd": -1}, {}, "'bd' has -1"),
        ({}, {"vehicles": ["v0"]}, "vehicle numbers"),
        ({}, {"vehicles": [True, False, True]}, "vehicle numbers"),
        ({}, {"vehicles": [3]}, "vehicle numbers"),
        ({}, {"min_gain": 5}, "min_gain"),
    ],
)
def test_fastest_routes_names_a_bad_argument(changes, options, words):
    with pytest.raises(BdrpError, match=words):
        fastest(changes, **options)


def test_fastest_routes_needs_a_time_for_each_edge():
    network = scenes.read(tiny.fork())
    with pytest.raises(BdrpError, match="each of the 7 edges"):
        Strategy(network, Settings()).fastest_routes(snapshot(network), [1, 2])


def test_a_snapshot_counts_and_averages_by_edge():
    network = scenes.read(tiny.fork())
    fleet = cars("ab bd", speed_ms=9.0) + queue("ab bd", 2) + cars("ac cd", on_road=False)
    seen, (ab, ac) = snapshot(network, fleet), scenes.edges(network, "ab ac")
    assert seen.steerable().tolist() == [0, 3]
    assert seen.vehicle_counts()[[ab, ac]].tolist() == [3, 0]
    np.testing.assert_array_equal(seen.mean_speeds_ms()[[ab, ac]], [3.0, np.nan])
    assert np.isnan(snapshot(network).mean_speeds_ms()).all()


def test_every_built_in_name_is_a_strategy():
    assert all(issubclass(strategy_class(name), Strategy) for name in BUILT_IN)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("BDRP", "Did you mean 'bdrp'"),
        ("", "Unknown strategy"),
        (":Mine", "Unknown strategy"),
        ("no_such_module:Mine", "cannot import 'no_such_module'"),
        ("half_written:Mine", "SyntaxError"),
        ("my_ideas:Mien", "Did you mean 'Mine'"),
        ("my_ideas.py:Plain", "subclass of bdrp_sumo.Strategy"),
        ("./my_ideas.py:Mien", "Did you mean 'Mine'"),
        ("./half_written.py:Mine", "SyntaxError"),
        ("nowhere/mine.py:Mine", "No such file.*nowhere"),
        ("a_script:Mine", r"a_script calls sys.exit\(0\) as it is imported"),
        ("./a_script.py:Mine", r"calls sys.exit\(0\) as it is imported"),
    ],
)
def test_a_bad_name_is_explained(name, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("half_written.py").write_text("class Mine(")
    Path("my_ideas.py").write_text("from bdrp_sumo import Strategy\nclass Mine(Strategy): pass\nclass Plain: pass\n")
    Path("a_script.py").write_text("import sys\nsys.exit(0)\n")
    for _ in range(2):  # A failed import leaves no half-made module behind.
        with pytest.raises(BdrpError, match=words):
            strategy_class(name)


def write_version(folder, mark):
    """A strategy whose file name no `import` could spell. It takes its mark from the file beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "its_mark.py").write_text(f"MARK = {mark!r}\n")
    (folder / "queue.v1.py").write_text(
        "from its_mark import MARK\nfrom bdrp_sumo import Strategy\n"
        "class Mine(Strategy):\n    mark = MARK\n"
        "    def plan(self, snapshot):\n        import its_mark\n        print('mark', MARK, its_mark.MARK)\n"
    )


def test_files_of_one_name_in_two_folders_stay_apart(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    write_version(tmp_path / "my ideas", "old")
    write_version(tmp_path / "größer", "new")
    old = strategy_class("my ideas/queue.v1.py:Mine")
    assert (old.mark, strategy_class(f"{tmp_path}/größer/queue.v1.py:Mine").mark) == ("old", "new")
    assert strategy_class("~/my ideas/queue.v1:Mine") is old


def test_a_sweep_finds_files_from_its_folder_and_notices_a_change(tmp_path):
    tiny.scenario(tmp_path, tiny.flow(2))
    names = [f"{folder}/queue.v1.py:Mine" for folder in "ab"]
    for folder in "ab":
        write_version(tmp_path / folder, folder)
    plan = tmp_path / "plan.toml"
    plan.write_text(f"scenarios = ['tiny.sumocfg']\nstrategies = {names}\nseeds = 1\n[settings]\nengine = 'ctm'\n")
    rows = bdrp_sumo.sweep(plan, out=tmp_path / "out", jobs=1)
    assert [(row["strategy"], row["status"]) for row in rows] == [(name, "ok") for name in names]
    for row, mark in zip(rows, "ab", strict=True):
        assert f"mark {mark} {mark}" in (tmp_path / "out" / row["folder"] / RUN_LOG).read_text()

    write_version(tmp_path / "b", "changed")
    tasks = make_orders(read_sweep(plan)[0])
    assert [task["name"] == Path(row["folder"]).name for task, row in zip(tasks, rows, strict=True)] == [True, False]


def test_the_base_class_and_the_device_load_no_compiler():
    code = "import sys, bdrp_sumo.planning.baselines.device; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

"""The tools that make the figures run. How fast is not for a test to say."""

import os
import re
import subprocess
import sys
from pathlib import Path

import tiny

TOOLS = Path(__file__).parents[1] / "tools"


def tool(name, *args):
    variables = {name: value for name, value in os.environ.items() if name != "BDRP_SHARED"}
    return subprocess.run([sys.executable, TOOLS / f"{name}.py", *args], capture_output=True, text=True, env=variables)


def table(output):
    header, rule, *rows = (line.strip("| ").split(" | ") for line in output.splitlines() if line.startswith("|"))
    assert header == ["case", "figure", "measured", "target", "met"]
    assert rule == ["---|---|---|---|---"]
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_every_case_gives_figures_and_a_target(tmp_path):
    config = tiny.scenario(tmp_path / "hankou-rough")
    config.rename(config.with_name("run.sumocfg"))
    done = tool("benchmark", "--small", "--scenarios", tmp_path)
    assert done.returncode == 0, done.stderr
    assert re.match(r".+ cores, \d+ GB", done.stdout)
    rows = table(done.stdout)
    with_target = {row["case"] for row in rows if row["target"] != "-"}
    assert with_target == {"device", "nguyen", "scaling", "planning", "crowd", "start", "meso", "million"}
    assert all(row["measured"][0].isdigit() and row["met"] == "-" for row in rows)
    assert next(row for row in rows if row["figure"] == "second start")["measured"].endswith(" 0 compilations")


def test_a_case_without_its_scenario_is_skipped():
    done = tool("benchmark", "meso")
    assert done.returncode == 0
    assert [(row["case"], row["figure"]) for row in table(done.stdout)] == [("meso", "skipped")]
    assert "--scenarios" in done.stderr


def test_an_unknown_case_is_named():
    done = tool("benchmark", "milion")
    assert done.returncode == 2
    assert "Did you mean 'million'" in done.stderr


def test_a_study_gives_a_row_for_each_strategy_asked_for(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(20))
    few = ("--only", config, "--strategies", f"{TOOLS / 'studies' / 'ablations.py'}:NoLedger")
    done = tool("evidence", "mechanisms", *few, "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert 60 < float(re.search(r"^  NoLedger +3/3 +([\d.]+)", done.stdout, re.MULTILINE)[1]) < 120


def test_the_study_of_days_has_the_accident(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    from studies.designs import STUDIES

    tiny.scenario(tmp_path / "fork").rename(tmp_path / "fork" / "run.sumocfg")
    (tmp_path / "fork" / "accident.toml").write_text('[[incidents]]\nwhere = "bd"\nannounced = false\n')
    runs = STUDIES["days"].runs(tmp_path, ["fork"], [1])
    settings = {(run.labels["case"], run.labels["strategy_label"]): run.settings for run in runs}
    assert len(settings) == 20 and not settings["usual, 100%", "bdrp"].incidents
    device = settings["accident, 20%", "device 30/60 min-gain"]
    assert (device.strategy, device.device_window_s, device.penetration) == ("device", 60, 0.2)
    assert [(each.where, each.announced) for each in device.incidents] == [("bd", False)]


def test_only_pairs_that_sumo_tells_apart_count_for_the_ctms_order(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    from studies.tables import accuracy

    trips_s = {
        "sumo": {"none": (200, 201, 199), "tor": (150, 100, 125), "bdrp": (120, 121, 122)},
        "ctm": {"none": (110, 110, 110), "tor": (100, 100, 100), "bdrp": (120, 120, 120)},
        "meso": {"none": (300, 300, 300)},
    }
    rows = [
        {"scenario": "town", "case": case, "strategy": strategy, "seed": seed, "mean_trip_s": trip_s}
        for case, strategies in trips_s.items()
        for strategy, by_seed in strategies.items()
        for seed, trip_s in enumerate(by_seed)
    ]
    assert "| town | 200 | -45% | +50% | none and bdrp |" in accuracy(rows)
    assert "in 1 of 2 pairs" in accuracy(rows)


def test_the_errors_of_the_forecast_are_listed(tmp_path):
    done = tool("forecast_errors", tiny.scenario(tmp_path, tiny.flow(40), net=tiny.fork(signal=True)))
    assert done.returncode == 0, done.stderr
    assert re.search(r"^\| 120 \| \d+% \| \d+% \| -?\d+% \|$", done.stdout, re.MULTILINE)
    assert re.search(r"^\| 60.0 \| \d+ \| \d+% \| \d+% \|$", done.stdout, re.MULTILINE)

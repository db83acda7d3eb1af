"""The tools that make the figures run. How fast is not for a test to say."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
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
    assert with_target == {"device", "nguyen", "scaling", "crowd", "start", "meso", "million"}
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
    _, _, row = (line.split(" | ") for line in done.stdout.splitlines() if line.startswith("|"))
    assert row[1:3] == ["without", "NoLedger"]
    assert 60 < float(row[3]) < 120


def test_the_study_of_days_has_the_accident_and_sets_us_beside_the_best_rival(tmp_path):
    tiny.scenario(tmp_path / "fork", tiny.flow(40, period_s=5)).rename(tmp_path / "fork" / "run.sumocfg")
    (tmp_path / "fork" / "accident.toml").write_text('[[incidents]]\nwhere = "bd"\nend_s = 400\nannounced = false\n')
    few = ("--scenarios", tmp_path, "--only", "fork", "--seeds", "1", "--strategies", "device", "bdrp")
    done = tool("evidence", "days", *few, "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    rows = [line.split(" | ") for line in done.stdout.splitlines() if line.startswith("| fork")]
    ratios = {row[1]: float(row[5]) for row in rows if row[2] == "bdrp"}
    trips_s = {row[1]: float(row[3]) for row in rows if row[2] == "bdrp"}
    assert len(rows) == 12 and ratios["usual, 100%"] == pytest.approx(1, abs=0.05)
    assert trips_s["accident, 20%"] > trips_s["usual, 20%"] + 100


def test_the_errors_of_the_forecast_are_listed(tmp_path):
    done = tool("forecast_errors", tiny.scenario(tmp_path, tiny.flow(40), net=tiny.fork(signal=True)))
    assert done.returncode == 0, done.stderr
    assert re.search(r"^\| 120 \| \d+% \| \d+% \| -?\d+% \|$", done.stdout, re.MULTILINE)
    assert re.search(r"^\| 60.0 \| \d+ \| \d+% \| \d+% \|$", done.stdout, re.MULTILINE)

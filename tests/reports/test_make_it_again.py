"""What a page says under "Make it again" makes the same runs, in an empty folder."""

import csv
import html
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.batch import Batch
from bdrp_sumo.experiments.stored_plan import stored_plan
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Study
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.reports import commands
from bdrp_sumo.reports.sections import again
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.running.single_run import run_scenario
from bdrp_sumo.scenarios import find_config, with_vehicles

IDLE = """
from bdrp_sumo import Strategy

class Idle(Strategy):
    roads: tuple[str, ...] = ()

    def plan(self, snapshot):
        return []
"""


class Planned(Exception):
    """A batch has read its command, and would now run."""


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pytest.fixture
def planned(monkeypatch):
    """The runs that one of our commands would make."""

    def stop(batch, runs, *args, **facts):
        raise Planned(runs)

    def runs_of(command):
        monkeypatch.setattr(Batch, "run", stop)
        with pytest.raises(Planned) as stopped:
            main(shlex.split(command)[3:])
        return stopped.value.args[0]

    return runs_of


def figures(folder):
    with (folder / "results.csv").open(encoding="utf-8") as file:
        return [(row["mean_trip_s"], row["vehicle_km"], row["connected"]) for row in csv.DictReader(file)]


def test_a_comparison_is_made_again_from_its_page_alone(tmp_path, monkeypatch):
    tiny.skip_rendering(monkeypatch)
    home = tmp_path / "first"
    config = tiny.scenario(home / "Mary's $town", tiny.flow(8))
    config.write_text("<!-- Synthetic trips. -->" + config.read_text())
    (config.parent / "slow.add.xml").write_text('<additional><vType id="DEFAULT_VEHTYPE" maxSpeed="9"/></additional>')
    (home / "quiet.txt").write_text("edge:ac\n")
    (home / "idle.py").write_text(IDLE)
    words = ["compare", str(config), "--strategies", f"{home / 'idle.py'}:Idle@roads=ab,bd", "--seeds", "1"]
    words += ["--incident", "bd,end_s=90,speed_ms=2,announced=false", "--avoid", str(home / "quiet.txt")]
    words += ["--penetration", "0.5", "--out", "study", "--", "-a", str(config.parent / "slow.add.xml")]
    assert main(words) == 0

    kept = home.rename(tmp_path / "moved")
    page = bdrp_sumo.report("study").read_text(encoding="utf-8")
    assert "The demand is synthetic, with 8 vehicles, on a network of 7 edges" in page.partition("For a paper</h2>")[2]
    script = html.unescape(re.search("<pre>(.*?)</pre>", page.partition("Make it again</h2>")[2], re.DOTALL)[1])
    assert str(tmp_path) not in script
    for name in re.findall(r"^[0-9a-f]{64}  (.+)$", script, re.MULTILINE):
        (tmp_path / "empty" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(next(kept.rglob(Path(name).name)), tmp_path / "empty" / name)
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path / "empty", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert figures(tmp_path / "empty" / "again") == figures(tmp_path / "study")


def stored(runs, kind, plan=None):
    """A study of these planned runs, made in this process."""
    rows = []
    for number, run in enumerate(runs):
        result = run_scenario(run.config, run.settings, Path(f"run-{number}"), sumo_args=run.sumo_args)
        rows.append(result.summary | run.labels | {"folder": f"run-{number}"})
    facts = stored_plan(plan, runs) if plan else {"swept": []}
    Path("batch.json").write_text(json.dumps({"format_version": 1, "kind": kind, "runs": [], **facts}))
    return Study(Path(), rows, facts["swept"])


def in_an_empty_folder(script, home, monkeypatch):
    """Put each file where the script lists it, found by its checksum. Runs all but the last command, and gives that."""
    by_checksum = {file_digest(path): path for path in home.rglob("*") if path.is_file()}
    assert str(home) not in script
    (empty := home.parent / "empty").mkdir()
    for checksum, name in re.findall(r"^([0-9a-f]{64})  (.+)$", script, re.MULTILINE):
        (empty / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(by_checksum[checksum], empty / name)
    home.rename(home.with_name("moved"))
    monkeypatch.chdir(empty)
    setup, _, command = script.rpartition("\n")
    subprocess.run(["bash", "-ec", setup], check=True, capture_output=True)
    return command


def essence(runs):
    return {(run.config, replace(run.settings, engine="auto"), run.sumo_args) for run in runs}


def test_a_sweep_gets_a_file_that_plans_the_same_runs(planned):
    incidents = {"Calm": [], 'Two "at once"': ["bd,end_s=9", "ab,speed_ms=2"]}
    vary = {"scale": [1.5, 2.5], "incidents": incidents, "max_detour": ["none", 0.2]}
    tiny.scenario("town", tiny.flow(1))
    plan = {"scenarios": ["Town=town/tiny.sumocfg"], "strategies": ["none", "device@device_period_s=5"], "seeds": [7]}
    plan |= {"sumo_args": ["--end", "9"], "settings": {"exclude_types": ["bus", "taxi"]}, "vary": vary}
    runs, checked = read_sweep(plan | {"window": "0-5"})
    _, script = again.study_again(stored(runs[:1], "sweep", checked | {"strategies": {"none": ""}}))
    assert 'window = "0-5"' in script.text
    setup, _, command = commands.running(stored_plan(checked, runs)["provenance"]["plan"], "again").rpartition("\n")
    subprocess.run(["bash", "-ec", setup], check=True, capture_output=True)
    repeated = planned(command)
    assert essence(repeated) == essence(runs)
    assert {frozenset(run.labels.items()) for run in repeated} == {frozenset(run.labels.items()) for run in runs}


@pytest.mark.usefixtures("warm_runs")
def test_counts_a_street_with_a_comma_and_scripts_of_one_name_are_made_again(tmp_path, monkeypatch):
    tiny.skip_rendering(monkeypatch)
    home = tmp_path / "home"
    net = tiny.fork(bd={"name": "Mill Lane, North"}, args=["--output.street-names"])
    config = tiny.scenario(home / "town", tiny.flow(8), net=net)
    (home / "counts.csv").write_text("edge,count\nab,5\n")
    for folder, speed_ms in (("slow", 4), ("slower", 2)):
        (home / folder).mkdir()
        (home / folder / "signs.py").write_text(f"def step(sumo):\n    sumo.edge.setMaxSpeed('out', {speed_ms})\n")
    (home / "work").mkdir()
    monkeypatch.chdir(home / "work")
    strategies = [f"none@script=../{folder}/signs.py:step" for folder in ("slow", "slower")]
    words = ["compare", str(config), "--strategies", f"Slow={strategies[0]}", strategies[1], "--seeds", "1"]
    words += ["--incident", "Mill Lane, North,end_s=90,speed_ms=2", "--counts", "../counts.csv", "--window", "0-10"]
    assert main([*words, "--out", str(tmp_path / "study")]) == 0

    page = (tmp_path / "study" / "report.html").read_text(encoding="utf-8").partition("Make it again</h2>")[2]
    command = in_an_empty_folder(html.unescape(re.search("<pre>(.*?)</pre>", page, re.DOTALL)[1]), home, monkeypatch)
    assert main(shlex.split(command)[3:]) == 0
    first, second = figures(tmp_path / "study")
    assert figures(Path("again")) == [first, second]
    assert first != second
    assert len(list(Path("again").glob("runs/*/counts.csv"))) == 2


def test_runs_that_were_made_apart_get_a_command_for_each_group(planned):
    tiny.scenario("town", tiny.flow(1))
    plan = {"scenarios": ["town/tiny.sumocfg"], "strategies": ["device"], "seeds": 1}
    groups = {"as it is": read_sweep(plan)[0], "eager": read_sweep(plan | {"settings": {"device_period_s": 5}})[0]}
    runs = [replace(run, labels=run.labels | {"strategy": name}) for name, (run,) in groups.items()]
    _, script = again.study_again(stored(runs, "report"))
    *_, first, second, last = script.text.splitlines()
    assert essence(planned(first) + planned(second)) == essence(runs)
    assert last == "python -m bdrp_sumo report --out again -- 'as it is=again-1' eager=again-2"


def test_a_single_run_ends_with_the_command_that_compares_it(planned, capsys):
    tiny.scenario("my town", tiny.flow(1))
    words = ["my town/tiny.sumocfg", "--strategy", "none", "--seed", "3", "--incident", "bd,end_s=9", "--out", "run"]
    assert main([*words, "--set", "step_s=20", "--", "--seed", "4", "-e", "50"]) == 0
    result = bdrp_sumo.Result("run")
    on_its_page = again.comparing(StoredRun(result.folder, result.summary))
    assert capsys.readouterr().out.splitlines()[-1].endswith(on_its_page)
    runs = planned(on_its_page)
    assert {run.settings.strategy for run in runs} == {"none", "device", "bdrp"}
    assert (runs[0].settings.step_s, runs[0].settings.incidents[0].end_s, runs[0].sumo_args) == (20, 9, ("--end", "50"))


def test_a_shipped_scenario_goes_by_its_name(tmp_path, monkeypatch):
    tiny.own_cache(monkeypatch, tmp_path / "cache")
    for config, fleet_size in ((find_config("nguyen"), None), (with_vehicles("nguyen", 5), 5)):
        found = provenance_of(read_config(config), Settings())
        assert (found["config"], found["files"], found["fleet_size"]) == ("nguyen.sumocfg", {}, fleet_size)
        assert "Synthetic demand" in found["synthetic"]

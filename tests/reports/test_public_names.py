"""Nothing that is meant to be passed on names a folder above the scenario's own."""

import gzip
import shutil
import sys
from pathlib import Path

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.reports import write_comparison
from bdrp_sumo.results.public_names import PublicNames
from bdrp_sumo.running.provenance import provenance_of

CONFIG = "/home/Ann Lee/acme, inc/town/run.sumocfg"
IDLE = "from bdrp_sumo import Strategy\nclass Idle(Strategy):\n    def plan(self, snapshot): return []\n"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (CONFIG, "town/run.sumocfg"),
        ("../acme, inc/town/run.sumocfg", "town/run.sumocfg"),
        ("home/Ann Lee/acme, inc/nets/a.net.xml", "nets/a.net.xml"),
        ("bdrp@avoid=/home/Ann Lee/acme, inc/town/gis/school.txt", "bdrp@avoid=town/gis/school.txt"),
        ("See /mnt/Team Drive/a.xml and '/home/Ann Lee/b/c.py:Toll'.", "See a.xml and 'c.py:Toll'."),
        (r"C:\Users\ann\a.xml is empty", "a.xml is empty"),
        *((same, same) for same in ("5 m/s on 0/1to0/2", "A / B", "https://sumo.dlr.de/docs/x.html", "</a></b>")),
    ],
)
def test_a_file_goes_by_the_scenarios_folder_or_by_its_own_name(text, shown):
    assert PublicNames([{"config": CONFIG}]).text(text) == shown


def test_namesakes_stay_apart():
    rows = [{"scenario": f"/{client}/town/run.sumocfg"} for client in "aba"]
    shown = [row["scenario"] for row in PublicNames(rows).record(rows)]
    assert shown == ["town/run.sumocfg", "2/town/run.sumocfg", "town/run.sumocfg"]


def test_files_that_name_each_other_keep_their_places(tmp_path):
    elsewhere = tiny.scenario(tmp_path / "drive").parent
    options = {"net-file": "../../drive/tiny.net.xml", "route-files": elsewhere / "tiny.rou.xml"}
    config = tiny.scenario(tmp_path / "acme" / "town", options=options)
    files = provenance_of(read_config(config), bdrp_sumo.Settings())["files"]
    assert list(files) == ["_/town/tiny.sumocfg", "drive/tiny.net.xml", "tiny.rou.xml"]


def test_pages_tables_and_exports_name_no_folder_above(tmp_path, monkeypatch):
    tiny.skip_rendering(monkeypatch)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", sys.path.copy())
    private = tmp_path / "secret client"
    (private / "nets").mkdir(parents=True)
    net = private / "nets" / "a.net.xml.gz"
    net.write_bytes(gzip.compress(tiny.fork().replace("<!--", f"<!-- {net} ", 1).encode()))
    (private / "idle.py").write_text(IDLE)
    (private / "quiet.txt").write_text("edge:ac\n")
    config = tiny.scenario(private / "town", tiny.flow(3), options={"net-file": net})
    for number, strategy in enumerate(("none", f"{private / 'idle.py'}:Idle")):
        bdrp_sumo.run(config, strategy=strategy, seed=1, avoid=[str(private / "quiet.txt")], out=f"run-{number}")
    bdrp_sumo.report("run-1")
    bdrp_sumo.report(["run-0", "run-1"], out="study")
    assert main(["export", "study", "--out", "exported"]) == 0
    assert len(tiny.plain_trips("exported/none/run.sumocfg")) == 3
    shutil.rmtree(private)
    assert main(["export", "run-1", "--out", "exported/late"]) == 0

    passed_on = [*Path().glob("*/*.html"), *Path().glob("*/tables/*"), Path("study/results.csv")]
    passed_on += filter(Path.is_file, Path("exported").rglob("*"))
    assert len(passed_on) > 20
    for path in passed_on:
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        assert b"secret" not in content + bytes(path), path
        assert tmp_path.name.encode() not in content, path


@pytest.mark.parametrize(("comment", "synthetic"), [("Synthetic trips", True), ("Counted, not synthetic", False)])
def test_a_page_calls_a_demand_synthetic_only_if_the_scenario_does(tmp_path, comment, synthetic):
    config = tiny.scenario(tmp_path)
    config.write_text(f"<!-- {comment} -->{config.read_text()}")
    assert bool(provenance_of(read_config(config), bdrp_sumo.Settings())["synthetic"]) == synthetic


def test_the_log_of_a_failed_run_is_shown_without_folders(tmp_path):
    (tmp_path / "run.log").write_text(f"Cannot read {CONFIG}.\n" * 2000)
    row = {"scenario": CONFIG, "strategy": "none", "seed": 1, "status": "failed", "error": CONFIG, "log": "run.log"}
    page = write_comparison(tmp_path, [row]).read_text(encoding="utf-8")
    assert "Cannot read town/run.sumocfg." in page
    assert "Lee" not in page
    assert "acme" not in page

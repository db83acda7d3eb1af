"""One paired report on runs that were made apart, such as a Controller's."""

import csv
import shutil

import libsumo
import pytest
import tiny
from plain_strategies import LongWay

from bdrp_sumo import BdrpError, Controller, compare, report, run
from bdrp_sumo.cli.main import main

RECORD = ["--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted"]


def hosted(config, out, sumo_seed, *, until_s=1e9, args=(), trips=True, **changes):
    """A script that holds the light on the short way at red for a while."""
    record = config.parent / "trips.xml"
    libsumo.start(
        ["sumo", "-c", str(config), "--seed", str(sumo_seed), "--tripinfo-output", str(record), *RECORD, *args]
    )
    controller = Controller(libsumo, out=out, **{"strategy": "none", **changes})
    while libsumo.simulation.getMinExpectedNumber() and (time_s := libsumo.simulation.getTime()) < until_s:
        libsumo.trafficlight.setRedYellowGreenState("b", "r" if time_s < 200 else "G")
        libsumo.simulationStep()
        controller.step()
    libsumo.close()
    return controller.close(tripinfo=record if trips else None)


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    return tiny.scenario(tmp_path_factory.mktemp("town"), tiny.flow(25), net=tiny.fork(signal=True))


@pytest.fixture(scope="module")
def mine(config):
    for seed in (1, 2):
        hosted(config, config.parent / "runs" / f"plain-{seed}", seed)
        hosted(config, config.parent / "runs" / f"routed-{seed}", seed, strategy=LongWay)
    return config.parent / "runs"


@pytest.fixture
def no_page(monkeypatch):
    """Drawing takes seconds, and one test has seen it."""
    monkeypatch.setattr("bdrp_sumo.reports.write_comparison", lambda out, *args, **options: out / "report.html")


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_named_runs_of_a_controller_get_the_report_of_a_batch(mine, tmp_path, capsys):
    arms = [f"my <b>signals={mine}/plain-*", *(f"with rerouting={mine}/routed-{seed}" for seed in (2, 1))]
    assert main(["report", *arms, "--out", str(tmp_path / "both")]) == 0
    rows = table(tmp_path / "both" / "results.csv")
    trip_s = {(row["strategy"], row["seed"]): float(row["mean_trip_s"]) for row in rows}
    gain_s = sum(trip_s["my <b>signals", seed] - trip_s["with rerouting", seed] for seed in "12") / 2
    said = " ".join(capsys.readouterr().out.split())
    assert "Trips under with rerouting take" in said and "less time than under my <b>signals" in said
    assert f"{gain_s:.1f} s (95% interval" in said and "2 paired seeds" in said
    page = (tmp_path / "both" / "report.html").read_text(encoding="utf-8")
    assert "my &lt;b&gt;signals" in page and "<b>signals" not in page
    assert "under a Controller" in page and "Who gained and who lost" in page
    assert (tmp_path / "both" / "replay.html").exists()


@pytest.mark.usefixtures("no_page")
@pytest.mark.usefixtures("warm_runs")
def test_they_stand_beside_ours_in_a_folder_that_needs_no_other(config, mine, tmp_path):
    compare(config, strategies=["none"], seeds=1, out=tmp_path / "ours", jobs=1)
    single = run(config, strategy="none", seed=2, out=tmp_path / "single")
    (single.folder / "notes.txt").touch()
    for _ in range(2):
        page = report([tmp_path / "ours", single, mine], out=mine / "report")
    arms = [(row["strategy"], row["seed"], row["status"]) for row in table(page.parent / "results.csv")]
    names = ("none", "none (Controller)", "plain_strategies:LongWay")
    assert arms == [(name, seed, "ok") for name in names for seed in "12"]
    assert len(list((page.parent / "runs").iterdir())) == 6 and not list(page.parent.rglob("notes.txt"))

    with pytest.raises(BdrpError, match="holds a batch"):
        report(mine, out=tmp_path / "ours")
    shutil.rmtree(tmp_path / "ours")
    again = report(page.parent, out=tmp_path / "again")
    assert [row["status"] for row in table(again.parent / "results.csv")] == ["ok"] * 6


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sumo_seed": 7}, r"has the seeds \[1\] and the others have \[7\]"),
        ({"sumo_seed": 7, "seed": 1}, "SUMO itself had the seeds 1 and 7"),
        ({"trips": False}, r"no trip times.*close\(tripinfo"),
        ({"until_s": 150}, "25 trips unfinished"),
        ({"args": ["--scale", "2"]}, "record 25 and 50 trips"),
    ],
)
def test_a_controllers_run_that_has_no_true_partner_is_refused(config, mine, tmp_path, changes, message):
    other = hosted(config, tmp_path / "other", **{"sumo_seed": 1, **changes})
    with pytest.raises(BdrpError, match=message):
        report({"one": mine / "plain-1", "other": other}, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_other_runs_that_cannot_be_paired_are_refused(config, mine, tmp_path):
    elsewhere = tiny.scenario(tmp_path / "grid", tiny.flow(2, edges="A0B0"), net=tiny.grid())
    cases = {
        "both runs of 'none' with seed 1": [mine / "plain-1", shutil.copytree(mine / "plain-1", tmp_path / "copy")],
        "with strategy = none and": {"mixed": [mine / "plain-1", mine / "routed-2"]},
        "different networks": [mine, run(elsewhere, strategy="none", seed=1, out=tmp_path / "elsewhere")],
        "the other in the CTM": [mine, run(config, strategy="none", seed=1, engine="ctm", out=tmp_path / "ctm")],
        "holds no results": [mine, mine / "nothing-*"],
        "need a name": {" ": mine},
        "without @": {"me@home": mine},
        "not 3": [mine, 3],
        "no runs": {},
    }
    for message, runs in cases.items():
        with pytest.raises(BdrpError, match=message):
            report(runs, out=tmp_path / "out")

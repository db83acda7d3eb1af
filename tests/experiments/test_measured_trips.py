"""Windows, vehicle types, corridors and labels, on one batch of cars, lorries and trains."""

import csv
import json
import pickle
import shutil
from pathlib import Path
from statistics import fmean
from xml.etree import ElementTree

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.orders import make_orders
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.inputs.demand.vtypes import types_by_group
from bdrp_sumo.judging.corridors import journeys_s
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.selection import Corridor, Selection, measured_row

NODES = {"p": (0, 0), "a": (200, 0), "b": (400, 0), "t": (600, 0), "c": (300, 90), "x": (0, 300), "y": (3000, 300)}
EDGES = {name: tuple(name) for name in ("pa", "ab", "bt", "ac", "cb")} | {"-7": ("x", "y", {"allow": "rail"})}
DEMAND = (
    '<vType id="lorry" vClass="truck" maxSpeed="8"/><vType id="ice" vClass="rail"/>'
    + tiny.flow(12, period_s=5, edges="pa ab bt")
    + tiny.flow(3, period_s=20, edges="pa ab bt", id="lorry", type="lorry")
    + tiny.flow(2, period_s=60, edges="-7", id="train", type="ice")
)


@pytest.fixture(autouse=True)
def quickly(monkeypatch):
    tiny.skip_rendering(monkeypatch)


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    return tiny.scenario(tmp_path_factory.mktemp("town"), DEMAND, net=tiny.network(NODES, EDGES))


@pytest.fixture(scope="module")
def batch(config, tmp_path_factory, _warm_start):
    with pytest.MonkeyPatch.context() as patch:
        tiny.skip_rendering(patch)
        patch.setattr("bdrp_sumo.experiments.supervisor._START", _warm_start)
        out = tmp_path_factory.mktemp("batch") / "study"
        strategies = {"Today": "none", "Eager <app>": "device@device_period_s=5"}
        return out, bdrp_sumo.compare(config, strategies=strategies, seeds=2, out=out, jobs=1)


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def by_sumo(folder, keep):
    """The mean of the trips that `keep` takes, given each one's type and the time at which it was due."""
    trips = tiny.trips(Path(folder, "tripinfo.xml")).values()
    kept = (each for each in trips if keep(each["vType"], float(each["depart"]) - float(each["departDelay"])))
    return pytest.approx(fmean(float(each["duration"]) + float(each["departDelay"]) for each in kept))


def test_trains_stand_apart_unless_they_are_asked_for(batch):
    out, (row, *_) = batch
    assert (row["vehicles"], row["loaded"], row["by_type"]["ice"]["vehicles"]) == (15, 15, 2)
    assert row["mean_trip_s"] == by_sumo(out / row["folder"], lambda kind, _: kind != "ice")
    assert bdrp_sumo.Result(row["folder"]).summary["vehicles"] == 17
    assert bdrp_sumo.BatchResult(out, types=["all"]).rows[0]["vehicles"] == 17
    assert bdrp_sumo.BatchResult(out, types=["truck"]).rows[0]["vehicles"] == 3


def test_a_rows_folder_lies_within_the_batch_and_yet_opens_from_anywhere(batch):
    out, (row, *_) = batch
    assert row["folder"] == table(out / "results.csv")[0]["folder"]
    assert row["log"] == f"{row['folder']}/run.log" and row["log"].startswith("runs/")
    for each in (row, bdrp_sumo.BatchResult(out).rows[0], pickle.loads(pickle.dumps(row))):
        assert bdrp_sumo.Result(each["folder"]).folder == Path(f"{out}/{each['folder']}")


def test_an_old_run_learns_of_its_trains_from_its_scenario(batch, tmp_path):
    folder = Path(shutil.copytree(batch[0] / batch[1][0]["folder"], tmp_path / "old"))
    summary = json.loads((folder / "summary.json").read_text())
    del summary["type_groups"]
    (folder / "summary.json").write_text(json.dumps(summary))
    assert measured_row(folder, {}, Selection())["vehicles"] == 15


def test_a_corridor_times_no_journey_that_the_run_cut_short(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(2, period_s=15, edges="pre in"), options={"end": 55})
    result = bdrp_sumo.run(config, strategy="none", out=tmp_path / "out")
    (times_s,) = journeys_s(StoredRun(result.folder, result.summary), [Corridor("x", "pre", "in")]).values()
    assert times_s.tolist() == [result.trips["trip_s"][0]]


def test_a_report_follows_a_window_types_and_a_corridor_and_then_goes_back(batch, config, tmp_path):
    out, (row, *_) = batch
    words = ["--window", "0:00:10-0:00:40", "--types", "DEFAULT_VEHTYPE", "--corridor", "Main=ab,bt"]
    assert main(["report", str(out), *words]) == 0
    said = "trips of type DEFAULT_VEHTYPE due to depart from 0:00:10 until 0:00:40"
    mean_s = by_sumo(out / row["folder"], lambda kind, due_s: kind == "DEFAULT_VEHTYPE" and 10 <= due_s < 40)
    first = table(out / "results.csv")[0]
    assert (float(first["mean_trip_s"]), first["vehicles"], first["measured"]) == (mean_s, "6", said)
    assert float(table(out / "tables" / "paired-differences-by-seed.csv")[0]["value_against"]) == mean_s
    for name in ("report.html", "summary.html", "replay.html", "tables/means.csv", "tables/means.tex"):
        assert said in (out / name).read_text(encoding="utf-8").replace("\n% ", " "), name

    times_s = []
    for seed in (1, 2):
        tiny.plain_trips(
            config, "--seed", seed, "--vehroute-output", tmp_path / "r.xml", "--vehroute-output.exit-times"
        )
        for vehicle in ElementTree.parse(tmp_path / "r.xml").iter("vehicle"):
            if vehicle.get("id") in [f"car.{number}" for number in range(2, 8)]:
                entered_s, _, left_s = map(float, vehicle[0].get("exitTimes").split())
                times_s.append(left_s - entered_s)
    timed = table(out / "tables" / "corridors.csv")[0]
    assert (timed["corridor"], timed["strategy"], float(timed["vehicles"])) == ("Main", "none", 6)
    assert float(timed["mean_s"]) == pytest.approx(fmean(times_s))

    bdrp_sumo.report(out)
    assert table(out / "results.csv")[0]["vehicles"] == "15"
    assert not (out / "tables" / "corridors.csv").exists()


def test_labels_stand_in_the_pages_and_in_the_names_of_files(batch):
    out, rows = batch
    assert (rows[1]["strategy"], rows[1]["strategy_label"]) == ("device@device_period_s=5", "Eager <app>")
    for name in ("report.html", "summary.html", "replay.html"):
        page = (out / name).read_text(encoding="utf-8").partition("Make it again</h2>")[0]
        assert "Eager &lt;app&gt;" in page and "Today" in page
        assert "<app>" not in page and "device@" not in page and "“none”" not in page
    assert [row["Strategy"] for row in table(out / "tables" / "means.csv")] == ["Today", "Eager <app>"]
    assert (out / "figures" / "trip-time-against-today.pdf").exists()


def test_a_batch_opens_from_python_with_its_paired_differences(batch):
    out, rows = batch
    opened = bdrp_sumo.BatchResult(out)
    assert opened.rows == rows
    assert opened.differences[0]["value_against"] == pytest.approx(fmean(row["mean_trip_s"] for row in rows[::2]))
    assert [row["seed"] for row in opened.differences_by_seed[:2]] == [1, 2]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--window", "7:00-8:00"], "No trip is due to depart in the window 7:00-8:00. They are due from 0:00 (0 s)"),
        (["--window", "45-", "--types", "lorry"], "No trip of those types is due"),
        (["--window", "soon"], "Write BEGIN-END"),
        (["--window", "9-3"], "must end after it begins"),
        (["--types", "lory"], "No vehicle has the type 'lory'. Did you mean 'lorry'?"),
        (["--corridor", "A=ab"], "Write NAME=FIRST_EDGE,LAST_EDGE"),
        (["--corridor", "A=ab,bz"], "names the edge 'bz', which the network lacks"),
        (["--corridor", "A=bt,pa"], "Nobody drives the corridor A"),
        (["--corridor", "A=-7,-7"], "Nobody drives the corridor A"),
    ],
)
def test_a_selection_of_nothing_is_refused_before_anything_runs(words, message, config, batch, tmp_path, capsys):
    before = (batch[0] / "report.html").stat().st_mtime_ns
    for command in (["compare", str(config), "--out", str(tmp_path / "out")], ["report", str(batch[0])]):
        assert main([*command, *words]) == 1
        assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    assert (batch[0] / "report.html").stat().st_mtime_ns == before


@pytest.mark.parametrize("words", [["--penetration", "0.1", "0.3"], ["--penetration", "0.1,0.3"], ["other.sumocfg"]])
def test_several_values_point_to_the_sweep(words, capsys):
    assert main(["compare", "nguyen.sumocfg", *words]) == 2
    assert "`sweep`" in capsys.readouterr().err


def test_none_runs_once_for_all_shares_and_each_row_has_its_own(config, batch, tmp_path):
    def names(**settings):
        plan = {"scenarios": [config], "strategies": ["none"], "seeds": 1, "settings": settings}
        return {order["name"] for order in make_orders(read_sweep(plan | {"vary": {"penetration": [0.2, 0.5]}})[0])}

    assert (len(names()), len(names(satnav=0.3))) == (1, 2)
    made = bdrp_sumo.run(config, strategy="none", seed=1, penetration=0.5, out=tmp_path / "half").summary
    shared = measured_row(batch[0] / batch[1][0]["folder"], {"penetration": 0.5}, Selection(types=("all",)))
    assert shared == {"penetration": 0.5} | {key: value for key, value in made.items() if "connected" in key}


def test_types_are_grouped_by_class_and_by_distribution(tmp_path):
    (path := tmp_path / "types.xml").write_text(
        """<routes><!-- <vType id="gone" vClass="ship"/> --><vType id='a>b' vClass="lightrail"><param key="k"/></vType>
        <vTypeDistribution id="mix"><vType id="van" vClass="delivery"/></vTypeDistribution>
        <vType id="copy" refId="a>b"/></routes>"""
    )
    groups = types_by_group([path])
    assert (groups["tram"], groups["mix"], groups.get("ship")) == (["a>b", "copy"], ["van"], None)

"""The paper's experiments: which runs they need, how claims are judged, and the quick set from end to end."""

import csv
import math
import os
import shutil
from pathlib import Path

import pytest
import tiny

from bdrp_sumo import BdrpError, run
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.batch import write_report
from bdrp_sumo.experiments.paper import design
from bdrp_sumo.experiments.paper.claims import CLAIMS, PaperClaim, is_below, judge
from bdrp_sumo.experiments.paper.design import (
    METHODS,
    PaperCase,
    PaperResults,
    mean_trip_s,
    paper_runs,
    steps_to_95_percent,
    steps_to_clear,
)
from bdrp_sumo.experiments.paper.page import write_page
from bdrp_sumo.judging.statistics import judge_alone, paired
from bdrp_sumo.scenarios import with_vehicles


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setenv("BDRP_OVERPASS_URL", "off")
    monkeypatch.delenv("BDRP_HANKOU_OSM", raising=False)


def verdicts(out):
    """For each claim, its figure and the verdict on the published method."""
    rows = [line.split(" | ") for line in (out / "claims.md").read_text(encoding="utf-8").splitlines() if "**" in line]
    return [(row[0].removeprefix("| "), row[2].split("**")[1]) for row in rows]


def compared(ours, theirs):
    return judge_alone(paired(dict(enumerate(ours)), dict(enumerate(theirs))))


SURELY = compared([10, 20, 30], [20, 30.1, 39.9])
BARELY = compared([10, 20, 30], [13, 25, 36])
LEVEL = compared([10, 20, 30], [30, 19, 31])


def test_without_a_map_all_of_nguyen_is_run_and_the_gap_is_named(tmp_path, monkeypatch):
    tiny.own_cache(monkeypatch, tmp_path / "cache")
    runs, [note] = paper_runs("sumo", quick=False, seeds=2, osm=None)
    assert "BDRP_HANKOU_OSM" in note
    assert len({tuple(run.labels.values()) for run in runs}) == len(runs) == 11 * len(METHODS) * 2
    with pytest.raises(BdrpError, match=r"missing\.osm"):
        paper_runs("ctm", quick=True, seeds=None, osm=tmp_path / "missing.osm")


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ([10, 20, 30], [15, 25, 36], True),
        ([15, 25, 36], [10, 20, 30], False),
        ([10, 20, 30], [30, 19, 31], None),
        ([10, 20], [10, 20], False),
        ([10], [11], True),
        ([90, 90], [10, math.inf], True),
        ([10, math.inf], [90, 90], False),
        ([math.inf], [math.inf], None),
    ],
)
def test_a_win_needs_the_seeds_to_agree_and_gridlock_loses(ours, theirs, expected):
    assert is_below(compared(ours, theirs)) is expected


@pytest.mark.parametrize(
    ("checks", "verdict"),
    [
        ([True, True], "holds"),
        ([True, [LEVEL]], "holds in part"),
        ([False, [LEVEL]], "fails"),
        ([[LEVEL]], "no clear difference"),
        ([[SURELY, LEVEL]], "no clear difference"),
        ([[BARELY]] * 5, "holds"),
        ([[SURELY], *[[LEVEL]] * 4], "holds in part"),
        ([[BARELY], *[[LEVEL]] * 4], "may hold in part"),
        ([[compared([13, 25, 36], [10, 20, 30])]], "fails"),
        ([[compared([13, 25, 36], [10, 20, 30]), *[LEVEL] * 4]], "may fail"),
        ([[compared([10], [11])]], "may hold"),
        ([[SURELY.spoil()]], "no clear difference"),
    ],
)
def test_verdicts(checks, verdict):
    assert judge(PaperClaim("1", "", lambda study, auction: (checks, "")), None, "bdrp").verdict == verdict


def test_no_method_wins_by_losing_vehicles(tmp_path):
    config, rows = tiny.scenario(tmp_path, tiny.flow(40, period_s=0.5)), []
    loses, keeps = PaperCase("nguyen", "tor", 40), PaperCase("nguyen", "dsp", 40)
    for case, args in ((loses, ["--max-depart-delay", "20"]), (keeps, [])):
        summary = run(config, out=tmp_path / case.strategy, strategy="none", seed=1, sumo_args=args).summary
        rows.append(summary | case._asdict() | {"status": "ok", "folder": case.strategy})
    study = PaperResults(tmp_path, rows)
    for measure in (mean_trip_s, lambda result: result.summary["mean_wait_to_depart_s"]):
        assert study.mean(loses, measure) < study.mean(keeps, measure)
        assert is_below(study.judgement(measure, loses, keeps)) is None
    assert is_below(study.judgement(steps_to_clear, keeps, loses))
    assert study.mean(keeps, steps_to_95_percent) < study.mean(loses, steps_to_95_percent) == math.inf
    for page in (write_page(tmp_path, rows, []), tmp_path / "claims.md"):
        assert "Discarded vehicles in 1 of 2 runs" in page.read_text(encoding="utf-8")


@pytest.mark.usefixtures("warm_runs")
def test_the_quick_set_makes_every_figure(tmp_path, monkeypatch):
    """Every run is made, each with a tenth of its fleet."""
    monkeypatch.setattr(design, "with_vehicles", lambda name, size, osm: with_vehicles(name, size // 10, osm=osm))
    osm = Path(os.environ.get("BDRP_SHARED", tmp_path), "hankou", "hankou.osm")
    out = tmp_path / "paper"
    with_map = ["--osm", str(osm)] if osm.exists() else []
    assert main(["paper", "--quick", "--seeds", "1", "--out", str(out), *with_map]) == 0

    with (out / "results.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    has_map = osm.exists() or any(row["scenario"] == "hankou" for row in rows)  # It may be in the cache.
    expected = {"5a", "5b", "6", "8"} | ({"10", "11a", "11b", "12"} if has_map else set())
    assert {path.stem.split("-")[1] for path in (out / "figures").glob("*.pdf")} == expected
    assert len(verdicts(out)) == len(CLAIMS)
    assert {figure for figure, verdict in verdicts(out) if verdict != "not tested"} == expected
    with (out / "table-2.csv").open() as file:
        times = list(csv.DictReader(file))
    assert {row["strategy"] for row in times} == set(METHODS)
    assert all(float(row["distributed_planning_s"]) <= float(row["planning_s"]) for row in times)

    tiny.skip_rendering(monkeypatch)
    shutil.rmtree(out / next(row["folder"] for row in rows if row["strategy"] == "tor"))
    assert f"1 of {len(rows)} runs failed" in write_report(out).read_text(encoding="utf-8")
    assert "share one ledger" in (out / "claims.md").read_text(encoding="utf-8")
    assert verdicts(out)[0] == ("5a", "not tested")

"""Streets as a reader knows them, and what a planner noticed beside what happened."""

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.judging.statistics import judge_alone, paired
from bdrp_sumo.judging.streets import Streets
from bdrp_sumo.judging.study import Study
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.sections import incidents, short_result, side_effects


def streets_of(folder, net, edge):
    config = tiny.scenario(folder, tiny.flow(1, edges=edge), net=net)
    edges = bdrp_sumo.run(config, out=folder / "run", strategy="none").edges
    street = Streets(edges, {"none": {1: edges["flow"]}}).street
    return {frozenset(edges["edge"][street == number]) for number in street}


def test_the_pieces_of_an_unnamed_road_are_one_street(tmp_path):
    on_the_grid = streets_of(tmp_path / "grid", tiny.grid(), "A0B0")
    assert {"A1B1", "B1C1", "C1B1", "B1A1"} in on_the_grid
    assert len(on_the_grid) == 3  # Two that cross, and the ring round them.
    fork = streets_of(tmp_path / "fork", tiny.fork(out={"name": "Last Mile"}), "pre")
    assert fork == {frozenset(each.split()) for each in ("pre in ab bd", "ac cd", "out")}


def test_the_verdict_tells_of_drivers_and_of_residential_and_avoided_streets(tmp_path):
    side_street = {"speed": 8}
    net = tiny.fork(ab={"speed": 9, "length": 2000}, ac=side_street, cd=side_street)
    config = tiny.scenario(tmp_path, tiny.flow(10), net=net)
    results = {
        name: bdrp_sumo.run(config, out=tmp_path / name, strategy=name, seed=1, penetration=0.5, avoid=avoid)
        for name, avoid in (("none", ["bd"]), ("device", []))  # A device that is to avoid roads gets no verdict.
    }
    rows = [each.summary | {"scenario": "town", "folder": name} for name, each in results.items()]
    text = " ".join(" ".join(each.text for each in short_result.opening(Study(tmp_path, rows))).split())
    ours, theirs = (results[name].summary["mean_connected_trip_s"] for name in ("device", "none"))
    own = text.partition("Their own trips take ")[2].split()
    assert (float(own[0]), float(own[5])) == pytest.approx((ours, theirs), abs=0.06)
    assert "Traffic rose on 29 km/h roads (new traffic). Residential streets with more traffic: A" in text
    assert "The avoided roads were spared: their traffic fell" in text
    assert "CO₂ was not measured" in text
    told = bdrp_sumo.run(config, out=tmp_path / "told", strategy="device", seed=1, avoid=["bd"]).summary
    sheet = short_result.illustrated(FigureFiles(tmp_path), Study(tmp_path, [rows[1] | told | {"folder": "told"}]), [])
    assert "With device, advice cannot keep off bd." in " ".join(each.text for each in sheet)


@pytest.mark.parametrize(
    ("changes_km", "words"),
    [
        ([-9, -10, -11], "were spared"),
        ([0], "were spared"),
        ([-30, 25, 1], "may have been spared"),
        ([9, 10, 11], "were not spared"),
    ],
)
def test_avoided_roads_are_spared_only_as_surely_as_the_seeds_say(changes_km, words):
    change = judge_alone(paired(dict(enumerate(changes_km)), dict.fromkeys(range(3), 0)))
    assert side_effects._spared(change) == words


def notice(kind, where, noticed_s, over_s, speed_ms=None):
    return {"kind": kind, "where": where, "noticed_s": noticed_s, "over_s": over_s, "speed_ms": speed_ms}


def test_notices_stand_beside_the_incidents_on_their_own_roads(tmp_path):
    happened = ["bd,begin_s=60,end_s=240,speed_ms=1,announced=false", "cd_0,begin_s=30,announced=false"]
    result = bdrp_sumo.run(tiny.scenario(tmp_path), out=tmp_path / "run", strategy="none", incidents=happened)
    rows = [result.summary | {"scenario": "town", "strategy": "bdrp", "seed": n, "folder": "run"} for n in (1, 2, 3)]
    runs = Study(tmp_path, rows).runs
    (table,) = incidents.what_happened(runs)
    assert "Noticed" not in table.header

    elsewhere = [notice("blocked", "ab_0", 90, 120), notice("blocked", "bd_0", 0, 30), notice("closed", "bd", 600, 630)]
    runs[0].summary["noticed"] = [notice("slowed", "bd", 90, 300, 1.5), *elsewhere]
    runs[1].summary["noticed"] = [notice("slowed", "bd", 150, None, 0.5), notice("blocked", "bd_0", 120, 150)]
    runs[2].summary["noticed"] = []
    table, others = incidents.what_happened(runs)
    seen, missed = ([f"{cell.text}|{cell.detail}".replace("\u00a0", " ") for cell in row[-3:]] for row in table.rows)
    assert seen == [
        "slowed to 3.6 km/h or blocked, then slowed|in 2 of 3 runs",
        "1.8 min|45 s late",
        "5 min|60 s late; never in 1 run",
    ]
    assert missed[0] == "not at all|"
    assert others.text.startswith("bdrp made 1 other notice in a run, on average: 0.67 blocked and 0.33 closed.")

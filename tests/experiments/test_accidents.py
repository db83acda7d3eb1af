"""The command `accidents`: its draws, its ranks and its files."""

import csv
import html
import re
import shlex
from collections import Counter

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.judging.harms import Harm, IncidentDay, Ranking
from bdrp_sumo.judging.study import Study


def drawn(config, days, **plan):
    runs, _ = read_sweep({"scenarios": [config], "strategies": ["none"], "seeds": days, "accidents": True} | plan)
    assert [run.settings.seed for run in runs if run.labels["incidents"] == "none"] == list(range(1, days + 1))
    return [run.settings.incidents[-1] for run in runs if run.labels["incidents"] != "none"]


def test_places_are_drawn_by_traffic_and_more_days_keep_the_first(tmp_path):
    demand = tiny.flow(300, period_s=12, edges="in ab bd out") + tiny.flow(50, period_s=72, edges="ac cd out", id="few")
    config = tiny.scenario(tmp_path, demand, net=tiny.fork(ab={"numLanes": 2}))
    accidents = drawn(config, 300)
    assert drawn(config, 5) == accidents[:5]
    roads = Counter(each.where.partition("_")[0] for each in accidents)
    assert roads.keys() == {"ab", "bd", "cd"}
    assert roads["cd"] / 300 == pytest.approx(50 * 283 / (50 * 283 + 300 * 400), abs=0.04)
    assert {each.where for each in accidents if "_" in each.where} == {"ab_0", "ab_1"}
    assert 4 <= sum(bool(each.speed_ms) for each in drawn(config, 10, accidents=["bd"])) <= 6
    assert not any(each.announced for each in accidents)
    assert all(300 <= each.begin_s <= 2160 and 600 <= each.end_s - each.begin_s <= 1200 for each in accidents)
    assert all(1800 <= each.begin_s <= 2400 for each in drawn(config, 20, window="1800-2400"))


@pytest.mark.usefixtures("warm_runs")
def test_given_roads_are_ranked_by_the_hours_that_they_add(tmp_path, monkeypatch, capsys):
    tiny.skip_rendering(monkeypatch)
    monkeypatch.chdir(tmp_path)
    net = tiny.fork(args=["--output.street-names"], **{"in": {"name": "High Street"}})
    config = tiny.scenario("town", tiny.flow(20, period_s=10), net=net)
    words = ["accidents", str(config), "--roads", "cd", "High Street", "--strategies", "none", "device", "--days", "2"]
    assert main([*words, "--incident", "pre,speed_ms=10", "--out", "study", "--jobs", "1"]) == 0
    printed = capsys.readouterr()
    assert re.search(r"^1/12 .* \(about \d+ \w+ left\)$", printed.err, re.MULTILINE)
    assert "All 4 accidents: " in printed.out and re.search("The worst (is|may be) High Street", printed.out)

    with (tmp_path / "study" / "accidents.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["strategy"] == "none"]
    assert [(row["rank"], row["where"]) for row in rows] == [("1", "High Street")] * 2 + [("2", "cd")] * 2
    hours = {}
    for run in bdrp_sumo.BatchResult("study").rows:
        if (run["strategy"], run["seed"]) == ("none", 1):
            trips = tiny.trips(f"study/{run['folder']}/tripinfo.xml").values()
            hours[run["incidents"].partition(",")[0]] = (
                sum(float(t["duration"]) + float(t["departDelay"]) for t in trips) / 3600
            )
    assert float(rows[0]["added_vehicle_hours"]) == pytest.approx(hours["High Street"] - hours["none"])
    assert float(rows[0]["added_vehicle_hours"]) > 0.1 > float(rows[2]["added_vehicle_hours"])

    page = (tmp_path / "study" / "report.html").read_text(encoding="utf-8")
    assert re.search(r"The worst incident: day \d on High Street", page) and "How the days were drawn" in page
    command = html.unescape(re.findall(r"python -m bdrp_sumo accidents [^<]*", page)[-1])
    assert main([*shlex.split(command)[3:], "--out", "study"]) == 0
    assert "12 stored, 0 to make" in capsys.readouterr().err

    assert main(["report", "study", "--window", "100-", "--out", "late"]) == 0
    vehicles = [{run["vehicles"] for run in bdrp_sumo.BatchResult(name).rows} for name in ("study", "late")]
    assert vehicles == [{20}, {10}]


@pytest.mark.parametrize(
    ("words", "message"),
    [(["--roads", "ab", "-abc#1"], "is on '-abc#1', but the network has no such"), (["--days", "0"], "1 or more")],
)
def test_bad_input_stops_it_before_anything_runs(words, message, tmp_path, capsys):
    assert main(["accidents", str(tiny.scenario(tmp_path)), *words, "--out", str(tmp_path / "out")])
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_accidents_of_one_day_each_share_the_ranks_that_luck_could_swap(tmp_path):
    usual = {"scenario": "town", "strategy": "none", "vehicles": 3600, "incidents": "none"}
    table = [usual | {"seed": seed, "mean_trip_s": trip_s} for seed, trip_s in enumerate((300, 301, 299, 300), 1)]
    for seed, added_s in enumerate((2, 400, 50, 40), 1):
        table.append(table[seed - 1] | {"incidents": f"road{seed}"})
        table[-1]["mean_trip_s"] += added_s
    calm, *days = Study(tmp_path, table).cases
    ranking = Ranking(calm, [Harm([IncidentDay(day, calm, seed)]) for seed, day in enumerate(days, 1)])
    assert [harm.added_h("none").mean for harm in ranking.harms] == [400, 50, 40, 2]
    assert list(map(ranking.ranks, ranking.harms)) == [(1, 1), (2, 3), (2, 3), (4, 4)]

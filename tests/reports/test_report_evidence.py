"""The page's measures, streets, rivals and forecast, on a real batch in which the device goes round a slow road."""

import csv
import json
import re
from html import unescape
from itertools import combinations
from statistics import fmean

import numpy as np
import pytest
import tiny
from matplotlib.colors import to_rgb

import bdrp_sumo
from bdrp_sumo.judging.runs import BaseMap
from bdrp_sumo.judging.streets import Streets
from bdrp_sumo.judging.study import Study
from bdrp_sumo.reports import write_comparison, write_run_report
from bdrp_sumo.reports.figures.maps import road_map
from bdrp_sumo.reports.figures.style import AVOIDED
from bdrp_sumo.reports.sections import short_result
from bdrp_sumo.reports.sections.roads import class_table

SEEDS = (1, 2)
LANE = "Quiet <b>Lane</b> & 汉"
FORECAST = {
    "predictions": 50, "error": 0.12, "free_flow_error": 0.31, "bias": -0.02,
    "by_time_ahead": [
        {"up_to_s": 60, "predictions": 30, "error": 0.2, "free_flow_error": 0.4},
        {"up_to_s": 300, "predictions": 0, "error": None, "free_flow_error": None},
        {"up_to_s": None, "predictions": 20, "error": 0.1, "free_flow_error": 0.3},
    ],
}  # fmt: skip


def text_of(page):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", page.read_text(encoding="utf-8").partition("<body")[2])).split())


def table(out, name):
    with (out / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    out = tmp_path_factory.mktemp("evidence")
    quiet, main = {"name": LANE, "type": "quiet"}, {"name": "High Street", "type": "main", "speed": 3}
    types = out / "types.xml"
    types.write_text('<types><type id="quiet"/><type id="main"/></types>')
    net = tiny.fork(ab=main, bd=main, ac=quiet, cd=quiet, args=("--no-turnarounds", "-t", str(types)))
    routes = '<vType id="bus_1" vClass="bus"/><person id="p" depart="0"><walk edges="out"/></person>'
    routes += tiny.flow(20) + tiny.flow(2, id="b", type="bus_1")
    config = tiny.scenario(out / "town", routes, net=net)
    rows = []
    for strategy in ("none", "device"):
        for seed in SEEDS:
            folder = f"{strategy}-{seed}"
            result = bdrp_sumo.run(config, out=out / folder, strategy=strategy, seed=seed, emissions=True)
            rows.append(result.summary | {"scenario": "town", "status": "ok", "folder": folder})
    return out, rows


@pytest.fixture(scope="module")
def page(batch):
    """The device's runs stand in for those of a tuned device, and of an equilibrium with a forecast."""
    out, rows = batch
    more = [row | {"strategy": "dua", "forecast": FORECAST} for row in rows[2:]]
    more += [row | {"strategy": "device-tuned"} for row in rows[2:]]
    good = {"name": "30/180", "settings": {"device_period_s": 30}, "by_seed": [90, 100], "left_out": None}
    bad = {"name": "per-turn", "settings": {"device_period_s": 5}, "by_seed": [1, None], "left_out": "SUMO crashed."}
    tuning = {"rival": "device-tuned", "seeds": [1001, 1002], "chosen": "30/180", "candidates": [good, bad]}
    records = [tuning | {"labels": {"scenario": "town", "strategy": "device-tuned"}}]
    records.insert(0, tuning | {"chosen": "other", "labels": {"scenario": "city", "strategy": "device-tuned"}})
    for seed in SEEDS:
        labels = {"scenario": "town", "strategy": "dua", "seed": seed}
        found = {"mean_trip_s": [200, 120, 130], "chosen": 1, "simulations": 4, "converged": seed == 1}
        records.append({"rival": "dua", "labels": labels, **found})
    (out / "batch.json").write_text(json.dumps({"format_version": 1, "runs": [], "rivals": records}))
    return text_of(write_comparison(out, rows[:2] + more, swept=[]))


def test_saved_differences_agree_with_sumos_own_records(batch, page):
    out, _ = batch

    def mean(strategy, seed, attribute, vtype=None):
        trips = tiny.trips(out / f"{strategy}-{seed}" / "tripinfo.xml").values()
        return fmean(float(trip[attribute]) for trip in trips if vtype in (None, trip["vType"]))

    def ours(name):
        return [row for row in table(out, name) if (row["strategy"], row["against"]) == ("dua", "none")]

    means = {(row["group"], row["measure"]): float(row["difference"]) for row in ours("paired-differences")}
    for key, *recorded in (
        (("all", "mean_time_loss_s"), "timeLoss"),
        (("all", "mean_driving_s"), "duration"),
        (("type:bus_1", "mean_wait_to_depart_s"), "departDelay", "bus_1"),
        (("type:bus_1", "mean_driving_s"), "duration", "bus_1"),
    ):
        expected = [mean("device", seed, *recorded) - mean("none", seed, *recorded) for seed in SEEDS]
        assert means[key] == pytest.approx(fmean(expected), abs=1e-3)
        seeds = [row for row in ours("paired-differences-by-seed") if (row["group"], row["measure"]) == key]
        assert [float(row["difference"]) for row in seeds] == pytest.approx(expected, abs=1e-3)
    assert {("all", "co2_kg"), ("persons", "mean_trip_s")} <= means.keys()
    assert [row["Type"] for row in table(out, "trip-time-by-vehicle-type")] == ["DEFAULT_VEHTYPE", "bus_1"]
    assert re.search(r"Trips under dua may take .*Perhaps worse: the distance driven", page)
    assert not re.search(r"\b(nan|inf|None)\b|cannot be shown", page)


def test_the_street_that_gets_the_cars_is_named(batch, page):
    out, _ = batch
    edges = [bdrp_sumo.Result(out / f"device-{seed}").edges for seed in SEEDS]
    driven_km = fmean((each["flow"] * each["length_m"])[each["name"] == LANE].sum() / 1000 for each in edges)
    assert driven_km > 5
    gained, lost = table(out, "streets-that-changed-most-under-dua")
    assert (gained["Street"], gained["Street note"], gained["On the map"]) == (LANE, "quiet", "A")
    assert float(gained["Change on the whole street (km)"]) == pytest.approx(driven_km)
    assert (lost["Street"], lost["On the map"]) == ("High Street", "B")
    assert f"in dark orange: A {LANE}. Less, in light blue: B High Street." in text_of(out / "summary.html")
    classes = {row["Class of road"]: row for row in table(out, "vehicle-kilometres-by-class-of-road")}
    change_km = {name: float(row["Change under dua (km)"]) for name, row in classes.items()}
    assert change_km["quiet"] == pytest.approx(driven_km)
    assert change_km["all roads"] == pytest.approx(driven_km + change_km["main"])
    assert f"Traffic rose on quiet (new traffic). Streets with more traffic: {LANE} (new traffic)." in page
    assert (out / "figures" / "where-dua-moved-traffic.pdf").is_file()


def test_rivals_and_methods_are_explained(batch, page):
    for words in (
        "Watch the replay",
        "the setting “30/180”, the best of 2 tried on seeds 1001 and 1002",
        "left out: SUMO crashed.",
        "knows all demand beforehand",
        "4 simulations for each seed, 8 in all. It had not converged in 1 of 2 seeds.",
        "Convergence of dua",
        "We simulated town in SUMO under “none” (no rerouting), dua and device-tuned, with seeds 1 and 2.",
        "but for emissions = true",
    ):
        assert words in page
    assert [row["Mean trip time (s)"] for row in table(batch[0], "settings-tried-for-device-tuned")] == ["95.0", ""]


def test_the_forecast_is_judged(batch, page):
    assert "dua predicted was off by 12%. A guess on empty roads would have been off by 31%." in page
    assert "2% too little time" in page
    spans = {row["Time ahead"]: row["Error (%)"] for row in table(batch[0], "forecast-error")}
    assert spans == {"any": "12.0", "0–1 min": "20.0", "over 5 min": "10.0"}


def test_a_single_run_shows_its_measures_and_its_forecast(batch):
    folder = batch[0] / "device-1"
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    summary |= {"forecast": FORECAST, "reroutes_kept": False, "removed": 1, "config": "/cities/bonn/run.sumocfg"}
    (folder / "summary.json").write_text(json.dumps(summary))
    text = text_of(write_run_report(folder))
    for words in ("device on bonn", "1 removed vehicle.", "CO₂", "bus_1", "Persons", "off by 12%", "are not kept"):
        assert words in text


def test_a_run_that_sumo_empties_by_discarding_wins_nothing(tmp_path):
    config, rows = tiny.scenario(tmp_path, tiny.flow(40, period_s=0.5)), []
    for name, options in (("none", ()), ("impatient", ("--max-depart-delay", "2"))):
        result = bdrp_sumo.run(config, out=tmp_path / name, strategy="none", seed=1, sumo_args=options)
        rows.append(result.summary | {"scenario": "town", "strategy": name, "folder": name})
    assert rows[1]["mean_trip_s"] < 0.9 * rows[0]["mean_trip_s"]
    first = short_result.opening(Study(tmp_path, rows))[0]
    assert first.head == "No verdict on impatient against “none” (no rerouting): impatient lost more vehicles."
    assert f"discarded vehicles ({40 - rows[1]['arrived']} per run, against 0)" in first.text
    assert f"{rows[1]['arrived']} of 40 vehicles arrived" in text_of(write_run_report(tmp_path / "impatient"))


def test_avoided_roads_are_drawn_and_counted(tmp_path):
    result = bdrp_sumo.run(tiny.scenario(tmp_path), out=tmp_path / "run", strategy="none", avoid=["ab"])
    (run,) = Study(tmp_path, [result.summary | {"scenario": "town", "folder": "run"}]).runs
    flow = result.edges["flow"].astype(float)
    band = road_map(run.roads(), flow, "Vehicles").axes[0].lines[0]
    assert band.get_color() == AVOIDED
    assert np.ptp(band.get_xdata()) == pytest.approx(200, abs=30)
    rows = {row[0]: row[2].value.mean for row in class_table(Streets(result.edges, {"none": {1: flow}})).rows}
    assert rows["avoided roads"] == pytest.approx(20 * result.edges["length_m"][result.edges["edge"] == "ab"][0] / 1000)


def test_more_and_less_traffic_differ_in_black_and_white():
    shapes = [np.array([[0.0, y], [1000.0, y]]) for y in range(0, 800, 100)]
    figure = road_map(BaseMap(shapes), np.array([5.0, 10, 20, 50, -5, -10, -20, -50]), "Change", change=True)
    greys = {"+": [], "−": [], "_": []}
    for line in figure.axes[0].lines:
        if len(line.get_xdata()):
            greys[line.get_label()[:1] or "_"].append(np.dot(to_rgb(line.get_color()), [0.3, 0.59, 0.11]))
    assert len(greys["+"]) == len(greys["−"]) == 4
    assert min(greys["−"]) - max(greys["+"]) > 0.18


def test_no_mark_on_a_map_hides_another():
    shapes = [np.array([[0.0, y], [1000.0, y]]) for y in (0, 500, 503, 506, 1000)]
    roads = BaseMap(shapes, incident_edges=[1, 2], letters=[(1, "A"), (2, "B"), (3, "C")])
    figure = road_map(roads, np.ones(5), "Vehicles")
    figure.draw_without_rendering()
    boxes = [text.get_bbox_patch().get_window_extent() for text in figure.axes[0].texts if text.get_bbox_patch()]
    assert len(boxes) == 5
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_classes_of_road_with_little_traffic_stand_together():
    kinds = np.array(["main", "highway.residential", "track", "ramp"], object)
    edges = {"type": kinds, "length_m": np.full(4, 1000.0), "speed_ms": np.ones(4), "avoided": np.zeros(4)}
    streets = Streets(edges, {"none": {1: np.array([1000.0, 5, 1, 50])}})
    assert list(streets.classes) == ["main", "ramp", "other classes", "residential streets", "all roads"]
    assert list(kinds[streets.classes["other classes"]]) == ["highway.residential", "track"]

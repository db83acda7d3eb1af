"""The replay, from real runs in SUMO of a scenario whose names try to be markup."""

import copy
import json
import re
import shutil
import sys
from html import unescape
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.scenario import scenario_command
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.judging.runs import BaseMap
from bdrp_sumo.judging.study import Study
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.reports import write_comparison
from bdrp_sumo.reports.page import plain
from bdrp_sumo.reports.replay import film, story, write_replay
from bdrp_sumo.results.incident_words import Event, events
from bdrp_sumo.results.layout import EDGE_TRAFFIC
from bdrp_sumo.results.own_files import A_REPORT, replacing

sys.path.insert(0, str(Path(__file__).parents[2] / "tools"))
sys.path.insert(0, str(Path(__file__).parents[1] / "scenarios"))
import town
from chromium import BROWSER, chromium

HOSTILE = "</script><!--<script>alert(1)</script><img src=x onerror=alert(2)>{{7*7}}&amp;\u2028汉口"
FIRST_RELEASE = Path(__file__).parents[1] / "promises" / "v1" / "batch"


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    """The short way is slowed to a crawl for a while, and the long way is free."""
    out = tmp_path_factory.mktemp("replay")
    config = tiny.scenario(out / "scenario", tiny.flow(70), net=tiny.fork(ab={"name": HOSTILE}))
    rows = []
    for strategy in ("none", "dsp"):
        settings = {"strategy": strategy, "seed": 1, "incidents": ["bd,begin_s=30,end_s=300,speed_ms=0.5"]}
        summary = bdrp_sumo.run(config, out=out / strategy, avoid=["out"], **settings).summary
        edges = out / strategy / "edges.csv"  # SUMO itself takes no such id.
        edges.write_text(edges.read_text("utf-8").replace("\nab,", "\n<b>ab</b>,"), "utf-8")
        rows.append(summary | {"scenario": HOSTILE, "status": "ok", "folder": strategy})
    return out, rows


def replay(out, rows):
    with replacing(out, A_REPORT) as draft:
        page = write_replay(draft, Study(out, rows).cases[0])
    return page and out / page.name


def data_of(page):
    return json.loads(re.search('type="application/json">(.*?)</script>', page.read_text("utf-8"))[1])


def header_of(page):
    markup = re.search("<header>(.*?)<noscript>", page.read_text("utf-8"), re.DOTALL)[1]
    return " ".join(unescape(re.sub("<.*?>", "", markup)).split())


def match_of(**trips_s):
    """Each strategy's mean trip time by seed, or that and more of its row."""
    rows = [
        {"scenario": "town", "strategy": strategy, "seed": seed, "unfinished": 0, "teleports": 0}
        | (each if isinstance(each, dict) else {"mean_trip_s": each})
        for strategy, seeds in trips_s.items()
        for seed, each in enumerate(seeds, 1)
    ]
    return story.pick(Study(Path("nowhere"), rows).cases[0])


@pytest.mark.parametrize(
    ("ours", "result", "tone", "tally", "seed"),
    [
        ([70, 72, 68], "30% less time", "better", "faster in 3 of 3", 1),
        ([131, 130, 129], "30% more time", "worse", "slower in 3 of 3", 2),
        ([60, 110, 100], "not clearly faster or slower", "", "faster in 1, slower in 1 and the same in 1", 3),
        ([100, 100, 100], "about the same time", "", "the same in 3 of 3", 2),
        ([70, 71], "30% less time", "better", "faster in 2 of 2", 2),
        ([120], "20% more time", "worse", "it may be chance", 1),
    ],
)
def test_the_headline_follows_all_seeds_and_the_maps_the_middle_one(ours, result, tone, tally, seed):
    match = match_of(none=[100] * 3, bdrp=ours)
    assert story.headline(match)[1:] == (result, tone)
    assert tally in story.evidence(match)
    assert (match.theirs.seed, match.ours.seed) == (seed, seed)


def test_ours_is_shown_even_if_it_loses_and_a_faster_rival_is_named():
    match = match_of(mine=[50], bdrp=[120], device=[80], none=[100], dsp=[130])
    assert [run.strategy for run in match.runs] == ["none", "bdrp"]
    assert list(story.cautions(match)) == [
        "Not shown, and faster than coordinated rerouting: standard rerouting and strategy “mine”."
    ]
    assert not list(story.cautions(match_of(none=[100, 100], bdrp=[80, 90], mine=[81, 85])))
    assert match_of(none=[100], device=[80], bdrp=[{"status": "failed"}]).ours.strategy == "device"


def test_a_gain_from_gridlock_teleports_or_failures_is_not_claimed_bare():
    stuck = {"mean_trip_s": 50, "unfinished": 40, "teleports": 7, "ending": "gridlock", "partial": True}
    match = match_of(none=[100] * 3, bdrp=[stuck, stuck, {"status": "failed"}])
    assert story.headline(match) == ("With coordinated rerouting, trips seem to take", "50% less time", "")
    cautions = " ".join(story.cautions(match))
    for words in ("2 of 2 trials ended in gridlock", "1 trial gave no result", "40 with coord", "7 with coord"):
        assert words in cautions


def test_a_lead_that_lost_vehicles_could_explain_is_no_result():
    whole = {"mean_trip_s": 100, "vehicles": 100, "loaded": 100, "removed": 0, "discarded": 0, "end_s": 900}
    match = match_of(none=[whole] * 2, bdrp=[whole | {"mean_trip_s": 90, "vehicles": 50, "discarded": 50}] * 2)
    assert story.headline(match)[1:] == ("no fair comparison", "")
    assert "never got to set off" in " ".join(story.cautions(match))


def test_a_vehicle_or_two_removed_is_small_print():
    whole = {"mean_trip_s": 100, "vehicles": 5000, "loaded": 5000, "removed": 0, "discarded": 0, "end_s": 900}
    faster = whole | {"mean_trip_s": 70}
    match = match_of(none=[whole] * 3, bdrp=[faster, faster, faster | {"removed": 1}])
    assert not list(story.cautions(match))
    assert "0.33 with coordinated rerouting" in " ".join(plain.shortened([match.pair], telling=False))


def test_the_totals_end_on_the_figures_of_the_summary(batch):
    out, rows = batch
    for side, row in zip(data_of(replay(out, rows))["sides"], rows, strict=True):
        assert side["spent_s"][-1] == pytest.approx(row["mean_trip_s"] * row["vehicles"], abs=1)
        assert side["spent_s"] == sorted(side["spent_s"])
        assert (side["arrived"][0], side["arrived"][-1], side["queueing"][-1], side["frames"][-1]) == (0, 70, 0, "")


def test_trips_that_never_arrive_or_never_depart_count_too(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(200, period_s=0.5), options={"begin": 0, "end": 100})
    result = bdrp_sumo.run(config, out=tmp_path / "run", strategy="none")
    assert np.isnan(result.trips["depart_s"]).any()
    take = film.Take(result.folder)
    totals = take.totals(np.array([60.0, 500.0]))
    assert totals["spent_s"] == pytest.approx([sum(np.arange(0.5, 60.1, 0.5)), result.trips["trip_s"].sum()], rel=0.02)
    assert take.footage(np.array([500.0]), 0, np.arange(1))["queueing"][0] >= result.steps["waiting"][-1] > 100


@pytest.mark.parametrize(
    ("incident", "words"),
    [
        ({"begin_s": 28980, "end_s": 32730}, "closed from 3 min to 1 h 5 min 30 s"),
        ({"speed_ms": 2.5}, "slowed to 9 km/h from the start to the end"),
    ],
)
def test_an_incident_is_told_by_the_clock_of_the_replay(incident, words):
    told = story.incident_words(Event([Incident(where="ab", **incident)], [], "High Street"), 28800, 36000)
    assert " ".join(told.split()) == f"High Street is {words}."


def test_no_stale_replay_is_left(batch):
    out, rows = batch
    assert replay(out, rows).exists()
    assert replay(out, rows[:1]) is None
    assert not (out / "replay.html").exists()


def test_no_stale_replay_is_left_when_no_run_is(batch):
    out, rows = batch
    assert replay(out, rows).exists()
    write_comparison(out, [])
    assert not (out / "replay.html").exists()


def test_a_page_that_is_mailed_names_the_town_and_not_its_path(batch):
    out, rows = batch
    page = replay(out, [row | {"scenario": row["config"]} for row in rows])
    assert "In a simulation of tiny in which all drivers get advice, the average" in header_of(page)
    assert str(out) not in page.read_text("utf-8")


def test_folders_of_the_first_release_get_a_replay(tmp_path):
    folder = shutil.copytree(next((FIRST_RELEASE / "runs").iterdir()), tmp_path / "old")
    result = bdrp_sumo.Result(folder)
    rows = [result.summary | {"scenario": "tiny", "folder": "old", "strategy": name} for name in ("none", "bdrp")]
    page = replay(tmp_path, rows)
    side = data_of(page)["sides"][1]
    assert (side["arrived"][-1], side["spent_s"][-1]) == (24, round(24 * result.summary["mean_trip_s"]))
    assert "recorded no speeds" in page.read_text("utf-8")
    assert "about the same time" in header_of(page)
    (folder / "steps.csv").unlink()
    with pytest.raises(BdrpError, match=r"steps\.csv"):
        replay(tmp_path, rows)


def test_without_speeds_the_estimated_queues_are_near_the_recorded_ones(batch, tmp_path):
    old = shutil.copytree(batch[0] / "none", tmp_path / "old", ignore=shutil.ignore_patterns(EDGE_TRAFFIC))
    recorded, estimated = film.Take(batch[0] / "none"), film.Take(old)
    assert (recorded.has_speeds, estimated.has_speeds) == (True, False)
    assert estimated.queues.sum() == pytest.approx(recorded.queues.sum(), rel=0.3)


def test_frames_and_roads_are_thinned_to_the_budget_and_totals_stay(batch, monkeypatch):
    whole = data_of(replay(*batch))
    monkeypatch.setattr(
        film, "FRAME_BYTES", sum(len(frame) for side in whole["sides"] for frame in side["frames"]) // 2
    )
    monkeypatch.setattr(film, "ROAD_BYTES", len(json.dumps(whole["roads"])) - 1)
    page = replay(*batch)
    thin = data_of(page)
    assert sum(len(frame) for side in thin["sides"] for frame in side["frames"]) <= film.FRAME_BYTES
    assert len(json.dumps(thin["roads"])) <= film.ROAD_BYTES
    assert 2 < len(thin["time_s"]) < len(whole["time_s"])
    assert thin["roads"]["labels"][thin["incidents"][0]["roads"][0]] == "Road bd"
    assert [side["spent_s"][-1] for side in thin["sides"]] == [side["spent_s"][-1] for side in whole["sides"]]
    assert "quietest roads are not drawn" in page.read_text("utf-8")


def test_street_names_come_from_openstreetmap_to_every_page(tmp_path):
    """The main road is slowed, and the traffic turns off into the side streets."""
    main, side = "Straße 解放 & Co", "St Mary's <Lane>"
    residential = '<tag k="highway" v="residential"/>'
    osm = town.osm().replace(residential, residential + tiny.element("tag", {"k": "name", "v": side}))
    (tmp_path / "map.osm").write_text(osm, "utf-8")
    assert scenario_command([str(tmp_path / "map.osm"), "--out", str(tmp_path / "town"), "--vehicles", "1"]) == 0
    net = read_config(tmp_path / "town" / "run.sumocfg").net_file
    config = tiny.scenario(tmp_path, tiny.flow(20, edges="102#0 102#1 102#2 102#3"), net=net.read_text("utf-8"))
    slowed = ["102#2,end_s=600,speed_ms=0.5", "102#1_0,end_s=10", f"{main},end_s=5,speed_ms=10"]
    rows = [
        bdrp_sumo.run(config, out=tmp_path / name, strategy=name, seed=1, incidents=slowed).summary
        | {"scenario": "town", "folder": name}
        for name in ("none", "dsp")
    ]
    report = write_comparison(tmp_path, rows)
    cells = unescape(" ".join(re.findall("<table.*?</table>", report.read_text("utf-8"), re.DOTALL)))
    assert main in cells and side in cells
    sheet = report.with_name("summary.html").read_text("utf-8")
    assert side not in sheet
    caption = " ".join(unescape(re.search("<figcaption>(More traffic.*?)</figcaption>", sheet)[1]).split())
    more, _, less = caption.partition("Less, in light blue")
    assert f"A {side}" in more and main in less
    assert f"Part of {main} is slowed" in unescape(sheet) and f"all of {main} is slowed" in unescape(sheet)
    page = report.with_name("replay.html")
    assert {f"{main} (102#2)", f"{side} (101#1)"} <= set(data_of(page)["roads"]["labels"])
    incidents = data_of(page)["incidents"]
    places = [(each["words"].partition(" is ")[0], len(each["roads"])) for each in incidents]
    assert places == [(f"Part of {main}", 1), (f"One lane of {main}", 1), (f"All of {main}", 8)]
    assert all(each["words"] in unescape(page.read_text("utf-8").partition("</footer>")[0]) for each in incidents)


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("no Chromium")
    with chromium() as tab:
        yield tab


@pytest.fixture
def tab(browser, batch):
    yield from opened(browser, replay(*batch))


def opened(browser, page):
    """The replay, stopped at its worst moment. It must raise nothing, and ask for nothing but itself."""
    browser.open(page, 1000, 700)
    yield browser
    bad = ("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening")
    assert [event for event in browser.events if event["method"] in bad] == []
    asked = {each["params"]["request"]["url"] for each in browser.events if each["method"].endswith("WillBeSent")}
    assert asked == {page.as_uri()}


def press(tab, key, code=0):
    for kind in ("keyDown", "keyUp"):
        tab.send("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)


def click(tab, selector):
    place = box(tab, selector)
    for kind in ("mousePressed", "mouseReleased"):
        tab.send("Input.dispatchMouseEvent", type=kind, x=place["x"] + 9, y=place["y"] + 9, button="left", clickCount=1)


def text(tab, selector):
    return " ".join(tab.run(f"document.querySelector({selector!r}).innerText").split())


def point_at(tab, label, *, by_touch=False):
    """At the middle of the first road whose label holds this."""
    x, y = tab.run(f"pathOf(roads.find(road => road.label.includes({label!r})), 0.5).at(-1)")
    corner = box(tab, ".map canvas")
    place = {"x": corner["x"] + x, "y": corner["y"] + y}
    if by_touch:
        tab.send(
            "Input.dispatchTouchEvent", type="touchStart", touchPoints=[{"x": place["x"] + 3, "y": place["y"] + 3}]
        )
        tab.send("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    else:
        tab.send("Input.dispatchMouseEvent", type="mouseMoved", **place)


def pixels(tab, condition, canvases=".map canvas"):
    """How many of each map's pixels meet a condition on r, g and b."""
    return tab.run(
        f"""[...document.querySelectorAll({canvases!r})].map(canvas => {{
          const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
          copy.drawImage(canvas, 0, 0);
          const all = copy.getImageData(0, 0, canvas.width, canvas.height).data;
          let found = 0;
          for (let i = 0; i < all.length; i += 4) {{
            const r = all[i], g = all[i + 1], b = all[i + 2];
            found += all[i + 3] > 200 && {condition};
          }}
          return found;
        }})"""
    )


def box(tab, selector):
    return tab.run(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")


def test_queues_grow_and_clear_on_the_maps(tab, batch):
    theirs, ours = pixels(tab, "r > b + 50")
    assert theirs > ours > 0
    assert min(pixels(tab, "b > r + 80 && g > r")) > 20  # The avoided road.
    tab.run("document.getElementById('time').focus()")
    press(tab, "End", 35)
    assert pixels(tab, "r > b + 50") == [0, 0]
    shown = tab.run("[...document.querySelectorAll('dd b')].map(each => each.textContent)")
    assert shown == [each for row in batch[1] for each in ("0", "70", f"{row['mean_trip_s'] * 70 / 60:.0f} min")]
    assert tab.run("document.querySelector('[data-total=spent_s] .better').textContent").startswith("−")


def test_the_player_reads_what_was_packed(tab):
    numbers = np.concatenate([[0, 31, 32, 1023, 1024, 2**40], np.random.default_rng(1).integers(0, 70_000, 200)])
    assert tab.run(f"unpack({film.pack(numbers)!r})") == numbers.tolist()


def test_names_stay_text(tab):
    point_at(tab, "<b>")
    assert tab.run("byId('road').textContent") == f"{HOSTILE} (<b>ab</b>)"
    assert re.fullmatch(r"Vehicles queueing: left \d+, right \d+", text(tab, "#queue"))
    assert HOSTILE in tab.run("document.querySelector('header').textContent")
    assert tab.run("[document.scripts.length, document.images.length]") == [2, 0]


def test_keys_and_the_mouse_move_time_and_both_maps(tab):
    start_s, roads_before = tab.run("player.timeS"), pixels(tab, "true")
    press(tab, "ArrowLeft")
    assert tab.run("player.timeS") == start_s - 30
    press(tab, " ")
    assert any(tab.run("player.timeS") > start_s - 30 for _ in range(200))  # The first frames may take no time.
    press(tab, " ")
    stopped_s = tab.run("player.timeS")
    assert stopped_s > start_s - 30
    assert tab.run("player.timeS") == stopped_s

    press(tab, "+")
    assert all(now != before for now, before in zip(pixels(tab, "true"), roads_before, strict=True))
    x, corner = tab.run("view.x"), box(tab, ".map canvas")
    for kind, moved in (("mousePressed", 0), ("mouseMoved", 40), ("mouseReleased", 40)):
        tab.send("Input.dispatchMouseEvent", type=kind, x=corner["x"] + 99 + moved, y=corner["y"] + 99, button="left")
    assert tab.run(f"({x} - view.x) * view.scale") == pytest.approx(40)
    press(tab, "0")
    assert tab.run("view.zoom") == 1


def test_on_a_phone_it_fits_plays_by_itself_and_zooms_by_a_pinch(tab, batch):
    tab.open(batch[0] / "replay.html", 360, 700, phone=True, still=False)
    assert tab.run("[document.documentElement.scrollWidth, player.playing]") == [360, True]
    assert box(tab, "#play")["bottom"] <= 700
    corner = box(tab, ".map canvas")
    x, y = corner["x"] + corner["width"] / 2, corner["y"] + corner["height"] / 2
    for kind, gap in (("touchStart", 20), ("touchMove", 40), ("touchMove", 60)):
        tab.send("Input.dispatchTouchEvent", type=kind, touchPoints=[{"x": x - gap, "y": y}, {"x": x + gap, "y": y}])
    tab.send("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    assert tab.run("view.zoom") == pytest.approx(3, rel=0.05)


def test_space_plays_after_any_click_and_presses_a_button_that_tab_reached(tab):
    for selector in ("#in", "#out", "#fit", ".map canvas", "#chart", "#speed", "#worst"):
        click(tab, selector)
        zoom = tab.run("view.zoom")
        press(tab, " ", 32)
        assert tab.run("[player.playing, view.zoom]") == [True, zoom]
        press(tab, " ", 32)
    tab.run("byId('in').focus()")
    press(tab, " ", 32)
    assert tab.run("[player.playing, view.zoom]") == [False, 1.6]


def test_the_counter_is_what_the_map_holds_and_those_who_wait(tab):
    counted, held = tab.run(
        """[
          film.sides.map(side => side.queueing.map((vehicles, i) => vehicles - side.waiting[i])),
          film.sides.map(side => film.time_s.map(each => queuesAt(side, each).reduce((sum, queue) => sum + queue))),
        ]"""
    )
    assert counted == held
    assert text(tab, "[data-total=queueing] b") == str(tab.run("Math.max(...film.sides[0].queueing)"))


def test_an_incident_is_told_and_marked_but_covers_no_queue(tab):
    assert "Road bd is slowed to 1.8 km/h from 30 s to 5 min." in text(tab, ".legend")
    purple = "b > r + 40 && r > g + 30"
    tab.run("seek(270); refresh()")
    assert text(tab, "#clock") == "4 min 30 s"
    during = pixels(tab, purple)
    darkest = pixels(tab, "r > 2 * b")
    assert min(during) > 50 and darkest[0] > 50
    tab.run("film.incidents.length = 0; refresh()")
    assert pixels(tab, "r > 2 * b")[0] == pytest.approx(darkest[0], rel=0.1)


def test_the_graph_has_a_scale_the_incident_and_the_worst_moment(tab):
    written = tab.run(
        """{
          const written = [];
          byId("chart").getContext("2d").fillText = (text, x) => written.push([text, x]);
          show();
          Object.fromEntries(written);
        }"""
    )
    assert {"0", "20", "Slowed", "1 min"} <= written.keys()
    minute_px = written["2 min"] - written["1 min"]
    assert written["Slowed"] == pytest.approx(written["1 min"] + minute_px * (165 - 60) / 60)
    arrow_px = box(tab, "#worst i")["x"] + 8 - box(tab, "#chart")["x"]
    assert arrow_px == pytest.approx(written["1 min"] + minute_px * (tab.run("player.timeS") - 60) / 60, abs=1)


def test_roads_meet_at_junctions(tab):
    gaps = tab.run(
        """[["in", "ab"], ["in", "ac"], ["cd", "out"]].map(names => {
          const [one, next] = names.map(name => roads.find(road => road.label.match(`(^Road |>)${name}($|<)`)));
          const [end, start] = [one.line[0], next.line.at(-1)];
          moveView({ zoom: 1e9, x: (end.x + start.x) / 2, y: (end.y + start.y) / 2 });
          drawBackdrop();
          const [x, y] = [screenX, screenY].map(place => (place(end) + place(start)) / 2);
          const copy = new OffscreenCanvas(1, 1).getContext("2d");
          copy.drawImage(backdrop, -Math.floor(x), -Math.floor(y));
          return copy.getImageData(0, 0, 1, 1).data[3] < 200;
        })"""
    )
    assert gaps == [False] * 3


JAMS = ["0,0 to 1,0", "7,5 to 6,5", "12,20 to 12,21", "20,9 to 20,8", "29,28 to 29,29", "4,25 to 5,25"]


@pytest.fixture(scope="module")
def dense_page(batch):
    """A made-up film: 30 by 30 junctions with two-way roads. JAMS are full, and a third of the rest have a queue."""
    steps = ((1, 0), (-1, 0), (0, 1), (0, -1))
    ways = [
        (np.array(start), np.array(step))
        for start, step in product(product(range(30), repeat=2), steps)
        if 0 <= min(np.add(start, step)) <= max(np.add(start, step)) < 30
    ]
    shapes = [100 * start + np.outer([8, 92], step) + 1.6 * step[::-1] * [1, -1] for start, step in ways]
    starts = np.array(["{},{}".format(*start) for start, _ in ways])
    ends = np.array(["{},{}".format(*start + step) for start, step in ways])
    names = np.array([f"{start} to {end}" for start, end in zip(starts, ends, strict=True)])
    take = copy.copy(film.Take(batch[0] / "none"))
    take.edges = {"edge": np.arange(len(names)), "name": names, "from_node": starts, "to_node": ends}
    take.edges |= {
        key: np.full(len(ways), n) for key, n in {"lanes": 1, "storage": 12, "flow": 1, "avoided": 0}.items()
    }
    queues = np.where(np.isin(names, JAMS), 12, np.random.default_rng(1).integers(-12, 8, len(ways)).clip(0))
    take.queues = np.tile(queues, (len(take.time_s), 1))

    page = replay(*batch)
    data = data_of(page) | film.film(take, take, BaseMap(shapes)) | {"incidents": []}
    dense = page.with_name("dense.html")
    dense.write_text(
        re.sub('(?<=application/json">).*(?=</script>)', json.dumps(data), page.read_text("utf-8")), "utf-8"
    )
    return dense


@pytest.fixture
def dense(browser, dense_page):
    yield from opened(browser, dense_page)


def test_on_a_dense_map_every_dark_red_pixel_points_at_its_jam(dense):
    named = dense.run(
        """{
          const { width, height } = maps[0], all = maps[0].getContext("2d").getImageData(0, 0, width, height).data;
          const named = [];
          for (let i = 0; i < width * height; i++) {
            if (all[4 * i + 3] < 200 || all[4 * i] > 140) continue;
            const [x, y] = [i % width + 0.5, Math.floor(i / width) + 0.5];
            if (all[4 * i] <= 2 * all[4 * i + 1]) continue;
            named.push(roads[roadAt(film.sides[0], player.timeS, x, y, MOUSE_PX)].label.split(" (")[0]);
          }
          named;
        }"""
    )
    assert len(named) > 60 and set(named) == set(JAMS)
    for jam in JAMS[:2]:
        point_at(dense, jam)
        assert re.fullmatch(rf"{jam} \(\d+\) Vehicles queueing: left 12, right 12", text(dense, ".bar p"))


def test_the_keys_steer_every_jam_under_a_crosshair(dense):
    press(dense, "+")
    while not dense.run("isAiming(maps[0])"):
        press(dense, "Tab", 9)
    assert "arrow keys" in text(dense, "#help")
    assert [count > 30 for count in pixels(dense, "r < 40")] == [True, False]
    for jam in JAMS:
        dense.run(
            f"""for (const [axis, size, keys] of [[0, "width", ["Left", "Right"]], [1, "height", ["Up", "Down"]]]) {{
              const jam = roads.find(road => road.label.startsWith({jam!r} + ' '));
              const off = pathOf(jam, 0.5).at(-1)[axis] - view[size] / 2;
              for (let presses = Math.round(Math.abs(off) / ARROW_PX); presses--;) {{
                maps[0].dispatchEvent(new KeyboardEvent("keydown", {{ key: "Arrow" + keys[+(off > 0)] }}));
              }}
            }}"""
        )
        assert text(dense, "#road").startswith(f"{jam} (")
    press(dense, "-")
    assert dense.run("[view.x - middle.x, view.y - middle.y]") == pytest.approx([0, 0], abs=1e-6)


def test_on_a_phone_a_tap_names_the_jam_and_nothing_lies_over_the_maps(dense, dense_page):
    dense.open(dense_page, 320, 700, phone=True)
    before = box(dense, ".map canvas")
    for jam in JAMS[1:4]:
        point_at(dense, jam, by_touch=True)
        assert text(dense, "#road").startswith(f"{jam} (")
    assert box(dense, ".map canvas") == before
    over = dense.run(
        """[...document.querySelectorAll("main *")].filter(each => maps.some(map => {
          const [one, other] = [each, map].map(element => element.getBoundingClientRect());
          const apart = one.right <= other.left || other.right <= one.left || one.bottom <= other.top + 1
            || other.bottom <= one.top + 1;
          return !apart && !each.contains(map);
        })).map(each => each.outerHTML)"""
    )
    assert over == []


def touch(tab, kind, *places):
    tab.send("Input.dispatchTouchEvent", type=f"touch{kind}", touchPoints=[{"x": x, "y": y} for x, y in places])


def test_a_tapped_jam_stays_chosen_and_in_view(dense, dense_page):
    dense.open(dense_page, 375, 553, phone=True)
    point_at(dense, JAMS[1], by_touch=True)
    corner = box(dense, ".map canvas")
    x, y = corner["x"] + 120, corner["y"] + 60
    for kind, gap in (("Start", 15), ("Move", 30), ("Move", 50)):
        touch(dense, kind, (x - gap, y), (x + gap, y))
    touch(dense, "End")
    for _ in range(3):
        press(dense, "+")
    assert dense.run("view.zoom") > 10
    assert text(dense, "#road").startswith(JAMS[1])
    assert dense.run("jamsOf(queuesAt(film.sides[0], player.timeS)).some(jam => jam.index === view.chosen.index)")
    x, y = dense.run("onScreen([view.chosen])[0]")
    assert 0 < x < corner["width"] and 0 < y < corner["height"]


@pytest.mark.parametrize("size", [(375, 553), (667, 320)])
def test_a_small_screen_has_all_at_once_and_time_follows_a_finger(tab, batch, size):
    tab.open(batch[0] / "replay.html", *size, phone=True)
    assert box(tab, ".map")["height"] > 85
    assert box(tab, "dl")["bottom"] <= box(tab, ".controls")["top"] < box(tab, ".controls")["bottom"] <= size[1]
    worst_s, chart = tab.run("player.timeS"), box(tab, "#chart")
    x, y = chart["x"] + tab.run("xOfTime(chart, player.timeS)") + 10, chart["bottom"] - 15
    touch(tab, "Start", (x, y))
    touch(tab, "Move", (x - 4, y))
    touch(tab, "End")
    assert tab.run(f"xOfTime(chart, {worst_s}) - xOfTime(chart, player.timeS)") == pytest.approx(4, abs=0.1)
    label = box(tab, "#worst")
    touch(tab, "Start", (label["x"] + label["width"] / 2, label["y"] + 15))
    touch(tab, "End")
    assert any(tab.run("player.timeS") == worst_s for _ in range(30))


def test_the_start_is_empty_an_arrow_steps_after_a_speed_and_a_slowed_road_says_so(tab):
    click(tab, "#speed")
    tab.run("seek(0); byId('speed').focus(); refresh()")
    assert tab.run("film.sides.map(side => side.queueing[0])") == [0, 0]
    press(tab, "ArrowRight")
    assert (text(tab, "#speed"), tab.run("player.timeS")) == ("Fast", 30)
    point_at(tab, "Road bd")
    assert text(tab, ".place") == "Slowed to 1.8 km/h: Road bd"


def test_a_street_that_is_closed_both_ways_is_one_event():
    edges = {
        "edge": ["a", "-a", "b", "c", "-c"],
        "name": ["High Street", "High Street", "Mill Lane", "", ""],
        "from_node": ["1", "2", "2", "3", "4"],
        "to_node": ["2", "1", "3", "4", "3"],
    }
    edges = {name: np.array(column, object) for name, column in edges.items()}
    closed = [Incident(where=where) for where in ("a", "b", "-a", "c", "-c", "b_0")] + [Incident(where="a", end_s=9)]
    assert [(event.place, event.edges) for event in events(closed, edges)] == [
        ("part of Mill Lane", [2]),
        ("part of High Street (both ways)", [0, 1]),
        ("road c (both ways)", [3, 4]),
        ("one lane of Mill Lane", [2]),
        ("part of High Street", [0]),
    ]


def test_a_loss_is_shown_as_a_loss(tab, batch):
    out, (none, dsp) = batch
    page = replay(out, [dsp | {"strategy": "none"}, none | {"strategy": "bdrp"}])
    assert f"took {100 * (none['mean_trip_s'] / dsp['mean_trip_s'] - 1):.0f}% more time" in header_of(page)
    tab.open(page, 1000, 700)
    tab.run("seek(Infinity); refresh()")
    assert tab.run("document.querySelector('.side + .side [data-total=spent_s] .worse').textContent").startswith("+")

"""Whole pages, from real runs in SUMO of a scenario whose names try to be markup."""

import json
import re
import shutil
import subprocess
import sys
from base64 import b64decode
from html.parser import HTMLParser
from itertools import product
from pathlib import Path
from statistics import fmean
from urllib.parse import unquote
from xml.etree import ElementTree

import matplotlib
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.incidents import impacts, twins
from bdrp_sumo.judging.study import Study
from bdrp_sumo.reports import write_comparison, write_run_report
from bdrp_sumo.reports.figures import style

sys.path.insert(0, str(Path(__file__).parents[2] / "tools"))
from chromium import BROWSER, chromium

from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.sections.roads import traffic_map

HOSTILE = "<script>alert(1)</script><img src=x>{{7*7}}$\\oops$"
CLOSURE = "bd,begin_s=60,end_s=240,divert=0"
SEEDS = (1, 2)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += "" if self.lasttag == "style" else data

    def all(self, tag):
        return [attributes for name, attributes in self.tags if name == tag]

    def figure(self, title):
        uri = next(image["src"] for image in self.all("img") if image["alt"] == title)
        return " ".join(ElementTree.fromstring(b64decode(uri.partition(",")[2])).itertext())


def read(path):
    return Page(path.read_text(encoding="utf-8"))


def run(config, out, name, labels, **settings):
    summary = bdrp_sumo.run(config, out=out / name, **settings).summary
    return summary | {"scenario": HOSTILE, "status": "ok", "folder": name} | labels


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    """A folder, and rows for a sweep over penetration with and without a closure."""
    out = tmp_path_factory.mktemp("batch")
    config = tiny.scenario(out / "a <b> 汉", tiny.flow(60, period_s=4, id="$x_{{1}}$"))
    rows = []
    for share, closure, strategy, seed in product((0.5, 1.0), ((), (CLOSURE,)), ("none", "device"), SEEDS):
        labels = {"penetration": share, "incidents": "".join(closure) or "none"}
        settings = {"strategy": strategy, "seed": seed, "penetration": share, "incidents": closure}
        rows.append(run(config, out, f"run #{len(rows)}", labels, **settings))
    return out, rows


@pytest.fixture(scope="module")
def comparison(batch):
    out, rows = batch
    (out / "crash #1.log").write_text(f"Quitting {HOSTILE}")
    chosen = [row for row in rows if row["penetration"] == 0.5 and row["incidents"] == CLOSURE]
    chosen = [row | {"strategy": f"_{HOSTILE}"} if row["strategy"] == "device" else row for row in chosen]
    failed = {"scenario": HOSTILE, "strategy": "none", "seed": 3, "status": "failed", "error": HOSTILE}
    with matplotlib.rc_context({"text.usetex": True}):
        path = write_comparison(out, [*chosen, failed | {"log": "crash #1.log"}], swept=[])
        assert matplotlib.rcParams["text.usetex"]
    shutil.copyfile(out / "summary.html", out / "sheet.html")
    return path.rename(out / "comparison.html")


def test_a_comparison_has_every_part_and_the_verdict_first(comparison):
    page = read(comparison)
    assert re.search(r"Verdict (Trips under|No clear difference).*95% interval.*Runs are left out.*Results", page.text)
    for words in ("95th percentile", "Time to clear", "Mean distance", "Reroutes", "Teleports", "Unfinished trips"):
        assert words in page.text
    for words in ("Connected drivers", "Who gained and who lost", "moved congestion", "sumo 1.28", "Quitting"):
        assert words in page.text
    assert "penetration = 0.5" in page.text
    assert "Incident 1" in page.figure("Vehicles left over time")
    assert not re.search(r"\b(nan|inf|None)\b|cannot be shown|OpenStreetMap", page.text)


def test_the_page_stands_alone_and_its_links_lead_to_files(comparison):
    page = read(comparison)
    assert all(image["src"].startswith("data:image/") for image in page.all("img"))
    files = [comparison.parent / unquote(link["href"]) for link in page.all("a") if not link["href"].startswith("#")]
    assert all(file.is_file() for file in files)
    assert comparison.with_name("replay.html") in files
    assert comparison.with_name("crash #1.log") in files
    assert len({file for file in files if file.name == "summary.json"}) == 4
    assert len({file for file in files if file.read_bytes().startswith(b"%PDF")}) == len(
        {image["src"] for image in page.all("img")}
    )
    assert comparison.stat().st_size < 600_000


def test_a_figure_for_print_embeds_truetype_whatever_its_letters(tmp_path):
    figure, axes = style.new_figure("CO₂ (kg), ω → −1", style.plain(f"_{HOSTILE}"))
    axes.plot([1, 2], label=style.plain("Straße 汉口 😀"))
    axes.set(yscale="log")
    axes.set_title("A", weight="bold")
    style.add_legend(figure)
    pdf = style.save_figure(figure, tmp_path, "letters").pdf.read_bytes()
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf


def test_the_summary_is_in_plain_words_and_needs_no_other_file(comparison):
    sheet = read(comparison.with_name("sheet.html"))
    assert re.search(
        r"What was compared.*60 trips with no rerouting.*50% of drivers get advice\. Road bd is closed from minute 1 "
        r"to 4.*The average trip takes [\d.]+ minutes.*1 trial gave no result.*How sure.*Who lost",
        sheet.text,
    )
    assert not re.search(r"seed|connected|edge|interval|python|“none”|--|−", sheet.text)
    assert sheet.all("img")[0]["src"] == read(comparison).all("img")[1]["src"]
    assert not sheet.all("a") and not sheet.all("script") and not sheet.all("table")


def test_a_copy_without_the_hidden_list_gets_its_pages_again(comparison, tmp_path):
    shutil.copyfile(comparison, tmp_path / "report.html")
    shutil.copyfile(comparison.with_name("sheet.html"), tmp_path / "summary.html")
    row = {"scenario": "town", "strategy": "bdrp", "seed": 1, "status": "failed", "error": "It hung.", "folder": None}
    write_comparison(tmp_path, [row])
    assert "There is no verdict" in read(tmp_path / "summary.html").text
    assert (tmp_path / "earlier-1" / "summary.html").is_file()


def test_no_traffic_is_compared_without_a_shared_seed(batch):
    out, rows = batch
    apart = [row for row in rows[:4] if (row["strategy"], row["seed"]) in (("none", 1), ("device", 2))]
    (case,) = Study(out, apart).cases
    assert not list(traffic_map(FigureFiles(out), case, "device"))


def test_hostile_names_stay_text(comparison):
    page = read(comparison)
    assert not page.all("script")
    assert HOSTILE in page.text
    assert "_<script>" in page.figure("Vehicles left over time")
    assert "$\\oops$" in page.figure("Vehicles left over time")


@pytest.mark.skipif(not BROWSER, reason="no Chromium")
def test_the_page_fits_a_phone_and_the_summary_one_sheet(comparison):
    with chromium() as tab:
        tab.open(comparison.with_name("sheet.html"), 800, 700)
        printed = b64decode(tab.send("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)["data"])
        assert len(re.findall(rb"/Type /Page\b", printed)) == 1

        tab.open(comparison, 320, 700, phone=True)
        tab.run("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert tab.run("[document.documentElement.scrollWidth, document.scripts.length]") == [320, 0]
        assert tab.run("[...document.querySelectorAll('.scroll')].every(box => box.scrollWidth <= box.clientWidth)")
        drawn = tab.run("[...document.images].filter(image => image.naturalWidth && image.width > 280).length")
    assert drawn == len(read(comparison).all("img"))


def test_a_sweep_shows_penetration_and_recovery(batch, monkeypatch):
    monkeypatch.setattr("bdrp_sumo.reports.comparison_page._MOST_MAPPED", 1)
    monkeypatch.setattr("bdrp_sumo.reports.comparison_page._MOST_DRAWN", 2)
    out, rows = batch
    page = read(write_comparison(out, rows))
    for group in ("all", "connected", "other"):
        assert "Trip time saved" in page.figure(f"Gain by penetration: {group} drivers")
    assert re.search(r"against “none” \(no rerouting\), device is .* of 4 cases", page.text)
    assert re.search(r"One incident was tried: road bd, closed\. It adds [\d.]+ vehicle-hours", page.text)
    assert page.text.count("Added delay per trip") == 2
    sheet = read(out / "summary.html").text
    assert "50% of drivers get advice, road bd is closed from minute 1 to 4" in sheet
    assert not re.search("seed|penetration|interval|“none”", sheet)
    assert re.search("The worst incident: .*drivers get advice, road bd is closed", read(out / "replay.html").text)
    assert "CO₂ was not measured, as that takes --emissions." in page.text
    assert len(list((out / "tables").glob("means-*-penetration-*.tex"))) == 4
    assert not re.search(r"\b(nan|inf|None)\b|cannot be shown", page.text)


def test_gains_and_added_delay_agree_with_sumos_own_records(batch):
    out, rows = batch
    study = Study(out, rows)
    case, calm = twins(study)[0]
    assert (case.values["penetration"], calm.values) == (0.5, {"penetration": 0.5, "incidents": "none"})

    def mean_s(where, strategy, connected=None):
        means = []
        for run in where.counted(strategy).values():
            members = (run.folder / "connected.csv").read_text().split()
            trips = tiny.trips(run.folder / "tripinfo.xml").values()
            chosen = [trip for trip in trips if connected in (None, trip["id"] in members)]
            means.append(fmean(float(trip["duration"]) + float(trip["departDelay"]) for trip in chosen))
        return fmean(means)

    groups = case.gains["device"].groups
    for group, connected in (("all", None), ("connected", True), ("other", False)):
        expected_s = mean_s(case, "device", connected) - mean_s(case, "none", connected)
        assert groups[group].change.mean == pytest.approx(expected_s)
    impact = impacts(case, calm)["none"]
    assert fmean(impact.added_s.values()) == pytest.approx(mean_s(case, "none") - mean_s(calm, "none"), abs=1e-4)
    assert min(impact.added_s.values()) > 30
    assert min(impact.recovery_min.values()) > 0


def test_a_scenario_with_its_own_incident_is_paired_only_with_its_twin(tmp_path):
    rows = []
    for name, vehicles in (("other", 6), ("calm", 5), ("accident", 5)):
        config = tiny.scenario(tmp_path / name, tiny.flow(vehicles))
        if name == "accident":
            config.with_suffix(".incidents.toml").write_text(f'incidents = ["{CLOSURE}"]')
        rows.append(run(config, tmp_path, f"{name}-run", {"scenario": name}, strategy="none", seed=1))
    found = twins(Study(tmp_path, rows))
    assert [(case.scenario, calm.scenario) for case, calm in found] == [("accident", "calm")]


def test_a_single_run_owns_up(batch, tmp_path):
    out, rows = batch
    folder = shutil.copytree(out / next(row for row in rows if row["incidents"] == CLOSURE)["folder"], tmp_path / "run")
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    summary |= {"partial": True, "ending": "interrupted", "engine": "ctm", "fallback": "libGL is missing"}
    summary |= {"teleports": 2, "unfinished": 1, "map_credit": "© OpenStreetMap contributors"}
    (folder / "summary.json").write_text(json.dumps(summary))
    page = read(write_run_report(folder))
    for words in (
        "This run is partial",
        "One run gives no interval",
        "libGL is missing",
        "2 teleports",
        "1 unfinished",
    ):
        assert words in page.text
    for words in ("OpenStreetMap", "Connected and other drivers", "road bd closed", "Most congested roads"):
        assert words in page.text
    assert "not connected" in page.figure("Trip times")


def test_a_run_without_a_config_or_trips(batch, tmp_path):
    """As a controller in a host's script can leave it."""
    folder = shutil.copytree(batch[0] / batch[1][0]["folder"], tmp_path / "run")
    (folder / "tripinfo.xml").unlink()
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    summary |= dict.fromkeys(key for key in summary if key.startswith(("mean_", "p95", "clear", "conf", "connected")))
    (folder / "summary.json").write_text(json.dumps(summary))
    page = read(write_run_report(folder))
    assert "No trip was recorded" in page.text
    assert "Vehicles left" in page.figure("Vehicles left over time")


def test_lost_files_cost_only_their_part(batch, tmp_path):
    page = read(write_comparison(tmp_path, batch[1][:4]))
    assert "paired seeds" in page.text or "No difference" in page.text
    assert "This part cannot be shown" in page.text


def test_a_batch_in_which_everything_failed(tmp_path):
    row = {"scenario": "town", "strategy": "bdrp", "seed": 1, "status": "failed", "error": "It hung.", "folder": None}
    for rows in ([row], [row | {"omega": 0}, row | {"omega": 1}]):
        text = read(write_comparison(tmp_path, rows)).text
        assert "There is no verdict" in text
        assert "It hung." in text


def test_bad_folders_are_named(tmp_path):
    with pytest.raises(BdrpError, match="not the folder of a run"):
        write_run_report(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(BdrpError, match="Cannot write the report"):
        write_comparison(tmp_path / "file", [])


def test_pyplot_is_never_imported():
    code = (
        "import sys; from bdrp_sumo.reports import comparison_page, run_page; print('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "False"

"""No command replaces or deletes a file that it did not write."""

import json
import shutil
from pathlib import Path

import pytest
import tiny

from bdrp_sumo import BdrpError, Result, compare, report, run
from bdrp_sumo.results.own_files import A_REPORT, replacing
from bdrp_sumo.scenarios.making import DemandRecipe, make_scenario
from bdrp_sumo.scenarios.sources import Source

OLD_BATCH = Path(__file__).parents[1] / "promises" / "v1" / "batch"
LIST = ".bdrp-files.json"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def config(tmp_path):
    return tiny.scenario(tmp_path / "in", tiny.flow(3))


def again(config, out):
    return run(config, out=out, overwrite=True, strategy="none", engine="sumo")


def scenario(out, vehicles=3):
    return make_scenario(Source("nguyen"), out, DemandRecipe(vehicles), overwrite=True)


def plant(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("mine")


def mine(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix() for path in files if path.read_bytes().endswith(b"mine")}


def test_a_run_keeps_the_users_files_and_moves_those_that_were_changed(config, out, caplog):
    again(config, out)
    again(config, out)
    assert not list(out.glob("earlier-*"))
    plant(out, "report.html", ".sumo/settings", "steps.csv")
    assert again(config, out).summary["arrived"] == 3
    assert mine(out) == {"report.html", ".sumo/settings", "earlier-1/steps.csv"}
    assert "earlier-1, and not replaced: steps.csv" in caplog.text


def test_a_run_does_not_take_a_name_that_its_earlier_run_left_free(config, out):
    again(config, out)
    plant(out, "connected.csv")
    with pytest.raises(BdrpError, match=r"holds connected\.csv, which bdrp_sumo did not write"):
        again(config, out)
    assert mine(out) == {"connected.csv"} and Result(out).summary["arrived"] == 3


@pytest.mark.parametrize(
    "given",
    [
        {"options": {"log": "../out/sumo.log"}},
        {"options": {"summary-output": "tripinfo.xml", "output-prefix": "../out/"}},
        {"additional": '<edgeData id="e" file="../out/edges.csv"/>'},
    ],
)
def test_an_output_with_the_name_of_one_of_the_runs_files_is_refused(tmp_path, out, given):
    with pytest.raises(BdrpError, match="needs that name for a file of its own"):
        again(tiny.scenario(tmp_path / "in", **given), out)
    assert not out.exists()


def test_the_scenarios_records_of_trips_and_routes_may_be_the_runs_own(tmp_path):
    options = {"tripinfo-output": "tripinfo.xml", "vehroute-output": "routes.xml.gz"}
    assert again(tiny.scenario(tmp_path, tiny.flow(3), options=options), tmp_path).summary["arrived"] == 3


def test_a_run_of_a_release_is_overwritten_and_kept(config, out):
    shutil.copytree(next((OLD_BATCH / "runs").iterdir()), out)
    (out / "report.html").write_text('<a href="figures/a.pdf"><footer>Written by bdrp_sumo 1.</footer>')
    plant(out, "figures/a.pdf", "figures/b.pdf")
    assert again(config, out).summary["strategy"] == "none"
    assert Result(out / "earlier-1").summary["strategy"] == "bdrp"
    assert mine(out) == {"earlier-2/figures/a.pdf", "figures/b.pdf"} and not (out / "report.html").exists()


def test_a_report_does_not_replace_a_users_page_or_figure(config, out):
    again(config, out)
    for name in ("report.html", "figures/trip-times.pdf"):
        plant(out, name)
        before = set(out.rglob("*"))
        with pytest.raises(BdrpError, match=name):
            report(out)
        assert mine(out) == {name} and set(out.rglob("*")) == before
        (out / name).unlink()


@pytest.mark.parametrize("listed", [True, False])
def test_a_scenario_keeps_the_users_incidents_signals_and_edits(out, listed):
    config = scenario(out).config
    if not listed:
        (out / LIST).unlink()
    plant(out, "run.incidents.toml", "signals.add.xml", "demand.rou.xml")
    scenario(out, 4)
    assert mine(out) == {"run.incidents.toml", "signals.add.xml", "earlier-1/demand.rou.xml"}
    assert "signals" not in config.read_text() and (out / "demand.rou.xml").read_text().count("<vehicle ") == 4


def test_a_scenario_does_not_replace_a_users_own(out):
    plant(out, "run.sumocfg")
    with pytest.raises(BdrpError, match=r"holds run\.sumocfg"):
        scenario(out)
    assert [path.name for path in out.iterdir()] == ["run.sumocfg"] and mine(out)


@pytest.mark.usefixtures("warm_runs")
def test_a_batch_keeps_notes_in_a_run_that_it_makes_again_and_parts_clashing_outputs(tmp_path, out, monkeypatch):
    monkeypatch.setattr("bdrp_sumo.experiments.batch.write_report", lambda out: None)
    config = tiny.scenario(tmp_path, tiny.flow(3), additional='<include href="a/x.xml"/><include href="b/x.xml"/>')
    for name in "ab":
        (tmp_path / name).mkdir()
        loop = f'<inductionLoop id="{name}" lane="out_0" pos="9" file="loops.xml"/>'
        (tmp_path / name / "x.xml").write_text(f"<additional>{loop}</additional>")
    [row] = compare(config, strategies=["none"], seeds=1, out=out)
    assert {path.name for path in (out / row["folder"] / "outputs").iterdir()} == {"loops.xml", "2-loops.xml"}
    (out / row["folder"] / "steps.csv").unlink()
    plant(out, f"{row['folder']}/notes.txt", "results.csv")
    assert compare(config, strategies=["none"], seeds=1, out=out)[0]["arrived"] == 3
    kept = {"earlier-1/results.csv", f"earlier-2/{Path(row['folder']).name}/notes.txt"}
    assert mine(out) == kept and len(list(out.glob("earlier-2/*/*"))) == 1


@pytest.mark.parametrize("listed", ["{", "[]", '{"report": 1}', '{"report": {"../theirs": null}}'])
def test_a_damaged_list_makes_nothing_ours(tmp_path, out, listed):
    plant(tmp_path, "theirs", f"out/{LIST}")
    (out / LIST).write_text(listed)
    with replacing(out, A_REPORT) as draft:
        (draft / "report.html").touch()
    assert mine(tmp_path) == {"theirs"}
    assert list(json.loads((out / LIST).read_text())["report"]) == ["report.html"]

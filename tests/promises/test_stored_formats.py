"""What version 1 of each format stored can still be read. The samples are never made again.

v1/ is from the first release. v1-additions/ has what the second added to the same version of the formats, and
v1-closures/ what the third did. That one's folder was /someone/client.
"""

import json
import shutil
import sys
from pathlib import Path

import pytest
import tiny

from bdrp_sumo import BdrpError, Incident, Result, Settings, run
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.inputs.settings_file import read_settings, settings_from, split_parameters
from bdrp_sumo.results.batch_folder import read_manifest, read_rows
from bdrp_sumo.results.summary import stored_incidents

V1 = Path(__file__).parent / "v1"
ADDITIONS = V1.with_name("v1-additions")
CLOSURES = V1.with_name("v1-closures")
[RUN] = (V1 / "batch" / "runs").iterdir()


def columns(table):
    return set(table.read_text().split("\n")[0].split(","))


def test_a_run_is_read():
    result = Result(RUN)
    summary, trips = result.summary, result.trips
    assert (summary["strategy"], summary["ending"], summary["arrived"]) == ("bdrp", "finished", 24)
    assert trips["trip_s"].mean() == pytest.approx(summary["mean_trip_s"])
    assert 0 < trips["connected"].sum() == summary["connected"] < 24
    assert len(result.reroutes["vehicle"]) == result.steps["reroutes"].sum() == summary["reroutes"] > 0
    assert result.reroutes["vehicle"][0].startswith("-car.")
    assert result.edges["flow"][list(result.edges["edge"]).index("out")] == 24
    assert result.edge_counts.sum(axis=1).tolist() == result.steps["running"].tolist()
    assert result.edge_congested.sum(axis=1).tolist() == result.steps["congested_edges"].tolist()
    assert settings_from(summary["settings"]).penetration == 0.7


def test_a_stored_auction_is_explained(capsys):
    assert main(["explain", str(RUN), Result(RUN).reroutes["vehicle"][0]]) == 0
    assert "<- wins" in capsys.readouterr().out


def test_a_batch_is_read_and_reported(tmp_path):
    out = shutil.copytree(V1 / "batch", tmp_path / "batch")
    [row] = read_rows(out, read_manifest(out))
    assert (row["scenario"], row["seed"], row["status"], row["arrived"]) == ("tiny.sumocfg", 1, "ok", 24)
    assert main(["report", str(out)]) == 0
    assert "cannot be shown" not in (out / "report.html").read_text(encoding="utf-8")


def test_a_gathered_report_with_rivals_parameters_and_a_controllers_run_is_read(tmp_path, capsys):
    out = shutil.copytree(ADDITIONS / "report", tmp_path / "report")
    *rivals, toll, hosted = rows = read_rows(out, read_manifest(out))
    assert [(row["status"], row["arrived"]) for row in rows] == [("ok", 12)] * 4
    assert [row["strategy"] for row in rivals] == ["device-tuned@tuning_seeds=1", "dua@iterations=2"]
    assert (hosted["strategy"], hosted["config"]) == ("my signals", None)
    assert split_parameters(toll["settings"])[1] == {"toll_s": 600}
    assert toll["co2_kg"] > 0 < toll["lost_messages"]
    result = Result(out / toll["folder"])
    assert result.edge_flows.sum(axis=0).tolist() == result.edges["flow"].tolist()
    assert result.edges["edge"][result.edges["avoided"] == 1].tolist() == ["pre"]
    assert "High Street" in result.edges["name"]
    assert main(["explain", str(result.folder), result.reroutes["vehicle"][0]]) == 0
    assert "The advice arrived" in capsys.readouterr().out
    assert main(["report", str(out)]) == 0
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "30/180" in page and "duaIterate" in page and "cannot be shown" not in page


def test_a_run_with_closures_a_script_and_satnavs_reads_as_it_was_run():
    result = Result(CLOSURES / "run")
    summary = result.summary
    assert [(each.where, each.announced, each.divert) for each in stored_incidents(summary)] == [
        ("High Street", True, 0),  # It does not say so: nobody went round by default then.
        ("ac", False, 0.5),
    ]
    assert result.trips["trip_s"].mean() == pytest.approx(summary["mean_trip_s"]) == pytest.approx(162.9, abs=0.1)
    assert (result.trips["connected"].sum(), result.trips["satnav"].sum()) == (5, 3)
    assert result.edge_flows.sum(axis=0).tolist() == result.edges["flow"].tolist()
    assert summary["provenance"]["script"] == "signals.py:step"


def test_a_batch_with_a_closure_counts_and_a_handicap_is_reported_as_it_was_run(tmp_path, monkeypatch):
    tiny.skip_rendering(monkeypatch)
    out = shutil.copytree(CLOSURES / "batch", tmp_path / "batch")
    rows = read_rows(out, read_manifest(out))
    assert [(row["strategy"], round(row["mean_trip_s"])) for row in rows] == [("none", 260), ("device", 119)]
    assert main(["report", str(out)]) == 0
    assert main(["export", str(out), "--out", str(tmp_path / "export")]) == 0
    page = (out / "report.html").read_text(encoding="utf-8")
    for words in ("High Street", "device may not be a fair rival", "2 of 2 counts", "synthetic", "town/tiny.sumocfg"):
        assert words in page
    assert "cannot be shown" not in page
    assert "someone" not in page + (tmp_path / "export" / "none" / "README.txt").read_text(encoding="utf-8")


def test_files_with_closures_satnavs_and_a_script_are_read():
    settings = settings_from(read_settings(CLOSURES / "settings.toml"))
    assert (settings.satnav, settings.script) == (0.3, f"{CLOSURES / 'signals.py'}:step")
    assert settings.incidents == (Incident(where="ac", begin_s=300, end_s=400, divert=0.5, announced=False),)
    own = read_settings(CLOSURES / "town" / "tiny.incidents.toml")["incidents"]
    assert list(own) == [Incident(where="High Street", begin_s=20, end_s=240)]
    runs, _ = read_sweep(CLOSURES / "sweep.toml")
    assert [run.settings.incidents for run in runs[1:3]] == [(), (Incident(where="cd", end_s=60, divert=1),)]


def test_a_new_run_has_every_key_and_column_of_the_stored_ones(tmp_path):
    changes = {"strategy": "none", "engine": "ctm", "penetration": 0.5}
    new = run("nguyen.sumocfg", out=tmp_path, sumo_args=["--end", "30"], **changes)
    for old in (RUN, *ADDITIONS.glob("report/runs/device-*"), *CLOSURES.glob("batch/runs/*")):
        assert Result(old).summary.keys() <= new.summary.keys()
        for table in set(old.glob("*.csv")) - {old / "counts.csv"}:
            assert columns(table) <= columns(tmp_path / table.name)


def test_a_settings_file_is_read():
    incidents = (Incident(where="6to7", begin_s=60, end_s=1800, speed_ms=3, announced=False), Incident(where="6to7_0"))
    assert Settings(**read_settings(V1 / "settings.toml")) == Settings(
        strategy="tor", engine="ctm", seed=3, step_s=60, omega=0.3, exclude_types=("bus",), incidents=incidents
    )


def test_a_sweep_file_is_read():
    runs, plan = read_sweep(V1 / "sweep.toml")
    assert list(plan["vary"]) == ["penetration", "max_detour", "incidents"]
    assert len(runs) == 2 * 2 * 2 * 2 * 2
    closed = (Incident(where="6to7", begin_s=120, end_s=900),)
    assert runs[-1].settings == Settings(engine="ctm", seed=12, penetration=0.6, max_detour=0.2, incidents=closed)
    assert runs[-1].sumo_args == ("--end", "600", "--scale", "1.2")


def test_files_with_the_added_settings_variants_and_parameters_are_read(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    changes, parameters = split_parameters(read_settings(ADDITIONS / "settings.toml"))
    settings = settings_from(changes)
    assert (settings.latency_s, settings.position_noise_m, settings.message_loss) == (10, 5, 0.1)
    assert (settings.avoid, settings.emissions, settings.auction) == (("6to7",), True, False)
    assert parameters == {"toll_s": 600}

    runs, plan = read_sweep(ADDITIONS / "sweep.toml")
    tuned, dua, selfish, toll = runs[-4:]
    assert (list(plan["vary"]), len(runs)) == (["toll_s", "latency_s"], 4 * 2 * 2)
    assert (tuned.tuning_seeds, dua.iterations) == ((1001,), 5)
    assert selfish.settings == Settings(seed=1, omega=0, latency_s=10, avoid=("12to6",))
    assert toll.parameters == {"toll_s": 600, "roads": ("6to7", "7to8")}


def test_a_newer_batch_is_refused(tmp_path):
    (tmp_path / "batch.json").write_text(json.dumps(read_manifest(V1 / "batch") | {"format_version": 2}))
    with pytest.raises(BdrpError, match="newer"):
        read_manifest(tmp_path)

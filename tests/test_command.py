"""The command line. Only what needs a process of its own gets one."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
import tiny

from bdrp_sumo import Result
from bdrp_sumo.cli.main import main
from bdrp_sumo.model.strategies import BUILT_IN

COMMAND = [sys.executable, "-m", "bdrp_sumo"]
ENVIRONMENT = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, Path(__file__).parents[:2]))}


@pytest.fixture(autouse=True)
def scenario(tmp_path, monkeypatch):
    tiny.scenario(tmp_path, tiny.flow(30, period_s=5))
    monkeypatch.chdir(tmp_path)


def command(line):
    return main(line.split())


def test_a_run_ends_with_a_table_and_the_way_to_a_report(capsys):
    assert command("tiny.sumocfg --strategy none --seed 2 --omega 0.1 --set step-s=20 -- --end 100") == 0
    out, err = capsys.readouterr()
    summary = Result("results/tiny-none-1").summary
    assert (summary["end_s"], summary["settings"]["omega"], summary["settings"]["step_s"]) == (100, 0.1, 20)
    assert f"{summary['mean_trip_s']:.1f} s" in out
    assert "python -m bdrp_sumo report results/tiny-none-1\n" in out
    assert out.endswith("python -m bdrp_sumo compare tiny.sumocfg --set step_s=20 --omega 0.1 -- --end 100\n")
    assert "driving" in err and "Warning: " in err


def test_a_report_comes_on_request_and_goes_with_overwrite():
    assert command("tiny.sumocfg --strategy none --out out") == 0
    assert not Path("out/report.html").exists()
    assert command("report out") == 0
    assert "<html" in Path("out/report.html").read_text(encoding="utf-8")
    Path("out/figures/mine.pdf").touch()
    assert command("tiny.sumocfg --strategy none --out out --overwrite") == 0
    assert not Path("out/report.html").exists()
    assert list(Path("out/figures").iterdir()) == [Path("out/figures/mine.pdf")]


@pytest.mark.parametrize(
    ("line", "status", "named"),
    [
        ("", 2, "CONFIG"),
        ("missing.sumocfg", 1, "missing.sumocfg"),
        ("tiny.net.xml", 1, "not a SUMO configuration"),
        ("compar tiny.sumocfg", 1, "Did you mean 'compare'"),
        ("run tiny.sumocfg", 1, "start with the config"),
        ("compare tiny.sumocfg --strategy none", 2, "Did you mean '--strategies'"),
        ("compare tiny.sumocfg --seeds 1 2", 2, "takes one number"),
        ("tiny.sumocfg --sead 1", 2, "Did you mean '--seed'"),
        ("tiny.sumocfg --end 5", 2, "go after --"),
        ("tiny.sumocfg --step-s 5", 2, "--set step_s=VALUE"),
        ("tiny.sumocfg --latency 5", 2, "--set latency_s=VALUE"),
        ("tiny.sumocfg --incidents ab", 2, "Did you mean '--incident'"),
        ("report a=~no-such-user/runs", 1, "holds no results"),
        ("tiny.sumocfg --seed x", 1, "seed must be a whole number"),
        ("tiny.sumocfg --omega -1", 1, "omega must be between"),
        ("tiny.sumocfg --penetration 30", 1, "penetration must be between"),
        ("tiny.sumocfg --set omga=1", 1, "Did you mean 'omega'"),
        ("tiny.sumocfg --set omega", 2, "NAME=VALUE"),
        ("tiny.sumocfg --settings no.toml", 1, "no.toml"),
        ("tiny.sumocfg --strategy none --incident -ab,end_s=9", 1, "'-ab'"),
        ("tiny.sumocfg --incident ab,end=9", 1, "Did you mean 'end_s'"),
        ("tiny.sumocfg --out tiny.net.xml", 1, "not a folder"),
        ("explain . car", 1, "not the folder of a run"),
        ("report .", 1, "holds no results"),
    ],
)
def test_bad_input_is_named(capsys, line, status, named):
    assert command(line) == status
    assert named in capsys.readouterr().err
    assert not Path("results").exists()


def test_explain_tells_the_auction_or_why_there_was_none(capsys):
    tiny.scenario(".", tiny.flow(30, id="-é"))
    strategy = "--strategy plain_strategies:Auctioneer"
    assert command(f"tiny.sumocfg {strategy} --out out --seed 1 --penetration 0.6 --compliance 0.5") == 0
    result, told = Result("out"), {}
    for vehicle in result.trips["vehicle"]:
        capsys.readouterr()
        assert main(["explain", "out", vehicle]) == 0
        told[vehicle] = " ".join(capsys.readouterr().out.split())
    for vehicle in result.reroutes["vehicle"]:
        assert "junction a, the end of in. Congestion ahead on ab." in told[vehicle]
        assert "bid of exit ac 65.0 s 10.0 s 70.0 s <- wins old route, by ab 80.0 s 20.0 s 90.0 s" in told[vehicle]
    assert sum("new route" in text for text in told.values()) == result.summary["reroutes"] > 0
    assert sum("driver refused" in text for text in told.values()) == result.summary["refusals"] > 0
    assert sum("not connected" in text for text in told.values()) == 30 - result.summary["connected"] > 0
    assert command("explain out é.29") == 1
    assert "Did you mean '-é.29'" in capsys.readouterr().err


def test_help_loads_nothing_heavy_and_names_every_strategy():
    done = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert not loaded & {"numpy", "numba", "rich", "libsumo", "traci", "matplotlib"}
    assert set(BUILT_IN) <= set(done.stdout.replace(",", " ").split())


def test_a_plain_run_of_the_ctm_loads_no_library_that_it_can_do_without():
    tiny.scenario(".", tiny.flow(60, period_s=1), net=tiny.fork(signal=True))
    line = [sys.executable, "-X", "importtime", *COMMAND[1:], "tiny.sumocfg", "--engine", "ctm", "--strategy", "none"]
    assert command("tiny.sumocfg --engine ctm --strategy none") == 0  # To compile loads more.
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numba" in loaded
    assert not loaded & {"dateutil", "matplotlib", "rich", "scipy.sparse", "shapely", "traci", "urllib.request"}


@pytest.mark.skipif(sys.platform != "linux", reason="Only on Linux does a parent process stay behind")
def test_a_crash_is_reported_and_leaves_partial_results():
    line = [*COMMAND, "tiny.sumocfg", "--strategy", "plain_strategies:Crashes", "--out", "out"]
    done = subprocess.run(line, capture_output=True, text=True, env=ENVIRONMENT)
    assert done.returncode == 1
    assert "crashed" in done.stderr and "Partial results" in done.stderr and "Traceback" not in done.stderr
    result = Result("out")
    assert (result.summary["ending"], result.summary["partial"], result.summary["steps"]) == ("failed", True, 4)
    assert result.summary["reroutes"] == len(result.reroutes["vehicle"]) > 0
    assert len(tiny.trips("out/tripinfo.xml")) == len(result.trips["vehicle"])


@pytest.mark.skipif(sys.platform != "linux", reason="Needs process groups")
@pytest.mark.parametrize(
    ("send", "number", "status"),
    [("killpg", "SIGINT", 130), ("kill", "SIGTERM", 143), ("kill", "SIGKILL", -9)],
)
def test_a_signal_leaves_partial_results_and_no_process(send, number, status):
    line = [*COMMAND, "tiny.sumocfg", "--strategy", "plain_strategies:Lingers", "--out", "out"]
    with subprocess.Popen(
        line,
        stderr=subprocess.PIPE,
        text=True,
        env=ENVIRONMENT,
        start_new_session=True,
    ) as process:
        while not Path("resting").exists():
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.02)
        family = psutil.Process(process.pid).children(recursive=True)
        getattr(os, send)(process.pid, getattr(signal, number))
        err = process.communicate(timeout=30)[1]
    assert process.returncode == status
    assert "Partial results" in err and "Traceback" not in err
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in psutil.wait_procs(family, timeout=1)[1])
    summary = Result("out").summary
    assert (summary["ending"], summary["partial"]) == ("interrupted", True)
    assert summary["unfinished"] > 0 < summary["mean_trip_s"]


def test_where_sumo_cannot_start_the_ctm_stands_in_and_says_so():
    Path("libsumo.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    Path("sumo.sh").write_text("#!/bin/sh\necho 'libGL.so.1: cannot open shared object file' >&2\nexit 127\n")
    Path("sumo.sh").chmod(0o755)
    broken = os.environ | {"SUMO_BINARY": str(Path("sumo.sh").absolute())}

    def attempt(*more):
        line = [*COMMAND, "tiny.sumocfg", "--strategy", "none", *more]
        return subprocess.run(line, capture_output=True, text=True, env=broken)

    done = attempt("--out", "out")
    summary = Result("out").summary
    assert "CTM (fallback" in done.stdout and done.stderr.count("libGL.so.1") == 1
    assert (summary["engine"], summary["arrived"]) == ("ctm", 30)
    assert "libGL.so.1" in summary["fallback"] and "not from SUMO" in summary["warnings"][0]
    refused = attempt("--engine", "sumo")
    assert refused.returncode == 1 and "SUMO cannot start" in refused.stderr

"""Batches of real runs: their table, their failures, being killed, and running on Dask."""

import csv
import json
import os
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
import tiny

from bdrp_sumo import BdrpError, compare
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments import batch, store, supervisor
from bdrp_sumo.results import own_files

STRATEGIES = """
import ctypes, os, subprocess, sys, time
from pathlib import Path
from bdrp_sumo import Strategy

class Crash(Strategy):
    def plan(self, snapshot):
        print("last words")
        os.kill(os.getpid(), 9)

class Raise(Strategy):
    def plan(self, snapshot):
        raise ValueError("=<b>[red]oops")

class Edit(Strategy):
    def plan(self, snapshot):
        with open("tiny.sumocfg", "a") as file:
            file.write(" ")
        return ()

class Hang(Strategy):
    "While the file `hang` exists, seed 2 starts a process, and hangs in native code without releasing the GIL."
    def __init__(self, network, settings):
        super().__init__(network, settings)
        with open("started", "a") as file:
            print(settings.seed, file=file)
        if settings.seed == 2 and Path("hang").exists():
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
            Path("hang").write_text(f"{os.getpid()} {child.pid}")
            Path("hang").rename("hung")
            while True:
                ctypes.PyDLL(None).sleep(300)
"""
HANG = "awkward:Hang"


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("awkward.py").write_text(STRATEGIES)
    yield tiny.scenario(tmp_path, options={"summary-output": "own.xml"})
    sys.modules.pop("awkward", None)


@pytest.fixture
def no_report(monkeypatch):
    """Drawing takes longer than these runs."""
    monkeypatch.setattr(batch, "write_report", lambda out: None)


def table(out):
    with Path(out, "results.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def hung_processes():
    until(Path("hung").exists)
    return [psutil.Process(int(pid)) for pid in Path("hung").read_text().split()]


def ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_compare_writes_a_row_for_each_run_and_says_what_failed(config, capsys):
    strategies = ["none", "awkward:Crash", "awkward:Raise"]
    assert (
        main(["compare", "tiny.sumocfg", "--strategies", *strategies, "--seeds=1", "--out=out", "--", "-e", "60"]) == 1
    )
    good, crashed, raised = table("out")
    summary = json.loads(Path("out", good["folder"], "summary.json").read_text())
    assert set(summary) <= set(good)
    assert (good["status"], float(good["mean_trip_s"]), summary["end_s"]) == ("ok", summary["mean_trip_s"], 60)
    assert list(Path("out", good["folder"]).rglob("own.xml"))
    assert not Path("own.xml").exists()
    assert (crashed["status"], crashed["mean_trip_s"], raised["status"]) == ("failed", "", "failed")
    assert "signal 9" in crashed["error"]
    assert "last words" in Path("out", crashed["log"]).read_text()
    assert "awkward.py" in Path("out", raised["log"]).read_text()
    assert "signal 9" in Path("out/report.html").read_text(encoding="utf-8")
    printed = capsys.readouterr()
    assert "Mean trip time under" in printed.out
    assert "2 of 3 runs failed" in printed.err
    assert "=<b>[red]oops" in printed.err


@pytest.mark.usefixtures("no_report", "warm_runs")
def test_a_sweep_files_values_reach_the_runs_and_the_table(config, capsys):
    Path("sweep.toml").write_text('scenarios = "tiny.sumocfg"\nstrategies = "none"\nseeds = [7]\nvary.scale = [0.5, 2]')
    assert main(["sweep", "sweep.toml", "--out=out"]) == 0
    found = [(row["seed"], row["scale"], row["arrived"]) for row in table("out")]
    assert found == [("7", "0.5", "10"), ("7", "2.0", "40")]
    printed = capsys.readouterr()
    assert "tiny.sumocfg, scale = 0.5" in printed.out
    assert "/2 none, seed 7, scale 0.5" in printed.err


@pytest.mark.usefixtures("no_report", "warm_runs")
def test_only_changed_or_damaged_runs_are_made_again(config):
    options = {"strategies": [HANG], "seeds": 1, "out": "out"}
    [first] = compare(config, **options)
    assert compare(config, **options) == [first]
    Path("out", first["folder"], "tripinfo.xml").unlink()
    assert compare(config, **options)[0]["mean_trip_s"] == first["mean_trip_s"]
    tiny.scenario(config.parent, tiny.flow(5))
    assert (first["arrived"], compare(config, **options)[0]["arrived"]) == (20, 5)
    assert Path("started").read_text().split() == ["1"] * 3
    assert table("out/earlier-1")[0]["arrived"] == "20"


@pytest.mark.usefixtures("no_report")
def test_a_run_whose_input_changes_under_it_is_not_stored(config):
    [row] = compare(config, strategies=["awkward:Edit"], seeds=1, out="out")
    assert "tiny.sumocfg is not as it was" in row["error"]
    assert not list(Path("out/runs").iterdir())


@pytest.mark.usefixtures("no_report")
def test_a_hang_ends_at_the_time_limit_with_all_its_processes(config, monkeypatch):
    class Clock:
        """Passes the limit once the run hangs, however slow the machine is."""

        sleep = staticmethod(time.sleep)
        monotonic = staticmethod(lambda: 1000 * Path("hung").exists())

    monkeypatch.setattr(supervisor, "time", Clock)
    Path("hang").touch()
    [row] = compare(config, strategies=[HANG], seeds=[2], out="out", time_limit_s=600)
    assert row["error"] == "Stopped at the time limit of 600 s."
    assert "awkward.py" in Path("out", row["log"]).read_text()
    pids = [int(pid) for pid in Path("hung").read_text().split()]
    until(lambda: all(ended(process) for process in psutil.process_iter() if process.pid in pids))


@pytest.mark.parametrize(("limit_s", "is_stopped"), [(150, False), (50, True)])
def test_each_simulation_of_dua_has_the_time_limit_to_itself(tmp_path, monkeypatch, limit_s, is_stopped):
    (tmp_path / store.HEARTBEAT).touch()
    work = tmp_path / "attempt" / store.ITERATIONS
    clock = SimpleNamespace(now_s=0, sleep=lambda _: None, monotonic=lambda: clock.now_s)

    def simulations():
        """The census, two iterations and the run that counts, as they show in the folder. Each takes 100 s."""
        for name in ("outputs", "000", "001", None):
            (work / name).mkdir(parents=True) if name else shutil.rmtree(work)
            yield
            clock.now_s += 100
            yield

    def wait(timeout_s, steps=simulations()):  # noqa: B008
        for _ in steps:
            raise subprocess.TimeoutExpired("dua", timeout_s)
        return 0

    monkeypatch.setattr(supervisor, "time", clock)
    why = supervisor._wait(SimpleNamespace(wait=wait, send_signal=lambda _: None), work.parent, limit_s)
    assert ("time limit" in why) == is_stopped
    assert clock.now_s == (100 if is_stopped else 400)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="Only Linux confines a process to some cores.")
@pytest.mark.usefixtures("no_report")
def test_a_batch_takes_only_the_cores_that_it_is_given(config, monkeypatch):
    sizes = []

    def idle_pool(size):
        sizes.append(size)
        (pool := ThreadPoolExecutor(size)).shutdown()
        return pool

    monkeypatch.setattr(batch, "ThreadPoolExecutor", idle_pool)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        compare(config, strategies=["none"], seeds=1, out="out")
    finally:
        os.sched_setaffinity(0, cores)
    assert sizes == [1]


@pytest.mark.usefixtures("no_report")
@pytest.mark.parametrize("stop", ["kill", "terminate"])
def test_a_killed_batch_leaves_no_process_and_resumes(config, stop):
    Path("hang").touch()
    options = {"strategies": [HANG], "seeds": 2, "out": "out"}
    command = ["compare", "tiny.sumocfg", "--strategies", HANG, "--seeds=2", "--jobs=1", "--out=out"]
    with subprocess.Popen([sys.executable, "-m", "bdrp_sumo", *command]) as first:
        try:
            hung = hung_processes()
            with pytest.raises(BdrpError, match="Another batch is running"):
                compare(config, **options)
        finally:
            getattr(first, stop)()
    until(lambda: all(map(ended, hung)))
    rows = compare(config, **options)
    assert Path("started").read_text().split() == ["1", "2", "2"]
    assert not list(Path("out").glob(".work*"))
    for row in rows:
        assert tiny.trips(Path("out", row["folder"], "tripinfo.xml")) == tiny.plain_trips(config, "--seed", row["seed"])


@pytest.mark.usefixtures("no_report")
def test_an_executor_that_is_broken_gives_failed_rows(config):
    executor = ThreadPoolExecutor()
    executor.shutdown()
    [row] = compare(config, strategies=["none"], seeds=1, out="out", executor=executor)
    assert row["status"] == "failed"
    assert "after shutdown" in Path("out", row["log"]).read_text()


def test_a_worker_gives_up_a_run_whose_batch_is_silent(tmp_path, monkeypatch):
    monkeypatch.setattr(supervisor, "_PATIENCE_S", 0.3)
    (tmp_path / "heartbeat").touch()
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        assert "no sign of life" in supervisor._wait(process, tmp_path / "attempt", 600)
        process.kill()


@pytest.mark.usefixtures("no_report")
def test_dask_gives_the_same_results_though_a_worker_is_killed(config):
    distributed = pytest.importorskip("distributed")
    Path("hang").touch()

    def kill_worker():
        hung = hung_processes()
        worker = hung[0].parent()
        assert psutil.Process() in worker.parents()
        worker.kill()
        until(lambda: all(map(ended, hung)))

    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",  # Dask serves its status here even without a dashboard.
            scheduler_kwargs={"dashboard": False},
            local_directory="dask",
        ) as dask,
        ThreadPoolExecutor() as thread,
    ):
        killed = thread.submit(kill_worker)
        command = ["compare", "tiny.sumocfg", "--strategies", HANG, "--seeds=2", "--out=out"]
        assert main([*command, "--scheduler", dask.scheduler_address]) == 0
        killed.result()
    assert sorted(Path("started").read_text().split()) == ["1", "2", "2"]
    for row in table("out"):
        assert tiny.trips(Path("out", row["folder"], "tripinfo.xml")) == tiny.plain_trips(config, "--seed", row["seed"])


def test_an_unreachable_scheduler_is_named(config, capsys, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(batch, "_CONNECT_S", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert main(["compare", "tiny.sumocfg", "--scheduler", address]) == 1
        assert f"Cannot reach a Dask scheduler at {address}" in capsys.readouterr().err
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert main(["compare", "tiny.sumocfg", "--scheduler", address]) == 1
        assert "bdrp_sumo[dask]" in capsys.readouterr().err


@pytest.mark.usefixtures("warm_runs")
def test_a_second_report_leaves_no_figure_of_the_first_and_names_an_imitation(config):
    compare(config, strategies=["device"], seeds=1, engine="ctm", out="out")
    report, figures = Path("out/report.html"), Path("out/figures")
    assert "The device is an imitation." in report.read_text(encoding="utf-8")
    written = {path.name for path in figures.iterdir()}
    (figures / "mine.pdf").touch()
    (figures / "old.pdf").touch()
    own_files.record(Path("out"), own_files.A_REPORT, ["figures/old.pdf"])
    assert main(["report", "out"]) == 0
    assert {path.name for path in figures.iterdir()} == written | {"mine.pdf"}

"""Carry out one order in a process of its own, under a time limit. This is what an executor's worker calls."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from bdrp_sumo.experiments.orders import RunOrder
from bdrp_sumo.experiments.store import HEARTBEAT, ITERATIONS, discard, record_run
from bdrp_sumo.inputs.sumo_programs import process_group
from bdrp_sumo.results.layout import ERROR, FAILED, RUN_LOG, RUNS
from bdrp_sumo.running.interrupts import why_it_died
from bdrp_sumo.running.strategy_loading import PACKAGE

_POLL_S = 0.25
_PATIENCE_S = 30.0
_START = (
    "import gc; gc.set_threshold(50_000); "  # As in __main__.py.
    "import sys; sys.argv[1] in sys.path or sys.path.insert(0, sys.argv[1]); "
    "from bdrp_sumo.experiments.run_process import main; main(*sys.argv[2:])"
)


def supervise(order: RunOrder, work_folder: str, time_limit_s: float) -> str | None:
    """Leave the run in the batch's `runs` or `failed` folder. Returns why it failed, if it did."""
    work = Path(work_folder)
    final = work.parent / RUNS / order["name"]
    if final.is_dir():
        return None
    attempt = work / uuid4().hex[:12]
    try:
        attempt.mkdir()
        attempt.with_suffix(".json").write_text(json.dumps(order))
        log = attempt.with_suffix(".log").open("ab")
    except OSError as error:
        return f"A worker cannot write to {work.parent}: {error.strerror}. Workers need it at the same path."
    with log:
        try:
            with _started(attempt, order["cwd"], log.fileno()) as process:
                why = _wait(process, attempt, time_limit_s)
        except OSError as error:
            why = f"A worker cannot start the run: {error}."
    if final.is_dir():
        return None
    with suppress(OSError):
        why = (attempt / ERROR).read_text(encoding="utf-8", errors="replace") or why
    with suppress(OSError):  # The batch is gone, and has taken the attempt with it.
        keep_failure(work, order["name"], why, attempt)
    return why


def keep_failure(work: Path, name: str, why: str, attempt: Path | None = None) -> None:
    """Store the cause and the log, with whatever the run had written."""
    folder = work.parent / FAILED / name
    if attempt:
        attempt.with_suffix(".log").replace(attempt / RUN_LOG)
    folder.parent.mkdir(exist_ok=True)
    discard(folder, work)
    if attempt:
        attempt.rename(folder)
    folder.mkdir(exist_ok=True)
    (folder / ERROR).write_text(why, encoding="utf-8", errors="backslashreplace")
    with (folder / RUN_LOG).open("a", encoding="utf-8", errors="backslashreplace") as log:
        print(why, file=log)
    record_run(folder)


@contextmanager
def _started(attempt: Path, cwd: str, log: int) -> Iterator[subprocess.Popen[bytes]]:
    with process_group() as group:
        process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-X", "faulthandler", "-c", _START, PACKAGE.parent, attempt],
            cwd=cwd,
            env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ},  # The cores go to other runs.
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            process_group=group,
        )
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def _wait(process: subprocess.Popen[bytes], attempt: Path, time_limit_s: float) -> str:
    """Wait until the process ends or must be stopped. Returns what to say if it has left no result."""
    started_s, iterations = time.monotonic(), 0
    last_beat, silent_s = None, 0.0
    while True:
        with suppress(subprocess.TimeoutExpired):
            return why_it_died(process.wait(_POLL_S))
        if (count := _iterations(attempt)) != iterations:  # Each simulation of an equilibrium has the limit to itself.
            started_s, iterations = time.monotonic(), count
        if time.monotonic() - started_s > time_limit_s:
            if os.name == "posix":
                process.send_signal(signal.SIGUSR1)  # It logs where it hangs.
                time.sleep(_POLL_S)
            return f"Stopped at the time limit of {time_limit_s:g} s."
        # Silence is counted in polls, so neither a sleeping laptop nor another machine's clock can fake it.
        beat = _last_beat(attempt.parent / HEARTBEAT)
        last_beat, silent_s = beat, silent_s + _POLL_S if beat == last_beat else 0.0
        if beat is None or silent_s > _PATIENCE_S:
            return "Stopped, because the batch that asked for it gave no sign of life."


def _iterations(attempt: Path) -> int:
    """A count that changes as each simulation begins. The folder goes before the last."""
    try:
        return len(list((attempt / ITERATIONS).iterdir()))
    except OSError:
        return 0


def _last_beat(heartbeat: Path) -> int | None:
    try:
        with heartbeat.open("rb") as file:  # Opening makes NFS look again, where a plain stat is cached.
            return os.fstat(file.fileno()).st_mtime_ns
    except OSError:
        return None

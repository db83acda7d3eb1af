"""SUMO runs inside our process, and takes it along when it crashes. So a parent process stays behind to tell of it."""

import os
import signal
import sys
import warnings
from contextlib import suppress
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import process_group
from bdrp_sumo.results import layout
from bdrp_sumo.results.folder import put_back
from bdrp_sumo.results.summary import recover
from bdrp_sumo.running.interrupts import STOP_SIGNALS, why_it_died


def fork_run(folder: Path) -> int | None:
    """Returns None in the process that is to do the run, and that process's exit status in its parent."""
    if sys.platform != "linux":  # Elsewhere it is not safe to fork without starting a new program.
        return None
    sys.stdout.flush()
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # NumPy's idle threads.
            child = os.fork()
        if not child:
            return None
        for number in STOP_SIGNALS:
            signal.signal(number, lambda number, _: _pass_on(child, number))
    except OSError:
        return None
    finally:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    with process_group(outsider=child):
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    if -status in STOP_SIGNALS:
        return 128 - status
    if status < 0:
        raise BdrpError(_tidy(folder, why_it_died(status)))
    return status


def _pass_on(child: int, number: int) -> None:
    with suppress(ProcessLookupError):
        os.kill(child, number)


def _tidy(folder: Path, why: str) -> str:
    with suppress(OSError):
        lines = (folder / layout.LOG).read_text(encoding="utf-8", errors="replace").splitlines()
        why += "".join(f"\n  {line}" for line in lines[-3:])
    recover(folder, why)
    partial = put_back(folder)
    return f"{why}\nPartial results are in {partial}." if partial else why

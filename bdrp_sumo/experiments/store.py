"""A batch's folder. A run appears in it whole or not at all, so a batch can be killed at any moment."""

import os
import re
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from filelock import FileLock, Timeout

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.results import layout, own_files
from bdrp_sumo.results.batch_folder import Manifest, read_manifest, run_names, write_manifest
from bdrp_sumo.results.layout import FAILED, FIGURES, MANIFEST, REPORT, RESULTS, RUNS, SUMMARY, TABLES
from bdrp_sumo.results.own_files import A_REPORT, A_RUN, A_TABLE

HEARTBEAT = "heartbeat"
MADE_FROM, CONVERGENCE, ITERATIONS = "made-from.json", "dua.json", "iterations"
_LOCK, _WORK = ".batch.lock", ".work-"
_SPARE_BYTES = 1 << 20


@contextmanager
def claim(out: Path, manifest: Manifest) -> Iterator[Path]:
    """Take the folder for one batch. Gives the folder for unfinished runs, which stop when its heartbeat does."""
    with ExitStack() as stack:
        try:
            _earlier_batch(out, manifest)
            out.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(out / _LOCK, timeout=2))
            for abandoned in list(out.glob(f"{_WORK}*/{HEARTBEAT}")):
                if re.fullmatch(rf"{_WORK}[0-9a-f]{{12}}", abandoned.parent.name):
                    _end_work(abandoned.parent)
            work = out / f"{_WORK}{uuid4().hex[:12]}"
            work.mkdir()
            stack.callback(_end_work, work)
            stack.enter_context(_beating(work / HEARTBEAT))
            check_room(work)
            if earlier := _earlier_batch(out, manifest):
                # Its table must never pass for this batch's. It is kept aside if it holds runs that this one lacks.
                own_files.clear(out, A_TABLE, A_REPORT, keep=not run_names(earlier) <= run_names(manifest))
            write_manifest(out, manifest)
            (out / RUNS).mkdir(exist_ok=True)
        except Timeout:
            raise BdrpError(f"Another batch is running in {out}. Wait for it, or choose another folder.") from None
        except OSError as error:
            raise BdrpError(f"Cannot write to {out}: {error.strerror}.") from None
        yield work


def check_room(folder: Path) -> None:
    """Raises OSError if the disk or the quota is all but full. SUMO would cut its outputs short without a word."""
    with tempfile.TemporaryFile(dir=folder) as file:
        file.write(os.urandom(_SPARE_BYTES))
        file.flush()
        os.fsync(file.fileno())


def discard(folder: Path, work: Path) -> None:
    """Delete a run. It is moved away first, so that nobody can take what is left of it for a whole one."""
    own_files.rescue(folder, work.parent)
    with suppress(OSError):
        shutil.rmtree(folder.rename(work / uuid4().hex[:12]), ignore_errors=True)


def publish(attempt: Path, final: Path) -> None:
    """Move a finished run into place in one step. If it was made twice, as after a worker's death, the first stays."""
    record_run(attempt)
    for file in attempt.rglob("*"):
        if file.is_file():
            with file.open("r+b") as stream:
                os.fsync(stream.fileno())
    try:
        attempt.rename(final)
    except OSError:
        if not final.is_dir():
            raise


def record_run(folder: Path) -> None:
    """A batch made the run's folder, and so all that it holds by now."""
    own_files.record(folder, A_RUN, own_files.names_in(folder))


def _earlier_batch(out: Path, manifest: Manifest) -> Manifest | None:
    """The last batch here. Refuses a folder in which we would overwrite what a batch did not write."""
    pages = [REPORT, *(layout.PAPER_FILES if manifest.get("kind") == "paper" else [layout.REPLAY, layout.SUMMARY_PAGE])]
    if "incidents" in manifest.get("swept", ()):
        pages.append(layout.ACCIDENTS)
    if (out / MANIFEST).exists():
        earlier = read_manifest(out)
        own_files.check_free(out, A_TABLE, [RESULTS])
        own_files.check_free(out, A_REPORT, pages)
        return earlier
    for name in (RESULTS, *pages, FIGURES, TABLES, RUNS, FAILED, SUMMARY):
        if os.path.lexists(out / name):
            raise BdrpError(f"{out} holds {name}, which is not from a batch. Choose another folder.")
    return None


def _end_work(work: Path) -> None:
    """It is renamed first, so that a run that still goes on can no longer write to it."""
    with suppress(OSError):
        shutil.rmtree(work.rename(work.with_name(f"{_WORK}{uuid4().hex[:12]}")), ignore_errors=True)


@contextmanager
def _beating(heartbeat: Path) -> Iterator[None]:
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(1):
            with suppress(OSError):
                os.utime(heartbeat)

    heartbeat.touch()
    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()

"""A batch's folder. A run appears in it whole or not at all, so a batch can be killed at any moment."""

import json
import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from uuid import uuid4

from filelock import FileLock, Timeout

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.folder import linked_figures, numbered_folder, remove_figures
from bdrp_sumo.results.layout import FIGURES, REPORT, SUMMARY

VERSION = 1
RUNS, FAILED, LOG, ERROR, HEARTBEAT = "runs", "failed", "run.log", "error.txt", "heartbeat"
MANIFEST, RESULTS, CLAIMS_FILE, TABLE_2 = "batch.json", "results.csv", "claims.md", "table-2.csv"
_LOCK, _WORK = ".lock", ".work-"
_PRODUCTS = (RESULTS, REPORT, FIGURES, CLAIMS_FILE, TABLE_2)

Manifest = dict[str, Any]
"""What a batch is made of: its `kind`, and `runs`, each with its folder's `name` and its `labels` in the table."""


@contextmanager
def claim(out: Path, manifest: Manifest) -> Iterator[Path]:
    """Take the folder for one batch. Gives the folder for unfinished runs, which stop when its heartbeat does."""
    with ExitStack() as stack:
        try:
            _earlier_runs(out)
            out.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(out / _LOCK, timeout=2))
            _clear_products(out, keep=not _earlier_runs(out) <= _names(manifest))
            replace_text(out / MANIFEST, json.dumps({"format_version": VERSION, **manifest}, indent=1))
            for abandoned in list(out.glob(f"{_WORK}*")):
                discard(abandoned)
            (out / RUNS).mkdir(exist_ok=True)
            work = out / f"{_WORK}{uuid4().hex[:12]}"
            work.mkdir()
            stack.callback(discard, work)
            stack.enter_context(_beating(work / HEARTBEAT))
        except Timeout:
            raise BdrpError(f"Another batch is running in {out}. Wait for it, or choose another folder.") from None
        except OSError as error:
            raise BdrpError(f"Cannot write to {out}: {error.strerror}.") from None
        yield work


def read_manifest(out: Path) -> Manifest:
    try:
        manifest = json.loads((out / MANIFEST).read_bytes())
        if manifest["format_version"] > VERSION:
            raise BdrpError(f"{out} was written by a newer bdrp_sumo. Upgrade, or choose another folder.")
        _names(manifest)
    except OSError as error:
        raise BdrpError(f"{out} is not the folder of a batch: cannot read {MANIFEST}: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError):
        raise BdrpError(f"{out / MANIFEST} is not a batch's list of runs.") from None
    return manifest


def discard(folder: Path) -> None:
    """Delete a folder. It is renamed first, so that nobody can take what is left of it for a whole one."""
    with suppress(OSError):
        shutil.rmtree(folder.rename(folder.with_name(f"{_WORK}{uuid4().hex[:12]}")), ignore_errors=True)


def publish(attempt: Path, final: Path) -> None:
    """Move a finished run into place in one step. If it was made twice, as after a worker's death, the first stays."""
    for file in attempt.rglob("*"):
        if file.is_file():
            with file.open("r+b") as stream:
                os.fsync(stream.fileno())
    try:
        attempt.rename(final)
    except OSError:
        if not final.is_dir():
            raise


def _names(manifest: Manifest) -> set[str]:
    return {run["name"] for run in manifest["runs"]}


def _earlier_runs(out: Path) -> set[str]:
    """The runs of the last batch here. Refuses a folder in which we would overwrite what a batch did not write."""
    if (out / MANIFEST).exists():
        return _names(read_manifest(out))
    for name in (*_PRODUCTS, RUNS, FAILED, SUMMARY):
        if (out / name).exists():
            raise BdrpError(f"{out} holds {name}, which is not from a batch. Choose another folder.")
    return set()


def _clear_products(out: Path, *, keep: bool) -> None:
    """An earlier table must never pass for this batch's. It is kept aside if it holds runs that this one lacks."""
    products = [out / name for name in _PRODUCTS if (out / name).exists()]
    if products and keep:
        earlier = numbered_folder(out, "earlier")
        for product in products:
            product.rename(earlier / product.name)
    else:
        remove_figures(out, linked_figures(out / REPORT))
        for product in filter(Path.is_file, products):
            product.unlink()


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

"""Read and write the folder of a batch: batch.json, which lists its runs, and the table with a row for each."""

import json
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import PathWithin
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import replace_text, write_rows
from bdrp_sumo.results.layout import ERROR, FAILED, MANIFEST, RESULTS, RUN_LOG, RUNS
from bdrp_sumo.results.own_files import A_TABLE, replacing
from bdrp_sumo.results.public_names import PublicNames
from bdrp_sumo.results.reader import Result

VERSION = 1
_EVERY_RUN_HAS = (layout.TRIPINFO, layout.STEPS, layout.REROUTES, layout.EDGES)

Manifest = dict[str, Any]
"""What a batch is made of: its `kind`, and `runs`, each with its folder's `name` and its `labels` in the table."""

Row = dict[str, Any]


def write_manifest(out: Path, manifest: Manifest) -> None:
    replace_text(out / MANIFEST, json.dumps({"format_version": VERSION, **manifest}, indent=1))


def read_manifest(out: Path) -> Manifest:
    try:
        manifest = json.loads((out / MANIFEST).read_bytes())
        if manifest["format_version"] > VERSION:
            raise BdrpError(f"{out} was written by a newer bdrp_sumo. Upgrade, or choose another folder.")
        run_names(manifest)
    except OSError as error:
        raise BdrpError(f"{out} is not the folder of a batch: cannot read {MANIFEST}: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise BdrpError(f"{out / MANIFEST} is not a batch's list of runs.") from None
    return manifest


def run_names(manifest: Manifest) -> set[str]:
    return {run["name"] for run in manifest["runs"]}


def read_rows(out: Path, manifest: Manifest) -> list[Row]:
    """Every row has the same keys. Those of a failed run hold None where there is no figure."""
    return with_same_keys([read_row(out, run["name"], run["labels"]) for run in manifest["runs"]])


def with_same_keys(rows: list[Row]) -> list[Row]:
    columns = dict.fromkeys(key for row in rows for key in row)
    return [columns | row for row in rows]


def read_row(out: Path, name: str, labels: Row) -> Row:
    summary = stored_summary(out, name)
    folder = PathWithin(f"{RUNS if summary else FAILED}/{name}")
    folder.start = out.absolute()
    status = "ok" if summary else "failed"
    row = {**labels, "status": status, "error": "", "folder": folder, "log": f"{folder}/{RUN_LOG}"}
    if summary:
        return row | summary | labels
    try:
        return row | {"error": (out / folder / ERROR).read_text(encoding="utf-8", errors="replace")}
    except OSError:
        return row | {"error": "It has not run yet. Start the batch again.", "folder": None, "log": None}


def stored_summary(out: Path, name: str) -> dict[str, Any] | None:
    """The summary of a finished run, unless it or one of its files is missing or damaged."""
    folder = out / RUNS / name
    try:
        summary = Result(folder).summary
    except BdrpError:
        return None
    return summary if all((folder / file).exists() for file in _EVERY_RUN_HAS) else None


def write_results(out: Path, rows: list[Row]) -> None:
    rows = PublicNames(rows).record(rows)
    cells = ([json.dumps(cell) if isinstance(cell, list | dict) else cell for cell in row.values()] for row in rows)
    with replacing(out, A_TABLE) as draft:
        write_rows(draft / RESULTS, [list(rows[0]), *cells])

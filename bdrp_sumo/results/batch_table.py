"""A batch's table: a row for each run, read from what is stored."""

import json
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.results import layout
from bdrp_sumo.results.batch_manifest import ERROR, FAILED, RESULTS, RUN_LOG, RUNS, Manifest
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.reader import Result

Row = dict[str, Any]

_EVERY_RUN_HAS = (layout.TRIPINFO, layout.STEPS, layout.REROUTES, layout.EDGES)


def stored_summary(out: Path, name: str) -> dict[str, Any] | None:
    """The summary of a finished run, unless it or one of its files is missing or damaged."""
    folder = out / RUNS / name
    try:
        summary = Result(folder).summary
    except BdrpError:
        return None
    return summary if all((folder / file).exists() for file in _EVERY_RUN_HAS) else None


def read_rows(out: Path, manifest: Manifest) -> list[Row]:
    """Every row has the same keys. Those of a failed run hold None where there is no figure."""
    rows = [read_row(out, run["name"], run["labels"]) for run in manifest["runs"]]
    columns = dict.fromkeys(key for row in rows for key in row)
    return [columns | row for row in rows]


def write_results(out: Path, rows: list[Row]) -> None:
    cells = ([json.dumps(cell) if isinstance(cell, list | dict) else cell for cell in row.values()] for row in rows)
    write_rows(out / RESULTS, [list(rows[0]), *cells])


def read_row(out: Path, name: str, labels: Row) -> Row:
    summary = stored_summary(out, name)
    folder = f"{RUNS if summary else FAILED}/{name}"
    status = "ok" if summary else "failed"
    row = {**labels, "status": status, "error": "", "folder": folder, "log": f"{folder}/{RUN_LOG}"}
    if summary:
        return row | summary | labels
    try:
        return row | {"error": (out / folder / ERROR).read_text(encoding="utf-8", errors="replace")}
    except OSError:
        return row | {"error": "It has not run yet. Start the batch again.", "folder": None, "log": None}

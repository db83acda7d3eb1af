"""batch.json, the list of a batch's runs, and the names under which they are stored."""

import json
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.results.files import replace_text

MANIFEST, VERSION = "batch.json", 1
RUNS, FAILED, RUN_LOG, ERROR, RESULTS = "runs", "failed", "run.log", "error.txt", "results.csv"

Manifest = dict[str, Any]
"""What a batch is made of: its `kind`, and `runs`, each with its folder's `name` and its `labels` in the table."""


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

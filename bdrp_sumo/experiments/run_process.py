"""The process of one run in a batch."""

import faulthandler
import json
import os
import shutil
import signal
import sys
import traceback
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.equilibrium.dua_rival import run_equilibrium
from bdrp_sumo.experiments.fingerprint import Reads, software
from bdrp_sumo.experiments.orders import RunOrder
from bdrp_sumo.experiments.store import MADE_FROM, check_room, publish
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.inputs.settings_file import settings_from, split_parameters
from bdrp_sumo.results.layout import ERROR, OWN_FILES, RUN_LOG, RUNS
from bdrp_sumo.running.single_run import run_scenario


def main(attempt_folder: str) -> None:
    """Run the order that lies beside the folder. The run publishes itself, so it is safe as soon as it has ended."""
    if os.name == "posix":
        faulthandler.register(signal.SIGUSR1)
    attempt = Path(attempt_folder)
    order: RunOrder = json.loads(attempt.with_suffix(".json").read_bytes())
    try:
        _run(order, attempt)
        shutil.copyfile(attempt.with_suffix(".log"), attempt / RUN_LOG)
        publish(attempt, attempt.parents[1] / RUNS / order["name"])
    except Exception as error:
        if not isinstance(error, BdrpError) or error.__cause__:
            traceback.print_exc()
        why = str(error) if isinstance(error, BdrpError) else f"{type(error).__name__}: {error}"
        (attempt / ERROR).write_text(why, encoding="utf-8", errors="backslashreplace")
        sys.exit(1)


def _run(order: RunOrder, attempt: Path) -> None:
    for name, version in software().items():
        if version != (wanted := order["software"].get(name)):
            raise BdrpError(f"This run found {name} {version}, but the batch was started with {wanted}.")
    _check_files(order)
    # The caller's order finds the caller's modules. But a worker with a Python of its own must keep its libraries.
    ours, callers = sys.path, order["import_path"]
    sys.path = list(dict.fromkeys(callers + ours if set(ours) <= set(callers) else ours + callers))
    config = Path(order["config"])
    changes, parameters = split_parameters(order["settings"])
    settings = settings_from(changes)
    reads = Reads(attempt.parent)
    if order["iterations"]:
        run_equilibrium(config, settings, attempt, order["sumo_args"], order["iterations"])
    else:
        run_scenario(
            config, settings, attempt, sumo_args=order["sumo_args"], isolate_outputs=True, parameters=parameters
        )
    _check_files(order)
    check_room(attempt)
    foreseen = set(map(os.path.realpath, order["files"]))
    results = [file for file in attempt.iterdir() if file.is_file() and file.name != OWN_FILES]
    made = {
        "settings": order["settings"],
        "read": {path: then for path, then in [*reads.digests.items()] if os.path.realpath(path) not in foreseen},
        "sizes": {file.name: file.stat().st_size for file in results},
    }
    (attempt / MADE_FROM).write_text(json.dumps(made, indent=1))


def _check_files(order: RunOrder) -> None:
    for path, expected in order["files"].items():
        if file_digest(Path(path)) != expected:
            raise BdrpError(f"{path} is not as it was when the batch started. Start the batch again.")

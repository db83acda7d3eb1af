"""Make summary.json from the other files of a folder, so that it can be done for a run that crashed too."""

import json
import platform
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.inputs.settings_file import settings_from, settings_to_dict
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import read_table, replace_text, write_table
from bdrp_sumo.results.reader import Result, read_summary
from bdrp_sumo.results.trips import mend_tripinfo, read_trips, trip_figures
from bdrp_sumo.version import __version__

_FIGURES = (
    "vehicles", "arrived", "unfinished", "mean_trip_s", "p95_trip_s", "clear_s", "mean_distance_m", "connected",
    "mean_connected_trip_s", "mean_unconnected_trip_s", "teleports", "reroutes", "refusals", "begin_s", "end_s",
    "steps", "polling_s", "planning_s", "distributed_planning_s", "wall_s", "loaded", "removed", "discarded",
    "mean_wait_to_depart_s", "mean_time_loss_s", "mean_stops", "vehicle_km", "co2_kg", "nox_kg", "pmx_kg", "fuel_kg",
    "persons",
)  # fmt: skip
_TIMES = ("polling_s", "planning_s", "distributed_planning_s")


def describe_run(settings: Settings, engine: str, sumo_version: str | None, **facts: Any) -> dict[str, Any]:
    """The summary of a run that is about to start."""
    return {
        "format_version": layout.FORMAT_VERSION,
        "config": None,
        "strategy": settings.strategy,
        "seed": settings.seed,
        "engine": engine,
        "fallback": None,
        "ending": "running",
        "partial": True,
        **dict.fromkeys(_FIGURES),
        "by_type": {},
        "refusals": 0,
        "reroutes_kept": True,
        "warnings": [],
        "settings": settings_to_dict(settings),
        "sumo_args": [],
        "map_credit": None,
        "versions": versions() | {"sumo": sumo_version},
        **facts,
    }


def versions() -> dict[str, str | None]:
    """Of the software, apart from SUMO, that a result depends on."""
    from importlib.metadata import version

    return {
        "bdrp_sumo": __version__,
        "python": platform.python_version(),
        "numpy": np.__version__,
        "numba": version("numba"),
    }


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    replace_text(folder / layout.SUMMARY, json.dumps(summary, indent=2, allow_nan=False) + "\n")


def conclude(folder: Path, summary: dict[str, Any], ending: str, fleet: Fleet, warnings: Iterable[str]) -> None:
    """Fill in how the run ended and its figures."""
    summary |= {"ending": ending, "partial": ending != "finished", "warnings": [*summary["warnings"], *warnings]}
    steps = read_table(folder / layout.STEPS, layout.COLUMNS[layout.STEPS])
    last = {name: column[-1].item() if len(column) else 0 for name, column in steps.items()}
    summary |= {name: round(float(steps[name].sum()), 6) for name in _TIMES} | {
        "arrived": last["arrived"],
        "unfinished": last["running"] + last["waiting"],
        "teleports": last["teleports"],
        "reroutes": int(steps["reroutes"].sum()),
        "end_s": max(last["time_s"], summary["begin_s"]),
        "steps": len(steps["time_s"]),
    }
    if (folder / layout.TRIPINFO).exists():
        _add_trips(folder, summary, fleet)
    else:
        summary["vehicles"] = summary["arrived"] + summary["unfinished"]
    if summary["teleports"]:
        summary["warnings"].append(
            f"Teleports: {summary['teleports']:,}. Stuck vehicles were moved on, which can hide gridlock."
        )


def _add_trips(folder: Path, summary: dict[str, Any], fleet: Fleet) -> None:
    cut_short = summary["partial"] and mend_tripinfo(folder / layout.TRIPINFO)
    trips = read_trips(folder / layout.TRIPINFO, partial=summary["partial"])
    if fleet.mixed:
        trips["connected"] = np.array(list(map(fleet.connected, trips["vehicle"], trips["type"])), bool)
        write_table(folder / layout.CONNECTED, {"vehicle": trips["vehicle"][trips["connected"]]})
    figures = trip_figures(trips, summary["begin_s"])
    if summary["partial"]:
        figures["clear_s"] = None
    if cut_short:  # The steps know of vehicles that the file lacks.
        figures |= {name: summary[name] for name in ("arrived", "unfinished")}
        figures["vehicles"] = summary["arrived"] + summary["unfinished"]
    summary |= figures
    if summary["strategy"] == "device":
        summary["reroutes"] = int(trips["reroutes"].sum())
    if not summary["partial"]:
        summary["warnings"] += fleet.unmatched(trips["vehicle"], trips["type"])
        if not summary["vehicles"]:
            summary["warnings"].append("No vehicle was due to depart in this run.")
        elif summary["unfinished"]:
            summary["warnings"].append(
                f"{summary['unfinished']:,} of {summary['vehicles']:,} trips did not reach their destination. "
                "They count with their time so far."
            )


def recover(folder: Path, why: str) -> Result | None:
    """Mark the folder of a run whose process died, and add up what it left. None if it left nothing."""
    if not (folder / layout.SUMMARY).exists():
        return None
    summary = read_summary(folder)
    if summary["ending"] == "running":
        conclude(folder, summary, "failed", Fleet(settings_from(summary["settings"])), [why])
        write_summary(folder, summary)
    return Result(folder)

"""Make summary.json: what a run was made from, and its figures.

The figures come from the other files of its folder, so that a run that crashed gets them too.
"""

import hashlib
import json
import platform
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, read_config
from bdrp_sumo.inputs.files import file_digest, read_bytes
from bdrp_sumo.inputs.settings_file import as_run, incident_text, settings_from, settings_to_dict, split_parameters
from bdrp_sumo.inputs.sumo_options import INPUT_FILES
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import MESSAGE_SETTINGS, Handicap, record_of
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import Table, read_table, replace_text, write_table
from bdrp_sumo.results.reader import Result, missed_incidents, read_summary
from bdrp_sumo.results.trip_records import (
    EMISSIONS,
    keep_device_reroutes,
    mend_tripinfo,
    person_figures,
    read_tripinfo,
    trip_figures,
)
from bdrp_sumo.version import __version__

_TOTALS = ("vehicle_km", *EMISSIONS)
_FIGURES = (
    "vehicles", "arrived", "unfinished", "mean_trip_s", "p95_trip_s", "clear_s", "mean_distance_m", "connected",
    "mean_connected_trip_s", "mean_unconnected_trip_s", "teleports", "reroutes", "begin_s", "end_s",
    "steps", "polling_s", "planning_s", "distributed_planning_s", "wall_s", "loaded", "removed", "discarded",
    "mean_wait_to_depart_s", "mean_time_loss_s", "mean_stops", "vehicle_km", "co2_kg", "nox_kg", "pmx_kg", "fuel_kg",
    "persons", "satnav_vehicles", "mean_satnav_trip_s",
)  # fmt: skip
_TIMES = ("polling_s", "planning_s", "distributed_planning_s")
_LOSSES = {
    "teleports": "Stuck vehicles were moved on, which can hide gridlock.",
    "removed": "These vehicles were taken off the road before their destination. They count with their time so far.",
    "discarded": "These vehicles were dropped before they could depart, as by max-depart-delay. They are in no mean.",
}
_WHY_A_SAMPLE = " See SUMO's options device.tripinfo.probability and tripinfo-output.write-unfinished."

PUT_OUT = {
    "diverted": "went round an incident",
    "began_on_closure": "began on a closed road",
    "missed_a_call": "left out a stop or via edge",
    "ended_short": "parked short of a closure",
    "pulled_over": "pulled over until it opened",
}
"""The counts of vehicles that incidents put out, each with its words."""
_OSM_SIGNS = (b"osm-files", b"OpenStreetMap", b'<type id="highway.')


def describe_run(
    settings: Settings, engine: str, sumo_version: str | None, parameters: Mapping[str, Any] | None = None, **facts: Any
) -> dict[str, Any]:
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
        **dict.fromkeys(PUT_OUT, 0),
        "refusals": 0,
        "late_advice": 0,
        "lost_messages": 0,
        "reroutes_kept": True,
        "type_groups": None,
        "warnings": [],
        "handicaps": [],
        "settings": settings_to_dict(settings, parameters),
        "sumo_args": [],
        "inputs": None,
        "provenance": None,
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


def origin_of(config: Config, folder: Path) -> dict[str, Any]:
    """Keys for the summary. Inputs that lie in the run's folder are named from there, as it may be moved."""
    home = folder.resolve()
    options: dict[str, Any] = dict(config.given)
    for name in filter(options.__contains__, INPUT_FILES):
        paths = (path.resolve() for path in config.files(name))
        options[name] = [str(path.relative_to(home) if path.is_relative_to(home) else path) for path in paths]
    head = read_bytes(config.net_file, 1 << 15)  # A network names its source and its road types at the top.
    return {
        "config": str(config.path),
        "sumo_args": list(config.sumo_args),
        "inputs": {"options": options, "digest": _digest(config)},
        "reroutes_kept": not (config.options.get("vehroute-output") and config.flag("vehroute-output.dua")),
        "map_credit": "© OpenStreetMap contributors" if any(sign in head for sign in _OSM_SIGNS) else None,
    }


def scenario_of(result: Result) -> Config:
    """Raises `BdrpError` if the run's scenario is gone, or is no longer the same."""
    summary = result.summary
    if not summary["config"]:
        raise BdrpError("The run was a Controller's, so its scenario is not known.")
    if not (inputs := summary.get("inputs")):
        return read_config(summary["config"], summary["sumo_args"])
    args = []
    for name, value in inputs["options"].items():
        text = value if isinstance(value, str) else ",".join(str(result.folder / path) for path in value)
        args += [f"--{name}={text}"] if text else [f"--{name}", ""]
    config = read_config(summary["config"], args)
    if inputs["digest"] != _digest(config):
        raise BdrpError(f"The files of {config.path} have changed since the run.")
    return config


def _digest(config: Config) -> str:
    return hashlib.sha256("".join(map(file_digest, config.input_files)).encode()).hexdigest()[:16]


def stored_incidents(summary: Mapping[str, Any]) -> tuple[Incident, ...]:
    return as_run(summary.get("settings", {}).get("incidents", ()))


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    replace_text(folder / layout.SUMMARY, json.dumps(summary, indent=2, allow_nan=False) + "\n")


def add_warnings(summary: dict[str, Any], warnings: Iterable[str]) -> None:
    added = list(warnings)
    summary["warnings"] = [*summary["warnings"], *added]
    summary["handicaps"] = [*summary.get("handicaps", ()), *(each for each in added if isinstance(each, Handicap))]


def conclude(
    folder: Path,
    summary: dict[str, Any],
    ending: str,
    fleet: Fleet,
    warnings: Iterable[str],
    satnav: Collection[str] = (),
) -> None:
    """Fill in how the run ended and its figures."""
    summary |= {"ending": ending, "partial": ending != "finished"}
    add_warnings(summary, warnings)
    steps = read_table(folder / layout.STEPS, layout.COLUMNS[layout.STEPS])
    first, last = ({name: column[at].item() if len(column) else 0 for name, column in steps.items()} for at in (0, -1))
    ended = last["arrived"] - first["arrived"]  # A saved state brings SUMO's counts with it.
    by_sumo = _uses_device(summary) and summary["engine"] == "sumo"
    every_route = summary.get("reroutes_kept")
    summary |= {name: round(float(steps[name].sum()), 6) for name in _TIMES} | {
        "vehicles": ended + last["running"] + last["waiting"],
        "arrived": ended,
        "unfinished": last["running"] + last["waiting"],
        "teleports": last["teleports"],
        "reroutes": int(steps["reroutes"].sum()),
        "reroutes_kept": not by_sumo,
        "end_s": max(last["time_s"], summary["begin_s"]),
        "steps": len(steps["time_s"]),
    }
    if (folder / layout.TRIPINFO).exists():
        trips = _add_trips(folder, summary, fleet, satnav, departed=ended + last["running"])
        if by_sumo:
            kept = keep_device_reroutes(folder, steps, trips) if every_route else None
            summary["reroutes_kept"] = kept is not None
            summary["reroutes"] = int(trips["reroutes"][~trips["satnav"]].sum()) if kept is None else kept
    summary["loaded"] = sum(summary.get(name) or 0 for name in ("arrived", "unfinished", "removed", "discarded"))
    summary["warnings"] += _cautions(summary)
    if not summary["partial"]:
        incidents = stored_incidents(summary)
        summary["warnings"] += [
            f"The incident {incident_text(incident)} had no effect: no vehicle was on its way then. Its times are on "
            f"the simulation's clock, which ran from {summary['begin_s']:,.0f} s to {summary['end_s']:,.0f} s."
            for incident in missed_incidents(incidents, steps)
        ]


def recover(folder: Path, why: str) -> Result | None:
    """Mark the folder of a run whose process died, and add up what it left. None if it left nothing."""
    if not (folder / layout.SUMMARY).exists():
        return None
    summary = read_summary(folder)
    if summary["ending"] == "running":
        changes, _ = split_parameters(summary["settings"])
        conclude(folder, summary, "failed", Fleet(settings_from(changes)), [why])
        write_summary(folder, summary)
    return Result(folder)


def _add_trips(folder: Path, summary: dict[str, Any], fleet: Fleet, satnav: Collection[str], *, departed: int) -> Table:
    """`departed` is the engine's own count, which the records must reach."""
    if summary["partial"]:
        mend_tripinfo(folder / layout.TRIPINFO)
    trips, persons = read_tripinfo(folder / layout.TRIPINFO, partial=summary["partial"])
    if fleet.mixed:
        trips["connected"] = np.array(list(map(fleet.connected, trips["vehicle"], trips["type"])), bool)
        write_table(folder / layout.CONNECTED, {"vehicle": trips["vehicle"][trips["connected"]]})
    if satnav:
        trips["satnav"] = np.array([vehicle in satnav for vehicle in trips["vehicle"]], bool)
        write_table(folder / layout.SATNAV, {"vehicle": trips["vehicle"][trips["satnav"]]})
    figures = trip_figures(trips, summary["begin_s"]) | {"persons": person_figures(persons, summary["end_s"])}
    if np.isfinite(trips["depart_s"]).sum() < departed:
        why = "" if summary["partial"] else _WHY_A_SAMPLE
        summary["warnings"].append(
            f"Only {figures['vehicles']:,} of {summary['vehicles']:,} trips are recorded, and the means cover those "
            f"alone.{why}"
        )
        arrived = max(summary["arrived"] - figures["removed"], 0)
        figures |= {"arrived": arrived, "unfinished": summary["unfinished"], **dict.fromkeys((*_TOTALS, "clear_s"))}
    if summary["partial"] or summary.get("discarded"):
        figures["clear_s"] = None
    summary |= figures
    if not summary["partial"]:
        summary["warnings"] += fleet.unmatched(trips["vehicle"], trips["type"])
        if not summary["vehicles"] and not departed:
            summary["warnings"].append("No vehicle was due to depart in this run.")
        elif summary["unfinished"]:
            summary["warnings"].append(
                f"{summary['unfinished']:,} of {summary['arrived'] + summary['unfinished'] + summary['removed']:,} "
                "trips did not reach their destination. They count with their time so far."
            )
    return trips


def imperfections(summary: dict[str, Any]) -> list[str]:
    """The settings by which a run's messages were late, noisy or lost."""
    return [name for name in MESSAGE_SETTINGS if summary["settings"].get(name)]


def reroutes_kept(summary: dict[str, Any]) -> bool:
    """Whether reroutes.csv lists them. The first release kept none for the device, and did not say so."""
    return summary.get("reroutes_kept", not _uses_device(summary))


def _uses_device(summary: dict[str, Any]) -> bool:
    return record_of(summary["strategy"]).uses_device


def _cautions(summary: dict[str, Any]) -> Iterator[str]:
    for name, meaning in _LOSSES.items():
        if summary.get(name):
            yield f"{name.capitalize()}: {summary[name]:,}. {meaning}"
    if not summary["reroutes_kept"] and summary["config"] and not summary["partial"]:
        yield "reroutes.csv is empty: the scenario's own vehroute-output does not hold all of the device's routes."
    if _uses_device(summary) and (names := imperfections(summary)):
        yield f"The device sends no messages, so {' and '.join(names)} had no effect on it."
    if summary["settings"].get("emissions") and summary["vehicles"] and not summary["partial"]:
        if summary["engine"] == "ctm":
            yield "The CTM cannot measure emissions."
        elif summary["co2_kg"] is None:
            yield "Emissions are unknown, as not every trip was recorded with SUMO's emissions device."
        elif summary["fuel_kg"] is None:
            yield "fuel_kg is unknown, as the scenario sets emissions.volumetric-fuel."

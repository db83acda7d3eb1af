"""What could explain a difference besides the strategies, so that a verdict must name it.

Two runs of one seed may have met other conditions, a rival may have been held back, and the drivers of the base case
may be on routes that real ones would have left.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from html import unescape
from itertools import pairwise
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_bytes
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES, is_true, parse_args
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.model.settings import SETTING_TYPES, Settings
from bdrp_sumo.model.strategies import DUA, NONE, record_of, split_variant
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.trip_records import edges_of, read_routes, type_of

_FILES = {"network": "the network", "demand": "the demand", "additional": "the additional files"}
_NO_CONDITION = ("strategy", "seed", "engine", "incidents", "emissions")
_ALSO_UNDER_NONE = ("satnav", "script")
_MOVES_NO_VEHICLE = re.compile(
    r"output|log$|^(verbose|step-log|no-warnings|aggregate-warnings|duration-log|xml-validation|print-options|"
    r"human-readable-time|precision|remote-port|num-clients|save-|device\.(emissions|tripinfo|fcd)\.|emissions\.|"
    r"(configuration-file|seed|random|end|start|delay|quit-on-end|gui-settings-file)$)"
)
"""Options of SUMO. Runs with other seeds or ends are refused when they are paired, or show as missing trips."""
_SUMO_DEFAULTS = {"begin": 0.0, "scale": 1.0, "step-length": 1.0, "time-to-teleport": 300.0}
_HANDICAP_IN_OLD_FOLDERS = "may not be a fair rival here"
_MOST_OTHER_TRIPS = 0.01
_CONGESTED = 0.05
"""A city is congested if vehicles spend this share of their time on congested roads, or waiting to get onto a road."""
_MOST_DRIVERS = 0.9
_AS_FAST = 1.03
"""Routers also count the time within junctions, which is not stored. So a route may be this much slower."""
_SAMPLE = 200


class Unlike(NamedTuple):
    """A condition that two runs do not share."""

    what: str
    values: tuple[Any, Any] | None = None  # Ours and theirs, where they can be told.
    decisive: bool = True  # False for a setting that may be the very thing that is compared.


def unlike_conditions(ours: StoredRun, theirs: StoredRun) -> Iterator[Unlike]:
    """It goes by what both recorded. A file that is gone tells nothing."""
    if not (ours.summary and theirs.summary):
        return
    if set(ours.incidents) != set(theirs.incidents):
        yield Unlike("the incidents", (ours.incidents, theirs.incidents))
    with suppress(BdrpError):
        yield from _files(ours, theirs)
    with suppress(BdrpError):
        yield from _options(ours, theirs)
    versions = ours.summary["versions"].get("sumo"), theirs.summary["versions"].get("sumo")
    if versions[0] != versions[1]:
        yield Unlike("SUMO's version", versions)
    yield from _settings(ours, theirs)
    if _ignores_avoid(ours) != _ignores_avoid(theirs):
        rival = ours if _ignores_avoid(ours) else theirs
        yield Unlike(f"the roads to avoid, which {rival.strategy} cannot be told to keep off")


def _ignores_avoid(run: StoredRun) -> bool:
    """SUMO's routers cannot bar a road to some drivers, and leave it to those whose own route it is on."""
    record = record_of(run.summary["strategy"])
    return bool(run.summary["settings"].get("avoid")) and (record.uses_device or record is DUA)


def handicaps(run: StoredRun) -> list[str]:
    """The run's warnings that a rival could not do as its name and settings say."""
    if "handicaps" in run.summary:
        return list(run.summary["handicaps"])
    return [each for each in run.summary.get("warnings", ()) if _HANDICAP_IN_OLD_FOLDERS in each]


def _files(ours: StoredRun, theirs: StoredRun) -> Iterator[Unlike]:
    if ours.provenance and theirs.provenance:
        mine, other = ours.provenance["checksums"], theirs.provenance["checksums"]
        yield from (Unlike(words) for key, words in _FILES.items() if mine[key] != other[key])
        return
    digests = [_digest(ours), _digest(theirs)]
    if all(digests):
        if digests[0] != digests[1]:
            yield Unlike("the scenario's files")
    elif not ours.summary["config"] or ours.summary["config"] != theirs.summary["config"]:
        if not _same_roads(ours, theirs):
            yield Unlike(_FILES["network"])
        if not _same_trips(ours, theirs):
            yield Unlike(_FILES["demand"])


def _digest(run: StoredRun) -> str | None:
    """Of all the scenario's files, as the second release stored it. That of dua covers its own routes."""
    return None if run.summary["strategy"] == DUA.name else (run.summary.get("inputs") or {}).get("digest")


def _same_roads(ours: StoredRun, theirs: StoredRun) -> bool:
    mine, other = Result(ours.folder).edges, Result(theirs.folder).edges
    if len(mine["edge"]) != len(other["edge"]):
        return False
    return all(np.allclose(mine[name], other[name], atol=0.02) for name in ("length_m", "lanes", "speed_ms"))


def _same_trips(ours: StoredRun, theirs: StoredRun) -> bool:
    mine, other = _planned_trips(ours), _planned_trips(theirs)
    shared = mine.keys() & other.keys()
    return sum(mine[vehicle] != other[vehicle] for vehicle in shared) <= _MOST_OTHER_TRIPS * len(shared)


def _planned_trips(run: StoredRun) -> dict[str, tuple[object, ...]]:
    """When each vehicle that arrived was due to leave, its first and last road, and its type."""
    trips: dict[str, tuple[object, ...]] = {}

    def start(tag: str, trip: Attributes) -> None:
        if tag == "tripinfo" and seconds(trip["arrival"]) >= 0 and not trip.get("vaporized"):
            due_s = round(seconds(trip["depart"]) - seconds(trip["departDelay"]), 1)
            first, last = (trip.get(lane, "").rpartition("_")[0] for lane in ("departLane", "arrivalLane"))
            trips[trip["id"]] = due_s, first, last, type_of(trip)

    read_xml(run.folder / layout.TRIPINFO, start)
    return trips


def _options(ours: StoredRun, theirs: StoredRun) -> Iterator[Unlike]:
    pair = ours, theirs
    hosted = [not run.summary["config"] for run in pair]
    if all(run.provenance or not run.summary["config"] for run in pair):
        mine, other = (run.provenance["options"] if run.provenance else _hosts_options(run) for run in pair)
    elif not any(hosted):
        mine, other = ({name: text for name, text, _ in parse_args(run.summary["sumo_args"])} for run in pair)
    else:
        return
    if mine is None or other is None:
        return
    starts_device = any(hosted) and any(record_of(run.summary["strategy"]).uses_device for run in pair)
    for name in sorted(mine.keys() | other.keys()):
        if _MOVES_NO_VEHICLE.search(name) or name in OUTPUT_FILES or (starts_device and "device.rerouting" in name):
            continue
        if name == "additional-files" and all(hosted):  # Only their names are known.
            values = _file_names(mine.get(name)), _file_names(other.get(name))
            if values[0] != values[1]:
                yield Unlike(_FILES["additional"], values)
        elif name not in INPUT_FILES and _meaning(name, mine.get(name)) != _meaning(name, other.get(name)):
            yield Unlike(f"SUMO's option {name}", (mine.get(name, "unset"), other.get(name, "unset")))


def _hosts_options(run: StoredRun) -> Mapping[str, str] | None:
    """SUMO writes the options that it was started with into a comment at the top of its outputs."""
    head = read_bytes(run.folder / layout.TRIPINFO, 1 << 16).decode(errors="replace").partition("<tripinfos")[0]
    return {name: unescape(text) for name, text in re.findall(r'<([\w.-]+) value="([^"]*)"', head)} or None


def _file_names(text: str | None) -> list[str]:
    return [PurePath(name).name for name in text.split(",")] if text else []


def _meaning(option: str, text: str | None) -> object:
    """An option's value, however it is spelt. A switch that is off is as good as unset."""
    if text is None:
        return _SUMO_DEFAULTS.get(option)
    with suppress(ValueError):
        return seconds(text)
    if text.lower() in ("false", "no", "off"):
        return None
    return 1.0 if is_true(text) else text


def _settings(ours: StoredRun, theirs: StoredRun) -> Iterator[Unlike]:
    """Without those that a sweep varies or a variant's name states, and the defaults of one that only one reads."""
    pair = ours, theirs
    rivals = ours.summary["strategy"] != theirs.summary["strategy"]
    stated = {name for run in pair for name in (*run.row, *split_variant(run.strategy)[1], *_tuned(run))}
    usual = Settings()
    for name in SETTING_TYPES:
        if name in _NO_CONDITION or name in stated:
            continue
        default = getattr(usual, name)
        mine, other = (_as_setting(run.summary["settings"].get(name, default)) for run in pair)
        readers = [_reads(ours, name), _reads(theirs, name)]
        changed = any(reads and value != default for reads, value in zip(readers, (mine, other), strict=True))
        if changed and mine != other:
            yield Unlike(f"the setting {name}", (mine, other), decisive=rivals and all(readers))


def _tuned(run: StoredRun) -> tuple[str, ...]:
    """The settings that were chosen for a rival."""
    runs_as = record_of(run.strategy).runs_as
    return record_of(runs_as).reads if runs_as else ()


def _reads(run: StoredRun, setting: str) -> bool:
    strategy = run.summary["strategy"]
    return (strategy != NONE.name or setting in _ALSO_UNDER_NONE) and not record_of(strategy).ignores(setting)


def _as_setting(stored: Any) -> Any:
    return tuple(stored) if isinstance(stored, list) else stored


def is_unsettled(run: StoredRun) -> bool:
    """`run` is one in which nobody was rerouted. A folder that did not record the routes tells nothing."""
    in_old_folders = any(PurePath(name).name == layout.USUAL_ROUTES for name in run.provenance.get("files", ()))
    if run.provenance.get("usual_routes", in_old_folders):
        return False
    try:
        result = Result(run.folder)
        return _congested_share(result) >= _CONGESTED and _share_on_empty_road_routes(result) >= _MOST_DRIVERS
    except BdrpError:
        return False


def _congested_share(result: Result) -> float:
    steps = result.steps
    held_up = result.edge_counts[result.edge_congested].sum() + steps["waiting"].sum()
    return float(held_up / max(steps["running"].sum() + steps["waiting"].sum(), 1))


def _share_on_empty_road_routes(result: Result) -> float:
    """Of a sample of the drivers. The turns that are allowed are not stored, so only those that somebody took count."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    routes = _routes(result)
    turns = {turn for route in routes for turn in pairwise(route)}
    if not turns:
        return 0.0
    free_s = result.edges["length_m"] / np.maximum(result.edges["speed_ms"], 0.1)
    before, after = np.array(list(turns), np.int32).T
    graph = csr_array((free_s[after], (before, after)), (len(free_s), len(free_s)))
    sample = routes[:: max(len(routes) // _SAMPLE, 1)]
    fastest_s = np.array([dijkstra(graph, indices=route[0])[route[-1]] for route in sample])
    driven_s = np.array([free_s[route[1:]].sum() for route in sample])
    return float(np.mean(driven_s <= fastest_s * _AS_FAST))


def _routes(result: Result) -> list[list[int]]:
    index = {name: edge for edge, name in enumerate(result.edges["edge"])}
    routes: list[list[str]] = []
    read_routes(result.folder / layout.ROUTES, lambda driven: routes.append(edges_of(driven.routes[-1])))
    known = ([index[name] for name in route if name in index] for route in routes)
    return [route for route in known if route]

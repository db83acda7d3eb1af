"""What a run is made from, in a form that holds on another machine: the summary's key `provenance`.

A report reads it to tell whether two runs met the same conditions, and to give the command that makes them again.
"""

import hashlib
import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path, PurePath
from typing import Any

from bdrp_sumo.inputs.config import Config, with_named_files
from bdrp_sumo.inputs.files import file_digest, read_bytes, user_path
from bdrp_sumo.inputs.settings_file import avoid_files
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import is_own, split_class
from bdrp_sumo.results.layout import USUAL_ROUTES
from bdrp_sumo.running.strategy_loading import sources_of
from bdrp_sumo.scenarios.scenario_files import MAP_CHECKSUM
from bdrp_sumo.scenarios.shipped import is_shipped, other_fleet_size

_MAP = "hankou.osm"
_SYNTHETIC = re.compile(r"(?<!\bno )(?<!\bnot )(?<!\bnon-)\bsynthetic", re.IGNORECASE)


def provenance_of(config: Config, settings: Settings) -> dict[str, Any]:
    """Files go by the names under which they are to be put into an empty folder."""
    checksum = cache(file_digest)
    shipped = is_shipped(config.path)
    names = {path: name for path, name in _in_one_folder(config).items() if not (shipped and is_shipped(path))}
    module, attribute = split_class(settings.strategy)
    sources = sources_of(module) if is_own(settings.strategy) else []
    script_file, _, function = (settings.script or "").rpartition(":")
    script = user_path(script_file).resolve()
    if settings.script:
        sources += sources_of(str(script))
    for path in (*avoid_files(settings.avoid), *sources):
        names.setdefault(path, _from_here(path))
    files = {name: checksum(path) for path, name in names.items()}

    map_checksum = config.path.with_name(MAP_CHECKSUM)
    has_map = shipped and map_checksum.is_file()
    if has_map:
        files[_MAP] = map_checksum.read_text(encoding="utf-8")

    def joint_checksum(paths: Iterable[Path]) -> str:
        return hashlib.sha256("".join(map(checksum, paths)).encode()).hexdigest()[:16]

    demand = with_named_files(config.route_files)
    others = [path for path in config.input_files if path not in (config.path, config.net_file, *demand)]
    return {
        "config": names.get(config.path, config.path.name),
        "fleet_size": other_fleet_size(config.path) if shipped else None,
        "map": _MAP if has_map else None,
        "files": files,
        "sumo_args": _sumo_args(config, names),
        "strategy": f"{names[Path(module)]}:{attribute}" if Path(module) in names else settings.strategy,
        "avoid": [names.get(Path(each), each) for each in settings.avoid],
        "script": settings.script and f"{names[script]}:{function}",
        "synthetic": _synthetic_demand(config),
        "usual_routes": any(path.name == USUAL_ROUTES for path in config.route_files),
        "checksums": {
            "network": joint_checksum([config.net_file]),
            "demand": joint_checksum(demand),
            "additional": joint_checksum(others),
        },
        "options": {name: text for name, text in config.options.items() if name not in (*INPUT_FILES, *OUTPUT_FILES)},
    }


def _in_one_folder(config: Config) -> dict[Path, str]:
    """The scenario's files go into a folder like their own, and those from elsewhere beside it."""
    own = config.path.parent
    paths = config.scenario_files()
    names = _around(own, paths, PurePath(os.path.normpath(own)).name)
    for path in paths:
        if path not in names:
            is_taken = path.name in names.values()
            names = _around(path.parent, [path, *with_named_files([path])], str(len(names)) if is_taken else "") | names
    return {path: names[path] for path in paths}


def _around(folder: Path, paths: Iterable[Path], name: str) -> dict[Path, str]:
    """Those that are reached from this folder keep their places, as they name each other. Folders above it become _."""
    ways = {path: os.path.normpath(path.relative_to(folder)) for path in paths if path.is_relative_to(folder)}
    climbs = max(PurePath(way).parts.count("..") for way in ways.values())
    start = PurePath(*["_"] * (climbs - bool(name)), name)
    return {path: PurePath(os.path.normpath(start / way)).as_posix() for path, way in ways.items()}


def _from_here(path: Path) -> str:
    """As a command in the current folder names it. A file from elsewhere moves into that folder."""
    return path.relative_to(Path.cwd()).as_posix() if path.is_relative_to(Path.cwd()) else path.name


def _sumo_args(config: Config, names: dict[Path, str]) -> list[str]:
    """Those of the command line, without outputs, which change no result."""
    args = []
    for option, text in config.given.items():
        if option in INPUT_FILES:
            args += [f"--{option}", ",".join(names.get(path, str(path)) for path in config.files(option))]
        elif option not in OUTPUT_FILES:
            args += [f"--{option}", text]
    return args


def _synthetic_demand(config: Config) -> str | None:
    """What the comment at the top of the config or of a route file says, if that is that the trips are made up."""
    for path in (config.path, *config.route_files):
        head = read_bytes(path, 4000).decode(errors="replace")
        comment = " ".join(head.partition("<!--")[2].partition("-->")[0].split())
        if re.match("generated on .* by .*randomTrips", comment):
            return "Synthetic demand from SUMO's randomTrips.py."
        if _SYNTHETIC.search(comment) and not comment.startswith("generated on"):
            return comment
    return None

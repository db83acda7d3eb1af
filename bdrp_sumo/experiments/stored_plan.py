"""What batch.json keeps of a sweep's plan: a sweep file that makes the same runs in an empty folder."""

import math
from collections.abc import Mapping, Sequence
from itertools import chain, count
from pathlib import Path
from typing import Any

from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.sweep_plan import Plan
from bdrp_sumo.inputs.config import Config, read_config
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.inputs.settings_file import incident_text, located, parse_settings
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import is_own, split_variant
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.scenarios.demand.tables import table_file

_WITH_FILES = ("avoid", "script")


def stored_plan(plan: Plan, runs: Sequence[PlannedRun]) -> dict[str, Any]:
    """The keys of batch.json that come from the plan."""
    paths = {run.labels["scenario"]: run.config for run in runs}
    configs = {name: read_config(path, plan["sumo_args"]) for name, path in paths.items()}
    classes = {run.labels["strategy"]: run.settings.strategy for run in runs}
    files = _Files(next(iter(configs.values())), plan["folder"])
    scenarios = {name: files.scenario(config) for name, config in configs.items()}
    usual = Settings()
    changed = {name: value for name, value in plan["settings"].items() if value != getattr(usual, name, ...)}
    portable = {
        "scenarios": _listed([(label, scenarios[name]) for name, label in plan["scenarios"].items()]),
        "strategies": _listed(
            [(label, files.variant(name, classes[name])) for name, label in plan["strategies"].items()]
        ),
        "seeds": plan["seeds"],
        "accidents": plan["accidents"],
        "counts": plan["counts"] and files.table(plan["counts"]),
        "sumo_args": files.origin["sumo_args"],
        "osm": files.map,
        "settings": {name: files.value(name, value) for name, value in changed.items()},
        "vary": {
            name: _listed([(label, files.value(name, value)) for value, label in values.items()])
            for name, values in plan["vary"].items()
        },
    }
    return {
        "swept": [*plan["vary"], *["incidents"] * bool(plan["accidents"])],
        "selection": plan["selection"].stored,
        "provenance": {"plan": {key: value for key, value in portable.items() if value}, "files": files.checksums},
    }


class _Files:
    """Gathers the files of a study, and gives each a name of its own in the empty folder."""

    def __init__(self, config: Config, folder: Path) -> None:
        self._config = config
        self._folder = folder
        self.origin = provenance_of(config, Settings())
        self.checksums: dict[str, str] = {}
        self.map: str | None = None

    def scenario(self, config: Config) -> str:
        origin = self.origin if config is self._config else provenance_of(config, Settings())
        self.map = self.map or origin["map"]
        return self._add(origin["files"]) + origin["config"]

    def table(self, name: Path) -> str:
        """FILE[,ROLE=HEADING]..."""
        path, given = table_file(name)
        folder = self._add({path.name: file_digest(path)})
        return ",".join([folder + path.name, *map("=".join, given.items())])

    def variant(self, text: str, strategy: str) -> str:
        """`strategy` is the one that it runs as, with the whole path of a user's file."""
        base, typed = split_variant(text)
        if is_own(base):
            base = self._named("strategy", strategy)
        for name in filter(typed.__contains__, _WITH_FILES):
            value = self.value(name, parse_settings({name: typed[name]})[name])
            typed[name] = value if isinstance(value, str) else ",".join(value)
        return f"{base}@{','.join(map('='.join, typed.items()))}" if typed else base

    def value(self, name: str, value: Any) -> Any:
        """A setting's value as a file has it."""
        if name in _WITH_FILES and value:
            value = located({name: value}, self._folder)[name]
            return self._named(name, value) if name == "script" else [self._named(name, each) for each in value]
        return _plain(value)

    def _named(self, setting: str, value: Any) -> str:
        if setting == "avoid" and not Path(value).is_absolute():
            return value
        origin = provenance_of(self._config, Settings(**{setting: value}))
        own = {
            name: checksum for name, checksum in origin["files"].items() if self.origin["files"].get(name) != checksum
        }
        return self._add(own) + (origin[setting][0] if setting == "avoid" else origin[setting])

    def _add(self, files: Mapping[str, str]) -> str:
        """Returns the folder that they go into: a numbered one, if other files have taken their names."""
        folders = chain([""], (f"{number}/" for number in count(2)))
        folder = next(
            folder
            for folder in folders
            if all(self.checksums.get(folder + name, checksum) == checksum for name, checksum in files.items())
        )
        self.checksums |= {folder + name: checksum for name, checksum in files.items()}
        return folder


def _listed(labelled: Sequence[tuple[str, Any]]) -> list[Any] | dict[str, Any]:
    if not any(label for label, _ in labelled):
        return [value for _, value in labelled]
    return {label or value: value for label, value in labelled}


def _plain(value: Any) -> Any:
    if isinstance(value, Incident):
        return incident_text(value)
    if isinstance(value, tuple | list):
        return list(map(_plain, value))
    if value in (None, math.inf, -math.inf):
        return str(value).lower()
    return value

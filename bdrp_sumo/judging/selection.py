"""Which trips are measured: those of a time window, of some vehicle types, or by default all road traffic.

A selection changes no run. Its figures are worked out from the stored trips, and take the place of the summary's.
"""

import json
import math
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.demand.vtypes import TypeGroups, types_by_group
from bdrp_sumo.inputs.settings_file import settings_from, split_parameters, typed_seconds
from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.incident import clock_time
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.batch_folder import Manifest, Row
from bdrp_sumo.results.files import Table
from bdrp_sumo.results.summary import reroutes_kept, scenario_of
from bdrp_sumo.results.trip_records import EMISSIONS, person_figures, read_tripinfo, trip_figures

KEYS = ("window", "types", "corridors")
"""Those of a plan that hold its selection."""
MEASURED = "measured"
"""The column that says in words which trips a row's figures are of. A row without it is of all."""
WHO_IS_CONNECTED = ("penetration", "include_types", "exclude_types")
WHO_TAKES_ADVICE = (*WHO_IS_CONNECTED, "compliance")

_EVERY_TYPE = "all"
_MOST_NAMED = 12
_OFF_ROAD = {
    **dict.fromkeys(("rail", "rail_electric", "rail_fast", "rail_urban", "subway"), "trains"),
    "tram": "trams",
    "ship": "ships",
    "cable_car": "cable cars",
    "aircraft": "aircraft",
    "drone": "drones",
}


class Corridor(NamedTuple):
    """From entering one edge to leaving another, by any way."""

    name: str
    first: str
    last: str

    def __str__(self) -> str:
        return f"{self.name}={self.first},{self.last}"


@dataclass(frozen=True)
class Selection:
    window: str = ""  # As typed.
    types: tuple[str, ...] = ()
    corridors: tuple[Corridor, ...] = ()

    def changed(self, given: Mapping[str, Any]) -> "Selection":
        """With what a plan or a command gives under `KEYS`, checked."""
        readers = {"window": _window, "types": _types, "corridors": _corridors}
        changes: dict[str, Any] = {key: readers[key](given[key]) for key in KEYS if given.get(key) is not None}
        return replace(self, **changes)

    @property
    def stored(self) -> dict[str, Any]:
        """As a plan has it."""
        values = (self.window, list(self.types), list(map(str, self.corridors)))
        return {key: value for key, value in zip(KEYS, values, strict=True) if value}

    @cached_property
    def span_s(self) -> tuple[float, float]:
        return _span_s(self.window) if self.window else (-math.inf, math.inf)

    def is_due(self, due_s: Floats) -> Flags:
        begin_s, end_s = self.span_s
        due_s = np.round(due_s, 3)
        return (begin_s <= due_s) & (due_s < end_s)

    def types_in(self, present: Collection[str], groups: TypeGroups) -> set[str]:
        """Those of a run's types that are measured. A name is a type, or else a vehicle class or a distribution."""
        if _EVERY_TYPE in self.types:
            return set(present)
        if self.types:
            return {each for name in self.types for each in _members(name, groups) if each in present}
        off_road = {each for vclass in _OFF_ROAD for each in groups.get(vclass, ())}
        return set(present) - off_road or set(present)

    def check_types(self, present: Collection[str], groups: TypeGroups) -> None:
        for name in self.types:
            if name != _EVERY_TYPE and not _members(name, groups) & set(present):
                known = ", ".join(sorted(present)[:_MOST_NAMED]) + (" ..." if len(present) > _MOST_NAMED else "")
                hint = did_you_mean(name, present) or f" The types are {known}."
                raise BdrpError(f"No vehicle has the type {name!r}.{hint}")

    def check_window(self, due_s: Floats) -> None:
        """`due_s` are the departures of the types that are measured."""
        if len(due_s) and not self.is_due(due_s).any():
            span = f"{time_in_words(due_s.min())} to {time_in_words(due_s.max())}"
            which = "of those types " if self.types else ""
            raise BdrpError(f"No trip {which}is due to depart in the window {self.window}. They are due from {span}.")

    def picks(self, result: Result, trips: Table) -> Flags:
        measured = self.types_in(set(trips["type"]), type_groups(result))
        return self.is_due(due_s(result, trips)) & among(trips["type"], measured)

    def in_words(self, result: Result) -> str:
        """Such as "trips of type bus that are due to depart from 7:00 to 8:00". Empty if it leaves out no trip."""
        present = result.summary.get("by_type") or {}
        text = "trips"
        if self.types and _EVERY_TYPE not in self.types:
            text += f" of type {' or '.join(self.types)}"
        elif not self.types and len(present) > 1:
            groups = type_groups(result)
            apart = present.keys() - self.types_in(present, groups)
            if kinds := dict.fromkeys(noun for name, noun in _OFF_ROAD.items() if apart & set(groups.get(name, ()))):
                text = f"road trips (no {' or '.join(kinds)})"
        if self.window:
            ends = zip(("from", "until"), self.span_s, strict=True)
            times = (f"{word} {self._time_text(time_s)}" for word, time_s in ends if math.isfinite(time_s))
            text += f" due to depart {' '.join(times)}"
        return "" if text == "trips" else text

    def _time_text(self, time_s: float) -> str:
        return clock_time(time_s) if ":" in self.window else f"{time_s:,.10g} s"


def selection_of(manifest: Manifest) -> Selection:
    """The one that a batch was made with."""
    return Selection().changed(manifest.get("selection", {}))


def measured_row(folder: Path, row: Mapping[str, Any], selection: Selection) -> Row:
    """A run's row, with the figures of the selected trips. Doing it twice changes nothing.

    One run of `none` serves every share of connected vehicles, so the row's own share is drawn here.
    """
    fleet = {name: row[name] for name in WHO_IS_CONNECTED if name in row}
    try:
        written_ns = (folder / layout.SUMMARY).stat().st_mtime_ns
    except OSError:
        return dict(row)
    try:
        return {**row, **_figures(folder, written_ns, replace(selection, corridors=()), json.dumps(fleet))}
    except BdrpError as error:
        return {**row, "status": "failed", "error": str(error)}


def check_stored(results: Iterable[Result], selection: Selection) -> None:
    """Raises `BdrpError` if the selection leaves these runs without any trip."""
    tables = [(result, result.trips) for result in results]
    groups = merged_groups(type_groups(result) for result, _ in tables)
    present = {name for _, trips in tables for name in trips["type"]}
    if present:
        selection.check_types(present, groups)
        any_time = Selection(types=selection.types)
        times_s = [due_s(result, trips)[any_time.picks(result, trips)] for result, trips in tables]
        selection.check_window(np.concatenate(times_s))


def merged_groups(every: Iterable[TypeGroups]) -> TypeGroups:
    merged: dict[str, list[str]] = {}
    for groups in every:
        for name, members in groups.items():
            merged.setdefault(name, []).extend(members)
    return merged


def due_s(result: Result, trips: Table) -> Floats:
    """When each trip was due to depart. One that never did has waited until the run's end."""
    return np.where(np.isnan(trips["depart_s"]), result.summary["end_s"] - trips["trip_s"], trips["depart_s"])


def type_groups(result: Result) -> TypeGroups:
    """A run of an earlier release did not record them, but its scenario may still tell."""
    if (groups := result.summary.get("type_groups")) is not None:
        return groups
    with suppress(BdrpError):
        return types_by_group(scenario_of(result).demand_files)
    return {}


def time_in_words(time_s: float) -> str:
    """In both the ways in which a window may be typed."""
    return f"{clock_time(round(time_s))} ({time_s:,.0f} s)"


def among(names: Iterable[str], wanted: Container[str]) -> Flags:
    return np.array([name in wanted for name in names], bool)


def rows_of(trips: Table, chosen: Flags) -> Table:
    return {name: column[chosen] for name, column in trips.items()}


@lru_cache(maxsize=1024)
def _figures(folder: Path, written_ns: int, selection: Selection, fleet: str) -> Row:
    """Trips are slow to read, and the table, the pages and the terminal each ask. `written_ns` tells a new run."""
    result = Result(folder)
    summary = result.summary
    words = selection.in_words(result)
    other_fleet = _other_fleet(result, json.loads(fleet))
    if not (words or other_fleet):
        return {}
    trips = result.trips
    if other_fleet:
        trips["connected"] = np.array(list(map(other_fleet.connected, trips["vehicle"], trips["type"])), bool)
    chosen = selection.picks(result, trips)
    figures = trip_figures(rows_of(trips, chosen), summary["begin_s"])
    if not words:
        return {key: value for key, value in figures.items() if "connected" in key}
    figures |= {key: None for key in ("vehicle_km", *EMISSIONS) if summary.get(key) is None}
    if summary["partial"] or summary.get("discarded"):
        figures["clear_s"] = None
    if summary.get("loaded"):
        figures["loaded"] = summary["loaded"] - int((~chosen).sum())
    if reroutes_kept(summary):
        figures["reroutes"] = int(among(result.reroutes["vehicle"], set(trips["vehicle"][chosen])).sum())
    if not selection.types:  # Trains and ships keep their own rows.
        in_time = rows_of(trips, selection.is_due(due_s(result, trips)))
        figures["by_type"] = trip_figures(in_time, summary["begin_s"])["by_type"]
    if selection.window and summary.get("persons"):
        _, persons = read_tripinfo(folder / layout.TRIPINFO, partial=summary["partial"])
        figures["persons"] = person_figures(rows_of(persons, selection.is_due(persons["depart_s"])), summary["end_s"])
    return figures | {MEASURED: words}


def _other_fleet(result: Result, cells: Mapping[str, Any]) -> Fleet | None:
    """The fleet that a row's cells ask for, if its run was made with another."""
    stored, _ = split_parameters(result.summary["settings"])
    asked = {name: _names_in(cell) if isinstance(cell, str) else cell for name, cell in cells.items()}
    if all(stored.get(name) == value for name, value in asked.items()):
        return None
    return Fleet(settings_from(stored | asked), lambda: type_groups(result))


def _names_in(cell: str) -> list[str]:
    return [] if cell == "none" else cell.split("; ")


def _members(name: str, groups: TypeGroups) -> set[str]:
    is_type = any(name in members for members in groups.values())
    return {name} if is_type else set(groups.get(name, [name]))


def _window(value: Any) -> str:
    if isinstance(value, Sequence) and not isinstance(value, str) and len(value) == 2:
        value = "-".join("" if each is None else str(each) for each in value)
    text = str(value).replace("–", "-").strip()
    _span_s(text)
    return text


def _span_s(window: str) -> tuple[float, float]:
    try:
        begin, end = map(str.strip, window.split("-"))
        begin_s = typed_seconds(begin) if begin else -math.inf
        end_s = typed_seconds(end) if end else math.inf
    except ValueError:
        begin_s = end_s = math.nan
    if not (math.isfinite(begin_s) or math.isfinite(end_s)):
        raise BdrpError(f"Cannot read the window {window!r}. Write BEGIN-END, such as 900-3600, 7:30-9:00 or 900-.")
    if not begin_s < end_s:
        raise BdrpError(f"The window {window} must end after it begins.")
    return begin_s, end_s


def _texts(key: str, value: Any) -> list[str]:
    texts = [value] if isinstance(value, str) else value
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) and text.strip(", ") for text in texts):
        raise BdrpError(f"{key} must be a list of texts, not {value!r}.")
    return list(texts)


def _types(value: Any) -> tuple[str, ...]:
    """SUMO allows neither a comma nor a space in an id."""
    return tuple(dict.fromkeys(name for text in _texts("types", value) for name in text.replace(",", " ").split()))


def _corridors(value: Any) -> tuple[Corridor, ...]:
    found: dict[str, Corridor] = {}
    for text in _texts("corridors", value):
        name, _, edges = text.partition("=")
        parts = [part.strip() for part in (name, *edges.split(","))]
        if len(parts) != 3 or not all(parts):
            raise BdrpError(f"Cannot read the corridor {text!r}. Write NAME=FIRST_EDGE,LAST_EDGE.")
        corridor = Corridor(*parts)
        if found.setdefault(corridor.name, corridor) != corridor:
            raise BdrpError(f"Two corridors are called {corridor.name!r}.")
    return tuple(found.values())

"""What runs are judged by, one stored run as it is judged, and the roads that it ran on."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.selection import MEASURED, Selection, among, due_s, measured_row, rows_of
from bdrp_sumo.judging.statistics import is_number
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import Table
from bdrp_sumo.results.incident_words import Event, events
from bdrp_sumo.results.layout import PASSAGES
from bdrp_sumo.results.public_names import PublicNames
from bdrp_sumo.results.reader import missed_incidents, shapes
from bdrp_sumo.results.summary import stored_incidents

Key = str | tuple[str, ...]
"""A key of the summary, or the path to one, such as ("by_type", "bus", "mean_trip_s")."""

TRIP = "mean_trip_s"
WAIT = "mean_wait_to_depart_s"
DRIVING = "mean_driving_s"
CLEAR = "clear_s"
DISTANCE = "mean_distance_m"
VEHICLE_KM = "vehicle_km"
CO2 = "co2_kg"
UNRECORDED = "unrecorded"
LOST = {"removed": "removed vehicles", "discarded": "discarded vehicles", UNRECORDED: "trips with no record"}
SHORTENING = {**LOST, "unfinished": "unfinished trips", "teleports": "teleports"}
"""The counts of what makes trips look shorter than they are."""

TRIP_DIGITS = 4
_REMAINDERS = {DRIVING: (TRIP, WAIT), UNRECORDED: ("loaded", "discarded", "vehicles")}
"""Measures that are the first of these minus the others."""


class Measure(NamedTuple):
    key: Key
    name: str
    unit: str = ""
    less_is_better: bool = True
    relative: bool = False  # A change is shown in percent.

    @property
    def digits(self) -> int | None:
        """How many significant figures its means need, so that a reader can work out a percentage from them."""
        if self.relative:
            return 5
        return TRIP_DIGITS if self.key == TRIP else None

    def within(self, *group: str) -> "Measure":
        """The same measure for a part of the traffic."""
        return self._replace(key=(*group, str(self.key)))


TRIP_TIME = Measure(TRIP, "Mean trip time", "s")
MEASURES = (
    TRIP_TIME,
    Measure("p95_trip_s", "95th percentile", "s"),
    Measure(CLEAR, "Time to clear", "s"),
    Measure(DISTANCE, "Mean distance", "m"),
    Measure("reroutes", "Reroutes", less_is_better=False),
    Measure("teleports", "Teleports"),
    Measure("unfinished", "Unfinished trips"),
)
LOSSES = tuple(Measure(key, noun.capitalize()) for key, noun in LOST.items())
TRAVEL = (
    Measure(WAIT, "Wait to depart", "s"),
    Measure(DRIVING, "Driving time", "s"),
    Measure("mean_time_loss_s", "Time loss", "s"),
    Measure("mean_stops", "Stops per trip"),
    Measure(VEHICLE_KM, "Vehicle-kilometres", "km", relative=True),
)
EMISSIONS = tuple(
    Measure(key, name, "kg", relative=True)
    for key, name in ((CO2, "CO₂"), ("nox_kg", "NOx"), ("pmx_kg", "Particulates"), ("fuel_kg", "Fuel"))
)
PERSONS = tuple(
    measure.within("persons")
    for measure in (
        TRIP_TIME,
        Measure("mean_waiting_s", "Waiting", "s"),
        Measure("mean_time_loss_s", "Time loss", "s"),
        Measure("persons", "Persons", less_is_better=False),
        Measure("arrived", "Arrived", less_is_better=False),
    )
)
BY_TYPE = (TRIP_TIME, *TRAVEL, *EMISSIONS)
_OF_VARIANTS = (TRIP, "p95_trip_s", "reroutes", "teleports", WAIT, VEHICLE_KM, CO2)
VARIANTS = tuple(measure for measure in (*MEASURES, *TRAVEL, *EMISSIONS) if measure.key in _OF_VARIANTS)


class BaseMap(NamedTuple):
    """What a map is drawn on."""

    shapes: Sequence[Floats]  # Each edge's course, as rows of x and y in metres.
    credit: str = ""
    incident_edges: Sequence[int] = ()  # One for each incident, in order; -1 where it is not known.
    avoided_edges: Sequence[int] = ()
    letters: Sequence[tuple[int, str]] = ()  # Edges that a table points to.


class Curve(NamedTuple):
    """A count over the time of one run."""

    time_s: Floats
    vehicles: Floats

    def at(self, time_s: Floats) -> Floats:
        """After its end, a run keeps its last count: 0 if it cleared, else the vehicles that never arrived."""
        return np.interp(time_s, self.time_s, self.vehicles)

    def minus(self, other: "Curve") -> "Curve":
        time_s = np.union1d(self.time_s, other.time_s)
        return Curve(time_s, self.at(time_s) - other.at(time_s))


class StrategyName(str):
    """A strategy's name as it was typed. Put into words, as by `str` or an f-string, it gives its label."""

    label = ""
    place = 0
    """Among the strategies of its study that have no look of their own."""

    def __str__(self) -> str:
        return self.label or as_typed(self)

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


def as_typed(strategy: str) -> str:
    """Without its label."""
    return strategy[:]


class StoredRun:
    """A row of a batch, and the folder behind it if that can be read. Large tables are not kept in memory."""

    def __init__(
        self, out: Path, row: Mapping[str, Any], names: PublicNames | None = None, selection: Selection | None = None
    ) -> None:
        """With `names`, it tells of files as a page may. Its figures are those of the `selection`."""
        self.folder = out / (row.get("folder") or "")
        self.selection = selection or Selection()
        self.names = names or PublicNames()
        row = measured_row(self.folder, row, self.selection)
        self.row = row = names.record(row) if names else row
        name = StrategyName(row["strategy"])
        name.label = row.get("strategy_label") or ""
        self.strategy: str = name
        self.seed = row["seed"]
        self.parts: Sequence[StoredRun] = [self]  # Of a pool's run, those that it stands for.
        self.log = out / row["log"] if row.get("log") else None
        try:
            self.summary = Result(self.folder).summary
        except BdrpError:
            self.summary = {}
        if names:
            self.summary = names.record(self.summary, "summary")
        self.facts = {**self.summary, **row}

    @property
    def gridlocked(self) -> bool:
        return self.row.get("ending") == "gridlock"

    @property
    def problem(self) -> str:
        """Why the run is in no mean; empty if it counts. Gridlock counts: to drop it would flatter its strategy."""
        if self.row.get("status", "ok") != "ok":
            return str(self.row.get("error") or "It failed.")
        if self.row.get("partial") and not self.gridlocked:
            return f"It stopped early ({self.row.get('ending')})."
        return "" if is_number(self.row.get("mean_trip_s")) else "It has no trips."

    def value(self, key: Key) -> float | None:
        """A measure of a run that counts. Its time to clear is infinite if some vehicle never arrived."""
        if self.problem:
            return None
        value = self.fact(key)
        return math.inf if value is None and key == CLEAR else value

    def fact(self, key: Key) -> float | None:
        """A number from the summary, or one that follows from it. None if the run did not record it."""
        *group, name = (key,) if isinstance(key, str) else key
        facts: Mapping[str, Any] = self.facts
        for part in group:
            facts = facts.get(part) or {}
        if name in _REMAINDERS:
            whole, *parts = numbers = [facts.get(each, math.nan) for each in _REMAINDERS[name]]
            return whole - sum(parts) if all(map(is_number, numbers)) else None
        return value if is_number(value := facts.get(name)) else None

    @property
    def sumo_args(self) -> Sequence[str]:
        """The options for SUMO, in the form that holds on another machine if the run recorded that."""
        return self.provenance.get("sumo_args", self.summary["sumo_args"])

    @cached_property
    def incidents(self) -> tuple[Incident, ...]:
        return stored_incidents(self.summary)

    @cached_property
    def missed_incidents(self) -> list[Incident]:
        """Those that fell outside the time in which there was traffic."""
        try:
            return missed_incidents(self.incidents, self._kept.steps) if self.incidents else []
        except BdrpError:
            return []

    @property
    def provenance(self) -> Mapping[str, Any]:
        """What it was made from. Empty for a Controller's run, and for one of an earlier release."""
        return self.summary.get("provenance") or {}

    @property
    def measured(self) -> str:
        """Which trips its figures are of, in words. Empty if they are of all."""
        return self.row.get(MEASURED) or ""

    @property
    def measured_flows(self) -> str:
        """Which trips its flows are of. Without exit times they are of all."""
        return self.measured if (self.folder / PASSAGES).exists() else ""

    def trips(self) -> Table:
        """Those that are measured."""
        result = Result(self.folder)
        return rows_of(result.trips, self.selection.picks(result, result.trips)) if self.measured else result.trips

    def passages(self) -> Table | None:
        """Of the measured trips. None if the run has no exit times."""
        passages = Result(self.folder).passages
        if passages is None or not self.measured:
            return passages
        return rows_of(passages, among(passages["vehicle"], set(self.trips()["vehicle"])))

    def flows(self) -> Floats:
        """The measured vehicles that used each edge. Without exit times, it is all vehicles."""
        flow = Result(self.folder).edges["flow"]
        if self.measured_flows and (passages := self.passages()) is not None:
            flow = np.bincount(passages["edge"][np.isfinite(passages["left_s"])], minlength=len(flow))
        return flow.astype(float)

    @cached_property
    def curve(self) -> Curve:
        """The measured vehicles that are on the road or waiting to depart."""
        steps = self._kept.steps
        if not len(steps["time_s"]):
            raise BdrpError(f"{self.folder} holds no steps.")
        if not self.measured:
            return Curve(steps["time_s"], (steps["running"] + steps["waiting"]).astype(float))
        trips = self.trips()
        began_s = due_s(self._kept, trips)
        ended_s = (began_s + trips["trip_s"])[trips["arrived"] | trips["removed"]]
        began, ended = (np.searchsorted(np.sort(times_s), steps["time_s"], "right") for times_s in (began_s, ended_s))
        return Curve(steps["time_s"], (began - ended).astype(float))

    @property
    def edges(self) -> Table:
        """It is kept, so ask it only of the few runs whose roads a page names or draws."""
        return self._kept.edges

    @cached_property
    def _kept(self) -> Result:
        return Result(self.folder)

    @cached_property
    def events(self) -> list[Event]:
        return events(self.incidents, self.edges) if self.incidents else []

    def roads(self) -> BaseMap:
        """Incidents that are one event share their mark."""
        marks = {each: middle_of(event.edges, self.edges) for event in self.events for each in event.incidents}
        avoided = np.flatnonzero(self.edges["avoided"]).tolist()
        credit = self.summary.get("map_credit") or ""
        return BaseMap(self._shapes, credit, [marks[incident] for incident in self.incidents], avoided)

    @cached_property
    def _shapes(self) -> list[Floats]:
        return shapes(self._kept)


def middle_of(hit: Sequence[int], edges: Table) -> int:
    """The edge on which a map marks these: the longest. -1 if there is none."""
    return max(hit, key=edges["length_m"].__getitem__, default=-1)


def by_seed(runs: Mapping[Any, StoredRun], key: Key) -> dict[Any, float]:
    """A measure of each run that counts and has it."""
    return {seed: value for seed, run in runs.items() if (value := run.value(key)) is not None}


def recorded(measures: Sequence[Measure], runs: Sequence[StoredRun]) -> list[Measure]:
    return [
        measure
        for measure in measures
        if any(measure.key == CLEAR or run.fact(measure.key) is not None for run in runs)
    ]


def vehicle_types(runs: Sequence[StoredRun]) -> list[str]:
    """The commonest first. None if there is only one, since that is all the traffic."""
    found: Counter[str] = Counter()
    for run in runs:
        found.update({name: each["vehicles"] for name, each in (run.facts.get("by_type") or {}).items()})
    return [name for name, _ in found.most_common()] if len(found) > 1 else []


def telling_measures(runs: Sequence[StoredRun]) -> list[Measure]:
    """Those that a verdict may name besides mean trip time, in the order in which it does."""
    persons = [measure._replace(name=f"{measure.name.lower()} of persons") for measure in PERSONS]
    types = [
        TRIP_TIME.within("by_type", name)._replace(name=f"trip time of type {name}") for name in vehicle_types(runs)
    ]
    measures = (*EMISSIONS, *persons, *types, *TRAVEL, *MEASURES, *LOSSES)
    return recorded([measure for measure in measures if measure.key != TRIP], runs)


def details_by_type(runs: Sequence[StoredRun]) -> list[Measure]:
    """Each vehicle type's measures other than its trip time."""
    details = [measure for measure in BY_TYPE if measure.key != TRIP]
    return recorded([measure.within("by_type", name) for name in vehicle_types(runs) for measure in details], runs)

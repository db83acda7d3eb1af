"""Trips and routes as the engine recorded them, in tripinfo.xml and routes.xml.gz, and their figures."""

import math
import os
import re
import sys
from array import array
from collections.abc import Callable
from dataclasses import dataclass, field
from mmap import mmap
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_bytes
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.classes import plain_type
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import Table, write_rows, write_table

EMISSIONS = {"co2_kg": "CO2_abs", "nox_kg": "NOx_abs", "pmx_kg": "PMx_abs", "fuel_kg": "fuel_abs"}
"""Our columns, and SUMO's attributes, which are in milligrams."""
_NUMBERS = (
    "depart_s", "arrival_s", "trip_s", "distance_m", "reroutes", "wait_to_depart_s", "time_loss_s", "stops", "removed",
    *EMISSIONS,
)  # fmt: skip
_MEANS = ("trip_s", "distance_m", "wait_to_depart_s", "time_loss_s", "stops")
_PERSON = {"depart_s": "depart", "trip_s": "duration", "waiting_s": "waitingTime", "time_loss_s": "timeLoss"}
_UNMEASURED = (math.nan,) * len(EMISSIONS)
_BY_THE_DEVICE = ("device.rerouting", "traci:reroute")
"""SUMO's reasons for a new route. In a mixed fleet, TraCI does for the device until the vehicle departs."""


def read_trips(path: Path, *, partial: bool = False) -> Table:
    """Every vehicle's trip, all taken as connected. A partial run's file may be cut short or missing."""
    return read_tripinfo(path, partial=partial)[0]


def read_tripinfo(path: Path, *, partial: bool = False) -> tuple[Table, Table]:
    """The trips of vehicles, and those of persons, whose times are -1 where SUMO has none."""
    ids: list[str] = []
    types: list[str] = []
    numbers, persons = array("d"), array("d")

    def start(tag: str, record: Attributes) -> None:
        if tag == "tripinfo":
            numbers.extend(_numbers(record))
            ids.append(record["id"])
            types.append(sys.intern(type_of(record)))
        elif tag == "emissions" and ids:
            numbers[-len(EMISSIONS) :] = array("d", [float(record.get(key, "nan")) / 1e6 for key in EMISSIONS.values()])
        elif tag == "personinfo":
            persons.extend([seconds(record.get(key, "-1")) for key in _PERSON.values()])

    by_volume = False
    try:
        by_volume = _has_fuel_by_volume(path)
        read_xml(path, start)
    except BdrpError:
        if not partial:
            raise
    trips: Table = {"vehicle": np.array(ids, object), "type": np.array(types, object)}
    trips |= dict(zip(_NUMBERS, np.array(numbers).reshape(-1, len(_NUMBERS)).T, strict=True))
    trips |= {"reroutes": trips["reroutes"].astype(int), "removed": trips["removed"].astype(bool)}
    trips |= {"arrived": ~np.isnan(trips["arrival_s"]), "connected": np.ones(len(ids), bool)}
    trips["satnav"] = np.zeros(len(ids), bool)
    if by_volume:
        trips["fuel_kg"] = np.full(len(ids), math.nan)
    return trips, dict(zip(_PERSON, np.array(persons).reshape(-1, len(_PERSON)).T, strict=True))


def _has_fuel_by_volume(path: Path) -> bool:
    """The records do not show it, but the file begins with SUMO's options."""
    option = re.search(rb'<emissions\.volumetric-fuel value="(\w+)"', read_bytes(path, 1 << 18))
    return option is not None and is_true(option[1].decode())


def type_of(trip: Attributes, key: str = "vType") -> str:
    return plain_type(trip["id"], trip.get(key, ""))


def _numbers(trip: Attributes) -> tuple[float, ...]:
    depart_s, arrival_s = seconds(trip["depart"]), seconds(trip["arrival"])
    delay_s = seconds(trip["departDelay"])
    duration_s = max(seconds(trip["duration"]), 0.0)
    departed = depart_s >= 0 or duration_s > 0  # After load-state.offset, a departure can be negative.
    removed = arrival_s >= 0 and bool(trip.get("vaporized"))
    return (
        depart_s - delay_s if departed else math.nan,
        arrival_s if arrival_s >= 0 and not removed else math.nan,
        duration_s + delay_s,
        max(float(trip["routeLength"]), 0.0),
        float(trip.get("rerouteNo", 0)),
        delay_s,
        seconds(trip.get("timeLoss", "nan")),
        float(trip.get("waitingCount", "nan")),
        removed,
        *_UNMEASURED,
    )


def mend_tripinfo(path: Path) -> bool:
    """Make a file that was cut short well-formed again. Tells whether it was."""
    with path.open("r+b") as file:
        last = -1
        if file.seek(0, os.SEEK_END):
            with mmap(file.fileno(), 0) as text:
                if text[-1000:].rstrip().endswith(b"</tripinfos>"):
                    return False
                # The last record may be incomplete, but what stands before it is whole.
                last = text.rfind(b"<tripinfo ")
                last = max(last, text.rfind(b"<personinfo ", max(last, 0)))
        file.truncate(file.seek(max(last, 0)))
        file.write(b"</tripinfos>\n" if last >= 0 else b"<tripinfos>\n</tripinfos>\n")
    return True


@dataclass
class Driven:
    """One vehicle's record."""

    vehicle: Attributes
    routes: list[Attributes] = field(default_factory=list)  # Each from its start. The last is the one that it kept.
    stops: list[Attributes] = field(default_factory=list)  # Those that it has left.


def read_routes(path: Path, take: Callable[[Driven], None]) -> None:
    """Call back for each vehicle."""
    current: list[Driven] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "vehicle":
            current.append(Driven(attributes))
        elif current and tag in ("route", "stop"):
            (current[0].routes if tag == "route" else current[0].stops).append(attributes)

    def end(tag: str) -> None:
        if tag == "vehicle" and (driven := current.pop()).routes:
            take(driven)

    read_xml(path, start, end)


def edges_of(route: Attributes) -> list[str]:
    return [edge for edge in route["edges"].split() if not edge.startswith(":")]


def keep_device_reroutes(folder: Path, steps: Table, trips: Table) -> int | None:
    """Fill reroutes.csv, and the steps' count, with what SUMO's device did. Returns how many rows there are.

    None if there is no record of routes, or it lacks a vehicle that was rerouted.
    """
    rows: list[tuple[Any, ...]] = []
    known: set[str] = set()
    with_own_app = set(trips["vehicle"][trips["satnav"]])

    def take(driven: Driven) -> None:
        known.add(name := driven.vehicle["id"])
        if name in with_own_app:
            return
        for old, new in zip(driven.routes, driven.routes[1:], strict=False):
            index = int(old.get("replacedOnIndex", 0))
            before, after = edges_of(old)[index:], edges_of(new)[index:]
            if old.get("reason", "").startswith(_BY_THE_DEVICE) and before and before != after:
                when_s, departed = seconds(old["replacedAtTime"]), int(bool(old.get("replacedOnEdge")))
                rows.append((when_s, name, before[0], departed, "", " ".join(before), " ".join(after), "", ""))

    if not (folder / layout.ROUTES).exists():
        return None
    read_routes(folder / layout.ROUTES, take)
    if not known.issuperset(trips["vehicle"][np.isfinite(trips["depart_s"]) & (trips["reroutes"] > 0)]):
        return None
    rows.sort()
    write_rows(folder / layout.REROUTES, [layout.COLUMNS[layout.REROUTES], *rows])
    step = np.searchsorted(steps["time_s"], [row[0] for row in rows], "right") - 1
    write_table(folder / layout.STEPS, steps | {"reroutes": np.bincount(step.clip(0), minlength=len(steps["time_s"]))})
    return len(rows)


def trip_figures(trips: Table, begin_s: float) -> dict[str, Any]:
    """The keys of the summary that come from trips."""
    trip_s, arrived, removed, connected = (trips[name] for name in ("trip_s", "arrived", "removed", "connected"))
    count = len(trip_s)
    rows_by_type: dict[str, list[int]] = {}
    for row, name in enumerate(trips["type"].tolist()):
        rows_by_type.setdefault(name, []).append(row)
    return _measures(trips) | {
        "removed": int(removed.sum()),
        "unfinished": int((~arrived & ~removed).sum()),
        "p95_trip_s": round(float(np.sort(trip_s)[int(0.95 * count)]), 3) if count else None,
        "clear_s": round(float(trips["arrival_s"].max() - begin_s), 3) if count and arrived.all() else None,
        "connected": int(connected.sum()),
        "mean_connected_trip_s": _mean(trip_s[connected]),
        "mean_unconnected_trip_s": _mean(trip_s[~connected]),
        "satnav_vehicles": int(trips["satnav"].sum()),
        "mean_satnav_trip_s": _mean(trip_s[trips["satnav"]]),
        "by_type": {name: _measures(_rows(trips, rows)) for name, rows in sorted(rows_by_type.items())},
    }


def person_figures(persons: Table, end_s: float) -> dict[str, Any] | None:
    """One who is still on the way counts with the time so far. SUMO has the other times only for those who arrived."""
    begun = (persons["depart_s"] != -1) & (persons["depart_s"] <= end_s)
    arrived = persons["trip_s"] >= 0
    if not (counted := begun | arrived).any():
        return None
    return {
        "persons": int(counted.sum()),
        "arrived": int(arrived.sum()),
        "mean_trip_s": _mean(np.where(arrived, persons["trip_s"], end_s - persons["depart_s"])[counted]),
        "mean_waiting_s": _mean(persons["waiting_s"][arrived]),
        "mean_time_loss_s": _mean(persons["time_loss_s"][arrived]),
    }


def _rows(trips: Table, rows: list[int]) -> Table:
    index = np.array(rows)
    return {name: column[index] for name, column in trips.items()}


def _measures(trips: Table) -> dict[str, Any]:
    """A measure that any of the trips lacks is None."""
    return {
        "vehicles": len(trips["trip_s"]),
        "arrived": int(trips["arrived"].sum()),
        **{f"mean_{name}": _mean(trips[name]) for name in _MEANS},
        "vehicle_km": _figure(trips["distance_m"].sum() / 1000, 6),
        **{name: _figure(trips[name].sum(), 9) if len(trips[name]) else None for name in EMISSIONS},
    }


def _mean(values: Floats) -> float | None:
    return _figure(values.mean(), 6) if len(values) else None


def _figure(value: float, digits: int) -> float | None:
    return round(float(value), digits) if math.isfinite(value) else None

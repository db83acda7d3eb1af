"""Trips as the engine recorded them in tripinfo.xml."""

import math
import os
import sys
from array import array
from mmap import mmap
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.results.files import Table

EMISSIONS = {"co2_kg": "CO2_abs", "nox_kg": "NOx_abs", "pmx_kg": "PMx_abs", "fuel_kg": "fuel_abs"}
"""Our columns, and SUMO's attributes, which are in milligrams."""
_NUMBERS = (
    "depart_s", "arrival_s", "trip_s", "distance_m", "reroutes", "wait_to_depart_s", "time_loss_s", "stops", "removed",
    *EMISSIONS,
)  # fmt: skip
_PERSON = {"depart_s": "depart", "trip_s": "duration", "waiting_s": "waitingTime", "time_loss_s": "timeLoss"}
_UNMEASURED = (math.nan,) * len(EMISSIONS)


def read_trips(path: Path, *, partial: bool = False) -> Table:
    """Every vehicle's trip, all taken as connected. A partial run's file may be cut short or missing."""
    return read_tripinfo(path, partial=partial)[0]


def read_tripinfo(path: Path, *, partial: bool = False) -> tuple[Table, Table]:
    """The trips of vehicles, and those of persons, whose times are negative where SUMO has none."""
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

    try:
        read_xml(path, start)
    except BdrpError:
        if not partial:
            raise
    trips: Table = {"vehicle": np.array(ids, object), "type": np.array(types, object)}
    trips |= dict(zip(_NUMBERS, np.array(numbers).reshape(-1, len(_NUMBERS)).T, strict=True))
    trips |= {"reroutes": trips["reroutes"].astype(int), "removed": trips["removed"].astype(bool)}
    trips |= {"arrived": ~np.isnan(trips["arrival_s"]), "connected": np.ones(len(ids), bool)}
    return trips, dict(zip(_PERSON, np.array(persons).reshape(-1, len(_PERSON)).T, strict=True))


def type_of(trip: Attributes, key: str = "vType") -> str:
    """SUMO gives a vehicle a type of its own, TYPE@VEHICLE, when something changes one of its values."""
    return trip.get(key, "").removesuffix(f"@{trip['id']}")


def _numbers(trip: Attributes) -> tuple[float, ...]:
    depart_s, delay_s, arrival_s = seconds(trip["depart"]), seconds(trip["departDelay"]), seconds(trip["arrival"])
    removed = arrival_s >= 0 and bool(trip.get("vaporized"))
    return (
        depart_s - delay_s if depart_s >= 0 else math.nan,
        arrival_s if arrival_s >= 0 and not removed else math.nan,
        max(seconds(trip["duration"]), 0.0) + delay_s,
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

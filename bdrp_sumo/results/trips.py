"""Trips as the engine recorded them in tripinfo.xml, and the figures that follow."""

import math
import os
import sys
from array import array
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.results.files import Table

_NUMBERS = ("depart_s", "arrival_s", "trip_s", "distance_m", "reroutes")


def read_trips(path: Path, *, partial: bool = False) -> Table:
    """Every vehicle's trip, all taken as connected. A partial run's file may be cut short or missing."""
    ids: list[str] = []
    types: list[str] = []
    numbers = array("d")

    def start(tag: str, trip: Attributes) -> None:
        if tag != "tripinfo":
            return
        depart_s, delay_s, arrival_s = seconds(trip["depart"]), seconds(trip["departDelay"]), seconds(trip["arrival"])
        numbers.extend(
            (
                depart_s - delay_s if depart_s >= 0 else math.nan,
                arrival_s if arrival_s >= 0 and not trip.get("vaporized") else math.nan,
                max(seconds(trip["duration"]), 0.0) + delay_s,
                max(float(trip["routeLength"]), 0.0),
                float(trip.get("rerouteNo", 0)),
            )
        )
        ids.append(trip["id"])
        types.append(sys.intern(trip.get("vType", "")))

    try:
        read_xml(path, start)
    except BdrpError:
        if not partial:
            raise
    trips: Table = {"vehicle": np.array(ids, object), "type": np.array(types, object)}
    trips |= dict(zip(_NUMBERS, np.array(numbers).reshape(-1, len(_NUMBERS)).T, strict=True))
    trips["reroutes"] = trips["reroutes"].astype(int)
    return trips | {"arrived": ~np.isnan(trips["arrival_s"]), "connected": np.ones(len(ids), bool)}


def trip_figures(trips: Table, begin_s: float) -> dict[str, Any]:
    """The keys of the summary that come from trips."""
    trip_s, arrived, connected = trips["trip_s"], trips["arrived"], trips["connected"]
    count = len(trip_s)
    return {
        "vehicles": count,
        "arrived": int(arrived.sum()),
        "unfinished": int((~arrived).sum()),
        "mean_trip_s": _mean(trip_s),
        "p95_trip_s": round(float(np.sort(trip_s)[int(0.95 * count)]), 3) if count else None,
        "clear_s": round(float(trips["arrival_s"].max() - begin_s), 3) if count and arrived.all() else None,
        "mean_distance_m": _mean(trips["distance_m"]),
        "connected": int(connected.sum()),
        "mean_connected_trip_s": _mean(trip_s[connected]),
        "mean_unconnected_trip_s": _mean(trip_s[~connected]),
    }


def _mean(values: Floats) -> float | None:
    return round(float(values.mean()), 6) if len(values) else None


def mend_tripinfo(path: Path) -> bool:
    """Make a file that was cut short well-formed again. Tells whether it was."""
    with path.open("r+b") as file:
        start = file.seek(max(file.seek(0, os.SEEK_END) - (1 << 20), 0))
        tail = file.read()
        if tail.rstrip().endswith(b"</tripinfos>"):
            return False
        last = tail.rfind(b"<tripinfo ")  # It may be incomplete, but what stands before it is whole.
        file.truncate(file.seek(start + last if last >= 0 else 0))
        file.write(b"</tripinfos>\n" if last >= 0 else b"<tripinfos>\n</tripinfos>\n")
    return True

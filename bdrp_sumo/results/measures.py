"""The figures that follow from the trips of vehicles and persons."""

import math
from typing import Any

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.results.files import Table
from bdrp_sumo.results.trips import EMISSIONS

TOTALS = ("vehicle_km", *EMISSIONS)
_MEANS = ("trip_s", "distance_m", "wait_to_depart_s", "time_loss_s", "stops")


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
        "by_type": {name: _measures(_rows(trips, rows)) for name, rows in sorted(rows_by_type.items())},
    }


def person_figures(persons: Table, end_s: float) -> dict[str, Any] | None:
    """One who is still on the way counts with the time so far. SUMO has the other times only for those who arrived."""
    begun = (persons["depart_s"] >= 0) & (persons["depart_s"] <= end_s)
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

"""Set a run's flows beside counted ones, in counts.csv.

The flows come from the stored run, so counts change no result, and a batch gets them without running again.
"""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import Table, read_table, write_rows
from bdrp_sumo.results.own_files import A_COUNT_TABLE, check_free, files_of, replacing
from bdrp_sumo.results.reader import Result

GOOD_GEH = 5.0
USUAL_STANDARD = 0.85
"""The share of counts whose GEH should be below GOOD_GEH."""
_COLUMNS = {"edge": str, "begin_s": float, "end_s": float, "counted": float, "simulated": float, "geh": float}
_WHOLE = 0.95
"""A run that covers this share of a period has all of it."""


class TrafficCount(NamedTuple):
    edge: str
    vehicles: float
    period_s: tuple[float, float] | None  # None stands for the whole run.
    entering: bool = False  # Whether they came onto the road or set off on it. Otherwise they are its flow.


def hourly(vehicles: Floats, length_s: Floats) -> Floats:
    return vehicles * 3600 / np.maximum(length_s, 1.0)


def geh(counted: Floats, simulated: Floats, length_s: Floats) -> Floats:
    """The GEH statistic, which is defined on hourly flows."""
    one, other = hourly(counted, length_s), hourly(simulated, length_s)
    return np.sqrt(2 * (one - other) ** 2 / np.maximum(one + other, 1e-9))


def fit_in_words(gehs: Floats) -> str:
    met = int((gehs < GOOD_GEH).sum())
    return (
        f"{met:,} of {len(gehs):,} counts ({met / len(gehs):.0%}) have a GEH under {GOOD_GEH:g}. "
        f"The usual standard is {USUAL_STANDARD:.0%}."
    )


def check_room_for_counts(folder: Path) -> None:
    """Raises `BdrpError` if the folder holds a counts.csv of the user's, such as the very file of counts."""
    check_free(folder, A_COUNT_TABLE, [layout.COUNTS])


class _Counter:
    """Counts by SUMO's exit times. Where the run lacks some, it spreads each step's vehicles over the step."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self._passages: Table | None = None
        passages = result.passages
        if passages is not None and np.isfinite(passages["left_s"]).sum() == result.edges["flow"].sum():
            order = np.argsort(passages["edge"])
            self._passages = {name: column[order] for name, column in passages.items()}

    def vehicles(self, edge: int, begin_s: float, end_s: float, *, entering: bool) -> float:
        if self._passages is not None:
            rows = slice(*np.searchsorted(self._passages["edge"], np.array([edge, edge + 1], np.int32)))
            passed_s = self._passages["entered_s" if entering else "left_s"][rows]
            return float(((begin_s <= passed_s) & (passed_s < end_s)).sum())
        assert self._result.edge_flows is not None
        so_far = self._result.edge_flows[:, edge].cumsum()
        if entering:
            so_far += self._result.edge_counts[:, edge]
        before, after = np.interp([begin_s, end_s], self._result.steps["time_s"], so_far)
        return float(after - before)


def write_counts(result: Result, counts: Sequence[TrafficCount]) -> list[str]:
    """Write counts.csv into the run's folder. Returns warnings."""
    time_s = result.steps["time_s"]
    if result.edge_flows is None or not len(time_s):
        return ["The run recorded no flows to set beside the counts."]
    index = {name: edge for edge, name in enumerate(result.edges["edge"])}
    first_s, last_s = float(time_s[0]), float(time_s[-1])
    has_emptied = not (result.summary["unfinished"] or result.summary["partial"])

    counter = _Counter(result)
    rows = []
    scaled = 0
    for edge, counted, period_s, entering in counts:
        begin_s, end_s = period_s or (first_s, last_s)
        from_s = max(begin_s, first_s)
        until_s = end_s if has_emptied and begin_s < last_s else min(end_s, last_s)
        if until_s <= from_s:
            continue
        if (covered := (until_s - from_s) / (end_s - begin_s)) < _WHOLE:
            counted *= covered
            begin_s, end_s = from_s, until_s
            scaled += 1
        simulated = counter.vehicles(index[edge], begin_s, end_s, entering=entering)
        fit = float(geh(np.array(counted), np.array(simulated), np.array(end_s - begin_s)))
        rows.append((edge, begin_s, end_s, round(counted, 1), round(simulated, 1), math.floor(100 * fit) / 100))
    with replacing(result.folder, A_COUNT_TABLE) as draft:
        write_rows(draft / layout.COUNTS, [_COLUMNS, *rows])

    warnings = []
    if scaled:
        warnings.append(f"The run covers only a part of the period of {scaled:,} counts. They are scaled to that part.")
    if outside := len(counts) - len(rows):
        warnings.append(
            f"{outside:,} of {len(counts):,} counts lie outside the run, and are left out. Their periods must be on "
            "the simulation's clock."
        )
    return warnings


def stored_counts(folder: Path) -> Table | None:
    """counts.csv as a table, or None if the run was given no counts, or none that it covers."""
    if layout.COUNTS not in files_of(folder, A_COUNT_TABLE) or not (folder / layout.COUNTS).exists():
        return None
    table = read_table(folder / layout.COUNTS, _COLUMNS)
    return table if len(table["edge"]) else None

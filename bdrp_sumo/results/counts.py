"""Set a run's flows beside counted ones, in counts.csv.

The flows come from the stored run, so counts change no result, and a batch gets them without running again.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats, Longs
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import Table, read_table, write_rows
from bdrp_sumo.results.own_files import A_COUNT_TABLE, check_free, files_of, replacing
from bdrp_sumo.results.reader import Result

GOOD_GEH = 5.0
USUAL_STANDARD = 0.85
"""The share of counts whose GEH should be below GOOD_GEH."""
_COLUMNS = {"edge": str, "begin_s": float, "end_s": float, "counted": float, "simulated": float, "geh": float}
_COLUMNS |= {"to_edge": str, "fitted": int}
WHOLE = 0.95
"""A run that covers this share of a period has all of it."""


class TrafficCount(NamedTuple):
    edge: str
    vehicles: float
    period_s: tuple[float, float] | None  # None stands for the whole run.
    entering: bool = False  # Whether they came onto the road or set off on it. Otherwise they are its flow.
    to_edge: str = ""  # Of a turn.
    window_s: tuple[float, float] | None = None  # When its vehicles pass, if it has been held to a fitted demand.
    is_fitted: bool = False  # Whether counts of this place went into the scenario's fit.

    @property
    def place(self) -> str:
        return place_name(self.edge, self.to_edge)


def place_name(edge: str, to_edge: str) -> str:
    return f"{edge} to {to_edge}" if to_edge else edge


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


def table_in_words(table: Table) -> str:
    """How well a run's counts are met, and whether that validates it."""
    is_fitted = table["fitted"] == 1
    text = fit_in_words(table["geh"])
    if is_fitted.all():
        return f"{text} The demand was fitted to counts of these places, so this is no validation."
    if is_fitted.any():
        met = int((table["geh"][~is_fitted] < GOOD_GEH).sum())
        return (
            f"{text} {is_fitted.sum():,} are of places that the demand was fitted to, and are no validation. Of the "
            f"other {(~is_fitted).sum():,}, it meets {met:,}."
        )
    return text


def check_room_for_counts(folder: Path) -> None:
    """Raises `BdrpError` if the folder holds a counts.csv of the user's, such as the very file of counts."""
    check_free(folder, A_COUNT_TABLE, [layout.COUNTS])


def passings(passages: Table, index: Mapping[str, int], counts: Sequence[TrafficCount]) -> list[tuple[Longs, Floats]]:
    """For each count, the vehicles that pass its place at any time, and when, in that order."""
    vehicle = passages["vehicle"]
    next_edge = np.append(np.where(vehicle[1:] == vehicle[:-1], passages["edge"][1:], -1), -1)
    by_edge = np.argsort(passages["edge"])
    first = np.searchsorted(passages["edge"][by_edge], np.arange(len(index) + 1))

    @cache
    def at(edge: int, to_edge: str, entering: bool) -> tuple[Longs, Floats]:
        rows = by_edge[first[edge] : first[edge + 1]]
        if to_edge:
            rows = rows[next_edge[rows] == index[to_edge]]
        time_s = passages["entered_s" if entering else "left_s"][rows]
        order = np.argsort(time_s, kind="stable")[: np.isfinite(time_s).sum()]
        return vehicle[rows[order]], time_s[order]

    return [at(index[count.edge], count.to_edge, count.entering) for count in counts]


def _simulated(result: Result, counts: Sequence[TrafficCount]) -> list[float]:
    """By SUMO's exit times. Where the run lacks some, each step's vehicles are spread over it, and turns are NaN."""
    index = {name: edge for edge, name in enumerate(result.edges["edge"])}
    passages = result.passages
    if passages is not None and np.isfinite(passages["left_s"]).sum() == result.edges["flow"].sum():
        found = zip(counts, passings(passages, index, counts), strict=True)
        return [float(np.diff(np.searchsorted(time_s, count.window_s or ()))[0]) for count, (_, time_s) in found]
    assert result.edge_flows is not None
    flows = []
    for count in counts:
        so_far = result.edge_flows[:, index[count.edge]].cumsum()
        if count.entering:
            so_far += result.edge_counts[:, index[count.edge]]
        before, after = np.interp(count.window_s or (), result.steps["time_s"], so_far)
        flows.append(math.nan if count.to_edge else float(after - before))
    return flows


def write_counts(result: Result, counts: Sequence[TrafficCount]) -> list[str]:
    """Write counts.csv into the run's folder. Returns warnings."""
    time_s = result.steps["time_s"]
    if result.edge_flows is None or not len(time_s):
        return ["The run recorded no flows to set beside the counts."]
    first_s, last_s = float(time_s[0]), float(time_s[-1])
    has_emptied = not (result.summary["unfinished"] or result.summary["partial"])

    held = []
    scaled = 0
    for count in counts:
        if count.window_s and has_emptied:
            held.append(count)
            continue
        begin_s, end_s = count.period_s or (first_s, last_s)
        from_s = max(begin_s, first_s)
        until_s = end_s if has_emptied and begin_s < last_s else min(end_s, last_s)
        if until_s <= from_s:
            continue
        if (covered := (until_s - from_s) / (end_s - begin_s)) < WHOLE:
            held.append(
                count._replace(
                    vehicles=count.vehicles * covered, period_s=(from_s, until_s), window_s=(from_s, until_s)
                )
            )
            scaled += 1
        else:
            window_s = count.window_s or count.period_s or (0.0, math.inf)
            held.append(count._replace(period_s=(begin_s, end_s), window_s=window_s))
    rows = []
    for count, simulated in zip(held, _simulated(result, held), strict=True):
        if count.period_s and not math.isnan(simulated):
            fit = float(geh(np.array(count.vehicles), np.array(simulated), np.diff(count.period_s)[0]))
            figures = (round(count.vehicles, 1), round(simulated, 1), math.floor(100 * fit) / 100)
            rows.append((count.edge, *count.period_s, *figures, count.to_edge, int(count.is_fitted)))
    with replacing(result.folder, A_COUNT_TABLE) as draft:
        write_rows(draft / layout.COUNTS, [_COLUMNS, *rows])

    warnings = []
    if scaled:
        warnings.append(f"The run covers only a part of the period of {scaled:,} counts. They are scaled to that part.")
    if turns := len(held) - len(rows):
        warnings.append(f"{turns:,} turn counts are left out, as this run did not record when its vehicles turned.")
    if outside := len(counts) - len(held):
        warnings.append(
            f"{outside:,} of {len(counts):,} counts lie outside the run, and are left out. Their periods must be on "
            "the simulation's clock."
        )
    return warnings


def stored_counts(folder: Path) -> Table | None:
    """counts.csv as a table, or None if the run was given no counts, or none that it covers."""
    if layout.COUNTS not in files_of(folder, A_COUNT_TABLE) or not (folder / layout.COUNTS).exists():
        return None
    table = read_table(folder / layout.COUNTS, _COLUMNS, {"to_edge": "", "fitted": "0"})
    return table if len(table["edge"]) else None

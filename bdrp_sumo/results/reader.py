"""Read the folder of a run."""

import json
import os
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.model.arrays import Flags, Floats, Ints
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import Table, read_arrays, read_table
from bdrp_sumo.results.passages import passages, read_exits
from bdrp_sumo.results.trip_records import read_trips


class Result:
    """The results of a run, read from its folder on first use.

    A table is a dict from column name to NumPy array, and [Outputs](outputs.md) describes its columns.
    The `edge_` arrays have a row for each step and a column for each edge. The last three are None for a folder that
    did not record them.

    Args:
        folder: A run's folder, or the `folder` of a row that a batch has returned.

    Attributes:
        folder: Its absolute path.
        summary: summary.json as a dict.
        trips: A table with a row for each vehicle.
        steps: steps.csv as a table.
        reroutes: reroutes.csv as a table.
        edges: edges.csv as a table.
        passages: A table with a row for each road that a vehicle came onto. None without SUMO's exit times.
        edge_counts: Vehicles on the edge.
        edge_congested: Whether it is congested.
        edge_speeds_ms: Their mean speed. NaN on an empty edge.
        edge_halted: Vehicles slower than 1 m/s.
        edge_flows: Vehicles that left the edge since the step before.

    Example:
        trips = Result("results/nguyen-bdrp").trips
        print(trips["trip_s"][trips["arrived"]].max())
    """

    def __init__(self, folder: FileName) -> None:
        self.folder = user_path(folder).absolute()
        self.summary = read_summary(self.folder)

    def __repr__(self) -> str:
        shown = ("strategy", "engine", "ending", "mean_trip_s", "arrived", "unfinished")
        return f"<Result {self.folder}: {', '.join(f'{key}={self.summary.get(key)}' for key in shown)}>"

    @cached_property
    def trips(self) -> Table:
        path = self.folder / layout.TRIPINFO
        trips = read_trips(path, partial=self.summary["partial"] or not path.exists())
        for column, file in (("connected", layout.CONNECTED), ("satnav", layout.SATNAV)):
            if (self.folder / file).exists():
                members = set(self._table(file)["vehicle"])
                trips[column] = np.array([vehicle in members for vehicle in trips["vehicle"]], bool)
        return trips

    @cached_property
    def steps(self) -> Table:
        return self._table(layout.STEPS)

    @cached_property
    def reroutes(self) -> Table:
        return self._table(layout.REROUTES)

    @cached_property
    def edges(self) -> Table:
        return self._table(layout.EDGES)

    @cached_property
    def passages(self) -> Table | None:
        exits = read_exits(self.folder / layout.PASSAGES)
        return None if exits is None else passages(exits, self.edges["edge"])

    @cached_property
    def edge_counts(self) -> Ints:
        """Vehicles, with a row for each step and a column for each edge."""
        return (self._edge_steps >> 1).astype(np.int32)

    @cached_property
    def edge_congested(self) -> Flags:
        """Congestion, with a row for each step and a column for each edge."""
        return (self._edge_steps & 1).astype(bool)

    @cached_property
    def edge_speeds_ms(self) -> NDArray[np.float32] | None:
        """Mean speed in m/s, in the same shape. NaN on an empty edge. None for a folder that did not record it."""
        stored = self._edge_traffic(0)
        return None if stored is None else np.where(self._edge_steps > 1, stored / np.float32(100), np.float32("nan"))

    @cached_property
    def edge_halted(self) -> Ints | None:
        """Vehicles slower than 1 m/s, in the same shape. None for a folder that did not record them."""
        return None if (stored := self._edge_traffic(1)) is None else stored.astype(np.int32)

    @cached_property
    def edge_flows(self) -> Ints | None:
        """Vehicles that left each edge since the step before. None for a folder that did not record them."""
        return None if (stored := self._edge_traffic(2)) is None else stored.astype(np.int32)

    @cached_property
    def _edge_steps(self) -> NDArray[np.uint16]:
        return self._by_step(layout.EDGE_STEPS)

    def _edge_traffic(self, row: int) -> NDArray[np.uint16] | None:
        return self._by_step(layout.EDGE_TRAFFIC, row) if (self.folder / layout.EDGE_TRAFFIC).exists() else None

    def _by_step(self, name: str, part: int | slice = slice(None)) -> NDArray[np.uint16]:
        """A step's arrays are written before its row of steps.csv, so even a run that was killed has them all."""
        table = np.zeros((len(self.steps["time_s"]), len(self.edges["edge"])), np.uint16)
        arrays = read_arrays(path := self.folder / name)
        for row in table:
            if (stored := next(arrays, None)) is None or stored[part].shape != row.shape:
                raise BdrpError(f"{path} is missing or damaged, or does not match {layout.STEPS} and {layout.EDGES}.")
            row[:] = stored[part]
        return table

    def _table(self, name: str) -> Table:
        return read_table(self.folder / name, layout.COLUMNS[name], layout.ADDED_COLUMNS.get(name))


def read_summary(folder: Path) -> dict[str, Any]:
    path = folder / layout.SUMMARY
    try:
        summary = json.loads(path.read_bytes())
    except OSError as error:
        if os.path.exists(folder / layout.MANIFEST):  # noqa: PTH110
            raise BdrpError(f"{folder} holds a batch. Name the folder of one run in {folder / 'runs'}.") from None
        raise BdrpError(f"{folder} is not the folder of a run. {layout.SUMMARY}: {error.strerror}.") from None
    except ValueError as error:
        raise BdrpError(f"{path} is damaged: {error}.") from None
    version = summary.get("format_version") if isinstance(summary, dict) else None
    if isinstance(version, int) and version > layout.FORMAT_VERSION:
        raise BdrpError(f"{path} has format version {version}, which needs a newer bdrp_sumo.")
    if version != layout.FORMAT_VERSION or "ending" not in summary:
        raise BdrpError(f"{path} is not the summary of a bdrp_sumo run.")
    return summary


def shapes(result: Result) -> list[Floats]:
    """Each edge's course, as rows of x and y in metres."""
    return [np.array([point.split(",")[:2] for point in shape.split()], float) for shape in result.edges["shape"]]


def spans_s(result: Result) -> Floats:
    """The time that each step's look at the traffic stands for: that since the step before."""
    time_s = result.steps["time_s"]
    return np.diff(time_s, prepend=time_s[:1])


def missed_incidents(incidents: Iterable[Incident], steps: Table) -> list[Incident]:
    """Those that ended before the first vehicle was due, or began after the run had ended."""
    time_s = steps["time_s"]
    busy = np.flatnonzero(steps["running"] + steps["waiting"] + steps["arrived"])
    if not len(busy):
        return []
    first_s = time_s[max(busy[0] - 1, 0)]
    return [incident for incident in incidents if incident.end_s <= first_s or incident.begin_s >= time_s[-1]]


def congested_min(result: Result, steps: int | None = None) -> Floats:
    """By edge, over the whole run or its first steps."""
    return spans_s(result)[:steps] @ result.edge_congested[:steps] / 60

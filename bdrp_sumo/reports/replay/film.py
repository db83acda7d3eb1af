"""The roads, frames and running totals of a replay, packed to fit a budget however large the runs were."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.runs import BaseMap, StoredRun
from bdrp_sumo.model.arrays import Flags, Floats, Ints
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import Table

ROAD_BYTES, FRAME_BYTES = 7_000_000, 10_000_000
MOST_FRAMES = 900
CRAWLING = 0.25
"""All the vehicles on a road are queueing when their mean speed is below this share of its limit."""
BLEND_S = 45.0
"""A frame is the mean of the records this near to it, so that the map does not flicker with the signals."""
_HEADWAY_S = 2.0  # Where no speeds were recorded, a road flows with vehicles this far apart, and the rest queue.
_POINTS_PER_M = 2
_LABEL_LETTERS = 150
_DIGITS = np.frombuffer(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", np.uint8)


def pack(numbers: Ints) -> str:
    """Whole numbers from 0 up, as letters of five bits each, lowest first. The sixth bit says that more follow."""
    letters = 1 + np.searchsorted(32 ** np.arange(1, 12), numbers, side="right")
    start = np.cumsum(letters) - letters
    place = np.arange(letters.sum()) - np.repeat(start, letters)
    rest = np.repeat(numbers.astype(np.int64), letters) >> (5 * place)
    return _DIGITS[rest & 31 | 32 * (rest > 31)].tobytes().decode()


class Take:
    """One run's queues and totals. After its end, a run stays as it was left."""

    def __init__(self, folder: Path, measured: StoredRun | None = None) -> None:
        """With `measured`, the totals are of that run's selection of trips."""
        result = Result(folder)  # It is not kept, since its tables by road and step are large.
        self.steps = result.steps
        self.edges = result.edges
        self.trips = measured.trips() if measured else result.trips
        self.travelling = (
            measured.curve.vehicles.astype(int) if measured else self.steps["running"] + self.steps["waiting"]
        )
        self.time_s = self.steps["time_s"]
        if not len(self.time_s):
            raise BdrpError(f"{folder} holds no steps.")
        counts = result.edge_counts
        halted = result.edge_halted
        speeds_ms = result.edge_speeds_ms
        self.has_speeds = halted is not None
        if halted is None or speeds_ms is None:
            flowing = np.ceil(self.edges["lanes"] * self.edges["length_m"] / (_HEADWAY_S * self.edges["speed_ms"]))
            self.queues = np.where(result.edge_congested, counts, (counts - flowing).clip(0)).astype(np.uint16)
        else:
            self.queues = np.where(speeds_ms < CRAWLING * self.edges["speed_ms"], counts, halted).astype(np.uint16)

    def footage(self, time_s: Floats, reach_s: float, roads: Ints) -> dict[str, list[Any]]:
        """The frames of these roads, and the vehicles queueing in each: on all roads, or to set off.

        A frame holds, for each road with a queue, the step from the previous such road and the vehicles.
        """
        frames = []
        queueing = []
        for each, row in zip(time_s, self._rows(time_s), strict=True):
            near = np.abs(self.time_s - each) <= min(reach_s, each - self.time_s[0])  # The start has no past to blend.
            near[row] = True
            records = self.queues[-1:] if each >= self.time_s[-1] else self.queues[near]
            queues = np.rint(records.mean(axis=0)).astype(np.int64)
            found = np.flatnonzero(queues[roads])
            frames.append(pack(np.column_stack([np.diff(found, prepend=0), queues[roads[found]]]).ravel()))
            queueing.append(int(queues.sum() + self.steps["waiting"][row]))
        return {"frames": frames, "queueing": queueing}

    def totals(self, time_s: Floats) -> dict[str, list[float]]:
        steps = self.steps
        trips = self.trips
        rows = self._rows(time_s)
        wished_s = np.where(np.isnan(trips["depart_s"]), self.time_s[-1] - trips["trip_s"], trips["depart_s"])
        ended_s = np.minimum(wished_s + trips["trip_s"], self.time_s[-1])
        spent_s = _time_since(ended_s - trips["trip_s"], time_s) - _time_since(ended_s, time_s)
        return {
            "waiting": steps["waiting"][rows].tolist(),
            "travelling": self.travelling[rows].tolist(),
            "arrived": np.searchsorted(np.sort(ended_s[trips["arrived"]]), time_s, side="right").tolist(),
            "spent_s": np.rint(spent_s).tolist(),
        }

    def _rows(self, time_s: Floats) -> Any:
        return np.maximum(np.searchsorted(self.time_s, time_s, side="right") - 1, 0)


def _time_since(moments_s: Floats, time_s: Floats) -> Floats:
    """At each time, the sum of how long ago the past moments were."""
    moments_s = np.sort(moments_s)
    past = np.searchsorted(moments_s, time_s)
    return past * time_s - np.append(0, np.cumsum(moments_s))[past]


def film(
    theirs: Take, ours: Take, base: BaseMap, hit: Sequence[Sequence[int]] = (), detours: Sequence[Flags] = ()
) -> dict[str, Any]:
    """What the player needs to draw two runs on one map. `hit` gives the edges of each incident.

    `detours` marks the ways round them on each side.
    """
    if not np.array_equal(theirs.edges["edge"], ours.edges["edge"]) or theirs.has_speeds != ours.has_speeds:
        raise BdrpError("The two runs were not recorded alike on the same roads, so they cannot be replayed together.")
    takes = theirs, ours
    avoided = ours.edges["avoided"] > 0
    marked = np.isin(np.arange(len(base.shapes)), [edge for edges in hit for edge in edges])
    queued = theirs.queues.sum(axis=0) + ours.queues.sum(axis=0)
    flow = theirs.edges["flow"] + ours.edges["flow"]
    ranked = np.lexsort((flow, avoided, queued, marked))[::-1].astype(np.int32)
    while True:  # Drop the least important roads until the rest fit.
        kept = np.sort(ranked)
        roads = _roads(ours.edges, base, avoided, kept)
        size = len(json.dumps(roads))
        if size <= ROAD_BYTES:
            break
        ranked = ranked[: int(0.95 * len(ranked) * ROAD_BYTES / size)]

    recorded_s = np.union1d(*(take.time_s for take in takes))
    wanted = min(len(recorded_s), MOST_FRAMES)
    while True:
        time_s = recorded_s[np.linspace(0, len(recorded_s) - 1, wanted).round().astype(int)]
        is_thinned = wanted < len(recorded_s)
        reach_s = max(BLEND_S, np.ptp(time_s) / wanted / 2) if is_thinned else BLEND_S
        footage = [take.footage(time_s, reach_s, kept) for take in takes]
        size = sum(len(frame) for side in footage for frame in side["frames"])
        if size <= FRAME_BYTES or wanted <= 2:
            break
        wanted = max(2, int(0.95 * wanted * FRAME_BYTES / size))
    return {
        "roads": roads,
        "left_out": len(base.shapes) - len(kept),
        "incident_roads": [np.flatnonzero(np.isin(kept, edges)).tolist() for edges in hit],
        "detours": [np.flatnonzero(side[kept]).tolist() for side in detours],
        "has_speeds": ours.has_speeds,
        "has_avoided": bool(avoided.any()),
        "thinned": is_thinned,
        "time_s": time_s.tolist(),
        "sides": [
            {**side, "end_s": take.time_s[-1].item(), **take.totals(time_s)}
            for take, side in zip(takes, footage, strict=True)
        ],
    }


def _label(edges: Table, edge: int) -> str:
    """Such as "High Street (12#3)" or "Road 12#3"."""
    name = edges["name"][edge]
    edge_id = edges["edge"][edge]
    return (f"Road {edge_id}" if name in ("", edge_id) else f"{name} ({edge_id})")[:_LABEL_LETTERS]


def _roads(edges: Table, base: BaseMap, avoided: Flags, kept: Ints) -> dict[str, Any]:
    shapes = [base.shapes[edge] for edge in kept]
    points = np.concatenate(shapes)
    moves = np.diff(np.rint((points - points.min(axis=0)) * _POINTS_PER_M).astype(np.int64), axis=0, prepend=0).ravel()
    _, junctions = np.unique(np.column_stack([edges["from_node"], edges["to_node"]])[kept], return_inverse=True)
    return {
        "labels": [_label(edges, edge) for edge in kept],
        "points": pack(np.array([len(shape) for shape in shapes])),
        "moves": pack(2 * np.abs(moves) - (moves < 0)),
        "points_per_m": _POINTS_PER_M,
        "junctions": pack(junctions.ravel().astype(np.int32)),
        "lanes": pack(edges["lanes"][kept]),
        "storage": pack(np.ceil(edges["storage"][kept]).clip(1).astype(np.int64)),
        "avoided": pack(avoided[kept].astype(np.int64)),
    }

"""Write a run's files as it goes."""

import time
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Flags, Records
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import OFFER, Reroute
from bdrp_sumo.model.round_counts import Congestion, Counts
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import append_arrays, append_rows, read_arrays, write_rows, write_table
from bdrp_sumo.results.passages import Exits, read_exits
from bdrp_sumo.results.reader import Result
from bdrp_sumo.results.summary import conclude, write_summary

_CHECKPOINT_S = 10.0
_STORED_OFFER = np.dtype([(name, "<f4" if OFFER[name].kind == "f" else OFFER[name]) for name in OFFER.names or ()])


class Timing(NamedTuple):
    """Real time that one step took."""

    polling_s: float
    planning_s: float
    distributed_planning_s: float


class Recorder:
    """Every step is on disk when its call returns. Flows and the running time follow every few seconds."""

    def __init__(
        self,
        folder: Path,
        network: Network,
        summary: dict[str, Any],
        *,
        begin_s: float,
        started: float | None = None,
        avoided: Flags | None = None,
    ) -> None:
        """`started` is the time.perf_counter at which the run began."""
        self.folder = folder
        self.summary: dict[str, Any] = summary | {"begin_s": begin_s, "location": dict(network.location)}
        self.satnav: Collection[str] = ()
        """The vehicles with a navigation app of their own."""
        self._network = network
        self._edge_ids = np.array(network.edge_ids, object)
        self._started = time.perf_counter() if started is None else started
        self._avoided = np.zeros(len(self._edge_ids), int) if avoided is None else avoided.astype(int)
        self._flow = np.zeros(len(self._edge_ids), int)
        self._times_s: list[float] = []
        self._departed = 0
        self._reroutes = 0  # Since the last step.
        for name in (layout.STEPS, layout.REROUTES):
            write_rows(folder / name, [layout.COLUMNS[name]])
        self._checkpoint()

    def add_reroutes(self, truth: Snapshot, reroutes: Sequence[Reroute]) -> None:
        """They count in the next step that is added."""
        if reroutes:
            append_rows(self.folder / layout.REROUTES, [self._row(truth, each) for each in reroutes])
            self._reroutes += len(reroutes)

    def add_step(self, truth: Snapshot, counts: Counts, congestion: Congestion, timing: Timing) -> None:
        before = self._flow
        self._flow = (
            np.bincount(self._network.turn_from, truth.turn_count, len(before)).astype(int) + truth.arrival_count
        )
        packed = np.minimum(congestion.vehicles, 2**15 - 1).astype("<u2") << 1 | congestion.congested
        append_arrays(self.folder / layout.EDGE_STEPS, packed)
        speed_cms = np.where(congestion.vehicles > 0, np.rint(100 * congestion.speed_ms), 0)
        traffic = np.clip([speed_cms, congestion.halted, self._flow - before], 0, 2**16 - 1)
        append_arrays(self.folder / layout.EDGE_TRAFFIC, traffic.astype("<u2"))
        self._times_s.append(round(truth.time_s, 3))
        self._departed = counts.arrived + counts.running
        found = int(congestion.congested.sum()), congestion.clusters
        row = (round(truth.time_s, 3), *counts, *found, self._reroutes, *(round(value, 6) for value in timing))
        append_rows(self.folder / layout.STEPS, [row])
        self._reroutes = 0
        if time.perf_counter() > self._saved + _CHECKPOINT_S:
            self._checkpoint()

    def add_offers(self, view: Snapshot, offers: Records) -> None:
        """Store three arrays: the time, vehicle ids, and the offers, whose `vehicle` counts in those ids."""
        if len(offers):
            stored = offers.astype(_STORED_OFFER)
            rows, stored["vehicle"] = np.unique(offers["vehicle"], return_inverse=True)
            ids = np.array([view.ids[row].encode(errors="replace") for row in rows.tolist()])
            append_arrays(self.folder / layout.OFFERS, np.array(view.time_s), ids, stored)

    def finish(self, ending: str, fleet: Fleet, warnings: Iterable[str]) -> Result:
        exits = read_exits(self.folder / layout.PASSAGES)
        if exits is not None and self._times_s and len(exits.vehicle_ids) >= self._departed:
            self._take_flows(exits)
        conclude(self.folder, self.summary, ending, fleet, warnings, self.satnav)
        self.summary["reroutes"] += self._reroutes
        self._checkpoint()
        return Result(self.folder)

    def _take_flows(self, exits: Exits) -> None:
        """Put SUMO's own count in place of ours, which cannot see what became of a vehicle between two steps."""
        edge = exits.edge(self._edge_ids)
        counted = (edge >= 0) & (exits.left_s < self._times_s[-1])
        step = np.searchsorted(self._times_s, exits.left_s[counted], "right")
        ends = np.bincount(step, minlength=len(self._times_s)).cumsum()
        by_step = np.split(edge[counted][np.argsort(step)], ends[:-1])
        path = self.folder / layout.EDGE_TRAFFIC
        draft = path.with_name(f".{path.name}")
        draft.write_bytes(b"")
        for traffic, left in zip(read_arrays(path), by_step, strict=False):
            traffic[2] = np.minimum(np.bincount(left, minlength=len(self._edge_ids)), 2**16 - 1)
            append_arrays(draft, traffic)
        draft.replace(path)
        self._flow = np.bincount(edge[counted], minlength=len(self._edge_ids))

    def _row(self, truth: Snapshot, reroute: Reroute) -> tuple[Any, ...]:
        record, names = truth.vehicles[reroute.vehicle], self._edge_ids
        old = names[truth.route(reroute.vehicle)].tolist()
        new = (*old[: record["first"]], *names[reroute.path].tolist(), *old[record["last"] + 1 :])
        return (
            round(truth.time_s, 3),
            truth.ids[reroute.vehicle],
            old[0],
            int(record["on_road"]),
            names[reroute.congested_edge] if reroute.congested_edge >= 0 else "",
            " ".join(old),
            " ".join(new),
            round(reroute.old_price_s, 2),
            round(reroute.new_price_s, 2),
        )

    def _checkpoint(self) -> None:
        net = self._network
        nodes = np.array(net.node_ids, object)
        columns = (
            self._edge_ids, nodes[net.edge_from], nodes[net.edge_to], net.length_m, net.lane_count, net.speed_ms,
            net.storage.round(2), self._flow, np.array(net.edge_shapes, object), np.array(net.edge_types, object),
            np.array(net.edge_names, object), self._avoided,
        )  # fmt: skip
        write_table(self.folder / layout.EDGES, dict(zip(layout.COLUMNS[layout.EDGES], columns, strict=True)))
        self._saved = time.perf_counter()
        self.summary["wall_s"] = round(self._saved - self._started, 3)
        write_summary(self.folder, self.summary)

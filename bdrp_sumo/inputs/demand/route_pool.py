"""Give every vehicle a route that it can drive, in one pool of edges."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bdrp_sumo.inputs.demand.fastest_paths import fastest_paths
from bdrp_sumo.inputs.demand.plans import Plans, Stop, locate
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records, spans, starts

STOP = np.dtype(
    [
        ("cursor", "i8"),  # Where in the pool it is. Stops on one passage of an edge are joined into one.
        ("position_m", "f8"),
        ("duration_s", "f8"),
        ("until_s", "f8"),  # Counted from the time at which the vehicle is due to depart.
        ("parking", "?"),
        ("halts", "?"),  # False for a via edge or a waypoint.
    ],
    align=True,
)
_CHUNK_EDGES = 2_000_000


class RoutePool(NamedTuple):
    """Vehicle i drives edges[begin[i]:end[i]]. Several vehicles may share one stretch of the pool."""

    edges: Ints
    begin: Longs
    end: Longs
    stops: Records  # Of STOP.
    faulty: Flags  # Vehicles without a route that they can drive.
    fault: str  # What is wrong with the first of them.


class RouteMaker:
    """Works on jobs: a job is a plan as it is for one vehicle class."""

    def __init__(self, plans: Plans, plan_of: Ints, vclass_of: Longs) -> None:
        self._plans, self._network = plans, plans.network
        vclasses, class_of = np.unique(vclass_of, return_inverse=True)
        width = max(len(vclasses), 1)
        jobs, self._job_of = np.unique(plan_of.astype(np.int64) * width + class_of, return_inverse=True)
        self._plan, self._vclass = jobs // width, vclasses[jobs % width]
        self._start = np.array(plans.start)
        self._begin, self._end = self._start[self._plan], self._start[self._plan + 1]
        self._is_trip = np.array(plans.is_trip, bool)[self._plan]
        self._faults: dict[int, tuple[str, int, int]] = {}  # A message, and the two places that it names.

    def make(self, max_speed_ms: Floats) -> RoutePool:
        """`max_speed_ms` is by vehicle. This uses up the plans."""
        self._check_turns(np.flatnonzero(~self._is_trip))
        legged = self._is_trip & (self._end - self._begin > 1)
        for vclass in np.unique(self._vclass[legged]).tolist():
            top_ms = float(max_speed_ms[self._vclass[self._job_of] == vclass].max())
            self._route_trips(np.flatnonzero(legged & (self._vclass == vclass)), vclass, top_ms)
        self._check_first_edges()
        stops = self._place_stops()
        faulty = np.isin(self._job_of, list(self._faults))
        fault = self._explain(int(self._job_of[faulty][0])) if faulty.any() else ""
        return RoutePool(self._pool, self._begin[self._job_of], self._end[self._job_of], stops, faulty, fault)

    @property
    def _pool(self) -> Ints:
        """A view, which must be let go before the pool grows."""
        return np.frombuffer(self._plans.places, np.int32)

    def _append(self, edges: Ints) -> int:
        begin = len(self._plans.places)
        self._plans.places.frombytes(edges.tobytes())
        return begin

    def _chunks(self, sizes: Longs) -> Iterator[slice]:
        cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _CHUNK_EDGES)) + 1
        return (slice(low, high) for low, high in pairwise([0, *cuts, len(sizes)]))

    def _check_turns(self, jobs: Longs) -> None:
        network = self._network
        allow = np.append(network.turn_allow(network.lane_allow), 0)
        for chunk in self._chunks(self._end[jobs] - self._begin[jobs]):
            sizes = self._end[jobs[chunk]] - self._begin[jobs[chunk]] - 1
            at, job = spans(self._begin[jobs[chunk]], sizes), np.repeat(jobs[chunk], sizes)
            tails, heads = self._pool[at], self._pool[at + 1]
            turns = network.turns(tails, heads)
            broken = np.flatnonzero(allow[turns] & self._vclass[job] == 0)
            for index in broken[np.unique(job[broken], return_index=True)[1]]:
                why = "{0} is not connected to {1}" if turns[index] < 0 else "class {2} may not go from {0} to {1}"
                self._faults[int(job[index])] = (why, tails[index], heads[index])

    def _check_first_edges(self) -> None:
        allow = self._network.edge_allow(self._network.lane_allow)
        jobs = np.setdiff1d(np.arange(len(self._plan)), list(self._faults), assume_unique=True)
        edges = self._pool[self._begin[jobs]]
        for index in np.flatnonzero(allow[edges] & self._vclass[jobs] == 0):
            self._faults[int(jobs[index])] = ("class {2} may not depart on {0}", edges[index], edges[index])

    def _route_trips(self, jobs: Longs, vclass: int, max_speed_ms: float) -> None:
        legs = self._end[jobs] - self._begin[jobs] - 1
        at, first_leg = spans(self._begin[jobs], legs), starts(legs)[:-1]
        origins, targets = self._pool[at], self._pool[at + 1]
        begin, size = np.zeros(len(at), np.int64), np.zeros(len(at), np.int64)
        for paths in fastest_paths(
            self._network, origins, targets, vclass=vclass, max_speed_ms=max_speed_ms, zones=self._plans.zones
        ):
            begin[paths.rows] = self._append(paths.edges) + paths.start[:-1].astype(np.int64)
            size[paths.rows] = np.diff(paths.start)
        job_of_leg = np.repeat(jobs, legs)
        for leg in np.flatnonzero(size == 0)[::-1]:
            self._faults[int(job_of_leg[leg])] = ("class {2} has no way from {0} to {1}", origins[leg], targets[leg])
        self._begin[jobs], self._end[jobs] = begin[first_leg], (begin + size)[first_leg]

        # Join the legs of the trips that have several. Each begins with the edge on which the one before it ended.
        joined = np.flatnonzero((legs > 1) & ~np.isin(jobs, list(self._faults)))
        later = np.ones(len(at), bool)
        later[first_leg] = False
        begin, size = begin + later, size - later
        total = np.add.reduceat(size, first_leg)[joined]
        for chunk in self._chunks(total):
            rows = spans(first_leg[joined[chunk]], legs[joined[chunk]])
            start = self._append(self._pool[spans(begin[rows], size[rows])]) + starts(total[chunk]).astype(np.int64)
            self._begin[jobs[joined[chunk]]], self._end[jobs[joined[chunk]]] = start[:-1], start[1:]

    def _place_stops(self) -> Records:
        plans = self._plans
        placed: dict[int, Stop] = {}
        for job in np.flatnonzero(np.isin(self._plan, [*plans.stops, *plans.vias])).tolist():
            if job in self._faults:
                continue
            plan, begin = int(self._plan[job]), int(self._begin[job])
            route = plans.places[begin : self._end[job]].tolist()
            stops = plans.stops.get(plan, ())
            indices = locate(route, stops)
            if len(indices) < len(stops):
                edge = stops[len(indices)].edge
                self._faults[job] = ("its stop on {0} is not on its route, or is out of order", edge, edge)
                continue
            here: dict[int, Stop] = {}
            for index, stop in zip(indices, stops, strict=True):
                here[begin + index] = _joined(here.get(begin + index), stop)
            vias = [Stop(edge) for edge in plans.vias.get(plan, ()) if edge in route]
            placed |= {begin + index: via for index, via in zip(locate(route, vias), vias, strict=False)} | here
        return np.array([(cursor, *placed[cursor][1:]) for cursor in sorted(placed)], STOP)

    def _explain(self, job: int) -> str:
        why, one, other = self._faults[job]
        vclass = classes.NAMES[int(self._vclass[job]).bit_length() - 1]
        return why.format(self._plans.name(one), self._plans.name(other), vclass)


def _joined(earlier: Stop | None, stop: Stop) -> Stop:
    if earlier is None or not earlier.halts:
        return stop
    if not stop.halts:
        return earlier
    return stop._replace(
        duration_s=earlier.duration_s + stop.duration_s,
        until_s=max(earlier.until_s + stop.duration_s, stop.until_s),
        parking=earlier.parking or stop.parking,
    )

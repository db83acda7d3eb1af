"""Steerable vehicles as tasks to route, and what the present leg of each holds in store."""

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Floats, Ints, Records
from bdrp_sumo.model.network import ANY_LANE, Network, own_lanes
from bdrp_sumo.model.prices import Prices, price_of
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.graph import Graph, Start, further_on, turn_between, waits
from bdrp_sumo.planning.paths import Query, path_cost, turn_cost
from bdrp_sumo.threads import in_parts

TASK = np.dtype(
    [
        ("vehicle", "i4"),  # Row in the snapshot.
        ("tenderer", "i4"),
        ("target", "i4"),
        ("begin", "i4"),  # Its present leg is route_edges[begin:end].
        ("end", "i4"),
        ("congested_edge", "i4"),
        ("wave", "i4"),  # Vehicles of one wave reach the end of the tenderer at about the same time.
        ("kind", "i4"),  # Vehicles of one class and kind are bound by the same rules. Most are of kind 0.
        ("tier", "i4"),  # Lower tiers are auctioned first.
        ("vclass", "i8"),  # This and the next seven are as in Start.
        ("time_s", "f8"),
        ("share", "f8"),
        ("lanes", "i8"),
        ("audience", "i8"),
        ("told", "i8"),
        ("pace_s_m", "f8"),
        ("dawdle", "f8"),
        ("spare_s", "f8"),  # Own time that it may still give up for others.
        ("work", "i8"),  # Steps of search that were spent on it.
    ],
    align=True,
)
SLOW_FACTOR = 0.6
"""A driver who keeps to more than this share of the limits is priced as the usual one."""


@hot_kernel
def start_of(tasks: Records, index: int) -> Start:
    task = tasks[index]
    rules = task.audience, task.told, task.pace_s_m, task.dawdle
    return Start(task.time_s, task.share, task.vclass, task.lanes, task.vehicle + 0, *rules)


@hot_kernel
def query_of(tasks: Records, index: int, omega: float, exit_edge: int, limit_s: float) -> Query:
    """Always of the same types, so that the search is compiled once."""
    task = tasks[index]
    return Query(task.tenderer + 0, task.target + 0, start_of(tasks, index), omega, exit_edge + 0, limit_s)


def due_in_s(snapshot: Snapshot) -> Floats:
    """By vehicle: how long until it is due to depart. 0 if it is on the road or overdue."""
    vehicles = snapshot.vehicles
    return np.where(vehicles["on_road"], 0.0, np.maximum(vehicles["depart_s"] - snapshot.time_s, 0.0))


def make_tasks(
    network: Network,
    snapshot: Snapshot,
    graph: Graph,
    prices: Prices,
    delay_s: Floats | None = None,
    share: Floats | None = None,
) -> Records:
    """A task for each steerable vehicle. `delay_s`, by vehicle, is its wait to depart, if better known than its due.

    Likewise `share`, where it is not NaN, is the part of the time for its present edge that it has yet to drive.
    """
    vehicles = snapshot.vehicles
    begin = snapshot.route_start[:-1] + vehicles["first"]
    end = snapshot.route_start[:-1] + vehicles["last"] + 1
    rows = np.flatnonzero(vehicles["steerable"] & (snapshot.route_edges[begin] != snapshot.route_edges[end - 1]))
    tasks = np.zeros(len(rows), TASK)
    tasks["vehicle"], tasks["begin"], tasks["end"] = rows, begin[rows], end[rows]
    tasks["tenderer"], tasks["target"] = snapshot.route_edges[begin[rows]], snapshot.route_edges[end[rows] - 1]
    tasks["vclass"], tasks["congested_edge"], tasks["spare_s"] = vehicles["vclass"][rows], -1, np.inf
    if delay_s is None:
        delay_s = due_in_s(snapshot)
    tasks["time_s"] = delay_s[rows]
    tasks["share"] = np.clip(1.0 - vehicles["position_m"][rows] / network.length_m[vehicles["edge"][rows]], 0.0, 1.0)
    if share is not None:
        tasks["share"] = np.where(np.isnan(share[rows]), tasks["share"], share[rows])
    _give_own_rules(network, graph, vehicles, tasks)
    _drive_to_tenderer(graph, prices, snapshot.route_edges, snapshot.route_start, tasks)
    _sort_into_kinds(graph, tasks)
    return tasks


def _give_own_rules(network: Network, graph: Graph, vehicles: Records, tasks: Records) -> None:
    rows, top_ms, factor = tasks["vehicle"], vehicles["max_speed_ms"], vehicles["speed_factor"]
    fastest_ms = 1 / graph.class_limits["pace_s_m"].min(initial=graph.turns["pace_s_m"].min(initial=np.inf))
    tasks["pace_s_m"] = np.where(top_ms < fastest_ms, 1 / np.maximum(top_ms, 0.01), 0.0)[rows]
    tasks["dawdle"] = np.where(factor <= SLOW_FACTOR, 1 / np.maximum(factor, 0.01) - 1, 0.0)[rows]
    tasks["audience"], tasks["told"], tasks["lanes"] = vehicles["audience"][rows], vehicles["told"][rows], ANY_LANE
    if len(graph.passages):
        by_lane = np.append(graph.details["by_lane"], 0)[network.turn_start[vehicles["edge"]]] & vehicles["vclass"]
        tasks["lanes"] = np.where(by_lane, own_lanes(network, vehicles), ANY_LANE)[rows]


def _sort_into_kinds(graph: Graph, tasks: Records) -> None:
    rules = tasks[["lanes", "audience", "told", "pace_s_m", "dawdle"]]
    begin, end = graph.usable_start[tasks["vehicle"]], graph.usable_start[tasks["vehicle"] + 1]
    unusual = np.flatnonzero((rules != np.array((ANY_LANE, 0, 0, 0, 0), rules.dtype)) | (begin < end))
    kinds: dict[tuple[object, bytes], int] = {}
    tasks["kind"][unusual] = [
        kinds.setdefault((own, graph.usable[begin[index] : end[index]].tobytes()), len(kinds) + 1)
        for index, own in zip(unusual.tolist(), rules[unusual].tolist(), strict=True)
    ]


@hot_kernel
def _drive_to_tenderer(graph: Graph, prices: Prices, route_edges: Ints, route_start: Ints, tasks: Records) -> None:
    for index in range(len(tasks)):
        task = tasks[index]
        if route_start[task.vehicle] < task.begin:
            fixed = route_edges[route_start[task.vehicle] : task.begin + 1]
            start = start_of(tasks, index)
            there = further_on(graph, fixed, start, path_cost(graph, prices, fixed, start)[0])
            task.time_s, task.share, task.lanes = there.time_s, there.share, there.lanes


NOTABLE_S = 5.0
"""A smaller delay on one edge is not called congestion."""
OUTLOOK = np.dtype(
    [
        ("own_s", "f8"),
        ("price_s", "f8"),
        ("excess_s", "f8"),  # Of the price over that on empty roads, with any surcharge.
        ("worst_edge", "i4"),  # Where most of that arises, or -1.
        ("shut", "?"),  # Whether it would wait at a closure.
    ],
    align=True,
)


def review(graph: Graph, prices: Prices, route_edges: Ints, tasks: Records, omega: float) -> Records:
    """A record of OUTLOOK for each task."""
    outlook = np.zeros(len(tasks), OUTLOOK)
    in_parts(lambda i, j: _review(graph, prices, route_edges, tasks[i:j], omega, outlook[i:j]), len(tasks))
    return outlook


@hot_kernel
def _review(graph: Graph, prices: Prices, route_edges: Ints, tasks: Records, omega: float, outlook: Records) -> None:
    for index in range(len(tasks)):
        task, view = tasks[index], outlook[index]
        share, worst_s, view.worst_edge = task.share, NOTABLE_S, -1
        for step in range(task.begin, task.end - 1):
            turn = turn_between(graph, route_edges[step], route_edges[step + 1])
            if turn < 0:
                continue
            own_s, others_s = turn_cost(graph, prices, turn, task.time_s + view.own_s, share, start_of(tasks, index))
            excess_s = price_of(own_s - share * prices.floor_s[turn], others_s, omega)
            shut = waits(graph, turn, task.time_s + view.own_s, own_s, start_of(tasks, index))
            view.own_s += own_s
            view.price_s += price_of(own_s, others_s, omega)
            view.excess_s += excess_s + prices.surcharge_s[turn]
            view.shut |= shut
            if excess_s > worst_s:
                worst_s, view.worst_edge = excess_s, route_edges[step + shut]
            share = 1.0

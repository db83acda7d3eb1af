"""DSP and TOR: every vehicle takes its own fastest route, in every step.

TOR gets its travel times by driving all known routes through a first-in, first-out queue at the end of each road.
"""

import heapq
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import kernel
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Singles
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import OWN, SLOPE, Prices, new_prices
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.fastest_routes import route_alone
from bdrp_sumo.planning.graph import GraphMaker
from bdrp_sumo.planning.impedance import LiveTimes
from bdrp_sumo.planning.paths import Landmarks
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.planning.tasks import due_in_s, make_tasks

GIVE_WAY_SHARE = 0.5
"""The share of a lane's flow that a turn which gives way is taken to have."""
BIN_S = 30.0
BINS = 60
HEADWAY_S = 2.0
"""Between two cars that leave a lane's queue."""
MEMORY_S = 180.0
"""How long a queue's measured discharge is remembered."""
TRUST_S = 60.0
"""The discharge that the network implies counts as much as this long a measurement."""
IDLE_SLOPE = 0.3
"""The share of a headway that one more vehicle adds where no queue is expected."""


class Dsp(Strategy):
    """The fastest route on the traffic of the moment."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._times = LiveTimes(network, settings)
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        graph, prices, search, tasks = self._times.view(snapshot)
        return route_alone(graph, prices, search, snapshot, tasks)


class Tor(Strategy):
    """The fastest route given the queue that will stand at each junction when the vehicle gets there."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._roads, self._landmarks = GraphMaker(network), Landmarks(network)
        self._queues = PointQueues(network)
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        graph = self._roads.graph(snapshot)
        prices = self._queues.forecast(snapshot)
        tasks = self.random.permutation(make_tasks(self.network, snapshot, graph, prices))
        search = self._landmarks.search(prices.floor_s)
        return route_alone(graph, prices, search, snapshot, tasks, in_turn=True)


class _Servers(NamedTuple):
    group: Ints  # By turn.
    drive_s: Floats  # By turn: from entering its first edge to the stop line.
    beyond_s: Floats  # By turn: the mean wait at red, and the way across.
    headway_s: Floats  # By lane group.


class PointQueues:
    """Each group of lanes serves its queue at a rate that follows from lanes and signals, and from what is seen."""

    def __init__(self, network: Network) -> None:
        self._network, self._group = network, network.lane_group
        links, groups = network.links, int(self._group.max(initial=-1)) + 1
        share, red_s = right_of_way(network)
        lane_share, lane_group = np.zeros(len(network.lane_ids)), np.zeros(len(network.lane_ids), int)
        np.maximum.at(lane_share, links["from_lane"], share)
        lane_group[links["from_lane"]] = self._group[links["turn"]]
        self._flow = np.bincount(lane_group, lane_share, groups)[:groups] / HEADWAY_S
        self._beyond_s = network.crossing_s + red_s
        self._queued_s, self._served = np.zeros(groups), np.zeros(groups)
        self._was_queued, self._time_s = np.zeros(groups, bool), -np.inf
        self._turn_count: Longs = np.zeros(len(self._group), np.int64)

    def forecast(self, snapshot: Snapshot) -> Prices:
        network, vehicles = self._network, snapshot.vehicles
        turns = self._turns_ahead(snapshot)
        drive_s = (network.length_m / network.edge_speeds(snapshot.lane_speed_ms))[network.turn_from]
        servers = _Servers(self._group, drive_s, self._beyond_s, self._headways_s(snapshot, turns))
        share = np.clip(1.0 - vehicles["position_m"] / network.length_m[vehicles["edge"]], 0.0, 1.0)
        table = _table(servers, _waits_s(servers, turns, snapshot.route_start, due_in_s(snapshot), share))
        return new_prices(self._group, table, drive_s + self._beyond_s, BINS, BIN_S)

    def _turns_ahead(self, snapshot: Snapshot) -> Ints:
        """The turn after each edge of each route, or -1. A vehicle on an unknown route takes its edge's usual turn."""
        network, edges = self._network, snapshot.route_edges
        turns = snapshot.route_turns(network)
        usual, by_use = np.full(len(network.edge_ids), -1), np.argsort(snapshot.turn_count, kind="stable")
        usual[network.turn_from[by_use]] = by_use
        unknown = snapshot.route_start[:-1][~snapshot.vehicles["known"]]
        turns[unknown] = usual[edges[unknown]]
        return turns

    def _headways_s(self, snapshot: Snapshot, turns: Ints) -> Floats:
        """A queue that stood at two polls running shows what its junction lets through, spillback included."""
        vehicles, groups = snapshot.vehicles, len(self._flow)
        next_turn = turns[snapshot.route_start[:-1]]
        halted = snapshot.halted() & (next_turn >= 0) & (vehicles["halted_s"] > 0)  # Not at a planned stop.
        queued = np.bincount(self._group[next_turn[halted]], minlength=groups) > 0
        passed_s = min(snapshot.time_s - self._time_s, MEMORY_S)
        watched, kept = queued & self._was_queued, np.exp(-passed_s / MEMORY_S)
        served = np.bincount(self._group, snapshot.turn_count - self._turn_count, groups)
        self._queued_s = kept * self._queued_s + watched * passed_s
        self._served = kept * self._served + watched * served
        self._was_queued, self._turn_count, self._time_s = queued, snapshot.turn_count.copy(), snapshot.time_s
        return (self._queued_s + TRUST_S) / (self._served + TRUST_S * self._flow)


def right_of_way(network: Network) -> tuple[Floats, Floats]:
    """The share of the time in which each link flows, and the mean wait of a lone vehicle at red for each turn."""
    links = network.links
    share, red_s = np.where(links["minor"], GIVE_WAY_SHARE, 1.0), np.zeros(len(links))
    for link in np.flatnonzero(links["signal"] >= 0):
        signal, index = network.signals[links["signal"][link]], links["signal_index"][link]
        letters = np.array([state[index : index + 1] for state in signal.states])
        cycle_s, durations_s = max(sum(signal.durations_s), 1.0), np.array(signal.durations_s)
        free_s, yielding_s = (durations_s[np.isin(letters, list(kind))].sum() for kind in ("GO", "gos"))
        share[link] = max((free_s + GIVE_WAY_SHARE * yielding_s) / cycle_s, 0.01)
        red_s[link] = (cycle_s - free_s - yielding_s) ** 2 / (2.0 * cycle_s)
    return share, np.minimum.reduceat(red_s, network.link_start[:-1])


@kernel
def _waits_s(servers: _Servers, turns: Ints, route_start: Ints, due_s: Floats, share: Floats) -> Floats:
    """By lane group and bin: the wait of a vehicle that reaches the stop line as the bin begins."""
    free_at_s = np.zeros(len(servers.headway_s))
    waits_s = np.zeros((len(free_at_s), BINS + 1))
    coming = [
        (due_s[row] + share[row] * servers.drive_s[turns[route_start[row]]], np.int64(route_start[row]))
        for row in range(len(due_s))
        if turns[route_start[row]] >= 0
    ]
    heapq.heapify(coming)
    last = np.zeros(len(turns), np.bool_)
    for end in route_start[1:]:
        last[end - 1] = True
    for column in range(BINS + 1):
        while coming and coming[0][0] <= column * BIN_S:
            time_s, place = heapq.heappop(coming)
            group = servers.group[turns[place]]
            time_s = max(time_s, free_at_s[group])
            free_at_s[group] = time_s + servers.headway_s[group]
            if not last[place] and turns[place + 1] >= 0:
                time_s += servers.beyond_s[turns[place]] + servers.drive_s[turns[place + 1]]
                heapq.heappush(coming, (time_s, place + 1))
        for group in range(len(free_at_s)):
            waits_s[group, column] = max(free_at_s[group] - column * BIN_S, 0.0)
    return waits_s


@kernel
def _table(servers: _Servers, waits_s: Floats) -> Singles:
    """The table of Prices, for vehicles that enter in the middle of each bin."""
    table = np.zeros((len(servers.group), BINS, 3), np.float32)
    for turn, group in enumerate(servers.group):
        for column in range(BINS):
            at = min(column + 0.5 + servers.drive_s[turn] / BIN_S, BINS - 1e-6)
            before_s, after_s = waits_s[group, int(at)], waits_s[group, int(at) + 1]
            wait_s, headway_s = before_s + (at - int(at)) * (after_s - before_s), servers.headway_s[group]
            table[turn, column, OWN] = servers.drive_s[turn] + wait_s + servers.beyond_s[turn]
            table[turn, column, SLOPE] = min(max(wait_s, IDLE_SLOPE * headway_s), headway_s)
    return table

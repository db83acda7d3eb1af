"""Travel times from one snapshot by the paper's impedance function (Eq. 4), and the strategies that use them."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.prices import OTHERS, OWN, SLOPE, Prices, new_prices
from bdrp_sumo.model.round_counts import Congestion
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.graph import Graph, GraphMaker
from bdrp_sumo.planning.paths import Landmarks, Search
from bdrp_sumo.planning.tasks import make_tasks

QUEUE_MS = 1.5
"""v_c: a queue that loses a car every 5 s, as a lane at a signal with 40% of green does."""
CAPACITY_DENSITY = 0.3
"""The share of storage at which a road carries its greatest flow."""


def edge_times_s(network: Network, settings: Settings, speed_ms: Floats, moving: Floats, halted: Floats) -> Floats:
    """Eq. 4: a free part and a queued part.

    The ratio in the free part is its load over its load at capacity, so that time never falls as traffic grows.
    """
    queue_m = halted * CAR_SPACE_M / network.lane_count
    load = np.minimum(moving / (CAPACITY_DENSITY * network.storage + 1.0), 1.0 / CAPACITY_DENSITY)
    free_ms = speed_ms / (1.0 + settings.alpha * load**settings.beta)
    return np.maximum(network.length_m - queue_m, 0.0) / free_ms + queue_m / np.minimum(QUEUE_MS, free_ms)


class SifPricing:
    """Prices that hold for as long as the snapshot does."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network, self._settings = network, settings

    def prices(self, snapshot: Snapshot, congestion: Congestion) -> Prices:
        network, count, halted = self._network, congestion.vehicles.astype(float), congestion.halted.astype(float)
        speed_ms = network.edge_speeds(snapshot.lane_speed_ms)
        time_s = edge_times_s(network, self._settings, speed_ms, count - halted, halted)
        halts = halted / np.maximum(count, 1.0)  # One more vehicle is as likely to halt as those already there.
        slope_s = edge_times_s(network, self._settings, speed_ms, count - halted + 1.0 - halts, halted + halts) - time_s
        table = np.empty((len(network.turn_to), 1, 3), np.float32)
        table[:, 0, OWN] = time_s[network.turn_from] + network.crossing_s
        table[:, 0, OTHERS] = (count * slope_s)[network.turn_from]
        table[:, 0, SLOPE] = slope_s[network.turn_from]
        floor_s = (network.length_m / speed_ms)[network.turn_from] + network.crossing_s
        return new_prices(network.lane_group, table, floor_s)


class LiveRouting(NamedTuple):
    graph: Graph
    prices: Prices
    search: Search
    tasks: Records


class LiveTimes:
    """The travel times of Eq. 4, as bdrp-paper has them."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network, self._roads, self._landmarks = network, GraphMaker(network), Landmarks(network)
        self._detector, self._pricing = CongestionDetector(network, settings), SifPricing(network, settings)

    def view(self, snapshot: Snapshot) -> LiveRouting:
        graph = self._roads.graph(snapshot)
        prices = self._pricing.prices(snapshot, self._detector.update(snapshot))
        search = self._landmarks.search(prices.table[:, 0, OWN])
        return LiveRouting(graph, prices, search, make_tasks(self._network, snapshot, graph, prices))

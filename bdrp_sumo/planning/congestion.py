"""Find congestion: roads that stay dense and slow, grown into connected clusters."""

import numpy as np

from bdrp_sumo.model.arrays import components
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.round_counts import Congestion
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot

SHORTEST_JAM = 4
"""Fewer vehicles than this are no cluster, however short their road."""
LONG_QUEUE = 25
"""Halted vehicles per lane that one green does not clear. They make even a very long road dense."""


class CongestionDetector:
    """A core is dense and slow at two polls running, and before a signal for a whole cycle.

    So a queue that clears every green is no core. A cluster is a core with all the dense, slow roads joined to it.
    """

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network, self._settings = network, settings
        self._jammed_since_s = np.full(len(network.edge_ids), np.inf)
        self._cycle_s = np.zeros(len(network.edge_ids))
        cycles_s = np.array([*(sum(signal.durations_s) for signal in network.signals), 0.0])
        np.maximum.at(self._cycle_s, network.turn_from[network.links["turn"]], cycles_s[network.links["signal"]])

    def update(self, snapshot: Snapshot) -> Congestion:
        network, settings, edges = self._network, self._settings, len(self._network.edge_ids)
        on_road = snapshot.vehicles["on_road"]
        edge, speeds, spaces = (snapshot.vehicles[name][on_road] for name in ("edge", "speed_ms", "space_m"))
        count = np.bincount(edge, minlength=edges).astype(np.int32)
        halted = np.bincount(snapshot.vehicles["edge"][snapshot.halted()], minlength=edges).astype(np.int32)
        speed_ms = np.where(count > 0, np.bincount(edge, speeds, edges) / np.maximum(count, 1), network.speed_ms)
        dense = np.bincount(edge, spaces, edges) / CAR_SPACE_M >= settings.jam_density * network.storage
        jammed = dense & (speed_ms <= settings.jam_speed * network.speed_ms) & (count > 0)
        jammed |= halted >= LONG_QUEUE * network.lane_count
        cores = jammed & (snapshot.time_s - self._jammed_since_s >= self._cycle_s)
        self._jammed_since_s = np.where(jammed, np.minimum(self._jammed_since_s, snapshot.time_s), np.inf)
        cluster = np.full(edges, -1, np.int32)
        if cores.any():
            inside = jammed[network.turn_from] & jammed[network.turn_to]
            group = components(edges, network.turn_from[inside], network.turn_to[inside])
            real = (np.bincount(group, cores, edges) > 0) & (np.bincount(group, count, edges) >= SHORTEST_JAM)
            cluster[real[group]] = (np.cumsum(real) - 1)[group[real[group]]]
        return Congestion(count, halted, speed_ms, cluster)

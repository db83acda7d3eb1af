"""Learn what each lane really lets through, where that differs from the model's saturation flow."""

import numpy as np

from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.symptoms import FULL, in_junctions
from bdrp_sumo.model.arrays import Flags, Ints, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

MEMORY_S = 600.0
PRIOR_VEHICLES = 5.0
"""Added to a step's forecast count, so that one late vehicle proves little."""
LOG_SLOWNESS = (-0.1, 3.0)
OVERFLOW_MEMORY_S = 120.0
"""A few cycles of a signal."""


def full_roads(network: Network, snapshot: Snapshot) -> Flags:
    standing = np.bincount(network.lane_edge[_halted_lanes(snapshot)], minlength=len(network.edge_ids))
    return (standing > 0) & (standing > FULL * network.storage - 1)


def _halted_lanes(snapshot: Snapshot) -> Ints:
    """The lane of each halted vehicle that is in one."""
    lanes = snapshot.vehicles["lane"][snapshot.halted()]
    return lanes[lanes >= 0]


class Capacities:
    """Two things are learned: how far a queue's discharge falls short of the forecast, and which roads overflow.

    A road overflows when its queue stands in the junction before it, in the way of those who cross.
    """

    def __init__(self, network: Network, parameters: Parameters) -> None:
        self._network, self._parameters = network, parameters
        self._groups = int(network.lane_group.max(initial=-1)) + 2
        self._lane_group = np.full(len(network.lane_ids), self._groups - 1)  # The last is for lanes that lead nowhere.
        self._lane_group[network.links["from_lane"]] = network.lane_group[network.links["turn"]]
        self._log_slowness = np.zeros(self._groups)
        self._overflow = np.zeros(len(network.edge_ids))  # The share of the time, lately.
        self._expected = np.zeros(len(network.turn_to), np.int64)

    def expect(self, turn_count: Longs) -> None:
        """Note how many vehicles the forecast sends over each turn before the next snapshot."""
        self._expected = turn_count.copy()

    def observe(self, snapshot: Snapshot, served: Longs, hindered: Flags, passed_s: float) -> None:
        """Compare with how many took each turn. A shortfall counts only where a queue is left and the exit is free.

        `hindered` are the roads that are full, slowed or closed.
        """
        network, group = self._network, self._network.lane_group
        queue = np.bincount(self._lane_group[_halted_lanes(snapshot)], minlength=self._groups)
        missing = self._expected - served
        missing = np.where(hindered[network.turn_to], np.minimum(missing, 0), missing)
        shortfall = np.minimum(np.bincount(group, missing, self._groups), queue)
        error = shortfall / (np.bincount(group, self._expected, self._groups) + PRIOR_VEHICLES)
        self._log_slowness *= np.exp(-passed_s / MEMORY_S)
        self._log_slowness += self._parameters.learning * np.clip(error, -1.0, 1.0)
        self._log_slowness = np.clip(self._log_slowness, *LOG_SLOWNESS)

        in_the_way = snapshot.vehicles["edge"][in_junctions(snapshot) & snapshot.halted()]
        overflows = hindered & (np.bincount(in_the_way, minlength=len(hindered)) > 0)
        self._overflow += -np.expm1(-passed_s / OVERFLOW_MEMORY_S) * (overflows - self._overflow)

    def apply(self, model: State) -> None:
        """Stretch the headways of the model's lanes."""
        network, parameters = self._network, self._parameters
        edge, crossing_turn = network.crossers
        by_turn, blocked = np.zeros(len(network.turn_to)), np.zeros(len(network.lane_ids))
        np.maximum.at(by_turn, crossing_turn, self._overflow[edge])
        np.maximum.at(blocked, network.links["from_lane"], by_turn[network.links["turn"]])
        slowness = (1.0 + parameters.caution) * np.exp(self._log_slowness)[self._lane_group]
        model.roads.cells["slowness"][: len(blocked)] = slowness / (1.0 - parameters.overflow * blocked)

"""Correct the model where the streets prove it wrong: queues that move slower than forecast, and turns that stand."""

import numpy as np

from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import Snapshot

MEMORY_S = 600.0
PRIOR_VEHICLES = 5.0
"""Added to a step's forecast count, so that one late vehicle proves little."""
LOG_SLOWNESS = (-0.1, 3.0)
FULL = 0.65
"""A road that is this full explains why traffic before it stands."""
STUCK_AFTER_S = 30.0
"""A head that stands this long, and longer than nine tenths of its signal's cycle, with room ahead, is stuck."""


def full_roads(network: Network, snapshot: Snapshot) -> Flags:
    standing = np.bincount(network.lane_edge[_halted_lanes(snapshot)], minlength=len(network.edge_ids))
    return (standing > 0) & (standing > FULL * network.storage - 1)


def _halted_lanes(snapshot: Snapshot) -> Ints:
    """The lane of each halted vehicle that is in one."""
    lanes = snapshot.vehicles["lane"][snapshot.halted()]
    return lanes[lanes >= 0]


class Corrections:
    def __init__(self, network: Network, parameters: Parameters) -> None:
        self._network, self._parameters, self._group = network, parameters, network.lane_group
        self._groups = int(self._group.max(initial=-1)) + 2
        self._lane_group = np.full(len(network.lane_ids), self._groups - 1)  # The last is for lanes that lead nowhere.
        self._lane_group[network.links["from_lane"]] = self._group[network.links["turn"]]
        self._log_slowness = np.zeros(self._groups)
        self._stuck_since_s = np.full(len(network.turn_to), np.inf)
        self._stuck_until_s = np.full(len(network.turn_to), -np.inf)
        self._expected = np.zeros(len(network.turn_to), np.int64)

    def expect(self, turn_count: Longs) -> None:
        """Note how many vehicles the forecast sends over each turn before the next snapshot."""
        self._expected = turn_count.copy()

    def observe(self, snapshot: Snapshot, served: Longs, passed_s: float) -> None:
        """Compare with how many took each turn. A shortfall counts only where a queue is left and the exit is free."""
        self._stuck_since_s[served > 0], self._stuck_until_s[served > 0] = np.inf, -np.inf
        queue = np.bincount(self._lane_group[_halted_lanes(snapshot)], minlength=self._groups)
        exit_full = full_roads(self._network, snapshot)[self._network.turn_to]
        missing = self._expected - served
        shortfall = np.bincount(self._group, np.where(exit_full, np.minimum(missing, 0), missing), self._groups)
        error = np.minimum(shortfall, queue) / (np.bincount(self._group, self._expected, self._groups) + PRIOR_VEHICLES)
        self._log_slowness *= np.exp(-passed_s / MEMORY_S)
        self._log_slowness += self._parameters.learning * np.clip(error, -1.0, 1.0)
        self._log_slowness = np.clip(self._log_slowness, *LOG_SLOWNESS)

    def apply(self, model: State, halted_s: Floats, now_s: float) -> None:
        """Correct a model whose cars have just been placed. `halted_s` is by car.

        This is also how an accident that nobody announced is noticed: the turns into it are stuck.
        """
        cells, gates = model.roads.cells, model.roads.gates
        slowness = (1.0 + self._parameters.caution) * np.exp(self._log_slowness)
        cells["slowness"][: len(self._lane_group)] = slowness[self._lane_group]
        heads = cells["head"][cells["head"] >= 0]
        heads = heads[model.cars["gate"][heads] >= 0]
        gate = model.cars["gate"][heads]
        ahead = gates["to_lane"][gate]
        stuck = halted_s[heads] > np.maximum(0.9 * _longest_cycles_s(model)[gates["signal"][gate]], STUCK_AFTER_S)
        stuck &= cells["taken"][ahead] < FULL * cells["places"][ahead]
        turn = gates["turn"][gate[stuck]]
        np.minimum.at(self._stuck_since_s, turn, now_s - halted_s[heads[stuck]])
        self._stuck_until_s[turn] = now_s + self._parameters.holding * (now_s - self._stuck_since_s[turn])
        gates["held_s"] = self._stuck_until_s[gates["turn"]]


def _longest_cycles_s(model: State) -> Floats:
    """By signal, and then 0 for the gates that have none."""
    lights = model.roads.lights
    return np.append(np.add.reduceat(lights.phases["max_s"], lights.controllers["first"]), 0.0)

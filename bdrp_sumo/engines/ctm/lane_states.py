"""Closures, incidents and speed signs: the state of the lanes over time, and what a strategy may know of it."""

import math

import numpy as np

from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.engines.incidents import in_force, restricted
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Longs, Records
from bdrp_sumo.model.network import Network


class Lanes:
    """`enforced` restrictions act on the traffic, and `known` ones are told to strategies. Most are in both.

    `barriers` are the LINK_CLOSUREs that keep vehicles out of closed roads.
    """

    def __init__(self, network: Network, signs: Records, enforced: Records, barriers: Records, known: Records) -> None:
        self._network, self._signs, self._enforced, self._known = network, signs, enforced, known
        self._barriers = barriers
        times_s = [each[column] for each in (enforced, barriers, known) for column in ("begin_s", "end_s")]
        self._changes_s = np.unique(np.concatenate((signs["time_s"], *times_s, [math.inf])))
        self._signed_ms, self._signs_shown = network.lane_speed_ms.copy(), 0
        self.known_speed_ms: Floats = network.lane_speed_ms
        self.known_allow: Longs = network.lane_allow
        self.known_turn_allow: Longs = network.turn_allow(network.lane_allow)
        self.next_change_s = float(self._changes_s[0])

    def update(self, roads: Layout, time_s: float) -> None:
        """Bring the model's lanes up to this time."""
        if time_s < self.next_change_s:
            return
        self.next_change_s = float(self._changes_s[np.searchsorted(self._changes_s, time_s, "right")])
        due = int(np.searchsorted(self._signs["time_s"], time_s, "right"))
        for _, lane, speed_ms in self._signs[self._signs_shown : due].tolist():
            self._signed_ms[lane] = speed_ms
        self._signs_shown = due
        lanes = roads.cells[: len(self._signed_ms)]
        everybody = np.full(len(lanes), classes.ALL)
        lanes["speed_ms"], admitted = restricted(self._signed_ms, everybody, in_force(self._enforced, time_s))
        lanes["barred"] = everybody & ~admitted
        barriers = in_force(self._barriers, time_s)
        roads.gates["barred"][self._barriers["link"]] = 0
        roads.gates["barred"][barriers["link"]] = barriers["barred"]
        known = in_force(self._known, time_s)
        self.known_speed_ms, self.known_allow = restricted(self._signed_ms, self._network.lane_allow, known)
        if len(self._known):
            self.known_turn_allow = self._network.turn_allow(self.known_allow)

    def known_restrictions(self, time_s: float) -> Records:
        return self._known[self._known["end_s"] > time_s]

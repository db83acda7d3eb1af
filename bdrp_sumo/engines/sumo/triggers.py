"""Let the scenario's own rerouters, calibrators and vaporizers act on the same vehicles as without us.

Whoever is bound to pass one keeps that edge, and nobody else is sent over it. Each goes for its audience alone.
"""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.engines.sumo.vehicles import Poll
from bdrp_sumo.inputs.closures import Devices, Trigger
from bdrp_sumo.inputs.type_groups import read_type_groups
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Longs, Records, owners
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import LINK_CLOSURE

_AHEAD_S = 3600.0
"""A trigger counts from this long before it begins, for advice must not lead there later in a trip, ..."""
_CLOSURE_AHEAD_S = 300.0
"""... and a closure that drivers are only asked to heed, which does less harm, from this long."""
_EVERYBODY = classes.ALL + 1


class Effects(NamedTuple):
    """The first three are as in Snapshot."""

    keep_off: Flags
    keep_off_for: Longs
    link_closures: Records
    stays: Flags  # For each edge of each route: whether it must stay there.


class Triggers:
    """`left_alone` edges are treated as if each had a trigger for everybody."""

    def __init__(self, network: Network, devices: Devices, left_alone: Flags, files: Iterable[Path]) -> None:
        self._network, self._left_alone, triggers = network, left_alone, devices.triggers
        self._notices = [each for each in devices.notices if each.share > 0]
        self._type_bits: dict[str, int] = defaultdict(int)
        self._parking_bits: dict[str, int] = defaultdict(int)
        self._vias: dict[int, set[int]] = defaultdict(set)
        groups = read_type_groups(files) if any(each.types for each in triggers) else {}
        bits: dict[frozenset[str] | None, int] = {frozenset(): _EVERYBODY}
        self._triggers: list[tuple[Trigger, int]] = []
        for each in triggers:
            # Once the bits run out, audiences share the last.
            bit = bits.setdefault(None if each.parking else each.types, min(_EVERYBODY << len(bits), 1 << 62))
            self._triggers.append((each._replace(via=-1, parking=""), bit))
            if each.parking:
                self._parking_bits[each.parking] = bit
            else:
                for name in each.types.union(*(groups.get(name, ()) for name in each.types)):
                    self._type_bits[name] |= bit
            for edge in each.edges * (each.via >= 0):
                self._vias[edge].add(each.via)
        self._triggers = list(dict.fromkeys(self._triggers))

    def apply(self, poll: Poll, time_s: float) -> Effects:
        """Also fills in each vehicle's `audience` and `told`."""
        vehicles, edges = poll.vehicles, poll.route_edges
        keep = np.where(self._left_alone, _EVERYBODY, 0)
        off, closed = np.zeros_like(keep), []
        for each, bit in self._triggers:
            if each.closed < 0 and each.begin_s - _AHEAD_S <= time_s < each.end_s:
                keep[list(each.edges)] |= bit
            elif each.closed >= 0 and each.begin_s - _CLOSURE_AHEAD_S <= time_s < each.end_s:
                off[each.closed] |= bit
                closed.append((each, bit))
        off |= keep
        stays, closures = np.zeros(len(edges), bool), []
        if off.any():
            vehicles["audience"] = self._audiences(poll)
            row = owners(poll.route_start)
            stays = keep[edges] & vehicles["audience"][row] != 0
            for each, bit in closed:
                signs = _signs_before(poll, each)
                signs = signs[vehicles["audience"][row[signs]] & bit != 0]
                if each.sure and each.begin_s <= time_s:  # We may as well find them a way round, and sooner.
                    vehicles["told"][row[signs]] |= bit
                    onto = self._network.turn_to[self._network.links["turn"]] == each.closed
                    closures += [(link, each.begin_s, each.end_s, bit) for link in np.flatnonzero(onto)]
                else:
                    stays[signs] = True
        self._keep_vias(poll)
        stays |= self._may_lose_arrival_edge(poll, time_s)
        return Effects(off & _EVERYBODY != 0, off, np.array(closures, LINK_CLOSURE), stays)

    def _audiences(self, poll: Poll) -> list[int]:
        bits = [_EVERYBODY | self._type_bits[name] for name in poll.types]
        for row, tracked in enumerate(poll.tracked if self._parking_bits else ()):
            for place in tracked.stopping_places:
                bits[row] |= self._parking_bits[place]
        return bits

    def _may_lose_arrival_edge(self, poll: Poll, time_s: float) -> Flags:
        """Where vehicles with an arrivalEdge meet a closure's rerouter. It sends them on to the end of their route."""
        signs = [edge for each in self._notices if time_s < each.end_s for edge in each.edges]
        if not signs:
            return np.zeros(len(poll.route_edges), bool)
        has_one = np.array([bool(each.plan.arrival_edge) for each in poll.tracked], bool)
        return np.isin(poll.route_edges, signs) & has_one[owners(poll.route_start)]

    def _keep_vias(self, poll: Poll) -> None:
        """SUMO does not note the edge that a rerouter has sent a vehicle over, so all that it could be are kept."""
        for tracked in poll.tracked if self._vias else ():
            for edge in self._vias.keys() & tracked.route.tolist():
                tracked.keeps |= self._vias[edge]


def _signs_before(poll: Poll, trigger: Trigger) -> Longs:
    """The places in the routes where vehicles meet a rerouter on their way to the road that it closes."""
    start, edges = poll.route_start, poll.route_edges
    closed = np.append(np.flatnonzero(edges == trigger.closed), len(edges))
    signs = np.flatnonzero(np.isin(edges, trigger.edges))
    route_end = start[np.searchsorted(start, signs, "right")]
    return signs[closed[np.searchsorted(closed, signs, "right")] < route_end]

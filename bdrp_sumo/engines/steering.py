"""Who can be steered, and how late a change of route can still be driven."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records
from bdrp_sumo.model.network import Network, divided

KEEP_THEIR_ROUTES = classes.mask(
    ["bus", "tram", "rail_urban", "rail", "rail_electric", "rail_fast", "subway", "cable_car", "ship", "aircraft"]
)
"""Classes that run on a line."""
_LANE_CHANGE_M = 15.0
"""The room that one change of lane takes from a standstill, ..."""
_LANE_CHANGE_S = 2.0
"""... and the time that it adds at speed."""
_QUEUE_SPEED_MS = 2.0
_STUCK_S = 20.0
"""A driver who is let into the next lane at all has mostly been by then."""
_SHORT_EDGE_M = 30.0
"""On a shorter edge there is no changing lanes, so the lane has to be right before it."""


def is_round_trip(route: Sequence[object]) -> bool:
    """Whether it passes a road twice. Its driver is not just on the way to its end, so no strategy may shorten it."""
    return len(set(route)) < len(route)


def stopping_m(speed_ms: Any, reaction_s: Any, brake_ms2: Any) -> Any:
    """The distance that it takes to react and come to a stop. It takes numbers or arrays."""
    return speed_ms * reaction_s + speed_ms**2 / (2 * brake_ms2)


class Steering:
    def __init__(self, network: Network) -> None:
        self._network = network
        self.divided = divided(network, network.lane_allow, network.change_allow)
        self._changes = _lane_changes(network, self.divided)
        self._most_changes = np.maximum.reduceat(self._changes, network.lane_start[:-1])
        self._has_choice = np.diff(network.turn_start) > 1
        links = network.links
        # Each lane with each edge that it leads onto, as one number.
        self._ways = links["from_lane"].astype(np.int64) * len(network.edge_ids) + network.turn_to[links["turn"]]

    def divide(self, lane_allow: Longs, change_allow: Longs | None) -> None:
        """Follow closures of single lanes, and changed markings."""
        network = self._network
        self.divided = divided(network, lane_allow, network.change_allow if change_allow is None else change_allow)

    def first(self, vehicles: Records, brake_m: Floats, start: Ints, edges: Ints, turn_allow: Longs) -> Ints:
        """For each vehicle, the place in its route of the first junction at which it can still take any exit.

        It must be able to stop before that junction, for the new exit may be red or minor. If some exit needs
        another lane, it must also be able to get there before it reaches the queue in that lane. Where it cannot change
        lanes freely, it chooses only if it is known to be in one lane, or can still sort itself into any beforehand.
        """
        network = self._network
        queue_alongside_m, queue_m = self._queues(vehicles)
        change_m = _LANE_CHANGE_M + _LANE_CHANGE_S * vehicles["speed_ms"]
        size = np.diff(start)
        first, distance_m = size - 1, -vehicles["position_m"]
        rows, place = np.flatnonzero(size > 1), 0
        unsure, sorting_m = vehicles["lane"] < 0, np.zeros(len(size))
        while len(rows):
            edge, lane = edges[start[rows] + place], vehicles["lane"][rows]
            if place:
                unsure[rows] |= distance_m[rows] < np.maximum(brake_m[rows], sorting_m[rows])
            unsure[rows] &= self.divided[edge] & vehicles["vclass"][rows] != 0
            others = network.lane_count[edge] - 1
            sorting_m[rows] = np.where(others > 0, others * change_m[rows] + queue_m[edge], 0.0)
            distance_m[rows] += network.length_m[edge]
            in_lane = (lane >= 0) & (place == 0)
            changes = np.where(in_lane, self._changes[lane], self._most_changes[edge])
            queue = np.where(in_lane, queue_alongside_m[lane], queue_m[edge])
            changing_m = np.where(changes > 0, changes * change_m[rows] + queue, 0.0)
            # Who faces a closed road has nothing to lose by a late change of lane.
            changing_m[_barred(network, edge, edges[start[rows] + place + 1], vehicles["vclass"][rows], turn_allow)] = 0
            if not place:  # Nor has one who is stuck in the wrong lane already.
                changing_m[self._stuck(vehicles, rows, edges[start[rows] + 1])] = 0
            in_time = self._has_choice[edge] & (distance_m[rows] >= np.maximum(brake_m[rows], changing_m))
            in_time &= ~unsure[rows]
            first[rows[in_time]] = place
            place += 1
            rows = rows[~in_time & (size[rows] > place + 1)]
        return first

    def _stuck(self, vehicles: Records, rows: Longs, onto: Ints) -> Longs:
        """The places in `rows` of those who have long stood at the end of a lane that does not lead `onto` an edge."""
        network = self._network
        at_the_end = network.length_m[vehicles["edge"]] - vehicles["position_m"] < _SHORT_EDGE_M
        places = np.flatnonzero((at_the_end & (vehicles["halted_s"] > _STUCK_S) & (vehicles["lane"] >= 0))[rows])
        wanted = vehicles["lane"][rows[places]].astype(np.int64) * len(network.edge_ids) + onto[places]
        return places[~np.isin(wanted, self._ways)]

    def _queues(self, vehicles: Records) -> tuple[Floats, Floats]:
        """The longest queue in the other lanes beside each lane, and the longest on each edge."""
        network = self._network
        slow = (vehicles["lane"] >= 0) & (vehicles["speed_ms"] < _QUEUE_SPEED_MS)
        lane_m = np.bincount(vehicles["lane"][slow], vehicles["space_m"][slow], len(network.lane_ids))
        lane_m = np.minimum(lane_m, network.length_m[network.lane_edge])
        longest_m = np.maximum.reduceat(lane_m, network.lane_start[:-1])
        is_longest = lane_m == longest_m[network.lane_edge]
        alone = np.add.reduceat(is_longest.astype(int), network.lane_start[:-1]) == 1
        second_m = np.maximum.reduceat(np.where(is_longest, 0.0, lane_m), network.lane_start[:-1])
        at = network.lane_edge
        return np.where(is_longest & alone[at], second_m[at], longest_m[at]), longest_m


def _barred(network: Network, edge: Ints, onto: Ints, vclass: Longs, turn_allow: Longs) -> Flags:
    return np.append(turn_allow, -1)[network.turns(edge, onto)] & vclass == 0


def _lane_changes(network: Network, is_divided: Longs) -> Ints:
    """From each motor lane, the most changes of lane that any exit of its edge can need."""
    links = network.links[network.link_allow(network.lane_allow) & classes.MOTOR != 0]
    changes = np.zeros(len(network.lane_ids), np.int32)
    edge, onto = network.turn_from[links["turn"]], network.turn_to[links["turn"]]
    if len(links):
        turn_begins = np.flatnonzero(np.diff(links["turn"], prepend=-1))
        for offset in range(int(np.diff(network.lane_start).max())):
            lane = np.minimum(network.lane_start[edge] + offset, network.lane_start[edge + 1] - 1)
            nearest = np.minimum.reduceat(np.abs(links["from_lane"] - lane), turn_begins)
            np.maximum.at(changes, lane[turn_begins], nearest.astype(np.int32))
    sorts_early = (network.length_m[onto] < _SHORT_EDGE_M) & (network.lane_count[onto] > 1)
    sorts_early &= network.lane_count[edge] > 1
    np.maximum.at(changes, links["from_lane"][sorts_early], 1)
    before_divided = np.isin(network.lane_edge, edge[is_divided[onto] & classes.BIT["passenger"] != 0])
    changes[before_divided] = np.maximum(changes, network.lane_count[network.lane_edge] - 1)[before_divided]
    return np.where(network.lane_allow & classes.MOTOR != 0, changes, np.minimum(changes, 1))

"""Divided edges, on which a solid line or a lane of another class keeps a vehicle from reaching every lane."""

import numpy as np

from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Longs, Records, spans
from bdrp_sumo.model.network import Network

LEFT, RIGHT = 0, 1
"""The columns of `change_allow`. Left is towards the higher lane number, also where traffic keeps left."""
ANY_LANE = -1
"""A set of one edge's lanes is a number with one bit for each, the rightmost first."""

PASSAGE = np.dtype(
    [
        ("turn", "i4"),
        ("place", "i4"),  # Where it leads: an edge, or for a lane of a divided edge the number of edges plus that lane.
        ("from_lanes", "i8"),
        ("to_lanes", "i8"),
        ("allow", "i8"),  # Classes that can change from that lane to one that has this link, and take it.
    ],
    align=True,
)
"""A way through a turn for a vehicle that is in a given lane."""


def divided(network: Network, lane_allow: Longs, change_allow: Longs) -> Longs:
    """By edge: the classes that cannot get from each of their lanes to each other."""
    count, first = np.diff(network.lane_start), network.lane_start[:-1]
    found, seen, cut_off = (np.zeros(len(count), np.int64) for _ in range(3))
    for offset in range(1, int(count.max())):
        edges = np.flatnonzero(count > offset)
        lane = first[edges] + offset
        joined = lane_allow[lane - 1] & change_allow[lane - 1, LEFT] & lane_allow[lane] & change_allow[lane, RIGHT]
        seen[edges] |= lane_allow[lane - 1]
        cut_off[edges] |= seen[edges] & ~joined
        found[edges] |= cut_off[edges] & lane_allow[lane]
    return found & ~classes.BIT["pedestrian"]


def passages(network: Network, lane_allow: Longs, change_allow: Longs, link_allow: Longs) -> tuple[Longs, Records]:
    """By turn, the classes for which it begins or ends on a divided edge, and the passages of all such turns."""
    split = divided(network, lane_allow, change_allow)
    by_lane = split[network.turn_from] | split[network.turn_to]
    link = np.flatnonzero(by_lane[network.links["turn"]])
    edge = network.turn_from[network.links["turn"][link]]
    count = np.diff(network.lane_start)[edge]
    lane, link, edge = spans(network.lane_start[edge], count), np.repeat(link, count), np.repeat(edge, count)
    links, found = network.links[link], np.zeros(len(link), PASSAGE)
    onto = network.turn_to[links["turn"]]
    found["turn"], found["allow"] = links["turn"], link_allow[link]
    found["from_lanes"] = 1 << lane - network.lane_start[edge]
    found["to_lanes"] = np.where(split[onto], np.int64(1) << links["to_lane"] - network.lane_start[onto], ANY_LANE)
    found["place"] = np.where(split[onto], len(split) + links["to_lane"], onto)
    while (step := np.sign(links["from_lane"] - lane)).any():
        may_change = change_allow[lane, np.where(step > 0, LEFT, RIGHT)] & lane_allow[lane + step]
        found["allow"] &= np.where(step, may_change, classes.ALL)
        lane = lane + step
    return by_lane, found[found["allow"] != 0]


def own_lanes(network: Network, vehicles: Records) -> Longs:
    """The lane that each vehicle is in, as a set."""
    offset = np.maximum(vehicles["lane"] - network.lane_start[vehicles["edge"]], 0).astype(np.int64)
    return np.where(vehicles["lane"] >= 0, 1 << offset, ANY_LANE)

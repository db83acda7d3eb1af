"""The road network as arrays: edges joined by turns, each turn made of lane-to-lane links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records, components, owners, spans
from bdrp_sumo.model.signals import Signal

CAR_SPACE_M = 7.5
"""What SUMO's default car takes up in a queue: its length and its minimum gap."""

LINK = np.dtype(
    [
        ("turn", "i4"),
        ("from_lane", "i4"),
        ("to_lane", "i4"),
        ("allow", "i8"),  # Classes that the link itself and its way across the junction admit.
        ("length_m", "f8"),  # Across the junction.
        ("speed_ms", "f8"),
        ("bay_m", "f8"),  # Length of the place inside the junction where it waits for a gap; 0 if it has none.
        ("signal", "i4"),  # -1 without one.
        ("signal_index", "i4"),  # Its letter in the signal's states.
        ("minor", "?"),  # It gives way when no signal says otherwise.
        ("rule", "u1"),  # SUMO's letter for how it does, such as s for a stop sign.
        ("keeps_clear", "?"),  # Drivers wait before the junction until there is room behind it.
        ("u_turn", "?"),
    ],
    align=True,
)


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Roads that vehicles drive on. Junction interiors, crossings and district connectors are not edges.

    A strategy has it as `self.network`.

    Attributes:
        edge_ids: By edge: SUMO's id.
        edge_index: A dict from an edge's id to its number.
        length_m: By edge: its length.
        speed_ms: By edge: its speed limit in the network file.
        lane_count: By edge: its lanes for motor traffic, at least one.
        storage: By edge: how many default cars stand on it in a full jam.
        turn_from: For each turn, whoever may take it: the edge that it leaves.
        turn_to: For each turn: the edge that it enters.

    Example:
        exits = self.network.turn_to[self.network.turn_from == self.network.edge_index["6to7"]]
    """

    edge_ids: Sequence[str]
    edge_from: Ints
    edge_to: Ints
    length_m: Floats
    edge_shapes: Sequence[str]  # As SUMO writes them: "x,y x,y ...".
    edge_types: Sequence[str]  # Such as highway.residential, or empty.
    edge_names: Sequence[str]  # Of the street, or empty.
    location: Mapping[str, str]  # The attributes of the network's <location>, with its offset and projection.
    node_ids: Sequence[str]
    node_xy: Floats
    lane_ids: Sequence[str]
    lane_start: Ints  # The lanes of each edge, rightmost first.
    lane_speed_ms: Floats
    lane_allow: Longs
    change_allow: Longs  # By lane: the classes that may change to the next higher lane, and to the next lower.
    class_limits_ms: Mapping[str, Mapping[int, float]]  # By edge type and class: limits that replace the lanes' own.
    turn_start: Ints  # The turns out of each edge.
    turn_to: Ints
    link_start: Ints  # The links of each turn.
    links: Records  # Of LINK.
    inside_lanes: Mapping[str, int]  # The link that each lane inside a junction is part of.
    foe_start: Ints  # The links that each link gives way to.
    foes: Ints
    signals: Sequence[Signal]

    @cached_property
    def edge_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.edge_ids)}

    @cached_property
    def lane_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.lane_ids)}

    @cached_property
    def lane_edge(self) -> Ints:
        return owners(self.lane_start)

    @cached_property
    def turn_from(self) -> Ints:
        return owners(self.turn_start)

    @cached_property
    def lane_group(self) -> Ints:
        """Each turn's group. Turns that share lanes, directly or through others, share a queue."""
        turns = len(self.turn_to)
        return components(turns + len(self.lane_ids), self.links["turn"], turns + self.links["from_lane"])[:turns]

    @cached_property
    def crossers(self) -> tuple[Longs, Longs]:
        """Pairs of an edge and a turn that crosses a way into it, and so is blocked if that edge overflows."""
        one, other = self.links["turn"][owners(self.foe_start)], self.links["turn"][self.foes]
        edge, turn = self.turn_to[np.append(one, other)].astype(np.int64), np.append(other, one)
        return np.divmod(np.unique((edge * len(self.turn_to) + turn)[self.turn_to[turn] != edge]), len(self.turn_to))

    @cached_property
    def lane_count(self) -> Ints:
        """Lanes for motor traffic on each edge, at least one."""
        motor = self.lane_edge[self.lane_allow & classes.MOTOR != 0]
        return np.maximum(np.bincount(motor, minlength=len(self.edge_ids)), 1).astype(np.int32)

    @cached_property
    def storage(self) -> Floats:
        """How many default cars stand on each edge in a full jam."""
        return np.maximum(self.length_m / CAR_SPACE_M, 1.0) * self.lane_count

    @cached_property
    def speed_ms(self) -> Floats:
        """Each edge's speed limit in the network file."""
        return self.edge_speeds(self.lane_speed_ms)

    @cached_property
    def free_s(self) -> Floats:
        """The time that each edge takes at that limit."""
        return self.length_m / self.speed_ms

    @cached_property
    def crossing_s(self) -> Floats:
        """The time that each turn takes across its junction."""
        across_s = self.links["length_m"] / np.maximum(self.links["speed_ms"], 1.0)
        return np.minimum.reduceat(across_s, self.link_start[:-1])

    def edge_speeds(self, lane_speed_ms: Floats) -> Floats:
        """The limit on each edge's fastest motor lane. It is never 0, so that times stay finite."""
        motor = self.lane_allow & classes.MOTOR != 0
        has_motor = np.logical_or.reduceat(motor, self.lane_start[:-1])[self.lane_edge]
        counted = np.where(motor | ~has_motor, lane_speed_ms, 0.0)
        return np.maximum(np.maximum.reduceat(counted, self.lane_start[:-1]), 0.01)

    def edge_allow(self, lane_allow: Longs) -> Longs:
        """The classes that can use each edge, given those that each lane admits."""
        return np.bitwise_or.reduceat(lane_allow, self.lane_start[:-1])

    def link_allow(self, lane_allow: Longs) -> Longs:
        """The classes that can take each link, given those that each lane admits."""
        return self.links["allow"] & lane_allow[self.links["from_lane"]] & lane_allow[self.links["to_lane"]]

    def turn_allow(self, lane_allow: Longs) -> Longs:
        """The classes that can take each turn, given those that each lane admits."""
        return self.by_turn(self.link_allow(lane_allow))

    def by_turn(self, link_allow: Longs) -> Longs:
        """The classes that can take each turn, given those that can take each link."""
        return np.bitwise_or.reduceat(link_allow, self.link_start[:-1])

    def turns(self, from_edges: ArrayLike, to_edges: ArrayLike) -> Ints:
        """The turn between each pair of edges, or -1 where there is none."""
        wanted = np.asarray(from_edges, np.int64) * len(self.edge_ids) + np.asarray(to_edges, np.int64)
        found = np.searchsorted(self._turn_keys, wanted)
        return np.where(self._turn_keys[found] == wanted, found, -1).astype(np.int32)

    @cached_property
    def _turn_keys(self) -> Longs:
        keys = self.turn_from.astype(np.int64) * len(self.edge_ids) + self.turn_to
        return np.append(keys, np.iinfo(np.int64).max)

    def shape(self, edge: int) -> Floats:
        """An edge's course as rows of x and y, in metres."""
        return np.array([point.split(",")[:2] for point in self.edge_shapes[edge].split()], float)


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


def turns_along(network: Network, edges: Ints, start: Ints) -> Ints:
    """Beside the edges of routes that begin at `start`: the turn at each edge's end, or -1."""
    turns = network.turns(edges, np.roll(edges, -1))
    turns[start[1:] - 1] = -1
    return turns


def own_limits_ms(network: Network, edges: Ints, vclass: Longs, limits_ms: Floats) -> Floats:
    """For vehicles of these classes on these edges: `limits_ms`, but where a class has a limit of its own."""
    if not network.class_limits_ms:
        return limits_ms
    own_ms, kinds = limits_ms.copy(), np.array(network.edge_types, object)[edges]
    for kind, limits in network.class_limits_ms.items():
        for bit, limit_ms in limits.items():
            own_ms[(kinds == kind) & (vclass & bit != 0)] = max(limit_ms, 0.01)
    return np.where(limits_ms < network.speed_ms[edges], np.minimum(own_ms, limits_ms), own_ms)


def own_lanes(network: Network, vehicles: Records) -> Longs:
    """The lane that each vehicle is in, as a set."""
    offset = np.maximum(vehicles["lane"] - network.lane_start[vehicles["edge"]], 0).astype(np.int64)
    return np.where(vehicles["lane"] >= 0, 1 << offset, ANY_LANE)

"""What a strategy sees of the traffic at one moment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records, spans, starts
from bdrp_sumo.model.classes import NAMES
from bdrp_sumo.model.network import Network, turns_along
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.signals import RunningSignals, as_planned

HALTED_MS = 1.0
"""A slower vehicle is part of a queue."""

VEHICLE = np.dtype(
    [
        ("key", "i8"),  # The same in every snapshot of a run. Keys count up from 0.
        ("edge", "i4"),  # Inside a junction, the edge that it is about to enter.
        ("origin", "i4"),  # The edge on which it set off.
        ("lane", "i4"),  # Index into the network's lanes, or -1 if unknown.
        ("position_m", "f8"),  # Of its front, from the start of `edge`; 0 inside a junction.
        ("speed_ms", "f8"),
        ("halted_s", "f8"),  # How long it has stood still, not counting planned stops.
        ("on_road", "?"),  # False while it waits to depart.
        ("depart_s", "f8"),  # When it was or is due to depart.
        ("vclass", "i8"),  # One bit of model.classes.
        ("audience", "i8"),  # Its bits of classes.AUDIENCES.
        ("told", "i8"),  # Those of them for which a rerouter ahead is sure to send it round a closed road.
        ("space_m", "f8"),  # Length and minimum gap.
        ("max_speed_ms", "f8"),
        ("speed_factor", "f8"),
        ("accel_ms2", "f8"),
        ("tau_s", "f8"),
        ("known", "?"),  # Whether its route is known. If not, the route holds `edge` alone.
        ("steerable", "?"),  # Whether a strategy may reroute it now.
        # A reroute replaces route[first : last + 1] by another path between the same two edges. Up to `first` it is
        # too late to change, and `last` is the next stop, via edge or the destination. Steerable implies first < last.
        ("first", "i4"),
        ("last", "i4"),
        ("turned_back", "i4"),  # 1 + the edge that an incident has kept it from since the last snapshot, or else 0.
    ],
    align=True,
)

RESTRICTION = np.dtype(
    [
        ("lane", "i4"),
        ("begin_s", "f8"),
        ("end_s", "f8"),
        ("barred", "i8"),  # Classes that may not enter; 0 if the lane is only slowed.
        ("speed_ms", "f8"),  # Infinite if the lane is not slowed.
    ],
    align=True,
)

LINK_CLOSURE = np.dtype(
    [
        ("link", "i4"),
        ("begin_s", "f8"),
        ("end_s", "f8"),
        ("barred", "i8"),  # Classes that may not take it, or audiences that keep off it once they are told.
    ],
    align=True,
)


@dataclass(frozen=True, eq=False, repr=False)
class Snapshot:
    """The traffic at one moment: vehicles on the road, waiting to depart, or due before the next snapshot.

    Parked ones are left out. A vehicle is its number in one snapshot: to remember it from step to step, use its id.

    Attributes:
        time_s: The simulation's time.
        ids: Each vehicle's id. Like the next two, it is empty text for a vehicle that is not connected.
        types: Each vehicle's type.
        classes: Each vehicle's class in SUMO, such as "passenger" or "truck".

    Example:
        trucks = [vehicle for vehicle in snapshot.steerable() if snapshot.classes[vehicle] == "truck"]
    """

    time_s: float
    ids: Sequence[str]
    types: Sequence[str]
    vehicles: Records  # Of VEHICLE.
    route_start: Ints
    route_edges: Ints  # What is left of each route, starting with the vehicle's `edge`.
    lane_speed_ms: Floats  # Limits in force, without unannounced incidents.
    lane_allow: Longs  # Permissions in force, with all closures but unannounced incidents.
    restrictions: Records  # Of RESTRICTION: timed closures and announced incidents, in force or to come.
    signals: RunningSignals
    keep_off: Flags  # By edge: no advice adds it to a route.
    turn_count: Longs  # Vehicles that have taken each turn so far.
    arrival_count: Longs  # Trips that have ended on each edge so far.
    teleport_s: float  # After how long a stuck vehicle is moved on. Infinite if it never is.
    # By edge: the classes and audiences that the scenario would divert or remove there. No advice adds it for them,
    # even to get round a closure. Where that is everybody, `keep_off` has it too.
    keep_off_for: Longs = field(default_factory=lambda: np.zeros(1, np.int64))
    link_closures: Records = field(default_factory=lambda: np.zeros(0, LINK_CLOSURE))  # In force or to come.
    change_allow: Longs | None = None  # If it may differ from the network's.
    # By key: the edges that a vehicle has left behind, if this is the first snapshot to find it past its origin.
    driven: Mapping[int, Ints] = field(default_factory=dict)

    @cached_property
    def classes(self) -> list[str]:
        """Each vehicle's class in SUMO, such as "passenger" or "truck". Empty text for one that is not connected."""
        bits = self.vehicles["vclass"].tolist()
        return [NAMES[bit.bit_length() - 1] if name else "" for bit, name in zip(bits, self.ids, strict=True)]

    def halted(self) -> Flags:
        """Which vehicles are part of a queue, or at a stop."""
        return self.vehicles["on_road"] & (self.vehicles["speed_ms"] < HALTED_MS)

    def route_turns(self, network: Network) -> Ints:
        """Beside `route_edges`: the turn at each edge's end, or -1."""
        return turns_along(network, self.route_edges, self.route_start)

    def link_allow(self, network: Network) -> Longs:
        """The classes that can take each link now."""
        allow, closures = network.link_allow(self.lane_allow), self.link_closures
        closures = closures[(closures["begin_s"] <= self.time_s) & (self.time_s < closures["end_s"])]
        np.bitwise_and.at(allow, closures["link"], ~closures["barred"])
        return allow

    def steerable(self) -> Longs:
        """The vehicles that can be rerouted now, some of which are still to depart.

        Returns:
            An array of their numbers.

        Example:
            names = [snapshot.ids[vehicle] for vehicle in snapshot.steerable()]
        """
        return np.flatnonzero(self.vehicles["steerable"])

    def vehicle_counts(self) -> Longs:
        """How many vehicles are on each edge, connected or not.

        Returns:
            Vehicles by edge.

        Example:
            full = snapshot.vehicle_counts() > 0.8 * self.network.storage
        """
        return np.bincount(self.vehicles["edge"][self.vehicles["on_road"]], minlength=len(self.arrival_count))

    def mean_speeds_ms(self) -> Floats:
        """The mean speed of the vehicles on each edge.

        Returns:
            Metres a second by edge. NaN where there are no vehicles.

        Example:
            slow = snapshot.mean_speeds_ms() < 0.5 * self.network.speed_ms
        """
        on_road, counts = self.vehicles[self.vehicles["on_road"]], self.vehicle_counts()
        return np.bincount(on_road["edge"], on_road["speed_ms"], len(counts)) / np.where(counts, counts, np.nan)

    def route(self, vehicle: int) -> Ints:
        """What is left of a vehicle's route.

        Args:
            vehicle: Its number in this snapshot.

        Returns:
            Edge numbers, from its present edge on. Of an unconnected vehicle, only the present one.

        Example:
            destination = self.network.edge_ids[snapshot.route(vehicle)[-1]]
        """
        return self.route_edges[self.route_start[vehicle] : self.route_start[vehicle + 1]]

    def leg(self, vehicle: int) -> Ints:
        """The part of a steerable vehicle's route that a `Reroute` replaces.

        Args:
            vehicle: Its number in this snapshot.

        Returns:
            Edge numbers, from the first at whose end it can still choose, to its next stop, via edge or destination.

        Example:
            meets_it = self.network.edge_index["6to7"] in snapshot.leg(vehicle)
        """
        record = self.vehicles[vehicle]
        return self.route(vehicle)[record["first"] : record["last"] + 1]

    def rerouted(self, reroutes: Sequence[Reroute]) -> "Snapshot":
        """The same traffic, had this advice been taken."""
        if not reroutes:
            return self
        paths = {each.vehicle: each.path for each in reroutes}
        rows = np.fromiter(paths, np.int64, len(paths))
        vehicles = self.vehicles.copy()
        # Each route is three pieces of a pool: what comes before its leg, a new path, and what comes after the leg.
        pool = np.concatenate((self.route_edges, *paths.values()), dtype=np.int32)
        begin = np.repeat(self.route_start[:-1, None], 3, axis=1)
        size = np.zeros_like(begin)
        size[:, 0] = np.diff(self.route_start)
        size[rows, 2] = size[rows, 0] - vehicles["last"][rows] - 1
        size[rows, 1] = [len(path) for path in paths.values()]
        size[rows, 0] = vehicles["first"][rows]
        begin[rows, 1] = len(self.route_edges) + starts(size[rows, 1])[:-1]
        begin[rows, 2] += vehicles["last"][rows] + 1
        vehicles["last"][rows] = vehicles["first"][rows] + size[rows, 1] - 1
        edges = pool[spans(begin.ravel(), size.ravel())]
        return replace(self, vehicles=vehicles, route_start=starts(size.sum(axis=1)), route_edges=edges)


def empty_snapshot(network: Network, time_s: float = 0.0) -> Snapshot:
    """Open roads with nobody on them."""
    return Snapshot(
        time_s=time_s,
        ids=(),
        types=(),
        vehicles=np.zeros(0, VEHICLE),
        route_start=np.zeros(1, np.int32),
        route_edges=np.zeros(0, np.int32),
        lane_speed_ms=network.lane_speed_ms,
        lane_allow=network.lane_allow,
        restrictions=np.zeros(0, RESTRICTION),
        signals=as_planned(network.signals, time_s),
        keep_off=np.zeros(len(network.edge_ids), bool),
        turn_count=np.zeros(len(network.turn_to), np.int64),
        arrival_count=np.zeros(len(network.edge_ids), np.int64),
        teleport_s=300.0,
    )

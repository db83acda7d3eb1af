"""A scenario's vehicles in the traffic model: their routes, and the stops on them."""

import math
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from bdrp_sumo.ctm import cells
from bdrp_sumo.ctm.layout import build_layout
from bdrp_sumo.ctm.state import new_cars, start
from bdrp_sumo.inputs.demand import Demand
from bdrp_sumo.inputs.demand.fastest_paths import fastest_paths
from bdrp_sumo.inputs.demand.vtypes import column
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records, spans, starts
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.signals import Signal, as_planned

_SPARE_EDGES = 1 << 16


class World:
    """The model's state, and a pool of routes that grows as vehicles are rerouted.

    `stop_at` lies beside the pool and holds a row of the demand's stops, or -1. It is empty if nobody stops.
    """

    def __init__(
        self, network: Network, demand: Demand, plans: Sequence[Signal], begin_s: float, teleport_s: float
    ) -> None:
        self.network = network
        self.demand = demand
        self.plans = plans
        cars, stops = _cars(network, demand), demand.stops
        self.route_end: Ints = cars["end"].copy()  # A car's own `end` comes sooner if it is to park on the way.
        self.reroutes = np.zeros(len(cars), np.int32)
        self.kerb_until_s: dict[int, float] = {}  # The cars that are to pull over at a closure, or have.
        self.walk_s: dict[int, float] = {}  # The cars that are to park short of one, and how long their drivers walk.
        self._changed: dict[int, Ints] = {}  # The whole routes of the cars that were rerouted.
        self.stop_at = np.full(len(demand.route_edges) if len(stops) else 0, -1, np.int32)
        self.stop_at[stops["cursor"]] = np.arange(len(stops))
        dwell_s = np.zeros(len(self.stop_at), np.float32)
        dwell_s[stops["cursor"]] = np.where(stops["halts"] & ~stops["parking"], stops["duration_s"], 0.0)
        self.state = start(
            build_layout(network, float(np.median(cars["space_m"])) if len(cars) else CAR_SPACE_M, plans),
            cars,
            demand.route_edges,
            as_planned(plans, begin_s),
            begin_s=begin_s,
            teleport_s=teleport_s,
            dwell_s=dwell_s,
        )
        self._shared = self._used = len(demand.route_edges)  # Beyond `_shared`, each stretch is one car's own.
        self._active, self._listed = np.zeros(0, np.int64), 0

    @property
    def time_s(self) -> float:
        return float(self.state.clock["time_s"][0])

    def active(self, until_s: float) -> Longs:
        """The cars that are due before this time and have not arrived."""
        departs_s = self.demand.trips["depart_s"]
        due = bisect_left(departs_s, until_s)
        self._active = np.append(self._active, np.arange(self._listed, due))
        self._active = self._active[np.isnan(self.state.cars["arrived_s"][self._active])]
        self._listed = max(self._listed, due)
        return self._active[: np.searchsorted(self._active, due)]

    def ahead(self, numbers: Longs) -> tuple[Longs, Ints]:
        """The places in the pool that these cars have yet to drive, from their present edge, as a ragged array."""
        cursor = self.state.cars["cursor"][numbers]
        sizes = self.route_end[numbers] - cursor
        return spans(cursor, sizes), starts(sizes)

    def whole_route(self, number: int) -> Ints:
        """What a car has driven, and what it has yet to."""
        trip = self.demand.trips[number]
        return self._changed.get(number, self.demand.route_edges[trip["begin"] : trip["end"]])

    def unshare(self, numbers: Longs) -> None:
        """Give each of these cars a copy of its route, in which its stops can be changed."""
        self._reserve(int((self.route_end[numbers] - self.state.cars["cursor"][numbers]).sum()))
        self._used = self._move(numbers, self._pools(), self._used)

    def aim(self, number: int) -> None:
        """Have the model take a car to where it next parks, or else to its destination."""
        cars, stops = self.state.cars, self.demand.stops
        cursor, end = cars["cursor"][number], self.route_end[number]
        position_m = self.demand.trips["arrival_m"][number]
        for index in np.flatnonzero(self.stop_at[cursor:end] >= 0):
            stop = stops[self.stop_at[cursor + index]]
            if stop["parking"] and stop["halts"]:
                end, position_m = cursor + index + 1, stop["position_m"]
                break
        cars["end"][number] = end
        cars["short_m"][number] = self.network.length_m[self.state.routes[end - 1]] - position_m

    def replace(self, number: int, first: int, last: int, path: Ints) -> bool:
        """Put a path in place of the edges `first` to `last` of what is left of a car's route, if it can follow."""
        if number in self.kerb_until_s:
            return False
        cars = self.state.cars
        change = len(path) - (last - first + 1)
        size = int(self.route_end[number] - cars["cursor"][number]) + change
        self._reserve(size)
        cursor, end = int(cars["cursor"][number]), int(cars["end"][number])
        route_end = int(self.route_end[number])
        begin, rejoins = self._used, self._used + first + len(path) - 1
        for pool, between in zip(self._pools(), (path[1:-1], 0.0, -1), strict=False):
            pool[begin : begin + first + 1] = pool[cursor : cursor + first + 1]
            pool[begin + first + 1 : rejoins] = between
            pool[rejoins : begin + size] = pool[cursor + last : route_end]
        if path[-1] != self.state.routes[rejoins]:  # The trip ends elsewhere.
            for pool, value in zip(self._pools(), (path[-1], 0.0, -1), strict=False):
                pool[rejoins] = value
        cars["cursor"][number] = begin
        cars["end"][number] = begin + end - cursor + (change if end > cursor + last else 0)
        if not cells.relink(self.state, number):
            cars["cursor"][number], cars["end"][number] = cursor, end
            return False
        driven = self.whole_route(number)[: cursor - route_end]
        self._changed[number] = np.concatenate((driven, self.state.routes[begin : begin + size]))
        self._used = self.route_end[number] = begin + size
        self.reroutes[number] += 1
        return True

    def end_short(self, number: int, first: int, path: Ints, walk_s: float) -> bool:
        """End a car's trip with this path, from the edge `first` of what is left of its route, and a walk."""
        cars = self.state.cars
        gate = cars["gate"][number]
        if first == 0 and len(path) == 1:
            cars["gate"][number] = -1
        if not self.replace(number, first, int(self.route_end[number] - cars["cursor"][number]) - 1, path):
            cars["gate"][number] = gate
            return False
        self.demand.trips["arrival_m"][number] = self.network.length_m[path[-1]]
        self.walk_s[number] = walk_s
        self.aim(number)
        return True

    def pull_over(self, number: int, place: int, until_s: float) -> bool:
        """Have a car park at the end of this edge of what is left of its route, unless it is to park sooner."""
        car = self.state.cars[number]
        if math.isnan(car["started_s"]) or car["end"] <= car["cursor"] + place + 1:
            return False
        car["end"] = car["cursor"] + place + 1
        car["short_m"] = 0.0
        if place == 0:
            car["gate"] = -1
        self.kerb_until_s[number] = until_s
        return True

    def reroute(
        self, numbers: Longs, first: Longs, last: Longs, *, lane_allow: Longs, speed_ms: Floats | None = None
    ) -> None:
        """Have each car take the fastest way between those two edges of its route, if there is one."""
        cars, routes = self.state.cars.take(numbers), self.state.routes
        origins, targets = routes[cars["cursor"] + first], routes[cars["cursor"] + last]
        for vclass in dict.fromkeys(cars["vclass"].tolist()):
            rows = np.flatnonzero(cars["vclass"] == vclass)
            for paths in fastest_paths(
                self.network,
                origins[rows],
                targets[rows],
                vclass=vclass,
                max_speed_ms=float(cars["max_speed_ms"][rows].max()),
                lane_allow=lane_allow,
                speed_ms=speed_ms,
            ):
                for index, path in paths.each():
                    if len(path):
                        row = rows[index]
                        self.replace(int(numbers[row]), int(first[row]), int(last[row]), path)

    def _pools(self) -> list[Records]:
        if not len(self.stop_at):
            return [self.state.routes]
        return [self.state.routes, self.state.dwell_s, self.stop_at]

    def _move(self, numbers: Longs, pools: list[Records], begin: int) -> int:
        """Copy what is left of these cars' routes to `pools`, from `begin` on. Returns where they end."""
        at, start = self.ahead(numbers)
        for new, old in zip(pools, self._pools(), strict=True):
            new[begin : begin + len(at)] = old[at]
        cars = self.state.cars
        shift = begin + start[:-1] - cars["cursor"][numbers]
        for column_of_cursors in (cars["cursor"], cars["end"], self.route_end):
            column_of_cursors[numbers] += shift
        return begin + len(at)

    def _reserve(self, size: int) -> None:
        """Make room at the end of the pool. A new pool leaves out the routes that were given up or driven."""
        if self._used + size <= len(self.state.routes):
            return
        cars = self.state.cars
        own = np.flatnonzero(cars["cursor"] >= self._shared)
        done = own[~np.isnan(cars["arrived_s"][own])]
        cars["cursor"][done] = cars["end"][done] = self.route_end[done] = 0
        own = np.setdiff1d(own, done, assume_unique=True)
        needed = int((self.route_end[own] - cars["cursor"][own]).sum()) + size
        capacity = self._shared + 2 * needed + max(_SPARE_EDGES, self._shared // 8)
        pools = [np.empty(capacity, old.dtype) for old in self._pools()]
        for new, old in zip(pools, self._pools(), strict=True):
            new[: self._shared] = old[: self._shared]
        self._used = self._move(own, pools, self._shared)
        self.state = self.state._replace(routes=pools[0])
        if len(self.stop_at):
            self.state, self.stop_at = self.state._replace(dwell_s=pools[1]), pools[2]


def _cars(network: Network, demand: Demand) -> Records:
    trips, types = demand.trips, demand.types
    cars = new_cars(len(trips))
    cars["cursor"], cars["end"] = trips["begin"], trips["end"]
    cars["depart_s"] = trips["depart_s"]
    cars["start_m"] = trips["depart_m"]
    cars["short_m"] = network.length_m[demand.route_edges[trips["end"] - 1]] - trips["arrival_m"]
    cars["speed_factor"] = trips["speed_factor"]
    for name in ("vclass", "accel_ms2", "tau_s", "sigma"):
        cars[name] = column(types, name)[trips["type"]]
    cars["space_m"] = (column(types, "length_m") + column(types, "min_gap_m"))[trips["type"]]
    desired_ms = column(types, "desired_speed_ms")[trips["type"]] * trips["speed_factor"]
    cars["max_speed_ms"] = np.minimum(column(types, "max_speed_ms")[trips["type"]], desired_ms)
    cars["sigma"] = np.minimum(cars["sigma"], 1.0)
    cars["speed_ms"] = np.minimum(trips["depart_speed_ms"], cars["max_speed_ms"])
    return cars

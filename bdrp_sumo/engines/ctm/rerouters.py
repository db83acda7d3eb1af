"""A scenario's own rerouters, which send the drivers who pass them round a closed road, whatever the strategy."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.engines.incidents import in_force, restricted
from bdrp_sumo.inputs.closures import read_closures
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.routing import fastest_paths
from bdrp_sumo.inputs.demand.values import look_up, number, time_s
from bdrp_sumo.inputs.options import is_true
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Flags, Floats, Longs, Records, owners

STEP_S = 10.0
"""How often drivers are told, while a road is closed."""


class _Notice(NamedTuple):
    """Tells a share of the drivers on some edges that another is closed."""

    edges: list[int]
    share: float
    begin_s: float
    end_s: float
    closed: int
    is_advice: bool  # Those who are not told, or have no other way, drive through.


class Rerouters:
    def __init__(self, config: Config, world: World, seed: int) -> None:
        self._world, network = world, world.network
        self.closures: Records = read_closures(config, network)
        self._notices = _read_notices(config, network.edge_index)
        self._heeds = np.random.default_rng([seed % 2**32, 1]).random(len(world.demand.ids))
        advice = {(each.closed, each.begin_s) for each in self._notices if each.is_advice}
        edges = network.lane_edge[self.closures["lane"]].tolist()
        binds = [key not in advice for key in zip(edges, self.closures["begin_s"].tolist(), strict=True)]
        self.enforced: Records = self.closures[np.array(binds, bool)]

    def next_s(self) -> float:
        """How far the model may run before the next `divert`."""
        now_s = self._world.time_s
        to_come = (each for each in self._notices if each.end_s > now_s)
        return min((each.begin_s if each.begin_s > now_s else now_s + STEP_S for each in to_come), default=math.inf)

    def divert(self, until_s: float) -> None:
        """Reroute those who can pass a rerouter before this time, and trips that get their route by then."""
        world, network = self._world, self._world.network
        notices = [each for each in self._notices if each.begin_s <= world.time_s < each.end_s]
        if not notices:
            return
        _, lane_allow = restricted(network.lane_speed_ms, network.lane_allow, in_force(self.closures, world.time_s))
        shares, closed = np.zeros(len(network.edge_ids)), np.zeros(len(network.edge_ids), bool)
        for notice in notices:
            shares[notice.edges], closed[notice.closed] = np.maximum(shares[notice.edges], notice.share), True
        open_to = np.where(closed, np.bitwise_or.reduceat(lane_allow, network.lane_start[:-1]), -1)

        cars, numbers = world.state.cars, world.active(until_s)
        at, start = world.ahead(numbers)
        row = owners(start)
        barred = open_to[world.state.routes[at]] & cars["vclass"][numbers][row] == 0
        legs = defaultdict(list)
        for index in np.unique(row[barred]).tolist():
            car = int(numbers[index])
            if leg := self._leg(car, barred[start[index] : start[index + 1]], shares, until_s):
                legs[int(cars["vclass"][car])].append((car, *leg))
        for vclass, group in legs.items():
            self._send_round(np.array(group), vclass, lane_allow)

    def _leg(self, car: int, barred: Flags, shares: Floats, until_s: float) -> tuple[int, int] | None:
        """The part of a car's route to replace: around the first closure after it is told, and between its stops."""
        world, network = self._world, self._world.network
        record = world.state.cars[car]
        places = slice(record["cursor"], world.route_end[car])
        route = world.state.routes[places]
        drive_s = network.length_m[route] / network.speed_ms[route]
        enters_s = max(record["ready_s"], world.time_s) + np.cumsum(drive_s) - drive_s - drive_s[0]
        told = (shares[route] > self._heeds[car]) & (enters_s < until_s)
        told[0] |= world.demand.trips["is_trip"][car] and math.isnan(record["started_s"])
        first = int(told.argmax())
        if not told.any() or not barred[first + 1 :].any():
            return None
        closure = first + 1 + int(barred[first + 1 :].argmax())
        stops = np.flatnonzero(world.stop_at[places] >= 0)
        return int(stops[stops < closure].max(initial=first)), int(stops[stops >= closure].min(initial=len(route) - 1))

    def _send_round(self, legs: Longs, vclass: int, lane_allow: Longs) -> None:
        world = self._world
        cars, routes = world.state.cars.take(legs[:, 0]), world.state.routes
        for paths in fastest_paths(
            world.network,
            routes[cars["cursor"] + legs[:, 1]],
            routes[cars["cursor"] + legs[:, 2]],
            vclass=vclass,
            max_speed_ms=float(cars["max_speed_ms"].max()),
            lane_allow=lane_allow,
        ):
            for (car, first, last), path in zip(
                legs[paths.rows], np.split(paths.edges, paths.start[1:-1]), strict=True
            ):
                if len(path):
                    world.replace(int(car), int(first), int(last), path)


def _read_notices(config: Config, edge_index: dict[str, int]) -> list[_Notice]:
    notices: list[_Notice] = []
    around: dict[str, Attributes] = {"rerouter": {}, "interval": {}}

    def start(tag: str, attributes: Attributes) -> None:
        if tag in around:
            around[tag] = attributes
        elif tag == "closingReroute" and not attributes["id"].startswith(":"):
            rerouter, interval = around["rerouter"], around["interval"]
            names = (name for name in rerouter["edges"].replace(";", " ").split() if not name.startswith(":"))
            notices.append(
                _Notice(
                    [look_up(edge_index, name, "edge") for name in names],
                    0.0 if is_true(rerouter.get("off", "")) else number(rerouter, "probability", 1.0),
                    time_s(interval, "begin", 0.0),
                    time_s(interval, "end", math.inf),
                    look_up(edge_index, attributes["id"], "edge"),
                    not (attributes.get("allow") or attributes.get("disallow")),
                )
            )

    for path in config.additional_files:
        read_xml(path, start)
    return notices

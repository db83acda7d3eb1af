"""Networks and snapshots made by hand, for tests that need no simulator."""

import math
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from bdrp_sumo import Settings
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import starts
from bdrp_sumo.model.snapshot import RESTRICTION, VEHICLE, empty_snapshot
from bdrp_sumo.running.strategy_loading import strategy_class

CAR, BUS = classes.BIT["passenger"], classes.BIT["bus"]


@cache
def read(text):
    """The Network of one of tiny's networks."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tiny.net.xml")
        path.write_text(text, encoding="utf-8")
        return read_network(path)


def strategy(name, network, **settings):
    return strategy_class(name)(network, Settings(**{"strategy": name, "engine": "ctm", "seed": 1} | settings))


def edges(network, route):
    return [network.edge_index[name] for name in route.split()]


def names(network, path):
    return " ".join(network.edge_ids[edge] for edge in path)


def cars(route, count=1, **fields):
    """Steerable cars that drive at the start of their first edge. `fields` are those of VEHICLE."""
    return [(route, fields)] * count


def queue(route, count, **fields):
    """Cars that stand, and that nobody can steer."""
    return cars(route, count, **{"speed_ms": 0.0, "halted_s": 20.0, "position_m": 1e3, "steerable": False} | fields)


def snapshot(network, vehicles=(), *, time_s=0.0, closed=()):
    """`closed` holds (edge, begin_s, end_s)."""
    routes = [edges(network, route) for route, _ in vehicles]
    records = np.zeros(len(routes), VEHICLE)
    usual = {"lane": -1, "speed_ms": 13.0, "on_road": True, "vclass": CAR, "space_m": 7.5, "max_speed_ms": 50.0}
    usual |= {"speed_factor": 1.0, "accel_ms2": 2.6, "tau_s": 1.0, "known": True}
    for key, (route, (_, fields)) in enumerate(zip(routes, vehicles, strict=True)):
        own = {"key": key, "edge": route[0], "last": len(route) - 1, "steerable": len(route) > 1}
        for name, value in (usual | own | fields).items():
            records[name][key] = value
    records["position_m"] = np.minimum(records["position_m"], network.length_m[records["edge"]])
    restrictions, lane_allow = [], network.lane_allow.copy()
    for edge, begin_s, end_s in closed:
        for lane in np.flatnonzero(network.lane_edge == network.edge_index[edge]):
            restrictions.append((lane, begin_s, end_s, CAR | BUS, math.inf))
            if begin_s <= time_s < end_s:
                lane_allow[lane] &= ~(CAR | BUS)
    return replace(
        empty_snapshot(network, time_s),
        ids=[f"v{key}" for key in range(len(routes))],
        types=["car"] * len(routes),
        vehicles=records,
        route_start=starts([len(route) for route in routes]),
        route_edges=np.array([edge for route in routes for edge in route], np.int32),
        lane_allow=lane_allow,
        restrictions=np.array(restrictions, RESTRICTION),
    )


def advice(planner, seen):
    """Each advised vehicle's new path, by name."""
    return {each.vehicle: names(planner.network, each.path) for each in planner.plan(seen)}

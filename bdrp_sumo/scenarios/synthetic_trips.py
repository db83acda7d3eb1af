"""Synthetic demand that is shaped like taxi trips. None of it comes from measured trips."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.special import ndtri

from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.empty_road_routes import core_edges, direct_routes, fastest_routes, open_edges
from bdrp_sumo.scenarios.scenario_files import CAR, Vehicle

_HOTSPOTS = 6  # Stations, malls and hospitals.
_HOTSPOT_SHARE = 0.5
_HOTSPOT_RADIUS_M = 250.0
_MEDIAN_TRIP_M = 2500.0  # As the crow flies.
_TRIP_SPREAD = 0.5  # Standard deviation of the logarithm of that distance.
_CANDIDATES = 8
_KERB_LENGTH_M = 30.0
_KERB_SPEED_MS = 65 / 3.6  # Nobody is picked up on an expressway.
_GATE_SHARE = 0.3
_TRIPS_AT_A_PLACE = 20


def label(vehicles: int, duration_s: float, seed: int) -> str:
    when = f"over {duration_s:g} s" if duration_s else "at time 0"
    return f"Synthetic taxi-like demand, not measured trips: {vehicles} vehicles that depart {when}, seed {seed}."


def fleet(network: Network, vehicles: int, duration_s: float = 0.0, seed: int = 1) -> Iterator[Vehicle]:
    """Cars on their fastest free-flow routes, by departure. A smaller fleet is part of every larger one."""
    random = np.random.RandomState(seed)
    kerbs = _kerbs(network, core_edges(network))
    xy = middles(network)[kerbs]
    popularity = _popularity(xy, network.length_m[kerbs], random)
    draws = random.random_sample((vehicles, _CANDIDATES + 4))
    origins, destinations = pair_up(xy, popularity, draws[:, 2:], _MEDIAN_TRIP_M)
    routes = fastest_routes(network, kerbs[origins], kerbs[destinations])
    depart_s = np.floor(draws[:, 0] * duration_s)
    # In the first part of the road, which leaves room to reach the lane for the turn.
    position_m = (0.2 + 0.5 * draws[:, 1]) * network.length_m[kerbs[origins]]
    for trip in np.argsort(depart_s, kind="stable"):
        placing = f'departLane="best" departPos="{position_m[trip]:.1f}" departSpeed="0"'
        yield Vehicle(str(trip), depart_s[trip], routes[trip], placing)


def pool(network: Network, places: Sequence[Sequence[int]], size: int, seed: int) -> list[Vehicle]:
    """Trips for a fit to choose from: between streets, and the gates by which traffic enters and leaves the network.

    Each of the `places`, an edge or the two edges of a turn, gets trips of its own if few others pass it.
    """
    random = np.random.default_rng(seed)
    is_open = open_edges(network)
    usable = network.turn_allow(network.lane_allow) & CAR.vclass != 0
    edges = np.arange(len(is_open), dtype=np.int32)
    is_gate = is_open & ~(np.isin(edges, network.turn_from[usable]) & np.isin(edges, network.turn_to[usable]))
    streets = network.length_m * (is_open & ~is_gate & (network.speed_ms <= _KERB_SPEED_MS))
    gates = is_gate * network.lane_count * network.speed_ms
    weights = (1 - _GATE_SHARE) * streets / max(streets.sum(), 1) + _GATE_SHARE * gates / max(gates.sum(), 1)
    weights += 1e-9 * is_open  # For a ring of fast roads.
    draws = random.random((size, _CANDIDATES + 2))
    origins, destinations = pair_up(middles(network), weights, draws, _MEDIAN_TRIP_M)
    far_ends = random.choice(edges, size // 2, p=weights / weights.sum())
    destinations[: len(far_ends)] = far_ends  # Through traffic goes any distance.
    routes = [route for route in direct_routes(network, origins, destinations, CAR) if len(route) > 1]

    passing = Counter(place for route in map(np.ndarray.tolist, routes) for place in (*zip(route), *pairwise(route)))
    rare = [place for place in places if passing[tuple(place)] < _TRIPS_AT_A_PLACE and is_open[list(place)].all()]
    rare *= _TRIPS_AT_A_PLACE
    ends = random.choice(edges, len(rare), p=weights / weights.sum())
    heads = direct_routes(network, ends, np.array([place[0] for place in rare], np.int32), CAR)
    tails = direct_routes(network, np.array([place[-1] for place in rare], np.int32), ends, CAR)
    for place, head, tail in zip(rare, heads, tails, strict=True):
        routes += [np.append(head[:-1], place).astype(np.int32), np.append(place, tail[1:]).astype(np.int32)]
    return [Vehicle("", 0.0, route) for route in routes]


def middles(network: Network) -> Floats:
    """The point half way between the ends of each edge."""
    return (network.node_xy[network.edge_from] + network.node_xy[network.edge_to]) / 2


def pair_up(xy: Floats, weights: Floats, draws: Floats, median_m: float) -> tuple[Ints, Ints]:
    """An origin and a destination among the places for each row of uniform draws.

    The first draw is the distance wanted, which is log-normal. The second is the origin, and the rest are candidates,
    of which the one nearest to that distance is the destination.
    """
    places = np.searchsorted(np.cumsum(weights), draws[:, 1:] * weights.sum()).clip(max=len(xy) - 1).astype(np.int32)
    origins, candidates = places[:, 0], places[:, 1:]
    wanted_m = median_m * np.exp(_TRIP_SPREAD * ndtri(draws[:, :1]))
    miss_m = np.abs(np.linalg.norm(xy[candidates] - xy[origins, None], axis=2) - wanted_m)
    miss_m[candidates == origins[:, None]] = np.inf
    destinations = candidates[np.arange(len(draws)), miss_m.argmin(axis=1)]
    return origins, np.where(destinations == origins, (origins + 1) % len(xy), destinations)


def _kerbs(network: Network, core: Ints) -> Ints:
    """Where a taxi can stop. A network with few such roads, such as a motorway's, uses the others too."""
    long_enough = core[network.length_m[core] >= _KERB_LENGTH_M]
    slow_enough = long_enough[network.speed_ms[long_enough] <= _KERB_SPEED_MS]
    return next(edges for edges in (slow_enough, long_enough, core) if len(edges) >= max(2, len(core) // 4))


def _popularity(xy: Floats, length_m: Floats, random: np.random.RandomState) -> Floats:
    """Each road's share of trip ends: some by its length alone, and the rest by its nearness to a hotspot."""
    everywhere = length_m / length_m.sum()
    centres = xy[random.randint(len(xy), size=_HOTSPOTS)]  # By road and not by length, so mostly in dense quarters.
    near = length_m * np.exp(-0.5 * (np.linalg.norm(xy - centres[:, None], axis=2) / _HOTSPOT_RADIUS_M) ** 2)
    return (1 - _HOTSPOT_SHARE) * everywhere + _HOTSPOT_SHARE * (near / near.sum(axis=1, keepdims=True)).mean(axis=0)

"""Synthetic demand that is shaped like taxi trips. None of it comes from measured trips."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.empty_road_routes import core_edges, fastest_routes
from bdrp_sumo.scenarios.scenario_files import Vehicle

_HOTSPOTS = 6  # Stations, malls and hospitals.
_HOTSPOT_SHARE = 0.5
_HOTSPOT_RADIUS_M = 250.0
_MEDIAN_TRIP_M = 2500.0  # As the crow flies.
_TRIP_SPREAD = 0.5  # Standard deviation of the logarithm of that distance.
_CANDIDATES = 8
_KERB_LENGTH_M = 30.0
_KERB_SPEED_MS = 65 / 3.6  # Nobody is picked up on an expressway.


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

"""Whether a run's drivers are on empty-road routes in a congested city, which flatters every router."""

from itertools import pairwise
from pathlib import PurePath

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.results import Result, layout

_CONGESTED = 0.05
"""A city is congested if vehicles spend this share of their time on congested roads, or waiting to get onto a road."""
_MOST_DRIVERS = 0.9
_AS_FAST = 1.03
"""Routers also count the time within junctions, which is not stored. So a route may be this much slower."""
_SAMPLE = 200


def is_unsettled(run: StoredRun) -> bool:
    """`run` is one in which nobody was rerouted. A folder that did not record the routes tells nothing."""
    if any(PurePath(name).name == layout.USUAL_ROUTES for name in run.provenance.get("files", ())):
        return False
    try:
        result = Result(run.folder)
        return _congested_share(result) >= _CONGESTED and _share_on_empty_road_routes(result) >= _MOST_DRIVERS
    except BdrpError:
        return False


def _congested_share(result: Result) -> float:
    steps = result.steps
    held_up = result.edge_counts[result.edge_congested].sum() + steps["waiting"].sum()
    return float(held_up / max(steps["running"].sum() + steps["waiting"].sum(), 1))


def _share_on_empty_road_routes(result: Result) -> float:
    """Of a sample of the drivers. The turns that are allowed are not stored, so only those that somebody took count."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    routes = _routes(result)
    turns = {turn for route in routes for turn in pairwise(route)}
    if not turns:
        return 0.0
    free_s = result.edges["length_m"] / np.maximum(result.edges["speed_ms"], 0.1)
    before, after = np.array(list(turns), np.int32).T
    graph = csr_array((free_s[after], (before, after)), (len(free_s), len(free_s)))
    sample = routes[:: max(len(routes) // _SAMPLE, 1)]
    fastest_s = np.array([dijkstra(graph, indices=route[0])[route[-1]] for route in sample])
    driven_s = np.array([free_s[route[1:]].sum() for route in sample])
    return float(np.mean(driven_s <= fastest_s * _AS_FAST))


def _routes(result: Result) -> list[list[int]]:
    index = {name: edge for edge, name in enumerate(result.edges["edge"])}
    routes = []

    def keep(tag: str, attributes: Attributes) -> None:
        if tag == "route" and "replacedAtTime" not in attributes:
            routes.append([index[name] for name in attributes["edges"].split() if name in index])

    read_xml(result.folder / layout.ROUTES, keep)
    return [route for route in routes if route]

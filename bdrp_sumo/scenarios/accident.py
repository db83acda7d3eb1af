"""Place an accident by a rule that knows nothing of any strategy, and holds for any map."""

import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import incidents_file
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.routing import car_routes
from bdrp_sumo.scenarios.writing import Vehicle

_BEGIN_S = 120.0
_END_S = _BEGIN_S + 900.0
_MAIN_ROAD_MS = 49 / 3.6
_SHORTEST_M = 100.0


def place_accident(network: Network, vehicles: Iterable[Vehicle]) -> Incident:
    """Close, unannounced, the main road that most free-flow trips would pass meanwhile, if all have a way round."""
    free_s = network.free_s
    passing: dict[int, list[tuple[int, int]]] = {}
    for vehicle in vehicles:
        route = vehicle.route
        reached_s = vehicle.depart_s + np.cumsum(free_s[route])[:-2]
        for edge in route[1:-1][(reached_s >= _BEGIN_S) & (reached_s < _END_S)].tolist():
            passing.setdefault(edge, []).append((route[0], route[-1]))
    main = (network.speed_ms >= _MAIN_ROAD_MS) & (network.length_m >= _SHORTEST_M)
    for edge in sorted(passing, key=lambda edge: (-len(passing[edge]), edge)):
        if main[edge]:
            origins, destinations = np.array(passing[edge]).T
            detours = car_routes(network, origins, destinations, closed_edge=edge)
            if all(len(route) for route in detours):
                return Incident(where=network.edge_ids[edge], begin_s=_BEGIN_S, end_s=_END_S, announced=False)
    raise BdrpError("The map has no busy main road with a way round, so it has no place for the accident.")


def write_incident(config: Path, incident: Incident) -> None:
    """Write the settings file that travels with a config."""
    lines = [f"{name} = {json.dumps(value, ensure_ascii=False)}\n" for name, value in vars(incident).items()]
    incidents_file(config).write_text("".join(["version = 1\n\n[[incidents]]\n", *lines]), "utf-8")

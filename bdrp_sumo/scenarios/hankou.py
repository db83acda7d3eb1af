"""The Hankou district of Wuhan, built from OpenStreetMap on first use, and its accident.

The accident is placed by a rule that knows nothing of any strategy, and holds for any map.
"""

import logging
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import tomli_w

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import incidents_file
from bdrp_sumo.inputs.files import FileName, file_digest, user_path
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios import synthetic_trips
from bdrp_sumo.scenarios.empty_road_routes import fastest_routes
from bdrp_sumo.scenarios.maps.conversion import CREDIT, build_network
from bdrp_sumo.scenarios.maps.osm_file import Boundary
from bdrp_sumo.scenarios.scenario_files import FLEETS, MAP_CHECKSUM, Vehicle, cached, write_config, write_routes

BOUNDARY = Boundary(west=114.24, south=30.565, east=114.32, north=30.63)

_ACCIDENT_BEGIN_S = 120.0
_ACCIDENT_END_S = _ACCIDENT_BEGIN_S + 900.0
_MAIN_ROAD_MS = 49 / 3.6
_SHORTEST_M = 100.0

_log = logging.getLogger("bdrp_sumo.scenarios")


def config(vehicles: int, osm: FileName | None, *, accident: bool = False) -> Path:
    """The cached scenario with a fleet of this size."""
    net_file = network_file(osm)
    name = "hankou-accident" if accident else "hankou"

    def build(folder: Path) -> None:
        network, label = read_network(net_file), f"Hankou, Wuhan. {synthetic_trips.label(vehicles, 0, 1)} {CREDIT}"
        shutil.copyfile(net_file, folder / net_file.name)
        write_routes(folder / "hankou.rou.xml", network, synthetic_trips.fleet(network, vehicles), label)
        path = write_config(folder / f"{name}.sumocfg", net_file.name, "hankou.rou.xml", label)
        (folder / MAP_CHECKSUM).write_text(file_digest(_map_file(osm)), encoding="utf-8")
        if accident:  # In the same place for every size of fleet.
            _write_incident(path, _place_accident(network, synthetic_trips.fleet(network, FLEETS[name])))

    return cached(f"{name}-{vehicles}", [net_file], build) / f"{name}.sumocfg"


def network_file(osm: FileName | None) -> Path:
    """The cached network."""
    map_file = _map_file(osm)

    def build(folder: Path) -> None:
        _log.info("Building Hankou from %s. Its demand is synthetic. %s", map_file, CREDIT)
        # Few of the district's signals are on the map.
        build_network(map_file, folder / "hankou.net.xml", BOUNDARY, "right", guess_signals=True)

    return cached("hankou-network", [map_file], build) / "hankou.net.xml"


def _map_file(osm: FileName | None) -> Path:
    given = osm or os.environ.get("BDRP_HANKOU_OSM")
    if not given:
        return _downloaded()
    path = user_path(given)
    if not os.path.isfile(path):  # noqa: PTH113
        raise BdrpError(f"Cannot find the map {given}, which {'--osm' if osm else 'BDRP_HANKOU_OSM'} names.")
    return path


def _downloaded() -> Path:
    from bdrp_sumo.scenarios.maps.overpass import cached_map, map_link

    try:
        return cached_map(BOUNDARY, "hankou")
    except (BdrpError, OSError) as error:
        raise BdrpError(
            f"Cannot download Hankou's map: {error}. Give an OpenStreetMap XML file that covers longitude "
            f"{BOUNDARY.west} to {BOUNDARY.east} and latitude {BOUNDARY.south} to {BOUNDARY.north}, with --osm FILE or "
            "in the variable BDRP_HANKOU_OSM. On a machine that is online, "
            f"{map_link(BOUNDARY)} gives one."
        ) from None


def _place_accident(network: Network, vehicles: Iterable[Vehicle]) -> Incident:
    """Close, unannounced, the main road that most free-flow trips would pass meanwhile, if all have a way round."""
    free_s = network.free_s
    passing: dict[int, list[tuple[int, int]]] = {}
    for vehicle in vehicles:
        route = vehicle.route
        reached_s = vehicle.depart_s + np.cumsum(free_s[route])[:-2]
        for edge in route[1:-1][(reached_s >= _ACCIDENT_BEGIN_S) & (reached_s < _ACCIDENT_END_S)].tolist():
            passing.setdefault(edge, []).append((route[0], route[-1]))
    main = (network.speed_ms >= _MAIN_ROAD_MS) & (network.length_m >= _SHORTEST_M)
    for edge in sorted(passing, key=lambda edge: (-len(passing[edge]), edge)):
        if main[edge]:
            origins, destinations = np.array(passing[edge]).T
            detours = fastest_routes(network, origins, destinations, closed_edge=edge)
            if all(len(route) for route in detours):
                return Incident(
                    where=network.edge_ids[edge], begin_s=_ACCIDENT_BEGIN_S, end_s=_ACCIDENT_END_S, announced=False
                )
    raise BdrpError("The map has no busy main road with a way round, so it has no place for the accident.")


def _write_incident(config: Path, incident: Incident) -> None:
    """Write the settings file that travels with a config."""
    values = {name: getattr(incident, name) for name in ("where", "begin_s", "end_s", "announced")}
    incidents_file(config).write_text(f"version = 1\n\n[[incidents]]\n{tomli_w.dumps(values)}", "utf-8")

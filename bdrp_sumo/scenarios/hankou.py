"""The Hankou district of Wuhan, built from OpenStreetMap on first use."""

import logging
import os
import shutil
from pathlib import Path

from bdrp_sumo.cache import cache_folder
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName, user_path
from bdrp_sumo.scenarios.osm import CREDIT, Boundary, build_network
from bdrp_sumo.scenarios.store import FLEETS, cached

BOUNDARY = Boundary(west=114.24, south=30.565, east=114.32, north=30.63)

_log = logging.getLogger("bdrp_sumo.scenarios")


def config(vehicles: int, osm: FileName | None, *, accident: bool = False) -> Path:
    """The cached scenario with a fleet of this size."""
    net_file = network_file(osm)
    name = "hankou-accident" if accident else "hankou"

    def build(folder: Path) -> None:
        # Imported here, so that finding a scenario that is already built loads no SciPy.
        from bdrp_sumo.inputs.net import read_network
        from bdrp_sumo.scenarios import taxi
        from bdrp_sumo.scenarios.accident import place_accident, write_incident
        from bdrp_sumo.scenarios.writing import write_config, write_routes

        network, label = read_network(net_file), f"Hankou, Wuhan. {taxi.label(vehicles, 0, 1)} {CREDIT}"
        shutil.copyfile(net_file, folder / net_file.name)
        write_routes(folder / "hankou.rou.xml", network, taxi.fleet(network, vehicles), label)
        path = write_config(folder / f"{name}.sumocfg", net_file.name, "hankou.rou.xml", label)
        if accident:  # In the same place for every size of fleet.
            write_incident(path, place_accident(network, taxi.fleet(network, FLEETS[name])))

    return cached(f"{name}-{vehicles}", [net_file], build) / f"{name}.sumocfg"


def network_file(osm: FileName | None) -> Path:
    """The cached network."""
    map_file = _map_file(osm)

    def build(folder: Path) -> None:
        _log.info("Building Hankou from %s. Its demand is synthetic. %s", map_file, CREDIT)
        # Few of the district's signals are on the map.
        build_network(map_file, folder / "hankou.net.xml", BOUNDARY, guess_signals=True)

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
    from filelock import FileLock

    from bdrp_sumo.scenarios.overpass import download

    path = cache_folder("maps") / f"hankou_{'_'.join(map(str, BOUNDARY))}.osm"
    try:
        with FileLock(path.with_suffix(".lock")):
            if not path.is_file():
                download(BOUNDARY, path)
    except (BdrpError, OSError) as error:
        raise BdrpError(
            f"Cannot download Hankou's map: {error}. Give an OpenStreetMap XML file that covers longitude "
            f"{BOUNDARY.west} to {BOUNDARY.east} and latitude {BOUNDARY.south} to {BOUNDARY.north}, with --osm FILE or "
            "in the variable BDRP_HANKOU_OSM. On a machine that is online, "
            f"https://overpass-api.de/api/map?bbox={','.join(map(str, BOUNDARY))} gives one."
        ) from None
    return path

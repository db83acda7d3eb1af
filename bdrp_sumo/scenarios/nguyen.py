"""The Nguyen network, and fleets that start on all of its roads at once."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bdrp_sumo.inputs.demand.fastest_paths import Zone
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.arrays import owners, spans, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.empty_road_routes import fastest_routes
from bdrp_sumo.scenarios.scenario_files import DATA, FLEETS, Vehicle, cached, write_config, write_network, write_routes

NET_FILE = DATA / "networks" / "nguyen.net.xml"
DESTINATIONS = ("1", "2", "3", "4")
"""The four nodes on the rim at which the classic network's trips start and end."""

_PLACE_M = 8.0  # A car, its gap, and a little more.
_CLEAR_END_M = 60.0  # Nobody starts too near a junction to reach the lane for their turn.


def rebuild(root: Path) -> None:
    """Make the shipped network, demand and config under `root` from the plain XML."""
    from bdrp_sumo.inputs.sumo_programs import run_tool

    net_file, route_file = "networks/nguyen.net.xml", "routes/nguyen.rou.xml"
    run_tool("netconvert", ["-c", str(DATA / "networks" / "nguyen.netccfg"), "-o", str(root / net_file)])
    write_network(root / net_file, root / net_file, "Built by tools/build_nguyen.py from nguyen.netccfg.")
    network, size = read_network(root / net_file), FLEETS["nguyen"]
    write_routes(root / route_file, network, fleet(network, size), label(size))
    write_config(root / "sumocfg" / "nguyen.sumocfg", f"../{net_file}", f"../{route_file}", label(size))


def config(vehicles: int) -> Path:
    """The cached scenario with a fleet of this size. It needs no SUMO to build."""

    def build(folder: Path) -> None:
        network = read_network(NET_FILE)
        shutil.copyfile(NET_FILE, folder / NET_FILE.name)
        write_routes(folder / "nguyen.rou.xml", network, fleet(network, vehicles), label(vehicles))
        write_config(folder / "nguyen.sumocfg", NET_FILE.name, "nguyen.rou.xml", label(vehicles))

    return cached(f"nguyen-{vehicles}", [NET_FILE], build) / "nguyen.sumocfg"


def label(vehicles: int) -> str:
    return f"Nguyen network. Synthetic demand: {vehicles} vehicles start at random on all roads, for nodes 1 to 4."


def fleet(network: Network, vehicles: int, seed: int = 1) -> Iterator[Vehicle]:
    """Cars at rest at time 0, spread evenly by road length. A smaller fleet is part of every larger one."""
    sizes = ((network.length_m - _CLEAR_END_M) // _PLACE_M).astype(int)[network.lane_edge]
    lanes, position_m = owners(starts(sizes)), (spans(np.zeros_like(sizes), sizes) + 1) * _PLACE_M
    edges = network.lane_edge[lanes]
    # The legacy generator's stream is frozen, so a seed gives the same fleet under every NumPy.
    random = np.random.RandomState(seed)
    order = np.argsort(random.exponential(network.lane_count[edges]), kind="stable")
    places = np.resize(order, vehicles)  # Once every place is taken, cars wait for one.
    origins, goals = edges[places], random.randint(len(DESTINATIONS), size=vehicles)

    into = [np.flatnonzero(network.edge_to == network.node_ids.index(node)).tolist() for node in DESTINATIONS]
    zones = [Zone(node, edges, is_sink=True) for node, edges in zip(DESTINATIONS, into, strict=True)]
    routes = fastest_routes(network, origins, (len(network.edge_ids) + goals).astype(np.int32), zones=zones)
    for index, (place, route) in enumerate(zip(places, routes, strict=True)):
        lane = lanes[place] - network.lane_start[edges[place]]
        placing = f'departLane="{lane}" departPos="{position_m[place]:.0f}" departSpeed="0"'
        yield Vehicle(str(index), 0.0, route, placing)

"""A generated city of any size, for benchmarks."""

import math
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.empty_road_routes import core_edges, fastest_routes
from bdrp_sumo.scenarios.scenario_files import Vehicle, write_config, write_network, write_routes
from bdrp_sumo.scenarios.synthetic_trips import middles, pair_up

_BLOCK_M = 200.0
_JITTER_M = 30.0  # On a true grid, many routes would tie.
_ARTERIAL_EVERY = 4
_ARTERIAL = 'numLanes="2" speed="13.89" priority="2"'
_SIDE_STREET = 'numLanes="1" speed="9.72" priority="1"'
_MEDIAN_TRIP_M = 3000.0
_CANDIDATES = 24
_MOST_ROUTES = 200_000  # Beyond this, trips share routes, which bounds time and memory.
_MOST_DESTINATIONS = 5_000


def generate_city(folder: Path, *, edges: int, vehicles: int, duration_s: float, seed: int) -> Path:
    """Write a city of about this many edges, with departures spread evenly over the duration. Returns its .sumocfg."""
    if edges < 1 or vehicles < 1 or not 0 <= duration_s < math.inf:
        raise BdrpError("A city needs at least one edge, one vehicle and a duration that is not negative.")
    folder.mkdir(parents=True, exist_ok=True)
    random = np.random.RandomState(seed)
    label = f"A generated city. Synthetic demand: {vehicles} vehicles over {duration_s:g} s, seed {seed}."
    _build_network(folder / "city.net.xml", max(round(0.5 + math.sqrt(edges / 4 + 0.25)), 3), random)
    network = read_network(folder / "city.net.xml")
    write_routes(folder / "city.rou.xml.gz", network, _fleet(network, vehicles, duration_s, random), label)
    return write_config(folder / "city.sumocfg", "city.net.xml", "city.rou.xml.gz", label)


def _build_network(net_file: Path, side: int, random: np.random.RandomState) -> None:
    """A grid of two-way streets. Signals stand where arterials cross, and at one crossing between each such pair."""
    nodes, roads = [], []
    for column, row in product(range(side), repeat=2):
        x, y = np.array([column, row]) * _BLOCK_M + random.uniform(-_JITTER_M, _JITTER_M, 2)
        on_arterial = _is_arterial(column), _is_arterial(row)
        kind = "traffic_light" if any(on_arterial) and column % 2 and row % 2 else "priority"
        here = f"{column}_{row}"
        nodes.append(f'<node id="{here}" x="{x:.1f}" y="{y:.1f}" type="{kind}"/>')
        for (to_column, to_row), arterial in zip(((column, row + 1), (column + 1, row)), on_arterial, strict=True):
            if max(to_column, to_row) < side:
                there, road = f"{to_column}_{to_row}", _ARTERIAL if arterial else _SIDE_STREET
                roads += [
                    f'<edge id="{a}to{b}" from="{a}" to="{b}" {road}/>' for a, b in ((here, there), (there, here))
                ]
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        node_file, edge_file, built = (Path(scratch, name) for name in ("nod.xml", "edg.xml", "net.xml"))
        node_file.write_text("\n".join(["<nodes>", *nodes, "</nodes>"]))
        edge_file.write_text("\n".join(["<edges>", *roads, "</edges>"]))
        options = ["--no-turnarounds", "--junctions.right-before-left.speed-threshold=0", "--no-warnings"]
        run_tool("netconvert", ["-n", node_file, "-e", edge_file, "-o", built, *options])
        write_network(built, net_file, "A generated city.")


def _is_arterial(line: int) -> bool:
    return line % _ARTERIAL_EVERY == 1


def _fleet(network: Network, vehicles: int, duration_s: float, random: np.random.RandomState) -> Iterator[Vehicle]:
    """Trips are a few kilometres long however large the city, so its centre is no busier than its other parts."""
    core = core_edges(network)
    xy, size = middles(network)[core], min(vehicles, _MOST_ROUTES)
    origins, destinations = pair_up(xy, np.ones(len(core)), random.random_sample((size, _CANDIDATES)), _MEDIAN_TRIP_M)
    if len(core) > _MOST_DESTINATIONS:
        from scipy.spatial import KDTree

        kept = random.choice(len(core), _MOST_DESTINATIONS, replace=False)
        destinations = kept[KDTree(xy[kept]).query(xy[destinations])[1]]
    routes = fastest_routes(network, core[origins], core[destinations])
    for trip in range(vehicles):
        yield Vehicle(str(trip), trip * duration_s / vehicles, routes[trip % size])

"""Name what a scenario holds that the CTM does not model."""

import re
from collections.abc import Container
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.table import Demand
from bdrp_sumo.inputs.sumo_features import scan
from bdrp_sumo.model import classes
from bdrp_sumo.model.network import Network


def check_options(config: Config, written: Container[str]) -> None:
    """An option that SUMO does not have is an error. So is one after `--` that the CTM would not obey."""
    known = _sumo_options()
    for name in config.options:
        if known and name not in known:
            raise BdrpError(f"SUMO has no option {name!r}.{did_you_mean(name, known)}")
    for found in scan("ctm", (), {name: value for name, value in config.given.items() if name not in written}):
        raise BdrpError(f"The CTM does not model {found}. Leave that out, or use the engine sumo.")


def notes(config: Config, written: Container[str], network: Network, demand: Demand) -> list[str]:
    """`written` are the outputs that this run does write."""
    files = (*config.net_files, *config.demand_files)
    options = {name: value for name, value in config.options.items() if name not in written}
    found = scan("ctm", files, options)
    if _all_placed_at_once(network, demand):
        found = [each for each in found if not all(name.startswith("departLane=") for name in each.names)]
    return [f"The CTM does not model {each}." for each in (*found, *_parted_lanes(network))]


def _all_placed_at_once(network: Network, demand: Demand) -> bool:
    """A set lane holds back a stream of departures. It has no bearing where all start together, each in a place."""
    trips = demand.trips
    if len(np.unique(trips["depart_s"])) != 1:
        return False
    places, cars = np.unique([demand.route_edges[trips["begin"]], trips["depart_m"]], axis=1, return_counts=True)
    return bool(np.all(cars <= network.lane_count[places[0].astype(int)]))


def _parted_lanes(network: Network) -> list[str]:
    """In SUMO a car cannot cross a lane that is closed to it. No single attribute shows that."""
    for_cars = network.lane_allow & classes.BIT["passenger"] != 0
    begins = for_cars & ~(np.roll(for_cars, 1) & (np.diff(network.lane_edge, prepend=-1) == 0))
    parted = np.flatnonzero(np.bincount(network.lane_edge[begins]) > 1)[:1]
    what = "a lane of another class between two car lanes, so cars cross it"
    return [f"{what} (as on {network.edge_ids[edge]!r})" for edge in parted]


def _sumo_options() -> set[str]:
    """From the schema in SUMO's data package. Empty where that is not installed."""
    package = find_spec("sumo_data")
    for folder in (package and package.submodule_search_locations) or ():
        schema = Path(folder, "data/xsd/types/sumoConfigurationType.xsd")
        if schema.is_file():
            return set(re.findall(r'<xsd:element name="([^"]+)"', schema.read_text(encoding="utf-8")))
    return set()

"""Name what a scenario holds that the CTM does not model."""

import re
from collections.abc import Container
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.features import scan
from bdrp_sumo.model import classes
from bdrp_sumo.model.network import Network


def notes(config: Config, written: Container[str], network: Network) -> list[str]:
    """`written` are the outputs that this run does write. An option that SUMO does not have is an error."""
    known = _sumo_options()
    for name in config.options:
        if known and name not in known:
            raise BdrpError(f"SUMO has no option {name!r}.{did_you_mean(name, known)}")
    files = (config.net_file, *config.additional_files, *config.route_files)
    options = {name: value for name, value in config.options.items() if name not in written}
    missing = [*map(str, scan("ctm", files, options)), *_parted_lanes(network)]
    return [f"The CTM does not model {each}." for each in missing]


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

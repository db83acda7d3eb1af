"""What steering in SUMO leaves alone, because we do not understand it."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.inputs.features.scanner import Sighting, scan
from bdrp_sumo.inputs.features.table import warned_options
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.network import Network

STEERING_OPTIONS = warned_options("sumo")
"""The options that `caution` looks at."""
_ON_ROADS = classes.mask(["passenger", "taxi", "delivery", "truck", "coach", "motorcycle", "moped", "bicycle"])


class Caution(NamedTuple):
    edges: Flags  # No advice adds one of these to a route, or takes one out.
    types: frozenset[str]  # Vehicles of these types keep their routes, ...
    devices: tuple[str, ...]  # ... and so do those with any of these devices.
    notes: list[str]


def caution(network: Network, net_file: Path, files: Iterable[Path], options: Mapping[str, str]) -> Caution:
    """`files` are the additional and route files. `options` go by their long names."""
    edges = np.zeros(len(network.edge_ids), bool)
    types: set[str] = set()
    devices: set[str] = set()
    notes = []
    for sighting in scan("sumo", [net_file, *files], options):
        so = ""
        if sighting.leave == "roads":
            if not len(roads := _roads(network, sighting)):
                continue
            edges[roads] = True
            so = f" No advice leads onto or off {_some([network.edge_ids[edge] for edge in roads])}."
        elif sighting.leave == "devices":
            devices.update(re.findall(r"(?:has|device)\.([\w-]+)\.", " ".join(sighting.names)))
            so = " Vehicles that have one keep their routes."
        elif named := {name for each in sighting.elements for name in each.get("vTypes", "").split()}:
            types |= named
            so = f" Vehicles of the type {_some(sorted(named))} keep their routes."
        notes.append(f"bdrp_sumo does not model {sighting}.{so}")
    return Caution(edges, frozenset(types), tuple(sorted(devices)), notes)


def _roads(network: Network, sighting: Sighting) -> np.ndarray:
    """The edges that the elements are, or lie on. Tracks and footways need no caution."""
    edges = set()
    for element in sighting.elements:
        lanes = element.get("lanes", element.get("lane", "")).split()
        edges.update([lane.rpartition("_")[0] for lane in lanes] or [element.get("id", "")])
    found = np.array(sorted(network.edge_index[name] for name in edges if name in network.edge_index), int)
    return found[network.edge_allow(network.lane_allow)[found] & _ON_ROADS != 0]


def _some(names: list[str]) -> str:
    return ", ".join(map(repr, names[:3])) + (f" and {len(names) - 3:,} more" if len(names) > 3 else "")

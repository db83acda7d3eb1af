"""Find the junctions that netconvert leaves in pieces, with roads between them too short for a car to wait on."""

from pathlib import Path

import numpy as np
from scipy.spatial.distance import pdist

from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.xml import read_xml

_STUB_M = 15.0  # Two cars.
_WIDEST_JUNCTION_M = 70.0


def split_junctions(net_file: Path) -> list[list[str]]:
    """Groups of nodes that should be one. The shortest stubs go first, and no group outgrows a large crossing."""
    network = read_network(net_file)
    on_roundabout: set[str] = set()
    read_xml(net_file, lambda tag, at: on_roundabout.update(at["nodes"].split() if tag == "roundabout" else ()))
    groups = {node: [node] for node in range(len(network.node_ids))}
    for edge in np.argsort(network.length_m, kind="stable"):
        if network.length_m[edge] >= _STUB_M:
            break
        first, second = groups[int(network.edge_from[edge])], groups[int(network.edge_to[edge])]
        if any(network.node_ids[node] in on_roundabout for node in first + second):
            continue
        if first is not second and pdist(network.node_xy[first + second]).max() <= _WIDEST_JUNCTION_M:
            groups |= dict.fromkeys(first + second, first + second)
    return [
        [network.node_ids[node] for node in group] for first, group in groups.items() if group[1:] and first == group[0]
    ]

"""Find a street by its name, or the stretch of it between two cross streets."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.errors import BdrpError, did_you_mean

_OFF_THE_STREET = 5.0
"""How much longer a road of another name counts. One may bridge a gap in the street, as a roundabout does."""
_OTHER_CARRIAGEWAY = 1.5
"""The way back belongs to a stretch only if it is at most this many times as long."""


class StreetMap(NamedTuple):
    """Each by edge. A junction may go by its id or its number."""

    names: Iterable[str]
    from_node: NDArray[Any]
    to_node: NDArray[Any]
    length_m: NDArray[Any]

    @classmethod
    def of_run(cls, edges: Any) -> "StreetMap":
        """From a run's table of edges."""
        return cls(edges["name"], edges["from_node"], edges["to_node"], edges["length_m"])

    def edges(self, where: str) -> list[int]:
        """Those of "Mill Lane", or of "Mill Lane between High Street and Park Road". Empty for an unknown street."""
        if whole := street_edges(where, self.names):
            return whole
        street, *ends = re.split(r",?\s+between\s+", where, maxsplit=1, flags=re.IGNORECASE)
        edges = street_edges(street, self.names)
        return self._stretch(street, edges, ends[0]) if edges else []

    def _stretch(self, street: str, edges: list[int], ends: str) -> list[int]:
        nodes = np.unique([self.from_node, self.to_node], return_inverse=True)[1].reshape(2, -1)
        meets = np.logical_or(*np.isin(nodes, nodes[:, edges]))
        meets[edges] = False
        names = [str(name) if is_met else "" for name, is_met in zip(self.names, meets, strict=True)]
        pairs = [(ends[: word.start()], ends[word.end() :]) for word in re.finditer(r"(?i)\s+and\s+", ends)]
        for pair in pairs:  # A name may have an "and" in it.
            one, other = (np.intersect1d(nodes[:, street_edges(end, names)], nodes[:, edges]) for end in pair)
            if len(one) and len(other):
                if stretch := self._between(nodes, edges, one, other):
                    return stretch
                raise BdrpError(f"No part of {street} lies between {ends}.")
        crossing = sorted(set(filter(None, names)))
        unknown = [end for pair in pairs[:1] for end in pair if not street_edges(end, names)]
        problem = f"{unknown[0]!r} does not meet {street}.{did_you_mean(unknown[0], crossing)}" if unknown else ""
        raise BdrpError(
            f"{problem or f'Write {street} between STREET and STREET.'} The streets that meet it: "
            f"{', '.join(crossing) or 'none with a name'}."
        )

    def _between(self, nodes: NDArray[Any], edges: list[int], one: NDArray[Any], other: NDArray[Any]) -> list[int]:
        """The street's part in the shortest way from some junctions to others, and in the way back."""
        cost_m = self.length_m * _OFF_THE_STREET
        cost_m[edges] = self.length_m[edges]
        ways = [_shortest(nodes, cost_m, one, other), _shortest(nodes, cost_m, other, one)]
        least_m = min(way_m for way_m, _ in ways)
        steps = {step for way_m, way in ways if way_m <= _OTHER_CARRIAGEWAY * least_m for step in way}
        steps |= {step[::-1] for step in steps}
        return [edge for edge in edges if tuple(nodes[:, edge].tolist()) in steps]


def _shortest(
    nodes: NDArray[Any], cost_m: NDArray[Any], sources: NDArray[Any], targets: NDArray[Any]
) -> tuple[float, Sequence[tuple[int, int]]]:
    """Its cost, and its steps from junction to junction. By Dijkstra's algorithm."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    by_cost = np.argsort(cost_m)
    cheapest = by_cost[np.unique(nodes[:, by_cost], axis=1, return_index=True)[1]]  # Of roads that run side by side.
    size = nodes.max() + 1
    graph = csr_array((cost_m[cheapest], tuple(nodes[:, cheapest].astype(np.int32))), (size, size))
    reach_m, before, _ = dijkstra(graph, indices=sources, return_predecessors=True, min_only=True)
    node = int(targets[np.argmin(reach_m[targets])])
    way_m = float(reach_m[node])
    steps = []
    while way_m < math.inf and before[node] >= 0:
        steps.append((int(before[node]), node))
        node = int(before[node])
    return way_m, steps


def street_edges(street: str, edge_names: Iterable[str]) -> list[int]:
    """The edges that bear this name, whatever its capitals and spacing."""
    wanted = _folded(street)
    return [edge for edge, name in enumerate(edge_names) if name and _folded(name) == wanted]


def _folded(name: str) -> list[str]:
    return unicodedata.normalize("NFKC", name).casefold().split()

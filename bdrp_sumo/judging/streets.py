"""The traffic on each class of road and on each street, against that under the reference strategy."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.statistics import Difference, Judgement, paired
from bdrp_sumo.model.arrays import Flags, Floats, Ints
from bdrp_sumo.results.files import Table

Flows = Mapping[Any, Floats]
"""For each seed, the vehicles that used each edge."""

ALL_ROADS, AVOIDED_ROADS, RESIDENTIAL = "all roads", "avoided roads", "residential streets"
_MOST_CLASSES = 12
_LEAST_SHARE = 0.01  # Of all vehicle-kilometres. Classes with less stand together.
_RESIDENTIAL_MS = 30.5 / 3.6
_STRAIGHT_ON = math.cos(math.radians(30))


class StreetChange(NamedTuple):
    edge: int  # The street's edge that changed most.
    vehicles: tuple[float, float]  # On that edge: under the reference, and under the strategy.
    vehicle_km: Judgement  # On the whole street.


class Streets:
    """A network's roads, and the flows on them under each strategy. The first strategy is the reference."""

    def __init__(self, edges: Table, flows: Mapping[str, Flows], pairs: Sequence[Pair] = ()) -> None:
        self.edges = edges
        self.flows = flows
        self.length_km = edges["length_m"] / 1000
        self.reference = next(iter(flows))
        self._pairs = {pair.ours: pair for pair in pairs if pair.theirs == self.reference}
        # A road without a type goes by its speed limit.
        limits = (f"{speed_ms * 3.6:.0f} km/h roads" for speed_ms in edges["speed_ms"])
        self.kinds = [kind or limit for kind, limit in zip(edges["type"], limits, strict=True)]

    @cached_property
    def classes(self) -> dict[str, Flags]:
        """Those that were driven on, the busiest first. Then the groups that a reader asks about."""
        kinds, kind = np.unique(self.kinds, return_inverse=True)
        driven_km = sum(flow for seeds in self.flows.values() for flow in seeds.values()) * self.length_km
        totals_km = np.bincount(kind, driven_km)
        order = np.argsort(-totals_km, kind="stable")[: np.count_nonzero(totals_km)]
        alone = min(int(np.sum(totals_km >= _LEAST_SHARE * totals_km.sum())), _MOST_CLASSES)
        rest = order[alone:] if len(order) > alone + 1 else order[:0]
        classes = {str(kinds[index]): kind == index for index in order if len(kinds) > 1 and index not in rest}
        if len(rest):
            classes["other classes"] = np.isin(kind, rest)
        if self.residential.any() and not any(np.array_equal(self.residential, each) for each in classes.values()):
            classes[RESIDENTIAL] = self.residential
        if self.edges["avoided"].any():
            classes[AVOIDED_ROADS] = self.edges["avoided"] > 0
        return classes | {ALL_ROADS: np.ones(len(kind), bool)}

    @cached_property
    def residential(self) -> Flags:
        """By their type. In a network without types, those with a limit of 30 km/h or less."""
        if not any(self.edges["type"]):
            return self.edges["speed_ms"] <= _RESIDENTIAL_MS
        return np.array([bool(re.search("residential|living_street", kind)) for kind in self.kinds])

    @cached_property
    def street(self) -> Ints:
        """Each edge's street: all edges of one name, or those without a name that continue each other."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        names = self.edges["name"]
        first_named: dict[str, int] = {}
        links = [(edge, first_named.setdefault(name, edge) if name else edge) for edge, name in enumerate(names)]
        links += self._unnamed_links()
        graph = coo_array((np.ones(len(links)), tuple(np.array(links).T)), shape=(len(names), len(names)))
        return connected_components(graph, directed=False)[1]

    def name(self, edge: int) -> str:
        return self.edges["name"][edge] or "unnamed"

    def vehicle_km(self, strategy: str, members: Flags) -> dict[Any, float]:
        return {seed: float(flow[members] @ self.length_km[members]) for seed, flow in self.flows[strategy].items()}

    def class_changes(self, strategy: str) -> dict[str, Judgement]:
        differences = {name: self._change(strategy, members) for name, members in self.classes.items()}
        return self._pairs[strategy].judge_further(differences)

    def kind_changes(self, strategy: str) -> dict[str, Judgement]:
        """Of every class by itself, however little it carries."""
        kinds = np.array(self.kinds)
        differences = {str(kind): self._change(strategy, kinds == kind) for kind in np.unique(kinds)}
        return self._pairs[strategy].judge_further(differences)

    def mean_flows(self, strategy: str) -> tuple[Floats, Floats]:
        """Under the reference and under this strategy, over the seeds that they share. Zero if they share none."""
        seeds = [seed for seed in self.flows[strategy] if seed in self.flows[self.reference]]

        def mean(name: str) -> Floats:
            return sum((self.flows[name][seed] for seed in seeds), np.zeros(len(self.kinds))) / max(len(seeds), 1)

        return mean(self.reference), mean(strategy)

    def flow_change(self, strategy: str) -> Floats:
        theirs, ours = self.mean_flows(strategy)
        return ours - theirs

    def most_changed(self, strategy: str, sign: int, most: int) -> list[StreetChange]:
        """The streets that gained (1) or lost (-1) the most vehicle-kilometres."""
        theirs, ours = self.mean_flows(strategy)
        change = sign * (ours - theirs)
        change_km = np.bincount(self.street, change * self.length_km)
        streets = [each for each in np.argsort(-change_km, kind="stable")[:most] if change_km[each] > 1e-9]
        edges = [int(np.argmax(np.where(self.street == street, change, -np.inf))) for street in streets]
        differences = {edge: self._change(strategy, self.street == self.street[edge]) for edge in edges}
        judged = self._pairs[strategy].judge_further(differences, passed_over=len(change_km) - len(edges))
        return [StreetChange(edge, (theirs[edge], ours[edge]), judged[edge]) for edge in edges]

    def _change(self, strategy: str, members: Flags) -> Difference:
        return paired(self.vehicle_km(strategy, members), self.vehicle_km(self.reference, members))

    def _unnamed_links(self) -> Iterator[tuple[int, int]]:
        """Unnamed edges of one class that are one road: its two ways, and pieces that follow each other."""
        starts, ends = self.edges["from_node"], self.edges["to_node"]
        neighbours: dict[str, set[str]] = defaultdict(set)
        entering: dict[tuple[str, str], list[int]] = defaultdict(list)
        leaving: dict[tuple[str, str], list[int]] = defaultdict(list)
        for edge, (start, end) in enumerate(zip(starts, ends, strict=True)):
            neighbours[start].add(end)
            neighbours[end].add(start)
            if not self.edges["name"][edge]:
                entering[end, self.kinds[edge]].append(edge)
                leaving[start, self.kinds[edge]].append(edge)
        for (node, kind), arriving in entering.items():
            is_junction = len(neighbours[node]) > 2
            ways_on = []
            for before, after in product(arriving, leaving[node, kind]):
                if not is_junction or starts[before] == ends[after]:
                    yield before, after
                elif (straightness := self._straightness(before, after)) > _STRAIGHT_ON:
                    ways_on.append((straightness, before, after))
            joined: set[int] = set()  # Of the two arms of a fork, only the straighter carries the road on.
            for _, before, after in sorted(ways_on, reverse=True):
                if not joined & {before, after}:
                    joined |= {before, after}
                    yield before, after

    def _straightness(self, before: int, after: int) -> float:
        """The cosine of the turn from one edge into the next."""
        arriving = _heading(*self.edges["shape"][before].split()[-2:])
        leaving = _heading(*self.edges["shape"][after].split()[:2])
        return math.cos(leaving - arriving)


def _heading(start: str, end: str) -> float:
    """Of the line between two points of a shape."""
    start_x, start_y, *_ = map(float, start.split(","))
    end_x, end_y, *_ = map(float, end.split(","))
    return math.atan2(end_y - start_y, end_x - start_x)

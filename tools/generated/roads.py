"""Who can drive where, read from the network file by code that shares nothing with the package."""

import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx

Element = ElementTree.Element


def _admits(element: Element, vclass: str) -> bool:
    if "allow" in element.attrib:
        return bool({vclass, "all"} & set(element.attrib["allow"].split()))
    return not {vclass, "all"} & set(element.get("disallow", "").split())


class Roads:
    def __init__(self, net_file: Path) -> None:
        self.net = net = ElementTree.parse(net_file).getroot()
        self.edges = {edge.attrib["id"]: edge for edge in net.iter("edge") if "function" not in edge.attrib}
        self.lanes = {lane.attrib["id"]: lane for lane in net.iter("lane")}
        self.links: dict[tuple[str, str], list[Element]] = defaultdict(list)
        for link in net.iter("connection"):
            if link.attrib["from"] in self.edges and link.attrib["to"] in self.edges:
                self.links[link.attrib["from"], link.attrib["to"]].append(link)
        self._limits_ms = {
            (kind.get("id"), limit.get("vClass")): float(limit.attrib["speed"])
            for kind in net.iter("type")
            for limit in kind.iter("restriction")
        }

    def length_m(self, edge: str) -> float:
        return float(self.lanes[f"{edge}_0"].attrib["length"])

    def car_lanes(self, edge: str) -> list[str]:
        return [lane.attrib["id"] for lane in self.edges[edge].iter("lane") if _admits(lane, "passenger")]

    def free_s(self, route: Sequence[str], vclass: str, top_ms: float) -> float:
        """The time that these edges take at the limits for a class."""
        total_s = 0.0
        for edge in route:
            usual_ms = max(float(lane.attrib["speed"]) for lane in self.edges[edge].iter("lane"))
            limit_ms = self._limits_ms.get((self.edges[edge].get("type"), vclass), usual_ms)
            total_s += self.length_m(edge) / min(limit_ms, top_ms)
        return total_s

    def dead_end(
        self, route: Sequence[str], vclass: str, closed: Mapping[str, set[str]], start: int | None = None
    ) -> tuple[str, str] | None:
        """The first turn that a class cannot reach or take, from the lane that it starts in or else from any."""

        def is_open(lane: str) -> bool:
            return _admits(self.lanes[lane], vclass) and vclass not in closed.get(lane, ())

        def may_change(lane: str, side: str) -> bool:
            return bool({vclass, "all"} & set(self.lanes[lane].get(side, "all").split()))

        left = -1 if self.net.get("lefthand") == "true" else 1  # Lane 0 lies at the kerb.
        lanes = set(range(len(self.edges[route[0]].findall("lane")))) if start is None else {start}
        for edge, onto in pairwise(route):
            for side, step in (("changeLeft", left), ("changeRight", -left)):
                for index in sorted(lanes):
                    while (beside := f"{edge}_{index + step}") in self.lanes and is_open(beside):
                        if not may_change(f"{edge}_{index}", side):
                            break
                        lanes.add(index := index + step)
            lanes = {
                int(link.attrib["toLane"])
                for link in self.links.get((edge, onto), ())
                if int(link.attrib["fromLane"]) in lanes
                and _admits(link, vclass)
                and _admits(self.lanes[f"{edge}_{link.attrib['fromLane']}"], vclass)
                and all(map(is_open, filter(None, (link.get("via"), f"{onto}_{link.attrib['toLane']}"))))
            }
            if not lanes:
                return edge, onto
        return None

    def route(self, places: Sequence[str], vclass: str, dice: random.Random) -> list[str] | None:
        """A short way by these edges that the class can drive, with no regard to speed. None if none is found."""
        graph = nx.DiGraph()
        graph.add_nodes_from(self.edges)
        graph.add_weighted_edges_from((*turn, self.length_m(turn[1]) * dice.uniform(1, 1.2)) for turn in self.links)
        while True:
            route = [places[0]]
            for leg in pairwise(places):
                if not nx.has_path(graph, *leg):
                    return None
                route += nx.shortest_path(graph, *leg, weight="weight")[1:]
            if not (turn := self.dead_end(route, vclass, {})):
                return route
            graph.remove_edge(*turn)

"""Hold a network's turns to a map's restrictions, and to the access on the short roads that its junctions swallow.

netconvert knows no restriction via a way, and forgets others as it joins junctions. So each turn of the finished
network is traced on the map, in links: the edges of a first import, which run from one shared node to the next.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from itertools import count, pairwise
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from bdrp_sumo.model.classes import names_of
from bdrp_sumo.scenarios.maps.access import EVERYBODY, MODES, TRAFFIC
from bdrp_sumo.scenarios.maps.osm_file import TurnRestriction

_MOST_LINKS_IN_JUNCTION = 12
_ANGLES = {"left_turn": 90, "right_turn": -90, "straight_on": 0, "u_turn": 180}

Chain = tuple[str, ...]
"""Links or edges, each of which leads to the next."""


class Link(NamedTuple):
    way: int
    start: int
    end: int
    course: complex  # From its start to its end.
    allowed: int


class Links:
    """The map's links, and the chains of them that its restrictions ban."""

    def __init__(self, links: Mapping[str, Link], restrictions: Iterable[TurnRestriction]) -> None:
        self._links = links
        self._leaving: dict[int, list[str]] = defaultdict(list)
        self._of_way: dict[int, list[str]] = defaultdict(list)
        for name, link in links.items():
            self._leaving[link.start].append(name)
            self._of_way[link.way].append(name)
        self.bans: dict[Chain, int] = defaultdict(int)
        """The classes that may not drive each chain."""
        for restriction in restrictions:
            self._add(restriction)

    def _add(self, restriction: TurnRestriction) -> None:
        tags = restriction.tags
        excepted = {mode.strip() for mode in tags.get("except", "").split(";")}
        only_for = tags["type"].partition(":")[2]
        for group, modes in MODES.items():
            keys = [*(f"restriction:{mode}" for mode in modes), "restriction"]
            kind, _, turn = next((tags[key] for key in keys if key in tags), "").partition("_")
            if kind not in ("no", "only") or excepted.intersection(modes) or only_for not in ("", *modes):
                continue
            for chain in self._chains(restriction, turn):
                for banned in [chain] if kind == "no" else self._strays(chain):
                    self.bans[banned] |= group

    def _chains(self, restriction: TurnRestriction, turn: str) -> list[Chain]:
        """A restriction's ways should end where they meet. If they run on, the turn's name tells which is meant."""

        def members(role: str, kind: str) -> set[int]:
            return {each.ref for each in restriction.members if (each.role, each.kind) == (role, kind)}

        via_nodes = members("via", "node")
        via_ways = members("via", "way")
        targets = members("to", "way")
        chains = []
        begun: list[Chain] = [(name,) for way in members("from", "way") for name in self._of_way[way]]
        while begun:
            chain = begun.pop()
            passed = [self._links[name] for name in chain]
            is_through = passed[-1].end in via_nodes or (via_ways and via_ways == {link.way for link in passed[1:]})
            for name in self._leaving[passed[-1].end]:
                link = self._links[name]
                if is_through and link.way in targets:
                    chains.append((*chain, name))
                elif link.way in via_ways and all(link.end != each.end for each in passed):
                    begun.append((*chain, name))
        if len(chains) > 1 and turn in _ANGLES:
            return [chain for chain in chains if self._degrees_off(chain, _ANGLES[turn]) < 60]
        return chains

    def _degrees_off(self, chain: Chain, angle: float) -> float:
        turned = self._links[chain[-1]].course * self._links[chain[0]].course.conjugate()
        return abs(math.degrees(cmath.phase(turned * cmath.rect(1, math.radians(-angle)))))

    def _strays(self, chain: Chain) -> Iterator[Chain]:
        """Every way of leaving a chain that must be followed."""
        for length in range(1, len(chain)):
            for name in self._leaving[self._links[chain[length - 1]].end]:
                if name != chain[length]:
                    yield (*chain[:length], name)

    def through_junction(self, first: str, last: str, outside: Mapping[str, object]) -> Iterator[tuple[Chain, int]]:
        """Each way from one link to another by links that are not `outside`, and who may use those between."""
        begun: list[tuple[Chain, int]] = [((first,), EVERYBODY)]
        while begun:
            chain, allowed = begun.pop()
            passed = {self._links[name].end for name in chain}
            for name in self._leaving[self._links[chain[-1]].end]:
                link = self._links[name]
                if name == last:
                    yield (*chain, name), allowed
                elif name not in outside and link.end not in passed and len(chain) <= _MOST_LINKS_IN_JUNCTION:
                    begun.append(((*chain, name), allowed & link.allowed))


class _Turn(NamedTuple):
    lanes: list[tuple[str, str]]  # From which to which.
    allowed: int


class Turns:
    """The turns of a network whose lanes name their links, as the map allows them."""

    def __init__(self, net_file: Path, links: Links) -> None:
        root = ElementTree.parse(net_file).getroot()
        self._edges = {edge.attrib["id"]: edge for edge in root.iterfind("edge") if "function" not in edge.attrib}
        self._built: dict[str, dict[str, _Turn]] = {name: {} for name in self._edges}
        for each in root.iterfind("connection"):
            if each.attrib["from"] in self._edges:
                turn = self._built[each.attrib["from"]].setdefault(each.attrib["to"], _Turn([], EVERYBODY))
                turn.lanes.append((each.attrib["fromLane"], each.attrib["toLane"]))
        self._turns = deepcopy(self._built)
        self._original = {name: name for name in self._edges}  # A copy of an edge has another.
        self._links = links
        self._made_of = {name: _links_of(edge) for name, edge in self._edges.items()}
        self._edge_of = {link: name for name, chain in self._made_of.items() for link in chain}
        self._bans_from: dict[str, list[Chain]] = defaultdict(list)
        for chain in links.bans:
            self._bans_from[chain[0]].append(chain)
        for name, turns in self._turns.items():
            for target, turn in turns.items():
                turns[target] = turn._replace(allowed=self._allowed((name, target)))
        for edges in sorted({self._edges_along(chain) for chain in links.bans}):
            if len(edges) > 2:
                self._close_chain(edges, EVERYBODY & ~self._allowed(edges))

    def _allowed(self, edges: Chain) -> int:
        """Who may drive these edges one after another, by any of the ways on the map that they stand for."""
        ways = [(self._made_of[edges[0]], EVERYBODY)]
        for edge in edges[1:]:
            onward = self._made_of[edge]
            ways = [
                ((*chain, *inside[1:-1], *onward), allowed & admitted)
                for chain, allowed in ways
                for inside, admitted in self._links.through_junction(chain[-1], onward[0], self._edge_of)
            ]
        anybody = 0
        for chain, allowed in ways:
            for place, link in enumerate(chain):
                for ban in self._bans_from.get(link, ()):
                    if chain[place : place + len(ban)] == ban:
                        allowed &= ~self._links.bans[ban]
            anybody |= allowed
        return anybody

    def _edges_along(self, chain: Chain) -> Chain:
        return tuple(dict.fromkeys(self._edge_of[link] for link in chain if link in self._edge_of))

    def _close_chain(self, edges: Chain, banned: int) -> None:
        """SUMO can only ban a turn. So if others share the middle of the chain, its drivers get a copy of that."""
        steps = [self._built[before].get(after) for before, after in pairwise(edges)]
        if not banned & TRAFFIC or None in steps:
            return
        reached = [name for name, original in self._original.items() if original == edges[0]]
        for edge in edges[1:-1]:
            entries = [(name, to) for name in reached for to in self._turns[name] if self._original[to] == edge]
            reached = [self._kept_for(name, to) for name, to in entries if self._turns[name][to].allowed & banned]
        for name in reached:
            for to, turn in self._turns[name].items():
                if self._original[to] == edges[-1]:
                    self._turns[name][to] = turn._replace(allowed=turn.allowed & ~banned)

    def _kept_for(self, before: str, edge: str) -> str:
        """The edge if nobody else can enter it, and otherwise a copy, to which the turn then leads."""
        entries = [name for name, turns in self._turns.items() if edge in turns and turns[edge].allowed & TRAFFIC]
        if set(entries) <= {before}:
            return edge
        original = self._original[edge]
        copy = next(name for number in count(1) if (name := f"{original}.{number}") not in self._original)
        self._original[copy] = original
        self._turns[copy] = dict(self._turns[edge])
        self._turns[before][copy] = self._turns[before].pop(edge)
        return copy

    def new_edges(self) -> Iterator[Element]:
        for name, original in self._original.items():
            if name != original:
                built = self._edges[original]
                edge = Element("edge", built.attrib, id=name, numLanes=str(len(built.findall("lane"))))
                for lane in built.iterfind("lane"):
                    kept: dict[str, str] = {
                        key: lane.attrib[key] for key in ("index", "speed", "allow", "disallow") if key in lane.attrib
                    }
                    edge.append(Element("lane", kept))
                yield edge

    def changes(self) -> Iterator[Element]:
        """What netconvert must do to the connections."""
        for name, turns in self._turns.items():
            built = self._built.get(name, {})
            open_turns = {to: turn for to, turn in turns.items() if turn.allowed & TRAFFIC}
            for to in built:
                if to not in open_turns:
                    yield Element("delete", {"from": name, "to": to})
            for to, turn in open_turns.items():
                for from_lane, to_lane in turn.lanes if turn != built.get(to) else ():
                    limit = {"allow": names_of(turn.allowed)} if turn.allowed != EVERYBODY else {}
                    yield Element(
                        "connection", {"from": name, "to": to, "fromLane": from_lane, "toLane": to_lane} | limit
                    )


def _links_of(edge: Element) -> Chain:
    return tuple(edge.findall("lane/param[@key='origId']")[0].attrib["value"].split())

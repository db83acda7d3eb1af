"""Read what a scenario's rerouters, calibrators, vaporizers and speed signs do to the roads and to those who pass."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import Attributes, look_up, read_xml, seconds, time_s
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import LINK_CLOSURE, RESTRICTION

_DIVERTING = ("destProbReroute", "routeProbReroute", "viaProbReroute", "parkingAreaReroute")
_CALIBRATED = ("vehsPerHour", "perHour", "period", "number", "type")
"""A calibrator's flow with none of these only sets a speed."""
_SIGN = np.dtype([("time_s", "f8"), ("lane", "i4"), ("speed_ms", "f8")])
"""A lane's limit from this time on."""


class Trigger(NamedTuple):
    """Something that diverts, changes or removes vehicles that pass certain edges."""

    edges: tuple[int, ...]
    begin_s: float
    end_s: float
    types: frozenset[str] = frozenset()  # Those that it is for, or none for all.
    sure: bool = True  # Whether it acts on each of them.
    closed: int = -1  # An edge that it sends them round, though it stays open to others.
    via: int = -1  # An edge that it sends them over.
    parking: str = ""  # It is only for those bound for this parking area.


class Notice(NamedTuple):
    """A rerouter's sign, which tells a share of the drivers on some edges that another is closed."""

    edges: list[int]
    share: float
    begin_s: float
    end_s: float
    closed: int


class Devices(NamedTuple):
    lanes: Records  # Of RESTRICTION: closures that bind all of a class, whoever the rerouter is for.
    links: Records  # Of LINK_CLOSURE: the same inside junctions.
    triggers: list[Trigger]
    notices: list[Notice]
    closure_signs: list[Trigger]  # Where and when a rerouter that closes anything may give drivers a new route.


def read_devices(additional_files: Iterable[Path], network: Network) -> Devices:
    reader = _Reader(network)
    for path in additional_files:
        read_xml(path, reader.start, reader.end)
    lanes, links = np.array(reader.lanes, RESTRICTION), np.array(reader.links, LINK_CLOSURE)
    return Devices(lanes, links, reader.triggers, reader.notices, reader.closure_signs)


def read_signs(files: Iterable[Path], network: Network) -> Records:
    """The steps of all variable speed signs, in order of time."""
    steps: list[tuple[float, int, float]] = []
    lanes: list[int] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "variableSpeedSign":
            names = (name for name in attributes["lanes"].split() if not name.startswith(":"))
            lanes[:] = (look_up(network.lane_index, name, "lane") for name in names)
            if "file" in attributes:
                read_xml(path.parent / attributes["file"], start)
        elif tag == "step":
            speed_ms, begin_s = float(attributes.get("speed", -1)), time_s(attributes, "time", 0.0)
            steps.extend((begin_s, lane, speed_ms if speed_ms >= 0 else network.lane_speed_ms[lane]) for lane in lanes)

    for path in files:
        read_xml(path, start)
    return np.array(sorted(steps, key=lambda step: step[0]), _SIGN)


class _Reader:
    def __init__(self, network: Network) -> None:
        self.lanes: list[tuple[int, float, float, int, float]] = []
        self.links: list[tuple[int, float, float, int]] = []
        self.triggers: list[Trigger] = []
        self.notices: list[Notice] = []
        self.closure_signs: list[Trigger] = []
        self._network = network
        self._open = Trigger((), 0.0, math.inf)
        self._names: list[str] = []  # Of the edges or lanes on which the open device stands.
        self._share = 0.0  # Of those who pass it, on whom it acts.

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("rerouter", "calibrator"):
            self._open_device(attributes)
            if tag == "calibrator" and "file" in attributes:
                self._add()
        elif tag == "interval" or (tag == "flow" and self._share > 0):
            begin_s, end_s = _period(attributes)
            self._open = self._open._replace(begin_s=begin_s, end_s=end_s)
            if tag == "flow" and attributes.keys() & _CALIBRATED:
                self._add()
        elif tag in _DIVERTING:
            via = self._network.edge_index.get(attributes["id"], -1) if tag == "viaProbReroute" else -1
            self._add(via=via, parking=attributes["id"] if tag == "parkingAreaReroute" else "")
        elif tag in ("closingReroute", "closingLaneReroute"):
            self._close(attributes, whole_edge=tag == "closingReroute")
            if self._share > 0:
                self.closure_signs.append(self._open)
        elif tag == "vaporizer":
            self.triggers.append(Trigger(self._edges([attributes["id"]]), *_period(attributes)))

    def end(self, tag: str) -> None:
        if tag in ("rerouter", "calibrator"):
            self._share = 0.0

    def _open_device(self, attributes: Attributes) -> None:
        get, network = attributes.get, self._network
        self._names = " ".join(get(key, "") for key in ("edges", "edge", "lane")).replace(";", " ").split()
        if "node" in attributes:
            into = np.flatnonzero(np.isin(network.node_ids, attributes["node"])[network.edge_to])
            self._names += [network.edge_ids[edge] for edge in into.tolist()]
        self._share = 0.0 if is_true(get("off", "")) else float(get("probability", "1"))
        sure = self._share >= 1 and seconds(get("timeThreshold", "0")) <= 0 and not is_true(get("optional", ""))
        self._open = Trigger(self._edges(self._names), 0.0, math.inf, frozenset(get("vTypes", "").split()), sure)

    def _add(self, *, closed: int = -1, via: int = -1, parking: str = "") -> None:
        if self._share > 0:
            self.triggers.append(self._open._replace(closed=closed, via=via, parking=parking))

    def _edges(self, names: list[str]) -> tuple[int, ...]:
        """The edges that these edges or lanes are. What lies inside a junction counts as the edges on both sides."""
        network, found = self._network, set()
        for name in names:
            if name in network.edge_index:
                found.add(network.edge_index[name])
            elif name in network.lane_index:
                found.add(int(network.lane_edge[network.lane_index[name]]))
            for link in network.links[self._links(name)]:
                found.update(network.lane_edge[[link["from_lane"], link["to_lane"]]].tolist())
        return tuple(sorted(found))

    def _links(self, name: str) -> list[int]:
        """Those that lead over this edge or lane inside a junction."""
        inside = self._network.inside_lanes
        found: list[int] = []
        while (lane := f"{name}_{len(found)}") in inside:
            found.append(inside[lane])
        return [inside[name]] if name in inside else found

    def _close(self, attributes: Attributes, *, whole_edge: bool) -> None:
        network, name = self._network, attributes["id"]
        period = self._open.begin_s, self._open.end_s
        allow, disallow = attributes.get("allow"), attributes.get("disallow")
        barred = classes.ALL & ~classes.permitted(allow if allow or disallow or whole_edge else "authority", disallow)
        if name.startswith(":"):
            self.links += [(link, *period, barred) for link in self._links(name) if barred]
            return
        if whole_edge:
            edge = look_up(network.edge_index, name, "edge")
            lanes = list(range(*network.lane_start[edge : edge + 2]))
            signs = [look_up(network.edge_index, each, "edge") for each in self._names if not each.startswith(":")]
            self.notices.append(Notice(signs, self._share, *period, edge))
            if not barred:
                self._add(closed=edge)
        else:
            lanes = [look_up(network.lane_index, name, "lane")]
        self.lanes += [(lane, *period, barred, math.inf) for lane in lanes if barred]


def _period(attributes: Attributes) -> tuple[float, float]:
    return seconds(attributes.get("begin", "0")), seconds(attributes.get("end", "inf"))

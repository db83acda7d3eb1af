"""Incidents in SUMO: closed lanes and lowered limits.

Closing a lane through TraCI is fatal for any vehicle that later departs on a route over it. A rerouter's closure is
temporary in SUMO's eyes, and vehicles in the routing mode that ignores temporary closures depart all the same. A road
is closed by barriers in the junctions before it, so that those who are on it, or start on it, can drive off.
"""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from bdrp_sumo.engines.incidents import Barriers, in_force, restricted, slowdowns_of
from bdrp_sumo.inputs.xml import write_elements
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Records, joined
from bdrp_sumo.model.network import Network

IGNORE_TEMPORARY_CLOSURES = 8


def has_insides(network: Network, no_internal_links: bool) -> bool:
    return not no_internal_links and len(set(network.inside_lanes.values())) == len(network.links)


def write_closures(path: Path, network: Network, barriers: Barriers, begin_s: float) -> None:
    write_elements(path, "additional", closing_rerouters(network, barriers, begin_s))


def closing_rerouters(network: Network, barriers: Barriers, begin_s: float) -> Iterator[ElementTree.Element]:
    """They close lanes, and advise nobody."""
    first_inside = {link: name for name, link in reversed(list(network.inside_lanes.items()))}
    places = [
        (network.lane_ids[lane], lane, network.lane_allow[lane], barriers.lanes[barriers.lanes["lane"] == lane])
        for lane in np.unique(barriers.lanes["lane"]).tolist()
    ]
    for link in np.unique(barriers.links["link"]).tolist():
        lane, allow = network.links[link][["to_lane", "allow"]].tolist()
        places.append((first_inside[link], lane, allow, barriers.links[barriers.links["link"] == link]))
    for name, lane, allow, closures in places:
        edge = network.edge_ids[network.lane_edge[lane]]
        rerouter = ElementTree.Element("rerouter", id=f"incident:{name}", edges=edge, vTypes="incident:nobody")
        still_allowed = "pedestrian" if allow & classes.BIT["pedestrian"] else "ignoring"
        for from_s, to_s in joined(closures[closures["end_s"] > begin_s][["begin_s", "end_s"]].tolist()):
            times = {"begin": f"{max(from_s, begin_s):.3f}"} | ({"end": f"{to_s:.3f}"} if to_s < math.inf else {})
            interval = ElementTree.SubElement(rerouter, "interval", times)
            ElementTree.SubElement(interval, "closingLaneReroute", id=name, allow=still_allowed)
        yield rerouter


def speed_signs(network: Network, slowed: Records) -> Iterator[ElementTree.Element]:
    """They do in plain SUMO what SpeedLimits does in ours."""
    for lane in np.unique(slowed["lane"]).tolist():
        own = slowed[slowed["lane"] == lane]
        name = network.lane_ids[lane]
        sign = ElementTree.Element("variableSpeedSign", id=f"incident:{name}", lanes=name)
        for time_s in filter(np.isfinite, np.unique([own["begin_s"], own["end_s"]]).tolist()):
            speed_ms = restricted(network.lane_speed_ms, network.lane_allow, in_force(own, time_s))[0][lane]
            ElementTree.SubElement(sign, "step", time=f"{time_s:.10g}", speed=f"{speed_ms:.10g}")
        yield sign


class SpeedLimits:
    """Lowers speed limits for as long as incidents last, and gives back what a sign has set in the meantime."""

    def __init__(self, api: Any, network: Network, restrictions: Records) -> None:
        self._api = api
        self._network = network
        self._restrictions = restrictions
        self._usual_ms: dict[str, float] = {}
        self._set_ms: dict[str, float] = {}

    def undo(self, lane_speed_ms: Floats) -> None:
        """Put in what the limits would be without incidents."""
        for name, speed_ms in self._usual_ms.items():
            if name in self._network.lane_index:
                lane_speed_ms[self._network.lane_index[name]] = speed_ms

    def tick(self, time_s: float) -> None:
        active = in_force(self._restrictions, time_s)
        wanted: dict[str, float] = {}
        for lane, speed_ms in slowdowns_of(active)[["lane", "speed_ms"]].tolist():
            name = self._network.lane_ids[lane]
            wanted[name] = min(wanted.get(name, math.inf), speed_ms)
        for name in sorted(wanted.keys() | self._set_ms.keys()):
            now_ms = self._api.lane.getMaxSpeed(name)
            if now_ms != self._set_ms.get(name):
                self._usual_ms[name] = now_ms
            self._set_ms[name] = min(self._usual_ms[name], wanted.get(name, math.inf))
            if self._set_ms[name] != now_ms:
                self._api.lane.setMaxSpeed(name, self._set_ms[name])
            if name not in wanted:
                del self._set_ms[name], self._usual_ms[name]

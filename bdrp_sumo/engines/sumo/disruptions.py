"""Incidents in SUMO.

Closing a lane through TraCI is fatal for any vehicle that later departs on a route over it. A rerouter's closure is
temporary in SUMO's eyes, and vehicles in the routing mode that ignores temporary closures depart and wait for it. But
then SUMO's own routers ignore it too, so a closed lane also gets a crawling limit, which they do see.
"""

import math
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from bdrp_sumo.engines.incidents import in_force
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network

IGNORE_TEMPORARY_CLOSURES = 8
_CRAWL_MS = 0.001


def closures_of(restrictions: Records) -> Records:
    return restrictions[restrictions["barred"] != 0]


def write_closures(path: Path, network: Network, restrictions: Records, begin_s: float) -> None:
    """An additional file with rerouters that close lanes and advise nobody."""
    root = ElementTree.Element("additional")
    closures = closures_of(restrictions)
    for lane in np.unique(closures["lane"]).tolist():
        name = network.lane_ids[lane]
        spans = _merged(closures[closures["lane"] == lane], begin_s)
        if not spans:
            continue
        edge = network.edge_ids[network.lane_edge[lane]]
        rerouter = ElementTree.SubElement(root, "rerouter", id=f"incident:{name}", edges=edge, vTypes="incident:nobody")
        allow = "pedestrian" if network.lane_allow[lane] & classes.BIT["pedestrian"] else "ignoring"
        for from_s, to_s in spans:
            times = {"begin": f"{from_s:.3f}"} | ({"end": f"{to_s:.3f}"} if to_s < math.inf else {})
            interval = ElementTree.SubElement(rerouter, "interval", times)
            ElementTree.SubElement(interval, "closingLaneReroute", id=name, allow=allow)
    ElementTree.ElementTree(root).write(path, encoding="utf-8")


def _merged(closures: Records, begin_s: float) -> list[list[float]]:
    spans: list[list[float]] = []
    for from_s, to_s in sorted(zip(closures["begin_s"].tolist(), closures["end_s"].tolist(), strict=True)):
        if spans and from_s <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], to_s)
        elif to_s > begin_s:
            spans.append([max(from_s, begin_s), to_s])
    return spans


class Limits:
    """Lowers speed limits for as long as incidents last, and gives back what a sign has set in the meantime."""

    def __init__(self, api: Any, network: Network, restrictions: Records) -> None:
        self._api, self._network, self._restrictions = api, network, restrictions
        self.usual_ms: dict[int, float] = {}
        """What the limit of each lane that we have lowered would be."""
        self._set_ms: dict[int, float] = {}

    def tick(self, time_s: float) -> None:
        wanted: dict[int, float] = {}
        for lane, _, _, barred, speed_ms in in_force(self._restrictions, time_s).tolist():
            # Whoever is on a lane when it closes may drive off it.
            crawls = barred and (self._set_ms.get(lane) == _CRAWL_MS or self._is_clear(lane))
            wanted[lane] = min(wanted.get(lane, math.inf), _CRAWL_MS if crawls else speed_ms)
        for lane in sorted(wanted.keys() | self._set_ms.keys()):
            name = self._network.lane_ids[lane]
            now_ms = self._api.lane.getMaxSpeed(name)
            if now_ms != self._set_ms.get(lane):
                self.usual_ms[lane] = now_ms
            self._set_ms[lane] = min(self.usual_ms[lane], wanted.get(lane, math.inf))
            if self._set_ms[lane] != now_ms:
                self._api.lane.setMaxSpeed(name, self._set_ms[lane])
            if lane not in wanted:
                del self._set_ms[lane], self.usual_ms[lane]

    def _is_clear(self, lane: int) -> bool:
        return not self._api.lane.getLastStepVehicleNumber(self._network.lane_ids[lane])

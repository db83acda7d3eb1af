"""Tell duarouter of the closures that a driver can know of beforehand: the scenario's own, and announced incidents.

duarouter goes by the times of the day before, in which a closed road is empty and so looks fast. It is given a
prohibitive time for such a road instead. That leaves a route to those who have no other.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from bdrp_sumo.engines.incidents import (
    Barriers,
    announced_restrictions,
    closures_of,
    in_force,
    restricted,
    slowdowns_of,
)
from bdrp_sumo.engines.sumo.departures import loosen_departures
from bdrp_sumo.engines.sumo.disruptions import closing_rerouters, speed_signs
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.road_controls import read_devices
from bdrp_sumo.model import classes
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.snapshot import LINK_CLOSURE

PROHIBITIVE_S = 1e5
_FOR_GOOD_S = 1e8
_PRIVATE = classes.mask(["passenger", "truck", "bicycle"])
"""A time holds for all classes, so a road gets one only if it is closed to all of these."""


class KnownClosures:
    def __init__(self, config: Config, incidents: Sequence[Incident] = ()) -> None:
        self._config = config
        self._network = network = read_network(config.net_files, config.additional_files)
        self._own = read_devices(config.additional_files, network)
        self._announced = announced_restrictions(network, incidents)
        closed = closures_of(self._announced)
        open_allow = restricted(network.lane_speed_ms, network.lane_allow, closed)[1]
        cut = network.turn_allow(network.lane_allow) & ~network.turn_allow(open_allow) & classes.MOTOR != 0
        on_cut_roads = np.isin(network.lane_edge[closed["lane"]], [*network.turn_from[cut], *network.turn_to[cut]])
        self._lost_lanes = closed[~on_cut_roads]
        self._slowed = slowdowns_of(self._announced)

    def loosened(self, scratch: Path) -> dict[str, str]:
        """The options that load the scenario with departures that `for_the_days` allows."""
        return loosen_departures(self._config, self._network, np.append(self._lost_lanes, self._slowed), scratch)

    def for_the_days(self) -> list[Element]:
        """Slowed roads and lost lanes. Closed roads stay open, as nobody there would turn off at a barrier."""
        barriers = Barriers(self._lost_lanes, np.zeros(0, LINK_CLOSURE))
        rerouters = closing_rerouters(self._network, barriers, self._config.begin_s)
        return [*rerouters, *speed_signs(self._network, self._slowed)]

    def for_the_router(self) -> Iterator[Element]:
        """The scenario's closures, for SUMO aborts on a route over one. duarouter takes one period for a lane."""
        network = self._network
        lanes = self._own.lanes
        for lane in np.unique(lanes["lane"]).tolist():
            closures = lanes[lanes["lane"] == lane]
            allow = network.lane_allow[lane] & ~np.bitwise_or.reduce(closures["barred"])
            names = classes.names_of(allow)
            edge = network.edge_ids[network.lane_edge[lane]]
            rerouter = Element("rerouter", id=network.lane_ids[lane], edges=edge)
            interval = _interval(closures["begin_s"].min(), closures["end_s"].max())
            SubElement(interval, "closingLaneReroute", id=network.lane_ids[lane], allow=names or "ignoring")
            rerouter.append(interval)
            yield rerouter

    def times(self) -> list[Element]:
        """The intervals of a weight file. It is empty if no road is closed."""
        network = self._network
        closures = np.append(self._own.lanes, closures_of(self._announced))
        spans = [
            (each.closed, each.begin_s, each.end_s)
            for each in self._own.triggers
            if each.closed >= 0 and not each.types
        ]
        usable = network.edge_allow(network.lane_allow) & _PRIVATE != 0
        changes_s = np.unique([*closures["begin_s"], *closures["end_s"]]).tolist()
        for begin_s, end_s in pairwise(changes_s):
            open_allow = restricted(network.lane_speed_ms, network.lane_allow, in_force(closures, begin_s))[1]
            closed = usable & (network.edge_allow(open_allow) & _PRIVATE == 0)
            spans += [(edge, begin_s, end_s) for edge in np.flatnonzero(closed).tolist()]
        # duarouter spreads an edge's first and last times over all that lies before and after.
        ends = [(edge, at_s, at_s + 1) for edge in sorted({span[0] for span in spans}) for at_s in (-2, _FOR_GOOD_S)]
        intervals = []
        for edge, begin_s, end_s in (*ends, *spans):
            time_s = PROHIBITIVE_S if -1 < begin_s < _FOR_GOOD_S else network.free_s[edge]
            intervals.append(_interval(begin_s, end_s))
            SubElement(intervals[-1], "edge", id=network.edge_ids[edge], traveltime=f"{time_s:.2f}")
        return intervals


def _interval(begin_s: float, end_s: float) -> Element:
    return Element("interval", begin=f"{begin_s:.3f}", end=f"{end_s if end_s < math.inf else _FOR_GOOD_S:.3f}")

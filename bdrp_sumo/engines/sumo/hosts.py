"""Ask a running SUMO for its version, options and totals, and for what a host's script has done to the lanes."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from bdrp_sumo.engines.sumo.errors import refusals
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Longs, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.passages import LEFT, RIGHT
from bdrp_sumo.model.snapshot import LINK_CLOSURE

OLDEST_VERSION = (1, 20)


def version_of(api: Any) -> str:
    """Such as 1.28.0, or v1_28_0+0123-abcdef for a build between releases."""
    return api.getVersion()[1].removeprefix("SUMO").strip()


def refuse_old(version: str) -> None:
    match = re.search(r"(\d+)[._](\d+)", version)
    if match and (int(match[1]), int(match[2])) < OLDEST_VERSION:
        raise BdrpError("A Controller needs SUMO {}.{} or later, and this is SUMO {}.".format(*OLDEST_VERSION, version))


def options_of(api: Any, names: Iterable[str]) -> dict[str, str]:
    """The values of those of these options that this SUMO has."""
    options = {}
    for name in names:
        with suppress(*refusals()):
            options[name] = api.simulation.getOption(name)
    return options


def totals(api: Any, *names: str) -> list[int]:
    """Counts from SUMO's own statistics, such as vehicles.running."""
    return [int(api.simulation.getParameter("", f"stats.{name}")) for name in names]


def _allowed(api: Any, lanes: Iterable[str]) -> Longs:
    return np.array([classes.permitted(None, " ".join(api.lane.getDisallowed(name))) for name in lanes], np.int64)


def lane_permissions(api: Any, network: Network) -> tuple[Longs, Longs]:
    """The classes that each lane admits now, and those that may change out of it."""
    change_allow = network.change_allow.copy()
    for lane in np.flatnonzero(network.lane_edge[:-1] == network.lane_edge[1:]).tolist():
        for source, side, direction in ((lane, LEFT, 1), (lane + 1, RIGHT, -1)):
            names = api.lane.getChangePermissions(network.lane_ids[source], direction)
            change_allow[source, side] = classes.permitted(" ".join(names) or "ignoring", None)
    return _allowed(api, network.lane_ids), change_allow


def closed_links(api: Any, network: Network, known: Records, time_s: float) -> Records:
    """Closures inside junctions, other than those `known` to be in force. They are taken to last."""
    allow = network.links["allow"].copy()
    np.bitwise_and.at(allow, np.array([*network.inside_lanes.values()], int), _allowed(api, network.inside_lanes))
    barred = network.links["allow"] & ~allow
    np.bitwise_and.at(barred, known["link"], ~known["barred"])
    return np.array([(link, time_s, math.inf, barred[link]) for link in np.flatnonzero(barred)], LINK_CLOSURE)


class Tally:
    """Arrivals and teleports, summed step by step, for a SUMO that keeps no totals."""

    def __init__(self, api: Any) -> None:
        self._simulation, self._time_s = api.simulation, -math.inf
        self.arrived = self.teleports = 0

    def tick(self) -> None:
        if (time_s := self._simulation.getTime()) > self._time_s:
            self._time_s = time_s
            self.arrived += self._simulation.getArrivedNumber()
            self.teleports += self._simulation.getStartingTeleportNumber()

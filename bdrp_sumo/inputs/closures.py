"""Read the closures that a scenario's rerouters make."""

import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import did_you_mean
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.options import is_true
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import RESTRICTION


def read_closures(config: Config, network: Network) -> Records:
    """The closed lanes, as RESTRICTION. One that only asks drivers to keep off counts as closed to all."""
    return closures_in(config.additional_files, network)


def closures_in(additional_files: Iterable[Path], network: Network) -> Records:
    reader = _RerouterReader(network)
    for path in additional_files:
        read_xml(path, reader.start)
    return np.array(reader.closures, RESTRICTION)


class _RerouterReader:
    def __init__(self, network: Network) -> None:
        self.closures: list[tuple[int, float, float, int, float]] = []
        self._network = network
        self._advises = True
        self._interval: Attributes = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        get = attributes.get
        if tag == "rerouter":
            self._advises = not is_true(get("off", "")) and float(get("probability", "1")) > 0
        elif tag == "interval":
            self._interval = attributes
        elif tag in ("closingReroute", "closingLaneReroute") and not attributes["id"].startswith(":"):
            if get("allow") or get("disallow"):
                self._close(tag, attributes["id"], classes.permitted(get("allow"), get("disallow")))
            elif tag == "closingLaneReroute":
                self._close(tag, attributes["id"], classes.permitted("authority", None))
            elif self._advises:
                self._close(tag, attributes["id"], classes.permitted(None, "all"))

    def _close(self, tag: str, name: str, allowed: int) -> None:
        network = self._network
        kind, index = ("edge", network.edge_index) if tag == "closingReroute" else ("lane", network.lane_index)
        if name not in index:
            raise ValueError(f"there is no {kind} {name!r} to close.{did_you_mean(name, index)}".rstrip("."))
        at = index[name]
        lanes = range(network.lane_start[at], network.lane_start[at + 1]) if kind == "edge" else [at]
        begin_s = seconds(self._interval.get("begin", "0"))
        end_s = seconds(self._interval["end"]) if "end" in self._interval else math.inf
        self.closures += [(lane, begin_s, end_s, classes.ALL & ~allowed, math.inf) for lane in lanes]

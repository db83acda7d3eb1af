"""Read a scenario's variable speed signs."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from bdrp_sumo.inputs.values import look_up, time_s
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network

SIGN = np.dtype([("time_s", "f8"), ("lane", "i4"), ("speed_ms", "f8")])
"""A lane's limit from this time on."""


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
    return np.array(sorted(steps, key=lambda step: step[0]), SIGN)

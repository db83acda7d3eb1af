"""When each vehicle left each road, by SUMO's own record of its route. Flows and journey times follow from that."""

import math
from array import array
from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.arrays import Floats, Ints, starts
from bdrp_sumo.results.files import Table, append_arrays, read_arrays


class Exits(NamedTuple):
    """The arrays of the file, in its order. `road` and `left_s` run through one vehicle's roads after another's."""

    vehicle_ids: NDArray[np.bytes_]
    depart_s: Floats
    road_counts: Ints
    road_ids: NDArray[np.bytes_]
    road: Ints
    left_s: Floats
    """NaN for the road that a vehicle was still on at the end."""

    def edge(self, edge_ids: NDArray[Any]) -> Ints:
        """Each `road` as a place in these ids, or -1 for one such as a district's connector."""
        index = {name: edge for edge, name in enumerate(edge_ids)}
        return np.array([index.get(name.decode(), -1) for name in self.road_ids.tolist()], np.int32)[self.road]


class ExitsWriter:
    def __init__(self) -> None:
        self._vehicles: list[bytes] = []
        self._depart_s = array("d")
        self._road_counts = array("i")
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._road = array("i")
        self._left_s = array("d")

    def add(self, vehicle: str, depart_s: float, roads: list[str], left_s: list[float]) -> None:
        """The roads that a vehicle came onto. It may have yet to leave the last."""
        self._vehicles.append(vehicle.encode())
        self._depart_s.append(depart_s)
        self._road_counts.append(len(roads))
        self._road.extend(map(self._numbers.__getitem__, roads))
        self._left_s.extend(left_s + [math.nan] * (len(roads) - len(left_s)))

    def write(self, path: Path) -> None:
        if self._vehicles:
            road_ids = [name.encode() for name in self._numbers]
            parts = (self._vehicles, self._depart_s, self._road_counts, road_ids, self._road, self._left_s)
            append_arrays(path, *map(np.array, parts))


def read_exits(path: Path) -> Exits | None:
    if not path.exists():
        return None
    arrays = list(read_arrays(path))
    if len(arrays) != len(Exits._fields):
        raise BdrpError(f"{path} is damaged.")
    return Exits(*arrays)


def passages(exits: Exits, edge_ids: NDArray[Any]) -> Table:
    """The table of `Result.passages`. A vehicle comes onto a road as it departs, or as it leaves the one before."""
    names = [name.decode() for name in exits.vehicle_ids.tolist()]
    entered_s = np.roll(exits.left_s, 1)
    entered_s[starts(exits.road_counts)[:-1]] = exits.depart_s
    table = {
        "vehicle": np.repeat(np.array(names, object), exits.road_counts),
        "edge": exits.edge(edge_ids),
        "entered_s": entered_s,
        "left_s": exits.left_s,
    }
    on_a_road = table["edge"] >= 0
    return {name: column[on_a_road] for name, column in table.items()}

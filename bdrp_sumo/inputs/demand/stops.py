"""Stops and via edges, and where on a route each of them falls."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bdrp_sumo.inputs.options import is_true
from bdrp_sumo.inputs.values import look_up, position_m, time_s
from bdrp_sumo.inputs.xml import Attributes
from bdrp_sumo.model.network import Network

PLACES = ("busStop", "trainStop", "containerStop", "chargingStation", "parkingArea")


class Stop(NamedTuple):
    """A place that a vehicle must pass, and may have to wait at."""

    edge: int
    position_m: float = 0.0
    duration_s: float = 0.0
    until_s: float = -math.inf  # Counted from the time at which the vehicle is due to depart.
    parking: bool = False
    halts: bool = False  # False for a via edge or a waypoint.


class StopReader:
    """Reads stopping places, and the stops that refer to them."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._places: dict[str, dict[str, Stop]] = {kind: {} for kind in PLACES}
        self._places["trainStop"] = self._places["busStop"]

    def add_place(self, kind: str, attributes: Attributes) -> None:
        self._places[kind][attributes["id"]] = self._on_road(attributes)._replace(parking=kind == "parkingArea")

    def read(self, attributes: Attributes, depart_s: float) -> Stop:
        """A `<stop>` whose `until` is meant for a departure at `depart_s`."""
        kind = next((kind for kind in reversed(PLACES) if kind in attributes), None)
        place = look_up(self._places[kind], attributes[kind], kind) if kind else self._on_road(attributes)
        return place._replace(
            duration_s=_optional_s(attributes, "duration", 0.0),
            until_s=_optional_s(attributes, "until", -math.inf) - depart_s,
            parking=place.parking or is_true(attributes.get("parking", "")),
            halts=float(attributes.get("speed", 0)) <= 0,
        )

    def _on_road(self, attributes: Attributes) -> Stop:
        network = self._network
        if "edge" in attributes:
            edge = look_up(network.edge_index, attributes["edge"], "edge")
        else:
            edge = int(network.lane_edge[look_up(network.lane_index, attributes["lane"], "lane")])
        length_m = float(network.length_m[edge])
        end_m = position_m(attributes["endPos"], "endPos") if "endPos" in attributes else length_m
        return Stop(edge, min(max(end_m + length_m if end_m < 0 else end_m, 0.0), length_m))


def _optional_s(attributes: Attributes, key: str, default: float) -> float:
    """To SUMO, a negative time is one that is not set."""
    return default if attributes.get(key, "").lstrip().startswith("-") else time_s(attributes, key, default)


def locate(route: list[int], stops: Sequence[Stop]) -> list[int]:
    """The index in the route of each stop in turn. The list ends early at a stop that the route does not reach."""
    found: list[int] = []
    index, passed_m = 0, 0.0
    for stop in stops:
        behind = route[index] == stop.edge and stop.position_m < passed_m
        try:
            index = route.index(stop.edge, index + behind)
        except ValueError:
            break
        passed_m = stop.position_m
        found.append(index)
    return found

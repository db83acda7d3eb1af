"""What sumo-gui shows: congested roads, incidents and rerouted vehicles stand out from a quiet map."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.engines.incidents import in_force
from bdrp_sumo.engines.sumo.errors import refusals
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.model.arrays import Flags, Records
from bdrp_sumo.model.network import Network

CONGESTED = (238, 119, 51, 255)
INCIDENT = (190, 0, 40, 255)
REROUTED = (0, 100, 235, 255)
_ORDINARY = (70, 70, 70, 255)
_DELAY_MS = 40
_SCHEME = """<viewsettings>
    <scheme name="bdrp_sumo">
        <opengl antialiase="1"/>
        <background backgroundColor="white" showGrid="0"/>
        <edges laneEdgeMode="0" laneShowBorders="0" showLinkDecals="0" showLinkRules="1" widthExaggeration="{width}">
            <colorScheme name="uniform"><entry color="205,205,205" name="road"/></colorScheme>
        </edges>
        <vehicles vehicleMode="0" vehicleQuality="1" vehicle_minSize="0" vehicle_exaggeration="{width}"/>
        <junctions junctionMode="0" drawShape="1">
            <colorScheme name="uniform"><entry color="205,205,205"/></colorScheme>
        </junctions>
        <pois poiType_show="1" poiType_size="60" poiType_color="190,0,40" poi_minSize="0"/>
    </scheme>
</viewsettings>
"""


class View:
    def __init__(self, network: Network, incidents: Records) -> None:
        self._network, self._incidents = network, incidents
        self._extent_m = float(np.ptp(network.node_xy, axis=0).max())
        self._width = float(np.clip(self._extent_m / 800, 1, 4))
        self._congested = np.zeros(len(network.edge_ids), bool)
        self._incident_edges: set[int] = set()
        self._api: Any = None

    def options(self, config: Config, scratch: Path) -> dict[str, str]:
        """The scenario's own view, such as its background pictures, is loaded first, and our colours over it."""
        scheme = scratch / "view.xml"
        scheme.write_text(_SCHEME.format(width=f"{self._width:.1f}"), encoding="utf-8")
        files = (*(path for path in config.files("gui-settings-file") if path.is_file()), scheme)
        unless_set = {"delay": str(_DELAY_MS), "window-size": "1400,900"}
        return {
            **{name: value for name, value in unless_set.items() if name not in config.options},
            "gui-settings-file": ",".join(map(str, files)),
            "start": "true",
            "quit-on-end": "true",
        }

    def open(self, api: Any, time_s: float) -> None:
        self._api = api
        self._paint(api.vehicle.getIDList(), _ORDINARY)
        self.tick(time_s)

    def tick(self, time_s: float) -> None:
        self._paint(self._api.simulation.getDepartedIDList(), _ORDINARY)
        edges = set(self._network.lane_edge[in_force(self._incidents, time_s)["lane"]].tolist())
        for edge in self._incident_edges - edges:
            self._api.polygon.remove(f"bdrp:incident:{edge}")
            self._api.poi.remove(f"bdrp:incident:{edge}")
        for edge in edges - self._incident_edges:
            self._outline(f"bdrp:incident:{edge}", edge, INCIDENT, 3.0)
            x, y = self._network.shape(edge).mean(axis=0).tolist()
            self._api.poi.add(f"bdrp:incident:{edge}", x, y, INCIDENT, "incident", 200)
        self._incident_edges = edges

    def mark_congested(self, congested: Flags) -> None:
        for edge in np.flatnonzero(self._congested & ~congested).tolist():
            self._api.polygon.remove(f"bdrp:congested:{edge}")
        for edge in np.flatnonzero(congested & ~self._congested).tolist():
            self._outline(f"bdrp:congested:{edge}", edge, CONGESTED, 2.0)
        self._congested = congested.copy()

    def mark_rerouted(self, names: Iterable[str]) -> None:
        self._paint(names, REROUTED)

    def _paint(self, names: Iterable[str], colour: tuple[int, ...]) -> None:
        for name in names:
            with suppress(*refusals()):  # It may have arrived already.
                if self._api.vehicle.getColor(name) != REROUTED:
                    self._api.vehicle.setColor(name, colour)

    def _outline(self, name: str, edge: int, colour: tuple[int, ...], times: float) -> None:
        """A band under the road, `times` as wide."""
        shape = [tuple(point) for point in self._network.shape(edge).tolist()]
        width_m = 3.2 * self._width * (self._network.lane_count[edge] + times)
        self._api.polygon.add(name, shape, colour, layer=-4 + int(times), lineWidth=float(width_m))

"""What sumo-gui shows: congested roads, incidents and rerouted vehicles stand out from a quiet map."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from bdrp_sumo.engines.incidents import in_force
from bdrp_sumo.engines.sumo.queries import refusals
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Flags, Records
from bdrp_sumo.model.network import Network

CONGESTED = (238, 119, 51, 255)
INCIDENT = (190, 0, 40, 255)
REROUTED = (0, 100, 235, 255)
_ORDINARY = (90, 90, 90, 255)
_LEGEND = {"vehicle": _ORDINARY, "rerouted vehicle": REROUTED, "congested road": CONGESTED, "incident": INCIDENT}
_CIRCLE = np.exp(2j * np.pi * np.arange(13) / 12).view(float).reshape(-1, 2)
_DELAY_MS = 40
_KEPT = ("viewport", "decal", "light", "delay", "breakpoint", "snapshot")
_SCHEME = """<viewsettings>
    <scheme name="bdrp_sumo">
        <opengl antialiase="1"/>
        <background backgroundColor="white" showGrid="0"/>
        <edges laneEdgeMode="0" laneShowBorders="0" showLinkDecals="0" showLinkRules="1" widthExaggeration="{width}">
            <colorScheme name="uniform"><entry color="205,205,205" name="road"/></colorScheme>
        </edges>
        <vehicles vehicleMode="0" vehicleQuality="1" showBlinker="0"
            vehicle_minSize="0" vehicle_exaggeration="{width}"/>
        <junctions junctionMode="0" drawShape="1">
            <colorScheme name="uniform"><entry color="205,205,205"/></colorScheme>
        </junctions>
        <pois poiType_show="1" poiType_size="60" poiType_color="40,40,40" poi_minSize="0"/>
    </scheme>
</viewsettings>
"""


class GuiView:
    def __init__(self, network: Network, incidents: Records) -> None:
        self._network, self._incidents = network, incidents
        self._extent_m = float(np.ptp(network.node_xy, axis=0).max())
        self._width = float(np.clip(self._extent_m / 800, 1, 4))
        self._congested = np.zeros(len(network.edge_ids), bool)
        self._incident_edges: set[int] = set()
        self._rerouted: set[str] = set()
        self._api: Any = None
        self._has_own_view = False

    def options(self, config: Config, scratch: Path) -> dict[str, str]:
        """Each settings file opens a view, so our colours and the scenario's own view go into one."""
        settings = ElementTree.fromstring(_SCHEME.format(width=f"{self._width:.1f}"))
        for path in filter(Path.is_file, config.files("gui-settings-file")):
            settings.extend(_own_view(path))
        self._has_own_view = settings.find("viewport") is not None
        ElementTree.ElementTree(settings).write(scratch / "view.xml", encoding="utf-8")
        unless_set = {"delay": str(_DELAY_MS), "window-size": "1400,900"}
        return {
            **{name: value for name, value in unless_set.items() if name not in config.options},
            "gui-settings-file": str(scratch / "view.xml"),
            "start": "true",
            "quit-on-end": "true",
        }

    def open(self, api: Any, time_s: float) -> None:
        self._api = api
        self._add_legend()
        self._paint(api.vehicle.getIDList())
        self.tick(time_s)

    def _add_legend(self) -> None:
        (left, bottom), (right, top) = self._network.node_xy.min(axis=0), self._network.node_xy.max(axis=0)
        unit_m = max(self._extent_m, 100.0) / 30
        for place, (label, colour) in enumerate(_LEGEND.items()):
            x, y = float(left + right) / 2 + 6 * unit_m * (place - 1.5), float(bottom) - 1.5 * unit_m
            swatch = [(x - unit_m, y), (x + unit_m, y)]
            self._api.polygon.add(f"bdrp:legend:{label}", swatch, colour, lineWidth=unit_m / 8)
            self._api.poi.add(f"bdrp:legend:{label}", x, y - 0.7 * unit_m, (0, 0, 0, 0), label)
        if not self._has_own_view:
            corners = left - unit_m, bottom - 3 * unit_m, right + unit_m, top + unit_m
            self._api.gui.setBoundary(self._api.gui.getIDList()[0], *map(float, corners))

    def tick(self, time_s: float) -> None:
        self._paint(self._api.simulation.getDepartedIDList())
        edges = set(self._network.lane_edge[in_force(self._incidents, time_s)["lane"]].tolist())
        for edge in self._incident_edges - edges:
            self._api.polygon.remove(f"bdrp:incident:{edge}")
        for edge in edges - self._incident_edges:
            self._outline(f"bdrp:incident:{edge}", edge, INCIDENT, layer=-1)
        self._incident_edges = edges

    def mark_congested(self, congested: Flags) -> None:
        for edge in np.flatnonzero(self._congested & ~congested).tolist():
            self._api.polygon.remove(f"bdrp:congested:{edge}")
        for edge in np.flatnonzero(congested & ~self._congested).tolist():
            self._outline(f"bdrp:congested:{edge}", edge, CONGESTED, layer=-2)
        self._congested = congested.copy()

    def mark_rerouted(self, names: Iterable[str]) -> None:
        fresh = [name for name in names if name not in self._rerouted]
        self._rerouted.update(fresh)
        self._paint(name for name in fresh if self._api.vehicle.getRoadID(name))  # The others as they depart.

    def _paint(self, names: Iterable[str]) -> None:
        """A car is a speck on a city's map, so a rerouted one also gets a disc that follows it."""
        for name in names:
            with suppress(*refusals()):  # It may have arrived already.
                self._api.vehicle.setColor(name, REROUTED if name in self._rerouted else _ORDINARY)
                if name in self._rerouted:
                    disc = self._api.vehicle.getPosition(name) + _CIRCLE * 4 * self._width
                    shape = [tuple(point) for point in disc.tolist()]
                    self._api.polygon.add(f"bdrp:rerouted:{name}", shape, REROUTED, fill=True, layer=100)
                    self._api.polygon.addDynamics(f"bdrp:rerouted:{name}", name, rotate=False)

    def _outline(self, name: str, edge: int, colour: tuple[int, ...], *, layer: int) -> None:
        """A band under the road. SUMO draws its width on either side of the line."""
        shape = [tuple(point) for point in self._network.shape(edge).tolist()]
        width_m = 1.6 * (self._network.lane_count[edge] + 4 * self._width)
        self._api.polygon.add(name, shape, colour, layer=layer, lineWidth=float(width_m))


def _own_view(path: Path) -> list[ElementTree.Element]:
    """What a settings file holds apart from colours, such as its background pictures."""
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag in _KEPT:
            files = {key: str(path.parent / attributes[key]) for key in ("file", "filename") if attributes.get(key)}
            found.append(ElementTree.Element(tag, attributes | files))

    read_xml(path, start)
    return found

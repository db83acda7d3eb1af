"""Give SUMO's rerouting device to single vehicles: the connected ones, or the drivers who have a `satnav`."""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import Any

from bdrp_sumo.engines.sumo.device import PERIOD, WAITING_PERIOD_S, Connected, equips_any
from bdrp_sumo.engines.sumo.drivers import Drivers
from bdrp_sumo.engines.sumo.queries import has_device, keeps_its_route
from bdrp_sumo.engines.sumo.route_changes import route_on_measured_times, set_route
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.classes import plain_type
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DEVICE, handicap

_APP = Settings(device_period_s=30.0)
"""The `device_*` settings are a strategy's, and the satnav app must be the same under every strategy."""


class Fitter:
    """Equips the connected vehicles one by one, as they depart. SUMO crashes if one is equipped sooner.

    Until then it does what the device would: it routes a vehicle when that is due, and again while it waits.

    The same vehicles get it as would get advice: a car cannot opt out by a parameter, and a bus keeps its route.
    """

    def __init__(self, api: Any, settings: Settings, connected: Connected | None, drivers: Drivers) -> None:
        self._api = api
        self._connected = connected
        self._period_s = settings.device_period_s
        self._drivers = drivers
        self._waiting: set[str] = set()
        self._to_route: list[tuple[float, str]] = []  # A heap, by time.
        self._begun = False

    def tick(self) -> None:
        vehicle, simulation = self._api.vehicle, self._api.simulation
        now_s = simulation.getTime()
        loaded = simulation.getLoadedIDList() if self._begun else vehicle.getLoadedIDList()
        departed = simulation.getDepartedIDList() if self._begun else vehicle.getIDList()
        self._begun = True
        due = bool(self._to_route) and self._to_route[0][0] <= now_s
        # `scale` and `max-depart-delay` discard some, and a long step outlasts some.
        present = set(vehicle.getLoadedIDList()) if loaded or departed or due else set()
        for name in filter(present.__contains__, loaded):
            if keeps_its_route(self._api, name):
                continue
            if self._connected is None or self._connected(name, plain_type(name, vehicle.getTypeID(name))):
                self._waiting.add(name)
                if not (has_device(self._api, name, "rerouting") or self._drivers.new(name).plan.arrival_edge):
                    self._keep_via_edges(name)
                    heappush(self._to_route, (now_s - vehicle.getDepartDelay(name), name))
        for name in filter(self._waiting.__contains__, departed):
            self._waiting.remove(name)
            if name in present and self._end_at_arrival_edge(name):
                self._fit(name, routed=name not in loaded)
        while self._to_route and self._to_route[0][0] <= now_s:
            name = heappop(self._to_route)[1]
            if name in self._waiting and name in present:
                route_on_measured_times(vehicle, name, vehicle.getRoutingMode(name))
                heappush(self._to_route, (now_s + WAITING_PERIOD_S, name))

    def _keep_via_edges(self, name: str) -> None:
        """SUMO forgets those of a `<vehicle>`. And where it has some, it routes by them alone, and aborts at a stop."""
        vehicle = self._api.vehicle
        if via := self._drivers.new(name).plan.via:
            calls = {*via, *(stop.lane.rpartition("_")[0] for stop in vehicle.getStops(name))}
            ahead = vehicle.getRoute(name)[max(vehicle.getRouteIndex(name), 0) + 1 :]
            vehicle.setVia(name, [edge for edge in ahead if edge in calls])

    def _end_at_arrival_edge(self, name: str) -> bool:
        """The device would drive on to the end of the route. False where that edge is not known: nobody steers it."""
        vehicle = self._api.vehicle
        tracked = self._drivers.new(name)
        if not tracked.plan.arrival_edge:
            return True
        self._drivers.read_route(name, tracked, vehicle.getRouteID(name), afresh=True)
        edges = vehicle.getRoute(name)[vehicle.getRouteIndex(name) : len(tracked.route)]
        if not (tracked.understood and set_route(vehicle, name, list(edges))):
            return False
        self._keep_via_edges(name)
        return True

    def _fit(self, name: str, *, routed: bool) -> None:
        vehicle = self._api.vehicle
        if not has_device(self._api, name, "rerouting"):
            vehicle.setParameter(name, "has.rerouting.device", "true")
            if not routed:  # A flow's vehicle departs in the step that loads it.
                route_on_measured_times(vehicle, name, vehicle.getRoutingMode(name))
        elif seconds(vehicle.getParameter(name, PERIOD)) == self._period_s:
            return  # To set it again would put off its next rerouting.
        vehicle.setParameter(name, PERIOD, str(self._period_s))


class Satnav:
    """Unconnected drivers who follow an app of their own."""

    def __init__(self, api: Any, fleet: Fleet, drivers: Drivers) -> None:
        self.drivers: set[str] = set()
        self._fleet = fleet
        self._fitter = Fitter(api, _APP, self._has_app, drivers)

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        self._fitter.tick()

    def _has_app(self, name: str, type_id: str) -> bool:
        has_app = self._fleet.has_satnav(name, type_id)
        if has_app:
            self.drivers.add(name)
        return has_app


def satnav_warnings(settings: Settings, fleet: Fleet) -> Iterator[str]:
    if not fleet.mixed:
        yield "satnav had no effect: it is a share of the unconnected drivers, and at penetration 1 there are none."
    elif equips_any(settings):
        # But for its period, SUMO tunes the device for all vehicles at once.
        shared = [name for name in DEVICE.reads if name != "device_period_s"]
        if tuned := [name for name in shared if getattr(settings, name) != getattr(_APP, name)]:
            yield handicap(DEVICE, f"its {' and '.join(tuned)} also changed how the satnav drivers choose routes")

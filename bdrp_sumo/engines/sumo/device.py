"""The strategy `device`: SUMO's own rerouting."""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any

from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import record_of

Connected = Callable[[str, str], bool]
"""Whether the vehicle with this id and type takes part."""
_WAITING_PERIOD_S = 60.0
"""The default of device.rerouting.pre-period."""


def equips_all(settings: Settings, connected: Connected | None) -> bool:
    whole_fleet = settings.penetration == settings.compliance == 1
    return connected is None or (whole_fleet and not settings.include_types and not settings.exclude_types)


def device_options(settings: Settings, connected: Connected | None) -> dict[str, str]:
    if not record_of(settings.strategy).uses_device or settings.penetration == 0 or settings.compliance == 0:
        return {}
    options: dict[str, object] = {
        "device.rerouting.adaptation-steps": settings.device_window_s,
        "weights.random-factor": settings.device_random_factor,
        "weights.separate-turns": int(settings.device_per_turn),
    }
    if settings.device_threshold != 1:  # Older versions of SUMO lack it.
        options["device.rerouting.threshold.factor"] = settings.device_threshold
    if equips_all(settings, connected):  # Otherwise the period would also reach every trip, connected or not.
        options |= {"device.rerouting.probability": 1, "device.rerouting.period": settings.device_period_s}
    return {name: str(value) for name, value in options.items()}


class Fitter:
    """Equips the connected vehicles one by one, as they depart. SUMO crashes if one is equipped sooner.

    Until then it does what the device would: it routes a vehicle when that is due, and again while it waits.
    """

    def __init__(self, api: Any, settings: Settings, connected: Connected | None) -> None:
        self._api, self._connected, self._period_s = api, connected, settings.device_period_s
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
            if self._connected is None or self._connected(name, vehicle.getTypeID(name).partition("@")[0]):
                self._waiting.add(name)
                if not self._has_device(name):
                    heappush(self._to_route, (now_s - vehicle.getDepartDelay(name), name))
        for name in filter(self._waiting.__contains__, departed):
            self._waiting.remove(name)
            if name in present:
                self._fit(name, routed=name not in loaded)
        while self._to_route and self._to_route[0][0] <= now_s:
            name = heappop(self._to_route)[1]
            if name in self._waiting and name in present:
                vehicle.rerouteTraveltime(name)
                heappush(self._to_route, (now_s + _WAITING_PERIOD_S, name))

    def _has_device(self, name: str) -> bool:
        return self._api.vehicle.getParameter(name, "has.rerouting.device") == "true"

    def _fit(self, name: str, *, routed: bool) -> None:
        vehicle = self._api.vehicle
        if not self._has_device(name):
            vehicle.setParameter(name, "has.rerouting.device", "true")
            if not routed:  # A flow's vehicle departs in the step that loads it.
                vehicle.rerouteTraveltime(name)
        vehicle.setParameter(name, "device.rerouting.period", str(self._period_s))

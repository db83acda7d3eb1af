"""The strategy `device`: SUMO's own rerouting."""

from collections.abc import Callable, Iterable
from typing import Any

from bdrp_sumo.model.settings import Settings

Connected = Callable[[str, str], bool]
"""Whether the vehicle with this id and type takes part."""


def equips_all(settings: Settings, connected: Connected | None) -> bool:
    whole_fleet = settings.penetration == settings.compliance == 1
    return connected is None or (whole_fleet and not settings.include_types and not settings.exclude_types)


def device_options(settings: Settings, connected: Connected | None) -> dict[str, str]:
    if settings.strategy != "device" or settings.penetration == 0 or settings.compliance == 0:
        return {}
    options: dict[str, object] = {
        "device.rerouting.adaptation-steps": settings.device_window_s,
        "device.rerouting.threshold.factor": settings.device_threshold,
        "weights.random-factor": settings.device_random_factor,
        "weights.separate-turns": int(settings.device_per_turn),
    }
    if equips_all(settings, connected):  # Otherwise the period would also reach every trip, connected or not.
        options |= {"device.rerouting.probability": 1, "device.rerouting.period": settings.device_period_s}
    return {name: str(value) for name, value in options.items()}


class Fitter:
    """Equips the connected vehicles one by one, as SUMO loads them."""

    def __init__(self, api: Any, settings: Settings, connected: Connected | None) -> None:
        self._api, self._connected, self._period_s = api, connected, settings.device_period_s
        self._begun = False

    def tick(self) -> None:
        if not self._begun:
            self._begun = True
            self._fit(self._api.vehicle.getLoadedIDList())
        elif loaded := self._api.simulation.getLoadedIDList():
            present = set(self._api.vehicle.getLoadedIDList())  # `scale` discards some, and a long step outlasts some.
            self._fit(name for name in loaded if name in present)

    def _fit(self, names: Iterable[str]) -> None:
        vehicle = self._api.vehicle
        for name in names:
            if self._connected is None or self._connected(name, vehicle.getTypeID(name).partition("@")[0]):
                had_device = vehicle.getParameter(name, "has.rerouting.device") == "true"
                if not had_device:
                    vehicle.setParameter(name, "has.rerouting.device", "true")
                vehicle.setParameter(name, "device.rerouting.period", str(self._period_s))
                if not had_device and vehicle.getRoadID(name):  # A flow's vehicle departs in the step that loads it.
                    vehicle.rerouteTraveltime(name)

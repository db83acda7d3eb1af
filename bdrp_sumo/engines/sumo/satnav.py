"""The setting `satnav`: unconnected drivers who follow an app of their own, which is SUMO's rerouting device."""

from collections.abc import Iterator
from typing import Any

from bdrp_sumo.engines.sumo.device import Fitter, equips_any
from bdrp_sumo.engines.sumo.queries import is_bus
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DEVICE, handicap

_APP = Settings(device_period_s=30.0)
"""The `device_*` settings are a strategy's, and the app must be the same under every strategy."""


class Satnav:
    def __init__(self, api: Any, fleet: Fleet) -> None:
        self.drivers: set[str] = set()
        self._api, self._fleet = api, fleet
        self._fitter = Fitter(api, _APP, self._has_app)

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        self._fitter.tick()

    def _has_app(self, name: str, type_id: str) -> bool:
        has_app = self._fleet.has_satnav(name, type_id) and not is_bus(self._api, name)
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

"""Count the vehicles that SUMO drops before they depart. They are in none of its records of trips."""

import re
from typing import Any

from bdrp_sumo.engines.sumo.hosts import totals
from bdrp_sumo.inputs.config import Config, with_named_files
from bdrp_sumo.inputs.xml import xml_content

_THINNED_TYPE = re.compile(rb"""<vType\s[^>]*?\bscale\s*=\s*["']\s*[0.]""")
"""To ask TraCI for a type's scale would change the run: it draws from distributions, and fixes the default types."""


class Discards:
    """SUMO also drops those that a `scale` below 1 leaves out, and a calibrator's vain tries. They were never due."""

    def __init__(self, api: Any, config: Config) -> None:
        self._api = api
        files = with_named_files((*config.additional_files, *config.route_files))
        self._thins = config.scale < 1 or any(_THINNED_TYPE.search(xml_content(path)) for path in files)
        self._of_calibrators = tuple(f"{name}." for name in api.calibrator.getIDList())
        self._never_due = self._gone() if self._thins or config.files("load-state") else 0

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        simulation = self._api.simulation
        if (self._thins or self._of_calibrators) and simulation.getLoadedNumber():
            fresh = {
                name for name in simulation.getLoadedIDList() if self._thins or name.startswith(self._of_calibrators)
            }
            fresh.difference_update(simulation.getDepartedIDList())
            if fresh:
                self._never_due += len(fresh.difference(self._api.vehicle.getLoadedIDList()))

    def count(self) -> int:
        return self._gone() - self._never_due

    def _gone(self) -> int:
        loaded, inserted, running = totals(self._api, "vehicles.loaded", "vehicles.inserted", "vehicles.running")
        return loaded - (inserted - running) - len(self._api.vehicle.getLoadedIDList())

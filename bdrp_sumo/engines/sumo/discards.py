"""Count the vehicles that SUMO drops before they depart. They are in none of its records of trips."""

from typing import Any


class Discards:
    """SUMO also loads and drops the vehicles that a `scale` below 1 leaves out. Those were never meant to drive."""

    def __init__(self, api: Any) -> None:
        self._api = api
        self._types = 0
        self._thins = float(api.simulation.getOption("scale")) < 1
        self._never_due = self._gone() if self._thinning() or api.simulation.getOption("load-state") else 0

    def tick(self) -> None:
        """To be called after each of SUMO's steps."""
        simulation = self._api.simulation
        if simulation.getLoadedNumber() and self._thinning():
            fresh = set(simulation.getLoadedIDList()).difference(simulation.getDepartedIDList())
            if fresh:
                self._never_due += len(fresh.difference(self._api.vehicle.getLoadedIDList()))

    def count(self) -> int:
        return self._gone() - self._never_due

    def _gone(self) -> int:
        loaded, inserted, running = (
            int(self._api.simulation.getParameter("", f"stats.vehicles.{name}"))
            for name in ("loaded", "inserted", "running")
        )
        return loaded - (inserted - running) - len(self._api.vehicle.getLoadedIDList())

    def _thinning(self) -> bool:
        types = self._api.vehicletype
        if not self._thins and self._types < (count := types.getIDCount()):
            self._types, self._thins = count, any(types.getScale(name) < 1 for name in types.getIDList())
        return self._thins

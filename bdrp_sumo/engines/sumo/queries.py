"""Ask a running SUMO for its version, options and totals, the vehicles that it dropped, and the state of its lanes."""

import math
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES, is_round_trip
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, with_named_files
from bdrp_sumo.inputs.xml import seconds, xml_content
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Longs, Records
from bdrp_sumo.model.network import LEFT, RIGHT, Network
from bdrp_sumo.model.snapshot import LINK_CLOSURE

NOT_DEPARTED_S = -1e9
"""Until a vehicle departs, TraCI gives a departure below this. After load-state.offset, true ones are negative too."""
PARKING = 1
"""A flag of a stop."""
_OLDEST_VERSION = (1, 21)
"""The first that tells its totals."""
_THINNED_TYPE = re.compile(rb"""<vType\s[^>]*?\bscale\s*=\s*["']\s*[0.]""")
"""To ask TraCI for a type's scale would change the run: it draws from distributions, and fixes the default types."""


def refusals() -> tuple[type[Exception], ...]:
    """What a command that SUMO turns down raises. Importing libsumo replaces the name in `traci.exceptions`."""
    return _loaded("TraCIException")


def failures() -> tuple[type[Exception], ...]:
    """Whatever a call to SUMO raises."""
    return (*refusals(), *_loaded("FatalTraCIError"), ConnectionError)


def _loaded(name: str) -> tuple[type[Exception], ...]:
    modules = (sys.modules.get(module) for module in ("traci.connection", "traci.exceptions", "libsumo", "libtraci"))
    return tuple(getattr(module, name) for module in modules if hasattr(module, name))


def version_of(api: Any) -> str:
    """Such as 1.28.0, or v1_28_0+0123-abcdef for a build between releases."""
    return api.getVersion()[1].removeprefix("SUMO").strip()


def refuse_old(version: str) -> None:
    match = re.search(r"(\d+)[._](\d+)", version)
    if match and (int(match[1]), int(match[2])) < _OLDEST_VERSION:
        raise BdrpError(
            "A Controller needs SUMO {}.{} or later, and this is SUMO {}.".format(*_OLDEST_VERSION, version)
        )


def options_of(api: Any, names: Iterable[str]) -> dict[str, str]:
    """The values of those of these options that this SUMO has."""
    options = {}
    for name in names:
        with suppress(*refusals()):
            options[name] = api.simulation.getOption(name)
    return options


def totals(api: Any, *names: str) -> list[int]:
    """Counts from SUMO's own statistics, such as vehicles.running."""
    return [int(api.simulation.getParameter("", f"stats.{name}")) for name in names]


def lists_arrived(api: Any) -> bool:
    """Whether vehicles stay among the loaded ones for a while after their trips."""
    return seconds(options_of(api, ["keep-after-arrival"]).get("keep-after-arrival", "0")) > 0


def undeparted(api: Any) -> list[str]:
    return [name for name in api.vehicle.getLoadedIDList() if api.vehicle.getDeparture(name) < NOT_DEPARTED_S]


def has_device(api: Any, name: str, device: str) -> bool:
    return api.vehicle.getParameter(name, f"has.{device}.device") == "true"


def is_bus(api: Any, name: str) -> bool:
    """Or a tram, or any other vehicle of a line. SUMO gives a taxi a line too."""
    on_a_line = classes.BIT.get(api.vehicle.getVehicleClass(name), 0) & KEEP_THEIR_ROUTES or api.vehicle.getLine(name)
    return bool(on_a_line) and not has_device(api, name, "taxi")


def keeps_its_route(api: Any, name: str) -> bool:
    """Whether a vehicle that has just been loaded is beyond every strategy: a bus, a taxi, or one on a round trip."""
    return has_device(api, name, "taxi") or is_bus(api, name) or is_round_trip(api.vehicle.getRoute(name))


def lane_permissions(api: Any, network: Network) -> tuple[Longs, Longs]:
    """The classes that each lane admits now, and those that may change out of it."""
    change_allow = network.change_allow.copy()
    for lane in np.flatnonzero(network.lane_edge[:-1] == network.lane_edge[1:]).tolist():
        for source, side, direction in ((lane, LEFT, 1), (lane + 1, RIGHT, -1)):
            names = api.lane.getChangePermissions(network.lane_ids[source], direction)
            change_allow[source, side] = classes.permitted(" ".join(names) or "ignoring", None)
    return _allowed(api, network.lane_ids), change_allow


def closed_links(api: Any, network: Network, known: Records, time_s: float) -> Records:
    """Closures inside junctions, other than those `known` to be in force. They are taken to last."""
    allow = network.links["allow"].copy()
    np.bitwise_and.at(allow, np.array([*network.inside_lanes.values()], int), _allowed(api, network.inside_lanes))
    barred = network.links["allow"] & ~allow
    np.bitwise_and.at(barred, known["link"], ~known["barred"])
    return np.array([(link, time_s, math.inf, barred[link]) for link in np.flatnonzero(barred)], LINK_CLOSURE)


def _allowed(api: Any, lanes: Iterable[str]) -> Longs:
    return np.array([classes.permitted(None, " ".join(api.lane.getDisallowed(name))) for name in lanes], np.int64)


class Discards:
    """SUMO also drops those that a `scale` below 1 leaves out, and a calibrator's vain tries. They were never due."""

    def __init__(self, api: Any, config: Config) -> None:
        self._api = api
        self._lists_arrived = lists_arrived(api)
        files = with_named_files(config.demand_files)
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
        if self._lists_arrived:
            return loaded - inserted - len(undeparted(self._api))
        return loaded - (inserted - running) - len(self._api.vehicle.getLoadedIDList())

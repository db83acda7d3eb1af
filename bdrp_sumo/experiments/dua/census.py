"""Ask SUMO which vehicles a scenario has on one seed. Flows, distributions and `scale` all leave that to chance."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.engines.steering import KEEP_THEIR_ROUTES
from bdrp_sumo.engines.sumo.outputs import Outputs
from bdrp_sumo.engines.sumo.process import new_sumo
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.model.classes import BIT
from bdrp_sumo.model.settings import Settings


class Drawn(NamedTuple):
    """A vehicle as SUMO loaded it."""

    id: str
    type: str
    depart_s: float
    speed_factor: float
    route_id: str
    edges: tuple[str, ...]
    in_service: bool  # A bus, a train or a taxi.


def take_census(config: Config, settings: Settings, folder: Path) -> list[Drawn]:
    """Run the scenario once, with its outputs in `folder`, and note every vehicle."""
    outputs, end_s = Outputs(config, settings, folder, isolate=True), config.end_s
    options = {name: value for name, value in config.given.items() if name not in ("remote-port", "num-clients")}
    options |= {"seed": str(settings.seed), "random": "false", "no-step-log": "true", **outputs.options()}
    options["max-depart-delay"] = "-1"  # Nobody may be discarded before being seen.
    words = (
        word for name, value in options.items() for word in ([f"--{name}={value}"] if value else [f"--{name}", ""])
    )
    sumo = new_sumo(folder / "census.log", use_traci=False)
    try:
        sumo.start(["-c", str(config.path), *words])
        with sumo.talking():
            api, simulation = sumo.api, sumo.api.simulation
            drawn = [_drawn(api, name) for name in api.vehicle.getLoadedIDList()]
            while simulation.getTime() < end_s and (end_s < math.inf or simulation.getMinExpectedNumber()):
                api.simulationStep()
                if loaded := simulation.getLoadedIDList():
                    present = set(api.vehicle.getLoadedIDList())  # `scale` discards some as it loads them.
                    drawn += [_drawn(api, name) for name in loaded if name in present]
    finally:
        sumo.stop()
        outputs.discard()
    return list({each.id: each for each in reversed(drawn)}.values())[::-1]


def _drawn(api: Any, name: str) -> Drawn:
    vehicle = api.vehicle
    departed_s = vehicle.getDeparture(name)
    depart_s = (departed_s if departed_s >= 0 else api.simulation.getTime()) - vehicle.getDepartDelay(name)
    in_service = (
        BIT.get(vehicle.getVehicleClass(name), 0) & KEEP_THEIR_ROUTES
        or vehicle.getLine(name)
        or vehicle.getParameter(name, "has.taxi.device") == "true"
    )
    kind, factor = vehicle.getTypeID(name).removesuffix(f"@{name}"), vehicle.getSpeedFactor(name)
    return Drawn(name, kind, depart_s, factor, vehicle.getRouteID(name), vehicle.getRoute(name), bool(in_service))

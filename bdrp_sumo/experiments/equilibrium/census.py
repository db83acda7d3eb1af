"""Ask SUMO which vehicles one seed of a scenario has, and on which routes they set off."""

import math
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.engines.sumo.outputs import Outputs
from bdrp_sumo.engines.sumo.process import new_sumo
from bdrp_sumo.engines.sumo.queries import has_device, keeps_its_route
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.limits import ENDLESS_S
from bdrp_sumo.inputs.sumo_options import as_args
from bdrp_sumo.model.classes import plain_type
from bdrp_sumo.model.settings import Settings


class Drawn(NamedTuple):
    """A vehicle as SUMO loaded it."""

    id: str
    type: str
    depart_s: float
    speed_factor: float
    route_id: str
    edges: tuple[str, ...]
    keeps_its_route: bool  # Under every strategy, as a bus does.
    has_device: bool  # A rerouting device, which SUMO also gives to each trip.
    routed: tuple[str, ...] = ()  # The route that the device gave it to depart on, if it gave one.


def take_census(
    config: Config, settings: Settings, folder: Path, time_limit_s: float = math.inf, *, measures: Path | None = None
) -> list[Drawn]:
    """Run the scenario once, with its outputs in `folder`, and note every vehicle. May raise `TimeoutError`.

    With `measures`, a further additional file, the run's records are kept too.
    """
    deadline_s = time.monotonic() + time_limit_s
    outputs = Outputs(config, settings, folder, isolate=True)
    options = {name: value for name, value in config.given.items() if name not in ("remote-port", "num-clients")}
    options |= {"seed": str(settings.seed), "random": "false", "no-step-log": "true", **outputs.options()}
    options["max-depart-delay"] = "-1"  # Nobody may be discarded before being seen.
    if measures:
        options["additional-files"] = ",".join(map(str, [*config.additional_files, measures]))
    is_kept = False
    sumo = new_sumo(folder / "census.log", use_traci=False)
    try:
        sumo.start(["-c", str(config.path), *as_args(options)])
        with sumo.talking():
            api, simulation = sumo.api, sumo.api.simulation
            drawn = {name: _drawn(api, name) for name in api.vehicle.getLoadedIDList()}
            for _ in _steps(api, config.end_s):
                if time.monotonic() > deadline_s:
                    raise TimeoutError
                loaded, departed = simulation.getLoadedIDList(), simulation.getDepartedIDList()
                if loaded or departed:
                    present = set(api.vehicle.getLoadedIDList())  # `scale` discards some as it loads them.
                    drawn |= {name: _drawn(api, name) for name in loaded if name in present and name not in drawn}
                    _note_routes(api, drawn, present.intersection(departed))
            _note_routes(api, drawn, simulation.getPendingVehicles())
        is_kept = measures is not None
    finally:
        sumo.stop()
        if is_kept:
            outputs.finish()
        outputs.discard()
    return list(drawn.values())


def _steps(api: Any, end_s: float) -> Iterator[None]:
    """Step SUMO to the end, or without one until nobody is left."""
    simulation = api.simulation
    changed_s = simulation.getTime()
    while (now_s := simulation.getTime()) < end_s and (end_s < math.inf or simulation.getMinExpectedNumber()):
        if simulation.getDepartedNumber() or simulation.getArrivedNumber() or not api.vehicle.getIDCount():
            changed_s = now_s
        elif end_s == math.inf and now_s - changed_s > ENDLESS_S:
            raise BdrpError(
                f"Gridlock: no trip has begun or ended since {changed_s:.10g} s, so the scenario would never end. "
                "Give `-- --end TIME`, or let stuck vehicles move on with `-- --time-to-teleport 300`."
            )
        api.simulationStep()
        yield


def _note_routes(api: Any, drawn: dict[str, Drawn], names: Iterable[str]) -> None:
    for name in names:
        if name in drawn and drawn[name].has_device and not drawn[name].routed:
            drawn[name] = drawn[name]._replace(routed=api.vehicle.getRoute(name))


def _drawn(api: Any, name: str) -> Drawn:
    vehicle = api.vehicle
    departed_s = vehicle.getDeparture(name)
    depart_s = (departed_s if departed_s >= 0 else api.simulation.getTime()) - vehicle.getDepartDelay(name)
    return Drawn(
        id=name,
        type=plain_type(name, vehicle.getTypeID(name)),
        depart_s=depart_s,
        speed_factor=vehicle.getSpeedFactor(name),
        route_id=vehicle.getRouteID(name),
        edges=vehicle.getRoute(name),
        keeps_its_route=keeps_its_route(api, name),
        has_device=has_device(api, name, "rerouting"),
    )

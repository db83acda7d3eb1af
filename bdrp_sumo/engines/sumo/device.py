"""SUMO's rerouting device: as the strategy `device`, and as the app of the setting `satnav`.

The strategy's settings alone tune the device, so a scenario's own tuning is overruled. What we cannot overrule, as on
the command line or in a host's SUMO, is found by asking the running SUMO, and becomes a warning.
"""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from heapq import heappop, heappush
from pathlib import Path
from typing import Any

from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES
from bdrp_sumo.engines.sumo.drivers import Declarations, Drivers
from bdrp_sumo.engines.sumo.queries import keeps_its_route, options_of
from bdrp_sumo.engines.sumo.route_changes import set_route
from bdrp_sumo.inputs.config import Config, is_true
from bdrp_sumo.inputs.xml import seconds, xml_content
from bdrp_sumo.model.classes import plain_type
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DEVICE, handicap, record_of

Connected = Callable[[str, str], bool]
"""Whether the vehicle with this id and type takes part."""

_PROBABILITY = "device.rerouting.probability"
_DETERMINISTIC = "device.rerouting.deterministic"
_PERIOD = "device.rerouting.period"
_STEPS = "device.rerouting.adaptation-steps"
_INTERVAL = "device.rerouting.adaptation-interval"
_WEIGHT = "device.rerouting.adaptation-weight"
_THRESHOLD = "device.rerouting.threshold.factor"
_MODE = "device.rerouting.mode"
_WAITING_PERIOD_S = 60.0
_TUNING = {
    "device.rerouting.pre-period": f"{_WAITING_PERIOD_S:g}",
    "device.rerouting.synchronize": "false",
    "device.rerouting.invalidation": "false",
    "device.rerouting.init-with-loaded-weights": "false",
    "device.rerouting.threshold.constant": "0",
    _THRESHOLD: "1",
    _STEPS: "180",
    _INTERVAL: "1",
    _WEIGHT: "0",
    "weights.random-factor": "1",
    "weights.random-factor.dynamic": "false",
    "weights.separate-turns": "0",
    "routing-algorithm": "dijkstra",
}
"""The options that say when the device reroutes and on what times, with SUMO's defaults."""
_SAME_AS = {"astar": "dijkstra"}
"""It finds routes that are just as fast. SUMO's other algorithms work on older times, or overlook closures."""
ROUTER_WEIGHTS = {
    "weights.priority-factor": "0",
    "weights.minor-penalty": "1.5",
    "weights.tls-penalty": "0",
    "weights.turnaround-penalty": "5",
}
"""What SUMO's routers count besides time, with the defaults. No other strategy is bound by them."""
_APP = Settings(device_period_s=30.0)
"""The `device_*` settings are a strategy's, and the satnav app must be the same under every strategy."""
_ON_MEASURED_TIMES = 1
"""A bit of a vehicle's routing mode."""
_PAST_SPEEDS = re.compile(rb'pastSpeed="([^"]*)"')
_NOT_COPIED = re.compile(rb"<\?xml .*?\?>|<routingEngine .*?</routingEngine>", re.DOTALL)


def equips_all(settings: Settings, connected: Connected | None) -> bool:
    whole_fleet = settings.penetration == settings.compliance == 1
    return connected is None or (whole_fleet and not settings.include_types and not settings.exclude_types)


def equips_any(settings: Settings) -> bool:
    return record_of(settings.strategy).uses_device and settings.penetration > 0 and settings.compliance > 0


def device_options(
    config: Config, settings: Settings, connected: Connected | None, declared: Declarations
) -> dict[str, str]:
    """To go over the options of the config file."""
    if not equips_any(settings):
        return {}
    found = _TUNING | ROUTER_WEIGHTS | config.options
    options = {name: value for name, value in _wanted(settings, connected).items() if not _same(found[name], value)}
    if _INTERVAL in config.given and (interval_s := config.number(_INTERVAL, 1.0, seconds)) > 0:
        options[_STEPS] = str(max(round(settings.device_window_s / interval_s), 1))
    options.pop(_WEIGHT, None)  # SUMO refuses it beside a number of steps, whatever its value: see `config_arguments`.
    if _WEIGHT in config.given:
        options.pop(_STEPS, None)
    if _options_will_do(settings, connected, declared):
        # All devices are dealt out from one stream of random numbers, so we draw only if the scenario would.
        draws = config.number(_PROBABILITY, -1.0, float) > 0 and not config.flag(_DETERMINISTIC)
        options |= {_PROBABILITY: "1", _DETERMINISTIC: str(not draws).lower(), _PERIOD: str(settings.device_period_s)}
    return options


def _options_will_do(settings: Settings, connected: Connected | None, declared: Declarations) -> bool:
    """They give every vehicle the device and its period, also one that is unconnected or is bound to its route."""
    return equips_all(settings, connected) and not declared.has_fixed_routes


def config_arguments(config: Config, settings: Settings) -> dict[str, str]:
    """The options that load the config file, or else spell it out. Only so can one of its options be taken back."""
    if equips_any(settings) and _WEIGHT in config.options:
        return {name: value for name, value in config.options.items() if name != _WEIGHT}
    return {"configuration-file": str(config.path)}


def state_options(config: Config, settings: Settings, scratch: Path) -> dict[str, str]:
    """Load a copy of a saved state without the device's averages, if they were made over another window.

    SUMO would go on from them as if they were not, and misjudge those roads for the rest of the run.
    """
    states = list(config.files("load-state")) if equips_any(settings) else []
    for number, path in enumerate(states):
        content = xml_content(path)
        samples = _PAST_SPEEDS.search(content)
        if samples and len(samples[1].split()) != settings.device_window_s:
            states[number] = scratch / f"state{number}.xml"
            states[number].write_bytes(_NOT_COPIED.sub(b"", content))
    return {"load-state": ",".join(map(str, states))} if states else {}


def overruled_notes(config: Config, settings: Settings, connected: Connected | None) -> Iterator[str]:
    if not equips_any(settings):
        return
    in_the_file = {name: value for name, value in config.options.items() if name not in config.given}
    if overruled := _differing(in_the_file, _wanted(settings, connected)):
        yield f"The device ran on its own settings, and not on the scenario's {_listed(overruled)}."
        if not equips_all(settings, connected):
            yield handicap(DEVICE, "its settings also changed how SUMO routes the vehicles that are not connected")


def handicaps(
    api: Any, settings: Settings, parameters: Collection[str], *, fitted: bool, closures: bool
) -> Iterator[str]:
    """Warnings of what keeps the device in this running SUMO from doing as its name and settings say.

    `parameters` are the keys that the scenario's vehicles and types have. `fitted` says that a Fitter gives out the
    devices, and `closures` that the scenario's rerouters close roads.
    """
    wanted = _tuning(settings) | {"replay-rerouting": "false"}
    if not fitted:
        wanted |= {_PROBABILITY: "1", _PERIOD: str(settings.device_period_s)}
    found = options_of(api, [*wanted, *ROUTER_WEIGHTS, _MODE])
    window_s = int(found[_STEPS]) * seconds(found[_INTERVAL])
    if math.isclose(window_s, settings.device_window_s):
        del wanted[_STEPS], wanted[_INTERVAL]
    if others := _differing(found, wanted):
        needed = {name: wanted[name] for name in others}
        yield handicap(DEVICE, f"SUMO has {_listed(others)}, and the device_* settings need {_listed(needed)}")
    if own := sorted(_TUNING.keys() & parameters):
        yield handicap(DEVICE, f"some vehicles or types set their own {' and '.join(own)}")
    if weights := _differing(found, ROUTER_WEIGHTS):
        yield handicap(DEVICE, f"it chose routes with the scenario's {_listed(weights)}, and not by time alone")
    if closures and int(found.get(_MODE, 0)) & IGNORE_TEMPORARY_CLOSURES:
        yield handicap(DEVICE, f"under {_MODE} {found[_MODE]}, it does not foresee the scenario's own closures")
    if settings.device_threshold != 1 and settings.device_random_factor != 1:
        yield handicap(DEVICE, "SUMO ignores device_threshold when there is a device_random_factor")


def _wanted(settings: Settings, connected: Connected | None) -> dict[str, str]:
    """In a mixed fleet the scenario's weights stay, as the unconnected drivers choose their routes by them."""
    return _tuning(settings) | (ROUTER_WEIGHTS if equips_all(settings, connected) else {})


def _tuning(settings: Settings) -> dict[str, str]:
    return _TUNING | {
        _STEPS: str(settings.device_window_s),
        _THRESHOLD: str(settings.device_threshold),
        "weights.random-factor": str(settings.device_random_factor),
        "weights.separate-turns": str(int(settings.device_per_turn)),
    }


def _differing(found: Mapping[str, str], wanted: Mapping[str, str]) -> dict[str, str]:
    """The options that were found with another value than the one wanted."""
    return {name: found[name] for name, value in wanted.items() if name in found and not _same(found[name], value)}


def _same(value: str, wanted: str) -> bool:
    """Whether SUMO takes an option's value as it takes `wanted`."""
    if wanted == "false":
        return not is_true(value)
    try:
        return seconds(value) == seconds(wanted)
    except ValueError:
        return _SAME_AS.get(value, value) == wanted


def _listed(options: Mapping[str, str]) -> str:
    return " and ".join(f"{name} {value}" for name, value in options.items())


def needs_fitter(api: Any, settings: Settings, connected: Connected | None, declared: Declarations) -> bool:
    """Whether SUMO's options cannot reach just the right vehicles. A saved state and parameters overrule them."""
    has_state = bool(api.simulation.getOption("load-state"))
    has_own_say = not declared.parameters.isdisjoint(("has.rerouting.device", _PROBABILITY, _PERIOD))
    return has_state or has_own_say or not _options_will_do(settings, connected, declared)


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
                if not (self._has_device(name) or self._drivers.new(name).plan.arrival_edge):
                    self._keep_via_edges(name)
                    heappush(self._to_route, (now_s - vehicle.getDepartDelay(name), name))
        for name in filter(self._waiting.__contains__, departed):
            self._waiting.remove(name)
            if name in present and self._end_at_arrival_edge(name):
                self._fit(name, routed=name not in loaded)
        while self._to_route and self._to_route[0][0] <= now_s:
            name = heappop(self._to_route)[1]
            if name in self._waiting and name in present:
                self._route(name)
                heappush(self._to_route, (now_s + _WAITING_PERIOD_S, name))

    def _has_device(self, name: str) -> bool:
        return self._api.vehicle.getParameter(name, "has.rerouting.device") == "true"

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
        if not self._has_device(name):
            vehicle.setParameter(name, "has.rerouting.device", "true")
            if not routed:  # A flow's vehicle departs in the step that loads it.
                self._route(name)
        elif seconds(vehicle.getParameter(name, _PERIOD)) == self._period_s:
            return  # To set it again would put off its next rerouting.
        vehicle.setParameter(name, _PERIOD, str(self._period_s))

    def _route(self, name: str) -> None:
        """On the device's times. TraCI alone would go by `weight-files`, or in some modes by empty roads."""
        vehicle = self._api.vehicle
        mode = vehicle.getRoutingMode(name)
        vehicle.setRoutingMode(name, mode | _ON_MEASURED_TIMES)
        vehicle.rerouteTraveltime(name)
        vehicle.setRoutingMode(name, mode)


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

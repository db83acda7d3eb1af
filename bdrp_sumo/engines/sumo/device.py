"""The options that make SUMO's rerouting device the strategy `device`.

The strategy's settings alone tune the device, so a scenario's own tuning is overruled. What we cannot overrule, as on
the command line or in a host's SUMO, is found by asking the running SUMO, and becomes a warning.
"""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES
from bdrp_sumo.engines.sumo.drivers import Declarations
from bdrp_sumo.engines.sumo.queries import options_of
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.sumo_options import is_true
from bdrp_sumo.inputs.xml import seconds, xml_content
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DEVICE, handicap, record_of

Connected = Callable[[str, str], bool]
"""Whether the vehicle with this id and type takes part."""

_PROBABILITY = "device.rerouting.probability"
_DETERMINISTIC = "device.rerouting.deterministic"
PERIOD = "device.rerouting.period"
_STEPS = "device.rerouting.adaptation-steps"
_INTERVAL = "device.rerouting.adaptation-interval"
_WEIGHT = "device.rerouting.adaptation-weight"
_THRESHOLD = "device.rerouting.threshold.factor"
_MODE = "device.rerouting.mode"
WAITING_PERIOD_S = 60.0
_TUNING = {
    "device.rerouting.pre-period": f"{WAITING_PERIOD_S:g}",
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
        options |= {_PROBABILITY: "1", _DETERMINISTIC: str(not draws).lower(), PERIOD: str(settings.device_period_s)}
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
        wanted |= {_PROBABILITY: "1", PERIOD: str(settings.device_period_s)}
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
    has_own_say = not declared.parameters.isdisjoint(("has.rerouting.device", _PROBABILITY, PERIOD))
    return has_state or has_own_say or not _options_will_do(settings, connected, declared)

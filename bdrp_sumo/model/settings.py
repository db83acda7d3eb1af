"""Every setting of a run, and how a value is read as it is typed and checked against its type and limits.

Flags, settings files and the manual's table follow from the class `Settings`. The parameters of a user's strategy and
the values of a sweep pass the same checks.
"""

import math
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, NamedTuple, get_args

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.model.incident import Incident

_WANTED: dict[Any, str] = {
    float: "a number",
    int: "a whole number",
    bool: "true or false",
    str: "text",
    tuple[str, ...]: "a list of names",
    tuple[Incident, ...]: "a list of incidents",
}
_TRUTHS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Limits(NamedTuple):
    """A number that has limits must also be finite."""

    low: float
    high: float = math.inf
    above: bool = False
    """Whether `low` itself is too little."""

    def allow(self, number: float) -> bool:
        enough = number > self.low if self.above else number >= self.low
        return enough and number <= min(self.high, sys.float_info.max)

    def __str__(self) -> str:
        if self.above:
            return f"above {self.low} and at most {self.high:,}"
        if math.isfinite(self.high):
            return f"between {self.low} and {self.high}"
        return f"finite and at least {self.low}"


def plain_type(kind: Any) -> Any:
    """The type without its `| None`. None if it is no type that can be checked."""
    return next((plain for plain in _WANTED if kind in (plain, plain | None)), None)


def checked(name: str, given: Any, kind: Any, limits: Limits | None = None) -> Any:
    """The value in the type `kind`, so that 1 and 1.0 are the same. Raises `BdrpError` if it does not fit."""
    plain = plain_type(kind)
    value = given
    if plain is not str and isinstance(given, str) and given in ("none", "inf", "-inf"):
        value = parsed(given, kind)  # Neither TOML nor JSON has another way to say both None and infinity.
    if value is None and kind != plain:
        return None
    if plain in (int, float):
        if _is_number(value, whole=plain is int):
            if limits and not limits.allow(value):
                raise BdrpError(f"{name} must be {limits}, not {value!s:.60}.")
            with suppress(OverflowError):
                if not math.isnan(value):
                    return plain(value)
    elif plain in (str, bool):
        if isinstance(value, plain):
            return value
    else:
        item_type = get_args(plain)[0]
        items = (value,) if isinstance(value, item_type) else value
        if isinstance(items, list | tuple) and all(isinstance(item, item_type) for item in items):
            return tuple(items)
    raise BdrpError(f"{name} must be {_WANTED[plain]}, not {given!r:.60}.")


def parsed(text: str, kind: Any) -> Any:
    """A value from the way it is typed. Text that is no value of this kind is returned, for `checked` to refuse."""
    plain = plain_type(kind)
    if kind != plain and text.strip().lower() in ("", "none"):
        return None
    if plain is str:
        return text
    if plain is bool:
        return _TRUTHS.get(text.strip().lower(), text)
    if plain == tuple[str, ...]:
        return tuple(part.strip() for part in text.split(",") if part.strip())
    if plain == tuple[Incident, ...]:
        return (text,) if text else ()  # Its commas are those of one incident, which `settings_from` reads.
    for number in (int, float) if len(text) < 300 else (float,):  # No float could hold a longer whole number.
        with suppress(ValueError):
            return number(text)
    return text


def check_names(names: Iterable[str], known: Iterable[str], what: str) -> None:
    """`what` is the word for one of them, such as "setting"."""
    for name in names:
        if name not in known:
            hint = did_you_mean(str(name), known) or f" The {what}s are {', '.join(known)}."
            raise BdrpError(f"Unknown {what} {name!r}.{hint}")


def is_positive(value: Any, *, whole: bool = False) -> bool:
    return _is_number(value, whole=whole) and value > 0


def _is_number(value: Any, *, whole: bool) -> bool:
    return isinstance(value, Integral if whole else Real) and not isinstance(value, bool)


def _setting(default: Any, about: str, low: float = -math.inf, high: float = math.inf) -> Any:
    return field(default=default, metadata={"about": about, "low": low, "high": high})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a run is made. One set of defaults serves every network.

    Each [setting](settings.md) is a keyword argument and an attribute. A value of the wrong type or out of range raises
    `BdrpError`. It cannot be changed once made: `dataclasses.replace` gives a changed copy.

    Example:
        run("nguyen.sumocfg", settings=Settings(seed=1, penetration=0.5))
    """

    strategy: str = _setting("bdrp", "A built-in strategy's name, or module:Class for your own.")
    engine: str = _setting("auto", "sumo, ctm, or auto: SUMO, and for a single run the CTM if SUMO cannot start.")
    seed: int | None = _setting(
        None, "Seeds the engine and the strategy. Unset, the config's seed holds.", 0, 2**31 - 1
    )
    step_s: float = _setting(30.0, "Time between two rounds of planning.", 1, 3600)
    omega: float = _setting(0.5, "Weight ω of the delay caused to others: 0 is selfish, 1 the common good.", 0, 1)

    penetration: float = _setting(1.0, "Share of vehicles that are connected.", 0, 1)
    compliance: float = _setting(1.0, "Chance that a connected driver takes advice.", 0, 1)
    satnav: float = _setting(0.0, "Share of the unconnected drivers who follow a navigation app of their own.", 0, 1)
    include_types: tuple[str, ...] = _setting((), "Vehicle types that can be connected. Empty means all.")
    exclude_types: tuple[str, ...] = _setting((), "Vehicle types that are never connected.")
    latency_s: float = _setting(0.0, "Time from reading the traffic until the advice reaches the vehicles.", 0, 3600)
    position_noise_m: float = _setting(0.0, "Standard deviation of the error in a position along its road.", 0, 10_000)
    message_loss: float = _setting(0.0, "Share of the vehicles' reports, and of the advice, that is lost.", 0, 1)
    max_detour: float | None = _setting(
        None, "Most by which a driver's trip may be made longer for the common good, as a share. Unset, no limit.", 0
    )
    incidents: tuple[Incident, ...] = _setting((), "Roads or lanes that are closed or slowed for a time.")
    avoid: tuple[str, ...] = _setting(
        (), "Roads that no advice adds to a route: edge ids, road types, selection files or GeoJSON polygons."
    )
    emissions: bool = _setting(False, "Measure CO₂, NOx, particulates and fuel with SUMO's emissions device.")
    script: str | None = _setting(None, "A function of yours, as file.py:function, to call after every step of SUMO.")

    horizon_s: float = _setting(600.0, "bdrp: how far the forecast looks ahead.", 60, 7200)
    min_gain: float = _setting(0.035, "bdrp: share of its price that a new route must save.", 0, 1)
    min_gain_s: float = _setting(8.0, "bdrp: seconds that a new route must save.", 0)
    auction: bool = _setting(True, "bdrp: false gives each vehicle its cheapest route in turn, at the same prices.")

    jam_density: float = _setting(0.5, "Share of a road's storage above which it is dense.", 0, 1)
    jam_speed: float = _setting(0.4, "Share of a road's limit below which it is slow.", 0, 1)
    alpha: float = _setting(0.28, "α of the travel time function (Eq. 4).", 0, 100)
    beta: float = _setting(2.35, "β of the travel time function (Eq. 4).", 1, 10)
    pls_rho: float = _setting(0.7, "PLS: chance ρ of taking a bid near the cheapest, and not a random one.", 0, 1)
    pls_sigma_s: float = _setting(10.0, "PLS: width σ of the window above the cheapest bid (Eq. 6).", 0)
    pls_patience: int = _setting(60, "PLS: moves without a better solution before it stops.", 1, 10**6)

    k_paths: int = _setting(3, "tsp, lsp: how many of the best routes a driver chooses from.", 1, 100)
    logit_theta: float = _setting(10.0, "lsp: sensitivity to a route's time relative to the best route's.", 0)
    device_period_s: float = _setting(30.0, "device: time between a vehicle's reroutings.", 0)
    device_window_s: int = _setting(180, "device: time over which road speeds are averaged.", 1, 10**6)
    device_threshold: float = _setting(1.0, "device: factor by which a new route must be faster.", 1)
    device_random_factor: float = _setting(1.0, "device: most by which road times are randomly scaled.", 1)
    device_per_turn: bool = _setting(False, "device: measure times for each turn.")

    def __post_init__(self) -> None:
        for setting in fields(self):
            limits = Limits(setting.metadata["low"], setting.metadata["high"])
            value = checked(setting.name, getattr(self, setting.name), setting.type, limits)
            object.__setattr__(self, setting.name, value)
        if self.engine not in ("auto", "sumo", "ctm"):
            raise BdrpError(f"engine must be sumo, ctm or auto, not {self.engine!r}.")
        if self.script in ("", "none"):  # TOML has no other way to unset it.
            object.__setattr__(self, "script", None)
        if self.script and not re.fullmatch(r".+\.py:\w+", self.script):
            raise BdrpError(f"script must be a file and a function, such as signals.py:step, not {self.script!r}.")


SETTING_TYPES: dict[str, Any] = {setting.name: setting.type for setting in fields(Settings)}
FLAGS = {"strategy": "NAME", "seed": "N", "omega": "W", "engine": "NAME", "penetration": "P", "compliance": "P"}
"""The settings that take one value after a flag of their own name, and what the help calls it. Others need --set."""

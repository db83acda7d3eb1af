"""The parameters that a user's strategy declares, such as `toll_s: float = 0.0`, and the usual mistakes in them."""

import inspect
import math
import typing
from collections.abc import Iterator
from contextlib import suppress
from numbers import Integral, Real
from types import SimpleNamespace
from typing import Any

from bdrp_sumo.errors import BdrpError, closest, did_you_mean
from bdrp_sumo.inputs.settings_file import SETTING_TYPES, TypedText, parameters_of, parse_as, settings_from
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy

_WANTED: dict[Any, str] = {
    float: "a number",
    int: "a whole number",
    bool: "true or false",
    str: "text",
    tuple[str, ...]: "a list of names",
}
_OF_EVERY_STRATEGY = ("network", "settings", "random")


def declared(kind: type[Strategy]) -> dict[str, Any]:
    """The type of each parameter. A class may have other annotated attributes, which cannot be set."""
    return {name: hint for name, hint in _hints(kind).items() if not _why_not(kind, name, hint)}


def with_parameters(settings: Settings, kind: type[Strategy]) -> Settings:
    """The settings with every parameter of this strategy, checked, and with its default where none was given."""
    hints, values = _hints(kind), {}
    for name in declared(kind):
        with suppress(BdrpError):  # A default is the class's own affair.
            values[name] = _checked(name, getattr(kind, name), hints[name])
    values |= {name: parameter_value(kind, name, value) for name, value in parameters_of(settings).items()}
    return settings_from(values, settings, own=True)


def parameter_value(kind: type[Strategy], name: str, value: Any) -> Any:
    """A value for a parameter, in the type that it was declared with."""
    hints, known = _hints(kind), declared(kind)
    if name in known:
        return _checked(name, value, known[name])
    if name in hints:
        raise BdrpError(f"{kind.__name__}.{name} cannot be set, as {_why_not(kind, name, hints[name])}.")
    if any(name in vars(each) and not callable(vars(each)[name]) for each in users_classes(kind)):
        raise BdrpError(f"{kind.__name__}.{name} cannot be set, as it has no type. Write, say, `{name}: float = 0.0`.")
    listed = f" The parameters of {kind.__name__} are {', '.join(known)}." if known else ""
    hint = did_you_mean(str(name), (*known, *SETTING_TYPES)) or listed or f" {kind.__name__} has no parameters."
    raise BdrpError(f"Unknown setting {name!r}.{hint}")


def make_strategy(kind: type[Strategy], network: Network, settings: Settings) -> Strategy:
    """Its parameters hold from the first line of its `__init__`."""
    try:
        inspect.signature(kind.__init__).bind(kind, network, settings)
    except TypeError:
        raise BdrpError(
            f"{kind.__name__} needs `def __init__(self, network, settings)`, which calls "
            "`super().__init__(network, settings)`. Declare values of your own as parameters: `toll_s: float = 0.0`."
        ) from None
    strategy = kind.__new__(kind)
    values = ((name, parameter_value(kind, name, value)) for name, value in parameters_of(settings).items())
    vars(strategy).update({name: value for name, value in values if value != getattr(kind, name)})
    kind.__init__(strategy, network, settings)
    return strategy


def users_classes(kind: type) -> list[type]:
    """The class and its bases, without ours."""
    return [each for each in reversed(kind.__mro__) if not each.__module__.startswith("bdrp_sumo.")]


def _hints(kind: type) -> dict[str, Any]:
    written = {name: hint for each in users_classes(kind) for name, hint in inspect.get_annotations(each).items()}
    for name, hint in written.items():
        with suppress(Exception):  # One by one, as another may name a type that only a type checker imports.
            alone = SimpleNamespace(__annotations__={name: hint})
            written[name] = typing.get_type_hints(alone, {**vars(typing), "typing": typing})[name]
    return written


def _why_not(kind: type, name: str, hint: Any) -> str:
    if name.startswith("_"):
        return "its name is private"
    if name in SETTING_TYPES or name in _OF_EVERY_STRATEGY:
        return "its name is taken"
    if _plain_type(hint) is None:
        return "a parameter's type must be float, int, bool, str or tuple[str, ...], with or without `| None`"
    return "" if hasattr(kind, name) else "it has no default"


def _plain_type(hint: Any) -> Any:
    return next((plain for plain in _WANTED if hint in (plain, plain | None)), None)


def _checked(name: str, given: Any, hint: Any) -> Any:
    plain = _plain_type(hint)
    # Neither TOML nor JSON has another way to say None or infinity.
    spelt = isinstance(given, str) and plain is not str and given in ("none", "inf", "-inf")
    value = parse_as(plain, str(given), optional=hint != plain) if spelt or isinstance(given, TypedText) else given
    if (value is None and hint != plain) or (plain in (str, bool) and isinstance(value, plain)):
        return value
    if plain in (int, float) and isinstance(value, Integral if plain is int else Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            if not math.isnan(float(value)):
                return plain(value)
    names = (value,) if isinstance(value, str) else value
    if plain == tuple[str, ...] and isinstance(names, list | tuple) and all(isinstance(each, str) for each in names):
        return tuple(names)
    raise BdrpError(f"{name} must be {_WANTED[plain]}, not {given!r:.60}.")


_HOOKS = ("plan", "surcharge_s")
_OF_EVERY_RUN = ("strategy", "engine", "seed")


def likely_mistakes(kind: type[Strategy], settings: Settings) -> Iterator[str]:
    classes = users_classes(kind)
    members = {name: value for each in classes for name, value in vars(each).items() if not name.startswith("_")}
    annotated = {name for each in classes for name in inspect.get_annotations(each)}
    unused_hooks = [hook for hook in _HOOKS if hasattr(kind, hook) and hook not in members]
    for name, value in members.items():
        if inspect.isfunction(value) and (hook := closest(name, unused_hooks)):
            yield f"{kind.__name__} has a method {name}, and none named {hook}. Did you mean to override {hook}?"
        is_setting = name in annotated and name in SETTING_TYPES and name not in _OF_EVERY_RUN
        if is_setting and getattr(settings, name) != getattr(Settings, name):
            yield (
                f"{name} is a setting, so it does not change {kind.__name__}.{name}. "
                f"Rename that attribute, or read self.settings.{name}."
            )

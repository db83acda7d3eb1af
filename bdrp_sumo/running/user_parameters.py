"""The parameters that a user's strategy declares, such as `toll_s: float = 0.0`, and the usual mistakes in them."""

import inspect
import typing
from collections.abc import Iterator, Mapping
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

from bdrp_sumo.errors import BdrpError, closest, did_you_mean
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import SETTING_TYPES, Settings, checked, parsed, plain_type
from bdrp_sumo.planning.strategy import Strategy

_OF_EVERY_STRATEGY = ("network", "settings", "random")
_HOOKS = ("plan", "surcharge_s")
_OF_EVERY_RUN = ("strategy", "engine", "seed")


def declared(kind: type[Strategy]) -> dict[str, Any]:
    """The type of each parameter. A class may have other annotated attributes, which cannot be set."""
    return {name: hint for name, hint in _hints(kind).items() if not _why_not(kind, name, hint)}


def parameters_in_force(kind: type[Strategy], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter of this strategy, checked, and with its default where none was given."""
    defaults = {}
    for name, hint in declared(kind).items():
        with suppress(BdrpError):  # A default is the class's own affair.
            defaults[name] = checked(name, getattr(kind, name), hint)
    return defaults | {name: parameter_value(kind, name, value) for name, value in given.items()}


def parse_parameters(kind: type[Strategy], typed: Mapping[str, str]) -> dict[str, Any]:
    """Parameters from the way they are typed, checked."""
    known = declared(kind)
    return {name: parameter_value(kind, name, parsed(text, known.get(name, str))) for name, text in typed.items()}


def parameter_value(kind: type[Strategy], name: str, value: Any) -> Any:
    """A value for a parameter, in the type that it was declared with."""
    hints, known = _hints(kind), declared(kind)
    if name in known:
        return checked(name, value, known[name])
    if name in hints:
        raise BdrpError(f"{kind.__name__}.{name} cannot be set, as {_why_not(kind, name, hints[name])}.")
    if any(name in vars(each) and not callable(vars(each)[name]) for each in _users_classes(kind)):
        raise BdrpError(f"{kind.__name__}.{name} cannot be set, as it has no type. Write, say, `{name}: float = 0.0`.")
    listed = f" The parameters of {kind.__name__} are {', '.join(known)}." if known else ""
    hint = did_you_mean(str(name), (*known, *SETTING_TYPES)) or listed or f" {kind.__name__} has no parameters."
    raise BdrpError(f"Unknown setting {name!r}.{hint}")


def make_strategy(
    kind: type[Strategy], network: Network, settings: Settings, parameters: Mapping[str, Any]
) -> Strategy:
    """Its parameters hold from the first line of its `__init__`."""
    try:
        inspect.signature(kind.__init__).bind(kind, network, settings)
    except TypeError:
        raise BdrpError(
            f"{kind.__name__} needs `def __init__(self, network, settings)`, which calls "
            "`super().__init__(network, settings)`. Declare values of your own as parameters: `toll_s: float = 0.0`."
        ) from None
    strategy = kind.__new__(kind)
    vars(strategy).update({name: value for name, value in parameters.items() if value != getattr(kind, name)})
    kind.__init__(strategy, network, settings)
    return strategy


def likely_mistakes(kind: type[Strategy], settings: Settings) -> Iterator[str]:
    classes = _users_classes(kind)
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


def _users_classes(kind: type) -> list[type]:
    """The class and its bases, without ours."""
    return [each for each in reversed(kind.__mro__) if not each.__module__.startswith("bdrp_sumo.")]


def _hints(kind: type) -> dict[str, Any]:
    written = {name: hint for each in _users_classes(kind) for name, hint in inspect.get_annotations(each).items()}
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
    if plain_type(hint) in (None, tuple[Incident, ...]):
        return "a parameter's type must be float, int, bool, str or tuple[str, ...], with or without `| None`"
    return "" if hasattr(kind, name) else "it has no default"

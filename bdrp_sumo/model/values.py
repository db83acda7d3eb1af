"""Check a value against its type and limits, and read one as it is typed.

Settings, the parameters of a user's strategy and the values of a sweep all pass through here.
"""

import math
import sys
from collections.abc import Iterable
from contextlib import suppress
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

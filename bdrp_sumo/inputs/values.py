"""The values of attributes, checked. A ValueError gets its file and line from read_xml."""

import math
from collections.abc import Mapping
from typing import TypeVar

from bdrp_sumo.errors import did_you_mean
from bdrp_sumo.inputs.xml import Attributes, seconds

Value = TypeVar("Value")
_LATEST_S = 9e12  # Beyond this, SUMO's clock of milliseconds overflows.


def number(attributes: Attributes, key: str, default: float = math.nan, *, positive: bool = False) -> float:
    """A finite number that is not negative."""
    if key not in attributes:
        return default
    try:
        value = float(attributes[key])
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf or (positive and value == 0):
        raise ValueError(f"{key} must be a number {'above' if positive else 'of at least'} 0, not {attributes[key]!r}")
    return value


def time_s(attributes: Attributes, key: str, default: float = math.nan) -> float:
    """A time or a duration that is not negative."""
    if key not in attributes:
        return default
    try:
        value = seconds(attributes[key])
    except ValueError:
        value = math.nan
    if not 0 <= value < _LATEST_S:
        raise ValueError(f"{key} must be a time of at least 0, in seconds or as h:m:s, not {attributes[key]!r}")
    return value


def position_m(text: str, key: str) -> float:
    """A place along an edge. A negative one counts back from its end."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"{key} {text!r} is not a position")
    return value


def look_up(known: Mapping[str, Value], name: str, kind: str) -> Value:
    """What a name refers to."""
    if name not in known:
        raise ValueError(f"{kind} {name!r} is unknown.{did_you_mean(name, known)}")
    return known[name]

"""Attribute values that several elements of a route file share. A ValueError gets its file and line from read_xml."""

import math
from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from bdrp_sumo.errors import did_you_mean
from bdrp_sumo.inputs.xml import Attributes, seconds
from bdrp_sumo.model.arrays import Ints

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
        raise ValueError(f"{kind} {name!r} is unknown.{did_you_mean(name, known)}".rstrip("."))
    return known[name]


class Distributions:
    """Weighted choices among routes or types. A code of 0 or more is one of those, and ~k is distribution k."""

    def __init__(self) -> None:
        self._choices: list[list[tuple[int, float]]] = []

    def add(self, weighted_codes: list[tuple[int, float]]) -> int:
        """The code of a new distribution."""
        total = sum(weight for _, weight in weighted_codes)
        if total <= 0:
            raise ValueError("a distribution needs a member with a probability above 0")
        self._choices.append(
            [(each, share * weight / total) for code, weight in weighted_codes for each, share in self.members(code)]
        )
        return ~(len(self._choices) - 1)

    def members(self, code: int) -> list[tuple[int, float]]:
        """What a code may turn out to be, and how likely each is."""
        return [(code, 1.0)] if code >= 0 else self._choices[~code]

    def draw(self, codes: Ints, random: np.random.Generator) -> Ints:
        """The codes, with a member in place of each distribution."""
        if not self._choices:
            return codes
        likely = [[member for member in choice if member[1] > 0] for choice in self._choices]
        members, shares = np.array([member for choice in likely for member in choice]).T
        sizes = np.array([len(choice) for choice in likely])
        drawn, open_rows = codes.copy(), np.flatnonzero(codes < 0)
        choice, end = ~codes[open_rows], np.cumsum(sizes)
        # The shares of distribution k add up from k to k + 1.
        found = np.searchsorted(np.cumsum(shares), choice + random.random(len(choice)), "right")
        drawn[open_rows] = members[np.clip(found, (end - sizes)[choice], end[choice] - 1)]
        return drawn

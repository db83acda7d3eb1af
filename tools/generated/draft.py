"""A scenario while it is being drawn, and what the checks need to know of it."""

import random
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from xml.sax.saxutils import quoteattr

DEVICES_END_S = 1500
"""Rerouters stop at this time, long after the last departure. Two of them can send a vehicle round in circles."""


def xml(tag: str, inside: str = "", /, **attributes: Any) -> str:
    """An element. `from_` stands for `from`."""
    given = "".join(f" {key.rstrip('_')}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<{tag}{given}>{inside}</{tag}>\n" if inside else f"<{tag}{given}/>\n"


class Site(NamedTuple):
    """An edge on which a device changes trips, or ends them."""

    edge: str
    end_s: float
    only_type: str


@dataclass
class Draft:
    seed: int
    folder: Path
    wanted: Collection[str] | None = None
    """These features and no others. With None, each is left to chance."""
    features: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    additional: list[str] = field(default_factory=list)
    demand: list[tuple[float, str]] = field(default_factory=list)
    """Each with its time of departure."""
    acting: list[Site] = field(default_factory=list)
    removing: set[str] = field(default_factory=set)
    """Edges where the traffic decides who is removed."""
    closed: dict[str, set[str]] = field(default_factory=dict)
    """Lanes that are closed for the whole run, and to which classes."""
    guiding: dict[str, set[str]] = field(default_factory=dict)
    """For a group of vehicles, the edges with signs that are meant for it."""
    new_via: str = ""
    """The edge over which a rerouter sends all who pass."""
    vias: dict[str, set[str]] = field(default_factory=dict)
    """For a group of vehicles, edges of which it must pass one."""

    @property
    def config(self) -> Path:
        return self.folder / "run.sumocfg"

    def dice(self, name: str) -> random.Random:
        """Each part has its own, so that leaving one feature out moves the others as little as can be."""
        return random.Random(f"{self.seed} {name}")

    def has(self, feature: str, chance: float) -> random.Random | None:
        """The feature's dice, if this scenario has it."""
        dice = self.dice(feature)
        drawn = dice.random() < chance
        if not (drawn if self.wanted is None else feature in self.wanted):
            return None
        self.features.append(feature)
        return dice

    def write(self, name: str, root: str, lines: Collection[str]) -> Path:
        (self.folder / name).write_text(f"<{root}>\n{''.join(lines)}</{root}>\n", encoding="utf-8")
        return self.folder / name

"""Find what a scenario holds that an engine does not understand, and what steering must therefore leave alone.

SUMO's elements, attributes and options are listed in sumo_features.toml, whose head explains it.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.network import Network

_Column = Literal["sumo", "ctm"]
OPTION = "--"
"""The element that options count as attributes of."""
ELEMENT = ""
"""The attribute that stands for an element itself."""
_NAMES_SHOWN = 12
_WORTH_THINNING = 1 << 15
_ON_ROADS = classes.mask(["passenger", "taxi", "delivery", "truck", "coach", "motorcycle", "moped", "bicycle"])


class _Rule(NamedTuple):
    """One name of one row, for one engine."""

    attribute: str
    values: str  # A regular expression for the start of the values that it is about, each followed by a quote.
    warning: str  # Empty for what is modelled or harmless.
    leave: str

    def holds(self, value: str) -> bool:
        return value.lower() != "false" and re.match(self.values, f'{value}"') is not None


_UNLISTED = _Rule("", "", "names that are missing from SUMO 1.28's schemas", "")


@dataclass
class Sighting:
    """All that was found of one row of the table."""

    warning: str
    leave: str
    names: dict[str, None] = field(default_factory=dict)
    elements: list[Attributes] = field(default_factory=list)  # Only if something is to be left alone.

    def __str__(self) -> str:
        more = ["and more"] if len(self.names) > _NAMES_SHOWN else []
        return f"{self.warning} ({', '.join([*list(self.names)[:_NAMES_SHOWN], *more])})"


class Caution(NamedTuple):
    edges: Flags  # No advice adds one of these to a route, or takes one out.
    types: frozenset[str]  # Vehicles of these types keep their routes, ...
    devices: tuple[str, ...]  # ... and so do those with any of these devices.
    notes: list[str]


def caution(network: Network, files: Iterable[Path], options: Mapping[str, str]) -> Caution:
    """`files` are the network, additional and route files. `options` go by their long names."""
    edges = np.zeros(len(network.edge_ids), bool)
    types: set[str] = set()
    devices: set[str] = set()
    notes = []
    for sighting in scan("sumo", files, options):
        so = ""
        if sighting.leave == "roads":
            if not len(roads := _roads(network, sighting)):
                continue
            edges[roads] = True
            so = f" No advice leads onto or off {_some([network.edge_ids[edge] for edge in roads])}."
        elif sighting.leave == "devices":
            devices.update(re.findall(r"(?:has|device)\.([\w-]+)\.", " ".join(sighting.names)))
            so = " Vehicles that have one keep their routes."
        elif named := {name for each in sighting.elements for name in each.get("vTypes", "").split()}:
            types |= named
            so = f" Vehicles of the type {_some(sorted(named))} keep their routes."
        notes.append(f"bdrp_sumo does not model {sighting}.{so}")
    return Caution(edges, frozenset(types), tuple(sorted(devices)), notes)


def _roads(network: Network, sighting: Sighting) -> np.ndarray:
    """The edges that the elements are, or lie on. Tracks and footways need no caution."""
    edges = set()
    for element in sighting.elements:
        lanes = element.get("lanes", element.get("lane", "")).split()
        edges.update([lane.rpartition("_")[0] for lane in lanes] or [element.get("id", "")])
    found = np.array(sorted(network.edge_index[name] for name in edges if name in network.edge_index), int)
    return found[network.edge_allow(network.lane_allow)[found] & _ON_ROADS != 0]


def _some(names: list[str]) -> str:
    return ", ".join(map(repr, names[:3])) + (f" and {len(names) - 3:,} more" if len(names) > 3 else "")


def scan(column: _Column, files: Iterable[Path], options: Mapping[str, str]) -> list[Sighting]:
    scanner = _Scanner(column)
    for path in files:
        with suppress(BdrpError):  # Whoever reads a broken file in earnest says what is wrong, and in which line.
            read_xml(path, scanner.start, scanner.end, thin=scanner.thin)
    for name, value in options.items():
        rule = next((rule for rule in rules_for(column, OPTION, name) if value and rule.holds(value)), None)
        if rule and rule.warning:
            scanner.note(rule, f"--{name}", {})
    return list(scanner.sightings.values())


class _Scanner:
    """Python sees each kind of element only a few times. After that, a regular expression cuts it out unparsed."""

    def __init__(self, column: _Column) -> None:
        self.sightings: dict[str, Sighting] = {}
        self._column = column
        self._watched: dict[str, dict[str, list[_Rule]]] = defaultdict(dict)  # What each attribute can still tell.
        self._in_metadata = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_metadata |= tag == "metadata"  # It holds the options of the program that wrote the file.
        if self._in_metadata or (tag == "param" and attributes.get("value", "").lower() in ("false", "0")):
            return
        watched = self._watched[tag]
        for name in (ELEMENT, *attributes):
            if name not in watched:
                watched[name] = self._rules(tag, name, attributes)
            for rule in watched[name]:
                if rule.holds(value := attributes.get(name, "")):
                    self.note(rule, _shown(rule, tag, name, value), attributes)
                    if rule.leave not in ("roads", "types"):
                        watched[name] = [other for other in watched[name] if other is not rule]

    def end(self, tag: str) -> None:
        self._in_metadata &= tag != "metadata"

    def note(self, rule: _Rule, name: str, attributes: Attributes) -> None:
        sighting = self.sightings.setdefault(rule.warning, Sighting(rule.warning, rule.leave))
        sighting.names[name] = None
        if rule.leave:
            sighting.elements.append(attributes)

    def _rules(self, tag: str, name: str, attributes: Attributes) -> list[_Rule]:
        if rules := rules_for(self._column, tag, name):
            return [rule for rule in rules if rule.warning and (name == ELEMENT or rule.attribute != "*")]
        if name == ELEMENT:  # A file's root may have any name.
            return [_UNLISTED] if any(map(_is_data, attributes)) else []
        return [_UNLISTED] if _is_data(name) and rules_for(self._column, tag, ELEMENT) else []

    def thin(self, chunk: bytes) -> bytes:
        """Cut out the elements that can tell nothing new, and then those that this leaves empty."""
        tags = [tag for tag, watched in self._watched.items() if not watched[ELEMENT]]
        if len(chunk) < _WORTH_THINNING or not tags:
            return chunk
        dull = re.compile(rf"<(?:{'|'.join(map(self._dull, tags))})\s*+(?:/>|>\s*+</[^>]*+>)\s*+".encode())
        return dull.sub(b"", dull.sub(b"", chunk))

    def _dull(self, tag: str) -> str:
        """A regular expression for the tag with its attributes, as long as none of them is of interest."""
        attributes = [
            re.escape(name) + "=" + "".join(f"(?!.{rule.values})" for rule in rules)
            for name, rules in self._watched[tag].items()
            if name
        ]
        return rf"""{re.escape(tag)}(?:\s++(?:{"|".join(attributes) or "(?!)"})(?:"[^"]*+"|'[^']*+'))*+(?=\s*+/?>)"""


def _shown(rule: _Rule, tag: str, name: str, value: str) -> str:
    """How a warning names what was found."""
    if name == ELEMENT:
        return f"<{tag}>"
    if rule is _UNLISTED:
        return f"{name} of <{tag}>"
    return f'{name}="{value}"' if rule.values else name


def _is_data(attribute: str) -> bool:
    return not attribute.startswith(("xmlns", "xsi:"))


@cache
def rules_for(column: _Column, element: str, attribute: str) -> tuple[_Rule, ...]:
    """Those that can hold, in order. There are none for what the table lacks."""
    found: list[_Rule] = []
    for elements, rules in _groups(column):
        if any(_fits(element, pattern) for pattern in elements):
            for rule in rules:
                if _fits(attribute, rule.attribute):
                    found.append(rule)
                    if not rule.values:
                        return tuple(found)
            if attribute == ELEMENT and not found:  # To name an attribute is to know the element.
                found.append(_Rule(ELEMENT, "(?!)", "", ""))
    return tuple(found)


def _warned_options(column: _Column) -> tuple[str, ...]:
    groups = (rules for elements, rules in _groups(column) if elements == [OPTION])
    return tuple(rule.attribute for rules in groups for rule in rules if rule.warning)


@cache
def _groups(column: _Column) -> list[tuple[list[str], list[_Rule]]]:
    """Elements, and the rules for their attributes, in the table's order."""
    groups = []
    for row in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))["row"]:
        warning = "" if row[column] in ("modelled", "harmless") else row[column]
        leave = row.get("leave", "") if column == "sumo" else ""
        for group in row["names"].split(";"):
            elements, _, attributes = group.partition(": ")
            parts = ([*re.split("(!?=)", word), "", ""][:3] for word in attributes.split())
            rules = [_Rule(name, each, warning, leave) for name, sign, text in parts for each in _values(sign, text)]
            groups.append((elements.split(), rules))
    return groups


def _values(sign: str, text: str) -> list[str]:
    """Each value of `=` is a rule of its own, so that each gets named."""
    words = []
    for word in text.replace("%20", " ").split("|"):
        zeros = "" if not word[-1:].isdigit() else "0*" if "." in word else r"(?:\.0*)?"  # 4.5 is also 4.50.
        words.append(re.escape(word).replace(r"\*", "[^\"']*") + zeros + "[\"']")
    return {"": [""], "=": words, "!=": [f"(?!{'|'.join(words)})"]}[sign]


def _fits(name: str, pattern: str) -> bool:
    return name == pattern or ("*" in pattern and fnmatchcase(name, pattern))


STEERING_OPTIONS = _warned_options("sumo")
"""The options that `caution` looks at."""

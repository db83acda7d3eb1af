"""Find what a scenario holds that an engine does not understand."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.features.table import ELEMENT, OPTION, Column, Rule, rules_for
from bdrp_sumo.inputs.xml import Attributes, read_xml

_UNLISTED = Rule("", "", "names that are missing from SUMO 1.28's schemas", "")
_NAMES_SHOWN = 12
_WORTH_THINNING = 1 << 16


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


def scan(column: Column, files: Iterable[Path], options: Mapping[str, str]) -> list[Sighting]:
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

    def __init__(self, column: Column) -> None:
        self.sightings: dict[str, Sighting] = {}
        self._column = column
        self._watched: dict[str, dict[str, list[Rule]]] = defaultdict(dict)  # What each attribute can still tell.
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
                    shown = f"<{tag}>" if name == ELEMENT else f'{name}="{value}"' if rule.values else name
                    self.note(rule, f"{name} of <{tag}>" if rule is _UNLISTED and name else shown, attributes)
                    if rule.leave not in ("roads", "types"):
                        watched[name] = [other for other in watched[name] if other is not rule]

    def end(self, tag: str) -> None:
        self._in_metadata &= tag != "metadata"

    def note(self, rule: Rule, name: str, attributes: Attributes) -> None:
        sighting = self.sightings.setdefault(rule.warning, Sighting(rule.warning, rule.leave))
        sighting.names[name] = None
        if rule.leave:
            sighting.elements.append(attributes)

    def _rules(self, tag: str, name: str, attributes: Attributes) -> list[Rule]:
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


def _is_data(attribute: str) -> bool:
    return not attribute.startswith(("xmlns", "xsi:"))

"""Look things up in table.toml, whose head explains it."""

import re
import tomllib
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

Column = Literal["sumo", "ctm"]
OPTION, ELEMENT = "--", ""
"""The element that options count as attributes of, and the attribute that stands for an element itself."""


class Rule(NamedTuple):
    """One name of one row, for one engine."""

    attribute: str
    values: str  # A regular expression for the start of the values that it is about, each followed by a quote.
    warning: str  # Empty for what is modelled or harmless.
    leave: str

    def holds(self, value: str) -> bool:
        return value.lower() != "false" and re.match(self.values, f'{value}"') is not None


def _values(sign: str, text: str) -> list[str]:
    """Each value of `=` is a rule of its own, so that each gets named."""
    words = []
    for word in text.split("|"):
        zeros = "" if not word[-1:].isdigit() else "0*" if "." in word else r"(?:\.0*)?"  # 4.5 is also 4.50.
        words.append(re.escape(word).replace(r"\*", "[^\"']*") + zeros + "[\"']")
    return {"": [""], "=": words, "!=": [f"(?!{'|'.join(words)})"]}[sign]


@cache
def _groups(column: Column) -> list[tuple[list[str], list[Rule]]]:
    """Elements, and the rules for their attributes, in the table's order."""
    groups = []
    for row in tomllib.loads(Path(__file__).with_name("table.toml").read_text(encoding="utf-8"))["row"]:
        warning = "" if row[column] in ("modelled", "harmless") else row[column]
        leave = row.get("leave", "") if column == "sumo" else ""
        for group in row["names"].split(";"):
            elements, _, attributes = group.partition(": ")
            parts = ([*re.split("(!?=)", word), "", ""][:3] for word in attributes.split())
            rules = [Rule(name, each, warning, leave) for name, sign, text in parts for each in _values(sign, text)]
            groups.append((elements.split(), rules))
    return groups


def _fits(name: str, pattern: str) -> bool:
    return name == pattern or ("*" in pattern and fnmatchcase(name, pattern))


@cache
def rules_for(column: Column, element: str, attribute: str) -> tuple[Rule, ...]:
    """Those that can hold, in order. There are none for what the table lacks."""
    found: list[Rule] = []
    for elements, rules in _groups(column):
        if any(_fits(element, pattern) for pattern in elements):
            for rule in rules:
                if _fits(attribute, rule.attribute):
                    found.append(rule)
                    if not rule.values:
                        return tuple(found)
            if attribute == ELEMENT and not found:  # To name an attribute is to know the element.
                found.append(Rule(ELEMENT, "(?!)", "", ""))
    return tuple(found)


def warned_options(column: Column) -> tuple[str, ...]:
    groups = (rules for elements, rules in _groups(column) if elements == [OPTION])
    return tuple(rule.attribute for rules in groups for rule in rules if rule.warning)

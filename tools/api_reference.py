"""Rewrite docs/reference/api.md from the docstrings of the public names."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from textwrap import dedent
from typing import Any

import bdrp_sumo

ROOT = Path(__file__).resolve().parents[1]
PAGE, SURFACE = ROOT / "docs" / "reference" / "api.md", ROOT / "tests" / "promises" / "surface.txt"
HEAD = """# API reference

<!-- This page is made from the docstrings by tools/api_reference.py. -->

Import these names from `bdrp_sumo`. Nothing else is [public](compatibility.md). Bad input raises `BdrpError`.
Edges are numbered from 0, and "by edge" means a NumPy array in that order. A name that ends in `_s` is in seconds,
`_m` in metres and `_ms` in metres a second. The examples are fragments, in which `self` is a `Strategy`.
"""
_TABLES = {"Args": "parameter", "Attributes": "attribute"}


def sections(value: Any) -> dict[str, str]:
    """A docstring's parts by their headings. What comes before them has an empty one."""
    first, *rest = re.split(r"^(Args|Attributes|Returns|Raises|Example):\n", inspect.getdoc(value) or "", flags=re.M)
    return {"": first.strip(), **{name: dedent(text).strip() for name, text in zip(rest[::2], rest[1::2], strict=True)}}


def entries(text: str) -> dict[str, str]:
    """The names and meanings in a part such as Args."""
    pairs = (entry.split(": ", 1) for entry in re.split(r"\n(?=\S)", text) if entry)
    return {name: " ".join(meaning.split()) for name, meaning in pairs}


def public() -> dict[str, tuple[Any, str]]:
    """Each function, class and method that has been promised, with its line in that list."""
    found = {}
    for line in SURFACE.read_text(encoding="utf-8").splitlines():
        name = line.partition("(")[0]
        owner, _, member = name.partition(".")
        if owner in bdrp_sumo.__all__ and not member.startswith("_") and ("(" in line or not member):
            value = getattr(bdrp_sumo, owner)
            found[name] = getattr(value, member) if member else value, re.sub(r"\(self(, )?", "(", line)
    return dict(sorted(found.items(), key=lambda item: (item[0][0].isupper(), item[0].partition(".")[0])))


def _described(name: str, value: Any, line: str) -> Iterator[str]:
    yield f"{'###' if '.' in name else '##'} {name}"
    if "(" in line:
        yield f"`{line}`"
    for heading, text in sections(value).items():
        if heading in _TABLES:
            rows = (f"| `{key}` | {meaning.replace('|', '&#124;')} |" for key, meaning in entries(text).items())
            yield "\n".join([f"| {_TABLES[heading]} | meaning |", "|---|---|", *rows])
        elif heading == "Example":
            yield f"<!-- not run: a fragment -->\n```python\n{text}\n```"
        else:
            yield f"**{heading}:** {text}" if heading else text


def current_page() -> str:
    names = public()
    index = " · ".join(f"[`{name}`](#{name.lower()})" for name in names if "." not in name)
    parts = (part for name, (value, line) in names.items() for part in _described(name, value, line))
    return "\n\n".join([HEAD.strip(), index, *parts]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")

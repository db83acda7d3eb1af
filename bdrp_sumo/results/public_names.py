"""Name files for pages, tables and exports, which are passed on: without any folder above the scenario's own.

Those folders tell the user's name, and often their clients'. A run's own files keep whole paths, as they need them.
"""

import os
import re
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import count
from pathlib import PurePath
from typing import Any

_WORD = r"""[^\s/\\,;:'"<>=]+"""
_FOLDER = rf"""(?:[^\s/\\.,;:'"<>=]+ )*{_WORD}[/\\]"""
"""In a sentence, a word with a dot is a file's name, and so ends a path. Any other may begin a name with spaces."""
_FILE = re.compile(r"\.\w+$")
_NO_PATHS = ("folder", "log", "incidents", "by_type")
"""The first two lie within a batch. The others hold ids, which may have slashes."""


class PublicNames:
    """`rows` are summaries or rows of a batch, and tell where the scenarios lie."""

    def __init__(self, rows: Iterable[Mapping[str, Any]] = ()) -> None:
        named = (str(row.get(key) or "") for row in rows for key in ("config", "scenario"))
        configs = set(filter(_FILE.search, named))  # A scenario may also go by a title.
        folders = {PurePath(os.path.normpath(config)).parent for config in configs}
        self._own = sorted(filter(PurePath.is_absolute, folders), key=lambda folder: -len(folder.parts))
        own_names = {folder.name for folder in folders}
        above = {part for config in configs for part in PurePath(config).parent.parts} - own_names - {os.sep}
        known_above = _any_folder({"..", *above})
        whole = rf"(?:[A-Za-z]:|~)?[/\\](?:{known_above}|{_any_folder(own_names)}|{_FOLDER})+"
        self._folders = re.compile(rf"(?<![\w./\\<)\]-])(?:(?P<whole>{whole})|{known_above}+)")
        self._originals: dict[tuple[str, str], str] = {}

    def text(self, text: str, in_place: str = "") -> str:
        """A file of a scenario goes by that scenario's folder, and any other by its own name."""
        return self._folders.sub(partial(self._shortened, in_place=in_place), text)

    def record(self, value: Any, place: str = "") -> Any:
        """A copy of a row, a summary or a manifest. Values that differed in the same `place` of two still do."""
        key = place.rpartition(".")[2]
        if key in _NO_PATHS:
            return value
        if key == "provenance":  # Its names must still match each other.
            return self._with_keys(value)
        if isinstance(value, Mapping):
            within = "" if key == "labels" else place  # Those of a manifest are the columns of a row.
            return {name: self.record(each, f"{within}.{name}") for name, each in value.items()}
        if isinstance(value, list | tuple):
            return type(value)(self.record(each, place) for each in value)
        return self._distinct(value, place) if isinstance(value, str) else value

    def _with_keys(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {self.text(name): self._with_keys(each) for name, each in value.items()}
        if isinstance(value, list):
            return list(map(self._with_keys, value))
        return self.text(value) if isinstance(value, str) else value

    def _distinct(self, text: str, place: str) -> str:
        shown = self.text(text)
        for number in count(2):
            if self._originals.setdefault((place, shown), text) == text:
                break
            shown = self.text(text, f"{number}/") if self._folders.search(text) else f"{number}/{text}"
        return shown

    def _shortened(self, match: re.Match[str], in_place: str) -> str:
        if match["whole"]:
            folder = PurePath(os.path.normpath(match[0]))
            for own in filter(folder.is_relative_to, self._own):
                return f"{in_place}{folder.relative_to(own.parent).as_posix()}/"
        return in_place


def _any_folder(names: Iterable[str]) -> str:
    return rf"(?:(?:{'|'.join(re.escape(name) for name in sorted(names) if name) or '(?!)'})[/\\])"

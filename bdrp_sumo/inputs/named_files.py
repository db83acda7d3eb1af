"""The files that a scenario names: list those that it writes, and copy those that it reads into one folder."""

import re
import shutil
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path
from xml.etree.ElementTree import Element

from bdrp_sumo.inputs.config import OUTPUT_FILES, Config
from bdrp_sumo.inputs.files import is_device
from bdrp_sumo.inputs.xml import FILE_KEYS, Attributes, output_keys, read_xml


def named_outputs(config: Config) -> list[tuple[str, Path]]:
    """Each file that the scenario writes, after the option or element that asks for it. It has no prefix or suffix."""
    found = [(option, path) for option in OUTPUT_FILES for path in config.files(option) if not is_device(str(path))]

    def start(tag: str, attributes: Attributes) -> None:
        names = (attributes[key] for key in output_keys(tag, attributes))
        found.extend((f"<{tag}>", additional.parent / name) for name in names if not is_device(name))

    for additional in config.additional_files:
        read_xml(additional, start)
    return found


class FileCopies:
    """A file keeps its name, unless another has it, it is `taken`, or SUMO would misread it."""

    def __init__(self, out: Path, taken: Iterable[str] = ()) -> None:
        self.out = out
        self._taken = {name.lower() for name in taken}
        self._names: dict[Path, str] = {}

    def name(self, path: Path) -> str:
        if path not in self._names:
            self._names[path] = self._new_name(re.sub(r"[^\w.-]+", "_", path.name, flags=re.ASCII))
            self._taken.add(self._names[path].lower())
        return self._names[path]

    def _new_name(self, plain: str) -> str:
        names = chain([plain], (f"{number}-{plain}" for number in count(2)))
        return next(name for name in names if name.lower() not in self._taken)

    def copy(self, path: Path) -> str:
        if not (target := self.out / self.name(path)).exists():
            shutil.copyfile(path, target)
        return target.name

    def output(self, path: Path) -> str:
        """The name for a file that the scenario writes."""
        return str(path) if is_device(str(path)) else self.name(path)

    def localise(self, element: Element, source: Path) -> None:
        """Bring along the files that an element reads, and have it write beside them."""
        writes = output_keys(element.tag, element.attrib)
        for key in dict.fromkeys((*FILE_KEYS, *writes)):
            name = element.get(key, "")
            if key in writes and not is_device(name):
                element.set(key, self.output(source.parent / name))
            elif name and (source.parent / name).is_file():
                element.set(key, self.copy(source.parent / name))

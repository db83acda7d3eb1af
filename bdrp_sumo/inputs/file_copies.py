"""Copy a scenario's files into one folder, under names that are distinct and that SUMO cannot misread."""

import re
import shutil
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path
from xml.etree.ElementTree import Element

from bdrp_sumo.inputs.files import is_device
from bdrp_sumo.inputs.xml import FILE_KEYS, READ_THEIR_FILE


class FileCopies:
    """A file keeps its name, unless another has it or it is `taken`."""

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
        reads = ["edgesFile", "imgFile"]
        if element.tag in READ_THEIR_FILE:
            reads.append("file")
        for key in FILE_KEYS:
            name = element.get(key, "")
            if key in reads and name:
                if (source.parent / name).is_file():
                    element.set(key, self.copy(source.parent / name))
            elif name and not is_device(name):
                element.set(key, self.output(source.parent / name))

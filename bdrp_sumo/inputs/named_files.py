"""The files that a scenario names: list those that it writes, and copy those that it reads into one folder."""

import os
import re
import shutil
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from xml.etree.ElementTree import Element

from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.files import is_device
from bdrp_sumo.inputs.sumo_options import OUTPUT_FILES
from bdrp_sumo.inputs.xml import (
    FILE_KEYS,
    Attributes,
    output_keys,
    read_located,
    read_xml,
    with_descendants,
    write_elements,
)


def named_outputs(config: Config) -> list[tuple[str, Path]]:
    """Each file that the scenario writes, after the option or element that asks for it. It has no prefix or suffix."""
    found = [(option, path) for option in OUTPUT_FILES for path in config.files(option) if not is_device(str(path))]

    def start(tag: str, attributes: Attributes) -> None:
        names = (attributes[key] for key in output_keys(tag, attributes))
        found.extend((f"<{tag}>", additional.parent / name) for name in names if not is_device(name))

    for additional in config.additional_files:
        read_xml(additional, start)
    return found


def with_distinct_outputs(config: Config, scratch: Path) -> Config:
    """The scenario, such that its outputs can share a folder. The second out.xml becomes 2-out.xml, and so on."""
    paths = list(dict.fromkeys(os.path.normpath(path) for _, path in named_outputs(config)))
    first = {Path(path).name: path for path in reversed(paths)}
    names = FileCopies(scratch, taken=first)
    renamed = {path: str(Path(path).with_name(names.name(Path(path)))) for path in paths if path not in first.values()}
    if not renamed:
        return config

    def distinct(path: str | Path) -> str:
        return renamed.get(os.path.normpath(path), str(path))

    def copy_of(file: Path) -> str:
        elements = read_located(file)
        for each in with_descendants(elements):
            each.attrib |= {key: distinct(each.attrib[key]) for key in output_keys(each.tag, each.attrib)}
        write_elements(copy := scratch / f"{names.name(file)}.xml", "additional", elements)
        return str(copy)

    changes = {option: ",".join(map(distinct, config.files(option))) for option in OUTPUT_FILES}
    changes["additional-files"] = ",".join(map(copy_of, config.additional_files))
    changes = {option: value for option, value in changes.items() if value != config.options.get(option, "")}
    return replace(config, options=config.options | changes, given=config.given | changes)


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

    def localise(self, elements: Iterable[Element], source: Path) -> None:
        """Bring along the files that these elements read, and have them write beside those."""
        for element in with_descendants(elements):
            writes = output_keys(element.tag, element.attrib)
            for key in dict.fromkeys((*FILE_KEYS, *writes)):
                name = element.get(key, "")
                if key in writes and not is_device(name):
                    element.set(key, self.output(source.parent / name))
                elif name and (source.parent / name).is_file():
                    element.set(key, self.copy(source.parent / name))

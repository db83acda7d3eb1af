"""SUMO's records of trips and routes, taken apart as text, which keeps them as written and survives a cut."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from bdrp_sumo.inputs.files import open_input
from bdrp_sumo.inputs.xml import seconds

_CLOCK_TIME = re.compile(r'\b(depart|arrival|duration|traveltime|timeLoss|\w+Delay|\w+Time)="(-?[\d:]+:[\d.]+)"')
_RECORD_END = re.compile(r"    (</\w+>|<\w.*/>)\s*$")


class RecordFile:
    """Gives a file's head, each whole record, and its end. After that, `cut` tells whether the end was missing."""

    def __init__(self, path: Path, root: str) -> None:
        self.path, self.cut, self._root = path, False, root

    def __iter__(self) -> Iterator[str]:
        with open_input(self.path) as stream:
            file = io.TextIOWrapper(stream, encoding="utf-8", errors="replace")  # type: ignore[type-var]
            lines: list[str] = []
            for line in file:
                lines.append(line)
                if line.startswith(f"<{self._root}") and line.endswith(">\n"):
                    yield "".join(lines)
                    break
            else:
                yield f"<{self._root}>\n"
            lines = []
            for line in file:
                lines.append(line)
                if _RECORD_END.match(line):
                    yield "".join(lines).lstrip("\n")
                    lines = []
        self.cut = "".join(lines).strip() != f"</{self._root}>"
        yield f"</{self._root}>\n"


def in_seconds(record: str) -> str:
    return _CLOCK_TIME.sub(lambda match: f'{match[1]}="{seconds(match[2]):.2f}"', record)


def without_device(record: str, device: str) -> str:
    """A trip's record as it would be if the vehicle had lacked this device."""
    before, mark, rest = record.partition(' devices="')
    if not mark:
        return record
    devices, _, rest = rest.partition('"')
    kept = " ".join(name for name in devices.split(" ") if not name.startswith(f"{device}_"))
    if f"<{device} " in rest:
        rest = re.sub(rf" *<{device} .*\n", "", rest).replace('">\n    </tripinfo>', '"/>')
    return f'{before}{mark}{kept}"{rest}'


def write_csv(file: IO[str], records: Iterable[str], separator: str) -> None:
    rows = []
    for record in records:
        if record.startswith("    <tripinfo "):
            elements = ElementTree.fromstring(record).iter()
            rows.append({f"{each.tag}_{key}": value for each in elements for key, value in each.attrib.items()})
    writer = csv.DictWriter(file, list({key: None for row in rows for key in row}), delimiter=separator[:1] or ";")
    writer.writeheader()
    writer.writerows(rows)

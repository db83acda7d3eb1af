"""Where SUMO's outputs go. It writes one tripinfo file, which has to serve both us and the scenario."""

import csv
import gzip
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.options import OUTPUT_FILES, is_device
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.results.layout import TRIPINFO

_UNFINISHED, _UNDEPARTED = "tripinfo-output.write-unfinished", "tripinfo-output.write-undeparted"
_CLOCK_TIME = re.compile(r'\b(depart|arrival|duration|traveltime|timeLoss|\w+Delay|\w+Time)="(-?[\d:]+:[\d.]+)"')
_RECORD_END = re.compile(r"    (</\w+>|<\w.*/>)\s*$")
_READ_THEIR_FILE = ("rerouter", "variableSpeedSign", "calibrator")
_TO_THE_ROOT = "../" * 64


class Outputs:
    def __init__(self, config: Config, folder: Path, isolate: bool) -> None:
        if config.options.get("output.format", "xml") != "xml":
            raise BdrpError("SUMO's option output.format must be xml here. Name an output *.csv to get it as CSV.")
        self._config, self._folder = config, folder
        self._clashes = _clashes(config) if isolate else []
        self.scratch = folder / ".sumo"
        """For files that last as long as the run."""
        self._link_folder: Path | None = None
        now = time.strftime("%Y-%m-%d-%H-%M-%S")
        self._prefix = config.options.get("output-prefix", "").replace("TIME", now)
        self._suffix = config.options.get("output-suffix", "").replace("TIME", now)
        self._named = folder / TRIPINFO
        self.scratch.mkdir(exist_ok=True)
        if isolate:
            self._prefix = self._prefix_into(folder / "outputs") + re.sub(r"[/\\]", "_", self._prefix)
            self._named = folder / ".tripinfo.xml"
        elif self._prefix or self._suffix:
            self._named = self.in_scratch(TRIPINFO)
        self._check_writable()

    def _check_writable(self) -> None:
        """libsumo that fails to open an output can then neither be closed nor started again in this process."""
        for option, name in self._config.options.items():
            if option in OUTPUT_FILES and option.endswith(("-output", "-dump")) and name and not is_device(name):
                # A prefix that leads elsewhere still starts from the folder in the name.
                path = self.written(Path(name)) if os.access(Path(name).parent, os.F_OK) else Path(name)
                if not _is_writable(path):
                    self.discard()
                    raise BdrpError(f"Cannot write {path} ({option}): it must be a file in a writable folder.")

    def in_scratch(self, name: str) -> Path:
        """A name for an output of ours, deep enough that no prefix leads out of the scratch folder."""
        named = self.scratch.joinpath(*["up"] * self._config.options.get("output-prefix", "").count(".."), name)
        for folder in (named.parent, self.written(named).parent):
            folder.mkdir(parents=True, exist_ok=True)
        return named

    def _prefix_into(self, target: Path) -> str:
        """SUMO puts the prefix before the name of every output, wherever it is defined. This one leads to `target`."""
        target.mkdir(exist_ok=True)
        if re.search(r"TIME|\$\{", str(target)):  # SUMO would replace these.
            self._link_folder = Path(tempfile.mkdtemp())
            (self._link_folder / "outputs").symlink_to(target)
            target = self._link_folder / "outputs"
        return f"{_TO_THE_ROOT}{target.relative_to(target.anchor).as_posix()}/"

    def written(self, named: Path) -> Path:
        """Where SUMO writes an output of this name."""
        stem, dot, extensions = named.name.partition(".") if named.name[0] != "." else named.name.rpartition(".")
        return Path(os.path.normpath(f"{named.parent}/{self._prefix}{stem}{self._suffix}{dot}{extensions}"))

    def options(self) -> dict[str, str]:
        """Options that win even over the user's. `finish` makes up for that."""
        options = {"tripinfo-output": str(self._named), _UNFINISHED: "true", _UNDEPARTED: "true"}
        affixes = {"output-prefix": self._prefix, "output-suffix": self._suffix}
        return options | {name: value for name, value in affixes.items() if value}

    def finish(self) -> list[str]:
        """Write the scenario's own tripinfo and ours, even from a file that was cut off. Returns notes."""
        source, ours = self.written(self._named), self._folder / TRIPINFO
        notes: list[str] = []
        try:
            if source.exists():
                whole = self.scratch / "whole.xml"
                with whole.open("w", encoding="utf-8") as file:
                    file.writelines(map(_in_seconds, _pieces(source)) if self._clock_times else _pieces(source))
                notes = self._write_theirs(source, ours)
                source.unlink()
                whole.replace(ours)
        except OSError as error:
            raise BdrpError(f"Cannot write {error.filename or ours}: {error.strerror}.") from None
        finally:
            self.discard()
        return [*self._clashes, *notes]

    def discard(self) -> None:
        for folder in filter(None, (self.scratch, self._link_folder)):
            shutil.rmtree(folder, ignore_errors=True)

    @property
    def _clock_times(self) -> bool:
        return self._config.flag("human-readable-time")

    def _write_theirs(self, source: Path, ours: Path) -> list[str]:
        name, notes = self._config.options.get("tripinfo-output", ""), []
        pieces = filter(self._asked_for, _pieces(source))
        if name.lower() in ("stdout", "-", "stderr"):
            (sys.stderr if name.lower() == "stderr" else sys.stdout).writelines(pieces)
        elif name and not is_device(name) and (target := self.written(Path(name))) not in (source, ours):
            if target.suffix == ".parquet":
                target = target.with_suffix(".xml")
                notes.append(f"tripinfo-output cannot be Parquet here, and is written as XML to {target}.")
            opener = gzip.open if target.suffix == ".gz" else open
            with opener(target, "wt", encoding="utf-8", newline="") as file:
                if ".csv" in target.suffixes:
                    _write_csv(file, pieces, self._config.options.get("output.column-separator", ";"))
                else:
                    file.writelines(pieces)
        if "statistic-output" in self._config.options and not all(map(self._asked_for, _pieces(source))):
            notes.append("The trip statistics in statistic-output include the trips that had not ended.")
        return notes

    def _asked_for(self, piece: str) -> bool:
        """Whether plain SUMO would have written this record."""
        head = piece.partition("\n")[0]
        if self._config.flag(_UNDEPARTED):
            return True
        if re.match(r'\s*<tripinfo .* depart="-', head):
            return False
        return self._config.flag(_UNFINISHED) or not re.search(r' (arrival|duration)="-', head)


def _is_writable(path: Path) -> bool:
    if os.access(path, os.F_OK):
        return os.access(path, os.W_OK) and not path.is_dir()
    return os.access(path.parent, os.W_OK)


def _clashes(config: Config) -> list[str]:
    """Isolated outputs share one folder, and SUMO has no way to keep apart two that differ only in their own."""
    named = [str(path) for option in OUTPUT_FILES for path in config.files(option)]
    for path in config.additional_files:
        named += _outputs_in(path)
    folders: dict[str, set[str]] = {}
    for name in named:
        if not is_device(name):
            folders.setdefault(Path(name).name, set()).add(os.path.normpath(Path(name).parent))
    return [
        f"Outputs in {len(places)} folders are all named {name}. In a batch they overwrite each other. Rename one."
        for name, places in folders.items()
        if len(places) > 1
    ]


def _outputs_in(additional: Path) -> list[str]:
    names: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        for key in ("output", "dest") if tag in _READ_THEIR_FILE else ("output", "dest", "file"):
            if (name := attributes.get(key)) and not is_device(name):
                names.append(str(additional.parent / name))

    read_xml(additional, start)
    return names


def _pieces(tripinfo: Path) -> Iterator[str]:
    """The head of a tripinfo file, each whole record, and its end."""
    with tripinfo.open(encoding="utf-8", errors="replace") as file:
        lines: list[str] = []
        for line in file:
            lines.append(line)
            if line.startswith("<tripinfos") and line.endswith(">\n"):
                yield "".join(lines)
                break
        else:
            yield "<tripinfos>\n"
        lines = []
        for line in file:
            lines.append(line)
            if _RECORD_END.match(line):
                yield "".join(lines).lstrip("\n")
                lines = []
    yield "</tripinfos>\n"


def _in_seconds(piece: str) -> str:
    return _CLOCK_TIME.sub(lambda match: f'{match[1]}="{seconds(match[2]):.2f}"', piece)


def _write_csv(file: IO[str], pieces: Iterable[str], separator: str) -> None:
    rows = []
    for piece in pieces:
        if piece.startswith("    <tripinfo "):
            elements = ElementTree.fromstring(piece).iter()
            rows.append({f"{each.tag}_{key}": value for each in elements for key, value in each.attrib.items()})
    writer = csv.DictWriter(file, list({key: None for row in rows for key in row}), delimiter=separator[:1] or ";")
    writer.writeheader()
    writer.writerows(rows)

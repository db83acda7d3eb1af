"""Where SUMO's outputs go. It writes one file of trips and one of routes, which serve both us and the scenario.

These two are taken apart as text, which keeps them as written and works on a file that was cut short.
"""

import csv
import gzip
import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import OUTPUT_FILES, Config, OutputNames
from bdrp_sumo.inputs.files import is_device, open_input
from bdrp_sumo.inputs.named_files import named_outputs
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.results.layout import ROUTES, TRIPINFO

_UNFINISHED = "tripinfo-output.write-unfinished"
_UNDEPARTED = "tripinfo-output.write-undeparted"
_TO_THE_ROOT = "../" * 64
_UNFINISHED_PERSON = re.compile(r'    <(person|container)info .* duration="-')
_UNDEPARTED_TRIP = re.compile(r'\s*<tripinfo .* depart="-.* duration="(-|[0:.]+")')

_CLOCK_TIME = re.compile(r'\b(depart|arrival|duration|traveltime|timeLoss|\w+Delay|\w+Time)="(-?[\d:]+:[\d.]+)"')
_RECORD_END = re.compile(r"    (</\w+>|<\w.*/>)\s*$")


class _RecordFile:
    """Gives a file's head, each whole record, and its end. After that, `cut` tells whether the end was missing."""

    def __init__(self, path: Path, root: str) -> None:
        self.path = path
        self.cut = False
        self._root = root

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


class Outputs:
    """With `isolate`, all of the scenario's own outputs go into the run's folder, so that runs can go side by side."""

    def __init__(self, config: Config, settings: Settings, folder: Path, isolate: bool) -> None:
        if config.options.get("output.format", "xml") != "xml":
            raise BdrpError("SUMO's option output.format must be xml here. Name an output *.csv to get it as CSV.")
        self._config, self._folder = config, folder
        self._notes = _clashes(config) if isolate else []
        self._link_folder: Path | None = None
        if isolate and re.search(r"TIME|\$\{", str(folder)):  # SUMO would replace these in the prefix.
            self._link_folder = Path(tempfile.mkdtemp())
            (folder := self._link_folder / "run").symlink_to(self._folder)
        self.scratch = folder / ".bdrp-scratch"
        """For files that last as long as the run."""
        self.cut: list[str] = []
        """After `finish`, the records that SUMO did not write to their end."""
        self._names = names = OutputNames(config)
        self.written = names.written
        self.scratch.mkdir(exist_ok=True)
        if isolate:  # SUMO puts the prefix before the name of every output, wherever it is defined.
            (target := folder / "outputs").mkdir(exist_ok=True)
            own_prefix = re.sub(r"[/\\]", "_", names.prefix)
            names.prefix = f"{_TO_THE_ROOT}{target.relative_to(target.anchor).as_posix()}/{own_prefix}"
        trips = self.in_scratch(".tripinfo.xml") if names.prefix or names.suffix else folder / TRIPINFO
        self._options = {"tripinfo-output": str(trips), _UNFINISHED: "true", _UNDEPARTED: "true"}
        every_route = record_of(settings.strategy).uses_device or config.flag("mesosim")
        self._options |= self._route_options(every_route=every_route)
        self._options |= self._equip_all("tripinfo", by_default=True, shown_in=("statistic-output",))
        if settings.emissions:
            by_default = "emission-output" in config.options
            self._options |= self._equip_all("emissions", by_default=by_default, shown_in=("emission-output",))
        self._check_writable()

    def _route_options(self, *, every_route: bool) -> dict[str, str]:
        """A scenario's own record is left as it is, and has to do for us.

        With mesosim, the last route is whole only if `every_route` before it is kept.
        """
        given = self._config.options
        if given.get("vehroute-output"):
            return {}
        options = {"vehroute-output": str(self.in_scratch(".routes.xml"))}
        if "personroute-output" not in given:  # It takes the same switches.
            options |= {name: "false" for name in given if name.startswith("vehroute-output.")}
            options["vehroute-output.write-unfinished"] = "true"
        return options | {
            "vehroute-output.last-route": str(not every_route).lower(),
            "vehroute-output.speedfactor": "true",
        }

    def _equip_all(self, device: str, *, by_default: bool, shown_in: tuple[str, ...]) -> dict[str, str]:
        """Give every vehicle this device, unless the scenario's own outputs are meant to hold a sample.

        All devices are dealt out from one stream of random numbers, so we draw just as many as the scenario would.
        """
        given, probability = self._config.options, f"device.{device}.probability"
        draws = self._config.number(probability, -1.0, float) >= 0
        samples = draws or f"device.{device}.explicit" in given
        is_shown = any(map(given.get, ("tripinfo-output", *shown_in)))
        leave_alone = is_shown if samples else by_default
        if leave_alone:
            return {}
        return {probability: "1"} | ({} if draws else {f"device.{device}.deterministic": "true"})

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

    def options(self) -> dict[str, str]:
        """Options that win even over the user's. `finish` makes up for that."""
        affixes = {"output-prefix": self._names.prefix, "output-suffix": self._names.suffix}
        return self._options | {name: value for name, value in affixes.items() if value or name in self._config.options}

    def finish(self) -> list[str]:
        """Write the scenario's own tripinfo and our records, even from files that were cut off. Returns notes."""
        try:
            if trips := self._records("tripinfo-output", "tripinfos"):
                self._keep_trips(trips)
            if routes := self._records("vehroute-output", "routes"):
                self._keep_routes(routes)
        except OSError as error:
            raise BdrpError(f"Cannot write {error.filename or self._folder}: {error.strerror}.") from None
        finally:
            self.discard()
        return self._notes

    def discard(self) -> None:
        for folder in filter(None, (self.scratch, self._link_folder)):
            shutil.rmtree(folder, ignore_errors=True)

    def _records(self, option: str, root: str) -> _RecordFile | None:
        """The file of this output, if SUMO wrote it as XML."""
        name = (self._config.options | self._options).get(option)
        if not name or is_device(name) or {".csv", ".parquet"} & set(Path(name).suffixes):
            return None
        return _RecordFile(path, root) if (path := self.written(name)).is_file() else None

    def _keep_routes(self, routes: _RecordFile) -> None:
        draft = self.scratch / ROUTES
        with gzip.open(draft, "wt", compresslevel=1, encoding="utf-8") as file:
            file.writelines(routes)
        draft.replace(self._folder / ROUTES)
        if not self._config.options.get("vehroute-output"):
            routes.path.unlink()
        if routes.cut:
            self.cut.append("routes")

    def _keep_trips(self, trips: _RecordFile) -> None:
        records = self._as_asked(trips, emissions=True)
        if persons := self._records("personinfo-output", "tripinfos"):
            records = iter([*list(records)[:-1], *list(persons)[1:]])
        if self._config.flag("human-readable-time"):
            records = map(_in_seconds, records)
        draft = self.scratch / "whole.xml"
        with draft.open("w", encoding="utf-8") as file:
            file.writelines(records)
        self._write_theirs(trips)
        trips.path.unlink()
        draft.replace(self._folder / TRIPINFO)
        if trips.cut:
            self.cut.append("trips")

    def _as_asked(self, trips: _RecordFile, *, emissions: bool) -> Iterator[str]:
        """The records without the marks of devices that only we wanted."""
        given = self._config.options
        ours = [] if given.get("vehroute-output") else ["vehroute"]
        if not emissions and "device.emissions.probability" in self._options:
            ours.append("emissions")
        still_walking: list[str] = []  # Recording their routes makes SUMO list them before the vehicles.
        for record in trips:
            for device in ours:
                record = _without_device(record, device)
            if "vehroute" in ours and _UNFINISHED_PERSON.match(record):
                still_walking.append(record)
            elif record.startswith("</"):
                yield from (*still_walking, record)
            else:
                yield record

    def _write_theirs(self, trips: _RecordFile) -> None:
        name = self._config.options.get("tripinfo-output", "")
        records = filter(self._asked_for, self._as_asked(trips, emissions=False))
        if name.lower() in ("stdout", "-", "stderr"):
            (sys.stderr if name.lower() == "stderr" else sys.stdout).writelines(records)
        elif name and not is_device(name) and (target := self.written(name)).resolve() != self._folder / TRIPINFO:
            if target.suffix == ".parquet":
                target = target.with_suffix(".xml")
                self._notes.append(f"tripinfo-output cannot be Parquet here, and is written as XML to {target}.")
            opener = gzip.open if target.suffix == ".gz" else open
            with opener(target, "wt", encoding="utf-8", newline="") as file:
                if ".csv" in target.suffixes:
                    _write_csv(file, records, self._config.options.get("output.column-separator", ";"))
                else:
                    file.writelines(records)
        if "statistic-output" in self._config.options and not all(map(self._asked_for, trips)):
            self._notes.append("The trip statistics in statistic-output include the trips that had not ended.")

    def _asked_for(self, record: str) -> bool:
        """Whether plain SUMO would have written this record."""
        head = record.partition("\n")[0]
        if self._config.flag(_UNDEPARTED):
            return True
        if _UNDEPARTED_TRIP.match(head):
            return False
        return self._config.flag(_UNFINISHED) or not re.search(r' (arrival|duration)="-', head)


def _in_seconds(record: str) -> str:
    return _CLOCK_TIME.sub(lambda match: f'{match[1]}="{seconds(match[2]):.2f}"', record)


def _without_device(record: str, device: str) -> str:
    """A trip's record as it would be if the vehicle had lacked this device."""
    before, mark, rest = record.partition(' devices="')
    if not mark:
        return record
    devices, _, rest = rest.partition('"')
    kept = " ".join(name for name in devices.split(" ") if not name.startswith(f"{device}_"))
    if f"<{device} " in rest:
        rest = re.sub(rf" *<{device} .*\n", "", rest).replace('">\n    </tripinfo>', '"/>')
    return f'{before}{mark}{kept}"{rest}'


def _write_csv(file: IO[str], records: Iterable[str], separator: str) -> None:
    rows = []
    for record in records:
        if record.startswith("    <tripinfo "):
            elements = ElementTree.fromstring(record).iter()
            rows.append({f"{each.tag}_{key}": value for each in elements for key, value in each.attrib.items()})
    writer = csv.DictWriter(file, list({key: None for row in rows for key in row}), delimiter=separator[:1] or ";")
    writer.writeheader()
    writer.writerows(rows)


def _is_writable(path: Path) -> bool:
    if os.access(path, os.F_OK):
        return os.access(path, os.W_OK) and not path.is_dir()
    return os.access(path.parent, os.W_OK)


def _clashes(config: Config) -> list[str]:
    """Isolated outputs share one folder, and SUMO has no way to keep apart two that differ only in their own."""
    folders: dict[str, set[str]] = {}
    for _, path in named_outputs(config):
        folders.setdefault(path.name, set()).add(os.path.normpath(path.parent))
    return [
        f"Outputs in {len(places)} folders are all named {name}. In a batch they overwrite each other. Rename one."
        for name, places in folders.items()
        if len(places) > 1
    ]

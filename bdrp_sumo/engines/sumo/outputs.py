"""Where SUMO's outputs go.

It writes one file of trips and one of routes, which serve both us and the scenario. We ask for more than the scenario
may want, and take that out of its files at the end.
"""

import gzip
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from bdrp_sumo.engines.closures import AT_A_CLOSURE
from bdrp_sumo.engines.sumo import records
from bdrp_sumo.engines.sumo.records import RecordFile
from bdrp_sumo.engines.sumo.script_connection import StepFunction
from bdrp_sumo.engines.sumo.trip_statistics import TripStatistics
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, OutputNames
from bdrp_sumo.inputs.files import is_device, read_bytes
from bdrp_sumo.inputs.named_files import with_distinct_outputs
from bdrp_sumo.inputs.sumo_options import OUTPUT_FILES, is_true
from bdrp_sumo.inputs.xml import xml_content
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.results.layout import PASSAGES, ROUTES, TRIPINFO
from bdrp_sumo.results.passages import ExitsWriter

_UNFINISHED = "tripinfo-output.write-unfinished"
_UNDEPARTED = "tripinfo-output.write-undeparted"
_UNFINISHED_ROUTES = "vehroute-output.write-unfinished"
_EXIT_TIMES = "vehroute-output.exit-times"
_INTERNAL = "vehroute-output.internal"
_LAST_ROUTE = "vehroute-output.last-route"
_SPOILING = (_INTERNAL, "vehroute-output.dua", "vehroute-output.skip-ptlines")
"""With these, a record of routes does not have all that each vehicle drove, and when."""
_OF_ROUTES = ("vehroute-output", "personroute-output")
_TRIP_WITH_CALLS = re.compile(rb"\svia\s*=|\sfrom\s*=[^>]*[^/]>\s*<stop")
_TO_THE_ROOT = "../" * 64


class Outputs:
    """With `isolate`, all of the scenario's own outputs go into the run's folder, so that runs can go side by side."""

    def __init__(
        self, config: Config, settings: Settings, folder: Path, isolate: bool, *, script: StepFunction | None = None
    ) -> None:
        if config.options.get("output.format", "xml") != "xml":
            raise BdrpError("SUMO's option output.format must be xml here. Name an output *.csv to get it as CSV.")
        self._folder = folder
        self._notes: list[str] = []
        self._departures: dict[str, tuple[str, float]] = {}
        self._statistics: TripStatistics | None = None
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
        self.config = config = with_distinct_outputs(config, self.scratch) if isolate else config
        """The scenario as SUMO is to run it."""
        self._lists_trips = config.flag(_UNFINISHED) or config.flag(_UNDEPARTED)
        self._lists_routes = config.flag(_UNFINISHED_ROUTES)
        self._keeps_every_route = record_of(settings.strategy).uses_device  # They make its reroutes.csv.
        if _LAST_ROUTE in config.given and not config.options.get("vehroute-output"):
            self._keeps_every_route = not config.flag(_LAST_ROUTE)
        if isolate:  # SUMO puts the prefix before the name of every output, wherever it is defined.
            (target := folder / "outputs").mkdir(exist_ok=True)
            own_prefix = re.sub(r"[/\\]", "_", names.prefix)
            names.prefix = f"{_TO_THE_ROOT}{target.relative_to(target.anchor).as_posix()}/{own_prefix}"
        trips = self.in_scratch(".tripinfo.xml") if names.prefix or names.suffix else folder / TRIPINFO
        self._options = {"tripinfo-output": str(trips), _UNFINISHED: "true", _UNDEPARTED: "true"}
        self._reroutes = bool(settings.strategy != "none" or settings.satnav or settings.incidents)
        moves_vehicles = bool(script and script.moves_vehicles) or "device.fcd-replay.files" in config.options
        self._options |= self._route_options(moves_vehicles=moves_vehicles)
        self._options |= self._equip_all("tripinfo", by_default=True, shown_in=("statistic-output",))
        if settings.emissions:
            by_default = "emission-output" in config.options
            self._options |= self._equip_all("emissions", by_default=by_default, shown_in=("emission-output",))
        if why := next(self._obstacles(settings), None):
            self.discard()
            raise BdrpError(why)

    def _route_options(self, *, moves_vehicles: bool) -> dict[str, str]:
        """SUMO 1.28 aborts on a vehicle with more exit times than roads.

        That befalls one that is moved back, and one whose route changes under `internal` or `last-route`. With mesosim,
        it also befalls a rerouted trip whose via edges or stops spelt out its whole route.
        """
        config = self.config
        if config.flag("mesosim") and self._reroutes:
            moves_vehicles |= any(_TRIP_WITH_CALLS.search(xml_content(path)) for path in config.demand_files)
        options = {}
        if not config.options.get("vehroute-output"):
            options["vehroute-output"] = str(self.in_scratch(".routes.xml"))
            options["vehroute-output.speedfactor"] = "true"
            options |= {switch: "false" for switch in (*_SPOILING, _LAST_ROUTE) if config.flag(switch)}
        if all(_is_xml_file(name) for output in _OF_ROUTES if (name := config.options.get(output))):
            options[_UNFINISHED_ROUTES] = "true"
            options[_LAST_ROUTE] = "false"
            if not (moves_vehicles or is_true((config.options | options).get(_INTERNAL, ""))):
                options[_EXIT_TIMES] = "true"
        return options

    def _equip_all(self, device: str, *, by_default: bool, shown_in: tuple[str, ...]) -> dict[str, str]:
        """Give every vehicle this device, unless the scenario's own outputs are meant to hold a sample.

        All devices are dealt out from one stream of random numbers, so we draw just as many as the scenario would.
        """
        given, probability = self.config.options, f"device.{device}.probability"
        draws = self.config.number(probability, -1.0, float) >= 0
        samples = draws or f"device.{device}.explicit" in given
        is_shown = any(map(given.get, ("tripinfo-output", *shown_in)))
        leave_alone = is_shown if samples else by_default
        if leave_alone:
            return {}
        return {probability: "1"} | ({} if draws else {f"device.{device}.deterministic": "true"})

    def _obstacles(self, settings: Settings) -> Iterator[str]:
        """libsumo that fails to open an output can then neither be closed nor started again in this process."""
        config = self.config
        for option, name in config.options.items():
            if option in OUTPUT_FILES and option.endswith(("-output", "-dump")) and name and not is_device(name):
                # A prefix that leads elsewhere still starts from the folder in the name.
                path = self.written(Path(name)) if os.access(Path(name).parent, os.F_OK) else Path(name)
                if not _is_writable(path):
                    yield f"Cannot write {path} ({option}): it must be a file in a writable folder."
        if self._reroutes and all(
            is_true((config.options | self._options).get(name, "")) for name in (_INTERNAL, _EXIT_TIMES)
        ):
            yield f"SUMO aborts if a route changes under both {_INTERNAL} and {_EXIT_TIMES}. Leave one of them out."
        if config.given.get("tripinfo-output", "").endswith(".parquet"):
            yield "SUMO's option --tripinfo-output cannot be Parquet here. Name a file *.xml, *.xml.gz or *.csv."
        for option in sorted(config.given.keys() & self._options.keys() - {*OUTPUT_FILES, _LAST_ROUTE, _EXIT_TIMES}):
            output = "vehroute-output" if option.startswith("vehroute-output.") else "tripinfo-output"
            is_on = is_true(config.given[option].rstrip("0").rstrip("."))  # A probability may be written 1.0.
            if is_on != is_true(self._options[option]) and not config.options.get(output):
                yield (
                    f"SUMO's option --{option} cannot be obeyed, as the run's own records need it to be "
                    f"{self._options[option]}. Add --{output} FILE for a record of your own."
                )

    def in_scratch(self, name: str) -> Path:
        """A name for an output of ours, deep enough that no prefix leads out of the scratch folder."""
        named = self.scratch.joinpath(*["up"] * self.config.options.get("output-prefix", "").count(".."), name)
        for folder in (named.parent, self.written(named).parent):
            folder.mkdir(parents=True, exist_ok=True)
        return named

    def options(self) -> dict[str, str]:
        """Options that win even over the user's. `finish` makes up for that."""
        affixes = {"output-prefix": self._names.prefix, "output-suffix": self._names.suffix}
        return self._options | {name: value for name, value in affixes.items() if value or name in self.config.options}

    def read_statistics(self, api: Any) -> None:
        """To be called just before SUMO is closed."""
        if _is_xml_file(self.config.options.get("statistic-output", "")):
            vehicles = not self._lists_trips
            travellers = not (self._lists_trips or self._lists_routes)
            self._statistics = TripStatistics(api, self.config, vehicles=vehicles, travellers=travellers)

    def finish(self) -> list[str]:
        """Write our records and the scenario's own, even from files that were cut off. Returns notes."""
        try:
            if trips := self._records("tripinfo-output", "tripinfos"):
                self._keep_trips(trips)
            if routes := self._records("vehroute-output", "routes"):
                self._keep_routes(routes)
            if persons := self._records("personinfo-output", "tripinfos"):
                _rewrite(persons.path, filter(self._is_asked_for, persons))
            if persons := self._records("personroute-output", "routes"):
                _rewrite(persons.path, self._their_routes(persons))
            if self._reroutes:
                self._leave_out_our_stops()
            if self._statistics:
                path = self.written(self.config.options["statistic-output"])
                _rewrite(path, self._statistics.restore(read_bytes(path).decode(errors="replace").splitlines(True)))
        except OSError as error:
            raise BdrpError(f"Cannot write {error.filename or self._folder}: {error.strerror}.") from None
        finally:
            self.discard()
        return self._notes

    def discard(self) -> None:
        for folder in filter(None, (self.scratch, self._link_folder)):
            shutil.rmtree(folder, ignore_errors=True)

    def _records(self, option: str, root: str) -> RecordFile | None:
        """The file of this output, if SUMO wrote it as XML."""
        name = (self.config.options | self._options).get(option, "")
        return RecordFile(path, root) if _is_xml_file(name) and (path := self.written(name)).is_file() else None

    def _leave_out_our_stops(self) -> None:
        """A wait at a closure is no stop of the scenario's."""
        name = self.config.options.get("stop-output", "")
        if name and not is_device(name) and (path := self.written(name)).is_file() and path.suffix != ".parquet":
            lines = read_bytes(path).decode(errors="replace").splitlines(True)
            _rewrite(path, (line for line in lines if AT_A_CLOSURE not in line))

    def _keep_routes(self, routes: RecordFile) -> None:
        """Exit times go into a file of their own, which is smaller and sooner read."""
        exits = ExitsWriter()
        begin_s = self.config.begin_s
        draft = self.scratch / ROUTES
        with _opened(draft) as file:
            for record in map(records.without_repeats, routes) if self.config.flag("mesosim") else routes:
                records.add_exits(exits, record, self._departures, begin_s)
                file.write(self._route_as_asked(record, last_only=not self._keeps_every_route))
        exits.write(self._folder / PASSAGES)
        if routes.cut:
            self.cut.append("routes")
        if self.config.options.get("vehroute-output"):
            _rewrite(routes.path, self._their_routes(routes))
        else:
            routes.path.unlink()
        draft.replace(self._folder / ROUTES)

    def _their_routes(self, routes: RecordFile) -> Iterator[str]:
        last_only = self.config.flag(_LAST_ROUTE)
        for record in filter(self._is_asked_for, routes):
            whole = records.without_repeats(record) if last_only and self.config.flag("mesosim") else record
            theirs = self._route_as_asked(whole, last_only=last_only)
            yield f"{theirs}\n" if record.startswith("    <") else theirs

    def _route_as_asked(self, record: str, *, last_only: bool) -> str:
        if last_only:
            record = records.with_last_route(record)
        return record if self.config.flag(_EXIT_TIMES) else records.without_timing(record)

    def _keep_trips(self, trips: RecordFile) -> None:
        whole = self._as_asked(trips, emissions=True)
        if persons := self._records("personinfo-output", "tripinfos"):
            whole = iter([*list(whole)[:-1], *list(persons)[1:]])
        if self.config.flag("human-readable-time"):
            whole = map(records.in_seconds, whole)
        draft = self.scratch / "whole.xml"
        with _opened(draft) as file:
            for record in whole:
                records.add_departure(self._departures, record)
                file.write(record)
        self._write_their_trips(trips)
        trips.path.unlink()
        draft.replace(self._folder / TRIPINFO)
        if trips.cut:
            self.cut.append("trips")

    def _as_asked(self, trips: RecordFile, *, emissions: bool) -> Iterator[str]:
        """The records without the marks of devices that only we wanted."""
        ours = [] if self.config.options.get("vehroute-output") else ["vehroute"]
        if not emissions and "device.emissions.probability" in self._options:
            ours.append("emissions")
        still_walking: list[str] = []  # Recording their routes makes SUMO list them before the vehicles.
        for record in trips:
            for device in ours:
                record = records.without_device(record, device)
            if not self._lists_routes and records.is_traveller(record) and records.is_unfinished(record):
                still_walking.append(record)
            elif record.startswith("</"):
                yield from (*still_walking, record)
            else:
                yield record

    def _write_their_trips(self, trips: RecordFile) -> None:
        name = self.config.options.get("tripinfo-output", "")
        theirs = filter(self._is_asked_for, self._as_asked(trips, emissions=False))
        if name.lower() in ("stdout", "-", "stderr"):
            (sys.stderr if name.lower() == "stderr" else sys.stdout).writelines(theirs)
        elif name and not is_device(name) and (target := self.written(name)).resolve() != self._folder / TRIPINFO:
            if target.suffix == ".parquet":
                target = target.with_suffix(".xml")
                self._notes.append(f"tripinfo-output cannot be Parquet here, and is written as XML to {target}.")
            with _opened(target) as file:
                if ".csv" in target.suffixes:
                    records.write_csv(file, theirs, self.config.options.get("output.column-separator", ";"))
                else:
                    file.writelines(theirs)

    def _is_asked_for(self, record: str) -> bool:
        """Whether plain SUMO would have written this record of a trip or a route."""
        if record.startswith(("    <personinfo ", "    <containerinfo ")):
            # To list their routes, SUMO ends their trips.
            return self._lists_trips or self._lists_routes or not records.is_unfinished(record)
        if records.is_undeparted(record):
            return self.config.flag(_UNDEPARTED)
        is_listed = self._lists_trips if record.startswith("    <tripinfo ") else self._lists_routes
        return is_listed or not records.is_unfinished(record)


def _is_xml_file(name: str) -> bool:
    return bool(name) and not is_device(name) and not {".csv", ".parquet"} & set(Path(name).suffixes)


def _opened(path: Path) -> IO[str]:
    if path.suffix == ".gz":
        return gzip.open(path, "wt", compresslevel=1, encoding="utf-8", newline="")
    return path.open("w", encoding="utf-8", newline="")


def _rewrite(path: Path, lines: Iterable[str]) -> None:
    """The lines may come from the file itself, and its folder may be closed to new files."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as draft:
        draft.writelines(lines)
        draft.seek(0)
        with _opened(path) as file:
            shutil.copyfileobj(draft, file)


def _is_writable(path: Path) -> bool:
    if os.access(path, os.F_OK):
        return os.access(path, os.W_OK) and not path.is_dir()
    return os.access(path.parent, os.W_OK)

"""SUMO's records of trips and routes as text, which keeps them as written and works on a file that was cut short."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from bdrp_sumo.inputs.files import open_input
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.results.passages import ExitsWriter

_CLOCK_TIME = re.compile(r'\b(depart|arrival|duration|traveltime|timeLoss|\w+Delay|\w+Time)="(-?[\d:]+:[\d.]+)"')
_DEPARTURE = re.compile(r'    <tripinfo id="([^"]*)" depart="([^"]*)" departLane="([^"]+)_\d+"')
_RECORD_END = re.compile(r"    (</\w+>|<\w.*/>)\s*$")
_TRAVELLER = re.compile(r"    <(person|container)")
_UNDEPARTED_TRIP = re.compile(r'    <\w+info .* depart="-.* duration="(-|[0:.]+")')
_UNFINISHED = re.compile(r'    <(\w+info .* (arrival|duration)="-|(vehicle|person|container) (?!.* arrival="))')
_TIMING = re.compile(r' (?:exitTimes|vehicle(?==".*" started=)|started|ended)="[^"]*"')


class RecordFile:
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


def is_traveller(record: str) -> bool:
    """Whether it is a person's or a container's."""
    return bool(_TRAVELLER.match(record))


def is_unfinished(record: str) -> bool:
    return bool(_UNFINISHED.match(record))


def is_undeparted(record: str) -> bool:
    return bool(_UNDEPARTED_TRIP.match(record))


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


def without_timing(record: str) -> str:
    """A route's record as it would be without vehroute-output.exit-times."""
    if ' started="' in record or is_traveller(record):
        return _TIMING.sub("", record)
    before, _, rest = record.partition(' exitTimes="')  # Many times faster, and enough for one that made no stop.
    return before + rest.partition('"')[2]


def with_last_route(record: str) -> str:
    """A vehicle's record without the routes that it gave up."""
    before, found, rest = record.partition("        <routeDistribution>\n")
    if not found:
        return record
    routes, _, after = rest.partition("        </routeDistribution>\n")
    return f"{before}        {routes[routes.rindex('<route ') :]}{after}"


def without_repeats(record: str) -> str:
    """Under mesosim, a vehicle that changes its route twice on one road is recorded as driving a piece of it twice."""
    places = re.findall(r' replacedOnEdge="([^"]+)"', record)
    if len(places) < 2 or "<stop " in record:  # A stop is a reason to come back, as for a taxi.
        return record
    before, mark, rest = record.rpartition(' edges="')
    edges, _, after = rest.partition('"')
    roads = edges.split()
    for road, next_road in pairwise(places):
        if road == next_road and roads.count(road) > 1:
            first = roads.index(road)
            del roads[first : roads.index(road, first + 1)]
    return f'{before}{mark}{" ".join(roads)}"{after}'


def add_departure(departures: dict[str, tuple[str, float]], record: str) -> None:
    """Note where and when the vehicle of this trip's record set off."""
    if found := _DEPARTURE.match(record):
        departures[found[1]] = found[3], seconds(found[2])


def add_exits(writer: ExitsWriter, record: str, departures: dict[str, tuple[str, float]], begin_s: float) -> None:
    """SUMO lists a vehicle's exits from the start of its route, wherever on it the vehicle set off.

    One that was under way at `begin_s` came from a saved state. Where it was then is not recorded, so it is left out.
    """
    route, _, rest = record.partition(' exitTimes="')
    head = route.partition("\n")[0]
    if not (rest and head.startswith("    <vehicle ")):
        return
    vehicle = _value(head, "id")
    first_road, depart_s = departures.pop(vehicle, ("", -math.inf))  # keep-after-arrival lists a vehicle twice.
    roads = _value(route, "edges").split()
    if depart_s >= begin_s and first_road in roads:
        times = rest.partition('"')[0]
        left_s = list(map(seconds if ":" in times else float, times.partition("-1")[0].split()))
        first = int(_value(head, "departEdge") or 0)
        if roads[first : first + 1] != [first_road]:  # As for a calibrator's vehicle.
            first = roads.index(first_road)
        roads = roads[first:]
        if ' jump="' in rest:  # A jump along one road has no exit.
            roads = [road for road, _ in groupby(roads)]
        roads = roads[: len(left_s) + is_unfinished(head)]
        writer.add(vehicle, depart_s, roads, left_s[: len(roads)])


def _value(text: str, key: str) -> str:
    """Of the last attribute of this name, or empty."""
    _, found, rest = text.rpartition(f' {key}="')
    return rest.partition('"')[0] if found else ""


def write_csv(file: IO[str], records: Iterable[str], separator: str) -> None:
    rows = []
    for record in records:
        if record.startswith("    <tripinfo "):
            elements = ElementTree.fromstring(record).iter()
            rows.append({f"{each.tag}_{key}": value for each in elements for key, value in each.attrib.items()})
    writer = csv.DictWriter(file, list({key: None for row in rows for key in row}), delimiter=separator[:1] or ";")
    writer.writeheader()
    writer.writerows(rows)

"""The cells of a matrix, and the files in which SUMO and VISUM keep them.

od2trips reads these files as well, but not as VISUM saves them (with $NAMES, or without times), and it tells no line
numbers.
"""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.xml import Attributes, number, read_xml, seconds
from bdrp_sumo.scenarios.demand import spellings, times
from bdrp_sumo.scenarios.demand.spellings import LineError

_HOURS_AND_MINUTES = re.compile(r"(\d{1,4})(?:[.,:]([0-5]\d|0))?")
_VISUM_KIND = re.compile(r"\$[OV][MNR]*(?=;|$)", re.IGNORECASE)


class MatrixCell(NamedTuple):
    """A cell of a matrix."""

    line: int | None
    origin: str
    destination: str
    trips: float
    begin_s: float | None = None  # None where the file gives no time.
    end_s: float | None = None
    vehicle_type: str = ""


def read_sumo_matrix(path: Path) -> list[MatrixCell]:
    """The tazRelation format, or the Amitran one."""
    found: list[MatrixCell] = []
    around: dict[str, Any] = {}  # What the enclosing elements say of a cell.

    def start(tag: str, given: Attributes) -> None:
        if tag == "interval":
            around.update(begin_s=seconds(given["begin"]), end_s=seconds(given["end"]))
        elif tag == "timeSlice":
            begin_s = float(given["startTime"]) / 1000
            around.update(begin_s=begin_s, end_s=begin_s + float(given["duration"]) / 1000)
        elif tag in ("tazRelation", "odPair"):
            keys = ("from", "to", "count") if tag == "tazRelation" else ("origin", "destination", "amount")
            origin, destination, count = (given[key] for key in keys)
            found.append(MatrixCell(None, origin, destination, number({"count": count}, "count"), **around))
        elif tag in ("edgeRelation", "edge", "vehicle", "trip", "flow", "person"):
            raise BdrpError(f"{path} holds <{tag}>, and is no matrix. SUMO's matrices hold <tazRelation> or <odPair>.")
        if tag in ("interval", "actorConfig"):
            around.update(vehicle_type=given.get("id", ""))

    read_xml(path, start)
    return found


def read_visum_matrix(text: str) -> list[MatrixCell]:
    """The O and V formats. In the first line, M says that a vehicle type follows, and N that no time and factor do."""
    rows = [(line, row.split()) for line, row in enumerate(text.splitlines(), 1) if row.strip()[:1] not in "*"]
    (first_line, (kind, *_)), *rows = rows
    if not _VISUM_KIND.match(kind):
        raise LineError(first_line, f"{kind} is not read. Save the matrix in VISUM's O or V format.")
    for line, words in rows:
        if _VISUM_KIND.match(words[0]):
            raise LineError(line, "a second matrix begins. Save each in a file of its own.")
    letters = kind.upper().partition(";")[0]
    end = next((at for at, (_, words) in enumerate(rows) if words[0].startswith("$")), len(rows))
    rows = rows[:end]
    vehicle_type = " ".join(rows.pop(0)[1]) if "M" in letters and rows else ""
    if len(rows) < (1 if "N" in letters else 3):
        raise LineError(first_line, "the file ends before its matrix begins.")

    period: tuple[float | None, float | None] = None, None
    factor = 1.0
    if "N" not in letters:
        period = _period_s(*rows.pop(0))
        line, words = rows.pop(0)
        if len(words) != 1:
            raise LineError(line, f"expected the factor, such as 1.00, and found {' '.join(words)!r}.")
        factor = _amount(words[0].replace(",", "."), {"."}, line)
    written = list(_listed(rows) if letters[1] == "O" else _visum_square(rows))
    marks = {mark for *_, count in written for mark in ",." if mark in count}
    return [
        MatrixCell(line, origin, destination, factor * _amount(count, marks, line), *period, vehicle_type)
        for line, origin, destination, count in written
    ]


def _amount(text: str, marks: set[str], line: int) -> float:
    amount = 0.0 if text == "-" else spellings.number(text, marks, line)
    if not amount >= 0:
        raise LineError(line, f"expected a number of at least 0, not {text!r}.")
    return amount


def _period_s(line: int, words: list[str]) -> tuple[float | None, float | None]:
    clocks = [clock for word in words if (clock := _HOURS_AND_MINUTES.fullmatch(word))]
    if not (len(words) == len(clocks) == 2 or words == ["-", "-"]):
        raise LineError(line, f"expected two times as HOURS.MINUTES, such as 7.00 8.30, not {' '.join(words)!r}.")
    times_s = [3600.0 * int(clock[1]) + 60 * int(clock[2] or 0) for clock in clocks]
    return (times_s[0], times.end_after(*times_s)) if any(times_s) else (None, None)


def _listed(rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, str, str, str]]:
    for line, words in rows:
        if len(words) != 3:
            raise LineError(line, f"expected an origin, a destination and a count, not {' '.join(words)!r}.")
        yield line, words[0], words[1], words[2]


def _visum_square(rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, str, str, str]]:
    """The number of zones, their names, and then the counts row by row."""
    (line, stated), *words = ((line, word) for line, words in rows for word in words)
    size = math.isqrt(len(words))
    if stated != str(size) or len(words) != size + size**2:
        raise LineError(
            line, f"{stated} zones need a name each and a count for each pair, but {len(words)} values follow."
        )
    for at, (line, count) in enumerate(words[size:]):
        yield line, words[at // size][1], words[at % size][1], count

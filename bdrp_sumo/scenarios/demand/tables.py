"""Find the header, the rows and the periods of a CSV file, however it was saved."""

import csv
import io
import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_bytes, read_text
from bdrp_sumo.scenarios.demand import spellings, times
from bdrp_sumo.scenarios.demand.spellings import LineError

COUNT = "(trips?|vehicles?|veh|cars?)?counts?|(n|no|num|number)?(of)?(trips|vehicles|cars)|volume|flow|demand"
VEHICLE_TYPE = "(v|veh|vehicle|user)?(type|class|category)|(travel|transport)?mode"
PERIOD_COLUMNS = {
    "begin": f"((begin|start|depart|departure)(time)?|fromtime|timefrom|(?=hour)){times.FORM}",
    "time": f"(time|(time)?(period|interval|slot|slice)|(time|hour)ofday){times.FORM}",  # Stands in for begin.
    "end": f"((end|until)(time)?|totime|timeto){times.FORM}",
    "date": "date",
}
"""Headings that tables of trips, matrices and counts share."""

_TOTAL = re.compile(r"(grand|row|column)?(totals?|sum|summe|gesamt|all)|productions?|attractions?|合计|总计")
_DELIMITERS = ",;\t| "
_HEADER_WITHIN, _HEAD_LETTERS = 100, 1_000_000
_NO_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"\x89HDF": "an OMX or HDF5 file",
    b"PAR1": "a Parquet file",
    b"SQLi": "a SQLite database or a GeoPackage",
}

_log = logging.getLogger("bdrp_sumo.scenarios")


class Header(NamedTuple):
    line: int
    cells: list[str]
    delimiter: str

    def places(self, patterns: Mapping[str, str]) -> dict[str, list[int]]:
        """Where the headings stand that fit each pattern. Case and punctuation do not count."""
        keys = [key(cell) for cell in self.cells]
        found = {name: [at for at, each in enumerate(keys) if re.fullmatch(patterns[name], each)] for name in patterns}
        return {name: places for name, places in found.items() if places}

    def columns(self, places: Mapping[str, list[int]]) -> dict[str, int]:
        """The one place of each column that will be read."""
        for name, (first, *others) in places.items():
            if others:
                twins = f"{self.cells[first]!r} and {self.cells[others[0]]!r}"
                raise LineError(self.line, f"{twins} could both be {name}. Keep one.")
        columns = {name: at[0] for name, at in places.items()}
        note_unused([cell for at, cell in enumerate(self.cells) if at not in columns.values()])
        return columns


def note_unused(headings: Sequence[str]) -> None:
    if any(headings):
        _log.info("Columns that are not used: %s.", ", ".join(filter(None, headings)))


def key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(key(cell)))


def is_xml(text: str) -> bool:
    return bool(re.fullmatch(r"\s*<.*>\s*", text, re.DOTALL)) or text.startswith("<?xml")


@contextmanager
def table_text(path: Path) -> Iterator[str]:
    """The file's text. What goes wrong in reading it gets the file's name."""
    if what := _NO_TEXT.get(read_bytes(path, 4)):
        raise BdrpError(f"{path} is {what}, which is not read. Save it as CSV.")
    if not (text := read_text(path).rstrip("\x1a\0")).strip():
        raise BdrpError(f"{path} is empty, and needs a header and rows.")
    try:
        yield text
    except LineError as error:
        raise BdrpError(f"{path}, {error}") from None
    except csv.Error as error:
        raise BdrpError(f"{path} is not a CSV file: {error}.") from None


def possible_headers(text: str) -> list[Header]:
    """The first rows, under each delimiter in turn."""
    return [
        Header(line, cells, delimiter)
        for delimiter in _DELIMITERS
        if delimiter in text[:_HEAD_LETTERS]
        for line, cells in islice(_rows(text[:_HEAD_LETTERS], delimiter), _HEADER_WITHIN)
    ]


def body(text: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    """The rows under the header, each as long as it, without empty ones, notes and repeats of the header."""
    last_line, width = header.line, len(header.cells)
    for line, cells in _rows(text, header.delimiter):
        if line <= header.line:
            continue
        if line > last_line + 1 and (len(cells) < width or cells[-1].count(header.delimiter) > 1):
            raise LineError(last_line + 1, "a quotation mark is not closed, so the next rows read as one cell.")
        last_line = line
        is_note = (
            bool(cells) and cells[0].startswith(("#", "```")) and not any(re.search(r"\d$", cell) for cell in cells[2:])
        )
        if not any(cells) or is_note or cells == header.cells:
            continue
        if any(cells[width:]):
            raise LineError(
                line,
                f"the row has {len(cells)} cells under {width} headings. Put values that contain "
                f"{header.delimiter!r} in quotes, or save decimal commas with semicolons between the cells.",
            )
        yield line, cells + [""] * (width - len(cells))


def records(text: str, header: Header, columns: Mapping[str, int]) -> dict[int, dict[str, str]]:
    """These columns of each row, by line."""
    return {line: {name: cells[at] for name, at in columns.items()} for line, cells in body(text, header)}


def marks_of(numbers: Iterable[str], header: Header) -> set[str]:
    """The decimal marks of a table. With commas between the cells and none inside, it is the point."""
    marked = {cell for cell in numbers if "," in cell or "." in cell}
    is_plain = header.delimiter == "," and not any("," in cell for cell in marked)
    return {"."} if is_plain else spellings.decimal_marks(marked)


def time_form(headings: Iterable[str], patterns: Iterable[str], first_cell: str) -> str | None:
    """The unit or form of a column of times, if its heading tells it, or a row of units under the header does."""
    found = [re.fullmatch(pattern, key(heading)) for heading, pattern in product(headings, patterns)]
    found.append(re.fullmatch(times.FORM, key(first_cell)))
    return next((each["form"] for each in found if each and each["form"]), None)


def periods_s(
    rows: Mapping[int, dict[str, str]], header: Header, columns: Mapping[str, int], marks: set[str]
) -> tuple[dict[int, float], dict[int, float]] | None:
    """The begin and the end on each line, or NaN. None without such columns. A cell that has both is split in two."""
    if "end" in columns and "begin" not in columns:
        raise LineError(header.line, "there is a column for the end of a period, but none named begin.")
    if "begin" not in columns or not rows:
        return None
    headings = [header.cells[columns[name]] for name in ("begin", "end") if name in columns]
    form = time_form(headings, [PERIOD_COLUMNS[name] for name in ("begin", "time", "end")], rows[min(rows)]["begin"])
    for row in rows.values():
        row["begin"], end = times.split_period(row["begin"])
        row["end"] = end or row.get("end", "")
    begins, ends, dates = ({line: row.get(name, "") for line, row in rows.items()} for name in ("begin", "end", "date"))
    begin_s = times.times_s(begins, marks, form, dates)
    end_s = times.ends_s(ends, begin_s, marks, form, dates)
    if not form:
        _refuse_bare_numbers([*begins.values(), *ends.values()], header)
    return begin_s, end_s


def _refuse_bare_numbers(texts: list[str], header: Header) -> None:
    """Bare numbers are seconds, unless they could all be times of day."""
    numbers = {float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d+([.,]\d\d?)?", text)}
    if not any(numbers):
        return
    if max(numbers) <= 24:
        raise LineError(header.line, "the times may be hours or seconds. Put (h) or (s) after the headings.")
    are_quarter_hours = all(number <= 2400 and number % 100 in (0, 15, 30, 45) for number in numbers)
    if are_quarter_hours and (0 not in numbers or 2300 in numbers):  # 0, 900 and 1800 are seconds.
        raise LineError(header.line, "the times may be clock times or seconds. Put (HHMM) or (s) after the headings.")


def some(names: Sequence[str]) -> str:
    """The first few, for a message."""
    more = ", ..." if len(names) > 10 else ""
    return ", ".join(names[:10]) + more


def unreadable(name: str, cell: str) -> str:
    return f"cannot read {name} {cell!r}" if cell else f"{name} is empty"


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        yield reader.line_num, [spellings.tidy(cell) for cell in cells]

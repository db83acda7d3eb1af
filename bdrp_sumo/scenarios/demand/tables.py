"""The one reader of a user's CSV tables: matrices, trips and counts.

Its rule: every row, and every column that holds numbers or times, is used, or the command stops and names it. The user
settles a doubt after the file's name, as in FILE,count=Total.
"""

import csv
import io
import logging
import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName, read_bytes, read_text, user_path
from bdrp_sumo.scenarios.demand import spellings
from bdrp_sumo.scenarios.demand.spellings import LineError, is_total, key, some

COUNT = "(trips?|vehicles?|veh|cars?)?counts?|(n|no|num|number|total)?(of)?(trips|vehicles|cars)|volume|flow|demand"
PER_HOUR = "(veh|vehs|vehicles|trips|kfz)(per)?(h|hr|hour)|vph"
VEHICLE_TYPE = "(v|veh|vehicle|user)?(type|class|category)|(travel|transport)?mode"

_FOR_EVERY_ROW = ("type", "period", "unit", "minutes")
"""The roles that the user may give a value in place of a heading."""
_NAMES = re.compile("id|type|part|edge|from|to|.*_(edge|junction)")
_NUMBER_OR_TIME = re.compile(r"[-+]?[.,]?\d([\d.,:/'’%+ ETZh-]|[ap]\.?m\.?|to|min|s$)*", re.IGNORECASE)
_UNIT = re.compile(f"s|sec|min|h|hh?mm(ss)?|m|deg|veh|vehicles|trips|{PER_HOUR}|")
_ROW_NUMBERS = ("", "unnamed0", "index", "row", "no", "nr")
_HEADER_WITHIN = 100
_NO_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x89HDF", b"PAR1", b"SQLi")

_log = logging.getLogger("bdrp_sumo.scenarios")


class TableFile(NamedTuple):
    path: Path
    given: Mapping[str, str]  # What the user says of it, by role.


def table_file(name: FileName) -> TableFile:
    """From FILE[,ROLE=HEADING]... A file's own name may hold commas."""
    text = os.fspath(name)
    path, *pairs = [text] if os.path.lexists(text) else re.split(r",\s*(?=\w+=)", text)
    given = dict(pair.split("=", 1) for pair in pairs)
    if len(given) < len(pairs) or not all(given.values()):
        raise BdrpError(f"{text}: give each word after the file once, with a value. Join several headings with +.")
    return TableFile(user_path(path), given)


@contextmanager
def table_text(path: Path) -> Iterator[str]:
    """The file's text. What goes wrong in reading it gets the file's name."""
    if read_bytes(path, 4) in _NO_TEXT:
        raise BdrpError(f"{path} is a workbook, an archive or a database, which is not read. Save it as CSV.")
    if not (text := read_text(path).rstrip("\x1a\0")).strip():
        raise BdrpError(f"{path} is empty, and needs a header and rows.")
    try:
        yield text
    except LineError as error:
        raise BdrpError(f"{path}, {error}") from None
    except csv.Error as error:
        raise BdrpError(f"{path} is not a CSV file: {error}.") from None


def is_xml(text: str) -> bool:
    return bool(re.fullmatch(r"\s*<.*>\s*", text, re.DOTALL)) or text.startswith("<?xml")


def check_given(file: TableFile, roles: Collection[str]) -> None:
    if unknown := [role for role in file.given if role not in roles]:
        raise BdrpError(f"{file.path} cannot go with {unknown[0]}=. It takes {'=, '.join(roles)}=.")


class CsvTable:
    """The rows under a header, and the role of each column.

    `patterns` has the headings of each role, without case and punctuation. The header is the first row that `fits`.
    """

    def __init__(
        self, text: str, file: TableFile, patterns: Mapping[str, str], fits: Callable[["CsvTable"], bool], wanted: str
    ) -> None:
        check_given(file, [*patterns, "ignore"])
        self.file = file
        self.titles: dict[int, list[str]] = {}
        self._patterns = patterns
        self._delimiter = _delimiter_of(text)
        self._left_out: list[int] = []
        rows = _rows(text, self._delimiter)
        for self.line, self.headings in islice(rows, _HEADER_WITHIN):
            self.find_roles()
            if fits(self):
                break
            self.titles[self.line] = self.headings
        else:
            first = some(max(self.titles.values(), key=len, default=[]))
            raise BdrpError(f"{file.path} needs a header with {wanted}. It has {first[:200]!r}.")
        self.rows = {line: cells for line, cells in rows if cells != self.headings}
        self._check_rows()

    def find_roles(self) -> None:
        """The user's words come first. A column has one role at most."""
        keys = [key(heading) for heading in self.headings]
        self.roles: dict[str, list[int]] = {}
        self.values: dict[str, str] = {}  # What the user gives to every row.
        for role, value in self.file.given.items():
            names = [key(value)] if key(value) in keys else [key(name) for name in value.split("+")]
            is_class = role == "type" and re.fullmatch(self._patterns.get("class", ""), names[0])
            if set(names) <= set(keys) and not is_class:
                self.roles[role] = [at for at, each in enumerate(keys) if each in names]
            else:
                self.values[role] = value
        for role, pattern in self._patterns.items():
            places = [at for at in self.unused() if re.fullmatch(pattern, keys[at])]
            if places and role not in self.roles and not (role == "class" and "count" in self.file.given):
                self.roles[role] = places

    def unused(self) -> list[int]:
        taken = {at for places in self.roles.values() for at in places}
        return [at for at in range(len(self.headings)) if at not in taken]

    def heading(self, role: str) -> str:
        return self.headings[self.roles[role][0]] if role in self.roles else ""

    def cells(self, role: str) -> dict[int, str]:
        """By line. Without such a column, each is what the user gave, or empty."""
        if role not in self.roles:
            return dict.fromkeys(self.rows, self.values.get(role, ""))
        at, *others = self.roles[role]
        if others:
            twins = f"{self.headings[at]!r} and {self.headings[others[0]]!r}"
            raise LineError(self.line, f"{twins} could both be {role}. Name one, as in {self.hint(role, [at])}.")
        return {line: cells[at] for line, cells in self.rows.items()}

    def numbers(self, at: int) -> dict[int, float]:
        """A column of amounts, by line. An empty cell and a dash are NaN."""
        found = {}
        for line, cells in self.rows.items():
            found[line] = spellings.number(cells[at], self.marks, line)
            if not found[line] >= 0 and cells[at] not in ("", "-"):
                raise LineError(line, f"{self.headings[at]!r} must be a number of at least 0, not {cells[at]!r}.")
        return found

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks. With commas between the cells and none inside, it is the point."""
        places = [at for role, places in self.roles.items() if not _NAMES.fullmatch(role) for at in places]
        marked = {cells[at] for cells in self.rows.values() for at in places if "," in cells[at] or "." in cells[at]}
        is_plain = self._delimiter == "," and not any("," in cell for cell in marked)
        return {"."} if is_plain else spellings.decimal_marks(marked)

    def holds_numbers(self, at: int) -> bool:
        """Or times. A column that only numbers the rows does not."""
        filled = [cells[at] for cells in islice(self.rows.values(), 10_000) if not spellings.is_blank(cells[at])]
        if key(self.headings[at]) in _ROW_NUMBERS and filled[:1] in (["0"], ["1"]) and len(set(filled)) == len(filled):
            return False
        return 2 * sum(bool(_NUMBER_OR_TIME.fullmatch(cell)) for cell in filled) >= max(len(filled), 1)

    def amounts(self) -> dict[str, dict[int, float]]:
        """The count, or else a column for each class, by heading. A total beside its parts must be their sum."""
        totals = self.roles.get("count", [])
        classes = self.roles.get("class", [])
        if "count" in self.file.given or not totals:
            return {self.headings[at]: self.numbers(at) for at in totals or classes}
        self.cells("count")  # There is only one.
        total = self.numbers(totals[0])
        others = [at for at in self.unused() if self.holds_numbers(at)]
        wrong = []
        for places in filter(None, (classes, classes + others)):
            parts = {line: [cells[at] for at in places] for line, cells in self.rows.items()}
            read = partial(spellings.number, marks=self.marks, line=self.line)
            if not (wrong := [line for line in parts if not _is_sum(total[line], list(map(read, parts[line])))]):
                self.roles["class"] = places
                break
        if classes and wrong:
            hints = f"{self.hint('count', totals)} or {self.hint('count', classes)}"
            raise LineError(wrong[0], f"{self.heading('count')!r} is not the sum of the classes. Say {hints}.")
        return {self.headings[at]: self.numbers(at) for at in (self.roles["class"] if classes else totals)}

    def are_rates(self, heading: str) -> dict[int, bool]:
        """Whether the amounts under this heading are per hour: by each line's unit, or the heading, or a title."""
        for at in self.unused():  # A column of units may have any heading.
            if any(re.fullmatch(PER_HOUR, key(cells[at])) for cells in islice(self.rows.values(), 10_000)):
                self.roles.setdefault("unit", [at])
        if "unit" not in self.roles | self.values:
            texts = [heading, *(cell for cells in self.titles.values() for cell in cells)]
            return dict.fromkeys(self.rows, any(re.search(f"({PER_HOUR})$", key(text)) for text in texts))
        for line, unit in self.cells("unit").items():
            if not re.fullmatch(f"{PER_HOUR}|vehs?|vehicles|trips|kfz", key(unit)):
                raise LineError(line, f"the unit must be veh or veh/h, not {unit!r}.")
        return {line: bool(re.fullmatch(PER_HOUR, key(unit))) for line, unit in self.cells("unit").items()}

    def leave_out(self, lines: Iterable[int]) -> None:
        for line in list(lines):
            del self.rows[line]
            self._left_out.append(line)

    def leave_out_totals(self, roles: Iterable[str], is_name: Callable[[str], bool] = lambda cell: False) -> None:
        """The rows that say Total in place of a zone, a road or a time, or that say it elsewhere and name none."""
        places = [at for role in roles for at in self.roles.get(role, ())]
        named = {line: [cells[at] for at in places if cells[at]] or cells for line, cells in self.rows.items()}
        self.leave_out(line for line in named if any(is_total(cell) and not is_name(cell) for cell in named[line]))

    def parts(self, subjects: Mapping[int, Hashable], amounts: Mapping[int, float]) -> list[list[int]]:
        """The lines of each subject, such as a pair of zones in a period, which add up. Its row Total is left out."""
        groups = defaultdict(list)
        for line, subject in subjects.items():
            groups[subject].append(line)
        places = [*self.roles.get("part", ()), *self.roles.get("type", ())]
        unused = [at for at in self.unused() if key(self.headings[at]) not in (*_ROW_NUMBERS, "note", "comment")]
        for lines in (lines for lines in groups.values() if len(lines) > 1):
            for at in unused:
                if len({self.rows[line][at] for line in lines}) > 1:
                    fix = f"Keep one case, or say {self.hint('part', [at])} to add the rows up."
                    raise LineError(lines[1], f"line {lines[0]} comes again, with another {self.headings[at]!r}. {fix}")
            totals = [line for line in lines if any(is_total(self.rows[line][at]) for at in places)]
            if totals and len(totals) < len(lines):
                lines[:] = [line for line in lines if line not in totals]
                if not _is_sum(amounts[totals[0]], [amounts[line] for line in lines]):
                    raise LineError(totals[0], f"this total is not the sum of its parts, from line {lines[0]} on.")
                self.leave_out(totals)
        return list(groups.values())

    def check_and_tell(self) -> None:
        """Stop at numbers or times that have no role, and print what was understood."""
        unused = [at for at in self.unused() if self.holds_numbers(at)]
        if "count" in self.file.given:  # The user has chosen among the numbers.
            unused = [at for at in unused if any(":" in cells[at] for cells in self.rows.values())]
        if unused:
            raise LineError(
                self.line,
                f"the numbers or times under {some([repr(self.headings[at]) for at in unused])} would not be used. "
                f"To go on without them, say {self.hint('ignore', [*self.roles.get('ignore', ()), *unused])}. "
                "To use a column, name it in the same way, as in count=Cars+Vans or begin=Time.",
            )
        self.roles.pop("ignore", None)
        names = [heading or f"column {at + 1}" for at, heading in enumerate(self.headings)]
        uses = {role: some([names[at] for at in places]) for role, places in self.roles.items()}
        told = "; ".join(role if role == text else f"{role} = {text}" for role, text in uses.items())
        others = f"; not used: {some([names[at] for at in self.unused()])}" if self.unused() else ""
        lines = some([str(line) for line in sorted(self._left_out)])
        left_out = f" Lines left out as totals, notes or gaps: {lines}." if lines else ""
        _log.info(f"{self.file.path.name} has the columns {told}{others}.{left_out}")

    def hint(self, role: str, places: Iterable[int]) -> str:
        """What to type."""
        return f'"{self.file.path.name},{role}={"+".join(self.headings[at] for at in places)}"'

    def _check_rows(self) -> None:
        """Make each row as long as the header, take a row of units into it, and leave out notes."""
        width = len(self.headings)
        for line, cells in self.titles.items():
            if sum(map(bool, cells)) >= max(width, 3) and any(map(_NUMBER_OR_TIME.fullmatch, cells[1:])):
                raise LineError(line, f"this row has values, but stands above the header on line {self.line}.")
        self.leave_out(line for line, cells in self.rows.items() if _is_note(cells))
        for line, cells in self.rows.items():
            if any(cells[width:]):
                fix = f"Put values that contain {self._delimiter!r} in quotes, or save with semicolons."
                raise LineError(line, f"the row has {len(cells)} cells under {width} headings. {fix}")
            cells += [""] * (width - len(cells))
        first = min(self.rows, default=0)
        if first and all(_UNIT.fullmatch(key(cell)) for cell in self.rows[first]):
            units = self.rows.pop(first)
            self.headings = [f"{name} ({unit})" if key(unit) else name for name, unit in zip(self.headings, units)]  # noqa: B905
        for role, value in self.values.items():
            if role not in _FOR_EVERY_ROW:
                raise LineError(self.line, f"no heading fits {role}={value}. They are {some(self.headings)}.")


def _is_sum(total: float, parts: Sequence[float]) -> bool:
    """Apart from rounding. A total that is missing says nothing."""
    known = [part for part in parts if not math.isnan(part)]
    return not abs(total - sum(known)) > 0.01 + 0.5 * any(part % 1 for part in known)


def _is_note(cells: Sequence[str]) -> bool:
    """A remark such as "Source: the council". A spreadsheet's #NAME? beside a count is none."""
    if cells[0].startswith(("#", "```")):
        return not any(map(_NUMBER_OR_TIME.fullmatch, cells[1:]))
    return not any(cells[1:]) and bool(re.search(r"[^\W\d][ :]", cells[0]))


def _delimiter_of(text: str) -> str:
    """The one that cuts the first lines into the largest block of cells. Spaces count only if no other does."""
    head = re.sub(r'"[^"\r\n]*"', "", text[:100_000]).splitlines()[:_HEADER_WITHIN]
    blocks = {}
    for delimiter in "\t;|,":
        widths = Counter(line.count(delimiter) for line in head)
        is_common = 3 * (len(head) - widths[0]) >= sum(map(bool, head))
        blocks[delimiter] = max(width * lines for width, lines in widths.items()) if is_common else 0
    return max(blocks, key=blocks.__getitem__) if any(blocks.values()) else " "


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Those that are not empty, each with its first line."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in reader:
        if reader.line_num > line and cells[-1].count(delimiter) > 1:
            raise LineError(line, "a quotation mark is not closed, so the next rows read as one cell.")
        if any(cells := [spellings.tidy(cell) for cell in cells]):
            yield line, cells
        line = reader.line_num + 1

"""Numbers and times as people and spreadsheets write them. What could mean two things is never guessed."""

import math
import re
import unicodedata
import warnings
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from dateutil import parser

DAY_S = 86400.0
_LONGEST_GAP_DAYS = 20

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_DEGREES = re.compile(
    r"([NSEW]?)\s*([-+]?)([\d.,]+(?:E[-+]?\d+)?)\s*(?:°\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*[\"′'”]+)?)?)?\s*([NSEW]?)"
)
_CLOCK = re.compile(r"(\d+)[:h](\d\d?)(?::(\d\d?(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?)?", re.IGNORECASE)
_DAY_AND_MONTH = re.compile(r"(\d\d?)([-./])\s?(\d\d?)\2\s?(\d{4}|\d\d),?(?=\s|T|$)")
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z]+)", re.IGNORECASE)
UNITS_S = {
    "ms": 0.001, "s": 1.0, "sec": 1.0, "secs": 1.0, "seconds": 1.0, "min": 60.0, "mins": 60.0, "minutes": 60.0,
    "h": 3600.0, "hours": 3600.0,
}  # fmt: skip


class AmbiguousError(Exception):
    """A value with two meanings, on a line of the file."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(f"line {line}: {message}")


def tidy(cell: str) -> str:
    """A cell without what typing and spreadsheets add: odd spaces, wide digits, and marks that keep it text."""
    text = unicodedata.normalize("NFKC", cell.replace("º", "°")).replace("−", "-").replace("–", "-")
    text = text.translate({0xFEFF: None, 0x200B: None, 0x200E: None, 0x200F: None}).strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that are certainly decimal ones somewhere among these numbers."""
    found = (re.fullmatch(r"[-+]?[\d.,' ]*([.,])\d+", cell) for cell in cells if not _GROUPED.fullmatch(cell))
    return {match[1] for match in found if match and match[0].count(match[1]) == 1}


def number(text: str, marks: set[str], line: int) -> float:
    """The number, or NaN. `marks` are the file's decimal marks, which settle whether 1,200 is over a thousand."""
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(\D|$))", "", text)
    if grouped := _GROUPED.fullmatch(text):
        if not grouped[2] and len(marks) != 1:
            raise AmbiguousError(line, f"{text} may have a decimal mark or a thousands separator. Use one mark only.")
        if grouped[2] or grouped[1] not in marks:
            text = text.replace(grouped[1], "")
    elif "," in text and "." in text:
        text = text.replace(min(",.", key=text.rindex), "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else math.nan


def degrees(text: str) -> float:
    """A longitude or latitude, in decimals or with minutes and seconds, or NaN."""
    match = _DEGREES.fullmatch(text.upper())
    if not match:
        return math.nan
    try:
        value = sum(float((match[3 + part] or "0").replace(",", ".")) / 60**part for part in range(3))
    except ValueError:
        return math.nan
    return -value if match[2] == "-" or (match[1] or match[6]) in ("S", "W") else value


def times_s(cells: Mapping[int, str], marks: set[str], unit_s: float | None) -> dict[int, float]:
    """The time on each line, or NaN. Clock times count from midnight, and dates from the first day's midnight."""
    numbers, clocks, dated = {}, {}, {}
    for line, text in cells.items():
        suffix = _WITH_UNIT.fullmatch(text)
        own_unit_s = UNITS_S.get(suffix[2].lower()) if suffix else None
        value = number(suffix[1] if suffix and own_unit_s else text, marks, line)
        if not math.isnan(value):
            numbers[line] = value * (own_unit_s or unit_s or 1.0)
            continue
        if clock := _CLOCK.fullmatch(text):
            clocks[line] = _clock_s(clock)
        elif re.search(r"\d", text):
            dated[line] = text
    if unit_s is None:
        _refuse_spreadsheet_days(numbers, cells)
    _refuse_midnight(clocks, cells)
    stamps = {line: _stamp(value) for line, value in numbers.items() if value >= 1e8}
    moments = {line: moment for line, moment in stamps.items() if moment} | _moments(dated)
    plain = {line: value for line, value in (numbers | clocks).items() if 0 <= value < 1e8}
    if moments and plain:
        line, other = min(plain), min(moments)
        raise AmbiguousError(line, f"{cells[line]} has no date, but line {other} has one. Give dates on all or none.")
    found = _since_midnight(moments, cells) if moments else plain
    for earlier, later in pairwise(sorted(found, key=found.__getitem__)):
        if found[later] - found[earlier] > _LONGEST_GAP_DAYS * DAY_S:
            gap = f"{cells[later]} is over {_LONGEST_GAP_DAYS} days after {cells[earlier]} on line {earlier}"
            raise AmbiguousError(later, f"{gap}, with no trip between them. Mend or remove one.")
    return {line: found.get(line, math.nan) for line in cells}


def _clock_s(clock: re.Match[str]) -> float:
    hours, minutes, seconds = int(clock[1]), int(clock[2]), float((clock[3] or "0").replace(",", "."))
    if minutes >= 60 or seconds >= 61 or (clock[4] and hours > 12):
        return math.nan
    if clock[4]:
        hours = hours % 12 + 12 * (clock[4].lower() == "p")
    return hours * 3600.0 + minutes * 60 + seconds


def _refuse_spreadsheet_days(numbers: Mapping[int, float], cells: Mapping[int, str]) -> None:
    """A spreadsheet whose cells lost their format saves times as fractions of a day, counted from 0 or from 1900."""
    precise = [line for line, value in numbers.items() if round(value, 3) != value]
    if precise:
        low, high = min(numbers.values()), max(numbers.values())
        if (low >= 0 and high < 1) or (30000 < low < 60000 and high - low < 32):
            raise AmbiguousError(
                precise[0],
                f"{cells[precise[0]]} may be seconds or a spreadsheet's days. Format the cells as times, or name the "
                "column depart_s.",
            )


def _refuse_midnight(clocks: Mapping[int, float], cells: Mapping[int, str]) -> None:
    """Times that lie only late in the evening and early in the morning may be one night."""
    early = [line for line, value in clocks.items() if value < DAY_S / 6]
    late = [line for line, value in clocks.items() if DAY_S * 5 / 6 < value < DAY_S]
    if early and late and len(early) + len(late) == len(clocks):
        raise AmbiguousError(
            early[0], f"{cells[early[0]]} may be before {cells[late[0]]} or on the next day. Add dates to the times."
        )


def _stamp(value: float) -> datetime | None:
    """Unix time in seconds or milliseconds, or the digits of a date and time run together."""
    try:
        if 1.9e13 < value < 2.2e13:
            return datetime.strptime(f"{value:.0f}", "%Y%m%d%H%M%S")
        return datetime.fromtimestamp(value / 1000 if value > 1e11 else value, UTC)
    except (ValueError, OverflowError, OSError):
        return None


def _moments(cells: Mapping[int, str]) -> dict[int, datetime]:
    """Dates with times. Whether day or month comes first is settled for the whole column."""
    unclear = {line: match for line, text in cells.items() if (match := _DAY_AND_MONTH.match(text))}
    day_first = [line for line, match in unclear.items() if int(match[1]) > 12 or match[2] == "."]
    month_first = [line for line, match in unclear.items() if int(match[3]) > 12]
    if day_first and month_first and day_first != month_first:
        line = month_first[0]
        raise AmbiguousError(line, f"{cells[line]} has the month first, but line {day_first[0]} has the day first.")
    one_day = len({(int(match[1]), int(match[3])) for match in unclear.values()}) == 1 and len(unclear) == len(cells)
    if not (day_first or month_first or one_day):
        for line, match in unclear.items():
            if int(match[1]) != int(match[3]):
                raise AmbiguousError(line, f"{match[0]} may have the day or the month first. Write it as YYYY-MM-DD.")
    moments = {}
    with warnings.catch_warnings(action="ignore"):  # Of names of time zones that dateutil does not know.
        for line, text in cells.items():
            text = re.sub("[年月]", "-", text).replace("日", " ")
            try:
                moment = parser.parse(text, default=datetime.min, dayfirst=line in unclear and not month_first)
                moment.utcoffset()
            except (ValueError, OverflowError):
                continue
            if moment.year > 1:
                moments[line] = moment
            elif _CLOCK.match(text):  # A time with a zone and no date.
                moments[line] = moment + timedelta(days=2)
    if moments and not any(re.search(r"\d:\d|\dT\d|\d ?[ap]m", cells[line], re.IGNORECASE) for line in moments):
        return {}  # Dates alone are no departure times.
    return moments


def _since_midnight(moments: Mapping[int, datetime], cells: Mapping[int, str]) -> dict[int, float]:
    local = [line for line, moment in moments.items() if moment.tzinfo is None]
    if 0 < len(local) < len(moments):
        raise AmbiguousError(local[0], f"{cells[local[0]]} has no time zone, but other times have one.")
    first = min(moments.values())
    midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
    return {line: (moment - midnight).total_seconds() for line, moment in moments.items()}

"""Times as people and spreadsheets write them. What could mean two things is never guessed."""

import math
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from itertools import pairwise

from dateutil import parser

from bdrp_sumo.scenarios.demand.spellings import LineError, number, tidy

DAY_S = 86400.0
_LONGEST_GAP_DAYS = 20

_CLOCK = re.compile(
    r"(\d+)(?:[:h](\d\d?)(?::(\d\d?(?:[.,]\d+)?))?|(?=\s*[ap]\.?m\b))\s*(?:([ap])\.?\s?m\.?)?", re.IGNORECASE
)
_TIME_OF_DAY = r"(\d+(?:[:.,h]\d+)*)\s*(?:([ap])\.?m\.?)?"
_PERIOD = re.compile(rf"{_TIME_OF_DAY}\s*(?:[-—~]|to)\s*{_TIME_OF_DAY}", re.IGNORECASE)
_PERIOD_OR_ZONE = re.compile(r"(^\d+:[\d:]+|\s\d\d?:\d\d)\s*([ap]m)?\s*-\s*\d|-\s*\d\d?:\d\d:\d\d", re.IGNORECASE)
"""A dash between two clock times. Only a whole date and time, as programs write it, is surely followed by its zone."""
_DAY_AND_MONTH = re.compile(r"(\d\d?)([-./])\s?(\d\d?)\2\s?(\d{4}|\d\d),?(?=\s|T|$)")
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z]+)", re.IGNORECASE)
_UNITS_S = {
    "ms": 0.001, "s": 1.0, "sec": 1.0, "secs": 1.0, "seconds": 1.0, "min": 60.0, "mins": 60.0, "minutes": 60.0,
    "h": 3600.0, "hour": 3600.0, "hours": 3600.0,
}  # fmt: skip
FORM = f"(?P<form>(hh?mm(ss)?)|{'|'.join(_UNITS_S)})?(utc)?"
"""A pattern for the end of a heading, which may tell the unit, or that the times are clock times."""


def times_s(
    cells: Mapping[int, str], marks: set[str], form: str | None, dates: Mapping[int, str] | None = None
) -> dict[int, float]:
    """The time on each line, or NaN. Clock times count from midnight, and dates from the first day's midnight.

    `form` is what FORM found in the heading. `dates` are those of a column of their own.
    """
    dates = {line: date for line, date in (dates or {}).items() if date}
    numbers, clocks, dated = _sorted_by_kind(cells, marks, form)
    if form not in _UNITS_S:
        _refuse_what_may_not_be_seconds(numbers, cells)
    _refuse_midnight({line: value for line, value in clocks.items() if line not in dates}, cells)
    plain = {line: value for line, value in (numbers | clocks).items() if 0 <= value < 1e8}
    dated |= {line: f"{dates[line]} {text}" for line, text in dated.items() if line in dates and _CLOCK.match(text)}
    days = {line: dates[line] + " 0:00" * (":" not in dates[line]) for line in plain if line in dates}
    moments = {line: moment for line, value in numbers.items() if value >= 1e8 and (moment := _stamp(value))}
    for line, moment in _moments(dated | days).items():
        with suppress(OverflowError):
            moments[line] = _midnight(moment) + timedelta(seconds=plain[line]) if line in days else moment
    plain = {line: value for line, value in plain.items() if line not in days}
    if moments and plain:
        line, other = min(plain), min(moments)
        raise LineError(line, f"{cells[line]} has no date, but line {other} has one. Give dates on all or none.")
    found = _since_midnight(moments, cells) if moments else plain
    for earlier, later in pairwise(sorted(found, key=found.__getitem__)):
        if found[later] - found[earlier] > _LONGEST_GAP_DAYS * DAY_S:
            gap = f"{cells[later]} is over {_LONGEST_GAP_DAYS} days after {cells[earlier]} on line {earlier}"
            raise LineError(later, f"{gap}, with no trip between them. Mend or remove one.")
    return {line: found.get(line, math.nan) for line in cells}


def as_clock(time_s: float) -> str:
    """For a message."""
    return str(timedelta(seconds=int(time_s))) if abs(time_s) < 1e9 else f"{time_s:g} s"


def split_period(text: str) -> tuple[str, str]:
    """The begin and the end in a text such as 7:00-8:00 or 4-5 PM. Any other text is a begin alone."""
    if not (period := _PERIOD.fullmatch(text)):
        return text, ""
    begin, begin_half, end, end_half = (part.lower() for part in period.groups(""))
    if not (half := begin_half or end_half):
        return (begin, end) if begin.isdecimal() == end.isdecimal() else (text, "")
    begin_hour, end_hour = (int(re.split(r"\D", each)[0]) % 12 for each in (begin, end))
    if begin_hour > end_hour:  # As in 11-1 PM, the time that does not say is in the other half of the day.
        half = "a" if half == "p" else "p"
    return f"{begin} {begin_half or half}m", f"{end} {end_half or half}m"


def clock_period_s(text: str) -> tuple[float, float] | None:
    """A period between two clock times, or None if the text is not one."""
    begin, end = (_CLOCK.fullmatch(part) for part in split_period(tidy(text)))
    if not (begin and end):
        return None
    begin_s = _clock_s(begin)
    end_s = end_after(begin_s, _clock_s(end))
    return (begin_s, end_s) if begin_s < end_s else None


def ends_s(
    cells: Mapping[int, str], begin_s: Mapping[int, float], marks: set[str], form: str | None, dates: Mapping[int, str]
) -> dict[int, float]:
    """The end of each line's period, or NaN. It counts from the same midnight as the begins do."""
    clocks = {line: _clock_s(clock) for line, text in cells.items() if (clock := _CLOCK.fullmatch(text))}
    found = times_s({line: text for line, text in cells.items() if line not in clocks}, marks, form, dates)
    dated = [line for line, end_s in found.items() if ":" in cells[line] and end_s + begin_s[line] >= 0]
    if dated and all(found[line] <= begin_s[line] for line in dated):  # The first period ends on the second day.
        found |= {line: found[line] + DAY_S for line in dated}
    return found | {line: end_after(begin_s[line], clock_s) for line, clock_s in clocks.items()}


def end_after(begin_s: float, clock_s: float) -> float:
    """When a period ends whose end is a time of day. 22:00 to 6:00 is a night, but 11:00 to 1:00 need not be one."""
    if not clock_s <= begin_s:
        return clock_s
    begin_of_day_s = begin_s % DAY_S
    length_s = clock_s % DAY_S - begin_of_day_s
    is_night = begin_of_day_s >= 13 * 3600 and clock_s % DAY_S < DAY_S / 2
    if is_night or clock_s % DAY_S == 0:
        length_s += DAY_S
    return begin_s + length_s


def _sorted_by_kind(
    cells: Mapping[int, str], marks: set[str], form: str | None
) -> tuple[dict[int, float], dict[int, float], dict[int, str]]:
    """The numbers and the clock times, both in seconds, and the texts that may be dates."""
    numbers, clocks, dated = {}, {}, {}
    for line, text in cells.items():
        suffix = _WITH_UNIT.fullmatch(text)
        own_unit_s = _UNITS_S.get(suffix[2].lower()) if suffix else None
        value = number(suffix[1] if suffix and own_unit_s else text, marks, line)
        if form and "mm" in form and not math.isnan(value):
            size = 6 if form.endswith("ss") else 4
            if not text.isdecimal() or len(text) > size:
                raise LineError(line, f"{text} is no clock time, as the heading says. Format the cells as times.")
            text, value = ":".join(re.findall("..", text.zfill(size))), math.nan
        if not math.isnan(value):
            numbers[line] = value * (own_unit_s or _UNITS_S.get(form or "", 1.0))
        elif clock := _CLOCK.fullmatch(text):
            clocks[line] = _clock_s(clock)
        elif _PERIOD_OR_ZONE.search(text):
            raise LineError(line, f"{text} may be a period, or a time with its zone. Give one time in a column.")
        elif re.search(r"\d", text):
            dated[line] = text
    return numbers, clocks, dated


def _clock_s(clock: re.Match[str]) -> float:
    hours, minutes, seconds = float(clock[1]), int(clock[2] or 0), float((clock[3] or "0").replace(",", "."))
    if minutes >= 60 or seconds >= 61 or (clock[4] and hours > 12):
        return math.nan
    if clock[4]:
        hours = hours % 12 + 12 * (clock[4].lower() == "p")
    return hours * 3600.0 + minutes * 60 + seconds


def _refuse_what_may_not_be_seconds(numbers: Mapping[int, float], cells: Mapping[int, str]) -> None:
    """Bare numbers are seconds, unless all of them together look like something else."""
    if not numbers:
        return
    texts, low, high = {cells[line] for line in numbers}, min(numbers.values()), max(numbers.values())

    def all_like(pattern: str) -> bool:
        return all(re.fullmatch(pattern, text) for text in texts)

    hour, sixty, day = r"([01]?\d|2[0-3])", r"[0-5]\d", r"(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
    padded = any(text.startswith("0") for text in texts) and len({len(text) for text in texts}) == 1
    never_sixty = len(texts) >= 15 and len({text[-2:] for text in texts}) >= 6
    # A spreadsheet whose cells lost their format saves times as fractions of a day, counted from 0 or from 1900.
    in_days = (low >= 0 and high < 1) or (30000 < low < 60000 and high - low < 32)
    if in_days and any(round(value, 3) != value for value in numbers.values()):
        other = "a spreadsheet's days. Format the cells as times"
    elif all_like(f"{hour}{sixty}({sixty})?") and ((padded and high >= 100) or never_sixty):
        other = "a clock time. Put (HHMM) or (HHMMSS) after the heading"
    elif all_like(f"{hour}[.,]{sixty}") and low >= 5 and any(value % 1 for value in numbers.values()):
        other = "a clock time. Write it with a colon"
    elif all_like(rf"20\d\d{day}{hour}?|[2-4]\d{day}{hour}{sixty}"):
        other = "a date. Write it as YYYY-MM-DD HH:MM"
    else:
        return
    line = min(numbers)
    raise LineError(line, f"{cells[line]} may be seconds or {other}, or put (s) after the heading for seconds.")


def _refuse_midnight(clocks: Mapping[int, float], cells: Mapping[int, str]) -> None:
    """Times may run through a night: if they leave the day empty, or if their only steps back are across midnight."""
    clocks = {line: value for line, value in clocks.items() if not math.isnan(value)}
    by_time = sorted(clocks, key=clocks.__getitem__)
    if len(clocks) < 2 or clocks[by_time[-1]] >= DAY_S:
        return
    night_s = clocks[by_time[0]] + DAY_S - clocks[by_time[-1]]
    gap_s = max(clocks[later] - clocks[earlier] for earlier, later in pairwise(by_time))
    steps_back_s = [one - other for one, other in pairwise(clocks.values()) if other < one - DAY_S / 24]
    if gap_s > max(DAY_S / 2, 2 * night_s) or min(steps_back_s, default=0) >= DAY_S * 3 / 4:
        early, late = by_time[0], by_time[-1]
        raise LineError(
            early, f"{cells[early]} may be before {cells[late]} or on the next day. Add dates, or count on from 24:00."
        )


def _stamp(value: float) -> datetime | None:
    """The digits of a date and time run together, or Unix time in seconds, milliseconds or finer."""
    with suppress(ValueError):
        if 1.9e11 < value < 2.2e11 or 1.9e13 < value < 2.2e13:
            return datetime.strptime(f"{value:.0f}".ljust(14, "0"), "%Y%m%d%H%M%S")
    fitting = [value / parts for parts in (1, 1e3, 1e6, 1e9) if 6e8 < value / parts < 5e9]
    return datetime.fromtimestamp(fitting[0], UTC) if fitting else None


def _midnight(moment: datetime) -> datetime:
    return moment.replace(hour=0, minute=0, second=0, microsecond=0)


def _moments(cells: Mapping[int, str]) -> dict[int, datetime]:
    """Dates with times. Whether day or month comes first is settled for the whole column."""
    unclear = {line: match for line, text in cells.items() if (match := _DAY_AND_MONTH.match(text))}
    day_first = [line for line, match in unclear.items() if int(match[1]) > 12 or match[2] == "."]
    month_first = [line for line, match in unclear.items() if int(match[3]) > 12]
    if day_first and month_first and day_first != month_first:
        line = month_first[0]
        raise LineError(line, f"{cells[line]} has the month first, but line {day_first[0]} has the day first.")
    one_day = len({(int(match[1]), int(match[3])) for match in unclear.values()}) == 1 and len(unclear) == len(cells)
    if not (day_first or month_first or one_day):
        for line, match in unclear.items():
            if int(match[1]) != int(match[3]):
                raise LineError(line, f"{match[0]} may have the day or the month first. Write it as YYYY-MM-DD.")
    moments, parse = {}, lru_cache(100_000)(parser.parse)
    with warnings.catch_warnings(action="ignore"):  # Of names of time zones that dateutil does not know.
        for line, text in cells.items():
            text = re.sub("[年月]", "-", text).replace("日", " ")
            try:
                moment = parse(text, default=datetime.min, dayfirst=line in unclear and not month_first)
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
        raise LineError(local[0], f"{cells[local[0]]} has no time zone, but other times have one.")
    midnight = _midnight(min(moments.values()))
    return {line: (moment - midnight).total_seconds() for line, moment in moments.items()}

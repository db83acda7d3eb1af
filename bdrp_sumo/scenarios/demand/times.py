"""Times and periods as people and spreadsheets write them. What could mean two things is never guessed."""

import math
import re
import warnings
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import pairwise

from dateutil import parser

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand.spellings import LineError, key, number, tidy
from bdrp_sumo.scenarios.demand.tables import CsvTable

DAY_S = 86400.0
_LONGEST_GAP_DAYS = 20
_UNITS_S = {"ms": 0.001, "s": 1, "sec": 1, "seconds": 1, "min": 60, "minutes": 60, "h": 3600, "hours": 3600}
FORM = f"(hh?mm(ss)?|{'|'.join(_UNITS_S)})?(utc)?"
"""A pattern for the end of a heading, which may tell the unit, or that the times are clock times."""
PERIOD_COLUMNS = {
    "begin": f"((begin|start|depart|departure)(time)?|fromtime|timefrom|(interval|period)(start|begin)|hour){FORM}",
    "end": f"((end|until)(time)?|totime|timeto|(interval|period)end){FORM}",
    "period": f"(time|datetime|timestamp|(time)?(period|interval|slot|slice)|(time|hour)ofday){FORM}",
    "date": "date",
}

_CLOCK = re.compile(r"(\d+)(?:[:h](\d\d?)(?::(\d\d?(?:[.,]\d+)?))?|(?=\s*[ap]\.?m\b))\s*(?:([ap])\.?\s?m\.?)?", re.I)
_TIME_OF_DAY = r"(\d+(?:[:.,h]\d+)*)\s*(?:([ap])\.?m\.?)?"
_PERIOD = re.compile(rf"{_TIME_OF_DAY}\s*(?:[-—~]|to)\s*{_TIME_OF_DAY}", re.IGNORECASE)
_PERIOD_OR_ZONE = re.compile(r"(^\d+:[\d:]+|\s\d\d?:\d\d)\s*([ap]m)?\s*-\s*\d|-\s*\d\d?:\d\d:\d\d", re.IGNORECASE)
"""A dash between two clock times. Only a whole date and time, as programs write it, is surely followed by its zone."""
_DAY_AND_MONTH = re.compile(r"(\d\d?)([-./])\s?(\d\d?)\2\s?(\d{4}|\d\d),?(?=\s|T|$)")
_HOUR = r"([01]?\d|2[0-3])"
_NOT_SECONDS = {
    r"(0|[345]\d{4})([.,]\d+)?": (r".*[.,]\d{4,}", "a spreadsheet's days. Format the cells as times"),
    rf"{_HOUR}[0-5]\d([0-5]\d)?": (r"0\d+", "a clock time. Put (HHMM) or (HHMMSS) after the heading"),
    r"([5-9]|0[5-9]|1\d|2[0-3])[.,][0-5]\d": (r".*[1-9]0?", "a clock time. Write it with a colon"),
    r"20\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d)?": (".*", "a date. Write it as YYYY-MM-DD HH:MM"),
}
"""Bare numbers may be no seconds if all of them fit a key, and one fits the pattern beside it."""

Period = tuple[float, float]


def read_times(table: CsvTable, role: str, cells: Mapping[int, str] | None = None) -> dict[int, float]:
    """The time on each line. Clock times count from midnight, and dates from the first day's midnight."""
    cells = table.cells(role) if cells is None else cells
    dates = table.cells("date")
    form = _form_of(table.heading(role))
    if not form:
        _refuse_what_may_not_be_seconds(cells)
    day_first = _is_day_first({line: dates[line] or text for line, text in cells.items()})

    @cache
    def read(text: str, date: str) -> float | datetime | None:
        time = _time(text, form, table.marks, first_lines[text], day_first)
        if not date or not isinstance(time, float) or math.isnan(time):
            return time
        day = _moment(date, day_first)
        return day and _midnight(day) + timedelta(seconds=time)

    first_lines = {text: line for line, text in reversed(list(cells.items()))}
    plain: dict[int, float] = {}
    dated: dict[int, datetime] = {}
    for line, text in cells.items():
        if isinstance(time := read(text, dates[line]), datetime):
            dated[line] = time
        elif time is None or math.isnan(time):
            raise LineError(line, f"cannot read the time {f'{dates[line]} {text}'.strip()!r}.")
        else:
            plain[line] = time
    if dated and plain:
        raise LineError(min(plain), f"this time has no date, but line {min(dated)} has one. Give dates on all or none.")
    if dated:
        return _since_midnight(dated)
    _refuse_midnight({line: time_s for line, time_s in plain.items() if _CLOCK.fullmatch(cells[line])}, cells)
    return plain


def read_periods(table: CsvTable) -> dict[int, tuple[float, float | None]]:
    """The begin on each line, and the end if there is one. Empty for a table without times."""
    role = "begin" if "begin" in table.roles else "period"
    if role == "begin":
        table.roles.pop("period", None)
    if role not in table.roles:
        if "end" in table.roles or len(set(table.cells("date").values()) - {""}) > 1:
            raise LineError(table.line, "there are ends, or several dates, but no begins. Add the column begin.")
        return {}
    split = {line: _split_period(text) for line, text in table.cells(role).items()}
    begins = {line: begin for line, (begin, _) in split.items()}
    ends = {line: end for line, text in table.cells("end").items() if (end := split[line][1] or text)}
    if not _form_of(table.heading(role)):
        _refuse_times_of_day([*begins.values(), *ends.values()], table.line)
    begin_s = read_times(table, role, begins)
    others = {line: text for line, text in ends.items() if not _CLOCK.fullmatch(text)}
    end_s = read_times(table, "end" if _form_of(table.heading("end")) else role, others)
    if any(":" in text for text in others.values()) and all(end_s[line] <= begin_s[line] for line in others):
        end_s = {line: time_s + DAY_S for line, time_s in end_s.items()}  # The first period ends on the second day.
    for line, text in ends.items():
        if line not in others:
            end_s[line] = end_after(begin_s[line], _clock_s(text))
        if not begin_s[line] < end_s[line]:
            raise LineError(line, f"a period needs a begin and a later end, not {begins[line]!r} and {text!r}.")
    return {line: (time_s, end_s.get(line)) for line, time_s in begin_s.items()}


def step_s(begins_s: Collection[float]) -> float | None:
    """How long periods last that have only these begins, or None if the begins do not show it."""
    gaps_s = [later - earlier for earlier, later in pairwise(sorted(set(begins_s)))]
    shortest_s = min(gaps_s, default=0)
    is_a_series = gaps_s.count(shortest_s) > 1 and shortest_s < DAY_S
    return shortest_s if shortest_s >= 60 and (shortest_s <= 3600 or is_a_series) else None


def given_period_s(text: str) -> Period:
    """From the user's period=."""
    begin, end = _split_period(tidy(text))
    end_s = end_after(_clock_s(begin), _clock_s(end))
    if not _clock_s(begin) < end_s:
        raise BdrpError(f"period={text} is not a clock time and a later one, as in FILE,period=07:00-08:00.")
    return _clock_s(begin), end_s


def end_after(begin_s: float, clock_s: float) -> float:
    """When a period ends whose end is a time of day. 22:00 to 6:00 is a night, but 11:00 to 1:00 need not be one."""
    if not clock_s <= begin_s:
        return clock_s
    begin_of_day_s = begin_s % DAY_S
    length_s = clock_s % DAY_S - begin_of_day_s
    is_night = begin_of_day_s >= 13 * 3600 and clock_s % DAY_S < DAY_S / 2 and length_s < 0
    if is_night or clock_s % DAY_S == 0:
        length_s += DAY_S
    return begin_s + length_s


def as_clock(time_s: float) -> str:
    """For a message."""
    return str(timedelta(seconds=int(time_s))) if abs(time_s) < 1e9 else f"{time_s:g} s"


def _form_of(heading: str) -> str:
    """The unit or the form that a heading's last word tells."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|[SH]$)|[\W_]+|(?i:utc)", " ", heading).lower().strip()
    form = re.search(r"(h?h ?mm( ?ss)?|min|minutes|hours|\b(ms|s|sec|seconds|h))$", words)
    return key(form[0]) if form else ""


def _split_period(text: str) -> tuple[str, str]:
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


def _time(text: str, form: str, marks: set[str], line: int, day_first: bool) -> float | datetime | None:
    if _CLOCK.fullmatch(text):
        return _clock_s(text)
    if "mm" in form:
        size = 6 if form.endswith("ss") else 4
        return _clock_s(":".join(re.findall("..", text.zfill(size)))) if len(text) <= size else None
    if (value := number(text, marks, line)) >= 0:
        return value * _UNITS_S.get(form, 1.0) if value < 1e8 else _stamp(value)
    if _PERIOD_OR_ZONE.search(text):
        raise LineError(line, f"{text} may be a period, or a time with its zone. Give one time in a column.")
    return _moment(text, day_first) if re.search(r"\d:\d|\dT\d|\d ?[ap]m", text, re.IGNORECASE) else None


def _clock_s(text: str) -> float:
    """Or NaN."""
    if not (clock := _CLOCK.fullmatch(text)):
        return math.nan
    hours = float(clock[1])
    minutes = int(clock[2] or 0)
    seconds = float((clock[3] or "0").replace(",", "."))
    if minutes >= 60 or seconds >= 61 or (clock[4] and hours > 12):
        return math.nan
    if clock[4]:
        hours = hours % 12 + 12 * (clock[4].lower() == "p")
    return hours * 3600 + minutes * 60 + seconds


def _stamp(value: float) -> datetime | None:
    """The digits of a date and time run together, or Unix time in seconds, milliseconds or finer."""
    with suppress(ValueError):
        if 1.9e11 < value < 2.2e11 or 1.9e13 < value < 2.2e13:
            return datetime.strptime(f"{value:.0f}".ljust(14, "0"), "%Y%m%d%H%M%S")
    fitting = [value / parts for parts in (1, 1e3, 1e6, 1e9) if 6e8 < value / parts < 5e9]
    return datetime.fromtimestamp(fitting[0], UTC) if fitting else None


def _moment(text: str, day_first: bool) -> datetime | None:
    text = re.sub("[年月]", "-", text).replace("日", " ")
    with suppress(ValueError, OverflowError), warnings.catch_warnings(action="ignore"):  # Of unknown time zones.
        moment = parser.parse(text, default=datetime(2000, 1, 1), dayfirst=day_first and not text[:4].isdecimal())
        moment.utcoffset()
        return moment
    return None


def _midnight(moment: datetime) -> datetime:
    return moment.replace(hour=0, minute=0, second=0, microsecond=0)


def _is_day_first(cells: Mapping[int, str]) -> bool:
    """Whether the day or the month comes first is settled for the whole column."""
    dates = {line: match for line, text in cells.items() if (match := _DAY_AND_MONTH.match(text))}
    day_first = any(int(date[1]) > 12 or date[2] == "." for date in dates.values())
    month_first = any(int(date[3]) > 12 for date in dates.values())
    days = {(int(date[1]), int(date[3])) for date in dates.values()}
    if day_first == month_first and len(days) + (len(dates) < len(cells)) > 1:
        raise LineError(min(dates), f"{dates[min(dates)][0]} may have the day or the month first. Write YYYY-MM-DD.")
    return day_first


def _since_midnight(moments: Mapping[int, datetime]) -> dict[int, float]:
    local = [line for line, moment in moments.items() if moment.tzinfo is None]
    if 0 < len(local) < len(moments):
        raise LineError(local[0], "this time has no time zone, but others have one.")
    midnight = _midnight(min(moments.values()))
    for earlier, later in pairwise(sorted(moments, key=moments.__getitem__)):
        if (days := (moments[later] - moments[earlier]).days) > _LONGEST_GAP_DAYS:
            raise LineError(later, f"this time is {days:,} days after that of line {earlier}. Mend or remove one.")
    return {line: (moment - midnight).total_seconds() for line, moment in moments.items()}


def _refuse_what_may_not_be_seconds(cells: Mapping[int, str]) -> None:
    texts = set(cells.values())
    for all_like, (one_like, other) in _NOT_SECONDS.items():
        if all(re.fullmatch(all_like, text) for text in texts):
            never_sixty = len(texts) >= 15 and "HHMM" in other and len({text[-2:] for text in texts}) >= 6
            if never_sixty or any(re.fullmatch(one_like, text) for text in texts):
                line = min(cells)
                raise LineError(line, f"{cells[line]} may be seconds or {other}. For seconds, put (s) after it.")


def _refuse_times_of_day(texts: Sequence[str], line: int) -> None:
    """The bare numbers of periods are seconds, unless they could all be hours or clock times."""
    numbers = {float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d+([.,]\d\d?)?", text)}
    are_quarters = all(number <= 2400 and number % 100 in (0, 15, 30, 45) for number in numbers)
    if any(numbers) and (max(numbers) <= 24 or (are_quarters and (0 not in numbers or 2300 in numbers))):
        raise LineError(line, "the times may be seconds or times of day. Put (s), (h) or (HHMM) after the headings.")


def _refuse_midnight(clocks_s: Mapping[int, float], cells: Mapping[int, str]) -> None:
    """Times may run through a night: if they leave the day empty, or only step back to new times across midnight."""
    by_time = sorted(clocks_s, key=clocks_s.__getitem__)
    if len(by_time) < 2 or clocks_s[by_time[-1]] >= DAY_S:
        return
    night_s = clocks_s[by_time[0]] + DAY_S - clocks_s[by_time[-1]]
    gap_s = max(clocks_s[later] - clocks_s[earlier] for earlier, later in pairwise(by_time))
    firsts_s = dict.fromkeys(clocks_s.values())  # A list of sites has the same times again.
    steps_back_s = [one - other for one, other in pairwise(firsts_s) if other < one - 3600]
    if gap_s > max(DAY_S / 2, 2 * night_s) or min(steps_back_s, default=0) >= DAY_S * 3 / 4:
        doubt = f"{cells[by_time[0]]} may be before {cells[by_time[-1]]} or on the next day"
        raise LineError(by_time[0], f"{doubt}. Add dates, or count on from 24:00.")

"""Numbers and names as people and spreadsheets write them. What could mean two things is never guessed."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_DEGREES = re.compile(
    r"([NSEW]?)\s*([-+]?)([\d.,]+(?:E[-+]?\d+)?)\s*(?:°\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*[\"′'”]+)?)?)?\s*([NSEW]?)"
)
_TOTAL = re.compile(
    r"(grand|sub|row|column)?(totals?|sum|summe|gesamt|all|both|combined)|productions?|attractions?|合计|总计"
)
_FIX = "Write thousands without a separator, and decimals with more or fewer than three digits."


class LineError(Exception):
    """A line that cannot be read, or could mean two things. `tables.table_text` adds the name of the file."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(f"line {line}: {message}")


def tidy(cell: str) -> str:
    """A cell without what typing and spreadsheets add: odd spaces, wide digits, and marks that keep it text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("º", "°")).replace("−", "-").replace("–", "-")
        cell = cell.translate({0xFEFF: None, 0x200B: None, 0x200E: None, 0x200F: None})
    text = cell.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def key(cell: str) -> str:
    """Without case and punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())


@lru_cache(100_000)
def is_total(cell: str) -> bool:
    """Also among other words, as in "All purposes" or "Hourly total"."""
    return any(_TOTAL.fullmatch(key(words)) for words in (cell, *cell.split()))


def is_blank(cell: str) -> bool:
    return cell.lower() in ("", "-", "na", "n/a", "#n/a", "nan", "null", "none")


def some(names: Sequence[str]) -> str:
    """The first few, for a message."""
    return ", ".join(names[:10]) + (", ..." if len(names) > 10 else "")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that are certainly decimal ones somewhere among these numbers."""
    found = (re.fullmatch(r"[-+]?[\d.,' ]*([.,])\d+", cell) for cell in cells if not _GROUPED.fullmatch(cell))
    return {match[1] for match in found if match and match[0].count(match[1]) == 1}


def number(text: str, marks: set[str], line: int) -> float:
    """The number, or NaN. `marks` are the file's decimal marks, which settle whether 1,200 is over a thousand."""
    if text.isdecimal() and len(text) < 30:
        return float(text)
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(\D|$))", "", text)
    if grouped := _GROUPED.fullmatch(text):
        if not grouped[2] and len(marks) != 1:
            raise LineError(line, f"{text} may have a decimal mark or a thousands separator. {_FIX}")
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


def finder(names: Sequence[str]) -> Callable[[str], int | None]:
    """What finds a cell's place among these ids. Case and the spelling of a whole number count only if they must."""

    def loose(name: str) -> str:
        is_number = re.fullmatch(r"\d{1,15}([.,]0{1,2})?|\d(\.\d+)?[eE]\+\d\d?", name)
        return repr(float(name.replace(",", "."))) if is_number else name.casefold()

    exact = {tidy(name): place for place, name in enumerate(names)}
    alike = Counter(map(loose, exact))
    near = {loose(name): place for name, place in exact.items() if alike[loose(name)] == 1}
    return cache(lambda cell: exact.get(tidy(cell), near.get(loose(tidy(cell)))))

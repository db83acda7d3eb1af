"""Small pieces of English, numbers for people to read, and table cells for means and judgements."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.statistics import Estimate, Judgement, estimate, is_number
from bdrp_sumo.model.strategies import NONE
from bdrp_sumo.reports.page.blocks import Cell, as_cell

ENGINE_NAMES = {"sumo": "SUMO", "ctm": "the CTM"}
ONE_SEED = "One seed gives no interval, so this may be chance."
_MARKS = {"may be chance": "†", "spoilt": "‡"}
_MARK_NOTES = {
    "†": "may be chance.",
    "‡": "may have another cause, and is no verdict.",
}


def number(value: float | None, unit: str = "", *, signed: bool = False, digits: int | None = None) -> str:
    """For people to read: about three figures or `digits`, never rounded to a false zero, and a dash if missing."""
    if not is_number(value):
        return "–"
    size = abs(value)
    decimals = 0 if size >= 99.95 or value == int(value) else 1 if size >= 1 else 2
    if digits and value != int(value):
        text = f"{size:,.{max(digits - 1 - math.floor(math.log10(size)), 0)}f}"
    elif 1e-7 < size < 0.1:
        text = f"{float(f'{size:.2g}'):.8f}".rstrip("0")
    else:
        text = f"{size:.2g}" if 0 < size < 0.1 else f"{size:,.{decimals}f}"
    sign = "−" if value < 0 else "+" if signed and value > 0 else ""
    return sign + text + (unit if unit in ("", "%") else f"\u00a0{unit}")


def with_interval(value: Estimate, unit: str = "") -> str:
    """Such as "12.3 s (9.6 to 15.0)"."""
    mean = number(value.mean, unit)
    return f"{mean} ({number(value.low)} to {number(value.high)})" if value.n > 1 else mean


def called(strategy: str, *, explained: bool = False) -> str:
    """A strategy's name in a sentence, where a bare "none is fastest" would say the opposite."""
    if str(strategy) != NONE.name:
        return str(strategy)
    return f"“{strategy}” ({NONE.title.lower()})" if explained else f"“{strategy}”"


def count(amount: float, noun: str) -> str:
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def listing(items: Iterable[object], most: int = 10) -> str:
    """Such as "a, b and c"."""
    names = [str(item) for item in items]
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def span(values: Sequence[float], words: Callable[[float], str] = number) -> str:
    """Such as "3 to 5", or "3" if they are all alike."""
    return " to ".join(dict.fromkeys(map(words, (min(values), max(values)))))


def seeds_named(seeds: Sequence[object], most: int = 10) -> str:
    """Such as "seeds 1 and 4"."""
    return f"{'seeds' if len(seeds) > 1 else 'seed'} {listing(seeds, most)}"


def sentences(*parts: str) -> str:
    """Those that are not empty, one after the other."""
    return " ".join(filter(None, parts))


def interval(value: Estimate, unit: str = "", *, signed: bool = False) -> str:
    if value.n < 2:
        return "one seed" if value.n else ""
    return f"{number(value.low, signed=signed)} to {number(value.high, unit, signed=signed)}"


def takes(pair: Pair) -> str:
    """The verb in "trips take less time", as firm as the judgement of that lead."""
    if pair.trip.outcome == "may be chance":
        return "may take"
    return "seem to take" if pair.provisional else "take"


def how_sure(judgement: Judgement, unit: str) -> str:
    """A sentence on a difference that has just been given."""
    ends = f"95% interval {interval(judgement.difference.change, unit, signed=True)}"
    return {
        "clear": f"The difference is clear ({ends}).",
        "may be chance": f"Given all the comparisons made, the difference may be chance ({ends}).",
        "no clear difference": f"There is no clear difference ({ends}).",
        "identical": "They are equal in every seed.",
        "one seed": ONE_SEED,
        "no pairs": "They completed no seed in common.",
        "not cleared": "Not all runs cleared.",
        "spoilt": "There is no verdict, because of lost vehicles or unlike conditions.",
    }[judgement.outcome]


def strategy_cell(strategy: str, detail: str = "") -> Cell:
    return Cell(str(strategy), detail, strategy=strategy)


def number_cell(value: float | None, unit: str = "") -> Cell:
    return mean_cell(estimate([value] if is_number(value) else []), unit)


def mean_cell(value: Estimate, unit: str = "", *, signed: bool = False, digits: int | None = None) -> Cell:
    spread = f"± {number(value.high - value.mean)}" if value.n > 1 and value.low != value.high else ""
    return Cell(number(value.mean, unit, signed=signed, digits=digits), spread, value=value, unit=unit)


def change_cell(judgement: Judgement, unit: str = "", *, less_is_better: bool = True, never: str = "cleared") -> Cell:
    """A change over its interval. The unit "%" makes it relative. Bold and colour are kept for clear changes."""
    difference = judgement.difference
    if judgement.outcome == "no pairs":
        return Cell(number(None))
    if judgement.outcome == "not cleared":
        return Cell(number(None), f"not all {never}")
    if judgement.outcome == "identical":
        return Cell("same", value=difference.change, unit=unit)
    change = difference.percent if unit == "%" else difference.change
    text = number(change.mean, unit, signed=True) + _MARKS.get(judgement.outcome, "")
    return Cell(text, interval(change, signed=True), _tone(judgement, less_is_better), value=change, unit=unit)


def _tone(judgement: Judgement, less_is_better: bool) -> Literal["", "clear", "better", "worse"]:
    if not judgement.clear:
        return ""
    if not less_is_better:
        return "clear"
    return "better" if judgement.direction == "lower" else "worse"


def change_and_share_cell(judgement: Judgement, unit: str, *, less_is_better: bool = True) -> Cell:
    """Such as "+12 km (+3.1%)"."""
    cell = change_cell(judgement, unit, less_is_better=less_is_better)
    difference = judgement.difference
    if difference.theirs > 0 and difference.change.mean:
        return cell._replace(text=f"{cell.text} ({number(difference.percent.mean, '%', signed=True)})")
    return cell


def marks_note(rows: Sequence[Sequence[str | Cell]]) -> str:
    """The end of a table's caption, which explains the marks in its cells."""
    shown = "".join(cell.text for row in rows for cell in map(as_cell, row) if cell.value)
    return "".join(f" {mark} {note}" for mark, note in _MARK_NOTES.items() if mark in shown)

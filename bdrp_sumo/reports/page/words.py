"""Small pieces of English, and table cells for numbers with intervals."""

from collections.abc import Iterable
from typing import Literal

from bdrp_sumo.judging.statistics import Difference, Estimate, estimate, is_number, number
from bdrp_sumo.model.strategies import NONE
from bdrp_sumo.reports.page.blocks import Cell

ENGINE_NAMES = {"sumo": "SUMO", "ctm": "the cell transmission model (CTM)"}
FRAGILE, FLATTERED = "†", "‡"
_TONES: dict[str, Literal["", "clear", "better", "worse"]] = {"lower": "better", "higher": "worse"}


def called(strategy: str, *, explained: bool = False) -> str:
    """A strategy's name in a sentence, where a bare "none is fastest" would say the opposite."""
    if strategy != NONE.name:
        return strategy
    return f"“{strategy}” ({NONE.title.lower()})" if explained else f"“{strategy}”"


def count(amount: float, noun: str) -> str:
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def listing(items: Iterable[object], most: int = 10) -> str:
    """Such as "a, b and c"."""
    names = [str(item) for item in items]
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def interval(value: Estimate, unit: str = "", *, signed: bool = False) -> str:
    if value.n < 2:
        return "one seed" if value.n else ""
    return f"{number(value.low, signed=signed)} to {number(value.high, unit, signed=signed)}"


def strategy_cell(strategy: str, detail: str = "") -> Cell:
    return Cell(strategy, detail, strategy=strategy)


def number_cell(value: float | None, unit: str = "") -> Cell:
    return mean_cell(estimate([value] if is_number(value) else []), unit)


def mean_cell(value: Estimate, unit: str = "", *, signed: bool = False) -> Cell:
    spread = f"± {number(value.high - value.mean)}" if value.n > 1 and value.low != value.high else ""
    return Cell(number(value.mean, unit, signed=signed), spread, value=value, unit=unit)


def change_cell(difference: Difference, unit: str = "", *, mark: str = "", judged: bool = True) -> Cell:
    """A change over its interval. The unit "%" makes it relative. Bold and colour are kept for clear changes."""
    if difference.verdict in ("identical", "no pairs"):
        same = Cell("same", value=difference.change, unit=unit)
        return same if difference.verdict == "identical" else Cell(number(None))
    change = difference.percent if unit == "%" else difference.change
    tone = _TONES.get(difference.verdict, "")
    if tone and not judged:
        tone = "clear"
    return Cell(
        number(change.mean, unit, signed=True) + mark, interval(change, signed=True), tone, value=change, unit=unit
    )


def change_and_share_cell(difference: Difference, unit: str, *, judged: bool = True) -> Cell:
    """Such as "+12 km (+3.1%)"."""
    cell = change_cell(difference, unit, judged=judged)
    if difference.theirs > 0 and difference.change.mean:
        return cell._replace(text=f"{cell.text} ({number(difference.percent.mean, '%', signed=True)})")
    return cell

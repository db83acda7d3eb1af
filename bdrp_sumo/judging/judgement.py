"""What may be said of a paired difference, given how many were looked at. Nothing else decides that one is clear.

Two equal strategies may be called clearly different in 5% of studies. Nearly all of that risk is spent on mean trip
time. The rest lets another measure be clear by overwhelming evidence, where trip time is not.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

from bdrp_sumo.judging.statistics import Difference, holm

LEVEL = 0.049
"""A difference is clear if its p-value is below this after Holm's correction."""
OVERWHELMING = 0.0005
"""The level for each of the two families of further measures, while trip time does not clearly differ."""

Outcome = Literal[
    "clear",
    "may be chance",  # Its own interval excludes zero, but it does not survive the correction.
    "no clear difference",
    "identical",
    "one seed",
    "no pairs",  # No seed has a value on both sides.
    "not cleared",  # In some run, what is timed never happened.
    "spoilt",  # Something other than the strategies could explain it.
]
_Name = TypeVar("_Name")


class Judgement(NamedTuple):
    """One measure of one pair."""

    difference: Difference
    outcome: Outcome
    adjusted_p: float = math.nan

    @property
    def clear(self) -> bool:
        return self.outcome == "clear"

    @property
    def is_nil(self) -> bool:
        """Whether the two sides are equal in every seed, be it only one."""
        return self.outcome == "identical" or (self.outcome == "one seed" and not self.difference.change.mean)

    @property
    def direction(self) -> Literal["lower", "higher", ""]:
        """Where ours lies, if the runs point either way. `outcome` says how surely."""
        if self.outcome == "not cleared":
            ours, theirs = self.difference.never_ended
            gap = float(ours - theirs)
        elif self.outcome in ("clear", "may be chance", "one seed"):
            gap = self.difference.change.mean
        else:
            return ""
        if not gap:
            return ""
        return "lower" if gap < 0 else "higher"

    def spoil(self) -> "Judgement":
        """The judgement once something else could explain the difference, if there is one to explain."""
        if self.outcome in ("identical", "no pairs", "not cleared"):
            return self
        return self._replace(outcome="spoilt")


def judge_together(
    differences: Mapping[_Name, Difference], *, level: float = LEVEL, passed_over: int = 0
) -> dict[_Name, Judgement]:
    """Judge a family of differences by Holm's method. They were picked from among `passed_over` more."""
    p_values = [math.nan if _is_identical(each) else each.p_value for each in differences.values()]
    adjusted = holm([*p_values, *[1.0] * passed_over])
    return {
        name: Judgement(difference, _outcome(difference, adjusted_p, level), adjusted_p)
        for (name, difference), adjusted_p in zip(differences.items(), adjusted, strict=False)
    }


def judge_alone(difference: Difference) -> Judgement:
    """For a comparison that was fixed beforehand, and stands by itself."""
    return judge_together({"": difference})[""]


def corrected(judgements: Sequence[Judgement]) -> list[Judgement]:
    """Judgements that were made alone, judged again as one family."""
    together = judge_together(dict(enumerate(each.difference for each in judgements))).values()
    return [new.spoil() if old.outcome == "spoilt" else new for old, new in zip(judgements, together, strict=True)]


def _outcome(difference: Difference, adjusted_p: float, level: float) -> Outcome:
    change = difference.change
    if any(difference.never_ended):
        return "not cleared"
    if change.n == 0:
        return "no pairs"
    if change.n == 1:
        return "one seed"
    if _is_identical(difference):
        return "identical"
    if change.low <= 0 <= change.high:
        return "no clear difference"
    # A count is often one higher in each of a few seeds by luck. Its p-value is then 0, but it overwhelms nobody.
    if change.low == change.high and level <= OVERWHELMING:
        return "may be chance"
    return "clear" if adjusted_p < level else "may be chance"


def _is_identical(difference: Difference) -> bool:
    return difference.change.low == difference.change.high == 0

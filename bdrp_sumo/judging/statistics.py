"""Means over seeds and paired differences, with 95% Student's t intervals, and what may be said of a difference.

Nothing else decides that a difference is clear. Two equal strategies may be called clearly different in 5% of studies.
Nearly all of that risk is spent on mean trip time. The rest lets another measure be clear by overwhelming evidence,
where trip time is not. This module is light to import.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, stdev
from typing import Any, Literal, NamedTuple, TypeGuard, TypeVar

LEVEL = 0.049
"""A difference is clear if its p-value is below this after Holm's correction."""
OVERWHELMING = 0.0005
"""The level for each of the two families of further measures, while trip time does not clearly differ."""

MOST_SEEDS = 10_000
_Z_OF_POWER = 0.8416
"""Of the normal distribution, for four chances in five."""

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


class Estimate(NamedTuple):
    """A mean and its 95% interval. One value gives no interval (NaN), and none gives no mean."""

    mean: float
    low: float
    high: float
    n: int

    def times(self, factor: float) -> "Estimate":
        """The same estimate in another unit."""
        low, high = sorted((self.low * factor, self.high * factor))
        return Estimate(self.mean * factor, low, high, self.n)


class Difference(NamedTuple):
    """Ours minus theirs, over the seeds that both have."""

    change: Estimate
    ours: float
    theirs: float
    p_value: float  # Two-sided. NaN with fewer than two pairs.
    never_ended: tuple[int, int] = (0, 0)  # The seeds with an infinite value, on our side and on theirs.

    @property
    def percent(self) -> Estimate:
        """The change and its interval as a percentage of their mean."""
        return self.change.times(100 / self.theirs) if self.theirs else estimate(())


def is_number(value: Any) -> TypeGuard[float]:
    """False for what stands in for a missing result: None, NaN or empty text."""
    return isinstance(value, int | float) and math.isfinite(value)


def t_quantile(n: int) -> float:
    """Half the width of the 95% interval of a mean of n values, in standard errors."""
    from scipy.special import stdtrit

    return float(stdtrit(n - 1, 0.975))


def estimate(values: Iterable[float]) -> Estimate:
    """The mean of one value for each seed. There is none if one is infinite: a mean of the rest would flatter."""
    sample = [float(value) for value in values]
    if any(map(math.isinf, sample)):
        sample = []
    if len(sample) < 2:
        return Estimate(sample[0] if sample else math.nan, math.nan, math.nan, len(sample))
    mean = fmean(sample)
    half = t_quantile(len(sample)) * stdev(sample) / math.sqrt(len(sample))
    return Estimate(mean, mean - half, mean + half, len(sample))


def paired(ours: Mapping[Any, float | None], theirs: Mapping[Any, float | None]) -> Difference:
    """Compare two results for each seed. Seeds that lack a result on either side are dropped: see `change.n`.

    Infinity stands for a time that never ended. It leaves no difference, only a count of such seeds.
    """
    our_results = _results(ours)
    their_results = _results(theirs)
    seeds = [seed for seed in our_results if seed in their_results]
    mine = [our_results[seed] for seed in seeds]
    others = [their_results[seed] for seed in seeds]
    never_ended = mine.count(math.inf), others.count(math.inf)
    if not seeds or any(never_ended):
        return Difference(estimate(()), math.nan, math.nan, math.nan, never_ended)
    change = estimate(our_results[seed] - their_results[seed] for seed in seeds)
    return Difference(change, fmean(mine), fmean(others), _p_value(change))


def allowing_for_skew(difference: Difference, changes: Sequence[float]) -> Difference:
    """Widen the interval on the side of the longer tail, to that of Hall's (1992) transformation of t.

    Of accidents that are drawn by chance, a few make most of the gain. A sample then tends to lack the greatest, and
    Student's interval ends too soon.
    """
    change = difference.change
    if change.n < 3 or change.low == change.high:
        return difference
    spread = stdev(changes)
    cubes = sum(((each - change.mean) / spread) ** 3 for each in changes)
    skewness = cubes * change.n / ((change.n - 1) * (change.n - 2))
    bend = skewness / (3 * math.sqrt(change.n))
    if abs(bend) < 1e-6:
        return difference
    quantile = t_quantile(change.n)
    error = spread / math.sqrt(change.n)
    low, high = (
        change.mean - error * (math.cbrt(1 + 3 * bend * (t - bend / 2)) - 1) / bend for t in (quantile, -quantile)
    )
    return difference._replace(change=change._replace(low=min(low, change.low), high=max(high, change.high)))


def seeds_to_settle(changes: Sequence[float], comparisons: int) -> int:
    """How many seeds would make this mean difference clear four times in five, if it and its spread are as seen."""
    from scipy.special import stdtrit

    size = abs(fmean(changes))
    spread = stdev(changes)
    chance = 1 - LEVEL / comparisons / 2

    def is_enough(seeds: int) -> bool:
        return bool((stdtrit(seeds - 1, chance) + _Z_OF_POWER) * spread <= size * math.sqrt(seeds))

    seeds = bisect_left(range(MOST_SEEDS), True, lo=min(len(changes) + 1, MOST_SEEDS), key=is_enough)
    step = 10 ** max(len(str(seeds)) - 2, 0)
    return math.ceil(seeds / step) * step


def _results(values: Mapping[Any, float | None]) -> dict[Any, float]:
    return {seed: value for seed, value in values.items() if value is not None and not math.isnan(value)}


def _p_value(change: Estimate) -> float:
    from scipy.special import stdtr

    if change.n < 2:
        return math.nan
    error = (change.high - change.mean) / t_quantile(change.n)
    if not error:
        return 0.0 if change.mean else 1.0
    return float(2 * stdtr(change.n - 1, -abs(change.mean) / error))


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's adjusted p-values for a family of comparisons. NaN stays NaN, and is no member of the family."""
    order = sorted((i for i, p in enumerate(p_values) if not math.isnan(p)), key=p_values.__getitem__)
    adjusted = [math.nan] * len(p_values)
    highest = 0.0
    for rank, index in enumerate(order):
        highest = max(highest, min(1.0, (len(order) - rank) * p_values[index]))
        adjusted[index] = highest
    return adjusted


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

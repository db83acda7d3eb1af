"""Means over seeds and paired differences, with 95% Student's t intervals. Light to import."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, stdev
from typing import Any, NamedTuple, TypeGuard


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

"""Means over seeds and paired differences, with 95% Student's t intervals. Light to import."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, stdev
from typing import Any, Literal, NamedTuple, TypeGuard

Verdict = Literal["lower", "higher", "no clear difference", "identical", "one seed", "no pairs"]


class Estimate(NamedTuple):
    """A mean and its 95% interval. One value gives no interval (NaN), and none gives no mean."""

    mean: float
    low: float
    high: float
    n: int

    def text(self, unit: str = "", *, signed: bool = False) -> str:
        """Such as "−12.3 s (−15.0 to −9.6)"."""
        if not self.n:
            return number(None)
        mean = number(self.mean, unit, signed=signed)
        if self.n == 1:
            return mean
        return f"{mean} ({number(self.low, signed=signed)} to {number(self.high, signed=signed)})"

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

    @property
    def percent(self) -> Estimate:
        """The change and its interval as a percentage of their mean."""
        return self.change.times(100 / self.theirs) if self.theirs else estimate(())

    @property
    def verdict(self) -> Verdict:
        change = self.change
        if change.n < 2:
            return "one seed" if change.n else "no pairs"
        if change.low == change.high == 0:
            return "identical"
        return "lower" if change.high < 0 else "higher" if change.low > 0 else "no clear difference"

    @property
    def clear(self) -> bool:
        return self.verdict in ("lower", "higher")


def is_number(value: Any) -> TypeGuard[float]:
    """False for what stands in for a missing result: None, NaN or empty text."""
    return isinstance(value, int | float) and math.isfinite(value)


def t_quantile(n: int) -> float:
    """Half the width of the 95% interval of a mean of n values, in standard errors."""
    from scipy.special import stdtrit

    return float(stdtrit(n - 1, 0.975))


def estimate(values: Iterable[float]) -> Estimate:
    """The mean of one value for each seed."""
    sample = [float(value) for value in values]
    if len(sample) < 2:
        return Estimate(sample[0] if sample else math.nan, math.nan, math.nan, len(sample))
    mean = fmean(sample)
    half = t_quantile(len(sample)) * stdev(sample) / math.sqrt(len(sample))
    return Estimate(mean, mean - half, mean + half, len(sample))


def paired(ours: Mapping[Any, float | None], theirs: Mapping[Any, float | None]) -> Difference:
    """Compare two results for each seed. Seeds that lack a number on either side are dropped: see `change.n`."""
    pairs = [(mine, other) for seed, mine in ours.items() if is_number(mine) and is_number(other := theirs.get(seed))]
    change = estimate(mine - other for mine, other in pairs)
    if not pairs:
        return Difference(change, math.nan, math.nan, math.nan)
    return Difference(change, fmean(pair[0] for pair in pairs), fmean(pair[1] for pair in pairs), _p_value(change))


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
    adjusted, highest = [math.nan] * len(p_values), 0.0
    for rank, index in enumerate(order):
        adjusted[index] = highest = max(highest, min(1.0, (len(order) - rank) * p_values[index]))
    return adjusted


def number(value: float | None, unit: str = "", *, signed: bool = False) -> str:
    """A number for people to read: about three figures, never rounded to a false zero, and a dash if missing."""
    if not is_number(value):
        return "–"
    size = abs(value)
    decimals = 0 if size >= 99.95 or value == int(value) else 1 if size >= 1 else 2
    digits = f"{size:.2g}" if 0 < size < 0.1 else f"{size:,.{decimals}f}"
    if 1e-7 < size < 0.1:
        digits = f"{float(digits):.8f}".rstrip("0")
    sign = "−" if value < 0 else "+" if signed and value > 0 else ""
    return sign + digits + (unit if unit in ("", "%") else f"\u00a0{unit}")

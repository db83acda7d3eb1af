"""Which part of each count a demand is to meet. A fitted scenario records this, so that its runs go by the same."""

import json
import logging
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_bytes
from bdrp_sumo.model.arrays import joined
from bdrp_sumo.results.counts import WHOLE, TrafficCount
from bdrp_sumo.scenarios.demand.spellings import some
from bdrp_sumo.scenarios.demand.times import Period, as_clock

_ENOUGH = 0.5
"""A count and the demand must share this much of the shorter of the two."""

_log = logging.getLogger("bdrp_sumo.scenarios")


class Fit(NamedTuple):
    demand_s: Sequence[Period]  # The times that the demand stands for. They do not overlap.
    lags_s: Mapping[str, float]  # By each place that went into the fit: how long its vehicles take to get there.

    def held_to_the_demand(self, counts: Sequence[TrafficCount]) -> list[TrafficCount]:
        """Counts that reach beyond the demand are scaled to it, or left out. Raises `BdrpError` if none is left."""
        usual_lag_s = fmean(self.lags_s.values() or [0.0])
        held = [self._held(count, self.lags_s.get(count.place, usual_lag_s)) for count in counts]
        kept = [count._replace(is_fitted=count.place in self.lags_s) for count in held if count]
        demand = f"the demand, which is of {in_words(self.demand_s)}"
        outside = joined(count.period_s for count, new in zip(counts, held, strict=True) if count.period_s and not new)
        if not kept:
            raise _hardly_overlap(outside, self.demand_s)
        if outside:
            _log.warning(f"Counts beyond {demand}, are left out: {len(counts) - len(kept):,}, of {in_words(outside)}.")
        if scaled := sum(new.period_s != old.period_s for old, new in zip(counts, held, strict=True) if new):
            _log.warning(f"Counts that outlast {demand}, are scaled to it as if traffic were even: {scaled:,}.")
        return kept

    def _held(self, count: TrafficCount, lag_s: float) -> TrafficCount | None:
        if not count.period_s:
            return count
        begin_s, end_s = count.period_s
        length_s = end_s - begin_s
        demand_length_s = _length_s(self.demand_s)
        departing = _cut(self.demand_s, count.period_s)
        passing = _cut([(begin + lag_s, end + lag_s) for begin, end in self.demand_s], count.period_s)
        if max(_length_s(departing), _length_s(passing)) >= WHOLE * length_s:
            return count._replace(window_s=count.period_s)
        if _length_s(departing) >= WHOLE * demand_length_s:  # It is of all the demand's vehicles, however late.
            shared, window_s = departing, (begin_s, math.inf)
        elif _length_s(passing) >= _ENOUGH * min(length_s, demand_length_s):
            shared, window_s = passing, (passing[0][0], passing[-1][1])
        else:
            return None
        period_s = (shared[0][0], shared[0][0] + _length_s(shared))
        return count._replace(
            vehicles=count.vehicles * _length_s(shared) / length_s, period_s=period_s, window_s=window_s
        )


def check_near(counts: Sequence[TrafficCount], demand_s: Sequence[Period]) -> None:
    """Counts of quite another time need not wait for a simulation to be refused."""
    periods = joined(count.period_s for count in counts if count.period_s)
    if periods and not any(_cut(periods, (begin_s, end_s + 3600)) for begin_s, end_s in demand_s):
        raise _hardly_overlap(periods, joined(demand_s))


def _hardly_overlap(counted_s: Iterable[Period], demand_s: Iterable[Period]) -> BdrpError:
    return BdrpError(
        f"The periods of the counts, {in_words(counted_s)}, hardly overlap the demand, which is of "
        f"{in_words(demand_s)}. A matrix gets its times as in --matrix FILE,period=07:00-08:00."
    )


def fit_file(config: Path) -> Path:
    return config.with_suffix(".fit.json")


def write_fit(config: Path, fit: Fit) -> None:
    fit_file(config).write_text(json.dumps(fit._asdict(), indent=1) + "\n", encoding="utf-8")


def read_fit(config: Path) -> Fit | None:
    """None for a scenario that was not fitted to counts."""
    if not fit_file(config).is_file():
        return None
    try:
        stored = json.loads(read_bytes(fit_file(config)))
        demand_s = [(float(begin_s), float(end_s)) for begin_s, end_s in stored["demand_s"]]
        return Fit(demand_s, {place: float(lag_s) for place, lag_s in stored["lags_s"].items()})
    except (ValueError, LookupError, TypeError, AttributeError):
        raise BdrpError(f"{fit_file(config)} is damaged. Make the scenario again, or remove that file.") from None


def _cut(periods: Iterable[Period], to: Period) -> list[Period]:
    return [(max(begin_s, to[0]), min(end_s, to[1])) for begin_s, end_s in periods if begin_s < to[1] and to[0] < end_s]


def _length_s(periods: Iterable[Period]) -> float:
    return sum(end_s - begin_s for begin_s, end_s in periods)


def in_words(periods: Iterable[Period]) -> str:
    return some([f"{as_clock(begin_s)} to {as_clock(end_s)}" for begin_s, end_s in periods])

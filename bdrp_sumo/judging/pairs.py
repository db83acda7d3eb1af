"""One group of runs against another: the judgement of each measure, and what else could explain a lead."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from bdrp_sumo.judging.conditions import Unlike, handicaps, unlike_conditions
from bdrp_sumo.judging.runs import (
    DISTANCE,
    LOST,
    SHORTENING,
    TRIP,
    VEHICLE_KM,
    Key,
    Measure,
    StoredRun,
    by_seed,
    details_by_type,
    telling_measures,
)
from bdrp_sumo.judging.statistics import (
    LEVEL,
    OVERWHELMING,
    Difference,
    Estimate,
    Judgement,
    allowing_for_skew,
    estimate,
    judge_alone,
    judge_together,
    paired,
    seeds_to_settle,
)

MISSING = "missing"
"""The kind of doubt about trips that only the other side has, where no count of lost vehicles shows them."""
_NEGLIGIBLE = 0.1
"""The share of a lead up to which a doubt, at its worst, does not change the conclusion."""
_TELLING_SHARE = 0.01
"""Of a run's vehicles. Fewer lost, unfinished or teleported ones matter only if they cast doubt on a lead."""
_Name = TypeVar("_Name")


class Side(NamedTuple):
    """The runs that count, by seed, of a strategy or of one value of a setting."""

    name: str
    runs: Mapping[Any, StoredRun]

    @property
    def stored(self) -> list[StoredRun]:
        """The runs themselves, where several stand as one."""
        return [part for run in self.runs.values() for part in run.parts]


class Doubt(NamedTuple):
    """Something that makes the faster side's trips look short, by enough to matter."""

    kind: str  # One of SHORTENING, or MISSING.
    faster: float  # How much of it each side has.
    slower: float
    decisive: bool  # It could explain the whole lead, so there is no verdict.


@dataclass(eq=False)
class Pair:
    """Made by `judge_pairs`. Every difference is ours minus theirs."""

    our_side: Side
    their_side: Side
    _by_chance_alone: Judgement  # Of mean trip time, before any doubt is weighed.
    _pairs_in_study: int
    _meant_alike: bool  # The sides should differ in their strategies alone.

    @property
    def ours(self) -> str:
        return self.our_side.name

    @property
    def theirs(self) -> str:
        return self.their_side.name

    @property
    def faster(self) -> str:
        """The side with the lower mean trip time, however unsure that is."""
        return self._faster_first[0].name

    @property
    def trip(self) -> Judgement:
        """The judgement of mean trip time."""
        return self._by_chance_alone.spoil() if self.spoilt else self._by_chance_alone

    @property
    def changes_s(self) -> dict[Any, float]:
        """The difference in mean trip time in each seed that both sides completed."""
        return _changes_s(self.our_side, self.their_side)

    @property
    def vehicle_hours(self) -> Estimate:
        """The difference in the time of all the trips of a run."""
        trips = estimate(by_seed(self.their_side.runs, "vehicles").values())
        return self.trip.difference.change.times(trips.mean / 3600) if trips.n else trips

    @property
    def seeds_needed(self) -> int:
        """About how many in all would settle a difference that is unclear. 0 if there is nothing to settle."""
        if self.trip.outcome not in ("no clear difference", "may be chance"):
            return 0
        return seeds_to_settle(list(self.changes_s.values()), self._pairs_in_study)

    @property
    def spoilt(self) -> bool:
        return self.unfair or any(doubt.decisive for doubt in self.doubts)

    @property
    def unfair(self) -> bool:
        """Whether the sides met other conditions, so that no difference can be put down to their strategies."""
        return any(each.decisive for each in self.unlike)

    @property
    def provisional(self) -> bool:
        """Whether the lead is open: the faster side has more unfinished trips, or the slower was held back."""
        return any(doubt.kind == "unfinished" for doubt in self.doubts) or self.loser_handicapped

    @property
    def is_sure(self) -> bool:
        return self.trip.clear and not self.provisional

    @property
    def loser_handicapped(self) -> bool:
        return any(map(handicaps, self._faster_first[1].stored))

    @cached_property
    def unlike(self) -> list[Unlike]:
        """The conditions that the sides did not share, each as in the first seed in which it differs."""
        found: dict[str, Unlike] = {}
        for seed, ours in self.our_side.runs.items():
            if self._meant_alike and seed in self.their_side.runs:
                for runs in zip(ours.parts, self.their_side.runs[seed].parts, strict=False):
                    for each in unlike_conditions(*runs):
                        found.setdefault(each.what, each)
        return list(found.values())

    @cached_property
    def doubts(self) -> list[Doubt]:
        """Empty if neither side leads."""
        if not self._by_chance_alone.direction:
            return []
        return list(_doubts(*self._faster_first))

    def judgement(self, key: Key) -> Judgement:
        """Of any measure. It is the same wherever it is shown."""
        if key == TRIP:
            return self.trip
        if key in self._telling:
            return self._telling[key]
        return self._details.get(key) or judge_alone(paired({}, {}))

    def worse(self) -> Iterator[tuple[Measure, Judgement]]:
        """The measures besides mean trip time in which ours is worse, clearly or perhaps by chance."""
        for measure in telling_measures(self._runs):
            if measure.key == DISTANCE and VEHICLE_KM in self._telling:  # The two say the same.
                continue
            judgement = self._telling[measure.key]
            is_higher = judgement.direction == "higher" and judgement.outcome in ("clear", "may be chance")
            if is_higher and measure.less_is_better:
                yield measure, judgement

    def judge_further(self, differences: Mapping[_Name, Difference], *, passed_over: int = 0) -> dict[_Name, Judgement]:
        """Judge a family of differences between the two sides, other than that in mean trip time.

        A clear difference in trip time shows that the sides differ, and the question is only in what. Without one,
        they may be equal, and the evidence has to be overwhelming.
        """
        level = LEVEL if self._by_chance_alone.clear else OVERWHELMING / self._pairs_in_study
        judgements = judge_together(differences, level=level, passed_over=passed_over)
        if not self.spoilt:
            return judgements
        return {name: each if name in LOST else each.spoil() for name, each in judgements.items()}

    @cached_property
    def _telling(self) -> dict[Key, Judgement]:
        return self._judge_measures(telling_measures(self._runs))

    @cached_property
    def _details(self) -> dict[Key, Judgement]:
        """A family of their own, so that a city with many vehicle types does not blunt the verdict."""
        return self._judge_measures(details_by_type(self._runs))

    def _judge_measures(self, measures: Sequence[Measure]) -> dict[Key, Judgement]:
        differences = {measure.key: _difference(self.our_side, self.their_side, measure.key) for measure in measures}
        return self.judge_further(differences)

    @property
    def _runs(self) -> list[StoredRun]:
        return [*self.our_side.runs.values(), *self.their_side.runs.values()]

    @property
    def _faster_first(self) -> tuple[Side, Side]:
        if self._by_chance_alone.difference.change.mean < 0:
            return self.our_side, self.their_side
        return self.their_side, self.our_side


def judge_pairs(
    sides: Sequence[tuple[Side, Side]], *, passed_over: int = 0, meant_alike: bool = False, skewed: bool = False
) -> list[Pair]:
    """Judge all the pairs of a study, each as ours and theirs. They were picked from among `passed_over` more.

    Sides that are `meant_alike` should differ in their strategies alone, and get no verdict if they do not.
    Their differences are `skewed` if each seed has an accident of its own.
    """
    differences = {index: _difference(ours, theirs, TRIP) for index, (ours, theirs) in enumerate(sides)}
    if skewed:
        changes_s = [list(_changes_s(*each).values()) for each in sides]
        differences = {index: allowing_for_skew(each, changes_s[index]) for index, each in differences.items()}
    judgements = judge_together(differences, passed_over=passed_over)
    total = max(sum(each.change.n > 1 for each in differences.values()), 1) + passed_over
    return [Pair(ours, theirs, judgements[index], total, meant_alike) for index, (ours, theirs) in enumerate(sides)]


def is_telling(runs: Sequence[StoredRun], key: str) -> bool:
    """Whether any of these runs has so many of one of SHORTENING that no mean may be given without saying so."""
    return any((run.fact(key) or 0) > _TELLING_SHARE * (run.fact("vehicles") or 0) for run in runs)


def _difference(ours: Side, theirs: Side, key: Key) -> Difference:
    return paired(by_seed(ours.runs, key), by_seed(theirs.runs, key))


def _changes_s(ours: Side, theirs: Side) -> dict[Any, float]:
    their_trips_s = by_seed(theirs.runs, TRIP)
    our_trips_s = by_seed(ours.runs, TRIP)
    return {seed: trip_s - their_trips_s[seed] for seed, trip_s in our_trips_s.items() if seed in their_trips_s}


def _doubts(faster: Side, slower: Side) -> Iterator[Doubt]:
    """Whatever makes trips look short, and the faster side has enough more of to change the conclusion."""
    seeds = {seed: (run, slower.runs[seed]) for seed, run in faster.runs.items() if seed in slower.runs}
    counts = {kind: _difference(faster, slower, kind) for kind in SHORTENING}
    higher = {kind: each for kind, each in counts.items() if each.change.mean > 0}
    lost = {seed: _more_lost(*runs) for seed, runs in seeds.items()}
    excess = {
        seed: lost[seed] + sum(_more(kind, *runs) for kind in higher.keys() - LOST) for seed, runs in seeds.items()
    }
    if _is_negligible(faster, slower, excess):
        return
    decisive = any(lost.values()) and _charged(faster, slower, lost).direction != "lower"
    if any(lost.values()) and not higher.keys() & LOST.keys():
        yield Doubt(MISSING, max(lost.values()), 0, decisive)
    for kind, each in higher.items():
        yield Doubt(kind, each.ours, each.theirs, decisive and kind in LOST)


def _more(kind: str, ours: StoredRun, theirs: StoredRun) -> float:
    return max((ours.fact(kind) or 0) - (theirs.fact(kind) or 0), 0)


def _more_lost(ours: StoredRun, theirs: StoredRun) -> float:
    """How many more vehicles are missing from our mean, or in it with part of a trip.

    A vehicle that was never even loaded shows only as a trip fewer than the other run has.
    """
    return max(_lost(ours) - _lost(theirs), _kept(theirs) - _kept(ours), 0)


def _lost(run: StoredRun) -> float:
    return sum(run.fact(key) or 0 for key in LOST)


def _kept(run: StoredRun) -> float:
    return (run.fact("vehicles") or 0) - (run.fact("removed") or 0)


def _is_negligible(faster: Side, slower: Side, excess: Mapping[Any, float]) -> bool:
    """Whether the lead stands, and hardly shrinks, when all these trips are charged."""
    if not all(run.fact("end_s") for run in faster.runs.values()):  # There is nothing to charge them with.
        return False
    lead_s = -_difference(faster, slower, TRIP).change.mean
    charged = _charged(faster, slower, excess)
    return charged.direction == "lower" and -charged.difference.change.mean > (1 - _NEGLIGIBLE) * lead_s


def _charged(faster: Side, slower: Side, excess: Mapping[Any, float]) -> Judgement:
    """The lead when this many of each seed's trips are charged the whole length of the run."""
    charged_s = by_seed(faster.runs, TRIP)
    for seed, vehicles in excess.items():
        runs = faster.runs[seed], slower.runs[seed]
        length_s = max((run.fact("end_s") or 0) - (run.fact("begin_s") or 0) for run in runs)
        charged_s[seed] += vehicles * length_s / (runs[0].fact("vehicles") or 1)
    return judge_alone(paired(charged_s, by_seed(slower.runs, TRIP)))

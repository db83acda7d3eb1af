"""Which two runs a replay shows, and what it says about them to a reader who has never heard of SUMO."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.strategies import BDRP
from bdrp_sumo.reports.page import plain
from bdrp_sumo.reports.page.words import listing, sentences, takes
from bdrp_sumo.results.incident_words import Event, effect


class Match(NamedTuple):
    """The reference and the strategy that is judged against it, on one seed."""

    case: Case
    theirs: StoredRun
    ours: StoredRun

    @property
    def runs(self) -> tuple[StoredRun, StoredRun]:
        return self.theirs, self.ours

    @property
    def pair(self) -> Pair:
        """The two strategies over all seeds."""
        return self.case.pair(self.ours.strategy, self.theirs.strategy)


def pick(case: Case) -> Match | None:
    """The seed with the median difference. Of two in the middle, the one that is kinder to the reference."""
    last_first = reversed(case.strategies[1:])
    for strategy in sorted(last_first, key=lambda strategy: strategy != BDRP.name):
        pair = case.pair(strategy, case.strategies[0])
        if changes_s := pair.changes_s:
            seed = sorted(changes_s, key=changes_s.__getitem__)[len(changes_s) // 2]
            return Match(case, pair.their_side.runs[seed], pair.our_side.runs[seed])
    return None


def typical(cases: Sequence[Case]) -> Case | None:
    """Of those that can be replayed, the one with the median gain. Of two in the middle, that with the greater."""
    matches = sorted(filter(None, map(pick, cases)), key=lambda match: -match.pair.trip.difference.percent.mean)
    return matches[len(matches) // 2].case if matches else None


def headline(match: Match) -> tuple[str, str, str]:
    """The words that lead up to the result, the result, and its tone. All seeds decide, not the one that is shown."""
    pair = match.pair
    trip = pair.trip
    lead = f"With {plain.named(pair.ours)},"
    if trip.outcome == "spoilt":
        why = "The two sides met different conditions:" if pair.unfair else "The faster side lost too many vehicles:"
        return why, "no fair comparison", ""
    if trip.outcome == "no clear difference":
        return f"{lead} trips are", "not clearly faster or slower", ""
    if not trip.direction:
        return f"{lead} trips take", "about the same time", ""
    size = plain.percent(trip.difference.percent.mean)
    is_faster = trip.direction == "lower"
    result = f"{size} {'less' if is_faster else 'more'} time"
    verb = "in one trial took" if trip.outcome == "one seed" else takes(pair)
    if trip.outcome == "may be chance" or pair.provisional:
        return f"{lead} trips {verb}", result, ""
    return f"{lead} trips {verb}", result, "better" if is_faster else "worse"


def evidence(match: Match) -> str:
    """The figures behind the headline, and how far it can be trusted."""
    case, theirs, ours = match
    difference = match.pair.trip.difference
    share = plain.advised(case, ours.strategy)
    return sentences(
        f"In a simulation of {case.place}{share and f' in which {share}'}, the average trip takes "
        f"{_duration(difference.ours)}, against {_duration(difference.theirs)} with {plain.named(theirs.strategy)}.",
        ours.measured and f"The figures count only {ours.measured}, and the maps show all traffic.",
        plain.tally(match.pair, plain.named, "trial"),
        "The maps show a typical trial." if difference.change.n > 1 else "",
    )


def cautions(match: Match) -> Iterator[str]:
    """What a reader must know beside the headline."""
    yield from plain.cautions([match.case], [match.pair])
    yield from _faster_but_hidden(match)


def _faster_but_hidden(match: Match) -> Iterator[str]:
    case, theirs, ours = match
    hidden = [other for other in case.strategies if other not in (theirs.strategy, ours.strategy)]
    ahead: dict[str, list[str]] = {}
    for other in hidden:
        pair = case.pair(other, ours.strategy)
        if pair.trip.direction and pair.faster == other:
            how = "perhaps faster" if pair.trip.outcome == "may be chance" else "faster"
            ahead.setdefault(how, []).append(plain.named(other))
    for how, names in ahead.items():
        yield f"Not shown, and {how} than {plain.named(ours.strategy)}: {listing(names, 4)}."


def incident_words(event: Event, first_s: float, last_s: float) -> str:
    """Its times are those of the replay's clock, which starts at `first_s`."""
    incident = event.incident
    begin = _duration(incident.begin_s - first_s) if incident.begin_s > first_s else "the start"
    end = _duration(incident.end_s - first_s) if incident.end_s < last_s else "the end"
    return f"{plain.capital(event.place)} is {effect(incident)} from {begin} to {end}."


def _duration(time_s: float) -> str:
    minutes, seconds = divmod(round(time_s), 60)
    hours, minutes = divmod(minutes, 60)
    parts = {"h": hours, "min": minutes, "s": seconds}
    return "\u00a0".join(f"{amount}\u00a0{unit}" for unit, amount in parts.items() if amount) or "0\u00a0s"

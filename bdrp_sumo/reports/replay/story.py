"""Which two runs a replay shows, and what it says about them to a reader who has never heard of SUMO."""

from collections.abc import Iterator
from typing import NamedTuple

from bdrp_sumo.judging.pairs import Pair, is_telling
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.strategies import BDRP, STRATEGIES
from bdrp_sumo.reports.page.words import count, listing, number, takes
from bdrp_sumo.results.incident_words import effect

_COUNTS = {
    "unfinished": "Trips that never arrived, and count only with their time so far",
    "removed": "Vehicles that the simulation took off the road on their way",
    "discarded": "Vehicles that never got to set off, and are in no average",
    "teleports": "Stuck vehicles that the simulation lifted over a jam, which shortens trips",
}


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


def title(strategy: str) -> str:
    record = STRATEGIES.get(strategy)
    if str(strategy) != strategy:
        return str(strategy)
    return record.title if record and record.title else f"Strategy “{strategy}”"


def meaning(strategy: str) -> str:
    return STRATEGIES[strategy].motto if strategy in STRATEGIES else ""


def _named(strategy: str) -> str:
    if str(strategy) != strategy:
        return f"“{strategy}”"
    return title(strategy)[0].lower() + title(strategy)[1:]


def headline(match: Match) -> tuple[str, str, str]:
    """The words that lead up to the result, the result, and its tone. All seeds decide, not the one that is shown."""
    pair = match.pair
    trip = pair.trip
    lead = f"With {_named(pair.ours)},"
    if trip.outcome == "spoilt":
        why = "The two sides met different conditions:" if pair.unfair else "The faster side lost too many vehicles:"
        return why, "no fair comparison", ""
    if trip.outcome == "no clear difference":
        return f"{lead} trips are", "not clearly faster or slower", ""
    if not trip.direction:
        return f"{lead} trips take", "about the same time", ""
    percent = abs(trip.difference.percent.mean)
    size = number(round(percent) if percent >= 1 else percent, "%")
    is_faster = trip.direction == "lower"
    result = f"{size} {'less' if is_faster else 'more'} time"
    verb = "in one trial took" if trip.outcome == "one seed" else takes(pair)
    if trip.outcome == "may be chance" or pair.provisional:
        return f"{lead} trips {verb}", result, ""
    return f"{lead} trips {verb}", result, "better" if is_faster else "worse"


def evidence(match: Match) -> str:
    """How far the headline can be trusted."""
    difference = match.pair.trip.difference
    text = (
        f"In a simulation of {match.case.name(short=True)}, the average trip takes {_duration(difference.ours)}, "
        f"against {_duration(difference.theirs)} with {_named(match.theirs.strategy)}."
    )
    if match.ours.measured:
        text += f" The figures count only {match.ours.measured}, and the maps show all traffic."
    if difference.change.n < 2:
        return f"{text} This is one trial, so it may be chance."
    changes = match.pair.changes_s.values()
    tally = {"faster": sum(each < 0 for each in changes), "slower": sum(each > 0 for each in changes)}
    tally["the same"] = len(changes) - sum(tally.values())
    outcomes = listing(f"{word} in {n}" for word, n in tally.items() if n)
    text += f" {title(match.ours.strategy)} was {outcomes} of {len(changes)} trials."
    if match.pair.trip.outcome == "may be chance":
        text += " With so few trials, that may be chance."
    return f"{text} The maps show a typical trial."


def cautions(match: Match) -> Iterator[str]:
    """What a reader must know beside the headline."""
    case, theirs, ours = match
    for strategy in (theirs.strategy, ours.strategy):
        counted = case.counted(strategy).values()
        if locked := sum(run.gridlocked for run in counted):
            yield f"With {_named(strategy)}, {locked} of {count(len(counted), 'trial')} ended in gridlock."
        if failed := len(case.runs[strategy]) - len(counted):
            yield f"With {_named(strategy)}, {count(failed, 'trial')} gave no result and cannot be counted."
    if match.pair.loser_handicapped:
        yield "The slower side could not run at its best. The report says why."
    if run := case.unsettled_run:
        name = _named(run.strategy)
        yield f"With {name}, drivers ignore even the queues of every day. Real ones learn to avoid them."
    for key in _COUNTS:
        if _could_change_the_result(match, key):
            yield from _both(match, key)
    yield from _faster_but_hidden(match)


def _faster_but_hidden(match: Match) -> Iterator[str]:
    case, theirs, ours = match
    hidden = [other for other in case.strategies if other not in (theirs.strategy, ours.strategy)]
    ahead: dict[str, list[str]] = {}
    for other in hidden:
        pair = case.pair(other, ours.strategy)
        if pair.trip.direction and pair.faster == other:
            how = "perhaps faster" if pair.trip.outcome == "may be chance" else "faster"
            ahead.setdefault(how, []).append(_named(other))
    for how, names in ahead.items():
        yield f"Not shown, and {how} than {_named(ours.strategy)}: {listing(names, 4)}."


def small_print(match: Match) -> Iterator[str]:
    """The counts that are too small for `cautions`."""
    for key in _COUNTS:
        if not _could_change_the_result(match, key):
            yield from _both(match, key)


def _could_change_the_result(match: Match, key: str) -> bool:
    runs = [run for shown in match.runs for run in match.case.counted(shown.strategy).values()]
    return is_telling(runs, key) or any(doubt.kind == key for doubt in match.pair.doubts)


def _both(match: Match, key: str) -> Iterator[str]:
    each = match.pair.judgement(key).difference
    if each.ours > 0 or each.theirs > 0:
        yield (
            f"{_COUNTS[key]}: {number(each.theirs)} per trial with {_named(match.theirs.strategy)}, "
            f"{number(each.ours)} with {_named(match.ours.strategy)}."
        )


def incident_words(incident: Incident, place: str, first_s: float, last_s: float) -> str:
    """Its times are those of the replay's clock, which starts at `first_s`."""
    begin = _duration(incident.begin_s - first_s) if incident.begin_s > first_s else "the start"
    end = _duration(incident.end_s - first_s) if incident.end_s < last_s else "the end"
    return f"{place[0].upper()}{place[1:]} is {effect(incident)} from {begin} to {end}."


def _duration(time_s: float) -> str:
    minutes, seconds = divmod(round(time_s), 60)
    hours, minutes = divmod(minutes, 60)
    parts = {"h": hours, "min": minutes, "s": seconds}
    return "\u00a0".join(f"{amount}\u00a0{unit}" for unit, amount in parts.items() if amount) or "0\u00a0s"

"""Words for a reader who has never seen a simulator. The summary, the replay and the report's opening share them."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from statistics import fmean

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.pairs import Pair, is_telling
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import INCIDENTS, Case
from bdrp_sumo.model.incident import Incident, clock_time
from bdrp_sumo.model.strategies import NONE, STRATEGIES, record_of
from bdrp_sumo.reports.page.words import count, listing, number, span
from bdrp_sumo.results.incident_words import effect

Naming = Callable[[str], str]
"""What a page calls a strategy within a sentence."""

_MOST_NAMED = 3
_COUNTS = {
    "unfinished": "Trips that never arrived, and count only with their time so far",
    "removed": "Vehicles that the simulation took off the road on their way",
    "discarded": "Vehicles that never got to set off, and are in no average",
    "teleports": "Stuck vehicles that the simulation lifted over a jam, which shortens trips",
}
_KINDS = {
    "residential": "residential streets",
    "living_street": "living streets",
    "unclassified": "minor roads",
    "motorway": "motorways",
}


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def title(strategy: str) -> str:
    """The user's label, or else our own words for it."""
    record = STRATEGIES.get(strategy)
    if str(strategy) != strategy:
        return str(strategy)
    return record.title if record and record.title else f"Strategy “{strategy}”"


def named(strategy: str) -> str:
    if str(strategy) != strategy:
        return f"“{strategy}”"
    return title(strategy)[0].lower() + title(strategy)[1:]


def meaning(strategy: str) -> str:
    return STRATEGIES[strategy].motto if strategy in STRATEGIES else ""


def minutes(time_s: float) -> str:
    """Such as "7.2 minutes", or "12 seconds" for less than one."""
    if time_s < 59.5:
        return count(round(time_s) or round(time_s, 2), "second")
    return count(round(time_s / 60, 1), "minute")


def percent(value: float) -> str:
    """Without its sign."""
    return number(round(abs(value)) or abs(value), "%")


def road_kind(kind: str) -> str:
    """OpenStreetMap's classes as people call them. Any other stays as it is."""
    name = kind.partition("|")[0].removeprefix("highway.")
    if name == kind:
        return kind
    return _KINDS.get(name) or f"{name.replace('_link', ' slip').replace('_', ' ')} roads"


def when(incident: Incident) -> str:
    """Such as "from minute 5 to 20", or "from 15:30 on" if it was typed so."""
    if not incident.begin_s and math.isinf(incident.end_s):
        return "throughout"
    begin, end = (
        "on" if math.isinf(time_s) else clock_time(time_s) if incident.clock else number(time_s / 60)
        for time_s in (incident.begin_s, incident.end_s)
    )
    return f"from {'' if incident.clock else 'minute '}{begin} {end if end == 'on' else f'to {end}'}"


def happened(case: Case) -> str:
    """Such as "High Street is closed from 7:00 to 8:00". Empty if nothing happened, or its files are gone."""
    with suppress(BdrpError):
        for run in case.counted_runs[:1]:
            events = (event for event in run.events if event.incident not in run.missed_incidents)
            told = (f"{event.place} is {effect(event.incident)} {when(event.incident)}" for event in events)
            return listing(told, _MOST_NAMED + 1)
    return ""


def advised(case: Case, strategy: str = "") -> str:
    """Such as "30% of drivers get advice", by default under the last strategy. Empty if its runs do not tell."""
    runs = case.side(strategy or next(reversed(case.strategies), "")).stored
    if not (runs and (settings := runs[0].summary.get("settings"))):
        return ""
    share = case.values.get("penetration", settings["penetration"])
    if settings["include_types"] or settings["exclude_types"]:
        share = _mean(runs, "connected") / (_mean(runs, "vehicles") or 1)
    return "all drivers get advice" if share == 1 else f"{percent(100 * share)} of drivers get advice"


def case_words(case: Case, cases: Sequence[Case]) -> str:
    """What tells a case from the others."""
    parts = [case.place] if len({each.scenario for each in cases} - {""}) > 1 and case.scenario else []
    for key, value in case.values.items():
        if len({str(each.values.get(key)) for each in cases}) == 1:
            continue
        if key in case.labels and case.scenario:
            parts.append(case.labels[key])
        elif key == INCIDENTS and case.scenario:
            parts.append(happened(case) or "no incident")
        elif key == INCIDENTS:
            parts.append("no incident" if case.is_calm else "with incidents")
        elif key == "penetration":
            parts.append(advised(case) or f"{value:.0%} of drivers get advice")
        elif key == "scale":
            parts.append(f"{value:.0%} of the traffic")
        else:
            parts.append(case.labels.get(key) or f"{key} = {case.value_name(key)}")
    return ", ".join(parts) or case.name(short=True)


def conditions(cases: Sequence[Case], name: Naming) -> Iterator[str]:
    """Sentences on what all these cases share: who gets advice, the incidents, and the streets to keep off."""
    shares = set(map(advised, cases))
    if len(shares) == 1 and any(shares) and cases[0].strategies != [NONE.name]:
        yield f"{capital(shares.pop())}."
    if len({run.incidents for case in cases for run in case.counted_runs}) == 1 and (told := happened(cases[0])):
        yield f"{capital(told)}."
    runs = {run.strategy: run for case in cases for run in case.counted_runs if run.summary}
    avoid = {key: run.provenance.get("avoid", run.summary["settings"].get("avoid")) for key, run in runs.items()}
    rerouting = [key for key, run in runs.items() if run.summary["strategy"] != NONE.name]
    obeying = [key for key in rerouting if avoid[key] and record_of(runs[key].summary["strategy"]).steers]
    if streets := listing(dict.fromkeys(road_kind(each) for key in rerouting for each in avoid[key] or ()), 3):
        if obeying:
            yield f"With {listing(map(name, obeying))}, advice keeps off {streets}."
        if others := [key for key in rerouting if key not in obeying]:
            fails = "it does not" if obeying else f"advice cannot keep off {streets}"
            yield f"With {listing(map(name, others))}, {fails}."


def tally(pair: Pair, name: Naming, unit: str) -> str:
    """A sentence on how often ours won, and whether that can be luck."""
    changes_s = pair.changes_s.values()
    if len(changes_s) < 2:
        return f"This is one {unit}, so it may be chance."
    found = {"faster": sum(each < 0 for each in changes_s), "slower": sum(each > 0 for each in changes_s)}
    found["the same"] = len(changes_s) - sum(found.values())
    outcomes = listing(f"{word} in {times}" for word, times in found.items() if times)
    luck = {
        "clear": ": too steady a gap to be luck",
        "may be chance": f", but with so few {unit}s that may be chance",
        "no clear difference": ", but the gap varies too much to rule out luck",
    }.get(pair.trip.outcome, "")
    return f"Against {name(pair.theirs)}, {name(pair.ours)} was {outcomes} of {len(changes_s)} {unit}s{luck}."


def in_a_word(pair: Pair) -> str:
    """What ours is against theirs."""
    if pair.trip.outcome in ("spoilt", "no pairs"):
        return "not fairly comparable"
    if not pair.trip.direction:
        return "the same" if pair.trip.is_nil else "not clearly different"
    return f"{'' if pair.is_sure else 'perhaps '}{'faster' if pair.faster == pair.ours else 'slower'}"


def over_cases(pairs: Sequence[Pair]) -> str:
    """Such as "7% to 8% faster in 2 of 3 cases and not clearly different in 1"."""
    found: dict[str, list[float]] = {}
    for pair in sorted(pairs, key=lambda pair: (not pair.is_sure, pair.trip.difference.change.mean)):
        found.setdefault(in_a_word(pair), []).append(abs(pair.trip.difference.percent.mean))
    parts = []
    for word, sizes in found.items():
        doubt, _, way = word.rpartition(" ")
        sized = f"{doubt} {span(sizes, percent)} {way}".strip() if way in ("faster", "slower") else word
        parts.append(f"{sized} in {len(sizes)}")
    parts[0] += f" of {count(len(pairs), 'case')}"
    return listing(parts)


def cautions(cases: Sequence[Case], pairs: Sequence[Pair]) -> Iterator[str]:
    """What could change the result of these pairs, which are of the same two strategies."""
    for strategy in (pairs[0].theirs, pairs[0].ours):
        runs = [run for case in cases for run in case.runs.get(strategy, {}).values()]
        counted = [run for run in runs if not run.problem]
        if locked := sum(run.gridlocked for run in counted):
            yield f"With {named(strategy)}, {locked} of {count(len(counted), 'trial')} ended in gridlock."
        if failed := len(runs) - len(counted):
            yield f"With {named(strategy)}, {count(failed, 'trial')} gave no result and cannot be counted."
    if any(pair.loser_handicapped for pair in pairs):
        yield "The slower side could not run at its best. The report says why."
    if run := next(filter(None, (case.unsettled_run for case in {c.scenario: c for c in cases}.values())), None):
        yield (
            f"With {named(run.strategy)}, drivers ignore even the queues of every day. Real ones learn to avoid them, "
            "and may gain less."
        )
    yield from shortened(pairs, telling=True)


def shortened(pairs: Sequence[Pair], *, telling: bool) -> Iterator[str]:
    """The counts of what makes trips look short: those that could change the result, or the others."""
    ours = [run for pair in pairs for run in pair.our_side.stored]
    theirs = [run for pair in pairs for run in pair.their_side.stored]
    doubts = {doubt.kind for pair in pairs for doubt in pair.doubts}
    for key, words in _COUNTS.items():
        if (key in doubts or is_telling(ours + theirs, key)) == telling and _mean(ours + theirs, key):
            yield (
                f"{words}: {number(_mean(theirs, key))} per trial with {named(pairs[0].theirs)}, "
                f"{number(_mean(ours, key))} with {named(pairs[0].ours)}."
            )


def _mean(runs: Sequence[StoredRun], key: str) -> float:
    return fmean(run.fact(key) or 0 for run in runs) if runs else 0.0

"""The verdict on one case. `judging` decides, and this finds the words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.pooling import Pool
from bdrp_sumo.judging.ranking import leader_of, main_pairs
from bdrp_sumo.judging.runs import DRIVING, TRIP_DIGITS, WAIT, by_seed
from bdrp_sumo.judging.statistics import MOST_SEEDS, Estimate, estimate
from bdrp_sumo.judging.study import INCIDENTS, Case
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.page.plain import in_a_word
from bdrp_sumo.reports.page.words import ONE_SEED, called, count, interval, listing, number, sentences, takes
from bdrp_sumo.reports.sections import caveats, side_effects

NO_RESULT = Text("No run gave a result.", "verdict", "There is no verdict.")
_TELLING_WAIT = 0.05


def case_verdict(case: Case) -> Iterator[Text]:
    if not case.strategies:
        yield NO_RESULT
        return
    if not case.pairs:
        yield _lone_strategy(case)
        return
    main = main_pairs(case)
    texts = [pair_verdict(case, pair, brief=pair is not main[0]) for pair in main]
    if len(case.pairs) > 1:
        leader = _leader(case)
        texts.insert(0 if leader.kind == "verdict" else len(texts), leader)
    yield from texts
    for base, variants in case.families.items():
        pairs = [case.pair(variant, base) for variant in variants]
        if any(pair not in main for pair in pairs):
            yield _variants(base, pairs)


def pair_verdict(case: Case, pair: Pair, *, brief: bool = False) -> Text:
    return Text(_pair_evidence(case, pair, brief=brief), "plain" if brief else "verdict", _pair_head(pair))


def _lone_strategy(case: Case) -> Text:
    strategy = case.strategies[0]
    mean = case.mean(strategy)
    sure = f"95% interval {interval(mean, 's')}, {mean.n} seeds." if mean.n > 1 else "One seed gives no interval."
    head = f"Mean trip time under {called(strategy)} is {number(mean.mean, 's')}."
    return Text(f"{sure} No other strategy has a result to compare it with.", "verdict", head)


def _leader(case: Case) -> Text:
    leader = leader_of(case)
    name = called(leader.name, explained=True)
    mean = _trip(leader.mean_s)
    if leader.fewer_seeds:
        mean += f" on the {count(leader.fewer_seeds, 'seed')} that all completed"
    if others := listing(map(called, leader.level_with)):
        text = f"{name} has the lowest mean trip time, {mean}, but its lead over {others} is not beyond doubt."
        return Text(text, head="No single winner.")
    parts = [f"Its mean trip time, {mean}, is below that of every other strategy."]
    reference = case.strategies[0]
    if leader.name != reference and (pair := case.pair(leader.name, reference)) is not main_pairs(case)[0]:
        parts.append(f"It is {number(-pair.trip.difference.percent.mean, '%')} below that of {called(reference)}.")
        parts.append(_clearly_worse(pair))
    return Text(sentences(*parts), "verdict", f"{name} is fastest.")


def _trip(time_s: float) -> str:
    return number(time_s, "s", digits=TRIP_DIGITS)


def _pair_head(pair: Pair) -> str:
    trip = pair.trip
    ours = pair.ours
    theirs = called(pair.theirs, explained=True)
    if trip.outcome == "no pairs":
        return f"{ours} and {theirs} cannot be compared."
    if trip.outcome == "identical":
        return f"No difference between {ours} and {theirs}."
    if trip.outcome == "no clear difference":
        return f"No clear difference between {ours} and {theirs}."
    if trip.outcome == "spoilt":
        lost = any(doubt.decisive for doubt in pair.doubts)
        why = f"{called(pair.faster)} lost more vehicles" if lost else "they ran under different conditions"
        return f"No verdict on {ours} against {theirs}: {why}."
    size = number(abs(trip.difference.percent.mean), "%")
    time = {"lower": f"{size} less time", "higher": f"{size} more time", "": "no more time"}[trip.direction]
    if trip.outcome == "one seed":
        return f"In one seed, trips under {ours} took {time} than under {theirs}."
    return f"Trips under {ours} {takes(pair)} {time} than under {theirs}."


def _pair_evidence(case: Case, pair: Pair, *, brief: bool = False) -> str:
    trip = pair.trip
    difference = trip.difference
    change = difference.change
    if trip.outcome == "no pairs":
        return "They completed no seed in common."
    if trip.outcome == "identical":
        equal = f"Mean trip time is {_trip(difference.ours)} under both, and equal in each of {change.n} seeds."
        return sentences(equal, caveats.doubts(pair))
    means = f"Mean trip time is {_trip(difference.ours)} against {_trip(difference.theirs)}"
    if trip.outcome == "spoilt":
        return f"{means}. {caveats.doubts(pair)}"
    if trip.outcome == "one seed":
        parts = [f"{means}."] if brief else [f"{means}.", _in_all(case, pair), _split(pair), ONE_SEED]
        return sentences(*parts, caveats.doubts(pair))
    size = number(change.mean, "s", signed=True)
    span = f"95% interval {interval(change, 's', signed=True)}"
    if brief:
        parts = [f"The difference is {size} ({span}).", _clearly_worse(pair)]
    else:
        parts = [f"{means}, a difference of {size} ({span}, {change.n} paired {case.unit}s).", _in_all(case, pair)]
        parts.append(_split(pair) if trip.direction else "")
    if change.low == change.high:
        parts.append("Every seed gave the same difference, so the seeds say nothing about how far it carries.")
    if trip.outcome == "may be chance":
        corrected = "" if brief else f" (Holm-adjusted p = {trip.adjusted_p:.2f})"
        parts.append(f"Given all the comparisons made, it may be chance{corrected}.")
    if isinstance(case, Pool):
        parts.append(_case_by_case(case, pair))
    parts.append(settling(pair.seeds_needed, case.unit))
    return sentences(*parts, caveats.doubts(pair))


def _clearly_worse(pair: Pair) -> str:
    measures = listing(side_effects.higher(pair, clearly=True), 5)
    return measures and f"Clearly worse under {pair.ours}: {measures}."


def settling(seeds: int, unit: str, what: str = "it") -> str:
    if seeds >= MOST_SEEDS:
        return f"Even {count(MOST_SEEDS, unit)} might not settle {what}."
    return f"About {count(seeds, unit)} in all would settle {what}." if seeds else ""


def _in_all(case: Case, pair: Pair) -> str:
    """The difference in per cent, and in vehicle-hours over the trips of one run, or of one run of each case."""

    def signed(value: Estimate, unit: str) -> str:
        span = f" ({interval(value, signed=True)})" if value.n > 1 else ""
        return number(value.mean, unit, signed=True) + span

    text = f"That is {signed(pair.trip.difference.percent, '%')}"
    hours = pair.vehicle_hours
    if hours.n and isinstance(case, Pool):
        text += f", or {signed(hours.times(len(case.cases)), 'vehicle-hours')} over the {case.over} together"
    elif hours.n:
        trips = estimate(by_seed(pair.their_side.runs, "vehicles").values())
        text += f", or {signed(hours, 'vehicle-hours')} over the {count(round(trips.mean), 'trip')} of a run"
    return f"{text}."


def _case_by_case(pool: Pool, pair: Pair) -> str:
    """In how many cases the faster was ahead, and whether one of them makes most of its lead."""
    sign = 1 if pair.faster == pair.ours else -1
    gains_h = {case: sign * gain_h for case, gain_h in pool.gains_h(pair).items()}
    ahead = sum(sign * case.pair(pair.ours, pair.theirs).trip.difference.change.mean < 0 for case in gains_h)
    text = f"{called(pair.faster)} is ahead in {ahead} of {len(gains_h)}"
    most = max(gains_h, key=gains_h.__getitem__)
    if len(gains_h) > 2 and 2 * gains_h[most] > sum(gains_h.values()) > 0:
        name = most.labels.get(INCIDENTS) or most.name(short=True)
        text += f", and over half of its lead comes from one ({name})"
    return f"{text}."


def _split(pair: Pair) -> str:
    """The difference as waiting to depart and driving. Empty if the wait hardly differs, or was not recorded."""
    total = pair.trip.difference.change
    wait = pair.judgement(WAIT).difference.change
    driving = pair.judgement(DRIVING).difference.change
    if wait.n < total.n or not total.mean or abs(wait.mean) < _TELLING_WAIT * abs(total.mean):
        return ""

    def size(part_s: float) -> str:
        text = number(round(part_s, 2), "s", signed=True)
        same_sign = wait.mean * driving.mean > 0
        return f"{text} ({part_s / total.mean:.0%})" if same_sign else text

    return f"Of the difference, {size(wait.mean)} is waiting to depart and {size(driving.mean)} is driving."


def _variants(base: str, pairs: Sequence[Pair]) -> Text:
    found: dict[str, list[str]] = defaultdict(list)
    for pair in pairs:
        percent = pair.trip.difference.percent.mean
        name = f"{pair.ours} ({number(percent, '%', signed=True)})" if abs(percent) > 0 else str(pair.ours)
        found[in_a_word(pair)].append(name)
    text = " ".join(f"{how.capitalize()}: {listing(names)}." for how, names in found.items())
    return Text(text, head=f"Variants against {base}.")

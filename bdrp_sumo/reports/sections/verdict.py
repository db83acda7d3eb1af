"""What a page opens with: the verdict on one case or on a sweep, in plain sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from bdrp_sumo.judging.measures import DRIVING, EMISSIONS, LOST, MEASURES, TRAVEL, TRIP, WAIT
from bdrp_sumo.judging.statistics import number, paired
from bdrp_sumo.judging.study import Case, Pair, Study, spell, strategies_of
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.page.words import called, count, interval, listing
from bdrp_sumo.reports.sections import caveats, rivals
from bdrp_sumo.reports.sections.caveats import flattered, surplus
from bdrp_sumo.reports.sections.tables import trip_times

_MOST_NAMED = 6
_TELLING_WAIT = 0.05


def split(case: Case, pair: Pair) -> str:
    """The difference as waiting to depart and driving. Empty if the wait hardly differs, or was not recorded."""
    total = pair.difference.change
    wait, driving = (case.difference(pair.ours, pair.theirs, key).change for key in (WAIT, DRIVING))
    if wait.n < total.n or not total.mean or abs(wait.mean) < _TELLING_WAIT * abs(total.mean):
        return ""
    parts = [
        number(round(part.mean, 2), "s", signed=True)
        + (f" ({part.mean / total.mean:.0%})" if wait.mean * driving.mean > 0 else "")
        for part in (wait, driving)
    ]
    return f"Of the difference, {parts[0]} is waiting to depart and {parts[1]} is driving."


def clearly_worse(case: Case, ours: str, theirs: str) -> list[str]:
    """The other measures that are clearly higher under `ours`, each with its size."""
    found = []
    for measure in (*EMISSIONS, *trip_times(case.all_runs), *TRAVEL, *MEASURES):
        if measure.key == "mean_distance_m" and case.by_seed(ours, "vehicle_km"):
            continue
        each = case.difference(ours, theirs, measure.key)
        if each.verdict == "higher" and measure.less_is_better and measure.key != TRIP:
            size = each.percent.mean if each.theirs else each.change.mean
            name = measure.name if measure.name[1:2].isupper() else measure.name[0].lower() + measure.name[1:]
            found.append(f"{name} ({number(size, '%' if each.theirs else measure.unit, signed=True)})")
    return found


def worse_sentence(case: Case, ours: str, theirs: str) -> str:
    worse = clearly_worse(case, ours, theirs)
    return f"Clearly worse under {ours}: {listing(worse, _MOST_NAMED)}." if worse else ""


ONE_SEED = "One seed gives no interval, so this may be chance."
NO_RESULT = Text("No run gave a result.", "verdict", "There is no verdict.")
MOST_PAIRS = 4
SPOILT = "no verdict because of lost vehicles"


def case_verdict(case: Case) -> Iterator[Text]:
    if not case.strategies:
        yield NO_RESULT
    elif not case.pairs:
        strategy = case.strategies[0]
        mean = case.mean(strategy)
        sure = f"95% interval {interval(mean, 's')}, {mean.n} seeds." if mean.n > 1 else "One seed gives no interval."
        head = f"Mean trip time under {called(strategy)} is {number(mean.mean, 's')}."
        yield Text(f"{sure} No other strategy has a result to compare it with.", "verdict", head)
    else:
        if len(case.pairs) > 1:
            yield _leader(case)
        main = main_pairs(case)[:MOST_PAIRS]
        yield from (_pair_verdict(case, pair) for pair in main)
        for base, variants in case.families.items():
            if any(case.pair(variant, base) not in main for variant in variants):
                yield _variants(case, base, variants)


def main_pairs(case: Case) -> list[Pair]:
    """All pairs of up to three strategies. Of more, the last against the reference and its strongest rivals.

    Variants of one strategy count as one, unless there are three strategies at most, or no other.
    """
    names = case.strategies if len(case.strategies) <= 3 else list(case.families)
    if len(names) == 1:
        return [case.pair(variant, names[0]) for variant in case.strategies[1:]]
    if len(names) <= 3:
        return [case.pair(ours, theirs) for ours in names[::-1] for theirs in names[: names.index(ours)]]
    reference, *rivals, subject = names
    strongest = sorted(rivals, key=lambda rival: (not record_of(rival).always_compared, case.mean(rival).mean))
    return [case.pair(subject, other) for other in (reference, *strongest)][:MOST_PAIRS]


def _variants(case: Case, base: str, variants: Sequence[str]) -> Text:
    found: dict[str, list[str]] = defaultdict(list)
    for variant in variants:
        pair = case.pair(variant, base)
        percent = pair.difference.percent.mean
        found[outcome(pair)].append(variant + f" ({number(percent, '%', signed=True)})" * (abs(percent) > 0))
    text = " ".join(f"{how.capitalize()}: {listing(names)}." for how, names in found.items())
    return Text(text, "verdict", f"Variants against {base}.")


def outcome(pair: Pair) -> str:
    words = {"lower": "faster", "higher": "slower"}
    return SPOILT if pair.spoilt else words.get(pair.difference.verdict, pair.difference.verdict)


def _leader(case: Case) -> Text:
    """Names a winner only if it is ahead of every other strategy on the seeds that they share."""
    trips_s = {strategy: case.by_seed(strategy) for strategy in case.strategies}
    shared = set.intersection(*map(set, trips_s.values()))  # To miss a hard seed must not make a leader.
    means_s = {strategy: fmean(seeds[seed] for seed in shared or seeds) for strategy, seeds in trips_s.items()}
    leader = min(means_s, key=means_s.__getitem__)
    mean = number(means_s[leader], "s")
    if shared and any(len(seeds) > len(shared) for seeds in trips_s.values()):
        mean += f" on the {count(len(shared), 'seed')} that all completed"
    pairs = {other: case.pair(leader, other) for other in case.strategies if other != leader}
    name = called(leader, explained=True)
    lowest = f"{name} has the lowest mean trip time, {mean}"
    if spoilt := [called(other) for other, pair in pairs.items() if pair.spoilt and pair.faster_first[0] == leader]:
        text = f"{lowest}, but it lost more vehicles than {listing(spoilt)}, which could explain that."
        return Text(text, "verdict", "No winner can be named.")
    if all(pair.difference.change.n < 2 for pair in pairs.values()):
        return Text(f"{lowest}. {ONE_SEED} Run more seeds.", "verdict", "No winner can be named.")
    level = [
        called(other)
        for other, pair in pairs.items()
        if pair.difference.verdict != ("lower" if pair.ours == leader else "higher")
    ]
    if level:
        return Text(f"{lowest}, but is not clearly ahead of {listing(level)}.", "verdict", "No single winner.")
    doubts = []
    if fragile := [called(other) for other, pair in pairs.items() if pair.fragile]:
        doubts.append(f"its lead over {listing(fragile, 4)} may be chance, given how many comparisons were made")
    if helped := [called(other) for other, pair in pairs.items() if flattered(case, pair)]:
        doubts.append(
            f"it has more lost vehicles, unfinished trips or teleports than {listing(helped)}, which may flatter it"
        )
    reference = case.strategies[0]
    if leader not in (reference, main_pairs(case)[0].ours) and (worse := clearly_worse(case, leader, reference)):
        doubts.append(f"it is clearly worse than {called(reference)} in {listing(worse, 4)}")
    if len(case.counted(leader)) < len(case.runs[leader]):
        doubts.append("some of its runs gave no result")
    text = f"Its mean trip time, {mean}, is below that of every other strategy."
    if leader != reference and (pair := case.pair(leader, reference)) not in main_pairs(case):
        text += f" It is {number(-pair.difference.percent.mean, '%')} below that of {called(reference)}."
    if doubts:
        return Text(f"{text} But {'; and '.join(doubts)}.", "verdict", f"{name} looks fastest, with reservations.")
    return Text(text, "verdict", f"{name} is fastest.")


def _pair_verdict(case: Case, pair: Pair) -> Text:
    ours, theirs, difference = pair.ours, called(pair.theirs, explained=True), pair.difference
    change, percent = difference.change, difference.percent
    if difference.verdict == "no pairs":
        return Text("They completed no seed in common.", "verdict", f"{ours} and {theirs} cannot be compared.")
    means = f"Mean trip time is {number(difference.ours, 's')} against {number(difference.theirs, 's')}"
    size = f"{number(abs(percent.mean), '%')} {'less' if change.mean < 0 else 'more'} time"
    if difference.verdict == "identical":
        text = f"Mean trip time is {number(difference.ours, 's')} under both, and equal in each of {change.n} seeds."
        return Text(text, "verdict", f"No difference between {ours} and {theirs}.")
    if pair.spoilt:
        faster = called(pair.faster_first[0])
        text = (
            f"{means}. But {faster} has more {listing(surplus(case, *pair.faster_first))}, and that could explain it."
        )
        return Text(text, "verdict", f"No verdict on {ours} against {theirs}: {faster} lost more vehicles.")
    if difference.verdict == "one seed":
        head = f"In one seed, trips under {ours} took {size if change.mean else 'no more time'} than under {theirs}."
        return Text(_joined(f"{means}.", split(case, pair), ONE_SEED, flattered(case, pair)), "verdict", head)
    text = (
        f"{means}, a difference of {number(change.mean, 's', signed=True)} "
        f"(95% interval {interval(change, 's', signed=True)}, {change.n} paired seeds)."
    )
    worse = worse_sentence(case, ours, pair.theirs)
    if not pair.clear:
        return Text(_joined(text, worse), "verdict", f"No clear difference between {ours} and {theirs}.")
    text = _joined(text, split(case, pair))
    if change.low == change.high:
        text += " Every seed gave the same difference, so the seeds say nothing about how far it carries."
    if pair.fragile:
        text += f" Among this page's many comparisons it may be chance (Holm-adjusted p = {pair.adjusted_p:.2f})."
    head = f"Trips under {ours} take {size} than under {theirs}."
    return Text(_joined(text, worse, flattered(case, pair)), "verdict", head)


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


_MOST_SERIES = 8


def opening(study: Study) -> list[Text]:
    """The verdict, and all that must be said beside it."""
    if len(study.cases) == 1:
        case = study.cases[0]
        texts = [*case_verdict(case), *caveats.case_caveats(case), *rivals.sentences(case)]
    else:
        texts = [*sweep_verdict(study), *caveats.sweep_caveats(study.cases), *rivals.in_brief(study.cases)]
    return [*texts, *caveats.engine_caveats(study.runs)]


def sweep_verdict(study: Study) -> list[Text]:
    """Counts the cases that each strategy wins and loses. It never averages over them."""
    texts = list(_scenario_verdicts(study))
    if not any(case.pairs for case in study.cases):
        texts += _setting_verdicts(study)
    if not texts and any(case.strategies for case in study.cases):
        return [Text("No two runs can be paired. The results of each case follow.", "verdict")]
    return texts or [NO_RESULT]


def _scenario_verdicts(study: Study) -> Iterator[Text]:
    for scenario in dict.fromkeys(case.scenario for case in study.cases):
        cases = [case for case in study.cases if case.scenario == scenario]
        if len(cases) == 1:
            yield from (text._replace(head=f"{scenario}: {text.head}") for text in [*case_verdict(cases[0])][:2])
            continue
        for names in compared_names(cases):
            found = [(case, case.pair(*names)) for case in cases if set(names) <= set(case.strategies)]
            head = f"{scenario}: {names[0]} against {called(names[1], explained=True)}."
            yield Text(_tally(found, len(cases)), "verdict", head)


def _setting_verdicts(study: Study) -> Iterator[Text]:
    """For a sweep of one strategy, where the settings are what is compared."""
    for key, series in study.all_series()[:_MOST_SERIES]:
        for strategy in strategies_of(series):
            cases = [case for case in series if strategy in case.strategies]
            if len(cases) < 2:
                continue
            best, *_, worst = sorted(cases, key=lambda case: case.mean(strategy).mean)
            difference = paired(best.by_seed(strategy), worst.by_seed(strategy))
            low, high = (f"{key} = {spell(case.values[key])}" for case in (best, worst))
            text = (
                f"Mean trip time is lowest at {low} ({number(best.mean(strategy).mean, 's')}) and highest at {high} "
                f"({number(worst.mean(strategy).mean, 's')}). "
            )
            if difference.change.n < 2:
                text += ONE_SEED
            else:
                text += f"The paired difference has the 95% interval {interval(difference.change, 's', signed=True)}"
                text += "." if difference.clear else ": no clear difference."
                text += " These two were picked after the fact, which overstates it." * (len(cases) > 2)
            lost, other_lost = (sum(case.mean(strategy, key).mean for key in LOST) for case in (best, worst))
            text += f" But more vehicles were lost at {low}, which may flatter it." * (lost > other_lost)
            yield Text(text, "verdict", f"{series[0].name(without=key)}: {called(strategy)} by {key}.")


def compared_names(cases: Sequence[Case]) -> list[tuple[str, str]]:
    """The pairs of strategies that a sweep's overview shows."""
    names = dict.fromkeys((pair.ours, pair.theirs) for case in cases for pair in main_pairs(case))
    return list(names)[: MOST_PAIRS + 1]


def _tally(found: Sequence[tuple[Case, Pair]], cases: int) -> str:
    sizes: dict[str, list[float]] = defaultdict(list)
    for _, pair in found:
        sizes[outcome(pair)].append(pair.difference.percent.mean)
    parts = [
        f"{word} in {len(sizes[word])} (by {_span([abs(size) for size in sizes[word]])})"
        for word in ("faster", "slower")
        if sizes[word]
    ]
    parts += [f"{each} in {len(sizes[each])}" for each in ("no clear difference", "identical", SPOILT) if sizes[each]]
    if single := sizes["one seed"]:
        parts.append(f"one seed and so no interval in {len(single)} (trip time {_span(single, signed=True)})")
    if missing := cases - len(found) + len(sizes["no pairs"]):
        parts.append(f"nothing to compare in {missing}")
    text = f"Of {count(cases, 'case')}: {'; '.join(parts)}."
    if fragile := sum(pair.fragile for _, pair in found):
        text += f" Given how many comparisons were made, {fragile} of the clear results may be chance."
    if helped := sum(pair.clear and bool(flattered(case, pair)) for case, pair in found):
        text += f" In {count(helped, 'case')} the faster one has more lost vehicles, unfinished trips or teleports, "
        text += "which may flatter it."
    if worse := sum(outcome(pair) == "faster" and bool(clearly_worse(case, *pair[:2])) for case, pair in found):
        text += f" In {worse} of the faster cases, another measure got clearly worse."
    return text


def _span(percents: Sequence[float], *, signed: bool = False) -> str:
    ends = (number(each, "%", signed=signed) for each in (min(percents), max(percents)))
    return " to ".join(dict.fromkeys(ends))

"""The verdict on one case, in plain sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from bdrp_sumo.reports.data.statistics import number
from bdrp_sumo.reports.data.study import Case, Pair, base_of
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.page.words import called, count, interval, listing
from bdrp_sumo.reports.sections.caveats import flattered, surplus
from bdrp_sumo.reports.sections.tradeoffs import clearly_worse, split, worse_sentence

ONE_SEED = "One seed gives no interval, so this may be chance."
NO_RESULT = Text("No run gave a result.", "verdict", "There is no verdict.")
MOST_PAIRS = 4
_ALWAYS_RIVALS = ("device", "device-tuned", "dua", "bdrp")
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
    strongest = sorted(rivals, key=lambda rival: (base_of(rival) not in _ALWAYS_RIVALS, case.mean(rival).mean))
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

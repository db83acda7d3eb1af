"""The verdict in plain sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bdrp_sumo.reports.caveats import flattered
from bdrp_sumo.reports.page import Text
from bdrp_sumo.reports.statistics import number
from bdrp_sumo.reports.study import Case, Pair, Study
from bdrp_sumo.reports.words import count, interval, listing

ONE_SEED = "One seed gives no interval, so this may be chance."
_MOST_RIVALS = 3


def case_verdict(case: Case) -> Iterator[Text]:
    if not case.strategies:
        yield Text("No run gave a result.", "verdict", "There is no verdict.")
    elif not case.pairs:
        strategy = case.strategies[0]
        mean = case.mean(strategy)
        sure = f"95% interval {interval(mean, 's')}, {mean.n} seeds." if mean.n > 1 else "One seed gives no interval."
        head = f"Mean trip time under {strategy} is {number(mean.mean, 's')}."
        yield Text(f"{sure} No other strategy has a result to compare it with.", "verdict", head)
    else:
        if len(case.pairs) > 1:
            yield _leader(case)
        yield from (_pair_verdict(case, pair) for pair in main_pairs(case))


def main_pairs(case: Case) -> list[Pair]:
    """All pairs of up to three strategies. Of more, the last against the reference and its strongest rivals."""
    if len(case.strategies) <= 3:
        return sorted(case.pairs, key=lambda pair: -case.strategies.index(pair.ours))
    reference, *rivals, subject = case.strategies
    strongest = sorted(rivals, key=lambda rival: (rival != "device", case.mean(rival).mean))[:_MOST_RIVALS]
    return [case.pair(subject, other) for other in (reference, *strongest)]


def _leader(case: Case) -> Text:
    """Names a winner only if it is ahead of every other strategy on the seeds that they share."""
    leader = min(case.strategies, key=lambda strategy: case.mean(strategy).mean)
    pairs = {other: case.pair(leader, other) for other in case.strategies if other != leader}
    lowest = f"{leader} has the lowest mean trip time, {number(case.mean(leader).mean, 's')}"
    if all(pair.difference.change.n < 2 for pair in pairs.values()):
        return Text(f"{lowest}. {ONE_SEED} Run more seeds.", "verdict", "No winner can be named.")
    level = [
        other
        for other, pair in pairs.items()
        if pair.difference.verdict != ("lower" if pair.ours == leader else "higher")
    ]
    if level:
        return Text(f"{lowest}, but is not clearly ahead of {listing(level)}.", "verdict", "No single winner.")
    doubts = []
    if fragile := [other for other, pair in pairs.items() if pair.fragile]:
        doubts.append(f"its lead over {listing(fragile)} may be chance, given how many comparisons were made")
    if helped := [other for other, pair in pairs.items() if flattered(case, pair)]:
        doubts.append(f"it has more unfinished trips or teleports than {listing(helped)}, which flatters it")
    if len(case.counted(leader)) < len(case.runs[leader]):
        doubts.append("some of its runs gave no result")
    text = f"Its mean trip time, {number(case.mean(leader).mean, 's')}, is below that of every other strategy."
    if doubts:
        return Text(f"{text} But {'; and '.join(doubts)}.", "verdict", f"{leader} looks fastest, with reservations.")
    return Text(text, "verdict", f"{leader} is fastest.")


def _pair_verdict(case: Case, pair: Pair) -> Text:
    ours, theirs, difference, adjusted_p = pair
    change, percent = difference.change, difference.percent
    if difference.verdict == "no pairs":
        return Text("They completed no seed in common.", "verdict", f"{ours} and {theirs} cannot be compared.")
    means = f"Mean trip time is {number(difference.ours, 's')} against {number(difference.theirs, 's')}"
    size = f"{number(abs(percent.mean), '%')} {'less' if change.mean < 0 else 'more'} time"
    if difference.verdict == "identical":
        text = f"Mean trip time is {number(difference.ours, 's')} under both, and equal in each of {change.n} seeds."
        return Text(text, "verdict", f"No difference between {ours} and {theirs}.")
    if difference.verdict == "one seed":
        head = f"In one seed, trips under {ours} took {size if change.mean else 'no more time'} than under {theirs}."
        return Text(f"{means}. {ONE_SEED} {flattered(case, pair)}".strip(), "verdict", head)
    text = (
        f"{means}, a difference of {number(change.mean, 's', signed=True)} "
        f"(95% interval {interval(change, 's', signed=True)}, {change.n} paired seeds)."
    )
    if not pair.clear:
        return Text(text, "verdict", f"No clear difference between {ours} and {theirs}.")
    if change.low == change.high:
        text += " Every seed gave the same difference, so the seeds say nothing about how far it carries."
    if pair.fragile:
        text += f" Among this page's many comparisons it may be chance (Holm-adjusted p = {adjusted_p:.2f})."
    head = f"Trips under {ours} take {size} than under {theirs}."
    return Text(f"{text} {flattered(case, pair)}".strip(), "verdict", head)


def sweep_verdict(study: Study) -> Iterator[Text]:
    """Counts the cases that each strategy wins and loses. It never averages over them."""
    for scenario in dict.fromkeys(case.scenario for case in study.cases):
        cases = [case for case in study.cases if case.scenario == scenario]
        if len(cases) == 1:
            first = next(case_verdict(cases[0]))
            yield first._replace(head=f"{cases[0].name()}: {first.head}")
            continue
        for names in compared_names(cases):
            found = [(case, case.pair(*names)) for case in cases if set(names) <= set(case.strategies)]
            yield Text(_tally(found, len(cases)), "verdict", f"{scenario}: {names[0]} against {names[1]}.")


def compared_names(cases: Sequence[Case]) -> list[tuple[str, str]]:
    """The pairs of strategies that a sweep's overview shows."""
    names = dict.fromkeys((pair.ours, pair.theirs) for case in cases for pair in main_pairs(case))
    return list(names)[: _MOST_RIVALS + 2]


def _tally(found: Sequence[tuple[Case, Pair]], cases: int) -> str:
    sizes: dict[str, list[float]] = defaultdict(list)
    for _, pair in found:
        sizes[pair.difference.verdict].append(pair.difference.percent.mean)
    parts = [
        f"{word} in {len(sizes[verdict])} (by {_span([abs(size) for size in sizes[verdict]])})"
        for verdict, word in (("lower", "faster"), ("higher", "slower"))
        if sizes[verdict]
    ]
    parts += [f"{each} in {len(sizes[each])}" for each in ("no clear difference", "identical") if sizes[each]]
    if single := sizes["one seed"]:
        parts.append(f"one seed and so no interval in {len(single)} (trip time {_span(single, signed=True)})")
    if missing := cases - len(found) + len(sizes["no pairs"]):
        parts.append(f"nothing to compare in {missing}")
    text = f"Of {count(cases, 'case')}: {'; '.join(parts)}."
    if fragile := sum(pair.fragile for _, pair in found):
        text += f" {fragile} of the clear results may be chance, given how many comparisons were made."
    if helped := sum(pair.clear and bool(flattered(case, pair)) for case, pair in found):
        text += f" In {count(helped, 'case')} the faster one has more unfinished trips or teleports, which flatters it."
    return text


def _span(percents: Sequence[float], *, signed: bool = False) -> str:
    ends = (number(each, "%", signed=signed) for each in (min(percents), max(percents)))
    return " to ".join(dict.fromkeys(ends))

"""The verdict in plain sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from bdrp_sumo.reports.caveats import flattered
from bdrp_sumo.reports.page import Text
from bdrp_sumo.reports.statistics import number, paired
from bdrp_sumo.reports.study import Case, Pair, Study, spell, strategies_of
from bdrp_sumo.reports.words import called, count, interval, listing

ONE_SEED = "One seed gives no interval, so this may be chance."
_NO_RESULT = Text("No run gave a result.", "verdict", "There is no verdict.")
_MOST_RIVALS = 3
_MOST_SERIES = 8


def case_verdict(case: Case) -> Iterator[Text]:
    if not case.strategies:
        yield _NO_RESULT
    elif not case.pairs:
        strategy = case.strategies[0]
        mean = case.mean(strategy)
        sure = f"95% interval {interval(mean, 's')}, {mean.n} seeds." if mean.n > 1 else "One seed gives no interval."
        head = f"Mean trip time under {called(strategy)} is {number(mean.mean, 's')}."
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
    strongest = sorted(rivals, key=lambda rival: (rival not in ("device", "bdrp"), case.mean(rival).mean))[
        :_MOST_RIVALS
    ]
    return [case.pair(subject, other) for other in (reference, *strongest)]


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
        doubts.append(f"it has more unfinished trips or teleports than {listing(helped)}, which may flatter it")
    if len(case.counted(leader)) < len(case.runs[leader]):
        doubts.append("some of its runs gave no result")
    text = f"Its mean trip time, {mean}, is below that of every other strategy."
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
        text += f" Among this page's many comparisons it may be chance (Holm-adjusted p = {pair.adjusted_p:.2f})."
    head = f"Trips under {ours} take {size} than under {theirs}."
    return Text(f"{text} {flattered(case, pair)}".strip(), "verdict", head)


def sweep_verdict(study: Study) -> list[Text]:
    """Counts the cases that each strategy wins and loses. It never averages over them."""
    texts = list(_scenario_verdicts(study))
    if not any(case.pairs for case in study.cases):
        texts += _setting_verdicts(study)
    if not texts and any(case.strategies for case in study.cases):
        return [Text("No two runs can be paired. The results of each case follow.", "verdict")]
    return texts or [_NO_RESULT]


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
            change = paired(best.by_seed(strategy), worst.by_seed(strategy)).change
            low, high = (f"{key} = {spell(case.values[key])}" for case in (best, worst))
            text = (
                f"Mean trip time is lowest at {low} ({number(best.mean(strategy).mean, 's')}) and highest at {high} "
                f"({number(worst.mean(strategy).mean, 's')}). "
            )
            if change.n < 2:
                text += ONE_SEED
            else:
                text += f"The paired difference has the 95% interval {interval(change, 's', signed=True)}"
                text += "." if change.high < 0 or change.low > 0 else ": no clear difference."
                text += " These two were picked after the fact, which overstates it." * (len(cases) > 2)
            yield Text(text, "verdict", f"{series[0].name(without=key)}: {called(strategy)} by {key}.")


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
        text += f" Given how many comparisons were made, {fragile} of the clear results may be chance."
    if helped := sum(pair.clear and bool(flattered(case, pair)) for case, pair in found):
        text += (
            f" In {count(helped, 'case')} the faster one has more unfinished trips or teleports, which may flatter it."
        )
    return text


def _span(percents: Sequence[float], *, signed: bool = False) -> str:
    ends = (number(each, "%", signed=signed) for each in (min(percents), max(percents)))
    return " to ".join(dict.fromkeys(ends))

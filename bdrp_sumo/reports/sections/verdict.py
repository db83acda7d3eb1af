"""What a page opens with, and the verdict on a sweep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bdrp_sumo.reports.data.measures import LOST
from bdrp_sumo.reports.data.statistics import number, paired
from bdrp_sumo.reports.data.study import Case, Pair, Study, spell, strategies_of
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.page.words import called, count, interval
from bdrp_sumo.reports.sections import caveats, rivals
from bdrp_sumo.reports.sections.case_verdict import (
    MOST_PAIRS,
    NO_RESULT,
    ONE_SEED,
    SPOILT,
    case_verdict,
    main_pairs,
    outcome,
)
from bdrp_sumo.reports.sections.caveats import flattered
from bdrp_sumo.reports.sections.tradeoffs import clearly_worse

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

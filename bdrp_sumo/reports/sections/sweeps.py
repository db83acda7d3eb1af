"""A sweep at a glance: its verdict, every case in one table, and results along each swept number."""

from collections.abc import Iterator, Sequence
from statistics import median_low

from matplotlib.ticker import PercentFormatter

from bdrp_sumo.judging.gains import GROUPS, Gains, gains, trips_by_seed
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.pooling import Pool, growth, pools_of, wholes
from bdrp_sumo.judging.ranking import Extremes, compared_names, extremes_of, main_pairs
from bdrp_sumo.judging.statistics import Estimate, Judgement, is_number, paired
from bdrp_sumo.judging.study import Case, Study, all_series, strategies_of
from bdrp_sumo.model.strategies import NONE
from bdrp_sumo.reports.figures.charts import trend
from bdrp_sumo.reports.figures.style import plain
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text, attempt
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.plain import in_a_word, over_cases
from bdrp_sumo.reports.page.words import (
    called,
    change_cell,
    count,
    how_sure,
    interval,
    listing,
    marks_note,
    mean_cell,
    number,
    sentences,
    strategy_cell,
)
from bdrp_sumo.reports.sections import caveats, side_effects
from bdrp_sumo.reports.sections.results import CHANGES, MEANS
from bdrp_sumo.reports.sections.verdict import NO_RESULT, case_verdict, pair_verdict, settling

_MOST_SERIES = 8
_BARS = "Bars are 95% intervals; a point from one seed has none."


def sweep_verdict(study: Study) -> list[Text]:
    """The gain over the cases that can be pooled, how it changes along a setting, and a count of the other cases."""
    every = wholes(study)
    pools = pools_of(study)
    texts = [text for pool in pools[:_MOST_SERIES] for text in _pool_verdict(pool, whole=len(pools) == 1)]
    if len(pools) > _MOST_SERIES:
        texts.append(
            Text(f"These are the first {_MOST_SERIES} of {len(pools)}. The table of every case has all.", "note")
        )
    series = [(key, _by_value(key, cases)) for key, cases in all_series(pools or every)]
    texts += [text for key, cases in series[:_MOST_SERIES] for text in _growth(key, cases)]
    texts += _scenario_verdicts([case for case in every if case not in pools], brief=bool(pools))
    if not any(case.pairs for case in study.cases):
        texts += map(_setting_verdict, extremes_of(study)[:_MOST_SERIES])
    if not texts and any(case.strategies for case in study.cases):
        return [Text("No two runs can be paired. The results of each case follow.", "verdict")]
    return texts or [NO_RESULT]


def _pool_verdict(pool: Pool, *, whole: bool) -> Iterator[Text]:
    """Each pair that a verdict is about, or if it is one pool of several, the first."""
    main = main_pairs(pool)
    for pair in main if whole else main[:1]:
        text = pair_verdict(pool, pair, brief=pair is not main[0])
        yield text._replace(head=f"{pool.name()}: {text.head}") if pair is main[0] else text
    if pool.left_out:
        head = f"{count(pool.left_out, 'more case')} could not be pooled:"
        yield Text("some strategy has no result there, which may flatter it.", "warning", head)


def _growth(key: str, series: Sequence[Case]) -> Iterator[Text]:
    """Of the strategy that the verdict is about, against each of its rivals."""
    names = compared_names(series)
    parts = []
    for ours, theirs in (each for each in names if each[0] == names[0][0]):
        pairs = {case: case.pair(ours, theirs) for case in series if {ours, theirs} <= set(case.strategies)}
        pairs = {case: pair for case, pair in pairs.items() if pair.changes_s and not pair.spoilt}
        if len(pairs) < 2:
            continue
        saved = (f"{_saving(pair)} at {_value_words(case, key)}" for case, pair in pairs.items())
        first, *_, last = pairs.values()
        parts.append(f"Against {called(theirs)}, {called(ours)} saves {listing(saved, 12)}.")
        parts.append(_trend(growth(first, last)))
    if parts:
        yield Text(sentences(*parts), "verdict", f"{series[0].name(without=key, short=True)}: the gain by {key}.")


def _value_words(case: Case, key: str) -> str:
    is_share = key == "penetration" and key not in case.labels
    return f"{number(100 * case.values[key], '%')} connected" if is_share else case.value_name(key)


def _saving(pair: Pair) -> str:
    size = number(-pair.trip.difference.percent.mean, "%")
    return size if pair.trip.clear or pair.trip.is_nil else f"{size} (not clear)"


def _trend(judgement: Judgement) -> str:
    change = judgement.difference.change
    if change.n < 2 or judgement.is_nil:
        return ""
    size = f"{number(change.mean, signed=True)} points, 95% interval {interval(change, signed=True)}"
    verb = {"higher": "grows", "lower": "shrinks", "": "does not clearly change"}[judgement.direction]
    return f"From the first to the last, the gain {verb} ({size})."


def _by_value(key: str, series: Sequence[Case]) -> list[Case]:
    """Those whose value is a number."""
    return sorted((case for case in series if is_number(case.values[key])), key=lambda case: case.values[key])


def _scenario_verdicts(every: Sequence[Case], *, brief: bool) -> Iterator[Text]:
    for scenario in dict.fromkeys(case.scenario for case in every):
        cases = [case for case in every if case.scenario == scenario]
        if len(cases) == 1:
            (case,) = cases
            texts = list(case_verdict(case))[:2]
            if brief and case.pairs:
                texts = [pair_verdict(case, main_pairs(case)[0], brief=True)]
            yield from (text._replace(head=text.head and f"{case.name()}: {text.head}") for text in texts)
            continue
        for ours, theirs in compared_names(cases):
            pairs = [case.pair(ours, theirs) for case in cases if {ours, theirs} <= set(case.strategies)]
            head = f"{cases[0].place}: against {called(theirs, explained=True)}, {ours} is {over_cases(pairs)}."
            yield Text(_besides(pairs, cases[0].unit), "plain" if brief else "verdict", head)


def _besides(pairs: Sequence[Pair], unit: str) -> str:
    """What a count of wins and losses leaves unsaid."""
    parts = []
    if helped := sum(bool(pair.doubts) and not pair.spoilt for pair in pairs):
        parts.append(
            f"In {count(helped, 'case')} the faster one has more lost vehicles, unfinished trips or teleports,"
        )
        parts.append("which may flatter it.")
    faster = [pair for pair in pairs if in_a_word(pair) == "faster"]
    worse = (measure.name for pair in faster for measure, judgement in pair.worse() if judgement.clear)
    if names := listing(dict.fromkeys(map(side_effects.measure_words, worse)), 5):
        parts.append(f"Clearly worse in some of the faster cases: {names}.")
    if needed := [seeds for pair in pairs if (seeds := pair.seeds_needed)]:
        which = "half of those that are unclear" if len(needed) > 1 else "the one that is unclear"
        parts.append(settling(median_low(needed), unit, which))
    return sentences(*parts)


def _setting_verdict(extremes: Extremes) -> Text:
    """For a sweep of one strategy, where the settings are what is compared."""
    setting, strategy, cases, pair = extremes
    lowest = number(cases[0].mean(strategy).mean, "s")
    highest = number(cases[-1].mean(strategy).mean, "s")
    text = f"Mean trip time is lowest at {pair.ours} ({lowest}) and highest at {pair.theirs} ({highest})."
    head = f"{cases[0].name(without=setting)}: {called(strategy)} by {setting}."
    return Text(sentences(text, how_sure(pair.trip, "s"), caveats.doubts(pair)), "verdict", head)


def overview(study: Study) -> Iterator[Block]:
    """The pools, and then every case."""
    pools = pools_of(study)
    cases = [*pools, *study.cases]
    if pools:
        yield pooled_table(pools)
    if study.cases:
        yield means_by_case(cases)
    if names := compared_names(study.cases):
        rows = [[_case_cell(case), *(_pair_cell(case, *each) for each in names)] for case in cases]
        header = ["Case", *(f"{ours} against {theirs}" for ours, theirs in names)]
        yield Table("Every case", header, rows, f"Change in mean trip time. {CHANGES}{marks_note(rows)}")


def means_by_case(cases: Sequence[Case]) -> Table:
    names = strategies_of(cases)
    rows = [[_case_cell(case), *(mean_cell(case.mean(name), "s") for name in names)] for case in cases]
    return Table("Trip time by case", ["Case", *names], rows, f"Mean trip time. {MEANS}")


def pooled_table(pools: Sequence[Pool]) -> Table:
    rows: Rows = []
    for pool in pools:
        for pair in pool.pairs:
            percent = change_cell(pair.trip, "%")
            hours = pair.vehicle_hours.times(len(pool.cases))
            in_all = percent._replace(text=number(hours.mean, "h", signed=True), detail=interval(hours, signed=True))
            names: list[str | Cell] = [pool.name(), strategy_cell(pair.ours), strategy_cell(pair.theirs)]
            rows.append([*names, percent, in_all._replace(value=hours, unit="h")])
    caption = f"Over one run of each case, so a case weighs by its traffic. {CHANGES}{marks_note(rows)}"
    return Table("Pooled", ["Cases", "Strategy", "Against", "Trip time", "Vehicle-hours"], rows, caption, 3)


def _case_cell(case: Case) -> Cell:
    failed = sum(bool(run.problem) for run in case.all_runs)
    return Cell(case.name(), f"{count(failed, 'run')} left out" if failed else "")


def _pair_cell(case: Case, ours: str, theirs: str) -> Cell:
    if not {ours, theirs} <= set(case.strategies):
        return Cell(number(None))
    pair = case.pair(ours, theirs)
    cell = change_cell(pair.trip, "%")
    if pair.doubts and not pair.spoilt:
        return cell._replace(detail=f"{cell.detail}; may be flattered")
    return cell


def along_settings(figures: FigureFiles, study: Study) -> Iterator[Block]:
    """Of the pools, and then of the cases. A single day with its accident says too little."""
    pools = pools_of(study)
    every = [(key, _by_value(key, series)) for cases in (pools, study.cases) for key, series in all_series(cases)]
    every = [(key, series) for key, series in every if len(series) > 1 and strategies_of(series)]
    if study.drawn:
        every = [(key, series) for key, series in every if series[0] in pools or series[0].is_calm]
    for key, series in every[:_MOST_SERIES]:
        about = series[0].name(without=key)
        blocks = list(_trends(figures.of(about), key, series))
        if key == "penetration" and series[0] not in pools:
            blocks += attempt(_gain_by_penetration, figures.of(about), series)
        yield Section(f"{about}: by {key}", blocks)


def _trends(figures: FigureFiles, key: str, series: Sequence[Case]) -> Iterator[Block]:
    reference, *others = strategies_of(series)
    means = {name: {case.values[key]: case.mean(name) for case in series} for name in (reference, *others)}
    yield figures.plate(trend(means, plain(key), "Mean trip time (s)"), f"Trip time by {key}", _BARS)
    if others and (key != "penetration" or isinstance(series[0], Pool)):
        saved = {name: {case.values[key]: _saved(case, name, reference) for case in series} for name in others}
        figure = trend(saved, plain(key), "Trip time saved (%)", zero=True)
        yield figures.plate(figure, f"Gain by {key}", f"Against {called(reference)}, paired by seed. {_BARS}")


def _saved(case: Case, strategy: str, reference: str) -> Estimate:
    """In percent. It has no mean if either has no result in this case."""
    return paired(case.by_seed(strategy), case.by_seed(reference)).percent.times(-1)


def _gain_by_penetration(figures: FigureFiles, series: Sequence[Case]) -> Iterator[Block]:
    """Against the reference strategy. Without `none`, runs in which nobody is connected stand in for it."""
    names = strategies_of(series)
    found: dict[str, dict[float, Gains]] = {}
    if names[0] != NONE.name and series[0].values["penetration"] == 0:
        against = "the same strategy with nobody connected"
        for name in names:
            theirs = trips_by_seed(series[0].counted(name))
            each = {case.values["penetration"]: gains(case.counted(name), theirs) for case in series}
            found[name] = {share: gain for share, gain in each.items() if gain}
    else:
        against = called(names[0])
        for case in (case for case in series if case.strategies[:1] == names[:1]):
            for name, gain in case.gains.items():
                found.setdefault(name, {})[case.values["penetration"]] = gain
    if not found:
        yield Text("To see the gain, add the strategy none or a penetration of 0 to the sweep.", "note")
        return
    charts = {}
    has_satnav = any(case.has_satnav for case in series)
    for group in (group for group in GROUPS if group != "satnav" or has_satnav):
        saved = {
            name: {share: gain.groups[group].percent.times(-1) for share, gain in shares.items()}
            for name, shares in found.items()
        }
        charts[group] = trend(saved, "Penetration: share of vehicles connected", "Trip time saved (%)", zero=True)
    limits = [limit for figure in charts.values() for limit in figure.axes[0].get_ylim()]
    for group, figure in charts.items():
        figure.axes[0].set(ylim=(min(limits), max(limits)), xlim=(-0.03, series[-1].values["penetration"] + 0.03))
        figure.axes[0].xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        caption = f"Against the same vehicles under {against}, paired by seed. {_BARS}"
        yield figures.plate(figure, f"Gain by penetration: {group} drivers", caption)

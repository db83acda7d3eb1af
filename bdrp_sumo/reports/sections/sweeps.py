"""A sweep at a glance: its verdict, every case in one table, and results along each swept number."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from matplotlib.ticker import PercentFormatter

from bdrp_sumo.judging.gains import GROUPS, Gains, gains, trips_by_seed
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.ranking import (
    Extremes,
    compared_names,
    extremes_of,
)
from bdrp_sumo.judging.statistics import Estimate, is_number, paired
from bdrp_sumo.judging.study import Case, Study, spell, strategies_of
from bdrp_sumo.model.strategies import NONE
from bdrp_sumo.reports.figures.charts import trend
from bdrp_sumo.reports.figures.style import plain
from bdrp_sumo.reports.page.blocks import Block, Cell, Section, Table, Text, attempt
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import (
    called,
    change_cell,
    count,
    how_sure,
    marks_note,
    mean_cell,
    number,
    sentences,
)
from bdrp_sumo.reports.sections import caveats, side_effects
from bdrp_sumo.reports.sections.results import CHANGES, MEANS
from bdrp_sumo.reports.sections.verdict import NO_RESULT, SPOILT, case_verdict, in_a_word

_MOST_SERIES = 8
_BARS = "Bars are 95% intervals; a point from one seed has none."


def sweep_verdict(study: Study) -> list[Text]:
    """Counts the cases that each strategy wins and loses. It never averages over them."""
    texts = list(_scenario_verdicts(study))
    if not any(case.pairs for case in study.cases):
        texts += map(_setting_verdict, extremes_of(study)[:_MOST_SERIES])
    if not texts and any(case.strategies for case in study.cases):
        return [Text("No two runs can be paired. The results of each case follow.", "verdict")]
    return texts or [NO_RESULT]


def _scenario_verdicts(study: Study) -> Iterator[Text]:
    for scenario in dict.fromkeys(case.scenario for case in study.cases):
        cases = [case for case in study.cases if case.scenario == scenario]
        if len(cases) == 1:
            for text in list(case_verdict(cases[0]))[:2]:
                yield text._replace(head=f"{scenario}: {text.head}")
            yield from side_effects.in_brief(cases[0])
            continue
        for ours, theirs in compared_names(cases):
            pairs = [case.pair(ours, theirs) for case in cases if {ours, theirs} <= set(case.strategies)]
            head = f"{scenario}: {ours} against {called(theirs, explained=True)}."
            yield Text(_tally(pairs, len(cases)), "verdict", head)


def _tally(pairs: Sequence[Pair], cases: int) -> str:
    percents: dict[str, list[float]] = defaultdict(list)
    for pair in pairs:
        percents[in_a_word(pair.trip)].append(pair.trip.difference.percent.mean)
    parts = []
    for word in ("faster", "perhaps faster", "slower", "perhaps slower"):
        if sizes := [abs(percent) for percent in percents[word]]:
            parts.append(f"{word} in {len(sizes)} (by {_span(sizes)})")
    for word in ("no clear difference", "identical", SPOILT):
        if percents[word]:
            parts.append(f"{word} in {len(percents[word])}")
    if single := percents["one seed"]:
        parts.append(f"one seed and so no interval in {len(single)} (trip time {_span(single, signed=True)})")
    if missing := cases - len(pairs) + len(percents["no pairs"]):
        parts.append(f"nothing to compare in {missing}")

    text = f"Of {count(cases, 'case')}: {'; '.join(parts)}."
    if any(pair.trip.outcome == "may be chance" for pair in pairs):
        text += " “Perhaps” means that it may be chance, given all the comparisons made."
    if helped := sum(bool(pair.doubts) and not pair.spoilt for pair in pairs):
        text += f" In {count(helped, 'case')} the faster one has more lost vehicles, unfinished trips or teleports, "
        text += "which may flatter it."
    faster = [pair for pair in pairs if in_a_word(pair.trip) == "faster"]
    if worse := sum(bool(side_effects.higher(pair, clearly=True)) for pair in faster):
        text += f" In {worse} of the faster cases, another measure got clearly worse."
    return text


def _span(percents: Sequence[float], *, signed: bool = False) -> str:
    ends = (number(each, "%", signed=signed) for each in (min(percents), max(percents)))
    return " to ".join(dict.fromkeys(ends))


def _setting_verdict(extremes: Extremes) -> Text:
    """For a sweep of one strategy, where the settings are what is compared."""
    setting, strategy, cases, pair = extremes
    lowest = number(cases[0].mean(strategy).mean, "s")
    highest = number(cases[-1].mean(strategy).mean, "s")
    text = f"Mean trip time is lowest at {pair.ours} ({lowest}) and highest at {pair.theirs} ({highest})."
    head = f"{cases[0].name(without=setting)}: {called(strategy)} by {setting}."
    return Text(sentences(text, how_sure(pair.trip, "s"), caveats.doubts(pair)), "verdict", head)


def overview(study: Study) -> Iterator[Block]:
    names = compared_names(study.cases)
    if not names:
        return
    rows = [[_case_cell(case), *(_pair_cell(case, *each) for each in names)] for case in study.cases]
    header = ["Case", *(f"{ours} against {theirs}" for ours, theirs in names)]
    yield Table("Every case", header, rows, f"Change in mean trip time. {CHANGES}{marks_note(rows)}")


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
    every = study.all_series()
    for index, (key, series) in enumerate(every):
        about = series[0].name(without=key)
        blocks: list[Block] = [_setting_table(key, series)]
        numeric = sorted((case for case in series if is_number(case.values[key])), key=lambda case: case.values[key])
        if len(numeric) > 1 and index < _MOST_SERIES and strategies_of(numeric):
            blocks += _trends(figures.of(about), key, numeric)
            if key == "penetration":
                blocks += attempt(_gain_by_penetration, figures.of(about), numeric)
        yield Section(f"{about}: by {key}", blocks, folded=index >= _MOST_SERIES, about=about)


def _setting_table(key: str, series: Sequence[Case]) -> Table:
    names = strategies_of(series)
    rows = [[Cell(spell(case.values[key])), *(mean_cell(case.mean(name), "s") for name in names)] for case in series]
    return Table(f"Trip time by {key}", [key, *names], rows, f"Mean trip time. {MEANS}")


def _trends(figures: FigureFiles, key: str, series: Sequence[Case]) -> Iterator[Block]:
    reference, *others = strategies_of(series)
    means = {name: {case.values[key]: case.mean(name) for case in series} for name in (reference, *others)}
    yield figures.plate(trend(means, plain(key), "Mean trip time (s)"), f"Trip time by {key}", _BARS)
    if others and key != "penetration":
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

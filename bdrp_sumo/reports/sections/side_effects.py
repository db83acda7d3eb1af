"""What a verdict on the mean trip hides: the drivers, the streets and the measures that came off better or worse."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.gains import NOTICEABLE_S, SHARES, Gains
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.runs import CO2, TRIP_DIGITS, Measure, StoredRun
from bdrp_sumo.judging.statistics import Judgement
from bdrp_sumo.judging.streets import AVOIDED_ROADS
from bdrp_sumo.judging.study import Case
from bdrp_sumo.reports.figures.charts import sorted_gains
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import (
    called,
    change_cell,
    count,
    listing,
    marks_note,
    number,
    number_cell,
    sentences,
    strategy_cell,
)
from bdrp_sumo.reports.sections.roads import size_of

_MOST_NAMED = 5
_VERBS = {"higher": "rose", "lower": "fell", "": "did not clearly change"}
_WHO_IS_CONNECTED = ("penetration", "include_types", "exclude_types")
_CONNECTED = "mean_connected_trip_s"


def who_lost(case: Case, pair: Pair) -> Iterator[Text]:
    """Of a strategy against the case's reference."""
    if pair.spoilt or pair.trip.outcome == "no pairs":
        return
    parts: list[str] = []
    with suppress(BdrpError):  # The parts of the page that need the same files name the one that is missing.
        parts += _drivers(case, pair)
        parts += _streets(case, pair)
    parts += [_co2(case, pair), worse(pair, besides=CO2)]
    yield Text(sentences(*parts), head="Who lost.")


def in_brief(case: Case) -> Iterator[Text]:
    """For a case of a sweep, without reading every trip."""
    if case.pairs and (text := worse(main_pairs(case)[0])):
        yield Text(text)


def worse(pair: Pair, *, besides: str = "", only_clearly: bool = False) -> str:
    """Sentences on the measures that are higher under ours."""
    parts = []
    if clear := higher(pair, clearly=True, besides=besides):
        parts.append(f"Clearly worse under {pair.ours}: {listing(clear, _MOST_NAMED)}.")
    if not only_clearly and (unsure := higher(pair, clearly=False, besides=besides)):
        parts.append(f"Worse under {pair.ours}, though it may be chance: {listing(unsure, _MOST_NAMED)}.")
    return sentences(*parts)


def higher(pair: Pair, *, clearly: bool, besides: str = "") -> list[str]:
    found = ((measure, judgement) for measure, judgement in pair.worse() if measure.key != besides)
    return [_with_size(measure, judgement) for measure, judgement in found if judgement.clear == clearly]


def connected_drivers(case: Case, pair: Pair) -> Iterator[Text]:
    """Their own trip time under each strategy that connects the same vehicles. Only for a partly connected fleet."""
    ours = case.by_seed(pair.ours, "connected")
    if pair.spoilt or not 0 < case.mean(pair.ours, "connected").mean < case.mean(pair.ours, "vehicles").mean:
        return
    settings = next(iter(case.counted(pair.ours).values())).summary.get("settings", {})
    means = []
    for name in dict.fromkeys(name for each in main_pairs(case) for name in (each.ours, each.theirs)):
        runs = case.counted(name)
        theirs = next(iter(runs.values())).summary.get("settings", {})
        same_fleet = all(theirs.get(key) == settings.get(key) for key in _WHO_IS_CONNECTED)
        if same_fleet and runs.keys() == ours.keys():
            means.append(f"{number(case.mean(name, _CONNECTED).mean, 's', digits=TRIP_DIGITS)} under {called(name)}")
    yield Text(f"Their own trips take {listing(means)}.", head="Connected drivers.")


def _drivers(case: Case, pair: Pair) -> Iterator[str]:
    if gains := case.gains.get(pair.ours):
        slower = number(100 * gains.slower_share, "%")
        faster = number(100 * gains.faster_share, "%")
        yield (
            f"Under {pair.ours}, {slower} of trips are over {number(NOTICEABLE_S, 's')} slower than under "
            f"{called(pair.theirs)}, and {faster} are that much faster."
        )


def _streets(case: Case, pair: Pair) -> Iterator[str]:
    streets = case.streets
    changes = streets.class_changes(pair.ours)
    residential = streets.residential_class
    if residential:
        which = "residential streets" if any(streets.edges["type"]) else "streets of 30\u00a0km/h or less"
        yield f"Traffic on {which} {_moved(changes[residential])}."
    if avoided := changes.get(AVOIDED_ROADS):
        yield f"The avoided roads {_spared(avoided)}: their traffic {_moved(avoided)}."


def _moved(change: Judgement) -> str:
    return "stayed the same" if change.is_nil else f"{_VERBS[change.direction]} ({size_of(change)})"


def _spared(change: Judgement) -> str:
    if change.direction == "higher":
        return "were not spared" if change.clear else "may not have been spared"
    return "were spared" if change.direction or change.is_nil else "may have been spared"


def _co2(case: Case, pair: Pair) -> str:
    judgement = pair.judgement(CO2)
    if judgement.outcome == "no pairs":
        return _no_co2(case.all_runs)
    if judgement.is_nil:
        return "CO₂ stayed the same."
    size = number(judgement.difference.percent.mean, "%", signed=True)
    unsure = ", which may be chance" if judgement.outcome == "may be chance" else ""
    return f"CO₂ {_VERBS[judgement.direction]} ({size}{unsure})."


def unmeasured(runs: Sequence[StoredRun]) -> Iterator[Text]:
    """For a page that has no `who_lost`."""
    if runs and all(run.fact(CO2) is None for run in runs):
        yield Text(_no_co2(runs), "note")


def _no_co2(runs: Sequence[StoredRun]) -> str:
    if any(run.row.get("engine") == "ctm" for run in runs):
        return "CO₂ was not measured, as that takes SUMO."
    asked = any(run.summary.get("settings", {}).get("emissions") for run in runs)
    return "CO₂ was not measured" + ("." if asked else ", as that takes --emissions.")


def _with_size(measure: Measure, judgement: Judgement) -> str:
    """Such as "time loss (+4%)"."""
    difference = judgement.difference
    if difference.theirs:
        size = number(difference.percent.mean, "%", signed=True)
    else:
        size = number(difference.change.mean, measure.unit, signed=True)
    is_formula = measure.name[1:2].isupper()
    name = measure.name if is_formula else measure.name[0].lower() + measure.name[1:]
    return f"{name} ({size})"


def is_mixed(case: Case) -> bool:
    partly_connected = (0 < (run.value("connected") or 0) < (run.value("vehicles") or 0) for run in case.all_runs)
    return case.has_satnav or any(partly_connected)


def by_connection(case: Case) -> Iterator[Block]:
    """The gain of connected drivers beside that of the others."""
    shown = ("connected", "satnav", "other") if case.has_satnav else ("connected", "other")
    rows: Rows = []
    for strategy, each in case.gains.items():
        pair = case.pair(strategy, case.strategies[0])
        groups = pair.judge_further({group: each.groups[group] for group in shown})
        changes = [change_cell(judgement, "%") for judgement in (pair.trip, *groups.values())]
        rows.append([strategy_cell(strategy), number_cell(100 * each.connected_share, "%"), *changes])
    caption = (
        f"Change in each group's mean trip time against the same vehicles under {called(case.strategies[0])}. Other "
        "drivers get no advice, but meet changed traffic."
    )
    if case.has_satnav:
        caption += " Satnav drivers follow an app of their own under every strategy, and are not among the others."
    yield Table(
        "Gain of connected and other drivers",
        ["Strategy", "Connected", "All drivers", *(f"{group.capitalize()} drivers" for group in shown)],
        rows,
        caption + marks_note(rows),
    )


def winners_and_losers(figures: FigureFiles, case: Case, drawn: Sequence[str]) -> Iterator[Block]:
    reference, found = case.strategies[0], case.gains
    if not found:
        yield Text(f"No vehicle can be matched by its id to one under {called(reference)}.")
        return
    yield Text(
        f"Each trip is set against the same vehicle's under {called(reference)}, in the same seed. "
        "Any change to traffic shifts single trips at random, so some drivers lose under any strategy."
    )
    header = ["Strategy", f"Over {NOTICEABLE_S} s faster", f"Over {NOTICEABLE_S} s slower", "Median time saved"]
    yield Table(
        "Single trips",
        [*header, "Greatest loss", "Its vehicle"],
        [_row(strategy, each) for strategy, each in found.items()],
    )
    found = {strategy: found[strategy] for strategy in drawn if strategy in found}
    every = np.array([each.percentiles_s for each in found.values()])
    for strategy, each in found.items():
        caption = f"{count(each.trips, 'trip')} of all seeds, without the 0.5% at either end. Areas are total time."
        if each.unfinished:
            caption += f" Unfinished in either run, and counted with their time so far: {each.unfinished:,}."
        if each.unmatched:
            caption += f" In only one of two runs, and left out here: {each.unmatched:,}."
        figure = sorted_gains(each.percentiles_s, (every.min(), every.max()))
        yield figures.plate(figure, f"Each trip under {strategy} against {called(reference)}", caption)


def _row(strategy: str, each: Gains) -> list[str | Cell]:
    saved_s, vehicle, seed = each.worst
    return [
        strategy_cell(strategy),
        number_cell(100 * each.faster_share, "%"),
        number_cell(100 * each.slower_share, "%"),
        number_cell(each.percentiles_s[len(SHARES) // 2], "s"),
        number_cell(max(-saved_s, 0), "s"),
        f"{vehicle}, seed {seed}" if saved_s < 0 else "",
    ]

"""What a verdict on the mean trip hides: the drivers, the streets and the measures that came off better or worse."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.gains import NOTICEABLE_S, SHARES, Gains
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.pooling import Pool, wholes
from bdrp_sumo.judging.ranking import lead_pairs, main_pairs
from bdrp_sumo.judging.runs import CO2, TRIP_DIGITS, Measure, StoredRun
from bdrp_sumo.judging.selection import WHO_IS_CONNECTED
from bdrp_sumo.judging.statistics import Judgement
from bdrp_sumo.judging.streets import AVOIDED_ROADS
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.reports.figures.charts import sorted_gains
from bdrp_sumo.reports.page import plain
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
from bdrp_sumo.reports.sections.roads import listed

_MOST_NAMED = 5
_MOST_CLASSES = 2
_VERBS = {"higher": ("may have risen", "rose"), "lower": ("may have fallen", "fell")}
_PLAIN_MEASURES = {
    "95th percentile": "the longest trips",
    "Time to clear": "the time until all have arrived",
    "Time loss": "time lost in traffic",
    "Vehicle-kilometres": "the distance driven",
}
_CONNECTED = "mean_connected_trip_s"


def featured(study: Study) -> tuple[Case, Pair] | None:
    """The case whose side effects the opening gives: the one in which trip time changed most."""
    is_pooled = study.drawn and len({case.scenario for case in study.cases}) == 1
    cases = [case for case in wholes(study) if not case.is_calm] if is_pooled else study.cases
    pairs = {case: pair for case, pair in lead_pairs(cases).items() if not pair.spoilt}
    return max(pairs.items(), key=lambda each: abs(each[1].trip.difference.percent.mean), default=None)


def of_study(study: Study, name: plain.Naming) -> Iterator[Text]:
    if found := featured(study):
        case, pair = found
        others = wholes(study) if isinstance(case, Pool) else study.cases
        is_one = len(others) <= (2 if isinstance(case, Pool) else 1)
        yield from who_lost(case, pair, name, "" if is_one else plain.case_words(case, others))


def who_lost(case: Case, pair: Pair, name: plain.Naming, which: str = "") -> Iterator[Text]:
    """The drivers, roads and measures that are worse off than under the reference. Then avoided roads and CO₂."""
    losses: list[str] = []
    aims = {"CO₂": pair.judgement(CO2)}
    nobody = ""
    with suppress(BdrpError):  # The parts of the page that need the same files name the one that is missing.
        losses += _drivers(case, pair, name)
        losses += _roads(case, pair)
        if avoided := case.streets.class_changes(pair.ours).get(AVOIDED_ROADS):
            aims = {f"The avoided roads {_spared(avoided)}: their traffic": avoided} | aims
        nobody = "No driver or road is clearly worse off."
    told = {f"{what} {_moved(change)}.": change for what, change in aims.items() if change.outcome != "no pairs"}
    losses += (words for words, change in told.items() if change.direction == "higher")
    if text := sentences(*losses, worse(pair, besides=CO2)) or nobody:
        yield Text(text, head=f"Who lost, in the case that changed most ({which})." if which else "Who lost.")
    if others := [words for words in told if words not in losses]:
        yield Text(sentences(*others))


def worse(pair: Pair, *, besides: str = "") -> str:
    """Sentences on the measures that are higher under ours."""
    found = {
        "Clearly": higher(pair, clearly=True, besides=besides),
        "Perhaps": higher(pair, clearly=False, besides=besides),
    }
    return sentences(*(f"{how} worse: {listing(names, _MOST_NAMED)}." for how, names in found.items() if names))


def higher(pair: Pair, *, clearly: bool, besides: str = "") -> list[str]:
    found = ((measure, judgement) for measure, judgement in pair.worse() if measure.key != besides)
    return [_with_size(measure, judgement) for measure, judgement in found if judgement.clear == clearly]


def connected_drivers(case: Case, pair: Pair) -> Iterator[Text]:
    """Their own trip time under each strategy that connects the same vehicles. Only for a partly connected fleet."""
    ours = case.by_seed(pair.ours, "connected")
    if not 0 < case.mean(pair.ours, "connected").mean < case.mean(pair.ours, "vehicles").mean:
        return
    settings = next(iter(case.counted(pair.ours).values())).summary.get("settings", {})
    means = []
    for name in dict.fromkeys(name for each in main_pairs(case) for name in (each.ours, each.theirs)):
        runs = case.counted(name)
        theirs = next(iter(runs.values())).summary.get("settings", {})
        same_fleet = all(theirs.get(key) == settings.get(key) for key in WHO_IS_CONNECTED)
        if same_fleet and runs.keys() == ours.keys():
            means.append(f"{number(case.mean(name, _CONNECTED).mean, 's', digits=TRIP_DIGITS)} under {called(name)}")
    yield Text(f"Their own trips take {listing(means)}.", head="Connected drivers.")


def _drivers(case: Case, pair: Pair, name: plain.Naming) -> Iterator[str]:
    if (gains := case.gains.get(pair.ours)) and gains.slower_share:
        yield (
            f"With {name(pair.ours)}, {plain.percent(100 * gains.slower_share)} of trips lose over {NOTICEABLE_S} "
            f"seconds against {name(pair.theirs)}: {plain.minutes(gains.slower_by_s)} on average."
        )


def _roads(case: Case, pair: Pair) -> Iterator[str]:
    """The classes of road whose traffic rose most, with all that people live on. Then the streets on the map."""
    streets = case.streets
    homes = {kind for kind, is_home in zip(streets.kinds, streets.residential, strict=True) if is_home}
    risen = [each for each in streets.kind_changes(pair.ours).items() if each[1].direction == "higher"]
    risen.sort(key=lambda each: -each[1].difference.change.mean)
    kinds = [(kind, each) for rank, (kind, each) in enumerate(risen) if rank < _MOST_CLASSES or kind in homes]
    if kinds and len(set(streets.kinds)) > 1:
        yield f"Traffic rose on {listing(f'{plain.road_kind(kind)} ({_size(each)})' for kind, each in kinds)}."
    groups: dict[bool, dict[str, Judgement]] = {}
    for letter, each in listed(streets, pair.ours).items():
        name = streets.edges["name"][each.edge] or ("" if isinstance(case, Pool) else letter)  # A pool has no map.
        if name and each.vehicle_km.direction == "higher":
            groups.setdefault(bool(streets.residential[each.edge]), {})[name] = each.vehicle_km
    for is_home, changes in sorted(groups.items(), reverse=True):
        ordered = sorted(changes.values(), key=lambda each: np.nan_to_num(each.difference.percent.mean, nan=np.inf))
        span = " to ".join(dict.fromkeys(map(_size, (ordered[0], ordered[-1]))))
        which = "Residential streets" if is_home else "Other streets" if len(groups) > 1 else "Streets"
        yield f"{which} with more traffic: {listing(changes)} ({span})."


def _size(change: Judgement) -> str:
    difference = change.difference
    if not difference.theirs:
        return "new traffic"
    return ("+" if difference.change.mean > 0 else "−") + plain.percent(difference.percent.mean)


def _moved(change: Judgement) -> str:
    if change.is_nil or not change.direction:
        return "stayed the same" if change.is_nil else "did not clearly change"
    verb = _VERBS[change.direction][change.outcome != "may be chance"]
    return f"{verb} by {plain.percent(change.difference.percent.mean)}" if change.difference.theirs else verb


def _spared(change: Judgement) -> str:
    if change.direction == "higher":
        return "were not spared" if change.clear else "may not have been spared"
    return "were spared" if change.direction or change.is_nil else "may have been spared"


def unmeasured(runs: Sequence[StoredRun]) -> Iterator[Text]:
    if runs and all(run.fact(CO2) is None for run in runs):
        why = ", as that takes --emissions"
        if any(run.row.get("engine") == "ctm" for run in runs):
            why = ", as that takes SUMO"
        elif any(run.summary.get("settings", {}).get("emissions") for run in runs):
            why = ""
        yield Text(f"CO₂ was not measured{why}.", "note")


def _with_size(measure: Measure, judgement: Judgement) -> str:
    """Such as "driving time (+4%)"."""
    difference = judgement.difference
    size = _size(judgement) if difference.theirs else number(difference.change.mean, measure.unit, signed=True)
    return f"{measure_words(measure.name)} ({size})"


def measure_words(name: str) -> str:
    is_formula = name[1:2].isupper()
    return _PLAIN_MEASURES.get(name, name if is_formula else name[0].lower() + name[1:])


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

"""What a report opens with, and the terminal prints."""

from collections.abc import Iterator
from contextlib import suppress

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.harms import rankings
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.study import Study
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.page import plain
from bdrp_sumo.reports.page.blocks import Block, Text, attempt
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import called, listing, sentences
from bdrp_sumo.reports.sections import (
    accidents,
    base_model,
    caveats,
    provenance,
    results,
    rivals,
    roads,
    side_effects,
    sweeps,
    verdict,
)
from bdrp_sumo.results.layout import ACCIDENTS

_MOST_RANKINGS = 4
_SAID_IN_WORDS = ("penetration", "incidents", "avoid", "emissions")


def opening(study: Study) -> list[Text]:
    """The verdict, and all that must be said beside it."""
    return [*_headline(study), *side_effects.of_study(study, called), *_reservations(study)]


def _headline(study: Study) -> list[Text]:
    """The verdict, and the caveats that could change it."""
    if len(study.cases) == 1:
        texts = list(verdict.case_verdict(study.cases[0]))
    else:
        texts = [*sweeps.sweep_verdict(study), *_worst(study)]
    return [
        *texts,
        *caveats.study_caveats(study.cases),
        *caveats.which_trips(study.runs),
        *caveats.setup_caveats(study.runs),
        *base_model.route_caveats(study.cases),
    ]


def _worst(study: Study) -> Iterator[Text]:
    """The worst incident, and what it adds under each strategy."""
    every = list(rankings(study))
    with suppress(BdrpError):  # The part of the page that needs the same files names the one that is missing.
        for ranking in every[:_MOST_RANKINGS]:
            yield accidents.verdict(study, ranking, with_case=len(every) > 1)
    if len(every) > _MOST_RANKINGS:
        yield Text(
            f"That is for {_MOST_RANKINGS} of {len(every)} cases without incidents. {ACCIDENTS} has all.", "note"
        )


def _reservations(study: Study) -> Iterator[Text]:
    """How far the verdict carries."""
    if study.drawn:
        yield accidents.how_drawn(study)
    if len(study.cases) == 1:
        (case,) = study.cases
        for pair in (pair for pair in main_pairs(case)[:1] if pair.changes_s and not pair.spoilt):
            yield from side_effects.connected_drivers(case, pair)
            yield Text(plain.tally(pair, called, case.unit), head="How far to trust it.")
        yield from base_model.count_verdict(base_model.base_runs(case))
    yield from rivals.sentences(study.cases)
    yield from side_effects.unmeasured(study.runs)
    yield from caveats.engine_caveats(study.runs)


def illustrated(figures: FigureFiles, study: Study, maps: list[Block]) -> list[Block]:
    """What was compared follows the pictures of a single case. Of several, no verdict makes sense without it."""
    headline = _headline(study)
    boxes = [text for text in headline if text.kind != "plain"]
    other_pairs = [text for text in headline if text.kind == "plain"]
    compared = list(_what_was_compared(study))
    losers = list(side_effects.of_study(study, called))
    if len(study.cases) != 1:
        return [*compared, *boxes, *losers, *maps, *other_pairs, *_reservations(study)]
    chart = attempt(results.trip_time_chart, figures, study.cases[0]) if study.cases[0].pairs else []
    return [*boxes, *chart, *maps, *other_pairs, *compared, *losers, *_reservations(study)]


def opening_maps(figures: FigureFiles, study: Study) -> Iterator[Block]:
    """Of the drawn accidents and their worst day, or else of where the traffic went."""
    if study.drawn and (ranking := next(rankings(study), None)):
        yield from attempt(accidents.harm_map, figures, ranking)
        yield from attempt(accidents.worst_day, figures, ranking, slice(1))
    elif found := side_effects.featured(study):
        case, pair = found
        yield from attempt(roads.traffic_map, figures.of(case.name() if len(study.cases) > 1 else ""), case, pair.ours)


def _what_was_compared(study: Study) -> Iterator[Text]:
    runs = [run for case in study.cases for run in case.counted_runs if run.summary]
    if not runs:
        return
    parts = [f"{listing(map(_with_title, dict.fromkeys(run.strategy for run in study.runs)), 6)}."]
    if len({case.scenario for case in study.cases}) == 1:
        parts.append(provenance.demand(runs))
    parts += plain.conditions(study.cases, called)
    changed = provenance.changed_settings(runs, besides=[*_SAID_IN_WORDS, *study.swept])
    if others := "; ".join(filter(None, (changed, provenance.sumo_options(runs)))):
        parts.append(f"Also set: {others}.")
    yield Text(sentences(*parts), head="What was compared:")


def _with_title(strategy: str) -> str:
    record = record_of(strategy)
    has_title = record.title and record.name == strategy
    return f"{called(strategy)} ({record.title.lower()})" if has_title else str(strategy)

"""The short result of one case, which is all of summary.html and the opening of its report."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.page.blocks import Block, Text
from bdrp_sumo.reports.page.figure_files import FigureFiles, attempt
from bdrp_sumo.reports.page.words import called, listing, number, sentences
from bdrp_sumo.reports.sections import incidents, provenance, results, roads, verdict

_MOST_INCIDENTS = 3
_SAID_IN_WORDS = ("penetration", "incidents", "avoid", "emissions")


def short_result(figures: FigureFiles, study: Study) -> list[Block]:
    (case,) = study.cases
    pictures: list[Block] = []
    for pair in main_pairs(case)[:1] if case.pairs else []:
        pictures += attempt(results.trip_time_chart, figures, case)
        pictures += attempt(roads.traffic_map, figures, case, pair.ours)
    headline = verdict.headline(study)
    boxes = [text for text in headline if text.kind != "plain"]
    other_pairs = [text for text in headline if text.kind == "plain"]
    return [*boxes, *pictures, *other_pairs, *_what_was_compared(case), *verdict.reservations(study)]


def _what_was_compared(case: Case) -> Iterator[Text]:
    if not case.strategies:
        return
    subject = main_pairs(case)[0].ours if case.pairs else case.strategies[0]
    runs = [run for run in case.counted(subject).values() if run.summary]
    names = f"{listing(map(_with_title, case.runs), 6)}."
    conditions = list(_conditions(case, runs)) if runs else []
    if any(pair.unfair for pair in case.pairs):
        conditions.insert(0, f"What follows holds for {called(subject)}.")
    yield Text(sentences(names, *conditions), head="What was compared:")


def _with_title(strategy: str) -> str:
    record = record_of(strategy)
    has_title = record.title and record.name == strategy
    return f"{called(strategy)} ({record.title.lower()})" if has_title else strategy


def _conditions(case: Case, runs: Sequence[StoredRun]) -> Iterator[str]:
    run = runs[0]
    settings = run.summary["settings"]
    yield provenance.demand(runs)
    share = 100 * case.mean(run.strategy, "connected").mean / (case.mean(run.strategy, "vehicles").mean or 1)
    if not (settings["include_types"] or settings["exclude_types"]):
        share = 100 * settings["penetration"]
    yield "All vehicles are connected." if share == 100 else f"{number(share, '%')} of the vehicles are connected."
    happened = [incident for incident in run.incidents if incident not in run.missed_incidents]
    with suppress(BdrpError):
        told = listing((incidents.in_words(run, incident) for incident in happened), _MOST_INCIDENTS)
        yield f"{'Incidents' if len(happened) > 1 else 'Incident'}: {told}." if told else "There is no incident."
    if avoid := run.provenance.get("avoid", settings.get("avoid")):
        yield f"Advice keeps off {listing(avoid, 3)}."
    stored = [each for each in case.all_runs if each.summary]
    others = provenance.changed_settings(stored, besides=_SAID_IN_WORDS)
    if options := " ".join(run.provenance.get("sumo_args", run.summary["sumo_args"])):
        others = f"{others}; {options}" if others else options
    if others:
        yield f"Also set: {others}."

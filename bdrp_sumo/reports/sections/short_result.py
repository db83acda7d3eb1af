"""What a report opens with, and the terminal prints. With its pictures, it is also all of summary.html."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.harms import rankings
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.pooling import pools_of, wholes
from bdrp_sumo.judging.ranking import (
    main_pairs,
)
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import INCIDENTS, Case, Study
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.page.blocks import Block, Text, attempt, of_trips
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import called, count, listing, number, sentences
from bdrp_sumo.reports.sections import (
    accidents,
    base_model,
    caveats,
    corridors,
    incidents,
    provenance,
    results,
    rivals,
    roads,
    side_effects,
    sweeps,
    verdict,
)
from bdrp_sumo.results.layout import ACCIDENTS

_MOST_INCIDENTS = 3
_MOST_RANKINGS = 4
_MOST_RANKS = 5
_MOST_CASES = 12
_SAID_IN_WORDS = ("penetration", "incidents", "avoid", "emissions")


def opening(study: Study) -> list[Text]:
    """The verdict, and all that must be said beside it."""
    return [*_headline(study), *_reservations(study)]


def _headline(study: Study) -> list[Text]:
    """The verdict, and the caveats that could change it."""
    if len(study.cases) == 1:
        texts = [*verdict.case_verdict(study.cases[0]), *caveats.case_caveats(study.cases[0])]
    else:
        texts = [*sweeps.sweep_verdict(study), *_worst(study), *caveats.sweep_caveats(study.cases)]
    return [
        *texts,
        *caveats.which_trips(study.runs),
        *caveats.setup_caveats(study.runs),
        *base_model.route_caveats(study.cases),
    ]


def _worst(study: Study) -> Iterator[Text]:
    """Where several incidents can be ranked, the worst. Of a single one, what it adds under each strategy."""
    every = list(rankings(study))
    with suppress(BdrpError):  # The part of the page that needs the same files names the one that is missing.
        for ranking in every[:_MOST_RANKINGS]:
            if len(ranking.harms) > 1 or study.drawn:
                yield accidents.verdict(study, ranking, named=len(every) > 1)
            else:
                day = ranking.worst_day
                yield from incidents.incident_verdict(day.case, day.calm)
    if len(every) > _MOST_RANKINGS:
        yield Text(
            f"That is for {_MOST_RANKINGS} of {len(every)} cases without incidents. {ACCIDENTS} has all.", "note"
        )


def _reservations(study: Study) -> list[Text]:
    """Who came off worse, and how far the verdict carries."""
    if len(study.cases) != 1:
        return [
            *([accidents.how_drawn(study)] if study.drawn else []),
            *rivals.in_brief(study.cases),
            *side_effects.unmeasured(study.runs),
            *caveats.engine_caveats(study.runs),
        ]
    (case,) = study.cases
    texts: list[Text] = []
    for pair in main_pairs(case)[:1]:
        texts += [*side_effects.connected_drivers(case, pair), *side_effects.who_lost(case, pair), _trust(case, pair)]
    texts += base_model.count_verdict(base_model.base_runs(case))
    return [*texts, *rivals.sentences(case), *caveats.engine_caveats(study.runs)]


def _trust(case: Case, pair: Pair) -> Text:
    changes_s = pair.changes_s.values()
    is_faster = pair.faster == pair.ours
    agreeing = sum(each < 0 if is_faster else each > 0 for each in changes_s)
    tally = f"{pair.ours} was {'faster' if is_faster else 'slower'} than {called(pair.theirs)} in {agreeing} of "
    tally += count(len(changes_s), "seed")
    luck = {
        "clear": f"{tally}, and the difference is too large to be luck",
        "may be chance": f"{tally}, which may be luck and needs more seeds",
        "no clear difference": f"{tally}, which does not tell them apart",
        "identical": "The two gave the same mean in every seed",
        "one seed": "One seed cannot tell a gain from luck",
    }.get(pair.trip.outcome)
    if not luck:
        return Text("These runs do not show which of the two is better.", head="How far to trust it.")
    limits = "real traffic may differ from the model"
    if any(run.provenance.get("synthetic") for run in case.all_runs):
        limits = "the trips are made up, so real traffic may differ"
    if pair.doubts or pair.loser_handicapped or case.unsettled_run:
        limits = f"mind the caveats above, and {limits}"
    return Text(f"{luck}; but {limits}.", head="How far to trust it.")


def illustrated(figures: FigureFiles, study: Study) -> list[Block]:
    headline = _headline(study)
    timed = attempt(corridors.tables, wholes(study), study.selection)
    if len(study.cases) != 1:
        return of_trips(study.measured, [*headline, *_of_many(figures, study), *timed, *_reservations(study)])
    (case,) = study.cases
    pictures: list[Block] = []
    for pair in main_pairs(case)[:1]:
        pictures += attempt(results.trip_time_chart, figures, case)
        pictures += attempt(roads.traffic_map, figures, case, pair.ours)
    boxes = [text for text in headline if text.kind != "plain"]
    other_pairs = [text for text in headline if text.kind == "plain"]
    return [
        *boxes,
        *pictures,
        *other_pairs,
        *of_trips(study.measured, timed),
        *_what_was_compared(case),
        *_reservations(study),
    ]


def _of_many(figures: FigureFiles, study: Study) -> Iterator[Block]:
    """The worst of the drawn accidents, or else the cases."""
    ranking = next(rankings(study), None) if study.drawn else None
    if ranking:
        yield from attempt(accidents.harm_map, figures, ranking)
        yield from attempt(accidents.worst_day, figures, ranking, slice(1))
        yield from attempt(lambda: [accidents.table(study, ranking, _MOST_RANKS)])
        yield from _what_was_compared(ranking.calm)
    elif study.cases:
        cases = [*pools_of(study), *study.cases]
        table = sweeps.means_by_case(cases[:_MOST_CASES])
        rest = f" These are the first {_MOST_CASES} of {len(cases)}." if len(cases) > _MOST_CASES else ""
        yield table._replace(caption=table.caption + rest)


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
    return f"{called(strategy)} ({record.title.lower()})" if has_title else str(strategy)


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
        if told:
            yield f"{'Incidents' if len(happened) > 1 else 'Incident'}: {told}."
        elif INCIDENTS not in case.values:
            yield "There is no incident."
    if avoid := run.provenance.get("avoid", settings.get("avoid")):
        obeys = record_of(run.summary["strategy"]).steers
        who = "Advice keeps" if obeys else f"{called(run.strategy)} cannot be told to keep"
        yield f"{who} off {listing(avoid, 3)}."
    stored = [each for each in case.all_runs if each.summary]
    others = provenance.changed_settings(stored, besides=_SAID_IN_WORDS)
    if options := " ".join(run.sumo_args):
        others = f"{others}; {options}" if others else options
    if others:
        yield f"Also set: {others}."

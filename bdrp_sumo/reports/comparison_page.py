"""The report of a comparison or a sweep, and its one-page summary."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from bdrp_sumo.judging.harms import Ranking, rankings
from bdrp_sumo.judging.incidents import twins
from bdrp_sumo.judging.pooling import wholes
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.selection import Selection
from bdrp_sumo.judging.study import INCIDENTS, Case, Study
from bdrp_sumo.reports import summary_page
from bdrp_sumo.reports.page import plain
from bdrp_sumo.reports.page.blocks import Block, Plate, Section, Text, attempt, of_trips
from bdrp_sumo.reports.page.files import FigureFiles, write_page
from bdrp_sumo.reports.page.words import called, count, listing
from bdrp_sumo.reports.replay import story, write_replay
from bdrp_sumo.reports.sections import (
    accidents,
    again,
    base_model,
    caveats,
    corridors,
    forecasts,
    incidents,
    provenance,
    results,
    rivals,
    short_result,
    side_effects,
    sweeps,
)
from bdrp_sumo.reports.sections.roads import where_it_went
from bdrp_sumo.reports.sections.verdict import case_verdict
from bdrp_sumo.results.layout import REPORT, SUMMARY_PAGE

# A sweep's page stays small, and quick to write, however many cases it has.
_MOST_DRAWN = 24
_MOST_MAPPED = 4


def write(
    out: Path, draft: Path, rows: Iterable[Mapping[str, Any]], swept: Sequence[str] | None, selection: Selection | None
) -> None:
    study = Study(out, rows, swept, selection=selection)
    figures = FigureFiles(draft)
    ranked = list(rankings(study))
    maps = list(short_result.opening_maps(figures, study))
    summary_page.write(draft, study, ranked, [block for block in maps if isinstance(block, Plate)])
    opening = [*short_result.illustrated(figures, study, maps), *again.more_seeds(study)]
    every = wholes(study)
    cases = every if study.drawn else list(dict.fromkeys([*every, *study.cases]))
    timed = _measured(study, "Corridors", attempt(corridors.section, draft, cases, study.selection))
    if len(study.cases) == 1:
        title = f"Routing strategies compared on {provenance.scenarios(study)}"
        detail = list(_case_sections(figures, study, study.cases[0], drawn=True, mapped=True))
    else:
        title = f"{'Accidents in' if study.drawn else 'A sweep on'} {provenance.scenarios(study) or 'nothing'}"
        detail = list(_sweep_sections(figures, study, ranked))
    sections = [
        Section("Verdict", opening),
        *detail[:1],
        timed,
        *detail[1:],
        Section("For a paper", [*provenance.methods(study), *provenance.save_differences(draft, study)]),
        Section("Make it again", [*again.study_again(study), *provenance.setup(study.runs)]),
        _measured(study, "Every run", [*results.every_run(study), *provenance.run_warnings(study.runs)]),
        Section("How to read this", [*provenance.terms(study.runs), *provenance.method(study.comparisons)]),
    ]
    lead = [*attempt(_replay, draft, study, ranked), Text("", "replay", "Summary on one page", draft / SUMMARY_PAGE)]
    write_page(draft / REPORT, title, _subtitle(study), sections, lead)


def _measured(study: Study, title: str, blocks: Iterable[Block]) -> Section:
    """A section whose tables are of the measured trips."""
    return Section(title, of_trips(study.measured, blocks))


def _replay(out: Path, study: Study, ranked: Sequence[Ranking]) -> Iterator[Block]:
    """Of the worst incident, or else of the typical case."""
    worst = {ranking.worst_day.case: ranking.calm for ranking in ranked}
    if not (case := story.typical(list(worst) or study.cases) or story.typical(study.cases)):
        return
    which = ""
    if len(study.cases) > 1:
        how = "The worst incident" if case in worst and len(study.cases) > 2 else f"One of {len(study.cases)} cases"
        which = f"{how}: {plain.case_words(case, study.cases)}."
    yield Text(which, "replay", "Watch the replay", write_replay(out, case, worst.get(case), which))


def _subtitle(study: Study) -> str:
    parts = [
        listing(dict.fromkeys(strategy for case in study.cases for strategy in case.runs)),
        f"{len(study.cases)} cases" if len(study.cases) > 1 and not study.drawn else "",
        count(len({run.seed for run in study.runs}), "day" if study.drawn else "seed"),
        count(len(study.runs), "run") + (f" in {engines}" if (engines := provenance.engines(study.runs)) else ""),
        study.measured,
    ]
    return " · ".join(filter(None, parts))


def _sweep_sections(figures: FigureFiles, study: Study, ranked: Sequence[Ranking]) -> Iterator[Section]:
    if ranked:
        title = f"Which {'accidents' if study.drawn else 'incidents'} hurt most"
        yield _measured(study, title, _harms(figures, study, ranked))
    yield _measured(study, "All cases", sweeps.overview(study))
    yield _measured(study, "Along each setting", sweeps.along_settings(figures, study))
    pairs = twins(study)
    cases = study.cases
    note = "A case is one scenario with one value of each swept setting."
    if study.drawn:
        pairs = [(ranking.worst_day.case, ranking.calm) for ranking in ranked]
        cases = [case for pair in pairs for case in pair]
        note = "These are the worst day, and the days without an accident."
    effects: list[Block] = [
        Section(
            case.name(), attempt(incidents.incident_effects, figures.of(case.name()), case, calm), about=case.name()
        )
        for case, calm in pairs[:_MOST_DRAWN]
    ]
    if len(pairs) > _MOST_DRAWN:
        effects.append(Text(f"These are the first {_MOST_DRAWN} of {len(pairs)} cases with incidents.", "note"))
    yield _measured(study, "Added delay and recovery", effects)

    mapped = cases
    if len(mapped) > _MOST_MAPPED:
        mapped = list({case.scenario: case for case in cases}.values())[:_MOST_MAPPED]
        note += f" To keep this page small, all figures are drawn only for {'; '.join(map(Case.name, mapped))}"
        note += f", and vehicles left for the first {_MOST_DRAWN} cases." if len(cases) > _MOST_DRAWN else "."
    blocks: list[Block] = [Text(note)]
    for index, case in enumerate(cases):
        drawn = index < _MOST_DRAWN or case in mapped
        parts = _case_sections(figures.of(case.name()), study, case, drawn=drawn, mapped=case in mapped)
        inside: list[Block] = [*case_verdict(case), *caveats.study_caveats([case])]
        for pair in (pair for pair in main_pairs(case)[:1] if pair.changes_s and not pair.spoilt):
            if case in mapped:
                inside += side_effects.who_lost(case, pair, called)
            elif worse := side_effects.worse(pair):  # Without reading every trip.
                inside.append(Text(worse, head="Who lost."))
        inside += [*rivals.sentences([case]), *parts]
        blocks.append(Section(case.name(), inside, folded=True, about=case.name()))
    yield Section("Case by case", blocks)


def _harms(figures: FigureFiles, study: Study, ranked: Sequence[Ranking]) -> Iterator[Block]:
    """The maps of drawn accidents stand with the verdict."""
    for index, ranking in enumerate(ranked[:_MOST_DRAWN]):
        about = ranking.calm.name(without=INCIDENTS) if len(ranked) > 1 else ""
        blocks = attempt(lambda each: [accidents.table(study, each)], ranking)
        blocks += accidents.surer_ranks(study, ranking)
        if study.drawn and not index:
            blocks += attempt(accidents.worst_day, figures.of(about), ranking, slice(1, None))
        elif index < _MOST_MAPPED:
            blocks += attempt(accidents.harm_map, figures.of(about), ranking)
            blocks += attempt(accidents.worst_day, figures.of(about), ranking, slice(None))
        yield from [Section(about, blocks, about=about)] if about else blocks
    yield from attempt(accidents.save, figures.out, study, ranked)


def _case_sections(figures: FigureFiles, study: Study, case: Case, *, drawn: bool, mapped: bool) -> Iterator[Section]:
    """A case that is `drawn` gets its plot of vehicles left, and one that is `mapped` gets every figure."""
    if not case.strategies:
        return
    reference, *others = case.strategies
    is_alone = not figures.about  # Its chart is then in the short result.
    chart = attempt(results.trip_time_chart, figures, case) if mapped and not is_alone else []
    yield _measured(study, "Results", [*results.case_results(figures, case, drawn=drawn, mapped=mapped), *chart])
    if mapped:
        yield Section("Traffic counts", attempt(base_model.count_section, figures, base_model.base_runs(case)))
    yield Section("Incidents", attempt(incidents.what_happened, case.counted_runs))
    yield _measured(study, "Variants", results.variants(case))

    # The strategy that the verdict is about comes first, then those that it is set against.
    judged = [name for pair in main_pairs(case) for name in (pair.ours, pair.theirs)]
    shown = [name for name in dict.fromkeys([*judged, *others[::-1]]) if name != reference]
    if mapped:
        maps = attempt(where_it_went, figures, case, shown, 4 if is_alone else 2)
        yield Section("Where it went", of_trips(case.counted_runs[0].measured_flows, maps))
    yield Section(
        "By vehicle type, and persons",
        of_trips(study.measured if study.selection.window or study.selection.types else "", results.case_groups(case)),
    )
    if case.pairs:
        groups = attempt(side_effects.by_connection, case) if side_effects.is_mixed(case) else []
        trips = attempt(side_effects.winners_and_losers, figures, case, shown[:2]) if mapped else []
        yield _measured(study, "Who gained and who lost", [*groups, *trips])
    yield Section("How the rivals were prepared", list(rivals.preparation(figures, case, drawn=mapped)))
    runs = [run for strategy in (*shown, reference) for run in case.counted(strategy).values()]
    yield Section("How good the forecast was", list(forecasts.accuracy(figures, runs, drawn=mapped)))

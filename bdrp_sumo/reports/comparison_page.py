"""The report of a comparison or a sweep, and the one-page summary of a comparison."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from bdrp_sumo.judging.incidents import twins
from bdrp_sumo.judging.ranking import main_pairs
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.reports.page.blocks import Block, Section, Text, attempt
from bdrp_sumo.reports.page.files import FigureFiles, write_page, write_sheet
from bdrp_sumo.reports.page.words import count, listing
from bdrp_sumo.reports.replay import story, write_replay
from bdrp_sumo.reports.sections import (
    again,
    base_model,
    caveats,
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


def write(out: Path, draft: Path, rows: Iterable[Mapping[str, Any]], swept: Sequence[str] | None) -> None:
    study = Study(out, rows, swept)
    figures = FigureFiles(draft)
    if len(study.cases) == 1:
        title = f"Routing strategies compared on {provenance.scenarios(study)}"
        opening = Section("Verdict", short_result.illustrated(figures, study))
        write_sheet(draft / SUMMARY_PAGE, title, _subtitle(study), opening)
        lead = [Text("", "replay", "Summary on one page", draft / SUMMARY_PAGE)]
        sections = [opening, *_case_sections(figures, study.cases[0], drawn=True, mapped=True)]
    else:
        title = f"A sweep on {provenance.scenarios(study) or 'nothing'}"
        lead = []
        sections = list(_sweep_sections(figures, study))
    reading = [*provenance.terms(study.runs), *provenance.method(study.comparisons)]
    sections += [
        Section("For a paper", [*provenance.methods(study), *provenance.save_differences(draft, study)]),
        Section("Make it again", [*again.study_again(study), *provenance.setup(study.runs)]),
        Section("Every run", [*results.every_run(study), *provenance.run_warnings(study.runs)]),
        Section("How to read this", reading),
    ]
    write_page(draft / REPORT, title, _subtitle(study), sections, [*attempt(_replay, draft, study), *lead])


def _replay(out: Path, study: Study) -> Iterator[Block]:
    """Of the first case in which two strategies share a seed."""
    if not study.cases:
        return
    case = next(filter(story.pick, study.cases), study.cases[0])
    if page := write_replay(out, case):
        yield Text(f"It shows {case.name()}." if len(study.cases) > 1 else "", "replay", "Watch the replay", page)


def _subtitle(study: Study) -> str:
    parts = [
        listing(dict.fromkeys(strategy for case in study.cases for strategy in case.runs)),
        f"{len(study.cases)} cases" if len(study.cases) > 1 else "",
        count(len({run.seed for run in study.runs}), "seed"),
        count(len(study.runs), "run") + (f" in {engines}" if (engines := provenance.engines(study.runs)) else ""),
    ]
    return " · ".join(filter(None, parts))


def _sweep_sections(figures: FigureFiles, study: Study) -> Iterator[Section]:
    with_twins = twins(study)[:_MOST_DRAWN]
    hit = [block for twin in with_twins[:_MOST_MAPPED] for block in attempt(incidents.incident_verdict, *twin)]
    yield Section("Verdict", [*short_result.opening(study), *hit, *sweeps.overview(study)])
    yield Section("Along each setting", list(sweeps.along_settings(figures, study)))
    effects = [
        Section(
            case.name(), attempt(incidents.incident_effects, figures.of(case.name()), case, calm), about=case.name()
        )
        for case, calm in with_twins
    ]
    yield Section("Added delay and recovery", effects)

    mapped = study.cases
    note = "A case is one scenario with one value of each swept setting. Nothing is averaged across cases."
    if len(mapped) > _MOST_MAPPED:
        mapped = list({case.scenario: case for case in study.cases}.values())[:_MOST_MAPPED]
        note += f" To keep this page small, all figures are drawn only for {'; '.join(map(Case.name, mapped))}"
        note += f", and vehicles left for the first {_MOST_DRAWN} cases." if len(study.cases) > _MOST_DRAWN else "."
    blocks: list[Block] = [Text(note)]
    for index, case in enumerate(study.cases):
        drawn = index < _MOST_DRAWN or case in mapped
        parts = _case_sections(figures.of(case.name()), case, drawn=drawn, mapped=case in mapped)
        inside: list[Block] = [*case_verdict(case), *side_effects.in_brief(case), *caveats.case_caveats(case)]
        inside += [*rivals.sentences(case), *parts]
        blocks.append(Section(case.name(), inside, folded=True, about=case.name()))
    yield Section("Case by case", blocks)


def _case_sections(figures: FigureFiles, case: Case, *, drawn: bool, mapped: bool) -> Iterator[Section]:
    """A case that is `drawn` gets its plot of vehicles left, and one that is `mapped` gets every figure."""
    if not case.strategies:
        return
    reference, *others = case.strategies
    is_alone = not figures.about  # Its chart and its first map are then in the short result.
    chart = attempt(results.trip_time_chart, figures, case) if mapped and not is_alone else []
    yield Section("Results", [*results.case_results(figures, case, drawn=drawn, mapped=mapped), *chart])
    if mapped:
        yield Section("Traffic counts", attempt(base_model.count_section, figures, base_model.base_runs(case)))
    yield Section("Incidents", attempt(incidents.what_happened, case.counted_runs))
    yield Section("Variants", list(results.variants(case)))

    # The strategy that the verdict is about comes first, then those that it is set against.
    judged = [name for pair in main_pairs(case) for name in (pair.ours, pair.theirs)]
    shown = [name for name in dict.fromkeys([*judged, *others[::-1]]) if name != reference]
    if mapped:
        maps = partial(where_it_went, most_mapped=4 if is_alone else 2, first_is_above=is_alone)
        yield Section("Where it went", attempt(maps, figures, case, shown))
    yield Section("By vehicle type, and persons", list(results.case_groups(case)))
    if case.pairs:
        groups = attempt(side_effects.by_connection, case) if side_effects.is_mixed(case) else []
        trips = attempt(side_effects.winners_and_losers, figures, case, shown[:2]) if mapped else []
        yield Section("Who gained and who lost", [*groups, *trips])
    yield Section("How the rivals were prepared", list(rivals.preparation(figures, case, drawn=mapped)))
    runs = [run for strategy in (*shown, reference) for run in case.counted(strategy).values()]
    yield Section("How good the forecast was", list(forecasts.accuracy(figures, runs, drawn=mapped)))

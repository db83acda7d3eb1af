"""The page for a comparison or a sweep."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.reports.data.measures import VARIANTS
from bdrp_sumo.reports.data.study import Case, Pair, Study
from bdrp_sumo.reports.figures.charts import forest
from bdrp_sumo.reports.figures.timeline import LEFT_CAPTION, vehicles_left
from bdrp_sumo.reports.page.album import Album, attempt
from bdrp_sumo.reports.page.blocks import Block, Section, Text
from bdrp_sumo.reports.page.frame import write_page
from bdrp_sumo.reports.page.words import called, count, listing
from bdrp_sumo.reports.replay import write_replay
from bdrp_sumo.reports.sections import (
    caveats,
    drivers,
    forecasts,
    groups,
    incidents,
    provenance,
    rivals,
    sweeps,
    tables,
    verdict,
)
from bdrp_sumo.reports.sections.case_verdict import case_verdict, main_pairs
from bdrp_sumo.reports.sections.differences import save_differences
from bdrp_sumo.reports.sections.roads import where_it_went
from bdrp_sumo.results.layout import REPORT

# A sweep's page stays small, and quick to write, however many cases it has.
_MOST_DRAWN = 24
_MOST_MAPPED = 4


def write(out: Path, rows: Iterable[Mapping[str, Any]], swept: Sequence[str] | None) -> Path:
    study, album, ledger = Study(out, rows, swept), Album(out), drivers.Ledger()
    if len(study.cases) == 1:
        title = f"Routing strategies compared on {provenance.scenarios(study)}"
        parts = _case_sections(album, ledger, study.cases[0], "", drawn=True, mapped=True)
        sections = [Section("Verdict", verdict.opening(study)), *parts]
    else:
        title = f"A sweep on {provenance.scenarios(study) or 'nothing'}"
        sections = list(_sweep_sections(album, ledger, study))
    reading = [*provenance.terms(study.runs), *provenance.method(study.comparisons)]
    sections += [
        Section("For a paper", [*provenance.methods(study), *save_differences(out, study)]),
        Section("Every run", [*tables.every_run(study), *provenance.run_warnings(study.runs)]),
        Section("How to read this", reading),
        Section("Settings and versions", list(provenance.setup(study.runs))),
    ]
    return write_page(out / REPORT, title, _subtitle(study), sections, attempt(_replay, out, study))


def _replay(out: Path, study: Study) -> Iterator[Block]:
    case = next((case for case in study.cases if case.pairs), None)
    if case and (page := write_replay(out, case)):
        text = "Two runs side by side on the map, as their queues grow and clear."
        yield Text(text + f" It shows {case.name()}." * (len(study.cases) > 1), "replay", "Watch the replay", page)


def _subtitle(study: Study) -> str:
    parts = [
        listing(dict.fromkeys(strategy for case in study.cases for strategy in case.runs)),
        f"{len(study.cases)} cases" if len(study.cases) > 1 else "",
        count(len({run.seed for run in study.runs}), "seed"),
        count(len(study.runs), "run") + (f" in {engines}" if (engines := provenance.engines(study.runs)) else ""),
    ]
    return " · ".join(filter(None, parts))


def _sweep_sections(album: Album, ledger: drivers.Ledger, study: Study) -> Iterator[Section]:
    twins = incidents.twins(study)[:_MOST_DRAWN]
    hit = [block for twin in twins[:_MOST_MAPPED] for block in attempt(incidents.incident_verdict, *twin)]
    yield Section("Verdict", [*verdict.opening(study), *hit, *sweeps.overview(study)])
    yield Section("Along each setting", list(sweeps.along_settings(album, ledger, study)))
    effects = [
        Section(case.name(), attempt(incidents.incident_effects, album, case, calm), about=case.name())
        for case, calm in twins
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
        parts = _case_sections(album, ledger, case, case.name(), drawn=drawn, mapped=case in mapped)
        inside: list[Block] = [*case_verdict(case), *caveats.case_caveats(case), *parts]
        blocks.append(Section(case.name(), inside, folded=True, about=case.name()))
    yield Section("Case by case", blocks)


def _case_sections(
    album: Album, ledger: drivers.Ledger, case: Case, about: str, *, drawn: bool, mapped: bool
) -> Iterator[Section]:
    """`about` names the case in a sweep, and is empty in a comparison."""
    if not case.strategies:
        return
    reference, *others = case.strategies
    main = main_pairs(case) if case.pairs else []
    results = list(_tables(case, main, every_pair=mapped))
    if drawn:
        results += attempt(_vehicles_left, album, case, about)
    if mapped:
        results += attempt(_against_reference, album, case, about)
    if happened := incidents.incidents_of(case):
        results.append(incidents.incident_table(happened))
    yield Section("Results", results)
    yield Section("Variants", list(_variants(case)))

    # The strategy that the verdict is about comes first, then those that it is set against.
    shown = [
        name for name in dict.fromkeys([*(n for pair in main for n in pair[:2]), *others[::-1]]) if name != reference
    ]
    if mapped:
        yield Section("Where it went", attempt(where_it_went, album, case, shown, 2 if about else 4, about))
    subject = case.pair(shown[0], reference) if shown else None
    yield Section("By vehicle type, and persons", list(groups.case_groups(case, subject)))
    if case.pairs and drivers.is_mixed(case):
        yield Section("Connected and other drivers", attempt(drivers.split, ledger, case))
    if case.pairs and mapped:
        gains = attempt(drivers.winners_and_losers, album, ledger, case, shown[:2], about)
        yield Section("Who gained and who lost", gains)
    yield Section("How the rivals were prepared", list(rivals.preparation(album, case, about, drawn=mapped)))
    runs = [run for strategy in (*shown, reference) for run in case.counted(strategy).values()]
    yield Section("How good the forecast was", list(forecasts.accuracy(album, runs, about, drawn=mapped)))


def _tables(case: Case, main: Sequence[Pair], *, every_pair: bool) -> Iterator[Block]:
    further = tables.further_measures(case.all_runs)

    def changes(pairs: Sequence[Pair], title: str) -> Iterator[Block]:
        yield tables.changes_table(case, pairs, title=title)
        if further:
            yield tables.changes_table(case, pairs, further, f"{title} in {tables.FURTHER.lower()}")

    yield tables.means_table(case)
    if further:
        yield tables.means_table(case, further, tables.FURTHER)
    yield from caveats.unkept_reroutes(case.all_runs)
    if main:
        yield from changes(main, "Differences")
    if rest := [pair for pair in case.pairs if pair not in main and (every_pair or pair.theirs == case.strategies[0])]:
        yield Section(count(len(rest), "more pair"), list(changes(rest, "Other differences")), folded=True)


def _variants(case: Case) -> Iterator[Block]:
    measures = tables.recorded(VARIANTS, case.all_runs)
    for base, variants in case.families.items():
        if variants:
            pairs = [case.pair(variant, base) for variant in variants]
            yield tables.changes_table(case, pairs, measures, f"Variants against {base}")


def _vehicles_left(album: Album, case: Case, about: str) -> Iterator[Block]:
    curves = {strategy: [run.curve for run in case.counted(strategy).values()] for strategy in case.strategies}
    band = "Lines are means over seeds, and bands their 95% intervals."
    caption = f"{LEFT_CAPTION} {band if max(map(len, curves.values())) > 1 else 'One seed gives no band.'}"
    figure = vehicles_left(curves, incidents=incidents.incidents_of(case))
    yield album.plate(figure, "Vehicles left over time", caption, about=about)


def _against_reference(album: Album, case: Case, about: str) -> Iterator[Block]:
    reference, *others = case.strategies
    base = case.counted(reference)
    gaps = {
        strategy: [run.curve.minus(base[seed].curve) for seed, run in case.counted(strategy).items() if seed in base]
        for strategy in others
    }
    if any(gaps.values()):
        figure = vehicles_left(gaps, incidents=incidents.incidents_of(case), y_label="Difference in vehicles left")
        caption = "The same, paired by seed. While a line is below zero, that strategy is ahead."
        yield album.plate(figure, f"Vehicles left against {called(reference)}", caption, about=about)

    theirs = case.by_seed(reference)
    differences = {strategy: case.difference(strategy, reference) for strategy in reversed(others)}
    if changes := {strategy: each.percent for strategy, each in differences.items() if each.percent.n}:
        seeds = {
            strategy: np.array(
                [trip_s - theirs[seed] for seed, trip_s in case.by_seed(strategy).items() if seed in theirs]
            )
            * (100 / differences[strategy].theirs)
            for strategy in changes
        }
        caption = "Left of zero is faster. Bars are 95% intervals of the paired difference, and ticks are single seeds."
        figure = forest(changes, seeds, "Change in mean trip time (%)")
        yield album.plate(figure, f"Trip time against {called(reference)}", caption, about=about)

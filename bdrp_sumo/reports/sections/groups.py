"""Parts of the traffic: each vehicle type, and persons."""

from collections import Counter
from collections.abc import Iterator, Sequence

from bdrp_sumo.reports.data.measures import BY_TYPE, PERSONS, TRIP, TRIP_TIME, Measure
from bdrp_sumo.reports.data.runs import StoredRun
from bdrp_sumo.reports.data.study import Case, Pair
from bdrp_sumo.reports.page.blocks import Block, Cell, Section, Table
from bdrp_sumo.reports.page.words import called, count, mean_cell, number_cell
from bdrp_sumo.reports.sections import tables

_MOST_TYPES = 40
_OPEN_TYPES = 16


def vehicle_types(runs: Sequence[StoredRun]) -> list[str]:
    """The commonest first. None if there is only one, since that is all the traffic."""
    found: Counter[str] = Counter()
    for run in runs:
        found.update({name: each["vehicles"] for name, each in (run.facts.get("by_type") or {}).items()})
    return [name for name, _ in found.most_common()] if len(found) > 1 else []


def trip_times(runs: Sequence[StoredRun]) -> list[Measure]:
    """The mean trip time of persons and of each type, named for a sentence."""
    persons = tables.recorded([PERSONS[0]._replace(name="trip time of persons")], runs)
    names = vehicle_types(runs)
    return persons + [TRIP_TIME.within("by_type", name)._replace(name=f"trip time of type {name}") for name in names]


def case_groups(case: Case, subject: Pair | None) -> Iterator[Block]:
    """`subject` is the pair whose every measure is shown by type."""
    reference, *others = case.strategies
    pairs = [case.pair(other, reference) for other in others]
    if names := vehicle_types(case.all_runs):
        rows = [
            [
                Cell(name),
                number_cell(case.mean(reference, ("by_type", name, "vehicles")).mean),
                mean_cell(case.mean(reference, ("by_type", name, TRIP)), "s"),
                *(tables.pair_cell(case, pair, TRIP_TIME.within("by_type", name)) for pair in pairs),
            ]
            for name in names[:_MOST_TYPES]
        ]
        header = ["Type", "Vehicles", f"Under {called(reference)}", *others]
        caption = f"The mean under {called(reference)}, and each strategy's change from it. {tables.CHANGES}"
        table = Table("Trip time by vehicle type", header, rows, caption + tables.marks_note(rows) + _rest(names))
        yield _folded_if_long(table, names)
        if subject:
            measures = tables.recorded(BY_TYPE, case.all_runs)
            rows = [
                [Cell(name), *(tables.pair_cell(case, subject, each.within("by_type", name)) for each in measures)]
                for name in names[:_MOST_TYPES]
            ]
            title = f"By vehicle type: {subject.ours} against {called(subject.theirs)}"
            caption = tables.CHANGES + tables.marks_note(rows)
            table = Table(title, ["Type", *(each.name for each in measures)], rows, caption)
            yield Section("Every measure by vehicle type", [table], folded=True)
    if measures := tables.recorded(PERSONS, case.all_runs):
        yield tables.means_table(case, measures, "Persons")
        if pairs:
            yield tables.changes_table(case, pairs[::-1], measures, "Differences for persons")


def run_groups(run: StoredRun) -> Iterator[Block]:
    if names := vehicle_types([run]):
        measures = [Measure("vehicles", "Vehicles"), *tables.recorded(BY_TYPE, [run])]
        rows = [
            [Cell(name), *tables.measure_cells(run, [each.within("by_type", name) for each in measures])]
            for name in names[:_MOST_TYPES]
        ]
        header = ["Type", *(each.name for each in measures)]
        yield _folded_if_long(Table("By vehicle type", header, rows, _rest(names)), names)
    if measures := tables.recorded(PERSONS, [run]):
        rows = [[Cell(run.strategy), *tables.measure_cells(run, measures)]]
        yield Table("Persons", ["Strategy", *(each.name for each in measures)], rows)


def _rest(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_TYPES
    return f" Each run's summary.json also has the {count(rest, 'rarer type')}." if rest > 0 else ""


def _folded_if_long(table: Table, names: Sequence[str]) -> Block:
    return Section(f"{len(names)} vehicle types", [table], folded=True) if len(names) > _OPEN_TYPES else table

"""How far the base case can be believed: whether its drivers are on their usual routes, and meet the counts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.strategies import NONE
from bdrp_sumo.reports.commands import command
from bdrp_sumo.reports.figures.charts import counted_and_simulated
from bdrp_sumo.reports.page.blocks import Block, Rows, Section, Table, Text
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import called, count, number_cell
from bdrp_sumo.reports.sections.again import config_of
from bdrp_sumo.results import files
from bdrp_sumo.results.counts import GOOD_GEH, USUAL_STANDARD, geh, hourly, place_name, stored_counts, table_in_words

_MOST_LISTED = 200


def route_caveats(cases: Sequence[Case]) -> Iterator[Text]:
    """For each scenario, by the first case in which something is compared with `none`."""
    firsts: dict[str, Case] = {}
    for case in cases:
        if case.pairs and case.counted(NONE.name):
            firsts.setdefault(case.scenario, case)
    for case in firsts.values():
        if run := case.unsettled_run:
            where = f" in {case.place}" if len(firsts) > 1 else ""
            unless = ", unless the incident causes all the queues" if run.incidents else ""
            config = case.scenario if case.scenario.endswith(".sumocfg") else config_of(run)
            same_map = " the same map and" if run.provenance.get("map") else ""
            settling = command(["settle", config, "--out", "settled"])
            yield Text(
                f"Under {called(run.strategy)} they take the routes that are fastest on empty roads, though the roads "
                f"are congested. Real drivers learn to avoid daily queues, so this flatters every router{unless}. Put "
                f"them on their usual routes with{same_map} this command: {settling}",
                "warning",
                f"The drivers{where} are not on their usual routes.",
            )


def base_runs(case: Case) -> list[StoredRun]:
    """Those of the reference strategy, which stand for the city as it was counted."""
    return list(case.counted(case.strategies[0]).values()) if case.strategies else []


def count_verdict(runs: Sequence[StoredRun]) -> Iterator[Text]:
    """Nothing for runs without counts. A damaged table is named in its own section."""
    with suppress(BdrpError):
        if table := _mean_counts(runs):
            fit = f"Under {called(runs[0].strategy)}, {table_in_words(table)}"
            if np.mean(table["geh"] < GOOD_GEH) >= USUAL_STANDARD:
                fitted = " that they were fitted to" if table["fitted"].all() else ""
                yield Text(fit, "note", f"The flows meet the counts{fitted}.")
            else:
                yield Text(fit, "warning", "The flows do not meet the counts.")


def count_section(figures: FigureFiles, runs: Sequence[StoredRun]) -> Iterator[Block]:
    if not (table := _mean_counts(runs)):
        return
    length_s = table["end_s"] - table["begin_s"]
    figure = counted_and_simulated(
        hourly(table["counted"], length_s), hourly(table["simulated"], length_s), table["geh"]
    )
    seeds = f", as the mean of {count(len(runs), 'seed')}" if len(runs) > 1 else ""
    caption = (
        f"Flows under {called(runs[0].strategy)}{seeds}. {table_in_words(table)} GEH weighs the gap between two "
        "hourly flows by their size."
    )
    yield figures.plate(figure, "Simulated against counted flows", caption)
    columns = {"Begin (s)": "begin_s", "End (s)": "end_s", "Counted": "counted", "Simulated": "simulated", "GEH": "geh"}
    rows: Rows = [
        [
            place_name(table["edge"][row], table["to_edge"][row]),
            *(number_cell(float(table[name][row])) for name in columns.values()),
        ]
        for row in np.argsort(-table["geh"], kind="stable")[:_MOST_LISTED]
    ]
    caption = f"Vehicles in each period, for up to {_MOST_LISTED} counts, the worst first. A run's counts.csv has all."
    yield Section("As a table", [Table("Counts", ["Road", *columns], rows, caption)], folded=True)


def _mean_counts(runs: Sequence[StoredRun]) -> files.Table | None:
    """With the mean flows of the runs that have the same counts as the first."""
    tables = [table for run in runs if (table := stored_counts(run.folder))]
    if not tables:
        return None
    first = tables[0]
    alike = [each for each in tables if all(np.array_equal(each[name], first[name]) for name in ("edge", "counted"))]
    mean = first | {name: np.mean([each[name] for each in alike], axis=0) for name in ("end_s", "simulated")}
    return mean | {"geh": geh(mean["counted"], mean["simulated"], mean["end_s"] - mean["begin_s"])}

"""The page for one run."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bdrp_sumo.judging.runs import Curve, StoredRun
from bdrp_sumo.judging.selection import Selection
from bdrp_sumo.judging.study import Case, scenario_name
from bdrp_sumo.reports.figures.charts import LEFT_CAPTION, trip_times, vehicles_left
from bdrp_sumo.reports.page.blocks import Block, Rows, Section, Table, Text, attempt, of_trips
from bdrp_sumo.reports.page.files import FigureFiles, write_page
from bdrp_sumo.reports.page.words import called, count, number, number_cell, strategy_cell
from bdrp_sumo.reports.sections import (
    again,
    base_model,
    caveats,
    corridors,
    forecasts,
    provenance,
    results,
    side_effects,
)
from bdrp_sumo.reports.sections.incidents import what_happened
from bdrp_sumo.reports.sections.roads import run_maps
from bdrp_sumo.results import Result
from bdrp_sumo.results.layout import REPORT
from bdrp_sumo.results.public_names import PublicNames

_ENDINGS = {
    "gridlock": "It ended in gridlock.",
    "interrupted": "It was interrupted.",
    "failed": "It failed, and trips that had not ended may be missing.",
    "running": "It is still running, or was killed.",
}


def write(result: Result, draft: Path, selection: Selection) -> None:
    run = StoredRun(result.folder, result.summary, PublicNames([result.summary]), selection)
    figures = FigureFiles(draft)
    measured: list[Block] = [
        Table(title, ["Strategy", *(each.name for each in measures)], [[strategy_cell(run.strategy), *cells]])
        for title, measures in (
            ("Trips", results.main_measures([run])),
            (results.further_title([run]), results.further_measures([run])),
        )
        if (cells := results.measure_cells(run, measures))
    ]
    measured += side_effects.unmeasured([run])
    measured += caveats.unkept_reroutes([run])
    measured += attempt(_over_time, figures, run, result) + attempt(_trips, figures, run)
    scenario = scenario_name(run.row["config"]) if run.row["config"] else "a host's simulation"
    alone = Case(scenario, {}, {run.strategy: {run.seed: run}})
    sections = [
        Section("Verdict", list(_verdict(run))),
        Section("Results", of_trips(run.measured, measured)),
        Section("Corridors", of_trips(run.measured, attempt(corridors.section, draft, [alone], selection))),
        Section("Traffic counts", attempt(base_model.count_section, figures, [run])),
        Section("Incidents", attempt(what_happened, [run])),
        Section("By vehicle type, and persons", list(results.run_groups(run))),
        Section("Connected and other drivers", list(_groups(run))),
        Section("Where it went", attempt(run_maps, figures, run)),
        Section("How good the forecast was", list(forecasts.accuracy(figures, [run]))),
        Section("Make it again", [*again.run_again(run), *provenance.setup([run])]),
        Section("How to read this", list(provenance.terms([run]))),
    ]
    title = f"{called(run.strategy, explained=True)} on {scenario}"
    subtitle = (f"One run in {provenance.engines([run])}", f"seed {run.seed}", run.measured)
    write_page(draft / REPORT, title, " · ".join(filter(None, subtitle)), sections)


def _verdict(run: StoredRun) -> Iterator[Block]:
    row = run.row
    if row["partial"]:
        ending = _ENDINGS.get(row["ending"], "")
        yield Text(f"{ending} Every figure covers only the time until then.", "warning", "This run is partial.")
    if row.get("mean_trip_s") is None:
        yield Text("Trip times come from tripinfo.xml, which is empty or missing.", "verdict", "No trip was recorded.")
    else:
        head = f"Mean trip time is {number(row['mean_trip_s'], 's')}."
        text = (
            f"{row['arrived']:,} of {count(row.get('loaded') or row['vehicles'], 'vehicle')} arrived, with "
            f"{count(row['reroutes'], 'reroute')}. One run gives no interval, and cannot show that a strategy helps. "
            "For that, compare strategies over several seeds."
        )
        yield Text(text, "verdict", head)
        if row["config"]:
            yield Text(again.comparing(run), "command")
    yield from caveats.which_trips([run])
    yield from base_model.count_verdict([run])
    yield from caveats.run_caveats(run)
    yield from caveats.engine_caveats([run])
    yield from (Text(text, "note", "From the run:") for text in row["warnings"])


def _over_time(figures: FigureFiles, run: StoredRun, result: Result) -> Iterator[Block]:
    figure = vehicles_left({run.strategy: [run.curve]}, incidents=run.incidents)
    yield figures.plate(figure, "Vehicles left over time", LEFT_CAPTION)
    steps = result.steps
    for counts, label, caption in (
        (steps["congested_edges"], "Congested roads", "Roads that are both dense and slow."),
        (np.cumsum(steps["reroutes"]), "Reroutes so far", "Changes of route that took effect."),
    ):
        if counts.any():
            curves = {run.strategy: [Curve(steps["time_s"], counts.astype(float))]}
            yield figures.plate(vehicles_left(curves, incidents=run.incidents, y_label=label), label, caption)


def _trips(figures: FigureFiles, run: StoredRun) -> Iterator[Block]:
    trips = run.trips()
    trip_s, arrived, connected = (trips[column] for column in ("trip_s", "arrived", "connected"))
    if len(trip_s):
        kinds = {
            "arrived" if connected.all() else "connected": trip_s[arrived & connected],
            "not connected": trip_s[arrived & ~connected],
            "did not arrive": trip_s[~arrived],
        }
        caption = f"Half of all trips take {number(np.median(trip_s), 's')} or less. The wait to depart is included."
        yield figures.plate(trip_times(kinds, run.strategy), "Trip times", caption)


def _groups(run: StoredRun) -> Iterator[Block]:
    connected, vehicles = run.row.get("connected") or 0, run.row.get("vehicles") or 0
    if 0 < connected < vehicles:
        rows: Rows = [
            ["Connected", number_cell(connected), number_cell(run.row["mean_connected_trip_s"], "s")],
            ["Other", number_cell(vehicles - connected), number_cell(run.row["mean_unconnected_trip_s"], "s")],
        ]
        caption = "The two groups make different trips, so the gap between them is no gain. A comparison measures that."
        yield Table("Connected and other drivers", ["Drivers", "Vehicles", "Mean trip time"], rows, caption)

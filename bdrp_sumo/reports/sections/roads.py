"""The maps of a page: where traffic went, and where congestion moved."""

from collections.abc import Iterator, Sequence

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.reports.data.runs import BaseMap, StoredRun
from bdrp_sumo.reports.data.statistics import number
from bdrp_sumo.reports.data.study import Case
from bdrp_sumo.reports.figures.maps import road_map, scale_top
from bdrp_sumo.reports.page.album import Album
from bdrp_sumo.reports.page.blocks import Block, Cell, Section, Table, Text
from bdrp_sumo.reports.page.words import called, count, listing, number_cell
from bdrp_sumo.reports.sections.streets import Streets
from bdrp_sumo.results import Result
from bdrp_sumo.results.reader import congested_min, spans_s

_FLOW, _CONGESTED, _CHANGE = "Vehicles that used the road", "Minutes congested", "Change in minutes congested"
_FLOW_CHANGE = "Change in vehicles that used the road"
_WORST_ROADS = 5


def where_it_went(album: Album, case: Case, shown: Sequence[str], most_mapped: int) -> Iterator[Block]:
    """The first of the `shown` strategies is open, and the others are folded. Maps of one kind share a scale."""
    reference = case.strategies[0]
    loads = {name: {s: np.array(run.on_roads()) for s, run in case.counted(name).items()} for name in case.strategies}
    changes = {
        name: [load - loads[reference][seed] for seed, load in loads[name].items() if seed in loads[reference]]
        for name in shown
    }
    moved = {name: np.mean(seeds, axis=0) for name, seeds in changes.items() if seeds}
    names, mapped = list(moved), list(moved)[:most_mapped]
    runs = {name: next(iter(case.counted(name).values())) for name in (*mapped, reference)}
    roads = {name: run.roads() for name, run in runs.items()}
    avoiding = max(roads, key=lambda name: bool(roads[name].avoided_edges))  # It may be a variant alone.
    flows = {name: {seed: load[0] for seed, load in each.items()} for name, each in loads.items()}
    streets = Streets(Result(runs[avoiding].folder).edges, flows)

    def maps_of(name: str) -> Iterator[Block]:
        flow, minutes = moved[name]
        flow_top, minutes_top = (scale_top(*kind) for kind in zip(*map(moved.__getitem__, mapped), strict=True))
        against = f"Against {called(reference)}, over {count(len(changes[name]), 'paired seed')}."
        if flow.any():
            lettered = roads[name]._replace(letters=list(streets.letters(name).items()))
            figure = road_map(lettered, flow, _FLOW_CHANGE, top=flow_top, change=True)
            caption = f"{against} Orange roads carry more vehicles, and blue ones fewer."
            caption += " Letters mark the streets that gained most." * bool(lettered.letters)
            yield album.plate(figure, f"Where {name} moved traffic", caption, raster=True)
        else:
            yield Text(f"Under {name}, every road carries as many vehicles as under {called(reference)}.")
        if minutes.any():
            figure = road_map(roads[name], minutes, _CHANGE, top=minutes_top, change=True)
            caption = f"{against} {_balance(minutes)}"
            yield album.plate(figure, f"Where {name} moved congestion", caption, raster=True)

    def story(name: str) -> Iterator[Block]:
        yield streets.headline(name)
        if name in mapped:
            yield from maps_of(name)
        yield from streets.street_tables(name, lettered=name in mapped)

    for name in names[:1]:
        yield from story(name)
    yield streets.class_table()
    for name in names[1:]:
        yield Section(f"The same for {name}", list(story(name)), folded=True)
    yield from _before(album, roads[reference], list(loads[reference].values()), called(reference))
    yield _key(roads[avoiding])


def _before(album: Album, roads: BaseMap, loads: Sequence[Floats], reference: str) -> Iterator[Block]:
    (flow, minutes), seeds = np.mean(loads, axis=0), f"Mean of {len(loads)} seeds." if len(loads) > 1 else "One seed."
    yield album.plate(road_map(roads, flow, _FLOW), f"Flow under {reference}", seeds, raster=True)
    if minutes.any():
        figure = road_map(roads, minutes, _CONGESTED)
        caption = f"{seeds} All roads together: {number(minutes.sum(), 'min')}."
        yield album.plate(figure, f"Congestion under {reference}", caption, raster=True)
    else:
        yield Text(f"No road was congested at any time under {reference}.")


def run_maps(album: Album, run: StoredRun) -> Iterator[Block]:
    result, roads, (flow, minutes) = Result(run.folder), run.roads(), run.on_roads()
    yield Streets(result.edges, {run.strategy: {run.seed: flow}}).class_table()
    yield _key(roads)
    yield album.plate(road_map(roads, flow, _FLOW), "Flow", "Over the whole run.", raster=True)
    if not minutes.any():
        yield Text("No road was congested at any time.")
        return
    caption = f"All roads together: {number(minutes.sum(), 'min')}."
    yield album.plate(road_map(roads, minutes, _CONGESTED), "Congestion", caption, raster=True)

    by_step = spans_s(result) * result.edge_congested.sum(axis=1)
    middle = int(np.searchsorted(np.cumsum(by_step), by_step.sum() / 2)) + 1
    moved = minutes - 2 * congested_min(result, middle)
    caption = (
        f"Half of all congestion had passed by minute {number(result.steps['time_s'][middle - 1] / 60)}. This is the "
        "later half minus the earlier. Blue roads jammed early, and orange ones late."
    )
    yield album.plate(road_map(roads, moved, _CHANGE, change=True), "Where congestion moved", caption, raster=True)

    worst = [edge for edge in np.argsort(-minutes, kind="stable")[:_WORST_ROADS] if minutes[edge]]
    ids, names = result.edges["edge"], result.edges["name"]
    rows = [[Cell(ids[e], names[e]), number_cell(minutes[e], "min"), number_cell(flow[e])] for e in worst]
    yield Table("Most congested roads", ["Road", "Congested", "Vehicles"], rows)


def _key(roads: BaseMap) -> Text:
    text = (
        "A road is congested while it is both dense and slow. Wider and darker means more. Each way of a road is "
        "drawn to the right of its direction."
    )
    if roads.incident_edges:
        text += " A numbered ring marks an incident."
    if roads.avoided_edges:
        text += " Roads on a green band are those that the setting “avoid” names."
    if roads.credit:
        text += f" Map data {roads.credit}, under the ODbL: openstreetmap.org/copyright."
    return Text(text, "note")


def _balance(change: Floats) -> str:
    less, more = -change[change < 0].sum(), change[change > 0].sum()
    parts = [f"{number(less, 'min')} less on blue roads"] * bool(less)
    parts += [f"{number(more, 'min')} more on orange roads"] * bool(more)
    return f"Congestion lasted {listing(parts)}, all added up."

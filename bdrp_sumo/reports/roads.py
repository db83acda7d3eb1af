"""The maps of a page: where traffic went, and where congestion moved."""

from collections.abc import Iterator, Sequence

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.reports.album import Album
from bdrp_sumo.reports.blocks import Block, Cell, Plate, Section, Table, Text
from bdrp_sumo.reports.maps import BaseMap, road_map, scale_top
from bdrp_sumo.reports.runs import StoredRun, step_minutes
from bdrp_sumo.reports.statistics import number
from bdrp_sumo.reports.streets import Streets
from bdrp_sumo.reports.study import Case
from bdrp_sumo.reports.words import called, count, number_cell
from bdrp_sumo.results import Result

_FLOW, _CONGESTED, _CHANGE = "Vehicles that used the road", "Minutes congested", "Change in minutes congested"
_FLOW_CHANGE = "Change in vehicles that used the road"
_WORST_ROADS = 5


def where_it_went(album: Album, case: Case, mapped: Sequence[str], about: str) -> Iterator[Block]:
    """Of the `mapped` strategies, the first is shown open and the others folded. Maps of one kind share a scale."""
    reference = case.strategies[0]
    first = next(iter(case.counted(reference).values()))
    loads = {name: {s: np.array(run.on_roads()) for s, run in case.counted(name).items()} for name in case.strategies}
    roads, base = first.roads(), loads[reference]
    streets = Streets(
        Result(first.folder).edges, {name: {s: load[0] for s, load in each.items()} for name, each in loads.items()}
    )
    changes = {name: [load - base[seed] for seed, load in loads[name].items() if seed in base] for name in mapped}
    moved = {name: np.mean(seeds, axis=0) for name, seeds in changes.items() if seeds}

    def plate(values: Floats, label: str, title: str, caption: str, top: float | None = None) -> Plate:
        figure = road_map(roads, values, label, top=top, change=top is not None)
        return album.plate(figure, title, caption, about=about, raster=True)

    def maps_of(name: str) -> Iterator[Block]:
        flow, minutes = moved[name]
        flow_top, minutes_top = (scale_top(*kind) for kind in zip(*moved.values(), strict=True))
        against = f"Against {called(reference)}, over {count(len(changes[name]), 'paired seed')}."
        if flow.any():
            caption = f"{against} Orange roads carry more vehicles, and blue ones fewer."
            yield plate(flow, _FLOW_CHANGE, f"Where {name} moved traffic", caption, flow_top)
        else:
            yield Text(f"Under {name}, every road carries as many vehicles as under {called(reference)}.")
        if minutes.any():
            yield plate(
                minutes, _CHANGE, f"Where {name} moved congestion", f"{against} {_balance(minutes)}", minutes_top
            )

    names = list(moved)
    for name in names[:1]:
        yield streets.headline(name)
        yield from maps_of(name)
    yield _key(roads)
    yield streets.class_table()
    for name in names[:1]:
        yield from streets.street_tables(name)
    for name in names[1:]:
        blocks = [streets.headline(name), *maps_of(name), *streets.street_tables(name)]
        yield Section(f"The same for {name}", blocks, folded=True)

    (flow, minutes), seeds = np.mean(list(base.values()), axis=0), f"Mean of {count(len(base), 'seed')}."
    yield plate(flow, _FLOW, f"Flow under {called(reference)}", seeds)
    if minutes.any():
        caption = f"{seeds} All roads together: {number(minutes.sum(), 'min')}."
        yield plate(minutes, _CONGESTED, f"Congestion under {called(reference)}", caption)
    else:
        yield Text(f"No road was congested at any time under {called(reference)}.")


def run_maps(album: Album, run: StoredRun) -> Iterator[Block]:
    roads, (flow, minutes) = run.roads(), run.on_roads()
    yield Streets(Result(run.folder).edges, {run.strategy: {run.seed: flow}}).class_table()
    yield _key(roads)
    yield album.plate(road_map(roads, flow, _FLOW), "Flow", "Over the whole run.", raster=True)
    if not minutes.any():
        yield Text("No road was congested at any time.")
        return
    caption = f"All roads together: {number(minutes.sum(), 'min')}."
    yield album.plate(road_map(roads, minutes, _CONGESTED), "Congestion", caption, raster=True)

    result = Result(run.folder)
    by_step = step_minutes(result) * result.edge_congested.sum(axis=1)
    middle = int(np.searchsorted(np.cumsum(by_step), by_step.sum() / 2)) + 1
    moved = minutes - 2 * step_minutes(result)[:middle] @ result.edge_congested[:middle]
    caption = (
        f"Half of all congestion had passed by minute {number(result.steps['time_s'][middle - 1] / 60)}. This is the "
        "later half minus the earlier. Blue roads jammed early, and orange ones late."
    )
    yield album.plate(road_map(roads, moved, _CHANGE, change=True), "Where congestion moved", caption, raster=True)

    worst = [edge for edge in np.argsort(-minutes, kind="stable")[:_WORST_ROADS] if minutes[edge]]
    ids, names = result.edges["edge"], result.edges.get("name", [""] * len(flow))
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
        text += " Roads on a green band are avoided: no advice adds them to a route."
    return Text(
        text + (f" Map data {roads.credit}, under the ODbL: openstreetmap.org/copyright." if roads.credit else ""),
        "note",
    )


def _balance(change: Floats) -> str:
    less, more = number(-change[change < 0].sum(), "min"), number(change[change > 0].sum(), "min")
    return f"Blue roads were congested for {less} less in all, and orange ones for {more} more."

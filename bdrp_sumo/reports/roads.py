"""The maps of a page: where traffic went, and where congestion moved."""

from collections.abc import Iterator, Sequence

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.reports.album import Album
from bdrp_sumo.reports.maps import BaseMap, road_map, scale_top
from bdrp_sumo.reports.page import Block, Table, Text
from bdrp_sumo.reports.runs import StoredRun, step_minutes
from bdrp_sumo.reports.statistics import number
from bdrp_sumo.reports.study import Case
from bdrp_sumo.reports.words import called, count
from bdrp_sumo.results import Result

_FLOW, _CONGESTED, _CHANGE = "Vehicles that used the road", "Minutes congested", "Change in minutes congested"
_NO_CONGESTION = Text("No road was congested at any time.")
_WORST_ROADS = 5


def case_maps(album: Album, case: Case, strategies: Sequence[str], about: str) -> Iterator[Block]:
    """The first strategy is the reference. Maps of one kind share a scale."""
    reference = strategies[0]
    roads = next(iter(case.counted(reference).values())).roads()
    loads = {name: {seed: np.array(run.on_roads()) for seed, run in case.counted(name).items()} for name in strategies}
    means = {name: np.mean(list(seeds.values()), axis=0) for name, seeds in loads.items()}
    changes = {
        name: [load[1] - loads[reference][seed][1] for seed, load in loads[name].items() if seed in loads[reference]]
        for name in strategies[1:]
    }
    moved = {name: np.mean(seeds, axis=0) for name, seeds in changes.items() if seeds}
    flow_top = scale_top(*(mean[0] for mean in means.values()))
    congested = any(mean[1].any() for mean in means.values())

    yield _key(roads)
    for name, (flow, minutes) in means.items():
        seeds = f"Mean of {count(len(loads[name]), 'seed')}."
        figure = road_map(roads, flow, _FLOW, top=flow_top)
        yield album.plate(figure, f"Flow under {called(name)}", seeds, about=about, raster=True)
        if congested and name == reference:
            caption = f"{seeds} All roads together: {number(minutes.sum(), 'min')}."
            figure = road_map(roads, minutes, _CONGESTED)
            yield album.plate(figure, f"Congestion under {called(name)}", caption, about=about, raster=True)
        elif congested and name in moved:
            figure = road_map(roads, moved[name], _CHANGE, top=scale_top(*moved.values()), change=True)
            caption = (
                f"Against {called(reference)}, over {count(len(changes[name]), 'paired seed')}. {_balance(moved[name])}"
            )
            yield album.plate(figure, f"Where {name} moved congestion", caption, about=about, raster=True)
    if not congested:
        yield _NO_CONGESTION


def run_maps(album: Album, run: StoredRun) -> Iterator[Block]:
    roads, (flow, minutes) = run.roads(), run.on_roads()
    yield _key(roads)
    yield album.plate(road_map(roads, flow, _FLOW), "Flow", "Over the whole run.", raster=True)
    if not minutes.any():
        yield _NO_CONGESTION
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
    rows = [[result.edges["edge"][edge], number(minutes[edge], "min"), number(flow[edge])] for edge in worst]
    yield Table(["Most congested roads", "Congested", "Vehicles"], rows)


def _key(roads: BaseMap) -> Text:
    text = (
        "A road is congested while it is both dense and slow. Wider and darker means more. Each way of a road is "
        "drawn to the right of its direction."
    )
    if roads.incident_edges:
        text += " A numbered ring marks an incident."
    return Text(
        text + (f" Map data {roads.credit}, under the ODbL: openstreetmap.org/copyright." if roads.credit else ""),
        "note",
    )


def _balance(change: Floats) -> str:
    less, more = number(-change[change < 0].sum(), "min"), number(change[change > 0].sum(), "min")
    return f"Blue roads were congested for {less} less in all, and orange ones for {more} more."

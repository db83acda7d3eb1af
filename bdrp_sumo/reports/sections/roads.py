"""Where traffic and congestion went: the maps, the classes of road, and the streets that gained and lost most."""

from collections.abc import Iterator, Mapping, Sequence
from string import ascii_uppercase

import numpy as np

from bdrp_sumo.judging.runs import BaseMap, StoredRun
from bdrp_sumo.judging.statistics import Judgement, estimate
from bdrp_sumo.judging.streets import StreetChange, Streets
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.reports.figures.maps import road_map, scale_top
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import (
    called,
    change_and_share_cell,
    listing,
    marks_note,
    mean_cell,
    number,
    number_cell,
    sentences,
)
from bdrp_sumo.results import Result
from bdrp_sumo.results.reader import congested_min, spans_s

_FLOW = "Vehicles that used the road"
_FLOW_CHANGE = "Change in vehicles that used the road"
_CONGESTED = "Minutes congested"
_CONGESTED_CHANGE = "Change in minutes congested"
_GAINERS = 5
_LOSERS = 3
_WORST_STREETS = 5


def traffic_map(figures: FigureFiles, case: Case, strategy: str) -> Iterator[Block]:
    """The change in flow, on a scale that all of a case's strategies share. Nothing if no seed can be paired."""
    if not case.pair(strategy, case.strategies[0]).changes_s:
        return
    streets = case.streets
    reference = called(streets.reference)
    changes = {name: streets.flow_change(name) for name in case.strategies[1:]}
    if not changes[strategy].any():
        yield Text(f"Under {strategy}, every road carries as many vehicles as under {reference}.")
        return
    title = f"Where {strategy} moved traffic"
    if plate := figures.made(title):  # For the opening.
        yield plate
        return
    roads = _lettered_roads(case, strategy)
    lettered = listed(streets, strategy)
    figure = road_map(roads, changes[strategy], _FLOW_CHANGE, top=scale_top(*changes.values()), change=True)
    caption = sentences(
        f"More traffic, in dark orange{_lettered(streets, lettered, 1)}.",
        f"Less, in light blue{_lettered(streets, lettered, -1)}.",
        "A ring marks an incident." if roads.incident_edges else "",
    )
    yield figures.plate(figure, title, caption, raster=True)


def _lettered(streets: Streets, lettered: Mapping[str, StreetChange], sign: int) -> str:
    """Such as ": A High Street, B, C", of the streets that gained (1) or lost (-1)."""
    chosen = {letter: each for letter, each in lettered.items() if sign * each.vehicle_km.difference.change.mean > 0}
    names = ", ".join(f"{letter}\u00a0{streets.edges['name'][each.edge]}".strip() for letter, each in chosen.items())
    return names and f": {names}"


def where_it_went(figures: FigureFiles, case: Case, shown: Sequence[str], most_mapped: int) -> Iterator[Block]:
    """The first of the `shown` strategies is open, and the others are folded."""
    streets = case.streets
    reference = streets.reference
    names = [name for name in shown if streets.flows[name].keys() & streets.flows[reference].keys()]
    mapped = names[:most_mapped]
    minutes = {
        name: {seed: congested_min(Result(run.folder)) for seed, run in case.counted(name).items()}
        for name in (reference, *mapped)
    }
    before = minutes[reference]
    moved = {
        name: np.mean([each - before[seed] for seed, each in minutes[name].items() if seed in before], axis=0)
        for name in mapped
    }

    def story(name: str) -> Iterator[Block]:
        if case.pair(name, reference).spoilt:
            yield Text("The changes below may have other causes.", head=f"No verdict on where {name} moved traffic.")
        yield from _street_table(streets, name, lettered=name in mapped)
        if name in mapped:
            yield from traffic_map(figures, case, name)
        if name in mapped and moved[name].any():
            top = scale_top(*moved.values())
            figure = road_map(_lettered_roads(case, name), moved[name], _CONGESTED_CHANGE, top=top, change=True)
            yield figures.plate(figure, f"Where {name} moved congestion", _balance(moved[name]), raster=True)

    for name in names[:1]:
        yield from story(name)
    yield class_table(streets)
    roads = _roads(case, reference)
    flow = np.mean(list(streets.flows[reference].values()), axis=0)
    under = f" under {called(reference)}"
    levels = _levels(figures, roads, flow, np.mean(list(before.values()), axis=0), under)
    yield Section(f"Flow and congestion{under}", list(levels), folded=bool(names))
    for name in names[1:]:
        yield Section(f"The same for {name}", list(story(name)), folded=True)
    yield _key(roads)


def class_table(streets: Streets) -> Table:
    reference, *others = streets.flows
    changes = [streets.class_changes(other) for other in others]
    rows: Rows = [
        [
            name,
            number_cell(float(streets.length_km[members].sum()), "km"),
            mean_cell(estimate(streets.vehicle_km(reference, members).values()), "km"),
            *(_change_cell(each[name]) for each in changes),
        ]
        for name, members in streets.classes.items()
    ]
    caption = "Each way of a road counts with its length. Distance within junctions is left out."
    header = ["Class of road", "Length", f"Driven under {called(reference)}"]
    header += [f"Change under {called(other)}" for other in others]
    return Table("Vehicle-kilometres by class of road", header, rows, caption + marks_note(rows))


def _roads(case: Case, strategy: str) -> BaseMap:
    return next(iter(case.counted(strategy).values())).roads()


def _lettered_roads(case: Case, strategy: str) -> BaseMap:
    letters = [(each.edge, letter) for letter, each in listed(case.streets, strategy).items()]
    return _roads(case, strategy)._replace(letters=letters)


def listed(streets: Streets, strategy: str) -> dict[str, StreetChange]:
    """The streets that gained most and those that lost most, by their letters on the map."""
    changes = streets.most_changed(strategy, 1, _GAINERS) + streets.most_changed(strategy, -1, _LOSERS)
    return dict(zip(ascii_uppercase, changes, strict=False))


def _street_table(streets: Streets, strategy: str, *, lettered: bool) -> Iterator[Table]:
    rows: Rows = [
        [
            Cell(streets.name(each.edge), streets.kinds[each.edge]),
            *([letter] if lettered else []),
            streets.edges["edge"][each.edge],
            *(number_cell(round(vehicles)) for vehicles in each.vehicles),
            _change_cell(each.vehicle_km),
        ]
        for letter, each in listed(streets, strategy).items()
    ]
    header = ["Street", *(["On the map"] if lettered else []), "Edge that changed most"]
    header += [f"Its vehicles under {called(name)}" for name in (streets.reference, strategy)]
    header.append("Change on the whole street")
    caption = "These streets were picked for their change, so the intervals overstate how sure it is."
    if rows:
        yield Table(
            f"Streets that changed most under {strategy}", header, rows, caption + marks_note(rows), 2 + lettered
        )


def _change_cell(change: Judgement) -> Cell:
    return change_and_share_cell(change, "km", less_is_better=False)


def _levels(figures: FigureFiles, roads: BaseMap, flow: Floats, minutes: Floats, under: str = "") -> Iterator[Block]:
    yield figures.plate(road_map(roads, flow, _FLOW), f"Flow{under}", "Over a whole run.", raster=True)
    if minutes.any():
        caption = f"All roads together: {number(minutes.sum(), 'min')}."
        yield figures.plate(road_map(roads, minutes, _CONGESTED), f"Congestion{under}", caption, raster=True)
    else:
        yield Text(f"No road was congested at any time{under}.")


def run_maps(figures: FigureFiles, run: StoredRun) -> Iterator[Block]:
    result = Result(run.folder)
    flow = run.flows()
    minutes = congested_min(result)
    streets = Streets(result.edges, {run.strategy: {run.seed: flow}})
    by_congestion = np.argsort(-minutes, kind="stable")[: np.count_nonzero(minutes)]
    first_of_street = np.unique(streets.street[by_congestion], return_index=True)[1]
    worst = dict(zip(ascii_uppercase, by_congestion[np.sort(first_of_street)][:_WORST_STREETS], strict=False))
    roads = run.roads()._replace(letters=[(edge, letter) for letter, edge in worst.items()])
    yield class_table(streets)
    yield from _levels(figures, roads, flow, minutes)
    if worst:
        by_step = spans_s(result) * result.edge_congested.sum(axis=1)
        middle = int(np.searchsorted(np.cumsum(by_step), by_step.sum() / 2)) + 1
        figure = road_map(roads, minutes - 2 * congested_min(result, middle), _CONGESTED_CHANGE, change=True)
        caption = (
            f"Half of all congestion had passed by minute {number(result.steps['time_s'][middle - 1] / 60)}. This is "
            "the later half minus the earlier. Light blue roads jammed early, and dark orange ones late."
        )
        yield figures.plate(figure, "Where congestion moved", caption, raster=True)
        ids = result.edges["edge"]
        rows: Rows = [
            [streets.name(edge), letter, ids[edge], number_cell(minutes[edge], "min"), number_cell(flow[edge])]
            for letter, edge in worst.items()
        ]
        header = ["Street", "On the map", "Its worst edge", "Congested", "Vehicles"]
        yield Table("Most congested roads", header, rows, text_columns=3)
    yield _key(roads)


def _key(roads: BaseMap) -> Text:
    text = "A road is congested while it is both dense and slow. Each way is drawn to the right of its direction."
    if roads.credit:
        text += f" Map data {roads.credit}, under the ODbL: openstreetmap.org/copyright."
    return Text(text, "note")


def _balance(change: Floats) -> str:
    less = -change[change < 0].sum()
    more = change[change > 0].sum()
    parts = []
    if less:
        parts.append(f"{number(less, 'min')} less on blue roads")
    if more:
        parts.append(f"{number(more, 'min')} more on orange roads")
    return f"Congestion lasted {listing(parts)}, all added up."

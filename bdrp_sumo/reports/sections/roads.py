"""Where traffic and congestion went: the maps, the classes of road, and the streets that gained and lost most."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from bdrp_sumo.judging.judgement import Judgement
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.runs import BaseMap, StoredRun
from bdrp_sumo.judging.statistics import Difference, estimate, paired
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.reports.figures.maps import road_map, scale_top
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.figure_files import FigureFiles
from bdrp_sumo.reports.page.words import (
    called,
    change_and_share_cell,
    count,
    listing,
    marks_note,
    mean_cell,
    number,
    number_cell,
)
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import Table as Columns
from bdrp_sumo.results.reader import congested_min, spans_s

Flows = Mapping[Any, Floats]
"""For each seed, the vehicles that used each edge."""

_MOST_CLASSES = 12
_LETTERS = tuple("ABCDEF")  # One for each street that is listed.
_ALL, _AVOIDED = "all roads", "avoided roads"


class Streets:
    """A network's roads, and the flows on them under each strategy. The first strategy is the reference."""

    def __init__(self, edges: Columns, flows: Mapping[str, Flows], pairs: Sequence[Pair] = ()) -> None:
        self._edges = edges
        self._flows = flows
        self._length_km = edges["length_m"] / 1000
        self._reference = next(iter(flows))
        self._pairs = {pair.ours: pair for pair in pairs if pair.theirs == self._reference}
        self._classes = self._find_classes()
        self._names = edges["name"]
        # Edges with one name are one street. An edge without a name stands alone.
        streets = np.where(self._names == "", "edge " + edges["edge"], "name " + self._names)
        self._street = np.unique(streets, return_inverse=True)[1]

    def headline(self, strategy: str) -> Text:
        """The classes of road that gained and lost most, among those whose change points one way."""
        if self._pairs[strategy].spoilt:
            head = f"No verdict on where {strategy} moved traffic."
            return Text("Lost vehicles or unlike conditions could explain the changes below.", "verdict", head)
        changes = self._class_changes(strategy)
        total = changes.pop(_ALL)
        basis = f"This is in vehicle-kilometres, against {called(self._reference)}"
        basis += ", in one seed." if total.outcome == "one seed" else "."
        if not changes:
            how = f"changed by {_share(total)}" if total.direction else "did not clearly change"
            return Text(basis, "verdict", f"Under {strategy}, the traffic on all roads together {how}.")
        rose = _most(changes, "higher")
        head = f"traffic rose most on {rose}" if rose else "no class of road clearly gained traffic"
        if fell := _most(changes, "lower"):
            basis = f"It fell most on {fell}. {basis}"
        return Text(basis, "verdict", f"Under {strategy}, {head}.")

    def class_table(self) -> Table:
        reference, *others = self._flows
        changes = [self._class_changes(other) for other in others]
        rows: Rows = [
            [
                name,
                number_cell(float(self._length_km[members].sum()), "km"),
                mean_cell(estimate(self._vehicle_km(reference, members).values()), "km"),
                *(_change_cell(each[name]) for each in changes),
            ]
            for name, members in self._classes.items()
        ]
        caption = "Each way of a road counts with its whole length, and the distance within junctions is left out."
        if others:
            caption = f"Each strategy's change, with its 95% interval below. Bold ones are clear. {caption}"
        header = ["Class of road", "Length", f"Driven under {called(reference)}"]
        header += [f"Change under {called(other)}" for other in others]
        return Table("Vehicle-kilometres by class of road", header, rows, caption + marks_note(rows))

    def letters(self, strategy: str) -> dict[int, str]:
        """The edges that stand for the streets that gained most, each with its letter on the map."""
        return dict(zip(self._most_changed(strategy, 1), _LETTERS, strict=False))

    def street_tables(self, strategy: str, *, lettered: bool) -> Iterator[Block]:
        for sign, word in ((1, "gained"), (-1, "lost")):
            if edges := self._most_changed(strategy, sign):
                title = f"Streets that {word} most traffic under {strategy}"
                yield self._street_table(title, strategy, edges, lettered=lettered and sign > 0)

    def _street_table(self, title: str, strategy: str, edges: list[int], *, lettered: bool) -> Table:
        ids = self._edges["edge"]
        columns: dict[str, Sequence[str | Cell]] = {
            "Street": [Cell(self._names[edge] or ids[edge], self._class_of(edge)) for edge in edges]
        }
        caption = "These streets were picked for their change, so the intervals overstate how sure it is."
        if lettered:
            columns["On the map"] = _LETTERS[: len(edges)]
        if any(self._names[edges]):
            columns["Edge that changed most"] = ids[edges].tolist()
            caption = f"Vehicles are those on that edge, and kilometres those on the whole street. {caption}"
        text_columns = len(columns)
        for name, flow in self._mean_flows(strategy).items():
            columns[f"Vehicles under {called(name)}"] = [number_cell(round(flow[edge])) for edge in edges]
        differences = {edge: self._change(strategy, self._street == self._street[edge]) for edge in edges}
        other_streets = int(self._street.max()) + 1 - len(edges)
        changes = self._pairs[strategy].judge_further(differences, passed_over=other_streets)
        columns["Change in vehicle-kilometres"] = [_change_cell(each) for each in changes.values()]
        rows = list(zip(*columns.values(), strict=True))
        return Table(title, [*columns], rows, caption + marks_note(rows), text_columns)

    def _class_changes(self, strategy: str) -> dict[str, Judgement]:
        differences = {name: self._change(strategy, members) for name, members in self._classes.items()}
        return self._pairs[strategy].judge_further(differences)

    def _mean_flows(self, strategy: str) -> dict[str, Floats]:
        seeds = [seed for seed in self._flows[strategy] if seed in self._flows[self._reference]]
        return {name: np.mean([self._flows[name][s] for s in seeds], axis=0) for name in (self._reference, strategy)}

    def _most_changed(self, strategy: str, sign: int) -> list[int]:
        """Of each street that gained (1) or lost (-1) the most vehicle-kilometres, the edge that changed most."""
        theirs, ours = self._mean_flows(strategy).values()
        change = sign * (ours - theirs)
        change_km = np.bincount(self._street, change * self._length_km)
        streets = [each for each in np.argsort(-change_km, kind="stable")[: len(_LETTERS)] if change_km[each] > 1e-9]
        return [int(np.argmax(np.where(self._street == street, change, -np.inf))) for street in streets]

    def _find_classes(self) -> dict[str, Flags]:
        """Those that were driven on, the busiest first."""
        kinds, kind = np.unique([self._class_of(edge) for edge in range(len(self._length_km))], return_inverse=True)
        driven_km = sum(flow for seeds in self._flows.values() for flow in seeds.values()) * self._length_km
        totals_km = np.bincount(kind, driven_km)
        order = np.argsort(-totals_km, kind="stable")[: np.count_nonzero(totals_km)]
        classes = {str(kinds[index]): kind == index for index in order[:_MOST_CLASSES]} if len(kinds) > 1 else {}
        if len(order) > _MOST_CLASSES:
            classes["other classes"] = np.isin(kind, order[_MOST_CLASSES:])
        if self._edges["avoided"].any():
            classes[_AVOIDED] = self._edges["avoided"] > 0
        return classes | {_ALL: np.ones(len(kind), bool)}

    def _class_of(self, edge: int) -> str:
        """A road without a type goes by its speed limit."""
        return self._edges["type"][edge] or f"{self._edges['speed_ms'][edge] * 3.6:.0f} km/h roads"

    def _vehicle_km(self, strategy: str, members: Flags) -> dict[Any, float]:
        return {seed: float(flow[members] @ self._length_km[members]) for seed, flow in self._flows[strategy].items()}

    def _change(self, strategy: str, members: Flags) -> Difference:
        return paired(self._vehicle_km(strategy, members), self._vehicle_km(self._reference, members))


def _most(changes: Mapping[str, Judgement], direction: str) -> str:
    """The three classes of road that changed most in this direction."""
    names = [name for name, change in changes.items() if change.direction == direction]
    names.sort(key=lambda name: -abs(changes[name].difference.change.mean))
    return listing(f"{name} ({_share(changes[name])})" for name in names[:3])


def _share(change: Judgement) -> str:
    difference = change.difference
    if difference.theirs:
        size = number(difference.percent.mean, "%", signed=True)
    else:
        size = f"from nothing to {number(difference.ours, 'km')}"
    return f"{size}, which may be chance" if change.outcome == "may be chance" else size


def _change_cell(change: Judgement) -> Cell:
    return change_and_share_cell(change, "km", less_is_better=False)


_FLOW, _CONGESTED, _CHANGE = "Vehicles that used the road", "Minutes congested", "Change in minutes congested"
_FLOW_CHANGE = "Change in vehicles that used the road"
_WORST_ROADS = 5


def where_it_went(figures: FigureFiles, case: Case, shown: Sequence[str], most_mapped: int) -> Iterator[Block]:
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
    streets = Streets(Result(runs[avoiding].folder).edges, flows, case.pairs)

    def maps_of(name: str) -> Iterator[Block]:
        flow, minutes = moved[name]
        flow_top, minutes_top = (scale_top(*kind) for kind in zip(*map(moved.__getitem__, mapped), strict=True))
        against = f"Against {called(reference)}, over {count(len(changes[name]), 'paired seed')}."
        if flow.any():
            lettered = roads[name]._replace(letters=list(streets.letters(name).items()))
            figure = road_map(lettered, flow, _FLOW_CHANGE, top=flow_top, change=True)
            caption = f"{against} Orange roads carry more vehicles, and blue ones fewer."
            if lettered.letters:
                caption += " Letters mark the streets that gained most."
            yield figures.plate(figure, f"Where {name} moved traffic", caption, raster=True)
        else:
            yield Text(f"Under {name}, every road carries as many vehicles as under {called(reference)}.")
        if minutes.any():
            figure = road_map(roads[name], minutes, _CHANGE, top=minutes_top, change=True)
            caption = f"{against} {_balance(minutes)}"
            yield figures.plate(figure, f"Where {name} moved congestion", caption, raster=True)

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
    yield from _before(figures, roads[reference], list(loads[reference].values()), called(reference))
    yield _key(roads[avoiding])


def _before(figures: FigureFiles, roads: BaseMap, loads: Sequence[Floats], reference: str) -> Iterator[Block]:
    flow, minutes = np.mean(loads, axis=0)
    seeds = f"Mean of {len(loads)} seeds." if len(loads) > 1 else "One seed."
    yield figures.plate(road_map(roads, flow, _FLOW), f"Flow under {reference}", seeds, raster=True)
    if minutes.any():
        figure = road_map(roads, minutes, _CONGESTED)
        caption = f"{seeds} All roads together: {number(minutes.sum(), 'min')}."
        yield figures.plate(figure, f"Congestion under {reference}", caption, raster=True)
    else:
        yield Text(f"No road was congested at any time under {reference}.")


def run_maps(figures: FigureFiles, run: StoredRun) -> Iterator[Block]:
    result = Result(run.folder)
    roads = run.roads()
    flow, minutes = run.on_roads()
    yield Streets(result.edges, {run.strategy: {run.seed: flow}}).class_table()
    yield _key(roads)
    yield figures.plate(road_map(roads, flow, _FLOW), "Flow", "Over the whole run.", raster=True)
    if not minutes.any():
        yield Text("No road was congested at any time.")
        return
    caption = f"All roads together: {number(minutes.sum(), 'min')}."
    yield figures.plate(road_map(roads, minutes, _CONGESTED), "Congestion", caption, raster=True)

    by_step = spans_s(result) * result.edge_congested.sum(axis=1)
    middle = int(np.searchsorted(np.cumsum(by_step), by_step.sum() / 2)) + 1
    moved = minutes - 2 * congested_min(result, middle)
    caption = (
        f"Half of all congestion had passed by minute {number(result.steps['time_s'][middle - 1] / 60)}. This is the "
        "later half minus the earlier. Blue roads jammed early, and orange ones late."
    )
    yield figures.plate(road_map(roads, moved, _CHANGE, change=True), "Where congestion moved", caption, raster=True)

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
    parts = []
    if less:
        parts.append(f"{number(less, 'min')} less on blue roads")
    if more:
        parts.append(f"{number(more, 'min')} more on orange roads")
    return f"Congestion lasted {listing(parts)}, all added up."

"""Whose street gets the cars: vehicle-kilometres by class of road, and the streets that gained and lost most."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.reports.data.statistics import Difference, estimate, number, paired
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.words import called, change_and_share_cell, listing, mean_cell, number_cell
from bdrp_sumo.results.files import Table as Columns

Flows = Mapping[Any, Floats]
"""For each seed, the vehicles that used each edge."""

_MOST_CLASSES = 12
_LETTERS = tuple("ABCDEF")  # One for each street that is listed.
_ALL, _AVOIDED = "all roads", "avoided roads"


class Streets:
    """A network's roads, and the flows on them under each strategy. The first strategy is the reference."""

    def __init__(self, edges: Columns, flows: Mapping[str, Flows]) -> None:
        self._edges, self._flows, self._length_km = edges, flows, edges["length_m"] / 1000
        self._reference = next(iter(flows))
        self._classes = self._find_classes()
        self._names = edges["name"]
        # Edges with one name are one street. An edge without a name stands alone.
        streets = np.where(self._names == "", "edge " + edges["edge"], "name " + self._names)
        self._street = np.unique(streets, return_inverse=True)[1]

    def headline(self, strategy: str) -> Text:
        """The classes of road that gained and lost most, among those whose change is not in doubt."""
        changes = {name: self._change(strategy, members) for name, members in self._classes.items()}
        total = changes.pop(_ALL)
        basis = f"This is in vehicle-kilometres, against {called(self._reference)}"
        basis += ", in one seed." if total.change.n < 2 else "."
        if not changes:
            unchanged = total.verdict == "no clear difference" or not total.change.mean
            how = "did not clearly change" if unchanged else f"changed by {_share(total)}"
            return Text(basis, "verdict", f"Under {strategy}, the traffic on all roads together {how}.")
        ranked = sorted(changes.items(), key=lambda item: -abs(item[1].change.mean))
        sure = [(name, each) for name, each in ranked if each.verdict != "no clear difference"]
        rose, fell = (
            listing([f"{name} ({_share(each)})" for name, each in sure if sign * each.change.mean > 0][:3])
            for sign in (1, -1)
        )
        head = f"traffic rose most on {rose}" if rose else "no class of road clearly gained traffic"
        return Text(f"It fell most on {fell}. " * bool(fell) + basis, "verdict", f"Under {strategy}, {head}.")

    def class_table(self) -> Table:
        reference, *others = self._flows
        rows: Rows = [
            [
                name,
                number_cell(float(self._length_km[members].sum()), "km"),
                mean_cell(estimate(self._vehicle_km(reference, members).values()), "km"),
                *(change_and_share_cell(self._change(other, members), "km", judged=False) for other in others),
            ]
            for name, members in self._classes.items()
        ]
        caption = "Each way of a road counts with its whole length, and the distance within junctions is left out."
        if others:
            caption = f"Each strategy's change, with its 95% interval below. Bold ones are clear. {caption}"
        header = ["Class of road", "Length", f"Driven under {called(reference)}"]
        header += [f"Change under {called(other)}" for other in others]
        return Table("Vehicle-kilometres by class of road", header, rows, caption)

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
        changes = (self._change(strategy, self._street == self._street[edge]) for edge in edges)
        columns["Change in vehicle-kilometres"] = [change_and_share_cell(each, "km", judged=False) for each in changes]
        return Table(title, [*columns], list(zip(*columns.values(), strict=True)), caption, text_columns)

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


def _share(difference: Difference) -> str:
    if difference.theirs:
        return number(difference.percent.mean, "%", signed=True)
    return f"from nothing to {number(difference.ours, 'km')}"

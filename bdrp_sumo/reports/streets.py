"""Whose street gets the cars: vehicle-kilometres by class of road, and the streets that gained and lost most."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.reports.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.statistics import Difference, estimate, number, paired
from bdrp_sumo.reports.words import called, change_and_share_cell, listing, mean_cell, number_cell
from bdrp_sumo.results.files import Table as Columns

Flows = Mapping[Any, Floats]
"""For each seed, the vehicles that used each edge."""

_MOST_CLASSES = 12
_MOST_STREETS = 6
_ALL, _AVOIDED = "All roads", "Avoided roads"


class Streets:
    """A network's roads, and the flows on them under each strategy. The first strategy is the reference."""

    def __init__(self, edges: Columns, flows: Mapping[str, Flows]) -> None:
        self._edges, self._flows, self._length_km = edges, flows, edges["length_m"] / 1000
        self._reference = next(iter(flows))
        self._classes = self._find_classes()

    def headline(self, strategy: str) -> Text:
        """The total, and the classes of road that clearly gained or lost most."""
        changes = {name: self._change(strategy, members) for name, members in self._classes.items()}
        total = changes.pop(_ALL)
        size = f"{number(abs(total.percent.mean), '%')} {'less' if total.change.mean < 0 else 'more'}"
        head = f"Under {strategy}, vehicles drive {size if total.change.mean else 'just as far'}"
        head += f" {'than' if total.change.mean else 'as'} under {called(self._reference)}."
        parts = {"one seed": ["This is one seed."], "no clear difference": ["That is no clear difference."]}
        sentences = parts.get(total.verdict, [])
        for sign, word in ((1, "rose"), (-1, "fell")):
            moved = [
                f"{name} ({_share(each)})"
                for name, each in sorted(changes.items(), key=lambda item: -abs(item[1].change.mean))
                if sign * each.change.mean > 0 and each.verdict != "no clear difference"
            ]
            sentences += [f"Traffic {word} most on {listing(moved[:3])}."] * bool(moved)
        return Text(" ".join(sentences), "verdict", head)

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
        header = ["Class of road", "Length", f"Driven under {called(reference)}", *others]
        return Table("Vehicle-kilometres by class of road", header, rows, caption)

    def street_tables(self, strategy: str) -> Iterator[Block]:
        """Edges with one name are one street. An edge without a name stands alone."""
        seeds = [seed for seed in self._flows[strategy] if seed in self._flows[self._reference]]
        ours, theirs = (np.mean([self._flows[name][s] for s in seeds], axis=0) for name in (strategy, self._reference))
        ids = self._edges["edge"]
        names = self._edges.get("name", np.full(len(ids), "", object))
        street = np.unique(np.where(names == "", "edge " + ids, "name " + names), return_inverse=True)[1]
        change_km = np.bincount(street, (ours - theirs) * self._length_km)
        for sign, word in ((1, "gained"), (-1, "lost")):
            rows: Rows = []
            for index in np.argsort(-sign * change_km, kind="stable")[:_MOST_STREETS]:
                if sign * change_km[index] > 1e-9:
                    members = street == index
                    edge = np.flatnonzero(members)[np.argmax(sign * (ours - theirs)[members])]
                    rows.append(
                        [
                            Cell(names[edge] or ids[edge], self._class_of(edge)),
                            ids[edge],
                            *(number_cell(round(flow[edge], 1)) for flow in (theirs, ours)),
                            change_and_share_cell(self._change(strategy, members), "km", judged=False),
                        ]
                    )
            header = ["Street", "Edge that changed most", f"Vehicles on it under {called(self._reference)}"]
            header += [f"Vehicles on it under {strategy}", "Vehicle-kilometres on the whole street"]
            caption = "They were picked for their size, so the intervals overstate how sure each change is."
            if rows:
                yield Table(f"Streets that {word} most traffic under {strategy}", header, rows, caption, text_columns=2)

    def _find_classes(self) -> dict[str, Flags]:
        """Those that were driven on, the busiest first."""
        kinds, kind = np.unique([self._class_of(edge) for edge in range(len(self._length_km))], return_inverse=True)
        driven_km = sum(flow for seeds in self._flows.values() for flow in seeds.values()) * self._length_km
        totals_km = np.bincount(kind, driven_km)
        order = np.argsort(-totals_km, kind="stable")[: np.count_nonzero(totals_km)]
        classes = {str(kinds[index]): kind == index for index in order[:_MOST_CLASSES]} if len(kinds) > 1 else {}
        if len(order) > _MOST_CLASSES:
            classes["Other classes"] = np.isin(kind, order[_MOST_CLASSES:])
        if np.any(self._edges.get("avoided", 0)):
            classes[_AVOIDED] = self._edges["avoided"] > 0
        return classes | {_ALL: np.ones(len(kind), bool)}

    def _class_of(self, edge: int) -> str:
        """A road without a type goes by its speed limit."""
        kind = self._edges["type"][edge] if "type" in self._edges else ""
        return kind or f"{self._edges['speed_ms'][edge] * 3.6:.0f} km/h roads"

    def _vehicle_km(self, strategy: str, members: Flags) -> dict[Any, float]:
        return {seed: float(flow[members] @ self._length_km[members]) for seed, flow in self._flows[strategy].items()}

    def _change(self, strategy: str, members: Flags) -> Difference:
        return paired(self._vehicle_km(strategy, members), self._vehicle_km(self._reference, members))


def _share(difference: Difference) -> str:
    if difference.theirs:
        return number(difference.percent.mean, "%", signed=True)
    return f"from nothing to {number(difference.ours, 'km')}"

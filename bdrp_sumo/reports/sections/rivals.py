"""The rivals that are prepared before their runs: the tuned device and the offline equilibrium."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from bdrp_sumo.judging.statistics import estimate, is_number
from bdrp_sumo.judging.study import Case, spell
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.strategies import DEVICE_TUNED, DUA
from bdrp_sumo.reports.figures.charts import convergence
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import listing, mean_cell, number, number_cell, seeds_named, span

_Record = Mapping[str, Any]


def sentences(cases: Sequence[Case]) -> Iterator[Text]:
    """What a reader of the verdict must know about each rival."""
    for name, records in _records(cases, DEVICE_TUNED.name).items():
        anew = "is tuned anew for each case, on other seeds. Each case names its setting."
        yield Text(anew if len(cases) > 1 else _tuning(records[0]), "note", name)
    for name, records in _records(cases, DUA.name).items():
        yield Text(_equilibrium(records), "note", name)


def preparation(figures: FigureFiles, case: Case, *, drawn: bool) -> Iterator[Block]:
    for name, (record, *_) in _records([case], DEVICE_TUNED.name).items():
        yield _candidates(name, record)
    for name, records in _records([case], DUA.name).items():
        trips_s = {each["labels"]["seed"]: np.array(each["mean_trip_s"], float) for each in records}
        if drawn:
            figure = convergence(list(trips_s.values()), [each["chosen"] for each in records], name)
            caption = (
                "A line for each seed. Iteration 0 drives the scenario's own routes. The dot is the iteration whose "
                "routes are compared: the best after that, so that this rival is at its strongest."
            )
            yield figures.plate(figure, f"Convergence of {name}", caption)
        yield Section("As a table", [_iterations(name, trips_s)], folded=True)


def _iterations(name: str, trips_s: Mapping[Any, Floats]) -> Table:
    rows: Rows = [
        [str(iteration), *(number_cell(trip_s, "s") for trip_s in seeds)]
        for iteration, seeds in enumerate(zip_longest(*trips_s.values()))
    ]
    return Table(f"Iterations of {name}", ["Iteration", *(f"Seed {seed}" for seed in trips_s)], rows, "Mean trip time.")


def _records(cases: Sequence[Case], rival: str) -> dict[str, list[_Record]]:
    found: dict[str, list[_Record]] = {}
    for record in (record for case in cases for record in case.rivals):
        if record["rival"] == rival:
            found.setdefault(record["labels"]["strategy"], []).append(record)
    return found


def _tuning(record: _Record) -> str:
    candidates, seeds = record["candidates"], record["seeds"]
    tried = f"{len(candidates)} tried on {seeds_named(seeds)}"
    tried += ", which the comparison does not use."
    if not record["chosen"]:
        return f"has no result: no setting of SUMO's device ran, of {tried}"
    text = f"is SUMO's device with the setting “{record['chosen']}”, the best of {tried}"
    if failed := [f"“{each['name']}”" for each in candidates if each["left_out"]]:
        text += f" Left out, because a run failed, ended early or lost vehicles: {listing(failed)}."
    return text


def _candidates(name: str, record: _Record) -> Table:
    rows: Rows = [
        [
            Cell(each["name"], tone="clear" if each["name"] == record["chosen"] else ""),
            ", ".join(f"{key} = {spell(value)}" for key, value in _telling(each, record["candidates"]).items()),
            _fate(each, record),
            mean_cell(estimate([] if each["left_out"] else filter(is_number, each["by_seed"])), "s"),
        ]
        for each in record["candidates"]
    ]
    caption = "Means over the tuning seeds, ± half the 95% interval. "
    caption += "Settings that a row does not name are as in the first."
    return Table(f"Settings tried for {name}", ["Name", "Settings", "Outcome", "Mean trip time"], rows, caption, 3)


def _fate(candidate: _Record, record: _Record) -> str:
    if candidate["left_out"]:
        return f"left out: {candidate['left_out']}"
    return "chosen" if candidate["name"] == record["chosen"] else ""


def _telling(candidate: _Record, candidates: Sequence[_Record]) -> dict[str, Any]:
    """The first candidate in full, and of the others what differs from it."""
    first = candidates[0]["settings"]
    return {
        key: value
        for key, value in candidate["settings"].items()
        if candidate is candidates[0] or value != first.get(key)
    }


def _equilibrium(records: Sequence[_Record]) -> str:
    runs = [record["simulations"] for record in records]
    text = (
        "is an equilibrium found offline by SUMO's duaIterate. It knows all demand beforehand, which no live strategy "
        f"does, and nothing of any incident. It took {span(runs)} simulations"
    )
    text += f" for each seed, {number(sum(runs))} in all." if len(runs) > 1 else "."
    if unsettled := sum(not record["converged"] for record in records):
        text += " It had not converged" + (f" in {unsettled} of {len(runs)} seeds." if len(runs) > 1 else ".")
    return text

"""Journey times from entering one edge to leaving another, by SUMO's own exit times."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.selection import Corridor
from bdrp_sumo.judging.statistics import Estimate, Judgement, estimate, paired
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.results import Result


class CorridorTime(NamedTuple):
    """Along one corridor under one strategy."""

    corridor: Corridor
    strategy: str
    vehicles: float  # In a run.
    mean_s: Estimate
    change: Judgement | None  # Against the reference, which has none.


def check_edges(corridors: Iterable[Corridor], edge_ids: Collection[str]) -> None:
    for name, *edges in corridors:
        for edge in edges:
            if edge not in edge_ids:
                hint = did_you_mean(edge, edge_ids)
                raise BdrpError(f"The corridor {name} names the edge {edge!r}, which the network lacks.{hint}")


def stretches(vehicle: Any, edge: Ints, first: int, last: int) -> tuple[Ints, Ints]:
    """The rows at which vehicles enter `first`, and those at which they next reach `last`.

    The rows are the roads of each vehicle in turn, in driving order. One who comes back to `first` keeps the time
    already spent.
    """
    begins = np.flatnonzero(edge == first)
    ends = np.flatnonzero(edge == last)
    following = np.searchsorted(ends, begins)
    begins, following = begins[following < len(ends)], following[following < len(ends)]
    same = vehicle[begins] == vehicle[ends[following]]
    reached, earliest = np.unique(following[same], return_index=True)
    return begins[same][earliest], ends[reached]


def corridor_times(case: Case, corridors: Sequence[Corridor]) -> list[CorridorTime]:
    """A seed in which nobody drove a corridor has no time for it."""
    if not (corridors and case.strategies):
        return []
    means_s: dict[tuple[Corridor, str], dict[Any, float]] = defaultdict(dict)
    vehicles: dict[tuple[Corridor, str], list[float]] = defaultdict(list)
    for run in case.counted_runs:
        parts = [journeys_s(part, corridors) for part in run.parts]
        for corridor in corridors:
            times_s = np.concatenate([part[corridor] for part in parts])
            vehicles[corridor, run.strategy].append(len(times_s) / len(parts))
            if len(times_s):
                means_s[corridor, run.strategy][run.seed] = float(times_s.mean())
    reference, *others = case.strategies
    changes = {
        name: case.pair(name, reference).judge_further(
            {each: paired(means_s[each, name], means_s[each, reference]) for each in corridors}
        )
        for name in others
    }
    return [
        CorridorTime(
            corridor,
            name,
            fmean(vehicles[corridor, name]),
            estimate(means_s[corridor, name].values()),
            changes.get(name, {}).get(corridor),
        )
        for corridor in corridors
        for name in case.strategies
    ]


def journeys_s(run: StoredRun, corridors: Sequence[Corridor]) -> dict[Corridor, Floats]:
    """Of the measured trips. A journey that the run cut short would pass for a quick one, and is left out."""
    if (passages := run.passages()) is None:
        raise BdrpError(
            f"A corridor is timed by SUMO's exit times, and {run.folder} has none. Runs of the CTM, of a Controller "
            "and of earlier releases lack them."
        )
    index = {edge: row for row, edge in enumerate(Result(run.folder).edges["edge"])}
    found = {}
    for corridor in corridors:
        first, last = (index.get(edge, -1) for edge in (corridor.first, corridor.last))
        begins, ends = stretches(passages["vehicle"], passages["edge"], first, last)
        times_s = passages["left_s"][ends] - passages["entered_s"][begins]
        found[corridor] = times_s[~np.isnan(times_s)]
    return found


def check_driven(runs: Sequence[StoredRun], corridors: Sequence[Corridor]) -> None:
    """Raises `BdrpError` for a corridor that none of these runs has, or that nobody drove in any."""
    if not (corridors and runs):
        return
    scenarios = {run.row.get("scenario"): run for run in runs}
    check_edges(corridors, {edge for run in scenarios.values() for edge in Result(run.folder).edges["edge"]})
    for corridor in corridors:
        if not any(len(journeys_s(run, [corridor])[corridor]) for run in runs):
            name, first, last = corridor
            raise BdrpError(f"Nobody drives the corridor {name}: no measured trip took {first} and then {last}.")

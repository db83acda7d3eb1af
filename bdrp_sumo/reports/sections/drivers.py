"""Who gained and who lost: each trip against the same vehicle's trip in the same seed under another strategy."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.reports.data.runs import StoredRun
from bdrp_sumo.reports.data.statistics import Difference, paired
from bdrp_sumo.reports.data.study import Case
from bdrp_sumo.reports.figures.charts import SHARES, sorted_gains
from bdrp_sumo.reports.page.album import Album
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.words import called, change_cell, count, number_cell, strategy_cell
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import Table as Columns

GROUPS = ("all", "connected", "other")
NOTICEABLE_S = 10


class SharedTrips(NamedTuple):
    """The vehicles that two runs share."""

    vehicles: Any
    ours_s: Floats
    theirs_s: Floats
    connected: Flags  # In our run.
    arrived: Flags  # In both.
    unmatched: int


class Gains(NamedTuple):
    """One strategy against another, over all paired seeds."""

    groups: dict[str, Difference]  # Mean trip time of each of GROUPS.
    connected_share: float
    trips: int
    percentiles_s: Floats  # Time saved, at each of SHARES.
    faster_share: float
    slower_share: float
    worst: tuple[float, str, Any]  # Time saved, vehicle and seed.
    unfinished: int
    unmatched: int


def match(ours: Columns, theirs: Columns) -> SharedTrips:
    place = {vehicle: row for row, vehicle in enumerate(theirs["vehicle"])}
    other = np.array([place.get(vehicle, -1) for vehicle in ours["vehicle"]], int)
    mine, other = np.flatnonzero(other >= 0), other[other >= 0]
    return SharedTrips(
        ours["vehicle"][mine],
        ours["trip_s"][mine],
        theirs["trip_s"][other],
        ours["connected"][mine],
        ours["arrived"][mine] & theirs["arrived"][other],
        len(ours["vehicle"]) + len(theirs["vehicle"]) - 2 * len(mine),
    )


class Ledger:
    """Gains of the strategies of each case, worked out once. Reading trips is the slow part of a report."""

    def __init__(self) -> None:
        self._gains: dict[Case, dict[str, Gains]] = {}

    def against_reference(self, case: Case) -> dict[str, Gains]:
        if case not in self._gains:
            reference, *others = case.strategies
            theirs = trips_by_seed(case.counted(reference))
            found = {strategy: gains(case.counted(strategy), theirs) for strategy in others}
            self._gains[case] = {strategy: each for strategy, each in found.items() if each}
        return self._gains[case]


def trips_by_seed(runs: Mapping[Any, StoredRun]) -> dict[Any, Columns]:
    return {seed: Result(run.folder).trips for seed, run in runs.items()}


def gains(ours: Mapping[Any, StoredRun], theirs: Mapping[Any, Columns]) -> Gains | None:
    """None if the runs share no trip. Groups are those of our runs, so the same vehicles stand on both sides."""
    matches = {seed: match(Result(run.folder).trips, theirs[seed]) for seed, run in ours.items() if seed in theirs}
    seeds = {seed: each for seed, each in matches.items() if len(each.vehicles)}
    if not seeds:
        return None
    saved_s = np.concatenate([each.theirs_s - each.ours_s for each in seeds.values()])
    losses = []
    for seed, each in seeds.items():
        row = np.argmin(each.theirs_s - each.ours_s)
        losses.append((float(each.theirs_s[row] - each.ours_s[row]), each.vehicles[row], seed))
    return Gains(
        groups={group: _group(seeds, group) for group in GROUPS},
        connected_share=sum(int(each.connected.sum()) for each in seeds.values()) / len(saved_s),
        trips=len(saved_s),
        percentiles_s=np.percentile(saved_s, SHARES),
        faster_share=float(np.mean(saved_s > NOTICEABLE_S)),
        slower_share=float(np.mean(saved_s < -NOTICEABLE_S)),
        worst=min(losses, key=lambda loss: loss[0]),
        unfinished=sum(int((~each.arrived).sum()) for each in seeds.values()),
        unmatched=sum(each.unmatched for each in matches.values()),
    )


def _group(seeds: Mapping[Any, SharedTrips], group: str) -> Difference:
    ours, theirs = {}, {}
    for seed, each in seeds.items():
        members = (each.connected == (group == "connected")) | (group == "all")
        if members.any():
            ours[seed], theirs[seed] = float(each.ours_s[members].mean()), float(each.theirs_s[members].mean())
    return paired(ours, theirs)


def is_mixed(case: Case) -> bool:
    return any(0 < (run.value("connected") or 0) < (run.value("vehicles") or 0) for run in case.all_runs)


def split(ledger: Ledger, case: Case) -> Iterator[Block]:
    """The gain of connected drivers beside that of the others."""
    rows: Rows = [
        [
            strategy_cell(strategy),
            number_cell(100 * each.connected_share, "%"),
            *(change_cell(each.groups[group], "%") for group in GROUPS),
        ]
        for strategy, each in ledger.against_reference(case).items()
    ]
    caption = (
        f"Change in each group's mean trip time against the same vehicles under {called(case.strategies[0])}, with "
        "its 95% interval. Below zero is a gain, and bold is clear. "
        "Other drivers get no advice, but meet changed traffic."
    )
    yield Table(
        "Gain of connected and other drivers",
        ["Strategy", "Connected", "All drivers", "Connected drivers", "Other drivers"],
        rows,
        caption,
    )


def winners_and_losers(album: Album, ledger: Ledger, case: Case, drawn: Sequence[str], about: str) -> Iterator[Block]:
    reference, found = case.strategies[0], ledger.against_reference(case)
    if not found:
        yield Text(f"No vehicle can be matched by its id to one under {called(reference)}.")
        return
    yield Text(
        f"Each trip is set against the same vehicle's trip, in the same seed, under {called(reference)}. "
        "Any change to traffic shifts single trips at random, so some drivers lose under any strategy."
    )
    header = ["Strategy", f"Over {NOTICEABLE_S} s faster", f"Over {NOTICEABLE_S} s slower", "Median time saved"]
    yield Table(
        "Single trips",
        [*header, "Greatest loss", "Its vehicle"],
        [_row(strategy, each) for strategy, each in found.items()],
    )
    found = {strategy: found[strategy] for strategy in drawn if strategy in found}
    every = np.array([each.percentiles_s for each in found.values()])
    for strategy, each in found.items():
        caption = f"{count(each.trips, 'trip')} of all seeds, without the 0.5% at either end. Areas are total time."
        if each.unfinished:
            caption += f" Unfinished in either run, and counted with their time so far: {each.unfinished:,}."
        if each.unmatched:
            caption += f" In only one of two runs, and left out here: {each.unmatched:,}."
        figure = sorted_gains(each.percentiles_s, (every.min(), every.max()))
        yield album.plate(figure, f"Each trip under {strategy} against {called(reference)}", caption, about=about)


def _row(strategy: str, each: Gains) -> list[str | Cell]:
    saved_s, vehicle, seed = each.worst
    return [
        strategy_cell(strategy),
        number_cell(100 * each.faster_share, "%"),
        number_cell(100 * each.slower_share, "%"),
        number_cell(each.percentiles_s[len(SHARES) // 2], "s"),
        number_cell(max(-saved_s, 0), "s"),
        f"{vehicle}, seed {seed}" if saved_s < 0 else "",
    ]

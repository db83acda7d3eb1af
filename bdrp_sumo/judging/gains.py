"""Each trip against the same vehicle's trip, in the same seed, under another strategy."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.statistics import Difference, paired
from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.results.files import Table

GROUPS = ("all", "connected", "satnav", "other")
NOTICEABLE_S = 10
SHARES = np.linspace(0.5, 99.5, 199)
"""The percentiles of the time saved that are kept."""


class SharedTrips(NamedTuple):
    """The vehicles that two runs share."""

    vehicles: Any
    ours_s: Floats
    theirs_s: Floats
    connected: Flags  # In our run.
    satnav: Flags  # Likewise.
    arrived: Flags  # In both.
    unmatched: int

    def members(self, group: str) -> Flags:
        other = ~(self.connected | self.satnav)
        return {"all": np.ones_like(other), "connected": self.connected, "satnav": self.satnav, "other": other}[group]


class Gains(NamedTuple):
    """One strategy against another, over all paired seeds."""

    groups: dict[str, Difference]  # Mean trip time of each of GROUPS.
    connected_share: float
    trips: int
    percentiles_s: Floats  # Time saved, at each of SHARES.
    faster_share: float
    slower_share: float
    slower_by_s: float  # The mean loss of those.
    worst: tuple[float, str, Any]  # Time saved, vehicle and seed.
    unfinished: int
    unmatched: int


def match(ours: Table, theirs: Table) -> SharedTrips:
    place = {vehicle: row for row, vehicle in enumerate(theirs["vehicle"])}
    other = np.array([place.get(vehicle, -1) for vehicle in ours["vehicle"]], int)
    mine, other = np.flatnonzero(other >= 0), other[other >= 0]
    return SharedTrips(
        ours["vehicle"][mine],
        ours["trip_s"][mine],
        theirs["trip_s"][other],
        ours["connected"][mine],
        ours["satnav"][mine],
        ours["arrived"][mine] & theirs["arrived"][other],
        len(ours["vehicle"]) + len(theirs["vehicle"]) - 2 * len(mine),
    )


def trips_by_seed(runs: Mapping[Any, StoredRun]) -> dict[Any, Table]:
    return {seed: run.trips() for seed, run in runs.items()}


def gains(ours: Mapping[Any, StoredRun], theirs: Mapping[Any, Table]) -> Gains | None:
    """None if the runs share no trip. Groups are those of our runs, so the same vehicles stand on both sides."""
    matches = {seed: match(run.trips(), theirs[seed]) for seed, run in ours.items() if seed in theirs}
    seeds = {seed: each for seed, each in matches.items() if len(each.vehicles)}
    if not seeds:
        return None
    saved_s = np.concatenate([each.theirs_s - each.ours_s for each in seeds.values()])
    lost_s = -saved_s[saved_s < -NOTICEABLE_S]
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
        slower_share=len(lost_s) / len(saved_s),
        slower_by_s=float(lost_s.sum() / max(len(lost_s), 1)),
        worst=min(losses, key=lambda loss: loss[0]),
        unfinished=sum(int((~each.arrived).sum()) for each in seeds.values()),
        unmatched=sum(each.unmatched for each in matches.values()),
    )


def _group(seeds: Mapping[Any, SharedTrips], group: str) -> Difference:
    ours, theirs = {}, {}
    for seed, each in seeds.items():
        members = each.members(group)
        if members.any():
            ours[seed], theirs[seed] = float(each.ours_s[members].mean()), float(each.theirs_s[members].mean())
    return paired(ours, theirs)

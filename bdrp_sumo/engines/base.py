"""What the controller needs from a simulator."""

from collections.abc import Collection, Sequence
from typing import Protocol

from bdrp_sumo.engines.closures import PutOut
from bdrp_sumo.model.arrays import Flags
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.round_counts import Counts
from bdrp_sumo.model.snapshot import Snapshot


class Simulation(Protocol):
    """A running simulation, which may be somebody else's to step."""

    network: Network
    satnav: Collection[str]
    """The vehicles that have so far been given a navigation app of their own, ..."""
    put_out: PutOut
    """... and those that incidents have put out."""

    @property
    def time_s(self) -> float: ...

    def counts(self) -> Counts: ...

    def snapshot(self) -> Snapshot:
        """The whole truth. The controller hides what a strategy may not know."""

    def reroute(self, snapshot: Snapshot, reroutes: Sequence[Reroute]) -> list[bool]:
        """Carry out drivable advice for steerable vehicles of the latest snapshot. Tells which of it took effect."""

    def show(self, congested: Flags) -> None:
        """Mark the congested edges, if anybody is watching."""


class Engine(Simulation, Protocol):
    """A simulation that is ours to step."""

    seed: int
    """The seed in force."""
    notes: list[str]
    """Warnings for the user, such as what the engine cannot model."""
    discarded: int
    """Vehicles that were due, and were dropped before they could depart."""

    @property
    def finished(self) -> bool:
        """Whether the end time has come, or no vehicle is left to come."""

    def advance(self, until_s: float) -> None:
        """Simulate up to this time, or to the end if that is sooner."""

    def close(self) -> None:
        """Stop, even after a failure, and leave tripinfo.xml, with unfinished and undeparted trips, in the folder."""

"""What is counted in each round."""

from typing import NamedTuple

from bdrp_sumo.model.arrays import Flags, Floats, Ints


class Counts(NamedTuple):
    """Vehicles now, and arrivals and teleports so far."""

    running: int
    waiting: int
    arrived: int
    teleports: int


class Congestion(NamedTuple):
    """By edge: its vehicles, how many of them are halted, their mean speed, and its cluster or -1."""

    vehicles: Ints
    halted: Ints
    speed_ms: Floats
    cluster: Ints

    @property
    def congested(self) -> Flags:
        return self.cluster >= 0

    @property
    def clusters(self) -> int:
        return int(self.cluster.max()) + 1

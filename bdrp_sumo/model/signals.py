"""Traffic lights."""

from typing import NamedTuple


class Signal(NamedTuple):
    """A traffic light's plan. A cycle starts at `offset_s`. States are SUMO's, with one letter per link."""

    id: str
    offset_s: float
    durations_s: tuple[float, ...]
    states: tuple[str, ...]

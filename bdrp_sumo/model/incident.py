"""A road or lane that is closed or slowed for a time."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Incident:
    """`where` is an edge id or a lane id. A speed of 0 closes it."""

    where: str
    begin_s: float = 0.0
    end_s: float = math.inf
    speed_ms: float = 0.0
    announced: bool = True

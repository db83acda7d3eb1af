"""A road or lane that is closed or slowed for a time."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Incident:
    """A road or lane that is closed or slowed for a time. The `incidents` setting takes a list of them.

    Args:
        where: An edge id or a lane id.
        begin_s: When it begins, in the simulation's time.
        end_s: When it ends. By default never.
        speed_ms: The speed limit while it lasts. 0 closes it.
        announced: Whether strategies are told of it beforehand. If not, they have to notice it in the traffic.

    Example:
        run("nguyen.sumocfg", incidents=[Incident(where="6to7", begin_s=300, end_s=900)])
    """

    where: str
    begin_s: float = 0.0
    end_s: float = math.inf
    speed_ms: float = 0.0
    announced: bool = True

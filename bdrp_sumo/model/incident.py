"""A road or lane that is closed or slowed for a time."""

import math
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Incident:
    """A road or lane that is closed or slowed for a time. The `incidents` setting takes a list of them.

    Args:
        where: An edge id, a lane id, a street's name, which stands for all its edges, or a stretch of a street, as in
            "Mill Lane between High Street and Park Road".
        begin_s: When it begins, in the simulation's time.
        end_s: When it ends. By default never.
        speed_ms: The speed limit while it lasts. 0 closes it.
        announced: Whether strategies are told of it beforehand. If not, they have to notice it in the traffic.
        divert: The share of unguided drivers who go round it. By default all go round a road that is closed, and none
            round one that is slowed or has lost a lane.
        clock: Whether pages give its times as clock times. It is set when they are typed so, as in "15:30".

    Example:
        run("nguyen.sumocfg", incidents=[Incident(where="6to7", begin_s=300, end_s=900)])
    """

    where: str
    begin_s: float = 0.0
    end_s: float = math.inf
    speed_ms: float = 0.0
    announced: bool = True
    divert: float | None = None
    clock: bool = field(default=False, compare=False)

    def time_text(self, time_s: float) -> str:
        """A time in the way that this incident's were typed: 15:30, or 55,800 s."""
        return clock_time(time_s) if self.clock else f"{time_s:,.10g} s"


def clock_time(time_s: float) -> str:
    """As h:mm, with the seconds if there are any."""
    minutes, seconds = divmod(time_s, 60)
    text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
    return f"{text}:{'0' * (seconds < 10)}{seconds:.10g}" if seconds else text

"""A road or lane that is closed or slowed for a time."""

import math
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Incident:
    """A road or lane that is closed or slowed for a time. The `incidents` setting takes a list of them.

    Args:
        where: An edge id, a lane id, or a street's name, which stands for all its edges.
        begin_s: When it begins, in the simulation's time.
        end_s: When it ends. By default never.
        speed_ms: The speed limit while it lasts. 0 closes it.
        announced: Whether strategies are told of it beforehand. If not, they have to notice it in the traffic.
        divert: The share of unguided drivers who go round it. Above 0, every bus goes round a road that is closed.

    Example:
        run("nguyen.sumocfg", incidents=[Incident(where="6to7", begin_s=300, end_s=900)])
    """

    where: str
    begin_s: float = 0.0
    end_s: float = math.inf
    speed_ms: float = 0.0
    announced: bool = True
    divert: float = 0.0


def street_edges(street: str, edge_names: Iterable[str]) -> list[int]:
    """The edges that bear this name, whatever its capitals and spacing."""
    wanted = _folded(street)
    return [edge for edge, name in enumerate(edge_names) if name and _folded(name) == wanted]


def _folded(name: str) -> list[str]:
    return unicodedata.normalize("NFKC", name).casefold().split()

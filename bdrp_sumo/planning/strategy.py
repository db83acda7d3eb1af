"""The class that every strategy extends."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import OFFER, Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot

if TYPE_CHECKING:
    from bdrp_sumo.planning.router import Router


class Strategy:
    """Decides routes. One is made for each run. This base class only watches, and is the strategy `none`."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self.network = network
        self.settings = settings
        self.random = np.random.default_rng(settings.seed or 0)

    def plan(self, snapshot: Snapshot) -> Iterable[Reroute]:
        """Called once a step. Returns advice for steerable vehicles."""
        return ()

    def fastest_routes(
        self, snapshot: Snapshot, times_s: ArrayLike, *, vehicles: ArrayLike | None = None, min_gain: float = 0.0
    ) -> list[Reroute]:
        """Advice for each steerable vehicle that has a faster route, given one time for each edge.

        Stops, permissions and closures are obeyed. `vehicles` narrows it to these rows of the snapshot, and
        `min_gain` is the share of its time that a new route must save.
        """
        rows = snapshot.steerable() if vehicles is None else vehicles
        return self.__router.on_edges(snapshot, times_s, rows, min_gain)

    @cached_property
    def __router(self) -> "Router":
        from bdrp_sumo.planning.router import Router

        return Router(self.network)


class DistributedStrategy(Strategy):
    """A strategy whose work falls to planning centres that could run side by side. Both facts are of the last step."""

    offers: Records = np.zeros(0, OFFER)
    """The choices in the auctions in which some exit bid."""
    slowest_share: float = 1.0
    """The share of the planning time that the slowest centre and the common work took (Eq. 7)."""

    def forecast_errors(self) -> dict[str, Any] | None:
        """How far its predictions have been from what was then driven, if it makes any."""
        return None

    def warnings(self) -> list[str]:
        return []

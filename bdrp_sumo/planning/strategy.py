"""The class that every strategy extends."""

from collections.abc import Iterable

import numpy as np

from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import OFFER, Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot


class Strategy:
    """Decides routes. One is made for each run. This base class only watches, and is the strategy `none`."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self.network = network
        self.settings = settings
        self.random = np.random.default_rng(settings.seed or 0)

    def plan(self, snapshot: Snapshot) -> Iterable[Reroute]:
        """Called once a step. Returns advice for steerable vehicles."""
        return ()


class DistributedStrategy(Strategy):
    """A strategy whose work falls to planning centres that could run side by side. Both facts are of the last step."""

    offers: Records = np.zeros(0, OFFER)
    """The choices in the auctions in which some exit bid."""
    slowest_share: float = 1.0
    """The share of the planning time that the slowest centre and the common work took (Eq. 7)."""

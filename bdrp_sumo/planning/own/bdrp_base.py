"""The default strategy as a class to extend."""

import numpy as np
from numpy.typing import ArrayLike

from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.bdrp import ForecastBdrp
from bdrp_sumo.planning.fastest_routes import LONGEST_S
from bdrp_sumo.planning.route_checks import seconds_by_edge
from bdrp_sumo.planning.strategy import Strategy


class Bdrp(Strategy):
    """The default strategy, `bdrp`, as a class to extend. Unchanged, a subclass gives the same routes.

    Its draws are its own, so a subclass may use `self.random` and ask for forecasts without changing a route.

    Args:
        network: As for `Strategy`.
        settings: As for `Strategy`.

    Example:
        class Toll(Bdrp):
            toll_s: float = 60.0

            def surcharge_s(self, snapshot):
                return [self.toll_s * (name == "6to7") for name in self.network.edge_ids]
    """

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        # Held and not inherited, so that none of its members is public, or can clash with a subclass's.
        self.__planner = ForecastBdrp(network, settings)

    def surcharge_s(self, snapshot: Snapshot) -> ArrayLike:
        """Override this to add to the price of roads, for tolls, emissions or noise. `plan` calls it once a step.

        A route pays for each edge that it enters, at any `omega`. A surcharge takes no time, and is not carried into
        later steps.

        Args:
            snapshot: The traffic now.

        Returns:
            Seconds by edge, 0 or more. Anything over 10,000, such as `math.inf`, counts as that. By default zeros.

        Example:
            def surcharge_s(self, snapshot):
                return 0.05 * self.network.length_m
        """
        return np.zeros(len(self.network.edge_ids))

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        """Forecast the traffic, price the roads and hold the auctions. If you override it, call it in every step.

        Args:
            snapshot: The traffic now.

        Returns:
            The awards. Their prices include any surcharge.

        Example:
            def plan(self, snapshot):
                return [each for each in super().plan(snapshot) if snapshot.classes[each.vehicle] != "truck"]
        """
        must = f"{type(self).__name__}.surcharge_s must return"
        surcharge_s = seconds_by_edge(self.network, self.surcharge_s(snapshot), must)
        self.__planner.surcharge_s = np.minimum(surcharge_s, LONGEST_S)
        return list(self.__planner.plan(snapshot))

    def _bdrp_planner(self) -> Strategy:
        return self.__planner

    def _bdrp_see(self, snapshot: Snapshot) -> None:
        super()._bdrp_see(snapshot)
        self.__planner.offers = self.__planner.offers[:0]  # A subclass may not plan in this step.

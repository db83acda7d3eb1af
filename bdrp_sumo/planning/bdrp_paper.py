"""BDRP as published: it reacts one junction before a jam, and prices routes on the traffic of the moment."""

import numpy as np

from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.auction import Market
from bdrp_sumo.planning.auction_rounds import AuctionStrategy
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.fastest_routes import route_alone
from bdrp_sumo.planning.impedance import SifPricing
from bdrp_sumo.planning.tasks import make_tasks, review


class PaperBdrp(AuctionStrategy):
    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._detector, self._pricing = CongestionDetector(network, settings), SifPricing(network, settings)
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def replan(self, snapshot: Snapshot) -> list[Reroute]:
        congestion, graph = self._detector.update(snapshot), self.roads.graph(snapshot)
        prices = self._pricing.prices(snapshot, congestion)
        search = self.landmarks.search(prices.floor_s)
        tasks = make_tasks(self.network, snapshot, graph, prices)
        outlook = review(graph, prices, snapshot.route_edges, tasks, self.settings.omega)
        next_edge = snapshot.route_edges[tasks["begin"] + 1]
        new = self.new_legs.among(snapshot, tasks)
        self.new_legs.heard(snapshot, tasks)
        affected = congestion.congested[next_edge] & (next_edge != tasks["target"]) & ~new
        tasks["congested_edge"] = np.where(affected, next_edge, -1)
        # A closure is no congestion, but nobody drives into one knowingly.
        first_routes = route_alone(graph, prices, search, snapshot, tasks[(new | outlook["shut"]) & ~affected])
        room = np.maximum(self.network.storage - congestion.vehicles, 0.0)
        market = Market(graph, prices, search, self.rules(0.0, 0.0, self_route=True), snapshot.route_edges, room)
        return first_routes + self.auction(market, snapshot, tasks[affected], outlook["own_s"][affected])

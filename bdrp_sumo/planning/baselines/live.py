"""What the baselines that route on the traffic of the moment share."""

from typing import NamedTuple

from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import OWN, Prices
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.graph import Graph, GraphMaker
from bdrp_sumo.planning.paths import Landmarks, Search
from bdrp_sumo.planning.sif import SifPricing
from bdrp_sumo.planning.tasks import make_tasks


class LiveRouting(NamedTuple):
    graph: Graph
    prices: Prices
    search: Search
    tasks: Records


class LiveTimes:
    """The travel times of Eq. 4, as bdrp-paper has them."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network, self._roads, self._landmarks = network, GraphMaker(network), Landmarks(network)
        self._detector, self._pricing = CongestionDetector(network, settings), SifPricing(network, settings)

    def view(self, snapshot: Snapshot) -> LiveRouting:
        graph = self._roads.graph(snapshot)
        prices = self._pricing.prices(snapshot, self._detector.update(snapshot))
        search = self._landmarks.search(prices.table[:, 0, OWN])
        return LiveRouting(graph, prices, search, make_tasks(self._network, snapshot, graph, prices))

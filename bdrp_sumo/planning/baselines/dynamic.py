"""DSP and TOR: every vehicle takes its own fastest route, in every step."""

from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.baselines.live import LiveTimes
from bdrp_sumo.planning.baselines.point_queues import PointQueues
from bdrp_sumo.planning.graph import GraphMaker
from bdrp_sumo.planning.paths import Landmarks
from bdrp_sumo.planning.solo import route_alone
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.planning.tasks import make_tasks


class Dsp(Strategy):
    """The fastest route on the traffic of the moment."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._times = LiveTimes(network, settings)
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        graph, prices, search, tasks = self._times.view(snapshot)
        return route_alone(graph, prices, search, snapshot, tasks)


class Tor(Strategy):
    """The fastest route given the queue that will stand at each junction when the vehicle gets there."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._roads, self._landmarks = GraphMaker(network), Landmarks(network)
        self._queues = PointQueues(network)
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        graph = self._roads.graph(snapshot)
        prices = self._queues.forecast(snapshot)
        tasks = self.random.permutation(make_tasks(self.network, snapshot, graph, prices))
        search = self._landmarks.search(prices.floor_s)
        return route_alone(graph, prices, search, snapshot, tasks, in_turn=True)

"""Route vehicles on times that a strategy brings itself."""

import numpy as np
from numpy.typing import ArrayLike

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import fixed_prices
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.graph import GraphMaker
from bdrp_sumo.planning.paths import Landmarks
from bdrp_sumo.planning.solo import route_alone
from bdrp_sumo.planning.tasks import make_tasks
from bdrp_sumo.planning.turns import FOR_GOOD_S

LONGEST_S = FOR_GOOD_S / 10
"""No road counts for more, so that one to avoid is still better than one that is closed for good."""


class Router:
    def __init__(self, network: Network) -> None:
        self._network, self._roads, self._landmarks = network, GraphMaker(network), Landmarks(network)

    def on_turns(self, snapshot: Snapshot, turn_s: Floats, rows: ArrayLike, min_gain: float) -> list[Reroute]:
        """Advice for those of these rows whose fastest path saves at least this share of their leg's time."""
        graph, turn_s = self._roads.graph(snapshot), np.minimum(turn_s, LONGEST_S)
        prices = fixed_prices(self._network.lane_group, turn_s)
        tasks = make_tasks(self._network, snapshot, graph, prices)
        tasks = tasks[np.isin(tasks["vehicle"], rows)]
        advice = route_alone(graph, prices, self._landmarks.search(turn_s), snapshot, tasks)
        return [each for each in advice if each.new_price_s <= (1.0 - min_gain) * each.old_price_s]

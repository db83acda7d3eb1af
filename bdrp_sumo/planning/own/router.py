"""Find and check routes for a user's strategy."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import fixed_prices
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.fastest_routes import LONGEST_S, Router
from bdrp_sumo.planning.graph import Graph
from bdrp_sumo.planning.k_fastest_routes import best_routes, places
from bdrp_sumo.planning.route_checks import Inspector, MalformedAdviceError, seconds_by_edge, vehicle_rows
from bdrp_sumo.planning.tasks import make_tasks, review

_MOST_ROUTES = 100


class OwnRouter(Router):
    """Its arguments are a user's, and are checked."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._inspector, self._junctions = Inspector(network), places(network.edge_to)

    def graph(self, snapshot: Snapshot) -> Graph:
        return self._roads.graph(snapshot)

    def fastest(self, snapshot: Snapshot, times_s: Any, vehicles: Any, min_gain: float) -> list[Reroute]:
        needs = "fastest_routes needs"
        edge_s, rows = seconds_by_edge(self._network, times_s, needs), vehicle_rows(snapshot, vehicles, needs)
        if not 0 <= min_gain <= 1:
            raise BdrpError(f"{needs} a min_gain between 0 and 1, not {min_gain}.")
        return self.on_turns(snapshot, edge_s[self._network.turn_from], rows, min_gain)

    def best(self, snapshot: Snapshot, times_s: Any, k: int, vehicles: Any) -> dict[int, list[Reroute]]:
        network, needs = self._network, "best_routes needs"
        edge_s, rows = seconds_by_edge(network, times_s, needs), vehicle_rows(snapshot, vehicles, needs)
        if not (isinstance(k, int | np.integer) and 1 <= k <= _MOST_ROUTES):
            raise BdrpError(f"{needs} a whole number k from 1 to {_MOST_ROUTES}, not {k!r:.40}.")
        graph, edge_s = self.graph(snapshot), np.minimum(edge_s, LONGEST_S)
        prices = fixed_prices(network.lane_group, edge_s[network.turn_from])
        tasks = make_tasks(network, snapshot, graph, prices)
        tasks = tasks[np.isin(tasks["vehicle"], rows)]
        search = self._landmarks.search(edge_s[network.turn_from])
        ends_s = (tasks["time_s"] + edge_s[tasks["target"]]).tolist()  # Before and after the part that is searched.
        old_s = review(graph, prices, snapshot.route_edges, tasks, 0.0)["own_s"].tolist()
        found = best_routes(graph, prices, search, self._junctions, tasks, int(k))
        choices = {
            row: [Reroute(row, path, rest_s + stay_s, rest_s + time_s) for time_s, path in routes]
            for row, routes, stay_s, rest_s in zip(tasks["vehicle"].tolist(), found, old_s, ends_s, strict=True)
        }
        # A leg that is a loop has no task, and one that is cut off has no route. There is nothing to choose.
        steerable = rows[snapshot.vehicles["steerable"][rows]].tolist()
        return {row: choices.get(row) or [self._stay(snapshot, row, edge_s)] for row in steerable}

    def _stay(self, snapshot: Snapshot, row: int, edge_s: np.ndarray) -> Reroute:
        time_s = float(edge_s[snapshot.route(row)[: snapshot.vehicles["last"][row] + 1]].sum())
        return Reroute(row, snapshot.leg(row).copy(), time_s, time_s)

    def changes(self, snapshot: Snapshot, advice: Any, cannot: str) -> list[Reroute]:
        """The reroutes that change a leg, which must be legal. For one vehicle, the last counts."""
        several = isinstance(advice, Iterable) and not isinstance(advice, Reroute)
        try:
            inspected = self._inspector.inspect(snapshot, advice if several else [advice])
        except MalformedAdviceError as error:
            raise BdrpError(f"{cannot} {error.advice!r:.100}: {error}.") from None
        for reroute, fault in inspected:
            if fault:
                raise BdrpError(f"{cannot} this path for {snapshot.ids[reroute.vehicle]!r}: {fault}.")
        return [reroute for reroute, _ in inspected]

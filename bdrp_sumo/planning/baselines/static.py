"""SSP, TSP and LSP: each leg of a trip is planned once, on the traffic of that moment."""

import numpy as np

from bdrp_sumo.model.arrays import Floats, Records, starts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.fastest_routes import route_alone
from bdrp_sumo.planning.impedance import LiveRouting, LiveTimes
from bdrp_sumo.planning.k_fastest_routes import best_routes, places
from bdrp_sumo.planning.strategy import NewLegs, Strategy
from bdrp_sumo.planning.tasks import review

WORST_CHOICE = 1.2
"""TSP leaves out a route that takes more than this many times as long as the best."""


class Ssp(Strategy):
    """The fastest route. Only a closure changes it later."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._times, self._new_legs = LiveTimes(network, settings), NewLegs()
        self.plan(empty_snapshot(network))  # Loads the compiled code.

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        graph, prices, search, tasks = view = self._times.view(snapshot)
        outlook, new = review(graph, prices, snapshot.route_edges, tasks, 0.0), self._new_legs.among(snapshot, tasks)
        self._new_legs.heard(snapshot, tasks)
        detours = route_alone(graph, prices, search, snapshot, tasks[outlook["shut"] & ~new])
        return detours + self._first_routes(snapshot, view._replace(tasks=tasks[new]), outlook[new])

    def _first_routes(self, snapshot: Snapshot, view: LiveRouting, outlook: Records) -> list[Reroute]:
        return route_alone(view.graph, view.prices, view.search, snapshot, view.tasks)


class Tsp(Ssp):
    """One of the K fastest routes, each with the same chance."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._junctions = places(network.edge_to)
        super().__init__(network, settings)

    def _weights(self, relative_time: Floats) -> Floats:
        return (relative_time <= WORST_CHOICE).astype(float)

    def _first_routes(self, snapshot: Snapshot, view: LiveRouting, outlook: Records) -> list[Reroute]:
        graph, prices, search, tasks = view
        # Vehicles with the same ends share one search, made from the start of their first edge.
        columns = (tasks[name] for name in ("tenderer", "target", "vclass", "kind"))
        alike = np.column_stack((*columns, tasks["time_s"] // prices.bin_s))
        _, first, kinds = np.unique(alike, axis=0, return_index=True, return_inverse=True)
        samples = tasks[first]
        samples["share"] = 1.0
        choices = best_routes(graph, prices, search, self._junctions, samples, self.settings.k_paths)
        changed, paths = [], []
        for index, (row, kind) in enumerate(zip(tasks["vehicle"].tolist(), kinds.ravel().tolist(), strict=True)):
            if routes := choices[kind]:
                times_s = np.array([time_s for time_s, _ in routes])
                chances = np.cumsum(self._weights((times_s + 1e-6) / (times_s[0] + 1e-6)))
                chosen = int(np.searchsorted(chances, self.random.random() * chances[-1], side="right"))
                if not np.array_equal(routes[chosen][1], snapshot.leg(row)):
                    changed.append(index)
                    paths.append(routes[chosen][1])
        moved, start = tasks[changed], starts([len(path) for path in paths])
        moved["begin"], moved["end"] = start[:-1], start[1:]
        new_s = review(graph, prices, np.concatenate([np.zeros(0, np.int32), *paths]), moved, 0.0)["own_s"]
        return list(map(Reroute, moved["vehicle"].tolist(), paths, outlook["own_s"][changed], new_s))


class Lsp(Tsp):
    """One of the K fastest routes, by a logit model: drivers misjudge times by a Gumbel error."""

    def _weights(self, relative_time: Floats) -> Floats:
        return np.exp(-self.settings.logit_theta * (relative_time - 1.0))

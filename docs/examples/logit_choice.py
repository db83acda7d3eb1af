"""Each driver chooses once among the K best routes, on forecast times. From this folder:

python -m bdrp_sumo nguyen.sumocfg --strategy logit_choice:Logit --set k=4 --set spread_s=30
"""

from collections.abc import Iterator

import numpy as np

from bdrp_sumo import Reroute, Snapshot, Strategy


class Logit(Strategy):
    k: int = 3
    spread_s: float = 20.0  # A route that takes this much longer is chosen 1/e times as often.
    _asked: frozenset[str] = frozenset()

    def plan(self, snapshot: Snapshot) -> Iterator[Reroute]:
        new = [vehicle for vehicle in snapshot.steerable() if snapshot.ids[vehicle] not in self._asked]
        self._asked |= {snapshot.ids[vehicle] for vehicle in new}
        times_s = self.forecast(snapshot).times_s(ahead_s=60)
        for routes in self.best_routes(snapshot, times_s, self.k, vehicles=new).values():
            longer_s = np.array([route.new_price_s - routes[0].new_price_s for route in routes])
            weights = np.exp(-longer_s / self.spread_s)
            yield routes[self.random.choice(len(routes), p=weights / weights.sum())]

"""A strategy of your own. From this folder:

python -m bdrp_sumo nguyen.sumocfg --strategy avoid_queues:AvoidQueues
"""

import numpy as np

from bdrp_sumo import Network, Reroute, Settings, Snapshot, Strategy

HEADWAY_S = 4.0  # What each vehicle ahead in the lane costs on a slow road.


class AvoidQueues(Strategy):
    """Every step, a random quarter of the drivers look for a way round the queues."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self.free_s = network.length_m / network.speed_ms

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        slow = snapshot.mean_speeds_ms() < 0.5 * self.network.speed_ms
        per_lane = snapshot.vehicle_counts() / self.network.lane_count
        times_s = self.free_s + np.where(slow, HEADWAY_S * per_lane, 0.0)

        # If all were asked at once, they would all take the same detour.
        asked = [vehicle for vehicle in snapshot.steerable() if self.random.random() < 0.25]
        return self.fastest_routes(snapshot, times_s, vehicles=asked, min_gain=0.05)

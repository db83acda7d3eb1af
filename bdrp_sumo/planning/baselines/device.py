"""SUMO's own rerouting device, and an imitation of it for the CTM."""

from collections import deque
from collections.abc import Iterable

import numpy as np

from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.strategy import PerVehicle, Strategy

_SLOWEST_MS = 0.1
_DRAWS = 8
"""SUMO scales times at random for each vehicle. Here a step's vehicles share this many draws."""


class Device(Strategy):
    """In SUMO the engine switches the real device on, and this does nothing."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._imitation = _Imitation(network, settings) if settings.engine == "ctm" else None

    def plan(self, snapshot: Snapshot) -> Iterable[Reroute]:
        return self._imitation.plan(snapshot) if self._imitation else ()


class _Imitation(Strategy):
    """Routes at departure and once a period, on a moving average of speeds. It samples once a step, not each second."""

    def __init__(self, network: Network, settings: Settings) -> None:
        # Compiled code is loaded here, so that a run in SUMO does without it.
        from bdrp_sumo.planning.fastest_routes import Router

        super().__init__(network, settings)
        samples = max(round(settings.device_window_s / settings.step_s), 1)
        self._speeds_ms = deque([network.speed_ms] * samples, samples)
        self._sum_ms = network.speed_ms * samples
        self._turn_router, self._due_s = Router(network), PerVehicle(-np.inf)
        self._turn_router.on_turns(empty_snapshot(network), network.crossing_s, [], 0.0)

    def plan(self, snapshot: Snapshot) -> list[Reroute]:
        network, settings = self.network, self.settings
        now_ms = np.fmin(snapshot.mean_speeds_ms(), network.edge_speeds(snapshot.lane_speed_ms))
        self._sum_ms += now_ms - self._speeds_ms[0]
        self._speeds_ms.append(now_ms)
        edge_s = network.length_m / np.maximum(self._sum_ms / len(self._speeds_ms), _SLOWEST_MS)

        rows = snapshot.steerable()
        rows = rows[self._due_s[snapshot.vehicles["key"][rows]] <= snapshot.time_s + 1e-6]
        self._due_s[snapshot.vehicles["key"][rows]] = snapshot.time_s + (settings.device_period_s or np.inf)
        draws = min(len(rows), _DRAWS if settings.device_random_factor > 1 else 1)
        advice, rows = [], self.random.permutation(rows)
        for draw in range(draws):
            scaled_s = edge_s * self.random.uniform(1.0, settings.device_random_factor, len(edge_s))
            turn_s = scaled_s[network.turn_from] + network.crossing_s
            advice += self._turn_router.on_turns(snapshot, turn_s, rows[draw::draws], 1 - 1 / settings.device_threshold)
        return advice

"""How far each vehicle will have come when advice reaches it, and where it can still turn then."""

import numpy as np

from bdrp_sumo.ctm.physics import BRAKE_MS2, WAVE_S
from bdrp_sumo.engines.steering import Steering
from bdrp_sumo.model.arrays import Floats, Ints
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import HALTED_MS, Snapshot


class Reach:
    def __init__(self, network: Network) -> None:
        self._network, self._steering = network, Steering(network)

    def first(self, snapshot: Snapshot, latency_s: float) -> Ints:
        """For each vehicle, the place in its route of the first junction at which it can take any exit by then."""
        network, vehicles = self._network, snapshot.vehicles.copy()
        vehicles["position_m"], speed_ms = self._then(snapshot, latency_s)
        brake_m = speed_ms * vehicles["tau_s"] + speed_ms**2 / (2 * BRAKE_MS2)
        self._steering.divide(snapshot.lane_allow, snapshot.change_allow)
        turn_allow = network.by_turn(snapshot.link_allow(network))
        return self._steering.first(vehicles, brake_m, snapshot.route_start, snapshot.route_edges, turn_allow)

    def _then(self, snapshot: Snapshot, latency_s: float) -> tuple[Floats, Floats]:
        """Its distance from the start of its present edge, and its speed, if every queue were to start moving now."""
        network, vehicles, edges = self._network, snapshot.vehicles, snapshot.route_edges
        limit_ms = np.maximum(network.edge_speeds(snapshot.lane_speed_ms), HALTED_MS)
        edge, on_road = vehicles["edge"], vehicles["on_road"]
        speed_ms = vehicles["speed_ms"]
        places_ahead = (network.length_m[edge] - vehicles["position_m"]) / np.maximum(vehicles["space_m"], 1.0)
        in_queue_s = np.where(snapshot.halted(), places_ahead * WAVE_S, 0.0)
        wait_s = np.where(on_road, in_queue_s, vehicles["depart_s"] - snapshot.time_s)
        moving_s = np.maximum(latency_s - np.maximum(wait_s, 0.0), 0.0)

        top_ms = np.maximum(np.minimum(limit_ms[edge] * vehicles["speed_factor"], vehicles["max_speed_ms"]), speed_ms)
        from_ms, accel_ms2 = np.where(on_road, speed_ms, top_ms), np.maximum(vehicles["accel_ms2"], 0.01)
        to_ms = np.minimum(from_ms + accel_ms2 * moving_s, top_ms)
        at_the_limit_s = (to_ms * moving_s - (to_ms - from_ms) ** 2 / (2 * accel_ms2)) / limit_ms[edge]

        # All routes end to end, in metres and in seconds at the limits.
        along_m, along_s = (
            np.append(0.0, np.cumsum(each[edges])) for each in (network.length_m, network.length_m / limit_ms)
        )
        start = snapshot.route_start[:-1]
        then_s = along_s[start] + vehicles["position_m"] / limit_ms[edge] + at_the_limit_s
        return np.interp(then_s, along_s, along_m) - along_m[start], to_ms

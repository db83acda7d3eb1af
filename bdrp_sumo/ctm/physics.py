"""How one vehicle moves: the fundamental diagram of Eq. 1, and the one calibration against SUMO's default driver.

Eq. 1 is q = min(v·ρ, q_max, w·(ρ_jam − ρ)). Here v is `cruise_ms`, q_max is 1 / `headway_s`, ρ_jam is one vehicle per
place, and w is one place per WAVE_S.
"""

import math

from bdrp_sumo.compiled import hot_kernel

TICK_S = 0.5
"""The step inside the model. Times within a tick are exact."""
WAVE_S = 1.0
"""Time for room to travel back past one queued vehicle."""
REACTION_S = 0.3
"""What a headway at capacity has over the driver's tau and the vehicle's own length."""
START_LOSS_S = 0.7
"""From the start of green until the first of a queue crosses the line."""
YELLOW_USED_S = 1
"""Yellow that drivers still use."""
CROSSING_GAP_S = 5.0
MERGING_GAP_S = 7.0
"""The gap that a driver needs to cross a major stream, and to join it."""
BAY_MARGIN_S = 1.8
"""What a driver who waits inside the junction needs of a gap, beyond the time to get clear from a halt."""
GIVE_WAY_MS = 6.5
"""The speed at which a driver looks for a gap."""
EQUALS_GAP_S = 7.5
"""The gap where right goes before left."""
LINE_M, BUMPERS_M = 1.0, 2.5
"""How far the first of a queue stands before the stop line, and each other behind the one ahead."""
PASSING_ROOM_M = 13.0
"""How far into the junction a turning vehicle must wait for those behind it to get past."""
HALT_S = 1.5
"""What coming to a stop at the line takes over driving up to it, before the driver may go on."""
ALL_WAY_GAP_S = 3.2
"""How long a driver at an all-way stop leaves the junction to another."""
PATIENCE_S = 180.0
"""How long a driver who gives way leaves the room in a full road to the major stream."""
PUSH_IN_S = 2.0
"""What it costs both lanes when a driver who stands in the wrong one pushes in."""
BRAKE_MS2 = 4.5
SPEED_UP_MS2 = 1.95
"""The mean acceleration of SUMO's default driver."""


@hot_kernel
def cruise_ms(limit_ms: float, sigma: float, accel_ms2: float) -> float:
    """A driver's mean speed under a limit. SUMO's drivers dawdle by half of sigma times their acceleration."""
    return max(limit_ms - 0.5 * sigma * min(accel_ms2, limit_ms), 0.01)


@hot_kernel
def headway_s(speed_ms: float, space_m: float, tau_s: float) -> float:
    """Time between two vehicles in a lane at capacity."""
    return tau_s + REACTION_S + space_m / speed_ms


@hot_kernel
def drive(distance_m: float, from_ms: float, top_ms: float, accel_ms2: float) -> tuple[float, float]:
    """The time that a distance takes when speeding up to `top_ms`, and the speed at its end."""
    if from_ms >= top_ms:
        return distance_m / top_ms, top_ms
    reached_squared = from_ms * from_ms + 2.0 * accel_ms2 * distance_m
    if reached_squared < top_ms * top_ms:
        reached_ms = math.sqrt(reached_squared)
        return (reached_ms - from_ms) / accel_ms2, reached_ms
    return distance_m / top_ms + (top_ms - from_ms) ** 2 / (2.0 * accel_ms2 * top_ms), top_ms


@hot_kernel
def braking_loss_s(from_ms: float, to_ms: float) -> float:
    """Time lost by slowing down before a junction."""
    return (from_ms - to_ms) ** 2 / (2.0 * BRAKE_MS2 * from_ms) if from_ms > to_ms else 0.0

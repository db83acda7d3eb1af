"""What each turn costs on empty roads with open lights."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.ctm.lights import GO, HALT
from bdrp_sumo.ctm.physics import BRAKE_MS2, GIVE_WAY_MS, HALT_S, REACTION_S
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.model.network import Network


class Driver(NamedTuple):
    """The usual one of a city. The defaults are SUMO's."""

    speed_factor: float = 1.0
    accel_ms2: float = 2.6
    tau_s: float = 1.0
    space_m: float = 7.5

    def speed_ms(self, limit_ms: Floats) -> Floats:
        """Dawdling takes a quarter of a second's acceleration off it."""
        return np.maximum(limit_ms * self.speed_factor - 0.25 * self.accel_ms2, 0.5 * limit_ms)


class TurnTimes(NamedTuple):
    """By turn, but for `usual`, which is by link."""

    junction_s: Floats  # Slowing down, crossing and speeding up again.
    restart_s: Floats  # What starting from a stop adds to that.
    headway_s: Floats  # Between the vehicles of a queue, in one lane.
    usual: Flags  # False for a bus lane or the like, beside one for cars.


def turn_times(network: Network, layout: Layout, driver: Driver) -> TurnTimes:
    gates, first, accel_ms2 = layout.gates, network.link_start[:-1], 0.75 * driver.accel_ms2
    for_cars = gates["allow"] & classes.BIT["passenger"] != 0
    usual = for_cars | ~np.logical_or.reduceat(for_cars, first)[gates["turn"]]
    before_ms, after_ms = (
        driver.speed_ms(network.speed_ms[ends[gates["turn"]]]) for ends in (network.turn_from, network.turn_to)
    )
    across_ms, rule = driver.speed_ms(gates["speed_ms"]), np.where(gates["signal"] < 0, gates["rule"], GO)
    line_ms = np.minimum(
        np.minimum(before_ms, across_ms), np.select([rule == GO, rule == HALT], [np.inf, 0], GIVE_WAY_MS)
    )

    def onward_s(from_ms: Floats) -> Floats:
        """From the line, until the vehicle is as if it had entered the next edge at full speed."""
        out_ms = np.minimum(np.sqrt(from_ms**2 + 2 * accel_ms2 * gates["length_m"]), across_ms)
        cruising_m = np.maximum(gates["length_m"] - (out_ms**2 - from_ms**2) / (2 * accel_ms2), 0.0)
        speeding_up_s = np.maximum(after_ms - out_ms, 0.0) ** 2 / (2 * accel_ms2 * after_ms)
        return (out_ms - from_ms) / accel_ms2 + cruising_m / across_ms + speeding_up_s

    junction_s = (before_ms - line_ms) ** 2 / (2 * BRAKE_MS2 * before_ms) + onward_s(line_ms) + HALT_S * (rule == HALT)
    restart_s = onward_s(0.0 * line_ms) - onward_s(line_ms)
    queue_ms = np.clip(line_ms, np.sqrt(accel_ms2 * driver.space_m / 2), np.sqrt(8 * accel_ms2 * driver.space_m))
    headway_s = driver.tau_s + REACTION_S + driver.space_m / queue_ms
    least_s = [np.minimum.reduceat(np.where(usual, each, np.inf), first) for each in (junction_s, restart_s, headway_s)]
    return TurnTimes(least_s[0], least_s[1], least_s[2], usual)

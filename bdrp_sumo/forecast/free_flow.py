"""What each turn costs on empty roads."""

from typing import NamedTuple

import numpy as np

from bdrp_sumo.ctm.layout import GO, Layout
from bdrp_sumo.ctm.physics import BRAKE_MS2, DAWDLE_MS, GIVE_WAY_MS, REACTION_S, SPEED_UP_MS2, START_LOSS_S
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.network import CAR_SPACE_M, Network


class TurnTimes(NamedTuple):
    """By turn."""

    junction_s: Floats  # Slowing down, crossing and speeding up again.
    red_s: Floats  # The mean wait of a lone vehicle at its signal.
    green: Floats  # The share of time that it is open.
    headway_s: Floats  # Between its vehicles, in one lane, while it is open.


def usual_speed_ms(limit_ms: Floats) -> Floats:
    return np.maximum(limit_ms - DAWDLE_MS, 0.5 * limit_ms)


def turn_times(network: Network, layout: Layout) -> TurnTimes:
    gates = layout.gates
    red_s, green = np.zeros(len(gates)), np.ones(len(gates))
    lit = np.flatnonzero(gates["signal"] >= 0)
    rows, first, row_of = np.unique(gates["light_start"][lit], return_index=True, return_inverse=True)
    lights = [layout.lights[row : row + cycle] for row, cycle in zip(rows, gates["cycle"][lit[first]], strict=True)]
    green[lit] = np.array([(light <= GO).mean() for light in lights])[row_of]
    red_s[lit] = np.array([np.where(light > GO, light + START_LOSS_S, 0).mean() for light in lights])[row_of]
    red_s[green == 0] = 1e4

    before_ms, after_ms = (
        usual_speed_ms(network.speed_ms[ends[gates["turn"]]]) for ends in (network.turn_from, network.turn_to)
    )
    across_ms = usual_speed_ms(gates["speed_ms"])
    line_ms = np.where(gates["minor"] & (gates["signal"] < 0), np.minimum(across_ms, GIVE_WAY_MS), across_ms)

    def loss_s(slow_ms: Floats) -> Floats:
        braking_s = np.maximum(before_ms - slow_ms, 0.0) ** 2 / (2 * BRAKE_MS2 * before_ms)
        return braking_s + np.maximum(after_ms - slow_ms, 0.0) ** 2 / (2 * SPEED_UP_MS2 * after_ms)

    junction_s = gates["length_m"] / across_ms + green * loss_s(line_ms) + (1.0 - green) * loss_s(0.0 * line_ms)
    headway_s = 1.0 + REACTION_S + CAR_SPACE_M / line_ms
    first = network.link_start[:-1]
    junction_s, red_s, headway_s = (np.minimum.reduceat(each, first) for each in (junction_s, red_s, headway_s))
    return TurnTimes(junction_s, red_s, np.maximum(np.maximum.reduceat(green, first), 0.01), headway_s)

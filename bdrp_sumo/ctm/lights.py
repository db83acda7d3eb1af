"""Signal plans as tables: what each gate's light shows in each phase, and which lanes keep that phase green."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.model.arrays import Flags, Floats, Ints, Records, owners, spans, starts
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.signals import Signal

GO, GIVE_WAY, HALT, YELLOW, RED = range(5)
"""What a light shows. HALT is to stop, and then give way."""
_MEANINGS = {GO: b"GO", GIVE_WAY: b"go", HALT: b"s", YELLOW: b"yY"}
_DETECTOR_GAP_S, _PASSING_S = 2.0, 1.9
"""SUMO's `detector-gap` and `passing-time`."""
_AREA_M = 25.0
"""A signal that takes calls watches a stretch of road. It sees a queue as a detector at this distance does."""

CONTROLLER = np.dtype(
    [
        ("first", "i4"),  # Its phases are phases[first:end], and its gates are gates[gate_start:gate_end].
        ("end", "i4"),
        ("gate_start", "i4"),
        ("gate_end", "i4"),
        ("gap_s", "f4"),  # As in Response.
        ("call_s", "f4"),
        ("cycle_s", "f4"),
        ("phase", "i4"),  # The state: the phase that shows, the one before it, and the time of the change.
        ("before", "i4"),
        ("began_s", "f8"),
    ],
    align=True,
)
PHASE = np.dtype(
    [("light_start", "i4"), ("on_call", "?"), ("min_s", "f8"), ("max_s", "f8"), ("rest_s", "f8")], align=True
)


class Lights(NamedTuple):
    """`shows` and `detects` are by phase and gate, at the phase's `light_start` plus the gate's `light`."""

    controllers: Records
    phases: Records
    gates: Ints
    shows: np.ndarray
    detects: Flags


def build_lights(network: Network, plans: Sequence[Signal]) -> tuple[Lights, Ints]:
    """The tables, and each gate's place among those of its signal."""
    links = network.links
    lit: Ints = np.flatnonzero(links["signal"] >= 0).astype(np.int32)
    lit = lit[np.argsort(links["signal"][lit], kind="stable")]
    gate_start = starts(np.bincount(links["signal"][lit], minlength=len(plans)))
    place = np.zeros(len(links), np.int32)
    place[lit] = np.arange(len(lit)) - gate_start[links["signal"][lit]]

    controllers, phase_start = np.zeros(len(plans), CONTROLLER), starts([len(plan.states) for plan in plans])
    controllers["first"], controllers["end"] = phase_start[:-1], phase_start[1:]
    controllers["gate_start"], controllers["gate_end"] = gate_start[:-1], gate_start[1:]
    phases, signal = np.zeros(phase_start[-1], PHASE), owners(phase_start)
    phases["min_s"] = [each for plan in plans for each in plan.min_s]
    phases["max_s"] = [each for plan in plans for each in plan.max_s]
    for row, plan in enumerate(plans):
        if plan.response:
            controllers["gap_s"][row], controllers["call_s"][row] = plan.response.gap_s, plan.response.call_s
            controllers["cycle_s"][row] = sum(plan.durations_s)
            own = phases[phase_start[row] : phase_start[row + 1]]
            own["on_call"], own["rest_s"] = plan.response.on_call, plan.response.rest_s or 0.0

    light_start = starts(np.diff(gate_start)[signal])
    phases["light_start"] = light_start[:-1]
    phase, gate = owners(light_start), lit[spans(gate_start[signal], np.diff(light_start))]
    shows = _shows(
        [state for plan in plans for state in plan.states], phase, links["signal_index"][gate], links["minor"][gate]
    )
    detects = _detects(network, phase, gate, shows) | (controllers["call_s"][signal[phase]] > 0) & (shows <= GIVE_WAY)
    return Lights(controllers, phases, lit, shows, detects), place


def _shows(states: list[str], phase: Ints, index: Ints, minor: Flags) -> np.ndarray:
    meaning = np.full(256, RED, np.int8)
    for light, letters in _MEANINGS.items():
        meaning[list(letters)] = light
    text, start = np.frombuffer(f"{''.join(states)} ".encode("ascii", "replace"), np.uint8), starts([*map(len, states)])
    has_letter = index < np.diff(start)[phase]
    letter = text[np.where(has_letter, start[phase] + index, -1)]
    return np.where(has_letter, meaning[letter], np.where(minor, GIVE_WAY, GO)).astype(np.int8)


def _detects(network: Network, phase: Ints, gate: Ints, shows: np.ndarray) -> Flags:
    """As in SUMO, a lane's detector counts only in a phase that lets all of its traffic go.

    A turn that gives way will do on a one-lane road, or beside one with priority if it never has that itself.
    """
    lane = network.links["from_lane"][gate]
    in_phase = np.unique(phase.astype(np.int64) * len(network.lane_ids) + lane, return_inverse=True)[1]
    has_priority = np.bincount(in_phase, shows == GO)[in_phase] > 0
    ever_priority = np.bincount(gate, shows == GO)[gate] > 0
    will_do = has_priority & (~ever_priority | network.links["u_turn"][gate])
    will_do |= network.lane_count[network.lane_edge[lane]] == 1
    return np.bincount(in_phase, (shows > GIVE_WAY) | (shows == GIVE_WAY) & ~will_do)[in_phase] == 0


def detectors_m(network: Network, plans: Sequence[Signal]) -> Floats:
    """By lane: how far before the stop line SUMO puts its detector.

    That is no further back than the queue that the shortest green clears. It can be on an earlier lane, but only if
    no other lane and no signal lie in between.
    """
    links, length_m = network.links, network.length_m[network.lane_edge]
    shortest_s = np.full(len(length_m), np.inf)
    for link in links[np.isin(links["signal"], [row for row, plan in enumerate(plans) if plan.response])]:
        plan, lane, at = plans[link["signal"]], link["from_lane"], link["signal_index"]
        greens = zip(plan.states, plan.min_s, plan.max_s, strict=True)
        times_s = [min_s for state, min_s, max_s in greens if min_s < max_s and state[at : at + 1] in ("G", "g")]
        shortest_s[lane] = min([shortest_s[lane], *times_s])
    wanted_m = np.minimum(_DETECTOR_GAP_S * network.lane_speed_ms, (shortest_s / _PASSING_S + 0.5) * CAR_SPACE_M)
    takes_calls = [row for row, plan in enumerate(plans) if plan.response and plan.response.call_s]
    wanted_m[links["from_lane"][np.isin(links["signal"], takes_calls)]] = _AREA_M
    ways_in = np.bincount(links["to_lane"], np.where(links["signal"] < 0, 1, 2), len(length_m))
    return np.where(ways_in == 1, wanted_m, np.minimum(wanted_m, length_m))


def open_together(lights: Lights, signal: Ints, yielding: Ints, foe: Ints) -> Flags:
    """For pairs of places at a signal, whether one ever has to give way while the other is open."""
    controllers = lights.controllers[signal]
    count = controllers["end"] - controllers["first"]
    pair, start = owners(starts(count)), lights.phases["light_start"][spans(controllers["first"], count)]
    yields = np.isin(lights.shows[start + yielding[pair]], (GIVE_WAY, HALT))
    return np.bincount(pair, yields & (lights.shows[start + foe[pair]] <= HALT), len(signal)) > 0

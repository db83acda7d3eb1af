"""Cut a network into cells.

Cell i is lane i. After the lanes come bays, the places inside junctions where turning vehicles wait for a gap, and
last one source per edge, where vehicles wait to depart.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.ctm.physics import (
    BAY_GAP_S,
    CROSSING_GAP_S,
    MERGING_GAP_S,
    REACTION_S,
    SPEED_UP_MS2,
    WAVE_S,
    YELLOW_USED_S,
)
from bdrp_sumo.model.arrays import Ints, Records, owners, starts
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.signals import Signal

CELL = np.dtype(
    [
        ("edge", "i4"),
        ("places", "i4"),  # Storage, in vehicles of the usual length.
        ("standing", "i4"),  # How many of them can stand still without blocking the junction before it.
        ("slot_start", "i4"),
        ("head", "i4"),  # Its vehicles are a list from head to tail; -1 when empty.
        ("tail", "i4"),
        ("wheel_slot", "i4"),
        ("next_due", "i4"),
        ("last_event", "i4"),
        ("due", "?"),
        ("taken", "i8"),  # Places taken and freed so far. The difference is in use.
        ("freed", "i8"),
        ("allow", "i8"),
        ("barred", "i8"),  # Classes that a closure keeps out for now. They wait.
        ("length_m", "f8"),
        ("speed_ms", "f8"),
        ("wave_s", "f8"),  # Time for room at its end to reach its start.
        ("slowness", "f8"),  # Factor on its headways.
        ("in_s", "f8"),  # Earliest time of the next entry, and of the next exit.
        ("out_s", "f8"),
        ("wake_s", "f8"),
    ],
    align=True,
)
GATE = np.dtype(
    [
        ("turn", "i4"),
        ("from_lane", "i4"),
        ("to_lane", "i4"),
        ("bay", "i4"),  # Its cell, or -1.
        ("signal", "i4"),
        ("light_start", "i4"),
        ("cycle", "i4"),
        ("foe_start", "i4"),
        ("foe_end", "i4"),
        ("minor", "?"),
        ("allow", "i8"),
        ("length_m", "f8"),
        ("speed_ms", "f8"),
        ("cycle_s", "f8"),
        ("gap_s", "f8"),  # What it needs in the streams that it gives way to.
        ("held_s", "f8"),  # Nobody passes before this time.
        ("wanted_s", "f8"),  # When a car last stood at it for want of room.
        ("passed_s", "f8"),  # When it was last used.
    ],
    align=True,
)
"""A link of the network, in the same order."""

GO, GIVE_WAY = 0, -1
"""A light's entry for one second of its cycle. A positive entry is the seconds until it opens."""


class Layout(NamedTuple):
    """The roads of the model. `cells` and `gates` also hold state, so each simulation works on a copy of them."""

    cells: Records
    gates: Records
    lane_start: Ints
    turn_start: Ints
    turn_to: Ints
    link_start: Ints
    foes: Ints
    lights: NDArray[np.int16]
    first_bay: int
    first_source: int
    place_m: float


def build_layout(network: Network, place_m: float = CAR_SPACE_M) -> Layout:
    """`place_m` is the space that the usual vehicle takes in a queue."""
    links = network.links
    gates = np.zeros(len(links), GATE)
    for name in ("turn", "from_lane", "to_lane", "signal", "minor", "length_m"):
        gates[name] = links[name]
    gates["allow"] = network.link_allow(network.lane_allow)
    gates["speed_ms"] = np.maximum(links["speed_ms"], 1.0)
    gates["passed_s"] = gates["held_s"] = gates["wanted_s"] = -np.inf
    lights = _set_lights(network, gates)
    foes = _set_foes(network, gates, lights)
    with_bay = np.flatnonzero(links["bay_m"] > 0)
    lanes = len(network.lane_ids)
    gates["bay"] = -1
    gates["bay"][with_bay] = lanes + np.arange(len(with_bay))
    return Layout(
        _cells(network, gates, with_bay, place_m),
        gates,
        network.lane_start,
        network.turn_start,
        network.turn_to,
        network.link_start,
        foes,
        lights,
        lanes,
        lanes + len(with_bay),
        float(place_m),
    )


def _cells(network: Network, gates: Records, with_bay: NDArray[np.intp], place_m: float) -> Records:
    count = len(network.lane_ids)
    cells = np.zeros(count + len(with_bay) + len(network.edge_ids), CELL)
    cells["head"] = cells["tail"] = cells["last_event"] = -1
    cells["in_s"] = cells["out_s"] = -np.inf
    cells["slowness"] = cells["places"] = 1
    lanes, bays, sources = np.split(cells, [count, count + len(with_bay)])

    lanes["edge"], lanes["allow"] = network.lane_edge, network.lane_allow
    lanes["length_m"], lanes["speed_ms"] = network.length_m[network.lane_edge], network.lane_speed_ms
    # A vehicle takes its place as it enters the junction before the lane. So a very short lane needs places for
    # the vehicles that are crossing to it, or it would be a bottleneck even in free flow.
    crossing_m = np.zeros(len(network.edge_ids))
    np.maximum.at(crossing_m, network.turn_to[gates["turn"]], gates["length_m"])
    speed_ms = np.maximum(lanes["speed_ms"], 1.0)
    held_m = crossing_m[network.lane_edge] + lanes["length_m"]
    held_s = np.maximum(held_m / speed_ms, np.sqrt(2.0 * held_m / SPEED_UP_MS2)) + 1.0
    headway_s = 1.0 + REACTION_S + place_m / speed_ms
    lanes["places"] = np.maximum(np.round(lanes["length_m"] / place_m), np.ceil(held_s / headway_s))
    lanes["wave_s"] = np.clip(lanes["places"] * headway_s - held_s, 0.0, lanes["places"] * WAVE_S)

    bays["edge"] = network.lane_edge[gates["from_lane"][with_bay]]
    bays["places"] = np.maximum(np.round(network.links["bay_m"][with_bay] / place_m), 1)
    sources["edge"] = np.arange(len(sources))
    cells["standing"] = cells["places"]
    lanes["standing"] = np.maximum(np.round(lanes["length_m"] / place_m), 1)
    cells["slot_start"] = starts(cells["places"])[:-1]
    return cells


def _set_lights(network: Network, gates: Records) -> NDArray[np.int16]:
    """Give each signalled gate its row in a table of lights, second by second. Equal rows are shared."""
    rows: dict[tuple[tuple[float, ...], str], tuple[int, int]] = {}
    table = [np.zeros(0, np.int16)]
    size = 0
    for gate in np.flatnonzero(gates["signal"] >= 0):
        signal: Signal = network.signals[gates["signal"][gate]]
        index = network.links["signal_index"][gate]
        plan = (signal.durations_s, "".join(state[index : index + 1] or "O" for state in signal.states))
        if plan not in rows:
            table.append(_light(*plan))
            rows[plan] = (size, len(table[-1]))
            size += len(table[-1])
        gates["light_start"][gate], gates["cycle"][gate] = rows[plan]
        gates["cycle_s"][gate] = max(sum(signal.durations_s), 1.0)
    return np.concatenate(table)


def _light(durations_s: tuple[float, ...], letters: str) -> NDArray[np.int16]:
    seconds = np.arange(min(max(int(np.ceil(sum(durations_s))), 1), 30_000))
    phase = np.minimum(np.searchsorted(np.cumsum(durations_s), seconds, side="right"), len(letters) - 1)
    shown = np.array(list(letters))[phase]
    for _ in range(YELLOW_USED_S):
        shown = np.where(np.isin(shown, ("y", "Y")), np.roll(shown, 1), shown)
    light = np.select([np.isin(shown, ("G", "O")), np.isin(shown, ("g", "o", "s"))], [GO, GIVE_WAY], len(seconds))
    opens = np.flatnonzero(light <= GO)
    if len(opens):
        until_open = np.append(opens, opens[0] + len(seconds))[np.searchsorted(opens, seconds)] - seconds
        light = np.where(light > GO, until_open, light)
    return light.astype(np.int16)


def _set_foes(network: Network, gates: Records, lights: NDArray[np.int16]) -> Ints:
    """Keep the foes that matter: at a signal, those that are open while the gate has to give way."""
    yielding, foes = owners(network.foe_start), network.foes
    signal = gates["signal"]
    keep = gates["minor"][yielding] | (signal[yielding] >= 0)
    pairs = np.flatnonzero((signal[yielding] >= 0) & (signal[yielding] == signal[foes]))
    rows = np.stack(
        [gates["light_start"][yielding[pairs]], gates["light_start"][foes[pairs]], gates["cycle"][foes[pairs]]], axis=1
    )
    kinds, kind = np.unique(rows, axis=0, return_inverse=True)
    meet = [((lights[a : a + n] == GIVE_WAY) & (lights[b : b + n] <= GO)).any() for a, b, n in kinds]
    keep[pairs] = np.array(meet, bool)[kind.ravel()]
    start = starts(np.bincount(yielding[keep], minlength=len(gates)))
    gates["foe_start"], gates["foe_end"] = start[:-1], start[1:]
    to_edge = network.turn_to[gates["turn"]]
    gates["gap_s"] = CROSSING_GAP_S
    gates["gap_s"][yielding[keep & (to_edge[yielding] == to_edge[foes])]] = MERGING_GAP_S
    gates["gap_s"][network.links["bay_m"] > 0] = BAY_GAP_S
    return foes[keep]

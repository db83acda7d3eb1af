"""Cut a network into cells.

Cell i is lane i. After the lanes come bays, the places inside junctions where turning vehicles wait for a gap, and
last one source per edge, where vehicles wait to depart.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.ctm.lights import GIVE_WAY, GO, HALT, Lights, build_lights, detectors_m, open_together
from bdrp_sumo.ctm.physics import (
    ALL_WAY_GAP_S,
    BAY_MARGIN_S,
    CROSSING_GAP_S,
    EQUALS_GAP_S,
    MERGING_GAP_S,
    PASSING_ROOM_M,
    REACTION_S,
    SPEED_UP_MS2,
    WAVE_S,
)
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats, Ints, Records, owners, spans, starts
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.signals import Signal

CELL = np.dtype(
    [
        ("edge", "i4"),
        ("places", "i4"),  # Storage, in vehicles of the usual length.
        ("standing", "i4"),  # How many of them can stand still before others wait behind the junction before it.
        ("fits", "i4"),  # How many of them can stand still and be in nobody's way.
        ("slot_start", "i4"),
        ("head", "i4"),  # Its vehicles are a list from head to tail; -1 when empty.
        ("tail", "i4"),
        ("wheel_slot", "i4"),
        ("next_due", "i4"),
        ("last_event", "i4"),
        ("obstacle", "i4"),  # Where its last vehicle would stand in a junction, or -1. See Layout.
        ("limit_start", "i4"),  # Its limits for single classes are class_limits[limit_start:limit_end].
        ("limit_end", "i4"),
        ("due", "?"),
        ("taken", "i8"),  # Places taken and freed so far. The difference is in use.
        ("freed", "i8"),
        ("allow", "i8"),
        ("barred", "i8"),  # Classes that a closure keeps out for now. They wait.
        ("length_m", "f8"),
        ("speed_ms", "f8"),
        ("usual_ms", "f8"),  # Its limit without signs and incidents.
        ("detector_m", "f8"),  # How far before its end an actuated signal's detector lies.
        ("wave_s", "f8"),  # Time for room at its end to reach its start.
        ("slowness", "f8"),  # Factor on its headways.
        ("in_s", "f8"),  # Earliest time of the next entry, and of the next exit.
        ("out_s", "f8"),
        ("sensed_s", "f8"),  # When the last vehicle to leave would have passed that in free flow, and when it left.
        ("left_s", "f8"),
        ("follow_ms", "f8"),  # The speed at which the next vehicle leaves, if it has queued behind that one.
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
        ("light", "i4"),  # Its place among the gates of that signal.
        ("foe_start", "i4"),  # It gives way to foes[foe_start:foe_end].
        ("foe_end", "i4"),
        ("rule", "i1"),  # GO, GIVE_WAY or HALT, if it has no signal.
        ("ends_block", "?"),  # Whether it is a rail signal.
        ("allow", "i8"),
        ("barred", "i8"),  # As for a cell.
        ("length_m", "f8"),
        ("speed_ms", "f8"),
        ("gap_s", "f8"),  # What it needs in the streams that it gives way to.
        ("held_s", "f8"),  # Nobody passes before this time.
        ("blocked_s", "f8"),  # Nor before this, as a vehicle stands in the way inside the junction.
        ("bay_blocked_s", "f8"),  # The same, for those who are in its bay already.
        ("wanted_s", "f8"),  # When a car last stood at it for want of room.
        ("passed_s", "f8"),  # When it was last used.
    ],
    align=True,
)
"""A link of the network, in the same order."""
CLASS_SPEED = np.dtype([("vclass", "i8"), ("speed_ms", "f8")])

TRAINS = classes.mask(["rail", "rail_urban", "rail_electric", "rail_fast"])


class Layout(NamedTuple):
    """The roads of the model. `cells` and `gates` also hold state, so each simulation works on a copy of them.

    An obstacle is a place inside a junction where a vehicle can stand: first one for each gate, at the tail of the
    queue beyond it, and then each bay. `blocked` lists the gates that each blocks, from its `blocked_start`.
    """

    cells: Records
    gates: Records
    lane_start: Ints
    turn_start: Ints
    turn_to: Ints
    link_start: Ints
    foes: Ints
    blocked_start: Ints
    blocked: Ints
    class_limits: Records
    lights: Lights
    first_bay: int
    first_source: int
    place_m: float


def build_layout(network: Network, place_m: float = CAR_SPACE_M, plans: Sequence[Signal] | None = None) -> Layout:
    """`place_m` is the space that the usual vehicle takes in a queue. `plans` replace the network's signals."""
    links = network.links
    gates = np.zeros(len(links), GATE)
    for name in ("turn", "from_lane", "to_lane", "signal", "length_m"):
        gates[name] = links[name]
    gates["allow"] = network.link_allow(network.lane_allow)
    gates["speed_ms"] = np.maximum(links["speed_ms"], 1.0)
    for name in ("passed_s", "held_s", "blocked_s", "bay_blocked_s", "wanted_s"):
        gates[name] = -np.inf
    gates["rule"] = np.select([np.isin(links["rule"], list(b"sw")), links["minor"]], [HALT, GIVE_WAY], GO)
    gates["ends_block"] = (links["rule"] == ord("O")) & (links["signal"] < 0) & (gates["allow"] & TRAINS != 0)
    plans = network.signals if plans is None else plans
    lights, gates["light"] = build_lights(network, plans)
    with_bay = np.flatnonzero(links["bay_m"] > 0)
    lanes = len(network.lane_ids)
    gates["bay"] = -1
    gates["bay"][with_bay] = lanes + np.arange(len(with_bay))
    cells = _cells(network, gates, with_bay, place_m)
    cells["detector_m"][:lanes] = detectors_m(network, plans)
    foes = _set_foes(network, gates, lights)
    return Layout(
        cells,
        gates,
        network.lane_start,
        network.turn_start,
        network.turn_to,
        network.link_start,
        foes,
        *_blocked_gates(network, gates, foes),
        _set_class_limits(network, cells[:lanes]),
        lights,
        lanes,
        lanes + len(with_bay),
        float(place_m),
    )


def _cells(network: Network, gates: Records, with_bay: NDArray[np.intp], place_m: float) -> Records:
    count = len(network.lane_ids)
    cells = np.zeros(count + len(with_bay) + len(network.edge_ids), CELL)
    cells["head"] = cells["tail"] = cells["last_event"] = cells["obstacle"] = -1
    cells["in_s"] = cells["out_s"] = cells["sensed_s"] = cells["left_s"] = -np.inf
    cells["slowness"] = cells["places"] = cells["standing"] = 1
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
    inside_m = _standing_inside_m(network)
    lanes["standing"] = np.maximum(np.round((lanes["length_m"] + inside_m) / place_m), 1)
    lanes["places"] = np.maximum(lanes["standing"], np.ceil(held_s / headway_s))
    # A driver who keeps a junction clear looks past a lane that holds nobody. The model cannot, so it lets some in.
    looked_past = (inside_m == 0) & (lanes["length_m"] < place_m)
    lanes["fits"] = np.where(looked_past, lanes["places"], np.round(lanes["length_m"] / place_m))
    lanes["wave_s"] = np.clip(lanes["places"] * headway_s - held_s, 0.0, lanes["places"] * WAVE_S)

    bays["edge"] = network.lane_edge[gates["from_lane"][with_bay]]
    bays["length_m"] = network.links["bay_m"][with_bay]
    bays["places"] = bays["standing"] = np.maximum(np.round(bays["length_m"] / place_m), 1)
    bays["obstacle"] = len(gates) + np.arange(len(bays))
    sources["edge"] = np.arange(len(sources))
    cells["slot_start"] = starts(cells["places"])[:-1]
    return cells


def _standing_inside_m(network: Network) -> Floats:
    """By lane: how much of the junction before it its queue may use. SUMO keeps one clear only where ways cross."""
    links, inside_m = network.links, np.full(len(network.lane_ids), np.inf)
    crossed = np.zeros(len(links), bool)
    crossed[owners(network.foe_start)] = crossed[network.foes] = True
    np.minimum.at(inside_m, links["to_lane"], np.where(crossed & links["keeps_clear"], 0.0, links["length_m"]))
    return np.where(np.isinf(inside_m), 0.0, inside_m)


def _set_class_limits(network: Network, lanes: Records) -> Records:
    by_edge = [network.class_limits_ms.get(kind, {}) for kind in network.edge_types]
    start = starts([len(limits) for limits in by_edge])
    lanes["limit_start"], lanes["limit_end"] = start[network.lane_edge], start[network.lane_edge + 1]
    lanes["usual_ms"] = network.lane_speed_ms
    limits = [(vclass, max(speed_ms, 0.01)) for each in by_edge for vclass, speed_ms in each.items()]
    return np.array(limits, CLASS_SPEED)


def _set_foes(network: Network, gates: Records, lights: Lights) -> Ints:
    """Keep the foes that matter: at a signal, those that are open while the gate has to give way."""
    links = network.links
    yielding, foes, signal = owners(network.foe_start), network.foes, links["signal"]
    keep = links["minor"][yielding] | (signal[yielding] >= 0)
    pairs = np.flatnonzero((signal[yielding] >= 0) & (signal[yielding] == signal[foes]))
    keep[pairs] = open_together(
        lights, signal[foes[pairs]], gates["light"][yielding[pairs]], gates["light"][foes[pairs]]
    )
    start = starts(np.bincount(yielding[keep], minlength=len(gates)))
    gates["foe_start"], gates["foe_end"] = start[:-1], start[1:]
    to_edge = network.turn_to[gates["turn"]]
    gates["gap_s"] = CROSSING_GAP_S
    gates["gap_s"][yielding[keep & (to_edge[yielding] == to_edge[foes])]] = MERGING_GAP_S
    with_bay = links["bay_m"] > 0
    to_clear_m = (links["length_m"] - links["bay_m"] + CAR_SPACE_M)[with_bay]
    gates["gap_s"][with_bay] = np.sqrt(2.0 * to_clear_m / SPEED_UP_MS2) + BAY_MARGIN_S
    gates["gap_s"][links["rule"] == ord("=")] = EQUALS_GAP_S
    gates["gap_s"][links["rule"] == ord("w")] = ALL_WAY_GAP_S
    return foes[keep]


def _blocked_gates(network: Network, gates: Records, foes: Ints) -> tuple[Ints, Ints]:
    """For each obstacle, the gates that it blocks.

    The tail of a queue blocks the ways between other roads that cross its own. A vehicle in a bay blocks those that
    cross or join its own, but for the streams that it waits for. If the bay is short, it also blocks its own lane.
    """
    count = len(gates)  # A pair of gates is one number: the first times this, plus the second.
    yielding = owners(network.foe_start).astype(np.int64)
    major = network.foes.astype(np.int64)
    crossing = np.union1d(yielding * count + major, major * count + yielding)
    from_edge = network.lane_edge[gates["from_lane"]]
    crossing = crossing[from_edge[crossing // count] != from_edge[crossing % count]]
    awaited = np.repeat(np.arange(count), gates["foe_end"] - gates["foe_start"]) * count + foes

    has_bay = gates["bay"] >= 0
    short = np.flatnonzero(has_bay & (network.links["bay_m"] < PASSING_ROOM_M))
    edge_start = network.link_start[network.turn_start]
    on_edge = np.diff(edge_start)[from_edge[short]]
    behind = np.repeat(short, on_edge) * count + spans(edge_start[from_edge[short]], on_edge)
    behind = behind[gates["from_lane"][behind // count] == gates["from_lane"][behind % count]]

    by_bay = np.union1d(np.setdiff1d(crossing, awaited, assume_unique=True), behind)
    by_bay = by_bay[has_bay[by_bay // count]]
    to_edge = network.turn_to[gates["turn"]]
    by_tail = crossing[to_edge[crossing // count] != to_edge[crossing % count]]
    sizes = np.bincount(by_tail // count, minlength=count), np.bincount(by_bay // count, minlength=count)[has_bay]
    return starts(np.concatenate(sizes)), (np.append(by_tail, by_bay) % count).astype(np.int32)

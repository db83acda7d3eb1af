"""Signs of trouble in one snapshot: vehicles that are slower than the road ahead of them explains.

These need only what a roadside sensor sees: each vehicle's lane, position, speed and kind, and the signals.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bdrp_sumo.ctm.physics import BRAKE_MS2, MERGING_GAP_S
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Longs, Records
from bdrp_sumo.model.network import CAR_SPACE_M, Network, own_limits_ms
from bdrp_sumo.model.signals import RunningSignals, Stage
from bdrp_sumo.model.snapshot import HALTED_MS, Snapshot

NEAR_M = 15.0
"""Room for two cars. Who stands nearer than this to a stop line, or to a queue, may be waiting for it."""
FULL = 0.65
"""A road that is this full explains why traffic before it stands."""
AT_LINE_M = 3.0
"""A driver who waits to change lanes mostly stands further back than this."""
_TRAINS = classes.mask(["rail", "rail_urban", "rail_electric", "rail_fast", "subway", "ship"])
"""They stand for reasons that no sensor on a road can see."""
_WITNESSES = classes.MOTOR & ~_TRAINS
"""The others can be in the way, but their speed says nothing of the road."""
_SHORT_ROADS_IN_A_ROW = 3


class Traffic(NamedTuple):
    """The motor vehicles that are in a lane, lane by lane and front first."""

    rows: Longs  # In the snapshot.
    vehicles: Records
    gap_m: Floats  # The clear road that it surely has, up to the vehicle ahead or to the stop line.
    possible_ms: Floats  # The speed that the limit, its engine and that gap would allow.
    at_line: Flags  # Whether it stands first at a stop line.
    full: Flags  # By edge: whether traffic may well be waiting for room on it.
    before_full: Flags  # By edge: whether it leads to such a road.


def in_lanes(network: Network, snapshot: Snapshot, unsure_m: float) -> Traffic:
    """A distance may be wrong by `unsure_m`."""
    vehicles = snapshot.vehicles
    rows = np.flatnonzero(vehicles["on_road"] & (vehicles["lane"] >= 0))
    rows = rows[np.lexsort((-vehicles["position_m"][rows], vehicles["lane"][rows]))]
    vehicles = vehicles[rows]
    position_m = vehicles["position_m"]
    front = np.diff(vehicles["lane"], prepend=-1) != 0

    full = _without_room(network, snapshot, unsure_m)
    before_full = np.bincount(network.turn_from, full[network.turn_to], len(full)) > 0
    end_m = network.length_m - CAR_SPACE_M * before_full  # The last car of that queue may reach back over the line.
    ahead_m = np.where(front, end_m[vehicles["edge"]], np.roll(position_m - vehicles["space_m"], 1))
    ahead_ms = np.where(front, 0.0, np.roll(vehicles["speed_ms"], 1))
    gap_m = np.maximum(ahead_m - position_m - unsure_m, 0.0)
    reaction_ms = BRAKE_MS2 * vehicles["tau_s"]
    safe_ms = np.sqrt(reaction_ms**2 + ahead_ms**2 + 2 * BRAKE_MS2 * gap_m) - reaction_ms
    # It may have started from a stop as it entered, with half of its best acceleration.
    reached_ms = np.sqrt(vehicles["accel_ms2"] * np.maximum(position_m - unsure_m, 0.0))
    limit_ms = own_limits_ms(network, vehicles["edge"], vehicles["vclass"], snapshot.lane_speed_ms[vehicles["lane"]])
    limit_ms = np.minimum(limit_ms * vehicles["speed_factor"], vehicles["max_speed_ms"])
    possible_ms = np.minimum(limit_ms, np.minimum(safe_ms, reached_ms))
    at_line = front & (gap_m < NEAR_M) & (vehicles["halted_s"] > 0)
    kept = vehicles["vclass"] & _WITNESSES != 0
    return Traffic(rows[kept], vehicles[kept], gap_m[kept], possible_ms[kept], at_line[kept], full, before_full)


def _without_room(network: Network, snapshot: Snapshot, unsure_m: float) -> Flags:
    """By edge: whether it is crowded, or a queue reaches back to its start."""
    vehicles = snapshot.vehicles
    at_start = vehicles["position_m"] - vehicles["space_m"] < NEAR_M + unsure_m
    full = snapshot.vehicle_counts() > FULL * network.storage
    full[vehicles["edge"][vehicles["on_road"] & at_start & (vehicles["speed_ms"] < 2 * HALTED_MS)]] = True
    from_short = network.length_m[network.turn_from] < NEAR_M
    for _ in range(_SHORT_ROADS_IN_A_ROW):  # Nobody enters a very short road unless there is room behind it.
        full[network.turn_from[from_short & full[network.turn_to]]] = True
    return full


def _has_lanes(snapshot: Snapshot) -> bool:
    """Mesoscopic SUMO has none."""
    return bool((snapshot.vehicles["lane"] >= 0).any())


def _largest_of_each(group: Longs, weight: Floats) -> Longs:
    """The place of each group's largest weight, where that is above 0."""
    order = np.lexsort((-weight, group))
    best = order[np.diff(group[order], prepend=-1) != 0]
    return best[weight[best] > 0]


class Missed(NamedTuple):
    """For each driver who stands at a stop line with room beyond it: the chances that they let go by in one step."""

    turn: Longs  # The one that they most likely want.
    open_s: Floats  # The time for which no light held them.
    clear_s: Floats  # The part of that in which nobody else can have held them either.


def missed_chances(
    network: Network, snapshot: Snapshot, traffic: Traffic, served: Longs, passed_s: float, shares: Floats
) -> Missed:
    """`served` is how many took each turn in the last `passed_s`, and `shares` how likely each is to be wanted.

    An unconnected driver may want any link out of the lane, so a chance counts only if all of them gave it.
    """
    heads, links, owner = _at_stop_lines(network, snapshot, traffic)
    turn = network.links["turn"][links]
    open_s, clear_s = chances_s(network, snapshot, links, np.minimum(heads["halted_s"][owner], passed_s), served)
    # Such a driver may also be in the wrong lane, which takes more to rule out.
    may_change = ~heads["known"] & (network.lane_count[heads["edge"]] > 1)
    at_line = network.length_m[heads["edge"]] - heads["position_m"] <= AT_LINE_M
    clear_s *= np.where(may_change, 0.5 * at_line, 1.0)[owner]
    clear_s[(network.links["from_lane"][links] != heads["lane"][owner]) & _has_lanes(snapshot)] = 0.0
    least_s = np.full(len(heads), np.inf)
    np.minimum.at(least_s, owner, clear_s)
    wanted = _largest_of_each(owner, shares[turn] * (served[turn] == 0))
    return Missed(turn[wanted], open_s[wanted], least_s[owner[wanted]])


def _at_stop_lines(network: Network, snapshot: Snapshot, traffic: Traffic) -> tuple[Records, Longs, Longs]:
    """Those who stand first in a lane, the links that they may want, and beside each link its vehicle's place."""
    vehicles = snapshot.vehicles
    if _has_lanes(snapshot):
        rows = traffic.rows[traffic.at_line]
        head_of_lane = np.full(len(network.lane_ids), -1)
        head_of_lane[vehicles["lane"][rows]] = np.arange(len(rows))
    else:  # Whoever has stood longest on a road stands for all of it.
        rows = np.flatnonzero(vehicles["on_road"] & (vehicles["vclass"] & _WITNESSES != 0))
        rows = rows[_largest_of_each(vehicles["edge"][rows], vehicles["halted_s"][rows])]
        head_of_edge = np.full(len(network.edge_ids), -1)
        head_of_edge[vehicles["edge"][rows]] = np.arange(len(rows))
        head_of_lane = head_of_edge[network.lane_edge]
    heads = vehicles[rows]
    links = np.flatnonzero(head_of_lane[network.links["from_lane"]] >= 0)
    owner = head_of_lane[network.links["from_lane"][links]]
    second = snapshot.route_start[rows] + 1
    next_edge = np.where(second < snapshot.route_start[rows + 1], np.append(snapshot.route_edges, -1)[second], -1)
    next_turn = np.where(next_edge >= 0, network.turns(heads["edge"], next_edge), -1)
    # A connected driver may want a turn that begins in another lane.
    leads_there = np.bincount(owner, network.links["turn"][links] == next_turn[owner], len(heads)) > 0
    astray = np.flatnonzero((next_turn >= 0) & ~leads_there)
    links = np.append(links, network.link_start[next_turn[astray]])
    owner = np.append(owner, astray)
    onto = network.turn_to[network.links["turn"][links]]

    wanted = ~heads["known"][owner] | (next_edge[owner] == onto)
    wanted &= network.link_allow(network.lane_allow)[links] & heads["vclass"][owner] != 0

    known_closed = snapshot.link_allow(network)[links] & heads["vclass"][owner] == 0
    explained = np.bincount(owner, wanted & (traffic.full[onto] | known_closed), len(heads)) > 0
    explained |= ~heads["known"] & traffic.before_full[heads["edge"]]  # It may want to join the next lane's queue.
    wanted &= ~explained[owner]
    return heads, links[wanted], owner[wanted]


def chances_s(
    network: Network, snapshot: Snapshot, links: Longs, spans_s: Floats, served: Longs
) -> tuple[Floats, Floats]:
    """For how much of the last `spans_s` each link was open, and open with nobody in the way or passing first."""
    if not len(links):
        return np.zeros(0), np.zeros(0)
    ended: dict[int, list[Stage]] = {}
    for stage in snapshot.signals.ended:
        ended.setdefault(stage.signal, []).append(stage)
    open_s = np.zeros(len(links))
    clear_s = np.zeros(len(links))
    records = network.links[["signal", "signal_index", "minor", "bay_m"]][links].tolist()
    for index, (signal, letter, minor, bay_m) in enumerate(records):
        link = links[index]
        if signal >= 0:
            shown = _shown(snapshot.signals, signal, ended.get(signal, []), snapshot.time_s)
            priority_s, yielding_s = _greens_s(shown, letter, spans_s[index])
        else:
            priority_s, yielding_s = (0.0, spans_s[index]) if minor else (spans_s[index], 0.0)
        open_s[index] = priority_s + yielding_s
        if yielding_s and not bay_m:  # With a bay, a driver goes on and waits for a gap there.
            foes = network.foes[network.foe_start[link] : network.foe_start[link + 1]]
            yielding_s -= MERGING_GAP_S * served[list(set(network.links["turn"][foes].tolist()))].sum()
        clear_s[index] = priority_s + max(yielding_s, 0.0)
    return open_s, clear_s * ~_somebody_in_the_way(network, snapshot, links, served)


def _somebody_in_the_way(network: Network, snapshot: Snapshot, links: Longs, served: Longs) -> Flags:
    """Whether a vehicle stands in each link's junction, trains cross it, or a bay just ahead has lately been used."""
    vehicles = snapshot.vehicles
    edge = vehicles["edge"]
    inside = vehicles["on_road"] & (vehicles["lane"] < 0) & _has_lanes(snapshot)
    allow = network.edge_allow(network.lane_allow)
    is_railway = (allow & _TRAINS != 0) & (allow & classes.BIT["passenger"] == 0) & (allow & classes.BIT["bus"] == 0)
    taken = np.zeros(len(network.node_ids), bool)
    taken[network.edge_from[edge[inside & (vehicles["speed_ms"] < 2 * HALTED_MS)]]] = True
    taken[network.edge_to[is_railway]] = True  # Its barriers may be down with no train in sight.
    used = served > 0
    used[np.isin(network.turn_to, edge[inside])] = True
    turn = network.links["turn"]
    behind_a_bay = np.zeros(len(network.lane_ids), bool)
    behind_a_bay[network.links["from_lane"][(network.links["bay_m"] > 0) & used[turn]]] = True
    return taken[network.edge_to[network.turn_from[turn[links]]]] | behind_a_bay[network.links["from_lane"][links]]


def _greens_s(shown: Iterator[tuple[str, float]], letter: int, span_s: float) -> tuple[float, float]:
    """For how much of the span one light gave the right of way, and for how much it let drivers look for a gap."""
    priority_s = yielding_s = 0.0
    for state, shown_s in shown:
        light = state[letter : letter + 1]
        if light in ("G", "O"):
            priority_s += min(shown_s, span_s)
        elif light in ("g", "o", "s", ""):
            yielding_s += min(shown_s, span_s)
        span_s -= shown_s
        if span_s <= 0:
            break
    return priority_s, yielding_s


def _shown(signals: RunningSignals, row: int, ended: list[Stage], now_s: float) -> Iterator[tuple[str, float]]:
    """A signal's latest states and their times, last first. Where none were seen, it has kept to its plan."""
    plan = signals.plans[row]
    phase = signals.phase[row]
    yield plan.states[phase], now_s - signals.began_s[row]
    if ended:
        yield from ((stage.state, stage.duration_s) for stage in reversed(ended))
    elif plan.program != "online":
        yield from ((plan.states[phase - back], plan.min_s[phase - back]) for back in range(1, len(plan.states) + 1))

"""NoticedIncident incidents that nobody has announced, from the traffic alone, and find out when they are over."""

from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.symptoms import NEAR_M, Heads, Traffic, at_stop_lines, chances_s, in_lanes, largest_of_each
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot

LASTS_S = (240.0, 480.0)
"""An incident is expected to last as long again as it has been seen, but at least and at most this long."""
STANDS_MS = 0.1
SLOW_SHARE = 0.65
"""A vehicle is slow for no reason if nobody on its road has this share of the speed that it could have, ..."""
CLEAR_MS = 3.0
"""... and it could have at least this."""
ENOUGH_SLOW = 2
"""So many such vehicles are proof at once, if they could be twice as fast as CLEAR_MS and as they are."""
LASTING_S = 20.0
"""Fewer are proof once they have been seen over this time. So is a vehicle that stands with room ahead."""
BUS_STOP_S = 120.0
"""A bus may stand this long without anything being wrong."""
UNLIKELY = 9.0
"""A lane is out of use if the chance that it would stay so empty is under e to the minus this."""
MISSED_CHANCE_S = 10.0
"""A driver who lets this much green or open road go by is kept out by something."""
AT_LINE_M = 3.0
"""A driver who waits to change lanes mostly stands further back than this."""
STUCK_AFTER_S = 30.0
"""A driver who stands this long with room ahead, and for nine tenths of the signal's cycle, is stuck."""

_BUSES = classes.mask(["bus", "coach", "tram"])
_STANDING = np.dtype([("key", "i8"), ("position_m", "f8"), ("since_s", "f8")])


class NoticedIncident(TypedDict):
    """An incident as the planner saw it."""

    kind: str  # closed, slowed, blocked or lane down.
    where: str  # An edge for the first two, and a lane for the others.
    noticed_s: float
    over_s: float | None
    speed_ms: float | None  # Of a slowed road.


class _Belief:
    """That something is wrong at some of many places.

    If nobody goes to look, it lapses. Drivers then come back, and show whether the trouble is still there.
    """

    def __init__(self, places: int, least_s: float, most_s: float) -> None:
        self._least_s, self._most_s = least_s, most_s
        self.since_s: Floats = np.full(places, np.inf)
        """This stays when a belief lapses, so that one which proves true after all is held for longer."""
        self.seen_s: Floats = np.full(places, -np.inf)
        self.until_s: Floats = np.full(places, -np.inf)

    def confirm(self, places: NDArray[Any], now_s: float, since_s: Floats | float) -> None:
        self.since_s[places] = np.minimum(self.since_s[places], since_s)
        self.seen_s[places] = now_s
        self.until_s[places] = now_s + np.clip(now_s - self.since_s[places], self._least_s, self._most_s)

    def refute(self, places: Flags) -> None:
        self.since_s[places] = np.inf
        self.seen_s[places] = self.until_s[places] = -np.inf


class IncidentWatch:
    """What is believed of each road. `notices` holds all that has been noticed so far."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network = network
        self._unsure_m = 4 * settings.position_noise_m
        self._now_s = -np.inf
        lanes, edges = len(network.lane_ids), len(network.edge_ids)

        self._slowed = _Belief(edges, *LASTS_S)
        self._speed_ms = np.zeros(edges)
        self._looks_slow_since_s = np.full(edges, np.inf)
        self._staying = np.zeros(edges, np.int64)  # Vehicles that cannot leave a slowed road within a step.

        self._blocked = _Belief(lanes, 0.0, LASTS_S[1])  # Most who stop soon drive on.
        self._standing = np.zeros(0, _STANDING)

        self._unused = _Belief(lanes, *LASTS_S)
        self._sightings = np.zeros(lanes)
        self._surprise = np.zeros(lanes)

        self._closed = _Belief(edges, *LASTS_S)
        self._stuck = _Belief(len(network.turn_to), 0.0, np.inf)
        self._missed_s = np.zeros(len(network.links))  # The chances that the head of a link's lane has let go by.

        self.notices: list[NoticedIncident] = []
        self._open_notices: dict[tuple[str, int], NoticedIncident] = {}

    def observe(self, snapshot: Snapshot, served: Longs, passed_s: float, shares: Floats) -> None:
        """`served` is how many took each turn in the last `passed_s`, and `shares` how likely each is to be wanted."""
        network = self._network
        self._now_s = snapshot.time_s
        traffic = in_lanes(network, snapshot, self._unsure_m)
        heads = at_stop_lines(network, snapshot, traffic)
        entered = np.bincount(network.turn_to, served, len(network.edge_ids)).astype(float)
        self._watch_speeds(snapshot, traffic, passed_s)
        self._watch_standing_vehicles(traffic)
        self._watch_empty_lanes(snapshot, traffic, entered)
        self._watch_closures(snapshot, heads, served, entered, passed_s, shares)
        self._watch_stuck_turns(snapshot, heads, served, shares)
        self._keep_notices()

    def lane_speeds_ms(self, limits_ms: Floats) -> Floats:
        """These limits, with the slowed roads. An unseen road's delay fades, so that the first to return are few."""
        edge = self._network.lane_edge
        lanes = np.flatnonzero(self._holds(self._slowed)[edge] & (limits_ms > self._speed_ms[edge]))
        seen_s, until_s = self._slowed.seen_s[edge[lanes]], self._slowed.until_s[edge[lanes]]
        chance = (until_s - self._now_s) / (until_s - seen_s)
        speed_ms = limits_ms.copy()
        speed_ms[lanes] = 1 / (chance / self._speed_ms[edge[lanes]] + (1 - chance) / limits_ms[lanes])
        return speed_ms

    def hindered(self) -> Flags:
        """By edge: whether it is believed to be closed or slowed."""
        return self._holds(self._closed) | self._holds(self._slowed)

    def apply(self, model: State) -> None:
        """Let less through where a road has lost a lane, and hold traffic where it cannot pass at all."""
        network, gates = self._network, model.roads.gates
        lanes_left = network.lane_count - self._by_edge(np.add, self._lanes_down().astype(int))
        narrowing = np.where(lanes_left > 0, network.lane_count / np.maximum(lanes_left, 1), 1.0)
        model.roads.cells["slowness"][: len(network.lane_ids)] *= narrowing[network.lane_edge]
        blocked_s = np.where(lanes_left > 0, -np.inf, self._by_edge(np.maximum, self._blocked.until_s))
        held_s = np.maximum(self._closed.until_s[network.turn_to], blocked_s[network.turn_from])
        gates["held_s"] = np.maximum(held_s, self._stuck.until_s)[gates["turn"]]

    def _holds(self, belief: _Belief) -> Flags:
        return belief.until_s > self._now_s

    def _lanes_down(self) -> Flags:
        return self._holds(self._blocked) | self._holds(self._unused)

    def _by_edge(self, combine: np.ufunc, by_lane: NDArray[Any]) -> NDArray[Any]:
        return combine.reduceat(by_lane, self._network.lane_start[:-1])

    def _watch_speeds(self, snapshot: Snapshot, traffic: Traffic, passed_s: float) -> None:
        """In a queue everybody is as fast as the gap ahead allows. On a slow road some have room, and do not use it."""
        now_s, vehicles, edge = self._now_s, traffic.vehicles, traffic.vehicles["edge"]
        top_ms = np.zeros(len(self._speed_ms))
        np.maximum.at(top_ms, edge, vehicles["speed_ms"] / np.maximum(vehicles["speed_factor"], 0.1))
        top_for_it_ms = top_ms[edge] * vehicles["speed_factor"]
        possible_ms = np.where(vehicles["speed_ms"] > STANDS_MS, traffic.possible_ms, 0.0)
        slow = (possible_ms > CLEAR_MS) & (top_for_it_ms < SLOW_SHARE * possible_ms)
        far_too_slow = possible_ms > 2 * np.maximum(top_for_it_ms, CLEAR_MS)
        looks_slow = np.bincount(edge[slow], minlength=len(top_ms)) > 0
        self._looks_slow_since_s = np.where(looks_slow, np.minimum(self._looks_slow_since_s, now_s), np.inf)

        somebody_faster = top_ms > 1.3 * self._speed_ms + 0.5
        left_early = snapshot.vehicle_counts() < 0.5 * self._staying
        self._slowed.refute(somebody_faster | left_early)
        still = self._holds(self._slowed) & (top_ms > STANDS_MS)
        proven = np.bincount(edge[far_too_slow], minlength=len(top_ms)) >= ENOUGH_SLOW
        proven |= now_s - self._looks_slow_since_s >= LASTING_S
        proven |= looks_slow & (self._slowed.since_s < np.inf)
        # Only a vehicle with room shows the road's speed. One in a queue shows the least that it can be.
        revised_ms = np.where(looks_slow, 0.5 * (self._speed_ms + top_ms), np.maximum(self._speed_ms, top_ms))
        self._speed_ms = np.select([still, proven], [revised_ms, top_ms], self._speed_ms)
        self._slowed.confirm(still | proven, now_s, now_s - passed_s)

        reach_m = vehicles["position_m"] + 2 * passed_s * self._speed_ms[edge]
        stays = (still | proven)[edge] & (reach_m < self._network.length_m[edge])
        self._staying = np.bincount(edge[stays], minlength=len(top_ms))

    def _watch_standing_vehicles(self, traffic: Traffic) -> None:
        """A lane is blocked by a vehicle that stays where it is, though it has room or has stopped on purpose."""
        now_s, last = self._now_s, self._standing
        stands = traffic.vehicles["speed_ms"] <= STANDS_MS
        vehicles = traffic.vehicles[stands & ((traffic.gap_m > NEAR_M) | (traffic.vehicles["halted_s"] == 0))]
        standing = self._standing = np.zeros(len(vehicles), _STANDING)
        standing["key"] = vehicles["key"]
        standing["position_m"] = vehicles["position_m"]
        standing["since_s"] = now_s
        _, before, now = np.intersect1d(last["key"], standing["key"], assume_unique=True, return_indices=True)
        unmoved = np.abs(last["position_m"][before] - standing["position_m"][now]) <= 1.0 + self._unsure_m
        standing["since_s"][now[unmoved]] = last["since_s"][before[unmoved]]

        blocks = now_s - standing["since_s"] >= np.where(vehicles["vclass"] & _BUSES, BUS_STOP_S, LASTING_S)
        lanes = vehicles["lane"][blocks]
        self._blocked.refute(np.bincount(lanes, minlength=len(self._sightings)) == 0)
        self._blocked.confirm(lanes, now_s, standing["since_s"][blocks])

    def _watch_empty_lanes(self, snapshot: Snapshot, traffic: Traffic, entered: Floats) -> None:
        """A lane is out of use if it stays empty while its usual share of the traffic goes by in the others."""
        edge = self._network.lane_edge
        present = np.bincount(traffic.vehicles["lane"], minlength=len(edge))
        passing = np.minimum(self._by_edge(np.add, present), entered)[edge]  # Those who stand count only once.
        share = self._sightings / (self._by_edge(np.add, self._sightings)[edge] + 10.0)
        self._surprise -= passing * np.log1p(-np.minimum(share, 0.5))
        no_news = (present > 0) | (snapshot.lane_allow != self._network.lane_allow)  # In use, or known to be closed.
        self._surprise[no_news] = 0.0
        self._unused.refute(no_news)
        self._unused.confirm((self._surprise > UNLIKELY) & (passing > 0), self._now_s, self._now_s)
        self._sightings += present

    def _watch_closures(
        self, snapshot: Snapshot, heads: Heads, served: Longs, entered: Floats, passed_s: float, shares: Floats
    ) -> None:
        """A road is closed if a driver has room and the right of way into it, but stays, and nobody else enters."""
        network, (vehicles, links, owner) = self._network, heads
        turn, halted_s = network.links["turn"][links], vehicles["halted_s"][owner]
        onto = network.turn_to[turn]
        missed_s = np.where(halted_s > passed_s, self._missed_s[links], 0.0)
        missed_s += chances_s(network, snapshot, links, np.minimum(halted_s, passed_s), served)
        self._missed_s[:] = 0.0
        self._missed_s[links] = missed_s

        # An unconnected driver may be in the wrong lane, which takes more to rule out.
        may_change = ~vehicles["known"] & (network.lane_count[vehicles["edge"]] > 1)
        held_back = network.length_m[vehicles["edge"]] - vehicles["position_m"] > AT_LINE_M + self._unsure_m
        excused = missed_s < np.where(may_change, 2 * MISSED_CHANCE_S, MISSED_CHANCE_S)[owner]
        excused |= (may_change & held_back)[owner] | self._lanes_down()[network.links["to_lane"][links]]
        kept_out = np.bincount(owner, excused, len(vehicles)) == 0

        self._closed.refute(entered > 0)
        likelihood = np.where(self._holds(self._closed)[onto], shares.sum(), shares[turn])
        closed = largest_of_each(owner, likelihood * (kept_out[owner] & (entered[onto] == 0)))
        self._closed.confirm(onto[closed], self._now_s, self._now_s - halted_s[closed])

    def _watch_stuck_turns(self, snapshot: Snapshot, heads: Heads, served: Longs, shares: Floats) -> None:
        """Whatever the cause, a turn at which traffic stands with room ahead is expected to stand as long again."""
        links = self._network.links[heads.links]
        turn, halted_s = links["turn"], heads.vehicles["halted_s"][heads.owner]
        cycle_s = np.array([*(sum(plan.max_s) for plan in snapshot.signals.plans), 0.0])[links["signal"]]
        too_long = (halted_s > np.maximum(0.9 * cycle_s, STUCK_AFTER_S)) & (served[turn] == 0)
        stuck = largest_of_each(heads.owner, shares[turn] * too_long)
        self._stuck.refute(served > 0)
        self._stuck.confirm(turn[stuck], self._now_s, self._now_s - halted_s[stuck])

    def _keep_notices(self) -> None:
        now_s, edge_ids, lane_ids = round(self._now_s, 3), self._network.edge_ids, self._network.lane_ids
        believed = {}
        for kind, belief, ids in (
            ("closed", self._closed, edge_ids),
            ("slowed", self._slowed, edge_ids),
            ("blocked", self._blocked, lane_ids),
            ("lane down", self._unused, lane_ids),
        ):
            for place in np.flatnonzero(self._holds(belief)).tolist():
                notice = self._open_notices.pop((kind, place), None)
                if notice is None:
                    notice = NoticedIncident(kind=kind, where=ids[place], noticed_s=now_s, over_s=None, speed_ms=None)
                    self.notices.append(notice)
                if belief is self._slowed:
                    notice["speed_ms"] = round(float(self._speed_ms[place]), 1)
                believed[kind, place] = notice
        for notice in self._open_notices.values():
            notice["over_s"] = now_s
        self._open_notices = believed

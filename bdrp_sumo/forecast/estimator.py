"""The one estimate of the roads between a snapshot and the forecast: what each turn lets through, and how fast.

A turn's service rate is a share of the model's, and is followed by a Kalman filter. A rate of nothing is too far from
that to be followed step by step, so it is a belief of its own, which lapses. So is the speed of a slowed road.
"""

from typing import TypedDict

import numpy as np

from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.symptoms import FULL, NEAR_M, Traffic, chances_s, in_lanes, missed_chances
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import HALTED_MS, VEHICLE, Snapshot

MEMORY_S = 600.0
"""After this long without news, a rate has mostly gone back to the model's."""
LOG_RATE = (-3.0, 0.1)
LASTS_S = (240.0, 480.0)
"""An incident is expected to last as long again as it has been seen, but at least and at most this long."""

# What it takes to prove trouble.
MISSED_S, STOPPED_S = 10.0, 30.0
"""Open road or green that a driver lets go by: with nobody in the way, and where others may have been."""
LASTING_S = 20.0
"""For which a vehicle stands or crawls with room ahead. A bus may stand for BUS_STOP_S."""
BUS_STOP_S = 120.0
UNLIKELY = 9.0
"""A lane or a road that stays empty while traffic passes it, when the chance of that is e to the minus this."""
SLOW_SHARE, CLEAR_MS = 0.65, 3.0
"""A vehicle crawls if nobody on its road has this share of the speed that it could have, which is at least this."""

_STANDS_MS = 0.1
_BUSES = classes.mask(["bus", "coach", "tram"])


class NoticedIncident(TypedDict):
    """An incident as the planner saw it."""

    kind: str  # closed, slowed, blocked or lane down.
    where: str  # An edge for the first two, and a lane for the others.
    noticed_s: float
    over_s: float | None
    speed_ms: float | None  # Of a slowed road.


class _Belief:
    """That something is wrong at some of many places. Evidence adds up to a proof at 1, and one counterexample ends it.

    If nobody goes to look, it lapses. Drivers then come back, and show whether the trouble is still there.
    """

    def __init__(self, places: int, least_s: float) -> None:
        self._least_s = least_s
        self._evidence = np.zeros(places)
        self._since_s = np.full(places, np.inf)
        self.seen_s = np.full(places, -np.inf)
        self.until_s = np.full(places, -np.inf)
        self.holds = np.zeros(places, bool)

    def weigh(self, evidence: Floats, refuted: Flags, now_s: float, passed_s: float) -> None:
        self._evidence = np.where(refuted, 0.0, self._evidence + evidence)
        self._since_s[refuted] = np.inf
        self.until_s[refuted] = -np.inf
        proven = np.flatnonzero((self._evidence >= 1.0) & (evidence > 0))
        self._since_s[proven] = np.minimum(self._since_s[proven], now_s - passed_s)
        self.seen_s[proven] = now_s
        self.until_s[proven] = now_s + np.clip(now_s - self._since_s[proven], self._least_s, LASTS_S[1])
        self.holds = self.until_s > now_s


class Estimator:
    """`notices` holds all incidents that have been noticed so far."""

    def __init__(self, network: Network, settings: Settings, parameters: Parameters) -> None:
        self._network = network
        self._parameters = parameters
        self._unsure_m = 4 * settings.position_noise_m
        self._now_s = -np.inf
        edges = len(network.edge_ids)
        lanes = len(network.lane_ids)

        # Turns that share lanes share a queue, and so a rate. The last is for lanes that lead nowhere.
        queues = int(network.lane_group.max(initial=-1)) + 2
        self._lane_queue = np.full(lanes, queues - 1)
        self._lane_queue[network.links["from_lane"]] = network.lane_group[network.links["turn"]]
        self._log_rate = np.zeros(queues)
        self._variance = np.full(queues, parameters.rate_spread**2)
        self._expected: Longs | None = None

        self._stopped = _Belief(len(network.turn_to), 0.0)
        self._closed = _Belief(edges, LASTS_S[0])
        self._slowed = _Belief(edges, LASTS_S[0])
        self._blocked = _Belief(lanes, 0.0)  # Most who stop soon drive on.
        self._unused = _Belief(lanes, LASTS_S[0])
        self._speed_ms = np.zeros(edges)
        self._staying = np.zeros(edges, np.int64)  # Vehicles that cannot leave a slowed road within a step.
        self._crawling = np.zeros(0, np.int64)  # Keys.
        self._standing = np.zeros(0, VEHICLE)
        self._lane_use = np.zeros(lanes)
        self._turn_use = np.zeros(len(network.turn_to))
        self._full = np.zeros(edges, bool)

        self.notices: list[NoticedIncident] = []
        self._open_notices: dict[tuple[str, int], NoticedIncident] = {}

    def expect(self, turn_count: Longs) -> None:
        """Note how many vehicles the forecast sends over each turn before the next snapshot."""
        self._expected = turn_count.copy()

    def observe(self, last: Snapshot, now: Snapshot, wishes: Floats) -> None:
        """`wishes` is how likely each turn is to be wanted, among those of its edge."""
        self._now_s = now.time_s
        passed_s = now.time_s - last.time_s
        served = now.turn_count - last.turn_count
        traffic = in_lanes(self._network, now, self._unsure_m)
        halted = now.vehicles["edge"][now.halted() & (now.vehicles["lane"] >= 0)]
        standing = np.bincount(halted, minlength=len(self._full))
        self._full = (standing > 0) & (standing > FULL * self._network.storage - 1)
        self._follow_speeds(now, traffic, passed_s)
        self._follow_lanes(now, traffic, served, passed_s)
        self._follow_stops(now, traffic, served, passed_s, wishes)
        self._follow_rates(now, served, passed_s)
        self._keep_notices()

    def hindered(self) -> Flags:
        """By edge: whether it is full, closed or slowed, and so takes in fewer vehicles than want to enter."""
        return self._full | self._closed.holds | self._slowed.holds

    def gone_round(self, snapshot: Snapshot) -> Flags:
        """By turn: whether it can only lead into a closed road for which nobody is seen to wait."""
        network = self._network
        vehicles = snapshot.vehicles
        closed = self._closed.holds | self._announced(snapshot)
        waiting = np.bincount(vehicles["edge"][vehicles["halted_s"] > STOPPED_S], minlength=len(closed)) > 0
        shunned = np.zeros(len(network.turn_to), bool)
        while (more := closed[network.turn_to] & ~waiting[network.turn_from] & ~shunned).any():
            shunned |= more
            closed = np.bincount(network.turn_from, ~shunned, len(closed)) < (np.diff(network.turn_start) > 0)
        return shunned

    def lane_speeds_ms(self, limits_ms: Floats) -> Floats:
        """These limits, with the slowed roads. An unseen road's delay fades, so that the first to return are few."""
        lane_edge = self._network.lane_edge
        lanes = np.flatnonzero(self._slowed.holds[lane_edge] & (limits_ms > self._speed_ms[lane_edge]))
        edge = lane_edge[lanes]
        until_s = self._slowed.until_s[edge]
        chance = (until_s - self._now_s) / (until_s - self._slowed.seen_s[edge])
        speed_ms = limits_ms.copy()
        speed_ms[lanes] = 1 / (chance / self._speed_ms[edge] + (1 - chance) / limits_ms[lanes])
        return speed_ms

    def apply(self, model: State) -> None:
        """Give the model's lanes their rates, and hold the turns that serve nobody."""
        network = self._network
        gates = model.roads.gates
        rate = np.exp(self._log_rate)[self._lane_queue] / (1.0 + self._parameters.caution)
        lost = np.bincount(network.lane_edge, self._blocked.holds | self._unused.holds, len(self._full))
        left = 1.0 - lost / network.lane_count
        rate *= np.where(left > 0, left, 1.0)[network.lane_edge]
        model.roads.cells["slowness"][: len(rate)] = 1.0 / rate
        blocked_s = np.where(left > 0, -np.inf, np.maximum.reduceat(self._blocked.until_s, network.lane_start[:-1]))
        held_s = np.maximum(self._closed.until_s[network.turn_to], blocked_s[network.turn_from])
        gates["held_s"] = np.maximum(held_s, self._stopped.until_s)[gates["turn"]]

    def _follow_rates(self, now: Snapshot, served: Longs, passed_s: float) -> None:
        """Compare those who were served with the forecast. A shortfall counts where a queue is left, and room ahead."""
        network = self._network
        queues = len(self._log_rate)
        kept = np.exp(-passed_s / MEMORY_S)
        self._log_rate *= kept
        self._variance += (1.0 - kept**2) * (self._parameters.rate_spread**2 - self._variance)
        if self._expected is None:
            return
        missing = self._expected - served
        missing = np.where(self.hindered()[network.turn_to], np.minimum(missing, 0), missing)
        lanes = now.vehicles["lane"][now.halted()]
        waiting = np.bincount(self._lane_queue[lanes[lanes >= 0]], minlength=queues)
        shortfall = np.minimum(np.bincount(network.lane_group, missing, queues), waiting)
        expected = np.bincount(network.lane_group, self._expected, queues)
        self._expected = None
        # A count is about as unsure as a Poisson one, and one without a queue says nothing of the rate.
        noise = self._parameters.count_noise * (expected + 2.0)
        gain = self._variance * expected / (self._variance * expected**2 + noise)
        self._log_rate = np.clip(self._log_rate - gain * np.maximum(shortfall, -expected), *LOG_RATE)
        self._variance *= 1.0 - gain * expected * (waiting > 0)

    def _follow_stops(self, now: Snapshot, traffic: Traffic, served: Longs, passed_s: float, wishes: Floats) -> None:
        """A turn has stopped if drivers with room ahead stay where they are, whatever the cause.

        A road is closed if no other driver can be the cause, and nobody enters it by any turn.
        """
        network = self._network
        likely = wishes + wishes.sum() * self._closed.holds[network.turn_to]
        missed = missed_chances(network, now, traffic, served, passed_s, likely)
        stopped = np.zeros(len(served))
        np.maximum.at(stopped, missed.turn, missed.open_s / STOPPED_S)
        nobody_waits = np.bincount(missed.turn, minlength=len(served)) == 0
        lapsed = self._stopped.until_s <= now.time_s
        self._stopped.weigh(stopped, (served > 0) | nobody_waits & lapsed, now.time_s, passed_s)

        announced = self._announced(now)
        closed = self._passed_by(now, served, passed_s, wishes)
        if announced.any() or self._closed.holds.any():  # Drivers then take unusual turns all around it.
            closed *= self._closed.holds
        else:
            self._turn_use = np.exp(-passed_s / MEMORY_S) * self._turn_use + served
        np.maximum.at(closed, network.turn_to[missed.turn], missed.clear_s / MISSED_S)
        turned_back = now.vehicles["turned_back"]
        closed[turned_back[turned_back > 0] - 1] = 1.0
        entered = np.bincount(network.turn_to, served, len(closed)) > 0
        self._closed.weigh(closed, entered | announced, now.time_s, passed_s)

    def _announced(self, snapshot: Snapshot) -> Flags:
        """By edge: whether cars are known to be kept out for now."""
        network = self._network
        barred = network.edge_allow(network.lane_allow) & ~network.edge_allow(snapshot.lane_allow)
        return barred & classes.BIT["passenger"] != 0

    def _passed_by(self, now: Snapshot, served: Longs, passed_s: float, wishes: Floats) -> Floats:
        """By edge: the evidence of a closure from unconnected drivers who could have turned into it, and did not."""
        network = self._network
        edges = len(self._full)
        left = np.bincount(network.turn_from, served, edges)[network.turn_from]
        lately = self._turn_use / (np.bincount(network.turn_from, self._turn_use, edges)[network.turn_from] + 10.0)
        share = np.minimum(lately, wishes / np.bincount(network.turn_from, wishes, edges)[network.turn_from])
        unconnected = np.count_nonzero(~now.vehicles["known"]) / max(len(now.vehicles), 1)
        evidence = -unconnected * left * np.log1p(-np.minimum(share, 0.75)) / UNLIKELY
        turns = np.flatnonzero((evidence > 0.05) & (served == 0) & ~self._full[network.turn_to])
        _, clear_s = chances_s(
            network, now, network.link_start[turns].astype(int), np.full(len(turns), passed_s), served
        )
        return np.bincount(network.turn_to[turns], evidence[turns] * (clear_s > 0), edges).astype(float)

    def _follow_speeds(self, now: Snapshot, traffic: Traffic, passed_s: float) -> None:
        """In a queue everybody is as fast as the gap ahead allows. On a slow road some have room, and do not use it."""
        vehicles = traffic.vehicles
        edge = vehicles["edge"]
        edges = len(self._full)
        top_ms = np.zeros(edges)
        np.maximum.at(top_ms, edge, vehicles["speed_ms"] / np.maximum(vehicles["speed_factor"], 0.1))
        fastest_ms = top_ms[edge] * vehicles["speed_factor"]
        possible_ms = np.where(vehicles["speed_ms"] > _STANDS_MS, traffic.possible_ms, 0.0)
        crawls = (possible_ms > CLEAR_MS) & (fastest_ms < SLOW_SHARE * possible_ms)
        looks_slow = np.bincount(edge[crawls], minlength=edges) > 0
        # One unconnected driver may just be slow, unless nobody drives as slowly as that.
        news = ~np.isin(vehicles["key"], self._crawling) | vehicles["known"] | (fastest_ms < 2 * HALTED_MS)
        self._crawling = vehicles["key"][crawls]
        lasting = np.bincount(edge[crawls & news], minlength=edges) > 0
        far_too_slow = np.bincount(edge[news], possible_ms[news] > 2 * np.maximum(fastest_ms[news], CLEAR_MS), edges)
        evidence = 0.5 * np.maximum(lasting * min(passed_s / LASTING_S, 1.0), far_too_slow * (far_too_slow > 1))

        still = self._slowed.holds & (top_ms > _STANDS_MS)
        somebody_faster = top_ms > 1.3 * self._speed_ms + 0.5
        left_early = now.vehicle_counts() < 0.5 * self._staying
        unproven = self._slowed.until_s == -np.inf
        refuted = np.where(unproven, ~looks_slow, somebody_faster | left_early)
        self._slowed.weigh(evidence + still, refuted, now.time_s, passed_s)
        # Only a vehicle with room shows the road's speed. One in a queue shows the least that it can be.
        revised_ms = np.where(looks_slow, 0.5 * (self._speed_ms + top_ms), np.maximum(self._speed_ms, top_ms))
        self._speed_ms = np.select([still, looks_slow], [revised_ms, top_ms], self._speed_ms)
        reach_m = vehicles["position_m"] + 2 * passed_s * self._speed_ms[edge]
        self._staying = np.bincount(edge, reach_m < self._network.length_m[edge], edges) * self._slowed.holds

    def _follow_lanes(self, now: Snapshot, traffic: Traffic, served: Longs, passed_s: float) -> None:
        """A lane is lost to a vehicle that stays where it is, or if it stays empty while traffic goes by beside it."""
        network = self._network
        vehicles = traffic.vehicles
        edge = network.lane_edge
        edges = len(self._full)
        needlessly = (traffic.gap_m > NEAR_M) | (vehicles["halted_s"] == 0)
        standing = vehicles[needlessly & (vehicles["speed_ms"] <= _STANDS_MS)]
        before = self._standing
        self._standing = standing
        _, then, here = np.intersect1d(before["key"], standing["key"], assume_unique=True, return_indices=True)
        unmoved = standing[
            here[np.abs(before["position_m"][then] - standing["position_m"][here]) <= 1 + self._unsure_m]
        ]
        blocked = np.zeros(len(edge))
        blocked[unmoved["lane"]] = passed_s / np.where(unmoved["vclass"] & _BUSES, BUS_STOP_S, LASTING_S)
        self._blocked.weigh(blocked, blocked == 0, now.time_s, passed_s)

        present = np.bincount(vehicles["lane"], minlength=len(edge))
        entered = np.bincount(network.turn_to, served, edges)
        passing = np.minimum(np.bincount(edge, present, edges), entered)[edge]  # Those who stand count only once.
        share = self._lane_use / (np.bincount(edge, self._lane_use, edges)[edge] + 10.0)
        unused = -passing * np.log1p(-np.minimum(share, 0.5)) / UNLIKELY
        self._unused.weigh(unused, (present > 0) | (now.lane_allow != network.lane_allow), now.time_s, passed_s)
        self._lane_use += present

    def _keep_notices(self) -> None:
        network = self._network
        now_s = round(self._now_s, 3)
        believed = {}
        for kind, belief, ids in (
            ("closed", self._closed, network.edge_ids),
            ("slowed", self._slowed, network.edge_ids),
            ("blocked", self._blocked, network.lane_ids),
            ("lane down", self._unused, network.lane_ids),
        ):
            for place in np.flatnonzero(belief.holds).tolist():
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

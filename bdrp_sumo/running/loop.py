"""The loop: poll the traffic, find congestion, plan, advise the drivers, and record it all."""

from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from bdrp_sumo.cache import work_clock
from bdrp_sumo.engines.base import Simulation
from bdrp_sumo.model.arrays import Flags, Longs
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.round_counts import Congestion, Counts
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.signals import Stage
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.strategy import DistributedStrategy
from bdrp_sumo.results.writer import Recorder, Timing
from bdrp_sumo.running.advice import Adviser
from bdrp_sumo.running.messages import Messages


class Round(NamedTuple):
    """The traffic as it was found, and the advice that took effect, with the rows of `truth`."""

    truth: Snapshot
    counts: Counts
    congestion: Congestion
    reroutes: list[Reroute]


class Loop:
    """One round of planning at a time, on any engine."""

    def __init__(
        self,
        traffic: Simulation,
        settings: Settings,
        adviser: Adviser,
        fleet: Fleet,
        recorder: Recorder | None,
        avoided: Flags,
    ) -> None:
        """No advice adds an `avoided` edge to a route, but for that of the device's imitation."""
        self._traffic = traffic
        self._avoided = avoided if settings.avoid and not record_of(settings.strategy).uses_device else None
        self._adviser = adviser
        self._fleet = fleet
        self._recorder = recorder
        self._detector = CongestionDetector(traffic.network, settings)
        self._messages = Messages(traffic.network, settings)
        self._stages: list[Stage] = []

    @property
    def due_s(self) -> float:
        """When `deliver` next has advice to hand over. Infinite if none is under way."""
        return self._messages.due_s

    def step(self, *, plan: bool = True) -> Round:
        """Without `plan`, the traffic is only recorded."""
        started = work_clock.now_s()
        truth, counts = self._read(), self._traffic.counts()
        truth, self._stages = replace(truth, signals=truth.signals._replace(ended=self._stages)), []
        congestion = self._detector.update(truth)
        view, rows = self._view(truth) if plan else (truth, np.arange(0))
        polled = work_clock.now_s()
        advice = self._adviser.plan(view) if plan else []
        planning_s = work_clock.now_s() - polled
        reroutes = []
        if plan:
            reroutes = self._send(truth, view, rows, self._adviser.usable(view, advice))
            self._traffic.show(congestion.congested)
        if self._recorder:
            self._recorder.satnav = self._traffic.satnav
            self._recorder.summary.update(self._traffic.put_out.counts())
            strategy, share = self._adviser.strategy, 1.0
            if plan and isinstance(strategy, DistributedStrategy):
                share = strategy.slowest_share
                self._recorder.add_offers(view, strategy.offers)
                self._recorder.summary.update(strategy.findings())
            self._recorder.add_step(truth, counts, congestion, Timing(polled - started, planning_s, planning_s * share))
        return Round(truth, counts, congestion, reroutes)

    def deliver(self) -> tuple[Snapshot, list[Reroute]]:
        """Hand over the advice that is due between two rounds. Returns the traffic, and what took effect."""
        truth = self._read()
        return truth, self._receive(truth)

    def _read(self) -> Snapshot:
        truth = self._traffic.snapshot()
        self._stages += truth.signals.ended  # An engine tells each only once, and the next round needs them all.
        return truth if self._avoided is None else replace(truth, keep_off=truth.keep_off | self._avoided)

    def _view(self, truth: Snapshot) -> tuple[Snapshot, Longs]:
        traffic, unheard = self._messages.report(truth)
        lost = [] if unheard is None else np.flatnonzero(unheard).tolist()
        self._count("lost_messages", sum(self._fleet.connected(truth.ids[row], truth.types[row]) for row in lost))
        view, rows = self._fleet.hide(traffic, unheard)
        return self._messages.offer(view), rows

    def _send(self, truth: Snapshot, view: Snapshot, rows: Longs, advice: list[Reroute]) -> list[Reroute]:
        if self._messages.perfect:
            return self._advise(truth, [each._replace(vehicle=int(rows[each.vehicle])) for each in advice])
        self._messages.send(view, advice)
        return self._receive(truth)

    def _receive(self, truth: Snapshot) -> list[Reroute]:
        usable, late, lost = self._messages.receive(truth)
        self._count("late_advice", late)
        self._count("lost_messages", lost)
        return self._advise(truth, usable)

    def _advise(self, truth: Snapshot, advice: list[Reroute]) -> list[Reroute]:
        """Put advice to the drivers. Returns what took effect."""
        accepted = []
        for reroute in advice:
            if self._fleet.complies(truth.ids[reroute.vehicle]):
                accepted.append(reroute)
            else:
                self._fleet.refused(truth.vehicles["key"][reroute.vehicle])
        self._count("refusals", len(advice) - len(accepted))
        done = list(compress(accepted, self._traffic.reroute(truth, accepted))) if accepted else []
        if self._recorder:
            self._recorder.add_reroutes(truth, done)
        return done

    def _count(self, key: str, amount: int) -> None:
        if self._recorder:
            self._recorder.summary[key] += amount


def ending_of(error: BaseException | None) -> str:
    """How a run ended, given the exception that ended it."""
    return "finished" if error is None else "interrupted" if isinstance(error, KeyboardInterrupt) else "failed"

"""The loop: poll the traffic, find congestion, plan, advise the drivers, and record it all."""

from dataclasses import replace

from bdrp_sumo.cache import work_clock
from bdrp_sumo.engines.base import Simulation
from bdrp_sumo.model.arrays import Flags, Longs
from bdrp_sumo.model.counts import Counts
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.strategy import DistributedStrategy
from bdrp_sumo.results.writer import Recorder, Timing
from bdrp_sumo.running.advice import Adviser


class Loop:
    """One round of planning at a time, on any engine."""

    def __init__(
        self,
        traffic: Simulation,
        settings: Settings,
        adviser: Adviser,
        fleet: Fleet,
        recorder: Recorder | None,
        avoided: Flags | None = None,
    ) -> None:
        """No advice adds an `avoided` edge to a route."""
        self._traffic, self._avoided = traffic, avoided
        self._adviser = adviser
        self._fleet = fleet
        self._recorder = recorder
        self._detector = CongestionDetector(traffic.network, settings)

    def step(self, *, plan: bool = True) -> tuple[Snapshot, Counts]:
        """Returns the traffic as it was found. Without `plan`, it is only recorded."""
        started = work_clock.now_s()
        truth, counts = self._traffic.snapshot(), self._traffic.counts()
        if self._avoided is not None:
            truth = replace(truth, keep_off=truth.keep_off | self._avoided)
        congestion = self._detector.update(truth)
        view, rows = self._fleet.hide(truth)
        polled = work_clock.now_s()
        advice = self._adviser.plan(view) if plan else []
        planning_s = work_clock.now_s() - polled
        reroutes = self._advise(truth, rows, self._adviser.usable(view, advice))
        if plan:
            self._traffic.show(congestion.congested)
        if self._recorder:
            strategy, share = self._adviser.strategy, 1.0
            if plan and isinstance(strategy, DistributedStrategy):
                share = strategy.slowest_share
                self._recorder.add_offers(view, strategy.offers)
                self._recorder.summary["forecast"] = strategy.forecast_errors()
            timing = Timing(polled - started, planning_s, planning_s * share)
            self._recorder.add_step(truth, counts, congestion, reroutes, timing)
        return truth, counts

    def _advise(self, truth: Snapshot, rows: Longs, advice: list[Reroute]) -> list[Reroute]:
        """Put advice to the drivers. Returns what took effect, with the rows of `truth`."""
        accepted = []
        for reroute in advice:
            row = int(rows[reroute.vehicle])
            if self._fleet.complies(truth.ids[row]):
                accepted.append(reroute._replace(vehicle=row))
            else:
                self._fleet.refused(truth.vehicles["key"][row])
        if self._recorder:
            self._recorder.summary["refusals"] += len(advice) - len(accepted)
        took_effect = self._traffic.reroute(truth, accepted) if accepted else []
        return [reroute for reroute, done in zip(accepted, took_effect, strict=True) if done]


def ending_of(error: BaseException | None) -> str:
    """How a run ended, given the exception that ended it."""
    return "finished" if error is None else "interrupted" if isinstance(error, KeyboardInterrupt) else "failed"

"""Tell a jam that will dissolve from one that never will."""

import math

from bdrp_sumo.model.counts import Counts
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot

STANDSTILL_S = 1800.0
ENDLESS_S = 86400.0
LONG_HALT_S = 300.0


class GridlockWatch:
    """Waits out signals, teleports, planned stops, and closures that will end."""

    def __init__(self, network: Network, settings: Settings, teleport_s: float) -> None:
        longest_cycle_s = max((sum(signal.durations_s) for signal in network.signals), default=0.0)
        self._patience_s = max(STANDSTILL_S, 2 * teleport_s, 2 * min(longest_cycle_s, ENDLESS_S))
        ends_s = (incident.end_s for incident in settings.incidents if math.isfinite(incident.end_s))
        self._relief_s = max(ends_s, default=-math.inf)
        self._motion: tuple[float, ...] = ()
        self._trips: tuple[int, ...] = ()
        self._moved_s = self._trips_changed_s = -math.inf

    def check(self, truth: Snapshot, counts: Counts) -> str | None:
        """A sentence that describes the gridlock, or None while there is hope."""
        now_s, on_road = truth.time_s, truth.vehicles["on_road"]
        left = counts.running + counts.waiting
        trips = (counts.running, counts.arrived)
        motion = (*trips, counts.teleports, truth.turn_count.sum(), round(truth.vehicles["position_m"][on_road].sum()))
        if motion != self._motion or not left:
            self._motion, self._moved_s = motion, now_s
        if trips != self._trips or not left:
            self._trips, self._trips_changed_s = trips, now_s
        if now_s - self._trips_changed_s < self._patience_s:
            return None

        ends_s = truth.restrictions["end_s"]
        self._relief_s = max(self._relief_s, ends_s[ends_s < math.inf].max(initial=-math.inf))
        halted_s = truth.vehicles["halted_s"][on_road]
        stuck = halted_s.min() >= self._patience_s / 2 if len(halted_s) else not counts.running  # Else on a stop.
        if stuck and now_s - max(self._moved_s, self._relief_s) >= self._patience_s:
            return f"Gridlock: nothing has moved since {self._moved_s:.10g} s. Vehicles left: {left:,}."
        if now_s - max(self._trips_changed_s, self._relief_s) >= max(ENDLESS_S, self._patience_s):
            return (
                f"Gridlock: no trip has begun or ended since {self._trips_changed_s:.10g} s. Vehicles left: {left:,}."
            )
        return None


def standstill_warnings(last: Snapshot) -> list[str]:
    """For a run that reached its end time, perhaps with roads that are locked."""
    stuck = int((last.vehicles["on_road"] & (last.vehicles["halted_s"] > LONG_HALT_S)).sum())
    what = f"Possible gridlock. Vehicles that had stood for over {LONG_HALT_S:g} s when the run ended: {stuck:,}."
    return [what] if stuck else []

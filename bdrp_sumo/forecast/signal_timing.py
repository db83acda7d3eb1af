"""Learn the signals from what they show: whether they keep to their plans, and how far their timing drifts."""

from collections import defaultdict, deque
from statistics import fmean

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.signals import RunningSignals, Signal, Stage

REMEMBERED = 48
"""Stages of each signal, which is several cycles."""
SLACK_S = 2.0
"""A stage that is this close to its plan agrees with it."""
STRAYS = 2
"""It takes this many remembered stages that disagree to give up a plan. One may be a switch between plans."""
NEW_DRIFT_S = 1.0
"""The drift of a responsive signal that has yet to be seen."""


class GreenTimes:
    """A signal is expected to follow its plan, for as long as it does. If not, it repeats what it has lately shown."""

    def __init__(self, signals: int) -> None:
        self._seen: dict[int, deque[Stage]] = defaultdict(lambda: deque(maxlen=REMEMBERED))
        self._programs: dict[int, str] = {}
        self._learned: dict[int, Signal] = {}
        self._drift_s = np.full(signals, np.nan)

    def observe(self, signals: RunningSignals) -> None:
        changed = {stage.signal for stage in signals.ended}
        for stage in signals.ended:
            self._seen[stage.signal].append(stage)
        for row in changed:
            plan, seen = signals.plans[row], self._seen[row]
            if self._programs.setdefault(row, plan.program) != plan.program:
                self._programs[row] = plan.program
                seen.clear()
            durations_s = defaultdict(list)
            for stage in seen:
                durations_s[stage.state].append(stage.duration_s)
            if any(len(each) > 1 for each in durations_s.values()):
                spread = sum(map(_squared_deviations, durations_s.values()))
                self._drift_s[row] = max(spread, 0.0) / sum(stage.duration_s for stage in seen)
            self._learned.pop(row, None)
            shown = [*(stage.state for stage in seen), plan.states[signals.phase[row]]]
            if not _keeps_to(plan, seen) and (cycle := _last_cycle(shown)):
                means_s = tuple(fmean(durations_s[state]) for state in cycle)
                self._learned[row] = Signal(plan.id, 0.0, means_s, cycle, program=plan.program)

    def expected(self, signals: RunningSignals, time_s: float) -> RunningSignals:
        """The signals as the forecast is to run them. A phase that is overdue is given as long again."""
        plans, phase, ends_s = list(signals.plans), signals.phase.copy(), signals.ends_s.copy()
        for row, plan in self._learned.items():
            if plan.program == plans[row].program:
                showing = plans[row].states[phase[row]]
                plans[row], phase[row] = plan, _phase_after(self._seen[row][-1].state, showing, plan)
                ends_s[row] = max(signals.began_s[row] + plan.durations_s[phase[row]], time_s)
        for row in np.flatnonzero(ends_s <= time_s).tolist():
            if not plans[row].response:
                ends_s[row] += max(time_s - signals.began_s[row] - plans[row].durations_s[phase[row]], 0.0)
        return RunningSignals(tuple(plans), phase, signals.began_s, ends_s)

    def drift_s(self, signals: RunningSignals) -> Floats:
        """By signal: the variance that the time of a change gains with each second ahead."""
        unseen = [NEW_DRIFT_S * bool(plan.response or plan.program == "online") for plan in signals.plans]
        return np.where(np.isnan(self._drift_s), unseen, self._drift_s)


def _squared_deviations(values: list[float]) -> float:
    return sum(each * each for each in values) - sum(values) ** 2 / len(values)


def _keeps_to(plan: Signal, seen: deque[Stage]) -> bool:
    """A signal that waits for calls skips phases, overruns them and mixes them, so nothing speaks against it."""
    if plan.program == "online" or (plan.response and plan.response.call_s):
        return plan.program != "online"
    least_s: dict[str, float] = {}
    most_s: dict[str, float] = defaultdict(float)  # Phases in a row may show the same state.
    for state, min_s, max_s in zip(plan.states, plan.min_s, plan.max_s, strict=True):
        least_s[state], most_s[state] = min(least_s.get(state, min_s), min_s), most_s[state] + max_s
    fits = (least_s.get(state, np.inf) - SLACK_S <= shown_s <= most_s[state] + SLACK_S for _, state, shown_s in seen)
    return len(seen) - sum(fits) < STRAYS


def _last_cycle(states: list[str]) -> tuple[str, ...]:
    """The states between the last two times that the latest green came. A red for all may come often in one cycle."""
    green = next((state for state in reversed(states) if "g" in state.lower()), None)
    came = [at for at, state in enumerate(states) if state == green]
    if len(came) < 2:
        return ()
    cycle = states[came[-2] : came[-1]]
    first = cycle.index(min(cycle))  # So that the same cycle is the same plan, whichever green shows.
    return (*cycle[first:], *cycle[:first])


def _phase_after(before: str, showing: str, plan: Signal) -> int:
    """Of several phases that show the same, the one that follows the state before."""
    pairs = [(plan.states[at - 1], state) for at, state in enumerate(plan.states)]
    return pairs.index((before, showing)) if (before, showing) in pairs else plan.phase_like(showing)

"""Learn the signals from what they show: whether they keep to their plans, and if not, how they behave."""

from collections import defaultdict, deque
from collections.abc import Sequence
from statistics import median

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.signals import FOR_EVER_S, Response, RunningSignals, Signal, Stage

REMEMBERED = 48
"""Stages of each signal, which is several cycles."""
SLACK_S = 2.0
"""Two times that are this close agree."""
STRAYS = 2
"""It takes this many remembered stages that disagree to give up a plan. One may be a switch between plans."""
NEW_DRIFT_S, DRIVEN_DRIFT_S = 1.0, 5.0
"""The drift of a responsive signal that has yet to be seen, and the least of one whose rule is not known."""
UNSEEN_GREEN_S, UNSEEN_CHANGE_S = 10.0, 3.0
"""What a driven signal is taken to give to a green, and to a change of greens, until it has shown one."""
GAP_S, CALL_S = 3.0, 5.0
"""A driven signal is taken to hold a green for traffic as dense as this, and to see a vehicle this far off."""
HOLDS = 3.0
"""It is taken to hold a green for up to this many times its shortest, if others wait."""


class GreenTimes:
    """A signal is expected to follow its plan, for as long as it does. If not, somebody else drives it.

    Such a signal is expected to repeat its last cycle, if that repeated the one before. Otherwise it is expected to
    serve whoever waits, with the greens and the times that it has shown.
    """

    def __init__(self, plans: Sequence[Signal]) -> None:
        self._own_plans = plans
        self._seen: dict[int, deque[Stage]] = defaultdict(lambda: deque(maxlen=REMEMBERED))
        self._programs: dict[int, str] = {}
        self._learned: dict[int, Signal] = {}
        self._drift_s = np.full(len(plans), np.nan)

    def observe(self, signals: RunningSignals) -> None:
        changed = {stage.signal for stage in signals.ended}
        for row, plan in enumerate(signals.plans):
            if self._programs.setdefault(row, plan.program) != plan.program:
                self._programs[row] = plan.program
                self._seen[row].clear()
                changed.add(row)
            if plan.program == "online" and row not in self._learned:
                changed.add(row)
        for stage in signals.ended:
            self._seen[stage.signal].append(stage)
        for row in changed:
            plan = signals.plans[row]
            seen = list(self._seen[row])
            self._drift_s[row] = _drift_s(seen)
            self._learned.pop(row, None)
            if not _keeps_to(plan, seen):
                showing = plan.states[signals.phase[row]]
                own = self._own_plans[row] if plan.program == "online" else plan
                learned = _repeated(seen, own) or _on_demand(seen, showing, own)
                self._learned[row] = learned._replace(program=plan.program)

    def expected(self, signals: RunningSignals, time_s: float) -> RunningSignals:
        """The signals as the forecast is to run them. A phase that is overdue is given as long again."""
        plans = list(signals.plans)
        phase = signals.phase.copy()
        ends_s = signals.ends_s.copy()
        for row, plan in self._learned.items():
            before = self._seen[row][-1].state if self._seen[row] else ""
            phase[row] = _phase_after(before, plans[row].states[phase[row]], plan)
            plans[row] = plan
            ends_s[row] = max(signals.began_s[row] + plan.min_s[phase[row]], time_s)
        for row in np.flatnonzero(ends_s <= time_s).tolist():
            if not plans[row].response:
                ends_s[row] += max(time_s - signals.began_s[row] - plans[row].durations_s[phase[row]], 0.0)
        return RunningSignals(tuple(plans), phase, signals.began_s, ends_s)

    def drift_s(self, signals: RunningSignals) -> Floats:
        """By signal: the variance that the time of a change gains with each second ahead."""
        unseen = [NEW_DRIFT_S * bool(plan.response) for plan in signals.plans]
        drift_s = np.where(np.isnan(self._drift_s), unseen, self._drift_s)
        for row, plan in self._learned.items():
            if plan.response:
                drift_s[row] = max(drift_s[row], DRIVEN_DRIFT_S)
        return drift_s


def _durations_s(seen: list[Stage]) -> dict[str, list[float]]:
    durations_s = defaultdict(list)
    for stage in seen:
        durations_s[stage.state].append(stage.duration_s)
    return durations_s


def _drift_s(seen: list[Stage]) -> float:
    """NaN until some state has come twice."""
    by_state = _durations_s(seen).values()
    if len(by_state) == len(seen):
        return np.nan
    spread = sum(sum(each * each for each in times_s) - sum(times_s) ** 2 / len(times_s) for times_s in by_state)
    return max(spread, 0.0) / sum(stage.duration_s for stage in seen)


def _keeps_to(plan: Signal, seen: list[Stage]) -> bool:
    """A signal that waits for calls skips phases, overruns them and mixes them, so nothing speaks against it."""
    if plan.program == "online" or (plan.response and plan.response.call_s):
        return plan.program != "online"
    least_s: dict[str, float] = {}
    most_s: dict[str, float] = defaultdict(float)  # Phases in a row may show the same state.
    for state, min_s, max_s in zip(plan.states, plan.min_s, plan.max_s, strict=True):
        least_s[state] = min(least_s.get(state, min_s), min_s)
        most_s[state] += max_s
    fits = (least_s.get(state, np.inf) - SLACK_S <= shown_s <= most_s[state] + SLACK_S for _, state, shown_s in seen)
    return len(seen) - sum(fits) < STRAYS


def _is_green(state: str) -> bool:
    return "g" in state.lower() and "y" not in state.lower()


def _repeated(seen: list[Stage], own: Signal) -> Signal | None:
    """The shortest cycle that the signal has kept to, in order and in time, in the later half of what is remembered."""
    for size in range(2, len(seen) // 2 + 1):
        span = seen[-max(2 * size, REMEMBERED // 2) :]
        pairs = zip(span, span[size:], strict=False)
        if all(a.state == b.state and abs(a.duration_s - b.duration_s) <= SLACK_S for a, b in pairs):
            cycle = seen[-size:]
            first = cycle.index(min(cycle))  # So that the same cycle is the same plan, whichever stage shows.
            _, states, durations_s = zip(*cycle[first:], *cycle[:first], strict=True)
            return Signal(own.id, 0.0, durations_s, states)
    return None


def _on_demand(seen: list[Stage], showing: str, own: Signal) -> Signal:
    """Each green comes when somebody waits for it. It lasts while traffic flows, within the times that were shown."""
    shown = {showing, *(stage.state for stage in seen)}
    greens = [state for state in dict.fromkeys([*own.states, *sorted(shown)]) if _is_green(state)] or [showing]
    greens_s = sorted(stage.duration_s for stage in seen if _is_green(stage.state)) or [UNSEEN_GREEN_S]
    changes_s = sum(stage.duration_s for stage in seen if not _is_green(stage.state))
    change_s = round(changes_s / len(greens_s)) if len(seen) > 1 else UNSEEN_CHANGE_S
    least_s = greens_s[len(greens_s) // 10]
    most_s = max(HOLDS * least_s, median(greens_s))
    states: list[str] = []
    for green, following in zip(greens, [*greens[1:], greens[0]], strict=True):
        ending = (old in "Gg" and new not in "Gg" for old, new in zip(green, following.ljust(len(green)), strict=False))
        yellow = "".join("y" if ends else old for old, ends in zip(green, ending, strict=True))
        states += [green, yellow, yellow.replace("y", "r")]
    min_s = (least_s, max(change_s, 0.5), 0.0) * len(greens)
    max_s = (most_s, *min_s[1:3]) * len(greens)
    rest_s = (FOR_EVER_S, 0.0, 0.0) * len(greens)
    response = Response(min_s, max_s, (True,) * len(states), GAP_S, CALL_S, rest_s)
    return Signal(own.id, 0.0, min_s, tuple(states), response)


def _phase_after(before: str, showing: str, plan: Signal) -> int:
    """Of several phases that show the same, the one that follows the state before."""
    pairs = [(plan.states[at - 1], state) for at, state in enumerate(plan.states)]
    if plan.response and _is_green(showing):
        return 3 * plan._replace(states=plan.states[::3]).phase_like(showing)
    if plan.response and before in plan.states[::3]:
        return 3 * plan.states[::3].index(before) + 1
    return pairs.index((before, showing)) if (before, showing) in pairs else plan.phase_like(showing)

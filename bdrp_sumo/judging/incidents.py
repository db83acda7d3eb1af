"""What incidents did, against the same case without them, and what a planner noticed of them."""

import filecmp
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_options import INPUT_FILES
from bdrp_sumo.judging.runs import Curve, StoredRun
from bdrp_sumo.judging.statistics import Judgement, paired
from bdrp_sumo.judging.study import INCIDENTS, Case, Study
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.results import Result
from bdrp_sumo.results.incident_words import edges_hit
from bdrp_sumo.results.summary import scenario_of

RECOVERED_SHARE = 0.9
_OF_A_LANE = ("blocked", "lane down")


def recovery_s(disturbed: Curve, undisturbed: Curve, reopened_s: float) -> float:
    """Time from reopening until RECOVERED_SHARE of the added delay has built up. Infinite if the run ends first.

    The area under the extra vehicles is the added delay. Unlike a threshold on their number, a share of that area
    needs no scale, and is not fooled by a lull or by a queue that peaks after the road has reopened.
    """
    extra = disturbed.minus(undisturbed)
    ended_too_soon = reopened_s > disturbed.time_s[-1] and disturbed.vehicles[-1] > 0
    still_queued = extra.vehicles[-1] > (1 - RECOVERED_SHARE) * max(extra.vehicles.max(), 0)
    if math.isinf(reopened_s) or ended_too_soon or still_queued:
        return math.inf
    mean_extra = (extra.vehicles[1:] + extra.vehicles[:-1]) / 2
    delay_s = np.append(0, np.cumsum(np.diff(extra.time_s) * mean_extra))
    recovered_s = float(extra.time_s[np.argmax(delay_s >= RECOVERED_SHARE * delay_s[-1])])
    return max(0.0, recovered_s - reopened_s)


class Impact(NamedTuple):
    """What incidents did under one strategy, for each seed that ran both with and without them."""

    added_s: dict[Any, float]
    recovery_min: dict[Any, float]  # Infinite if traffic did not recover.
    extra: list[Curve]

    @property
    def unrecovered(self) -> int:
        return sum(map(math.isinf, self.recovery_min.values()))


def incidents_of(case: Case) -> tuple[Incident, ...]:
    return next((run.incidents for run in case.all_runs if run.summary), ())


def twins(study: Study) -> list[tuple[Case, Case]]:
    """Each case with incidents, and a case that differs from it only in lacking them."""
    stored = [case for case in study.cases if any(run.summary for run in case.all_runs)]
    calm = [case for case in stored if not incidents_of(case) or (INCIDENTS in case.values and case.is_calm)]
    found = []
    for case in (case for case in stored if case not in calm):
        own_first = sorted(calm, key=lambda other: other.scenario != case.scenario)
        if twin := next((other for other in own_first if _alike(case, other)), None):
            found.append((case, twin))
    return found


def _alike(one: Case, other: Case) -> bool:
    """A scenario can bring its own incidents, so two scenarios are alike if SUMO would read the same from both."""
    if {**one.values, "incidents": None} != {**other.values, "incidents": None}:
        return False
    if one.scenario == other.scenario:
        return True
    try:
        options, files = _inputs(one)
        other_options, other_files = _inputs(other)
        if options != other_options or len(files) != len(other_files):
            return False
        return all(filecmp.cmp(*pair, shallow=False) for pair in zip(files, other_files, strict=True))
    except (BdrpError, OSError):
        return False


def _inputs(case: Case) -> tuple[dict[str, str], Sequence[Path]]:
    config = scenario_of(Result(next(run.folder for run in case.all_runs if run.summary)))
    return {key: value for key, value in config.options.items() if key not in INPUT_FILES}, config.input_files[1:]


def impacts(case: Case, calm: Case) -> dict[str, Impact]:
    reopened_s = max(incident.end_s for incident in incidents_of(case))
    found = {}
    for strategy in case.strategies:
        without = calm.counted(strategy)
        if runs := {seed: (run, without[seed]) for seed, run in case.counted(strategy).items() if seed in without}:
            found[strategy] = Impact(
                {seed: case.by_seed(strategy)[seed] - calm.by_seed(strategy)[seed] for seed in runs},
                {seed: recovery_s(run.curve, twin.curve, reopened_s) / 60 for seed, (run, twin) in runs.items()},
                [run.curve.minus(twin.curve) for run, twin in runs.values()],
            )
    return found


def judge_impacts(case: Case, calm: Case, found: Mapping[str, Impact], ours: str, theirs: str) -> list[Judgement]:
    """The differences between two strategies in added delay, and in time to recover."""
    differences = {
        "added": paired(found[ours].added_s, found[theirs].added_s),
        "recovery": paired(found[ours].recovery_min, found[theirs].recovery_min),
    }
    judgements = list(case.pair(ours, theirs).judge_further(differences).values())
    if calm.pair(ours, theirs).spoilt:
        return [judgement.spoil() for judgement in judgements]
    return judgements


class Detection(NamedTuple):
    """An incident as the planner of one run saw it."""

    kinds: list[str]  # What it was taken for, in turn.
    speed_ms: float | None  # The last estimate, if it was taken for a slow road.
    late_s: float  # From its beginning to the first notice.
    over_s: float | None  # When it was last found to be over. None if it never was.


class Watch(NamedTuple):
    of_incidents: list[Detection | None]  # For each of the run's incidents. None if it was not noticed.
    others: list[str]  # The kind of each notice that is of no incident.


def watches(run: StoredRun) -> bool:
    """Whether the run recorded what it noticed."""
    return run.summary.get("noticed") is not None


def watch_of(run: StoredRun) -> Watch:
    """A notice is of an incident if it is on the same edge, and was made while that lasted or in the step after."""
    notices = sorted(run.summary["noticed"], key=lambda notice: notice["noticed_s"])
    edges = run.edges
    step_s = run.summary["settings"]["step_s"]
    found = []
    explained = []
    for incident in run.incidents:
        begin_s = max(incident.begin_s, run.summary["begin_s"])
        hit = edges["edge"][edges_hit(incident, edges)].tolist()
        own = [
            notice
            for notice in notices
            if _edge(notice) in hit and begin_s <= notice["noticed_s"] <= incident.end_s + step_s
        ]
        found.append(_detection(own, begin_s) if own else None)
        explained += own
    return Watch(found, [notice["kind"] for notice in notices if notice not in explained])


def _edge(notice: Mapping[str, Any]) -> str:
    return notice["where"].rpartition("_")[0] if notice["kind"] in _OF_A_LANE else notice["where"]


def _detection(notices: list[Mapping[str, Any]], begin_s: float) -> Detection:
    kinds = list(dict.fromkeys(notice["kind"] for notice in notices))
    speeds_ms = [notice["speed_ms"] for notice in notices if notice["speed_ms"] is not None]
    overs_s = [notice["over_s"] for notice in notices]
    over_s = None if None in overs_s else max(overs_s)
    return Detection(kinds, speeds_ms[-1] if speeds_ms else None, notices[0]["noticed_s"] - begin_s, over_s)

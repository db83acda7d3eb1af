"""What a planner noticed on the roads, set against the incidents that really happened."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from bdrp_sumo.judging.runs import StoredRun, edges_hit
from bdrp_sumo.results import Result

_OF_A_LANE = ("blocked", "lane down")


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
    edges = Result(run.folder).edges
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

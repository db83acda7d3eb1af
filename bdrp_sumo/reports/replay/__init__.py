"""replay.html: two runs of a comparison side by side on the map, with its words, data and player in one file."""

import hashlib
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from bdrp_sumo.judging.harms import IncidentDay
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.arrays import Flags, Floats
from bdrp_sumo.reports.page import plain
from bdrp_sumo.reports.page.words import count
from bdrp_sumo.reports.replay import film, story
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.incident_words import effect
from bdrp_sumo.results.layout import REPLAY, REPORT

_SCRIPTS = ("film.js", "map.js", "pointing.js", "chart.js", "player.js")
_DETOURED_SHARE = 0.1


def write_replay(out: Path, case: Case, calm: Case | None = None, which: str = "") -> Path | None:
    """Write replay.html into `out`, for a case of a batch. Returns its path, or None if no two runs share a seed.

    With the same case but `calm`, it also shows the ways round the incidents. `which` tells it from a sweep's others.
    """
    path = out / REPLAY
    if not (match := story.pick(case)):
        return None
    base = match.theirs.roads()
    theirs, ours = (film.Take(run.folder, run) for run in match.runs)
    hit = [event.edges for event in match.theirs.events]
    days = [IncidentDay(case, calm, match.ours.seed).detours(run.strategy) for run in match.runs] if calm else []
    data = film.film(theirs, ours, base, hit, _ways_round([flow for flow in days if flow is not None]))
    for side, run in zip(data["sides"], match.runs, strict=True):
        side |= _ending(run.summary)
    first_s, last_s = data["time_s"][0], data["time_s"][-1]
    places = zip(match.theirs.events, data.pop("incident_roads"), strict=True)
    data["incidents"] = [
        {
            "roads": roads,
            "begin_s": max(event.incident.begin_s, first_s),
            "end_s": min(event.incident.end_s, last_s + 1),
            "label": "Slowed" if event.incident.speed_ms else "Closed",
            "now": f"{plain.capital(effect(event.incident))}:",
            "words": story.incident_words(event, first_s, last_s),
        }
        for event, roads in places
        if event.incident.begin_s < last_s and event.incident.end_s > first_s
    ]
    parts = files(__package__) / "templates"
    script = '"use strict";\n' + "\n".join((parts / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    html = environment.get_template("replay.html").render(
        match=match,
        story=story,
        plain=plain,
        which=which,
        data=data,
        base=base,
        crawling=film.CRAWLING,
        report=REPORT,
        script=script,
        script_hash=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    replace_text(path, html)
    return path


def _ways_round(added_flows: Sequence[Floats]) -> list[Flags]:
    """The roads that gained a fair part of what any did. None unless both sides tell."""
    if len(added_flows) < 2:
        return []
    least = max(1, _DETOURED_SHARE * max(flow.max() for flow in added_flows))
    return [flow >= least for flow in added_flows]


def _ending(summary: dict[str, Any]) -> dict[str, Any]:
    missing = sum(summary.get(key) or 0 for key in ("unfinished", "removed", "discarded"))
    how = "Gridlock" if summary["ending"] == "gridlock" else "Ended"
    words = f"{how}: {count(missing, 'trip')} never arrived" if missing else "Everyone has arrived"
    return {"ending": words, "cleared": not summary["unfinished"]}

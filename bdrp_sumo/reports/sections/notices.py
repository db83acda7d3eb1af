"""What a planner noticed, beside what really happened."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean

from bdrp_sumo.judging.notices import Detection, Watch, watch_of, watches
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.reports.page.blocks import Cell, Text
from bdrp_sumo.reports.page.words import count, listing, number

HEADER = ("Noticed by", "As", "Noticed", "Found over")
CAPTION = "A notice counts only on the incident's own road. Times are means over the runs that have them."


def by_strategy(runs: Sequence[StoredRun]) -> dict[str, list[Watch]]:
    """For each strategy that watches the roads, what it saw in each run."""
    found: dict[str, list[Watch]] = {}
    for run in filter(watches, runs):
        found.setdefault(run.strategy, []).append(watch_of(run))
    return found


def cells(incident: Incident, begin_s: float, runs: Sequence[Detection | None]) -> list[Cell]:
    """As what, when and until when one strategy noticed an incident that began at `begin_s`."""
    seen = [each for each in runs if each]
    if not seen:
        return [Cell("not at all", "it was told beforehand" if incident.announced else ""), Cell("–"), Cell("–")]
    late_s = fmean(each.late_s for each in seen)
    noticed = Cell(_minutes(begin_s + late_s), f"{number(round(late_s), 's')} late")
    return [Cell(_kinds(seen), _in_some(len(seen), len(runs))), noticed, _found_over(incident, seen)]


def _kinds(seen: Sequence[Detection]) -> str:
    kinds = Counter(", then ".join(each.kinds) for each in seen)
    text = " or ".join(kind for kind, _ in kinds.most_common(3))
    if speeds_ms := [each.speed_ms for each in seen if each.speed_ms is not None]:
        text = text.replace("slowed", f"slowed to {number(fmean(speeds_ms) * 3.6, 'km/h')}", 1)
    return text


def _found_over(incident: Incident, seen: Sequence[Detection]) -> Cell:
    overs_s = [each.over_s for each in seen if each.over_s is not None]
    if not overs_s:
        return Cell("never")
    gap_s = fmean(overs_s) - incident.end_s
    size = number(round(abs(gap_s)), "s") if abs(gap_s) < float("inf") else "too"
    how = f"{size} {'late' if gap_s >= 0 else 'early'}"
    if len(overs_s) < len(seen):
        how += f"; never in {count(len(seen) - len(overs_s), 'run')}"
    return Cell(_minutes(fmean(overs_s)), how)


def _minutes(time_s: float) -> str:
    return number(round(time_s / 60, 1), "min")


def _in_some(some: int, runs: int) -> str:
    return f"in {some} of {runs} runs" if runs > 1 else ""


def others(found: dict[str, list[Watch]]) -> Iterator[Text]:
    """The notices that are of no incident."""
    for strategy, runs in found.items():
        kinds = Counter(kind for run in runs for kind in run.others)
        if not kinds:
            if runs[0].of_incidents:
                yield Text(f"{strategy} noticed nothing else.")
            continue
        amount = count(kinds.total() / len(runs), "other notice" if runs[0].of_incidents else "notice")
        parts = listing(f"{number(times / len(runs))} {kind}" for kind, times in kinds.most_common())
        text = f"{strategy} made {amount}{' in a run, on average' if len(runs) > 1 else ''}: {parts}."
        yield Text(f"{text} They are of no incident that was set. Such notices are mostly short blockages in jams.")

"""Incidents: what they were and what was noticed of them, the delay that they added, and the recovery."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from statistics import fmean

from bdrp_sumo.judging.incidents import (
    RECOVERED_SHARE,
    Detection,
    Impact,
    Watch,
    impacts,
    incidents_of,
    judge_impacts,
    watch_of,
    watches,
)
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.statistics import estimate
from bdrp_sumo.judging.study import Case
from bdrp_sumo.model.incident import Incident, clock_time
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.figures.charts import vehicles_left
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Table, Text
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import (
    change_and_share_cell,
    change_cell,
    count,
    listing,
    marks_note,
    mean_cell,
    number,
    number_cell,
    strategy_cell,
)
from bdrp_sumo.results.incident_words import effect, place

_NOTICE_HEADER = ("Noticed by", "As", "Noticed", "Found over")
_NOTICE_CAPTION = "A notice counts only on the incident's own road. Times are means over the runs that have them."


def what_happened(runs: Sequence[StoredRun]) -> Iterator[Block]:
    """The incidents of these runs, beside what each strategy that watches the roads noticed."""
    runs = [run for run in runs if run.summary]
    if not runs:
        return
    run = max(runs, key=lambda each: (bool(each.incidents), watches(each)))
    noticed = _watches_by_strategy([each for each in runs if each.incidents == run.incidents])
    edges = run.edges
    rows: Rows = []
    for index, incident in enumerate(run.incidents):
        happened: list[str | Cell] = [
            Cell(f"{index + 1}. {place(incident, edges)}"),
            Cell(effect(incident), _reaction(incident)),
            _time_cell(incident, incident.begin_s),
            _time_cell(incident, incident.end_s) if math.isfinite(incident.end_s) else "the end",
        ]
        begin_s = max(incident.begin_s, run.summary["begin_s"])
        for strategy, seeds in noticed.items():
            seen = _notice_cells(incident, begin_s, [seed.of_incidents[index] for seed in seeds])
            rows.append([*happened, strategy_cell(strategy), *seen])
        if not noticed:
            rows.append(happened)
    if rows:
        header = ["Incident", "What", "From", "Until", *(_NOTICE_HEADER if noticed else ())]
        yield Table("Incidents", header, rows, _NOTICE_CAPTION if noticed else "", text_columns=len(header))
    yield from _other_notices(noticed)


def _time_cell(incident: Incident, time_s: float) -> Cell:
    return Cell(clock_time(time_s)) if incident.clock else number_cell(time_s / 60, "min")


def _reaction(incident: Incident) -> str:
    told = "announced" if incident.announced else "not announced"
    if incident.divert == 0 and not incident.speed_ms:
        return f"{told}; unguided drivers do not go round"
    return f"{told}; {100 * incident.divert:g}% of unguided drivers go round" if incident.divert else told


def incident_effects(figures: FigureFiles, case: Case, calm: Case) -> Iterator[Block]:
    found = impacts(case, calm)
    incidents = incidents_of(case)
    if not found:
        yield Text("No seed was completed both with and without it.", "warning")
        return
    rows = [_impact_row(strategy, each) for strategy, each in found.items()]
    for theirs, ours in combinations(found, 2):
        if theirs == next(iter(found)) or record_of(theirs).uses_device:
            added, recovery = judge_impacts(case, calm, found, ours, theirs)
            name = strategy_cell(ours, f"against {theirs}")
            rows.append([name, change_and_share_cell(added, "s"), change_cell(recovery, "min", never="recovered")])
    caption = (
        "Added delay is mean trip time with the incident minus without it, for the same strategy and seed. Time to "
        f"recover runs from the end of the last incident until {RECOVERED_SHARE:.0%} of that delay has built up, and "
        "means little where the delay is near zero. Small figures give 95% intervals, and bold differences are clear."
    )
    yield Table(
        "Added delay", ["Strategy", "Added delay per trip", "Time to recover"], rows, caption + marks_note(rows)
    )
    extra = {strategy: each.extra for strategy, each in found.items()}
    yield figures.plate(
        vehicles_left(extra, incidents=incidents, y_label="Extra vehicles left"),
        "Extra vehicles due to the incident",
        "Vehicles left with the incident minus without it. The area under a line is the added delay of all trips.",
    )


def _impact_row(strategy: str, impact: Impact) -> list[Cell]:
    seeds = len(impact.added_s)
    if impact.unrecovered:
        recovery = Cell("not recovered", f"in {impact.unrecovered} of {seeds}")
    else:
        recovery = mean_cell(estimate(impact.recovery_min.values()), "min")
    added = mean_cell(estimate(impact.added_s.values()), "s")
    return [strategy_cell(strategy, count(seeds, "paired seed")), added, recovery]


def _watches_by_strategy(runs: Sequence[StoredRun]) -> dict[str, list[Watch]]:
    """For each strategy that watches the roads, what it saw in each run."""
    found: dict[str, list[Watch]] = {}
    for run in filter(watches, runs):
        found.setdefault(run.strategy, []).append(watch_of(run))
    return found


def _notice_cells(incident: Incident, begin_s: float, runs: Sequence[Detection | None]) -> list[Cell]:
    """As what, when and until when one strategy noticed an incident that began at `begin_s`."""
    seen = [each for each in runs if each]
    if not seen:
        return [Cell("not at all", "it was told beforehand" if incident.announced else ""), Cell("–"), Cell("–")]
    late_s = fmean(each.late_s for each in seen)
    noticed = Cell(_moment(incident, begin_s + late_s), f"{number(round(late_s), 's')} late")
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
    return Cell(_moment(incident, fmean(overs_s)), how)


def _moment(incident: Incident, time_s: float) -> str:
    return clock_time(round(time_s)) if incident.clock else number(round(time_s / 60, 1), "min")


def _in_some(some: int, runs: int) -> str:
    return f"in {some} of {runs} runs" if runs > 1 else ""


def _other_notices(found: dict[str, list[Watch]]) -> Iterator[Text]:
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
        yield Text(f"{text} No incident was set there.")

"""What stands behind a difference in mean trip time: where it comes from, and what else got worse."""

from bdrp_sumo.reports.data.measures import DRIVING, EMISSIONS, MEASURES, TRAVEL, TRIP, WAIT
from bdrp_sumo.reports.data.statistics import number
from bdrp_sumo.reports.data.study import Case, Pair
from bdrp_sumo.reports.page.words import listing
from bdrp_sumo.reports.sections.groups import trip_times

_MOST_NAMED = 6
_TELLING_WAIT = 0.05


def split(case: Case, pair: Pair) -> str:
    """The difference as waiting to depart and driving. Empty if the wait hardly differs, or was not recorded."""
    total = pair.difference.change
    wait, driving = (case.difference(pair.ours, pair.theirs, key).change for key in (WAIT, DRIVING))
    if wait.n < total.n or not total.mean or abs(wait.mean) < _TELLING_WAIT * abs(total.mean):
        return ""
    parts = [
        number(round(part.mean, 2), "s", signed=True)
        + (f" ({part.mean / total.mean:.0%})" if wait.mean * driving.mean > 0 else "")
        for part in (wait, driving)
    ]
    return f"Of the difference, {parts[0]} is waiting to depart and {parts[1]} is driving."


def clearly_worse(case: Case, ours: str, theirs: str) -> list[str]:
    """The other measures that are clearly higher under `ours`, each with its size."""
    found = []
    for measure in (*EMISSIONS, *trip_times(case.all_runs), *TRAVEL, *MEASURES):
        if measure.key == "mean_distance_m" and case.by_seed(ours, "vehicle_km"):
            continue
        each = case.difference(ours, theirs, measure.key)
        if each.verdict == "higher" and measure.less_is_better and measure.key != TRIP:
            size = each.percent.mean if each.theirs else each.change.mean
            name = measure.name if measure.name[1:2].isupper() else measure.name[0].lower() + measure.name[1:]
            found.append(f"{name} ({number(size, '%' if each.theirs else measure.unit, signed=True)})")
    return found


def worse_sentence(case: Case, ours: str, theirs: str) -> str:
    worse = clearly_worse(case, ours, theirs)
    return f"Clearly worse under {ours}: {listing(worse, _MOST_NAMED)}." if worse else ""

"""A study's rows as a Markdown table of means over seeds."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import mean

from bdrp_sumo.results.batch_folder import Row

HEADINGS = (
    "scenario",
    "case",
    "strategy",
    "trip s",
    "by seed",
    "p95 s",
    "teleports",
    "reroutes/vehicle",
    "unfinished",
    "vehicle-km",
)


def table(rows: Sequence[Row]) -> str:
    groups: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in rows:
        groups[row["scenario"], row["case"], row["strategy"].rpartition(":")[2]].append(row)
    lines = [HEADINGS, ("---",) * len(HEADINGS), *((*names, *_figures(runs)) for names, runs in groups.items())]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _figures(runs: Sequence[Row]) -> tuple[str, ...]:
    by_seed = " ".join(f"{run['mean_trip_s']:.0f}" if run["status"] == "ok" else "failed" for run in runs)
    if any(run["status"] != "ok" for run in runs):
        return ("", by_seed, "", "", "", "", "")
    trip_s, p95_s, teleports, unfinished, km = (
        mean(run[key] for run in runs) for key in ("mean_trip_s", "p95_trip_s", "teleports", "unfinished", "vehicle_km")
    )
    reroutes = mean(run["reroutes"] / run["vehicles"] for run in runs)
    return (
        f"{trip_s:.1f}",
        by_seed,
        f"{p95_s:.0f}",
        f"{teleports:.0f}",
        f"{reroutes:.2f}",
        f"{unfinished:.0f}",
        f"{km:.0f}",
    )

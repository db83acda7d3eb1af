"""A study's rows as Markdown tables of means over seeds."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from statistics import mean, median

from bdrp_sumo.judging.statistics import judge_alone, paired
from bdrp_sumo.results.batch_folder import Row
from studies.designs import RANKED

HEADINGS = (
    "scenario",
    "case",
    "strategy",
    "trip s",
    "by seed",
    "over the best rival",
    "connected trip s",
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
    lines = [HEADINGS, ("---",) * len(HEADINGS)]
    for names, runs in groups.items():
        rivals = [each for other, each in groups.items() if other[:2] == names[:2] and other != names]
        lines.append((*names, *_figures(runs, rivals if names[2] == "bdrp" else [])))
    return _markdown(lines)


def accuracy(rows: Sequence[Row]) -> str:
    """The errors of the fast models with no rerouting, and how often the CTM orders two strategies as SUMO does."""
    trips_s: dict[tuple[str, str, str], dict[int, float]] = defaultdict(dict)
    for row in rows:
        trips_s[row["scenario"], row["case"], row["strategy"]][row["seed"]] = row["mean_trip_s"]
    lines: list[Sequence[str]] = [("scenario", "SUMO s", "CTM", "meso", "pairs in another order"), ("---",) * 5]
    errors: dict[str, list[float]] = {"ctm": [], "meso": []}
    clear = wrong = 0
    for name in dict.fromkeys(row["scenario"] for row in rows):
        sumo_s, reversed_pairs = mean(trips_s[name, "sumo", "none"].values()), []
        for model, found in errors.items():
            found.append(mean(trips_s[name, model, "none"].values()) / sumo_s - 1)
        for one, other in combinations(RANKED, 2):
            sumo, ctm = (paired(trips_s[name, each, one], trips_s[name, each, other]) for each in ("sumo", "ctm"))
            if judge_alone(sumo).clear:
                clear += 1
                reversed_pairs += [f"{one} and {other}"] * (sumo.change.mean * ctm.change.mean <= 0)
        wrong += len(reversed_pairs)
        lines.append(
            (name, f"{sumo_s:.0f}", *(f"{each[-1]:+.0%}" for each in errors.values()), ", ".join(reversed_pairs))
        )
    lines.append(("median size", "", *(f"{median(map(abs, each)):.0%}" for each in errors.values()), ""))
    return f"{_markdown(lines)}\n\nThe CTM has SUMO's order in {clear - wrong} of {clear} pairs in which that is clear."


def _markdown(lines: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def over_best_rival(runs: Sequence[Row], rivals: Sequence[Sequence[Row]]) -> str:
    """The ratio of mean trip times, with the 95% interval of the paired differences."""
    ours, *others = ({run["seed"]: run.get("mean_trip_s") for run in each} for each in (runs, *rivals))
    differences = [each for each in (paired(ours, theirs) for theirs in others) if each.change.n == len(runs)]
    if not differences:
        return ""
    percent = min(differences, key=lambda each: each.theirs).percent
    ratio, low, high = (1 + each / 100 for each in percent[:3])
    return f"{ratio:.3f} ({low:.3f} to {high:.3f})" if percent.n > 1 else f"{ratio:.3f}"


def _figures(runs: Sequence[Row], rivals: Sequence[Sequence[Row]]) -> tuple[str, ...]:
    by_seed = " ".join(f"{run['mean_trip_s']:.0f}" if run["status"] == "ok" else "failed" for run in runs)
    if any(run["status"] != "ok" for run in runs):
        return ("", by_seed, "", "", "", "", "", "", "")
    connected_s = [run.get("mean_connected_trip_s") for run in runs]
    trip_s, p95_s, teleports, unfinished, km = (
        mean(run[key] for run in runs) for key in ("mean_trip_s", "p95_trip_s", "teleports", "unfinished", "vehicle_km")
    )
    reroutes = mean(run["reroutes"] / run["vehicles"] for run in runs)
    return (
        f"{trip_s:.1f}",
        by_seed,
        over_best_rival(runs, rivals),
        f"{mean(filter(None, connected_s)):.1f}" if all(connected_s) else "",
        f"{p95_s:.0f}",
        f"{teleports:.0f}",
        f"{reroutes:.2f}",
        f"{unfinished:.0f}",
        f"{km:.0f}",
    )

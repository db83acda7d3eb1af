"""The tables that the product does not print, in Markdown."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from statistics import geometric_mean, mean, median, stdev

from scipy.stats import t

from bdrp_sumo.judging.statistics import judge_alone, paired
from bdrp_sumo.results.batch_folder import Row
from studies.designs import RANKED

_SAVERS = ("device", "tor", "bdrp")
_RIVALS = ("none", "device", "tor")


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


def worlds(rows: Sequence[Row]) -> str:
    """By world: the time that each router saves, and ours over that of each city's best rival in hindsight."""
    trips_s: dict[tuple[str, str], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in sorted(rows, key=lambda row: row["seed"]):
        trips_s[row["case"], row["scenario"]][row["strategy"]].append(row["mean_trip_s"])
    cities = list(dict.fromkeys(row["scenario"] for row in rows))
    lines: list[Sequence[str]] = [("world", *_SAVERS, "ratio", *cities), ("---",) * (len(cities) + 5)]
    for world in dict.fromkeys(row["case"] for row in rows):
        runs = [trips_s[world, city] for city in cities]
        saved = [1 - geometric_mean(_ratios(runs, (name,), ("none",))) for name in _SAVERS]
        logs = [math.log(ratio) for ratio in _ratios(runs, ("bdrp",), _RIVALS)]
        half = t.ppf(0.975, len(logs) - 1) * stdev(logs) / math.sqrt(len(logs))
        ratio = "{:.3f} ({:.3f} to {:.3f})".format(*(math.exp(mean(logs) + side * half) for side in (0, -1, 1)))
        by_city = [f"{geometric_mean(_ratios([each], ('bdrp',), _RIVALS)):.3f}" for each in runs]
        lines.append((world, *(f"{each:.1%}" for each in saved), ratio, *by_city))
    return _markdown(lines)


def _ratios(cities: Sequence[dict[str, list[float]]], ours: tuple[str, ...], theirs: tuple[str, ...]) -> list[float]:
    """For each day of each city. Each side is the city's best strategy among those whose names begin so."""
    ratios = []
    for trips_s in cities:
        above, below = (
            min((each for name, each in trips_s.items() if name.startswith(names)), key=geometric_mean)
            for names in (ours, theirs)
        )
        ratios += [one / other for one, other in zip(above, below, strict=True)]
    return ratios


def _markdown(lines: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)

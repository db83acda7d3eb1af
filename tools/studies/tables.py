"""How well the fast models agree with SUMO, as a Markdown table."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from statistics import mean, median

from bdrp_sumo.judging.statistics import judge_alone, paired
from bdrp_sumo.results.batch_folder import Row
from studies.designs import RANKED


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

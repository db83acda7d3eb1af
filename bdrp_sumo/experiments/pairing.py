"""Whether runs that were made apart can be compared seed by seed."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.results import Result, layout

_MOST_UNSHARED = 0.01
"""Share of the trips that may be in only one run of a pair. The report weighs a smaller loss itself."""
_NAME_THEM = "Give each a name of its own, as in `report before=DIR after=DIR`."


def check_pairs(runs: Sequence[tuple[str, Result]]) -> None:
    """Each run comes with the name of its arm. Raises `BdrpError` with the first reason against a comparison."""
    arms: dict[str, dict[int, Result]] = defaultdict(dict)
    for name, run in runs:
        _check_whole(run)
        _check_same_roads(runs[0][1], run)
        seed = run.summary["seed"]
        if (other := arms[name].setdefault(seed, run)) is not run:
            raise BdrpError(
                f"{other.folder} and {run.folder} are both runs of {name!r} with seed {seed}. {_NAME_THEM} "
                "If they are repeats, start SUMO with another --seed for each."
            )
        _check_same_arm(name, next(iter(arms[name].values())), run)
    for name, seeds in arms.items():
        others = {seed for other in arms.keys() - {name} for seed in arms[other]}
        if others and not others & seeds.keys():
            raise BdrpError(
                f"{name!r} has the seeds {sorted(seeds)} and the others have {sorted(others)}, so no run of it has a "
                "partner. Make each with the same seeds."
            )
    for one, another in combinations(arms.values(), 2):
        for seed in sorted(one.keys() & another.keys()):
            if why := _why_unpaired(one[seed], another[seed]):
                raise BdrpError(f"{one[seed].folder} and {another[seed].folder} cannot be paired: {why}")


def _check_whole(run: Result) -> None:
    if run.summary["ending"] == "running":
        raise BdrpError(f"The run in {run.folder} has not ended.")
    if not (run.folder / layout.TRIPINFO).exists():
        message = f"The run in {run.folder} has no trip times."
        if not run.summary["config"]:
            message += (
                " Start SUMO with --tripinfo-output FILE, close it, and then call controller.close(tripinfo=FILE)."
            )
        raise BdrpError(message)


def _check_same_roads(first: Result, run: Result) -> None:
    both = f"{first.folder} and {run.folder} cannot be paired"
    if first.summary["engine"] != run.summary["engine"]:
        raise BdrpError(f"{both}: one ran in SUMO and the other in the CTM.")
    if first.edges["edge"].tolist() != run.edges["edge"].tolist():
        raise BdrpError(f"{both}: they ran on different networks.")


def _check_same_arm(name: str, first: Result, run: Result) -> None:
    both = f"{first.folder} and {run.folder} are both runs of {name!r}"
    if bool(first.summary["config"]) != bool(run.summary["config"]):
        raise BdrpError(f"{both}, but only one is a Controller's. {_NAME_THEM}")
    ours, theirs = first.summary["settings"], run.summary["settings"]
    for key in ours:
        if key != "seed" and ours[key] != theirs.get(key, ours[key]):
            raise BdrpError(f"{both}, but with {key} = {ours[key]} and {theirs[key]}. {_NAME_THEM}")


def _why_unpaired(*pair: Result) -> str:
    summaries = [run.summary for run in pair]
    one, other = (summary.get("sumo_seed", summary["seed"]) for summary in summaries)
    if one != other:
        return f"SUMO itself had the seeds {one} and {other}. A Controller's seed does not reach SUMO: pass it --seed."
    if any(summary["partial"] for summary in summaries):
        return ""
    sooner, later = sorted(summaries, key=lambda summary: summary["end_s"])
    if sooner["unfinished"] and later["end_s"] - sooner["end_s"] > sooner["settings"]["step_s"]:
        return (
            f"one stopped at about {sooner['end_s']:,.0f} s with {sooner['unfinished']:,} trips unfinished, and the "
            f"other went on to {later['end_s']:,.0f} s. Run both to the same end, or until the roads are empty."
        )
    ours, theirs = (set(run.trips["vehicle"]) for run in pair)
    unshared = len(ours ^ theirs) - sum(summary.get("discarded") or 0 for summary in summaries)
    if unshared > _MOST_UNSHARED * len(ours | theirs):
        return (
            f"they record {len(ours):,} and {len(theirs):,} trips, of which {len(ours & theirs):,} are in both. Give "
            "them the same demand. In a script of your own, also start SUMO with --tripinfo-output.write-unfinished "
            "and --tripinfo-output.write-undeparted."
        )
    return ""

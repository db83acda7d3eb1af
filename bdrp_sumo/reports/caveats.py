"""What must be said beside a verdict: runs left out, gridlock, unfinished trips, teleports and a fallback."""

from collections.abc import Iterator, Sequence

from bdrp_sumo.reports.page import Text
from bdrp_sumo.reports.runs import StoredRun
from bdrp_sumo.reports.statistics import number
from bdrp_sumo.reports.study import Case, Pair
from bdrp_sumo.reports.words import called, count, listing

UNFINISHED = "An unfinished trip counts only with its time so far, so the true mean is higher."
TELEPORTS = "A teleport lifts a stuck vehicle over the jam, which shortens trips in a way that no driver can."


def flattered(case: Case, pair: Pair) -> str:
    """What the faster of two strategies has more of, that makes trips look short. Empty if nothing."""
    faster, slower = (pair.ours, pair.theirs) if pair.difference.change.mean < 0 else (pair.theirs, pair.ours)
    found = []
    for key, noun in (("unfinished", "unfinished trips"), ("teleports", "teleports")):
        more = case.difference(faster, slower, key)
        if more.change.mean > 0:
            found.append(f"{noun} ({number(more.ours)} a run against {number(more.theirs)})")
    return f"{called(faster)} may be flattered by more {listing(found)}." if found else ""


def case_caveats(case: Case) -> Iterator[Text]:
    if left_out := _seeds(case, [run for run in case.all_runs if run.problem]):
        yield Text(
            f"{left_out}. They are in no mean, and a difference uses only the seeds that both strategies completed. "
            "If the failures came from heavy traffic, this flatters the strategy that failed. See “Every run”.",
            "warning",
            "Runs are left out:",
        )
    if gridlocked := _seeds(case, [run for run in case.all_runs if run.gridlocked and not run.problem]):
        yield Text(
            f"{gridlocked}. These runs are counted, with each stuck trip's time up to the moment the run was stopped.",
            "warning",
            "Gridlock:",
        )
    for key, head, meaning in (("unfinished", "Unfinished trips", UNFINISHED), ("teleports", "Teleports", TELEPORTS)):
        means = {strategy: case.mean(strategy, key).mean for strategy in case.strategies}
        if any(mean > 0 for mean in means.values()):
            some = [f"{number(mean)} under {called(strategy)}" for strategy, mean in means.items() if mean > 0]
            each = listing(some + ["0 otherwise"] * (len(some) < len(means)), 20)
            yield Text(f"{each}. {meaning}", "warning", f"{head} in a run, on average:")


def sweep_caveats(cases: Sequence[Case]) -> Iterator[Text]:
    """In brief. Each case's own section has the details."""
    runs = [run for case in cases for run in case.all_runs]
    if failed := [run for run in runs if run.problem]:
        yield Text(
            f"{_tally(failed)}. They are in no mean, and a difference uses only the seeds that both strategies "
            "completed. See “Every run”.",
            "warning",
            f"{len(failed)} of {count(len(runs), 'run')} left out:",
        )
    for head, hit, meaning in (
        ("Gridlock", [run for run in runs if run.gridlocked and not run.problem], "These runs are counted."),
        ("Unfinished trips", [run for run in runs if run.value("unfinished")], UNFINISHED),
        ("Teleports", [run for run in runs if run.value("teleports")], TELEPORTS),
    ):
        if hit:
            yield Text(f"{_tally(hit)}. {meaning}", "warning", f"{head} in {len(hit)} of {count(len(runs), 'run')}:")


def engine_caveats(runs: Sequence[StoredRun]) -> Iterator[Text]:
    if fallen := [run for run in runs if run.row.get("fallback")]:
        share = "" if len(fallen) == len(runs) else f" in {len(fallen)} of {count(len(runs), 'run')}"
        yield Text(
            f"The cell transmission model (CTM) ran in its place{share}. The cause: {fallen[0].row['fallback']}",
            "warning",
            "SUMO could not start.",
        )
    elif any(run.row.get("engine") == "ctm" for run in runs):
        yield Text("The CTM is a fast approximation for screening. Confirm in SUMO what you mean to publish.", "note")
    if any((run.row.get("engine"), run.strategy) == ("ctm", "device") for run in runs):
        yield Text("The CTM has none, so only SUMO can judge the real one.", "warning", "The device is an imitation.")


def _seeds(case: Case, runs: Sequence[StoredRun]) -> str:
    seeds = {strategy: [run.seed for run in runs if run.strategy == strategy] for strategy in case.runs}
    return "; ".join(
        f"{len(hit)} of {len(case.runs[strategy])} under {called(strategy)} (seed{'s' * (len(hit) > 1)} {listing(hit)})"
        for strategy, hit in seeds.items()
        if hit
    )


def _tally(runs: Sequence[StoredRun]) -> str:
    names = [run.strategy for run in runs]
    return listing(f"{names.count(name)} under {called(name)}" for name in dict.fromkeys(names))

"""What must be said beside a verdict: runs left out, gridlock, lost vehicles, unfinished trips and teleports."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean
from typing import Literal

from bdrp_sumo.judging.conditions import Unlike, handicaps
from bdrp_sumo.judging.pairs import MISSING, Doubt, Pair, is_telling
from bdrp_sumo.judging.runs import SHORTENING, UNRECORDED, StoredRun
from bdrp_sumo.judging.study import Case, spell
from bdrp_sumo.model.strategies import record_of
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.page.words import called, count, listing, number, seeds_named, sentences
from bdrp_sumo.results.layout import SUMMARY
from bdrp_sumo.results.summary import imperfections, reroutes_kept

_MOST_CONDITIONS = 5
_MOST_LINKS = 10
_MEANINGS = {
    "removed": "A vehicle that SUMO took off the road counts only with its time until then.",
    "discarded": "A vehicle that SUMO never let depart is in no mean.",
    UNRECORDED: "The records are incomplete, and the means cover only the trips in them.",
    "unfinished": "An unfinished trip counts only with its time so far, so the true mean is higher.",
    "teleports": "A teleport lifts a stuck vehicle over the jam, which shortens trips in a way that no driver can.",
}
_COUNTS = {key: (noun.capitalize(), _MEANINGS[key]) for key, noun in SHORTENING.items()}


def doubts(pair: Pair) -> str:
    """Sentences on all else that could explain the pair's difference. Empty if nothing could."""
    return sentences(_flattery(pair), _unlike(pair))


def _flattery(pair: Pair) -> str:
    if not pair.doubts:
        return ""
    surplus = listing(map(_surplus, pair.doubts))
    if any(doubt.decisive for doubt in pair.doubts):
        return f"But {called(pair.faster)} has more {surplus}, and that could explain it."
    return f"{called(pair.faster)} may be flattered by more {surplus}."


def _unlike(pair: Pair) -> str:
    if not pair.unlike:
        return ""
    what = listing(map(_condition, pair.unlike), _MOST_CONDITIONS)
    return f"The runs also differ in {what}" + (", and that could explain it." if pair.unfair else ".")


def _condition(unlike: Unlike) -> str:
    return f"{unlike.what} ({' against '.join(map(spell, unlike.values))})" if unlike.values else unlike.what


def _surplus(doubt: Doubt) -> str:
    if doubt.kind == MISSING:
        return f"missing trips (up to {number(doubt.faster)} more in a seed)"
    return f"{SHORTENING[doubt.kind]} ({number(doubt.faster)} per run, against {number(doubt.slower)})"


def run_caveats(run: StoredRun) -> Iterator[Text]:
    for key, (head, meaning) in _COUNTS.items():
        if amount := run.fact(key):
            noun = head.lower() if amount > 1 else re.sub(r"s\b", "", head.lower())
            yield Text(meaning, "warning" if is_telling([run], key) else "note", f"{number(amount)} {noun}.")


def study_caveats(cases: Sequence[Case]) -> Iterator[Text]:
    """Those that could change the conclusion. A run that serves several cases counts once."""
    runs = list({run.row.get("folder") or run: run for case in cases for run in case.all_runs}.values())
    counted = [run for run in runs if not run.problem]
    if failed := [run for run in runs if run.problem]:
        text = "They are in no mean. If the failures came from heavy traffic, this flatters the strategy that failed."
        yield Text(f"{_seeds(runs, failed)}. {text}", "warning", "Runs are left out:", links=run_links(failed))
    if locked := [run for run in counted if run.gridlocked]:
        text = f"{_seeds(runs, locked)}. Each stuck trip counts with its time until the run was stopped."
        yield Text(text, "warning", "Gridlock:", links=run_links(locked))
    yield from (_count(counted, key, "warning") for key in _COUNTS if is_telling(counted, key))


def small_counts(case: Case) -> Iterator[Text]:
    """The lost vehicles, unfinished trips and teleports that are too few for `study_caveats`."""
    runs = case.counted_runs
    for key in _COUNTS:
        if any(run.value(key) for run in runs) and not is_telling(runs, key):
            yield _count(runs, key, "note")


def _count(runs: Sequence[StoredRun], key: str, kind: Literal["warning", "note"]) -> Text:
    head, meaning = _COUNTS[key]
    names = dict.fromkeys(run.strategy for run in runs)
    means = {name: fmean(run.value(key) or 0 for run in runs if run.strategy == name) for name in names}
    some = [f"{number(mean)} under {called(name)}" for name, mean in means.items() if mean > 0]
    if len(some) < len(means):
        some.append("0 otherwise")
    hit = sum(bool(run.value(key)) for run in runs)
    return Text(f"on average, {listing(some, 20)}. {meaning}", kind, f"{head} in {hit} of {count(len(runs), 'run')}:")


def run_links(runs: Sequence[StoredRun]) -> list[tuple[str, Path]]:
    """To the first few of these runs: each one's summary, or the log of one that has none."""
    files = ((run, run.folder / SUMMARY if run.summary else run.log) for run in runs[:_MOST_LINKS])
    return [(f"{run.strategy}, seed {run.seed}", file) for run, file in files if file]


def which_trips(runs: Sequence[StoredRun]) -> Iterator[Text]:
    """What is left out of the figures, and which figures cannot leave it out."""
    if not (run := next((run for run in runs if run.measured), None)):
        return
    whole = ["Teleports", "discarded vehicles", "congestion", "traffic counts"]
    if not run.measured_flows:
        whole.append("the flows on roads")
    text = f"{listing(whole)} are those of all traffic in the whole run."
    if not (run.selection.types or run.selection.window):
        text = "No router can steer the others. The report gives them apart, by vehicle type."
    yield Text(text, "note", f"Only {run.measured} are measured.")


def engine_caveats(runs: Sequence[StoredRun]) -> Iterator[Text]:
    if fallen := [run for run in runs if run.row.get("fallback")]:
        share = "" if len(fallen) == len(runs) else f" in {len(fallen)} of {count(len(runs), 'run')}"
        yield Text(
            f"The CTM, a fast approximation, ran in its place{share}. The cause: {fallen[0].row['fallback']}",
            "warning",
            "SUMO could not start.",
        )
    elif any(run.row.get("engine") == "ctm" for run in runs):
        yield Text("The CTM is a fast approximation for screening. Confirm in SUMO what you mean to publish.", "note")
    if any(run.row.get("engine") == "ctm" and record_of(run.strategy).uses_device for run in runs):
        yield Text("The CTM has none, so only SUMO can judge the real one.", "warning", "The device is an imitation.")
    summaries = [run.summary for run in runs if run.summary]
    if any(record_of(each["strategy"]).uses_device for each in summaries) and any(map(imperfections, summaries)):
        yield Text("Delay, noise and lost messages hamper only the others.", "note", "The device has perfect data.")


def setup_caveats(runs: Sequence[StoredRun]) -> Iterator[Text]:
    """Where a study is not what its command says: a rival that was held back, or an incident that never happened."""
    held_back = {re.sub(r"[\d,]", "", warning): warning for run in runs for warning in handicaps(run)}
    if held_back:
        hit = [run for run in runs if handicaps(run)]
        yield Text(" ".join(held_back.values()), "warning", links=run_links(hit))
    missed = [set(run.missed_incidents) for run in runs if run.missed_incidents]
    if missed:
        incidents = listing(sorted(map(spell, set.union(*missed))), _MOST_CONDITIONS)
        where = "" if len(missed) == len(runs) else f" in {len(missed)} of {count(len(runs), 'run')}"
        yield Text(
            f"No vehicle was on its way at the time of {incidents}.", "warning", f"An incident had no effect{where}."
        )


def unkept_reroutes(runs: Sequence[StoredRun]) -> Iterator[Text]:
    unkept = [run for run in runs if run.summary and not reroutes_kept(run.summary)]
    if names := dict.fromkeys(run.strategy for run in unkept):
        yield Text(f"The single reroutes of {listing(names)} are not kept: reroutes.csv does not list them.", "note")


def _seeds(runs: Sequence[StoredRun], hit: Sequence[StoredRun]) -> str:
    """Such as "2 of 5 under bdrp (seeds 1 and 4)"."""
    parts = []
    for name in dict.fromkeys(run.strategy for run in hit):
        seeds = [run.seed for run in hit if run.strategy == name]
        total = sum(run.strategy == name for run in runs)
        parts.append(f"{len(seeds)} of {total} under {called(name)} ({seeds_named(list(dict.fromkeys(seeds)))})")
    return "; ".join(parts)

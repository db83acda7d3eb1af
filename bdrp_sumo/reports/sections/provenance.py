"""What a referee needs to check the figures: terms, statistics, settings, versions, and every paired difference."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.differences import paired_differences
from bdrp_sumo.judging.pooling import pools_of
from bdrp_sumo.judging.runs import StoredRun, as_typed
from bdrp_sumo.judging.selection import WHO_TAKES_ADVICE
from bdrp_sumo.judging.study import INCIDENTS, Study, spell
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import RIVALS, record_of, split_variant
from bdrp_sumo.reports.page.blocks import Block, Section, Table, Text
from bdrp_sumo.reports.page.words import ENGINE_NAMES, called, count, listing, number, seeds_named, span
from bdrp_sumo.reports.sections.accidents import how_drawn
from bdrp_sumo.reports.sections.again import config_of
from bdrp_sumo.reports.sections.caveats import run_links
from bdrp_sumo.reports.sections.rivals import sentences as rival_sentences
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.layout import TABLES

_MOST_WARNINGS = 20
_SETTINGS = {setting.name: setting for setting in fields(Settings)}


def engines(runs: Iterable[StoredRun]) -> str:
    names = dict.fromkeys(run.row.get("engine") for run in runs)
    return listing(ENGINE_NAMES[name] for name in names if name in ENGINE_NAMES)


def terms(runs: Sequence[StoredRun]) -> Iterator[Block]:
    text = (
        "runs from when a vehicle is due to depart until it arrives. An unfinished trip counts with its time so far. "
        "Time to clear runs from the start to the last arrival."
    )
    if any(run.fact("mean_time_loss_s") is not None for run in runs):
        text += (
            " Driving time leaves out the wait to depart. Time loss is the part of it spent below the ideal speed, and "
            "a stop is an unplanned fall below 0.1 m/s. Vehicle-kilometres and emissions are totals for a run."
        )
    yield Text(text, head="Trip time")
    summaries = {run.strategy: run.summary for run in (*runs, *(run for run in runs if run.summary))}
    for name, summary in summaries.items():
        yield Text(_described(name, summary), head=f"{called(name)}:")


def _described(name: str, summary: dict[str, Any]) -> str:
    """The name may be one that the user gave to stored runs."""
    base, _ = split_variant(name)
    record = record_of(base if base in RIVALS else summary.get("strategy", base))
    text = record.about or "A strategy of your own."
    if str(name) != name:
        text = f"{as_typed(name)}. {text}"
    if summary and not summary["config"]:
        text += " It ran in a script of your own, under a Controller."
    return text


def _equations(values: Mapping[str, str]) -> str:
    return "; ".join(f"{name} = {value}" for name, value in values.items())


def scenarios(study: Study) -> str:
    return listing(dict.fromkeys(case.place for case in study.cases), 3)


def trips(runs: Sequence[StoredRun]) -> str:
    return span([run.summary.get("loaded") or run.fact("vehicles") or 0 for run in runs])


def demand(runs: Sequence[StoredRun]) -> str:
    """A sentence on the traffic and the network of these runs of one scenario."""
    kind = "synthetic, with " if any(run.provenance.get("synthetic") for run in runs) else ""
    text = f"The demand is {kind}{trips(runs)} vehicles"
    with suppress(BdrpError):
        length_m = runs[0].edges["length_m"]
        text += f", on a network of {count(len(length_m), 'edge')} and {number(length_m.sum() / 1000, 'km')}"
        if runs[0].summary.get("map_credit"):
            text += " from OpenStreetMap"
    return f"{text}."


def methods(study: Study) -> Iterator[Text]:
    """A paragraph for a paper."""
    runs = [run for run in study.runs if run.summary]
    if not runs:
        return
    seeds = list(dict.fromkeys(run.seed for run in study.runs))
    counted = len(seeds) > 2 and seeds == list(range(seeds[0], seeds[0] + len(seeds)))
    named = f"seeds {seeds[0]} to {seeds[-1]}" if counted else seeds_named(seeds, 30)
    strategies = dict.fromkeys(run.strategy for run in study.runs)
    sentences = [
        f"We simulated {scenarios(study)} in {engines(runs)} under "
        f"{listing((called(name, explained=True) for name in strategies), 30)}, with {named}."
    ]
    places = {case.scenario: case.place for case in study.cases}
    for scenario, place in places.items():
        if own := [run for run in runs if run.row["scenario"] == scenario]:
            sentences.append(demand(own) if len(places) == 1 else f"{place}: {demand(own)}")
    if varied := [name for name in study.swept if not (study.drawn and name == INCIDENTS)]:
        sentences.append(f"We varied {listing(varied)}.")
    if study.drawn:
        sentences.append(how_drawn(study).text)
    changed = changed_settings([run for run in runs if not study.drawn or run.row[INCIDENTS] == "none"])
    sentences.append(f"Settings were the defaults{f' but for {changed}' if changed else ''}.")
    sentences += [f"{name} had {text}." for name, text in _parameters(runs).items()]
    if options := sumo_options(runs):
        sentences.append(f"SUMO was also given {options}.")
    sentences += [f"{text.head} {text.text}" for text in rival_sentences(study.cases) if len(study.cases) == 1]
    sentences.append(
        "Trip time runs from the scheduled departure to the arrival; unfinished trips count with their time so far."
    )
    if study.measured:
        sentences.append(f"Only {study.measured} were measured.")
    if study.comparisons:
        sentences.append("Differences are paired by seed, with 95% intervals from Student's t.")
    if pools_of(study):
        skew = ", and its interval is widened for skewness by Hall's transformation" if study.drawn else ""
        sentences.append(f"A pooled difference adds up each seed's trips over the cases{skew}.")
    if failed := sum(bool(run.problem) for run in study.runs):
        sentences.append(f"Of {len(study.runs)} runs, {failed} gave no result and are left out.")
    yield Text(" ".join([*sentences, f"The software was {listing(_versions(runs))}."]))


def method(comparisons: int) -> Iterator[Block]:
    yield Text(
        "fixes a run's random draws, and counts once however many vehicles it has. An interval is Student's t at 95% "
        "on the differences by seed, taken to be roughly normal; a percentage divides it by the other strategy's mean. "
        "If it includes zero there is “no clear difference”, which does not show that the two are equal. Judge by "
        "these intervals, and not by whether those of two means overlap.",
        head="A seed",
    )
    if comparisons:
        among = f", also after Holm's correction over the {comparisons:,} pairs here" if comparisons > 1 else ""
        yield Text(
            f"means that the interval of mean trip time excludes zero{among}. A pair's other measures must survive "
            "Holm's correction among themselves, and far more strictly if its trip time is not clear. So equal "
            "strategies get a clear verdict in at most one study in twenty. Intervals are not corrected. A clear "
            "change is blue if better, and orange if worse.",
            head="Clear",
        )


def setup(runs: Sequence[StoredRun]) -> Iterator[Block]:
    stored = [run for run in runs if run.summary]
    configs = dict.fromkeys(config_of(run) for run in stored if run.summary.get("config"))
    facts = {
        "Config": " | ".join(configs),
        "Demand": " | ".join(dict.fromkeys(filter(None, (run.provenance.get("synthetic") for run in stored)))),
        "Engine": engines(runs),
        "Seeds": listing(dict.fromkeys(run.seed for run in runs), 30),
        "Changed settings": changed_settings(stored) or ("none" if stored else ""),
        **{f"Parameters of {name}": text for name, text in _parameters(stored).items()},
        "Options for SUMO": sumo_options(stored),
        "Versions": ", ".join(_versions(stored)),
    }
    blocks: list[Block] = [Table("Setup", [], [[name, text] for name, text in facts.items() if text], text_columns=2)]
    if values := _equations(_values(stored)):
        blocks.append(Text(values, "note", "All settings that these strategies read:"))
    yield Section("Setup", blocks, folded=True)


def _values(runs: Sequence[StoredRun]) -> dict[str, str]:
    """The settings of the study, without those that a variant's name or the device's tuning stands for."""
    found: dict[str, list[Any]] = {}
    for run in runs:
        base, own = split_variant(run.strategy)
        record = record_of(base if base in RIVALS else run.summary["strategy"])
        settings = run.summary["settings"] | {"incidents": run.incidents}
        if run.provenance:
            settings["avoid"] = run.provenance["avoid"]
            settings["script"] = run.provenance.get("script")
        settings |= {name: run.row[name] for name in WHO_TAKES_ADVICE if name in run.row}  # One run may serve several.
        for name, value in settings.items():
            if name in _SETTINGS and not (
                record.ignores(name) or name in own or name in ("strategy", "seed", "engine")
            ):
                found.setdefault(name, []).append(value)
    return {name: _distinct(values) for name, values in found.items()}


def changed_settings(runs: Sequence[StoredRun], besides: Sequence[str] = ()) -> str:
    values = {name: text for name, text in _values(runs).items() if name not in besides}
    return _equations({name: text for name, text in values.items() if text != spell(_SETTINGS[name].default)})


def _parameters(runs: Sequence[StoredRun]) -> dict[str, str]:
    """The parameters of each of the user's own strategies. Their defaults are not recorded."""
    found: dict[str, dict[str, list[Any]]] = {}
    for run in runs:
        for name, value in run.summary.get("settings", {}).items():
            if name not in _SETTINGS:
                found.setdefault(run.strategy, {}).setdefault(name, []).append(value)
    return {strategy: _equations({name: _distinct(own[name]) for name in own}) for strategy, own in found.items()}


def sumo_options(runs: Sequence[StoredRun]) -> str:
    given = (" ".join(run.sumo_args) for run in runs)
    return " | ".join(filter(None, dict.fromkeys(given)))


def _versions(runs: Sequence[StoredRun]) -> list[str]:
    return sorted({f"{name} {version}" for run in runs for name, version in run.summary["versions"].items() if version})


def run_warnings(runs: Sequence[StoredRun]) -> Iterator[Block]:
    """Warnings that differ only in their numbers stand once, with links to their runs."""
    found: dict[str, list[tuple[str, StoredRun]]] = {}
    for run in runs:
        for warning in run.summary.get("warnings", ()):
            found.setdefault(re.sub(r"\d[\d,]*", "", warning), []).append((warning, run))
    texts = []
    for alike in sorted(found.values(), key=len, reverse=True)[:_MOST_WARNINGS]:
        differ = len({warning for warning, _ in alike}) > 1
        head = f"In {count(len(alike), 'run')}{', as in the first' if differ else ''}:"
        texts.append(Text(alike[0][0], "note", head, links=run_links([run for _, run in alike])))
    if len(found) > _MOST_WARNINGS:
        texts.append(Text("The rest are in each run's summary.json.", "note"))
    yield Section(f"{count(len(found), 'warning')} from the runs", texts, folded=True)


def _distinct(values: Iterable[Any]) -> str:
    return " | ".join(dict.fromkeys(map(spell, values)))


def save_differences(out: Path, study: Study) -> Iterator[Text]:
    """Write one file with the means and intervals, and one with each seed. Gives the links to them."""
    means, seeds = paired_differences(study.cases)
    if not means:
        return
    (out / TABLES).mkdir(parents=True, exist_ok=True)
    for name, rows, text in (
        ("paired-differences.csv", means, "has every measure for every pair of strategies, with its interval."),
        ("paired-differences-by-seed.csv", seeds, "has the same for each seed."),
    ):
        write_rows(out / TABLES / name, [rows[0], *(row.values() for row in rows)])
        yield Text(text, "note", name, out / TABLES / name)

"""How the figures were made: terms, statistics, engine, settings and versions."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Study, spell
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DEVICE, DEVICE_TUNED, RIVALS, record_of, split_variant
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.words import ENGINE_NAMES, called, count, listing, seeds_named, strategy_cell
from bdrp_sumo.reports.sections.rivals import sentences as rival_sentences

_MOST_WARNINGS = 20
_SETTINGS = {setting.name: setting for setting in fields(Settings)}


def engines(runs: Iterable[StoredRun]) -> str:
    names = dict.fromkeys(run.row.get("engine") for run in runs)
    return listing(ENGINE_NAMES[name] for name in names if name in ENGINE_NAMES)


def terms(runs: Sequence[StoredRun]) -> Iterator[Block]:
    yield Text(
        "runs from the moment a vehicle is due to depart until it arrives, so it includes the wait to get onto the "
        "road. An unfinished trip counts with its time so far. Only one trip in twenty is longer than the 95th "
        "percentile. Time to clear runs from the start to the last arrival.",
        head="Trip time",
    )
    summaries = {run.strategy: run.summary for run in (*runs, *(run for run in runs if run.summary))}
    rows: Rows = [[strategy_cell(name), _described(name, summary)] for name, summary in summaries.items()]
    if any(run.fact("mean_time_loss_s") is not None for run in runs):
        yield Text(
            "is the trip time without the wait to depart. Time loss is the part of it that was lost by driving below "
            "the ideal speed, and a stop is a fall below 0.1 m/s that was not planned. Vehicle-kilometres and "
            "emissions are totals for a run.",
            head="Driving time",
        )
    yield Table("Strategies", ["Strategy", "What it does"], rows, text_columns=2)


def _described(name: str, summary: dict[str, Any]) -> str:
    """The name may be one that the user gave to stored runs."""
    base, changes = split_variant(name)
    record = record_of(base if base in RIVALS else summary.get("strategy", base))
    text = record.about or "A strategy of your own."
    if changes:
        text += f" Here with {_equations(changes)}."
    if summary and not summary["config"]:
        text += " It ran in a script of your own, under a Controller."
    return text


def _equations(values: Mapping[str, str]) -> str:
    return "; ".join(f"{name} = {value}" for name, value in values.items())


def scenarios(study: Study) -> str:
    return listing(dict.fromkeys(case.place for case in study.cases), 3)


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
    if study.swept:
        sentences.append(f"We varied {listing(study.swept)}.")
    changed = _changed(runs)
    sentences.append(f"Settings were the defaults{f' but for {changed}' if changed else ''}.")
    sentences += [f"{name} had {text}." for name, text in _parameters(runs).items()]
    if options := _sumo_options(runs):
        sentences.append(f"SUMO was also given {options}.")
    sentences += [f"{text.head} {text.text}" for text in rival_sentences(study.cases[0]) if len(study.cases) == 1]
    sentences.append(
        "Trip time runs from the scheduled departure to the arrival; unfinished trips count with their time so far."
    )
    if study.comparisons:
        sentences.append("Differences are paired by seed, with 95% intervals from Student's t.")
    if failed := sum(bool(run.problem) for run in study.runs):
        sentences.append(f"Of {len(study.runs)} runs, {failed} gave no result and are left out.")
    yield Text(" ".join([*sentences, f"The software was {listing(_versions(runs))}."]))


def method(comparisons: int) -> Iterator[Block]:
    yield Text(
        "fixes a run's random draws. Strategies are compared seed by seed, on the same scenario, settings and engine, "
        "and each seed counts once however many vehicles it has. An interval is Student's t at 95% on those "
        "differences, which it takes to be roughly normal; percentages divide it by the other strategy's mean. "
        "“No clear difference” means that the interval includes zero. It does not show that two "
        "strategies are equal: more seeds may part them. Intervals cover the luck of the seed, and not how well the "
        "scenario or the engine matches real traffic.",
        head="A seed",
    )
    if comparisons:
        yield Text(
            "means more than an interval that excludes zero, since among many comparisons some do so by chance. Mean "
            f"trip time must survive Holm's correction over the {count(comparisons, 'pair')} compared here. The other "
            "measures of a pair must survive it among themselves, and need far stronger evidence if its trip time is "
            "not clear. So equal strategies get a clear verdict in at most one study in twenty. A difference that "
            "falls short is marked †. The intervals are not corrected.",
            head="Clear",
        )


def setup(runs: Sequence[StoredRun]) -> Iterator[Block]:
    stored = [run for run in runs if run.summary]
    configs = dict.fromkeys(run.summary["config"] for run in stored if run.summary.get("config"))
    facts = {
        "Config": " | ".join(configs),
        "Demand": " | ".join(dict.fromkeys(filter(None, map(_demand_label, configs)))),
        "Engine": engines(runs),
        "Seeds": listing(dict.fromkeys(run.seed for run in runs), 30),
        "Changed settings": _changed(stored) or ("none" if stored else ""),
        **{f"Parameters of {name}": text for name, text in _parameters(stored).items()},
        "Options for SUMO": _sumo_options(stored),
        "Versions": ", ".join(_versions(stored)),
    }
    yield Table("Setup", [], [[name, text] for name, text in facts.items() if text], text_columns=2)
    if rows := [[name, text, _SETTINGS[name].metadata["about"]] for name, text in _values(stored).items()]:
        table = Table("Settings", ["Setting", "Value", "Meaning"], rows, text_columns=3)
        yield Section("All settings", [table], folded=True)


def _values(runs: Sequence[StoredRun]) -> dict[str, str]:
    """The settings of the study, without those that a variant's name or the device's tuning stands for."""
    found: dict[str, list[Any]] = {}
    for run in runs:
        base, own = split_variant(run.strategy)
        for name, value in run.summary.get("settings", {}).items():
            tuned = base == DEVICE_TUNED.name and name in DEVICE.reads
            if name in _SETTINGS and not (tuned or name in own or name in ("strategy", "seed", "engine")):
                found.setdefault(name, []).append(value)
    return {name: _distinct(values) for name, values in found.items()}


def _changed(runs: Sequence[StoredRun]) -> str:
    return _equations({name: text for name, text in _values(runs).items() if text != spell(_SETTINGS[name].default)})


def _parameters(runs: Sequence[StoredRun]) -> dict[str, str]:
    """The parameters of each of the user's own strategies. Their defaults are not recorded."""
    found: dict[str, dict[str, list[Any]]] = {}
    for run in runs:
        for name, value in run.summary.get("settings", {}).items():
            if name not in _SETTINGS:
                found.setdefault(run.strategy, {}).setdefault(name, []).append(value)
    return {strategy: _equations({name: _distinct(own[name]) for name in own}) for strategy, own in found.items()}


def _sumo_options(runs: Sequence[StoredRun]) -> str:
    given = (" ".join(run.summary.get("sumo_args") or ()) for run in runs)
    return " | ".join(filter(None, dict.fromkeys(given)))


def _versions(runs: Sequence[StoredRun]) -> list[str]:
    return sorted({f"{name} {version}" for run in runs for name, version in run.summary["versions"].items() if version})


def run_warnings(runs: Sequence[StoredRun]) -> Iterator[Block]:
    warnings = Counter(warning for run in runs for warning in run.summary.get("warnings", ()))
    if warnings:
        rows = [[Cell(count(times, "run")), text] for text, times in warnings.most_common(_MOST_WARNINGS)]
        more = "The rest are in each run's summary.json." if len(warnings) > _MOST_WARNINGS else ""
        table = Table("Warnings", ["In", "Warning"], rows, more, text_columns=2)
        yield Section(f"{count(len(warnings), 'warning')} from the runs", [table], folded=True)


def _demand_label(config: str) -> str:
    """A scenario with made-up demand says so in a comment at the top of its config."""
    try:
        with Path(config).open(encoding="utf-8", errors="replace") as file:
            comment = re.search("<!--(.*?)-->", file.read(2000), re.DOTALL)
    except OSError:
        return ""
    return comment[1].strip() if comment and "synthetic" in comment[1].lower() else ""


def _distinct(values: Iterable[Any]) -> str:
    return " | ".join(dict.fromkeys(map(spell, values)))

"""How the figures were made: terms, statistics, engine, settings and versions."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from bdrp_sumo.model.settings import Settings
from bdrp_sumo.reports.page import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.runs import StoredRun
from bdrp_sumo.reports.study import spell
from bdrp_sumo.reports.words import ENGINE_NAMES, count, listing, strategy_cell

_MOST_WARNINGS = 20
_STRATEGIES = {
    "none": "No rerouting: every vehicle keeps the scenario's own route.",
    "device": "SUMO's rerouting device: each vehicle takes the route that has lately been fastest.",
    "bdrp": "Bidding-based dynamic route planning, with bids priced on a forecast of the traffic.",
    "bdrp-paper": "Bidding-based dynamic route planning as Liu et al. (2022) published it.",
    "ssp": "The shortest route, chosen once.",
    "tsp": "One of the K best routes, drawn once.",
    "lsp": "A logit choice among the best routes, made once.",
    "dsp": "The route that is fastest now, chosen again at every step.",
    "tor": "The time-optimal route, with queues on arrival, at every step. A reconstruction from the paper.",
    "hdp": "Each vehicle replans alone on a hierarchy of roads. A reconstruction from the paper.",
}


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
    names = dict.fromkeys(run.strategy for run in runs)
    rows: Rows = [[strategy_cell(name), _STRATEGIES.get(name, "A strategy of your own.")] for name in names]
    yield Table(["Strategy", "What it does"], rows, text_columns=2)


def method(comparisons: int) -> Iterator[Block]:
    yield Text(
        "fixes a run's random draws. Strategies are compared seed by seed, on the same scenario, settings and engine, "
        "and each seed counts once however many vehicles it has. An interval is Student's t at 95% on those "
        "differences, which it takes to be roughly normal; percentages divide it by the other strategy's mean. "
        "A difference is clear if its interval excludes zero. “No clear difference” does not show that two "
        "strategies are equal: more seeds may part them. Intervals cover the luck of the seed, and not how well the "
        "scenario or the engine matches real traffic.",
        head="A seed",
    )
    if comparisons > 1:
        yield Text(
            f"Mean trip time is compared in {comparisons} pairs here, and each interval stands alone. Among equal "
            "strategies, one pair in twenty would look clear by chance. A result that does not survive Holm's "
            "correction over all these pairs is marked. Other measures are not corrected, and are descriptive.",
            head="Many comparisons.",
        )


def setup(runs: Sequence[StoredRun]) -> Iterator[Block]:
    summaries = [run.summary for run in runs if run.summary]
    settings = [summary.get("settings", {}) for summary in summaries]
    known = {setting.name: setting for setting in fields(Settings)}
    values = {name: _distinct(each.get(name) for each in settings) for name in (settings[0] if settings else ())}
    values = {name: value for name, value in values.items() if name not in ("strategy", "seed", "engine")}
    changed = [
        f"{name} = {text}" for name, text in values.items() if name in known and text != spell(known[name].default)
    ]
    versions = {f"{name} {version}" for each in summaries for name, version in each["versions"].items() if version}
    configs = dict.fromkeys(summary["config"] for summary in summaries if summary.get("config"))
    facts = {
        "Config": " | ".join(configs),
        "Demand": " | ".join(dict.fromkeys(filter(None, map(_demand_label, configs)))),
        "Engine": engines(runs),
        "Seeds": listing(dict.fromkeys(run.seed for run in runs), 30),
        "Changed settings": "; ".join(changed) or ("none" if summaries else ""),
        "Options for SUMO": _distinct(" ".join(summary.get("sumo_args") or ()) for summary in summaries),
        "Versions": ", ".join(sorted(versions)),
    }
    yield Table([], [[name, text] for name, text in facts.items() if text], text_columns=2)
    rows = [[name, text, known[name].metadata["about"] if name in known else ""] for name, text in values.items()]
    if rows:
        yield Section("All settings", [Table(["Setting", "Value", "Meaning"], rows, text_columns=3)], folded=True)


def run_warnings(runs: Sequence[StoredRun]) -> Iterator[Block]:
    warnings = Counter(warning for run in runs for warning in run.summary.get("warnings", ()))
    if warnings:
        rows = [[Cell(count(times, "run")), text] for text, times in warnings.most_common(_MOST_WARNINGS)]
        more = "The rest are in each run's summary.json." if len(warnings) > _MOST_WARNINGS else ""
        table = Table(["In", "Warning"], rows, more, text_columns=2)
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

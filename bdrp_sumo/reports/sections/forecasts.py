"""How good a strategy's forecast was: the time to go that it predicted, against the time that was then driven."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.statistics import Estimate, estimate, is_number
from bdrp_sumo.reports.figures.charts import forecast_errors
from bdrp_sumo.reports.page.blocks import Block, Cell, Rows, Section, Table, Text
from bdrp_sumo.reports.page.files import FigureFiles
from bdrp_sumo.reports.page.words import mean_cell, number, number_cell, strategy_cell

_Records = Sequence[Mapping[str, Any]]  # One for each seed.
_HEADER = ("Predictions", "Error", "Error of a guess on empty roads")
_ERROR = (
    "The error is the gap between the predicted and the driven time to go, summed over all predictions, as a share of "
    "the driven time."
)


def accuracy(figures: FigureFiles, runs: Sequence[StoredRun], *, drawn: bool = True) -> Iterator[Block]:
    """Nothing for strategies that make no forecast."""
    found: dict[str, list[Mapping[str, Any]]] = {}
    for run in runs:
        if run.fact(("forecast", "predictions")) and run.fact(("forecast", "error")) is not None:
            found.setdefault(run.strategy, []).append(run.facts["forecast"])
    if not found:
        return
    yield _sentence(*next(iter(found.items())))
    spans = {name: ahead for name, seeds in found.items() if (ahead := _by_time_ahead(seeds))}
    rows: Rows = []
    for name, seeds in found.items():
        bias = mean_cell(_percent(seeds, "bias"), "%", signed=True)
        rows.append([strategy_cell(name), "any", *_cells(seeds), bias])
        rows += [[strategy_cell(name), span, *_cells(each), ""] for span, each in spans.get(name, {}).items()]
    caption = f"{_ERROR} The bias is the same with its sign."
    table = Table("Forecast error", ["Strategy", "Time ahead", *_HEADER, "Bias"], rows, caption, text_columns=2)
    if spans and drawn:
        errors = {name: {s: _percent(seeds, "error") for s, seeds in ahead.items()} for name, ahead in spans.items()}
        name, ahead = next(iter(spans.items()))
        figure = forecast_errors(errors, {span: _percent(seeds, "free_flow_error") for span, seeds in ahead.items()})
        caption = f"The guess on empty roads is for the same trips as {name}'s predictions."
        yield figures.plate(figure, "Forecast error by time ahead", caption)
    yield Section("As a table", [table], folded=True)


def _sentence(strategy: str, seeds: _Records) -> Text:
    error, guess, bias = (_percent(seeds, key).mean for key in ("error", "free_flow_error", "bias"))
    text = f"A guess on empty roads would have been off by {number(guess, '%')}"
    text += ", so the forecast was no better." if guess <= error else "."
    if bias:
        text += (
            f" On balance {strategy} predicted {number(abs(bias), '%')} too {'little' if bias < 0 else 'much'} time."
        )
    return Text(text, head=f"The time to go that {strategy} predicted was off by {number(error, '%')}.")


def _by_time_ahead(seeds: _Records) -> dict[str, _Records]:
    """Spans in which no seed made a prediction are left out."""
    found: dict[str, list[Mapping[str, Any]]] = {}
    for seed in seeds:
        start = "0"
        for span in seed.get("by_time_ahead") or ():
            end = None if span["up_to_s"] is None else f"{span['up_to_s'] / 60:.3g}"
            found.setdefault(f"{start}–{end} min" if end else f"over {start} min", []).append(span)
            start = end or start
    return {name: spans for name, spans in found.items() if any(span["predictions"] for span in spans)}


def _cells(seeds: _Records) -> list[Cell]:
    predictions = number_cell(round(estimate(seed["predictions"] for seed in seeds).mean))
    return [predictions, *(mean_cell(_percent(seeds, key), "%") for key in ("error", "free_flow_error"))]


def _percent(seeds: _Records, key: str) -> Estimate:
    return estimate(100 * seed[key] for seed in seeds if seed["predictions"] and is_number(seed.get(key)))

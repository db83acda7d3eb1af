"""Our version of the paper's figures."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from bdrp_sumo.experiments.paper import design as read
from bdrp_sumo.experiments.paper.design import (
    AUCTIONS,
    FLEET,
    HANKOU,
    METHODS,
    NGUYEN,
    STEP_S,
    Measure,
    PaperCase,
    PaperResults,
    usual,
)
from bdrp_sumo.judging.runs import Curve, StoredRun
from bdrp_sumo.judging.statistics import estimate
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.reports.figures import style
from bdrp_sumo.reports.figures.charts import trend
from bdrp_sumo.reports.figures.maps import road_map, scale_top
from bdrp_sumo.reports.page.blocks import Plate
from bdrp_sumo.reports.page.words import number, with_interval
from bdrp_sumo.results.reader import Result

_STEPS = f"Steps of {STEP_S:g} s"
_CLEAR = "Steps to clear"
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))


class Figures:
    """Each method gives the plates of one figure, and saves them for print. Cases with failed runs are left out."""

    def __init__(self, study: PaperResults, folder: Path) -> None:
        self._study, self._folder = study, folder

    def figure_5(self) -> Iterator[Plate]:
        if curves := {method: self._left(usual(NGUYEN, method)) for method in self._ran(NGUYEN, METHODS)}:
            figure = _bands(curves, "Vehicles left", style.line_style)
            yield self._plate(figure, "5a", "Vehicles left", f"Nguyen, {FLEET[NGUYEN]:,} vehicles.")
        yield from self._by_size("5b", NGUYEN, METHODS, read.steps_to_clear, _CLEAR)
        yield from self._by_size("5b-trip", NGUYEN, METHODS, read.mean_trip_s, "Mean trip time (s)")

    def figure_6(self) -> Iterator[Plate]:
        for plate in self._by_size("6", NGUYEN, METHODS, read.distributed_s, "Planning time by Eq. 7 (s)", log=True):
            yield plate._replace(caption=read.SHARED_LEDGER)
        yield from self._by_size("6-true", NGUYEN, METHODS, read.planning_s, "True planning time (s)", log=True)

    def figure_8(self) -> Iterator[Plate]:
        curves: dict[str, dict[str, list[Curve]]] = {}
        for method in self._ran(NGUYEN, METHODS[::-1]):
            for result in self._study.results(usual(NGUYEN, method)).values():
                for edge, share in zip(read.exits(result), read.utilisation(result).T, strict=True):
                    name = f"{read.JUNCTION} → {result.edges['to_node'][edge]}"
                    curves.setdefault(method, {}).setdefault(name, []).append(Curve(_since_begin_s(result), share))
        every = [curve for roads in curves.values() for seeds in roads.values() for curve in seeds]
        for method, roads in curves.items():
            looks = _looks(list(roads), ["#0072b2", "#d55e00", "#009e73", "#555"])
            figure = _bands(roads, "Vehicles / storage", looks, spread=True)
            last_used_s = max(curve.time_s[curve.vehicles > 0].max(initial=0) for curve in every)
            top = 1.1 * max(curve.vehicles.max() for curve in every)
            figure.axes[0].set(xlim=(0, last_used_s / STEP_S + 1), ylim=(0, top))
            figure.set_figheight(2.7)
            caption = "Utilisation (Eq. 8). Bands reach from the lowest seed to the highest."
            yield self._plate(figure, f"8-{method}", f"Exits of node {read.JUNCTION} under {method}", caption)

    def figure_10(self) -> Iterator[Plate]:
        runs = {
            method: [*self._study.results(usual(HANKOU, method)).values()] for method in self._ran(HANKOU, AUCTIONS)
        }
        flows = {method: np.mean([run.edges["flow"] for run in seeds], axis=0) for method, seeds in runs.items()}
        for method, flow in flows.items():
            first = runs[method][0]
            figure = road_map(
                StoredRun(first.folder, first.summary).roads(), flow, "Vehicles", top=scale_top(*flows.values())
            )
            caption = f"Hankou, {FLEET[HANKOU]:,} synthetic trips."
            yield self._plate(figure, f"10-{method}", f"Flow under {method}", caption, raster=True)

    def figure_11(self) -> Iterator[Plate]:
        for method in AUCTIONS:
            cases = (PaperCase(HANKOU, method, size) for size in self._study.sizes(HANKOU))
            if curves := {f"{case.fleet_size:,}": self._left(case) for case in filter(self._study.has, cases)}:
                shades = colormaps["viridis"](np.linspace(0.75, 0, len(curves)))
                figure = _bands(curves, "Vehicles left", _looks(list(curves), shades))
                yield self._plate(figure, f"11a-{method}", f"Vehicles left under {method}", "Hankou, by fleet size.")
        yield from self._by_size("11a", HANKOU, AUCTIONS, read.steps_to_clear, _CLEAR)
        if curves := {method: self._left(usual(HANKOU, method)) for method in self._ran(HANKOU, METHODS)}:
            figure = _bands(curves, "Vehicles left", style.line_style)
            yield self._plate(figure, "11a-methods", "Vehicles left", f"Hankou, {FLEET[HANKOU]:,} vehicles.")
        omegas = self._study.omegas()
        series = {
            method: {omega: PaperCase(HANKOU, method, FLEET[HANKOU], omega) for omega in omegas} for method in AUCTIONS
        }
        series["tor"] = dict.fromkeys(omegas, usual(HANKOU, "tor"))
        x_label = "ω (0 is selfish, 1 the common good)"
        yield from self._trend("11b", series, x_label, read.steps_to_clear, _CLEAR)
        yield from self._trend("11b-trip", series, x_label, read.mean_trip_s, "Mean trip time (s)")

    def figure_12(self) -> Iterator[Plate]:
        for method in self._ran(HANKOU, AUCTIONS):
            results = self._study.results(usual(HANKOU, method)).values()
            before, after = np.concatenate([read.replannings(result) for result in results], axis=1)
            drop = with_interval(estimate(map(read.price_drop_percent, results)), "%")
            caption = (
                f"{len(before):,} replannings over all seeds. The price falls by {drop}. "
                "Both prices are the planner's own estimates, so this is no gain over a baseline."
            )
            figure = _before_and_after(before, after, style.colour(method))
            yield self._plate(figure, f"12-{method}", f"Replannings under {method}", caption, raster=True)

    def _ran(self, scenario: str, methods: Iterable[str]) -> list[str]:
        return [method for method in methods if self._study.has(usual(scenario, method))]

    def _left(self, case: PaperCase) -> list[Curve]:
        results = self._study.results(case).values()
        return [Curve(_since_begin_s(each), each.summary["vehicles"] - each.steps["arrived"]) for each in results]

    def _by_size(
        self, name: str, scenario: str, methods: Sequence[str], measure: Measure, label: str, *, log: bool = False
    ) -> Iterator[Plate]:
        sizes = self._study.sizes(scenario)
        series = {method: {float(size): PaperCase(scenario, method, size) for size in sizes} for method in methods}
        return self._trend(name, series, f"Vehicles on {scenario.title()}", measure, label, log=log)

    def _trend(
        self,
        name: str,
        series: Mapping[str, Mapping[float, PaperCase]],
        x_label: str,
        measure: Measure,
        label: str,
        *,
        log: bool = False,
    ) -> Iterator[Plate]:
        points, gaps = {}, []
        for method, cases in series.items():
            values = {
                x: self._study.values(case, measure).values() for x, case in cases.items() if self._study.has(case)
            }
            stuck = [x for x, seeds in values.items() if math.inf in seeds]
            if stuck:
                gaps.append(f"{method} at {', '.join(map(number, stuck))}")
            if len(stuck) < len(values):
                points[method] = {x: estimate(seeds) for x, seeds in values.items() if x not in stuck}
        if points:
            figure = trend(points, x_label, label)
            if log:
                means = [point.mean for line in points.values() for point in line.values() if point.mean > 0] or [1]
                figure.axes[0].set(ylim=(min(means) / 2, max(means) * 2), yscale="log")
                figure.axes[0].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
                figure.axes[0].yaxis.set_major_formatter("{x:g}")
                figure.axes[0].yaxis.set_minor_locator(NullLocator())
            caption = f"No point is drawn where a seed never cleared: {'; '.join(gaps)}." if gaps else ""
            yield self._plate(figure, name, label, caption)

    def _plate(self, figure: Figure, name: str, title: str, caption: str = "", *, raster: bool = False) -> Plate:
        picture = style.save_figure(figure, self._folder, f"figure-{name}", raster=raster)
        return Plate(picture, f"Figure {name.partition('-')[0]}. {title}", caption)


def _since_begin_s(result: Result) -> Floats:
    return result.steps["time_s"] - result.summary["begin_s"]


def _looks(names: Sequence[str], shades: Iterable[object]) -> Callable[[str], dict[str, Any]]:
    looks = {
        name: {"color": shade, "linestyle": dash} for name, shade, dash in zip(names, shades, _DASHES, strict=False)
    }
    return looks.__getitem__


def _bands(
    curves: Mapping[str, Sequence[Curve]],
    y_label: str,
    look: Callable[[str], dict[str, Any]],
    *,
    spread: bool = False,
) -> Figure:
    """The mean of each group over its seeds, in its 95% interval, or with `spread` in the range of the seeds."""
    figure, axes = style.new_figure(_STEPS, y_label)
    for name, seeds in curves.items():
        steps = np.arange(math.ceil(max(curve.time_s[-1] for curve in seeds) / STEP_S) + 1)
        values = np.array([curve.at(steps * STEP_S) for curve in seeds])
        mean, low, high, _ = np.array([estimate(at_step) for at_step in values.T]).T
        if spread:
            low, high = values.min(axis=0), values.max(axis=0)
        [line] = axes.plot(steps, mean, label=name, markevery=(0.05, 0.2), **look(name))
        axes.fill_between(steps, low, high, color=line.get_color(), alpha=0.16, linewidth=0)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    style.add_legend(figure)
    return figure


def _before_and_after(before: Floats, after: Floats, shade: str) -> Figure:
    figure, axes = style.new_figure("Price before (s)", "Price after (s)")
    axes.scatter(before, after, s=7, color=shade, alpha=0.4, linewidths=0, rasterized=True)
    axes.axline((0, 0), slope=1, color=style.INK, linewidth=0.8, label="No change")
    if len(before) > 1 and np.ptp(before):
        slope, intercept = np.polyfit(before, after, 1)
        axes.axline((0, intercept), slope=slope, color=style.WORSE, linestyle="--", label=f"Fit, slope {slope:.2f}")
    top = 1.05 * max(before.max(initial=1), after.max(initial=1))
    axes.set(xlim=(0, top), ylim=(0, top))
    style.add_legend(figure)
    return figure

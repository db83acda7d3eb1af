"""Charts of estimates, of single trips, of counts over time, and of simulated against counted flows."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bdrp_sumo.judging.gains import SHARES
from bdrp_sumo.judging.runs import Curve
from bdrp_sumo.judging.statistics import Estimate, t_quantile
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.reports.figures.style import (
    BETTER,
    FAINT,
    GUESS,
    INK,
    WORSE,
    add_legend,
    colour,
    line_style,
    new_figure,
    plain,
    styled,
)
from bdrp_sumo.results.counts import GOOD_GEH


@styled
def trend(points: Mapping[str, Mapping[float, Estimate]], x_label: str, y_label: str, *, zero: bool = False) -> Figure:
    """Each strategy's estimate along a setting, with a bar for its interval. `zero` draws the line of no change.

    The strategies stand a little apart at each value, so that no bar hides another.
    """
    figure, axes = new_figure(x_label, y_label)
    values = np.unique([value for estimates in points.values() for value in estimates])
    apart = min(np.ptp(values) / 70, np.diff(values).min() / 2 / len(points)) if len(values) > 1 else 0
    for index, (strategy, estimates) in enumerate(points.items()):
        if known := sorted(value for value, each in estimates.items() if each.n):
            mean, low, high, _ = np.array([estimates[value] for value in known]).T
            x = np.array(known) + apart * (index - (len(points) - 1) / 2)
            axes.plot(x, mean, label=plain(strategy), **line_style(strategy))
            axes.errorbar(x, mean, (mean - low, high - mean), fmt="none", color=colour(strategy), capsize=2, lw=1)
    if zero:
        axes.axhline(0, color=INK, linewidth=0.8, zorder=1)
    add_legend(figure)
    return figure


@styled
def forest(
    changes: Mapping[str, Estimate], seeds: Mapping[str, Floats], labels: Mapping[str, str], x_label: str
) -> Figure:
    """Each strategy's change as a labelled bar with its interval, over a tick for each seed."""
    figure, axes = new_figure(x_label, height_in=max(2.6, 1.4 + 0.55 * len(changes)))
    for row, (strategy, change) in enumerate(changes.items()):
        axes.barh(row, change.mean, 0.3, color=colour(strategy), alpha=0.3)
        axes.plot(seeds[strategy], np.full(len(seeds[strategy]), row + 0.25), "|", color="#777777", markersize=6)
        axes.plot([change.low, change.high], [row, row], color=colour(strategy), linewidth=2.5)
        axes.plot(change.mean, row, **line_style(strategy, markersize=8))
        axes.text(change.mean, row - 0.19, labels[strategy], ha="center")
    axes.use_sticky_edges = False
    axes.margins(x=0.1)
    axes.axvline(0, color=INK, linewidth=0.8, zorder=1)
    axes.set_yticks(range(len(changes)), [plain(strategy) for strategy in changes])
    axes.set_ylim(len(changes) - 0.4, -0.6)
    axes.grid(axis="y", visible=False)
    return figure


@styled
def forecast_errors(errors: Mapping[str, Mapping[str, Estimate]], guess: Mapping[str, Estimate]) -> Figure:
    """Each strategy's error in each span of time ahead, beside that of a guess on empty roads."""
    spans = list(dict.fromkeys(span for line in errors.values() for span in line))
    lines = {**errors, GUESS: guess}
    points = {name: {float(spans.index(span)): each for span, each in line.items()} for name, line in lines.items()}
    figure = trend(points, "Time ahead (min)", "Error (% of the driven time)")
    figure.axes[0].set_xticks(range(len(spans)), [span.removesuffix(" min") for span in spans])
    figure.axes[0].set_ylim(bottom=0)
    return figure


@styled
def convergence(trips_s: Sequence[Floats], chosen: Sequence[int], strategy: str) -> Figure:
    """Each seed's mean trip time by iteration, with a dot on the iteration that counts."""
    figure, axes = new_figure("Iteration", "Mean trip time (s)", height_in=3.1)
    for seed_s, index in zip(trips_s, chosen, strict=True):
        axes.plot(seed_s, color=colour(strategy), linewidth=1, alpha=0.7)
        axes.plot(index, seed_s[index], "o", color=INK, markersize=4, zorder=3)
    axes.locator_params(axis="x", integer=True)
    return figure


@styled
def sorted_gains(gain_s: Floats, limits_s: tuple[float, float]) -> Figure:
    """Trips side by side, from the greatest loss to the greatest gain. `gain_s` has a value for each of SHARES."""
    figure, axes = new_figure("Trips, from greatest loss to greatest gain", "Time saved on the trip (s)", height_in=3.1)
    for sign, shade, label in ((-1, WORSE, "slower"), (1, BETTER, "faster")):
        axes.fill_between(SHARES, gain_s, where=sign * gain_s >= 0, interpolate=True, color=shade, lw=0, label=label)
    axes.axhline(0, color=INK, linewidth=0.8)
    margin_s = 0.04 * (limits_s[1] - limits_s[0]) + 1
    axes.set(xlim=(0, 100), ylim=(min(limits_s[0], 0) - margin_s, max(limits_s[1], 0) + margin_s))
    axes.xaxis.set_major_formatter(PercentFormatter())
    add_legend(figure)
    return figure


@styled
def trip_times(groups: Mapping[str, Floats], strategy: str) -> Figure:
    """A histogram of trip times, with up to three groups stacked."""
    figure, axes = new_figure("Trip time (min)", "Trips")
    minutes = [trip_s / 60 for trip_s in groups.values()]
    bins = np.linspace(0, max(np.concatenate(minutes).max(), 1), 41)
    below = np.zeros(len(bins) - 1)
    looks = ((colour(strategy), ""), ("#cccccc", ""), ("white", "/////"))
    for name, each, (shade, hatch) in zip(groups, minutes, looks, strict=False):
        if len(each):
            above = below + np.histogram(each, bins)[0]
            label = name if len(each) < sum(map(len, minutes)) else None
            axes.stairs(above, bins, baseline=below, fill=True, fc=shade, ec=INK, lw=0.5, hatch=hatch, label=label)
            below = above
    axes.locator_params(axis="y", integer=True)
    add_legend(figure)
    return figure


LEFT_CAPTION = "Vehicles on the road or waiting to depart. The area under a line is the time of all trips."
_MOST_POINTS = 400


@styled
def vehicles_left(
    curves: Mapping[str, Sequence[Curve]], *, incidents: Sequence[Incident] = (), y_label: str = "Vehicles left"
) -> Figure:
    """Each strategy's mean over its seeds, in the pointwise 95% interval of that mean. Incidents are shaded."""
    figure, axes = new_figure("Simulation time (min)", y_label)
    every = [curve for seeds in curves.values() for curve in seeds]
    time_s = np.unique(np.concatenate([curve.time_s for curve in every]))
    if len(time_s) > _MOST_POINTS:
        time_s = np.linspace(time_s[0], time_s[-1], _MOST_POINTS)
    for index, (strategy, seeds) in enumerate(curves.items()):
        if not seeds:
            continue
        shown_s = time_s[: np.searchsorted(time_s, max(curve.time_s[-1] for curve in seeds)) + 1]
        counts = np.array([curve.at(shown_s) for curve in seeds])
        mean = counts.mean(axis=0)
        gap = max(1, len(time_s) // 6)
        look = line_style(strategy, markevery=slice(1 + gap * index // len(curves), None, gap))
        axes.plot(shown_s / 60, mean, label=plain(strategy), **(look if len(curves) > 1 else {"color": look["color"]}))
        if len(seeds) > 1:
            half = t_quantile(len(seeds)) * counts.std(axis=0, ddof=1) / math.sqrt(len(seeds))
            axes.fill_between(
                shown_s / 60,
                mean - half,
                mean + half,
                color=colour(strategy),
                alpha=0.16 if len(curves) < 5 else 0.08,
                linewidth=0,
            )
    if all(curve.vehicles.min() >= 0 for curve in every):
        axes.set_ylim(bottom=0)
    else:
        axes.axhline(0, color=INK, linewidth=0.8)
    axes.set_xlim(time_s[0] / 60, max(time_s[-1], time_s[0] + 1) / 60)
    axes.locator_params(axis="y", integer=True)
    _shade(axes, incidents, time_s[0], time_s[-1])
    add_legend(figure)
    return figure


def _shade(axes: Axes, incidents: Sequence[Incident], first_s: float, last_s: float) -> None:
    """Incidents are numbered from 1, as on the map. Those with the same span share one label."""
    if incidents:
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.06 * (high - low))  # Room for a label.
    numbers: dict[tuple[float, float], list[str]] = {}
    for number, incident in enumerate(incidents, 1):
        numbers.setdefault((max(incident.begin_s, first_s), min(incident.end_s, last_s)), []).append(str(number))
    for row, ((begin_s, end_s), names) in enumerate(each for each in numbers.items() if each[0][0] < each[0][1]):
        axes.axvspan(begin_s / 60, end_s / 60, color=WORSE, alpha=0.08, linewidth=0, zorder=0)
        for edge_s in (begin_s, end_s):
            axes.axvline(edge_s / 60, color=WORSE, linewidth=0.7, zorder=1)
        axes.annotate(
            plain(f"Incident {', '.join(names)}"),
            (begin_s / 60, 1),
            xycoords=("data", "axes fraction"),
            xytext=(3, -10 - 11 * (row % 8)),
            textcoords="offset points",
            fontsize=9,
        )


@styled
def counted_and_simulated(counted: Floats, simulated: Floats, gehs: Floats) -> Figure:
    """Hourly flows, over the band in which a count is met."""
    figure, axes = new_figure("Counted (vehicles an hour)", "Simulated (vehicles an hour)", height_in=4.2)
    top = 1.1 * max(counted.max(), simulated.max(), 10.0)
    flows = np.linspace(0, top, 200)
    middle = flows + GOOD_GEH**2 / 4  # The band's two sides solve GEH = GOOD_GEH for the simulated flow.
    half = GOOD_GEH * np.sqrt(flows + GOOD_GEH**2 / 16)
    axes.fill_between(flows, middle - half, middle + half, color=FAINT, alpha=0.6, label=f"GEH under {GOOD_GEH:g}")
    axes.plot(flows, flows, color=INK, linewidth=0.8)
    is_met = gehs < GOOD_GEH
    for chosen, marker, shade, label in ((is_met, "o", BETTER, "met"), (~is_met, "X", WORSE, "missed")):
        if chosen.any():
            axes.plot(counted[chosen], simulated[chosen], marker, color=shade, label=label, clip_on=False)
    axes.set(xlim=(0, top), ylim=(0, top))
    add_legend(figure)
    return figure

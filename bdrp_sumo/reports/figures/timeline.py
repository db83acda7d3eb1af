"""Vehicles left over time, or any other count, with the incidents shaded."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bdrp_sumo.model.incident import Incident
from bdrp_sumo.reports.data.curves import Curve
from bdrp_sumo.reports.data.statistics import t_quantile
from bdrp_sumo.reports.figures.style import INK, WORSE, add_legend, colour, line_style, new_figure, plain, styled

LEFT_CAPTION = "Vehicles on the road or waiting to depart. The area under a line is the time of all trips together."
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

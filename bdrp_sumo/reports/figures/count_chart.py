"""The plot of simulated against counted flows."""

import numpy as np
from matplotlib.figure import Figure

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.reports.figures.style import BETTER, FAINT, INK, WORSE, add_legend, new_figure, styled
from bdrp_sumo.results.counts import GOOD_GEH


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

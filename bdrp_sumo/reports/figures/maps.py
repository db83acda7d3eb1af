"""Maps of a number on every road, or of its change between two strategies."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bdrp_sumo.judging.runs import BaseMap
from bdrp_sumo.model.arrays import Flags, Floats, owners, starts
from bdrp_sumo.reports.figures.style import AVOIDED, INK, WIDTH_PT, new_figure, styled

_AMOUNT = ("#fdc48a", "#f9825c", "#d9466b", "#8c2981", "#2c115f")
_MORE = ("#cf5a00", "#b84a00", "#993700", "#732600")
_LESS = ("#9ccff2", "#8cc7ef", "#7dbfec", "#6db6e9")
"""Every one is much lighter than any of `_MORE`, so that the two differ in black and white."""
_LEGEND_PT = 46.0
_APART_PT = 15.0  # Between the middles of two marks.
_TURNS = np.radians([45, 135, 315, 225, 0, 90, 180, 270])
_OFFSETS_PT = [1.1 * _APART_PT * ring * np.array([np.cos(a), np.sin(a)]) for ring in (0, 1, 2) for a in _TURNS]


def scale_top(*values: Floats) -> float:
    """The end of a colour scale for all these maps. A city's few extreme roads are let run over it."""
    sizes = np.abs(np.concatenate(values))
    sizes = sizes[sizes > 0]
    if not len(sizes):
        return 1.0
    return float(np.percentile(sizes, 98) if len(sizes) > 100 * len(values) else sizes.max())


@styled
def road_map(roads: BaseMap, values: Floats, label: str, *, top: float | None = None, change: bool = False) -> Figure:
    """Width and colour both show the value, in classes up to `top`. With `change`, a fall is blue, a rise orange."""
    start = starts([len(shape) for shape in roads.shapes])
    points = np.concatenate(roads.shapes)
    owner = owners(start)
    low = points.min(axis=0)
    high = points.max(axis=0)
    reach_m = max(float((high - low).max()), 1.0)
    size_m = np.maximum(high - low, [0.9 * reach_m, 0.3 * reach_m]) + 0.08 * reach_m
    size_m[1] += 0.06 * reach_m  # Room for the scale bar and the credit.
    pt_per_m = WIDTH_PT / size_m[0]
    height_pt = size_m[1] * pt_per_m + _LEGEND_PT
    figure, axes = new_figure(height_in=height_pt / 72)
    figure.subplots_adjust(0, _LEGEND_PT / height_pt, 1, 1)
    corner = (low + high - size_m) / 2 - [0, 0.03 * reach_m]
    axes.set(xlim=(corner[0], corner[0] + size_m[0]), ylim=(corner[1], corner[1] + size_m[1]))
    axes.set_axis_off()

    index = np.arange(len(points))
    along = points[np.minimum(index + 1, start[owner + 1] - 1)] - points[np.maximum(index - 1, start[owner])]
    rightwards = along[:, ::-1] * [1, -1] / np.maximum(np.hypot(*along.T), 1e-9)[:, None]

    def draw(edges: Flags, shade: str, width_pt: float, name: str = "", aside_pt: float | None = None) -> None:
        """As one broken line, each edge to the right of its direction, so that the two ways do not hide each other."""
        own = edges[owner]
        line = points[own] + rightwards[own] * (width_pt / 2 if aside_pt is None else aside_pt) / pt_per_m
        line = np.insert(line, np.flatnonzero(np.diff(owner[own])) + 1, np.nan, axis=0)
        cap = "round" if len(values) > 100 else "butt"
        axes.plot(*line.T, color=shade, linewidth=width_pt, label=name, solid_capstyle=cap, snap=False)

    shades = [(-1, _LESS), (1, _MORE)] if change else [(1, _AMOUNT)]
    bounds = _class_bounds(top or scale_top(values), len(shades[0][1]))
    level = np.searchsorted(bounds, np.abs(values), side="right") - 1
    # The fewer roads have a value, the bolder they are drawn: a city's few jams must not be specks.
    thinnest_pt = float(np.clip(20 / np.sqrt(len(values)), 0.2, 1.0))
    widest_pt = float(np.clip(130 / np.sqrt(np.sum(level >= 0) + len(values) / 8), 2.4, 7.0))
    widths_pt = np.geomspace(max(1.4 * thinnest_pt, widest_pt / 6), widest_pt, len(bounds))
    if roads.avoided_edges:
        draw(np.isin(np.arange(len(values)), roads.avoided_edges), AVOIDED, 2 + 6 * thinnest_pt, "Avoided", 0)
    draw(level < 0, "#cccccc", thinnest_pt)
    for rank, bound in enumerate(bounds):
        for sign, own_shades in shades:
            name = f"{sign * bound:{'+' if change else ''},.10g}".replace("-", "−")
            draw((level == rank) & (sign * values > 0), own_shades[rank], widths_pt[rank], name)
    lines, names = axes.get_legend_handles_labels()
    turn = int(bool(roads.avoided_edges))  # The band is drawn first, and named last.
    figure.legend(
        lines[turn:] + lines[:turn],
        names[turn:] + names[:turn],
        title=f"{label}, at least",
        loc="lower center",
        ncols=len(bounds) + turn,
        fontsize=9,
        title_fontsize=9,
        handlelength=1.4,
        columnspacing=1.0,
        labelspacing=0.3,
        borderpad=0,
    )
    _mark(axes, roads, pt_per_m)
    _scale_bar(axes, corner + 0.015 * size_m, size_m[0])
    axes.text(0.99, 0.01, roads.credit, transform=axes.transAxes, ha="right", fontsize=8, color="#555555")
    return figure


def _class_bounds(top: float, classes: int) -> Floats:
    """Round numbers that follow each other, as 5, 10, 20 and 50 do, and end below `top`."""
    bounds = np.outer(10.0 ** (np.floor(np.log10(top)) + np.arange(-3, 1)), [1, 2, 5]).ravel()
    return bounds[bounds <= top][-classes:]


def _middle(shape: Floats) -> Floats:
    return (shape[(len(shape) - 1) // 2] + shape[len(shape) // 2]) / 2


def _mark(axes: Axes, roads: BaseMap, pt_per_m: float) -> None:
    """Ring and number the incidents, and letter the streets. A label steps aside, so that it hides no other."""
    shapes = roads.shapes
    numbers: dict[int, list[str]] = {}
    for number, edge in enumerate(roads.incident_edges, 1):
        if edge >= 0:
            numbers.setdefault(edge, []).append(str(number))
    for edge in numbers:
        for shade, width in (("white", 3.2), (INK, 1.4)):
            axes.plot(*_middle(shapes[edge]), "o", markersize=16, fillstyle="none", color=shade, markeredgewidth=width)
    taken_pt = [_middle(shapes[edge]) * pt_per_m for edge in numbers]
    labels = [(edge, ", ".join(each), "round") for edge, each in numbers.items()]
    labels += [(edge, letter, "circle") for edge, letter in roads.letters]
    for edge, text, outline in labels:
        middle = _middle(shapes[edge])
        offset_pt = _free_offset(middle * pt_per_m, taken_pt)
        taken_pt.append(middle * pt_per_m + offset_pt)
        x, y = aside = middle + offset_pt / pt_per_m
        if offset_pt.any():
            axes.plot(*np.transpose([middle, aside]), color=INK, linewidth=0.6)
        axes.text(
            x,
            y,
            text,
            ha="center",
            va="center",
            fontsize=9,
            bbox={"boxstyle": f"{outline},pad=0.15", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6},
        )


def _free_offset(place_pt: Floats, taken_pt: Sequence[Floats]) -> Floats:
    for offset_pt in _OFFSETS_PT:
        if all(np.hypot(*(place_pt + offset_pt - other)) >= _APART_PT for other in taken_pt):
            return offset_pt
    return _OFFSETS_PT[-1]


def _scale_bar(axes: Axes, start_xy: Floats, width_m: float) -> None:
    length_m = float(np.diff(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, width_m))[0])
    x, y = start_xy
    axes.plot([x, x + length_m], [y, y], color=INK, linewidth=1.5, solid_capstyle="butt")
    label = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{length_m:g} m"
    axes.annotate(label, (x + length_m, y), xytext=(4, -2.5), textcoords="offset points", fontsize=8)

"""Maps of a number on every road, or of its change between two strategies."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bdrp_sumo.judging.runs import BaseMap
from bdrp_sumo.model.arrays import Floats, owners, starts
from bdrp_sumo.reports.figures.style import AVOIDED, BETTER, FAINT, INK, WORSE, add_legend, new_figure, styled

_AMOUNT = LinearSegmentedColormap.from_list("amount", colormaps["magma_r"](np.linspace(0.1, 0.95, 32)))
_CHANGE = LinearSegmentedColormap.from_list(  # Colour sets in fast, so that a small change differs from an idle road.
    "change",
    [(0, "#003c66"), (0.25, BETTER), (0.46, "#7fbfe6"), (0.5, FAINT), (0.54, "#f5a970"), (0.75, WORSE), (1, "#7a2c00")],
)
_WIDTH_PT = 340.0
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
    """Width and colour both show the value, up to `top`. With `change`, a fall is blue and a rise is orange."""
    top = top or scale_top(values)
    points = np.concatenate(roads.shapes)
    low, high = points.min(axis=0), points.max(axis=0)
    reach_m = max(float((high - low).max()), 1.0)
    size_m = np.maximum(high - low, [0.9 * reach_m, 0.3 * reach_m]) + 0.08 * reach_m
    size_m[1] += 0.06 * reach_m  # Room for the scale bar and the credit.
    figure, axes = new_figure(height_in=0.75 + 4.9 * min(size_m[1] / size_m[0], 1.1))
    corner = (low + high - size_m) / 2 - [0, 0.03 * reach_m]
    axes.set(xlim=(corner[0], corner[0] + size_m[0]), ylim=(corner[1], corner[1] + size_m[1]), aspect="equal")
    axes.set_axis_off()

    # The fewer roads have a value, the bolder they are drawn: a city's few jams must not be specks.
    thinnest_pt = float(np.clip(20 / np.sqrt(len(values)), 0.2, 1.0))
    widest_pt = float(np.clip(130 / np.sqrt(np.count_nonzero(values) + len(values) / 8), 1.2, 7.0))
    width_pt = thinnest_pt + (widest_pt - thinnest_pt) * np.minimum(np.abs(values) / top, 1) ** (0.6 if change else 1)
    shapes = _side_by_side(roads.shapes, width_pt / 2 * size_m[0] / _WIDTH_PT)
    if roads.avoided_edges:
        bands = [shapes[edge] for edge in roads.avoided_edges]
        band_pt = width_pt[list(roads.avoided_edges)] + 1 + 3 * thinnest_pt
        axes.add_collection(LineCollection(bands, colors=AVOIDED, linewidths=band_pt), autolim=False)
        axes.plot([], [], color=AVOIDED, linewidth=5, label="Avoided roads")
        add_legend(figure)
    idle = [shapes[edge] for edge in np.flatnonzero(values == 0)]
    axes.add_collection(LineCollection(idle, colors="#cccccc", linewidths=thinnest_pt), autolim=False)
    order = np.argsort(np.abs(values), kind="stable")[len(idle) :]
    palette: Colormap = _CHANGE if change else _AMOUNT
    lines = LineCollection(
        [shapes[edge] for edge in order],
        array=values[order],
        linewidths=width_pt[order] if len(order) else 1,
        cmap=palette,
        norm=Normalize(-top if change else 0, top),
        capstyle="round" if len(shapes) > 100 else "butt",
        joinstyle="round",
    )
    axes.add_collection(lines, autolim=False)
    extend = ("neither", "min", "max", "both")[int(values.min() < -top) + 2 * int(values.max() > top)]
    figure.colorbar(lines, location="bottom", label=label, shrink=0.85, aspect=36, pad=0.01, extend=extend)

    _mark(axes, shapes, roads, _WIDTH_PT / size_m[0])
    _scale_bar(axes, corner + 0.015 * size_m, size_m[0])
    axes.text(1, 0.01, roads.credit, transform=axes.transAxes, ha="right", fontsize=8, color="#555555")
    return figure


def _side_by_side(shapes: Sequence[Floats], shift_m: Floats) -> list[Floats]:
    """Move each edge to the right of its direction, so that the two ways of a road do not hide each other."""
    start = starts([len(shape) for shape in shapes])
    points, edge = np.concatenate(shapes), owners(start)
    index = np.arange(len(points))
    along = points[np.minimum(index + 1, start[edge + 1] - 1)] - points[np.maximum(index - 1, start[edge])]
    along /= np.maximum(np.hypot(*along.T), 1e-9)[:, None]
    return np.split(points + along[:, ::-1] * [1, -1] * shift_m[edge, None], start[1:-1])


def _middle(shape: Floats) -> Floats:
    return (shape[(len(shape) - 1) // 2] + shape[len(shape) // 2]) / 2


def _mark(axes: Axes, shapes: Sequence[Floats], roads: BaseMap, pt_per_m: float) -> None:
    """Ring and number the incidents, and letter the streets. A label steps aside, so that it hides no other."""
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
        x, y = middle = _middle(shapes[edge])
        offset_pt = _free_offset(middle * pt_per_m, taken_pt)
        taken_pt.append(middle * pt_per_m + offset_pt)
        axes.annotate(
            text,
            (x, y),
            xytext=tuple(offset_pt),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=8,
            weight="bold",
            bbox={"boxstyle": f"{outline},pad=0.15", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6},
            arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 0.6, "shrinkB": 0} if offset_pt.any() else None,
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

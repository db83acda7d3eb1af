"""The look that all figures share, and saving them for the page and for print.

Figures are plain `Figure` objects. pyplot is never imported, so a host program's own figures are left alone.
Each has one panel and is small, so that its text is legible on a phone and in one column of a paper.
"""

import atexit
import io
import shutil
import tempfile
import warnings
import zlib
from base64 import b64encode
from collections.abc import Callable
from functools import cache, wraps
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

import matplotlib
from fontTools import subset
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, FontProperties, fontManager
from matplotlib.textpath import text_to_path

from bdrp_sumo.judging.runs import StrategyName
from bdrp_sumo.model.strategies import BDRP, STRATEGIES, Look

INK, FAINT = "#222222", "#d9d9d9"
BETTER, WORSE = "#0072b2", "#d55e00"
AVOIDED = "#cfeccb"
GUESS = "guess on empty roads"

_GUESS_LOOK = Look("#888888", (0, (4, 2)), "s")
_SPARE_COLOURS = ("#aa4499", "#117733", "#cc3311", "#000000", "#44aa99", "#997700", "#7f7fff")
_SPARE_DASHES = ("-", (0, (7, 3)), (0, (2, 2)), (0, (7, 2, 2, 2)), (0, (4, 1, 4, 3)))
_SPARE_MARKERS = ("*", "h", "d")

WIDTH_PT = 360.0
_ROW_PT = 14.0  # Of a legend.
_FONT = "bdrp_sumo Sans"
_USUAL_LETTERS = [*range(32, 127), *map(ord, "\u00a0\u200b−–†‡“”…©₂")]

_RC: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
    "axes.axisbelow": True,
    "axes.edgecolor": "#777777",
    "axes.formatter.limits": (-5, 8),
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "axes.titley": 1.0,
    "font.family": [_FONT, "sans-serif"],
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "grid.color": "#ececec",
    "legend.frameon": False,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.fonttype": "none",
    "svg.hashsalt": "bdrp_sumo",
}

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")


class Picture(NamedTuple):
    """A saved figure: a data URI for the page, and the file for print."""

    uri: str
    pdf: Path


def styled(draw: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Run a function that draws under our style, whatever the user's own matplotlibrc says."""

    @wraps(draw)
    def under_style(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Returned:
        _lean_font()
        with matplotlib.rc_context(_RC):
            return draw(*args, **kwargs)

    return under_style


@cache
def _lean_font() -> None:
    """Matplotlib's own font with only the usual letters. To embed the whole in a PDF takes longer than to draw."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    options = subset.Options(hinting=False, notdef_outline=True)
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM", "kern"]
    font = subset.load_font(
        Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf"), options, dontLoadGlyphNames=True
    )
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=_USUAL_LETTERS)
    subsetter.subset(font)
    path = str(Path(folder, "lean.ttf"))
    font.save(path)
    font.close()
    fontManager.ttflist.append(FontEntry(fname=path, name=_FONT, weight=400, size="scalable"))


def line_style(strategy: str, **changes: Any) -> dict[str, Any]:
    """Arguments for `Axes.plot` that are the same for a strategy in every figure of a report."""
    shade, dashes, marker = _look(strategy)
    width = 2.0 if strategy == BDRP.name else 1.5
    return {"color": shade, "linestyle": dashes, "marker": marker, "markersize": 5, "linewidth": width} | changes


def _look(strategy: str) -> Look:
    """A variant or a user's strategy gets a spare look: the next one in its study, or else one by its name."""
    if strategy == GUESS:
        return _GUESS_LOOK
    record = STRATEGIES.get(strategy)
    if record and record.look:
        return record.look
    code = strategy.place if isinstance(strategy, StrategyName) else zlib.crc32(strategy.encode(errors="replace"))
    return Look(_SPARE_COLOURS[code % 7], _SPARE_DASHES[code % 5], _SPARE_MARKERS[code % 3])


def colour(strategy: str) -> str:
    return line_style(strategy)["color"]


def plain(text: object, longest: int = 28) -> str:
    """Somebody's text as a label: never read as mathematics, never hidden from a legend, and of a bounded length."""
    label = "".join(letter if letter.isprintable() else " " for letter in str(text))
    if len(label) > longest:
        label = f"{label[: longest // 2 - 1]}…{label[-longest // 2 :]}"
    return ("\u200b" if label.startswith("_") else "") + label.replace("$", r"\$")


@styled
def new_figure(x_label: str = "", y_label: str = "", *, height_in: float = 3.5) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(WIDTH_PT / 72, height_in), dpi=72)
    axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    return figure, axes


@styled
def add_legend(figure: Figure) -> None:
    """Name whatever has a label, above the plot, where the legend can hide no data."""
    labels = [label for axes in figure.axes for label in axes.get_legend_handles_labels()[1]]
    if labels:
        widest = sorted((len(label) + 8 for label in labels), reverse=True)  # In letters, with the sample line.
        columns = max(1, sum(total <= 62 for total in accumulate(widest[:4])))
        figure.legend(loc="upper center", ncols=columns, fontsize=9, handlelength=2.6, columnspacing=1.2)
        legend_in = (8 + _ROW_PT * (1 + (len(labels) - 1) // columns)) / 72
        figure.set_figheight(figure.get_figheight() + legend_in - 0.3)
        figure.subplots_adjust(top=1 - legend_in / figure.get_figheight())


def _fit_margins(figure: Figure) -> None:
    """Make room for the labels of a chart. Matplotlib's own layout draws the figure twice more to find it."""
    (axes,) = figure.axes
    height_pt = 72 * figure.get_figheight()
    ticks = axes.yaxis.get_major_formatter().format_ticks(list(axes.yaxis.get_majorticklocs()))
    ticks_pt = max(text_to_path.get_text_width_height_descent(tick, FontProperties(), False)[0] for tick in ticks)
    left = min(ticks_pt + (28 if axes.get_ylabel() else 12), 0.6 * WIDTH_PT) / WIDTH_PT
    top = figure.subplotpars.top if figure.legends else 1 - 8 / height_pt
    figure.subplots_adjust(left, 38 / height_pt, 1 - 16 / WIDTH_PT, top)
    axes.xaxis.set_label_coords((left + figure.subplotpars.right) / 2, 17 / height_pt, figure.transFigure)
    axes.yaxis.set_label_coords(15 / WIDTH_PT, (38 / height_pt + top) / 2, figure.transFigure)


@styled
def save_figure(figure: Figure, folder: Path, name: str, *, raster: bool = False) -> Picture:
    """Write folder/name.pdf. The page gets SVG, or with `raster` an image whose size does not grow with the data."""
    folder.mkdir(parents=True, exist_ok=True)
    pdf, image = folder / f"{name}.pdf", io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # A browser has the letters that Matplotlib lacks.
        if figure.axes[0].axison:
            _fit_margins(figure)
        figure.savefig(pdf, metadata={"CreationDate": None})
        if raster:
            figure.savefig(image, format="webp", dpi=160, pil_kwargs={"quality": 80, "method": 0})
        else:
            figure.savefig(image, format="svg", metadata={"Date": None})
    kind = "webp" if raster else "svg+xml"
    return Picture(f"data:image/{kind};base64,{b64encode(image.getvalue()).decode()}", pdf)

"""The figures of one page."""

from collections.abc import Callable, Iterable
from pathlib import Path

from matplotlib.figure import Figure

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.reports.figures.style import save_figure
from bdrp_sumo.reports.page.blocks import Block, Plate, Text
from bdrp_sumo.reports.page.table_files import new_name
from bdrp_sumo.results.layout import FIGURES


class Album:
    """Saves figures into the page's folder, each under a safe name of its own."""

    def __init__(self, out: Path) -> None:
        self._folder = out / FIGURES
        self._names: set[str] = set()

    def plate(self, figure: Figure, title: str, caption: str, *, about: str = "", raster: bool = False) -> Plate:
        """`about` tells the files of a sweep's cases apart."""
        name = new_name(title, about, self._names)
        return Plate(save_figure(figure, self._folder, name, raster=raster), title, caption)


def attempt(make: Callable[..., Iterable[Block]], *arguments: object) -> list[Block]:
    """The blocks of one part of a page. A run's missing or damaged file costs that part, and not the page."""
    try:
        return list(make(*arguments))
    except BdrpError as error:
        return [Text(str(error), "warning", "This part cannot be shown.")]

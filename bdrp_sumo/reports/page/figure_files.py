"""Save the figures of one page, and keep a part that cannot be made from costing the whole page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from matplotlib.figure import Figure

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.reports.figures.style import save_figure
from bdrp_sumo.reports.page.blocks import Block, Plate, Text
from bdrp_sumo.reports.page.table_files import new_name
from bdrp_sumo.results.layout import FIGURES


@dataclass
class FigureFiles:
    """Saves figures into the folder of a page, each under a safe name of its own."""

    out: Path
    about: str = ""
    names: set[str] = field(default_factory=set)

    def of(self, about: str) -> "FigureFiles":
        """The same folder for one part of a sweep, whose files are told apart by `about`."""
        return replace(self, about=about)

    def plate(self, figure: Figure, title: str, caption: str, *, raster: bool = False) -> Plate:
        name = new_name(title, self.about, self.names)
        return Plate(save_figure(figure, self.out / FIGURES, name, raster=raster), title, caption)


def attempt(make: Callable[..., Iterable[Block]], *arguments: object) -> list[Block]:
    """The blocks of one part of a page. A run's missing or damaged file costs that part, and not the page."""
    try:
        return list(make(*arguments))
    except BdrpError as error:
        return [Text(str(error), "warning", "This part cannot be shown.")]

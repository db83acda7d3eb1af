"""The frame of every page: a tree of plain blocks, rendered as one self-contained HTML file without scripts.

All text in a block is escaped. No block takes markup.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from bdrp_sumo.reports.style import Picture, colour
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.folder import linked_figures, remove_figures
from bdrp_sumo.version import __version__


class Text(NamedTuple):
    """A paragraph. `head` opens it in bold."""

    text: str
    kind: Literal["plain", "verdict", "warning", "note", "log"] = "plain"
    head: str = ""


class Cell(NamedTuple):
    """A table's cell, with a smaller second line."""

    text: str
    detail: str = ""
    tone: Literal["", "clear", "better", "worse"] = ""
    link: Path | None = None
    strategy: str = ""  # Shows this strategy's colour.


Rows = list[list[str | Cell]]


class Table(NamedTuple):
    """The first cell of a row names it. Columns after the first `text_columns` hold numbers."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    caption: str = ""
    text_columns: int = 1


class Plate(NamedTuple):
    """A figure and what to read from it. Plates that follow each other stand side by side where there is room."""

    picture: Picture
    title: str
    caption: str = ""


class Section(NamedTuple):
    """A section without blocks is left out. A folded one opens on a click, and in print."""

    title: str
    blocks: Sequence["Block"]
    folded: bool = False


Block = Text | Table | Plate | Section


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section]) -> Path:
    """Write the page whole or not at all. Links are relative, so its folder can be moved."""
    environment = Environment(
        loader=PackageLoader("bdrp_sumo.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    html = environment.get_template("page.html").render(
        title=title,
        subtitle=subtitle,
        sections=[section for section in sections if section.blocks],
        version=__version__,
        colour=colour,
        kind=lambda block: type(block).__name__,
        as_cell=lambda cell: cell if isinstance(cell, Cell) else Cell(str(cell)),
        href=lambda target: quote(os.fsencode(Path(os.path.relpath(target, path.parent)).as_posix())),
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    earlier = linked_figures(path)
    replace_text(path, html)
    remove_figures(path.parent, earlier - linked_figures(path))
    return path

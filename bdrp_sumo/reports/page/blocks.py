"""What a page is made of: a tree of plain blocks. All text in a block is escaped, and no block takes markup."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.statistics import Estimate
from bdrp_sumo.reports.figures.style import Picture
from bdrp_sumo.results.public_names import PublicNames


class Text(NamedTuple):
    """A paragraph. `head` opens it in bold, and leads to `link`. `links` follow it, each with its words."""

    text: str
    kind: Literal["plain", "verdict", "warning", "note", "log", "command", "replay"] = "plain"
    head: str = ""
    link: Path | None = None
    links: Sequence[tuple[str, Path]] = ()


class Cell(NamedTuple):
    """A table's cell, with a smaller second line."""

    text: str
    detail: str = ""
    tone: Literal["", "clear", "better", "worse"] = ""
    link: Path | None = None
    strategy: str = ""  # Shows this strategy's colour.
    value: Estimate | None = None  # What the text rounds, for the CSV file.
    unit: str = ""


Rows = list[list[str | Cell]]


class Table(NamedTuple):
    """The first cell of a row names it. Columns after the first `text_columns` hold numbers."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    caption: str = ""
    text_columns: int = 1
    measured: str = ""  # Which trips it is of, if not of all.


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
    about: str = ""  # Tells the files of its tables from those of a sweep's other cases.


Block = Text | Table | Plate | Section


def as_cell(cell: str | Cell) -> Cell:
    """A strategy's name becomes its label."""
    return cell._replace(text=str(cell.text)) if isinstance(cell, Cell) else Cell(str(cell))


def of_trips(measured: str, blocks: Iterable[Block]) -> list[Block]:
    """The same blocks, with every table among them saying which trips it is of."""

    def marked(block: Block) -> Block:
        if isinstance(block, Section):
            return block._replace(blocks=of_trips(measured, block.blocks))
        return block._replace(measured=measured) if isinstance(block, Table) else block

    return list(map(marked, blocks))


def attempt(make: Callable[..., Iterable[Block]], *arguments: object) -> list[Block]:
    """The blocks of one part of a page. A run's missing or damaged file costs that part, and not the page."""
    try:
        return list(make(*arguments))
    except BdrpError as error:
        return [Text(PublicNames().text(str(error)), "warning", "This part cannot be shown.")]

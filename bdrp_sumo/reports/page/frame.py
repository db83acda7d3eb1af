"""The frame of every page: one self-contained HTML file without scripts."""

import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from bdrp_sumo.reports.figures.style import colour
from bdrp_sumo.reports.page.blocks import Block, Section, Text, as_cell
from bdrp_sumo.reports.page.files import save_tables
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.layout import TABLES
from bdrp_sumo.version import __version__

_SHEET_PT = 9.5
_LETTERS_ON_A_SHEET = 3000
"""At that size and beside the figures. More are printed smaller."""
_LETTERS_BETWEEN = 80
"""What the end of a paragraph and the space after it take."""


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section], lead: Sequence[Block] = ()) -> None:
    """Write the page and its tables into a draft folder, within the folder in which they will stand."""
    path.parent.mkdir(parents=True, exist_ok=True)
    saved = save_tables(path.parent / TABLES, sections)
    replace_text(path, _html(path, title, subtitle, sections, lead=lead, saved=saved, sheet_pt=None))


def write_sheet(path: Path, title: str, subtitle: str, section: Section) -> None:
    """Write a page without tables that prints on one sheet. It links to no file, and so can be mailed alone."""
    texts = [block for block in section.blocks if isinstance(block, Text)]
    letters = sum(len(text.head) + len(text.text) + _LETTERS_BETWEEN for text in texts)
    size_pt = _SHEET_PT * math.sqrt(_LETTERS_ON_A_SHEET / max(letters, _LETTERS_ON_A_SHEET))
    replace_text(path, _html(path, title, subtitle, [section], lead=(), saved={}, sheet_pt=round(size_pt, 1)))


def _html(
    path: Path,
    title: str,
    subtitle: str,
    sections: Sequence[Section],
    *,
    lead: Sequence[Block],
    saved: Mapping[int, Path],
    sheet_pt: float | None,
) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html").render(
        title=title,
        subtitle=subtitle,
        lead=lead,
        sections=[section for section in sections if section.blocks],
        sheet=sheet_pt is not None,
        sheet_pt=sheet_pt,
        version=__version__,
        colour=colour,
        kind=lambda block: type(block).__name__,
        as_cell=as_cell,
        file_of=lambda table, suffix: saved[id(table)].with_suffix(suffix),
        href=lambda target: _link(target, path.parent),
    )


def _link(target: Path, draft: Path) -> str:
    """Links are relative, so that the folder can be moved."""
    start = draft if target.is_relative_to(draft) else draft.parent
    return quote(os.fsencode(Path(os.path.relpath(target, start)).as_posix()))

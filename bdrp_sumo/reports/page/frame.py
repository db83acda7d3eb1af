"""The frame of every page: one self-contained HTML file without scripts."""

import os
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from bdrp_sumo.reports.figures.style import colour
from bdrp_sumo.reports.page.blocks import Block, Section, as_cell
from bdrp_sumo.reports.page.table_files import save_tables
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.layout import TABLES
from bdrp_sumo.version import __version__


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section], lead: Sequence[Block] = ()) -> Path:
    """Write the page and its tables into a draft folder, within the folder in which they will stand."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    saved = save_tables(path.parent / TABLES, sections)
    html = environment.get_template("page.html").render(
        title=title,
        subtitle=subtitle,
        lead=lead,
        sections=[section for section in sections if section.blocks],
        version=__version__,
        colour=colour,
        kind=lambda block: type(block).__name__,
        as_cell=as_cell,
        file_of=lambda table, suffix: saved[id(table)].with_suffix(suffix),
        href=lambda target: _link(target, path.parent),
    )
    replace_text(path, html)
    return path


def _link(target: Path, draft: Path) -> str:
    """Links are relative, so that the folder can be moved."""
    start = draft if target.is_relative_to(draft) else draft.parent
    return quote(os.fsencode(Path(os.path.relpath(target, start)).as_posix()))

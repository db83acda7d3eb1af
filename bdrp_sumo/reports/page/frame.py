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
from bdrp_sumo.results.folder import linked_figures, remove_figures
from bdrp_sumo.results.layout import TABLES
from bdrp_sumo.version import __version__


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section], lead: Sequence[Block] = ()) -> Path:
    """Write the page whole or not at all, and its tables as files. Links are relative, so the folder can be moved."""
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
        href=lambda target: quote(os.fsencode(Path(os.path.relpath(target, path.parent)).as_posix())),
    )
    earlier = linked_figures(path)
    replace_text(path, html)
    remove_figures(path.parent, earlier - linked_figures(path))
    return path

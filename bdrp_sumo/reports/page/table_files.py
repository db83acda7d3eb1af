"""Every table of a page as a CSV file and as LaTeX."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from bdrp_sumo.reports.page.blocks import Block, Cell, Section, Table, as_cell
from bdrp_sumo.reports.page.latex import tabular
from bdrp_sumo.results.files import replace_text, write_rows


def save_tables(folder: Path, sections: Sequence[Section]) -> dict[int, Path]:
    """Returns each table's CSV file, by the table's id(). The .tex file lies beside it."""
    names: set[str] = set()
    paths = {}
    for table, about in _tables(sections, ""):
        folder.mkdir(parents=True, exist_ok=True)
        paths[id(table)] = path = folder / f"{new_name(table.title, about, names)}.csv"
        write_rows(path, _plain_rows(table))
        replace_text(path.with_suffix(".tex"), tabular(table))
    return paths


def new_name(title: str, about: str, taken: set[str]) -> str:
    """A safe name for a file, which is added to those taken."""
    stem = "-".join(filter(None, (_slug(title)[:70], _slug(about)[-70:])))
    taken.add(name := next(name for n in count(1) if (name := stem + f"-{n}" * (n > 1)) not in taken))
    return name


def _slug(text: str) -> str:
    return "-".join(re.findall("[a-z0-9]+", text.lower()))


def _tables(blocks: Sequence[Block], about: str) -> Iterator[tuple[Table, str]]:
    for block in blocks:
        if isinstance(block, Table):
            yield block, about
        elif isinstance(block, Section):
            yield from _tables(block.blocks, block.about or about)


def _plain_rows(table: Table) -> Iterator[tuple[object, ...]]:
    columns: list[list[object]] = []
    for name, *cells in zip(table.header or ["Name", "Value"], *table.rows, strict=True):
        columns += _columns(str(name), list(map(as_cell, cells)))
    return zip(*columns, strict=True)


def _columns(name: str, cells: Sequence[Cell]) -> Iterator[list[object]]:
    """Numbers stay numbers, with their unit in the header and the ends of their interval in columns of their own."""
    values = [cell.value for cell in cells]
    if not any(values):
        yield [name, *(cell.text for cell in cells)]
        notes = [cell.detail for cell in cells]
    else:
        unit = next((f" ({cell.unit})" for cell in cells if cell.unit), "")
        ends = ("", " low", " high") if any(value and value.n > 1 for value in values) else ("",)
        for index, end in enumerate(ends):
            yield [name + end + unit, *(float(f"{value[index]:.10g}") if value else None for value in values)]
        notes = [
            "".join(re.findall("[†‡]", cell.text)) if cell.value else f"{cell.text} {cell.detail}".strip(" –")
            for cell in cells
        ]
    if any(notes):
        yield [f"{name} note", *notes]

"""Write a page as one HTML file without scripts, each figure as a PDF, and each table as CSV and as a LaTeX `tabular`.

The LaTeX needs booktabs alone, and compiles whatever its cells say.
"""

import math
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, groupby
from pathlib import Path
from textwrap import wrap
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from bdrp_sumo.reports.figures.style import colour, save_figure
from bdrp_sumo.reports.page.blocks import Block, Cell, Plate, Section, Table, Text, as_cell
from bdrp_sumo.results.files import replace_text, write_rows
from bdrp_sumo.results.layout import FIGURES, TABLES
from bdrp_sumo.version import __version__

_SHEET_PT = 9.5
_LETTERS_ON_A_SHEET = 3000
"""At that size and beside the figures. More are printed smaller."""
_LETTERS_BETWEEN = 80
"""What the end of a paragraph and the space after it take."""
_LETTERS_IN_A_ROW = 200
_MOST_ROWS = 200  # TeX cannot measure a box much taller or wider than these make.
_MOST_LETTERS = 400
_PARAGRAPH_LETTERS = 40
_SIGNS = {
    **{letter: "\\" + letter for letter in "#$%&_{}"},
    **{letter: "{" + letter + "}" for letter in "[]*'"},  # Else an argument of the \\ before, or a ligature.
    **{letter: f"\\texttt{{\\char{ord(letter)}}}" for letter in '"~^'},
    "\\": r"\textbackslash{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}",
    "`": r"\texttt{\char18}", "\u00a0": r"\,", "−": "$-$", "±": r"$\pm$", "†": r"$^\dagger$", "‡": r"$^\ddagger$",
    "ω": r"$\omega$", "₂": "$_2$", "→": r"$\rightarrow$", "–": r"\textendash{}", "…": r"\dots{}", "“": "{``}",
    "”": "{''}", "\u2019": "{'}", "\u2018": "{`}", "©": r"\copyright{}", "—": r"\textemdash{}", "·": r"$\cdot$",
    "°": r"$^\circ$", "\u00d7": r"$\times$", "≤": r"$\leq$", "≥": r"$\geq$", "α": r"$\alpha$", "β": r"$\beta$",
    "ρ": r"$\rho$", "σ": r"$\sigma$",
}  # fmt: skip


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section], lead: Sequence[Block] = ()) -> None:
    """Write the page and its tables into a draft folder, within the folder in which they will stand."""
    path.parent.mkdir(parents=True, exist_ok=True)
    saved = save_tables(path.parent / TABLES, sections)
    replace_text(path, _html(path, title, subtitle, sections, lead=lead, saved=saved, sheet_pt=None))


def write_sheet(path: Path, title: str, subtitle: str, section: Section) -> None:
    """Write a page that prints on one sheet. It links to no file, and so can be mailed alone."""
    texts = [block for block in section.blocks if isinstance(block, Text)]
    letters = sum(len(text.head) + len(text.text) + _LETTERS_BETWEEN for text in texts)
    letters += sum(_LETTERS_IN_A_ROW * (len(block.rows) + 3) for block in section.blocks if isinstance(block, Table))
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


def tabular(table: Table) -> str:
    """A cell's second line becomes a second, smaller row. The title and the caption are comments."""
    rows = [[as_cell(cell) for cell in row] for row in table.rows[:_MOST_ROWS]]
    widths = [max(len(max(cell.text, cell.detail, key=len)) for cell in column) for column in zip(*rows, strict=True)]
    widths = widths or [0] * len(table.header)
    long = [width > _PARAGRAPH_LETTERS and index < table.text_columns for index, width in enumerate(widths)]
    paragraph = f"p{{{(0.6 if table.text_columns > 1 else 0.3) / max(sum(long), 1):.2f}\\linewidth}}"
    kinds = [paragraph if wide else "l" if index < table.text_columns else "r" for index, wide in enumerate(long)]
    lines = [
        f"% {line}"
        for line in wrap(
            _printable(f"{table.title}{table.measured and ', for '}{table.measured}. {table.caption}"), 110
        )
    ]
    lines += [f"\\begin{{tabular}}{{@{{}}{''.join(kinds)}@{{}}}}", r"\toprule"]
    if table.header:
        lines += [" & ".join(map(_heading, map(str, table.header), kinds)) + r" \\", r"\midrule"]
    for row in rows:
        lines.append(_row(map(_first_line, row), long))
        if any(cell.detail for cell in row):
            lines.append(_row((f"{{\\scriptsize {escape(cell.detail)}}}" for cell in row), long) + r" \addlinespace")
    if more := len(table.rows) - len(rows):
        lines.append(f"\\multicolumn{{{len(kinds)}}}{{@{{}}l}}{{The CSV file has {more} more rows.}} \\\\")
    lines[-1] = lines[-1].removesuffix(r" \addlinespace")
    return "\n".join([*lines, r"\bottomrule", "\\end{tabular}%\n"])


def escape(text: str) -> str:
    """pdfLaTeX has no letters beyond the Latin ones, and prints their code points. XeLaTeX and LuaLaTeX keep them."""
    text = _printable(text if len(text) <= _MOST_LETTERS else text[:_MOST_LETTERS] + "…")
    parts = []
    for known, letters in groupby(text, _is_known):
        run = "".join(letters)
        if known:
            parts.append("".join(_SIGNS.get(letter, letter) for letter in run).replace("--", "-{}-{}"))
        else:
            codes = r"\allowbreak ".join(f"{{[U+{ord(letter):04X}]}}" for letter in run[:20])
            if len(run) > 20:
                codes += "..."
            parts.append(f"\\ifdefined\\Umathchar {run}\\else {codes}\\fi{{}}")
    return "".join(parts)


def _is_known(letter: str) -> bool:
    parts = unicodedata.normalize("NFD", letter)
    accented = letter < "\u0180" and parts[0].isascii() and "\u0328" not in parts  # TeX's own fonts have no ogonek.
    return accented or letter in _SIGNS or letter in "ßæøœłÆØŒŁ"


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() or letter in _SIGNS else " " for letter in text)


def _heading(name: str, kind: str) -> str:
    lines = wrap(name[:_MOST_LETTERS], 11, break_long_words=False)
    stacked = r" \\ ".join(map(escape, lines))
    return f"\\shortstack[r]{{{stacked}}}" if kind == "r" and len(lines) > 1 else escape(name)


def _row(cells: Iterable[str], long: Sequence[bool]) -> str:
    """A paragraph is set ragged, as justified ids and settings leave wide gaps. It then needs the long end of a row."""
    line = " & ".join(rf"\raggedright {cell}" if wide else cell for cell, wide in zip(cells, long, strict=True))
    return line + (r" \tabularnewline" if long[-1] else r" \\")


def _first_line(cell: Cell) -> str:
    return f"\\textbf{{{escape(cell.text)}}}" if cell.tone else escape(cell.text)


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
    numbered = (f"{stem}-{n}" for n in count(2))
    name = stem
    while name in taken:
        name = next(numbered)
    taken.add(name)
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
    if table.measured:
        columns.append(["Measured", *[table.measured] * len(table.rows)])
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

"""Write a page as one HTML file without scripts, each figure as a PDF, and each table as CSV and as a LaTeX `tabular`.

The LaTeX needs booktabs alone, and compiles whatever its cells say.
"""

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
from bdrp_sumo.reports.page.blocks import Block, Cell, Plate, Section, Table, as_cell
from bdrp_sumo.results.files import replace_text, write_rows
from bdrp_sumo.results.layout import FIGURES, TABLES
from bdrp_sumo.version import __version__

_MOST_ROWS = 200  # TeX cannot measure a box much taller or wider than these make.
_MOST_LETTERS = 400
_LINE_PT = 345.0  # Of LaTeX's `article`.
_LETTER_PT = 4.2  # At \footnotesize.
_SMALLER = 0.85  # \scriptsize.
_SLACK_PT = 7.0  # For wide letters and bold type.
_GAP_PT = 8.0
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


_TEMPLATES = Environment(
    loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section], lead: Sequence[Block] = ()) -> None:
    """Write the page and its tables into a draft folder, within the folder in which they will stand."""
    path.parent.mkdir(parents=True, exist_ok=True)
    saved = save_tables(path.parent / TABLES, sections)
    _write(path, title=title, subtitle=subtitle, sections=sections, lead=lead, saved=saved, sheet=False)


def write_sheet(path: Path, title: str, blocks: Sequence[Block]) -> None:
    """Write a page that prints on one sheet. It links to no file, and so can be mailed alone."""
    _write(path, title=title, subtitle="", sections=[Section("Summary", blocks)], lead=(), saved={}, sheet=True)


def _write(path: Path, sections: Sequence[Section], saved: Mapping[int, Path], **content: object) -> None:
    html = _TEMPLATES.get_template("page.html").render(
        **content,
        sections=[section for section in sections if section.blocks],
        version=__version__,
        colour=colour,
        kind=lambda block: type(block).__name__,
        as_cell=as_cell,
        file_of=lambda table, suffix: saved[id(table)].with_suffix(suffix),
        href=lambda target: _link(target, path.parent),
    )
    replace_text(path, html)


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
    plates: dict[tuple[str, str], Plate] = field(default_factory=dict)

    def of(self, about: str) -> "FigureFiles":
        """The same folder for one part of a sweep, whose files are told apart by `about`."""
        return replace(self, about=about)

    def plate(self, figure: Figure, title: str, caption: str, *, raster: bool = False) -> Plate:
        name = new_name(title, self.about, self.names)
        plate = Plate(save_figure(figure, self.out / FIGURES, name, raster=raster), title, caption)
        self.plates[self.about, title] = plate
        return plate

    def made(self, title: str) -> Plate | None:
        return self.plates.get((self.about, title))


def tabular(table: Table) -> str:
    """It fits the line of an article: texts wrap, and numbers that find no room go on in a second part below.

    A cell's second line becomes a second, smaller row. The title and the caption are comments.
    """
    rows = [[as_cell(cell) for cell in row] for row in table.rows[:_MOST_ROWS]]
    header = [Cell(str(name)) for name in table.header]
    widths_pt = [_width_pt(column, bool(header)) for column in zip(*filter(None, [header, *rows]), strict=True)]
    texts = list(range(min(table.text_columns, len(widths_pt))))
    room_pt = max(_LINE_PT - sum(widths_pt[len(texts) :]), min(70 + 50 * len(texts), 0.6 * _LINE_PT))
    for rank, column in enumerate(sorted(texts, key=widths_pt.__getitem__)):
        widths_pt[column] = min(widths_pt[column], room_pt / (len(texts) - rank))
        room_pt -= widths_pt[column]
    parts = [texts[:]]
    for column in range(len(texts), len(widths_pt)):
        widths_pt[column] = min(widths_pt[column], 0.4 * _LINE_PT)
        if sum(widths_pt[each] for each in [*parts[-1], column]) > _LINE_PT + _GAP_PT - 1:
            parts.append(texts[:])
        parts[-1].append(column)

    def line(cells: Iterable[str]) -> str:
        sides = (r"\raggedright" if column < len(texts) else r"\raggedleft" for column in count())
        return " & ".join(f"{side} {cell}" for side, cell in zip(sides, cells, strict=False)) + r" \tabularnewline"

    about = _printable(f"{table.title}{table.measured and ', for '}{table.measured}. {table.caption}")
    lines = [f"% {each}" for each in wrap(about, 110)]
    lines.append(rf"{{\footnotesize\setlength{{\tabcolsep}}{{{_GAP_PT / 2:g}pt}}\begin{{tabular}}{{@{{}}l@{{}}}}")
    for part in parts:
        columns = "".join(f"p{{{max(widths_pt[column] - _GAP_PT, 1):.1f}pt}}" for column in part)
        lines += [rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}", r"\toprule"]
        if header:
            lines += [line(_paragraph(header[column].text) for column in part), r"\midrule"]
        for cells in ([row[column] for column in part] for row in rows):
            lines.append(line(rf"\textbf{{{_paragraph(c.text)}}}" if c.tone else _paragraph(c.text) for c in cells))
            if any(cell.detail for cell in cells):
                lines.append(line(rf"{{\scriptsize {_paragraph(cell.detail)}}}" for cell in cells) + r" \addlinespace")
        lines += [r"\bottomrule", r"\end{tabular} \\ \addlinespace"]
    if more := len(table.rows) - len(rows):
        lines.append(f"The CSV file has {more} more rows.")
    return "\n".join([*lines, "\\end{tabular}}%\n"])


def _width_pt(column: Sequence[Cell], has_header: bool) -> float:
    """What it takes to keep each cell on one line, and each word of the header. A code point takes nine letters."""
    texts = [(1.0, word) for word in re.findall(r"[^\s-]{1,12}-?", column[0].text)]
    texts += [each for cell in column[has_header:] for each in ((1.0, cell.text), (_SMALLER, cell.detail))]
    letters = (size * sum(1 if _is_known(letter) else 9 for letter in text) for size, text in texts)
    return _GAP_PT + _SLACK_PT + _LETTER_PT * max(letters, default=1)


def _paragraph(text: str) -> str:
    """A long word, such as an id, may break where it must."""
    text = text if len(text) <= _MOST_LETTERS else text[:_MOST_LETTERS] + "…"
    pieces = re.sub(r"[^ ]{13,}", lambda word: "\0".join(re.findall(".{1,6}", word[0])), _printable(text))
    return r"\penalty200{}".join(map(escape, pieces.split("\0")))


def escape(text: str) -> str:
    """pdfLaTeX has no letters beyond the Latin ones, and prints their code points. XeLaTeX and LuaLaTeX keep them."""
    text = _printable(text)
    parts = []
    for known, letters in groupby(text, _is_known):
        run = "".join(letters)
        if known:
            parts.append("".join(_SIGNS.get(letter, letter) for letter in run).replace("--", "-{}-{}"))
        else:
            codes = "".join(rf"{{[U+{ord(letter):04X}]}}\allowbreak " for letter in run[:20])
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

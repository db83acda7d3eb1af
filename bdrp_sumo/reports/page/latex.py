"""A table as a LaTeX `tabular`. It needs booktabs alone, and compiles whatever its cells say."""

import unicodedata
from itertools import groupby
from textwrap import wrap

from bdrp_sumo.reports.page.blocks import Cell, Table, as_cell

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
    "”": "{''}", "\u2019": "{'}",
}  # fmt: skip


def tabular(table: Table) -> str:
    """A cell's second line becomes a second, smaller row. The title and the caption are comments."""
    rows = [[as_cell(cell) for cell in row] for row in table.rows[:_MOST_ROWS]]
    widths = [max(len(max(cell.text, cell.detail, key=len)) for cell in column) for column in zip(*rows, strict=True)]
    widths = widths or [0] * len(table.header)
    long = [width > _PARAGRAPH_LETTERS and index < table.text_columns for index, width in enumerate(widths)]
    paragraph = f"p{{{(0.6 if table.text_columns > 1 else 0.3) / max(sum(long), 1):.2f}\\linewidth}}"
    kinds = [paragraph if wide else "l" if index < table.text_columns else "r" for index, wide in enumerate(long)]
    lines = [f"% {line}" for line in wrap(_printable(f"{table.title}. {table.caption}"), 110)]
    lines += [f"\\begin{{tabular}}{{@{{}}{''.join(kinds)}@{{}}}}", r"\toprule"]
    if table.header:
        lines += [" & ".join(map(_heading, table.header, kinds)) + r" \\", r"\midrule"]
    for row in rows:
        lines.append(" & ".join(map(_first_line, row)) + r" \\")
        if any(cell.detail for cell in row):
            lines.append(" & ".join(f"{{\\scriptsize {escape(cell.detail)}}}" for cell in row) + r" \\ \addlinespace")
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
            parts.append(f"\\ifdefined\\Umathchar {run}\\else {codes}{'...' * (len(run) > 20)}\\fi{{}}")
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


def _first_line(cell: Cell) -> str:
    return f"\\textbf{{{escape(cell.text)}}}" if cell.tone else escape(cell.text)

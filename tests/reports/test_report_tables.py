"""Tables as CSV and as LaTeX."""

import csv
import re
import shutil
import subprocess

import pytest

from bdrp_sumo.judging.statistics import Judgement, paired
from bdrp_sumo.reports.page.blocks import Cell, Section, Table
from bdrp_sumo.reports.page.files import escape, write_page
from bdrp_sumo.reports.page.words import change_cell, number_cell
from bdrp_sumo.results.own_files import A_REPORT, replacing

NAMES = [
    "-12#3_a&b%c$d{e}}~^\\",
    "[x]",
    "*",
    "--1#0 !` ?` '' \"<|>",
    "^^5cundefined \\fi \\else \\end{tabular}",
    "=1+1",
    "two\n\nparagraphs\r\\undefined\x00\x7f\u2028\udcff",
    "汉口 中山大道 Улица 🚗 e\u0301",
    "".join(map(chr, range(0xA0, 0x200))),
    "x" * 20_000,
    "汉a" * 300,
    "",
]


def saved(folder, *tables):
    with replacing(folder, A_REPORT) as draft:
        write_page(draft / "report.html", "Title", "", [Section("Part", tables)])
    return folder / "tables"


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_csv_file_holds_numbers_and_the_ends_of_intervals(tmp_path):
    change = paired({1: 1000.0, 2: 2000.25}, {1: 3000.0, 2: 4001.0})
    rows = [
        [Cell("=bdrp", "against none"), change_cell(Judgement(change, "may be chance"), "s")],
        ["tor", Cell("not cleared", "in 1")],
    ]
    first, second = read(saved(tmp_path, Table("Gain", ["Strategy", "Time"], rows)) / "gain.csv")
    assert (first["Strategy"], first["Strategy note"], first["Time note"]) == ("'=bdrp", "against none", "†")
    assert [float(first[f"Time{end} (s)"]) for end in ("", " low", " high")] == pytest.approx(change.change[:3])
    assert (second["Time (s)"], second["Time note"]) == ("", "not cleared in 1")


def test_a_second_report_removes_only_its_own_tables(tmp_path):
    table = Table("Old", ["Name"], [["a"]])
    (saved(tmp_path, table, table._replace(caption="Again")) / "mine.csv").touch()
    assert (tmp_path / "tables" / "old-2.tex").is_file()
    folder = saved(tmp_path, table._replace(title="../New"))
    assert sorted(path.name for path in folder.iterdir()) == ["mine.csv", "new.csv", "new.tex"]


def test_ids_are_escaped():
    assert escape("--1#0_a & 5%") == r"-{}-{}1\#0\_a \& 5\%"
    assert escape("© OpenStreetMap") == r"\copyright{} OpenStreetMap"
    assert escape("Straße é") == "Straße é"


def has_latex():
    return shutil.which("pdflatex") and subprocess.run(["kpsewhich", "booktabs.sty"], capture_output=True).stdout


@pytest.mark.skipif(not has_latex(), reason="no LaTeX with booktabs")
def test_latex_compiles_whatever_the_names(tmp_path):
    change = change_cell(Judgement(paired({1: 1, 2: 2}, {1: 8, 2: 9.5}), "spoilt"), "%")._replace(
        detail="†", tone="better"
    )
    folder = saved(
        tmp_path,
        *(Table(name, [name, name, "CO₂"], [[name, name, change], [Cell(name, name), "", ""]], name) for name in NAMES),
        Table("No header", [], [[name, name] for name in NAMES], text_columns=2),
        Table("Paragraph first", ["a", "b"], [[Cell("word " * 20, "more"), "1"]]),
        Table("Wide", ["Name", *["Unfinished trips"] * 14], [["device@device_period_s=60", *[change] * 14]]),
        Table("No rows", ["a", "b"], []),
        Table("Long", ["a", "b"], [[Cell("a", "b"), number_cell(row)] for row in range(1000)]),
    )
    inputs = "\n\n".join(f"\\input{{{path.name}}}" for path in folder.glob("*.tex"))
    preamble = r"\documentclass{article}\usepackage{booktabs}\parindent0pt\begin{document}"
    (folder / "paper.ltx").write_text(f"{preamble}\n{inputs}\n\\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.ltx"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=120)
    assert done.returncode == 0, done.stdout[-1500:]
    assert not re.search(r"Overfull .hbox \((?!\d\.)", done.stdout)

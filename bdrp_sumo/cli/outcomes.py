"""What the terminal shows of a finished batch: its means, its verdict, its files and its failures."""

import shlex
import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bdrp_sumo.cli.options import PROGRAM, shown
from bdrp_sumo.errors import BdrpError

if TYPE_CHECKING:
    from bdrp_sumo.judging.selection import Selection
    from bdrp_sumo.judging.study import Study
    from bdrp_sumo.reports.page.blocks import Table

_MOST_CAUSES = 5
_MOST_RANKS = 10


def conclude(argv: Sequence[str], out: Path, rows: Sequence[dict[str, Any]]) -> int:
    from bdrp_sumo.judging.ranking import seeds_worth_running
    from bdrp_sumo.results.batch_folder import read_manifest

    study = print_comparison(out, rows, read_manifest(out)["swept"])
    if seeds := seeds_worth_running(study):
        flag = "--days" if argv[0] == "accidents" else "--seeds"
        print(f"\nTo settle it: {PROGRAM} {shlex.join(_with_flags(argv, flag, str(seeds), str(shown(out))))}")
    return finish(out, rows, ["accidents.csv"])


def _with_flags(argv: Sequence[str], flag: str, seeds: str, out: str) -> list[str]:
    """The same command line, with these seeds and this folder."""
    end = argv.index("--") if "--" in argv else len(argv)
    old = ("--seeds", "--days", "--out")
    kept = [
        word for before, word in pairwise(["", *argv[:end]]) if before not in old and word.partition("=")[0] not in old
    ]
    return [*kept, flag, seeds, "--out", out, *argv[end:]]


def print_comparison(
    out: Path, rows: Sequence[dict[str, Any]], swept: Sequence[str], selection: "Selection | None" = None
) -> "Study":
    """The means of each case or the ranks of the accidents, and the verdict in the report's own words."""
    from bdrp_sumo.judging.harms import rankings
    from bdrp_sumo.judging.pooling import wholes
    from bdrp_sumo.judging.study import Study
    from bdrp_sumo.reports.sections import accidents, corridors, results, short_result, sweeps
    from bdrp_sumo.results import Result
    from bdrp_sumo.results.incident_words import incident_lines

    study = Study(out, rows, swept, whole_paths=True, selection=selection)
    for case in [] if study.drawn else study.cases:
        table = results.means_table(case, title=case.name())
        counted = (f"{len(case.counted(strategy))}/{len(runs)}" for strategy, runs in case.runs.items())
        lines = [[name, runs, *cells] for (name, *cells), runs in zip(table.rows, counted, strict=True)]
        _print_table(table._replace(header=[table.header[0], "Runs", *table.header[1:]], rows=lines))
        if sample := next((run for run in case.all_runs if run.incidents and not run.problem), None):
            for line_of_incident in incident_lines(Result(sample.folder)):
                print(line_of_incident)
    if study.drawn:
        _print_table(sweeps.means_by_case(wholes(study)))
    with suppress(BdrpError):  # The report says what it lacks.
        for ranking in rankings(study):
            if len(ranking.harms) > 1:
                _print_table(accidents.table(study, ranking, _MOST_RANKS))
        for table in corridors.tables(wholes(study), study.selection):
            _print_table(table)
    print()
    for text in short_result.opening(study):
        print(textwrap.fill(f"{text.head} {text.text}".strip(), 100, subsequent_indent="  ", break_on_hyphens=False))
    return study


def _print_table(table: "Table") -> None:
    lines = [[str(cell if isinstance(cell, str) else cell.text) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print(f"\n{table.title}")
    for line in lines:
        cells = zip(line, widths, strict=True)
        padded = (
            cell.ljust(width) if at < table.text_columns else cell.rjust(width)
            for at, (cell, width) in enumerate(cells)
        )
        print("", *padded, sep="  ")


def finish(out: Path, rows: Sequence[dict[str, Any]], files: Sequence[str] = ()) -> int:
    """Say where the results are and what failed. Returns the exit status."""
    out = shown(out)
    written = (out / name for name in (*files, "results.csv", "summary.html", "report.html", "replay.html"))
    print("", *filter(Path.exists, written), sep="\n", flush=True)
    failed = [row for row in rows if row["status"] != "ok"]
    if failed:
        print(f"Error: {len(failed)} of {len(rows)} runs failed.", file=sys.stderr)
        for error, row in list({row["error"]: row for row in failed}.items())[:_MOST_CAUSES]:
            print(f"  {row['strategy']}: {error}".splitlines()[0], file=sys.stderr)
            print(f"    {out / (row['log'] or '')}", file=sys.stderr)
    return 1 if failed else 0

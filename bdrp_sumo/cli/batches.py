"""What the commands that run a batch share: their flags, and what they print at the end."""

import argparse
import sys
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bdrp_sumo.cli.options import UsageError, add_osm, add_out, shown
from bdrp_sumo.running.interrupts import interruptible

if TYPE_CHECKING:
    from bdrp_sumo.experiments.batch import Batch

RESUMES = "Repeat the command with the same --out, and it makes only the runs that are missing, failed or out of date."
_MOST_CAUSES = 5


def add_batch_options(parser: argparse.ArgumentParser) -> None:
    add_out(parser, overwrite=False)
    parser.add_argument("--jobs", type=int, metavar="N", help="Runs at a time. Default: one for each core.")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="A run that takes longer fails. Default: 3600."
    )
    add_osm(parser)


@contextmanager
def batch_from(args: argparse.Namespace) -> Iterator["Batch"]:
    from bdrp_sumo.experiments.batch import TIME_LIMIT_S, Batch
    from bdrp_sumo.experiments.cluster import dask_client

    if args.scheduler is not None and args.jobs is not None:
        raise UsageError("Give either --jobs or --scheduler. On Dask, each thread of a worker takes one run at a time.")
    with interruptible(), ExitStack() as stack:
        client = None
        if args.scheduler is not None:
            client = stack.enter_context(dask_client(args.scheduler))
            threads = sum(client.nthreads().values())
            waiting = "" if threads else " Runs wait until a worker joins."
            print(f"Worker threads at {args.scheduler}: {threads}.{waiting}", file=sys.stderr)
        time_limit_s = TIME_LIMIT_S if args.time_limit is None else args.time_limit
        yield Batch(out=args.out, jobs=args.jobs, executor=client, time_limit_s=time_limit_s, progress=True)


def print_comparison(out: Path, rows: Sequence[dict[str, Any]], swept: Sequence[str]) -> None:
    """The means of each case, and the verdict in the report's own words."""
    from bdrp_sumo.reports.data.study import Study
    from bdrp_sumo.reports.sections import tables, verdict

    study = Study(out, rows, swept)
    for case in study.cases:
        table = tables.means_table(case)
        lines = [[cell if isinstance(cell, str) else cell.text for cell in row] for row in table.rows]
        lines.insert(0, list(table.header))
        for line, strategy in zip(lines, (None, *case.runs), strict=True):
            line.insert(1, f"{len(case.counted(strategy))}/{len(case.runs[strategy])}" if strategy else "Runs")
        print(f"\n{case.name()}")
        print_table(lines)
    print()
    for text in verdict.opening(study):
        print(textwrap.fill(f"{text.head} {text.text}".strip(), 100, subsequent_indent="  ", break_on_hyphens=False))


def print_table(lines: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for first, *others in lines:
        print(f"  {first:{widths[0]}}", *map(str.rjust, others, widths[1:]), sep="  ")


def finish(out: Path, rows: Sequence[dict[str, Any]], files: Sequence[str] = ()) -> int:
    """Say where the results are and what failed. Returns the exit status."""
    out = shown(out)
    written = (out / name for name in (*files, "results.csv", "report.html", "replay.html"))
    print("", *filter(Path.exists, written), sep="\n", flush=True)
    failed = [row for row in rows if row["status"] != "ok"]
    if failed:
        print(f"Error: {len(failed)} of {len(rows)} runs failed.", file=sys.stderr)
        for error, row in list({row["error"]: row for row in failed}.items())[:_MOST_CAUSES]:
            print(f"  {row['strategy']}: {error}".splitlines()[0], file=sys.stderr)
            print(f"    {out / (row['log'] or '')}", file=sys.stderr)
    return 1 if failed else 0

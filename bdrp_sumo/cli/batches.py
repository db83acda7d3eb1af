"""The commands that run a batch, `compare`, `sweep` and `paper`: their flags, and what they print at the end."""

import argparse
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bdrp_sumo.cli.options import (
    BATCH_STRATEGIES,
    COMMANDS,
    PROGRAM,
    STRATEGIES,
    Parser,
    UsageError,
    add_avoid_and_emissions,
    add_config,
    add_counts,
    add_osm,
    add_out,
    add_settings,
    changes_from,
    shown,
    with_avoid_and_emissions,
)
from bdrp_sumo.cli.run import incident_lines
from bdrp_sumo.running.interrupts import interruptible

if TYPE_CHECKING:
    from bdrp_sumo.experiments.batch import Batch

_RESUMES = "Repeat the command with the same --out, and it makes only the runs that are missing, failed or out of date."
_MOST_CAUSES = 5
_EXAMPLE = """a sweep file:
  version = 1
  scenarios = ["nguyen.sumocfg"]
  strategies = ["none", "bdrp"]
  seeds = 5

  [settings]
  engine = "ctm"

  [vary]
  omega = [0, 0.5, 1]
  scale = [0.7, 1.2]"""


def compare_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "compare",
        usage=f"{PROGRAM} compare CONFIG [options] [-- options for SUMO]",
        description=f"{COMMANDS['compare']}\n{_RESUMES}",
        epilog=f"example: {PROGRAM} compare nguyen.sumocfg --strategies none tor bdrp --seeds 5 --out study",
    )
    add_config(parser)
    parser.add_argument(
        "--strategies",
        nargs="+",
        metavar="NAME",
        help=f"Any of {STRATEGIES}. Also {BATCH_STRATEGIES}. Default: none, device (on SUMO) and bdrp.",
    )
    parser.add_argument("--seeds", type=int, metavar="N", help="Run seeds 1 to N. Default: 10.")
    add_counts(parser)
    _add_batch_options(parser)
    add_settings(parser, without=("strategy", "seed"))
    args = parser.parse(argv, sumo_args=True)
    settings, typed = changes_from(args)
    if "strategy" in settings or "seed" in settings:
        raise UsageError("compare takes --strategies and --seeds, so the settings cannot name a strategy or a seed.")
    plan = {"scenarios": [args.config], "sumo_args": args.sumo_args, "osm": args.osm, "settings": settings}
    if args.seeds is not None:
        plan["seeds"] = args.seeds

    from bdrp_sumo.experiments.sweeps import read_sweep
    from bdrp_sumo.experiments.variants import split_names
    from bdrp_sumo.inputs.config import read_config
    from bdrp_sumo.scenarios import find_config
    from bdrp_sumo.scenarios.count_files import counts_for

    if args.strategies:
        plan["strategies"] = [name for word in args.strategies for name in split_names(word)]
    with _batch_from(args) as batch:
        runs, swept = read_sweep(plan, typed=typed)
        if args.counts:
            config = read_config(find_config(args.config, osm=args.osm), args.sumo_args)
            batch = replace(batch, counts=counts_for(args.counts, config))
        out, rows = batch.run(runs, "compare", swept=swept)
    print_comparison(out, rows, swept)
    return _finish(out, rows)


def sweep_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "sweep",
        usage=f"{PROGRAM} sweep FILE [options] [-- options for SUMO]",
        description=f"{COMMANDS['sweep']}\n{_RESUMES}",
        epilog=_EXAMPLE,
    )
    parser.add_argument("file", metavar="FILE", help="The scenarios, strategies, seeds and settings, in TOML.")
    _add_batch_options(parser)
    add_avoid_and_emissions(parser)
    args = parser.parse(argv, sumo_args=True)

    from bdrp_sumo.experiments.sweeps import read_sweep

    with _batch_from(args) as batch:
        runs, swept = read_sweep(args.file, args.sumo_args, args.osm, partial(with_avoid_and_emissions, args=args))
        out, rows = batch.run(runs, "sweep", swept=swept)
    print_comparison(out, rows, swept)
    return _finish(out, rows)


def paper_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "paper",
        description=f"{COMMANDS['paper']}\n{_RESUMES}",
        epilog="SUMO takes several times as long as the CTM. For less, give --seeds 1, or --quick --seeds 3.",
    )
    parser.add_argument("--engine", choices=("ctm", "sumo"), default="ctm", help="Default: ctm, the paper's model.")
    parser.add_argument("--quick", action="store_true", help="Every figure, from two fleet sizes and few seeds.")
    parser.add_argument("--seeds", type=int, metavar="N", help="Run seeds 1 to N. Default: 3, and fewer with --quick.")
    _add_batch_options(parser)
    args = parser.parse(argv)

    from bdrp_sumo.experiments.paper.claims import CLAIMS, judge
    from bdrp_sumo.experiments.paper.design import AUCTIONS, PaperResults, paper_runs

    with _batch_from(args) as batch:
        runs, notes = paper_runs(args.engine, quick=args.quick, seeds=args.seeds, osm=args.osm)
        for note in notes:
            print(f"Warning: {note}", file=sys.stderr)
        out, rows = batch.run(runs, "paper", notes=notes)
    study = PaperResults(out, rows)
    print(f"\nThe paper's {len(CLAIMS)} claims")
    for auction in AUCTIONS:
        verdicts = Counter(judge(claim, study, auction).verdict for claim in CLAIMS)
        print(f"  {auction}: {', '.join(f'{verdict} {count}' for verdict, count in verdicts.most_common())}")
    return _finish(out, rows, ("claims.md", "table-2.csv", "figures"))


def _add_batch_options(parser: argparse.ArgumentParser) -> None:
    add_out(parser, overwrite=False)
    parser.add_argument("--jobs", type=int, metavar="N", help="Runs at a time. Default: one for each core.")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="A run that takes longer fails. Default: 3600."
    )
    add_osm(parser)


@contextmanager
def _batch_from(args: argparse.Namespace) -> Iterator["Batch"]:
    from bdrp_sumo.experiments.batch import TIME_LIMIT_S, Batch, dask_client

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
    from bdrp_sumo.judging.study import Study
    from bdrp_sumo.reports.sections import results, short_result
    from bdrp_sumo.results import Result

    study = Study(out, rows, swept, whole_paths=True)
    for case in study.cases:
        table = results.means_table(case)
        lines = [[cell if isinstance(cell, str) else cell.text for cell in row] for row in table.rows]
        lines.insert(0, list(table.header))
        for line, strategy in zip(lines, (None, *case.runs), strict=True):
            line.insert(1, f"{len(case.counted(strategy))}/{len(case.runs[strategy])}" if strategy else "Runs")
        print(f"\n{case.name()}")
        _print_table(lines)
        if sample := next((run for run in case.all_runs if run.incidents and not run.problem), None):
            for line_of_incident in incident_lines(Result(sample.folder)):
                print(line_of_incident)
    print()
    for text in short_result.opening(study):
        print(textwrap.fill(f"{text.head} {text.text}".strip(), 100, subsequent_indent="  ", break_on_hyphens=False))


def _print_table(lines: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for first, *others in lines:
        print(f"  {first:{widths[0]}}", *map(str.rjust, others, widths[1:]), sep="  ")


def _finish(out: Path, rows: Sequence[dict[str, Any]], files: Sequence[str] = ()) -> int:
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

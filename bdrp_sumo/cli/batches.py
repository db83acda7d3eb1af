"""The commands that run a batch, `compare`, `accidents`, `sweep` and `paper`."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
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
    add_selection,
    add_settings,
    changes_from,
    selected,
    with_avoid_and_emissions,
)
from bdrp_sumo.cli.outcomes import conclude, finish
from bdrp_sumo.running.interrupts import interruptible

if TYPE_CHECKING:
    from bdrp_sumo.experiments.batch import Batch

_RESUMES = "Repeat the command with the same --out, and it makes only the runs that are missing, failed or out of date."
_DAYS = 20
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
    parser.add_argument("--seeds", type=int, metavar="N", help="Run seeds 1 to N. Default: 10.")
    args = _parse_comparison(parser, argv)
    return _compare("compare", argv, args, {"seeds": args.seeds})


def accidents_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "accidents",
        usage=f"{PROGRAM} accidents CONFIG [options] [-- options for SUMO]",
        description=f"{COMMANDS['accidents']}\nEach day has its own seed and its own unannounced accident, and also "
        f"runs without it.\n{_RESUMES}",
        epilog=f"example: {PROGRAM} accidents nguyen.sumocfg --days 20 --penetration 0.2 --out study",
    )
    parser.add_argument(
        "--days", "--seeds", type=int, metavar="N", help="Run days 1 to N. Default: 20, and 10 with --roads."
    )
    about = "Try each day's accident on each of these edges, lanes or streets. Default: a road is drawn by its traffic."
    parser.add_argument("--roads", nargs="+", action="extend", metavar="ROAD", help=about)
    args = _parse_comparison(parser, argv)
    if args.days is not None and args.days < 1:
        raise UsageError(f"--days must be 1 or more, not {args.days}.")
    days = args.days or (None if args.roads else _DAYS)
    return _compare("accidents", argv, args, {"seeds": days, "accidents": args.roads or True})


def _parse_comparison(parser: Parser, argv: Sequence[str]) -> argparse.Namespace:
    add_config(parser)
    parser.add_argument(
        "--strategies",
        nargs="+",
        metavar="NAME",
        help=f"Any of {STRATEGIES}. Also {BATCH_STRATEGIES}. LABEL=NAME gives one a label. "
        "Default: none, device (on SUMO) and bdrp.",
    )
    add_counts(parser)
    _add_batch_options(parser)
    add_selection(parser)
    add_settings(parser, without=("strategy", "seed"))
    return parser.parse(argv, sumo_args=True)


def _compare(kind: str, argv: Sequence[str], args: argparse.Namespace, keys: dict[str, Any]) -> int:
    """`keys` are the command's own part of the plan."""
    settings, typed = changes_from(args)
    if "strategy" in settings or "seed" in settings:
        raise UsageError(f"{kind} takes --strategies and --seeds, so the settings cannot name a strategy or a seed.")
    plan = {"scenarios": [args.config], "sumo_args": args.sumo_args, "osm": args.osm, "settings": settings}

    from bdrp_sumo.experiments.sweep_plan import split_label
    from bdrp_sumo.experiments.sweeps import read_sweep
    from bdrp_sumo.experiments.variants import split_names

    if args.strategies:
        words = ([word] if split_label(word, Path())[0] else split_names(word) for word in args.strategies)
        plan["strategies"] = [name for names in words for name in names]
    with _batch_from(args) as batch:
        runs, checked = read_sweep(plan, typed=typed, counts=args.counts, **keys, **selected(args))
        out, rows = batch.run(runs, kind, checked)
    return conclude([kind, *argv], out, rows)


def sweep_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "sweep",
        usage=f"{PROGRAM} sweep FILE [options] [-- options for SUMO]",
        description=f"{COMMANDS['sweep']}\n{_RESUMES}",
        epilog=_EXAMPLE,
    )
    parser.add_argument("file", metavar="FILE", help="The scenarios, strategies, seeds and settings, in TOML.")
    parser.add_argument("--seeds", type=int, metavar="N", help="Run seeds 1 to N, in place of the file's.")
    add_counts(parser)
    _add_batch_options(parser)
    add_selection(parser)
    add_avoid_and_emissions(parser)
    args = parser.parse(argv, sumo_args=True)

    from bdrp_sumo.experiments.sweeps import read_sweep

    keys = {"seeds": args.seeds, "counts": args.counts and args.counts.absolute(), **selected(args)}
    with _batch_from(args) as batch:
        amend = partial(with_avoid_and_emissions, args=args)
        runs, checked = read_sweep(args.file, args.sumo_args, args.osm, amend, **keys)
        out, rows = batch.run(runs, "sweep", checked)
    return conclude(["sweep", *argv], out, rows)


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
    return finish(out, rows, ("claims.md", "table-2.csv", "figures"))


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

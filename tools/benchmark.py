"""Measure our speed beside SUMO's, and print each figure with its target as a Markdown table.

Run it on an idle Linux or macOS machine. The exit status is 1 if a target is missed or a case fails.
"""

import argparse
import os
import platform
import re
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import psutil
from benchmarks.cases import CASES, FULL, SMALL, Figure
from benchmarks.running import Bench, MissingScenario

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.sumo_programs import sumo_version
from bdrp_sumo.threads import core_count
from bdrp_sumo.version import __version__


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="cases:\n" + "\n".join(f"  {name:9}{case.__doc__}" for name, case in CASES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    shared = os.environ.get("BDRP_SHARED")
    parser.add_argument("cases", nargs="*", metavar="CASE", help="Default: all.")
    parser.add_argument(
        "--scenarios",
        type=Path,
        default=Path(shared, "scenarios") if shared else None,
        metavar="DIR",
        help="The folder that holds hankou-rough/run.sumocfg. Default: $BDRP_SHARED/scenarios.",
    )
    parser.add_argument(
        "--mark",
        type=Path,
        metavar="DIR",
        help="A checkout of commit 94f7996, which the cases start and planning are set beside.",
    )
    parser.add_argument("--small", action="store_true", help="Try each case in seconds. The figures mean nothing.")
    parser.add_argument("--repeats", type=int, choices=range(1, 10), metavar="N", help="Of the slow cases. Default: 3.")
    args = parser.parse_args()
    if args.mark and not (args.mark / "bdrp_sumo").is_dir():
        parser.error(f"{args.mark} is no checkout of this project.")
    for name in args.cases:
        if name not in CASES:
            parser.error(f"Unknown case {name!r}.{did_you_mean(name, CASES)} There are {', '.join(CASES)}.")
    return args


def machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return (
        f"{processor}, {core_count()} cores, {psutil.virtual_memory().total / 1e9:.0f} GB, {platform.system()}, "
        f"load {os.getloadavg()[0]:.1f} at the start. "
        f"Python {platform.python_version()}, SUMO {sumo_version()}, bdrp_sumo {__version__}."
    )


def print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> int:
    args = parse_arguments()
    print(machine() + " Small sizes: no target is judged." * args.small, end="\n\n")
    print_row(["case", "figure", "measured", "target", "met"])
    print("|---|---|---|---|---|", flush=True)
    status, sizes = 0, SMALL if args.small else FULL
    sizes = sizes._replace(slow_repeats=args.repeats or sizes.slow_repeats)
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        bench = Bench(Path(scratch), args.scenarios, args.mark)
        for name in dict.fromkeys(args.cases or CASES):
            try:
                figures = list(CASES[name](bench, sizes))
            except MissingScenario as why:
                print(f"Skipped {name}: {why}", file=sys.stderr)
                figures = [Figure("skipped", "-")]
            except BdrpError as error:
                print(f"Error in {name}: {error}", file=sys.stderr)
                figures, status = [Figure("failed", "-")], 1
            for figure in figures:
                verdict = "-" if args.small or figure.met is None else "yes" if figure.met else "no"
                print_row([name, figure.what, figure.measured, figure.target, verdict])
                status |= verdict == "no"
    return status


if __name__ == "__main__":
    sys.exit(main())

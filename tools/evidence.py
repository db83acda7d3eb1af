"""Make the figures of docs/explanation/results.md. Each study is a sweep, so it resumes and gets its pages."""

import argparse
import os
import sys
from pathlib import Path

from studies.designs import STUDIES
from studies.tables import accuracy, worlds

from bdrp_sumo.cli.outcomes import print_comparison
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.batch import Batch


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="studies:\n" + "\n".join(f"  {name:12}{study.about}" for name, study in STUDIES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("study", choices=STUDIES, metavar="STUDY")
    parser.add_argument(
        "--scenarios",
        type=Path,
        metavar="DIR",
        help="The folder that holds each scenario as NAME/run.sumocfg. Default: scenarios or days in $BDRP_SHARED.",
    )
    parser.add_argument("--only", nargs="+", metavar="NAME", help="These scenarios instead of the study's own.")
    parser.add_argument("--seeds", nargs="+", type=int, metavar="N", help="These seeds instead of the study's own.")
    parser.add_argument("--strategies", nargs="+", metavar="NAME", help="Only these of the study's strategies.")
    parser.add_argument("--jobs", type=int, metavar="N", help="Runs at a time. Default: one for each core.")
    parser.add_argument("--out", type=Path, default=Path("results/evidence"), metavar="DIR")
    args = parser.parse_args()
    study = STUDIES[args.study]
    folder = args.scenarios or Path(os.environ.get("BDRP_SHARED", ""), study.folder)
    try:
        runs = study.runs(folder.absolute(), args.only or study.scenarios, args.seeds or study.seeds)
        runs = [run for run in runs if not args.strategies or run.settings.strategy in args.strategies]
        out, rows = Batch(out=args.out / args.study, jobs=args.jobs, progress=True).run(runs, "sweep", swept=["case"])
    except BdrpError as error:
        print(error, file=sys.stderr)
        return 1
    print_comparison(out, rows, ["case"])
    failed = any(row["status"] != "ok" for row in rows)
    table = {"accuracy": accuracy, "worlds": worlds}.get(args.study)
    if table and not (failed or args.strategies):
        print("", table(rows), sep="\n")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())

"""The commands that work on stored runs: `report`, `explain` and `export`."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from bdrp_sumo.cli.options import PROGRAM, Parser, add_selection, selected, shown
from bdrp_sumo.inputs.files import user_path


def report_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "report",
        description="Write report.html from stored results. Nothing is run again.\n"
        "Several runs, such as those of a Controller, are compared seed by seed in one report.",
        epilog=f"example: {PROGRAM} report 'my signals=runs/none-*' 'with rerouting=runs/bdrp-*' --out study",
    )
    parser.add_argument(
        "folder",
        metavar="DIR",
        help="The folder of a run or a batch, a folder of such folders, or a pattern. Runs are grouped by strategy, "
        "unless NAME=DIR names their group.",
    )
    parser.add_argument("more", metavar="DIR", nargs="*", default=[], help="Others to compare it with.")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="Where a report on several goes. Default: a new folder in ./results."
    )
    add_selection(parser)
    args = parser.parse(argv)

    from bdrp_sumo.cli.outcomes import print_comparison
    from bdrp_sumo.experiments.stored_runs import report_on
    from bdrp_sumo.results.batch_folder import read_manifest

    page, rows, selection = report_on(list(map(_source, [args.folder, *args.more])), args.out, selected(args))
    if rows:
        print_comparison(page.parent, rows, read_manifest(page.parent)["swept"], selection)
        print()
    print(f"Report: {shown(page) if rows else page}")
    return 0


def _source(word: str) -> tuple[str | None, Path]:
    """A folder's own name may have = in it."""
    name, equals, folder = word.partition("=")
    if not (equals and folder) or os.path.exists(word):  # noqa: PTH110
        return None, Path(word)
    return name.strip(), user_path(folder)


def explain_command(argv: Sequence[str]) -> int:
    parser = Parser("explain", description="Tell each of a vehicle's auctions: the congestion, the bids, the winner.")
    parser.add_argument("folder", metavar="DIR", help="The folder of a run.")
    parser.add_argument("vehicle", metavar="VEHICLE", help="A vehicle's id. reroutes.csv lists those that turned.")
    if len(argv) == 2 and not {"-h", "--help", "--"} & set(argv):  # An id may start with a dash.
        argv = ["--", *argv]
    args = parser.parse(argv)

    from bdrp_sumo.results import Result
    from bdrp_sumo.results.explanation import explain

    print(explain(Result(args.folder), args.vehicle))
    return 0


def export_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "export",
        description="Write run.sumocfg for plain SUMO, roads.geojson for GIS programs, and edgedata.xml for sumo-gui.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="The folder of a run, a comparison or a sweep.")
    parser.add_argument("--out", metavar="FOLDER", type=Path, required=True, help="A new or empty folder.")
    args = parser.parse(argv)

    from bdrp_sumo.export.folders import export

    for note in export(args.folder, args.out):
        print(f"Note: {note}", file=sys.stderr)
    print(f"Export: {args.out}")
    return 0

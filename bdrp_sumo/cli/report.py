"""Write the report of a stored run or batch, or one report on several."""

import os
from collections.abc import Sequence
from pathlib import Path

from bdrp_sumo.cli.options import PROGRAM, Parser, shown
from bdrp_sumo.inputs.files import user_path


def main(argv: Sequence[str]) -> int:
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
    args = parser.parse(argv)

    from bdrp_sumo.cli.batches import print_comparison
    from bdrp_sumo.experiments.gathering import report_on

    page, rows = report_on(list(map(_source, [args.folder, *args.more])), args.out)
    if rows:
        print_comparison(page.parent, rows, [])
        print()
    print(f"Report: {shown(page) if rows else page}")
    return 0


def _source(word: str) -> tuple[str | None, Path]:
    """A folder's own name may have = in it."""
    name, equals, folder = word.partition("=")
    if not (equals and folder) or os.path.exists(word):  # noqa: PTH110
        return None, Path(word)
    return name.strip(), user_path(folder)

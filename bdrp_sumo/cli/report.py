"""Write the report of a stored run or batch."""

from collections.abc import Sequence
from pathlib import Path

from bdrp_sumo.cli.options import Parser
from bdrp_sumo.errors import BdrpError


def main(argv: Sequence[str]) -> int:
    parser = Parser("report", description="Write report.html from stored results. Nothing is run again.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="The folder of a run, a comparison or a sweep.")
    folder = parser.parse(argv).folder

    from bdrp_sumo.experiments.store import MANIFEST
    from bdrp_sumo.results import layout

    if (folder / layout.SUMMARY).exists():
        from bdrp_sumo.reports import write_run_report as write_report
    elif (folder / MANIFEST).exists():
        from bdrp_sumo.experiments.batch import write_report
    else:
        raise BdrpError(f"{folder} holds no results: it has neither {layout.SUMMARY} nor {MANIFEST}.")
    print(f"Report: {write_report(folder)}")
    return 0

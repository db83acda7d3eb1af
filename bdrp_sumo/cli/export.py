"""Write a stored run or batch for plain SUMO, GIS programs and sumo-gui."""

import sys
from collections.abc import Sequence
from pathlib import Path

from bdrp_sumo.cli.options import Parser


def main(argv: Sequence[str]) -> int:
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

"""The command that repeats the paper's experiments."""

import sys
from collections import Counter
from collections.abc import Sequence

from bdrp_sumo.cli.batches import RESUMES, add_batch_options, batch_from, finish
from bdrp_sumo.cli.options import COMMANDS, Parser


def main(argv: Sequence[str]) -> int:
    parser = Parser(
        "paper",
        description=f"{COMMANDS['paper']}\n{RESUMES}",
        epilog="SUMO takes several times as long as the CTM. For less, give --seeds 1, or --quick --seeds 3.",
    )
    parser.add_argument("--engine", choices=("ctm", "sumo"), default="ctm", help="Default: ctm, the paper's model.")
    parser.add_argument("--quick", action="store_true", help="Every figure, from two fleet sizes and few seeds.")
    parser.add_argument("--seeds", type=int, metavar="N", help="Run seeds 1 to N. Default: 3, and fewer with --quick.")
    add_batch_options(parser)
    args = parser.parse(argv)

    from bdrp_sumo.experiments.paper.claims import CLAIMS, judge
    from bdrp_sumo.experiments.paper.design import AUCTIONS, paper_runs
    from bdrp_sumo.experiments.paper.study import PaperResults

    with batch_from(args) as batch:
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

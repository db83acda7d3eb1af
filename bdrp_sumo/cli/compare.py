"""The command that compares strategies on one scenario."""

from collections.abc import Sequence

from bdrp_sumo.cli.batches import RESUMES, add_batch_options, batch_from, finish, print_comparison
from bdrp_sumo.cli.options import (
    BATCH_STRATEGIES,
    COMMANDS,
    PROGRAM,
    STRATEGIES,
    Parser,
    UsageError,
    add_settings,
    changes_from,
)


def main(argv: Sequence[str]) -> int:
    parser = Parser(
        "compare",
        usage=f"{PROGRAM} compare CONFIG [options] [-- options for SUMO]",
        description=f"{COMMANDS['compare']}\n{RESUMES}",
        epilog=f"example: {PROGRAM} compare nguyen.sumocfg --strategies none tor bdrp --seeds 5 --out study",
    )
    parser.add_argument("config", metavar="CONFIG", help="A .sumocfg file, or a shipped one such as nguyen.sumocfg.")
    parser.add_argument(
        "--strategies",
        nargs="+",
        metavar="NAME",
        help=f"Any of {STRATEGIES}. Also {BATCH_STRATEGIES}. Default: none, device (on SUMO) and bdrp.",
    )
    parser.add_argument("--seeds", type=int, metavar="N", help="Run seeds 1 to N. Default: 10.")
    add_batch_options(parser)
    add_settings(parser, without=("strategy", "seed"))
    args = parser.parse(argv, sumo_args=True)
    settings = changes_from(args)
    if "strategy" in settings or "seed" in settings:
        raise UsageError("compare takes --strategies and --seeds, so the settings cannot name a strategy or a seed.")
    plan = {"scenarios": [args.config], "sumo_args": args.sumo_args, "osm": args.osm, "settings": settings}
    if args.seeds is not None:
        plan["seeds"] = args.seeds

    from bdrp_sumo.experiments.sweeps import read_sweep
    from bdrp_sumo.experiments.variants import split_names

    if args.strategies:
        plan["strategies"] = [name for word in args.strategies for name in split_names(word)]
    with batch_from(args) as batch:
        runs, swept = read_sweep(plan)
        out, rows = batch.run(runs, "compare", swept=swept)
    print_comparison(out, rows, swept)
    return finish(out, rows)

"""The command that runs a sweep file."""

from collections.abc import Sequence
from functools import partial

from bdrp_sumo.cli.batches import RESUMES, add_batch_options, batch_from, finish, print_comparison
from bdrp_sumo.cli.options import COMMANDS, PROGRAM, Parser, add_avoid_and_emissions, with_avoid_and_emissions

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


def main(argv: Sequence[str]) -> int:
    parser = Parser(
        "sweep",
        usage=f"{PROGRAM} sweep FILE [options] [-- options for SUMO]",
        description=f"{COMMANDS['sweep']}\n{RESUMES}",
        epilog=_EXAMPLE,
    )
    parser.add_argument("file", metavar="FILE", help="The scenarios, strategies, seeds and settings, in TOML.")
    add_batch_options(parser)
    add_avoid_and_emissions(parser)
    args = parser.parse(argv, sumo_args=True)

    from bdrp_sumo.experiments.sweeps import read_sweep

    with batch_from(args) as batch:
        runs, swept = read_sweep(args.file, args.sumo_args, args.osm, partial(with_avoid_and_emissions, args=args))
        out, rows = batch.run(runs, "sweep", swept=swept)
    print_comparison(out, rows, swept)
    return finish(out, rows)

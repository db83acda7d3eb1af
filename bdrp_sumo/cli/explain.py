"""Tell why a vehicle of a stored run changed its route."""

from collections.abc import Sequence

from bdrp_sumo.cli.options import Parser


def main(argv: Sequence[str]) -> int:
    parser = Parser("explain", description="Tell each of a vehicle's auctions: the congestion, the bids, the winner.")
    parser.add_argument("folder", metavar="DIR", help="The folder of a run.")
    parser.add_argument("vehicle", metavar="VEHICLE", help="A vehicle's id. reroutes.csv lists those that turned.")
    if len(argv) == 2 and not {"-h", "--help", "--"} & set(argv):  # An id may start with a dash.
        argv = ["--", *argv]
    args = parser.parse(argv)

    from bdrp_sumo.results import Result
    from bdrp_sumo.results.auctions import explain

    print(explain(Result(args.folder), args.vehicle))
    return 0

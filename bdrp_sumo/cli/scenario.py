"""The `scenario` command: a map or a network in, a scenario folder out."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from bdrp_sumo.cli.options import PROGRAM, Parser, add_osm

_SHOWN_ROWS = 5


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse(argv)
    for flag, value, low, high in (
        ("--vehicles", args.vehicles, 1, 10**7),
        ("--duration", args.duration, 0, 10**8),
        ("--seed", args.seed, 0, 2**31 - 1),
        ("--max-distance", args.max_distance, 0, 10**5),
    ):
        if value is not None and not (low <= value <= high):
            parser.error(f"{flag} must be between {low} and {high}, not {value}")
        if value is not None and bool(args.trips) != (flag == "--max-distance"):
            parser.error(f"{flag} {'is for synthetic demand, and cannot go with' if args.trips else 'needs'} --trips")

    from bdrp_sumo.scenarios.making import UNMATCHED, DemandRecipe, make_scenario

    given = dict(
        zip(DemandRecipe._fields, (args.vehicles, args.duration, args.seed, args.trips, args.max_distance), strict=True)
    )
    demand = DemandRecipe(**{name: value for name, value in given.items() if value is not None})
    made = make_scenario(args.source, args.out, demand, map_file=args.osm, overwrite=args.overwrite)
    print(f"{made.edges} edges. {made.label}")
    if made.unmatched:
        print(f"Unmatched rows: {len(made.unmatched)}, all listed in {args.out / UNMATCHED}")
        for trip in made.unmatched[:_SHOWN_ROWS]:
            print(f"  line {trip.line}: {trip.problem}")
    print(f"Run it with: {PROGRAM} {shlex.quote(str(made.config))}")
    return 0


def _parser() -> Parser:
    parser = Parser("scenario", description="Turn a map into a scenario, or give a network new demand.")
    add = parser.add_argument
    add("source", metavar="SOURCE", help="An OSM file, a .net.xml, a .sumocfg, or a shipped name such as hankou.")
    add("--out", type=Path, required=True, metavar="DIR", help="The folder for the new scenario.")
    add("--overwrite", action="store_true", help="Replace an earlier scenario in DIR.")
    add_osm(parser)
    add = parser.add_argument_group("synthetic demand").add_argument
    add("--vehicles", type=int, metavar="N", help="How many. Default: 1000, or as many as a shipped scenario has.")
    add("--duration", type=float, metavar="S", help="Seconds over which they depart. Default: 3600, or 0 if shipped.")
    add("--seed", type=int, metavar="N", help="Seeds the demand. Default: 1.")
    add = parser.add_argument_group("your own trips").add_argument
    add(
        "--trips", type=Path, metavar="CSV", help="Columns: depart, from_lon, from_lat, to_lon, to_lat; id if you like."
    )
    add("--max-distance", type=float, metavar="M", help="Most metres from a trip's end to its road. Default: 100.")
    return parser

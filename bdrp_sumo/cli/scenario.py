"""The commands that write a scenario folder: `scenario` from a map or a network, and `settle` from a scenario."""

import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bdrp_sumo.cli.options import PROGRAM, Parser, add_config, add_counts, add_osm
from bdrp_sumo.running.interrupts import interruptible

_SHOWN_ROWS = 5
_SYNTHETIC = "synthetic demand"


def scenario_command(argv: Sequence[str]) -> int:
    parser = _parser()
    args = parser.parse(argv)
    if not args.source and args.bbox is None:
        parser.error("give a SOURCE, or --bbox to download a map")
    if args.osm and args.bbox is not None:
        parser.error("--osm is for Hankou, and cannot go with --bbox. Give the map as SOURCE")

    from bdrp_sumo.inputs.limits import LONGEST_RUN_S
    from bdrp_sumo.inputs.sumo_programs import why_unavailable
    from bdrp_sumo.scenarios.demand.tables import table_file
    from bdrp_sumo.scenarios.making import UNMATCHED, DemandRecipe, make_scenario
    from bdrp_sumo.scenarios.maps.osm_file import read_boundary
    from bdrp_sumo.scenarios.scenario_files import MOST_MADE
    from bdrp_sumo.scenarios.sources import Source

    kind = "--trips" if args.trips else "--matrix" if args.matrix else _SYNTHETIC
    given = {}
    for field, flag, kinds, low, high in (
        ("vehicles", "--vehicles", [_SYNTHETIC], 1, MOST_MADE),
        ("duration_s", "--duration", [_SYNTHETIC, "--matrix"], 0, LONGEST_RUN_S),
        ("seed", "--seed", [_SYNTHETIC, "--matrix"], 0, 2**31 - 1),
        ("counts", "--counts", [_SYNTHETIC, "--matrix", "--trips"], 0, 0),
        ("trips", "--trips", ["--trips"], 0, 0),
        ("max_distance_m", "--max-distance", ["--trips"], 0, 10**5),
        ("matrices", "--matrix", ["--matrix"], 0, 0),
        ("zones", "--zones", ["--matrix"], 0, 0),
    ):
        given[field] = value = getattr(args, flag[2:].replace("-", "_"))
        if isinstance(value, int | float) and not low <= value <= high:
            parser.error(f"{flag} must be between {low} and {high}, not {value}")
        if value is not None and kind not in kinds:
            parser.error(f"{flag} needs {kinds[0]}" if kind == _SYNTHETIC else f"{flag} cannot go with {kind}")
    given["matrices"] = [table_file(text) for text in args.matrix or ()]
    given |= {name: table_file(given[name]) for name in ("trips", "counts") if given[name]}
    demand = DemandRecipe(**{name: value for name, value in given.items() if value is not None})
    source = Source(args.source, args.osm, None if args.bbox is None else read_boundary(args.bbox), args.drive_on)
    is_the_papers = bool(source.shipped) and kind == _SYNTHETIC and not args.counts
    settle = None
    if args.settle or not (args.no_settle or is_the_papers or why_unavailable()):
        from bdrp_sumo.experiments.equilibrium.settling import usual_routes

        settle = partial(usual_routes, only_if_congested=not args.settle)
    with interruptible():
        made = make_scenario(source, args.out, demand, overwrite=args.overwrite, settle=settle)
    print(f"{made.edges} edges. {made.label}")
    for line in made.understood:
        print(line)
    if made.unmatched:
        print(f"Unmatched rows: {len(made.unmatched)}, all listed in {args.out / UNMATCHED}")
        for row in made.unmatched[:_SHOWN_ROWS]:
            print(f"  {f'line {row.line}, ' if row.line else ''}{row.id}: {row.reason}")
    print(f"Run it with: {PROGRAM} {shlex.quote(str(made.config))}")
    return 0


def settle_command(argv: Sequence[str]) -> int:
    parser = Parser(
        "settle",
        usage=f"{PROGRAM} settle CONFIG --out DIR [options] [-- options for SUMO]",
        description="Write the same scenario with its drivers on their usual routes.\n"
        "It simulates the day again and again, and stops once the trips no longer get shorter.",
    )
    add_config(parser)
    _add_folder(parser)
    parser.add_argument("--iterations", type=int, metavar="N", help="Stop after this many at the latest. Default: 30.")
    parser.add_argument(
        "--time-limit", type=float, default=3600.0, metavar="SECONDS", help="For each simulation. Default: 3600."
    )
    args = parser.parse(argv, sumo_args=True)
    if not args.time_limit > 0:
        parser.error(f"--time-limit must be a number of seconds above 0, not {args.time_limit}")
    if args.iterations is not None and not 2 <= args.iterations <= 1000:
        parser.error(f"--iterations must be between 2 and 1000, not {args.iterations}")

    from bdrp_sumo.experiments.equilibrium.settling import settle
    from bdrp_sumo.inputs.config import read_config
    from bdrp_sumo.scenarios import find_config
    from bdrp_sumo.scenarios.sources import CONFIG

    config = read_config(find_config(args.config, osm=args.osm), args.sumo_args)
    with interruptible():
        lines = settle(config, args.out, args.iterations, args.time_limit, overwrite=args.overwrite)
    print(*lines, f"Run it with: {PROGRAM} {shlex.quote(str(args.out / CONFIG))}", sep="\n")
    return 0


def _add_folder(parser: Parser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="The folder for the new scenario.")
    parser.add_argument("--overwrite", action="store_true", help="Replace an earlier scenario in DIR.")
    add_osm(parser)


def _parser() -> Parser:
    parser = Parser("scenario", description="Turn a map into a scenario, or give a network new demand.")
    add = parser.add_argument
    add(
        "source",
        nargs="?",
        default="",
        metavar="SOURCE",
        help="An OSM file, a .net.xml, a .sumocfg, or a shipped name such as hankou.",
    )
    add(
        "--bbox",
        metavar="WEST,SOUTH,EAST,NORTH",
        help="In degrees. Download this area from OpenStreetMap, or cut it out of the map in SOURCE.",
    )
    add("--drive-on", choices=("left", "right"), help="The side of the road on a map. Default: that of its country.")
    _add_folder(parser)
    add_counts(parser, "Fit the demand to these traffic counts")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--settle", action="store_true", help="Put the drivers on their usual routes. Default: if they queue.")
    add("--no-settle", action="store_true", help="Leave each driver the route that is fastest on empty roads.")
    add = parser.add_argument_group(_SYNTHETIC).add_argument
    add("--vehicles", type=int, metavar="N", help="How many. Default: 1000, or as many as a shipped scenario has.")
    add("--duration", type=float, metavar="S", help="Seconds over which they depart. Default: 3600, or 0 if shipped.")
    add("--seed", type=int, metavar="N", help="Seeds the demand. Default: 1.")
    add = parser.add_argument_group("your own trips").add_argument
    add(
        "--trips",
        metavar="CSV",
        help="Columns: depart, then from_lon, from_lat, to_lon, to_lat, or from_edge, to_edge, or from_junction, "
        "to_junction. id, count and type if you like. CSV,ignore=A+B leaves columns out.",
    )
    add("--max-distance", type=float, metavar="M", help="Most metres from a trip's end to its road. Default: 100.")
    add = parser.add_argument_group("an origin-destination matrix (with --duration and --seed)").add_argument
    add(
        "--matrix",
        action="append",
        metavar="FILE",
        help="CSV in long or square form, SUMO's tazRelation or Amitran XML, or VISUM's O or V format. "
        "FILE,type=truck,period=07:00-08:00 gives all its trips a vehicle type, a period, or both. Repeatable.",
    )
    add("--zones", type=Path, metavar="FILE", help="SUMO's TAZ file, or GeoJSON polygons. Default: the source's TAZ.")
    return parser

"""The main command: run one scenario and print a table."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bdrp_sumo.cli.options import (
    BATCH_STRATEGIES,
    COMMANDS,
    PROGRAM,
    STRATEGIES,
    Parser,
    add_config,
    add_counts,
    add_osm,
    add_out,
    add_settings,
    changes_from,
    shown,
)
from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.settings_file import settings_from, settings_to_dict, split_parameters
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.version import __version__

_NO_COMMANDS = {
    "run": f" For one run, start with the config: {PROGRAM} CONFIG",
    "replay": " compare, sweep and report write the replay.",
}


def _parser() -> Parser:
    commands = "\n".join(f"  {name:10}{about}" for name, about in COMMANDS.items())
    parser = Parser(
        usage=f"{PROGRAM} CONFIG [options] [-- options for SUMO]\n       {PROGRAM} COMMAND ...",
        description=f"Run a SUMO scenario, and reroute its traffic by bidding.\n\ncommands:\n{commands}",
        epilog=f"strategies: {STRATEGIES}\nin compare and sweep also: {BATCH_STRATEGIES}\n\n"
        f"example: {PROGRAM} nguyen.sumocfg --seed 1 -- --end 900",
    )
    add_config(parser)
    add_out(parser)
    parser.add_argument("--gui", action="store_true", help="Watch the run in sumo-gui.")
    parser.add_argument("--report", action="store_true", help="Also write report.html.")
    add_counts(parser)
    add_osm(parser)
    parser.add_argument("--version", action="version", version=f"bdrp_sumo {__version__}")
    add_settings(parser)
    return parser


def main(argv: Sequence[str], *, guarded: bool = False) -> int:
    """If `guarded`, the run has a process of its own, and a crash is reported."""
    word = argv[0] if argv else ""
    if word.isalpha() and not Path(word).exists() and (hint := _NO_COMMANDS.get(word, did_you_mean(word, COMMANDS))):
        raise BdrpError(f"{word!r} is neither a file nor a command.{hint}")
    args = _parser().parse(argv, sumo_args=True)
    values, typed = changes_from(args)
    changes, parameters = split_parameters(values)
    settings = settings_from(changes)

    from bdrp_sumo.cli.guard import fork_run
    from bdrp_sumo.running.single_run import folder_for
    from bdrp_sumo.scenarios import find_config

    config = find_config(args.config, osm=args.osm)
    with folder_for(config, settings, args.out) as folder:
        status = fork_run(folder) if guarded and settings.engine != "ctm" else None
        return _run(config, settings, parameters, typed, folder, args) if status is None else status


def _run(
    config: Path,
    settings: Settings,
    parameters: dict[str, Any],
    typed: dict[str, str],
    folder: Path,
    args: argparse.Namespace,
) -> int:
    """A user's strategy is imported only here, after the fork, which its threads would not survive."""
    from bdrp_sumo.reports.commands import comparing
    from bdrp_sumo.results.counts import stored_counts, table_in_words, write_counts
    from bdrp_sumo.results.incident_words import incident_lines
    from bdrp_sumo.running.single_run import checked_counts, fallback_warning, run_scenario
    from bdrp_sumo.running.strategy_loading import strategy_class
    from bdrp_sumo.running.user_parameters import parse_parameters

    kind = strategy_class(settings.strategy)
    parameters = parameters | parse_parameters(kind, typed)
    counts = checked_counts(args.counts, config, args.sumo_args, folder)
    result = run_scenario(
        config,
        settings,
        folder,
        sumo_args=args.sumo_args,
        overwrite=args.overwrite,
        gui=args.gui,
        progress=True,
        kind=kind,
        parameters=parameters,
    )
    summary = result.summary
    print(_table(args.config, summary, result.folder), *incident_lines(result), sep="\n", flush=True)
    about_counts = write_counts(result, counts) if counts else []
    if table := stored_counts(folder):
        print(table_in_words(table), flush=True)
    for warning in (*summary["warnings"], *about_counts):
        if warning != fallback_warning(summary["fallback"]):  # That one came first, and is in the table.
            print(f"Warning: {warning}", file=sys.stderr)
    folder = shown(folder)
    print(f"{'Partial results' if summary['partial'] else 'Results'}: {folder}")
    if args.report:
        from bdrp_sumo.reports import write_run_report

        print(f"Report: {write_run_report(folder)}")
    else:
        print(f"For a report: {PROGRAM} report {shlex.quote(str(folder))}")
    scenario = [args.config, "--osm", str(args.osm)] if args.osm else [args.config]
    given = settings_to_dict(settings, parameters) | {"engine": summary["engine"]}
    print(f"To see whether it helps: {comparing(scenario, given, args.sumo_args)}")
    return 0


def _table(config: str, summary: dict[str, Any], folder: Path) -> str:
    from bdrp_sumo.judging.selection import Selection, measured_row
    from bdrp_sumo.results.summary import PUT_OUT

    def time(key: str, digits: int = 1) -> str:
        return "-" if summary[key] is None else f"{summary[key]:,.{digits}f} s"

    engine = "CTM (fallback: SUMO cannot start here)" if summary["fallback"] else summary["engine"].upper()
    rows = {
        "arrived": f"{summary['arrived']:,} of {summary['loaded']:,}",
        "mean trip": time("mean_trip_s"),
        "95th percentile": time("p95_trip_s"),
        "time to clear": time("clear_s", 0),
    }
    if on_roads_s := measured_row(folder, {}, Selection()).get("mean_trip_s"):
        rows["mean trip, road traffic"] = f"{on_roads_s:,.1f} s"
    if summary["connected"] not in (None, summary["vehicles"]):
        rows["connected"] = f"{summary['connected']:,}"
        rows["mean trip, connected"] = time("mean_connected_trip_s")
        rows["mean trip, others"] = time("mean_unconnected_trip_s")
    if summary["satnav_vehicles"]:
        rows["others with satnav"] = f"{summary['satnav_vehicles']:,}"
        rows["mean trip, satnav"] = time("mean_satnav_trip_s")
    rows |= {words: f"{summary[key]:,}" for key, words in PUT_OUT.items() if summary[key]}
    rows["reroutes"] = f"{summary['reroutes']:,}"
    counts = ("refusals", "late_advice", "lost_messages")
    rows |= {key.replace("_", " "): f"{summary[key]:,}" for key in counts if summary[key]}
    rows |= {"teleports": f"{summary['teleports']:,}", "planning": time("planning_s", 2), "whole run": time("wall_s")}
    left, right = max(map(len, rows)), max(map(len, rows.values()))
    title = f"{config}: {summary['strategy']} on {engine}, seed {summary['seed']}"
    return "\n".join([title, *(f"  {name:{left}}  {value:>{right}}" for name, value in rows.items())])

"""Let duaIterate route one seed's vehicles, and run the scenario on those routes."""

import json
import math
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from statistics import fmean

from bdrp_sumo.engines.sumo.device import ROUTER_WEIGHTS, unusual_weights
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.dua_demand import Parts, SortedDemand, take_census
from bdrp_sumo.experiments.store import CONVERGENCE, ITERATIONS
from bdrp_sumo.inputs.config import OUTPUT_FILES, Config, read_config
from bdrp_sumo.inputs.demand.vtypes import read_type_groups
from bdrp_sumo.inputs.sumo_programs import PlainNames, cause, environment, find_binary
from bdrp_sumo.inputs.xml import read_xml, seconds, write_config, write_elements
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DUA, handicap
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.summary import write_summary
from bdrp_sumo.results.trip_records import read_trips
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.running.single_run import run_scenario

_AGGREGATION_S = 300
_SETTLED = 5, 0.02
"""It has converged if this many last iterations lie within this share of their mean."""
_MORE_LOST = 0.01
"""An iteration that lacks this share of the trips of another is not chosen."""
_NOT_IN_ITERATIONS = (*OUTPUT_FILES, "output-prefix", "output-suffix", "output.format", "human-readable-time",
                      "remote-port", "num-clients", "random", "save-state.times", "save-state.period",
                      "net-file", "route-files", "additional-files", "precision", "max-num-teleports")  # fmt: skip
_ALREADY_DRAWN = {"scale": "1", "random-depart-offset": "0"}
"""The census has what these options did to the vehicles, and they must not do it again."""
_ALSO_FOR_THE_ROUTER = (*ROUTER_WEIGHTS, "no-internal-links", "junction-taz", "mapmatch.distance", "mapmatch.junctions",
                        "mapmatch.taz", "phemlight-path")  # fmt: skip
"""Of the options that it shares with SUMO, those that say what a road costs, or how to read stops and types."""
_FEW = 0.01
"""It is no handicap if up to this share of the vehicles that could take advice keep their own routes."""
_ROUTES = "routes.rou.xml.gz"


def run_equilibrium(path: Path, settings: Settings, folder: Path, sumo_args: Sequence[str], iterations: int) -> None:
    """Leave a run in `folder`, with its convergence, and its routes in a folder of their own."""
    config = read_config(path, sumo_args)
    parts = Parts(config)
    kept, work = folder / "dua", folder / ITERATIONS
    kept.mkdir()
    work.mkdir()
    census = take_census(config, settings, work)
    fleet = Fleet(settings, lambda: read_type_groups((*config.additional_files, *config.route_files)))
    demand = parts.demand(census, fleet.follows)
    free, fixed = demand.free, demand.fixed
    write_elements(work / "free.rou.xml", "routes", free)
    write_elements(work / "others.add.xml", "additional", [*parts.surroundings(quiet=True), *fixed])
    write_elements(work / "router.add.xml", "additional", parts.for_the_router())
    _iterate(work, config, settings.seed, iterations)

    trips = [read_trips(work / f"{step:03}" / f"tripinfo_{step:03}.xml")["trip_s"] for step in range(iterations)]
    means_s = [round(float(each.mean()), 6) if len(each) else 0.0 for each in trips]
    whole = max(map(len, trips[1:])) * (1 - _MORE_LOST)
    chosen = min(range(1, iterations), key=lambda step: (len(trips[step]) < whole, means_s[step]))
    (work / f"{chosen:03}" / f"free_{chosen:03}.rou.xml.gz").rename(kept / _ROUTES)
    (work / "dua.log").rename(kept / "dua.log")
    shutil.rmtree(work)
    routed: set[str | None] = set()
    read_xml(kept / _ROUTES, lambda tag, attributes: routed.add(attributes.get("id")))
    unrouted = [vehicle for vehicle in free if vehicle.get("id") not in routed]
    write_elements(kept / "others.add.xml", "additional", [*parts.surroundings(), *unrouted, *fixed])

    files = [f"--route-files={kept / _ROUTES}", f"--additional-files={kept / 'others.add.xml'}"]
    drawn = [f"--{name}={value}" for name, value in _ALREADY_DRAWN.items()]
    with closing(PlainNames()) as names:
        args = [*sumo_args, *names.of(files), *drawn]
        summary = run_scenario(path, settings, folder, sumo_args=args, isolate_outputs=True).summary
    summary["warnings"] += _warnings(config, settings, parts, demand, len(unrouted))
    summary["provenance"] = provenance_of(config, settings)
    write_summary(folder, summary | {"strategy": DUA.name, "sumo_args": list(sumo_args)})
    record = {"mean_trip_s": means_s, "chosen": chosen, "converged": _settled(means_s), "simulations": iterations + 2}
    replace_text(folder / CONVERGENCE, json.dumps(record))


def _warnings(config: Config, settings: Settings, parts: Parts, demand: SortedDemand, unrouted: int) -> Iterator[str]:
    left = demand.beyond_reach + Counter({"vehicles for which duarouter found no route": unrouted})
    is_few = left.total() <= _FEW * (len(demand.free) + demand.beyond_reach.total())
    for kind, count in left.items():
        why = f"{kind} kept their own routes, {count:,} in all"
        yield f"Under dua, {why}." if is_few else handicap(DUA, why)
    if unknown := parts.unknown_to_the_router():
        yield handicap(DUA, f"duarouter chose its routes without regard to {'s or '.join(unknown)}s")
    if weights := unusual_weights(config.options):
        yield handicap(DUA, f"duarouter chose its routes with the scenario's {weights}, and not by time alone")
    if config.flag("replay-rerouting"):
        yield handicap(DUA, "its vehicles did not replay the reroutings that replay-rerouting asks for")
    if settings.script:
        yield handicap(DUA, "it found its routes in simulations without the script")
    if settings.satnav and Fleet(settings).mixed:
        yield handicap(DUA, "it found its routes in simulations in which no driver had a satnav")
    if settings.avoid:
        yield "duarouter chose its routes without regard to the roads in avoid."


def _iterate(work: Path, config: Config, seed: int | None, iterations: int) -> None:
    """The first iteration drives the scenario's own routes. Each later one drives duarouter's."""
    variables = environment()
    script = Path(variables.get("SUMO_HOME", ""), "tools", "assign", "duaIterate.py")
    if not script.is_file():
        raise BdrpError("dua needs SUMO's tools/assign/duaIterate.py. Set SUMO_HOME to the folder that holds tools.")
    shutil.copyfile(config.net_file, net := work / "net.xml")
    ended = dict.fromkeys(("tripinfo-output.write-unfinished", "tripinfo-output.write-undeparted"), "true")
    options = {name: value for name, value in config.options.items() if name not in _NOT_IN_ITERATIONS}
    options |= ended | _ALREADY_DRAWN | {"seed": str(seed), "device.tripinfo.probability": "1"}
    write_config(work / "scenario.sumocfg", options)
    routing = {"additional-files": "router.add.xml", "vtype-output": "NUL", "seed": options["seed"], "precision": "4"}
    write_config(
        work / "router.duarcfg", routing | {name: options[name] for name in _ALSO_FOR_THE_ROUTER if name in options}
    )
    args = [
        f"--net-file={net.name}", "--routes=free.rou.xml", "--additional=others.add.xml", f"--last-step={iterations}",
        "--skip-first-routing", f"--aggregation={_AGGREGATION_S}", "--continue-on-unbuild", "--disable-summary",
        "--disable-warnings", "--clean-alt",
        # duaIterate sets these options of SUMO's itself.
        f"--begin={config.begin_s}", f"--time-to-teleport={config.teleport_s}",
        f"--route-steps={math.ceil(config.number('route-steps', 200.0, seconds))}",
        f"--time-to-teleport.highways={config.number('time-to-teleport.highways', 0.0, seconds)}",
        *["--eager-insert"] * config.flag("eager-insert"), *["--nointernal-link"] * config.flag("no-internal-links"),
        "sumo--configuration-file", "scenario.sumocfg", "duarouter--configuration-file", "router.duarcfg",
    ]  # fmt: skip
    variables |= {f"{name.upper()}_BINARY": find_binary(name) for name in ("sumo", "duarouter")}
    if subprocess.run([sys.executable, script, *args], cwd=work, env=variables, check=False).returncode:
        log = work / "dua.log"
        why = cause(log.read_text(encoding="utf-8", errors="replace")) if log.exists() else ""
        raise BdrpError(f"duaIterate failed: {why or 'see the log.'}")


def _settled(means_s: Sequence[float]) -> bool:
    count, share = _SETTLED
    last = means_s[1:][-count:]
    return len(last) == count and all(math.isclose(each, fmean(last), rel_tol=share) for each in last)

"""Let duaIterate route one seed's vehicles, and run the scenario on those routes."""

import json
import math
import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from bdrp_sumo.engines.sumo.device import ROUTER_WEIGHTS
from bdrp_sumo.experiments.equilibrium.assignment import ALREADY_DRAWN, Assignment, best_day
from bdrp_sumo.experiments.equilibrium.census import take_census
from bdrp_sumo.experiments.equilibrium.demand import Parts, SortedDemand
from bdrp_sumo.experiments.equilibrium.dua_iterations import Iterations
from bdrp_sumo.experiments.equilibrium.known_closures import KnownClosures
from bdrp_sumo.experiments.store import CONVERGENCE, ITERATIONS
from bdrp_sumo.inputs.config import Config, read_config
from bdrp_sumo.inputs.demand.vtypes import read_type_groups
from bdrp_sumo.inputs.sumo_programs import PlainNames
from bdrp_sumo.inputs.xml import write_elements
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import DUA, handicap
from bdrp_sumo.results.files import replace_text
from bdrp_sumo.results.summary import add_warnings, write_summary
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.running.single_run import run_scenario, with_incidents

_SETTLED = 5, 0.02
"""It has converged if this many last iterations lie within this share of their mean."""
_FEW = 0.01
"""It is no handicap if up to this share of the vehicles that could take advice keep their own routes."""
_ROUTES = "routes.rou.xml.gz"


def run_equilibrium(path: Path, settings: Settings, folder: Path, sumo_args: Sequence[str], iterations: int) -> None:
    """Leave a run in `folder`, with its convergence, and its routes in a folder of their own."""
    config = read_config(path, sumo_args)
    kept, work = folder / "dua", folder / ITERATIONS
    kept.mkdir()
    work.mkdir()
    closures = KnownClosures(config, with_incidents(config, settings).incidents)
    parts = Parts(replace(config, options=config.options | closures.loosened(work)))
    census = take_census(config, settings, work)
    fleet = Fleet(settings, lambda: read_type_groups(config.demand_files))
    demand = parts.demand(census, fleet.follows)
    by_time_alone = replace(config, options=config.options | ROUTER_WEIGHTS)  # As the other strategies choose.
    days = Iterations(Assignment(work, by_time_alone, settings.seed, parts, demand, closures), settings.seed)
    days.drive(iterations)
    means_s = [day.mean_s for day in days.outcomes]
    chosen = best_day(days.outcomes, first=1)
    unrouted = days.unrouted(chosen)
    days.routes(chosen).rename(kept / _ROUTES)
    days.log.rename(kept / days.log.name)
    shutil.rmtree(work)
    others = [*parts.surroundings(), *unrouted, *days.via_vehicles(chosen), *demand.fixed]
    write_elements(kept / "others.add.xml", "additional", others)

    files = [f"--route-files={kept / _ROUTES}", f"--additional-files={kept / 'others.add.xml'}"]
    drawn = [f"--{name}={value}" for name, value in ALREADY_DRAWN.items()]
    with closing(PlainNames()) as names:
        args = [*sumo_args, *names.of(files), *drawn]
        summary = run_scenario(path, settings, folder, sumo_args=args, isolate_outputs=True).summary
    add_warnings(summary, _warnings(config, settings, parts, demand, len(unrouted)))
    summary["provenance"] = provenance_of(config, settings)
    write_summary(folder, summary | {"strategy": DUA.name, "sumo_args": list(sumo_args)})
    record = {"mean_trip_s": means_s, "chosen": chosen, "converged": _settled(means_s), "simulations": iterations + 2}
    replace_text(folder / CONVERGENCE, json.dumps(record))


def _warnings(config: Config, settings: Settings, parts: Parts, demand: SortedDemand, unrouted: int) -> Iterator[str]:
    left = demand.beyond_reach + Counter({"vehicles for which duarouter found no route": unrouted})
    is_few = left.total() <= _FEW * (len(demand.free) + len(demand.via) + demand.beyond_reach.total())
    for kind, count in left.items():
        why = f"{kind} kept their own routes, {count:,} in all"
        yield f"Under dua, {why}." if is_few else handicap(DUA, why)
    if unknown := parts.unknown_to_the_router():
        yield handicap(DUA, f"duarouter chose its routes without regard to {'s or '.join(unknown)}s")
    if config.flag("replay-rerouting"):
        yield handicap(DUA, "its vehicles did not replay the reroutings that replay-rerouting asks for")
    if settings.script:
        yield handicap(DUA, "it found its routes in simulations without the script")
    if settings.satnav and Fleet(settings).mixed:
        yield handicap(DUA, "it found its routes in simulations in which no driver had a satnav")
    if settings.avoid:
        yield "duarouter chose its routes without regard to the roads in avoid."


def _settled(means_s: Sequence[float]) -> bool:
    count, share = _SETTLED
    last = means_s[1:][-count:]
    return len(last) == count and all(math.isclose(each, fmean(last), rel_tol=share) for each in last)

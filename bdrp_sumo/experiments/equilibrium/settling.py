"""Put a scenario's drivers on their usual routes, and write it as a scenario of its own."""

import logging
import math
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.equilibrium.assignment import ALREADY_DRAWN, Assignment, Outcome
from bdrp_sumo.experiments.equilibrium.census import take_census
from bdrp_sumo.experiments.equilibrium.day_to_day import TIMES, Day, Learning, has_settled, is_congested, measure_roads
from bdrp_sumo.experiments.equilibrium.demand import Parts
from bdrp_sumo.experiments.equilibrium.known_closures import KnownClosures
from bdrp_sumo.inputs.config import Config, incidents_file, read_config
from bdrp_sumo.inputs.limits import check_size
from bdrp_sumo.inputs.named_files import FileCopies
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES
from bdrp_sumo.inputs.xml import write_config, write_elements
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.results.layout import TRIPINFO, USUAL_ROUTES
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.scenarios.counts.periods import fit_file
from bdrp_sumo.scenarios.making import ON_USUAL_ROUTES, UsualRoutes, scenario_folder
from bdrp_sumo.scenarios.sources import CONFIG, INCIDENTS

MOST_ITERATIONS = 30
_CENSUS_DIFFERS = ("max-depart-delay", "device.tripinfo.", "human-readable-time")
"""Options under which the census is no record of the first day, which is then driven again."""
_SURROUNDINGS, _OTHERS = "surroundings.add.xml", "others.add.xml"

_log = logging.getLogger(__name__)


class Settled(NamedTuple):
    vehicles: list[Element]  # On their usual routes.
    others: list[Element]  # Vehicles that keep their own, and persons.
    lines: list[str]  # What to tell the user.


def settle(config: Config, out: Path, most: int | None, time_limit_s: float, *, overwrite: bool) -> list[str]:
    """Fill `out` with the scenario on its usual routes. Returns lines that tell how it went.

    Each simulation has the time limit to itself.
    """
    parts = Parts(config, "settle", every_seed=True)
    with scenario_folder(out, overwrite=overwrite, needs=[USUAL_ROUTES, config.net_file.name]) as draft:
        try:
            settled = _find_routes(config, parts, most or MOST_ITERATIONS, time_limit_s)
        except TimeoutError:
            raise BdrpError(
                f"One simulation of the scenario takes over {time_limit_s:g} s. Raise --time-limit, or shorten the day "
                "with `-- --end TIME`."
            ) from None
        _write(draft, config, parts, settled)
    return settled.lines


def usual_routes(path: Path, *, only_if_congested: bool = False) -> UsualRoutes:
    """For a scenario that is still being made. It has no routes if the drivers are to keep theirs."""
    config = read_config(path)
    parts = Parts(config, "--settle", every_seed=True)
    settled = _find_routes(config, parts, MOST_ITERATIONS, math.inf, only_if_congested=only_if_congested)
    edges = {
        each.attrib["id"]: route.attrib["edges"].split() for each in settled.vehicles for route in each.iter("route")
    }
    return UsualRoutes(edges, settled.lines)


def _find_routes(
    config: Config, parts: Parts, most: int, time_limit_s: float, *, only_if_congested: bool = False
) -> Settled:
    check_size(config)
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        work = Path(scratch)
        _log.info(
            "Simulating the demand, to find its usual routes if it is congested. --no-settle skips this."
            if only_if_congested
            else "Finding the usual routes. This simulates the scenario several times."
        )
        settings = Settings(strategy="none", seed=config.seed % 2**31)
        census = take_census(config, settings, work, time_limit_s, measures=measure_roads(work))
        first_day = Outcome.of(work / TRIPINFO)
        [times] = work.glob(f"outputs/*{TIMES}*")
        demand = parts.demand(census, lambda vehicle, type_id: True)
        if only_if_congested and not ((demand.free or demand.via) and is_congested(times, first_day)):
            return Settled(
                [], [], ["No car is held up for long, so each has the route that is fastest on empty roads."]
            )
        if not (demand.free or demand.via):
            why = "".join(f" It has {kind}." for kind in +demand.beyond_reach)
            raise BdrpError(
                f"No vehicle of this scenario can be given another route, so there is nothing to settle.{why}"
            )
        learning = Learning(Assignment(work, config, config.seed, parts, demand, KnownClosures(config)), config.seed)
        if any(name.startswith(_CENSUS_DIFFERS) for name in config.options):
            learning.drive(time_limit_s)
        else:
            learning.learn_from(first_day, times)
        _iterate(learning, most, time_limit_s)

    chosen = learning.best()
    day = learning.days[chosen]
    for kind, count in (demand.beyond_reach + Counter({"vehicles with no other way": day.unrouted})).items():
        _log.warning(f"{count:,} keep their own routes: {kind}.")
    if unknown := parts.unknown_to_the_router():
        _log.warning(f"The routes were chosen without regard to {'s or '.join(unknown)}s.")
    return Settled(day.vehicles, demand.fixed, list(_outcome(learning.days, chosen, most)))


def _iterate(learning: Learning, most: int, time_limit_s: float) -> None:
    days = learning.days
    while True:
        _log.info(f"  iteration {len(days)}: mean trip {days[-1].outcome.mean_s:,.1f} s, gap {days[-1].gap:.1%}")
        if len(days) == most or has_settled(days):
            return
        try:
            learning.drive(time_limit_s)
        except TimeoutError:
            _log.warning(
                f"Iteration {len(days) + 1} passed the time limit, perhaps in a gridlock. The earlier ones count."
            )
            return


def _outcome(days: Sequence[Day], chosen: int, most: int) -> Iterator[str]:
    before_s = days[0].outcome.mean_s
    if chosen:
        yield (
            f"On the usual routes the mean trip takes {days[chosen].outcome.mean_s:,.1f} s, against {before_s:,.1f} s "
            f"before (iteration {chosen + 1} of {len(days)})."
        )
    else:
        yield f"The routes stay as they were, as no iteration beat their mean trip of {before_s:,.1f} s."
    yield (
        f"Gap to equilibrium: {days[chosen].gap:.1%}. Drivers would save that share of their time, each on their "
        "fastest route."
    )
    if len(days) == most and not has_settled(days):
        yield "The iterations ran out, and more might shorten the trips further: see settle --iterations."


def _write(folder: Path, config: Config, parts: Parts, settled: Settled) -> None:
    """The files are laid out as in the iterations. SUMO takes vehicles in any order only from an additional file."""
    copies = FileCopies(folder, taken=(CONFIG, USUAL_ROUTES, _SURROUNDINGS, _OTHERS, INCIDENTS))
    write_elements(folder / USUAL_ROUTES, "routes", settled.vehicles)
    additional = {
        name: elements
        for name, elements in ((_SURROUNDINGS, parts.surroundings()), (_OTHERS, settled.others))
        if elements
    }
    for name, elements in additional.items():
        copies.localise(elements, config.path)
        write_elements(folder / name, "additional", elements)

    own_files = {"route-files": USUAL_ROUTES, "additional-files": ",".join(additional)}
    options = {name: value for name, value in config.options.items() if name not in ALREADY_DRAWN}
    for name in sorted(options.keys() - own_files.keys()):
        if name in INPUT_FILES:
            options[name] = ",".join(copies.copy(path) for path in config.files(name) if path.is_file())
        elif name in OUTPUT_FILES:
            options[name] = ",".join(map(copies.output, config.files(name)))
    if "output-prefix" in options:  # A folder that it names is not there.
        options["output-prefix"] = re.sub(r"[/\\]", "_", options["output-prefix"])
    synthetic = provenance_of(config, Settings(strategy="none"))["synthetic"] or ""
    label = f"{synthetic.replace(ON_USUAL_ROUTES, '')} {ON_USUAL_ROUTES}".strip()
    write_config(folder / CONFIG, options | own_files, label)
    for beside in (incidents_file, fit_file):
        if beside(config.path).is_file():
            shutil.copyfile(beside(config.path), beside(folder / CONFIG))

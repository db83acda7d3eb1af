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
from bdrp_sumo.experiments.dua_closures import KnownClosures
from bdrp_sumo.experiments.dua_demand import Parts, take_census
from bdrp_sumo.experiments.dua_iterations import ALREADY_DRAWN, Iterations
from bdrp_sumo.inputs.config import INPUT_FILES, OUTPUT_FILES, Config, incidents_file, read_config
from bdrp_sumo.inputs.limits import check_size
from bdrp_sumo.inputs.named_files import FileCopies
from bdrp_sumo.inputs.xml import read_elements, write_config, write_elements
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.results.layout import USUAL_ROUTES
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.scenarios.count_periods import fit_file
from bdrp_sumo.scenarios.making import ON_USUAL_ROUTES, UsualRoutes, scenario_folder
from bdrp_sumo.scenarios.sources import CONFIG, INCIDENTS

MOST_ITERATIONS = 30
_PATIENCE = 5
_SHORTER = 0.01
"""It stops when _PATIENCE iterations in a row have not shortened the trips by this share."""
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


def usual_routes(path: Path) -> UsualRoutes:
    """For a scenario that is still being made."""
    config = read_config(path)
    settled = _find_routes(config, Parts(config, "--settle", every_seed=True), MOST_ITERATIONS, math.inf)
    edges = {
        each.attrib["id"]: route.attrib["edges"].split() for each in settled.vehicles for route in each.iter("route")
    }
    return UsualRoutes(edges, settled.lines)


def _find_routes(config: Config, parts: Parts, most: int, time_limit_s: float) -> Settled:
    check_size(config)
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        _log.info(f"Finding the usual routes. This simulates the scenario up to {most + 1} times.")
        census = take_census(config, Settings(strategy="none", seed=config.seed % 2**31), Path(scratch), time_limit_s)
        demand = parts.demand(census, lambda vehicle, type_id: True)
        if not (demand.free or demand.via):
            why = "".join(f" It has {kind}." for kind in +demand.beyond_reach)
            raise BdrpError(
                f"No vehicle of this scenario can be given another route, so there is nothing to settle.{why}"
            )
        days = Iterations(Path(scratch), config, config.seed, parts, demand, KnownClosures(config))
        _iterate(days, most, time_limit_s)
        chosen = days.best(first=0)
        vehicles = [*read_elements(days.routes(chosen)), *days.via_vehicles(chosen)]
        vehicles.sort(key=lambda vehicle: float(vehicle.attrib["depart"]))
        unrouted = days.unrouted(chosen)
        lines = list(_outcome(days, chosen, most))

    for kind, count in (demand.beyond_reach + Counter({"vehicles with no other way": len(unrouted)})).items():
        _log.warning(f"{count:,} keep their own routes: {kind}.")
    if unknown := parts.unknown_to_the_router():
        _log.warning(f"The routes were chosen without regard to {'s or '.join(unknown)}s.")
    return Settled(vehicles, [*unrouted, *demand.fixed], lines)


def _iterate(days: Iterations, most: int, time_limit_s: float) -> None:
    for number in range(1, most + 1):
        try:
            days.drive(number, time_limit_s)
        except TimeoutError:
            if number == 1:
                raise
            _log.warning(f"Iteration {number} passed the time limit, perhaps in a gridlock. The earlier ones count.")
            return
        _log.info(f"  iteration {number}: mean trip {days.means_s[-1]:,.1f} s")
        if _has_stopped_falling(days.means_s):
            return


def _has_stopped_falling(means_s: Sequence[float]) -> bool:
    earlier, latest = means_s[:-_PATIENCE], means_s[-_PATIENCE:]
    return bool(earlier) and min(latest) >= min(earlier) * (1 - _SHORTER)


def _outcome(days: Iterations, chosen: int, most: int) -> Iterator[str]:
    means_s = days.means_s
    if chosen:
        yield (
            f"On the usual routes the mean trip takes {means_s[chosen]:,.1f} s, against {means_s[0]:,.1f} s before "
            f"(iteration {chosen + 1} of {len(means_s)})."
        )
    else:
        yield f"The routes stay as they were, as no iteration beat their mean trip of {means_s[0]:,.1f} s."
    yield (
        f"Gap to equilibrium: {days.gap(chosen):.1%}. Drivers would save that share of their time, each on their "
        "fastest route."
    )
    if len(means_s) == most and not _has_stopped_falling(means_s):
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
        for each in (each for element in elements for each in element.iter()):
            copies.localise(each, config.path)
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

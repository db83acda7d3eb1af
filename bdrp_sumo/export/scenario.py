"""A scenario in one folder that makes plain SUMO drive a stored run again."""

import gzip
import os
import re
import shutil
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from bdrp_sumo.engines.incidents import (
    Barriers,
    barriers_of,
    incident_restrictions,
    slowdowns_of,
)
from bdrp_sumo.engines.sumo.departures import loosen_departures
from bdrp_sumo.engines.sumo.disruptions import IGNORE_TEMPORARY_CLOSURES, has_insides, speed_signs, write_closures
from bdrp_sumo.export.vehicles import DrivenDemand, plans_its_way
from bdrp_sumo.inputs.config import Config, read_config
from bdrp_sumo.inputs.files import open_input
from bdrp_sumo.inputs.named_files import FileCopies
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES
from bdrp_sumo.inputs.xml import (
    TRAVELLERS,
    VEHICLES,
    read_elements,
    with_descendants,
    write_config,
    write_elements,
)
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.public_names import PublicNames
from bdrp_sumo.results.summary import stored_incidents

CONFIG, _ROUTES = "run.sumocfg", "driven.rou.xml"
_NOT_REPLAYED = (
    *OUTPUT_FILES, "output-", "human-readable-time", "save-", "device.rerouting.", "device.tripinfo.", "scale",
    "max-depart-delay", "max-num-teleports", "random-depart-offset", "remote-port", "num-clients", "gui-settings-file",
    "edgedata-files", "route-files", "additional-files",
)  # fmt: skip
"""The starts of options that the records have taken the place of, or that ask for output."""
_TRIPS = "replay-tripinfo.xml"
_HEAD_BYTES = 1 << 16
_COMMENT = re.compile("<!--.*?-->", re.DOTALL)


class Inputs(FileCopies):
    """The copies are numbered, so that none has the name of a file of the export."""

    def __init__(self, config: Config, out: Path, names: PublicNames) -> None:
        super().__init__(out)
        self.config = config
        self._public = names

    def copy(self, path: Path) -> str:
        """SUMO's programs begin a file with a comment that has their options, and so the paths that they were given."""
        target = self.out / self.name(path)
        if not target.exists():
            packed = path.suffix == ".gz"
            with open_input(path) as source, gzip.open(target, "wb", 1) if packed else target.open("wb") as copy:
                head = os.fsdecode(source.read(_HEAD_BYTES))
                copy.write(os.fsencode(_COMMENT.sub(lambda comment: self._public.text(comment[0]), head)))
                shutil.copyfileobj(source, copy)
        return target.name

    def _new_name(self, plain: str) -> str:
        return f"{len(self._names) + 1}-{plain}"

    def output(self, path: Path) -> str:
        return f"replay-{self.name(path)}"


def write_replay(result: Result, inputs: Inputs) -> list[str]:
    """Write run.sumocfg and all that it needs. Returns how it may differ from the run, or why there is none."""
    config = inputs.config
    out = inputs.out
    summary = result.summary
    if not all((result.folder / name).exists() for name in (layout.ROUTES, layout.TRIPINFO)):
        return [f"There is no {CONFIG}, as the run's folder has no record of the trips and their routes."]
    if config.files("load-state"):
        return [f"There is no {CONFIG}, as the run began from a saved state."]
    if all(map(config.flag, ("mesosim", "vehroute-output.last-route"))) and config.options.get("vehroute-output"):
        return [f"There is no {CONFIG}: with mesosim, the scenario's vehroute-output.last-route loses parts of routes."]
    files = {path: _without_rerouting(read_elements(path)) for path in config.demand_files}
    for path, found in files.items():
        inputs.localise(_fixtures(found), path)
    elements = list(chain(*files.values()))
    demand = DrivenDemand(result, elements, config.options.get("scale-suffix", "."))
    additional = []
    for path in config.additional_files:
        additional.append(inputs.name(path).removesuffix(".gz"))
        write_elements(out / additional[-1], "additional", _fixtures(files[path]))
    types_and_routes = chain.from_iterable(_fixtures(files[path]) for path in config.route_files)
    write_elements(out / _ROUTES, "routes", chain(types_and_routes, demand.in_order()))

    network = read_network(config.net_files, config.additional_files)
    incidents = incident_restrictions(network, stored_incidents(summary))
    slowing = slowdowns_of(incidents)
    insides = has_insides(network, config.flag("no-internal-links"))
    barriers = barriers_of(network, stored_incidents(summary), insides=insides)
    additional += _write_incidents(out, network, barriers, slowing, config.begin_s)
    options = _options(result, inputs) | ({"additional-files": ",".join(additional)} if additional else {})
    if any(map(plans_its_way, demand.as_defined)):  # SUMO's router for persons knows only the buses that are loaded.
        options["route-steps"] = "0"
    closes_roads = barriers.exist()
    if closes_roads or any(element.tag == "rerouter" for element in elements):
        options |= {"ignore-route-errors": "true", "device.rerouting.mode": str(IGNORE_TEMPORARY_CLOSURES)}
    write_config(out / CONFIG, options)
    on_lanes = np.append(barriers.lanes, slowing)
    if loosened := loosen_departures(read_config(out / CONFIG), network, on_lanes, out).get("route-files"):
        Path(loosened).replace(out / _ROUTES)

    waits = closes_roads and any(each.divert not in (None, 1) for each in stored_incidents(summary))
    cautions = {
        "The run was on the CTM. SUMO drives the same routes, but its times will differ.": summary["engine"] == "ctm",
        "The replay runs without the run's script, so its times may differ.": summary["settings"].get("script"),
        "In the replay, a vehicle that waits long before a closed road may teleport past it.": waits,
        f"The replay leaves out the {summary.get('discarded')} vehicles that were discarded.": summary.get("discarded"),
        f"{demand.unrecorded:,} vehicles have no recorded route, and keep the scenario's.": demand.unrecorded,
        f"{len(demand.undefined):,} vehicles are not in {_ROUTES}, as no file defines them. A calibrator that made "
        "them will make its own again.": demand.undefined,
        "Persons and containers are replayed without scale.": config.scale != 1 and demand.as_defined,
    }
    return [caution for caution, applies in cautions.items() if applies]


def _options(result: Result, inputs: Inputs) -> dict[str, str]:
    config, summary = inputs.config, result.summary
    options = {name: value for name, value in config.options.items() if not name.startswith(_NOT_REPLAYED)}
    for name in filter(options.__contains__, INPUT_FILES):
        options[name] = ",".join(inputs.copy(path) for path in config.files(name) if path.is_file())
    options |= {"route-files": _ROUTES, "seed": str(summary["seed"]), "random": "false", "tripinfo-output": _TRIPS}
    options |= {"tripinfo-output.write-unfinished": "true", "tripinfo-output.write-undeparted": "true"}
    if summary["partial"]:
        options["end"] = f"{summary['end_s']:.10g}"
    return options


def _fixtures(elements: list[Element]) -> Iterator[Element]:
    return (element for element in elements if element.tag not in (*VEHICLES, *TRAVELLERS))


def _without_rerouting(elements: list[Element]) -> list[Element]:
    """Nothing may change a route again, or the number of vehicles. A rerouter still closes its roads."""
    for element in with_descendants(elements):
        if element.tag == "rerouter":
            element.set("vTypes", "replay:nobody")
        elif element.tag == "vType":
            element.attrib.pop("scale", None)
        for param in element.findall("param"):
            if param.get("key", "").startswith(("has.rerouting.", "device.rerouting.")):
                element.remove(param)
    return elements


def _write_incidents(out: Path, network: Network, barriers: Barriers, slowing: Records, begin_s: float) -> list[str]:
    """Closures as rerouters, and lower limits as speed signs. Returns the files' names."""
    names = []
    if barriers.exist():
        names.append("closures.add.xml")
        write_closures(out / names[-1], network, barriers, begin_s)
    if signs := list(speed_signs(network, slowing)):
        names.append("slowdowns.add.xml")
        write_elements(out / names[-1], "additional", signs)
    return names

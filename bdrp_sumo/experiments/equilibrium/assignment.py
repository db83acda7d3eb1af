"""What the rival `dua` and `settle` share: the files from which SUMO drives a day, and duarouter prices its routes."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bdrp_sumo.engines.sumo.device import ROUTER_WEIGHTS
from bdrp_sumo.experiments.equilibrium.demand import Parts, SortedDemand
from bdrp_sumo.experiments.equilibrium.known_closures import KnownClosures
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.sumo_options import OUTPUT_FILES
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import read_elements, write_config, write_elements
from bdrp_sumo.results.trip_records import read_trips

AGGREGATION_S = 300
_MORE_LOST = 0.01
"""An iteration that lacks this share of the trips of another is not chosen."""
_NOT_IN_ITERATIONS = (*OUTPUT_FILES, "output-prefix", "output-suffix", "output.format", "human-readable-time",
                      "remote-port", "num-clients", "random", "save-state.times", "save-state.period",
                      "net-file", "route-files", "additional-files", "precision", "max-num-teleports")  # fmt: skip
ALREADY_DRAWN = {"scale": "1", "random-depart-offset": "0"}
"""The census has what these options did to the vehicles, and they must not do it again."""
_ALSO_FOR_THE_ROUTER = (*ROUTER_WEIGHTS, "no-internal-links", "junction-taz", "mapmatch.distance", "mapmatch.junctions",
                        "mapmatch.taz", "phemlight-path")  # fmt: skip
"""Of the options that it shares with SUMO, those that say what a road costs, or how to read stops and types."""


class Outcome(NamedTuple):
    """Of one day."""

    trips: int
    mean_s: float
    waited_s: float  # To depart, by all together.

    @classmethod
    def of(cls, tripinfo: Path) -> "Outcome":
        trips = read_trips(tripinfo)
        count = len(trips["trip_s"])
        mean_s = round(float(trips["trip_s"].mean()), 6) if count else 0.0
        return cls(count, mean_s, float(trips["wait_to_depart_s"].sum()))


def best_day(days: Sequence[Outcome], first: int) -> int:
    """The one with the shortest trips, from number `first` on."""
    whole = max(day.trips for day in days[first:]) * (1 - _MORE_LOST)
    return min(range(first, len(days)), key=lambda number: (days[number].trips < whole, days[number].mean_s))


class PricedRoute(NamedTuple):
    edges: str
    cost_s: float


class Assignment:
    """Its files are in the folder `work`."""

    def __init__(
        self, work: Path, config: Config, seed: int | None, parts: Parts, demand: SortedDemand, closures: KnownClosures
    ) -> None:
        self.work = work
        self.config = config
        self.demand = demand
        self.net_file = shutil.copyfile(config.net_file, work / "net.xml")
        self._surroundings = [*parts.surroundings(quiet=True), *closures.for_the_days()]
        write_elements(work / "router.add.xml", "additional", [*parts.for_the_router(), *closures.for_the_router()])
        self.more_weights = [work / "closed.xml"] if (times := closures.times()) else []
        write_elements(work / "closed.xml", "meandata", times)

        ended = dict.fromkeys(("tripinfo-output.write-unfinished", "tripinfo-output.write-undeparted"), "true")
        options = {name: value for name, value in config.options.items() if name not in _NOT_IN_ITERATIONS}
        options |= ended | ALREADY_DRAWN | {"seed": str(seed), "device.tripinfo.probability": "1"}
        self.sumo_config = write_config(work / "scenario.sumocfg", options)
        routing = {"additional-files": "router.add.xml", "vtype-output": "NUL", "seed": str(seed), "precision": "4"}
        routing |= {name: options[name] for name in _ALSO_FOR_THE_ROUTER if name in options}
        self.router_config = write_config(work / "router.duarcfg", routing)

    def write_others(self, via: Iterable[Element]) -> Path:
        """An additional file with all that is not routed, and with these vehicles."""
        path = self.work / "others.add.xml"
        write_elements(path, "additional", [*self._surroundings, *via, *self.demand.fixed])
        return path

    def via_trips(self) -> Path:
        """A file with each as a trip, between the ends of its route. One that never became due has no route yet."""
        trips = []
        for vehicle in self.demand.via:
            for route in vehicle.findall("route"):
                edges = route.attrib["edges"].split()
                attributes = {key: vehicle.attrib[key] for key in ("id", "type", "depart", "via")}
                trips.append(Element("trip", attributes | {"from": edges[0], "to": edges[-1]}))
        write_elements(path := self.work / "via.trips.xml", "routes", trips)
        return path

    def routes_by_cost(self, demand: Path, times: Path, algorithm: str = "dijkstra") -> dict[str, list[PricedRoute]]:
        """By vehicle: its own route if it has one, and then the fastest. Their costs follow from these times."""
        choices = self.work / "choices.xml"
        args = [
            "-c", self.router_config, "-n", self.net_file, "-r", demand, "--routing-algorithm", algorithm,
            "-w", ",".join(map(str, [times, *self.more_weights])), "--weights.expand",
            "-o", "NUL", "--alternatives-output", choices, "--keep-all-routes", "--ignore-errors",
            "--gawron.beta", 1,  # A route's cost is then that day's alone.
        ]  # fmt: skip
        run_tool("duarouter", args)
        found: dict[str, list[PricedRoute]] = {}
        for vehicle in read_elements(choices):
            for route in vehicle.iterfind(".//route[@cost]"):
                priced = PricedRoute(route.attrib["edges"], float(route.attrib["cost"]))
                found.setdefault(vehicle.attrib["id"], []).append(priced)
        return found

"""Drive a day again and again with duaIterate, which each time moves some drivers to routes that were faster.

duarouter heeds `via` only in a trip, and does not write it back. So duaIterate would lose it, and we move those drivers
ourselves between its iterations, by successive averages: in iteration n, one in n + 1 takes the fastest route.
"""

import math
import shutil
from pathlib import Path
from random import Random
from xml.etree.ElementTree import Element

from bdrp_sumo.engines.sumo.device import ROUTER_WEIGHTS
from bdrp_sumo.experiments.dua_closures import KnownClosures
from bdrp_sumo.experiments.dua_demand import Parts, SortedDemand, on_route
from bdrp_sumo.inputs.config import OUTPUT_FILES, Config
from bdrp_sumo.inputs.sumo_programs import run_script, run_tool
from bdrp_sumo.inputs.xml import read_elements, read_xml, seconds, write_config, write_elements
from bdrp_sumo.results.trip_records import read_trips

_AGGREGATION_S = 300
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
_NET, _FREE, _OTHERS, _ROUTER_CONFIG = "net.xml", "free.rou.xml", "others.add.xml", "router.duarcfg"
_CLOSED = "closed.xml"


class Iterations:
    """They are made in the folder `work`. Number 0 drives the scenario's own routes, and each later one duarouter's."""

    def __init__(
        self, work: Path, config: Config, seed: int | None, parts: Parts, demand: SortedDemand, closures: KnownClosures
    ) -> None:
        self.log = work / "dua.log"
        self.means_s: list[float] = []
        """The mean trip time of each iteration so far."""
        self._via = [demand.via]  # On their routes of each iteration.
        self._trips: list[int] = []
        self._work = work
        self._config = config
        self._demand = demand
        self._surroundings = [*parts.surroundings(quiet=True), *closures.for_the_days()]
        self._random = Random(seed)
        shutil.copyfile(config.net_file, work / _NET)
        write_elements(work / _FREE, "routes", demand.free)
        write_elements(work / "router.add.xml", "additional", [*parts.for_the_router(), *closures.for_the_router()])
        self._more_weights = [work / _CLOSED] if (times := closures.times()) else []
        write_elements(work / _CLOSED, "meandata", times)

        ended = dict.fromkeys(("tripinfo-output.write-unfinished", "tripinfo-output.write-undeparted"), "true")
        options = {name: value for name, value in config.options.items() if name not in _NOT_IN_ITERATIONS}
        options |= ended | ALREADY_DRAWN | {"seed": str(seed), "device.tripinfo.probability": "1"}
        write_config(work / "scenario.sumocfg", options)
        routing = {"additional-files": "router.add.xml", "vtype-output": "NUL", "seed": str(seed), "precision": "4"}
        routing |= {name: options[name] for name in _ALSO_FOR_THE_ROUTER if name in options}
        write_config(work / _ROUTER_CONFIG, routing)

    def drive(self, total: int, time_limit_s: float = math.inf) -> None:
        """Go on until there are this many. Raises `TimeoutError` if one call of duaIterate passes the limit."""
        while (done := len(self.means_s)) < total:
            if done and self._demand.via:
                self._move_via_drivers(done)
            self._call_dua_iterate(done, done + 1 if self._demand.via else total, time_limit_s)

    def _call_dua_iterate(self, done: int, total: int, time_limit_s: float) -> None:
        config, work = self._config, self._work
        write_elements(work / _OTHERS, "additional", [*self._surroundings, *self._via[-1], *self._demand.fixed])
        if done == 1:  # It goes on from duarouter's last alternatives, and iteration 0 had no duarouter.
            shutil.copyfile(work / _FREE, work / "000" / "free_000.rou.alt.xml.gz")
        args = [
            f"--net-file={_NET}", f"--routes={_FREE}", f"--additional={_OTHERS}",
            f"--first-step={done}" if done else "--skip-first-routing", f"--last-step={total}",
            f"--aggregation={_AGGREGATION_S}", "--continue-on-unbuild", "--disable-summary", "--disable-warnings",
            "--clean-alt",
            # duaIterate sets these options of SUMO's itself.
            f"--begin={config.begin_s}", f"--time-to-teleport={config.teleport_s}",
            f"--route-steps={math.ceil(config.number('route-steps', 200.0, seconds))}",
            f"--time-to-teleport.highways={config.number('time-to-teleport.highways', 0.0, seconds)}",
            "sumo--configuration-file", "scenario.sumocfg", "duarouter--configuration-file", _ROUTER_CONFIG,
        ]  # fmt: skip
        switches = {"eager-insert": "--eager-insert", "no-internal-links": "--nointernal-link"}
        given = [switch for option, switch in switches.items() if config.flag(option)]
        given += [f"--addweights={path.name}" for path in self._more_weights]
        run_script("assign/duaIterate.py", [*given, *args], work, log=self.log, time_limit_s=time_limit_s)
        for step in range(done, total):
            trip_s = read_trips(work / f"{step:03}" / f"tripinfo_{step:03}.xml")["trip_s"]
            self._trips.append(len(trip_s))
            self.means_s.append(round(float(trip_s.mean()), 6) if len(trip_s) else 0.0)

    def _move_via_drivers(self, step: int) -> None:
        fastest = self._choices(self._via_trips(), step - 1)
        vehicles = []
        for vehicle in self._via[-1]:
            routes = fastest.get(vehicle.attrib["id"])
            moves = self._random.random() < 1 / (step + 1)
            vehicles.append(on_route(vehicle, routes[0].attrib["edges"].split()) if routes and moves else vehicle)
        self._via.append(vehicles)

    def _via_trips(self) -> Path:
        """A file with each as a trip, between the ends of its route. One that never became due has no route yet."""
        trips = []
        for vehicle in self._demand.via:
            for route in vehicle.findall("route"):
                edges = route.attrib["edges"].split()
                attributes = {key: vehicle.attrib[key] for key in ("id", "type", "depart", "via")}
                trips.append(Element("trip", attributes | {"from": edges[0], "to": edges[-1]}))
        write_elements(path := self._work / "via.trips.xml", "routes", trips)
        return path

    def best(self, first: int) -> int:
        """The iteration with the shortest trips, from number `first` on."""
        whole = max(self._trips[first:]) * (1 - _MORE_LOST)
        return min(range(first, len(self._trips)), key=lambda step: (self._trips[step] < whole, self.means_s[step]))

    def routes(self, step: int) -> Path:
        """The file of the free vehicles. It lacks those for which duarouter found no route."""
        return self._work / f"{step:03}" / f"free_{step:03}.rou.xml.gz" if step else self._work / _FREE

    def via_vehicles(self, step: int) -> list[Element]:
        return self._via[step] if self._demand.via else []

    def unrouted(self, step: int) -> list[Element]:
        """The free vehicles that the file of this iteration lacks."""
        routed: set[str | None] = set()
        read_xml(self.routes(step), lambda tag, attributes: routed.add(attributes.get("id")))
        return [vehicle for vehicle in self._demand.free if vehicle.get("id") not in routed]

    def gap(self, step: int) -> float:
        """The share of their time that the drivers would save, each on the route that was fastest that day."""
        choices = self._choices(self.routes(step), step)
        if self._demand.via:
            write_elements(path := self._work / "via.rou.xml", "routes", self._via[step])
            fastest = self._choices(self._via_trips(), step)
            choices |= {name: [routes[0], *fastest.get(name, ())] for name, routes in self._choices(path, step).items()}
        costs_s = [[float(route.attrib["cost"]) for route in routes] for routes in choices.values()]
        driven_s = sum(each[0] for each in costs_s)
        return 1 - sum(map(min, costs_s)) / driven_s if driven_s else 0.0

    def _choices(self, demand: Path, step: int) -> dict[str, list[Element]]:
        """By vehicle: its own route if it has one, and then the fastest. Their costs are those of this iteration."""
        work = self._work
        [dump] = work.glob(f"{step:03}/dump_*")  # Under --ignore-errors, duarouter would go on without a file.
        weights = ",".join(map(str, [dump, *self._more_weights]))
        choices = work / "choices.xml"
        args = [
            "-c", work / _ROUTER_CONFIG, "-n", work / _NET, "-r", demand, "-w", weights, "--weights.expand",
            "-o", work / "chosen.xml", "--alternatives-output", choices, "--keep-all-routes", "--ignore-errors",
            "--gawron.beta", 1,  # A route's cost is then that day's alone.
        ]  # fmt: skip
        run_tool("duarouter", args)
        found = {vehicle.get("id", ""): vehicle.findall(".//route[@cost]") for vehicle in read_elements(choices)}
        return {name: routes for name, routes in found.items() if routes}

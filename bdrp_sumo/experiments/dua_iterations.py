"""Drive a day again and again with duaIterate, which each time moves some drivers to routes that were faster."""

import math
import shutil
from pathlib import Path

from bdrp_sumo.engines.sumo.device import ROUTER_WEIGHTS
from bdrp_sumo.experiments.dua_demand import Parts, SortedDemand
from bdrp_sumo.inputs.config import OUTPUT_FILES, Config
from bdrp_sumo.inputs.sumo_programs import run_script, run_tool
from bdrp_sumo.inputs.xml import read_elements, seconds, write_config, write_elements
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
_NET, _FREE, _ROUTER_CONFIG = "net.xml", "free.rou.xml", "router.duarcfg"


class Iterations:
    """They are made in the folder `work`. Number 0 drives the scenario's own routes, and each later one duarouter's."""

    def __init__(self, work: Path, config: Config, seed: int | None, parts: Parts, demand: SortedDemand) -> None:
        self.log = work / "dua.log"
        self.means_s: list[float] = []
        """The mean trip time of each iteration so far."""
        self._trips: list[int] = []
        self._work = work
        self._config = config
        shutil.copyfile(config.net_file, work / _NET)
        write_elements(work / _FREE, "routes", demand.free)
        write_elements(work / "others.add.xml", "additional", [*parts.surroundings(quiet=True), *demand.fixed])
        write_elements(work / "router.add.xml", "additional", parts.for_the_router())

        ended = dict.fromkeys(("tripinfo-output.write-unfinished", "tripinfo-output.write-undeparted"), "true")
        options = {name: value for name, value in config.options.items() if name not in _NOT_IN_ITERATIONS}
        options |= ended | ALREADY_DRAWN | {"seed": str(seed), "device.tripinfo.probability": "1"}
        write_config(work / "scenario.sumocfg", options)
        routing = {"additional-files": "router.add.xml", "vtype-output": "NUL", "seed": str(seed), "precision": "4"}
        routing |= {name: options[name] for name in _ALSO_FOR_THE_ROUTER if name in options}
        write_config(work / _ROUTER_CONFIG, routing)

    def drive(self, total: int) -> None:
        """Go on until there are this many. duaIterate must make the first two in one go."""
        config = self._config
        done = len(self.means_s)
        args = [
            f"--net-file={_NET}", f"--routes={_FREE}", "--additional=others.add.xml",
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
        run_script("assign/duaIterate.py", [*given, *args], self._work, log=self.log)
        for step in range(done, total):
            trip_s = read_trips(self._work / f"{step:03}" / f"tripinfo_{step:03}.xml")["trip_s"]
            self._trips.append(len(trip_s))
            self.means_s.append(round(float(trip_s.mean()), 6) if len(trip_s) else 0.0)

    def best(self, first: int) -> int:
        """The iteration with the shortest trips, from number `first` on."""
        whole = max(self._trips[first:]) * (1 - _MORE_LOST)
        return min(range(first, len(self._trips)), key=lambda step: (self._trips[step] < whole, self.means_s[step]))

    def routes(self, step: int) -> Path:
        """The file of the free vehicles. It lacks those for which duarouter found no route."""
        return self._work / f"{step:03}" / f"free_{step:03}.rou.xml.gz" if step else self._work / _FREE

    def gap(self, step: int) -> float:
        """The share of their time that the free drivers would save, each on the route that was fastest that day."""
        work = self._work
        weights = work / f"{step:03}" / f"dump_{_AGGREGATION_S}.xml.gz"
        choices = work / "choices.xml"
        args = [
            "-c", work / _ROUTER_CONFIG, "-n", work / _NET, "-r", self.routes(step), "-w", weights, "--weights.expand",
            "-o", work / "chosen.xml", "--alternatives-output", choices, "--keep-all-routes", "--ignore-errors",
            "--gawron.beta", 1,  # A route's cost is then that day's alone.
        ]  # fmt: skip
        run_tool("duarouter", args)
        driven_s = fastest_s = 0.0
        for vehicle in read_elements(choices):
            if costs_s := [float(route.attrib["cost"]) for route in vehicle.iterfind(".//route[@cost]")]:
                driven_s += costs_s[0]
                fastest_s += min(costs_s)
        return 1 - fastest_s / driven_s if driven_s else 0.0

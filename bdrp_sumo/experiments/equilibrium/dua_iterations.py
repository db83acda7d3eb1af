"""Drive a day again and again with duaIterate, which each time moves some drivers to routes that were faster.

duarouter heeds `via` only in a trip, and does not write it back. So duaIterate would lose it, and we move those drivers
ourselves between its iterations, by successive averages: in iteration n, one in n + 1 takes the fastest route.
"""

import math
import shutil
from pathlib import Path
from random import Random
from xml.etree.ElementTree import Element

from bdrp_sumo.experiments.equilibrium.assignment import AGGREGATION_S, Assignment, Outcome
from bdrp_sumo.experiments.equilibrium.demand import on_route
from bdrp_sumo.inputs.sumo_programs import run_script
from bdrp_sumo.inputs.xml import read_xml, seconds, write_elements

_FREE = "free.rou.xml"


class Iterations:
    """Number 0 drives the scenario's own routes, and each later one duarouter's."""

    def __init__(self, assignment: Assignment, seed: int | None) -> None:
        self.log = assignment.work / "dua.log"
        self.outcomes: list[Outcome] = []
        self._assignment = assignment
        self._work = assignment.work
        self._demand = assignment.demand
        self._via = [self._demand.via]  # On their routes of each iteration.
        self._random = Random(seed)
        write_elements(self._work / _FREE, "routes", self._demand.free)

    def drive(self, total: int) -> None:
        """Go on until there are this many."""
        while (done := len(self.outcomes)) < total:
            if done and self._demand.via:
                self._move_via_drivers(done)
            self._call_dua_iterate(done, done + 1 if self._demand.via else total)

    def _call_dua_iterate(self, done: int, total: int) -> None:
        assignment = self._assignment
        config = assignment.config
        work = self._work
        others = assignment.write_others(self._via[-1])
        if done == 1:  # It goes on from duarouter's last alternatives, and iteration 0 had no duarouter.
            shutil.copyfile(work / _FREE, work / "000" / "free_000.rou.alt.xml.gz")
        args = [
            f"--net-file={assignment.net_file.name}", f"--routes={_FREE}", f"--additional={others.name}",
            f"--first-step={done}" if done else "--skip-first-routing", f"--last-step={total}",
            f"--aggregation={AGGREGATION_S}", "--continue-on-unbuild", "--disable-summary", "--disable-warnings",
            "--clean-alt",
            # duaIterate sets these options of SUMO's itself.
            f"--begin={config.begin_s}", f"--time-to-teleport={config.teleport_s}",
            f"--route-steps={math.ceil(config.number('route-steps', 200.0, seconds))}",
            f"--time-to-teleport.highways={config.number('time-to-teleport.highways', 0.0, seconds)}",
            "sumo--configuration-file", assignment.sumo_config.name,
            "duarouter--configuration-file", assignment.router_config.name,
        ]  # fmt: skip
        switches = {"eager-insert": "--eager-insert", "no-internal-links": "--nointernal-link"}
        given = [switch for option, switch in switches.items() if config.flag(option)]
        given += [f"--addweights={path.name}" for path in assignment.more_weights]
        run_script("assign/duaIterate.py", [*given, *args], work, log=self.log)
        self.outcomes += [Outcome.of(work / f"{step:03}" / f"tripinfo_{step:03}.xml") for step in range(done, total)]

    def _move_via_drivers(self, step: int) -> None:
        [times] = self._work.glob(f"{step - 1:03}/dump_*")  # Under --ignore-errors, duarouter would go on without one.
        fastest = self._assignment.routes_by_cost(self._assignment.via_trips(), times)
        vehicles = []
        for vehicle in self._via[-1]:
            routes = fastest.get(vehicle.attrib["id"])
            moves = self._random.random() < 1 / (step + 1)
            vehicles.append(on_route(vehicle, routes[0].edges.split()) if routes and moves else vehicle)
        self._via.append(vehicles)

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

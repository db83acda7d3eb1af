"""Drive the SUMO engine with a strategy that changes every route it is allowed to."""

import random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import tiny
from tiny import drivable

from bdrp_sumo.engines.sumo import SumoEngine
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings


def meddle(network, snapshot, seed=0):
    """Send every steerable vehicle down a permitted path other than its own, where there is one."""
    draw = random.Random(seed + snapshot.time_s)
    allow = network.turn_allow(snapshot.lane_allow)
    graphs, reroutes = {}, []
    for row in np.flatnonzero(snapshot.vehicles["steerable"]):
        vclass, leg = int(snapshot.vehicles["vclass"][row]), snapshot.leg(row).tolist()
        if vclass not in graphs:
            graphs[vclass] = nx.DiGraph()
            graphs[vclass].add_nodes_from(range(len(network.edge_ids)))
            for turn in np.flatnonzero(allow & vclass):
                graphs[vclass].add_edge(
                    int(network.turn_from[turn]), int(network.turn_to[turn]), weight=1 + draw.random()
                )
        try:
            paths = nx.shortest_simple_paths(graphs[vclass], leg[0], leg[-1], "weight")
            reroutes.append(Reroute(row, next(path for path in paths if path != leg)))
        except (nx.NetworkXNoPath, StopIteration):
            pass
    return reroutes


def start(config, *args, folder=None, settings=None, **options):
    config = read_config(config, args)
    folder = folder or config.path.parent / "out"
    folder.mkdir(parents=True, exist_ok=True)
    network = read_network(config.net_file, config.additional_files)
    return SumoEngine(config, network, settings or Settings(), folder, **options)


def drive(config, *args, plan=meddle, folder=None, until_s=5000, settings=None, **options):
    """Run to the end. The result has the snapshots, who was rerouted, the trips, SUMO's log and the driven routes."""
    folder, settings = folder or config.parent / "out", settings or Settings()
    routes = folder / "routes.xml"
    recorded = ["--vehroute-output", routes, "--vehroute-output.last-route", "--vehroute-output.exit-times"]
    engine = start(config, *recorded, *args, folder=folder, settings=settings, **options)
    run = SimpleNamespace(network=engine.network, folder=folder, snapshots=[], rerouted=[], refused=[])
    try:
        while True:
            run.snapshots.append(snapshot := engine.snapshot())
            if engine.finished or engine.time_s >= until_s:
                break
            reroutes = plan(engine.network, snapshot) if plan else []
            for reroute, legal in zip(reroutes, drivable(engine.network, snapshot, reroutes), strict=True):
                done = legal and engine.reroute(snapshot, [reroute])[0]
                (run.rerouted if done else run.refused).append(snapshot.ids[reroute.vehicle])
            engine.advance(engine.time_s + settings.step_s)
        run.counts, run.end_s = engine.counts(), engine.time_s
    finally:
        engine.close()
    run.trips, run.log, run.notes = tiny.trips(folder / "tripinfo.xml"), (folder / "sumo.log").read_text(), engine.notes
    if routes.exists():
        driven = {each.get("id"): each.find("route") for each in tiny.ElementTree.parse(routes).iter("vehicle")}
        run.routes = {name: route.get("edges").split() for name, route in driven.items()}
        run.exits = {name: route.get("exitTimes", "").split() for name, route in driven.items()}
    return run

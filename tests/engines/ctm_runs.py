"""Run the CTM engine on tiny scenarios."""

from types import SimpleNamespace

import numpy as np
import tiny

from bdrp_sumo.engines.ctm import CtmEngine
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.settings import Settings


def traffic(per_hour):
    """Random departures on each route. A vehicle is named after its first road."""
    random = np.random.default_rng(1)
    due = sorted((time_s, edges) for edges, rate in per_hour.items() for time_s in random.uniform(0, 900, rate // 4))
    return "".join(
        f'<vehicle id="{edges[:2]}{number}" depart="{time_s:.0f}" departSpeed="max"><route edges="{edges}"/></vehicle>'
        for number, (time_s, edges) in enumerate(due)
    )


def start(config, *args, **settings):
    config = read_config(config, args)
    network = read_network(config.net_file, config.additional_files)
    return CtmEngine(config, network, Settings(**settings), config.path.parent)


def simulate(config, *args, plan=None, step_s=30, until_s=5000, **settings):
    """Run to the end. The result has the snapshots and counts of every step, who was rerouted, and the trips."""
    engine = start(config, *args, step_s=step_s, **settings)
    run = SimpleNamespace(engine=engine, network=engine.network, snapshots=[], counts=[], rerouted=[])
    while True:
        run.snapshots.append(snapshot := engine.snapshot())
        run.counts.append(engine.counts())
        if engine.finished or engine.time_s >= until_s:
            break
        reroutes = plan(engine.network, snapshot) if plan else []
        done = engine.reroute(snapshot, reroutes)
        run.rerouted += [snapshot.ids[each.vehicle] for each, took in zip(reroutes, done, strict=True) if took]
        engine.advance(engine.time_s + step_s)
    engine.close()
    run.trips = tiny.trips(config.parent / "tripinfo.xml")
    return run


def numbers(run, key):
    """One figure of every trip, in order of arrival."""
    return [float(trip[key]) for trip in run.trips.values()]


def entered(run, edge):
    """How many vehicles had come onto this edge from another at each snapshot."""
    turns = run.network.turn_to == run.network.edge_index[edge]
    return [int(snapshot.turn_count[turns].sum()) for snapshot in run.snapshots]


def on_edge(run, snapshot, edge):
    """The records of the vehicles on an edge."""
    vehicles = snapshot.vehicles
    return vehicles[vehicles["on_road"] & (vehicles["edge"] == run.network.edge_index[edge])]

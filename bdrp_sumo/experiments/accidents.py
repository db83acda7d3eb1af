"""Give each seed of a sweep an accident of its own. A day's draw depends on its seed and the scenario alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.planned_trips import planned_trips
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.settings_file import incident_text
from bdrp_sumo.judging.harms import BEGIN_SHARES, CRAWL_KMH, LENGTH_MIN
from bdrp_sumo.judging.selection import Selection
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network

_ON_THE_CLOCK_S = 3 * 3600
"""A demand that begins later than this is taken to be at a time of day."""
_GOLDEN = (5**0.5 - 1) / 2
"""Its multiples spread evenly between 0 and 1, so that even a few days have each kind of accident."""


class _Traffic(NamedTuple):
    network: Network
    due_s: Floats
    driven_m: Floats  # By edge, of the trips that pass over it.


def with_accidents(calm: Sequence[PlannedRun], roads: Sequence[str], selection: Selection) -> list[PlannedRun]:
    """Each run as it is, and then with its day's accident: on a drawn road, or on each of `roads`."""
    traffic: dict[str, _Traffic] = {}
    days: dict[tuple[str, int], list[Incident]] = {}
    runs = []
    for run in calm:
        scenario, seed = run.labels["scenario"], run.labels["seed"]
        if scenario not in traffic:
            traffic[scenario] = _traffic(run, selection)
        if (scenario, seed) not in days:
            days[scenario, seed] = _draw(traffic[scenario], seed, roads)
        runs.append(replace(run, labels={**run.labels, "incidents": "none", "incidents_label": "no accident"}))
        for accident in days[scenario, seed]:
            label = f"day {seed} on {accident.where}" if roads else f"day {seed}"
            labels = {**run.labels, "incidents": incident_text(accident), "incidents_label": label}
            settings = replace(run.settings, incidents=(*run.settings.incidents, accident))
            runs.append(replace(run, settings=settings, labels=labels))
    return runs


def _traffic(run: PlannedRun, selection: Selection) -> _Traffic:
    """All road traffic, whichever types are measured, in the time that is."""
    config = read_config(run.config, run.sumo_args)
    network = read_network(config.net_files)
    try:
        trips = planned_trips(config, network)
    except BdrpError as error:
        raise BdrpError(f"Accidents are drawn from the demand, which cannot be read. {error}") from None
    in_time = Selection(window=selection.window)
    in_time.check_window(trips.due_s[trips.of_types(in_time)])
    chosen = trips.picked(in_time)
    if not chosen.any():
        raise BdrpError(f"Accidents are drawn from the vehicles, trips and flows of {run.config.name}, which has none.")
    trip, edge = trips.roads(chosen)
    # A closure holds up no trip that begins or ends on it.
    passes = (np.diff(trip, prepend=-1) == 0) & (np.diff(trip, append=-1) == 0)
    vehicles = np.bincount(edge[passes] if passes.any() else edge, minlength=len(network.edge_ids))
    return _Traffic(network, trips.due_s[chosen], vehicles * network.length_m)


def _draw(traffic: _Traffic, seed: int, roads: Sequence[str]) -> list[Incident]:
    """Given roads all get the same accident, so that they can be ranked."""
    network = traffic.network
    random = np.random.default_rng(seed)
    begin_s = 60.0 * (np.quantile(traffic.due_s, random.uniform(*BEGIN_SHARES)) // 60)
    end_s = begin_s + 60 * random.integers(*LENGTH_MIN, endpoint=True)
    crawl_ms = round(random.integers(*CRAWL_KMH, endpoint=True) / 3.6, 2)
    places = roads
    lanes: list[int] = []
    if not roads:
        edge = random.choice(len(traffic.driven_m), p=traffic.driven_m / traffic.driven_m.sum())
        places = [network.edge_ids[edge]]
        own = range(network.lane_start[edge], network.lane_start[edge + 1])
        lanes = [lane for lane in own if network.lane_allow[lane] & classes.BIT["passenger"]]
    kinds = ["closed", "slowed", "lane"] if len(lanes) > 1 else ["closed", "slowed"]
    kind = kinds[int(seed * _GOLDEN % 1 * len(kinds))]
    if kind == "lane":
        places = [network.lane_ids[random.choice(lanes)]]
    return [
        Incident(
            where=where,
            begin_s=float(begin_s),
            end_s=float(end_s),
            speed_ms=float(crawl_ms) if kind == "slowed" else 0.0,
            announced=False,
            clock=bool(traffic.due_s.min() > _ON_THE_CLOCK_S),
        )
        for where in places
    ]

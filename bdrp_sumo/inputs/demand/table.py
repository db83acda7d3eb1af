"""The demand of one run: a row for each vehicle, with all that is left to chance drawn."""

from collections import Counter
from dataclasses import dataclass
from itertools import compress

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.loading import load
from bdrp_sumo.inputs.demand.reader import AT_BASE, AT_CENTRE, AT_STOP, DemandReader
from bdrp_sumo.inputs.demand.routes import RouteMaker, RoutePool
from bdrp_sumo.inputs.demand.vtypes import VehicleType, column, draw_speed_factors
from bdrp_sumo.model.arrays import Floats, Ints, Records
from bdrp_sumo.model.network import Network

TRIP = np.dtype(
    [
        ("depart_s", "f8"),
        ("begin", "i4"),  # Its route is route_edges[begin:end].
        ("end", "i4"),
        ("type", "i4"),
        ("depart_m", "f4"),  # Along its first edge.
        ("arrival_m", "f4"),  # Along its last edge.
        ("depart_speed_ms", "f4"),
        ("speed_factor", "f4"),
        ("line", "?"),
        ("is_trip", "?"),  # It came without a route.
    ],
    align=True,
)


@dataclass(frozen=True, eq=False, repr=False)
class Demand:
    """Vehicles in order of departure. Of those due at once the foremost comes first, as none can pass another."""

    ids: list[str]
    trips: Records  # Of TRIP.
    types: list[VehicleType]
    route_edges: Ints
    stops: Records  # Of routes.STOP, in the order of the pool.
    seen: Counter[str]  # The elements in the files that have no part in the above.
    notes: list[str]  # About vehicles that are left out.
    discarded: int  # Vehicles that were due, and have no valid route.


def read_demand(config: Config, network: Network, seed: int) -> Demand:
    """The vehicles that depart between the config's begin and end, at its scale."""
    reader = DemandReader(network, config)
    reader.read((*config.additional_files, *config.route_files))
    random = np.random.default_rng(seed % 2**32)
    loaded = load(reader, config, random)
    entries = reader.entries[loaded.entry]
    type_of = reader.type_choices.draw(entries["type"].astype(np.int32), random)
    plan_of = reader.plans.choices.draw(entries["plan"].astype(np.int32), random)
    vclass_of = column(reader.types, "vclass")[type_of]
    top_ms = np.minimum(column(reader.types, "max_speed_ms"), column(reader.types, "desired_speed_ms"))[type_of]
    routes = RouteMaker(reader.plans, plan_of, vclass_of).make(top_ms)

    notes = []
    if loaded.unsorted:
        notes.append(
            f"Vehicles and flows that are out of order in their route file are left out, as in SUMO: "
            f"{len(loaded.unsorted)}, such as {loaded.unsorted[0]!r}. Sort the file by time."
        )
    ids, keep = loaded.ids, ~routes.faulty
    if not keep.all():
        first = int(routes.faulty.argmax())
        fault = (
            f"{reader.files[int(entries['file'][first])]}: vehicle {ids[first]!r} has no valid route: {routes.fault}."
        )
        if not config.flag("ignore-route-errors"):
            raise BdrpError(fault)
        notes.append(f"Vehicles without a valid route are left out: {routes.faulty.sum()}. The first is in {fault}")
        ids, entries, type_of = list(compress(ids, keep)), entries[keep], type_of[keep]

    trips = np.zeros(len(ids), TRIP)
    trips["depart_s"], trips["begin"], trips["end"] = loaded.depart_s[keep], routes.begin[keep], routes.end[keep]
    trips["type"], trips["line"] = type_of, entries["line"]
    trips["is_trip"] = np.array(reader.plans.is_trip, bool)[plan_of[keep]]
    drawn = draw_speed_factors(reader.types, type_of, random)
    trips["speed_factor"] = np.where(np.isnan(entries["speed_factor"]), drawn, entries["speed_factor"])
    _set_ends(trips, entries, column(reader.types, "length_m")[type_of], routes, network, random)
    order = np.lexsort((np.where(entries["depart_m"] == AT_BASE, 0, -trips["depart_m"]), trips["depart_s"]))
    ids, trips = [ids[row] for row in order.tolist()], trips.take(order)
    return Demand(ids, trips, reader.types, routes.edges, routes.stops, reader.seen, notes, int(routes.faulty.sum()))


def _set_ends(
    trips: Records, entries: Records, car_m: Floats, routes: RoutePool, network: Network, random: np.random.Generator
) -> None:
    """Where and how fast each vehicle departs, and where it arrives."""
    first, last = routes.edges[trips["begin"]], routes.edges[trips["end"] - 1]
    first_m, last_m = network.length_m[first], network.length_m[last]
    depart_m, arrival_m = entries["depart_m"].copy(), entries["arrival_m"].copy()
    stops = routes.stops[routes.stops["halts"]]
    at_stop = np.flatnonzero((depart_m == AT_STOP) & np.isin(trips["begin"], stops["cursor"]))
    depart_m[at_stop] = stops["position_m"][np.searchsorted(stops["cursor"], trips["begin"][at_stop])]
    depart_m = np.where((depart_m == AT_BASE) | (depart_m == AT_STOP), car_m + 0.1, depart_m)
    trips["depart_m"] = _along(depart_m, first_m, random)
    trips["arrival_m"] = _along(np.where(arrival_m == AT_CENTRE, last_m / 2, arrival_m), last_m, random)
    speed_ms, limit_ms = entries["depart_speed_ms"], network.speed_ms[first] * trips["speed_factor"]
    speed_ms = np.where(np.isnan(speed_ms), random.random(len(trips)) * limit_ms, speed_ms)
    trips["depart_speed_ms"] = np.minimum(speed_ms, limit_ms)


def _along(position_m: Floats, length_m: Floats, random: np.random.Generator) -> Floats:
    """A place on an edge. NaN is anywhere, and a negative one counts back from the end."""
    position_m = np.where(np.isnan(position_m), random.random(len(length_m)) * length_m, position_m)
    return np.clip(np.where(position_m < 0, position_m + length_m, position_m), 0, length_m)

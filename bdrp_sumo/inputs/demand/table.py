"""The demand of one run: a row for each vehicle that SUMO would make, with its id and all its draws."""

import math
from collections import Counter, deque
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.flows import checked_count, departures
from bdrp_sumo.inputs.demand.reader import AT_BASE, AT_CENTRE, AT_STOP, DemandReader
from bdrp_sumo.inputs.demand.route_pool import RouteMaker, RoutePool
from bdrp_sumo.inputs.demand.vtypes import VehicleType, column, draw_speed_factors
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records, spans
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
    stops: Records  # Of route_pool.STOP, in the order of the pool.
    seen: Counter[str]  # The elements in the files that have no part in the above.
    notes: list[str]  # About vehicles that are left out.
    discarded: int  # Vehicles that were due, and have no valid route.


def read_demand(config: Config, network: Network, seed: int) -> Demand:
    """The vehicles that depart between the config's begin and end, at its scale."""
    reader = DemandReader(network, config)
    reader.read(config.demand_files)
    random = np.random.default_rng(seed % 2**32)
    loaded = _load(reader, config, random)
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
        ids = list(compress(ids, keep))
        entries, type_of = entries[keep], type_of[keep]

    trips = np.zeros(len(ids), TRIP)
    trips["depart_s"] = loaded.depart_s[keep]
    trips["begin"], trips["end"] = routes.begin[keep], routes.end[keep]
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


class _Loaded(NamedTuple):
    """Vehicles in order of departure."""

    ids: list[str]
    entry: Longs
    depart_s: Floats
    unsorted: list[str]  # Entries that SUMO ignores, as they come too late in their file.


def _load(reader: DemandReader, config: Config, random: np.random.Generator) -> _Loaded:
    """The vehicles that SUMO would load: single ones, their copies at a scale above 1, and the members of flows."""
    entries, begin_s = reader.entries, config.begin_s
    end_s = config.end_s - config.step_length_s + 1e-6  # Just after SUMO's last step.
    ahead_s = config.number("route-steps", 200.0, seconds)
    late = _out_of_order(reader, len(config.additional_files)) if ahead_s > 0 else np.zeros(len(entries), bool)
    scales = config.scale * _type_scales(reader)

    flows, total = {}, 0
    for entry, flow in reader.flows.items():
        if not late[entry]:
            flows[entry] = departures(flow, scales[entry], begin_s, end_s, random)
            total = checked_count(total + len(flows[entry]))
    flow_s = np.concatenate([np.zeros(0), *flows.values()])

    single = ~late & (entries["depart_s"] >= begin_s)
    single[list(reader.flows)] = False
    copies = single.astype(np.int64)
    if (scales[single] != 1).any():
        checked_count(total + scales[single].sum())
        copies = _scaled_copies(reader, config, single, scales, np.sort(flow_s), ahead_s)
    copies[entries["depart_s"] >= end_s] = 0

    cloned = np.repeat(np.arange(len(copies)), copies)
    ids = _clone_ids(reader.ids, cloned, spans(np.zeros_like(copies), copies), config.options.get("scale-suffix", "."))
    ids += [f"{reader.ids[entry]}.{index}" for entry, times_s in flows.items() for index in range(len(times_s))]
    entry_of = np.append(cloned, np.repeat(np.array(list(flows), np.int64), [len(each) for each in flows.values()]))
    depart_s = np.append(entries["depart_s"][cloned], flow_s)
    if (offset_s := config.number("random-depart-offset", 0.0, seconds)) > 0:
        depart_s += random.uniform(0, offset_s, len(depart_s))
    order = np.argsort(depart_s, kind="stable")
    order = order[depart_s[order] < end_s]
    unsorted = [reader.ids[entry] for entry in np.flatnonzero(late)]
    return _Loaded([ids[index] for index in order.tolist()], entry_of[order], depart_s[order], unsorted)


def _out_of_order(reader: DemandReader, first_route_file: int) -> Flags:
    """A route file must be sorted by time. Vehicles of a line may come early."""
    entries = reader.entries
    late = np.zeros(len(entries), bool)
    for file in range(first_route_file, len(reader.files)):
        rows = np.flatnonzero(entries["file"] == file)
        depart_s = entries["depart_s"][rows]
        late[rows] = depart_s < np.maximum.accumulate(np.where(entries["line"][rows], -np.inf, depart_s))
    return late


def _type_scales(reader: DemandReader) -> Floats:
    codes, code_of = np.unique(reader.entries["type"].astype(int), return_inverse=True)
    members = map(reader.type_choices.members, codes)
    means = [math.fsum(reader.types[each].scale * share for each, share in choice) for choice in members]
    return np.round(means, 9)[code_of]


def _scaled_copies(
    reader: DemandReader, config: Config, single: Flags, scales: Floats, flow_s: Floats, ahead_s: float
) -> Longs:
    """How often each vehicle is made. SUMO goes by how many it has loaded, so this reads the files in its order.

    That is all the additional files, and then each route file in turn, a stretch of time at once.
    """
    entries, first_route_file = reader.entries, len(config.additional_files)
    depart_s, line = entries["depart_s"].tolist(), entries["line"].tolist()
    scale = scales.tolist()
    queues = [deque(np.flatnonzero(entries["file"] == file).tolist()) for file in range(len(reader.files))]
    reached_s = [-math.inf] * len(queues)
    copies = np.zeros(len(entries), np.int64)
    loaded, now_s = 0, config.begin_s
    limit_s = now_s if ahead_s > 0 else math.inf
    while any(queues):
        from_flows = int(np.searchsorted(flow_s, now_s - config.step_length_s, "right"))
        for file, queue in enumerate(queues):
            while queue and (reached_s[file] <= limit_s or file < first_route_file):
                entry = queue.popleft()
                if single[entry]:
                    copies[entry] = count = _quota(scale[entry], loaded + from_flows + 1)
                    loaded += max(count, 1)
                if not line[entry] and (copies[entry] or entry in reader.flows):
                    reached_s[file] = max(reached_s[file], depart_s[entry])
        next_s = min((time_s for time_s, queue in zip(reached_s, queues, strict=True) if queue), default=now_s)
        now_s += math.ceil((next_s - now_s) / config.step_length_s) * config.step_length_s
        limit_s = next_s + ahead_s
    return copies


def _quota(scale: float, loaded: int) -> int:
    """Spreads the fraction of the scale evenly over the vehicles, in thousandths. `loaded` counts this one."""
    rank = int(loaded / scale) if scale > 1 else loaded - 1
    thousandths = math.floor(scale % 1 * 1000 + 0.5)
    return int(scale) + (rank * thousandths % 1000 < thousandths)


def _clone_ids(names: list[str], entries: Longs, copy: Longs, suffix: str) -> list[str]:
    ids = [names[entry] for entry in entries.tolist()]
    clones = np.flatnonzero(copy).tolist()
    taken = set(ids) if clones else set()
    for row in clones:
        number = int(copy[row])
        while (name := f"{ids[row]}{suffix}{number}") in taken:
            number += 1
        taken.add(name)
        ids[row] = name
    return ids

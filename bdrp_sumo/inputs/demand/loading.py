"""Which vehicles SUMO makes of the entries in the files, and under which ids."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from bdrp_sumo.inputs.config import Config
from bdrp_sumo.inputs.demand.flows import checked_count, departures
from bdrp_sumo.inputs.demand.reader import DemandReader
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.arrays import Flags, Floats, Longs, spans


class Loaded(NamedTuple):
    """Vehicles in order of departure."""

    ids: list[str]
    entry: Longs
    depart_s: Floats
    unsorted: list[str]  # Entries that SUMO ignores, as they come too late in their file.


def load(reader: DemandReader, config: Config, random: np.random.Generator) -> Loaded:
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
    return Loaded([ids[index] for index in order.tolist()], entry_of[order], depart_s[order], unsorted)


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
    depart_s, line, scale = entries["depart_s"].tolist(), entries["line"].tolist(), scales.tolist()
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

"""A scenario's trips as its files plan them, before anything has run, and whether a selection would find any."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.inputs.config import Config, read_config, with_named_files
from bdrp_sumo.inputs.demand import Demand, read_demand
from bdrp_sumo.inputs.demand.vtypes import TypeGroups, types_by_group
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.xml import xml_content
from bdrp_sumo.judging.corridors import check_edges, stretches
from bdrp_sumo.judging.selection import Corridor, Selection, merged_groups, time_in_words
from bdrp_sumo.model.arrays import Flags, Floats, Ints, spans
from bdrp_sumo.model.network import Network

_MORE_VEHICLES = re.compile(
    rb"""<personTrip\b[^>]*\b(?:vTypes|modes\s*=\s*["'][^"']*(?:car|bicycle))|<calibrator\b|"""
    rb"""(?:depart|begin)\s*=\s*["'](?:triggered|containerTriggered|split)"""
)
"""Those of persons and calibrators, and those that wait for their passengers."""


class PlannedTrips(NamedTuple):
    """Those without a route of their own take the one that is fastest on empty roads."""

    network: Network
    demand: Demand
    groups: TypeGroups

    @property
    def due_s(self) -> Floats:
        return self.demand.trips["depart_s"]

    @property
    def types(self) -> set[str]:
        return {self.demand.types[code].id for code in np.unique(self.demand.trips["type"])}

    def of_types(self, selection: Selection) -> Flags:
        measured = selection.types_in(self.types, self.groups)
        return np.array([each.id in measured for each in self.demand.types])[self.demand.trips["type"]]

    def picked(self, selection: Selection) -> Flags:
        return self.of_types(selection) & selection.is_due(self.due_s)

    def roads(self, chosen: Flags) -> tuple[Ints, Ints]:
        """For each road on each of these trips, in driving order: the trip's number, and the edge."""
        trips = self.demand.trips[chosen]
        sizes = trips["end"] - trips["begin"]
        return np.repeat(np.arange(len(trips)), sizes), self.demand.route_edges[spans(trips["begin"], sizes)]


def planned_trips(config: Config, network: Network) -> PlannedTrips:
    groups = types_by_group(config.demand_files)
    return PlannedTrips(network, read_demand(config, network, seed=1), groups)


def check_selection(runs: Sequence[PlannedRun], selection: Selection) -> None:
    """Raises `BdrpError` if it would measure nothing in any scenario. What cannot be told is left to the report."""
    if selection == Selection():
        return
    configs = [read_config(*each) for each in dict.fromkeys((run.config, run.sumo_args) for run in runs)]
    networks = {files: read_network(files) for files in {config.net_files for config in configs}}
    check_edges(selection.corridors, {edge for network in networks.values() for edge in network.edge_ids})
    if selection.corridors and all(run.settings.engine == "ctm" for run in runs):
        raise BdrpError("A corridor is timed by SUMO's own exit times, which the CTM lacks. Use the engine sumo.")
    begin_s, end_s = selection.span_s
    if all(end_s <= config.begin_s or begin_s >= config.end_s for config in configs):
        ends = f" to {time_in_words(configs[0].end_s)}" if math.isfinite(configs[0].end_s) else " on"
        raise BdrpError(
            f"No trip is due to depart in the window {selection.window}. The scenario runs from "
            f"{time_in_words(configs[0].begin_s)}{ends}."
        )
    found = [each for config in configs for each in _if_all_known(config, networks[config.net_files])]
    if len(found) < len(configs):
        groups = merged_groups(types_by_group(each.demand_files) for each in configs)
        selection.check_types({name for members in groups.values() for name in members}, groups)
        return
    selection.check_types(set().union(*(each.types for each in found)), merged_groups(each.groups for each in found))
    selection.check_window(np.concatenate([each.due_s[each.of_types(selection)] for each in found]))
    for corridor in selection.corridors:
        if not any(_is_driven(corridor, each, selection) for each in found):
            raise BdrpError(
                f"Nobody drives the corridor {corridor.name}: no measured trip is planned over {corridor.first} and "
                f"then {corridor.last}. To time a road that only detours take, give --corridor to `report` afterwards."
            )


def _if_all_known(config: Config, network: Network) -> Iterator[PlannedTrips]:
    """Nothing if SUMO makes vehicles that are not read here."""
    files = with_named_files(config.demand_files)
    if config.options.get("load-state") or any(_MORE_VEHICLES.search(xml_content(path)) for path in files):
        return
    with suppress(BdrpError):
        yield planned_trips(config, network)


def _is_driven(corridor: Corridor, trips: PlannedTrips, selection: Selection) -> bool:
    first, last = (trips.network.edge_index.get(edge, -1) for edge in (corridor.first, corridor.last))
    return bool(len(stretches(*trips.roads(trips.picked(selection)), first, last)[0]))

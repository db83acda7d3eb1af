"""Incidents as restrictions on lanes, for either engine."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.model import classes
from bdrp_sumo.model.arrays import Flags, Floats, Ints, Longs, Records
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.snapshot import LINK_CLOSURE, RESTRICTION
from bdrp_sumo.model.streets import StreetMap

_VEHICLES = classes.ALL & ~classes.BIT["pedestrian"]
"""Even the class that ignores permissions cannot drive through an accident."""


def incident_restrictions(network: Network, incidents: Iterable[Incident]) -> Records:
    """A RESTRICTION for each lane that these incidents close or slow. Sidewalks stay open."""
    rows = []
    for incident in incidents:
        if not incident.begin_s < incident.end_s:
            raise BdrpError(f"The incident on {incident.where!r} must end after it begins.")
        if not 0 <= incident.speed_ms < math.inf:
            raise BdrpError(f"The incident on {incident.where!r} needs a speed of 0 or more, not {incident.speed_ms}.")
        effect = (0, incident.speed_ms) if incident.speed_ms else (_VEHICLES, math.inf)
        rows += [(lane, incident.begin_s, incident.end_s, *effect) for lane in _lanes(network, incident.where)]
    return np.array(rows, RESTRICTION)


def announced_restrictions(network: Network, incidents: Iterable[Incident]) -> Records:
    return incident_restrictions(network, (incident for incident in incidents if incident.announced))


def _lanes(network: Network, where: str) -> list[int]:
    if where in network.edge_index:
        return _vehicle_lanes(network, [network.edge_index[where]])
    if where in network.lane_index:
        return [network.lane_index[where]]
    if edges := StreetMap(network.edge_names, network.edge_from, network.edge_to, network.length_m).edges(where):
        return _vehicle_lanes(network, edges)
    hint = did_you_mean(where.partition(" between ")[0], [*network.edge_ids, *network.lane_ids, *network.edge_names])
    if not hint and not any(network.edge_names):
        hint = " Its streets have no names."
    raise BdrpError(f"An incident is on {where!r}, but the network has no such edge, lane or street.{hint}")


def _vehicle_lanes(network: Network, edges: list[int]) -> list[int]:
    lanes = np.flatnonzero(np.isin(network.lane_edge, edges)).tolist()
    return [lane for lane in lanes if network.lane_allow[lane] & _VEHICLES & ~classes.BIT["ignoring"]]


def covers_roads(network: Network, restrictions: Records) -> bool:
    """Whether these are on whole roads, and not on single lanes of them."""
    lanes = restrictions["lane"]
    return set(_vehicle_lanes(network, network.lane_edge[lanes].tolist())) <= set(lanes.tolist())


def closures_of(restrictions: Records) -> Records:
    return restrictions[restrictions["barred"] != 0]


def slowdowns_of(restrictions: Records) -> Records:
    return restrictions[restrictions["barred"] == 0]


class Barriers(NamedTuple):
    """What closes roads in an engine."""

    lanes: (
        Records  # Of RESTRICTION: lost lanes, and roads with no inside of a junction before them to put a barrier in.
    )
    links: Records  # Of LINK_CLOSURE: the ways into closed roads.

    def exist(self) -> bool:
        return len(self.lanes) + len(self.links) > 0

    def entrances(self, network: Network, time_s: float) -> Longs:
        """The classes that can take each link, once they are in its lane."""
        allow = network.link_allow(network.lane_allow)
        allow[in_force(self.links, time_s)["link"]] = 0
        allow[np.isin(network.links["to_lane"], in_force(self.lanes, time_s)["lane"])] = 0
        return allow

    def turn_allow(self, network: Network, time_s: float) -> Longs:
        """The classes that can take each turn from a lane that is open."""
        is_open = ~np.isin(network.links["from_lane"], in_force(self.lanes, time_s)["lane"])
        return network.by_turn(self.entrances(network, time_s) * is_open)


def barriers_of(network: Network, incidents: Iterable[Incident], *, insides: bool) -> Barriers:
    """`insides` says that the engine can close the ways across junctions."""
    lanes = [np.zeros(0, RESTRICTION)]
    links = []
    for incident in incidents:
        closed = closures_of(incident_restrictions(network, [incident]))
        if insides and len(closed) and covers_roads(network, closed):
            enters = np.isin(network.links["to_lane"], closed["lane"])
            enters &= ~np.isin(network.links["from_lane"], closed["lane"])
            links += [(link, incident.begin_s, incident.end_s, closed["barred"][0]) for link in np.flatnonzero(enters)]
            closed = closed[_are_gates(network, network.lane_edge[closed["lane"]]) & (incident.end_s < math.inf)]
        lanes.append(closed)
    return Barriers(np.concatenate(lanes), np.array(links, LINK_CLOSURE))


def _are_gates(network: Network, edges: Ints) -> Flags:
    """Whether nothing but a U-turn leads onto them. Their trips come from outside, and wait there while it is shut."""
    is_onward = network.edge_from[network.turn_from] != network.edge_to[network.turn_to]
    return ~np.isin(edges, network.turn_to[is_onward])


def in_force(restrictions: Records, time_s: float) -> Records:
    return restrictions[(restrictions["begin_s"] <= time_s) & (time_s < restrictions["end_s"])]


def restricted(lane_speed_ms: Floats, lane_allow: Longs, restrictions: Records) -> tuple[Floats, Longs]:
    """Copies of the lanes' limits and permissions, with these restrictions on them."""
    speed_ms, allow = lane_speed_ms.copy(), lane_allow.copy()
    np.minimum.at(speed_ms, restrictions["lane"], restrictions["speed_ms"])
    np.bitwise_and.at(allow, restrictions["lane"], ~restrictions["barred"])
    return speed_ms, allow

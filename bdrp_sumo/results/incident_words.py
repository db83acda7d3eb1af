"""Where an incident of a stored run was and what it did, in the words of both the terminal and the pages."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bdrp_sumo.inputs.settings_file import as_run
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.streets import StreetMap, street_edges
from bdrp_sumo.results.files import Table
from bdrp_sumo.results.reader import Result

_MOST_EDGES = 12


def edges_hit(incident: Incident, edges: Table) -> list[int]:
    """The rows of a run's edges that an incident is on. It names an edge, a lane, or some or all of a street."""
    ids = edges["edge"].tolist()
    for edge in (incident.where, incident.where.rpartition("_")[0]):
        if edge in ids:
            return [ids.index(edge)]
    return StreetMap.of_run(edges).edges(incident.where)


def effect(incident: Incident) -> str:
    return f"slowed to {round(incident.speed_ms * 3.6, 1):g}\u00a0km/h" if incident.speed_ms else "closed"


def place(incident: Incident, edges: Table) -> str:
    """Such as "High Street (12#3)", "all of High Street" or "road 12#3"."""
    hit = edges_hit(incident, edges)
    name = edges["name"][hit[0]] if hit else ""
    if not hit or incident.where == edges["edge"][hit[0]]:
        return f"{name} ({incident.where})" if name else f"road {incident.where}"
    if street_edges(incident.where, [name]):
        return f"all of {name}"
    if incident.where.rpartition("_")[0] != edges["edge"][hit[0]]:  # A stretch between two cross streets.
        return incident.where
    return f"one lane of {name} ({incident.where})" if name else f"lane {incident.where}"


class Event(NamedTuple):
    """Incidents that a reader takes for one, such as the two ways of a street that are closed together."""

    incidents: list[Incident]
    edges: list[int]
    place: str  # Without ids, where the road has a name.

    @property
    def incident(self) -> Incident:
        """It has the effect and the times of them all."""
        return self.incidents[0]


def events(incidents: Sequence[Incident], edges: Table) -> list[Event]:
    found: list[Event] = []
    for incident in incidents:
        event = Event([incident], edges_hit(incident, edges), "")
        for other in [other for other in found if _are_one(event, other, edges)]:
            found.remove(other)
            event = Event(other.incidents + event.incidents, other.edges + event.edges, "")
        found.append(event)
    return [event._replace(place=_plain_place(event, edges)) for event in found]


def _are_one(one: Event, other: Event, edges: Table) -> bool:
    """Whether they do the same at the same time, to a road and its way back or to pieces of a street that touch."""
    if len({(each.begin_s, each.end_s, each.speed_ms) for each in (one.incident, other.incident)}) > 1:
        return False
    nodes = [{*edges["from_node"][each.edges], *edges["to_node"][each.edges]} for each in (one, other)]
    names = set(edges["name"][one.edges + other.edges])
    if len(names) != 1 or _is_on_a_lane(one, edges) or _is_on_a_lane(other, edges):
        return False
    return bool(nodes[0] & nodes[1]) if names != {""} else nodes[0] == nodes[1]


def _is_on_a_lane(event: Event, edges: Table) -> bool:
    return event.incident.where.rpartition("_")[0] in edges["edge"][event.edges].tolist()


def _plain_place(event: Event, edges: Table) -> str:
    where = event.incident.where
    name = edges["name"][event.edges[0]] if event.edges else ""
    if _is_on_a_lane(event, edges):
        return f"one lane of {name or 'road ' + where.rpartition('_')[0]}"
    if name and where not in edges["edge"][event.edges].tolist():
        return place(event.incident, edges)
    ways = set(zip(edges["from_node"][event.edges], edges["to_node"][event.edges], strict=True))
    text = f"part of {name}" if name else f"road {where}"
    return f"{text} (both ways)" if any(way[::-1] in ways for way in ways) else text


def incident_lines(result: Result) -> Iterator[str]:
    """For the terminal, with the edges of a street, since its name can stand for more than was meant."""
    for incident in as_run(result.summary["settings"]["incidents"]):
        edges = result.edges
        until = f"to {incident.time_text(incident.end_s)}" if math.isfinite(incident.end_s) else "on"
        where = place(incident, edges).removeprefix("all of ")
        if len(rows := edges_hit(incident, edges)) > 1:
            listed = ", ".join(edges["edge"][rows[:_MOST_EDGES]]) + " and more" * (len(rows) > _MOST_EDGES)
            where += f", {len(rows)} edges of {edges['length_m'][rows].sum():,.0f} m in all ({listed})"
        line = f"{effect(incident).capitalize()} from {incident.time_text(incident.begin_s)} {until}: {where}."
        yield textwrap.fill(line.replace("\u00a0", " "), 100, subsequent_indent="  ", break_on_hyphens=False)

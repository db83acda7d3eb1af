"""Draw the traffic: streams across the bottlenecks, and small groups of vehicles that each have something special."""

import random
from collections.abc import Callable
from typing import Any

from generated.draft import Draft, xml
from generated.network import ROWS, is_inner
from generated.roads import Roads

TYPES: dict[str, dict[str, Any]] = {
    "car": {"vClass": "passenger"},
    "lorry": {"vClass": "truck"},
    "cab": {"vClass": "taxi"},
    "bus": {"vClass": "bus"},
    "slow": {"vClass": "passenger", "desiredMaxSpeed": 6},
}
LAST_DEPARTURE_S = 150


class Group:
    """A few vehicles that cross the grid on one route. A feature changes the group before it is written."""

    def __init__(self, name: str, draft: Draft, roads: Roads, dice: random.Random, kind: str = "car") -> None:
        self.name, self.draft, self.roads, self.dice = name, draft, roads, dice
        rows = [dice.choice("1" * 4 + ROWS) for _ in range(2)]
        ends = [edge for edge in roads.edges if not is_inner(edge)]
        start, goal = dice.choice([("W", "E"), ("W", "E"), ("E", "W")])
        first = next(edge for edge in ends if edge[:2] == start + rows[0])
        last = next(edge for edge in ends if edge[2:] == goal + rows[1])
        self.route = roads.route([first, last], TYPES[kind]["vClass"], dice) or []
        self.attributes: dict[str, Any] = {"type": kind, "departLane": "best"}
        self.inside, self.period_s, self.routed, self.singly = "", dice.randint(20, 35), True, dice.random() < 0.5

    def on_the_way(self) -> str:
        return self.dice.choice(self.route[1:-1])

    def by_way_of(self, *edges: str) -> bool:
        route = self.roads.route([self.route[0], *edges, self.route[-1]], "passenger", self.dice)
        self.route = route or self.route
        return bool(route)

    def anywhere(self) -> str:
        return self.dice.choice([edge for edge in self.roads.edges if is_inner(edge)])

    def write(self) -> None:
        attributes, inside, begin_s = self.attributes, self.inside, self.dice.randint(0, 20)
        if self.routed:
            inside = xml("route", edges=" ".join(self.route)) + inside
        elif "fromTaz" not in attributes:
            attributes |= {"from_": self.route[0], "to": self.route[-1]}
        if self.singly:  # SUMO loads these ahead of time, so they can be steered before they depart.
            tag = "vehicle" if self.routed else "trip"
            for number, at_s in enumerate(range(begin_s, LAST_DEPARTURE_S, self.period_s)):
                self.draft.demand.append(
                    (at_s, xml(tag, inside, id=f"{self.name}.{number}", depart=at_s, **attributes))
                )
        else:
            times = {"begin": begin_s, "end": LAST_DEPARTURE_S, "period": self.period_s}
            self.draft.demand.append((begin_s, xml("flow", inside, id=self.name, **times, **attributes)))


def _stops(group: Group) -> None:
    places = sorted(group.dice.sample(range(1, len(group.route)), 2))
    for place in places:
        parking = group.dice.random() < 0.5
        group.inside += xml("stop", edge=group.route[place], endPos=-5, duration=4, parking=str(parking).lower())


def _bus_stop(group: Group) -> None:
    edge = group.anywhere()
    if group.by_way_of(edge):
        lane = group.roads.car_lanes(edge)[0]
        group.draft.additional.append(xml("busStop", id="halt", lane=lane, startPos=-18, endPos=-2, friendlyPos="true"))
        group.inside, group.routed = xml("stop", busStop="halt", duration=5), group.dice.random() < 0.5


def _waypoint(group: Group) -> None:
    group.inside = xml("stop", edge=group.on_the_way(), endPos=-5, speed=5)


def _parking(group: Group) -> None:
    """A car park that soon fills, and a sign on the way that sends drivers on to a large one."""
    sign, small, large = group.route[-3], group.route[-2], group.route[-1]
    for name, edge, spaces in (("park.small", small, 1), ("park.large", large, 60)):
        lane, where = group.roads.car_lanes(edge)[0], {"startPos": -18, "endPos": -3, "friendlyPos": "true"}
        group.draft.additional.append(xml("parkingArea", id=name, lane=lane, roadsideCapacity=spaces, **where))
    parks = "".join(xml("parkingAreaReroute", id=name, visible="true") for name in ("park.small", "park.large"))
    edges = f"{sign} {small}"
    group.draft.additional.append(xml("rerouter", xml("interval", parks, begin=0, end=9999), id="park", edges=edges))
    group.draft.guiding["parking"] = {sign, small}
    group.inside = xml("stop", parkingArea="park.small", duration=60)


def _via(group: Group) -> None:
    edge = group.dice.choice([group.anywhere(), group.on_the_way()])
    if group.by_way_of(edge):
        group.attributes["via"], group.routed = edge, group.dice.random() < 0.5
        group.draft.vias[group.name] = {edge}


def _via_junction(group: Group) -> None:
    node = group.on_the_way()[2:]
    group.attributes["viaJunctions"], group.routed, group.draft.options["junction-taz"] = node, False, "true"
    group.draft.vias[group.name] = {edge for edge in group.roads.edges if edge[2:] == node}


def _districts(group: Group) -> None:
    for name, edge in (("home", group.route[0]), ("work", group.route[-1])):
        group.draft.additional.append(xml("taz", id=name, edges=edge))
    group.attributes |= {"fromTaz": "home", "toTaz": "work"}
    group.routed = False


def _loop(group: Group) -> None:
    edge = group.on_the_way()
    group.by_way_of(edge, group.anywhere(), edge)


def _fast_departure(group: Group) -> None:
    """Just before a junction, at a speed that only the straight way on allows."""
    group.route, group.singly = group.route[group.dice.randint(0, 1) :], True
    ways = (link.attrib["fromLane"] for link in group.roads.links[group.route[0], group.route[1]])
    index = next(way for way in ways if f"{group.route[0]}_{way}" in group.roads.car_lanes(group.route[0]))
    speed_ms = round(0.8 * float(group.roads.lanes[f"{group.route[0]}_{index}"].attrib["speed"]), 1)
    group.attributes |= {"departLane": index, "speedFactor": 1}  # Or chance decides whether SUMO lets it depart.
    group.attributes |= {"departPos": -group.dice.randint(8, 25), "departSpeed": speed_ms}


def _trips(group: Group) -> None:
    group.routed = False


def _with(**choices: Callable[[Group], Any]) -> Callable[[Group], None]:
    return lambda group: group.attributes.update({key: choose(group) for key, choose in choices.items()})


def _device(group: Group) -> None:
    group.inside = xml("param", key="has.rerouting.device", value="true")
    group.inside += xml("param", key="device.rerouting.period", value=group.dice.choice([0, 20]))


_SPECIAL: dict[str, Callable[[Group], None]] = {
    "stops": _stops,
    "bus-stop": _bus_stop,
    "waypoint": _waypoint,
    "parking": _parking,
    "via": _via,
    "via-junction": _via_junction,
    "districts": _districts,
    "loop": _loop,
    "fast-departure": _fast_departure,
    "trips": _trips,
    "own-device": _device,
    "arrival-edge": _with(arrivalEdge=lambda group: len(group.route) - 2),
    "depart-edge": _with(departEdge=lambda group: 1),
    "arrival-place": _with(arrivalPos=lambda group: group.dice.randint(10, 60), arrivalSpeed=lambda group: 3),
    "line": _with(line=lambda group: "7"),
}


def draw_demand(draft: Draft, roads: Roads) -> list[list[str]]:
    """Returns the routes of the main streams."""
    draft.additional += [xml("vType", id=name, **attributes) for name, attributes in TYPES.items()]
    streams = [Group(f"stream{n}", draft, roads, draft.dice(f"stream{n}")) for n in range(3)]
    for stream in streams:
        stream.period_s = stream.dice.randint(5, 10)
    groups = list(streams)
    for kind in TYPES:
        if kind != "car" and (dice := draft.has(f"type-{kind}", 0.7 if kind == "lorry" else 0.25)):
            groups.append(Group(kind, draft, roads, dice, kind))
    for feature, change in _SPECIAL.items():
        if dice := draft.has(feature, 0.2):
            groups.append(group := Group(feature, draft, roads, dice))
            if group.route:
                change(group)
    for group in groups:
        if group.route:
            group.write()
    return [stream.route for stream in streams if stream.route]

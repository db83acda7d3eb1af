"""Draw a whole scenario: network and traffic, then closures, devices, signal plans and options."""

import random
from collections.abc import Collection
from pathlib import Path
from typing import Any

from generated.demand import TYPES, draw_demand
from generated.draft import DEVICES_END_S, Draft, Site, xml
from generated.network import draw_network, is_inner
from generated.roads import Roads

_ALWAYS = {"begin": 0, "end": DEVICES_END_S}
_WHOM: list[dict[str, Any]] = [{}, {}, {"vTypes": "lorry"}, {"probability": 0.5}, {"timeThreshold": 20}]
_OPTIONS: dict[str, tuple[float, dict[str, Any]]] = {
    "signals-off": (0.07, {"tls.all-off": "true"}),
    "routing-weights": (0.04, {"weights.priority-factor": 2, "weights.minor-penalty": 10}),
    "half-steps": (0.07, {"step-length": 0.5}),
    "late-begin": (0.1, {"begin": 33}),
    "scaled": (0.1, {"scale": 1.3}),
    "sublanes": (0.03, {"lateral-resolution": 1.6}),
    "meso": (0.07, {"mesosim": "true", "meso-junction-control": "true"}),
}


def draw_scenario(seed: int, folder: Path, features: Collection[str] | None = None) -> tuple[Draft, Roads]:
    """Write the scenario of this seed into a folder, with the given features or else a random mix."""
    folder.mkdir(parents=True, exist_ok=True)
    draft = Draft(seed, folder, features)
    roads = draw_network(draft)
    streams = draw_demand(draft, roads)
    _closures(draft, roads, streams)
    _devices(draft, roads, streams)
    _signal_plans(draft, roads)
    for feature, (chance, options) in _OPTIONS.items():
        if draft.has(feature, chance):
            draft.options |= options
    dice = draft.dice("settings")
    draft.settings = {"step_s": dice.choice([15, 30]), **dice.choice([{}, {"min_gain": 0, "min_gain_s": 0}])}
    draft.write("r.rou.xml", "routes", [text for _, text in sorted(draft.demand)])
    draft.write("a.add.xml", "additional", draft.additional)
    files = {"net-file": "n.net.xml", "route-files": "r.rou.xml", "additional-files": "a.add.xml"}
    options = files | {"seed": seed, "xml-validation": "never"} | draft.options
    draft.write(draft.config.name, "configuration", [xml(name, value=value) for name, value in options.items()])
    return draft, roads


def _rerouter(name: str, edges: str, inside: str, times: dict[str, int], **attributes: Any) -> str:
    return xml("rerouter", xml("interval", inside, **times), id=name, edges=edges, **attributes)


def _closures(draft: Draft, roads: Roads, streams: list[list[str]]) -> None:
    inner = [edge for edge in roads.edges if is_inner(edge)]
    unused = [edge for edge in inner if not any(edge in route for route in streams)]
    entries = " ".join(edge for edge in roads.edges if edge[0] in "WE")

    def close(name: str, dice: random.Random, tag: str, what: str, lanes: list[str], **rule: str) -> None:
        times = dice.choice([_ALWAYS, {"begin": dice.randint(30, 120), "end": dice.randint(150, 260)}])
        whom = dice.choice(_WHOM)
        draft.additional.append(_rerouter(name, entries, xml(tag, id=what, **rule), times, **whom))
        if rule:
            draft.options["device.rerouting.mode"] = 8  # Or SUMO aborts when a route is closed at departure.
        for lane in lanes if times is _ALWAYS else ():
            draft.closed.setdefault(lane, set()).update(rule["disallow"].split())

    everybody = " ".join(sorted({kind["vClass"] for kind in TYPES.values()}))
    if dice := draft.has("advised-closure", 0.2):
        close("advised", dice, "closingReroute", dice.choice(inner), [])
    if dice := draft.has("closed-road", 0.2):
        edge, barred = dice.choice(unused), dice.choice([everybody, "truck"])
        lanes = [lane.attrib["id"] for lane in roads.edges[edge].iter("lane")]
        close("road", dice, "closingReroute", edge, lanes, disallow=barred)
    if dice := draft.has("closed-lane", 0.15):
        lane = dice.choice([lane for edge in unused for lane in roads.car_lanes(edge)])
        close("lane", dice, "closingLaneReroute", lane, [lane], disallow=everybody)
    if dice := draft.has("closed-turn", 0.2):
        used = {edge for route in streams for edge in route}
        ways = [link.get("via") for (a, b), links in roads.links.items() if a in used and b in unused for link in links]
        if inside := [way.rpartition("_")[0] for way in ways if way]:
            edge = dice.choice(inside)
            lanes = [lane for lane in roads.lanes if lane.rpartition("_")[0] == edge]
            close("turn", dice, "closingReroute", edge, lanes, disallow="passenger")


def _devices(draft: Draft, roads: Roads, streams: list[list[str]]) -> None:
    inner = [edge for edge in roads.edges if is_inner(edge)]
    exits = [edge for edge in roads.edges if edge[2] in "WE"]

    def site(dice: random.Random, end_s: float = DEVICES_END_S, only_type: str = "") -> str:
        """On the way of a stream, where advice could lead round it, or off it, where advice could lead onto it."""
        edge = dice.choice(dice.choice([inner, inner, *(route[1:-1] for route in streams[:1])]))
        draft.acting.append(Site(edge, end_s, only_type))
        return edge

    if dice := draft.has("new-destination", 0.1):
        draft.additional.append(_rerouter("dest", site(dice), xml("destProbReroute", id=dice.choice(exits)), _ALWAYS))
    if dice := draft.has("new-via", 0.1):
        edge, draft.new_via = site(dice), dice.choice(inner)
        draft.additional.append(_rerouter("via", edge, xml("viaProbReroute", id=draft.new_via), _ALWAYS))
    if (dice := draft.has("new-route", 0.1)) and (
        route := roads.route([site(dice, only_type="car"), exits[0]], "passenger", dice)
    ):
        draft.additional.append(xml("route", id="handed", edges=" ".join(route)))
        draft.additional.append(
            _rerouter("route", route[0], xml("routeProbReroute", id="handed"), _ALWAYS, vTypes="car")
        )
    if dice := draft.has("calibrator", 0.12):
        edge = site(dice, 300)
        where = dice.choice([{"edge": edge}, {"lane": roads.car_lanes(edge)[0]}])
        flow = xml(
            "flow", departLane="best", vehsPerHour=dice.choice([0, 60]), route="counted", type="car", begin=0, end=300
        )
        draft.additional += [xml("route", id="counted", edges=edge), xml("calibrator", flow, id="cal", pos=5, **where)]
        draft.removing.add(edge)
    if dice := draft.has("vaporizer", 0.1):
        edge = site(dice, end_s := dice.choice([200, 900]))
        draft.additional.append(xml("vaporizer", id=edge, begin=0, end=end_s))
        draft.removing.add(edge)
    if dice := draft.has("speed-sign", 0.15):
        steps = xml("step", time=dice.randint(0, 90), speed=2) + xml("step", time=dice.randint(150, 300))
        lanes = " ".join(roads.car_lanes(dice.choice(inner)))
        draft.additional.append(xml("variableSpeedSign", steps, id="sign", lanes=lanes))
    if draft.has("preference", 0.07):
        draft.additional.append(xml("preference", routingType="village", vTypes="lorry", priority=0.1))


def _signal_plans(draft: Draft, roads: Roads) -> None:
    """Other plans for the fixed signals. SUMO runs the one that is loaded last, unless a WAUT says otherwise."""
    fixed = [logic for logic in roads.net.iter("tlLogic") if logic.get("type") == "static"]

    def plan(dice: random.Random, program: str, skips: bool = False) -> str:
        logic = dice.choice(fixed)
        states = [phase.attrib["state"] for phase in logic.iter("phase")]
        phases = [{"state": state, "duration": 3 if "y" in state else dice.choice([8, 30, 70])} for state in states]
        if skips:
            phases[-1]["next"] = 0
            phases.append({"state": "r" * len(states[0]), "duration": 500})
        inside, offset = "".join(xml("phase", **phase) for phase in phases), dice.choice([0, 17, -9, "begin", "0:0:12"])
        draft.additional.append(
            xml("tlLogic", inside, id=logic.get("id"), type="static", programID=program, offset=offset)
        )
        return logic.attrib["id"]

    if fixed and (dice := draft.has("phase-next", 0.3)):
        plan(dice, "skipping", skips=True)
    if fixed and (dice := draft.has("plan-switch", 0.3)):
        signal, switch = plan(dice, "night"), xml("wautSwitch", time=dice.choice([120, 50000]), to="night")
        draft.additional.append(xml("WAUT", switch, id="w", startProg="0", refTime=0))
        draft.additional.append(xml("wautJunction", wautID="w", junctionID=signal))

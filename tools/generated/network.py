"""Draw a network: a crooked grid of two-way roads, with a way in and out at each end of each row."""

from itertools import pairwise
from typing import Any

from bdrp_sumo.inputs.sumo_programs import run_tool
from generated.draft import Draft, xml
from generated.roads import Roads

Parts = dict[str, dict[str, Any]]
ROWS = "012"
_JUNCTIONS: dict[str, tuple[float, dict[str, str]]] = {
    "fixed-signals": (0.5, {"type": "traffic_light"}),
    "actuated-signals": (0.2, {"type": "traffic_light", "tlType": "actuated"}),
    "delay-signals": (0.15, {"type": "traffic_light", "tlType": "delay_based"}),
    "nema-signals": (0.15, {"type": "traffic_light", "tlType": "NEMA"}),
    "all-way-stops": (0.15, {"type": "allway_stop"}),
    "stop-signs": (0.1, {"type": "priority_stop"}),
    "right-before-left": (0.1, {"type": "right_before_left"}),
}
_FLAGS = {
    "no-internal-lanes": (0.1, ["--no-internal-links"]),
    "left-hand": (0.05, ["--lefthand"]),
    "sidewalks": (0.1, ["--sidewalks.guess", "--sidewalks.guess.max-speed", "30"]),
}


def is_inner(edge: str) -> bool:
    """An edge is named after its two nodes, as in A0B0. Columns W and E lie outside the grid."""
    return not {"W", "E"} & set(edge)


def draw_network(draft: Draft) -> Roads:
    nodes, edges = _grid(draft)
    inner = [name for name in edges if is_inner(name)]
    for feature, (chance, attributes) in _JUNCTIONS.items():
        if dice := draft.has(feature, chance):
            for name in dice.sample([name for name in nodes if is_inner(name) and name[1] == "1"], 2):
                nodes[name] |= attributes
    if dice := draft.has("class-speed-limits", 0.25):
        for name in dice.sample([name for name in inner if edges[name]["speed"] > 5], 8):
            edges[name]["type"] = "village"
    if dice := draft.has("lorry-bans", 0.25):
        for name in dice.sample(inner, 2):
            edges[name]["disallow"] = "truck"
    if dice := draft.has("bidi", 0.05):
        name = dice.choice(inner)
        for each in (name, name[2:] + name[:2]):
            edges[each] |= {"numLanes": 1, "spreadType": "center", "bidi": "true"}
    lanes = _lane_rules(draft, edges, [name for name in inner if "bidi" not in edges[name]])
    bans = []
    if dice := draft.has("turn-bans", 0.2):
        turns = [(a, b) for a in inner for b in inner if a[2:] == b[:2] and a[:2] != b[2:]]
        for a, b in dice.sample(turns, 4):
            bans.append(xml("connection", from_=a, to=b, fromLane=0, toLane=0, disallow=dice.choice(["truck", "taxi"])))
    flags = [flag for feature, (chance, flags) in _FLAGS.items() if draft.has(feature, chance) for flag in flags]
    flags += ["--crossings.guess"] * ("sidewalks" in draft.features and "no-internal-lanes" not in draft.features)
    flags += [] if draft.has("u-turns", 0.3) else ["--no-turnarounds"]
    village = xml("type", xml("restriction", vClass="truck", speed=1.5), id="village", speed=13.89)
    files = {
        "-n": draft.write("n.nod.xml", "nodes", [xml("node", id=name, **node) for name, node in nodes.items()]),
        "-e": draft.write("n.edg.xml", "edges", [xml("edge", lanes.get(e, ""), id=e, **edges[e]) for e in edges]),
        "-x": draft.write("n.con.xml", "connections", bans),
        "-t": draft.write("n.typ.xml", "types", [village]),
        "-o": draft.folder / "n.net.xml",
    }
    run_tool("netconvert", [*(word for pair in files.items() for word in pair), *flags, "-X", "never"])
    return Roads(files["-o"])


def _grid(draft: Draft) -> tuple[Parts, Parts]:
    dice = draft.dice("grid")
    columns = dice.choice(["WABCE", "WABCDE"])
    gaps_m = [dice.uniform(120, 260) for _ in columns]
    if draft.has("short-edges", 0.15):
        gaps_m[2] = 45.0
    nodes: Parts = {
        column + row: {"x": round(sum(gaps_m[:at]) + dice.uniform(-6, 6)), "y": 160 * int(row) + dice.randint(-15, 15)}
        for at, column in enumerate(columns)
        for row in ROWS
    }
    pairs = [(a + row, b + row) for row in ROWS for a, b in pairwise(columns)]
    pairs += [(column + a, column + b) for column in columns[1:-1] for a, b in pairwise(ROWS)]
    edges: Parts = {}
    for a, b in pairs:
        road = {"numLanes": dice.choice([1, 1, 2]), "speed": dice.choice([11.11, 13.89, 13.89, 19.44])}
        road["priority"] = 2 if a[1] == b[1] else 1
        edges |= {a + b: {"from_": a, "to": b, **road}, b + a: {"from_": b, "to": a, **road}}
    for name in ("B1C1", dice.choice(["B1A1", "C1B1"])):  # The bottlenecks, on the straight way across.
        edges[name] |= {"numLanes": 1, "speed": round(dice.uniform(1.5, 3), 1)}
    return nodes, edges


def _lane_rules(draft: Draft, edges: Parts, inner: list[str]) -> dict[str, str]:
    """The `<lane>` elements of the edges that have rules about changing lane."""
    lanes = {}
    fast = [name for name in inner if edges[name]["speed"] > 5]
    for feature, who in (("solid-lines", "emergency"), ("lines-by-class", "passenger")):
        if dice := draft.has(feature, 0.2):
            for name in dice.sample(fast, 5):
                sides = [xml("lane", index=0, changeLeft=who), xml("lane", index=1, changeRight=who)]
                edges[name]["numLanes"], lanes[name] = 2, "".join(dice.sample(sides, dice.choice([1, 2, 2])))
    if dice := draft.has("bus-lane-between", 0.2):
        for name in dice.sample(fast, 4):
            edges[name]["numLanes"], lanes[name] = 3, xml("lane", index=1, allow="bus")
    return lanes

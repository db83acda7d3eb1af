"""Who may drive where on a map: its access tags, reserved lanes and barriers, in SUMO's classes of vehicle.

netconvert reads a few of these tags, without their hierarchy. It is shown none, and given the result lane by lane.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator
from itertools import count, pairwise

from bdrp_sumo.model import classes
from bdrp_sumo.scenarios.maps.osm_file import Map, Node, Road, Tags

_MOTOR = ("motor_vehicle", "vehicle", "access")
_CAR = ("motorcar", *_MOTOR)
MODES = {
    classes.mask(names.split()): modes
    for names, modes in {
        "passenger private vip evehicle army custom1 custom2": _CAR,
        "hov": ("hov", *_CAR),
        "taxi": ("taxi", "psv", *_CAR),
        "bus": ("bus", "psv", *_MOTOR),
        "coach": ("coach", "tourist_bus", *_CAR),
        "delivery": ("goods", *_CAR),
        "truck trailer": ("hgv", *_CAR),
        "emergency authority": ("emergency", *_MOTOR),
        "motorcycle": ("motorcycle", *_MOTOR),
        "moped": ("moped", *_MOTOR),
        "bicycle scooter": ("bicycle", "vehicle", "access"),
    }.items()
}
"""For each group of classes, OSM's modes of transport that it belongs to. The first that a road is tagged for holds."""
EVERYBODY = sum(MODES)
TRAFFIC = classes.mask(["passenger", "taxi", "bus", "delivery", "truck"])
"""A road that admits none of these is left out."""

_ALL_MODES = {mode for modes in MODES.values() for mode in modes}
_OPEN = {"yes", "designated", "permissive", "official", "discouraged", "unknown", "use_sidepath", "dismount"}
_LOCAL = {"destination", "customers", "residents"}
_OPEN_BARRIERS = {"no", "gate", "lift_gate", "swing_gate", "sliding_gate", "toll_booth", "border_control", "checkpoint",
                  "cattle_grid", "entrance", "sally_port", "arch", "height_restrictor", "kerb", "bump_gate",
                  "hampshire_gate", "sliding_beam", "coupure"}  # fmt: skip
_TWO_WHEELS = classes.mask(["bicycle", "scooter", "moped"])
_PASS_BARRIER = {
    "bus_trap": _TWO_WHEELS | classes.mask(["bus"]),
    "sump_buster": _TWO_WHEELS | classes.mask(["bus"]),
}
_BARRIER_REACH_M = 2.5
_ONE_WAY = {"yes": "forward", "true": "forward", "1": "forward", "-1": "backward", "reverse": "backward"}


def _access(tags: Tags, modes: tuple[str, ...], otherwise: str = "yes") -> str:
    """`yes`, `no`, or `destination` for those who may drive to and from a road, but not through it."""
    values = next((tags[mode] for mode in modes if tags.get(mode)), otherwise)
    listed = {value.strip() for value in values.lower().split(";")}
    if listed & _OPEN or listed.intersection(modes):  # As in access=psv.
        return "yes"
    if listed & _LOCAL or ("delivery" in listed and modes[0] in ("goods", "hgv")):
        return "destination"
    return "no"


def _admitted(tags: Tags) -> int:
    return sum(group for group, modes in MODES.items() if _access(tags, modes) != "no")


def _one_way(tags: Tags, modes: Iterable[str] = ()) -> str | None:
    """The only direction in which these modes may drive, if there is only one."""
    implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"].startswith("motorway")
    keys = [*(f"oneway:{mode}" for mode in modes), "oneway"]
    return _ONE_WAY.get(next((tags[key] for key in keys if key in tags), "yes" if implied else "no"))


def _busways(tags: Tags, kerb: str) -> Iterator[tuple[str, str]]:
    """The direction of each bus lane that is tagged as a busway, and on which side it lies, seen in that direction."""
    one_way = _one_way(tags)
    offside = "left" if kerb == "right" else "right"
    for key in ("busway", "busway:both", "busway:left", "busway:right"):
        side = key.removeprefix("busway").removeprefix(":")
        if tags.get(key, "").startswith("opposite"):
            yield "backward" if one_way != "backward" else "forward", kerb
        elif tags.get(key) != "lane":
            continue
        elif one_way:
            yield one_way, kerb if side != (offside if one_way == "forward" else kerb) else offside
        else:
            if side != offside:
                yield "forward", kerb
            if side != kerb:
                yield "backward", kerb


def _directed(tags: Tags, key: str, direction: str) -> str:
    """A tag of lanes. It may leave out the direction on a one-way road."""
    return tags.get(f"{key}:{direction}", tags.get(key, "") if _one_way(tags) == direction else "")


def _counted_bus_lanes(tags: Tags, mode: str, direction: str) -> int:
    both = tags.get(f"lanes:{mode}", "")
    if own := _directed(tags, f"lanes:{mode}", direction):
        return int(own) if own.isdecimal() else 0
    if both.isdecimal() and not _one_way(tags):
        return (int(both) + (direction == "forward")) // 2
    return 0


def _lane_tags(tags: Tags, direction: str, lanes: int, kerb: str) -> list[Tags]:
    """What is tagged for single lanes, from left to right. The map may know of more or fewer than `lanes`."""
    listed = {mode: text.split("|") for mode in _ALL_MODES if (text := _directed(tags, f"{mode}:lanes", direction))}
    if listed:
        found = [
            {mode: values[lane] for mode, values in listed.items() if lane < len(values) and values[lane]}
            for lane in range(max(map(len, listed.values())))
        ]
        if {"bus", "psv"} & listed.keys() or not any(_reserved_at_sides(tags, direction, kerb).values()):
            return found
    reserved = _reserved_at_sides(tags, direction, kerb)
    others = lanes - len(reserved["left"]) - len(reserved["right"])
    # Only where the map counts both this direction's lanes and its bus lanes can we tell that cars have none.
    is_counted = _directed(tags, "lanes", direction) or tags.get("lanes") == "2"
    if not (is_counted and any(_counted_bus_lanes(tags, mode, direction) for mode in ("bus", "psv"))):
        others = max(others, 1)
    return [*reserved["left"], *({} for _ in range(others)), *reserved["right"]]


def _reserved_at_sides(tags: Tags, direction: str, kerb: str) -> dict[str, list[Tags]]:
    reserved: dict[str, list[Tags]] = {"left": [], "right": []}
    for mode in ("bus", "psv", "taxi"):
        lanes = min(_counted_bus_lanes(tags, mode, direction), 4)
        reserved[kerb] = reserved[kerb] or [{} for _ in range(lanes)]
        for lane in reserved[kerb][:lanes]:
            lane[mode] = "designated"
    if not reserved[kerb]:
        reserved |= {side: [{"bus": "designated"}] for way, side in _busways(tags, kerb) if way == direction}
    return reserved


def lane_permissions(tags: Tags, direction: str, lanes: int, kerb: str) -> list[int]:
    """The classes on each lane of a road in one direction, from the kerb on. `lanes` is netconvert's count of them."""
    road = {mode: tags.get(f"{mode}:{direction}", tags.get(mode, "")) for mode in _ALL_MODES}
    this_way = sum(group for group, modes in MODES.items() if _one_way(tags, modes) in (None, direction))
    if any(way == direction for way, _ in _busways(tags, kerb)):
        this_way |= classes.BIT["bus"]
    permissions = []
    is_contraflow = _one_way(tags) not in (None, direction)
    for lane in [{}] * lanes if is_contraflow else _lane_tags(tags, direction, lanes, kerb):
        is_reserved = any(lane.get(mode) == "designated" for mode in ("bus", "psv", "taxi", "hov", "bicycle"))
        inherited = {"access": "no", "emergency": "yes"} if is_reserved else road
        permissions.append(_admitted(inherited | lane) & this_way)
    return permissions if kerb == "left" else permissions[::-1]


def has_rules(tags: Tags) -> bool:
    """Whether netconvert may need telling who can drive on this road."""
    return any(_is_rule(key) for key in tags) or "maxspeed:backward" in tags  # That would undo oneway.


def is_timed(tags: Tags) -> bool:
    return any(key.endswith(":conditional") and (_is_rule(key) or key.startswith("restriction")) for key in tags)


def _is_rule(key: str) -> bool:
    return key.startswith("busway") or not _ALL_MODES.isdisjoint(key.split(":")[:2])


def without_rules(way: Road, kerb: str) -> Road:
    """The way as netconvert is to see it. A lane against a one-way road is asked for in the one way that it knows."""
    tags = {key: value for key, value in way.tags.items() if not _is_rule(key)}
    if _one_way(way.tags) == "forward":
        against = lane_permissions(way.tags, "backward", 1, kerb)[0]
        if against & classes.BIT["passenger"]:
            tags["oneway"] = "no"
        elif against & TRAFFIC:
            tags["oneway:bus"] = "no"
            if tags.get("lanes", "").isdecimal() and "lanes:forward" not in tags:
                tags["lanes"] = str(max(int(tags["lanes"]) - 1, 1))
    return Road(way.nodes, tags)


def _through_node(tags: Tags) -> int:
    """Who may pass a node. A barrier that is not known to open stops all but cycles, unless its tags say otherwise."""
    barrier = tags.get("barrier")
    if barrier is None:
        return EVERYBODY
    is_open = barrier in _OPEN_BARRIERS and tags.get("locked") != "yes"
    passing = EVERYBODY if is_open else _PASS_BARRIER.get(barrier, _TWO_WHEELS)
    lets_pass = ("yes", "destination") if is_open else ("yes",)  # A bollard for residents is there to stop the rest.
    return sum(
        group for group, modes in MODES.items() if _access(tags, modes, "yes" if group & passing else "no") in lets_pass
    )


def place_barriers(found: Map) -> dict[int, int]:
    """Who may pass each node that stops somebody. The map gains a junction there, and one just before it on each side.

    So only the few metres between them need be closed, and the rest of the road still leads to its houses.
    """
    roads = found.roads.values()
    passing = {name: _through_node(found.nodes[name].tags) for way in roads for name in way.nodes}
    barriers = {name: who for name, who in passing.items() if who & TRAFFIC != TRAFFIC}
    cuts = _cuts(roads)
    new_ids = count(max(found.nodes) + 1)
    junctions = list(barriers)

    def between(first: int, second: int, share: float) -> int:
        start = found.nodes[first]
        end = found.nodes[second]
        name = next(new_ids)
        found.nodes[name] = Node(
            start.lon + share * (end.lon - start.lon), start.lat + share * (end.lat - start.lat), {}
        )
        junctions.append(name)
        return name

    for way in roads if barriers or cuts else ():
        nodes = way.nodes[:1]
        for first, second in pairwise(way.nodes):
            length_m = abs(found.nodes[first].offset_m(found.nodes[second]))
            reach = _BARRIER_REACH_M / max(length_m, 5 * _BARRIER_REACH_M)
            if first in barriers:
                nodes.append(between(first, second, reach))
            if (first, second) in cuts:
                nodes += [between(first, second, share) for share in (0.5 - reach, 0.5, 0.5 + reach)]
                barriers[nodes[-2]] = EVERYBODY & ~cuts[first, second]
            if second in barriers:
                nodes.append(between(first, second, 1 - reach))
            nodes.append(second)
        way.nodes[:] = nodes
    if junctions:  # netconvert makes a junction of a node that two ways share, even if one is then left out.
        found.roads[max(found.roads) + 1] = Road(junctions, {"highway": "residential", "access": "no"})
    return barriers


def _cuts(roads: Collection[Road]) -> dict[tuple[int, int], int]:
    """Where to close roads that are for access only, and to whom, so that no way leads through them.

    SUMO knows no such rule. So each of these roads is left joined to its nearest entrance alone.
    """
    cuts: dict[tuple[int, int], int] = defaultdict(int)
    for group, modes in MODES.items():
        access = [_access(way.tags, modes) for way in roads]
        local = [
            pair
            for way, rule in zip(roads, access, strict=True)
            if rule == "destination"
            for pair in pairwise(way.nodes)
        ]
        if not local:
            continue
        neighbours = defaultdict(list)
        for first, second in local:
            neighbours[first].append(second)
            neighbours[second].append(first)
        public = {name for way, rule in zip(roads, access, strict=True) if rule == "yes" for name in way.nodes}
        entrance = {name: name for name in neighbours if name in public}
        queue = deque(entrance)
        while queue:
            node = queue.popleft()
            for other in neighbours[node]:
                if other not in entrance:
                    entrance[other] = entrance[node]
                    queue.append(other)
        for first, second in local:
            if entrance.get(first) != entrance.get(second):
                cuts[first, second] |= group
    return {pair: who for pair, who in cuts.items() if who & TRAFFIC}

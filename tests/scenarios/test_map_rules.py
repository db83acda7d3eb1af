"""Who may drive where, and on which side, is as the map says."""

from collections import defaultdict
from itertools import pairwise, product
from random import Random

import pytest
import sumolib

from bdrp_sumo.cli.scenario import scenario_command
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.model import classes
from bdrp_sumo.scenarios.maps.access import lane_permissions, place_barriers
from bdrp_sumo.scenarios.maps.conversion import build_network
from bdrp_sumo.scenarios.maps.driving_side import driving_side
from bdrp_sumo.scenarios.maps.osm_file import Map, Node, Road

LETTERS = {"passenger": "c", "bus": "b", "taxi": "t", "truck": "l"}


def tags_of(text):
    return dict(each.split("=") for each in text.split())


def letters(allowed):
    return "".join(letter for name, letter in LETTERS.items() if allowed & classes.BIT[name])


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("motor_vehicle=no", ",", ","),
        ("vehicle=private psv=yes", "bt,bt", "bt,bt"),
        ("access=no motor_vehicle=yes hgv=no", "cbt,cbt", "cbt,cbt"),
        ("access=yes motorcar=no taxi=yes", "bt,bt", "bt,bt"),
        ("access=psv", "bt,bt", "bt,bt"),
        ("motor_vehicle=agricultural;forestry", ",", ","),
        ("motor_vehicle=delivery", "l,l", "l,l"),
        ("motor_vehicle:backward=no bus=yes", "cbtl,cbtl", "b,b"),
        ("oneway:motor_vehicle=yes", "cbtl,cbtl", ","),
        ("oneway=yes oneway:psv=no", "cbtl,cbtl", "bt,bt"),
        ("oneway=yes busway=opposite_lane", "cbtl,cbtl", "b,b"),
        ("oneway=yes bus:lanes=|designated taxi:lanes=|yes", "bt,cbtl", ","),
        ("oneway=-1 psv:lanes=designated||", ",", "cbtl,cbtl,bt"),
        ("oneway=yes motor_vehicle:lanes=yes|no hgv:lanes=no|", ",cbt", ","),
        ("oneway=yes lanes:bus=1", "b,cbtl", ","),
        ("oneway=yes busway:left=lane", "cbtl,b", ","),
        ("oneway=yes lanes=2 lanes:bus=2", "b,b", ","),
        ("oneway=yes lanes:bus=2", "b,b,cbtl", ","),
        ("lanes:psv=2", "bt,cbtl", "bt,cbtl"),
        ("lanes:psv:backward=1", "cbtl,cbtl", "bt,cbtl"),
        ("busway=lane", "b,cbtl", "b,cbtl"),
        ("busway:left=lane", "cbtl,cbtl", "b,cbtl"),
    ],
)
def test_the_most_specific_tag_says_who_may_use_each_lane(tags, forward, backward):
    tags = tags_of(f"highway=primary {tags}")
    for direction, expected in (("forward", forward), ("backward", backward)):
        assert ",".join(map(letters, lane_permissions(tags, direction, 2, "right"))) == expected


@pytest.mark.parametrize("tags", ["oneway=yes bus:lanes=designated|yes", "busway:left=lane", "lanes:bus=2"])
def test_where_traffic_keeps_left_so_does_the_bus_lane(tags):
    lanes = lane_permissions(tags_of(f"highway=primary {tags}"), "forward", 2, "left")
    assert list(map(letters, lanes)) == ["b", "cbtl"]


@pytest.mark.parametrize(
    ("tags", "passing"),
    [
        ("barrier=bollard", ""),
        ("barrier=planter", ""),
        ("barrier=bollard motor_vehicle=destination", ""),
        ("barrier=bollard bollard=rising psv=yes", "bt"),
        ("barrier=bus_trap", "b"),
        ("barrier=lift_gate", "cbtl"),
        ("barrier=toll_booth", "cbtl"),
        ("barrier=gate locked=yes", ""),
        ("barrier=gate access=private", ""),
        ("barrier=block motor_vehicle=yes hgv=no", "cbt"),
    ],
)
def test_who_passes_a_barrier(tags, passing):
    nodes = {1: Node(8, 50, {}), 2: Node(8.001, 50, tags_of(tags)), 3: Node(8.002, 50, {})}
    barriers = place_barriers(Map("osm", nodes, {1: Road([1, 2, 3], {"highway": "primary"})}))
    assert letters(barriers.get(2, classes.ALL)) == passing


def map_text(nodes, ways, restrictions=(), origin=(8, 50)):
    """Nodes are (x, y, tags) in metres, ways (nodes, tags), and restrictions (from, via node or ways, to, tags)."""

    def written(text):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags_of(text).items())

    lines = [
        f'<node id="{name}" lon="{origin[0] + x / 71_500}" lat="{origin[1] + y / 111_200}">{written(tags)}</node>'
        for name, (x, y, tags) in nodes.items()
    ]
    for name, (refs, tags) in ways.items():
        refs = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        lines.append(f'<way id="{name}">{refs}{written(f"highway=tertiary name={name} {tags}")}</way>')
    for number, (start, via, end, tags) in enumerate(restrictions, 1):
        members = [("way", start, "from"), ("way", end, "to")]
        members += [("node", via, "via")] if isinstance(via, int) else [("way", way, "via") for way in via]
        listed = "".join(f'<member type="{kind}" ref="{ref}" role="{role}"/>' for kind, ref, role in members)
        lines.append(f'<relation id="{number}">{listed}{written(f"type=restriction {tags}")}</relation>')
    return "\n".join(["<osm>", *lines, "</osm>"])


def built(folder, *args, **keywords):
    (folder / "map.osm").write_text(map_text(*args, **keywords))
    build_network(folder / "map.osm", folder / "net.xml")
    run_tool("sumo", ["-n", folder / "net.xml", "--end", 1])
    return sumolib.net.readNet(str(folder / "net.xml"))


def onward(edge, vclass):
    return [
        target
        for target, connections in edge.getOutgoing().items()
        if any(
            c.allows(vclass) and c.getFromLane().allows(vclass) and c.getToLane().allows(vclass) for c in connections
        )
    ]


def drives(net, streets, vclass="passenger"):
    """Whether these streets can be driven one after another, with no turning round."""
    reached = [edge for edge in net.getEdges() if edge.getName() == str(streets[0])]
    for street in streets[1:]:
        begun = reached
        reached = []
        while begun:
            edge = begun.pop()
            ahead = [to for to in onward(edge, vclass) if to.getToNode() != edge.getFromNode()]
            reached += [to for to in ahead if to.getName() == str(street)]
            begun += [to for to in ahead if to.getName() == edge.getName()]
    return bool(reached)


def two_crossings(gap_m, middle="", at_middle=""):
    """Street 3 joins two crossings. From the west 1 leads to the first, and 2 to the north. At the second, 4 leads on
    to the east, 5 to the north and 6 to the south."""
    places = {1: (-300, 0), 2: (0, 0), 3: (0, 300), 4: (gap_m, 0), 5: (gap_m + 300, 0), 6: (gap_m + 50, 300)}
    nodes = {name: (x, y, "") for name, (x, y) in places.items()} | {7: (gap_m, -300, ""), 8: (gap_m / 2, 0, at_middle)}
    ways = {1: [1, 2], 2: [3, 2], 4: [4, 5], 5: [4, 6], 6: [4, 7], 7: [1, 3], 8: [3, 6]}
    return nodes, {name: (refs, "") for name, refs in ways.items()} | {3: ([2, 8, 4], middle)}


def across(net, start, end, vclass="passenger"):
    return drives(net, [start, 3, end], vclass) or drives(net, [start, end], vclass)


@pytest.mark.parametrize("gap_m", [12, 300])
def test_a_restriction_via_a_way_binds_only_those_whom_it_names(tmp_path, gap_m):
    bans = [(1, [3], 5, "restriction=no_left_turn except=psv"), (2, [3], 4, "restriction:hgv=only_straight_on")]
    net = built(tmp_path, *two_crossings(gap_m), bans)
    closed = {trip for trip in product((1, 2), (4, 5, 6), LETTERS) if not across(net, *trip)}
    assert closed == {(1, 5, "passenger"), (1, 5, "truck"), (2, 5, "truck"), (2, 6, "truck")}
    assert across(net, 5, 1)


@pytest.mark.parametrize("gap_m", [12, 300])
def test_a_restriction_at_a_node_survives_the_joining_of_junctions(tmp_path, gap_m):
    bans = [(3, 4, 5, "restriction=no_left_turn"), (3, 2, 1, "restriction=only_straight_on except=bicycle;bus")]
    net = built(tmp_path, *two_crossings(gap_m), bans)
    assert [across(net, 1, 5, "bus"), across(net, 1, 4), across(net, 4, 1)] == [False, True, True]
    assert [across(net, 4, 2), across(net, 4, 2, "bus")] == [False, True]


@pytest.mark.parametrize(
    ("gap_m", "middle", "at_middle", "through"),
    [
        (300, "", "barrier=bollard", ""),
        (300, "", "barrier=bus_trap", "b"),
        (14, "", "barrier=bus_trap", "b"),
        (300, "motor_vehicle=destination psv=yes", "", "bt"),
        (12, "hgv=no", "", "cbt"),
    ],
)
def test_a_closed_street_is_no_way_through_and_still_leads_to_its_houses(tmp_path, gap_m, middle, at_middle, through):
    net = built(tmp_path, *two_crossings(gap_m, middle, at_middle))
    assert "".join(letter for name, letter in LETTERS.items() if across(net, 1, 4, name)) == through
    if gap_m == 300:
        for gate in ("2", "4"):
            [entry] = [edge for edge in net.getNode(gate).getOutgoing() if edge.getName() == "3"]
            assert entry.getLength() > 60
            assert [edge.getToNode().getID() for edge in onward(entry, "passenger")] == [gate]


def test_random_towns_allow_just_the_turns_that_their_maps_do(tmp_path):
    random = Random(1)
    cells = list(product(range(6), repeat=2))
    number = {cell: index for index, cell in enumerate(cells, 1)}
    nodes = {number[x, y]: (200 * x, 200 * y, random.choice(["", "highway=traffic_signals"])) for x, y in cells}
    blocks = [(number[x, y], number[other]) for x, y in cells for other in ((x + 1, y), (x, y + 1)) if other in number]
    ways = {name: (block, random.choice(["", "lanes=4", "busway=lane"])) for name, block in enumerate(blocks, 1)}
    way_of = {pair: name for name, (block, _) in ways.items() for pair in (block, block[::-1])}
    neighbours = defaultdict(list)
    for first, second in way_of:
        neighbours[first].append(second)
    walks = {2: list(way_of)}
    for size in (3, 4, 5):
        walks[size] = [(*walk, node) for walk in walks[size - 1] for node in neighbours[walk[-1]] if node not in walk]

    def streets(walk):
        return [way_of[pair] for pair in pairwise(walk)]

    banned = [walk for size in (3, 4, 5) for walk in random.sample(walks[size], 25)]
    bans = [
        (each[0], each[1:-1] or walk[1], each[-1], "restriction=no_entry")
        for walk in banned
        for each in [streets(walk)]
    ]
    net = built(tmp_path, nodes, ways, bans)
    middles = {pair for ban in banned for pair in pairwise(ban[1:-1])}
    for walk in walks[5]:
        is_legal = not any(walk[start : start + len(ban)] == ban for ban in banned for start in range(3))
        if not is_legal or walk[:2] not in middles:  # A trip that begins in the middle of a ban may be bound by it.
            assert drives(net, streets(walk)) == is_legal, walk


@pytest.mark.parametrize(
    ("side", "places"),
    [
        ("left", [(-0.12, 51.52), (139.7, 35.7), (114.17, 22.3), (100.5, 13.7), (104.78, 17.4), (-55.17, 5.85)]),
        ("right", [(1.86, 50.95), (114.06, 22.55), (105.85, 21.03), (106.6, 17.47), (-5.35, 36.14), (32.9, 15.6)]),
    ],
)
def test_the_side_of_the_road_follows_from_the_country(side, places):
    assert {driving_side(Map("osm", {1: Node(*place, {})})) for place in places} == {side}


def test_a_map_across_a_change_of_side_asks_for_the_flag_unless_its_roads_tell():
    found = Map("osm", {1: Node(114.17, 22.3, {}), 2: Node(114.06, 22.55, {})})
    with pytest.raises(BdrpError, match=r"across a border.*--drive-on"):
        driving_side(found)
    found.roads = {1: Road([1, 2], {"driving_side": "left"})}
    assert driving_side(found) == "left"


def test_the_flag_gives_the_side_where_the_map_cannot(tmp_path, caplog):
    nodes, ways = two_crossings(300, "oneway=yes lanes=3 turn:lanes=left|through|right")
    (tmp_path / "map.osm").write_text(map_text(nodes, ways, origin=(-30, 50)))
    words = [str(tmp_path / "map.osm"), "--vehicles", "1", "--out", str(tmp_path / "out")]
    with pytest.raises(BdrpError, match=r"in no country.*--drive-on"):
        scenario_command(words)
    with caplog.at_level("INFO"):
        scenario_command([*words, "--drive-on", "left"])
    assert "drives on the left" in caplog.text
    net_file = tmp_path / "out" / "network.net.xml"
    assert 'lefthand="true"' in net_file.read_text("utf-8")
    lanes = sumolib.net.readNet(str(net_file)).getEdge("3").getLanes()
    assert [[each.getDirection() for each in lane.getOutgoing()] for lane in lanes] == [["l"], ["s"], ["r"]]

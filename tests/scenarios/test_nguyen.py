from xml.etree import ElementTree

import networkx as nx
import pytest
import town

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.scenarios import find_config, nguyen, with_vehicles
from bdrp_sumo.scenarios.scenario_files import DATA

ROADS = "1-5 1-12 4-5 4-9 5-6 5-9 6-7 6-10 7-8 7-11 8-2 9-10 9-13 10-11 11-2 11-3 12-6 12-8 13-3"
CLASSIC_TIMES = (7, 9, 9, 12, 3, 9, 5, 13, 5, 9, 9, 10, 9, 6, 9, 8, 7, 14, 11)


@pytest.fixture(scope="module")
def network():
    return read_network(nguyen.NET_FILE)


def test_the_committed_files_match_their_sources(tmp_path):
    names = ("networks/nguyen.net.xml", "routes/nguyen.rou.xml", "sumocfg/nguyen.sumocfg")
    for name in names:
        (tmp_path / name).parent.mkdir()
    nguyen.rebuild(tmp_path)
    for name in names:
        assert (tmp_path / name).read_text() == (DATA / name).read_text(), "Run tools/build_nguyen.py."


def test_roads_keep_the_classic_proportions(network):
    assert (len(network.node_ids), len(network.edge_ids)) == (13, 38)
    for road, time in zip(ROADS.split(), CLASSIC_TIMES, strict=True):
        for ends in (road.split("-"), road.split("-")[::-1]):
            edge = network.edge_index["to".join(ends)]
            assert network.length_m[edge] / network.speed_ms[edge] == pytest.approx(10 * time, abs=0.1)


def test_vehicles_start_on_every_road_and_go_to_the_rim(network):
    vehicles = town.vehicles(find_config("nguyen.sumocfg"))
    assert {vehicle["edges"][0] for vehicle in vehicles} == set(network.edge_ids)
    assert {vehicle["edges"][-1].split("to")[1] for vehicle in vehicles} == {"1", "2", "3", "4"}


def test_routes_are_the_fastest_by_networkx(network):
    links = network.links[network.link_start[:-1]]
    times_s = links["length_m"] / links["speed_ms"] + (network.length_m / network.speed_ms)[network.turn_to]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(zip(network.turn_from.tolist(), network.turn_to.tolist(), times_s, strict=True))
    for route in {tuple(vehicle.route.tolist()) for vehicle in nguyen.fleet(network, 500)}:
        into_goal = [edge for edge in graph if network.edge_to[edge] == network.edge_to[route[-1]]]
        best_s = min(nx.dijkstra_path_length(graph, route[0], edge) for edge in into_goal)
        assert nx.path_weight(graph, route, "weight") == pytest.approx(best_s, abs=0.01)


def test_all_arrive_through_a_jam_that_is_not_at_the_destinations(tmp_path):
    arrived, teleports, trip_s = town.drive(find_config("nguyen.sumocfg"), "--edgedata-output", tmp_path / "edges.xml")
    assert (arrived, teleports) == (1560, 0)
    assert trip_s > 1.4 * town.drive(with_vehicles("nguyen", 100))[2]
    lost_s = {
        edge.get("id"): float(edge.get("timeLoss")) for edge in ElementTree.parse(tmp_path / "edges.xml").iter("edge")
    }
    at_destinations_s = sum(time for edge, time in lost_s.items() if edge.split("to")[1] in nguyen.DESTINATIONS)
    assert at_destinations_s < 0.05 * sum(lost_s.values())


def test_fleets_nest_and_need_no_sumo(monkeypatch):
    monkeypatch.setenv("NETCONVERT_BINARY", "missing")
    small, usual, large = (town.vehicles(with_vehicles("nguyen.sumocfg", size)) for size in (986, 1560, 3622))
    assert (small, usual) == (large[:986], large[:1560])
    assert len({(each["edges"][0], each["departLane"], each["departPos"]) for each in large}) == 3622


def test_a_file_on_disk_wins_over_a_shipped_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert find_config("nguyen.sumocfg") == DATA / "sumocfg" / "nguyen.sumocfg"
    (tmp_path / "nguyen.sumocfg").touch()
    assert find_config("nguyen.sumocfg") == tmp_path / "nguyen.sumocfg"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("nguen.sumocfg", "Did you mean 'nguyen.sumocfg'"),
        ("elsewhere/nguyen.sumocfg", "Cannot find elsewhere"),
        (".", "is a folder"),
        ("x" * 5000 + "/a", "Cannot find"),
        ("~nobody-of-this-name/a", "Cannot find"),
    ],
    ids=range(5),
)
def test_a_wrong_name_is_explained(name, message):
    with pytest.raises(BdrpError, match=message):
        find_config(name)


@pytest.mark.parametrize(("name", "vehicles"), [("nguyen", 0), ("nguyen", 1.5), ("nguyen", True), ("mine.sumocfg", 5)])
def test_a_fleet_that_cannot_be_made_is_refused(name, vehicles):
    with pytest.raises(BdrpError, match=r"whole number|shipped"):
        with_vehicles(name, vehicles)

"""The demand reader makes the vehicles that SUMO makes."""

import gzip
from collections import Counter

import networkx as nx
import numpy as np
import pytest
import tiny

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.demand import fastest_paths, read_demand
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.model import classes

ROUTE = f'<route id="r" edges="{tiny.SHORT}"/>'
FLOWS = """
    <flow id="spread" route="r" begin="0" end="100" number="3"/>
    <flow id="period" route="r" begin="0" end="100" period="25"/>
    <flow id="counted" route="r" begin="0" number="3" period="25"/>
    <flow id="open" route="r" begin="0" number="3"/>
    <flow id="over" route="r" begin="0" end="20" number="2"/>
    <flow id="hourly" route="r" end="0:01:30" vehsPerHour="130"/>
    <interval begin="50" end="80"><flow id="inside" route="r" number="2"/></interval>
    <vehicle id="first" route="r" depart="60"/>
    <vehicle id="unsorted" route="r" depart="55"/>
    <vehicle id="train" route="r" depart="150" line="1"/>
    <flow id="endless" route="r" begin="70" period="70"/>
"""


def read(path, *args, seed=1):
    config = read_config(path, args)
    network = read_network(config.net_file, config.additional_files)
    return read_demand(config, network, seed), network


def routes_of(path, *args):
    demand, network = read(path, *args)
    return {
        name: " ".join(network.edge_ids[edge] for edge in demand.route_edges[trip["begin"] : trip["end"]])
        for name, trip in zip(demand.ids, demand.trips, strict=True)
    }


def assert_same_vehicles(path, *args):
    demand, _ = read(path, *args)
    due = {
        name: float(trip["depart"]) - float(trip["departDelay"]) for name, trip in tiny.plain_trips(path, *args).items()
    }
    ours = dict(zip(demand.ids, demand.trips["depart_s"], strict=True))
    assert ours == pytest.approx(due, abs=0.011)


@pytest.mark.parametrize(
    "args",
    ["", "--begin 30", "--scale 0.5", "--scale 2", "--scale 1.5 --begin 30", "--route-steps 0", "--scale 0.3 -b 10"],
)
def test_flows_have_sumos_members(tmp_path, args):
    assert_same_vehicles(tiny.scenario(tmp_path, ROUTE + FLOWS), "--end", "400", *args.split())


@pytest.mark.parametrize("args", ["--scale 0.7", "--scale 1.2", "--scale 2.5 --scale-suffix _", "--scale 0.4 -b 333"])
def test_scale_keeps_and_clones_sumos_vehicles_across_files(tmp_path, args):
    def vehicles(name, times):
        return "".join(f'<vehicle id="{name}{time}" route="r" depart="{time}"/>' for time in times)

    path = tiny.scenario(
        tmp_path,
        '<flow id="f" route="r" begin="0" end="900" period="70"/>' + vehicles("a", range(3, 900, 23)),
        additional=ROUTE + '<vType id="t" scale="2"/><vehicle id="x" type="t" route="r" depart="400"/>',
        options={"route-files": "tiny.rou.xml,more.rou.xml"},
    )
    (tmp_path / "more.rou.xml").write_text(f"<routes>{vehicles('b', range(9, 900, 51))}</routes>")
    assert_same_vehicles(path, *args.split())


@pytest.mark.parametrize("rate", ['probability="0.2"', 'period="exp(0.2)"'])
@pytest.mark.parametrize("scale", [1, 0.5, 2.5])
def test_random_flows_have_their_rate_and_follow_the_seed(tmp_path, rate, scale):
    path = tiny.scenario(tmp_path, f'{ROUTE}<flow id="f" route="r" begin="100" end="20100" {rate}/>')
    one, again, other = (read(path, "--scale", scale, seed=seed)[0] for seed in (1, 1, 2))
    assert len(one.ids) == pytest.approx(4000 * scale, rel=0.07)
    assert one.ids == [f"f.{index}" for index in range(len(one.ids))]
    assert 100 <= one.trips["depart_s"].min() < 200 < 20000 < one.trips["depart_s"].max() < 20100
    assert one.trips.tolist() == again.trips.tolist() != other.trips.tolist()


def test_every_class_has_sumos_defaults(tmp_path):
    import libsumo as sumo

    path = tiny.scenario(tmp_path, "", additional="".join(f'<vType id="{c}" vClass="{c}"/>' for c in classes.NAMES))
    sumo.start(["sumo", "-c", str(path), "-W"])
    try:
        kinds = sumo.vehicletype
        asked = (kinds.getLength, kinds.getMinGap, kinds.getMaxSpeed, kinds.getAccel, kinds.getTau)
        asked += (kinds.getImperfection, kinds.getSpeedDeviation)
        for kind in read(path)[0].types:
            ours = (kind.length_m, kind.min_gap_m, kind.max_speed_ms, kind.accel_ms2, kind.tau_s)
            assert (*ours, kind.sigma, kind.factor_dev) == pytest.approx([get(kind.id) for get in asked], abs=0.01)
    finally:
        sumo.close()


def test_distributions_are_drawn_by_their_weights(tmp_path):
    routes = f"""
        <vType id="bus" vClass="bus" probability="3"/><vType id="van" speedFactor="normc(1,0.3,0.9,1.2)"/>
        <vTypeDistribution id="mix" vTypes="bus van"><vType id="never" probability="0"/></vTypeDistribution>
        {ROUTE}<routeDistribution id="both"><route refId="r" probability="1"/>
        <route edges="{tiny.LONG}" probability="4"/></routeDistribution>
        <flow id="f" type="mix" route="both" end="100" number="4000"/>
        <vehicle id="own" depart="200"><routeDistribution><route edges="in" probability="0"/><route edges="out"/>
        </routeDistribution></vehicle>"""
    path = tiny.scenario(tmp_path, routes)
    demand, _ = read(path)
    types = np.array([demand.types[kind].id for kind in demand.trips["type"]])
    assert Counter(types[:-1]) == pytest.approx({"bus": 3000, "van": 1000}, abs=100)
    assert Counter(routes_of(path).values()) == pytest.approx({tiny.SHORT: 800, tiny.LONG: 3200, "out": 1}, rel=0.1)
    factors = demand.trips["speed_factor"]
    assert (factors[types == "bus"] == 1).all()
    assert 0.9 < factors[types == "van"].min() < 0.92 < 1.18 < factors[types == "van"].max() < 1.2


def test_trips_and_cut_routes_are_driven_as_in_sumo(tmp_path):
    routes = """
        <vType id="bus" vClass="bus"/><route id="r" edges="pre in ab bd out"/>
        <trip id="car" depart="0" from="pre" to="out"/>
        <trip id="bus" depart="0" from="pre " to="out" type="bus"/>
        <trip id="via" depart="0" from="pre" to="out" via="in cd out" type="bus"/>
        <trip id="stop" depart="0" from="pre" to="out" type="bus"><stop lane="ac_0" duration="5"/></trip>
        <trip id="place" depart="0" from="pre" type="bus"><stop busStop="halt" duration="5"/></trip>
        <trip id="stay" depart="0" from="in" to="in"/>
        <trip id="taz" depart="0" fromTaz="west" toTaz="east"/>
        <trip id="junction" depart="0" fromJunction="s" toJunction="d" type="bus"/>
        <flow id="flow" begin="0" end="1" number="1" from="in" to="cd"/>"""
    additional = """<busStop id="halt" lane="cd_0" startPos="10" endPos="40"/><taz id="west" edges="pre in"/>
        <taz id="east"><tazSink id="out" weight="1"/><tazSource id="pre" weight="1"/></taz>"""
    path = tiny.scenario(
        tmp_path, routes, net=tiny.fork(ab={"allow": "bus"}), additional=additional, options={"junction-taz": "true"}
    )
    run_tool("sumo", ["-c", path, "--vehroute-output", tmp_path / "driven.xml", "--vehroute-output.last-route"])
    driven = tiny.ElementTree.parse(tmp_path / "driven.xml").iter("vehicle")
    assert routes_of(path) == {vehicle.get("id"): vehicle.find("route").get("edges") for vehicle in driven}


def test_loops_repeats_and_cut_routes_are_as_long_as_in_sumo(tmp_path):
    routes = """
        <route id="ring" edges="A0B0 B0B1 B1A1 A1A0" repeat="2"/>
        <vehicle id="laps" depart="0" route="ring"/>
        <vehicle id="cut" depart="0" route="ring" departEdge="2" arrivalEdge="4" departPos="-20" arrivalPos="center"/>
        <trip id="back" depart="0" from="A0B0" to="A0B0" departPos="100" arrivalPos="20"/>
        <trip id="twice" depart="9" from="B0C0" to="B0C0">
            <stop edge="B0C0" endPos="90" duration="1"/><stop edge="B0C0" endPos="30" duration="1"/></trip>"""
    path = tiny.scenario(tmp_path, routes, net=tiny.grid(args=("--no-internal-links",)))
    demand, network = read(path)
    sumo = tiny.plain_trips(path)
    for name, trip in zip(demand.ids, demand.trips, strict=True):
        before_m = network.length_m[demand.route_edges[trip["begin"] : trip["end"] - 1]].sum()
        assert before_m + trip["arrival_m"] - trip["depart_m"] == pytest.approx(float(sumo[name]["routeLength"]), abs=2)


def test_paths_are_the_fastest_in_any_size_of_batch(tmp_path, monkeypatch):
    _, network = read(tiny.scenario(tmp_path, "", net=tiny.grid(4, args=("--perturb-x", "40", "--perturb-y", "40"))))
    monkeypatch.setattr(fastest_paths, "_TREE_CELLS", 300)
    monkeypatch.setattr(fastest_paths, "_WALKERS", 7)
    origins, targets = np.random.default_rng(1).integers(len(network.edge_ids), size=(2, 200), dtype=np.int32)
    car = classes.BIT["passenger"]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(
        zip(*fastest_paths._arcs(network, car, network.speed_ms, 50, network.lane_allow, ()), strict=True)
    )
    found = []
    for paths in fastest_paths.fastest_paths(network, origins, targets, vclass=car, max_speed_ms=50):
        for row, path in paths.each():
            exits = graph[origins[row]].items()
            best = min(arc["weight"] + nx.dijkstra_path_length(graph, edge, targets[row]) for edge, arc in exits)
            assert (path[0], path[-1]) == (origins[row], targets[row])
            assert nx.path_weight(graph, path.tolist(), "weight") == pytest.approx(best)
            found.append(row)
    assert sorted(found) == list(range(200))


@pytest.mark.parametrize(
    ("routes", "named"),
    [
        ('<vehicle id="v" depart="0"><route edges="in abb"/></vehicle>', "edge 'abb' is unknown. Did you mean 'ab'"),
        ('<vehicle id="v" depart="0"><route edges="in bd"/></vehicle>', "'v'.*'in' is not connected to edge 'bd'"),
        ('<vehicle id="v" depart="0"><route edges="in ac"/></vehicle>', "passenger may not go from edge 'in'"),
        ('<vehicle id="v" depart="0"><route edges="ac"/></vehicle>', "may not depart on edge 'ac'"),
        ('<vehicle id="v" depart="0"><route edges=""/></vehicle>', "no edges"),
        ('<vehicle id="v" depart="0"/>', "no route"),
        ('<vehicle id="v" route="r"/>', "'depart' is missing"),
        ('<vehicle id="v" route="r" depart="1,5"/>', "depart must be a time.*'1,5'"),
        ('<vehicle id="v" route="r" depart="nan"/>', "depart must be a time"),
        ('<vehicle id="v" route="r" depart="0" departPos="here"/>', "departPos 'here'"),
        ('<vehicle id="v" route="r" depart="0" type="van"/>', "vType 'van' is unknown"),
        ('<vehicle id="v" route="q" depart="0"/>', "route 'q' is unknown"),
        ('<vehicle id="v" route="r" depart="0"/>' * 2, "another vehicle with the id 'v'"),
        ('<vehicle id="v" route="r" depart="0"><vehicle id="w" route="r" depart="0"/></vehicle>', "inside"),
        ('<vehicle id="v" route="r" depart="0"><stop edge="cd"/></vehicle>', "stop on edge 'cd' is not on its route"),
        ('<vehicle id="v" route="r" depart="0"><stop busStop="x"/></vehicle>', "busStop 'x' is unknown"),
        ('<trip id="v" depart="0" from="out" to="in"/>', "no way from edge 'out' to edge 'in'"),
        ('<trip id="v" depart="0" fromTaz="x" to="in"/>', "TAZ 'x' is unknown"),
        ('<trip id="v" depart="0" fromXY="0,0" to="in"/>', "fromXY.*duarouter"),
        ('<flow id="f" route="r" end="9"/>', "needs number"),
        ('<flow id="f" route="r" end="9" period="0"/>', "period '0'"),
        ('<flow id="f" route="r" begin="9" end="5" period="1"/>', "ends before"),
        ('<flow id="f" route="r" end="9" number="99999999999"/>', "too many"),
        ('<route id="q" edges="in" repeat="99999999999"/>', "repeat"),
        ('<vType id="t" vClass="buss"/>', "Did you mean 'bus'"),
        ('<vType id="t" length="0"/>', "length must be a number above 0"),
        ('<vType id="t" speedFactor="fast"/>', "speedFactor 'fast'"),
        ('<vTypeDistribution id="t"/>', "needs a member"),
    ],
)
def test_bad_demand_is_named(tmp_path, routes, named):
    with pytest.raises(BdrpError, match=named):
        read(tiny.scenario(tmp_path, ROUTE + routes, net=tiny.fork(ac={"allow": "bus"})))


def test_route_errors_can_be_ignored(tmp_path):
    routes = '<trip id="lost" depart="0" from="out" to="in"/><trip id="fine" depart="1" from="in" to="out"/>'
    path = tiny.scenario(tmp_path, routes, options={"ignore-route-errors": "true"})
    assert routes_of(path) == {"fine": tiny.SHORT}
    assert "'lost'" in read(path)[0].notes[0]


def test_gzip_a_bom_and_crlf_change_nothing(tmp_path):
    path = tiny.scenario(tmp_path, ROUTE + FLOWS.replace("first", "früh 1"))
    plain, file = read(path)[0], tmp_path / "tiny.rou.xml"
    file.write_bytes(gzip.compress(b"\xef\xbb\xbf" + file.read_bytes().replace(b"\n", b"\r\n")))
    other = read(path)[0]
    assert "früh 1" in other.ids
    assert (other.ids, other.trips.tolist()) == (plain.ids, plain.trips.tolist())

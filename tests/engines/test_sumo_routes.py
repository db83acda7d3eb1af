"""Other people's scenarios mean the same under a strategy that changes every route it may."""

import numpy as np
import pytest
import tiny
from driving import drive, meddle

from bdrp_sumo.model import classes
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings

OFTEN = Settings(step_s=3)
LINK = '<connection from="in" fromLane="0" toLane="0"'
ACROSS = "A0B0 B0C0 C0D0 D0D1 D1D2 D2D3"


def on_grid(folder, routes, *args, lanes=1, additional=None, **options):
    config = tiny.scenario(folder, routes, net=tiny.grid(4, 120, lanes), additional=additional)

    def for_a_while(network, snapshot):
        return meddle(network, snapshot) if snapshot.time_s < 260 else []  # Or they might wander for ever.

    return drive(config, *args, plan=for_a_while, settings=Settings(step_s=15), **options)


def assert_clean(run, vehicles):
    assert run.rerouted and run.counts.arrived == vehicles and run.counts.teleports == 0
    assert run.log == ""


def keen(edges):
    """A strategy that asks for these edges whenever a leg joins their ends."""

    def plan(network, snapshot):
        path = [network.edge_index[edge] for edge in edges.split()]
        rows = np.flatnonzero(snapshot.vehicles["steerable"])
        return [Reroute(row, path) for row in rows if snapshot.leg(row)[[0, -1]].tolist() == [path[0], path[-1]]]

    return plan


@pytest.mark.parametrize("meso", ["false", "true"])
@pytest.mark.parametrize(
    "stop", ['lane="D0D1_0" duration="20"', 'parkingArea="p" duration="40"', 'lane="D0D1_0" speed="3"']
)
def test_stops_and_parking_are_kept(tmp_path, stop, meso):
    routes = tiny.flow(4, period_s=7, edges=ACROSS + " D3C3 C3B3", inside=f"<stop {stop}/>")
    parking = '<parkingArea id="p" lane="D0D1_0" roadsideCapacity="9"/>'
    stops = tmp_path / "stops.xml"
    run = on_grid(tmp_path, routes, "--mesosim", meso, "--stop-output", stops, additional=parking)
    assert_clean(run, 4)
    assert stops.read_text().count("<stopinfo ") == 4
    assert {trip["arrivalLane"] for trip in run.trips.values()} == {"C3B3_0"}


def test_parked_vehicles_are_left_out_and_keep_their_key(tmp_path):
    routes = tiny.flow(1, inside='<stop lane="pre_0" duration="50" parking="true"/>')
    run = drive(tiny.scenario(tmp_path, routes), plan=None, settings=Settings(step_s=10))
    keys = "".join(str(each.vehicles["key"][0]) if each.ids else "-" for each in run.snapshots)
    assert "0----" in keys and "--0" in keys and set(keys) == {"0", "-"}
    assert run.snapshots[-1].arrival_count.sum() == 1


def test_via_is_kept_for_every_kind_of_demand(tmp_path):
    routes = f"""<trip id="t" depart="0" from="A0B0" to="D2D3" via="A2A3 C1C0"/>
        <vehicle id="v" depart="1" via="C0D0"><route edges="{ACROSS}"/></vehicle>
        <flow id="f" begin="2" number="2" period="4" from="A0B0" to="D2D3" via="A2A3 C1C0"/>"""
    run = on_grid(tmp_path, routes, "--device.rerouting.probability", "1", "--device.rerouting.period", "5")
    assert_clean(run, 4)
    assert all(run.routes[name].index("A2A3") < run.routes[name].index("C1C0") for name in ("t", "f.0", "f.1"))
    run = on_grid(tmp_path, routes, "--scale", "2")
    assert_clean(run, 8)
    assert all("C0D0" in run.routes[name] for name in ("v", "v.1"))


def test_lines_trains_and_taxis_keep_their_routes(tmp_path):
    types = """<vType id="bus" vClass="bus"/><vType id="tram" vClass="tram"/>
        <vType id="taxi" vClass="taxi"><param key="has.taxi.device" value="true"/></vType>"""
    routes = types + "".join(tiny.flow(1, id=name, type=name) for name in ("bus", "tram", "taxi"))
    config = tiny.scenario(tmp_path, routes + tiny.flow(1, id="line", line="7") + tiny.flow(1))
    run = drive(config, "--end", "120", settings=OFTEN)
    assert set(run.rerouted) == {"car.0"}
    assert {"bus.0", "tram.0", "taxi.0", "line.0"} < {name for each in run.snapshots for name in each.ids}


@pytest.mark.parametrize(
    "net",
    [
        {"ac": {"allow": "taxi"}},
        {"connections": f'{LINK} to="ab"/>{LINK} to="ac" allow="taxi"/>'},
    ],
)
def test_a_forbidden_lane_or_turn_is_refused_even_where_sumo_would_accept_it(tmp_path, net):
    types = '<vType id="taxi" vClass="taxi"/><vType id="any" vClass="ignoring"/>'
    routes = types + tiny.flow(1) + tiny.flow(1, id="taxi", type="taxi") + tiny.flow(1, id="any", type="any")
    run = drive(tiny.scenario(tmp_path, routes, net=tiny.fork(**net)), "--ignore-route-errors", plan=keen(tiny.LONG))
    assert_clean(run, 3)
    assert (set(run.rerouted), set(run.refused)) == ({"taxi.0", "any.0"}, {"car.0"})


@pytest.mark.parametrize(
    "closing",
    ['<closingReroute id="ac"/>', '<closingReroute id="ac" disallow="all"/>', '<closingLaneReroute id="ac_0"/>'],
)
def test_timed_closures_are_obeyed(tmp_path, closing):
    rerouter = f'<rerouter id="r" edges="out"><interval begin="0" end="100">{closing}</interval></rerouter>'
    run = drive(tiny.scenario(tmp_path, tiny.flow(20, period_s=8), additional=rerouter))
    assert_clean(run, 20)
    assert min(float(run.exits[name][1]) for name, route in run.routes.items() if "ac" in route) > 100
    assert [len(each.restrictions) + each.keep_off.sum() for each in run.snapshots[2:6]] == [1, 1, 0, 0]


def test_nobody_departs_on_our_route_over_a_road_that_has_closed_since(tmp_path):
    closing = '<interval begin="35" end="900"><closingReroute id="ac" disallow="all"/></interval>'
    routes = "".join(f'<vehicle id="{t}" depart="{t}"><route edges="{tiny.SHORT}"/></vehicle>' for t in (1, 50))
    run = drive(tiny.scenario(tmp_path, routes, additional=f'<rerouter id="r" edges="out">{closing}</rerouter>'))
    assert "50" in run.refused and run.counts.arrived == 2 and run.log == ""


def test_a_closure_behind_a_vehicle_does_not_stop_its_rerouting(tmp_path):
    closing = '<interval begin="25" end="900"><closingReroute id="pre" disallow="all"/></interval>'
    run = drive(tiny.scenario(tmp_path, tiny.flow(1), additional=f'<rerouter id="r" edges="out">{closing}</rerouter>'))
    assert_clean(run, 1)
    assert "ac" in run.routes["car.0"]


def test_a_rerouter_that_hands_out_destinations_is_neither_skipped_nor_joined(tmp_path):
    rerouter = '<rerouter id="r" edges="ab"><interval><destProbReroute id="bd"/></interval></rerouter>'
    routes = tiny.flow(3) + tiny.flow(3, id="long", edges="pre " + tiny.LONG)
    run = drive(tiny.scenario(tmp_path, routes, additional=rerouter))
    assert {name: route[-1] for name, route in run.routes.items()} == {
        f"{flow}.{number}": end for flow, end in (("car", "bd"), ("long", "out")) for number in range(3)
    }


def test_a_loop_is_driven_with_its_stops(tmp_path):
    loop = "A0B0 B0B1 B1A1 A1A0 "
    stops = '<stop lane="B1A1_0" duration="5"/><stop lane="A0B0_0" duration="5"/><stop lane="B1A1_0" duration="5"/>'
    edges = loop * 2 + ACROSS
    run = on_grid(tmp_path, tiny.flow(2, edges=edges, inside=stops) + tiny.flow(2, id="free", edges=ACROSS))
    assert_clean(run, 4)
    assert [run.trips[f"car.{number}"]["stopTime"] for number in (0, 1)] == ["15.00"] * 2
    assert run.routes["car.0"] == run.routes["car.1"] == edges.split()


def test_trips_are_unknown_until_sumo_routes_them(tmp_path):
    districts = '<taz id="west" edges="pre"/><taz id="east" edges="out"/>'
    routes = f"""<vehicle id="early" depart="1"><route edges="ac"/></vehicle>
        <trip id="trip" depart="35" from="pre" to="out"/>
        <trip id="taz" depart="38" fromTaz="west" toTaz="east"/>
        <vehicle id="car" depart="42"><route edges="pre {tiny.SHORT}"/></vehicle>
        <vehicle id="later" depart="60"><route edges="pre {tiny.SHORT}"/></vehicle>"""
    run = drive(tiny.scenario(tmp_path, routes, additional=districts), plan=keen(tiny.LONG))
    assert_clean(run, 5)
    first = run.snapshots[1]
    facts = first.vehicles[["known", "steerable", "on_road", "depart_s"]].tolist()
    assert dict(zip(first.ids, facts, strict=True)) == {
        "car": (True, True, False, 42),
        "trip": (False, False, False, 35),
    }
    assert len(first.route(first.ids.index("trip"))) == 1
    assert all("ac" in route for route in run.routes.values())


def test_depart_and_arrival_edges_are_kept(tmp_path):
    ends = 'departEdge="1" arrivalEdge="4" arrivalPos="30"'
    run = on_grid(tmp_path, f'<vehicle id="v" depart="5" {ends}><route edges="{ACROSS}"/></vehicle>')
    assert_clean(run, 1)
    assert [run.trips["v"][key] for key in ("departLane", "arrivalLane", "arrivalPos")] == ["B0C0_0", "D1D2_0", "30.00"]


def test_a_vehicles_own_device_gives_way_only_once_we_steer(tmp_path):
    config = tiny.scenario(tmp_path, options={"device.rerouting.probability": 1, "device.rerouting.period": 1})
    run = drive(config, plan=keen(tiny.LONG))
    assert_clean(run, 20)
    assert all(("ac" in route) == (name in run.rerouted) for name, route in run.routes.items())


def test_sidewalks_and_people_are_no_trouble(tmp_path):
    net = tiny.fork(signal=True, args=("--sidewalks.guess", "--sidewalks.guess.max-speed", "20", "--crossings.guess"))
    person = '<person id="p" depart="0"><walk from="in" to="bd"/></person>'
    config = tiny.scenario(tmp_path, person + tiny.flow(5), net=net)
    run = drive(config)
    assert_clean(run, 5)
    assert run.end_s > 300  # The walk is waited for.


def test_a_speed_sign_shows_in_the_snapshot(tmp_path):
    sign = """<variableSpeedSign id="s" lanes="ab_0">
        <step time="10" speed="0"/><step time="40" speed="-1"/></variableSpeedSign>"""
    run = drive(tiny.scenario(tmp_path, additional=sign))
    assert [each.lane_speed_ms[run.network.lane_index["ab_0"]] for each in run.snapshots[:3]] == [13.89, 0, 13.89]


@pytest.mark.parametrize("lanes", [1, 3])
def test_no_change_comes_too_late_over_very_short_edges(tmp_path, lanes):
    nodes = {"s": (-400, 0), "m": (-16, 0), "n": (-8, 0), "a": (0, 0, {"type": "traffic_light"}), "x": (0, -99)}
    nodes |= {"b": (200, 0), "c": (100, 200), "d": (400, 0), "t": (600, 0)}
    ends = {"sm": "sm", "mn": "mn", "na": "na", "xa": "xa", "ab": "ab", "bd": "bd", "ac": "ac", "cd": "cd", "out": "dt"}
    edges = {name: (*pair, {"numLanes": lanes if name in ("sm", "mn", "na") else 1}) for name, pair in ends.items()}
    routes = tiny.flow(50, edges="sm mn na ab bd out", departLane="random")
    run = drive(tiny.scenario(tmp_path, routes, net=tiny.network(nodes, edges)), settings=OFTEN)
    assert_clean(run, 50)
    assert len(run.rerouted) > 200


def test_no_change_comes_too_late_in_a_busy_grid(tmp_path):
    pairs = [("A0B0", "D2D3"), ("D3C3", "A1A0"), ("A3A2", "C0D0"), ("D0D1", "B3A3")]
    routes = "".join(f'<flow id="{a}" begin="0" number="25" period="4" from="{a}" to="{b}"/>' for a, b in pairs)
    run = drive(
        tiny.scenario(tmp_path, routes, net=tiny.grid(4, 120, 2, True)), "--end", "200", settings=Settings(step_s=7)
    )
    assert len(run.rerouted) > 500 and not run.refused and run.log == ""


def test_the_head_of_a_queue_on_one_lane_can_still_choose(tmp_path):
    blocker = tiny.flow(1, inside='<stop lane="ab_0" endPos="8" duration="200"/>', id="blocker")
    run = drive(tiny.scenario(tmp_path, blocker + tiny.flow(5, begin_s=5)), plan=None)
    queue = run.snapshots[4].vehicles[run.snapshots[4].vehicles["edge"] == run.network.edge_index["in"]]
    assert len(queue) >= 3 and queue["steerable"].all() and not queue["first"].any() and queue["halted_s"].min() > 30


@pytest.mark.parametrize("args", [(), ("--mesosim",)])
def test_turns_and_arrivals_are_counted_as_driven(tmp_path, args):
    run = drive(tiny.scenario(tmp_path, tiny.flow(30)), *args)
    network, last = run.network, run.snapshots[-1]
    by_c = sum(float(trip["routeLength"]) > 1280 for trip in run.trips.values())
    counts = {
        turn: last.turn_count[network.turns(*map(network.edge_index.get, turn))]
        for turn in [("in", "ac"), ("bd", "out")]
    }
    assert 0 < by_c < 30 and counts == {("in", "ac"): by_c, ("bd", "out"): 30 - by_c}
    assert last.arrival_count[network.edge_index["out"]] == last.arrival_count.sum() == 30


def test_a_snapshot_tells_each_vehicles_type(tmp_path):
    truck = """<vType id="lorry" vClass="truck" length="10" minGap="3" maxSpeed="20" accel="1" tau="1.5"
        speedFactor="0.9" speedDev="0"/>"""
    snapshot = drive(tiny.scenario(tmp_path, truck + tiny.flow(1, type="lorry")), until_s=30).snapshots[1]
    facts = snapshot.vehicles[["vclass", "space_m", "max_speed_ms", "accel_ms2", "tau_s", "speed_factor"]].tolist()
    assert (snapshot.types, facts) == (["lorry"], [(classes.BIT["truck"], 13, 20, 1, 1.5, 0.9)])


def test_a_route_with_a_jump_is_left_alone(tmp_path):
    routes = tiny.flow(1, edges="pre in cd out", inside='<stop lane="in_0" duration="1" jump="40"/>')
    run = drive(tiny.scenario(tmp_path, routes), settings=OFTEN)
    assert (run.counts.arrived, run.rerouted, run.log) == (1, [], "")

"""A scenario's rules and devices bind the same vehicles under advice as in plain SUMO."""

import re

import numpy as np
import pytest
import tiny
from driving import drive, meddle, start

from bdrp_sumo import Settings, Strategy
from bdrp_sumo.model.classes import BIT
from bdrp_sumo.model.network import LEFT, RIGHT

OFTEN = Settings(step_s=10)
TYPES = '<vType id="car"/><vTypeDistribution id="heavy"><vType id="lorry" vClass="truck"/></vTypeDistribution>'


def both(edges="pre " + tiny.SHORT, vehicles=3, **more):
    return "".join(
        tiny.flow(vehicles, id=name, type=name, edges=edges, period_s=9, **more) for name in ("car", "lorry")
    )


def shunning(edge, extra_s=100):
    """The planner's search, on free-flow times but for one slow road."""

    def plan(network, snapshot):
        times_s = network.length_m / network.speed_ms + extra_s * np.isin(network.edge_ids, edge)
        return Strategy(network, Settings()).fastest_routes(snapshot, times_s)

    return plan


def run_with(folder, routes, additional="", *args, net=None, plan=shunning("ab")):  # noqa: B008
    config = tiny.scenario(folder, routes, net=net, additional=TYPES + additional)
    return drive(config, *args, plan=plan, settings=OFTEN)


def over(run, edge):
    """The flows of which some vehicle drove on this edge."""
    return {name.partition(".")[0] for name, route in run.routes.items() if edge in route}


def rerouter(edges, inside, more="", end=900):
    return f'<rerouter id="r" edges="{edges}" {more}><interval begin="0" end="{end}">{inside}</interval></rerouter>'


def marked(net, lane, attributes):
    return net.replace(f'<lane id="{lane}"', f'<lane id="{lane}" {attributes}')


def sorted_fork(*args):
    """Lane 0 of `in` leads to `ab`, and lane 2 to `ac`."""
    links = [("ab", 0), ("ac", 2)]
    connections = "".join(f'<connection from="in" to="{to}" fromLane="{lane}" toLane="0"/>' for to, lane in links)
    return tiny.fork(connections=connections, args=("--no-turnarounds", *args), **{"in": {"numLanes": 3}})


@pytest.mark.parametrize(
    ("lane", "attributes", "args"),
    [
        ("in_0", 'changeLeft="truck"', ()),
        ("in_1", 'changeRight="truck"', ("--lefthand",)),
        ("in_1", 'allow="truck"', ()),
    ],
)
def test_only_those_who_can_reach_the_lane_are_sent_over_it(tmp_path, lane, attributes, args):
    routes = both("in ab bd out", departLane=0, begin_s=9)
    run = run_with(tmp_path, routes, net=marked(sorted_fork(*args), lane, attributes))
    assert (over(run, "ac"), run.refused, run.log) == ({"lorry"}, [], "")


def test_a_vehicle_can_sort_itself_before_a_solid_line(tmp_path):
    run = run_with(tmp_path, both(begin_s=9), net=marked(sorted_fork(), "in_0", 'changeLeft="emergency"'))
    assert (over(run, "ac"), run.refused, run.log) == ({"car", "lorry"}, [], "")


def test_the_way_to_a_stop_behind_a_solid_line_stays(tmp_path):
    links = "".join(f'<connection from="{edge}d" to="out" fromLane="0" toLane="{n}"/>' for n, edge in enumerate("bc"))
    net = marked(tiny.fork(out={"numLanes": 2}, connections=links), "out_1", 'changeRight="emergency"')
    routes = tiny.flow(2, id="stops", inside='<stop lane="out_0" duration="1"/>') + tiny.flow(2)
    run = run_with(tmp_path, routes + tiny.flow(2, id="ends", arrivalLane=0), net=net)
    assert (over(run, "ac"), run.log) == ({"car"}, "")


@pytest.mark.parametrize("args", [(), ("--lefthand",)])
def test_markings_are_read_as_sumo_reads_them(tmp_path, args):
    import libsumo

    engine = start(tiny.scenario(tmp_path, net=marked(sorted_fork(*args), "in_1", 'changeLeft="bus"')))
    theirs = ["passenger" in libsumo.lane.getChangePermissions("in_1", direction) for direction in (1, -1)]
    engine.close()
    ours = engine.network.change_allow[engine.network.lane_index["in_1"], [LEFT, RIGHT]] & BIT["passenger"] != 0
    assert ours.tolist() == theirs and sum(theirs) == 1


@pytest.mark.parametrize(("tag", "suffix"), [("closingReroute", ""), ("closingLaneReroute", "_0")])
def test_a_turn_can_be_closed_inside_its_junction(tmp_path, tag, suffix):
    inside = re.search(r'from="in" to="ac".* via="(.*?)_0"', tiny.fork())[1]
    run = run_with(tmp_path, both(), rerouter("out", f'<{tag} id="{inside}{suffix}" disallow="passenger"/>'))
    assert (over(run, "ac"), run.refused, run.log) == ({"lorry"}, [], "")


@pytest.mark.parametrize("in_net", [True, False])
def test_a_limit_for_one_class_binds_that_class(tmp_path, in_net):
    limit = '<type id="village"><restriction vClass="truck" speed="1.5"/></type>'
    net = tiny.fork().replace('<edge id="ac"', '<edge type="village" id="ac"')
    net = net.replace("<edge ", limit + "<edge ", in_net)
    run = run_with(tmp_path, both(), "" if in_net else limit, net=net)
    assert over(run, "ac") == {"car"}


def test_top_speeds_are_those_that_sumo_allows(tmp_path):
    import libsumo

    types = ['desiredMaxSpeed="6" speedFactor="1.2"', 'refId="t0"', 'maxSpeed="7"', 'vClass="bicycle"']
    types += ['vClass="scooter"', 'vClass="bicycle" maxSpeed="9"', 'vClass="bicycle" desiredMaxSpeed="3"']
    routes = "".join(f'<vType id="t{n}" {each}/>' + tiny.flow(1, id=n, type=f"t{n}") for n, each in enumerate(types))
    engine = start(tiny.scenario(tmp_path, routes))
    engine.advance(40)
    snapshot = engine.snapshot()
    allowed_ms = [libsumo.vehicle.getAllowedSpeed(name) for name in snapshot.ids]
    engine.close()
    assert len(allowed_ms) == len(types) and snapshot.vehicles["max_speed_ms"].tolist() == pytest.approx(allowed_ms)


@pytest.mark.parametrize(
    ("edges", "more", "advised"),
    [
        ("in", "", {"car", "lorry"}),
        ("in", 'vTypes="heavy"', {"lorry"}),
        ("in", 'probability="0.5"', set()),
        ("in", 'timeThreshold="60"', set()),
        ("in", 'off="true"', set()),
        ("ac", "", set()),
    ],
)
def test_we_send_round_a_closure_only_those_whom_sumo_is_sure_to(tmp_path, edges, more, advised):
    run = run_with(tmp_path, both(), rerouter(edges, '<closingReroute id="bd"/>', more), plan=shunning("", 0))
    assert {name.partition(".")[0] for name in run.rerouted} == advised
    plain = tiny.plain_trips(tmp_path / "tiny.sumocfg")
    assert {name: float(trip["routeLength"]) > 1280 for name, trip in plain.items()} == {
        name: "ac" in route for name, route in run.routes.items()
    }


DEVICES = [
    '<calibrator id="c" edge="{edge}" pos="9" {types}><flow begin="0" end="900" type="car" route="r"/></calibrator>',
    '<calibrator id="c" lane="{edge}_0" pos="9" {types}><flow begin="0" end="900" type="car" route="r"/></calibrator>',
    rerouter("{edge}", '<destProbReroute id="keepDestination"/>', "{types}"),
    rerouter("{edge}", '<viaProbReroute id="out"/>', "{types}"),
]


@pytest.mark.parametrize("device", DEVICES)
@pytest.mark.parametrize("edge", ["ab", "ac"])
def test_a_device_is_neither_skipped_nor_joined_by_those_it_is_for(tmp_path, device, edge):
    additional = f'<route id="r" edges="{edge}"/>' + device.format(edge=edge, types='vTypes="lorry"')
    assert over(run_with(tmp_path, both(vehicles=2), additional), "ac") == {"car"}


def test_a_road_that_somebody_is_asked_to_keep_off_is_open_to_others(tmp_path):
    run = run_with(tmp_path, both(), rerouter("out", '<closingReroute id="cd"/>', 'vTypes="lorry" probability="0.1"'))
    assert over(run, "ac") == {"car"}


def test_a_vaporizer_gets_nobody_from_us_while_it_lasts(tmp_path):
    run = run_with(tmp_path, tiny.flow(8, period_s=12), '<vaporizer id="cd" begin="20" end="70"/>')
    assert run.rerouted and not any(trip["vaporized"] for trip in run.trips.values())
    assert [each.keep_off.sum() for each in run.snapshots[:9]] == [1] * 7 + [0] * 2


def test_a_calibrator_that_only_sets_a_speed_binds_nobody(tmp_path):
    calibrator = '<calibrator id="c" edge="ac" pos="9"><flow begin="0" end="900" speed="12"/></calibrator>'
    assert over(run_with(tmp_path, both(), calibrator), "ac") == {"car", "lorry"}


def test_only_those_who_park_must_pass_the_parking_sign(tmp_path):
    areas = "".join(f'<parkingArea id="{name}" lane="out_0" roadsideCapacity="3"/>' for name in "pq")
    sign = rerouter("bd", '<parkingAreaReroute id="p" visible="true"/><parkingAreaReroute id="q"/>')
    routes = tiny.flow(2) + tiny.flow(2, id="parks", inside='<stop parkingArea="p" duration="5"/>')
    assert over(run_with(tmp_path, routes, areas + sign), "ac") == {"car"}


def test_the_edge_that_a_rerouter_chose_as_via_is_kept(tmp_path):
    run = run_with(tmp_path, tiny.flow(3), rerouter("pre", '<viaProbReroute id="cd"/>'), plan=shunning("ac"))
    assert all("cd" in route for route in run.routes.values())


def test_a_via_rerouter_ends_trips_on_its_via_even_in_plain_sumo(tmp_path):
    """docs/reference/sumo.md tells of this fault of SUMO's."""
    config = tiny.scenario(tmp_path, tiny.flow(1), additional=rerouter("pre", '<viaProbReroute id="cd"/>'))
    assert tiny.plain_trips(config)["car.0"]["arrivalLane"] == "cd_0"


def test_a_route_that_comes_back_to_its_old_id_is_read_again(tmp_path):
    import libsumo

    engine = start(tiny.scenario(tmp_path, '<vehicle id="v" depart="0"><route edges="pre in"/></vehicle>'))
    ids, ends = [], []
    for targets in (["ab", "bd"], ["ab", "cd"]):
        for edge in targets:
            engine.advance(engine.time_s + 1)
            libsumo.vehicle.changeTarget("v", edge)
        ids.append(libsumo.vehicle.getRouteID("v"))
        ends.append(engine.network.edge_ids[engine.snapshot().route(0)[-1]])
    engine.close()
    assert ids[0] == ids[1] and ends == ["bd", "cd"]


def test_a_via_junction_is_kept(tmp_path):
    routes = '<flow id="via" number="2" period="3" from="pre" to="out" viaJunctions="b"/>' + tiny.flow(2)
    assert over(run_with(tmp_path, routes, "", "--junction-taz"), "ac") == {"car"}


@pytest.mark.parametrize("speed", ["13", "desired", "speedLimit", "last", "avg", "max"])
def test_no_vehicle_is_discarded_for_being_too_fast_for_a_new_turn(tmp_path, speed):
    vehicles = [f'<vehicle id="{t}" depart="{t}" route="r" departPos="390" departSpeed="{speed}"/>' for t in (15, 35)]
    routes = f'<route id="r" edges="{tiny.SHORT}"/>' + tiny.flow(9, edges=tiny.SHORT, departSpeed="max", period_s=7)
    config = tiny.scenario(tmp_path, routes + "".join(vehicles))
    run = drive(config, plan=shunning("ab"), settings=OFTEN)
    assert run.rerouted and run.trips.keys() == tiny.plain_trips(config).keys() and len(run.trips) == 11


@pytest.mark.parametrize("demand", ['<vehicle route="r"', '<trip from="A0B0" to="D2D3"'])
@pytest.mark.parametrize(("edge", "meso"), [("4", False), ("4", True), ("random", False)])
def test_an_arrival_edge_stays_the_same_road(tmp_path, demand, edge, meso):
    routes = '<route id="r" edges="A0B0 B0C0 C0D0 D0D1 D1D2 D2D3"/>'
    routes += f'{demand} id="v" depart="15" arrivalEdge="{edge}"/>'
    config = tiny.scenario(tmp_path, routes, net=tiny.grid(4, 120), options={"mesosim": meso})
    run = drive(config, plan=shunning(["B0B1", "C0D0", "C1D1"]), settings=OFTEN)
    assert run.trips["v"]["arrivalLane"] == tiny.plain_trips(config)["v"]["arrivalLane"]


def test_an_arrival_edge_ends_where_a_lane_closures_rerouter_makes_it_end(tmp_path):
    route = '<route edges="A0B0 B0C0 C0D0 D0D1 D1D2 D2C2 C2B2"/>'
    routes = f'<vehicle id="v" depart="5" arrivalEdge="4">{route}</vehicle>'
    closure = rerouter("B0C0", '<closingLaneReroute id="D0D1_0"/>')
    run = run_with(tmp_path, routes, closure, net=tiny.grid(4, 120, 2), plan=shunning("C0D0"))
    assert run.trips["v"]["arrivalLane"] == tiny.plain_trips(tmp_path / "tiny.sumocfg")["v"]["arrivalLane"] == "C2B2_1"


@pytest.mark.parametrize(("slow", "end"), [("B0C0", "C1D1_0"), ("B0B1", "A0B0_0")])
def test_the_traffic_and_not_advice_decides_where_a_via_rerouter_ends_a_trip(tmp_path, slow, end):
    """SUMO ends it on the via edge, unless the fastest way on from there leads back over the rerouter."""
    routes = '<trip id="v" depart="0" from="D3C3" to="C1D1" via="B1C1"/>'
    additional = rerouter("B1C1", '<viaProbReroute id="A0B0"/>')
    additional += f'<variableSpeedSign id="s" lanes="{slow}_0"><step time="0" speed="2"/></variableSpeedSign>'
    run = run_with(tmp_path, routes, additional, net=tiny.grid(4, 120), plan=meddle)
    assert "v" in run.rerouted
    assert run.trips["v"]["arrivalLane"] == tiny.plain_trips(tmp_path / "tiny.sumocfg")["v"]["arrivalLane"] == end


@pytest.mark.parametrize("rule", ["", 'disallow="passenger"'])
def test_an_arrival_edge_ends_where_a_rerouter_makes_it_end(tmp_path, rule):
    routes = f'<vehicle id="v" depart="5" arrivalEdge="3"><route edges="pre {tiny.SHORT}"/></vehicle>'
    net = tiny.network(
        {"p": (-600, 0), "s": (-400, 0), "a": (0, 0), "b": (200, 0), "c": (100, 200), "d": (400, 0), "t": (600, 0)},
        {"pre": "ps", "in": "sa", "ab": "ab", "bd": "bd", "ac": "ac", "cb": "cb", "out": "dt"},
    )
    closure = rerouter("in", f'<closingReroute id="ab" {rule}/>')
    run = run_with(tmp_path, routes + tiny.flow(1, begin_s=9), closure, "--device.rerouting.mode", "8", net=net)
    plain = tiny.plain_trips(tmp_path / "tiny.sumocfg", "--device.rerouting.mode", "8")
    assert run.trips["v"]["arrivalLane"] == plain["v"]["arrivalLane"] == "out_0"
    assert run.rerouted == ["car.0"]

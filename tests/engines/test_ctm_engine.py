"""The CTM engine on what scenarios hold, beside SUMO where SUMO says what is right."""

import gzip
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import tiny
from ctm_runs import entered, numbers, on_edge, simulate, start
from driving import drive, meddle

import bdrp_sumo
from bdrp_sumo.engines.ctm import world as ctm_world
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.scenarios import find_config

STEADY = '<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/>'
WHOLE = "pre " + tiny.SHORT


def assert_arrives_as_in_sumo(path, within_s, **options):
    run, sumo = simulate(path, **options), tiny.plain_trips(path)
    for key, within in (("arrival", within_s), ("depart", within_s), ("routeLength", 15)):
        ours = {name: float(trip[key]) for name, trip in run.trips.items()}
        assert ours == pytest.approx({name: float(trip[key]) for name, trip in sumo.items()}, abs=within)
    return run


@pytest.mark.parametrize(
    "stops",
    [
        '<stop lane="ab_0" endPos="100" duration="45" until="-1.000"/>',
        '<stop edge="in" until="200"/><stop edge="bd" endPos="50" duration="30" until="210"/>',
        '<stop edge="pre" until="90"/><stop edge="out" endPos="50" until="300"/>',
        '<stop edge="ab" endPos="20" duration="15"/><stop busStop="halt" duration="25"/>',
        '<stop parkingArea="lot" duration="100"/><stop edge="out" endPos="80" parking="true" until="400"/>',
        '<stop edge="pre" endPos="80" parking="true" duration="1"/>',
    ],
)
def test_stops_last_as_long_as_in_sumo(tmp_path, stops):
    places = '<busStop id="halt" lane="ab_0" startPos="80" endPos="110"/>'
    places += '<parkingArea id="lot" lane="in_0" startPos="80" endPos="110" roadsideCapacity="3"/>'
    routes = STEADY + tiny.flow(2, period_s=600, begin_s=10, inside=stops)
    assert_arrives_as_in_sumo(tiny.scenario(tmp_path, routes, additional=places), 9)


def test_the_timetable_of_a_route_counts_from_each_departure(tmp_path):
    routes = f'{STEADY}<route id="r" edges="{WHOLE}"><stop edge="ab" until="150"/></route>'
    routes += '<vehicle id="one" route="r" depart="50"/><flow id="f" route="r" begin="400" number="2" period="400"/>'
    assert_arrives_as_in_sumo(tiny.scenario(tmp_path, routes), 9)


@pytest.mark.parametrize("parking", [False, True])
def test_a_stop_blocks_its_lane_unless_it_parks(tmp_path, parking):
    stop = f'<stop edge="ab" endPos="100" duration="200" parking="{parking}"/>'
    routes = STEADY + tiny.flow(1, id="van", inside=stop) + tiny.flow(1, begin_s=20)
    run = assert_arrives_as_in_sumo(tiny.scenario(tmp_path, routes), 9)
    midway, counts = run.snapshots[6], run.counts[6]
    assert (midway.ids, counts.running) == (([], 1) if parking else (["van.0", "car.0"], 2))
    if not parking:
        assert midway.vehicles["position_m"] == pytest.approx([100, 92.5])
        assert midway.vehicles["speed_ms"].tolist() == [0, 0]
        assert midway.vehicles["halted_s"][0] == 0
    assert run.snapshots[-1].arrival_count.sum() == 2


def test_a_snapshot_shows_those_who_drive_queue_and_are_due(tmp_path):
    routes = STEADY + tiny.flow(30, period_s=5, departPos=0)
    run = simulate(tiny.scenario(tmp_path, routes), incidents=Incident(where="ab", end_s=200, divert=0))
    early, late = run.snapshots[1], run.snapshots[6]
    assert early.ids == [f"car.{index}" for index in range(12)]
    assert early.vehicles["on_road"].tolist() == [True] * 6 + [False] * 6
    assert on_edge(run, early, "pre")["position_m"] == pytest.approx([13.89 * 10, 13.89 * 5], abs=1)
    assert [run.network.edge_ids[edge] for edge in early.route(0)] == tiny.SHORT.split()
    queue = on_edge(run, late, "in")[:20]
    assert np.diff(queue["position_m"]) == pytest.approx([-7.5] * 19)
    assert (queue["speed_ms"] == 0).all()
    assert queue["halted_s"][0] == pytest.approx(180 - 600 / 13.89, abs=3)
    assert (np.diff(queue["halted_s"]) < 0).all()


def test_those_who_depart_at_once_keep_their_order_on_the_road(tmp_path):
    trips = (f'<trip id="{at_m}" depart="0" departPos="{at_m}" from="in" to="out"/>' for at_m in (10, 300, 150))
    assert list(simulate(tiny.scenario(tmp_path, STEADY + "".join(trips))).trips) == ["300", "150", "10"]


def test_a_reroute_is_driven_and_counted(tmp_path):
    run = simulate(
        tiny.scenario(tmp_path, tiny.flow(10), net=tiny.fork(lanes=2)),
        plan=lambda network, snapshot: meddle(network, snapshot) if snapshot.time_s == 0 else [],
    )
    assert (entered(run, "ac")[-1], entered(run, "ab")[-1]) == (10, 0)
    assert numbers(run, "rerouteNo") == [1] * 10


def test_endless_rerouting_keeps_stops_vias_and_lines(tmp_path, monkeypatch):
    monkeypatch.setattr(ctm_world, "_SPARE_EDGES", 0)  # So that the pool of routes is renewed again and again.
    ends = 'end="200" number="25" from="A0B0" to="D2D3"'
    routes = f"""<vType id="bus" vClass="bus"/>
        <flow id="via" {ends} via="A3B3"/><flow id="line" {ends} line="1"/><flow id="bus" {ends} type="bus"/>
        <flow id="stop" {ends}><stop edge="C1C2" duration="3"/><stop edge="B2A2" until="150"/></flow>
        <flow id="park" {ends}><stop edge="D0D1" duration="400" parking="true"/></flow>"""
    path = tiny.scenario(tmp_path, routes, net=tiny.grid(4, lanes=2))
    run = simulate(
        path, step_s=4, plan=lambda net, seen: meddle(net, seen) if seen.time_s % 20 == 0 and seen.time_s < 700 else []
    )
    assert run.counts[-1][:3] == (0, 0, 125)
    assert {name.split(".")[0] for name in run.rerouted} == {"via", "stop", "park"}
    assert len(run.rerouted) == sum(numbers(run, "rerouteNo")) > 200
    visited = {name: [] for name in run.trips}
    for snapshot in run.snapshots:
        for row, name in enumerate(snapshot.ids):
            route = snapshot.route(row)
            assert (run.network.turns(route[:-1], route[1:]) >= 0).all()
            assert run.network.edge_ids[route[-1]] == "D2D3"
            visited[name].append(run.network.edge_ids[route[0]])
    for name, edges in visited.items():
        kind = name.split(".")[0]
        assert {"via": {"A3B3"}, "stop": {"C1C2", "B2A2"}, "park": {"D0D1"}}.get(kind, set()) <= set(edges)
        assert kind != "park" or float(run.trips[name]["duration"]) > 400


@pytest.mark.parametrize("announced", [True, False])
def test_vehicles_wait_for_an_incident_and_none_jumps_it(tmp_path, announced):
    routes = tiny.flow(40) + tiny.flow(2, id="on", edges="bd out", begin_s=50)
    closed = Incident(where="bd", begin_s=20, end_s=1000, announced=announced, divert=0)
    run = simulate(tiny.scenario(tmp_path, routes), incidents=closed)
    assert run.counts[-1].arrived == 42
    assert {name for name, trip in run.trips.items() if float(trip["arrival"]) < 1000} == {"on.0", "on.1"}
    before, during, after = run.snapshots[0], run.snapshots[5], run.snapshots[-1]
    assert (len(before.restrictions), len(during.restrictions), len(after.restrictions)) == (announced, announced, 0)
    assert (during.lane_allow != run.network.lane_allow).any() == announced
    assert (before.lane_allow == after.lane_allow).all()


def test_a_closed_lane_leaves_the_other_open_and_a_slowed_road_is_slow(tmp_path):
    path = tiny.scenario(tmp_path, STEADY + tiny.flow(10, period_s=20), net=tiny.fork(lanes=2))
    usual_s, lane = numbers(simulate(path), "duration"), Incident(where="in_0")
    run = simulate(path, incidents=lane)
    assert numbers(run, "duration") == pytest.approx(usual_s, abs=3)
    assert {lane for each in run.snapshots for lane in on_edge(run, each, "in")["lane"]} == {
        run.network.lane_index["in_1"]
    }
    run = simulate(path, incidents=Incident(where="in", speed_ms=5, announced=False))
    length_m = run.network.length_m[run.network.edge_index["in"]]
    assert numbers(run, "duration") == pytest.approx(np.add(usual_s, length_m / 5 - length_m / 13.89), abs=4)
    assert (run.snapshots[2].lane_speed_ms == run.network.lane_speed_ms).all()


def test_speed_signs_act_as_in_sumo(tmp_path):
    sign = '<variableSpeedSign id="s" lanes="in_0"><step time="100" speed="5"/><step time="400"/></variableSpeedSign>'
    run = assert_arrives_as_in_sumo(tiny.scenario(tmp_path, STEADY + tiny.flow(3, period_s=220), additional=sign), 6)
    assert [each.lane_speed_ms.min() for each in run.snapshots[3:16:6]] == [13.89, 5, 13.89]


@pytest.mark.parametrize(
    ("edges", "closure"),
    [
        ("in", 'id="ab"'),
        ("in", 'id="bd" disallow="passenger"'),
        ("pre", 'id="in"'),
        ("cd", 'id="ab"'),
        ("cd", 'id="ab" allow="all"'),
        ("cd", 'id="ab"/><closingLaneReroute id="ab_0"'),
    ],
)
def test_rerouters_send_round_those_whom_sumo_sends_round(tmp_path, edges, closure):
    rerouter = f'<rerouter id="r" edges="{edges}"><interval begin="225" end="400"><closingReroute {closure}/>'
    routes = STEADY + tiny.flow(3, period_s=220)
    assert_arrives_as_in_sumo(tiny.scenario(tmp_path, routes, additional=rerouter + "</interval></rerouter>"), 9)


def test_trips_that_depart_during_a_closure_go_round_it(tmp_path):
    rerouter = '<rerouter id="r" edges="out"><interval begin="0" end="9000"><closingReroute id="ab" allow="bus"/>'
    routes = STEADY + '<flow id="f" from="pre" to="out" begin="5" number="2" period="100"/>'
    assert_arrives_as_in_sumo(tiny.scenario(tmp_path, routes, additional=rerouter + "</interval></rerouter>"), 9)


def test_trips_that_depart_during_an_incident_go_round_it_as_in_sumo(tmp_path):
    path = tiny.scenario(tmp_path, STEADY + '<flow id="f" from="pre" to="out" number="3" period="200"/>')
    closed = Incident(where="ab", begin_s=150, end_s=900, announced=False)
    theirs = drive(path, plan=None, settings=bdrp_sumo.Settings(incidents=[closed]))
    assert [name for name, route in theirs.routes.items() if "ac" in route] == ["f.1", "f.2"]
    arrivals_s = [float(trip["arrival"]) for trip in theirs.trips.values()]
    assert numbers(simulate(path, incidents=closed), "arrival") == pytest.approx(arrivals_s, abs=9)


def test_the_end_time_leaves_unfinished_and_undeparted_trips_on_record(tmp_path):
    routes = tiny.flow(400, period_s=0.5, id='a&b<c>"é', edges="in ab")
    path = tiny.scenario(tmp_path, routes, options={"begin": 10, "end": 100.2, "tripinfo-output": "theirs.xml"})
    outputs = ["--tripinfo-output", tmp_path / "mine.xml.gz", "--statistic-output", tmp_path / "stats.xml"]
    run = simulate(path, *outputs)
    counts, trips = run.counts[-1], run.trips.values()
    assert run.engine.time_s == 100.2
    assert min(counts[:3]) > 5
    assert sum(trip["depart"] == "-1.00" for trip in trips) == counts.waiting
    assert sum(trip["vaporized"] == "end" for trip in trips) == counts.waiting + counts.running
    last = run.trips['a&b<c>"é.150']
    assert float(last["departDelay"]) + float(last["duration"]) == pytest.approx(100.2 - 85)
    assert len(tiny.trips(gzip.open(tmp_path / "mine.xml.gz"))) == counts.arrived  # noqa: SIM115
    assert ElementTree.parse(tmp_path / "stats.xml").find("teleports").get("total") == "0"
    assert not (tmp_path / "theirs.xml").exists()


def test_what_is_not_modelled_is_named_once(tmp_path):
    routes = '<person id="p" depart="0"><walk edges="in ab"/><stop edge="ab" duration="5"/></person>'
    routes = routes + routes.replace('"p"', '"q"') + tiny.flow(2)
    additional = """<calibrator id="c" edge="in" pos="5"><flow begin="0" end="9" vehsPerHour="9"/></calibrator>
        <inductionLoop id="d" lane="in_0" pos="5" file="loop.xml"/>"""
    options = {"fcd-output": "fcd.xml", "lateral-resolution": 0.8, "load-state": "tiny.add.xml", "no-step-log": "true"}
    notes = " ".join(start(tiny.scenario(tmp_path, routes, additional=additional, options=options)).notes)
    for word in ("<person>", "<calibrator>", "load-state", "fcd-output", "inductionLoop", "lateral-resolution"):
        assert notes.count(word) == 1
    assert "step-log" not in notes
    assert start(tiny.scenario(tmp_path / "plain", net=tiny.fork(signal=True))).notes == []


@pytest.mark.parametrize(
    ("routes", "in_network", "named"),
    [
        (tiny.flow(2, departPos="last"), ("", ""), 'departPos="last"'),
        (tiny.flow(2, arrivalSpeed=0), ("", ""), "arrivalSpeed"),
        ('<vType id="t" decel="2" jmDriveAfterRedTime="5"/>', ("", ""), 'decel="2", jmDriveAfterRedTime'),
        ('<vType id="t"><carFollowing-IDM accel="1"/></vType>', ("", ""), "<carFollowing-IDM>"),
        ("", ('<edge id="ab"', '<edge bidi="ac" id="ab"'), "bidi"),
        ("", ('<lane id="ab_0"', '<lane changeLeft="bus" id="ab_0"'), "changeLeft"),
        ("", ("</net>", '<type id="t"><restriction vClass="truck" speed="3"/></type></net>'), "<restriction>"),
    ],
)
def test_nothing_is_ignored_in_silence(tmp_path, routes, in_network, named):
    notes = start(tiny.scenario(tmp_path, routes, net=tiny.fork().replace(*in_network))).notes
    assert [named in note for note in notes] == [True]


@pytest.mark.parametrize(
    ("departures", "more", "named"),
    [
        ([(0, 20), (0, 40)], "", False),
        ([(0, 20), (0, 20)], "", True),
        ([(0, 20), (2, 40)], "", True),
        ([(0, 20), (0, 40)], 'arrivalLane="0"', True),
    ],
)
def test_a_set_lane_is_named_unless_all_start_at_once_in_places_of_their_own(tmp_path, departures, more, named):
    routes = "".join(
        f'<trip id="{number}" depart="{time_s}" departPos="{at_m}" departLane="0" from="ab" to="out" {more}/>'
        for number, (time_s, at_m) in enumerate(departures)
    )
    assert ["departLane" in note for note in start(tiny.scenario(tmp_path, routes)).notes] == [True] * named


def test_nguyen_has_nothing_that_is_not_modelled():
    assert start(find_config("nguyen.sumocfg")).notes == []


def test_a_bus_lane_is_named_only_if_it_parts_the_car_lanes(tmp_path):
    for lane, notes in (("ab_0", []), ("ab_1", [True]), ("ab_2", [])):
        net = tiny.fork(lanes=3).replace(f'<lane id="{lane}"', f'<lane allow="bus" id="{lane}"')
        assert ["between two car lanes" in note for note in start(tiny.scenario(tmp_path, net=net)).notes] == notes


@pytest.mark.parametrize(
    "kind",
    [
        '<vType id="t" refId="crawler" length="9"/>',
        '<vType id="t" refId="crawler" vClass="bus" speedFactor="0.6"/>',
        '<vType id="t" speedDev="0" accel="3"><carFollowing-Krauss accel="0.1" sigma="0"/></vType>',
    ],
)
def test_inherited_and_nested_traits_of_a_type_count(tmp_path, kind):
    crawler = '<vType id="crawler" vClass="truck" sigma="0" speedDev="0" maxSpeed="9" accel="0.15"/>'
    path = tiny.scenario(tmp_path, crawler + kind + tiny.flow(1, type="t", departSpeed=0))
    assert assert_arrives_as_in_sumo(path, 6).engine.notes == []


@pytest.mark.parametrize(
    ("args", "named"),
    [
        (["--time-to-telport", "5"], "no option 'time-to-telport'. Did you mean 'time-to-teleport'"),
        (["--time-to-teleport", "soon"], "time-to-teleport cannot be 'soon'"),
        (["--tripinfo-output", "no/such/folder.xml"], "no such folder"),
        (["--scale", "1e12"], "too many"),
        (["--fcd-output", "cars.xml"], "does not model .*--fcd-output"),
    ],
)
def test_bad_options_are_named(tmp_path, args, named):
    with pytest.raises(BdrpError, match=named):
        start(tiny.scenario(tmp_path), *args)


def test_a_scenario_without_vehicles_ends_at_once(tmp_path):
    summary = bdrp_sumo.run(tiny.scenario(tmp_path, ""), out=tmp_path / "out", engine="ctm", strategy="none").summary
    assert (summary["arrived"], summary["unfinished"]) == (0, 0)


def test_the_seed_decides_and_the_step_does_not(tmp_path):
    path = tiny.scenario(tmp_path, tiny.flow(80, period_s=2), net=tiny.fork(signal=True))
    assert simulate(path, seed=1).trips == simulate(path, seed=1, step_s=7).trips != simulate(path, seed=2).trips


def test_a_run_loads_nothing_of_sumo_and_starts_no_process(tmp_path):
    code = f"""
import sys, bdrp_sumo
started = []
sys.addaudithook(lambda event, args: event == "subprocess.Popen" and started.append(args))
result = bdrp_sumo.run({str(tiny.scenario(tmp_path))!r}, out={str(tmp_path / "out")!r}, engine="ctm", strategy="none")
loaded = {{"libsumo", "traci", "sumolib", "scipy.sparse"}} & set(sys.modules)
print(result.summary["arrived"], started, sorted(loaded))"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "20 [] []\n"


def test_trips_are_routed_on_the_traffic_as_they_depart(tmp_path):
    trips = '<flow id="car" begin="0" number="200" period="3" from="pre" to="out"/>'
    long_red = ("--no-turnarounds", "--tls.red.time", "40", "--tls.cycle.time", "60")
    edges = {"bd": {"speed": 8}, "ac": {"length": 500}, "ab": {"length": 100}, "out": {"priority": 9}}
    config = tiny.scenario(tmp_path, trips, net=tiny.fork(signal=True, args=long_red, **edges))
    theirs, ours = (
        sum(float(trip["routeLength"]) > 1400 for trip in each.values())
        for each in (tiny.plain_trips(config), simulate(config, strategy="none").trips)
    )
    assert 40 < theirs < 190 and ours == pytest.approx(theirs, rel=0.3)

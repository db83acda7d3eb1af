"""What drivers do at a closed road by default. It is one rule, so both engines must give the same answers."""

import gzip
import os
import random
import re
from contextlib import closing
from pathlib import Path

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import Incident, Settings
from bdrp_sumo.engines.ctm import CtmEngine
from bdrp_sumo.engines.sumo import SumoEngine
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.fleet import Fleet

both_engines = pytest.mark.parametrize("engine", ["sumo", "ctm"])
FAR = {"bd": {"length": 600}}
"""Too far to walk from the fork."""


def run(config, *incidents, strategy="none", **settings):
    """The summary, the trips and the driven routes."""
    out = config.parent / "out"
    result = bdrp_sumo.run(config, out=out, overwrite=True, strategy=strategy, seed=1, incidents=incidents, **settings)
    vehicles = tiny.ElementTree.fromstring(gzip.decompress((out / "routes.xml.gz").read_bytes())).iter("vehicle")
    routes = {each.get("id"): list(each.iter("route"))[-1].get("edges") for each in vehicles}
    assert result.summary["teleports"] == 0
    return result.summary, tiny.trips(out / "tripinfo.xml"), routes


def put_out(summary):
    keys = ("diverted", "began_on_closure", "missed_a_call", "ended_short", "pulled_over")
    return {key: summary[key] for key in keys if summary[key]}


@both_engines
@pytest.mark.parametrize(
    ("incident", "lanes", "diverted"),
    [("ab", 2, 5), ("ab_0", 1, 5), ("ab_0", 2, 0), ("ab,speed_ms=5", 1, 0), ("ab,speed_ms=5,divert=1", 1, 5)],
)
def test_all_go_round_a_closed_road_and_none_round_one_that_can_be_driven(tmp_path, engine, incident, lanes, diverted):
    summary, _, routes = run(tiny.scenario(tmp_path, tiny.flow(5), net=tiny.fork(lanes=lanes)), incident, engine=engine)
    assert (summary["arrived"], summary["diverted"]) == (5, diverted)
    assert set(routes.values()) == {f"pre {tiny.LONG if diverted else tiny.SHORT}"}


@both_engines
@pytest.mark.parametrize(("strategy", "announced"), [("none", True), ("device", False), ("bdrp", False)])
def test_trips_with_business_on_the_road_hold_up_nobody(tmp_path, engine, strategy, announced):
    routes = """<trip id="home" depart="0" from="pre" to="ab"/>
        <trip id="from" depart="1" from="ab" to="out"/>
        <trip id="via" depart="3" from="pre" to="out" via="ab"/>
        <vehicle id="van" depart="6"><route edges="pre in ab bd out"/><stop lane="ab_0" duration="5"/></vehicle>
        <trip id="far" depart="9" from="pre" to="out" via="bd"/>"""
    config = tiny.scenario(tmp_path, routes + tiny.flow(3, begin_s=12))
    summary, _, driven = run(config, f"ab,announced={announced}", engine=engine, strategy=strategy)
    assert summary["arrived"] == 8
    assert (driven.pop("home"), driven.pop("from")) == ("pre in", "ab bd out")
    assert set(driven.values()) == {f"pre {tiny.LONG}"}
    assert put_out(summary) | {"diverted": 0} == {
        "diverted": 0,
        "began_on_closure": 1,
        "missed_a_call": 3,
        "ended_short": 1,
    }


@both_engines
@pytest.mark.parametrize("end_s", [500, float("inf")])
def test_who_has_no_way_and_far_to_go_pulls_over_and_lets_the_others_pass(tmp_path, engine, end_s):
    routes = '<vType id="lorry" vClass="truck"/>' + tiny.flow(6, id="lorry", type="lorry") + tiny.flow(5, begin_s=20)
    config = tiny.scenario(tmp_path, routes, net=tiny.fork(cd={"disallow": "truck"}, **FAR))
    summary, trips, _ = run(config, f"ab,end_s={end_s}", engine=engine)
    assert summary["ending"] == "finished"
    assert put_out(summary) == {"diverted": 5, "pulled_over": 6}
    arrivals_s = {name: float(trip["arrival"]) for name, trip in trips.items()}
    assert all(0 < arrivals_s[f"car.{number}"] < 250 for number in range(5))
    lorries_s = [arrivals_s[f"lorry.{number}"] for number in range(6)]
    assert all(500 < time_s < 700 for time_s in lorries_s) if end_s == 500 else lorries_s == [-1] * 6


@both_engines
def test_the_walk_from_the_barrier_is_part_of_the_trip(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(10), net=tiny.fork(out={"length": 280}))
    usual_s = run(config, engine=engine)[0]["mean_trip_s"]
    summary = run(config, "out", engine=engine)[0]
    assert summary["ended_short"] == summary["arrived"] == 10
    assert summary["mean_trip_s"] == pytest.approx(usual_s + 280 / 1.4 - 280 / 13.89, abs=20)


@both_engines
def test_a_stop_that_cannot_be_reached_still_takes_its_time(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(1, inside='<stop lane="ab_0" duration="300"/>'))
    longer_s = run(config, "ab", engine=engine)[0]["mean_trip_s"] - run(config, engine=engine)[0]["mean_trip_s"]
    assert 0 < longer_s < 40


@both_engines
def test_traffic_from_outside_waits_while_its_way_in_is_closed(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(3))
    trips = run(config, "pre,end_s=300", engine=engine)[1]
    assert all(300 <= float(trip["depart"]) < 320 for trip in trips.values())
    assert put_out(run(config, "pre", engine=engine)[0]) == {"began_on_closure": 3}


@pytest.mark.parametrize("mesosim", [False, True])
def test_a_walk_and_a_wait_take_time_but_are_not_among_the_scenarios_stops(tmp_path, mesosim):
    routes = """<vType id="lorry" vClass="truck"/><trip id="home" depart="0" from="pre" to="ab"/>
        <trip id="lorry" type="lorry" depart="3" from="pre" to="out"/>
        <trip id="via" depart="6" from="pre" to="out" via="in ab bd"/>
        <trip id="van" depart="9" from="pre" to="out"><stop lane="out_0" duration="5"/></trip>"""
    options = {"mesosim": mesosim, "stop-output": "stops.xml"}
    config = tiny.scenario(tmp_path, routes, net=tiny.fork(cd={"disallow": "truck"}, **FAR), options=options)
    trips = run(config, "ab,end_s=600,announced=false")[1]
    arrivals_s = {name: float(trip["arrival"]) for name, trip in trips.items()}
    assert max(arrivals_s["via"], arrivals_s["van"]) < 170 < arrivals_s["home"] < 600 < arrivals_s["lorry"]
    assert re.findall(r'<stopinfo id="(\w+)"', (tmp_path / "stops.xml").read_text()) == ["van"]


@both_engines
def test_nobody_walks_who_is_there_sooner_by_waiting(tmp_path, engine):
    summary, _, routes = run(tiny.scenario(tmp_path, tiny.flow(1, edges="pre in ab")), "ab,end_s=90", engine=engine)
    assert (routes, summary["ended_short"]) == ({"car.0": "pre in ab"}, 0)


@both_engines
def test_a_trip_foresees_only_a_closure_that_is_announced(tmp_path, engine):
    config = tiny.scenario(tmp_path, '<trip id="car" depart="20" from="A1B1" to="E1E2"/>', net=tiny.grid(5, 300))
    usual = "A1B1 B1C1 C1D1 D1E1 E1E2"
    assert run(config, "B1C1,announced=false,divert=0,end_s=200", engine=engine)[2]["car"] == usual
    route = run(config, "D1E1,announced=false", engine=engine)[2]["car"]
    assert route.startswith("A1B1 B1C1 C1D1 D1D") and route.endswith("E1E2")


@both_engines
def test_who_starts_on_a_closed_street_leaves_it_at_the_first_junction(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(1, edges="A1B1 B1C1 C1C2 C2B2"), net=tiny.grid())
    assert run(config, "A1B1", "B1C1", engine=engine)[2]["car.0"].startswith("A1B1 B1B")


@pytest.mark.parametrize("kind", [SumoEngine, CtmEngine])
def test_a_connected_driver_reports_the_road_that_turned_them_back_once(tmp_path, kind):
    config = read_config(tiny.scenario(tmp_path, tiny.flow(10)))
    settings = Settings(penetration=0.5, seed=1, incidents=(Incident(where="ab", announced=False),))
    fleet = Fleet(settings)
    network = read_network(config.net_file)
    reports = []
    with closing(kind(config, network, settings, tmp_path)) as engine:
        for time_s in range(10, 150, 10):
            engine.advance(time_s)
            seen = fleet.hide(engine.snapshot())[0]
            reports += [network.edge_ids[edge - 1] for edge in seen.vehicles["turned_back"] if edge]
    assert 0 < len(reports) < len(engine.put_out.diverted) == 10
    assert reports == ["ab" for number in range(10) if fleet.connected(f"car.{number}", "")]


@pytest.mark.parametrize("strategy", ["none", "device"])
def test_an_incident_hides_none_of_the_scenarios_own_closures(tmp_path, strategy):
    own = """<rerouter id="r" edges="ab">
        <interval begin="0" end="900"><closingReroute id="bd" disallow="truck"/></interval></rerouter>"""
    routes = """<vType id="lorry" vClass="truck"/><trip id="car" depart="5" from="pre" to="out"/>
        <trip id="lorry" type="lorry" depart="30" from="pre" to="out"/>"""
    config = tiny.scenario(tmp_path, routes, additional=own)
    summary, _, driven = run(config, "ac,begin_s=1,end_s=2", strategy=strategy, device_period_s=5)
    assert driven == {"car": f"pre {tiny.SHORT}", "lorry": f"pre {tiny.LONG}"}
    assert (put_out(summary), summary["warnings"]) == ({}, [])


def test_who_waits_in_the_lane_on_a_first_lap_drives_the_second_too(tmp_path):
    laps = "A0B0 B0B1 B1A1 A1A0 A0B0 B0C0"
    config = tiny.scenario(tmp_path, tiny.flow(2, edges=laps), net=tiny.grid(), options={"stop-output": "stops.xml"})
    trips = run(config, "B0B1,end_s=700,divert=0")[1]
    assert all(float(trip["arrival"]) > 750 for trip in trips.values())
    assert "<stopinfo" not in (tmp_path / "stops.xml").read_text()


def test_who_waits_in_the_lane_on_a_second_lap_stays_there(tmp_path):
    """Far from the origin, a point rounds to just behind its place, which SUMO takes for a whole lap."""
    nodes = {"a": (2039.7, 3278.6), "b": (1871.9, 3163.1), "c": (1977.7, 3090.3), "d": (1700, 3170), "e": (0, 0)}
    net = tiny.network(nodes, {name: tuple(name) for name in ("ab", "bc", "ca", "bd", "de")})
    config = tiny.scenario(tmp_path, tiny.flow(10, edges="ab bc ca ab bd"), net=net)
    summary, trips, _ = run(config, "bd,end_s=1000,divert=0")
    assert (summary["arrived"], (tmp_path / "out" / "sumo.log").read_text()) == (10, "")
    assert all(1000 < float(trip["arrival"]) < 1100 for trip in trips.values())


def test_waiting_in_the_lane_leaves_no_stop_and_keeps_a_lap_as_it_is(tmp_path):
    laps = "A0B0 B0B1 B1A1 A1A0 A0B0 B0C0 C0C1"
    options = {"stop-output": "stops.xml", "vehroute-output": "own.xml", "vehroute-output.exit-times": "true"}
    config = tiny.scenario(tmp_path, tiny.flow(3, edges=laps), net=tiny.grid(), options=options)
    summary, trips, routes = run(config, "B0C0,end_s=800,divert=0")
    assert (summary["arrived"], set(routes.values())) == (3, {laps})
    assert all(800 < float(trip["arrival"]) < 860 for trip in trips.values())
    assert "<stopinfo" not in (tmp_path / "stops.xml").read_text()


@pytest.mark.parametrize("seed", [0, 3, 4, 20, 22])
def test_whatever_is_closed_every_trip_ends_and_nobody_collides(tmp_path, seed):
    draw = random.Random(seed)
    net = tiny.grid(4, lanes=1 + seed % 2, args=("--no-internal-links",) if seed % 5 == 4 else ())
    edges = re.findall(r'<edge id="(\w+)"', net)
    closed = draw.sample(edges, 8)
    trips = []
    for number in range(60):
        start, end, call = draw.sample([*edges, *closed, *closed], 3)
        via = f'via="{call}"' if number % 3 == 0 else ""
        stop = f'<stop lane="{call}_0" endPos="60" duration="5"/>' if number % 3 == 1 else ""
        trips.append(f'<trip id="{number}" depart="{3 * number}" from="{start}" to="{end}" {via}>{stop}</trip>')
    incidents = [
        f"{edge}{draw.choice(['', '', '_0'])},begin_s={draw.uniform(0, 120):.1f},end_s={draw.randrange(150, 500)},"
        f"announced={draw.random() < 0.5}"
        for edge in closed
    ]
    config = tiny.scenario(tmp_path, "".join(trips), net=net, options={"mesosim": str(seed % 7 == 6)})
    strategy = ("device", "none", "dsp")[seed % 3]
    summary = run(config, *incidents, strategy=strategy, engine="ctm" if seed % 4 == 3 else "sumo")[0]
    assert (summary["ending"], summary["arrived"]) == ("finished", 60)
    assert summary["end_s"] < 1200


@pytest.mark.skipif(not os.environ.get("BDRP_SHARED"), reason="It needs the scenarios.")
def test_who_waits_just_beyond_a_junction_is_not_put_back_into_it(tmp_path):
    """SUMO would abort at the end of that trip."""
    config = Path(os.environ["BDRP_SHARED"], "days", "monaco", "run.sumocfg")
    closure = "10174#1,begin_s=270,end_s=1130,announced=false,divert=1"
    settings = {"strategy": "device", "device_window_s": 60, "device_threshold": 1.1, "penetration": 0.2, "satnav": 0.3}
    assert bdrp_sumo.run(config, out=tmp_path, seed=109, incidents=[closure], **settings).summary["unfinished"] == 0

"""Incidents in real SUMO."""

import math

import pytest
import tiny
from driving import drive, meddle

from bdrp_sumo.engines.incidents import incident_restrictions
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model import classes
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings

NO_INSIDES = ("--no-turnarounds", "--no-internal-links")


def closed(where="ab", begin_s=60, end_s=800, strategy="none", **more):
    """Nobody goes round it by themselves."""
    incident = Incident(where=where, begin_s=begin_s, end_s=end_s, divert=0, **more)
    return Settings(strategy=strategy, incidents=(incident,))


def entries_s(run, edge):
    """When vehicles left the edge before this one."""
    passing = {name: route.index(edge) for name, route in run.routes.items() if edge in route[1:]}
    return sorted(float(run.exits[name][place - 1]) for name, place in passing.items())


def assert_all_arrive_unharmed(run, vehicles):
    assert (run.counts.arrived, run.counts.teleports, len(run.trips)) == (vehicles, 0, vehicles)
    assert not any(trip["vaporized"] for trip in run.trips.values())
    assert run.log == ""


@pytest.mark.parametrize("vclass", ["passenger", "ignoring"])
@pytest.mark.parametrize("where", ["ab", "out"])
def test_a_queue_over_several_roads_waits_out_a_long_closure(tmp_path, vclass, where):
    routes = f'<vType id="t" vClass="{vclass}"/>' + tiny.flow(100, type="t")
    run = drive(tiny.scenario(tmp_path, routes), plan=None, settings=closed(where, 100))
    assert_all_arrive_unharmed(run, 100)
    entries = entries_s(run, where)
    assert not [time_s for time_s in entries if 100 <= time_s < 800]
    assert any(800 <= time_s <= 802 for time_s in entries)
    during = next(each for each in run.snapshots if each.time_s == 780)
    assert during.vehicles["halted_s"].max() > 660
    assert set(during.vehicles["edge"]) <= {
        run.network.edge_index[e] for e in f"pre {tiny.SHORT}".split(f" {where}")[0].split()
    }


@pytest.mark.parametrize(("early_s", "passes"), [(2, True), (0, False)])
def test_a_closure_begins_on_the_second(tmp_path, early_s, passes):
    config = tiny.scenario(tmp_path, tiny.flow(1))
    (free_s,) = entries_s(drive(config, plan=None), "ab")
    run = drive(config, plan=None, settings=closed("ab", free_s + early_s, 100))
    assert_all_arrive_unharmed(run, 1)
    assert entries_s(run, "ab") == [pytest.approx(free_s if passes else 101, abs=1)]


def test_those_stuck_behind_the_queue_wait_too(tmp_path):
    routes = tiny.flow(3) + tiny.flow(90, id="other", edges=f"pre {tiny.LONG}", begin_s=10)
    assert_all_arrive_unharmed(drive(tiny.scenario(tmp_path, routes), plan=None, settings=closed(begin_s=0)), 93)


def test_a_jam_elsewhere_still_teleports(tmp_path):
    blocker = tiny.flow(1, id="blocker", edges="ac cd", inside='<stop lane="ac_0" endPos="100" duration="700"/>')
    routes = blocker + tiny.flow(1, edges="in ab") + tiny.flow(1, id="stuck", edges="ac cd", begin_s=5)
    run = drive(tiny.scenario(tmp_path, routes), plan=None, settings=closed(begin_s=0))
    assert run.counts.teleports == 1 and "'stuck.0'" in run.log


@pytest.mark.parametrize("strategy", ["none", "device"])
@pytest.mark.parametrize("meso", ["false", "true"])
def test_who_departs_on_it_drives_off_and_who_has_no_other_way_waits(tmp_path, strategy, meso):
    routes = """<trip id="to" depart="70" from="pre" to="bd"/><trip id="from" depart="71" from="ab" to="out"/>
        <vehicle id="on" depart="72" departLane="0"><route edges="ab bd"/></vehicle>
        <flow id="f" begin="80" number="2" period="9" from="in" to="ab"/>"""
    run = drive(tiny.scenario(tmp_path, routes), "--mesosim", meso, plan=None, settings=closed(strategy=strategy))
    assert_all_arrive_unharmed(run, 5)
    assert {name for name, trip in run.trips.items() if 800 < float(trip["arrival"]) < 900} == {"to", "f.0", "f.1"}


@pytest.mark.parametrize("insists", [{"departLane": "1"}, {"departLane": "random"}, {"departSpeed": "13"}])
@pytest.mark.parametrize("speed_ms", [0, 2])
def test_a_departure_that_insists_on_a_lane_or_speed_does_not_abort_sumo(tmp_path, insists, speed_ms):
    named = tiny.element("flow", {"id": "named", "route": "r", "begin": 70, "number": 2, "period": 5, **insists})
    additional = f"""<routeDistribution id="r"><route id="r0" edges="ab bd"/></routeDistribution>{named}
        <inductionLoop id="d" lane="bd_0" pos="9" file="loop.xml"/>"""
    routes = tiny.flow(2, edges="ab bd", begin_s=70, **insists) + tiny.flow(1, id="far", begin_s=70, departLane=1)
    config = tiny.scenario(tmp_path, routes, additional=additional, net=tiny.fork(lanes=2, args=NO_INSIDES))
    run = drive(config, plan=None, settings=closed(end_s=200, speed_ms=speed_ms))
    assert_all_arrive_unharmed(run, 5)
    assert (float(run.trips["car.0"]["depart"]) >= 200) == (speed_ms == 0)
    assert run.trips["far.0"]["departLane"] == "pre_1" and (tmp_path / "loop.xml").exists()


def test_who_is_to_start_from_a_standstill_does_so_before_and_after_a_closure(tmp_path):
    routes = tiny.flow(2, edges="ab bd", period_s=90, departSpeed=0)
    run = drive(tiny.scenario(tmp_path, routes, net=tiny.fork(args=NO_INSIDES)), plan=None, settings=closed(end_s=200))
    assert_all_arrive_unharmed(run, 2)
    assert {float(trip["depart"]): float(trip["departSpeed"]) for trip in run.trips.values()} == {0: 0, 200: 0}


def test_fast_traffic_meets_a_closure_without_a_crash(tmp_path):
    net = tiny.fork(lanes=2, **{edge: {"speed": 36} for edge in ("pre", "in", "ab", "bd", "out")})
    routes = tiny.flow(100, period_s=1, departLane="free", departSpeed="max")
    for begin_s in (40, 41, 47):
        run = drive(tiny.scenario(tmp_path, routes, net=net), plan=None, settings=closed("bd", begin_s, 90))
        assert_all_arrive_unharmed(run, 100)
        assert not [time_s for time_s in entries_s(run, "bd") if begin_s <= time_s < 90]


@pytest.mark.parametrize("announced", [True, False])
@pytest.mark.parametrize(
    "args", [(), ("--no-internal-links",), ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20")]
)
def test_the_device_goes_round(tmp_path, announced, args):
    config = tiny.scenario(tmp_path, tiny.flow(60, period_s=5), net=tiny.fork(args=("--no-turnarounds", *args)))
    run = drive(config, plan=None, settings=closed(strategy="device", announced=announced))
    assert_all_arrive_unharmed(run, 60)
    assert run.end_s < 500


@pytest.mark.parametrize("lanes", [1, 2])
def test_a_strategy_frees_the_head_of_the_queue(tmp_path, lanes):
    def late(network, snapshot):
        return meddle(network, snapshot) if snapshot.time_s >= 150 else []

    run = drive(tiny.scenario(tmp_path, tiny.flow(30), net=tiny.fork(lanes=lanes)), plan=late, settings=closed())
    assert_all_arrive_unharmed(run, 30)
    assert run.end_s < 400 and not run.refused


@pytest.mark.parametrize("strategy", ["none", "device"])
def test_one_closed_lane_leaves_the_other(tmp_path, strategy):
    config = tiny.scenario(tmp_path, tiny.flow(30), net=tiny.fork(lanes=2))
    run = drive(config, plan=None, settings=closed("ab_0", 0, math.inf, strategy))
    assert_all_arrive_unharmed(run, 30)
    lanes = {run.network.lane_ids[lane] for each in run.snapshots for lane in each.vehicles["lane"] if lane >= 0}
    assert "ab_1" in lanes and "ab_0" not in lanes and len(entries_s(run, "ab")) == 30


@pytest.mark.parametrize(("strategy", "waits"), [("none", True), ("device", False)])
def test_closing_the_only_lane_for_a_turn(tmp_path, strategy, waits):
    links = (
        '<connection from="in" to="ab" fromLane="0" toLane="0"/><connection from="in" to="ac" fromLane="1" toLane="0"/>'
    )
    config = tiny.scenario(tmp_path, tiny.flow(30), net=tiny.fork(lanes=2, connections=links))
    run = drive(config, plan=None, settings=closed("in_0", 0, 500, strategy))
    assert_all_arrive_unharmed(run, 30)
    assert (run.end_s > 500) == waits


@pytest.mark.parametrize("announced", [True, False])
def test_only_announced_incidents_show_in_snapshots(tmp_path, announced):
    incidents = (
        Incident(where="ac", begin_s=45, end_s=100, announced=announced),
        Incident(where="ab", begin_s=45, end_s=100, speed_ms=3, announced=announced),
    )
    run = drive(tiny.scenario(tmp_path), plan=None, settings=Settings(incidents=incidents))
    ab, ac = run.network.lane_index["ab_0"], run.network.lane_index["ac_0"]
    seen = [(s.lane_speed_ms[ab], bool(s.lane_allow[ac] & classes.MOTOR), len(s.restrictions)) for s in run.snapshots]
    usual = (13.89, True, 0)
    assert seen[1:5] == ([(13.89, True, 2), (3, False, 2), (3, False, 2), usual] if announced else [usual] * 4)
    on_it = run.snapshots[3].vehicles[run.snapshots[3].vehicles["lane"] == ab]
    assert 0 < on_it["speed_ms"].max() < 4


def test_a_sign_keeps_its_say_during_and_after_a_slowdown(tmp_path):
    sign = '<variableSpeedSign id="s" lanes="ab_0"><step time="50" speed="9"/></variableSpeedSign>'
    run = drive(tiny.scenario(tmp_path, additional=sign), plan=None, settings=closed("ab", 20, 100, speed_ms=3))
    assert [each.lane_speed_ms[run.network.lane_index["ab_0"]] for each in run.snapshots[:5]] == [13.89, 3, 3, 3, 9]


def test_overlapping_closures_and_a_late_begin(tmp_path):
    spans = [(0, 1100), (1050, 1200), (1200, 1250)]
    settings = Settings(
        incidents=tuple(Incident(where="ab", begin_s=begin, end_s=end, divert=0) for begin, end in spans)
    )
    config = tiny.scenario(tmp_path, tiny.flow(5, begin_s=1000), options={"begin": 1000})
    run = drive(config, plan=None, settings=settings)
    assert_all_arrive_unharmed(run, 5)
    assert 1250 <= entries_s(run, "ab")[0] <= 1252


def test_an_incident_needs_a_place_and_a_span(tmp_path):
    network = drive(tiny.scenario(tmp_path), until_s=0).network
    with pytest.raises(BdrpError, match=r"'outt'.*Did you mean 'out'"):
        incident_restrictions(network, [Incident(where="outt")])
    with pytest.raises(BdrpError, match="end after"):
        incident_restrictions(network, [Incident(where="ab", begin_s=5, end_s=5)])

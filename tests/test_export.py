"""What `export` writes, held against plain SUMO."""

import json
import shutil
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import sumolib
import tiny

from bdrp_sumo import Incident, run
from bdrp_sumo.cli.main import main
from bdrp_sumo.inputs.sumo_programs import run_tool

V1 = Path(__file__).parent / "promises" / "v1" / "batch"
MEASURED = ("departDelay", "duration", "routeLength", "stopTime")
EXACT = '<vType id="DEFAULT_VEHTYPE" sigma="0"/>'
SLOWED = '<variableSpeedSign id="s" lanes="ab_0"><step time="20" speed="2"/></variableSpeedSign>'
STOPS = """<busStop id="halt" lane="out_0" endPos="80"/><vType id="bus" vClass="bus" sigma="0"/>
<route id="line" edges="pre in ab bd out"><stop busStop="halt" until="140"/></route>
<flow id="bus" type="bus" route="line" line="7" begin="5" number="2" period="60"/>
<inductionLoop id="loop" lane="in_0" pos="5" file="../counts.xml"/><include href="deep/more.xml"/>"""
MIXED = f"""<vTypeDistribution id="mix"><vType id="小车" sigma="0"/><vType id="van" sigma="0" length="7"/>
</vTypeDistribution>
<routeDistribution id="either"><route id="long" edges="in ac cd out"><stop edge="cd" duration="9"/></route>
<route id="short" edges="pre in"/></routeDistribution>
<person id="rider" depart="0" departPos="70"><stop busStop="halt" duration="1"/><ride to="out" lines="7"/></person>
<flow id="f" type="mix" begin="0" number="8" period="1" from="pre" to="out" departSpeed="max"/>
<flow id="any" route="either" begin="1" number="6" period="7"/>
<flow id="laps" begin="2" number="2" period="99"><route edges="ac cd"><stop edge="cd" until="70"/></route></flow>
<interval begin="10" end="70"><flow id="shops" number="3" from="pre" to="out">
<stop edge="in" endPos="90" until="75" parking="true"/></flow></interval>
<trip id="=via" depart="00:00:30" from="pre" to="out" via="ac"/>
<vehicle id="late" depart="40" departEdge="1">
<route edges="pre {tiny.LONG}"><stop edge="ac" until="90"/></route></vehicle>"""


def export(folder, out):
    assert main(["export", str(folder), "--out", str(out)]) == 0
    return out


def live_and_replayed(config, tmp_path, **changes):
    """The export is moved, and the scenario deleted, before plain SUMO runs it."""
    result = run(config, out=tmp_path / "run", **{"strategy": "none"} | changes)
    moved = export(result.folder, tmp_path / "export").rename(tmp_path / "moved")
    shutil.rmtree(config.parent)
    run_tool("sumo", ["-c", moved / "run.sumocfg", "--vehroute-output", tmp_path / "routes.xml"])
    return result, tiny.trips(result.folder / "tripinfo.xml"), tiny.trips(moved / "replay-tripinfo.xml")


def assert_alike(live, replayed, keys=MEASURED):
    assert live.keys() == replayed.keys()
    for name, trip in live.items():
        assert trip["vType"] == replayed[name]["vType"]
        for key in keys:
            assert float(replayed[name][key]) == pytest.approx(float(trip[key]), abs=1.01), (name, key)


def mixed(tmp_path, **options):
    config = tiny.scenario(tmp_path / "in" / "town", MIXED, additional=EXACT + STOPS, options=options)
    config.with_name("deep").mkdir()
    sign = (
        '<additional><variableSpeedSign id="s" lanes="cd_0"><step time="0" speed="9"/></variableSpeedSign></additional>'
    )
    (config.with_name("deep") / "more.xml").write_text(sign)
    return config


def roads(folder):
    content = json.loads((folder / "roads.geojson").read_text(encoding="utf-8"))
    return content, {feature["properties"]["edge"]: feature for feature in content["features"]}


@pytest.mark.parametrize("options", [{}, {"end": 50}, {"scale": 2}])
def test_plain_sumo_replays_types_stops_and_wished_departures(tmp_path, options):
    _, live, replayed = live_and_replayed(mixed(tmp_path, **options), tmp_path)
    # Vehicles that are due within one step may get in in another order.
    assert_alike(live, replayed, ["routeLength"] if "scale" in options else MEASURED)
    assert {trip["vType"] for trip in live.values()} >= {"小车", "van", "bus"}
    assert b'<personinfo id="rider"' in (tmp_path / "moved" / "replay-tripinfo.xml").read_bytes()
    assert {path.name for path in tmp_path.iterdir()} == {"in", "run", "moved", "routes.xml"}


def test_a_run_on_the_ctm_is_replayed_with_its_routes_and_stops(tmp_path, capsys):
    slow = Incident(where="ab", speed_ms=1, begin_s=20)
    result, live, replayed = live_and_replayed(
        mixed(tmp_path), tmp_path, engine="ctm", strategy="dsp", incidents=[slow]
    )
    assert live.keys() == replayed.keys() and float(replayed["shops.2"]["stopTime"]) > 0
    driven = {
        each.get("id"): each[0].get("edges") for each in ElementTree.parse(tmp_path / "routes.xml").iter("vehicle")
    }
    advised = dict(zip(result.reroutes["vehicle"], result.reroutes["new_route"], strict=True))
    assert advised and all(driven[name].startswith(("pre in", "in")) for name in advised)
    assert all(driven[name].endswith(route) for name, route in advised.items())
    assert "CTM" in capsys.readouterr().err


@pytest.mark.parametrize("strategy", ["device", "dsp"])
def test_rerouted_vehicles_drive_their_new_routes_past_the_same_incidents(tmp_path, strategy):
    incidents = [
        Incident(where="ab", speed_ms=2, begin_s=20, end_s=200),
        Incident(where="bd", begin_s=300, end_s=500),
    ]
    late = tiny.flow(2, id="late", begin_s=400, edges="ab bd out")
    config = tiny.scenario(tmp_path / "in", EXACT + tiny.flow(20) + late)
    result, live, replayed = live_and_replayed(
        config, tmp_path, strategy=strategy, incidents=incidents, device_window_s=5
    )
    assert result.summary["reroutes"] > 0
    assert_alike(live, replayed, ["routeLength"])
    assert [float(trip["duration"]) for trip in replayed.values()] == pytest.approx(
        [float(live[name]["duration"]) for name in replayed], rel=0.06
    )
    assert {trip["rerouteNo"] for trip in replayed.values()} == {"0"}


def test_routes_are_whole_under_mesosim(tmp_path):
    config = tiny.scenario(tmp_path / "in", tiny.flow(10), additional=SLOWED, options={"mesosim": "true"})
    result, live, replayed = live_and_replayed(config, tmp_path, strategy="dsp")
    assert "in" in result.reroutes["edge"]
    assert_alike(live, replayed)


def test_a_vehicle_parks_where_a_rerouter_sent_it(tmp_path):
    areas = "".join(f'<parkingArea id="{e}" lane="{e}_0" endPos="100" roadsideCapacity="1"/>' for e in ("ab", "ac"))
    areas += """<rerouter id="r" edges="in"><interval end="999"><parkingAreaReroute id="ab" visible="true"/>
    <parkingAreaReroute id="ac" visible="true"/></interval></rerouter>"""
    demand = EXACT + tiny.flow(2, period_s=60, inside='<stop parkingArea="ab" duration="150"/>')
    _, live, replayed = live_and_replayed(tiny.scenario(tmp_path / "in", demand, additional=areas), tmp_path)
    assert live["car.1"]["rerouteNo"] != "0"
    assert_alike(live, replayed)


def test_roads_lie_where_sumo_puts_them_on_earth(tmp_path):
    nodes = {"a": (114.28, 30.58), "b": (114.29, 30.585)}
    net = tiny.network(nodes, {"-1#0": ("a", "b", {"name": '中山"大道'})}, args=["--proj.utm"])
    config = tiny.scenario(tmp_path / "in", tiny.flow(3, edges="-1#0"), net=net)
    content, found = roads(export(run(config, strategy="none", out=tmp_path / "run").folder, tmp_path / "export"))
    theirs = sumolib.net.readNet(str(config.with_name("tiny.net.xml")))
    points = found["-1#0"]["geometry"]["coordinates"]
    assert np.allclose(points, [nodes["a"], nodes["b"]], atol=1e-4, rtol=0) and "crs" not in content
    assert np.allclose(points[0], theirs.convertXY2LonLat(*theirs.getEdge("-1#0").getRawShape()[0]), atol=1e-4, rtol=0)
    assert (found["-1#0"]["properties"]["name"], found["-1#0"]["properties"]["flow"]) == ('中山"大道', 3)


def test_edge_data_and_speeds_agree_with_sumos_own(tmp_path):
    own = '<edgeData id="own" file="own.xml" period="60"/>'
    config = tiny.scenario(tmp_path / "in", tiny.flow(30), additional=SLOWED + own)
    out = export(run(config, strategy="none", step_s=2, out=tmp_path / "run").folder, tmp_path / "export")
    ours, theirs = (ElementTree.parse(path) for path in (out / "edgedata.xml", config.with_name("own.xml")))
    for road in ("ab", "out"):
        mine, sumos = (tree.find(f"interval[@begin='180.00']/edge[@id='{road}']") for tree in (ours, theirs))
        for key in ("speed", "density", *["speedRelative"] * (road == "out")):  # Ours ignores speed signs.
            assert float(mine.get(key)) == pytest.approx(float(sumos.get(key)), rel=0.12), (road, key)
    assert sum(int(edge.get("left")) for edge in ours.iterfind(".//edge[@id='ab']")) == 30
    samples = [
        (float(each.get("speed", 0)), float(each.get("sampledSeconds")))
        for each in theirs.iterfind(".//edge[@id='ab']")
    ]
    mean_ms = np.average(np.array(samples)[:, 0], weights=np.array(samples)[:, 1])
    content, found = roads(out)
    assert found["ab"]["properties"]["speed_kmh"] == pytest.approx(3.6 * mean_ms, rel=0.1)
    assert found["ab"]["properties"]["congested_min"] > 0 and found["ac"]["properties"]["speed_kmh"] is None
    assert "metres" in content["description"] and "crs" in content


def test_a_batch_has_the_changes_from_its_reference(tmp_path):
    config = tiny.scenario(tmp_path / "in", tiny.flow(20), additional=SLOWED)
    runs = []
    for strategy, seed in product(("device", "none"), (1, 2)):
        run(config, strategy=strategy, seed=seed, device_window_s=5, out=tmp_path / "batch" / "runs" / f"{len(runs)}")
        runs.append({"name": f"{len(runs)}", "labels": {"scenario": "tiny", "strategy": strategy, "seed": seed}})
    (tmp_path / "batch" / "batch.json").write_text(json.dumps({"format_version": 1, "kind": "compare", "runs": runs}))
    out = export(tmp_path / "batch", tmp_path / "export")
    short, long = (roads(out)[1][name]["properties"] for name in ("ab", "ac"))
    assert (short["none_flow"], long["none_flow"]) == (20, 0) and "none_flow_change" not in short
    assert long["device_flow_change"] == long["device_flow"] == -short["device_flow_change"] > 0
    assert (out / "none" / "run.sumocfg").exists() and (out / "device" / "edgedata.xml").exists()


def test_an_old_folder_gives_what_it_has_and_says_what_it_lacks(tmp_path, capsys):
    out = export(V1, tmp_path / "export")
    assert roads(out)[1]["out"]["properties"]["bdrp_flow"] == 24
    assert ElementTree.parse(out / "bdrp" / "edgedata.xml").find(".//edge").get("density")
    said = capsys.readouterr().err
    assert "no speeds" in said and "no run.sumocfg" in said and not list(out.rglob("*.sumocfg"))


def test_a_run_without_its_trips_still_gives_its_roads(tmp_path, capsys):
    folder = run(tiny.scenario(tmp_path / "in", tiny.flow(2)), strategy="none", out=tmp_path / "run").folder
    (folder / "tripinfo.xml").unlink()
    assert roads(export(folder, tmp_path / "export"))[1]["out"]["properties"]["flow"] == 2
    assert "no run.sumocfg" in capsys.readouterr().err


def test_inputs_that_lie_in_the_runs_folder_move_with_it(tmp_path, monkeypatch):
    config = tiny.scenario(tmp_path / "in")
    monkeypatch.chdir(tiny.scenario(tmp_path / "run", tiny.flow(2)).parent)
    run(config, strategy="none", out=".", sumo_args=["-r", "tiny.rou.xml"])
    monkeypatch.chdir(tmp_path)
    out = export(Path("run").rename("moved"), tmp_path / "export")
    assert len(ElementTree.parse(out / "driven.rou.xml").findall("vehicle")) == 2


def test_a_changed_scenario_is_not_replayed_and_nothing_is_overwritten(tmp_path, capsys):
    folder = run(tiny.scenario(tmp_path / "in", tiny.flow(2)), strategy="none", out=tmp_path / "run").folder
    tiny.scenario(tmp_path / "in", tiny.flow(3))
    out = export(folder, tmp_path / "export")
    assert "changed since the run" in capsys.readouterr().err and not (out / "run.sumocfg").exists()
    for source, target, cause in (
        (folder, out, "not empty"),
        (folder, out / "README.txt", "Cannot export"),
        (out, tmp_path / "other", "holds no results"),
    ):
        assert main(["export", str(source), "--out", str(target)]) == 1
        assert cause in capsys.readouterr().err


def test_included_files_read_and_write_in_their_own_folders(tmp_path):
    includes = '<include href="ab/x.xml"/><include href="bd/x.xml"/>'
    config = tiny.scenario(tmp_path / "in, too", EXACT + tiny.flow(2, speedFactor=1), additional=includes)
    for edge, speed_ms in (("ab", 3), ("bd", 9)):
        (folder := config.parent / edge).mkdir()
        sign = f'<variableSpeedSign id="{edge}" lanes="{edge}_0" file="steps.xml"/>'
        loop = f'<inductionLoop id="{edge}" lane="{edge}_0" pos="5" file="loops.xml"/>'
        (folder / "x.xml").write_text(f"<additional>{sign}{loop}</additional>")
        (folder / "steps.xml").write_text(f'<additional><step time="0" speed="{speed_ms}"/></additional>')
    routes = ["--route-files", str(config.with_name("tiny.rou.xml"))]
    on_ctm = run(config, out=tmp_path / "ctm", strategy="none", engine="ctm")
    result, live, replayed = live_and_replayed(config, tmp_path, sumo_args=routes)
    assert_alike(live, replayed)
    assert len(list((tmp_path / "moved").glob("replay-*loops.xml"))) == 2
    assert on_ctm.summary["mean_trip_s"] == pytest.approx(result.summary["mean_trip_s"], rel=0.1)


def test_persons_ride_the_same_buses_and_their_cars_drive_the_same_routes(tmp_path, capsys):
    stops = '<busStop id="a" lane="pre_0" endPos="40"/><busStop id="b" lane="out_0" endPos="150"/>'
    timetable = '<stop busStop="a" until="60"/><stop busStop="b" until="170"/>'
    routes = f"""{EXACT}<vType id="bus" vClass="bus" sigma="0"/>
    <route id="r" edges="pre {tiny.SHORT}">{timetable}</route>
    <flow id="L" type="bus" route="r" line="L" begin="0" number="3" period="500"/>
    <personFlow id="rider" begin="0" number="3" period="500">
    <personTrip from="pre" to="out" modes="public"/></personFlow>
    <person id="driver" depart="200"><personTrip from="pre" to="out" modes="car"/></person>"""
    net = tiny.fork(args=("--no-turnarounds", "--walkingareas"))
    config = tiny.scenario(tmp_path / "in", routes, net=net, additional=stops)
    crawl = Incident(where="ab", begin_s=205, end_s=400, speed_ms=1)
    result, live, replayed = live_and_replayed(config, tmp_path, strategy="dsp", incidents=[crawl])
    assert "driver_0" in result.reroutes["vehicle"]
    assert_alike(live, replayed, ("routeLength",))
    ours, theirs = (
        sorted(ride.get("vehicle") for ride in ElementTree.parse(path).iter("ride"))
        for path in (result.folder / "tripinfo.xml", tmp_path / "moved" / "replay-tripinfo.xml")
    )
    assert ours == theirs == ["L.0", "L.1", "L.2", "driver_0"]
    assert "no file defines" not in capsys.readouterr().err


def test_a_van_that_left_out_a_stop_for_a_closure_does_so_in_the_replay(tmp_path):
    stops = '<stop lane="ab_0" duration="50"/><stop lane="out_0" duration="20"/>'
    config = tiny.scenario(tmp_path / "in", EXACT + tiny.flow(1, inside=stops))
    _, live, replayed = live_and_replayed(config, tmp_path, strategy="none", incidents=["ab"])
    assert float(live["car.0"]["stopTime"]) == pytest.approx(50 + 20, abs=1)  # The first is made up for.
    assert_alike(live, replayed, ["routeLength", "stopTime"])

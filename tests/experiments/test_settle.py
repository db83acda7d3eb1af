"""`settle` keeps a scenario but for its routes, and a verdict tells when it is needed."""

import re
import shutil
from xml.etree import ElementTree

import pytest
import tiny
from tiny import LONG, SHORT

from bdrp_sumo import Settings, run
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.equilibrium.assignment import Outcome
from bdrp_sumo.experiments.equilibrium.day_to_day import Day, Learning, has_settled
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.judging.conditions import is_unsettled
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.running.provenance import provenance_of

ADDITIONAL = """<vType id="coach" vClass="bus"/><vType id="lorry" vClass="truck"/>
<busStop id="stop" lane="bd_0" startPos="50" endPos="80"/>
<inductionLoop id="loop" lane="in_0" pos="5" file="out/loop.xml"/>"""
DEMAND = (
    tiny.flow(1, id="bus", type="coach", line="7", inside='<stop busStop="stop" duration="9"/>')
    + '<trip id="lorry" type="lorry" depart="0" from="pre" to="out"/>'
    + tiny.flow(60, period_s=2)
)


def red_light():
    return tiny.fork(signal=True, args=("--no-turnarounds", "--tls.red.time", "70", "--tls.cycle.time", "90"))


def unsettled(config, out):
    result = run(config, out=out, strategy="none", engine="sumo")
    return is_unsettled(StoredRun(result.folder, result.summary))


def test_it_keeps_all_but_the_routes(tmp_path, capsys):
    options = {"time-to-teleport": 900, "summary-output": "out/summary.xml"}
    config = tiny.scenario(tmp_path / "raw", DEMAND, net=red_light(), additional=ADDITIONAL, options=options)
    (config.parent / "out").mkdir()
    config.with_suffix(".incidents.toml").write_text("incidents = []")
    assert (
        main(
            [
                "settle",
                str(config),
                "--out",
                str(tmp_path / "new"),
                "--iterations",
                "3",
                "--",
                "--output-prefix=../out/",
            ]
        )
        == 0
    )
    printed = capsys.readouterr()
    assert "iteration 3: mean trip" in printed.err
    assert "Gap to equilibrium: " in printed.out
    assert "The iterations ran out" in printed.out
    assert not list((config.parent / "out").iterdir())

    before = tiny.plain_trips(config)
    shutil.rmtree(config.parent)
    folder = (tmp_path / "new").rename(tmp_path / "moved")
    after = tiny.plain_trips(folder / "run.sumocfg", "--output-prefix", "")
    assert '<output-prefix value=".._out_"/>' in (folder / "run.sumocfg").read_text()
    assert {name: trip["vType"] for name, trip in after.items()} == {
        name: trip["vType"] for name, trip in before.items()
    }
    assert after["bus.0"]["stopTime"] == "9.00"
    assert sum(float(trip["duration"]) for trip in after.values()) < 0.8 * sum(
        float(trip["duration"]) for trip in before.values()
    )
    assert '<time-to-teleport value="900"/>' in (folder / "run.sumocfg").read_text()
    assert {"loop.xml", "summary.xml", "run.incidents.toml"} <= {path.name for path in folder.iterdir()}
    assert provenance_of(read_config(folder / "run.sumocfg"), Settings())["usual_routes"]
    routes = ElementTree.parse(folder / "usual.rou.xml").getroot()
    assert {route.get("edges") for route in routes.iter("route")} == {f"pre {SHORT}", f"pre {LONG}"}
    assert not routes.findall(".//param"), "It would hold the rival `device` back."
    assert not routes.findall("*[@speedFactor]"), "Every seed would have the same drivers."


@pytest.mark.parametrize(
    ("means_s", "gap", "stops"),
    [
        ([90], 0.0, False),
        ([90, 80, 79], 0.05, True),
        ([90, 80, 70], 0.05, False),
        ([90, 80, 200], 0.05, False),
        ([90, 89], 0.3, False),
        ([90, 80, 200, 79, 95, 99], 0.3, True),
    ],
)
def test_it_stops_once_the_trips_no_longer_get_shorter(means_s, gap, stops):
    assert has_settled([Day([], Outcome(1, mean_s, 0), gap, 0) for mean_s in means_s]) == stops


def test_it_refuses_what_it_cannot_do_and_leaves_nothing(tmp_path, capsys):
    config = tiny.scenario(tmp_path, '<trip id="a" depart="0" from="pre" to="out" arrivalEdge="2"/>')
    assert main(["settle", str(config), "--out", str(tmp_path / "new")]) == 1
    assert "nothing to settle. It has vehicles with via places" in capsys.readouterr().err
    assert not (tmp_path / "new").exists()

    (tmp_path / "run.sumocfg").write_text("mine")
    assert main(["settle", str(config), "--out", str(tmp_path), "--overwrite"]) == 1
    assert "did not write" in capsys.readouterr().err
    assert (tmp_path / "run.sumocfg").read_text() == "mine"


def test_drivers_with_via_edges_are_moved_and_still_pass_them(tmp_path, capsys):
    demand = '<flow id="free" number="40" period="2" from="pre" to="out" via="in"/>'
    demand += '<flow id="bound" number="10" period="8" from="pre" to="out" via="bd"/>'
    config = tiny.scenario(tmp_path, demand, net=red_light())
    assert main(["settle", str(config), "--out", str(tmp_path / "new"), "--iterations", "2"]) == 0
    assert "On the usual routes" in capsys.readouterr().out
    vehicles = ElementTree.parse(tmp_path / "new" / "usual.rou.xml").getroot()
    assert len(vehicles) == len(tiny.plain_trips(tmp_path / "new" / "run.sumocfg")) == 50
    assert {(each.get("via"), each.find("route").get("edges")) for each in vehicles} == {
        ("in", f"pre {SHORT}"),
        ("in", f"pre {LONG}"),
        ("bd", f"pre {SHORT}"),
    }


@pytest.mark.parametrize(
    ("flags", "cause"), [([], "Gridlock: no trip has begun or ended since"), (["--time-limit", "1e-9"], "--time-limit")]
)
def test_a_day_that_never_ends_is_stopped(tmp_path, capsys, flags, cause):
    red = '<tlLogic id="b" programID="red" type="static"><phase duration="999" state="r"/></tlLogic>'
    options = {"time-to-teleport": -1, "step-length": 10}
    config = tiny.scenario(tmp_path, tiny.flow(1), net=red_light(), additional=red, options=options)
    assert main(["settle", str(config), "--out", str(tmp_path / "new"), *flags]) == 1
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("via", ["", 'via="in"'])
def test_an_iteration_past_the_time_limit_leaves_the_earlier_ones_and_their_gap(tmp_path, capsys, monkeypatch, via):
    drive = Learning.drive
    monkeypatch.setattr(Learning, "drive", lambda learning, _: drive(learning, 1e-9))
    demand = f'<flow id="car" number="30" period="2" from="pre" to="out" {via}/>'
    assert main(["settle", str(tiny.scenario(tmp_path, demand, net=red_light())), "--out", str(tmp_path / "new")]) == 0
    printed = capsys.readouterr()
    assert "Iteration 2 passed the time limit" in printed.err
    assert len(tiny.plain_trips(tmp_path / "new" / "run.sumocfg")) == 30
    # All queue on the route that is fastest on empty roads, and the other would take about half as long.
    assert 30 < float(re.search(r"Gap to equilibrium: (.*?)%", printed.out)[1]) < 70


def test_a_comparison_tells_of_empty_road_routes_and_of_the_counts(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("bdrp_sumo.experiments.batch.write_report", lambda out: None)
    config = tiny.scenario(tmp_path, tiny.flow(60, period_s=2), net=red_light())
    (counts := tmp_path / "counted.csv").write_text("edge,count\nab,60\nac,0\n")
    flags = ["--strategies", "none", "device", "--seeds", "1", "--counts", str(counts), "--out", str(tmp_path / "out")]
    assert main(["compare", str(config), *flags]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "this flatters every router" in printed
    assert f"python -m bdrp_sumo settle {config} --out" in printed
    assert "2 of 2 counts (100%) have a GEH under 5" in printed
    assert len(list(tmp_path.glob("out/runs/*/counts.csv"))) == 2


def test_only_empty_road_routes_in_a_jam_are_unsettled(tmp_path):
    few_go_round = tiny.flow(2, id="round", edges=f"pre {LONG}")
    demands = {
        "jammed": few_go_round + tiny.flow(60, period_s=2),
        "quiet": few_go_round + tiny.flow(20, period_s=30),
        "spread": tiny.flow(30, id="round", edges=f"pre {LONG}") + tiny.flow(60, period_s=2),
    }
    configs = {name: tiny.scenario(tmp_path / name, demand, net=red_light()) for name, demand in demands.items()}
    assert [name for name, config in configs.items() if unsettled(config, config.parent / "run")] == ["jammed"]


def test_round_trips_and_those_who_set_off_on_board_stay_as_they_are(tmp_path):
    across = "A0B0 B0C0 C0C1"
    demand = f"""{tiny.flow(2, id="round", edges=f"{across} C1B1 B1A1 A1A0 A0B0")}
    {tiny.flow(2, id="shuttle", edges=across)}
    <personFlow id="crew" begin="triggered" number="1"><ride to="C0C1" lines="shuttle"/></personFlow>
    <vehicle id="lift" depart="10"><route edges="{across}"/></vehicle>
    <person id="guest" depart="triggered"><ride to="C0C1" lines="lift"/></person>
    {tiny.flow(2, id="detour", begin_s=20, edges="A0A1 A1A2 A2B2 B2B1 B1C1")}"""
    config = tiny.scenario(tmp_path, demand, net=tiny.grid())
    assert main(["settle", str(config), "--out", str(tmp_path / "new"), "--iterations", "3"]) == 0

    def travelled_m(config):
        run_tool("sumo", ["-c", config, "--tripinfo-output", tmp_path / "trips.xml"])
        records = ElementTree.parse(tmp_path / "trips.xml").getroot()
        return {each.get("id"): float(each.get("routeLength") or each[0].get("routeLength")) for each in records}

    before = travelled_m(config)
    after = travelled_m(tmp_path / "new" / "run.sumocfg")
    assert after.keys() == before.keys() >= {"guest", "crew.0", "round.1"}
    assert {name.partition(".")[0] for name in before if abs(after[name] - before[name]) > 5} == {"detour"}


@pytest.mark.parametrize(("gap_s", "flags", "settled"), [(2, [], True), (2, ["--no-settle"], False), (45, [], False)])
def test_a_new_scenario_is_settled_if_it_is_congested(tmp_path, gap_s, flags, settled):
    (net := tmp_path / "net.xml").write_text(red_light())
    rows = [f"{number * gap_s},pre,out" for number in range(60)]
    (trips := tmp_path / "trips.csv").write_text("\n".join(["depart,from_edge,to_edge", *rows]))
    assert main(["scenario", str(net), "--trips", str(trips), "--out", str(tmp_path / "new"), *flags]) == 0
    [routes] = tmp_path.glob("new/*.rou.xml")
    assert (routes.name == "usual.rou.xml") == (LONG in routes.read_text()) == settled


def test_the_papers_demand_keeps_its_routes(tmp_path):
    assert main(["scenario", "nguyen", "--out", str(tmp_path)]) == 0
    assert [path.name for path in tmp_path.glob("*.rou.xml")] == ["demand.rou.xml"]

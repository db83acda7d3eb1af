"""`settle` keeps a scenario but for its routes, and a verdict tells when it is needed."""

import shutil
from xml.etree import ElementTree

import pytest
import tiny
from tiny import LONG, SHORT

from bdrp_sumo import run
from bdrp_sumo.cli.main import main
from bdrp_sumo.experiments.settling import _has_stopped_falling
from bdrp_sumo.judging.base_routes import is_unsettled
from bdrp_sumo.judging.runs import StoredRun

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
    assert main(["settle", str(config), "--out", str(tmp_path / "new"), "--iterations", "3"]) == 0
    printed = capsys.readouterr()
    assert "iteration 3: mean trip" in printed.err
    assert "Gap to equilibrium: " in printed.out
    assert "The iterations ran out" in printed.out
    assert not list((config.parent / "out").iterdir())

    before = tiny.plain_trips(config)
    shutil.rmtree(config.parent)
    folder = (tmp_path / "new").rename(tmp_path / "moved")
    after = tiny.plain_trips(folder / "run.sumocfg")
    assert {name: trip["vType"] for name, trip in after.items()} == {
        name: trip["vType"] for name, trip in before.items()
    }
    assert after["bus.0"]["stopTime"] == "9.00"
    assert sum(float(trip["duration"]) for trip in after.values()) < 0.8 * sum(
        float(trip["duration"]) for trip in before.values()
    )
    assert '<time-to-teleport value="900"/>' in (folder / "run.sumocfg").read_text()
    assert {"loop.xml", "summary.xml", "run.incidents.toml"} <= {path.name for path in folder.iterdir()}
    routes = ElementTree.parse(folder / "usual.rou.xml").getroot()
    assert {route.get("edges") for route in routes.iter("route")} == {f"pre {SHORT}", f"pre {LONG}"}
    assert not routes.findall(".//param"), "It would hold the rival `device` back."
    assert not routes.findall("*[@speedFactor]"), "Every seed would have the same drivers."


@pytest.mark.parametrize(
    ("means_s", "stops"), [([9, 9, 9, 9, 9], False), ([9, 9, 9, 9, 9, 9], True), ([9, 8, 9, 9, 9, 9], False)]
)
def test_it_stops_once_the_trips_no_longer_get_shorter(means_s, stops):
    assert _has_stopped_falling(means_s) == stops


def test_it_refuses_what_it_cannot_do_and_leaves_nothing(tmp_path, capsys):
    config = tiny.scenario(tmp_path, '<trip id="a" depart="0" from="pre" to="out" via="in"/>')
    assert main(["settle", str(config), "--out", str(tmp_path / "new")]) == 1
    assert "nothing to settle. It has vehicles with via places" in capsys.readouterr().err
    assert not (tmp_path / "new").exists()

    (tmp_path / "run.sumocfg").write_text("mine")
    assert main(["settle", str(config), "--out", str(tmp_path), "--overwrite"]) == 1
    assert "did not write" in capsys.readouterr().err
    assert (tmp_path / "run.sumocfg").read_text() == "mine"


def test_only_empty_road_routes_in_a_jam_are_unsettled(tmp_path):
    few_go_round = tiny.flow(2, id="round", edges=f"pre {LONG}")
    demands = {
        "jammed": few_go_round + tiny.flow(60, period_s=2),
        "quiet": few_go_round + tiny.flow(20, period_s=30),
        "spread": tiny.flow(30, id="round", edges=f"pre {LONG}") + tiny.flow(60, period_s=2),
    }
    configs = {name: tiny.scenario(tmp_path / name, demand, net=red_light()) for name, demand in demands.items()}
    assert [name for name, config in configs.items() if unsettled(config, config.parent / "run")] == ["jammed"]

"""What `dua` and `settle` know of closed roads."""

import re

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.cli.main import main


def closing(*periods, **attributes):
    closure = tiny.element("closingReroute", {"id": "bd", **attributes})
    intervals = "".join(f'<interval begin="{begin_s}" end="{end_s}">{closure}</interval>' for begin_s, end_s in periods)
    return f'<rerouter id="works" edges="ab">{intervals}</rerouter>'


@pytest.mark.parametrize("works", [closing((0, 100), (100, 300), disallow="truck"), closing((0, 300))])
def test_settle_moves_drivers_onto_a_road_only_once_it_has_opened(tmp_path, works):
    routes = '<vType id="lorry" vClass="truck"/>' + tiny.flow(40, period_s=15, type="lorry", edges=f"pre {tiny.LONG}")
    config = tiny.scenario(tmp_path / "in", routes, additional=works)
    assert main(["settle", str(config), "--out", str(tmp_path / "new"), "--iterations", "2"]) == 0
    vehicles = tiny.ElementTree.parse(tmp_path / "new" / "usual.rou.xml").findall("vehicle")
    departs_s = [float(each.get("depart")) for each in vehicles if "bd" in each.find("route").get("edges")]
    assert len(vehicles) == 40
    assert min(departs_s) >= (300 if "truck" in works else 240)


def test_the_price_of_a_closed_road_is_no_part_of_the_gap(tmp_path, capsys):
    config = tiny.scenario(tmp_path / "in", tiny.flow(40, period_s=15), additional=closing((0, 300)))
    assert main(["settle", str(config), "--out", str(tmp_path / "new"), "--iterations", "2"]) == 0
    gaps = re.findall(r"gap (.*)%", capsys.readouterr().err)
    assert len(gaps) == 2
    assert max(map(float, gaps)) < 20


@pytest.mark.parametrize(("announced", "surprised"), [(True, 0), (False, 10)])
def test_dua_plans_round_an_incident_only_if_it_is_announced(tmp_path, announced, surprised):
    config = tiny.scenario(tmp_path, tiny.flow(10, departSpeed=13), net=tiny.fork(cd={"speed": 5}))
    incidents = [{"where": "bd", "announced": announced}, {"where": "pre", "speed_ms": 8}]
    out = tmp_path / "out"
    (row,) = bdrp_sumo.compare(config, strategies=["dua@iterations=2"], seeds=1, jobs=1, incidents=incidents, out=out)
    assert (row["arrived"], row["diverted"]) == (10, surprised)

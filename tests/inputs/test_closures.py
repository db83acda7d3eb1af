import math

import pytest
import tiny

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.closures import read_closures
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model.classes import BIT


def closures(folder, closing, rerouter="", times='begin="0:01:00" end="90"'):
    additional = f'<rerouter id="r" edges="in" {rerouter}><interval {times}>{closing}</interval></rerouter>'
    config = read_config(tiny.scenario(folder, additional=additional, net=tiny.fork(lanes=2)))
    network = read_network(config.net_file)
    return [
        (network.lane_ids[lane], begin_s, end_s, [name for name in ("passenger", "authority") if barred & BIT[name]])
        for lane, begin_s, end_s, barred, _ in read_closures(config, network).tolist()
    ]


def test_each_kind_bars_its_classes(tmp_path):
    both = ["passenger", "authority"]
    assert closures(tmp_path, '<closingReroute id="ab"/>') == [("ab_0", 60, 90, both), ("ab_1", 60, 90, both)]
    assert closures(tmp_path, '<closingLaneReroute id="ab_1"/>', times="") == [("ab_1", 0, math.inf, ["passenger"])]
    assert closures(tmp_path, '<closingReroute id="ab" allow="passenger"/>')[0][3] == ["authority"]


def test_a_rerouter_that_is_off_advises_nobody(tmp_path):
    assert closures(tmp_path, '<closingReroute id="ab"/>', 'off="true"') == []


def test_an_unknown_edge_is_named(tmp_path):
    with pytest.raises(BdrpError, match=r"tiny.add.xml.*'outt'.*'out'"):
        closures(tmp_path, '<closingReroute id="outt"/>')


def test_demand_beside_a_rerouter_is_no_trouble(tmp_path):
    additional = '<rerouter id="r" edges="in"/><flow id="f" begin="triggered" number="1" from="in" to="out"/>'
    config = read_config(tiny.scenario(tmp_path, additional=additional))
    assert len(read_closures(config, read_network(config.net_file))) == 0

import math

import pytest
import tiny

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.road_controls import read_devices
from bdrp_sumo.model.classes import BIT


def read(folder, additional):
    config = read_config(tiny.scenario(folder, additional=additional, net=tiny.fork(lanes=2)))
    network = read_network(config.net_file)
    return network, read_devices(config.additional_files, network)


def rerouter(closing, more='edges="in"', times='begin="0:01:00" end="90"'):
    return f'<rerouter id="r" {more}><interval {times}>{closing}</interval></rerouter>'


def test_each_kind_bars_its_classes(tmp_path):
    def barring(closing, **times):
        network, devices = read(tmp_path, rerouter(closing, **times))
        return [
            (network.lane_ids[lane], begin_s, end_s, [name for name in ("passenger", "authority") if bits & BIT[name]])
            for lane, begin_s, end_s, bits, _ in devices.lanes.tolist()
        ]

    assert barring('<closingReroute id="ab"/>') == barring('<closingReroute id="ab" allow="all"/>') == []
    assert barring('<closingLaneReroute id="ab_1"/>', times="") == [("ab_1", 0, math.inf, ["passenger"])]
    both_lanes = [(lane, 60, 90, ["authority"]) for lane in ("ab_0", "ab_1")]
    assert barring('<closingReroute id="ab" allow="passenger"/>') == both_lanes


@pytest.mark.parametrize(("more", "share"), [("", 1), ('probability="0.3"', 0.3), ('off="true"', 0)])
def test_a_rerouter_tells_its_share_of_the_drivers(tmp_path, more, share):
    network, devices = read(tmp_path, rerouter('<closingReroute id="ab"/>', f'edges="in" {more}'))
    sign, closed = network.edge_index["in"], network.edge_index["ab"]
    assert devices.notices == [([sign], share, 60, 90, closed)]
    assert [(each.closed, each.sure) for each in devices.triggers] == ([(closed, share == 1)] if share else [])


@pytest.mark.parametrize(("sign", "closed"), [("in", "outt"), ("outt", "ab")])
def test_an_unknown_edge_is_named(tmp_path, sign, closed):
    with pytest.raises(BdrpError, match=r"tiny.add.xml.*'outt'.*'out'\?$"):
        read(tmp_path, rerouter(f'<closingReroute id="{closed}"/>', f'edges="{sign}"'))


def test_demand_beside_a_rerouter_is_no_trouble(tmp_path):
    additional = '<rerouter id="r" edges="in"/><flow id="f" begin="triggered" number="1" from="in" to="out"/>'
    assert not any(map(len, read(tmp_path, additional)[1]))

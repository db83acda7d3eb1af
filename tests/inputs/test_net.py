"""The network reader against sumolib."""

import gzip
import re

import numpy as np
import pytest
import sumolib
import tiny

from bdrp_sumo import BdrpError
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.model import classes

NETS = {
    "fork": lambda: tiny.fork(lanes=2, signal=True, ab={"allow": "bus taxi"}, ac={"disallow": "truck"}),
    "priority": lambda: tiny.grid(3, lanes=2),
    "signals": lambda: tiny.grid(3, lanes=2, signals=True),
    "crossings": lambda: tiny.grid(3, signals=True, args=("--sidewalks.guess", "--crossings.guess")),
    "zebras": lambda: tiny.grid(3, args=("--sidewalks.guess", "--crossings.guess")),
    "left-hand": lambda: tiny.grid(3, args=("--lefthand",)),
    "no interiors": lambda: tiny.grid(3, args=("--no-internal-links",)),
}
PLAN = """<tlLogic id="b" programID="{}" offset="7" type="static">
    <phase duration="00:01:10" state="G"/><phase duration="5" state="r"/></tlLogic>"""


def write(folder, content, name="tiny.net.xml"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def assert_as_sumolib(path):
    ours, theirs = read_network(path), sumolib.net.readNet(str(path), withInternal=True, withPedestrianConnections=True)
    edges = theirs.getEdges(withInternal=False)
    assert list(ours.edge_ids) == [edge.getID() for edge in edges]
    assert [ours.node_ids[node] for node in ours.edge_from] == [edge.getFromNode().getID() for edge in edges]
    assert np.allclose(ours.node_xy[ours.edge_to], [edge.getToNode().getCoord() for edge in edges])
    assert np.allclose(ours.length_m, [max(edge.getLength(), 0.1) for edge in edges])
    lanes = [lane for edge in edges for lane in edge.getLanes()]
    assert list(ours.lane_ids) == [lane.getID() for lane in lanes]
    assert ours.lane_speed_ms.tolist() == [lane.getSpeed() for lane in lanes]
    for name in ("passenger", "bus", "truck", "pedestrian"):
        assert (ours.lane_allow & classes.BIT[name] != 0).tolist() == [lane.allows(name) for lane in lanes]

    connections = {
        (ours.lane_index[lane.getID()], ours.lane_index[each.getToLane().getID()]): each
        for lane in lanes
        for each in lane.getOutgoing()
        if each.getTo().getID() in ours.edge_index
    }
    pairs = ours.links[["from_lane", "to_lane"]].tolist()
    assert sorted(pairs) == sorted(connections)
    assert (ours.turns(*ours.lane_edge[np.array(pairs).T]) == ours.links["turn"]).all()
    at_node = ours.edge_to[ours.lane_edge[ours.links["from_lane"]]]
    for index, link in enumerate(ours.links):
        connection = connections[pairs[index]]
        if link["signal"] >= 0 or connection.getTLSID() in [signal.id for signal in ours.signals]:
            assert ours.signals[link["signal"]].id == connection.getTLSID()
            assert link["signal_index"] == connection.getTLLinkIndex()
        node, rivals = connection.getJunction(), np.flatnonzero(at_node == at_node[index])
        foes = {foe for foe in rivals if node.hasFoes() and node.forbids(connections[pairs[foe]], connection)}
        assert set(ours.foes[ours.foe_start[index] : ours.foe_start[index + 1]]) == foes
    return ours


@pytest.mark.parametrize("kind", NETS)
def test_it_reads_what_sumolib_reads(kind, tmp_path):
    assert len(assert_as_sumolib(write(tmp_path, NETS[kind]())).foes) > 0


@pytest.mark.parametrize("name", ["bologna-acosta", "bologna-pasubio"])
def test_real_networks(name, shared):
    assert len(assert_as_sumolib(next((shared / "scenarios" / name).glob("*.net.xml*"))).foes) > 0


def test_sidewalks_are_no_storage(tmp_path):
    network = read_network(write(tmp_path, NETS["crossings"]()))
    assert set(np.diff(network.lane_start)) == {2}
    assert set(network.lane_count) == {1}


def test_a_ban_on_a_connection_bans_the_turn(tmp_path):
    links = '<connection from="in" to="ab" fromLane="0" toLane="0" allow="bus"/><connection from="in" to="ac"/>'
    network = read_network(write(tmp_path, tiny.fork(connections=links)))
    index = network.edge_index
    allow = network.turn_allow(network.lane_allow)[network.turns([index["in"]] * 2, [index["ab"], index["ac"]])]
    assert (allow & classes.BIT["passenger"] != 0).tolist() == [False, True]
    assert (allow & classes.BIT["bus"]).all()


def signals(folder, *additional):
    files = [write(folder, f"<additional>{text}</additional>", f"{i}.add.xml") for i, text in enumerate(additional)]
    return read_network(write(folder, tiny.fork(signal=True)), files).signals


def test_the_last_signal_plan_loaded_runs(tmp_path):
    (own,) = signals(tmp_path)
    plans = sumolib.net.readNet(str(tmp_path / "tiny.net.xml"), withPrograms=True).getTLS("b").getPrograms()
    assert list(zip(own.durations_s, own.states, strict=True)) == [
        (p.duration, p.state) for p in plans["0"].getPhases()
    ]
    assert signals(tmp_path, PLAN.format("new")) == (("b", 7.0, (70.0, 5.0), ("G", "r"), None, "new"),)
    assert signals(tmp_path, PLAN.format("one"), PLAN.format("two").replace('"5"', '"9"'))[0].durations_s == (70, 9)
    assert signals(tmp_path, '<tlLogic id="b" programID="0" offset="12"/>') == (own._replace(offset_s=12.0),)
    assert signals(tmp_path, '<tlLogic id="b" programID="off" type="static"/>')[0].states == ("",)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    ],
    ids=["gzip", "BOM and CRLF", "UTF-16", "Latin-1"],
)
def test_however_it_was_saved(saved, tmp_path):
    text = tiny.fork().replace('"pre', '"Straße&amp;').replace(" pre_", " Straße&amp;_")
    plain, other = read_network(write(tmp_path, text)), read_network(write(tmp_path, saved(text), "my nét.xml"))
    assert "Straße&" in other.edge_ids
    assert other.edge_ids == plain.edge_ids
    assert (other.links == plain.links).all()


BROKEN = {
    "empty": lambda text: "",
    "cut off": lambda text: text[: len(text) // 2],
    "cut-off gzip": lambda text: gzip.compress(text.encode())[:300],
    "routes": lambda text: "<routes/>",
    "plain edges": lambda text: '<edges><edge id="a" from="x" to="y"/></edges>',
    "no length": lambda text: text.replace(" length=", " size="),
    "decimal comma": lambda text: text.replace('speed="13.89"', 'speed="13,89"'),
    "unknown edge": lambda text: text.replace('<connection from="in"', '<connection from="inn"'),
    "unknown lane": lambda text: text.replace('fromLane="0"', 'fromLane="5"'),
    "unknown junction": lambda text: re.sub(r'<junction id="t".*', "", text),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_file_is_named(fault, tmp_path):
    with pytest.raises(BdrpError, match=r"tiny\.net\.xml"):
        read_network(write(tmp_path, BROKEN[fault](tiny.fork())))


def test_a_bad_parameter_of_a_signal_is_named(tmp_path):
    plan = PLAN.format("p").replace('static">', 'actuated"><param key="max-gap" value="3,5"/>')
    with pytest.raises(BdrpError, match=r"signal plan.*bad number.*'3,5'"):
        signals(tmp_path, plan.replace('"5"', '"5" minDur="2"'))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(BdrpError, match=r"Cannot read .*gone\.xml"):
        read_network(tmp_path / "gone.xml")

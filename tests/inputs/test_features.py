"""The table of what we understand, against SUMO's own schemas, and the scan that looks a scenario up in it."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
import sumo_data
import tiny

from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_features import ELEMENT, OPTION, STEERING_OPTIONS, _Scanner, caution, rules_for, scan

SCHEMAS = Path(next(iter(sumo_data.__path__)), "data/xsd")
XSD = "{http://www.w3.org/2001/XMLSchema}"


def definitions(path):
    root = ElementTree.parse(path).getroot()
    found = {each.get("name"): each for each in root if each.tag in (XSD + "complexType", XSD + "attributeGroup")}
    for include in root.findall(XSD + "include"):
        found = definitions(path.parent / include.get("schemaLocation")) | found
    return found


def names_in(schema):
    """Every element of a schema, and every attribute of each."""
    types, names, visited = definitions(SCHEMAS / schema), set(), set()

    def walk(nodes, element):
        for node in nodes:
            if node.tag == XSD + "attribute":
                names.add((element, node.get("name")))
            elif node.tag != XSD + "element":
                walk([*types.get(node.get("base") or node.get("ref"), ()), *node], element)
            elif node not in visited and node.get("name") != "metadata":
                visited.add(node)
                names.add((node.get("name"), ELEMENT))
                walk(types.get(node.get("type"), node), node.get("name"))

    walk(ElementTree.parse(SCHEMAS / schema).findall(XSD + "element"), None)
    return names


@pytest.mark.parametrize("column", ["sumo", "ctm"])
def test_everything_in_the_schemas_is_sorted(column):
    names = names_in("net_file.xsd") | names_in("routes_file.xsd") | names_in("additional_file.xsd")
    topics = definitions(SCHEMAS / "types/sumoConfigurationType.xsd")
    options = (each for name in topics if name.endswith("TopicType") for each in topics[name].iter(XSD + "element"))
    names |= {(OPTION, each.get("name")) for each in options}
    assert {("lane", "changeLeft"), ("trip", "departPos"), ("viaProbReroute", ELEMENT), (OPTION, "tls.all-off")} < names
    assert sorted(name for name in names if not rules_for(column, *name)) == []
    assert not any(rules_for(column, *name) for name in [("lane", "new"), ("new", ELEMENT), (OPTION, "new")])


def cautious(path):
    config = read_config(path)
    network = read_network(config.net_file)
    found = caution(network, [config.net_file, *config.additional_files, *config.route_files], config.options)
    return found._replace(edges={name for name, flag in zip(network.edge_ids, found.edges, strict=True) if flag})


def single_track(**attributes):
    both_ways = {"spreadType": "center", "bidi": "true", **attributes}
    edges = {"in": ("s", "a"), "ab": ("a", "b", both_ways), "ba": ("b", "a", both_ways)}
    return tiny.network({"s": (0, 0), "a": (100, 0), "b": (300, 0)}, edges)


@pytest.mark.parametrize(
    ("scenario", "named", "left_alone"),
    [
        ({"net": single_track}, "bidi", {"edges": {"ab", "ba"}}),
        ({"additional": '<variableSpeedSign id="s" lanes="ac_0 cd_0" vTypes="a"/>'}, "vTypes", {"edges": {"ac", "cd"}}),
        ({"additional": '<chargingStation id="c" lane="bd_0" chargeInTransit="1"/>'}, "InTransit", {"edges": {"bd"}}),
        ({"additional": '<preference routingType="x" vTypes="a b" priority="2"/>'}, "<pref", {"types": {"a", "b"}}),
        ({"additional": '<preference routingType="x" priority="2"/>'}, "<preference>", {}),
        ({"routes": '<vType id="a"><param key="has.toc.device" value="true"/></vType>'}, "toc", {"devices": ("toc",)}),
        ({"options": {"device.stationfinder.probability": 0.1}}, "--device.sta", {"devices": ("stationfinder",)}),
        ({"options": {"weights.priority-factor": 2, "weights.tls-penalty": 9}}, "factor, --weights.tls-penalty", {}),
        ({"routes": '<trip id="t" depart="0" from="in" to="out" departlane="1"/>'}, "departlane of <trip>", {}),
        ({"additional": '<ferry id="f" from="in"/>'}, "(<ferry>)", {}),
    ],
)
def test_what_is_not_understood_is_named_once_and_no_more_is_left_alone(tmp_path, scenario, named, left_alone):
    found = cautious(tiny.scenario(tmp_path, **{key: it() if callable(it) else it for key, it in scenario.items()}))
    assert [named in note for note in found.notes] == [True]
    assert {key: value for key, value in found._asdict().items() if value and key != "notes"} == left_alone


def test_tracks_defaults_comments_and_metadata_call_for_no_caution(tmp_path):
    routes = """<!-- <preference routingType="x"/> --><metadata created_by="x"><input><net-file value="n"/></input>
        </metadata><vType id="a"><param key="has.toc.device" value="false"/></vType>"""
    options = {"weights.minor-penalty": "1.50", "device.toc.probability": "-1.0", "replay-rerouting": "false"}
    assert not any(cautious(tiny.scenario(tmp_path, routes, net=single_track(allow="rail"), options=options)))


def test_the_defaults_that_a_running_sumo_reports_call_for_no_caution(tmp_path):
    import libsumo

    libsumo.start(["sumo", "-c", str(tiny.scenario(tmp_path))])
    try:
        options = {name: libsumo.simulation.getOption(name) for name in STEERING_OPTIONS}
    finally:
        libsumo.close()
    assert len(options) > 10
    assert scan("sumo", [], options) == []


@pytest.mark.parametrize("quote", "\"'")
def test_in_a_long_file_the_dull_is_skipped_and_the_rare_is_found(tmp_path, monkeypatch, quote):
    dull = '<vehicle id="v" depart="0" departPos="5" departLane="1">\n<route edges="a b"/><param key="k" value="1"/>'
    rare = [
        dull.replace('"5"', '"last"'),
        dull.replace('"k"', '"has.toc.device"'),
        dull.replace("departLane", "arrivalSpeed"),
        dull + '<stop edge="a" extension="5"/>',
    ]
    vehicles = [each for one in rare for each in [dull] * 12_000 + [one]]
    path = tmp_path / "long.rou.xml"
    path.write_text(f"<routes>{'</vehicle>'.join(vehicles)}</vehicle></routes>".replace('"', quote))
    parsed, start = [], _Scanner.start
    monkeypatch.setattr(_Scanner, "start", lambda *args: parsed.append(start(*args)))
    names = {name for sighting in scan("ctm", [path], {}) for name in sighting.names}
    assert names == {'departPos="last"', 'key="has.toc.device"', 'departLane="1"', 'arrivalSpeed="1"', "extension"}
    assert len(parsed) < len(vehicles)  # Of three times as many elements.


def test_no_real_city_needs_caution(shared):
    configs = [read_config(path) for path in shared.glob("scenarios/*/run.sumocfg")]
    assert configs
    for config in configs:
        assert scan("sumo", [config.net_file, *config.additional_files, *config.route_files], config.options) == []

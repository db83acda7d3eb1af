import bz2
import csv
import gzip
import lzma
import re

import numpy as np
import pytest
import tiny
import town

from bdrp_sumo.cli.main import main
from bdrp_sumo.cli.scenario import scenario_command
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.geography import to_degrees, to_metres
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_programs import run_tool


def make(source, out, *flags):
    assert scenario_command([str(source), "--out", str(out), "--no-settle", *map(str, flags)]) == 0
    return out / "run.sumocfg"


def network_of(config):
    config = read_config(config)
    return read_network(config.net_file, config.additional_files)


def with_trips(source, folder, text, *flags):
    (folder / "trips.csv").write_text(text, encoding="utf-8")
    return make(source, folder / "out", "--trips", folder / "trips.csv", *flags)


@pytest.fixture(scope="module")
def made(town_map, tmp_path_factory):
    return make(town_map, tmp_path_factory.mktemp("made") / "new folder", "--vehicles", 60, "--duration", 300)


def test_a_map_becomes_a_scenario_that_runs(made):
    assert town.drive(made)[:2] == (60, 0)
    assert 200 < max(float(vehicle["depart"]) for vehicle in town.vehicles(made)) < 300


def test_the_maps_tags_win_over_the_classes(made):
    network = network_of(made)

    def road(name):
        edge = network.edge_index[name]
        return network.lane_count[edge], round(network.speed_ms[edge] * 3.6)

    assert [road("102#1"), road("202#1"), road("101#1")] == [(3, 60), (2, 50), (1, 25)]
    assert [signal.id for signal in network.signals] == ["22"]
    assert not [edge for edge in network.edge_ids if edge.startswith(("-201", "30", "-30"))]


def test_streets_keep_their_names(made):
    network = network_of(made)
    assert network.edge_names[network.edge_index["102#1"]] == "Straße 解放 & Co"


def test_signals_are_guessed_on_a_map_without_any(tmp_path):
    (tmp_path / "map.osm").write_text(town.osm(signal=False), encoding="utf-8")
    assert "23" in [signal.id for signal in network_of(make(tmp_path / "map.osm", tmp_path, "--vehicles", 1)).signals]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, lambda text: b"\r\n" + text])
def test_a_packed_map_gives_the_same_files(made, tmp_path, pack):
    (tmp_path / "map").write_bytes(pack(town.osm().encode()))
    make(tmp_path / "map", tmp_path / "out", "--vehicles", 60, "--duration", 300)
    for path in made.parent.iterdir():
        assert (tmp_path / "out" / path.name).read_bytes() == path.read_bytes()


def test_the_order_of_a_maps_elements_does_not_matter(made, tmp_path):
    lines = town.osm().splitlines()
    late = [line for line in lines if line.startswith(('<node id="4', '<way id="204'))]
    early = [line for line in lines[:-1] if line not in late]
    (tmp_path / "map.osm").write_text("\n".join([*early, '<relation id="1"/>', *late[::-1], "</osm>"]), "utf-8")
    network, whole = network_of(make(tmp_path / "map.osm", tmp_path / "out", "--vehicles", 1)), network_of(made)
    assert (network.edge_ids, network.edge_names) == (whole.edge_ids, whole.edge_names)


def test_roads_that_a_map_loses_are_counted(tmp_path, caplog):
    nodes = '<node id="91" lat="30.6" lon="114.3"/><node id="92" lat="30.6" lon="114.31"/>'
    island = '<way id="9"><nd ref="91"/><nd ref="92"/><tag k="highway" v="primary"/></way>'
    text = re.sub('<node id="45".*', nodes + island, town.osm())
    (tmp_path / "map.osm").write_text(text, encoding="utf-8")
    with caplog.at_level("INFO", "bdrp_sumo"):
        make(tmp_path / "map.osm", tmp_path / "out", "--vehicles", 1)
    assert re.search("3 roads of .* have nodes that it lacks", caplog.text)
    assert "2 edges are left out" in caplog.text


def test_a_network_in_the_simple_projection_is_on_earth(tmp_path):
    (tmp_path / "map.osm").write_text(town.osm(), encoding="utf-8")
    run_tool("netconvert", ["--osm-files", tmp_path / "map.osm", "--simple-projection", "-o", tmp_path / "net.xml"])
    network = read_network(tmp_path / "net.xml")
    xy, degrees = network.node_xy[[network.node_ids.index("23")]], np.array([town.place(2, 2)])
    assert to_metres(network, degrees) == pytest.approx(xy, abs=0.02)
    assert to_degrees(network.location, xy) == pytest.approx(degrees, abs=1e-6)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not well-formed"),
        (town.osm().encode()[:2000], "not well-formed"),
        (gzip.compress(town.osm().encode())[:300], "Cannot read"),
        (b"\0\0\0\r\n\tOSMHeader", "PBF"),
        (b'{"elements": []}', "JSON"),
        (b"<html/>", "not an OSM map"),
        (b"<osm/>", "no roads"),
        (b"<net/>", "no edges"),
        (town.osm().replace("<node", "<other").replace("</node", "</other").encode(), "not their nodes"),
        (town.osm().replace('lat="30.58"', 'lat="300"').encode(), "not on Earth"),
    ],
    ids=range(10),
)
def test_a_bad_source_is_named_and_leaves_nothing(tmp_path, content, message):
    (tmp_path / "mine.osm").write_bytes(content)
    with pytest.raises(BdrpError, match=message) as error:
        make(tmp_path / "mine.osm", tmp_path / "out")
    assert "mine.osm" in str(error.value)
    assert not (tmp_path / "out").exists()


def test_trips_are_matched_to_their_side_of_the_road(made, tmp_path):
    config = with_trips(made, tmp_path, town.TRIPS + "back,30010,114.2665,30.58355,114.265,30.58355\n")
    vehicles = town.vehicles(config)
    ends = [(each["edges"][0], each["edges"][-1]) for each in vehicles]
    assert ends[2:] == [("-103#1", "101#2"), ("101#1", "101#1")]
    assert len(vehicles[3]["edges"]) > 2  # Round the block, to the place behind its start.
    assert float(vehicles[2]["departPos"]) == pytest.approx(0.625 * 384 - 10, abs=5)
    assert read_config(config).begin_s == 28800
    assert town.drive(config)[:2] == (4, 0)


def test_unmatched_rows_are_reported(made, tmp_path, capsys):
    rows = "=far,5,114.25,30.58,114.27,30.58\nlost,6,0,0,114.27,99\nblank,7,,30.58,114.27,30.58\n"
    config = with_trips(made, tmp_path, town.TRIPS + rows)
    with config.with_name("unmatched.csv").open() as file:
        _, far, lost, blank = csv.reader(file)
    assert far[:2] == ["5", "'=far"]
    assert far[2].startswith("the origin is 95")
    assert "destination is over 100 km" in lost[2]
    assert blank == ["7", "blank", "from_lon is empty"]
    assert "3 of 6" in capsys.readouterr().out
    assert len(town.vehicles(with_trips(made, tmp_path, town.TRIPS + rows, "--max-distance", 1000, "--overwrite"))) == 4


def test_any_ids_reach_sumo(made, tmp_path):
    names = ["鄂A 1", "鄂A 1", "鄂A_1.2", "<a&b>", "x;y|z"]
    rows = [f"{name},{row},114.2655,30.59085,114.2705,30.58355" for row, name in enumerate(names)]
    config = with_trips(made, tmp_path, "\n".join([town.TRIPS.splitlines()[0], *rows]))
    assert set(tiny.plain_trips(config)) == {"鄂A_1", "鄂A_1.3", "鄂A_1.2", "_a_b_", "x_y_z"}


def test_swapped_coordinates_are_recognised(made, tmp_path):
    swapped = town.TRIPS.replace("from_lon,from_lat,to_lon,to_lat", "from_lat,from_lon,to_lat,to_lon")
    with pytest.raises(BdrpError, match="swapped"):
        with_trips(made, tmp_path, swapped)


def test_a_network_without_a_projection_takes_metres(tmp_path):
    with pytest.raises(BdrpError, match="not tied to a place"):
        with_trips("nguyen", tmp_path, town.TRIPS)
    (vehicle,) = town.vehicles(with_trips("nguyen", tmp_path, "depart,from_x,from_y,to_x,to_y\n0,400,1595,2000,1595"))
    assert vehicle["edges"] == ["4to5", "5to6", "6to7"]


def test_new_demand_keeps_a_configs_signals_and_obeys_permissions(tmp_path):
    net = tiny.grid(3, signals=True)
    (tmp_path / "net.xml").write_text(net, encoding="utf-8")
    plain = read_network(tmp_path / "net.xml")
    signal, barred = plain.signals[0], plain.edge_ids[5]
    phase = tiny.element("phase", {"duration": 77, "state": "g" * len(signal.states[0])})
    plan = f'<tlLogic id="{signal.id}" type="static" programID="own">{phase}</tlLogic>'
    net = net.replace(f'<lane id="{barred}_0"', f'<lane id="{barred}_0" allow="bus"')
    config = make(tiny.scenario(tmp_path, "", net=net, additional=plan), tmp_path / "out", "--vehicles", 50)
    assert network_of(config).signals[0].durations_s == (77,)
    assert all(barred not in vehicle["edges"] for vehicle in town.vehicles(config))
    assert town.drive(config)[0] == 50


def test_a_plan_keeps_the_detectors_that_it_reads_and_the_rest_is_named(tmp_path, caplog):
    loops = [f'<inductionLoop id="{name}" lane="ab_0" pos="-9" file="old/{name}.xml"/>' for name in ("d1", "d2", "d3")]
    plan = """<tlLogic id="b" type="actuated" programID="own"><param key="ab_0" value="d1"/>
        <param key="file" value="old/plan.xml"/><condition id="gap" value="z:d2 > 3"/>
        <phase duration="9" minDur="5" maxDur="40" state="G" earlyTarget="gap"/><phase duration="3" state="y"/>
        <phase duration="9" state="r"/></tlLogic>"""
    source = tiny.scenario(tmp_path, net=tiny.fork(signal=True), additional=plan + "".join(loops), options={"scale": 2})
    with caplog.at_level("INFO", "bdrp_sumo"):
        config = with_trips(source, tmp_path, "depart,from,to\n0,in,out")
    assert town.drive(config)[:2] == (1, 0)
    assert "tiny.sumocfg: 1 <inductionLoop>, the option scale." in caplog.text


def test_a_scenario_that_sumo_cannot_load_is_not_written(tmp_path):
    plan = '<tlLogic id="b" type="actuated" programID="own"><param key="ab_0" value="lost"/>'
    plan += '<phase duration="9" minDur="5" maxDur="40" state="G"/></tlLogic>'
    source = tiny.scenario(tmp_path, net=tiny.fork(signal=True), additional=plan)
    with pytest.raises(BdrpError, match=r"SUMO cannot load.*lost"):
        with_trips(source, tmp_path, "depart,from,to\n0,in,out")
    assert not (tmp_path / "out").exists()


def test_the_accident_travels_with_new_demand(town_map, tmp_path):
    config = make("hankou-accident", tmp_path, "--osm", town_map, "--vehicles", 9)
    assert "end_s = 1020.0" in config.with_suffix(".incidents.toml").read_text()
    make("hankou", tmp_path, "--osm", town_map, "--vehicles", 9, "--overwrite")
    assert not config.with_suffix(".incidents.toml").exists()


def test_nothing_is_replaced_unasked_or_by_a_failure(tmp_path):
    config = make("nguyen.sumocfg", tmp_path, "--vehicles", 7)
    with pytest.raises(BdrpError, match="--overwrite"):
        make("nguyen", tmp_path)
    with pytest.raises(BdrpError, match=r"missing\.csv"):
        make("nguyen", tmp_path, "--overwrite", "--trips", "missing.csv")
    before = town.vehicles(config)
    assert len(before) == 7
    assert town.vehicles(make("nguyen", tmp_path, "--vehicles", 7, "--seed", 2, "--overwrite")) != before


@pytest.mark.parametrize(
    "flags", ["--vehicles 0", "--duration nan", "--seed -1", "--max-distance 5", "--vehicles 5 --trips trips.csv"]
)
def test_bad_flags_are_named(tmp_path, flags):
    with pytest.raises(BdrpError, match=flags.split()[0]):
        make("nguyen", tmp_path, *flags.split())


@pytest.mark.parametrize("command", [[], ["compare"]], ids=["run", "compare"])
@pytest.mark.parametrize(
    ("name", "content"),
    [("map", town.osm().encode()), ("a.osm.pbf", b"\0\0\0\r"), ("a.net.xml", b'<net version="1.20"/>')],
    ids=range(3),
)
def test_a_map_in_place_of_a_config_points_to_this_command(tmp_path, capsys, command, name, content):
    (tmp_path / name).write_bytes(content)
    assert main([*command, str(tmp_path / name), "--out", str(tmp_path / "out")]) != 0
    assert f"python -m bdrp_sumo scenario {tmp_path / name} --out DIR" in capsys.readouterr().err

import os
import subprocess
import sys

import numpy as np
import pytest
import town

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.inputs.files import file_digest
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.settings_file import read_toml, settings_from
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.running.provenance import provenance_of
from bdrp_sumo.scenarios import find_config, with_vehicles
from bdrp_sumo.scenarios.empty_road_routes import fastest_routes
from bdrp_sumo.scenarios.scenario_files import cached


def test_the_real_district_flows(shared):
    config = find_config("hankou.sumocfg", osm=shared / "hankou" / "hankou.osm")
    arrived, teleports, _ = town.drive(config)
    assert arrived == 1400
    assert teleports <= 7


def test_the_map_comes_from_the_argument_or_else_the_variable(town_map, monkeypatch):
    monkeypatch.setenv("BDRP_HANKOU_OSM", "missing.osm")
    config = find_config("hankou.sumocfg", osm=town_map)
    with pytest.raises(BdrpError, match=r"missing\.osm, which BDRP_HANKOU_OSM"):
        find_config("hankou.sumocfg")
    monkeypatch.setenv("BDRP_HANKOU_OSM", str(town_map))
    monkeypatch.setenv("NETCONVERT_BINARY", "missing")  # It is built already.
    assert find_config("hankou.sumocfg") == config
    assert len(town.vehicles(config)) == 1400
    for path in (config, config.with_name("hankou.rou.xml")):
        assert "Synthetic" in path.read_text("utf-8")
        assert "© OpenStreetMap contributors" in path.read_text("utf-8")


def test_a_smaller_fleet_is_part_of_a_larger_one(town_map):
    small, large = (town.vehicles(with_vehicles("hankou", size, osm=town_map)) for size in (30, 60))
    assert small == large[:30]
    assert all(vehicle["edges"][0] != vehicle["edges"][-1] for vehicle in large)


def test_a_changed_map_is_built_again(tmp_path):
    path = tmp_path / "map.osm"
    path.write_text(town.osm(), encoding="utf-8")
    before = with_vehicles("hankou", 5, osm=path)
    path.write_text(town.osm().replace('v="60"', 'v="30"'), encoding="utf-8")
    after = with_vehicles("hankou", 5, osm=path)
    fastest_ms = [read_network(config.with_name("hankou.net.xml")).speed_ms.max() for config in (before, after)]
    assert fastest_ms == [16.67, 13.89]


def test_a_map_of_another_place_is_refused(tmp_path):
    (tmp_path / "map.osm").write_text(town.osm().replace('lon="114.', 'lon="11.'), encoding="utf-8")
    with pytest.raises(BdrpError, match=r"map\.osm has nothing between longitude 114\.24"):
        find_config("hankou.sumocfg", osm=tmp_path / "map.osm")


def test_the_accident_closes_a_main_road_that_has_a_way_round(town_map):
    config = find_config("hankou-accident.sumocfg", osm=town_map)
    settings = read_toml(config.with_suffix(".incidents.toml"))
    (incident,) = settings_from({"incidents": settings["incidents"]}).incidents
    network = read_network(config.with_name("hankou.net.xml"))
    closed = network.edge_index[incident.where]
    assert (incident.begin_s, incident.end_s, incident.speed_ms, incident.announced) == (120, 1020, 0, False)
    assert network.speed_ms[closed] > 13
    routes = [vehicle["edges"] for vehicle in town.vehicles(config) if incident.where in vehicle["edges"][1:-1]]
    ends = np.array([[network.edge_index[route[end]] for route in routes] for end in (0, -1)])
    assert len(routes) > 50
    assert all(len(detour) and closed not in detour for detour in fastest_routes(network, *ends, closed_edge=closed))
    assert town.vehicles(config) == town.vehicles(find_config("hankou.sumocfg", osm=town_map))


def test_a_run_names_the_map_and_no_path_in_the_cache(town_map):
    found = provenance_of(read_config(find_config("hankou-accident.sumocfg", osm=town_map)), Settings())
    assert (found["config"], found["map"], found["fleet_size"]) == ("hankou-accident.sumocfg", "hankou.osm", None)
    assert found["files"] == {"hankou.osm": file_digest(town_map)}
    assert "Synthetic" in found["synthetic"]


def test_processes_that_start_together_build_once(tmp_path):
    script = """
import sys, time
from bdrp_sumo.scenarios.scenario_files import cached

def build(folder):
    with open(sys.argv[1], "a") as log:
        log.write("built ")
    time.sleep(0.3)
    (folder / "file").write_text("whole")

print((cached("race", [], build) / "file").read_text())
"""
    command = [sys.executable, "-c", script, tmp_path / "log"]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=os.environ) for _ in range(3)]
    assert [process.communicate()[0] for process in processes] == ["whole\n"] * 3
    assert (tmp_path / "log").read_text() == "built "


def test_a_failed_or_damaged_build_is_never_served():
    def fail(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    def build(folder):
        (folder / "file").write_text("whole")

    with pytest.raises(KeyboardInterrupt):
        cached("mend", [], fail)
    path = cached("mend", [], build) / "file"
    assert not path.with_name("half").exists()
    for damage in (path.unlink, lambda: path.write_text("")):
        damage()
        assert (cached("mend", [], build) / "file").read_text() == "whole"

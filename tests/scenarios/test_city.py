import gzip
import sys
from pathlib import Path

import pytest
import town

from bdrp_sumo.inputs.net import read_network

sys.path.insert(0, str(Path(__file__).parents[2] / "tools"))
from benchmarks import city


def test_a_small_city_has_both_kinds_of_road_and_junction_and_flows(tmp_path):
    config = city.generate_city(tmp_path, edges=300, vehicles=200, duration_s=600, seed=1)
    network = read_network(tmp_path / "city.net.xml")
    assert len(network.edge_ids) == pytest.approx(300, rel=0.1)
    assert set(network.lane_count) == {1, 2}
    assert 0 < len(network.signals) < len(network.node_ids) / 2
    assert town.drive(config)[:2] == (200, 0)


def test_beyond_its_bounds_trips_share_routes_and_the_seed_fixes_all(tmp_path, monkeypatch):
    monkeypatch.setattr(city, "_MOST_ROUTES", 20)
    monkeypatch.setattr(city, "_MOST_DESTINATIONS", 5)
    texts = []
    for name in "ab":
        config = city.generate_city(tmp_path / name, edges=80, vehicles=60, duration_s=600, seed=3)
        texts.append(gzip.decompress(config.with_name("city.rou.xml.gz").read_bytes()).decode())
    routes = {line.split('edges="')[1] for line in texts[0].splitlines() if "edges=" in line}
    assert texts[0] == texts[1]
    assert 5 < len(routes) <= 20
    assert len({route.split()[-1] for route in routes}) <= 5
    assert town.drive(config)[0] == 60

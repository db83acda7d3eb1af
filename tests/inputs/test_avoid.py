import json
from dataclasses import replace

import pytest
import tiny

from bdrp_sumo.cli.options import Parser, add_settings, changes_from
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.avoid import avoided_edges, unused_shapes
from bdrp_sumo.inputs.net import read_network

# The fork's junction a lies at 114° E on the equator, which is in the middle of this projection.
ON_EARTH = {"netOffset": "600,0", "projParameter": "+proj=tmerc +lon_0=114 +datum=WGS84"}


@pytest.fixture
def network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    network = read_network(tiny.scenario(tmp_path).with_name("tiny.net.xml"))
    types = {"ab": "highway.residential", "bd": "highway.residential|railway.tram", "in": "highway.primary"}
    return replace(network, edge_types=[types.get(edge, "") for edge in network.edge_ids])


def avoided(network, *names, file=None):
    if file is not None:
        with open(names[0], "wb") as saved:  # noqa: PTH123
            saved.write(file if isinstance(file, bytes) else file.encode())
    return {edge for edge, flag in zip(network.edge_ids, avoided_edges(network, names), strict=True) if flag}


def ring(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def polygon(*rings, **more):
    return json.dumps({"type": "Polygon", "coordinates": rings, **more})


def test_edges_and_types(network):
    assert avoided(network) == set()
    assert avoided(network, "ac", "cd") == avoided(network, "ac, cd") == {"ac", "cd"}
    assert avoided(network, "highway.residential") == {"ab", "bd"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_selection_file(network, encoding):
    text = "junction:a\r\nedge:ac\r\n\r\nlane:cd_0 \r\nlane::a_0_0\r\nconnection:x\r\n# a note\r\nout\r\n"
    assert avoided(network, "chosen", file=text.encode(encoding)) == {"ac", "cd", "out"}


def test_a_polygon_has_every_road_that_enters_it(network):
    assert avoided(network, "a.geojson", file=polygon(ring(780, 150, 820, 250))) == {"ac", "cd"}
    assert avoided(network, "a.geojson", file=polygon(ring(250, -9, 260, 9))) == {"in"}
    with_hole = polygon(ring(-9, -99, 1300, 300), ring(100, -50, 1250, 250))
    assert avoided(network, "a.geojson", file=with_hole) == {"pre"}


def test_a_polygon_on_earth(network):
    network = replace(network, location=ON_EARTH)
    geometry = json.loads(polygon(ring(114.0016, 0.0014, 114.002, 0.0022)))
    features = [{"type": "Feature", "geometry": each, "properties": None} for each in (None, geometry)]
    assert avoided(network, "a", file=json.dumps({"type": "FeatureCollection", "features": features})) == {"ac", "cd"}
    mercator = polygon(ring(12690600, 150, 12690640, 250), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}})
    assert avoided(network, "a", file=mercator) == {"ac", "cd"}
    with pytest.raises(BdrpError, match="not in longitudes"):
        avoided(network, "a", file=polygon(ring(780, 150, 820, 250)))
    with pytest.raises(BdrpError, match="longitude before the latitude"):
        avoided(network, "a", file=polygon(ring(0.0014, 114.0016, 0.0022, 114.002)))


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("residential", None, "Did you mean 'highway.residential'"),
        ("zzz", None, "Its road types are highway.primary, highway.residential, railway.tram"),
        ("", None, "no edge or road type"),
        ("gone.geojson", None, "Cannot read gone.geojson"),
        ("a.txt", "edge:ab\nedge:moon", "a.txt, line 2: 'moon'"),
        ("a.txt", "junction:a", "names no road"),
        ("a.json", '{"type": "Point", "coordinates": [1, 2]}', "holds no polygon"),
        ("a.json", '{"type": "Polygon", "coordinates": [[1, 2]]}', "not valid GeoJSON"),
        ("a.json", '{"type": "FeatureCollection", "features": [{"type": "feature"}]}', "no type 'feature'"),
        ("a.json", "[" * 100_000, "not valid GeoJSON"),
        ("a.json", polygon(ring(114, 30, 115, 31)), "must be in its metres: x from 0 to 1200"),
    ],
    ids=range(11),
)
def test_what_matches_nothing_is_an_error(network, name, file, message):
    with pytest.raises(BdrpError, match=message):
        avoided(network, name, file=file)


def test_flags_add_to_a_settings_file_whose_files_are_relative_to_it(tmp_path, monkeypatch):
    (tmp_path / "study").mkdir()
    (tmp_path / "study" / "s.toml").write_text('avoid = ["quiet", "ab"]')
    for name in ("study/quiet", "quiet"):
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    add_settings(parser := Parser())
    line = "--settings study/s.toml --avoid -12#3 --avoid quiet --emissions"
    avoid = (str(tmp_path / "study" / "quiet"), "ab", "-12#3", str(tmp_path / "quiet"))
    assert changes_from(parser.parse(line.split())) == ({"avoid": avoid, "emissions": True}, {})


def test_lines_and_points_beside_a_polygon_are_warned_of(network):
    area = json.loads(polygon(ring(690, -9, 710, 9)))
    others = [{"type": "LineString", "coordinates": [[0, 0], [9, 0]]}, {"type": "Point", "coordinates": [0, 0]}]
    features = [{"type": "Feature", "geometry": each} for each in (area, None, *others)]
    drawing = json.dumps({"type": "FeatureCollection", "features": features})
    assert avoided(network, "a.json", file=drawing) == avoided(network, "b.json", file=json.dumps(area)) == {"ab"}
    [warning] = unused_shapes(["a.json", "b.json", "ab"])
    assert "a.json that avoid no road: 2" in warning

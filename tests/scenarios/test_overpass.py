"""The download, against a server on the loopback interface."""

import gzip
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import pytest
import tiny
import town

from bdrp_sumo.cli.main import main
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.scenarios import find_config, with_vehicles
from bdrp_sumo.scenarios.hankou import BOUNDARY
from bdrp_sumo.scenarios.maps import overpass

MAP = town.osm().encode()
TIMED_OUT = MAP.replace(b"</osm>", b"<remark> runtime error: Query timed out in &quot;query&quot;. </remark></osm>")
HANG = None


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.server.requests.append((form["data"][0], self.headers["User-Agent"]))
        status, headers, body = self.server.replies.pop(0)
        if status is HANG:
            self.rfile.read()  # Until the client gives up.
            return
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *args):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.replies, server.requests, server.pauses = [], [], []
        monkeypatch.setenv("BDRP_OVERPASS_URL", f"http://127.0.0.1:{server.server_port}/api/interpreter")
        monkeypatch.setenv("no_proxy", "*")
        tiny.own_cache(monkeypatch, tmp_path / "cache")
        monkeypatch.setattr(overpass, "sleep", server.pauses.append)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def test_the_map_is_downloaded_once_and_with_credit(server, caplog):
    server.replies = [(200, {"Content-Encoding": "gzip"}, gzip.compress(MAP))]
    with caplog.at_level("INFO", "bdrp_sumo"):
        assert [len(town.vehicles(with_vehicles("hankou", size))) for size in (5, 6)] == [5, 6]
    ((query, agent),) = server.requests
    assert "(30.565,114.24,30.63,114.32)" in query
    assert "[timeout:" in query
    assert agent.startswith("bdrp_sumo/")
    assert "© OpenStreetMap contributors" in caplog.text


@pytest.mark.parametrize(
    ("reply", "pause_s"),
    [
        ((429, {}, b""), 30),
        ((429, {"Retry-After": "40"}, b""), 40),
        ((504, {}, b""), 15),
        ((200, {}, TIMED_OUT), 15),
        ((200, {}, b"<html><p>Error: runtime error: open64: The server is probably too busy.</p></html>"), 15),
        ((200, {}, MAP[:900]), 15),
        ((200, {"Content-Length": len(MAP)}, MAP[:900]), 15),
        ((HANG, {}, b""), 15),
    ],
)
def test_a_passing_failure_is_tried_again(server, tmp_path, monkeypatch, reply, pause_s):
    if reply[0] is HANG:
        monkeypatch.setattr(overpass, "_REPLY_S", 1.0)
    server.replies = [reply, (200, {}, MAP)]
    overpass.download(BOUNDARY, tmp_path / "map.osm")
    assert (tmp_path / "map.osm").read_bytes() == MAP
    assert server.pauses == [pause_s]


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_a_server_that_has_moved_gets_the_same_query(server, tmp_path, status):
    server.replies = [(status, {"Location": "/new"}, b""), (200, {}, MAP)]
    overpass.download(BOUNDARY, tmp_path / "map.osm")
    assert (tmp_path / "map.osm").read_bytes() == MAP
    assert server.requests[0] == server.requests[1]


@pytest.mark.parametrize(
    ("replies", "reason"),
    [
        ([(301, {"Location": "/new"}, b""), (404, {}, b"")], "404 Not Found after a redirect to http.*/new"),
        ([(200, {}, TIMED_OUT)] * 4, 'Query timed out in "query"'),
        ([(429, {}, b"")] * 4, "429"),
        ([(429, {"Retry-After": "86400"}, b"")], "429"),
        ([(400, {}, b"")], "400"),
        ([(200, {}, b"<html>Log in to this network</html>")], "not a map"),
        ([(200, {}, b"<osm/>")], "no roads"),
    ],
)
def test_a_lasting_failure_says_how_to_supply_the_map_and_caches_nothing(server, tmp_path, replies, reason):
    server.replies = list(replies)
    with pytest.raises(BdrpError, match=f"{reason}.*--osm FILE.*BDRP_HANKOU_OSM"):
        find_config("hankou.sumocfg")
    assert len(server.requests) == len(replies)
    assert not list(tmp_path.rglob("*.osm*"))


def test_offline_it_gives_up_at_once(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(BdrpError, match=r"cannot be reached.*--osm FILE"):
        find_config("hankou.sumocfg")
    assert not server.pauses


def test_downloads_can_be_switched_off():
    with pytest.raises(BdrpError, match="switched off"):
        overpass.server()


def test_a_box_west_of_greenwich_is_downloaded_once_and_runs(server, tmp_path):
    server.replies = [(200, {}, MAP.replace(b'lon="', b'lon="-'))]
    for name in "ab":
        words = ["--bbox", "-114.28,30.57,-114.25,30.6", "--vehicles", "5", "--out", str(tmp_path / name)]
        assert main(["scenario", *words]) == 0
    ((query, _),) = server.requests
    assert "(30.57,-114.28,30.6,-114.25)" in query
    assert town.drive(tmp_path / "b" / "run.sumocfg")[0] == 5


def test_a_box_is_cut_out_of_a_given_map(server, town_map, tmp_path):
    words = [str(town_map), "--bbox", "114.25,30.57,114.266,30.6", "--vehicles", "1", "--out", str(tmp_path / "out")]
    assert main(["scenario", *words]) == 0
    nodes = read_network(tmp_path / "out" / "network.net.xml").node_ids
    assert ("13" in nodes, "23" in nodes, "33" in nodes, server.requests) == (True, True, False, [])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "SOURCE, or --bbox"),
        ("--bbox 1,2,3", "four numbers"),
        ("--bbox 13.7,52.3,13.6,52.4", "no box"),
        ("--bbox nan,52.3,13.6,52.4", "no box"),
        ("--bbox 10,50,12,52", "at most 2,500"),
        ("nguyen --bbox 13.6,52.3,13.7,52.4", "no OSM map"),
        ("--bbox 52.3,13.6,52.4,13.7", "has no roads. Check that --bbox has each longitude before"),
    ],
    ids=range(7),
)
def test_a_bad_box_is_named_and_leaves_nothing(server, tmp_path, capsys, words, message):
    server.replies = [(200, {}, b"<osm/>")]
    assert main(["scenario", *words.split(), "--out", str(tmp_path / "out")]) != 0
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()

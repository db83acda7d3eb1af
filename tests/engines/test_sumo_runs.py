"""Starting, ending and failing, and SUMO's options and outputs."""

import gzip
import os
import re
import signal
import subprocess
import sys
from xml.etree import ElementTree

import libsumo
import psutil
import pytest
import tiny
from driving import drive, start

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.running.single_run import run_scenario

BOTH = pytest.mark.parametrize("use_traci", [False, True])
RECORDED = ("--vehroute-output", os.devnull)
TRIPS = '<flow id="trip" begin="0" number="40" period="2" from="pre" to="out"/>'
WALK = '<person id="p" depart="0"><walk from="pre" to="out"/></person>'


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before


def records(path):
    text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return [(each.tag, each.attrib) for each in ElementTree.fromstring(text).iter()]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"end": 77},
        {"end": 900},
        {"begin": 13, "step-length": 0.4, "scale": 1.3, "seed": 5},
        {"mesosim": "true"},
        {"device.rerouting.probability": 0.5, "device.rerouting.period": 5},
    ],
)
def test_watching_gives_plain_sumos_trips_and_end(tmp_path, options):
    config = tiny.scenario(tmp_path, tiny.flow(40, period_s=2) + TRIPS, net=tiny.fork(signal=True), options=options)
    run = drive(config, plan=None)
    assert run.trips == tiny.plain_trips(config, *RECORDED, "--statistic-output", tmp_path / "plain.xml")
    assert run.end_s == float(ElementTree.parse(tmp_path / "plain.xml").find("performance").get("end"))


def test_a_run_goes_on_over_a_gap_in_demand(tmp_path):
    late = '<vehicle id="late" depart="900"><route edges="pre"/></vehicle>'
    config = tiny.scenario(tmp_path, tiny.flow(1) + late)
    run = drive(config, plan=None)
    tiny.plain_trips(config, "--statistic-output", tmp_path / "plain.xml")
    assert run.counts.arrived == 2
    assert run.end_s == float(ElementTree.parse(tmp_path / "plain.xml").find("performance").get("end"))


def test_traci_and_libsumo_agree_whatever_port_the_config_asks_for(tmp_path):
    config = tiny.scenario(tmp_path, net=tiny.fork(signal=True), options={"remote-port": 1, "num-clients": 2})
    library, socket = drive(config), drive(config, use_traci=True)
    assert library.rerouted and library.trips == socket.trips
    assert all((a.vehicles == b.vehicles).all() for a, b in zip(library.snapshots, socket.snapshots, strict=True))


def test_the_callers_own_libsumo_is_left_running(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(3))
    libsumo.start(["sumo", "-c", str(config)])
    try:
        libsumo.simulationStep(7)
        assert drive(config).counts.arrived == 3
        assert libsumo.simulation.getTime() == 7
    finally:
        libsumo.close()


def test_seeds_win_in_order(tmp_path):
    def seed(*args, options, ours=None):
        engine = start(tiny.scenario(tmp_path, options=options), *args, settings=Settings(seed=ours))
        engine.close()
        return engine.seed

    assert seed(options={"seed": 1}) == 1
    assert seed(options={"seed": 1, "random": "true"}, ours=2) == 2
    assert seed("--seed", "3", options={"seed": 1}, ours=2) == 3
    assert seed(options={"random": "true"}) != seed(options={"random": "true"})


def test_a_saved_state_is_steered(tmp_path):
    config = tiny.scenario(tmp_path)
    run_tool("sumo", ["-c", config, "--save-state.times", "20", "--save-state.files", tmp_path / "state.xml"])
    args = ("--load-state", tmp_path / "state.xml", "--begin", "20")
    assert drive(config, *args, plan=None).trips == tiny.plain_trips(config, *args, *RECORDED)
    run = drive(config, *args)
    assert run.snapshots[0].time_s == 20 and run.snapshots[0].vehicles["on_road"].sum() == 7
    assert "car.0" in run.rerouted and run.counts.arrived == 20


@pytest.mark.parametrize(
    ("options", "written"),
    [
        ({}, "t.xml"),
        ({"tripinfo-output.write-unfinished": "true"}, "t.xml"),
        ({"tripinfo-output.write-undeparted": "true", "device.emissions.probability": 1}, "t.xml"),
        ({"tripinfo-output": "t.xml.gz", "human-readable-time": "true", "output-prefix": "a_"}, "a_t.xml.gz"),
        ({"output-prefix": "sub/", "output-suffix": "_b"}, "sub/t_b.xml"),
        ({"tripinfo-output": "t.monday.1.xml", "output-suffix": "_b"}, "t.monday_b.1.xml"),
        ({"output-prefix": "../up_"}, "../up_t.xml"),
    ],
)
def test_the_scenarios_tripinfo_is_what_plain_sumo_writes(tmp_path, options, written):
    folder, demand = tmp_path / "scenario", WALK + tiny.flow(200, period_s=0.5)
    config = tiny.scenario(folder, demand, options={"tripinfo-output": "t.xml", "end": 130, **options})
    (folder / "sub").mkdir()
    run_tool("sumo", ["-c", config])
    plain = records(folder / written)
    (folder / written).unlink()
    engine = start(config)
    engine.advance(999)
    engine.close()
    assert records(folder / written) == plain
    names = {path.name for path in (folder / "out").iterdir()}
    assert names == {"passages.npy.gz", "routes.xml.gz", "sumo.log", "tripinfo.xml"}
    ours = tiny.trips(folder / "out" / "tripinfo.xml").values()
    assert len(ours) == 200 and all(float(trip["duration"]) + float(trip["departDelay"]) > 0 for trip in ours)


def test_a_tripinfo_in_csv(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(2), options={"tripinfo-output": "t.csv"})
    run_tool("sumo", ["-c", config, *RECORDED])
    plain = (tmp_path / "t.csv").read_text()
    assert len(drive(config, plan=None).trips) == 2
    assert (tmp_path / "t.csv").read_text() == plain


def test_isolation_leaves_the_scenarios_folder_untouched(tmp_path):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    (tmp_path / "in" / "more.xml").write_text('<additional><edgeData id="e" file="deep/edges.xml"/></additional>')
    additional = '<inductionLoop id="d" lane="in_0" pos="9" file="loop.xml"/><include href="more.xml"/>'
    options = {"tripinfo-output": "tripinfo.xml", "summary": "s.xml", "log": "log.txt", "save-state.times": 5}
    config = tiny.scenario(tmp_path / "in", additional=additional, options=options | {"output-prefix": "../x"})
    before = set(tmp_path.rglob("*"))
    folder = tmp_path / "TIME ü" / "run"
    run = drive(config, "--fcd-output", tmp_path / "fcd.xml", folder=folder, isolate_outputs=True)
    assert len(run.trips) == 20
    assert {path for path in tmp_path.rglob("*") if folder not in (path, *path.parents)} == before | {folder.parent}
    names = {path.name.removeprefix(".._x") for path in (folder / "outputs").iterdir()}
    of_detectors = {"edges.xml", "loop.xml"}
    assert names == of_detectors | {"tripinfo.xml", "s.xml", "log.txt", "fcd.xml", "routes.xml", "state_5.00.xml.gz"}


@BOTH
def test_odd_paths_encodings_and_ids(tmp_path, use_traci):
    net = re.sub(r"\bac(?=[\"_ ])", "straße北", tiny.fork())
    config = tiny.scenario(
        tmp_path / "my maps é北", tiny.flow(3, id="車"), net=net, options={"net-file": "a b.net.xml.gz"}
    )
    config.with_name("a b.net.xml.gz").write_bytes(gzip.compress(net.encode()))
    for path in (config, config.with_name("tiny.rou.xml")):
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b">", b">\r\n"))
    assert "straße北" in drive(config, use_traci=use_traci).routes["車.0"]


@BOTH
@pytest.mark.parametrize(
    ("routes", "args", "named"),
    [
        (None, ["--output.format", "csv"], "output.format"),
        (None, ["--max-num-teleports", "3"], "max-num-teleports"),
        (None, ["--device.tripinfo.probability", "0.5"], "tripinfo.probability cannot be obeyed"),
        (None, ["--vehroute-output.internal"], "aborts"),
        (None, ["--no-such-option"], "no-such-option"),
        (None, ["--time-to-teleport", "soon"], "soon"),
        (None, ["--weights.priority-factor", "high"], "high"),
        (tiny.flow(edges="pre nowhere"), [], "nowhere"),
        ("<vehicle", [], "tiny.rou.xml"),
        (
            "".join(f'<trip id="{t}" depart="{t}" from="pre" to="in"/>' for t in (0, 500, 900)) + "<trip",
            [],
            "tiny.rou.xml",
        ),
        ('<trip id="lost" depart="50" from="out" to="pre"/>', ["--language", "de"], "lost"),
        (None, ["--summary", "/no/such/folder/s.xml"], "/no/such/folder"),
        (None, ["--tripinfo", "/no/such/folder/t.xml"], "/no/such/folder"),
        (None, ["--statistic-output", "."], "statistic-output"),
    ],
)
def test_sumos_errors_name_their_cause_and_stay_off_the_terminal(tmp_path, capfd, use_traci, routes, args, named):
    with pytest.raises(BdrpError, match=named):
        drive(tiny.scenario(tmp_path, routes), *args, use_traci=use_traci)
    assert capfd.readouterr() == ("", "")
    assert not (tmp_path / "out" / ".bdrp-scratch").exists()
    assert not libsumo.isLoaded()


def test_isolated_outputs_that_share_a_name_are_kept_apart(tmp_path):
    detectors = '<edgeData id="a" file="north/out.xml"/><edgeData id="b" file="out.xml"/>'
    config = tiny.scenario(tmp_path, tiny.flow(2), additional=detectors, options={"summary-output": "south/out.xml"})
    (tmp_path / "north").mkdir()
    with pytest.raises(BdrpError, match=r"south.*summary-output"):
        run_scenario(config, Settings(strategy="none"), tmp_path / "out", isolate_outputs=True)
    assert not libsumo.isLoaded()
    (tmp_path / "south").mkdir()
    result = run_scenario(config, Settings(strategy="none"), tmp_path / "out", isolate_outputs=True)
    assert result.summary["warnings"] == []
    files = [records(result.folder / "outputs" / name) for name in ("out.xml", "2-out.xml", "3-out.xml")]
    assert [(file[0][0], file[1][1].get("id")) for file in files] == [
        ("summary", None),
        ("meandata", "a"),
        ("meandata", "b"),
    ]


def test_a_cut_off_archive_is_named(tmp_path):
    config = tiny.scenario(tmp_path)
    (tmp_path / "tiny.rou.xml").write_bytes(gzip.compress(tiny.flow().encode())[:30])
    with pytest.raises(BdrpError, match=r"tiny\.rou\.xml"):
        start(config)


def test_a_crash_of_sumo_leaves_a_readable_tripinfo(tmp_path):
    before = set(psutil.Process().children())
    engine = start(tiny.scenario(tmp_path, tiny.flow(100)), use_traci=True)
    engine.advance(250)
    (set(psutil.Process().children()) - before).pop().kill()
    with pytest.raises(BdrpError, match="killed by signal 9"):
        engine.advance(300)
    engine.close()
    assert 0 < len(tiny.trips(tmp_path / "out" / "tripinfo.xml")) < 100


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_sumo_does_not_outlive_the_program(tmp_path, sent):
    script = f"""
import pathlib, driving
engine = driving.start(pathlib.Path({str(tiny.scenario(tmp_path, tiny.flow(10**6)))!r}), use_traci=True)
try:
    engine.advance(200)
    print(flush=True)
    engine.advance(1e9)
finally:
    engine.close()
"""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, **pipes) as program:
        program.stdout.readline()
        (sumo,) = psutil.Process(program.pid).children()
        program.send_signal(sent)
    _, alive = psutil.wait_procs([sumo], 5)
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in alive)
    assert len(tiny.trips(tmp_path / "out" / "tripinfo.xml")) > 30


def test_the_device_equals_plain_sumo_with_its_options(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(60, period_s=2) + TRIPS, net=tiny.fork(signal=True))
    settings = Settings(
        strategy="device",
        device_period_s=20,
        device_window_s=30,
        device_threshold=1.1,
        device_random_factor=1.3,
        device_per_turn=True,
    )
    device = {"probability": 1, "period": 20, "adaptation-steps": 30, "threshold.factor": 1.1}
    options = [f"--device.rerouting.{name}={value}" for name, value in device.items()]
    options += ["--weights.random-factor=1.3", "--weights.separate-turns=1"]
    run = drive(config, plan=None, settings=settings, connected=lambda *_: True)
    assert run.trips == tiny.plain_trips(config, *options, *RECORDED)
    assert any("ac" in route for route in run.routes.values())


@BOTH
def test_the_device_goes_to_the_connected_alone(tmp_path, use_traci):
    cars = "".join(f'<vehicle id="v{n}" depart="{n}"><route edges="pre {tiny.SHORT}"/></vehicle>' for n in range(4))
    sign = '<variableSpeedSign id="s" lanes="ab_0"><step time="20" speed="2"/></variableSpeedSign>'
    trips = '<flow id="trip" begin="0" number="2" period="2" from="pre" to="out"/>'
    config = tiny.scenario(tmp_path, trips + tiny.flow(6) + cars, additional=sign)
    settings = Settings(strategy="device", penetration=0.5)
    run = drive(config, plan=None, settings=settings, connected=lambda name, _: name[-1] in "024", use_traci=use_traci)
    connected = {name for name in run.trips if name[-1] in "024"}
    assert {name for name, route in run.routes.items() if "ac" in route} == connected and len(connected) == 6
    equipped = {name for name, trip in run.trips.items() if "routing" in trip["devices"]}
    assert equipped - {"trip.1"} == connected  # SUMO gives every trip one, to find its first route.
    nobody = drive(config, plan=None, settings=Settings(strategy="device", penetration=0), connected=lambda *_: False)
    assert nobody.trips == tiny.plain_trips(config, *RECORDED)


def test_a_partly_equipped_fleet_is_routed_before_it_departs_and_does_not_crash_sumo(tmp_path):
    route = f'<route edges="{tiny.LONG}"/>'
    config = tiny.scenario(tmp_path, "".join(f'<vehicle id="{n}" depart="{n}">{route}</vehicle>' for n in range(300)))
    settings = Settings(strategy="device", penetration=0.5, device_period_s=3000)
    run = drive(config, plan=None, settings=settings, connected=lambda name, _: int(name) % 2 == 0, use_traci=True)
    assert len(run.trips) == 300
    assert all((trip["rerouteNo"] != "0") == (int(name) % 2 == 0) for name, trip in run.trips.items())

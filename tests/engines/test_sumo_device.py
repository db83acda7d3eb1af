"""SUMO's device does as its settings say, whatever the scenario's options, or else the run says that it did not."""

import pytest
import tiny
from driving import drive

from bdrp_sumo import Controller
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import Handicap

CARS = tiny.flow(30, period_s=5, type="car")
CAR = '<vType id="car"/>'
SIGN = '<variableSpeedSign id="s" lanes="ab_0"><step time="40" speed="1"/></variableSpeedSign>'
DEVICE = ["--device.rerouting.probability=1", "--device.rerouting.period=30"]
WINDOW = "--device.rerouting.adaptation-steps=60"
WEIGHTS = '<meandata><interval begin="0" end="999"><edge id="ac" traveltime="900"/></interval></meandata>'


def scenario(folder, options=None, *, kind=CAR, routes=CARS):
    config = tiny.scenario(folder, routes, additional=kind + SIGN, options=options)
    (folder / "weights.xml").write_text(WEIGHTS)
    return config


def car_with(key, value):
    return f'<vType id="car"><param key="{key}" value="{value}"/></vType>'


def device(config, *args, connected=lambda *_: True, **changes):
    settings = Settings(**{"strategy": "device", "device_window_s": 60, **changes})
    run = drive(config, *args, plan=None, settings=settings, connected=connected)
    run.handicaps = " ".join(note for note in run.notes if isinstance(note, Handicap))
    run.detoured = {name for name, route in run.routes.items() if "ac" in route}
    return run


def driven(trips):
    return {name: (trip["depart"], trip["arrival"], trip["routeLength"]) for name, trip in trips.items()}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """Plain SUMO with its device, on the scenario without options."""
    trips = driven(tiny.plain_trips(scenario(tmp_path_factory.mktemp("plain")), *DEVICE, WINDOW))
    assert len({length for *_, length in trips.values()}) == 2
    return trips


def rerouting(options):
    return {f"device.rerouting.{name}": value for name, value in options.items()}


@pytest.mark.parametrize(
    "options",
    [
        {},
        rerouting({"adaptation-interval": 10, "adaptation-steps": 18}),  # As osmWebWizard writes them.
        rerouting({"adaptation-interval": 0}),
        rerouting({"adaptation-weight": 1}),
        {"device.routing.adaptation-weight": 0, "begin": 0},
        rerouting({"threshold.factor": 50, "threshold.constant": "0:15:00", "invalidation": "true"}),
        rerouting({"probability": 0.2, "period": 900, "pre-period": 0, "synchronize": "true"}),
        rerouting({"probability": 0, "explicit": "car.1", "deterministic": "true"}),
        rerouting({"with-taz": "true", "mode": 8, "bike-speeds": "true", "railsignal": "true", "threads": 1}),
        rerouting({"init-with-loaded-weights": "true"}) | {"weight-files": "weights.xml"},
        {"weights.random-factor": 9, "weights.random-factor.dynamic": "true", "weights.separate-turns": 1},
        rerouting({"cch-update-threshold.factor": 99}) | {"routing-algorithm": "CCH"},
        {"routing-algorithm": "astar", "weights.minor-penalty": 900},
    ],
    ids=" ".join,
)
def test_the_scenarios_options_do_not_tune_the_device(tmp_path, plain, options):
    run = device(scenario(tmp_path / "a, b", options))
    assert driven(run.trips) == plain
    assert not run.handicaps


def test_the_run_names_the_options_that_it_overruled(tmp_path):
    config = scenario(tmp_path, rerouting({"adaptation-interval": 10, "adaptation-steps": 60}))
    [note] = device(config).notes
    assert note.endswith("not on the scenario's device.rerouting.adaptation-interval 10.")
    assert "not connected" in device(config, penetration=0.5).handicaps


@pytest.mark.parametrize(
    ("key", "value"),
    [("has.rerouting.device", "false"), ("device.rerouting.probability", 0), ("device.rerouting.period", 0)],
)
def test_a_type_cannot_opt_out(tmp_path, plain, key, value):
    """It cannot opt out of advice either. A device that is fitted on the road acts one step later."""
    run = device(scenario(tmp_path, kind=car_with(key, value)))
    detoured = {name for name, (*_, length) in plain.items() if length != plain["car.0"][2]}
    assert len(run.detoured ^ detoured) <= 1
    assert not run.handicaps


@pytest.mark.parametrize("saved", [[], DEVICE[:1]], ids=["no devices", "no period and a longer window"])
def test_the_vehicles_of_a_saved_state_reroute(tmp_path, saved):
    config, state = scenario(tmp_path, routes=tiny.flow(8, period_s=2, departSpeed="max")), tmp_path / "state.xml"
    run_tool("sumo", ["-c", config, "--save-state.times=20", "--save-state.files", state, "--end=21", *saved])
    (tmp_path / "tiny.add.xml").write_text(f"<additional>{SIGN.replace('40', '20').replace('1', '0.3')}</additional>")
    run = device(config, "--load-state", state, "--begin=20", device_period_s=5, device_window_s=5)
    assert all("routing" in trip["devices"] for trip in run.trips.values())
    assert run.detoured >= {f"car.{number}" for number in range(2, 8)}


def test_other_devices_go_to_the_same_vehicles_as_without_it(tmp_path):
    def with_glosa(trips):
        return {name for name, trip in trips.items() if "glosa" in trip["devices"]}

    for own in ({}, rerouting({"probability": 0.5})):
        config = scenario(tmp_path, {"device.glosa.probability": 0.5, **own})
        assert with_glosa(device(config).trips) == with_glosa(tiny.plain_trips(config)) != set()


def test_an_interval_on_the_command_line_leaves_the_window_as_it_is(tmp_path):
    config, interval = scenario(tmp_path), "--device.rerouting.adaptation-interval=10"
    run = device(config, interval)
    steps = "--device.rerouting.adaptation-steps=6"
    assert driven(run.trips) == driven(tiny.plain_trips(config, *DEVICE, interval, steps))
    assert not run.handicaps


CLOSURE = """<rerouter id="r" edges="pre"><interval begin="900" end="990">
<closingReroute id="cd" disallow="all"/></interval></rerouter>"""


@pytest.mark.parametrize(
    ("args", "kind", "changes", "named"),
    [
        (["--device.rerouting.period=0"], CAR, {}, "device.rerouting.period 0"),
        (["--device.rerouting.probability=0.1"], CAR, {}, "device.rerouting.probability 0.1"),
        (["--device.rerouting.adaptation-weight=0.5"], CAR, {}, "adaptation-weight 0.5"),
        (["--device.rerouting.adaptation-interval=0"], CAR, {}, "adaptation-interval 0"),
        (["--weights.tls-penalty=30"], CAR, {}, "weights.tls-penalty 30"),
        (["--replay-rerouting"], CAR, {}, "replay-rerouting"),
        (["--device.rerouting.mode=8"], CAR + CLOSURE, {}, "closures"),
        ([], car_with("device.rerouting.threshold.factor", 9), {}, "their own device.rerouting.threshold.factor"),
        ([], CAR, {"device_threshold": 2, "device_random_factor": 1.1}, "ignores device_threshold"),
    ],
)
def test_what_cannot_be_overruled_is_a_handicap(tmp_path, args, kind, changes, named):
    assert named in device(scenario(tmp_path, kind=kind), *args, "--end=5", **changes).handicaps


@pytest.mark.parametrize(
    ("options", "incidents"),
    [({"weight-files": "weights.xml"}, ()), ({}, (Incident(where="pre", begin_s=900),))],
    ids=["weights", "closure"],
)
def test_a_mixed_fleets_first_routes_are_on_measured_times(tmp_path, options, incidents):
    run = device(scenario(tmp_path, options), penetration=0.5, device_period_s=3000, incidents=incidents)
    assert "car.29" in run.detoured


@pytest.mark.parametrize(
    ("args", "changes", "needed"),
    [
        ([], {}, None),
        (["--device.rerouting.adaptation-interval=10", "--device.rerouting.adaptation-steps=18"], {}, None),
        ([], {"device_window_s": 5000}, "device.rerouting.adaptation-steps 5000"),
        (["--device.rerouting.adaptation-interval=10"], {}, "device.rerouting.adaptation-interval 1"),
        ([], {"device_threshold": 1.2, "device_per_turn": True}, "factor 1.2 and weights.separate-turns 1"),
    ],
)
def test_a_host_is_told_which_options_its_sumo_needs(tmp_path, args, changes, needed):
    import libsumo

    libsumo.start(["sumo", "-c", str(scenario(tmp_path)), *args])
    try:
        summary = Controller(libsumo, out=tmp_path / "out", strategy="device", **changes).close().summary
    finally:
        libsumo.close()
    needs = [warning.partition(" need ")[2] for warning in summary["handicaps"]]
    assert [each.endswith(f"{needed}.") for each in needs] == ([True] if needed else [])

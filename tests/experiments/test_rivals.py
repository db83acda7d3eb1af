"""The tuned device, the equilibrium, and variants."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pytest
import tiny
from tiny import LONG, SHORT

import bdrp_sumo
from bdrp_sumo import BdrpError, Result, Settings, compare, run
from bdrp_sumo.experiments import batch
from bdrp_sumo.experiments.equilibrium.census import take_census
from bdrp_sumo.experiments.equilibrium.demand import Parts
from bdrp_sumo.experiments.equilibrium.dua_rival import run_equilibrium
from bdrp_sumo.experiments.orders import make_orders
from bdrp_sumo.experiments.rivals import DEVICE_SETTINGS, left_out
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.experiments.variants import split_names
from bdrp_sumo.inputs.config import read_config
from bdrp_sumo.model.strategies import split_variant
from bdrp_sumo.results.summary import scenario_of

ADDITIONAL = f"""
<vTypeDistribution id="mix"><vType id="small" length="3"/><vType id="large" length="7"/></vTypeDistribution>
<vType id="bus" vClass="bus"/>
<busStop id="halt" lane="pre_0" startPos="20" endPos="50"/>
<inductionLoop id="loop" lane="ac_0" pos="5" file="loop.xml"/>
<route id="line" edges="pre {SHORT}"><stop busStop="halt" until="30"/></route>
<flow id="bus" type="bus" route="line" begin="150" period="60" number="2"/>
"""
ROUTES = f"""
<routeDistribution id="ends"><route edges="{SHORT}"/><route edges="in ab"/></routeDistribution>
<vehicle id="stops" depart="0" type="mix"><route edges="pre {SHORT}"/><stop lane="bd_0" duration="7"/></vehicle>
<trip id="trip" depart="1.5" from="pre" to="out" type="mix"/>
<trip id="via" depart="2" from="pre" to="out" via="ab"/>
<flow id="timed" begin="3" period="40" number="2" from="in" to="out"><stop lane="out_0" until="250"/></flow>
<flow id="drawn" begin="3" end="90" probability="0.15" route="ends" type="mix"/>
<include href="more.xml"/>
"""
MORE = f"""<routes><interval begin="4" end="90">
<flow id="poisson" period="exp(0.2)" type="mix"><route edges="pre {SHORT}"/></flow>
</interval></routes>"""


def slow_fork():
    return tiny.fork(signal=True, args=("--no-turnarounds", "--tls.red.time", "70", "--tls.cycle.time", "90"))


def promised(trips):
    """What must be the same under any strategy."""
    return {
        name: (
            round(float(trip["depart"]) - float(trip["departDelay"]), 1),
            trip["vType"],
            trip["speedFactor"],
            trip["arrivalLane"],
            float(trip["stopTime"]) > 0,
        )
        for name, trip in trips.items()
    }


@pytest.mark.parametrize(
    ("people", "args"),
    [('<person id="walker" depart="9"><walk edges="cd out"/></person>', []), ("", ["--scale", "1.5"])],
    ids=["persons", "scaled"],
)
def test_the_equilibrium_changes_routes_and_nothing_else(tmp_path, people, args):
    options = {"stop-output": "stops.xml", "step-length": 0.5, "time-to-teleport": 500}
    config = tiny.scenario(tmp_path / "a, b", ROUTES + people, net=slow_fork(), additional=ADDITIONAL, options=options)
    (config.parent / "more.xml").write_text(MORE)
    before = set(config.parent.iterdir())
    (out := tmp_path / "out, 1").mkdir()
    run_equilibrium(config, Settings(strategy="none", engine="sumo", seed=4, exclude_types=("large",)), out, args, 3)
    assert set(config.parent.iterdir()) == before

    ours, plain = tiny.trips(out / "tripinfo.xml"), tiny.plain_trips(config, "--seed", 4, *args)
    assert promised(ours) == promised(plain)
    moved = {name for name in ours if float(ours[name]["routeLength"]) > float(plain[name]["routeLength"]) + 100}
    assert {name.partition(".")[0] for name in moved} >= {"poisson"}
    assert not [name for name in moved if re.match("bus|via|stops", name) or ours[name]["vType"] == "large"]
    left_s = {
        stop.get("id"): float(stop.get("ended")) for stop in ElementTree.parse(out / "outputs/stops.xml").getroot()
    }
    assert left_s["timed.0"] >= 250 < left_s["timed.1"] - 20
    assert left_s["bus.1"] == promised(plain)["bus.1"][0] + 30
    assert (out / "outputs/loop.xml").exists()
    assert ("walker" in (out / "tripinfo.xml").read_text()) == bool(people)

    record, summary = (json.loads((out / name).read_text()) for name in ("dua.json", "summary.json"))
    assert (len(record["mean_trip_s"]), record["simulations"], record["converged"]) == (3, 5, False)
    assert summary["mean_trip_s"] == pytest.approx(record["mean_trip_s"][record["chosen"]], rel=0.02)
    assert summary["mean_trip_s"] < record["mean_trip_s"][0]


class Crashing(ThreadPoolExecutor):
    """Loses the runs of all but two of the device's settings."""

    def __init__(self):
        super().__init__(1)
        self.made = []

    def submit(self, function, order, *args):
        settings = order["settings"]
        if settings["device_window_s"] < 180 or settings["device_threshold"] * settings["device_random_factor"] > 1:
            raise RuntimeError("crashed")
        if settings["device_per_turn"]:
            raise RuntimeError("crashed")
        self.made.append(order["name"])
        return super().submit(function, order, *args)


@pytest.mark.usefixtures("warm_runs")
def test_rivals_are_made_recorded_and_resumed(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "write_report", lambda out: None)
    config = tiny.scenario(tmp_path, tiny.flow(40), net=slow_fork())
    names = ["device-tuned@tuning_seeds=1", "dua@iterations=2"]
    with Crashing() as executor:
        options = {"strategies": names, "seeds": [1001], "out": tmp_path / "out", "executor": executor}
        tuned, dua = rows = compare(config, **options)
        assert compare(config, **options) == rows
    assert len(executor.made) == 4
    assert [(row["strategy"], row["status"], row["arrived"]) for row in rows] == [(name, "ok", 40) for name in names]

    tuning, equilibrium = json.loads((tmp_path / "out/batch.json").read_text())["rivals"]
    assert tuning["seeds"] == [1002]
    assert [each["name"] for each in tuning["candidates"]] == list(DEVICE_SETTINGS)
    times = {each["name"]: each["mean_trip_s"] for each in tuning["candidates"] if not each["left_out"]}
    assert sum("crashed" in (each["left_out"] or "") for each in tuning["candidates"]) == 5
    assert times[tuning["chosen"]] == min(times.values()) < max(times.values())
    period_s = DEVICE_SETTINGS[tuning["chosen"]]["device_period_s"]
    device = ["--device.rerouting.probability", 1, "--device.rerouting.period", period_s]
    assert tiny.trips(tmp_path / "out" / tuned["folder"] / "tripinfo.xml") == tiny.plain_trips(
        config, "--seed", 1001, *device
    )
    assert scenario_of(Result(tmp_path / "out" / dua["folder"])).route_files[0].is_relative_to(tmp_path / "out/runs")
    assert equilibrium["labels"] == {"scenario": str(config), "strategy": names[1], "seed": 1001}
    assert equilibrium["mean_trip_s"][1] == pytest.approx(dua["mean_trip_s"])


def test_a_device_that_cannot_be_tuned_is_a_failed_row(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "write_report", lambda out: None)
    executor = ThreadPoolExecutor()
    executor.shutdown()
    [row] = compare(
        tiny.scenario(tmp_path), strategies=["device-tuned"], seeds=1, out=tmp_path / "o", executor=executor
    )
    assert "None of the device's settings" in row["error"]


def test_no_setting_wins_by_stopping_early_or_losing_vehicles():
    good = {"status": "ok", "partial": False, "mean_trip_s": 90, "loaded": 100, "removed": 1, "discarded": 0, "seed": 1}
    trials = {"a": [good], "b": [good, good | {"partial": True, "ending": "gridlock"}], "c": [good | {"discarded": 9}]}
    a, b, c = left_out(trials).values()
    assert a is None
    assert "gridlock" in b
    assert "10.0%" in c


def planned(tmp_path, **plan):
    return read_sweep({"scenarios": [tiny.scenario(tmp_path)], "seeds": 1, **plan})[0]


def test_a_variant_has_its_own_settings_under_its_own_name(tmp_path):
    names = ["bdrp", "bdrp@omega=1, min-gain=0.05", "tor@exclude_types=bus,van,step_s=60"]
    runs = planned(tmp_path, strategies=names, settings={"omega": 0.2})
    assert [run.labels["strategy"] for run in runs] == names
    assert [run.settings for run in runs] == [
        Settings(seed=1, omega=0.2),
        Settings(seed=1, omega=1, min_gain=0.05),
        Settings(seed=1, omega=0.2, strategy="tor", exclude_types=("bus", "van"), step_s=60),
    ]
    assert split_names(",".join(["none", *names[::-1], "my:X@omega=0"])) == [
        "none", names[2], names[1].replace(" ", ""), "bdrp", "my:X@omega=0",
    ]  # fmt: skip


@pytest.mark.parametrize("base", ["bdrp-paper", "mine:X", "me@work/mine.py:X", r"C:\a@b=c\mine.py:X", "C:/mine.py:X"])
def test_a_variant_of_any_strategy_is_told_from_it(base):
    assert split_variant(base) == (base, {})
    assert split_variant(f"{base}@omega=0,avoid=C:/a.txt") == (base, {"omega": "0", "avoid": "C:/a.txt"})


def test_a_sweep_makes_one_run_for_values_that_cannot_change_it(tmp_path):
    runs = planned(tmp_path, strategies=["none", "dua", "tor", "bdrp"], vary={"omega": [0, 1], "step_s": [30, 60]})
    names = {}
    for each, order in zip(runs, make_orders(runs), strict=True):
        names.setdefault(each.labels["strategy"], set()).add(order["name"])
    assert len(runs) == 16
    assert {strategy: len(made) for strategy, made in names.items()} == {"none": 2, "dua": 2, "tor": 2, "bdrp": 4}


@pytest.mark.parametrize(
    ("strategy", "changes", "message"),
    [
        ("dua", {"engine": "ctm"}, "cannot run on the CTM"),
        ("device-tuned", {"engine": "ctm"}, "cannot run on the CTM"),
        ("device_tuned", {}, "Did you mean 'device-tuned'?"),
        ("dua@iterations=1", {}, "from 2 to 1,000"),
        ("dua", {"sumo_args": ["--scale", "2"]}, "persons"),
        ("device-tuned@device_period_s=9", {}, "has no effect"),
        ("tor@omega=0", {}, "omega has no effect on tor"),
        ("bdrp@omega", {}, "Cannot read the variant"),
        ("bdrp@", {}, "Cannot read the variant"),
        ("bdrp@omega=0,omega=1", {}, "each setting once"),
        ("bdrp@omgea=0", {}, "Did you mean 'omega'?"),
        ("bdrp@omega=0,5", {}, "must be a number"),
        ("bdrp@omega=2", {}, "between 0 and 1"),
        ("bdrp@seed=2", {}, "no longer be paired"),
        ("bdpr@omega=0", {}, "Did you mean 'bdrp'?"),
    ],
)
def test_what_cannot_work_is_refused_before_any_run(tmp_path, strategy, changes, message):
    config = tiny.scenario(tmp_path, f'<person id="p" depart="0"><walk edges="{LONG}"/></person>')
    with pytest.raises(BdrpError, match=re.escape(message)):
        compare(config, strategies=[strategy], out=tmp_path / "out", **changes)
    assert not Path(tmp_path, "out").exists()


@pytest.mark.parametrize("strategy", ["dua", "device-tuned", "bdrp@omega=0"])
def test_a_single_run_points_to_compare(tmp_path, strategy):
    with pytest.raises(BdrpError, match="compare"):
        run(tiny.scenario(tmp_path), strategy=strategy, out=tmp_path / "out")


@pytest.mark.parametrize("spacing", ['period="20"', 'probability="0.06"', 'period="exp(0.06)"'])
def test_a_flow_written_out_keeps_sumos_timetable(tmp_path, spacing):
    """SUMO moves a stop's time along with each departure of an even flow, and not of a random one."""
    flow = f'<flow id="f" end="80" {spacing}><route edges="{SHORT}"/><stop lane="out_0" until="300"/></flow>'
    path = tiny.scenario(tmp_path, flow, options={"stop-output": "stops.xml"})
    config = read_config(path)
    settings = Settings(strategy="none", engine="sumo", seed=1)
    (tmp_path / "census").mkdir()
    vehicles = Parts(config).demand(take_census(config, settings, tmp_path / "census"), lambda *_: True).free
    written_s = [float(vehicle.find("stop").get("until")) for vehicle in vehicles]

    bdrp_sumo.run(path, out=tmp_path / "run", strategy="none", seed=1)
    (record,) = (each for each in tmp_path.rglob("*stops.xml") if "census" not in each.parts)
    stops = ElementTree.parse(record).findall("stopinfo")
    assert len(written_s) > 2
    assert (len(set(written_s)) == 1) == (spacing != 'period="20"')
    for until_s, stop in zip(written_s, stops, strict=True):
        assert float(stop.get("ended")) == max(until_s, float(stop.get("started")) + 1)

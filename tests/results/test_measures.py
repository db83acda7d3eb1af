"""Every vehicle is accounted for, and the measures are those of plain SUMO's records."""

import gzip
import json
import subprocess
import sys
from statistics import mean
from xml.etree import ElementTree

import pytest
import tiny

from bdrp_sumo import run
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.results.explanation import explain

FATES = ("arrived", "unfinished", "removed", "discarded")
BUSES = '<vType id="bus" vClass="bus"/>' + tiny.flow(4, id="bus", period_s=9, type="bus")
WALKS = "".join(
    f'<person id="{name}" depart="{depart_s}"><walk edges="pre" arrivalPos="{to_m}"/></person>'
    for name, depart_s, to_m in (("near", 0, 20), ("far", 100, 190), ("later", 190, 20))
)
SLOWED = '<variableSpeedSign id="s" lanes="ab_0"><step time="20" speed="2"/></variableSpeedSign>'
BLOCKER = f'<vehicle id="first" depart="0"><route edges="pre {tiny.SHORT}"/><stop edge="ab" duration="200"/></vehicle>'


def cars(count):
    return "".join(f'<vehicle id="v{n}" depart="{n * 20}"><route edges="pre in"/></vehicle>' for n in range(count))


def watch(config, **changes):
    return run(config, out=config.parent / "out", overwrite=True, **{"strategy": "none", "engine": "sumo"} | changes)


def plain(config, *args):
    path = config.with_name("plain.xml")
    run_tool("sumo", ["-c", config, "--tripinfo", path, "--tripinfo-output.write-undeparted", *args])
    return ElementTree.parse(path).getroot()


@pytest.mark.parametrize(
    ("routes", "additional", "options", "loaded", "fate"),
    [
        (tiny.flow(60, period_s=0.5), None, {"max-depart-delay": 10}, 60, "discarded"),
        (tiny.flow(20), '<vaporizer id="pre" begin="10" end="30"/>', {}, 20, "discarded"),
        (tiny.flow(20), '<vaporizer id="bd" begin="60" end="80"/>', {}, 20, "removed"),
        (BLOCKER + tiny.flow(3), None, {"time-to-teleport": 20, "time-to-teleport.remove": "true"}, 4, "removed"),
        (tiny.flow(60, period_s=0.5), None, {"end": 100}, 60, "unfinished"),
        (tiny.flow(120, period_s=0.25), None, {"max-depart-delay": 10, "scale": 0.5}, 60, "discarded"),
        (cars(30), None, {"end": 110}, 6, "unfinished"),  # SUMO has loaded some that are not due.
        (cars(30), None, {"scale": 0.5}, 15, None),
        ('<vType id="DEFAULT_VEHTYPE" scale="0.5"/>' + cars(30), None, {}, 15, None),
        (tiny.flow(60, period_s=0.2), None, {"max-depart-delay": 3, "mesosim": "true"}, 60, "discarded"),
    ],
    ids=range(10),
)
def test_every_vehicle_has_one_fate(tmp_path, routes, additional, options, loaded, fate):
    config = tiny.scenario(tmp_path, routes, additional=additional, options=options)
    summary = watch(config).summary
    assert summary["loaded"] == sum(summary[name] for name in FATES) == loaded
    assert [name for name in FATES[1:] if summary[name]] == [fate] * bool(fate)
    assert summary["vehicles"] == len(plain(config)) == loaded - summary["discarded"]
    assert any(str(summary[fate]) in text for text in summary["warnings"]) if fate else not summary["warnings"]
    assert (summary["clear_s"] is None) == bool(fate)


def test_a_calibrators_vain_tries_are_not_lost_vehicles(tmp_path):
    calibrator = """<route id="r" edges="in ab"/><calibrator id="c" edge="in" pos="50">
    <flow begin="0" end="100" vehsPerHour="3000" route="r"/></calibrator>"""
    config = tiny.scenario(tmp_path, tiny.flow(10), additional=calibrator)
    summary = watch(config).summary
    assert summary["loaded"] == len(plain(config)) > 10 and summary["discarded"] == 0


def test_the_vehicles_that_ended_before_a_saved_state_are_not_missed(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(30, period_s=5))
    run_tool("sumo", ["-c", config, "--save-state.times", "140", "--save-state.files", tmp_path / "state.xml"])
    args = ["--load-state", str(tmp_path / "state.xml"), "--begin", "140"]
    summary = watch(config, sumo_args=args).summary
    assert summary["loaded"] == summary["arrived"] == len(plain(config, *args)) < 30
    assert not summary["warnings"]


def test_the_ctm_accounts_for_its_vehicles_and_leaves_out_what_it_cannot_know(tmp_path):
    lost = '<trip id="lost" depart="0" from="out" to="pre"/>'
    options = {"end": 120, "ignore-route-errors": "true"}
    config = tiny.scenario(tmp_path, lost + BUSES + tiny.flow(60, period_s=0.5), options=options)
    summary = watch(config, engine="ctm", emissions=True).summary
    assert (summary["loaded"], summary["vehicles"], summary["discarded"], summary["removed"]) == (65, 64, 1, 0)
    assert summary["mean_wait_to_depart_s"] > 0 < summary["by_type"]["bus"]["vehicle_km"]
    assert summary["co2_kg"] is summary["mean_time_loss_s"] is summary["mean_stops"] is summary["persons"] is None
    assert "The CTM cannot measure emissions." in summary["warnings"]


def test_a_sample_is_widened_unless_the_scenario_writes_it_and_then_it_is_said(tmp_path):
    options = {"device.tripinfo.probability": 0.3, "device.rerouting.probability": 0.5, "device.rerouting.period": 5}
    config = tiny.scenario(tmp_path, tiny.flow(30), additional=SLOWED, options=options)
    sample = tiny.plain_trips(config)
    result = watch(config)
    assert (result.summary["vehicles"], result.summary["warnings"]) == (30, [])
    assert sample.items() < tiny.trips(result.folder / "tripinfo.xml").items()

    summary = watch(config, sumo_args=["--tripinfo", str(tmp_path / "own.xml")]).summary
    assert tiny.trips(tmp_path / "own.xml") == sample
    assert (summary["loaded"], summary["arrived"], summary["vehicles"]) == (30, 30, len(sample))
    assert summary["vehicle_km"] is None and f"Only {len(sample)} of 30 trips" in summary["warnings"][0]


@pytest.mark.skipif(sys.platform == "win32", reason="Needs a limit on the size of files.")
def test_a_record_that_the_disk_cuts_short_fails_the_run(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(100))
    limited = ["sh", "-c", 'ulimit -f 40; exec "$@"', "-", sys.executable, "-m", "bdrp_sumo", config]
    done = subprocess.run([*limited, "--strategy", "none", "--out", tmp_path / "out"], capture_output=True, text=True)
    assert done.returncode == 1 and "disk full" in done.stderr and "Traceback" not in done.stderr
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (summary["ending"], summary["loaded"]) == ("failed", 100) and summary["vehicles"] < 100


@pytest.mark.parametrize("args", [[], ["--personinfo-output", "persons.xml", "--human-readable-time"]])
def test_the_measures_are_plain_sumos(tmp_path, monkeypatch, args):
    monkeypatch.chdir(tmp_path)
    demand = BUSES + tiny.flow(60, period_s=1) + WALKS
    config = tiny.scenario(tmp_path, demand, net=tiny.fork(signal=True), options={"end": 180})
    records = plain(config, "--device.emissions.probability", 1)
    result = watch(config, emissions=True, sumo_args=args)
    summary = result.summary
    assert summary["by_type"].keys() == {"bus", "DEFAULT_VEHTYPE"}
    for ours, kinds in ((summary, summary["by_type"]), (summary["by_type"]["bus"], ["bus"])):
        trips = [trip for trip in records.iter("tripinfo") if trip.get("vType") in kinds]
        assert ours["vehicles"] == len(trips)
        for key, name in (("wait_to_depart_s", "departDelay"), ("time_loss_s", "timeLoss"), ("stops", "waitingCount")):
            assert ours[f"mean_{key}"] == pytest.approx(mean(float(trip.get(name)) for trip in trips), abs=1e-5)
        assert ours["vehicle_km"] == pytest.approx(sum(float(trip.get("routeLength")) for trip in trips) / 1000)
        for name in ("CO2", "NOx", "PMx", "fuel"):
            total_mg = sum(float(trip.find("emissions").get(f"{name}_abs")) for trip in trips)
            assert ours[f"{name.lower()}_kg"] == pytest.approx(total_mg / 1e6, abs=1e-9) and total_mg > 0
    near_s = float(records.find("personinfo[@id='near']").get("duration"))
    assert [summary["persons"][key] for key in ("persons", "arrived", "mean_trip_s")] == [2, 1, (near_s + 80) / 2]
    assert result.trips["co2_kg"].sum() == pytest.approx(summary["co2_kg"])


def test_measuring_changes_no_trip_and_none_of_the_scenarios_outputs(tmp_path):
    options = {"device.rerouting.probability": 0.5, "device.rerouting.period": 5, "end": 200}
    options |= {"tripinfo-output": "t.xml", "vehroute-output": "r.xml", "vehroute-output.exit-times": "true"}
    config = tiny.scenario(tmp_path, tiny.flow(30), additional=SLOWED, options=options)

    def bodies():
        return [(tmp_path / name).read_text().partition("-->")[2].split() for name in ("t.xml", "r.xml")]

    run_tool("sumo", ["-c", config])
    expected = bodies()
    result = watch(config, emissions=True)
    assert bodies() == expected and result.summary["co2_kg"] > 0
    assert b"exitTimes" in gzip.decompress((result.folder / "routes.xml.gz").read_bytes())


def test_recording_draws_no_random_number_and_fixes_no_type(tmp_path):
    mix = '<vTypeDistribution id="mix"><vType id="a"/><vType id="b" length="9"/></vTypeDistribution>'
    late = cars(30) + '<vType id="DEFAULT_BIKETYPE" vClass="bicycle" maxSpeed="4"/>'
    config = tiny.scenario(tmp_path, mix + tiny.flow(30, type="mix", departSpeed="random") + late)
    assert tiny.trips(watch(config).folder / "tripinfo.xml") == tiny.plain_trips(config)


def test_fuel_in_litres_is_not_taken_for_kilograms(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(1), options={"emissions.volumetric-fuel": "true"})
    summary = watch(config, emissions=True).summary
    assert summary["co2_kg"] > 0 and summary["fuel_kg"] is None and "volumetric-fuel" in summary["warnings"][0]


@pytest.mark.parametrize("penetration", [1, 0.5])
def test_the_devices_reroutes_are_listed(tmp_path, penetration):
    config = tiny.scenario(tmp_path, tiny.flow(20), additional=SLOWED)
    result = watch(config, strategy="device", device_window_s=5, penetration=penetration, avoid=["ac"])
    reroutes, trips = result.reroutes, result.trips
    assert set(reroutes["vehicle"]) == set(trips["vehicle"][trips["distance_m"] > 1250]) != set()
    assert len(reroutes["vehicle"]) == result.summary["reroutes"] == result.steps["reroutes"].sum()
    for edge, old, new in zip(reroutes["edge"], reroutes["old_route"], reroutes["new_route"], strict=True):
        assert old == f"pre {tiny.SHORT}"[-len(old) :] and new == old.replace("ab bd", "ac cd") and old.startswith(edge)
    assert result.summary["reroutes_kept"] and "cannot avoid" in result.summary["warnings"][0]
    assert result.edges["edge"][result.edges["avoided"] == 1].tolist() == ["ac"]
    assert "new route: " in explain(result, reroutes["vehicle"][0])


def test_a_vehicle_that_the_device_left_alone_kept_its_route(tmp_path):
    assert "kept its route" in explain(watch(tiny.scenario(tmp_path, tiny.flow(1)), strategy="device"), "car.0")


@pytest.mark.parametrize(("switch", "kept"), [("last-route", True), ("dua", False)])
def test_reroutes_that_cannot_be_kept_are_said(tmp_path, switch, kept):
    options = {"vehroute-output": "r.xml", f"vehroute-output.{switch}": "true"}
    config = tiny.scenario(tmp_path, tiny.flow(20), additional=SLOWED, options=options)
    summary = watch(config, strategy="device", device_window_s=5).summary
    assert summary["reroutes"] > 0 and summary["reroutes_kept"] == kept
    assert any("reroutes.csv" in warning for warning in summary["warnings"]) != kept


def test_roads_are_recorded_as_sumo_sees_them(tmp_path):
    config = tiny.scenario(tmp_path, BLOCKER + tiny.flow(3), net=tiny.fork(ab={"name": "=Hauptstraße"}))
    result = watch(config)
    road, step = result.edges["edge"].tolist().index("ab"), result.steps["time_s"].tolist().index(180)
    assert result.edges["name"][road] == "=Hauptstraße"
    assert result.edge_halted[step, road] == result.edge_counts[step, road] == 4
    assert result.edge_speeds_ms[step, road] == 0 and (result.edge_speeds_ms[step] >= 0).sum() == 1
    assert result.edge_flows.sum(axis=0).tolist() == result.edges["flow"].tolist()


def test_vehicles_that_are_kept_after_arrival_count_once(tmp_path):
    options = {"max-depart-delay": 1}
    usual = watch(tiny.scenario(tmp_path / "a", tiny.flow(20, period_s=1), options=options))
    kept = watch(tiny.scenario(tmp_path / "b", tiny.flow(20, period_s=1), options=options | {"keep-after-arrival": 99}))
    assert [kept.summary[key] for key in FATES] == [usual.summary[key] for key in FATES]
    assert kept.summary["loaded"] == 20 and kept.summary["discarded"] > 0
    assert kept.edge_flows.tolist() == usual.edge_flows.tolist()


def test_trips_that_an_offset_state_began_before_time_zero_count(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(9, period_s=7))
    run_tool("sumo", ["-c", config, "--save-state.times", 50, "--save-state.files", tmp_path / "state.xml"])
    options = {"load-state": "state.xml", "load-state.offset": 50, "begin": 0, "tripinfo-output": "theirs.xml"}
    config = tiny.scenario(tmp_path, "", options=options)
    result, theirs = watch(config), tiny.plain_trips(config)
    assert result.summary["warnings"] == [] and result.trips["depart_s"].min() == -50
    total_m = sum(float(trip["routeLength"]) for trip in theirs.values())
    assert result.summary["vehicle_km"] == pytest.approx(total_m / 1000)
    assert tiny.trips(tmp_path / "theirs.xml").keys() == theirs.keys() and len(theirs) == 9


def test_a_limit_on_teleports_is_named_as_ignored(tmp_path):
    summary = watch(tiny.scenario(tmp_path, tiny.flow(1), options={"max-num-teleports": 0})).summary
    assert summary["warnings"][0].startswith("max-num-teleports is ignored")


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_every_net_file_is_driven_and_recorded(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(3), options={"net-file": "other.net.xml,tiny.net.xml"})
    (tmp_path / "other.net.xml").write_text(tiny.network({"x": (0, 900), "y": (99, 900)}, {"xy": "xy"}))
    edges = watch(config, engine=engine).edges
    flows = dict(zip(edges["edge"], edges["flow"], strict=True))
    assert (flows["xy"], flows["ab"]) == (0, 3)

"""The setting `satnav`, in real SUMO."""

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import BdrpError, Strategy
from bdrp_sumo.judging.gains import GROUPS, match
from bdrp_sumo.results.trip_records import edges_of, read_routes


@pytest.fixture
def config(tmp_path):
    """The routes take the short way, which is far slower."""
    routes = '<vType id="bus" vClass="bus"/>' + tiny.flow(40, period_s=4) + tiny.flow(8, id="bus", type="bus")
    return tiny.scenario(tmp_path, routes, net=tiny.fork(ab={"speed": 3}))


def run(config, strategy="none", **changes):
    settings = {"seed": 1, "penetration": 0.3, "satnav": 0.5} | changes
    return bdrp_sumo.run(config, out=config.parent / "out", overwrite=True, strategy=strategy, **settings)


def group(result, column):
    return set(result.trips["vehicle"][result.trips[column]])


def on_the_long_way(result):
    driven = []
    read_routes(result.folder / "routes.xml.gz", driven.append)
    return {each.vehicle["id"] for each in driven if "ac" in edges_of(each.routes[-1])}


def test_the_same_unconnected_drivers_follow_their_app_under_every_strategy(config):
    alone = run(config)
    drivers = group(alone, "satnav")
    assert on_the_long_way(alone) == drivers
    assert 8 < len(drivers) == alone.summary["satnav_vehicles"] < 20
    assert drivers.isdisjoint(group(alone, "connected"))
    assert not any(name.startswith("bus") for name in drivers)
    assert alone.summary["mean_satnav_trip_s"] < alone.summary["mean_unconnected_trip_s"]
    for strategy in ("device", "dsp"):
        result = run(config, strategy)
        assert drivers == group(result, "satnav") < on_the_long_way(result)
        assert set() < set(result.reroutes["vehicle"]) <= group(result, "connected")
        assert not result.summary["warnings"]
    assert group(run(config, satnav=0.2), "satnav") < drivers


def test_a_strategy_sees_them_as_any_unconnected_vehicle(config):
    seen = set()

    class Watch(Strategy):
        def plan(self, snapshot):
            seen.update(snapshot.ids)

    result = run(config, Watch)
    assert group(result, "satnav")
    assert seen == {"", *group(result, "connected")}


def test_an_app_goes_round_a_closure_and_is_not_diverted(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(20, begin_s=10))
    result = run(config, penetration=0, incidents=["ab,end_s=500,divert=1"])
    assert len(on_the_long_way(result)) == 20
    assert 0 < result.summary["diverted"] == 20 - result.summary["satnav_vehicles"] < 20


def test_what_keeps_it_from_working_is_said(config):
    short = {"sumo_args": ["--end", "5"]}
    assert "satnav had no effect" in run(config, penetration=1, **short).summary["warnings"][0]
    assert "also changed how the satnav" in run(config, "device", device_window_s=30, **short).summary["warnings"][0]
    with pytest.raises(BdrpError, match="CTM cannot run with satnav"):
        run(config, engine="ctm")


def test_the_report_shows_them_as_a_group(config, monkeypatch):
    tiny.skip_rendering(monkeypatch)
    settings = {"seed": 1, "penetration": 0.3, "satnav": 0.5, "sumo_args": ["--end", "200"]}
    runs = [bdrp_sumo.run(config, out=config.parent / name, strategy=name, **settings) for name in ("none", "device")]
    page = bdrp_sumo.report(runs, out=config.parent / "study").read_text(encoding="utf-8")
    assert "Satnav drivers" in page
    shared = match(runs[1].trips, runs[0].trips)
    sizes = [shared.members(name).sum() for name in GROUPS]
    summary = runs[1].summary
    assert sizes == [48, summary["connected"], summary["satnav_vehicles"], 48 - sizes[1] - sizes[2]]


def test_a_controller_gives_out_apps_and_diverts(config):
    import libsumo

    trips, out = config.parent / "trips.xml", config.parent / "hosted"
    libsumo.start(["sumo", "-c", str(config), "--seed", "1", "--tripinfo-output", str(trips), "--no-step-log"])
    try:
        changes = {"penetration": 0.3, "satnav": 0.5, "incidents": ["ab,speed_ms=2,divert=1"]}
        controller = bdrp_sumo.Controller(libsumo, out=out, strategy="none", **changes)
        while libsumo.simulation.getMinExpectedNumber():
            libsumo.simulationStep()
            controller.step()
    finally:
        libsumo.close()
    result = controller.close(tripinfo=trips)
    assert group(result, "satnav") == group(run(config), "satnav")
    assert result.summary["diverted"] == 40 - result.summary["satnav_vehicles"]

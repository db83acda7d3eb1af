"""Joining somebody else's simulation, and following what its script changes."""

import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
import tiny
import traci
from driving import meddle
from tiny import drivable

from bdrp_sumo import Controller
from bdrp_sumo.engines.sumo import attach
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import find_binary
from bdrp_sumo.model import classes
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings


@pytest.fixture
def host():
    opened = []

    def open_host(config, kind="libsumo"):
        import libsumo

        module = libsumo if kind == "libsumo" else traci
        module.start([find_binary("sumo"), "-c", str(config), "--no-step-log"])
        opened.append(module)
        return traci.getConnection() if kind == "connection" else module

    yield open_host
    for module in opened:
        module.close()


@pytest.mark.parametrize("kind", ["libsumo", "traci", "connection"])
def test_a_hosts_stepping_and_subscriptions_are_undisturbed(tmp_path, host, kind):
    sumo = host(tiny.scenario(tmp_path), kind)
    sumo.simulationStep(20.0)
    sumo.vehicle.subscribe("car.0", [traci.constants.VAR_SPEED])
    traffic = attach(sumo, Settings())
    snapshot = traffic.snapshot()
    done = traffic.reroute(snapshot, meddle(traffic.network, snapshot))
    assert len(done) == 7 and all(done) and "ac" in sumo.vehicle.getRoute("car.0")
    assert sumo.simulation.getTime() == 20 and traffic.counts().running == 7
    sumo.simulationStep()
    assert {name: list(values) for name, values in sumo.vehicle.getAllSubscriptionResults().items()} == {
        "car.0": [traci.constants.VAR_SPEED]
    }


def test_what_a_host_changes_is_seen_and_kept(tmp_path, host, capfd):
    sumo = host(tiny.scenario(tmp_path, tiny.flow(4)))
    traffic = attach(sumo, Settings())
    sumo.simulationStep(28.0)
    traffic.snapshot()
    sumo.vehicle.setStop("car.0", "ab", 50, 0, 5)
    sumo.vehicle.setMaxSpeed("car.1", 5)
    sumo.vehicle.setVia("car.2", ["bd"])
    sumo.lane.setMaxSpeed("bd_0", 4)
    snapshot, network = traffic.snapshot(), traffic.network
    traffic.reroute(snapshot, meddle(network, snapshot))
    assert ["ac" in sumo.vehicle.getRoute(name) for name in snapshot.ids] == [False, True, False, True]
    assert (snapshot.vehicles["max_speed_ms"][1], snapshot.types[1]) == (5, "DEFAULT_VEHTYPE")
    assert snapshot.lane_speed_ms[network.lane_index["bd_0"]] == 4

    sumo.lane.setDisallowed("pre_0", ["all"])  # Behind them, which makes SUMO reject any new route.
    snapshot = traffic.snapshot()
    assert not snapshot.lane_allow[network.lane_index["pre_0"]] & classes.MOTOR
    assert traffic.reroute(snapshot, meddle(network, snapshot)) == [False, False]
    assert "Invalid" not in capfd.readouterr().err


def test_a_vehicle_is_read_afresh_after_each_change(tmp_path, host):
    sumo = host(tiny.scenario(tmp_path, tiny.flow(3)))
    traffic = attach(sumo, Settings())
    sumo.simulationStep(9.0)
    sumo.vehicle.setVehicleClass("car.0", "taxi")
    traffic.snapshot()
    sumo.vehicle.setVehicleClass("car.0", "truck")
    sumo.vehicle.changeTarget("car.1", "cd")
    sumo.vehicle.setLine("car.2", "7")
    sumo.vehicletype.setMaxSpeed("DEFAULT_VEHTYPE", 9)
    snapshot = traffic.snapshot()
    assert snapshot.vehicles["vclass"][0] == classes.BIT["truck"] and snapshot.vehicles["max_speed_ms"][1] == 9
    assert snapshot.leg(1)[-1] == traffic.network.edge_index["cd"]
    assert snapshot.vehicles["steerable"].tolist() == [True, True, False]


def test_a_new_vehicle_with_an_old_id_is_a_new_vehicle(tmp_path, host):
    sumo = host(tiny.scenario(tmp_path, '<route id="stub" edges="pre"/>'))
    traffic, seen = attach(sumo, Settings()), []
    for route in ("pre in ab bd out", "pre in ac cd"):
        sumo.vehicle.add("ego", "stub")
        sumo.vehicle.setRoute("ego", route.split())
        assert not traffic.snapshot().vehicles["steerable"].any()  # Nothing tells at what speed it is to depart.
        sumo.simulationStep()
        snapshot = traffic.snapshot()
        seen.append((snapshot.vehicles["key"][0], traffic.network.edge_ids[snapshot.leg(0)[-1]]))
        sumo.vehicle.remove("ego")
    assert seen == [(0, "out"), (1, "cd")]


@pytest.mark.parametrize("kind", ["libsumo", "traci"])
def test_a_hosts_solid_line_and_closed_turn_are_obeyed(tmp_path, host, kind):
    links = "".join(f'<connection from="in" to="{to}" fromLane="{n}" toLane="0"/>' for n, to in enumerate(("ab", "ac")))
    net = tiny.fork(lanes=2, connections=links)
    sumo = host(tiny.scenario(tmp_path, tiny.flow(1, edges=tiny.SHORT, departLane=0), net=net), kind)
    traffic = attach(sumo, Settings())
    sumo.simulationStep()

    def may_turn():
        snapshot = traffic.snapshot()
        return drivable(traffic.network, snapshot, meddle(traffic.network, snapshot)) == [True]

    assert may_turn()
    sumo.lane.setChangePermissions("in_0", ["bus"], 1)
    assert not may_turn()
    sumo.lane.setChangePermissions("in_0", ["passenger"], 1)
    assert may_turn()
    sumo.lane.setDisallowed(re.search(r'from="in" to="ac".* via="(.*?)"', net)[1], ["passenger"])
    assert not may_turn()


def test_the_hosts_version_is_recorded_or_refused(tmp_path, host):
    sumo = host(tiny.scenario(tmp_path))

    def calling_itself(version):
        return SimpleNamespace(**vars(sumo) | {"getVersion": lambda: (21, f"SUMO {version}")})

    summary = Controller(calling_itself("1.21.0"), out=tmp_path / "out", strategy="none").close().summary
    assert summary["versions"]["sumo"] == "1.21.0"
    for version in ("1.20.0", "1.9.2", "v1_18_0+0123-abcdef"):
        with pytest.raises(BdrpError, match=f"needs SUMO 1.21 or later.*{re.escape(version)}"):
            Controller(calling_itself(version))


def test_a_controller_keeps_off_avoided_roads(tmp_path, host):
    sumo = host(tiny.scenario(tmp_path, tiny.flow(2), net=tiny.fork(ab={"speed": 2})))
    sumo.simulationStep(9.0)
    for avoid, road in ((["cd"], "ab"), ([], "ac")):
        Controller(sumo, strategy="dsp", avoid=avoid).step()
        assert road in sumo.vehicle.getRoute("car.0")


def test_a_run_over_traci_works_where_libsumo_stands_in_for_it(tmp_path, monkeypatch):
    monkeypatch.setenv("LIBSUMO_AS_TRACI", "quiet")
    monkeypatch.setenv("SUMO_BINARY", find_binary("sumo"))
    run = [tiny.scenario(tmp_path, tiny.flow(1)), "--strategy", "none", "--out", tmp_path / "out"]
    subprocess.run([sys.executable, "-m", "bdrp_sumo", *run], check=True)
    assert float(tiny.trips(tmp_path / "out" / "tripinfo.xml")["car.0"]["arrival"]) > 0


def test_a_host_can_have_slowdowns_and_the_device_but_no_closures(tmp_path, host):
    sumo = host(tiny.scenario(tmp_path, tiny.flow(3)))
    with pytest.raises(BdrpError, match="cannot close"):
        attach(sumo, Settings(incidents=(Incident(where="ab"),)))
    traffic = attach(sumo, Settings(strategy="device", incidents=(Incident(where="ab", begin_s=9, speed_ms=1),)))
    for _ in range(40):
        sumo.simulationStep()
        traffic.tick()
    assert ["ac" in sumo.vehicle.getRoute(name) for name in sumo.vehicle.getIDList()] == [True] * 3


def test_there_must_be_a_simulation():
    import libsumo

    for connection in (traci, libsumo, None, "traci"):
        with pytest.raises(BdrpError, match="simulation started"):
            attach(connection, Settings())


def test_rail_signals_are_no_trouble(tmp_path, host):
    nodes = {"a": (0, 0), "b": (500, 0, {"type": "rail_signal"}), "c": (999, 0)}
    net = tiny.network(nodes, {name: (*name, {"allow": "rail"}) for name in ("ab", "bc")})
    sumo = host(
        tiny.scenario(tmp_path, '<vType id="t" vClass="rail"/>' + tiny.flow(1, edges="ab bc", type="t"), net=net)
    )
    sumo.simulationStep(5.0)
    snapshot = attach(sumo, Settings()).snapshot()
    assert snapshot.ids == ["car.0"] and not snapshot.vehicles["steerable"].any()

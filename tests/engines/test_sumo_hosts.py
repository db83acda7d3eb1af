"""Joining somebody else's simulation, and following its lights."""

import pytest
import tiny
import traci
from driving import meddle

from bdrp_sumo.engines.sumo import attach
from bdrp_sumo.engines.sumo.binaries import find_binary
from bdrp_sumo.errors import BdrpError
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

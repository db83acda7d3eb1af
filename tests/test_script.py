"""The setting `script`: a user's function, called after every step of SUMO."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import BdrpError, Incident, Settings
from bdrp_sumo.experiments.orders import make_orders
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.experiments.variants import split_names
from bdrp_sumo.inputs.settings_file import read_settings
from bdrp_sumo.planning.strategy import Strategy

MAX_PRESSURE = Path(__file__).parents[1] / "docs" / "examples" / "signals" / "max_pressure.py"
IDLE = "def step(sumo):\n    pass\n"


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    return tiny.scenario(tmp_path, tiny.flow(5))


def run_with(code, config, strategy="none", **changes):
    Path("mine.py").write_text(code)
    return bdrp_sumo.run(config, out="out", overwrite=True, strategy=strategy, script="mine.py:step", **changes)


def test_it_can_import_a_domain_and_add_a_vehicle_that_departs_now(config):
    code = """import traci
from traci import route, vehicle
def step(sumo):
    if traci.getConnection().simulation.getTime() == 5:
        route.add("r", ["ac", "cd"])
        vehicle.add("new", "r", depart=None)"""
    assert run_with(code, config).summary["arrived"] == 6


def test_it_can_remove_a_vehicle_that_it_has_subscribed_to(config):
    code = """from traci.constants import CMD_GET_VEHICLE_VARIABLE, VAR_SPEED
def step(sumo):
    if sumo.simulation.getTime() == 5:
        sumo.vehicle.subscribe("car.0", [VAR_SPEED])
        sumo.vehicle.subscribeContext("car.1", CMD_GET_VEHICLE_VARIABLE, 50, [VAR_SPEED])
        sumo.vehicle.remove("car.0")
        sumo.vehicle.remove(vehID="car.1")"""
    assert run_with(code, config).summary["arrived"] == 3


@pytest.mark.parametrize("strategy", ["none", "device"])
def test_it_is_called_after_each_step_and_starts_afresh(config, capfd, strategy):
    code = "times = []\ndef step(sumo):\n    times.append(sumo.simulation.getTime())\n    print(times, flush=True)\n"
    for _ in range(2):
        run_with(code, config, strategy, sumo_args=["--end", "1.5", "--step-length", "0.5"])
        assert capfd.readouterr().out.splitlines() == ["[0.5]", "[0.5, 1.0]", "[0.5, 1.0, 1.5]"]


def test_one_that_does_nothing_changes_no_trip(config):
    run_with(IDLE, config)
    trips = tiny.trips("out/tripinfo.xml")
    assert {name: trip["arrival"] for name, trip in tiny.plain_trips(config).items()} == {
        name: trip["arrival"] for name, trip in trips.items()
    }


AS_OVER_TRACI = """
import copy, pickle
import numpy as np
import traci

class Agent:
    seen = []

def step(sumo):
    lights, now_s = sumo.trafficlight, sumo.simulation.getTime()
    if now_s == 1:
        phases = [lights.Phase(duration=9, state="r"), traci.trafficlight.Phase(np.float32(30), "G", minDur=5)]
        lights.setProgramLogic(tlsID="b", logic=lights.Logic("mine", 0, 0, phases, {"key": 1}))
        programs = copy.deepcopy(lights.getAllProgramLogics("b"))
        programs[1].phases[0].duration = 60
        lights.setProgramLogic("b", programs[1])
        lights.setPhase("b", np.argmax([1, 0]))
        lights.setPhase("b", 0.0)
        sumo.lane.setAllowed(laneID="ac_0", allowedClasses=["bus", "passenger"])
        sumo.vehicle.setRoute(vehID="car.0", edgeList=np.array(["pre", "in", "ac", "cd"]))
        sumo.route.add(7, ["ab", "bd"])
        traci.vehicle.add(7, "7", departSpeed=3)
        sumo.person.add("p", "pre", 0)
        sumo.person.appendStage("p", sumo.simulation.Stage(type=sumo.constants.STAGE_WAITING, travelTime=5))
        sumo.vehicle.setStop("7", "bd", pos=50, duration=5, flags=sumo.vehicle.STOP_PARKING)
        for kind in (traci.TraCIException, traci.exceptions.TraCIException, sumo.TraCIException):
            try:
                sumo.vehicle.getSpeed("nobody")
            except kind as error:
                Agent.seen.append(str(error))
        Agent.seen += [repr(lights.getAllProgramLogics("b")), sumo.vehicle.getLeader("car.0")]
    if "7" in sumo.vehicle.getIDList():
        Agent.seen += [sumo.vehicle.getNextStops("7"), sumo.lane.getLinks("ab_0", extended=False)]
    if now_s == 70:
        sumo.vehicle.moveTo("car.1", "pre_0", 5)
    Agent.seen.append([(name, traci.vehicle.getDistance(name)) for name in sumo.vehicle.getIDList()])
    agent = Agent()
    agent.seen = Agent.seen
    with open("agent.pickle", "wb") as file:
        pickle.dump(agent, file)
"""
PLAIN_LOOP = """
import mine, sumolib, traci
traci.start([sumolib.checkBinary("sumo"), "-c", "tiny.sumocfg"])
for _ in range(150):
    traci.simulationStep()
    mine.step(traci)
traci.close()
"""


def test_it_does_what_it_does_in_a_plain_traci_loop(config, tmp_path):
    run_with(AS_OVER_TRACI, tiny.scenario(tmp_path, tiny.flow(2), net=tiny.fork(signal=True), options={"end": 150}))
    ours = pickle.loads(Path("agent.pickle").read_bytes())
    Path("agent.pickle").unlink()
    subprocess.run([sys.executable, "-c", PLAIN_LOOP], check=True)
    assert ours.seen == pickle.loads(Path("agent.pickle").read_bytes()).seen


def test_the_planner_sees_its_changes_but_no_unannounced_incident(config):
    seen = []

    class Watch(Strategy):
        def plan(self, snapshot):
            lanes = self.network.lane_index
            seen.append((snapshot.lane_speed_ms[lanes["cd_0"]], (snapshot.lane_allow == self.network.lane_allow).all()))
            assert not len(snapshot.link_closures)

    hidden = Incident(where="ab", announced=False)
    code = "def step(sumo):\n    sumo.lane.setMaxSpeed('cd_0', 4)\n"
    run_with(code, config, Watch, incidents=[hidden], sumo_args=["--end", "70"])
    assert seen[1:] == [(4, True), (4, True)]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def step(sumo):\n    1 / (sumo.simulation.getTime() - 3)", "failed at 3 s, in line 2: ZeroDivisionError"),
        ("def step(sumo):\n    sumo.trafficlight.getPhase('x')", "failed at 1 s, in line 2: .*'x' is not known"),
        ("def step(sumo):\n    sumo.simulationStep()", "stepped SUMO"),
        ("def step(sumo):\n    sumo.close()", "mine.py:step failed at 1 s"),
        ("def step():\n    pass", "must be a function of one argument"),
        ("def stepp(sumo):\n    pass", "has no 'step'. Did you mean 'stepp'"),
        ("def step(sumo:", "cannot import .* SyntaxError"),
    ],
)
def test_its_faults_are_named(config, code, message):
    with pytest.raises(BdrpError, match=message):
        run_with(code, config)


def test_what_cannot_run_it_says_so(config):
    with pytest.raises(BdrpError, match="CTM cannot run with script"):
        run_with(IDLE, config, engine="ctm")
    with pytest.raises(BdrpError, match="CTM cannot run with script"):
        bdrp_sumo.compare(config, strategies=["none@script=mine.py:step"], engine="ctm")
    with pytest.raises(BdrpError, match="Controller takes no script"):
        bdrp_sumo.Controller(None, script="mine.py:step")
    with pytest.raises(BdrpError, match=r"there is no file .*other\.py"):
        bdrp_sumo.compare(config, script="other.py:step")
    with pytest.raises(BdrpError, match="must be a file and a function"):
        Settings(script="mine.py")


def test_a_file_names_it_from_its_own_folder_and_an_edit_makes_new_runs(config, tmp_path):
    study = tmp_path / "study"
    study.mkdir()
    (study / "mine.py").write_text(f"import limits\n{IDLE}")
    (study / "settings.toml").write_text('script = "mine.py:step"')
    assert read_settings("study/settings.toml") == {"script": f"{study / 'mine.py'}:step"}
    (study / "sweep.toml").write_text(
        'scenarios = ["../tiny.sumocfg"]\nstrategies = ["none"]\nseeds = 1\n[vary]\nscript = ["none", "mine.py:step"]'
    )
    names = []
    for green_s in (10, 20):
        (study / "limits.py").write_text(f"GREEN_S = {green_s}")
        names.append([order["name"] for order in make_orders(read_sweep("study/sweep.toml")[0])])
    (plain, scripted), (plain_again, edited) = names
    assert plain == plain_again
    assert len({plain, scripted, edited}) == 3


def test_max_pressure_as_a_variant_beats_a_fixed_plan_under_uneven_demand(config, tmp_path):
    routes = tiny.flow(60, edges="A1B1 B1C1") + tiny.flow(3, period_s=50, edges="B0B1 B1B2", id="side")
    config = tiny.scenario(tmp_path, routes, net=tiny.grid(signals=True))
    names = split_names(f"none,none@script={MAX_PRESSURE}:step")
    runs, _ = read_sweep({"scenarios": [config], "strategies": names, "seeds": 1})
    fixed, pressed = (bdrp_sumo.run(config, settings=run.settings).summary for run in runs)
    assert (pressed["arrived"], pressed["warnings"]) == (63, [])
    assert pressed["mean_trip_s"] < 0.7 * fixed["mean_trip_s"]

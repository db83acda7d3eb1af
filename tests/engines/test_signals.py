"""Signals as they run: read from SUMO, learned from what they show, and run by the model."""

from itertools import groupby
from statistics import mean

import ctm_runs
import numpy as np
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import Settings
from bdrp_sumo.engines.sumo import attach
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.signal_timing import GreenTimes
from bdrp_sumo.inputs.sumo_programs import find_binary
from bdrp_sumo.model.signals import RunningSignals, Signal, Stage

FORK = {"signal": True, "ac": {"length": 420}}


@pytest.fixture
def host():
    import libsumo

    def start(config):
        libsumo.start([find_binary("sumo"), "-c", str(config), "--no-step-log", "-W"])
        return libsumo

    yield start
    libsumo.close()


def program(name, phases="G20 y3 r11", kind="static", offset=0):
    """Each phase is its letter and its duration, and after a colon the one that comes next."""
    text = "".join(
        tiny.element("phase", {"state": phase[0], "duration": phase[1:]} | ({"next": after} if after else {}))
        for phase, _, after in (each.partition(":") for each in phases.split())
    )
    return f'<tlLogic id="b" programID="{name}" type="{kind}" offset="{offset}">{text}</tlLogic>'


def waut(start, *switches):
    inside = "".join(f'<wautSwitch time="{time_s}" to="{name}"/>' for time_s, name in switches)
    return f'<WAUT id="w" refTime="0" startProg="{start}">{inside}</WAUT><wautJunction wautID="w" junctionID="b"/>'


def share_foretold(sumo, learn_s, drive=lambda time_s: None):
    """After watching for a while, the share of the next two minutes in which the forecast has the right light."""
    traffic = attach(sumo, Settings())
    forecaster, shown = Forecaster(traffic.network, Settings(), Parameters()), []
    for second in range(learn_s + 120):
        if second <= learn_s and second % 30 == 0:
            forecaster.observe(seen := traffic.snapshot())
        drive(second)
        sumo.simulationStep()
        traffic.tick()
        shown.append(sumo.trafficlight.getRedYellowGreenState("b") in "GO")
    end = forecaster.predict(seen, np.random.default_rng(1)).end
    lights = end.roads.lights
    return np.mean((lights.shows[lights.phases["light_start"][end.timeline[0, :120]]] == 0) == shown[learn_s:])


@pytest.mark.parametrize(
    ("additional", "options"),
    [
        (program("p", offset=7), {"begin": 3}),
        (program("p", offset=-50), {}),
        (program("p", offset="0:0:12"), {}),
        (program("p", offset="begin"), {"begin": 17}),
        (program("p", "G10 y3 r8:0 r500"), {}),
        (program("p", "r40 G10 y3 r8:1"), {}),
        (program("a", "G50 y3 r5") + program("p", "G5 r900") + waut("a"), {}),
        (program("a", "G50 y3 r5") + program("p") + waut("p", (20, "a")), {}),
        (program("p", "G5 r900"), {"tls.all-off": "true"}),
    ],
)
def test_the_forecast_has_the_plan_that_runs(additional, options, tmp_path, host):
    sumo = host(tiny.scenario(tmp_path, "", net=tiny.fork(**FORK), additional=additional, options=options))
    assert share_foretold(sumo, 60) == 1


@pytest.mark.parametrize("way", ["states", "phases", "program"])
def test_the_times_of_a_host_that_drives_the_signals_are_learned(way, tmp_path, host):
    sumo = host(tiny.scenario(tmp_path, "", net=tiny.fork(**FORK), additional=program("p", "G100 y3 r100")))
    lights = sumo.trafficlight

    def drive(time_s):
        phase = int(np.searchsorted([25, 28], time_s % 41, "right"))
        if way == "states":
            lights.setRedYellowGreenState("b", "Gyr"[phase])
        elif way == "phases":
            lights.setPhase("b", phase)
        elif time_s == 50:
            lights.setProgramLogic("b", lights.Logic("new", 0, 0, [lights.Phase(25, "G"), lights.Phase(16, "r")]))

    assert share_foretold(sumo, 180, drive) > 0.95


@pytest.mark.parametrize("showing", range(6))
def test_a_learned_cycle_with_two_reds_for_all_goes_on_from_the_right_one(showing):
    cycle = list(zip(["Gr", "yr", "rr", "rG", "ry", "rr"], [20, 3, 2, 30, 4, 2], strict=True))
    ended = [Stage(0, *stage) for stage in 2 * cycle + cycle[:showing]]
    scripted = Signal("b", 0.0, (100.0,), (cycle[showing][0],), program="online")
    signals = RunningSignals([scripted], np.zeros(1, int), np.zeros(1), np.zeros(1), ended)
    greens = GreenTimes([scripted])
    greens.observe(signals)
    (plan,), (phase,), *_ = greens.expected(signals, 0.0)
    learned = list(zip(plan.states, plan.durations_s, strict=True))
    assert learned[phase:] + learned[:phase] == cycle[showing:] + cycle[:showing]


@pytest.mark.parametrize(
    ("additional", "options", "changes"),
    [
        (program("a", "G90 y3 r2") + program("p", "G5 y3 r200") + waut("a"), {}, False),
        (program("p", "G5 y3 r200"), {"tls.all-off": "true"}, False),
        (program("p", "G900 y3 r900"), {}, False),
        (program("p", "r900 G900 y3"), {}, True),
    ],
)
@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_only_a_red_that_shows_is_avoided(additional, options, changes, engine, tmp_path):
    config = tiny.scenario(
        tmp_path, tiny.flow(12, period_s=9), net=tiny.fork(**FORK), additional=additional, options=options
    )
    summary = bdrp_sumo.run(config, out=tmp_path / "out", engine=engine).summary
    assert summary["reroutes"] == 12 * changes
    assert summary["mean_trip_s"] < 135


def test_those_who_would_meet_the_red_go_round_and_the_others_stay(tmp_path):
    net, plan = tiny.fork(**FORK), program("p", "G57 y3 r60")
    config = tiny.scenario(tmp_path, tiny.flow(36, period_s=10), net=net, additional=plan)
    ours, alone = (bdrp_sumo.run(config, out=tmp_path / name, strategy=name, seed=1) for name in ("bdrp", "none"))
    before_s = dict(zip(alone.trips["vehicle"], alone.trips["trip_s"], strict=True))
    moved = set(ours.reroutes["vehicle"])
    assert 6 <= len(moved) <= 18
    assert mean(before_s[name] for name in moved) > mean(before_s[name] for name in before_s.keys() - moved) + 25
    assert ours.summary["mean_trip_s"] < 0.98 * alone.summary["mean_trip_s"]


def crossing(kind, *args):
    nodes = {"c": (0, 0, {"type": kind}), "w": (-200, 0), "e": (200, 0), "n": (0, 200), "s": (0, -200)}
    return tiny.network(nodes, {name: tuple(name) for arm in "wens" for name in (arm + "c", "c" + arm)}, "", args)


@pytest.mark.parametrize("kind", ["static", "actuated", "delay_based", "NEMA", "allway_stop", "priority_stop"])
@pytest.mark.parametrize("per_hour", [(500, 60), (300, 300)])
def test_the_model_delays_traffic_as_sumo_does(kind, per_hour, tmp_path):
    net = (
        crossing(kind, "--no-turnarounds")
        if "stop" in kind
        else crossing("traffic_light", "--no-turnarounds", "--tls.default-type", kind)
    )
    routes = ctm_runs.traffic(dict(zip(("wc ce", "nc cs"), per_hour, strict=True)))
    config = tiny.scenario(tmp_path, routes, net=net)
    theirs_s, ours_s = (
        mean(float(trip["duration"]) + float(trip["departDelay"]) for trip in trips.values())
        for trips in (tiny.plain_trips(config), ctm_runs.simulate(config, step_s=1000, strategy="none").trips)
    )
    assert ours_s == pytest.approx(theirs_s, rel=0.15)


def two_roads(kind, main='minDur="5" maxDur="20"', yellow="", **parameters):
    """A program for a main road from the west and a side road from the north."""
    nema = 'vehext="2" yellow="3" red="1" name="{}"'.format if kind == "NEMA" else lambda name: ""
    phases = [f'duration="10" {main} {nema(2)} state="rrGG"', f'duration="3" {yellow} state="rryy"']
    phases += [f'duration="10" minDur="7" maxDur="30" {nema(4)} state="GGrr"', 'duration="3" state="yyrr"']
    if kind == "NEMA":
        phases = phases[::2]
        parameters |= {"ring1": "0,2,0,4", "ring2": "0,2,0,4", "barrierPhases": "4,4", "barrier2Phases": "2,2"}
    inside = [tiny.element("param", {"key": key, "value": value}) for key, value in parameters.items()]
    inside += [f"<phase {phase}/>" for phase in phases]
    return f'<tlLogic id="c" programID="x" type="{kind}" offset="0">{"".join(inside)}</tlLogic>'


@pytest.mark.parametrize(
    ("additional", "options"),
    [
        (two_roads("static", yellow='next="3 2"'), {}),
        (two_roads("actuated", 'minDur="10"'), {}),
        (two_roads("actuated", 'minDur="14" maxDur="14"', 'minDur="2" maxDur="9"'), {}),
        (two_roads("actuated", 'minDur="5" maxDur="4"'), {}),
        (two_roads("delay_based"), {}),
        (two_roads("delay_based", yellow='next="0"'), {}),
        (two_roads("delay_based", "", extendMaxDur="true"), {}),
        (two_roads("delay_based"), {"mesosim": "true", "meso-junction-control": "true"}),
        (two_roads("NEMA"), {}),
        (two_roads("NEMA").replace('vehext="2"', ""), {}),
        (two_roads("NEMA", minRecall="2"), {}),
        (two_roads("NEMA", minRecall=""), {}),
        (two_roads("NEMA", minRecall="2", maxRecall="4"), {}),
    ],
)
def test_each_type_of_signal_gives_a_busy_road_the_greens_that_sumo_does(additional, options, tmp_path, host):
    nodes = {"c": (0, 0, {"type": "traffic_light"}), "w": (-200, 0), "e": (200, 0), "n": (0, 200), "s": (0, -200)}
    net = tiny.network(nodes, {name: tuple(name) for name in ("wc", "ce", "nc", "cs")})
    cars = tiny.flow(200, period_s=2, edges="wc ce", departSpeed="max")
    sumo = host(tiny.scenario(tmp_path, cars, net=net, additional=additional, options=options))
    traffic, shown = attach(sumo, Settings()), []
    forecaster = Forecaster(traffic.network, Settings(), Parameters(caution=0.0))  # Longer headways end a green early.
    for second in range(270):
        if second <= 90 and second % 30 == 0:
            forecaster.observe(seen := traffic.snapshot())
        sumo.simulationStep()
        shown.append(sumo.trafficlight.getRedYellowGreenState("c"))
    timeline = forecaster.predict(seen, np.random.default_rng(1)).end.timeline[0, :180]
    foretold = [seen.signals.plans[0].states[max(phase, ~phase)] for phase in timeline]

    def longest_s(states):
        """A green without a limit ends by chance, some time after all the limits here."""
        return dict(sorted((state, min(len(list(seconds)), 35)) for state, seconds in groupby(states)))

    assert longest_s(foretold) == pytest.approx(longest_s(shown[90:]), abs=1)


def test_a_class_keeps_to_its_own_limit_in_the_model(tmp_path):
    limit = '<type id="village"><restriction vClass="truck" speed="3"/></type>'
    routes = '<vType id="truck" vClass="truck"/>' + tiny.flow(1) + tiny.flow(1, id="truck", type="truck", begin_s=30)
    net = tiny.fork().replace('<edge id="ab" ', '<edge id="ab" type="village" ').replace("<edge ", limit + "<edge ", 1)
    config = tiny.scenario(tmp_path, routes, net=net, options={"default.speeddev": 0})
    theirs_s, ours_s = (
        {name: float(trip["duration"]) for name, trip in trips.items()}
        for trips in (tiny.plain_trips(config), ctm_runs.simulate(config, strategy="none").trips)
    )
    assert theirs_s["truck.0"] > theirs_s["car.0"] + 40
    assert ours_s == pytest.approx(theirs_s, rel=0.1)


def test_a_train_waits_until_the_block_ahead_is_free(tmp_path):
    nodes = {"a": (0, 0), "b": (1500, 0, {"type": "rail_signal"}), "c": (4000, 0)}
    net = tiny.network(nodes, {name: (*name, {"allow": "rail", "speed": 30}) for name in ("ab", "bc")})
    trains = '<vType id="t" vClass="rail"/>' + tiny.flow(8, period_s=20, edges="ab bc", type="t")
    config = tiny.scenario(tmp_path, trains, net=net)
    theirs_s, ours_s = (
        max(float(trip["arrival"]) for trip in trips.values())
        for trips in (tiny.plain_trips(config), ctm_runs.simulate(config, strategy="none").trips)
    )
    assert ours_s == pytest.approx(theirs_s, rel=0.25)

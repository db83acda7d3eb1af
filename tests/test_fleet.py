"""Mixed fleets: paired draws, refusals, and no leaks."""

import pickle
from dataclasses import fields

import numpy as np
import pytest
import tiny
from plain_strategies import LongWay

from bdrp_sumo import Settings, Strategy, run
from bdrp_sumo.model.fleet import Fleet

ENGINES = ("sumo", "ctm")
IDS = [f"car.{number}" for number in range(4000)]


def connected(**changes):
    fleet = Fleet(Settings(**changes))
    return {vehicle for vehicle in IDS if fleet.connected(vehicle, "car")}


def connected_in(result):
    return set(result.trips["vehicle"][result.trips["connected"]])


def test_draws_are_fair_nested_and_follow_the_seed():
    groups = [connected(seed=1, penetration=share) for share in (0, 0.2, 0.4, 1)]
    assert [len(group) / len(IDS) for group in groups] == pytest.approx([0, 0.2, 0.4, 1], abs=0.025)
    assert set() == groups[0] < groups[1] < groups[2] < groups[3] == set(IDS)
    assert len(groups[2] & connected(seed=2, penetration=0.4)) / len(IDS) == pytest.approx(0.16, abs=0.025)
    fleet = Fleet(Settings(seed=1, penetration=0.4, compliance=0.5))
    assert np.mean([fleet.complies(vehicle) for vehicle in groups[2]]) == pytest.approx(0.5, abs=0.04)


def test_the_same_vehicles_are_connected_everywhere_and_only_they_turn(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(40))
    ways = [("sumo", LongWay), ("ctm", LongWay), ("sumo", "none")]
    results = [
        run(config, out=tmp_path / str(n), seed=4, penetration=0.5, engine=engine, strategy=strategy)
        for n, (engine, strategy) in enumerate(ways)
    ]
    chosen = connected(seed=4, penetration=0.5) & set(IDS[:40])
    assert all(connected_in(result) == chosen for result in results)
    for result in results[:2]:
        turned = set(result.trips["vehicle"][result.trips["distance_m"] > 1300])
        assert set() < turned == set(result.reroutes["vehicle"]) <= chosen


@pytest.mark.parametrize("nobody", [{"penetration": 0}, {"compliance": 0}])
@pytest.mark.parametrize("strategy", [LongWay, "device"])
def test_with_nobody_to_advise_trips_are_plain_sumos(tmp_path, nobody, strategy):
    config = tiny.scenario(tmp_path, tiny.flow(40), net=tiny.fork(ab={"speed": 2}))
    result = run(config, out=tmp_path / "out", seed=2, strategy=strategy, **nobody)
    assert tiny.trips(result.folder / "tripinfo.xml") == tiny.plain_trips(config, "--seed", 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_driver_who_refuses_is_not_asked_again(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(40))
    result = run(config, out=tmp_path / "out", seed=1, strategy=LongWay, engine=engine, compliance=0.5, step_s=5)
    willing = set(filter(Fleet(Settings(seed=1, compliance=0.5)).complies, IDS[:40]))
    assert set(result.reroutes["vehicle"]) == willing
    assert result.summary["refusals"] == 40 - len(willing) > 0


@pytest.mark.parametrize("engine", ENGINES)
def test_hidden_routes_and_plans_change_nothing_that_a_strategy_sees(tmp_path, engine):
    """Up to 30 s nobody has reached the fork, so the two worlds differ only in what unconnected drivers intend."""

    def seen(name, edges, later):
        snapshots = []

        class Spy(Strategy):
            def plan(self, snapshot):
                snapshots.append({each.name: pickle.dumps(getattr(snapshot, each.name)) for each in fields(snapshot)})
                snapshots[-1]["known"] = snapshot.vehicles["known"].tolist()
                snapshots[-1]["vehicles"] = snapshot.vehicles.tolist()

        types = f'<vType id="{name}" sigma="0" speedDev="0"/><vType id="taxi" sigma="0" speedDev="0"/>'
        routes = tiny.flow(2, id="taxi", type="taxi") + tiny.flow(4, id=name, type=name, edges=edges, begin_s=7)
        routes += tiny.flow(later, id="later", type=name, begin_s=35) if later else ""
        config = tiny.scenario(tmp_path / name, types + routes, options={"end": 39})
        run(config, out=tmp_path / name / "out", strategy=Spy, engine=engine, include_types="taxi", step_s=10)
        return snapshots[:4]

    one, other = seen("east", "pre " + tiny.SHORT, 0), seen("north", "pre in ac", 3)
    assert one == other
    assert sorted(one[-1]["known"]) == [False] * 4 + [True] * 2


def test_types_and_their_distributions_can_be_chosen(tmp_path):
    types = """<vType id="van"/><vType id="cab"/>
        <vTypeDistribution id="private" vTypes="van"><vType id="small"/><vType id="large"/></vTypeDistribution>"""
    config = tiny.scenario(tmp_path, types + tiny.flow(30, type="private") + tiny.flow(3, id="cab", type="cab"))
    result = run(config, out=tmp_path / "out", strategy="none", include_types="private", exclude_types=["large", "cap"])
    trips = result.trips
    assert set(trips["type"][trips["connected"]]) == {"van", "small"}
    assert set(trips["type"][~trips["connected"]]) == {"cab", "large"}
    assert result.summary["warnings"] == ["No vehicle has the type 'cap'. Did you mean 'cab'?"]


def test_no_strategy_sees_the_habits_of_an_unconnected_driver(tmp_path):
    seen = set()

    class Watch(Strategy):
        def plan(self, snapshot):
            seen.update(snapshot.vehicles[["speed_factor", "accel_ms2", "tau_s"]].tolist())

    routes = '<vType id="odd" speedFactor="0.7" accel="1" tau="2"/>' + tiny.flow(5, type="odd")
    run(tiny.scenario(tmp_path, routes), out=tmp_path / "out", strategy=Watch, penetration=0)
    assert seen == {(1.0, 2.6, 1.0)}

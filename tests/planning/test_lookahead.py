"""The default strategy: what its forecast knows, and what it does with that in real SUMO."""

import numpy as np
import pytest
import scenes
import tiny
from scenes import cars, names, queue, snapshot

import bdrp_sumo
from bdrp_sumo.planning.triage import USUAL_WORK, WORK_PER_STEP, Triage

ROUTE = "pre " + tiny.SHORT


def pigou(folder):
    """A short way with a signal that cannot serve the demand, and a long way that never fills."""
    plan = ("--no-turnarounds", "--tls.red.time", "12", "--tls.cycle.time", "24")
    net = tiny.fork(signal=True, lanes=2, ab={"numLanes": 1, "length": 600}, ac={"length": 1900}, args=plan)
    return tiny.scenario(folder, tiny.flow(400, period_s=3, departLane="best", departSpeed="max"), net=net)


def run(config, name, **settings):
    return bdrp_sumo.run(config, out=config.parent / name, **{"engine": "sumo", "seed": 1} | settings)


def test_total_time_falls_as_omega_rises_on_pigous_network(tmp_path):
    config = pigou(tmp_path)
    alone = run(config, "none", strategy="none").summary["mean_trip_s"]
    selfish, quarter, half = (run(config, f"{omega}", omega=omega).summary["mean_trip_s"] for omega in (0, 0.25, 0.5))
    assert alone > selfish > quarter > half
    assert half < 0.95 * selfish


def test_nobody_gives_up_more_than_the_limit_for_others(tmp_path):
    def sacrifices_s(max_detour):
        offers = []

        class Recording(scenes.strategy_class("bdrp")):
            def plan(self, seen):
                advice = super().plan(seen)
                offers.append(self.offers)
                return advice

        run(pigou(tmp_path), f"limit {max_detour}", strategy=Recording, omega=1, max_detour=max_detour)
        return [
            step["own_s"][won] - step["own_s"][(step["vehicle"] == step["vehicle"][won]) & (step["kind"] == 0)][0]
            for step in offers
            for won in np.flatnonzero(step["won"] & (step["kind"] != 0))
        ]

    assert max(sacrifices_s(None)) > 40
    assert max(sacrifices_s(0.0)) <= 0
    assert 0 < max(sacrifices_s(0.1)) <= 0.1 * 300  # No trip takes 300 s.


@pytest.mark.parametrize("signal", [False, True])
@pytest.mark.parametrize("omega", [0.5, 1])
def test_without_a_jam_nobody_is_sent_on_a_detour(signal, omega, tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(80, period_s=8), net=tiny.fork(signal=signal))
    assert run(config, "out", omega=omega).summary["reroutes"] == 0


def advice(vehicles, net=None, **settings):
    network = scenes.read(net or tiny.fork())
    found = scenes.strategy("bdrp", network, **settings).plan(snapshot(network, vehicles))
    return [names(network, each.path) for each in found]


def test_it_avoids_a_jam_that_has_yet_to_form():
    net = tiny.fork(lanes=3, bd={"numLanes": 1, "speed": 4, "length": 20})
    ahead = cars("ab bd out", 45, steerable=False)
    assert advice(cars(ROUTE), net) == []
    assert advice(cars(ROUTE) + ahead, net) == ["pre " + tiny.LONG]


def test_it_ignores_a_queue_that_will_be_gone():
    assert advice(cars(ROUTE) + queue("ab bd out", 15)) == []


def test_it_shares_traffic_out_and_does_not_move_the_jam(tmp_path):
    net = tiny.fork(lanes=2, bd={"numLanes": 1, "speed": 4}, cd={"numLanes": 1, "speed": 4})
    config = tiny.scenario(tmp_path, tiny.flow(300, period_s=2.2, departLane="best"), net=net)
    ours, alone = (run(config, name, strategy=name).summary for name in ("bdrp", "none"))
    assert 75 <= ours["reroutes"] <= 200
    assert ours["mean_trip_s"] < 0.7 * alone["mean_trip_s"]


def test_planning_leaves_the_snapshot_as_it_was():
    network = scenes.read(tiny.fork())
    seen = snapshot(network, cars(ROUTE, 30) + queue("ab bd out", 25) + cars("in", 5, known=False))
    vehicles, routes = seen.vehicles.copy(), seen.route_edges.copy()
    scenes.strategy("bdrp", network).plan(seen)
    assert (seen.vehicles == vehicles).all()
    assert (seen.route_edges == routes).all()


def test_searches_are_hasty_only_while_thorough_ones_would_be_too_much_work():
    triage, keys, hastes = Triage(), np.arange(100), []
    for thorough_work in np.array([0.5, 2, 2, 2, 9, 9, 0.5, 0.5]) * USUAL_WORK:
        assert not triage.tiers(keys, np.ones(100)).any()
        triage.note(keys, int(thorough_work * (1 - 0.85 * triage.haste) * (0.6 if triage.one_bid else 1)))
        hastes.append(triage.haste)
    assert hastes == pytest.approx([0, 0, 0.59, 0.59, 0.59, 1, 1, 0], abs=0.01)
    assert triage.greed == 1 and not triage.warnings()


def test_when_work_is_short_the_most_delayed_are_heard_first_and_then_all_take_turns():
    triage, keys, at_stake_s, rounds = Triage(), np.arange(6), np.array([10.0, 35.0, 20.0, 45.0, 9.0, 15.0]), []
    triage.note(keys, 100 * WORK_PER_STEP)
    assert not triage.warnings()
    for _ in range(4):
        rounds.append(np.argsort(triage.tiers(keys, at_stake_s), kind="stable")[:2])
        triage.note(rounds[-1], WORK_PER_STEP)
    assert [set(heard) for heard in rounds] == [{1, 3}, {2, 5}, {0, 4}, {1, 3}]
    assert triage.greed > 1
    assert "up to 4 vehicles unheard" in triage.warnings()[0] and "more than 2 times" in triage.warnings()[0]


def test_a_new_vehicle_that_is_passed_over_is_heard_in_a_later_step(monkeypatch):
    """Their roads are empty, so only being new gets them a hearing."""
    network = scenes.read(tiny.fork(ac={"length": 2000}))
    planner, advised = scenes.strategy("bdrp", network), set()
    monkeypatch.setattr("bdrp_sumo.planning.bdrp.WORK_PER_STEP", 1)
    monkeypatch.setattr("bdrp_sumo.planning.auction_rounds.MOST_VEHICLES", 1)
    spaced = [car for place in range(3) for car in cars("pre " + tiny.LONG, position_m=60.0 * place)]
    for time_s in (0.0, 30.0, 60.0):
        advised |= set(scenes.advice(planner, snapshot(network, spaced, time_s=time_s)))
    assert advised == {0, 1, 2}


def test_at_full_haste_only_the_best_exit_bids_and_the_advice_is_the_same(monkeypatch):
    network = scenes.read(tiny.grid(4))
    seen = snapshot(network, cars("A1B1 B1B0 B0A0 A0A1 A1A2 A2A3 A3B3 B3C3 C3D3"))

    def offers():
        planner = scenes.strategy("bdrp", network)
        return scenes.advice(planner, seen), np.count_nonzero(planner.offers["kind"])

    advice, bids = offers()
    monkeypatch.setattr("bdrp_sumo.planning.triage.USUAL_WORK", 1)
    assert bids > 1
    assert offers() == (advice, 1)

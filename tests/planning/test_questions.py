"""What any strategy can ask for: the forecast, the best routes, and a vehicle's class."""

import math

import numpy as np
import pytest
import scenes
import tiny
from scenes import BUS, cars, queue, snapshot
from tiny import LONG, SHORT, drivable

import bdrp_sumo
from bdrp_sumo import BdrpError, Reroute, Settings, Strategy
from bdrp_sumo.planning.own import recent_snapshots

SLOW_LIGHT = ("--no-turnarounds", "--tls.red.time", "70", "--tls.cycle.time", "90")


def scene(vehicles, net=None, **options):
    network = scenes.read(net or tiny.fork())
    return Strategy(network, Settings(seed=1)), snapshot(network, vehicles, **options)


def standing(route, count):
    return [car for place in range(count) for car in queue(route, 1, position_m=185 - 7.5 * place)]


def test_empty_roads_take_their_free_time_and_have_no_queue():
    asker, seen = scene([])
    soon, network = asker.forecast(seen), asker.network
    for ahead_s in (0, 100, math.inf):
        extra_s = soon.times_s(ahead_s) - network.length_m / network.speed_ms
        assert ((extra_s > 0) & (extra_s < 6)).all()
        assert not soon.queues(ahead_s).any()
    assert soon.total_s == 0


def test_a_queue_drains_and_its_road_gets_fast_again():
    asker, seen = scene(standing("ab bd out", 20))
    soon, ab = asker.forecast(seen), asker.network.edge_index["ab"]
    now, later, gone = (soon.queues(ahead_s)[ab] for ahead_s in (0, 20, 90))
    assert 18 <= now <= 20
    assert 8 <= later <= 13
    assert gone == 0
    assert soon.times_s(0)[ab] > soon.times_s(120)[ab] + 15


def test_a_queue_at_a_closure_outlasts_the_horizon():
    asker, seen = scene(cars(SHORT, 8, steerable=False), closed=[("bd", 0, math.inf)])
    soon, ab = asker.forecast(seen), asker.network.edge_index["ab"]
    assert [soon.queues(ahead_s)[ab] for ahead_s in (0, 120, 9999)] == [0, 8, 8]
    assert soon.total_s == pytest.approx(8 * 600)


def test_a_route_costs_its_driver_and_those_behind():
    asker, seen = scene(cars(SHORT))
    long_way, network = scenes.edges(asker.network, LONG), asker.network
    own_s, others_s = asker.forecast(seen).cost_s(0)
    assert own_s == pytest.approx(asker.forecast(seen).total_s, rel=0.05)
    assert others_s == 0
    assert asker.forecast(seen).cost_s(0, long_way)[0] > own_s + 10

    asker, seen = scene(cars(SHORT) + cars(f"pre {SHORT}", 12), tiny.fork(signal=True, args=SLOW_LIGHT))
    soon = asker.forecast(seen)
    assert soon.cost_s(0)[1] > soon.cost_s(0, long_way)[1]
    assert soon.cost_s(0, list(seen.leg(0))) == soon.cost_s(np.int64(0))

    asker, seen = scene(cars(SHORT), closed=[("bd", 0, 200)])
    assert asker.forecast(seen).cost_s(0)[0] > 200 + network.length_m[long_way[-1]] / 14


def test_a_trial_shows_what_would_change_and_leaves_no_trace():
    asker, seen = scene(cars(SHORT, 20), tiny.fork(signal=True, args=SLOW_LIGHT))
    ab, long_way = asker.network.edge_index["ab"], scenes.edges(asker.network, LONG)
    trial = [Reroute(vehicle, long_way) for vehicle in range(6, 20)]
    before, tried = asker.forecast(seen), asker.forecast(seen, iter(trial))
    assert tried.total_s < 0.8 * before.total_s
    assert tried.queues(80)[ab] == 6 < before.queues(80)[ab]
    assert tried.times_s(60)[ab] < before.times_s(60)[ab]
    assert tried.cost_s(19) == tried.cost_s(19, long_way)
    assert asker.forecast(seen).total_s == before.total_s
    assert asker.forecast(seen, trial).total_s == tried.total_s
    assert asker.forecast(seen, trial[0]).total_s != before.total_s


def test_trials_share_their_guesses():
    """Unknown vehicles wander at random, far from the one whose route is tried."""
    unknown = cars("D3E3", 15, known=False) + cars("E4E3", 15, known=False)
    asker, seen = scene(cars("A0B0 B0B1 B1C1 C1C2") + unknown, tiny.grid(5))
    other_way = Reroute(0, scenes.edges(asker.network, "A0B0 B0C0 C0C1 C1C2"))
    before, tried = asker.forecast(seen), asker.forecast(seen, [other_way])
    assert 0 < abs(tried.total_s - before.total_s) < 15
    others = [Strategy(asker.network, Settings(seed=seed)).forecast(seen) for seed in range(2, 7)]
    assert max(abs(other.total_s - before.total_s) for other in others) > 100


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda asker, seen: asker.forecast(seen).times_s(-1), "ahead_s must be"),
        (lambda asker, seen: asker.forecast(seen).queues(math.nan), "ahead_s must be"),
        (lambda asker, seen: asker.forecast(seen).queues("60"), "ahead_s must be"),
        (lambda asker, seen: asker.forecast(seen).cost_s(1), "steerable"),
        (lambda asker, seen: asker.forecast(seen).cost_s("v0"), "steerable"),
        (lambda asker, seen: asker.forecast(seen).cost_s(0, LONG.split()), "edge numbers"),
        (lambda asker, seen: asker.forecast(seen).cost_s(0, [[4], 5]), "cost_s cannot price"),
        (lambda asker, seen: asker.forecast(seen).cost_s(0, [4, 5]), "no turn leads from 'in' to 'out'"),
        (lambda asker, seen: asker.forecast(seen, [Reroute(0, [4, 99, 5])]), "edge numbers"),
        (lambda asker, seen: asker.forecast(seen, [Reroute(0, [4, 1])]), "'v0': the path must lead from"),
        (lambda asker, seen: asker.forecast(seen, [Reroute(1, [4, 1, 3, 5])]), "not steerable"),
        (lambda asker, seen: asker.forecast(seen, {0: [4, 1, 3, 5]}), "Reroute objects"),
        (lambda asker, seen: asker.forecast(60), "snapshot of the present step"),
        (lambda asker, seen: [asker.forecast(at) for at in (snapshot(asker.network, time_s=9), seen)], "present step"),
        (lambda asker, seen: asker.best_routes(seen, [1] * 7, 0), "k from 1 to 100"),
        (lambda asker, seen: asker.best_routes(seen, [1] * 7, 2.5), "k from 1 to 100"),
        (lambda asker, seen: asker.best_routes(seen, [-1] * 7, 2), "best_routes needs numbers of 0 or more"),
        (lambda asker, seen: asker.best_routes(seen, [1] * 7, 2, vehicles=[2]), "vehicle numbers"),
    ],
)
def test_a_bad_question_is_named(ask, words):
    with pytest.raises(BdrpError, match=words):
        ask(*scene(cars(SHORT) + cars(SHORT, steerable=False)))


def test_the_best_routes_are_legal_and_in_order():
    asker, seen = scene(cars(LONG) + cars(LONG, vclass=BUS) + queue(SHORT, 1), tiny.fork(ab={"allow": "bus"}))
    times_s = [30 if name == "ac" else 10 for name in asker.network.edge_ids]
    found = {
        vehicle: [(scenes.names(asker.network, each.path), each.old_price_s, each.new_price_s) for each in routes]
        for vehicle, routes in asker.best_routes(seen, times_s, 5).items()
    }
    assert found == {0: [(LONG, 60, 60)], 1: [(SHORT, 60, 40), (LONG, 60, 60)]}
    assert list(asker.best_routes(seen, times_s, 1, vehicles=[1, 2])) == [1]
    assert asker.best_routes(seen, times_s, 1, vehicles=[]) == {}


def test_a_grid_has_k_different_routes_and_a_loop_has_its_own():
    loop = "A0B0 B0B1 B1A1 A1A0 A0B0"
    asker, seen = scene(cars("A0B0 B0C0 C0D0 D0D1 D1D2 D2D3") + cars(loop), tiny.grid(4))
    found = asker.best_routes(seen, asker.network.length_m, 6)
    assert len({tuple(each.path) for each in found[0]}) == 6
    assert all(drivable(asker.network, seen, found[0]))
    assert [scenes.names(asker.network, each.path) for each in found[1]] == [loop]
    assert asker.forecast(seen).cost_s(1)[0] > 50


def answers(config, out, asks, **settings):
    found = {}

    class Asking(Strategy):
        def plan(self, seen):
            if asks(seen.time_s):
                soon = self.forecast(seen)
                found[seen.time_s] = soon.total_s, soon.times_s(30).tolist(), soon.queues(30).tolist()

    result = bdrp_sumo.run(config, out=config.parent / out, strategy=Asking, seed=1, **settings)
    return found, result


@pytest.fixture
def queueing(tmp_path):
    net = tiny.fork(signal=True, args=SLOW_LIGHT)
    return tiny.scenario(tmp_path, tiny.flow(90, period_s=8), net=net, options={"end": 750})


def test_the_answer_is_the_same_however_seldom_one_asks_and_comes_true(queueing):
    always, result = answers(queueing, "always", lambda time_s: True, engine="sumo")
    seldom, _ = answers(queueing, "seldom", lambda time_s: time_s in (240, 690), engine="sumo")
    assert seldom == {time_s: always[time_s] for time_s in (240, 690)}
    expected = np.array([queues for _, _, queues in always.values()])
    halted = result.edge_halted[1 : len(expected) + 1]
    assert halted.sum() > 200
    assert np.abs(expected - halted).sum() < 0.35 * halted.sum()


def test_one_may_ask_after_more_than_is_kept(queueing, monkeypatch):
    always, _ = answers(queueing, "always", lambda time_s: True, engine="ctm")
    monkeypatch.setattr(recent_snapshots, "KEPT_S", 200.0)
    seldom, _ = answers(queueing, "seldom", lambda time_s: time_s in (60, 690), engine="ctm")
    assert seldom[690] != always[690]
    assert seldom[690][0] == pytest.approx(always[690][0], rel=0.2)


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_classes_are_known_of_connected_vehicles(engine, tmp_path):
    found = set()

    class Looking(Strategy):
        def plan(self, seen):
            found.update(zip(seen.types, seen.classes, strict=True))

    kinds = {"lorry": "truck", "cab": "taxi", "old": "transport", "hidden": "bus"}
    routes = "".join(tiny.element("vType", {"id": name, "vClass": kind}) for name, kind in kinds.items())
    routes += "".join(tiny.flow(1, id=name, type=name) for name in kinds) + tiny.flow(1)
    config = tiny.scenario(tmp_path, routes)
    bdrp_sumo.run(config, out=tmp_path / "out", strategy=Looking, engine=engine, exclude_types=["hidden"])
    assert found == {("lorry", "truck"), ("cab", "taxi"), ("old", "truck"), ("", ""), ("DEFAULT_VEHTYPE", "passenger")}

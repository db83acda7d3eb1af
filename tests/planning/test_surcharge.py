"""`Bdrp` as a class to extend."""

import math

import numpy as np
import pytest
import scenes
import tiny
from scenes import cars, queue, snapshot
from tiny import LONG, SHORT

import bdrp_sumo
from bdrp_sumo import Bdrp, BdrpError, Settings, Strategy


class Toll(Bdrp):
    def __init__(self, network, settings, **tolls_s):
        super().__init__(network, settings)
        self.tolls_s = tolls_s  # So it fails if it is asked any earlier.

    def surcharge_s(self, snapshot):
        return [self.tolls_s.get(name, 0) for name in self.network.edge_ids]


def toll(omega=0.5, **tolls_s):
    return Toll(scenes.read(tiny.fork()), Settings(seed=1, omega=omega), **tolls_s)


def advice(planner, vehicles, **options):
    return scenes.advice(planner, snapshot(planner.network, vehicles, **options))


@pytest.mark.parametrize("omega", [0, 0.5, 1])
def test_a_route_pays_in_full_for_each_edge_that_it_enters(omega):
    plain = toll(omega)
    (free,) = plain.plan(snapshot(plain.network, cars(LONG)))
    planner = toll(omega, ab=3, bd=4, ac=100, out=1000, pre=77, **{"in": 55})
    (paid,) = planner.plan(snapshot(planner.network, cars(LONG)))
    assert paid.old_price_s - free.old_price_s == pytest.approx(1100)
    assert paid.new_price_s - free.new_price_s == pytest.approx(1007)


@pytest.mark.parametrize("omega", [0, 1])
def test_a_new_surcharge_moves_a_vehicle_on_an_empty_road_and_blames_no_jam(omega):
    planner = toll(omega)
    assert not advice(planner, cars(SHORT))
    planner.tolls_s = {"bd": 60}
    (moved,) = planner.plan(snapshot(planner.network, cars(SHORT), time_s=30.0))
    assert (scenes.names(planner.network, moved.path), moved.congested_edge) == (LONG, -1)


def test_a_surcharge_is_weighed_against_the_detour():
    assert advice(toll(ab=10), cars(SHORT)) == {}
    assert advice(toll(ab=60), cars(SHORT)) == advice(toll(ab=math.inf), cars(SHORT)) == {0: LONG}
    assert advice(toll(ab=math.inf), cars(SHORT), closed=[("cd", 0, math.inf)]) == {}


def test_a_surcharge_that_every_route_pays_keeps_nobody_in_a_jam():
    traffic = cars(SHORT) + queue("ab bd out", 24) + queue("bd out", 24)
    assert advice(toll(out=9000), traffic) == advice(toll(), traffic) == {0: LONG}


def test_a_surcharge_takes_no_time():
    """Were it time, the vehicle would reach the closure after it has ended."""
    assert advice(toll(ab=500, ac=500), cars(SHORT), closed=[("bd", 0, 400)]) == {0: LONG}


def test_a_surcharge_is_gone_in_the_next_step():
    prices_s = []
    for planner in (toll(), toll(ab=600, ac=600)):
        advice(planner, [])
        planner.tolls_s = {}
        (moved,) = planner.plan(snapshot(planner.network, cars(LONG), time_s=30.0))
        prices_s.append((moved.old_price_s, moved.new_price_s))
    assert prices_s[0] == prices_s[1]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([0, 0, -1, 0, 0, 0, 0], "0 or more, but edge 'bd' has -1"),
        ([math.nan] * 7, "has nan"),
        ([1, 2], "each of the 7 edges.*not 2 values"),
        (np.zeros((7, 1)), "not 7 × 1 values"),
        (None, "not None"),
        (5.0, "not 5.0"),
        ({"ab": 5}, "network.edge_ids, not {'ab': 5}"),
        (["5"] * 7, "not \\['5'"),
        ([None] * 7, "not \\[None"),
        ([[1], 2], "not \\[\\[1"),
    ],
)
def test_a_bad_surcharge_is_named(given, words):
    planner = toll()
    planner.surcharge_s = lambda seen: given
    with pytest.raises(BdrpError, match=f"Toll.surcharge_s must return .*{words}"):
        advice(planner, cars(SHORT))


def test_it_adds_one_name_to_those_of_every_strategy():
    added = set(dir(toll())) - set(dir(Strategy(None, Settings()))) - {"tolls_s"}
    assert {name for name in added if not name.startswith("_")} == {"surcharge_s"}


class Nosy(Bdrp):
    """It asks all that can be asked, draws numbers, and has the names that a planner would."""

    offers = warnings = parameters = roads = auction = replan = _prices = None

    def surcharge_s(self, snapshot):
        self.random.random()
        self.forecast(snapshot).queues(60)
        return super().surcharge_s(snapshot)

    def plan(self, snapshot):
        advice = super().plan(snapshot)
        self.best_routes(snapshot, self.forecast(snapshot, advice).times_s(), 2)
        return advice


class Everywhere(Bdrp):
    def surcharge_s(self, snapshot):
        return [600 * (name == "out") for name in self.network.edge_ids]


@pytest.mark.parametrize("engine", ["sumo", "ctm"])
def test_subclasses_that_change_no_choice_give_the_run_of_bdrp(engine, tmp_path):
    net = tiny.fork(signal=True, args=("--no-turnarounds", "--tls.red.time", "70", "--tls.cycle.time", "90"))
    config = tiny.scenario(tmp_path, tiny.flow(80), net=net)
    ours, nosy, everywhere = (
        bdrp_sumo.run(config, out=tmp_path / str(index), strategy=kind, engine=engine, seed=1, penetration=0.7)
        for index, kind in enumerate(["bdrp", Nosy, Everywhere])
    )
    assert ours.summary["reroutes"] > 10
    assert (nosy.folder / "reroutes.csv").read_bytes() == (ours.folder / "reroutes.csv").read_bytes()
    assert nosy.summary["forecast"] == ours.summary["forecast"] is not None
    # Rounding decides between two vehicles that gain the same, and later prices follow from that.
    assert everywhere.reroutes["new_route"].tolist() == ours.reroutes["new_route"].tolist()
    assert everywhere.reroutes["time_s"].tolist() == ours.reroutes["time_s"].tolist()
    first = ours.reroutes["time_s"] == ours.reroutes["time_s"][0]
    paid_s = everywhere.reroutes["new_price_s"] - ours.reroutes["new_price_s"]
    assert paid_s[first] == pytest.approx(600, abs=0.11)

"""What the forecast expects of the trips that it is not told of: unconnected vehicles, and future departures."""

from dataclasses import replace

import numpy as np
import pytest
import scenes
import tiny
from scenes import cars, snapshot

import bdrp_sumo
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.trips import RecentDepartures, trips_of
from bdrp_sumo.forecast.turning_shares import TurningShares

ROUTE = "pre " + tiny.SHORT


def share_by_the_short_way(network, shares, **fields):
    seen = snapshot(network, cars("in", 2000, known=False, **fields))
    shunned = np.zeros(len(shares.weights), bool)
    guessed = shares.complete(trips_of(seen, np.arange(2000)), seen, shunned, np.random.default_rng(1))
    return np.mean(guessed.routes[guessed.cars["cursor"] + 1] == network.edge_index["ab"])


def count(network, shares, short, long, hindered=""):
    last = snapshot(network, cars("in", known=False))
    served = np.zeros(len(network.turn_to), np.int64)
    served[network.turns(scenes.edges(network, "in in"), scenes.edges(network, "ab ac"))] = short, long
    shares.add_counts(last, replace(last, time_s=30.0, turn_count=served), np.isin(network.edge_ids, [hindered]))


def test_unknown_routes_follow_the_counts_where_there_is_no_sample():
    network = scenes.read(tiny.fork())
    shares = TurningShares(network)
    count(network, shares, 300, 100)
    assert share_by_the_short_way(network, shares) == pytest.approx(0.75, abs=0.03)


def test_a_blocked_turn_keeps_the_share_of_those_who_want_it():
    network = scenes.read(tiny.fork())
    shares = TurningShares(network)
    shares.add_wishes(trips_of(snapshot(network, cars(tiny.SHORT, 75) + cars(tiny.LONG, 25)), np.arange(100)))
    count(network, shares, 0, 400, hindered="ab")
    assert share_by_the_short_way(network, shares) == pytest.approx(0.75, abs=0.03)


def test_a_driver_in_a_turning_lane_takes_that_turn():
    links = '<connection from="in" to="ab" fromLane="0" toLane="0"/>'
    links += '<connection from="in" to="ac" fromLane="1" toLane="0"/>'
    network = scenes.read(tiny.fork(lanes=2, connections=links))
    shares = TurningShares(network)
    count(network, shares, 100, 100)
    assert share_by_the_short_way(network, shares, lane=network.lane_index["in_0"], position_m=390) > 0.95
    assert share_by_the_short_way(network, shares, lane=network.lane_index["in_1"], position_m=390) < 0.05


def test_future_trips_are_expected_to_get_the_advice_that_the_latest_got():
    network = scenes.read(tiny.fork())
    departures = RecentDepartures(network)
    departures.observe(snapshot(network, cars(ROUTE)))
    seen = snapshot(network, cars(ROUTE) + cars(ROUTE, depart_s=20.0), time_s=30.0)
    departures.observe(seen)
    departures.advised(seen, [bdrp_sumo.Reroute(1, scenes.edges(network, "pre " + tiny.LONG))])
    expected = departures.like_them(0.01, 30.0, 60.0, 130.0, np.random.default_rng(1))
    assert scenes.names(network, expected.routes) == "pre " + tiny.LONG


DEMANDS = {
    "flow": tiny.flow(300, period_s=4),
    "vehicles": "".join(f'<vehicle id="{n}" depart="{4 * n}"><route edges="{ROUTE}"/></vehicle>' for n in range(300)),
    "trips": "".join(f'<trip id="{n}" depart="{4 * n}" from="pre" to="out"/>' for n in range(300)),
}


@pytest.mark.parametrize(("step_s", "penetration"), [(30, 1), (30, 0.3), (120, 1)])
@pytest.mark.parametrize(("demand", "engine"), [*((each, "sumo") for each in DEMANDS), ("flow", "ctm")])
def test_the_same_demand_gives_the_same_departures_however_it_is_written(demand, engine, step_s, penetration, tmp_path):
    next_step, in_all, origins = [], [], set()

    class Watch(bdrp_sumo.Strategy):
        def __init__(self, network, settings):
            super().__init__(network, settings)
            self.forecaster = Forecaster(network, settings, Parameters())

        def plan(self, seen):
            self.forecaster.observe(seen)
            if seen.time_s >= 240:
                end = self.forecaster.predict(seen, self.random).end
                ahead_s = end.cars["depart_s"] - seen.time_s
                next_step.append(np.count_nonzero((ahead_s >= 0) & (ahead_s < step_s)))
                in_all.append(np.count_nonzero(ahead_s >= 0))
                events = end.events[: end.clock["events"][0]]
                origins.update(events["cell"][events["cell"] >= end.roads.first_source] - end.roads.first_source)
                assert {self.network.edge_ids[edge] for edge in origins} == {"pre"}

    config = tiny.scenario(
        tmp_path, DEMANDS[demand], net=tiny.fork(out={"length": 2000}), options={"end": 240 + 6 * step_s + 1}
    )
    settings = {"engine": engine, "step_s": step_s, "penetration": penetration}
    bdrp_sumo.run(config, out=tmp_path / "out", seed=1, strategy=Watch, **settings)
    assert np.mean(next_step) == pytest.approx(step_s / 4, rel=0.15)
    assert np.mean(in_all) == pytest.approx(600 / 4, rel=0.05)

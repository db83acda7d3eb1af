"""BDRP as published, on hand-made traffic and on auctions recorded from real runs."""

import numpy as np
import pytest
import scenes
import tiny
from scenes import cars, queue, snapshot
from scipy.optimize import LinearConstraint, milp
from tiny import LONG, SHORT, drivable

import bdrp_sumo
from bdrp_sumo.model.reroute import BID, SELF_ROUTE
from bdrp_sumo.planning.pls import BUNDLE, MOST_VEHICLES, Pls, award
from bdrp_sumo.running.strategy_loading import strategy_class

JAM = queue("ab bd out", 24)


def after_a_jam_forms(vehicles, others=JAM, net=None, **settings):
    """The planner, and its advice at the second poll of a jam that formed after the first routes were given."""
    network = scenes.read(net or tiny.fork())
    planner = scenes.strategy("bdrp-paper", network, **settings)
    assert not scenes.advice(planner, snapshot(network, vehicles))
    assert not scenes.advice(planner, snapshot(network, vehicles + others, time_s=30.0))
    return planner, scenes.advice(planner, snapshot(network, vehicles + others, time_s=60.0))


def test_first_routes_come_from_the_traffic_of_the_moment():
    network = scenes.read(tiny.fork())
    assert scenes.advice(scenes.strategy("bdrp-paper", network), snapshot(network, cars(LONG))) == {0: SHORT}
    assert scenes.advice(scenes.strategy("bdrp-paper", network), snapshot(network, cars(SHORT) + JAM)) == {0: LONG}


def test_only_affected_vehicles_are_replanned():
    planner, advice = after_a_jam_forms(cars(SHORT) + cars(f"pre {SHORT}") + cars("in ab"))
    assert advice == {0: LONG}
    assert set(planner.offers["vehicle"]) == {0}


def test_an_exit_bids_for_ever_more_vehicles_at_rising_prices():
    planner, _ = after_a_jam_forms(cars(SHORT, 8))
    assert [int(members).bit_count() for members in planner.bundles["members"]] == list(range(1, 9))
    added_s = np.diff(planner.bundles["net_s"], prepend=0.0)
    assert (added_s < 0).all()
    assert (np.diff(added_s) > 0).all()


def test_bundles_are_limited_by_room_and_the_rest_route_themselves():
    net = tiny.fork(ac={"length": 22.5}, cd={"length": 500})
    planner, advice = after_a_jam_forms(cars(SHORT, 6), JAM + cars("ac cd", steerable=False), net)
    assert max(int(members).bit_count() for members in planner.bundles["members"]) == 2
    won = planner.offers[planner.offers["won"]]
    assert sorted(won["vehicle"]) == list(range(6))
    assert sorted(won["kind"]) == [BID] * 2 + [SELF_ROUTE] * 4
    assert advice == dict.fromkeys(range(6), LONG)


def test_a_crowd_larger_than_one_auction_is_heard():
    planner, _ = after_a_jam_forms(cars(SHORT, MOST_VEHICLES + 8), queue("ab bd out", 90), tiny.fork(lanes=3))
    assert len(set(planner.bundles["auction"])) == 2
    assert len(set(planner.offers["vehicle"])) == MOST_VEHICLES + 8


def test_omega_prices_the_delay_to_others():
    net = tiny.fork(ac={"length": 1600})
    assert after_a_jam_forms(cars(SHORT), net=net, omega=0.0)[1] == {}
    assert after_a_jam_forms(cars(SHORT), net=net, omega=1.0)[1] == {0: LONG}
    assert after_a_jam_forms(cars(SHORT), net=net, omega=1.0, max_detour=0.0)[1] == {}


@pytest.fixture(scope="module", params=["bdrp-paper", "bdrp"])
def recorded(request, tmp_path_factory):
    """Each step of a run on a crowded grid: the snapshot, the advice, the bundles and the offers."""
    steps = []

    class Recording(strategy_class(request.param)):
        def plan(self, seen):
            advice = list(super().plan(seen))
            steps.append((self.network, seen, advice, self.bundles.copy(), self.offers.copy()))
            return advice

    net, random = tiny.grid(5, 120, signals=True), np.random.default_rng(1)
    ends = random.choice(scenes.read(net).edge_ids, (1500, 2))
    trips = (
        tiny.element("trip", {"id": index, "depart": index * 0.25, "from": origin, "to": target})
        for index, (origin, target) in enumerate(ends)
    )
    folder = tmp_path_factory.mktemp("auctions")
    config = tiny.scenario(folder, "".join(trips), net=net, options={"end": 600})
    bdrp_sumo.run(config, out=folder / "out", engine="ctm", strategy=Recording, seed=1)
    return steps


def auctions(steps):
    return [bids[bids["auction"] == each] for *_, bids, _ in steps for each in np.unique(bids["auction"])]


def uses(bids):
    """A row for each vehicle and each bidder, with a 1 for each bid that needs it."""
    vehicles = bids["members"] >> np.arange(MOST_VEHICLES)[:, None] & 1
    return np.vstack((vehicles[vehicles.any(axis=1)], bids["bidder"] == np.unique(bids["bidder"])[:, None]))


def gap(bids):
    """The share of the greatest possible saving that the winners miss."""
    best = milp(bids["net_s"], integrality=1, bounds=(0, 1), constraints=LinearConstraint(uses(bids), ub=1))
    return 1.0 - bids["net_s"][bids["won"]].sum() / best.fun


def test_pls_is_within_one_percent_of_the_optimum(recorded):
    contested = [bids for bids in auctions(recorded) if len(set(bids["bidder"])) > 1]
    gaps = [gap(bids) for bids in contested[:: len(contested) // 150 + 1]]
    print(f"{len(gaps)} of {len(contested)} contested auctions: mean gap {np.mean(gaps):.4%}, worst {max(gaps):.2%}")
    assert len(gaps) >= 20
    assert min(gaps) > -1e-3
    assert np.mean(gaps) < 0.01


def test_no_vehicle_is_won_twice(recorded):
    assert all((uses(bids) @ bids["won"]).max() <= 1 for bids in auctions(recorded))
    for network, seen, advice, _, offers in recorded:
        assert len({each.vehicle for each in advice}) == len(advice)
        assert all(drivable(network, seen, advice))
        assert sorted(offers["vehicle"][offers["won"]]) == sorted(set(offers["vehicle"]))


def test_pls_leaves_the_greedy_choice_for_a_better_pair():
    bids = np.zeros(3, BUNDLE)
    bids["bidder"], bids["members"], bids["net_s"] = [0, 1, 2], [0b11, 0b01, 0b10], [-10, -7, -7]
    award(bids, Pls(0.7, 10.0, 60, np.array([1])))
    assert bids["won"].tolist() == [False, True, True]

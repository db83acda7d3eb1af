"""Closures in the routing graph, and the check on advice."""

import numpy as np
import scenes
import tiny
from scenes import BUS, CAR, cars, snapshot
from tiny import LONG, SHORT, drivable

from bdrp_sumo import Reroute
from bdrp_sumo.model.prices import fixed_prices
from bdrp_sumo.planning.graph import GraphMaker, Start
from bdrp_sumo.planning.paths import turn_cost


def leaves_at_s(closed, enters_s, *, vclass=CAR, now_s=0.0):
    """When a vehicle that enters `ab`, 10 s long, gets onto `bd`. Times count from now."""
    network = scenes.read(tiny.fork())
    graph = GraphMaker(network).graph(snapshot(network, time_s=now_s, closed=[("bd", *span) for span in closed]))
    turn = int(network.turns(*scenes.edges(network, "ab bd")))
    prices = fixed_prices(network.lane_group, np.full(len(graph.turns), 10.0))
    return enters_s + turn_cost(graph, prices, turn, enters_s, 1.0, Start(0.0, 1.0, vclass))[0]


def test_closures_count_from_now_and_spare_other_classes():
    assert leaves_at_s([(900, 1100)], 0.0, now_s=1000.0) == 100
    assert leaves_at_s([(0, 1000)], 0.0, now_s=1000.0) == 10
    assert leaves_at_s([(0, 100)], 0.0, vclass=scenes.classes.BIT["emergency"]) == 10


def test_a_closure_does_not_outlast_its_snapshot():
    network = scenes.read(tiny.fork())
    roads = GraphMaker(network)
    before = roads.graph(snapshot(network)).turns.copy()
    assert roads.graph(snapshot(network, closed=[("bd", 0, 100)])).turns["shut"].any()
    assert (roads.graph(snapshot(network, time_s=100.0, closed=[("bd", 0, 100)])).turns == before).all()


def test_drivable():
    network = scenes.read(tiny.fork(ac={"allow": "bus"}))
    fleet = cars(SHORT, vclass=BUS) + cars(SHORT) + cars(SHORT, vclass=BUS, steerable=False)
    seen = snapshot(network, fleet + cars(f"pre {SHORT}", vclass=BUS, first=1))
    cases = [
        (0, LONG, True),
        (1, LONG, False),
        (2, LONG, False),
        (0, "in ac bd out", False),
        (0, "in ac cd", False),
        (0, "ac cd out", False),
        (0, "", False),
        (3, f"pre {LONG}", False),
        (3, LONG, True),
    ]
    advice = [Reroute(row, scenes.edges(network, path)) for row, path, _ in cases]
    assert drivable(network, seen, advice) == [good for *_, good in cases]
    assert drivable(network, snapshot(network, fleet, closed=[("cd", 0, 9)]), advice[:1]) == [False]
    start, end = scenes.edges(network, "in out")
    assert drivable(network, seen, [Reroute(0, [start, edge, end]) for edge in (-1, 99)]) == [False, False]
    assert drivable(network, seen, []) == []


def test_a_road_is_closed_while_the_closures_of_its_lanes_overlap():
    network = scenes.read(tiny.fork(lanes=2))
    seen = snapshot(network, closed=[("bd", 100, 300)])
    seen.restrictions[1]["begin_s"], seen.restrictions[1]["end_s"] = 200, 400
    turn = GraphMaker(network).graph(seen).turns[int(network.turns(*scenes.edges(network, "ab bd")))]
    assert (turn["shut_from_s"], turn["shut_until_s"]) == (200, 300)

"""Congestion clusters, and the travel times of Eq. 4."""

import numpy as np
import pytest
import scenes
import tiny
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import cars, queue, snapshot

import bdrp_sumo
from bdrp_sumo import Settings, Strategy
from bdrp_sumo.planning.congestion import CongestionDetector
from bdrp_sumo.planning.impedance import edge_times_s


def clusters(*polls, net=None):
    """The clusters at the last of these polls, as sets of edge ids."""
    network = scenes.read(net or tiny.fork())
    detector = CongestionDetector(network, Settings())
    found = [detector.update(snapshot(network, vehicles)) for vehicles in polls][-1]
    return [set(np.array(network.edge_ids)[found.cluster == index]) for index in range(found.clusters)]


def test_a_queue_that_stays_is_congestion():
    assert clusters(queue("ab", 20)) == []
    assert clusters(queue("ab", 20), queue("ab", 20)) == [{"ab"}]
    assert clusters(queue("ab", 20), queue("ab", 20), []) == []


def test_a_queue_that_clears_every_green_is_none():
    red, green = queue("ab", 20), cars("ab", 8)
    assert clusters(red, green, red, green, red) == []


@pytest.mark.parametrize("vehicles", [cars("ab", 20), queue("ab", 5), queue("ab", 20, on_road=False)])
def test_fast_or_sparse_or_undeparted_traffic_is_none(vehicles):
    assert clusters(vehicles, vehicles) == []


def test_a_cluster_grows_over_joined_roads_only():
    cores = queue("bd", 20) + queue("pre", 20)
    assert sorted(clusters(cores, cores + queue("ab", 20)), key=len) == [{"pre"}, {"ab", "bd"}]


def test_one_car_on_a_very_short_road_is_none():
    assert clusters(queue("ab", 1), queue("ab", 1), net=tiny.fork(ab={"length": 2})) == []


def test_a_long_queue_on_a_very_long_road_is_congestion():
    assert clusters(queue("ab", 40), queue("ab", 40), net=tiny.fork(ab={"length": 5000})) == [{"ab"}]


def times_s(moving, halted, limit_ms=13.89, **changes):
    network = scenes.read(tiny.fork(ab={"length": 2}, ac={"numLanes": 3}))
    full = np.ones(len(network.edge_ids))
    return edge_times_s(network, Settings(**changes), limit_ms * full, moving * full, halted * full)


def test_an_empty_road_takes_its_free_time():
    assert times_s(0, 0)[scenes.read(tiny.fork()).edge_index["ab"]] == pytest.approx(2 / 13.89)


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(st.integers(0, 150), st.integers(0, 150), st.floats(0.01, 40), st.floats(0, 5), st.floats(1, 6))
def test_time_never_falls_as_traffic_grows(moving, halted, limit_ms, alpha, beta):
    def at(moving, halted):
        return times_s(moving, halted, limit_ms, alpha=alpha, beta=beta)

    least_s = at(moving, halted) * (1 - 1e-9)
    assert np.isfinite(least_s).all()
    assert (at(moving + 1, halted) >= least_s).all()
    assert (at(moving, halted + 1) >= least_s).all()


@pytest.mark.parametrize("step_s", [10, 30])
def test_a_queue_at_a_long_red_that_always_clears_is_none(step_s, tmp_path):
    polls = []

    class Watching(Strategy):
        def __init__(self, network, settings):
            super().__init__(network, settings)
            self.detector = CongestionDetector(network, settings)

        def plan(self, seen):
            polls.append(self.detector.update(seen))
            return ()

    plan = ("--no-turnarounds", "--tls.red.time", "50", "--tls.cycle.time", "100")
    config = tiny.scenario(
        tmp_path, tiny.flow(100, period_s=4.5), net=tiny.fork(signal=True, ab={"length": 80}, args=plan)
    )
    bdrp_sumo.run(config, out=tmp_path / "out", engine="sumo", strategy=Watching, step_s=step_s)
    assert max(poll.halted.sum() for poll in polls) >= 10
    assert not any(poll.clusters for poll in polls)

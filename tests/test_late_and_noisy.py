"""Advice that comes late, positions that are off, and messages that are lost."""

import numpy as np
import pytest
import tiny
from plain_strategies import Auctioneer, LongWay

from bdrp_sumo import Strategy, run
from bdrp_sumo.experiments.sweeps import read_sweep
from bdrp_sumo.results.explanation import explain

engines = pytest.mark.parametrize("engine", ["sumo", "ctm"])


@pytest.fixture
def config(tmp_path):
    return tiny.scenario(tmp_path, tiny.flow(60, period_s=4), options={"seed": 3})


def watched(config, base=Strategy, **changes):
    """The result, and each snapshot with the advice that was given on it."""
    rounds = []

    class Watcher(base):
        def plan(self, snapshot):
            rounds.append((snapshot, advice := list(super().plan(snapshot))))
            return advice

    return run(config, out=config.parent / "run", overwrite=True, strategy=Watcher, **changes), rounds


def long_way_flow(result):
    return result.edges["flow"][result.edges["edge"] == "ac"].item()


@engines
@pytest.mark.parametrize("latency_s", [10, 30, 35])
def test_advice_arrives_so_long_after_the_traffic_was_read(config, engine, latency_s):
    result, rounds = watched(config, LongWay, engine=engine, latency_s=latency_s, step_s=15)
    sent = [(snapshot.ids[each.vehicle], snapshot.time_s + latency_s) for snapshot, advice in rounds for each in advice]
    assert len(dict(sent)) == len(sent) > 20, "Advice that is under way is not given again."
    arrived = set(zip(result.reroutes["vehicle"], result.reroutes["time_s"], strict=True))
    assert arrived <= set(sent)
    assert long_way_flow(result) == result.summary["reroutes"] == result.steps["reroutes"].sum() == len(arrived)
    assert result.summary["late_advice"] == len(sent) - len(arrived) <= 2, "A few drivers outrun the forecast."
    assert result.summary["lost_messages"] == 0
    assert set(np.diff(result.steps["time_s"])[:-1]) == {15}


@engines
def test_a_junction_that_will_be_behind_the_vehicle_is_not_offered(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(30, period_s=7), options={"seed": 3, "default.speeddev": 0})

    def furthest_offered_m(latency_s):
        rounds = watched(config, engine=engine, latency_s=latency_s, step_s=5)[1]
        offered = [(each.route(row), each.vehicles[row]) for each, _ in rounds for row in each.steerable()]
        return max(record["position_m"] for route, record in offered if len(route) == len(tiny.SHORT.split()))

    assert furthest_offered_m(0) - furthest_offered_m(10) == pytest.approx(10 * 13.89, abs=30)


def test_a_junction_beyond_a_long_red_is_still_offered(tmp_path):
    nodes = {"s": (-200, 0), "l": (0, 0, {"type": "traffic_light"}), "a": (150, 0), "b": (350, 0), "c": (350, 200)}
    red = ("--no-turnarounds", "--tls.red.time", "200", "--tls.cycle.time", "210")
    net = tiny.network(nodes | {"t": (550, 0)}, {name: name for name in ("sl", "la", "ab", "ac", "cb", "bt")}, "", red)
    config = tiny.scenario(tmp_path, tiny.flow(1, edges="sl la ab bt"), net=net)
    offered_s = [each.time_s for each, _ in watched(config, latency_s=60)[1] if len(each.steerable())]
    assert offered_s[-1] in (120, 150)


@engines
def test_advice_over_a_road_that_has_closed_since_is_dropped_and_counted(config, engine):
    closed = ["ac,begin_s=65,announced=true"]
    result, rounds = watched(config, LongWay, engine=engine, latency_s=10, incidents=closed)
    late = len(next(advice for snapshot, advice in rounds if snapshot.time_s == 60))
    assert result.summary["late_advice"] == late > 0
    assert result.reroutes["time_s"].max() == 40


@engines
def test_advice_to_a_vehicle_that_only_seemed_far_enough_away_is_dropped(config, engine):
    class LastMinute(LongWay):
        def plan(self, snapshot):
            return [each for each in super().plan(snapshot) if len(snapshot.route(each.vehicle)) == len(each.path)]

    result, rounds = watched(config, LastMinute, engine=engine, latency_s=10, position_noise_m=300)
    sent, summary = sum(len(advice) for _, advice in rounds), result.summary
    assert 0 < summary["late_advice"] == sent - summary["reroutes"]
    assert (long_way_flow(result), summary["arrived"], summary["teleports"]) == (summary["reroutes"], 60, 0)


def positions_m(rounds):
    return {
        (snapshot.time_s, name): record["position_m"]
        for snapshot, _ in rounds
        for name, record in zip(snapshot.ids, snapshot.vehicles, strict=True)
        if record["on_road"]
    }


@engines
def test_noise_has_the_stated_size_and_moves_no_vehicle(config, engine):
    (calm, true_m), (noisy, seen_m), (_, again_m), (_, reseeded_m) = (
        (result.trips["trip_s"].tolist(), positions_m(rounds))
        for changes in ({}, *({"position_noise_m": 5, "seed": seed} for seed in (3, 3, 4)))
        for result, rounds in [watched(config, engine=engine, step_s=10, **changes)]
    )
    errors_m = [seen_m[key] - position_m for key, position_m in true_m.items() if 20 < position_m < 170]
    assert (np.mean(errors_m), np.std(errors_m)) == pytest.approx((0, 5), abs=0.7)
    assert calm == noisy
    assert seen_m == again_m != reseeded_m
    assert min(seen_m.values()) == 0


@engines
def test_the_same_reports_are_lost_under_every_strategy(config, engine):
    def unheard(base, share):
        rounds = watched(config, base, engine=engine, message_loss=share)[1]
        driving = [(each.time_s, record) for each, _ in rounds[:4] for record in each.vehicles if record["on_road"]]
        assert not any(record["steerable"] for _, record in driving if not record["known"])
        return {(time_s, record["depart_s"]) for time_s, record in driving if not record["known"]}

    assert set() < unheard(Strategy, 0.2) < unheard(Strategy, 0.5) == unheard(LongWay, 0.5)


@engines
def test_lost_reports_and_lost_advice_are_both_counted(config, engine):
    reports = sum(len(snapshot.ids) for snapshot, _ in watched(config, engine=engine)[1])
    assert watched(config, LongWay, engine=engine, message_loss=1)[0].summary["lost_messages"] == reports
    assert watched(config, engine=engine, message_loss=1, penetration=0)[0].summary["lost_messages"] == 0
    result, rounds = watched(config, LongWay, engine=engine, message_loss=0.4, compliance=0)  # The same traffic.
    sent, received = sum(len(advice) for _, advice in rounds), result.summary["refusals"]
    heard = sum(snapshot.vehicles["known"].sum() for snapshot, _ in rounds)
    assert (received / sent, heard / reports) == pytest.approx((0.6, 0.6), abs=0.15)
    assert result.summary["lost_messages"] == reports - heard + sent - received


@engines
@pytest.mark.parametrize("strategy", ["none", "device"])
def test_a_strategy_that_sends_no_messages_is_untouched(config, engine, strategy):
    bad = {"latency_s": 20, "position_noise_m": 50, "message_loss": 0.9}
    plain, other = (
        run(config, out=config.parent / str(len(changes)), engine=engine, strategy=strategy, **changes)
        for changes in ({}, bad)
    )
    assert plain.trips["trip_s"].tolist() == other.trips["trip_s"].tolist()
    assert other.summary["lost_messages"] == 0
    assert ("had no effect" in str(other.summary["warnings"])) == (strategy == "device")


def test_the_planner_hears_of_every_signal_stage_although_the_traffic_is_also_read_between_rounds(tmp_path):
    class Echo(LongWay):
        """Asks one driver a round, so that there is always advice under way."""

        def plan(self, snapshot):
            return list(super().plan(snapshot))[:1]

    net = tiny.fork(signal=True, args=("--tls.default-type", "actuated"))
    config = tiny.scenario(tmp_path, tiny.flow(60, period_s=4), net=net, options={"end": 240})
    stages = [
        [
            stage
            for snapshot, _ in watched(config, Echo, latency_s=latency_s, compliance=0)[1]
            for stage in snapshot.signals.ended
        ]
        for latency_s in (0, 20)
    ]
    assert stages[0] == stages[1] != []


def test_explain_puts_late_advice_with_its_auction(config):
    result = run(config, out=config.parent / "run", strategy=Auctioneer, latency_s=10)
    text = explain(result, result.reroutes["vehicle"][0])
    assert "At 30 s: auction" in text and "The advice arrived at 40 s." in text and "stayed" not in text


def test_a_sweep_varies_them_and_runs_the_device_once(config):
    varied = {"latency_s": [0, 25], "position_noise_m": [0, 10], "message_loss": [0, 0.1]}
    runs = read_sweep({"scenarios": [config], "strategies": ["device", "bdrp"], "seeds": 1, "vary": varied})[0]
    assert sorted(settings.strategy for settings in {run.settings for run in runs}) == [*["bdrp"] * 8, "device"]

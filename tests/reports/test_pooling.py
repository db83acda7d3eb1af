"""One verdict over many cases, how a gain grows, and how many seeds would settle it."""

from pathlib import Path

import numpy as np
import pytest
from test_report_verdicts import BASE, FASTER, LEVEL, opening, rows, study

from bdrp_sumo.judging.pooling import pools_of
from bdrp_sumo.judging.ranking import seeds_worth_running
from bdrp_sumo.judging.statistics import allowing_for_skew, judge_alone, paired, seeds_to_settle
from bdrp_sumo.judging.study import Study
from bdrp_sumo.reports.figures.charts import trend
from bdrp_sumo.reports.figures.style import colour
from bdrp_sumo.reports.sections import sweeps


def case(ours, theirs=BASE, vehicles=3600, **columns):
    return rows("none", theirs, vehicles=vehicles, **columns) + rows("bdrp", ours, vehicles=vehicles, **columns)


def test_gains_that_no_case_shows_alone_are_clear_together():
    table = case(BASE, incidents="none")
    for road in range(4):
        table += case(np.add(BASE, np.roll([-22, -9, 8, 3], road)).tolist(), incidents=f"road{road}")
    table[-1]["mean_trip_s"] -= 1
    found = study(table)
    assert not any(each.pairs[0].trip.clear for each in found.cases)
    text = opening(table)
    assert text.startswith("All 4 incidents: Trips under bdrp take 1.1% less time")
    assert "−20.2 vehicle-hours (−21.0 to −19.5) over the 4 incidents together" in text
    assert "bdrp is ahead in 4 of 4" in text
    by_case = next(table for table in sweeps.overview(found) if table.title == "Trip time by case")
    assert (by_case.header, len(by_case.rows)) == (["Case", "none", "bdrp"], 6)


def test_a_city_weighs_by_its_trips_and_is_named_if_it_makes_the_gain():
    table = case(FASTER, vehicles=7200, scenario="big") + case(BASE, scenario="b") + case(BASE, scenario="c")
    [pool] = pools_of(study(table))
    assert pool.pairs[0].trip.difference.change.mean == pytest.approx(-15)
    assert "over half of its lead comes from one (big)" in opening(table)


def test_a_setting_is_never_pooled_and_the_gain_is_told_along_it():
    table = case([299, 400, 498, 599], penetration=0.1) + case(FASTER, penetration=0.5)
    assert not pools_of(study(table))
    assert "bdrp saves 0.22% (not clear) at 10% connected and 6.7% at 50% connected. From the first" in opening(table)
    cities = [row | {"scenario": name} for name in "ab" for row in table]
    assert [pool.name() for pool in pools_of(study(cities))] == [
        f"All 2 scenarios, penetration = {p}" for p in (0.1, 0.5)
    ]
    assert "All 2 scenarios: the gain by penetration." in opening(cities)


def test_a_seed_that_failed_in_one_case_is_left_out_of_all():
    table = case(FASTER, scenario="a") + case(FASTER, scenario="b")
    table[-1] |= {"status": "failed"}
    [pool] = pools_of(study(table))
    assert list(pool.pairs[0].changes_s) == [1, 2, 3]


def test_no_pool_is_won_by_losing_vehicles():
    table = case(FASTER, scenario="a", removed=0, end_s=3600) + case(FASTER, scenario="b", removed=0, end_s=3600)
    for row in table[-4:]:
        row["removed"] = 200
    assert opening(table).startswith("All 2 scenarios: No verdict")


def test_the_pooled_interval_covers_the_truth_though_cases_share_their_luck():
    random = np.random.default_rng(1)
    trips = np.array([500, 1000, 4000, 800])
    usual_s = np.array([200, 900, 400, 300])
    gain_s = np.array([0, 90, 4, -6])
    covered = []
    for _ in range(400):
        luck_s = random.normal(0, 1, (2, 1, 3)) * 15 + random.normal(0, 1, (2, 4, 3)) * (usual_s / 20)[:, None]
        table = []
        for city in range(4):
            theirs, ours = usual_s[city] + luck_s[:, city]
            table += case((ours - gain_s[city]).tolist(), theirs.tolist(), int(trips[city]), scenario=f"city{city}")
        pair = pools_of(Study(Path("nowhere"), table, []))[0].pairs[0]
        hours = pair.vehicle_hours.times(4)
        percent = pair.trip.difference.percent
        true_percent = -100 * (gain_s @ trips) / (usual_s @ trips)
        covered.append([hours.low < -gain_s @ trips / 3600 < hours.high, percent.low < true_percent < percent.high])
    assert np.mean(covered, axis=0) == pytest.approx([0.95, 0.95], abs=0.025)


@pytest.mark.parametrize(("spread", "least"), [(0.01, 0.935), (0.6, 0.93), (1, 0.9)])
def test_the_interval_over_drawn_days_allows_for_a_few_great_gains(spread, least):
    """The gains are lognormal. At a spread of 1, Student's interval alone covers 88%."""
    random = np.random.default_rng(2)
    truth = np.exp(spread**2 / 2)
    covered = overstated = 0
    for _ in range(1000):
        gains = (random.lognormal(0, spread, 20) * random.normal(1, 0.5, 20) + random.normal(0, 0.5, 20)).tolist()
        change = allowing_for_skew(paired(dict(enumerate(gains)), dict.fromkeys(range(20), 0)), gains).change
        covered += change.low < truth < change.high
        overstated += truth < change.low
    assert least < covered / 1000 < 0.975
    assert overstated / 1000 < 0.035


def test_the_seeds_that_are_asked_for_settle_it_four_times_in_five():
    seeds = seeds_to_settle([-1, 1, 3], 1)
    random = np.random.default_rng(3)
    studies = (paired(dict(enumerate(random.normal(1, 2, seeds))), dict.fromkeys(range(seeds), 0)) for _ in range(500))
    assert np.mean([judge_alone(each).clear for each in studies]) == pytest.approx(0.8, abs=0.06)
    assert seeds < seeds_to_settle([-1, 1, 3], 3)


def test_only_an_unclear_difference_asks_for_seeds():
    unclear = case([280, 405, 480, 601])
    assert f"About {seeds_worth_running(study(unclear))} seeds in all would settle it." in opening(unclear)
    assert "Even 10,000 seeds might not settle it" in opening(case(LEVEL))
    assert not seeds_worth_running(study(case(FASTER)))


def test_every_run_with_a_teleport_is_counted():
    table = case(FASTER, omega=0, teleports=1) + case(FASTER, omega=1)
    table[0]["teleports"] = 99
    assert "Teleports in 8 of 16 runs" in opening(table)


def test_curves_differ_in_colour_and_their_bars_stand_apart():
    names = [f"bdrp@omega=0.{digit}" for digit in range(6)]
    (found,) = study([row for name in names for row in rows(name, BASE)]).cases
    assert len(set(map(colour, found.strategies))) == 6
    axes = trend({name: {0: found.mean(name), 1: found.mean(name)} for name in found.strategies}, "x", "y").axes[0]
    assert len({bars.get_segments()[0][0, 0] for bars in axes.collections}) == 6

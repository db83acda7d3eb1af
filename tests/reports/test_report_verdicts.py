"""What the page says, given a table of results."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.gains import match
from bdrp_sumo.judging.incidents import recovery_s
from bdrp_sumo.judging.runs import EMISSIONS, Curve
from bdrp_sumo.judging.study import Study
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.reports.figures.charts import vehicles_left
from bdrp_sumo.reports.sections import caveats, provenance, results, short_result, sweeps
from bdrp_sumo.results.summary import describe_run

BASE = [300, 400, 500, 600]
FASTER = [269, 371, 470, 570]
LEVEL = [290, 415, 495, 601]


def rows(strategy, trips_s, **columns):
    usual = {"scenario": "town", "status": "ok", "engine": "sumo", "unfinished": 0, "teleports": 0, "clear_s": 900}
    return [
        usual | {"strategy": strategy, "seed": seed, "mean_trip_s": trip_s} | columns
        for seed, trip_s in enumerate(trips_s, 1)
    ]


def study(table, swept=None):
    return Study(Path("nowhere"), table, swept)


def said(texts):
    return " ".join(f"{each.head} {each.text}" for each in texts).replace("\u00a0", " ")


def opening(table):
    return said(short_result.opening(study(table)))


def test_pairing_finds_a_gain_smaller_than_the_spread_of_seeds():
    text = opening(rows("bdrp", FASTER)[::-1] + rows("none", BASE))
    assert "Trips under bdrp take 6.7% less time than under “none” (no rerouting)" in text
    assert "−30 s (95% interval −31.3 to −28.7 s, 4 paired seeds)" in text


def test_a_loss_is_told_as_plainly():
    text = opening(rows("none", FASTER) + rows("device", LEVEL) + rows("bdrp", BASE))
    assert "Trips under bdrp take 7.1% more time than under “none” (no rerouting)" in text
    assert "No clear difference between bdrp and device" in text
    assert "Against “none”, bdrp was slower in 4 of 4 seeds" in text


def test_no_winner_is_named_while_a_rival_is_level():
    text = opening(rows("none", [trip_s + 99 for trip_s in BASE]) + rows("device", LEVEL) + rows("bdrp", BASE))
    assert text.startswith("Trips under bdrp take")
    assert re.search("No single winner.*its lead over device is not beyond doubt", text)


def test_missing_a_hard_seed_makes_no_leader():
    table = rows("none", BASE) + rows("bdrp", FASTER) + rows("device", BASE[:3])
    assert "mean trip time, 370 s on the 3 seeds that all completed" in opening(table)


def test_one_seed_names_no_winner():
    text = opening(rows("none", [300]) + rows("device", [200]) + rows("bdrp", [100]))
    assert "No single winner." in text
    assert "One seed gives no interval" in text
    assert "95%" not in text


@pytest.mark.parametrize(
    "fault", [{"status": "failed", "error": "SUMO crashed"}, {"partial": True, "ending": "interrupted"}]
)
def test_a_broken_run_is_named_and_its_seed_dropped_from_both_sides(fault):
    table = rows("none", BASE) + rows("bdrp", [*FASTER[:3], 1])
    table[-1] |= fault
    text = opening(table)
    assert "370 s against 400 s" in text
    assert "3 paired seeds" in text
    assert "Runs are left out: 1 of 4 under bdrp (seed 4)" in text


def test_a_strategy_that_always_fails_is_still_shown():
    table = rows("none", BASE) + rows("device", [None] * 4, status="failed", engine=None)
    assert "4 of 4 under device" in opening(table)
    assert results.means_table(study(table).cases[0]).rows[1][0].detail == "0 of 4 runs"


def test_gridlock_counts_and_is_named():
    table = rows("none", BASE) + rows("bdrp", [*FASTER[:3], 2890])
    table[-1] |= {"partial": True, "ending": "gridlock", "unfinished": 80, "clear_s": None}
    (case,) = study(table).cases
    assert case.mean("bdrp").mean == 1000
    assert "Gridlock: 1 of 4 under bdrp (seed 4)" in opening(table)
    assert results.means_table(case).rows[1][3].text == "not cleared"
    assert results.changes_table(case, case.pairs).rows[0][3].detail == "not all cleared"


@pytest.mark.parametrize("key", ["unfinished", "teleports"])
def test_a_flattered_winner_is_called_out(key):
    others = rows("none", BASE) + rows("device", LEVEL)
    text = opening(others + rows("bdrp", [100, 201, 299, 400], **{key: 12}))
    assert "No single winner." in text
    assert f"bdrp may be flattered by more {key}" in text
    assert opening(others + rows("bdrp", [100, 201, 299, 400])).startswith("bdrp is fastest.")


def counts(*, loaded=1000, removed=0, discarded=0, unrecorded=0):
    vehicles = loaded - discarded - unrecorded
    return {
        "loaded": loaded,
        "removed": removed,
        "discarded": discarded,
        "vehicles": vehicles,
        "begin_s": 0,
        "end_s": 3600,
    }


@pytest.mark.parametrize("cheat", ["none", "bdrp"])
@pytest.mark.parametrize(
    ("lost", "words"),
    [
        (counts(removed=50), "removed vehicles (50 per run, against 0)"),
        (counts(discarded=50), "discarded vehicles (50 per run, against 0)"),
        (counts(unrecorded=50), "trips with no record (50 per run, against 0)"),
        (counts(loaded=950), "missing trips (up to 50 more in a seed)"),
        ({"vehicles": 950, "begin_s": 0, "end_s": 3600}, "missing trips"),  # As the first release stored it.
    ],
)
def test_no_comparison_is_won_by_losing_vehicles(cheat, lost, words):
    honest = [name for name in ("none", "device", "bdrp") if name != cheat]
    table = rows(honest[0], BASE, **counts()) + rows(honest[1], BASE, **counts()) + rows(cheat, FASTER, **lost)
    text = opening(table)
    assert "No single winner." in text
    assert words in text
    assert "Trips under" not in text
    (case,) = study(table).cases
    cell = results.changes_table(case, [case.pair("none", "bdrp")]).rows[0][1]
    assert (cell.text[-1], cell.tone) == ("‡", "")
    sweep = study([row | {"omega": omega} for omega in (0, 1) for row in table])
    assert "not fairly comparable in 2" in said(short_result.opening(sweep))


def test_a_lead_that_lost_vehicles_cannot_explain_stands_with_a_warning():
    """The interval ends 28.7 s below zero, and each lost vehicle is charged 3.6 s."""
    texts = {n: opening(rows("none", BASE, **counts()) + rows("bdrp", FASTER, **counts(removed=n))) for n in (7, 8)}
    assert texts[7].startswith("Trips under bdrp take 6.7% less time")
    assert "may be flattered by more removed vehicles" in texts[7]
    assert texts[8].startswith("No verdict on bdrp")


def test_a_count_stands_beside_the_verdict_only_if_it_could_change_it():
    """The lead is 30 s, and each vehicle is charged 0.36 s."""

    def table(**more):
        return rows("none", BASE, **counts(loaded=10_000)) + rows("bdrp", FASTER, **counts(loaded=10_000) | more)

    few = table(removed=3, teleports=3, unfinished=2)
    assert not re.search("(?i)removed|teleport|unfinished|seem", opening(few).partition("Who lost")[0])
    assert "3 under bdrp and 0 otherwise" in said(caveats.small_counts(study(few).cases[0]))
    assert "may be flattered by more teleports (9 per run" in opening(table(teleports=9))


def test_the_gain_is_given_in_per_cent_and_in_vehicle_hours():
    text = opening(rows("none", BASE, **counts()) + rows("bdrp", FASTER, **counts()))
    assert "That is −6.7% (−7.0 to −6.4), or −8.3 vehicle-hours (−8.7 to −8.0) over the 1,000 trips of a run." in text
    assert "Against “none”, bdrp was faster in 4 of 4 seeds" in text


def test_a_percentage_can_be_worked_out_from_the_means():
    (case,) = study(rows("none", BASE, co2_kg=0.030521) + rows("bdrp", FASTER, co2_kg=0.031986)).cases
    theirs, ours = (float(row[1].text.split()[0]) for row in results.means_table(case, EMISSIONS[:1]).rows)
    assert results.pair_cell(case.pairs[0], EMISSIONS[0]).text == f"{ours / theirs - 1:+.1%}" == "+4.8%"


def test_one_seed_or_equal_losses():
    assert opening(rows("none", [300], **counts()) + rows("bdrp", [280], **counts(removed=9))).startswith("No verdict")
    text = opening(rows("none", BASE, **counts(discarded=50)) + rows("bdrp", FASTER, **counts(discarded=50)))
    assert text.startswith("Trips under bdrp take 6.7% less time")
    assert "Discarded vehicles in 8 of 8 runs: on average, 50 under “none” and 50 under bdrp" in text


def test_a_gain_is_split_and_what_got_worse_is_said():
    def more(wait_s, co2_kg, bus_s):
        by_type = {"car": {"vehicles": 9, "mean_trip_s": 1}, "bus": {"vehicles": 1, "mean_trip_s": bus_s}}
        return {"mean_wait_to_depart_s": wait_s, "co2_kg": co2_kg, "fuel_kg": 1 / co2_kg, "by_type": by_type}

    text = opening(rows("none", BASE, **more(100, 200, 500)) + rows("bdrp", FASTER, **more(73, 202, 550)))
    assert "Of the difference, −27 s (90%) is waiting to depart and −3 s (10%) is driving." in text
    assert "Who lost. CO₂ rose by 1%. Clearly worse: trip time of type bus (+10%)." in text
    text = opening(rows("none", BASE, **more(100, 200, 500)) + rows("bdrp", FASTER, **more(60, 200, 500)))
    assert "Of the difference, −40 s is waiting to depart and +10 s is driving." in text
    assert "Clearly worse: driving time (+3%)." in text
    assert "waiting to depart" not in opening(rows("none", BASE) + rows("bdrp", FASTER))
    text = opening(rows("none", BASE, **more(100, 200, 500)) + rows("bdrp", FASTER, **more(99, 200, 500)))
    assert "waiting to depart" not in text


def test_a_winner_that_is_not_the_subject_still_gets_its_gain():
    table = rows("none", BASE) + rows("device", BASE) + rows("bdrp", FASTER) + rows("mine:Mine", BASE)
    assert "is below that of every other strategy. It is 6.7% below that of “none”." in opening(table)


def test_a_strategys_own_parameters_are_not_taken_for_changed_settings():
    found = study(rows("none", [300]) + rows("gate:Gate", [290]) + rows("gate:Gate@full=0.2", [280]))
    for run, own in zip(found.runs, ({}, {"full": 0.5}, {"full": 0.2}), strict=True):
        run.summary = describe_run(Settings(), "sumo", None, own)
    text = said(provenance.methods(found))
    assert "Settings were the defaults. gate:Gate had full = 0.5. gate:Gate@full=0.2 had full = 0.2." in text


def test_variants_are_judged_against_their_strategy():
    family = rows("bdrp@omega=0", BASE) + rows("bdrp", FASTER) + rows("bdrp@omega=1,min_gain=0.05", FASTER)
    assert study(family).cases[0].strategies[0] == "bdrp"
    text = opening(family + rows("dua", LEVEL) + rows("none", BASE))
    assert "Trips under bdrp take 6.7% less time than under “none”" in text
    assert "Variants against bdrp. Slower: bdrp@omega=0 (+7.1%). The same: bdrp@omega=1,min_gain=0.05." in text


def test_a_result_that_many_comparisons_could_give_by_chance_says_so():
    pair = rows("none", BASE) + rows("bdrp", [295, 385, 490, 582])
    assert "Holm" not in opening(pair)
    assert "Holm-adjusted" in opening(pair + rows("ssp", LEVEL) + rows("tsp", [310, 390, 505, 590]))


@pytest.mark.parametrize("other", [{"scenario": "city"}, {"omega": 1.0}, {"scale": 2.0}, {"engine": "ctm"}])
def test_cases_are_never_pooled(other):
    table = rows("none", BASE) + rows("bdrp", FASTER) + rows("none", FASTER, **other) + rows("bdrp", BASE, **other)
    assert [case.pairs[0].trip.direction for case in study(table).cases] == ["lower", "higher"]


def test_runs_that_cannot_be_told_apart_are_refused():
    with pytest.raises(BdrpError, match="cannot be told apart"):
        study(rows("none", BASE, omega=0) + rows("none", BASE, omega=1), swept=[])


def test_a_sweep_counts_wins_and_losses():
    table = []
    for omega, trips_s in enumerate((FASTER, LEVEL, BASE, [331, 429, 530, 630], [300])):
        table += rows("none", BASE, omega=omega) + rows("bdrp", trips_s, omega=omega)
    assert ("bdrp is 7% faster in 1 of 5 cases, 7% slower in 1, the same in 2 and not clearly different in 1.") in said(
        sweeps.sweep_verdict(study(table))
    )


def test_a_sweep_of_one_strategy_compares_its_settings():
    found = study(rows("bdrp", BASE, omega=0.0) + rows("bdrp", FASTER, omega=0.5))
    assert "lowest at omega = 0.5 (420 s) and highest at omega = 0 (450 s)" in said(sweeps.sweep_verdict(found))


def test_trips_are_matched_by_id_and_not_by_order():
    def trips(**trip_s):
        flags = np.ones(len(trip_s), bool)
        times_s = np.array(list(trip_s.values()))
        vehicles = np.array(list(trip_s), object)
        return {"vehicle": vehicles, "trip_s": times_s, "arrived": flags, "connected": flags, "satnav": ~flags}

    found = match(trips(a=10, b=20, c=5), trips(d=1, b=25, a=7))
    assert list(found.theirs_s - found.ours_s) == [-3, 5]
    assert found.unmatched == 2


def curve(*counts):
    return Curve(100.0 * np.arange(len(counts)), np.array(counts, float))


@pytest.mark.parametrize(
    ("extra", "reopened_s", "expected_s"),
    [
        ([0, 50, 50, 50, 20, 0, 0, 0, 0, 0], 200, 200),
        ([0, 5, 5, 5, 2, 0, 0, 0, 0, 0], 200, 200),  # A queue that is small beside all traffic still has to clear.
        ([0, 50, 50, 0, 0, 0, 40, 40, 0, 0], 200, 600),  # A lull is no recovery.
        ([0, 0, 0, 0, 50, 50, 20, 0, 0, 0], 200, 400),  # The delay shows only after the road reopens.
        ([0, 9, 0, 0, 0, 0, 0, 0, 0, 0], 250, 0),
        ([0, -9, 0, -3, 0, 0, 0, 0, 0, 0], 100, 0),
        ([0] * 10, 100, 0),
        ([0, 50, 50, 50, 50, 50, 50, 50, 50, 50], 200, math.inf),
        ([0, 50, 50, 0, 0, 0, 0, 0, 0, 0], math.inf, math.inf),
        ([0, 50, 50, 50, 50, 50, 50, 50, 50, 50], 5000, math.inf),  # The run ends first.
    ],
)
def test_time_to_recover(extra, reopened_s, expected_s):
    found_s = recovery_s(curve(*(100 + each for each in extra)), curve(*[100] * 10), reopened_s)
    assert found_s == pytest.approx(expected_s)


def test_a_run_that_has_cleared_stays_in_the_mean_curve():
    (line,) = vehicles_left({"bdrp": [curve(10, 0), curve(10, 8, 4, 0)]}).axes[0].lines
    assert list(line.get_ydata()) == [10, 4, 2, 0]

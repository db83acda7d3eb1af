"""Everything that speaks of a pair says the same, and seldom finds a difference that is not there."""

import csv
import math
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from bdrp_sumo.cli.outcomes import print_comparison
from bdrp_sumo.experiments.paper.claims import is_below
from bdrp_sumo.judging.runs import EMISSIONS
from bdrp_sumo.judging.study import Study
from bdrp_sumo.reports.replay import story
from bdrp_sumo.reports.sections import results, short_result, sweeps
from bdrp_sumo.reports.sections.provenance import save_differences

BASE = [300, 400, 500, 600]
FASTER = [269, 371, 470, 570]
BARELY = [295, 385, 490, 582]
LEVEL = [290, 415, 495, 601]
USUAL = {"scenario": "town", "engine": "sumo", "unfinished": 0, "teleports": 0, "clear_s": 900}
USUAL |= {"vehicles": 1000, "loaded": 1000, "removed": 0, "discarded": 0, "begin_s": 0, "end_s": 3600}


def rows(strategy, trips_s, **columns):
    """A column is one value, or a list with one for each seed."""
    columns["mean_trip_s"] = list(trips_s)
    return [
        USUAL
        | {"strategy": strategy, "seed": seed}
        | {name: values[seed] if isinstance(values, list) else values for name, values in columns.items()}
        for seed in range(len(trips_s))
    ]


def study_of(table):
    return Study(Path("nowhere"), table)


def said(study):
    return " ".join(f"{each.head} {each.text}" for each in short_result.opening(study))


def saved(folder, study, measure, name="paired-differences.csv"):
    list(save_differences(folder, study))
    with (folder / "tables" / name).open(encoding="utf-8") as file:
        wanted = ("bdrp", "none", measure)
        return [row for row in csv.DictReader(file) if (row["strategy"], row["against"], row["measure"]) == wanted]


@pytest.mark.parametrize(
    ("others", "outcome", "sentence", "cell", "replay", "tally", "claim"),
    [
        (
            rows("bdrp", FASTER),
            "clear",
            "bdrp take 6.7% less",
            ("s", "better"),
            "trips take 7% less",
            "% faster in 2",
            True,
        ),
        (
            rows("bdrp", FASTER, unfinished=5),
            "clear",
            "bdrp seem to take 6.7% less",
            ("s", "better"),
            "trips seem to take 7% less",
            "may flatter it",
            True,
        ),
        (
            rows("bdrp", [299, 399, 498.9, 599]),
            "clear",
            "bdrp take 0.23% less",
            ("s", "better"),
            "trips take 0.23% less",
            "% faster in 2",
            True,
        ),
        (
            rows("bdrp", BARELY) + rows("ssp", LEVEL) + rows("tsp", [310, 390, 505, 590]),
            "may be chance",
            "bdrp may take 2.7% less",
            ("†", ""),
            "trips may take 3% less",
            "is perhaps 3% faster in 2",
            None,
        ),
        (
            rows("bdrp", LEVEL),
            "no clear difference",
            "No clear difference",
            ("s", ""),
            "not clearly",
            "not clearly different in 2",
            None,
        ),
        (
            rows("bdrp", FASTER, removed=50),
            "spoilt",
            "No verdict on bdrp",
            ("‡", ""),
            "no fair comparison",
            "not fairly comparable in 2",
            None,
        ),
    ],
)
def test_all_say_the_same_of_the_same_rows(tmp_path, capsys, others, outcome, sentence, cell, replay, tally, claim):
    table = rows("none", BASE) + others
    study = study_of(table)
    (case,) = study.cases
    pair = case.pair("bdrp", "none")
    assert pair.trip.outcome == outcome

    assert sentence in said(study)
    print_comparison(tmp_path, table, [])
    assert sentence in " ".join(capsys.readouterr().out.split())
    shown = results.changes_table(case, [pair]).rows[0][1]
    assert (shown.text[-1], shown.tone) == cell
    assert saved(tmp_path, study, "mean_trip_s")[0]["verdict"] == outcome
    assert replay in " ".join(story.headline(story.pick(case)))
    assert is_below(pair.trip) is claim

    sweep = study_of([row | {"omega": omega} for omega in (0, 1) for row in table])
    assert tally in next(f"{each.head} {each.text}" for each in sweeps.sweep_verdict(sweep) if "2 cases" in each.head)
    _, overview = sweeps.overview(sweep)
    assert overview.rows[0][1].tone == shown.tone


def test_nobody_compares_times_to_clear_on_the_seeds_that_cleared(tmp_path):
    study = study_of(rows("none", BASE) + rows("bdrp", FASTER, clear_s=[1000, 1001, 1002, None]))
    (case,) = study.cases
    assert "time to clear" not in said(study)
    assert results.changes_table(case, case.pairs).rows[0][3].detail == "not all cleared"
    (row,) = saved(tmp_path, study, "clear_s")
    assert (row["verdict"], row["difference"], row["p"]) == ("not cleared", "", "")
    seeds = saved(tmp_path, study, "clear_s", "paired-differences-by-seed.csv")
    assert [row["value"] for row in seeds] == ["1000", "1001", "1002", ""]
    assert is_below(case.pairs[0].judgement("clear_s")) is False


def test_a_setting_does_not_win_by_losing_vehicles_or_by_being_picked():
    text = said(study_of(rows("bdrp", BASE, omega=0) + rows("bdrp", FASTER, omega=1, removed=50)))
    assert (
        "There is no verdict, because of lost vehicles or unlike conditions. But omega = 1 has more removed vehicles"
        in text
    )

    two = rows("bdrp", BASE, omega=0) + rows("bdrp", BARELY, omega=1)
    assert "The difference is clear" in said(study_of(two))
    assert "may be chance" in said(study_of(two + rows("bdrp", [299, 399, 499, 599], omega=0.5)))


@pytest.mark.parametrize(
    ("trips_s", "columns", "words"),
    [
        (FASTER, {"co2_kg": [110, 111, 112, 113]}, "Who lost. CO₂ rose by 12%."),
        (LEVEL, {"co2_kg": [105, 111, 112, 113]}, "CO₂ may have risen by 10%."),
        (LEVEL, {"co2_kg": [130, 130.1, 129.9, 130]}, "CO₂ rose by 30%."),
        (LEVEL, {"teleports": 1}, "Perhaps worse: teleports"),
    ],
)
def test_what_got_worse_is_named_as_surely_as_it_is_known(trips_s, columns, words):
    assert words in said(study_of(rows("none", BASE, co2_kg=100) + rows("bdrp", trips_s, **columns)))


def test_equal_strategies_are_clearly_different_in_one_study_in_twenty_at_most():
    """The t statistics of trip time are spread evenly over their distribution, so that luck barely moves the count."""
    studies, seeds = 400, 3
    random = np.random.default_rng(1)
    keys = ["p95_trip_s", "clear_s", "mean_distance_m", "mean_time_loss_s", "mean_stops", "mean_wait_to_depart_s"]
    keys += [measure.key for measure in EMISSIONS]

    def measures():
        drawn = {key: random.normal(100, 5, seeds).tolist() for key in keys}
        return drawn | {"teleports": random.poisson(0.5, seeds).tolist()}

    clear = 0
    for t in stats.t.ppf((np.arange(studies) + 0.5) / studies, seeds - 1):
        theirs_s = random.normal(300, 20, seeds)
        change_s = stats.zscore(random.normal(size=seeds), ddof=1) + t / math.sqrt(seeds)
        study = study_of(rows("none", theirs_s, **measures()) + rows("bdrp", theirs_s + change_s, **measures()))
        (pair,) = study.cases[0].pairs
        is_clear = any(pair.judgement(key).clear for key in ("mean_trip_s", "teleports", *keys))
        text = said(study)
        assert is_clear or not re.search(r"Clearly|bdrp take|(rose|fell) \([^,]*\)", text)
        clear += is_clear
    assert 0.04 <= clear / studies <= 0.05

import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from bdrp_sumo.judging.statistics import estimate, holm, judge_alone, paired
from bdrp_sumo.reports.page.words import number, with_interval


@pytest.mark.parametrize("n", [2, 3, 10, 40])
def test_paired_difference_is_scipys(n):
    ours, theirs = np.random.default_rng(n).normal(300, 20, (2, n))
    expected = stats.ttest_rel(ours, theirs)
    found = paired(dict(enumerate(ours)), dict(reversed(list(enumerate(theirs)))))
    assert (found.change.low, found.change.high) == pytest.approx(tuple(expected.confidence_interval()))
    assert found.p_value == pytest.approx(expected.pvalue)
    assert found.percent.mean == pytest.approx(100 * (ours.mean() / theirs.mean() - 1))


def test_equal_strategies_get_a_winner_one_time_in_twenty():
    samples = np.random.default_rng(1).normal(300, 20, (1000, 2, 4))
    verdicts = [judge_alone(paired(dict(enumerate(a)), dict(enumerate(b)))).outcome for a, b in samples]
    assert 930 <= verdicts.count("no clear difference") <= 970


@pytest.mark.parametrize(
    ("ours", "theirs", "verdict"),
    [
        ({1: 90, 2: 191, 3: 289}, {1: 100, 2: 200, 3: 300}, "lower"),
        ({1: 110, 2: 211, 3: 309}, {1: 100, 2: 200, 3: 300}, "higher"),
        ({1: 90, 2: 205}, {1: 100, 2: 200}, "no clear difference"),
        ({1: 100, 2: 200}, {1: 100, 2: 200}, "identical"),
        ({1: 1, 2: None, 3: math.nan, 4: 1}, {1: 100, 2: 100, 3: 100}, "one seed"),
        ({1: 1}, {2: 100}, "no pairs"),
        ({1: 1, 2: 2, 3: math.inf}, {1: 100, 2: 100, 3: 100}, "not cleared"),
    ],
)
def test_verdicts(ours, theirs, verdict):
    judgement = judge_alone(paired(ours, theirs))
    assert (judgement.direction if judgement.clear else judgement.outcome) == verdict


def test_one_value_has_no_interval():
    assert with_interval(estimate([12.5]), "s") == "12.5\u00a0s"
    assert math.isnan(estimate([12.5]).low)


def test_holm():
    adjusted = holm([0.01, math.nan, 0.04, 0.03, 0.005])
    assert adjusted == pytest.approx([0.03, math.nan, 0.06, 0.06, 0.02], nan_ok=True)


def test_a_small_number_is_not_shown_as_zero():
    assert [number(value, signed=True) for value in (-0.002, 0, 0.25, 1234.4, None)] == [
        "−0.002", "0", "+0.25", "+1,234", "–",
    ]  # fmt: skip
    assert [number(value) for value in (0.0312, 0.00008, 1e-12)] == ["0.031", "0.00008", "1e-12"]


def test_a_study_is_light_to_import():
    code = "import sys, bdrp_sumo.judging.study; print({'scipy', 'matplotlib', 'jinja2'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"

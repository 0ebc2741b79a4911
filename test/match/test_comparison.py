"""The intervals and the sequential test keep their error rates, by simulation of teams whose strength is known."""

import math

import numpy as np
import pytest
from scipy import stats

from soccer_match.comparison import ERROR_RATE, Difference, Verdict, confidence_sequence, pair_means, t_interval


def pairs(rng, ours, theirs, count):
    """Samples of two teams that score at these rates a game."""
    return pair_means((rng.poisson(ours, 2 * count) - rng.poisson(theirs, 2 * count)).tolist())


def stopped(samples, margin=0.0):
    """The verdict and the number of pairs at which the sequential test stops."""
    for count in range(1, len(samples) + 1):
        if (verdict := confidence_sequence(samples[:count]).verdict(margin)) is not Verdict.UNDECIDED:
            break
    return verdict, count


@pytest.mark.parametrize("rate", [0.1, 3.0], ids=["rare goals", "many goals"])
def test_equal_teams_are_seldom_told_apart_however_often_one_looks(rate):
    rng = np.random.default_rng(0)
    runs = [pairs(rng, rate, rate, 100) for _ in range(400)]
    assert np.mean([stopped(each)[0] is not Verdict.UNDECIDED for each in runs]) <= ERROR_RATE


def test_stopping_at_a_fixed_size_interval_would_err_far_more():
    rng = np.random.default_rng(0)
    runs = [pairs(rng, 3.0, 3.0, 100) for _ in range(100)]
    wrong = [any(t_interval(each[:n]).verdict() is not Verdict.UNDECIDED for n in range(2, 100)) for each in runs]
    assert np.mean(wrong) > 4 * ERROR_RATE


def test_a_better_team_is_found_early_and_never_called_worse():
    rng = np.random.default_rng(1)
    verdicts, counts = zip(*(stopped(pairs(rng, 3.5, 2.5, 200)) for _ in range(200)), strict=True)
    assert set(verdicts) == {Verdict.BETTER} and np.median(counts) < 30


def test_teams_that_differ_by_the_margin_are_seldom_called_equal_and_equal_ones_mostly_are():
    rng = np.random.default_rng(2)
    for ours, lowest, highest in ((3.5, 0.0, ERROR_RATE), (3.0, 0.9, 1.0)):
        verdicts = [stopped(pairs(rng, ours, 3.0, 400), margin=0.5)[0] for _ in range(60)]
        assert lowest <= verdicts.count(Verdict.EQUAL) / len(verdicts) <= highest


@pytest.mark.parametrize(("ours", "theirs", "count"), [(3.0, 2.0, 5), (0.3, 0.1, 20)])
def test_the_fixed_size_interval_holds_the_true_difference_95_times_in_100(ours, theirs, count):
    rng = np.random.default_rng(3)
    intervals = np.array([t_interval(pairs(rng, ours, theirs, count)).interval for _ in range(2000)])
    assert 0.94 <= np.mean((intervals[:, 0] <= ours - theirs) & (ours - theirs <= intervals[:, 1])) <= 0.98


def test_the_intervals_follow_their_equations():
    samples = [100.0 * each for each in (1, 3, -2, 4, 0, 2, 5, 1)]
    assert t_interval(samples).interval == pytest.approx(stats.ttest_1samp(samples, 0).confidence_interval(), 1e-4)
    deviations, weight = np.array(samples) - confidence_sequence(samples).interval[0], len(samples) + 2
    ratio = math.sqrt(2 / weight) * (1 - deviations.sum() ** 2 / weight / (deviations @ deviations)) ** -4
    assert ratio == pytest.approx(1 / ERROR_RATE, 1e-4)


def test_a_few_equal_samples_decide_nothing():
    assert confidence_sequence([1.0] * 4) == Difference(1.0, math.inf)
    assert confidence_sequence([0.0] * 10).verdict(margin=0.1) is Verdict.UNDECIDED

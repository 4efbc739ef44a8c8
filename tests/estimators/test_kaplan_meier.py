import numpy as np
import pytest

from estimators.life.kaplan_meier import kaplan_meier, observed_lives
from estimators.life.lives import Lives
from estimators.life.renewal_trend import renewal_trend_score


def test_a_life_that_enters_at_a_failure_age_was_not_at_risk_then():
    curve = kaplan_meier(Lives.of([2, 3, 3, 4, 5, 6], entry=[0, 0, 1, 1, 2, 2]))
    assert curve.survival[0] == pytest.approx(0.75)


def test_curve_and_interval_agree_with_lifelines():
    from lifelines import KaplanMeierFitter

    rng = np.random.default_rng(0)
    entry = rng.choice([0, 0, 1.5, 3.5], 200)
    time, failed, count = (
        np.ceil(entry + rng.weibull(2, 200) * 10),
        rng.random(200) < 0.7,
        rng.integers(1, 4, 200),
    )
    ours = kaplan_meier(Lives.of(time, failed, entry=entry, count=count))
    theirs = KaplanMeierFitter().fit(
        np.repeat(time, count), np.repeat(failed, count), entry=np.repeat(entry, count)
    )
    assert ours.survival == pytest.approx(theirs.predict(ours.age).to_numpy())
    alive = ours.survival > 0
    assert np.c_[ours.lo, ours.hi][alive] == pytest.approx(
        theirs.confidence_interval_.loc[ours.age[alive]].to_numpy()
    )


def test_complete_lives_give_their_plain_mean_and_censored_ones_only_a_bound():
    found = observed_lives(
        Lives.of([1, 2, 3, 10, 1, 2, 3, 10], [1, 1, 1, 1, 1, 1, 1, 0], series=[0] * 4 + [1] * 4)
    )
    assert found.mean_life[0] == pytest.approx(4)
    assert np.isnan(found.mean_life[1])
    assert found.mean_life_at_least[1] == pytest.approx(4)
    assert (found.t90[0], found.t50[0]) == (1, 2)


def test_hazard_and_density_of_exponential_lives():
    curve = kaplan_meier(Lives.of(np.random.default_rng(1).exponential(50, 100_000)), most_rows=10)
    assert curve.hazard == pytest.approx(np.full(10, 0.02), rel=0.04)
    assert curve.density[0] == pytest.approx(0.1 / (-50 * np.log(0.9)), rel=0.04)


def successive_lives(rng, series, assets, window, next_failure):
    age, rows = np.zeros(series * assets), []
    while (running := np.flatnonzero(age < window)).size:
        end = next_failure(rng, age[running])
        rows.append(
            np.c_[running // assets, age[running], np.minimum(end, window) - age[running], end < window]
        )
        age[running] = end
    number, began, time, failed = np.concatenate(rows).T
    return renewal_trend_score(Lives.of(time, failed, series=number), began)


@pytest.mark.parametrize(("shape", "window"), [(0.7, 5), (4, 2)])
def test_renewed_parts_show_no_trend_even_in_a_short_log(shape, window):
    rng = np.random.default_rng(3)
    score = successive_lives(rng, 1000, 30, window, lambda rng, age: age + rng.weibull(shape, len(age)))
    assert 0.03 < np.mean(np.abs(score) > 1.96) < 0.07


def test_minimal_repair_of_an_ageing_part_shows_a_trend():
    rng = np.random.default_rng(4)
    score = successive_lives(rng, 50, 30, 3, lambda rng, age: np.sqrt(age**2 + rng.exponential(1, len(age))))
    assert np.all(score > 3.29)

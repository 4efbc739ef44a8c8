"""Whether successive lives are alike, as they must be if repair renews."""

import numpy as np

from estimators.arrays import Floats, cumsum_within, is_first, is_last, order_by, ratio, sum_by
from estimators.life.lives import Lives

FEWEST_FAILURES = 8


def renewal_trend_score(lives: Lives, asset_age: Floats) -> Floats:
    """The log-rank (Cox score) test of lives against their asset's age when they began.

    Standard normal under any renewal process, and positive where later lives are shorter. Laplace's
    test would not do: it takes the quiet start of a fleet of new, wearing parts for a trend.
    """
    lives.check()
    order = order_by(lives.series, -lives.time)
    series, count = lives.series[order], lives.count[order]
    typical = ratio(
        sum_by(series, count * asset_age[order], lives.size), sum_by(series, count, lives.size), 0
    )
    age = asset_age[order] - typical[series]

    # Lives that tie are all at risk at that time.
    tied = (series, lives.time[order])
    through = np.flatnonzero(is_last(*tied))[np.cumsum(is_first(*tied)) - 1]
    at_risk = cumsum_within(series, count)[through]
    mean = cumsum_within(series, count * age)[through] / at_risk
    variance = cumsum_within(series, count * age**2)[through] / at_risk - mean**2

    failures = count * lives.failed[order]
    information = sum_by(series, failures * np.maximum(variance, 0), lives.size)
    score = ratio(sum_by(series, failures * (age - mean), lives.size), np.sqrt(information))
    varied = information > 1e-18 * typical**2
    return np.where(varied & (sum_by(series, failures, lives.size) >= FEWEST_FAILURES), score, np.nan)

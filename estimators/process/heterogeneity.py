"""Whether the members of a series fail at different rates."""

import numpy as np
from scipy.special import gammaincc

from estimators.arrays import Floats, Ints, count_by, ratio, sum_by
from estimators.process.trend import Verdict

FEWEST_FAILURES = 5


def heterogeneity(series: Ints, counts: Ints, expected: Floats, size: int) -> Verdict:
    """Pearson's χ² of counts against shares of `expected`, such as exposure.

    The p-value is from a gamma law with the statistic's exact first three moments (Haldane, 1937),
    since the χ² law rejects too often when counts are small.
    """
    share = ratio(expected, sum_by(series, expected, size)[series], 0)
    # One failure of a barely watched member would outweigh all the rest.
    typical = share * sum_by(series, share > 0, size)[series] >= 0.1
    kept = typical | (share * sum_by(series, counts, size)[series] >= 1)
    series, counts, share = series[kept], counts[kept], share[kept]
    share = share / sum_by(series, share, size)[series]

    k, n = count_by(series, size).astype(np.float64), sum_by(series, counts, size)
    n[(k < 2) | (n < FEWEST_FAILURES)] = np.nan
    due = n[series] * share
    statistic = np.where(np.isnan(n), np.nan, sum_by(series, (counts - due) ** 2 / due, size))

    r1, r2 = sum_by(series, 1 / share, size), sum_by(series, 1 / share**2, size)
    variance = 2 * (k - 1) + (r1 - k**2 - 2 * k + 2) / n
    third = (
        8 * (k - 1)
        + (22 * r1 - 18 * k**2 - 36 * k + 32) / n
        + (r2 - (3 * k + 22) * r1 + 2 * k**3 + 18 * k**2 + 28 * k - 24) / n**2
    )
    scale = third / (2 * variance)
    shape = variance / scale**2
    return Verdict(statistic, gammaincc(shape, np.maximum(shape + (statistic - (k - 1)) / scale, 0)))

"""Whether failures cluster just after planned work: a self-controlled case series (Farrington, 1995)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from estimators.arrays import Floats, Ints, ratio, sum_by

FEWEST_FAILURES = 10


@dataclass(frozen=True)
class Clustering:
    """By task. `ratio` is the early rate over the later one; the test is one-sided, and NaN on too little."""

    early: Floats
    ratio: Floats
    ratio_lo: Floats
    ratio_hi: Floats
    p_value: Floats


def clustering_after_work(
    task: Ints, early_time: Floats, later_time: Floats, early: Ints, later: Ints, tasks: int
) -> Clustering:
    """A row for each job: the time watched, and the failures, just after it and in the stretch that follows.

    Each job is its own control, so unequal assets, ageing and bad years cancel. The ratio is Mantel and
    Haenszel's, and the scatter between jobs allows for bursts.
    """
    compared = (early_time > 0) & (later_time > 0)
    early, later = early * compared, later * compared
    share, count = ratio(early_time, early_time + later_time, 0), early + later

    def total(values: Floats | Ints) -> Floats:
        return sum_by(task, values, tasks)

    above, below, variance = (
        total(early * (1 - share)),
        total(later * share),
        total(count * share * (1 - share)),
    )
    # Half a failure keeps the ratio finite where none came later.
    below = np.maximum(below, 0.5 * ratio(total(count * share), total(count), 1))
    times = ratio(above, below)
    lifted = np.nan_to_num(times)[task] * share
    fitted = ratio(lifted, lifted + 1 - share, 0)
    bursts = np.maximum(
        ratio(total((early - count * fitted) ** 2), total(count * fitted * (1 - fitted)), 1), 1
    )

    n = np.where(total(count) >= FEWEST_FAILURES, total(count), np.nan)
    hits = total(early)
    p = np.where(
        hits > 0, betainc(hits / bursts, (n - hits) / bursts + 1, total(count * share) / n), 1 + 0 * n
    )
    margin = np.exp(1.96 * np.sqrt(bursts * ratio(variance, above * below)))
    return Clustering(hits, times, times / margin, times * margin, p)

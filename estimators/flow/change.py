"""Whether a total per unit of exposure differs between two periods by more than chance."""

import numpy as np
from scipy.special import stdtr

from estimators.arrays import Floats


def change_p_value(totals: Floats, exposure: Floats, sum_of_squares: float) -> float:
    """Two-sided. The arrays have a row for each period and a column for each of its blocks of time.

    The variance is the larger of two: that of independent records (compound Poisson, from the sum of their
    squared sizes), and the scatter of the blocks about their period's rate, which takes in bursts.
    """
    use = exposure.sum(axis=1)
    rates = totals.sum(axis=1) / use
    used = exposure > 0
    freedom = max(1, int(used.sum()) - 2)
    scatter = ((totals - rates[:, None] * exposure)[used] ** 2 / exposure[used]).sum() / freedom
    variance = max(scatter, sum_of_squares / use.sum()) * (1 / use).sum()
    if variance == 0:
        return 1.0
    return float(2 * stdtr(freedom, -abs(rates[1] - rates[0]) / np.sqrt(variance)))

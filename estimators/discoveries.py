"""Control of false discoveries among many tests."""

import numpy as np

from estimators.arrays import Floats


def q_values(p: Floats) -> Floats:
    """Benjamini and Hochberg's (1995) adjusted p-values. NaN marks a test that was not made."""
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    scaled = p[order] * len(order) / np.arange(1, len(order) + 1)
    q = np.full(len(p), np.nan)
    q[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return q

"""The normal law's part in intervals and tests."""

import numpy as np
from scipy.special import ndtr, ndtri

from estimators.arrays import Floats

Z95 = float(ndtri(0.975))


def two_sided_p(score: Floats) -> Floats:
    return 2 * ndtr(-np.abs(score))

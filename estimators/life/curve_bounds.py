"""95% limits of anything that follows from a fitted law, by the delta method on its logarithm."""

from collections.abc import Callable

import numpy as np

from estimators.arrays import Floats
from estimators.life.laws import Law

_Z95 = 1.959963984540054
_STEP = 1e-3  # in standard errors


def log_bounds(law: Law, covariance: Floats, logarithm: Callable[[Law], Floats]) -> tuple[Floats, Floats]:
    """The limits of exp(logarithm(law)); `covariance` is that of the fit, and NaN gives NaN."""
    with np.errstate(all="ignore"):
        slopes = [
            (logarithm(law.drawn(covariance, step)) - logarithm(law.drawn(covariance, -step))) / (2 * _STEP)
            for step in _STEP * np.eye(covariance.shape[-1])
        ]
        known = np.isfinite(covariance).all(axis=(-2, -1))
        reach = np.where(known, _Z95 * np.sqrt(np.sum(np.square(slopes), axis=0)), np.nan)
        middle = logarithm(law)
        return np.exp(middle - reach), np.exp(middle + reach)

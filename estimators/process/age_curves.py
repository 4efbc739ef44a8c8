"""A library of ways in which a failure rate may follow age, with age as a share of the oldest."""

import numpy as np

from estimators.arrays import Floats

EDGES = np.concatenate([[0, 0.005, 0.01, 0.02, 0.035, 0.05, 0.07], np.arange(2, 21) / 20])
_AGE = (EDGES[:-1] + EDGES[1:]) / 2

_LATE = [
    np.ones_like(_AGE),
    *(_AGE**power for power in (-0.5, -0.25, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 6)),
    *(1 + rise * _AGE**power for rise in (1, 3, 10, 30) for power in (2, 4, 8)),
    *(1 + rise * (start < _AGE) for rise in (1, 3) for start in (0.5, 0.65, 0.8)),
]
_EARLY = [
    np.ones_like(_AGE),
    *(1 + rise * (end > _AGE) for rise in (1.5, 4, 9) for end in (0.01, 0.02, 0.035, 0.05, 0.1, 0.2)),
]


def _half_on_first(size: int) -> Floats:
    return np.append(0.5, np.full(size - 1, 0.5 / (size - 1)))


# Curves by bins. Beforehand, run-in and a later trend are each as likely as not.
RATES: Floats = np.array([early * late for early in _EARLY for late in _LATE])
LOG_PRIOR: Floats = np.log(np.outer(_half_on_first(len(_EARLY)), _half_on_first(len(_LATE))).ravel())


def exposure_by_bin(start: Floats, end: Floats) -> Floats:
    """Windows by bins."""
    return np.asarray(np.diff(np.clip(EDGES, start[:, None], end[:, None]), axis=1))

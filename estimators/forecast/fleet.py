"""The fleet's forecast: the sum of its types', with a spread for what they suffer together."""

import numpy as np

from estimators.arrays import Floats, ratio
from estimators.forecast.replay import Counts
from estimators.forecast.spread import Spread

# The types' own spreads already hold most of what is shared.
PRIOR_WEIGHT = 2


def _independent_sum(counts: Counts) -> Counts:
    expected = counts.expected.sum(axis=-2, keepdims=True)
    excess = (counts.dispersion * counts.expected**2).sum(axis=-2, keepdims=True)
    return Counts(expected, ratio(excess, expected**2, 0))


def _diversity(expected: Floats) -> Floats:
    """0 where one type is the whole fleet, and so has nothing to share."""
    return 1 - ratio((expected**2).sum(axis=-2, keepdims=True), expected.sum(axis=-2, keepdims=True) ** 2, 1)


def fleet_counts(
    edges: Floats, outcomes: Floats, types: Counts, path: Counts, month_ends: Floats
) -> tuple[Counts, Counts]:
    """The fleet at every origin, and its monthly path, each as one series."""
    whole, months = _independent_sum(types), _independent_sum(path)
    spread = Spread(edges, outcomes.sum(axis=1, keepdims=True), PRIOR_WEIGHT)
    calibrated = np.stack(
        [spread.calibrated(at, whole.expected[at], whole.dispersion[at]) for at in range(len(edges))]
    )
    shared = (calibrated - whole.dispersion) * np.sqrt(_diversity(types.expected).clip(min=0))
    added = spread.added(np.maximum(np.diff(month_ends, prepend=0), 7), month_ends)
    return (
        Counts(whole.expected, whole.dispersion + shared),
        Counts(months.expected, months.dispersion + added * np.sqrt(_diversity(path.expected).clip(min=0))),
    )

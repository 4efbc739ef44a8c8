"""What a path borrows from its peers: the size of the noise, and which shapes predict well."""

import numpy as np
from scipy.special import digamma, polygamma, softmax

from estimators.arrays import Floats, Ints, count_by, ratio, sum_by

MOST_BORROWED = 12  # degrees of freedom
PRIOR_PATHS = 4  # how many paths the default weights count for


def _total(peers: Ints, values: Floats) -> Floats:
    """The sum over each path's group, column by column."""
    groups = int(peers.max(initial=-1)) + 1
    return np.stack([sum_by(peers, column, groups)[peers] for column in values.T], axis=1)


def noise_prior(peers: Ints, variance: Floats, freedom: Floats) -> tuple[Floats, Floats]:
    """Degrees of freedom lent, and their variance, from the moments of log variances (Smyth's method).

    `variance` has a column for each wander share. Peers whose noise differs much lend little.
    """
    half = freedom[:, None] / 2
    logs = np.log(variance) - digamma(half) + np.log(half)
    sampling = polygamma(1, half)
    mean = _total(peers, logs / sampling) / _total(peers, 1 / sampling)
    size = count_by(peers, 0)[peers][:, None]
    scatter = ratio(_total(peers, (logs - mean) ** 2), size - 1, 0) - _total(peers, sampling) / size
    others = _total(peers, freedom[:, None])[:, 0] - freedom
    lent = np.minimum(2 / np.maximum(scatter.min(axis=1), 2 / MOST_BORROWED), others / 2)
    return lent, np.exp(mean)


def weights(peers: Ints, log_score: Floats, default: Floats) -> Floats:
    """Each candidate's weight for each path, under prior weights that the other paths of its group set."""
    weight = softmax(log_score + np.log(default), axis=1)
    for _ in range(8):
        prior = (_total(peers, weight) - weight).clip(min=0) + PRIOR_PATHS * default
        weight = softmax(log_score + np.log(prior), axis=1)
    return np.asarray(weight)

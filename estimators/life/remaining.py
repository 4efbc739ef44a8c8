"""The life left to a part of a given age: P(t | age) = P(age + t) / P(age), averaged over the fit's doubt."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from estimators.arrays import Floats, Ints, count_by, is_first, is_last, max_by, order_by, ratio
from estimators.life.laws import Law

SHARES = np.array([0.025, 0.1, 0.5, 0.975])
_BINS = 20


@dataclass(frozen=True)
class Remaining:
    """`lo` to `hi` is a 95% prediction interval, and `tenth` the use by which 10% will have failed."""

    lo: Floats
    tenth: Floats
    median: Floats
    hi: Floats
    chance: Floats


def remaining(
    law: Law, covariance: Floats, failures: Floats, series: Ints, age: Floats, unseen: Floats, ahead: Floats
) -> Remaining:
    """The first three are by series and the rest by part; `chance` is that of failing within `ahead`.

    `unseen` is the most that the part can have worked before `age` began to count: 0 where its age is known.
    """
    # The normal approximation is too narrow on few failures, where a shape is overstated too.
    widened = covariance * ((failures + 1) / np.maximum(failures - 3, 1))[:, None, None]
    scores, weight = _nodes(covariance.shape[-1])
    drawn = law.take(np.arange(len(failures))[:, None]).drawn(widened[:, None], scores)

    doubted = np.flatnonzero(unseen > 0)
    likely, old = _unseen_use(law.take(series[doubted, None]), age[doubted], unseen[doubted])
    best = age.copy()
    best[doubted] += likely
    asked = np.concatenate([best, age[doubted], age[doubted] + old])
    found = _interpolated(
        law, drawn, weight, np.concatenate([series, series[doubted], series[doubted]]), asked
    )
    left, extremes = found[: len(age)], found[len(age) :].reshape(2, len(doubted), len(SHARES))
    left[doubted, 0] = np.minimum(left[doubted, 0], extremes[..., 0].min(axis=0))
    left[doubted, -1] = np.maximum(left[doubted, -1], extremes[..., -1].max(axis=0))

    own = drawn.take(series)
    failing = _failing(own, own.log_survival(best[:, None]), (best + ahead)[:, None], weight)
    lo, tenth, median, hi = left.T
    return Remaining(lo, tenth, median, hi, np.where(np.isnan(ahead), np.nan, failing))


def _nodes(parameters: int) -> tuple[Floats, Floats]:
    points, weights = hermegauss(4 if parameters > 1 else 8)
    index = np.indices((len(points),) * parameters).reshape(parameters, -1).T
    weight = weights[index].prod(axis=1)
    return points[index], weight / weight.sum()


def _failing(drawn: Law, so_far: Floats, until: Floats, weight: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        # A drawn law under which the part is long dead gives NaN: it fails at once.
        failed = -np.expm1(np.fmin(np.nan_to_num(drawn.log_survival(until) - so_far, nan=-np.inf), 0))
    return np.asarray((failed * weight).sum(axis=-1))


def _interpolated(law: Law, drawn: Law, weight: Floats, series: Ints, age: Floats) -> Floats:
    """Exact for a series of few parts; in a large one, exact at some twenty ages and smooth between."""
    order = order_by(series, age)
    series, age = series[order], age[order]
    position = np.sqrt(age)
    cell = np.floor(_BINS * ratio(position, max_by(series, position, series.max(initial=0) + 1)[series], 0))
    is_node = is_first(series, cell) | is_last(series) | (count_by(series, 0)[series] <= _BINS)
    # A part after an empty stretch of ages has no near neighbour to lean on.
    is_node |= np.roll(cell, -1) - cell > 1
    nodes = np.flatnonzero(is_node)
    typical = np.abs(law.quantile(0.5))[series[nodes]] + age[nodes]
    solved = _log_quantiles(drawn.take(series[nodes, None]), weight, age[nodes], typical)
    before = np.cumsum(is_node) - 1
    after = np.where(is_node, before, before + 1)
    part = ratio(position - position[nodes[before]], position[nodes[after]] - position[nodes[before]], 0)
    left = np.empty((len(age), len(SHARES)))
    left[order] = np.exp(solved[before] + part[:, None] * (solved[after] - solved[before]))
    return left


def _log_quantiles(drawn: Law, weight: Floats, age: Floats, typical: Floats) -> Floats:
    """Bisection in log time, finished along ln(−ln P), which is nearly straight there."""
    start = age[:, None, None]
    so_far, target = drawn.log_survival(start), np.log(-np.log1p(-SHARES))

    def excess(log_left: Floats) -> Floats:
        failing = _failing(drawn, so_far, start + np.exp(log_left)[..., None], weight)
        return np.asarray(np.log(-np.log1p(-failing.clip(1e-15, 1 - 1e-15))) - target)

    early = np.log(typical)[:, None] + np.full(len(SHARES), -18.0)
    late = early + 30
    below, above = np.full(early.shape, -30.0), np.full(early.shape, 30.0)
    for _ in range(8):
        middle = (early + late) / 2
        found = excess(middle)
        passed = found >= 0
        early, below = np.where(passed, early, middle), np.where(passed, below, found)
        late, above = np.where(passed, middle, late), np.where(passed, found, above)
    return np.asarray(early - below * (late - early) / (above - below))


def _unseen_use(law: Law, seen: Floats, most: Floats) -> tuple[Floats, Floats]:
    """The median and 90% point of a part's use before watching, given that it has lasted `seen` since.

    It is the original part with chance P(most), and otherwise has a renewal process's age, of density ∝ P.
    """
    most = np.minimum(most[:, None], law.quantile(0.999))
    use = most * np.append((np.arange(16) + 0.5) / 16, 1)
    log_survival = law.log_survival(use)
    prior = np.exp(log_survival)
    prior[:, :-1] *= (1 - prior[:, -1:]) / prior[:, :-1].sum(axis=1, keepdims=True)
    lasting = np.maximum(law.log_survival(use + seen[:, None]) - log_survival, -1e300)
    mass = np.cumsum(prior * np.exp(lasting - lasting.max(axis=1, keepdims=True)), axis=1)
    rows = np.arange(len(seen))
    median, old = (use[rows, (mass >= share * mass[:, -1:]).argmax(axis=1)] for share in (0.5, 0.9))
    return median, old

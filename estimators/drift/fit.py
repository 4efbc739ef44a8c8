"""Every shape fitted to every path: value = shape(age) + random walk + measurement error.

A candidate's score is its marginal likelihood, which is the sum of the log errors of predicting each
reading from those before it alone. So shapes are compared out of sample, with no reading set aside.
"""

import numpy as np

from estimators.arrays import Floats, Ints, ratio, sum_by
from estimators.drift import peers as borrowing
from estimators.drift.paths import Paths
from estimators.drift.readings import Readings
from estimators.drift.shapes import COLUMNS, LEANING, USED, exponential_rate
from estimators.drift.whitening import WANDER_SHARES, whiten

_DEFAULT_WEIGHTS = np.outer(np.full(len(WANDER_SHARES), 1 / len(WANDER_SHARES)), [0.45, 0.15, 0.1, 0.3])
_TELLS_CUBIC = 10  # readings, from which the scatter about a cubic is a fair measure of noise
_IN_USE = np.arange(3) < USED[:, None]


def fit_paths(readings: Readings, peers: Ints, lower: Floats, upper: Floats) -> Paths:
    """Paths with one number in `peers` borrow from each other. An absent limit is NaN."""
    count, span = readings.count, readings.span
    rise, bend = _rise_and_bend(readings, lower, upper)
    rate = exponential_rate(readings, bend)
    steps = span / ratio(sum_by(peers, span, 0), sum_by(peers, count - 1, 0))[peers]
    white = whiten(readings, rate, LEANING * bend, steps)

    # Axes from here on: path, wander share, shape, regressor.
    gram = white.gram[:, :, COLUMNS[:, :, None], COLUMNS[:, None, :]] * _IN_USE[:, None] * _IN_USE[..., None]
    cross = white.gram[:, :, COLUMNS, -1] * _IN_USE
    total = white.gram[:, :, -1, -1]
    floor = (1e-5 * rise[:, None]) ** 2

    about_parabola = total - _explained(_inverse(gram[:, :, 1] + np.diag([0, 1e-12, 1]))[0], cross[:, :, 1])
    own = np.maximum(about_parabola / (count - 3)[:, None], floor)
    lent, lent_variance = borrowing.noise_prior(peers, own, count.astype(np.float64) - 3)
    lent_squares = lent[:, None] * lent_variance
    noise = (own * (count - 3)[:, None] + lent_squares) / (count - 3 + lent)[:, None]
    about_cubic = total - _explained(_inverse(gram[:, :, 2] + np.diag([0, 1e-12, 1e-12]))[0], cross[:, :, 2])
    closer = np.clip(about_cubic / (count - 4).clip(min=1)[:, None], floor, noise)
    noise = np.where(count[:, None] >= _TELLS_CUBIC, closer, noise)

    prior_sd = rise[:, None] * np.stack([np.full_like(bend, np.inf), bend / 2, bend / 2], axis=1)
    penalty = (noise[..., None] / prior_sd[:, None] ** 2)[:, :, None] * np.array([1, 1, 1, 0.25])[:, None]
    penalty = np.where(_IN_USE, penalty, 1)
    inverse, determinant = _inverse(gram + penalty[..., None] * np.eye(3))
    inverse *= _IN_USE[:, None] * _IN_USE[..., None]
    squares = np.maximum(total[..., None] - _explained(inverse, cross), floor[..., None])
    squares += lent_squares[..., None]
    freedom = count - 2 + lent
    twice_score = (
        (lent[:, None] * np.log(lent_variance) - white.log_determinant)[..., None]
        + np.log(penalty[..., 1:].prod(axis=-1) / determinant)
        - freedom[:, None, None] * np.log(squares)
    )
    flat = twice_score.reshape(len(span), _DEFAULT_WEIGHTS.size) / 2
    weight = borrowing.weights(peers, flat, _DEFAULT_WEIGHTS.ravel()).reshape(squares.shape) + 1e-200
    variance = squares / freedom[:, None, None]

    # The intercept is the filtered level less the filtered regressors' part.
    filtered = white.filtered[:, :, COLUMNS]
    slopes = np.einsum("...ij,...j->...i", inverse, cross)
    intercept = white.filtered[:, :, -1:] - (filtered * slopes).sum(axis=-1)
    coefficients = np.concatenate([intercept[..., None], slopes], axis=-1)
    pulled = np.einsum("...ij,...j->...i", inverse, filtered)
    covariance = np.empty((*weight.shape, 4, 4))
    covariance[..., 1:, 1:] = inverse
    covariance[..., 0, 1:] = covariance[..., 1:, 0] = -pulled
    covariance[..., 0, 0] = white.filtered_variance[..., None] + (pulled * filtered).sum(axis=-1)

    # Each shape's wander shares are merged by their moments.
    share = weight / weight.sum(axis=1, keepdims=True)
    mean = np.einsum("pws,pwsi->psi", share, coefficients)
    apart = coefficients - mean[:, None]
    merged = np.einsum("pws,pwsij->psij", share * variance, covariance)
    merged += np.einsum("pwsi,pwsj->psij", share[..., None] * apart, apart)
    return Paths(
        end=readings.end,
        span=span,
        origin=readings.origin,
        rate=rate,
        usual_rate=LEANING * bend,
        freedom=freedom,
        weight=weight.sum(axis=1),
        coefficients=mean,
        covariance=merged,
        wander=np.einsum("pws,w->ps", share * variance, WANDER_SHARES) * steps[:, None],
        error=np.einsum("pws,w->p", weight * variance, 1 - WANDER_SHARES) * readings.averaged,
    )


def _rise_and_bend(readings: Readings, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The change over the span, and the prior spread of an exponential rate over it.

    A path may bend much on its whole way to the limit, so only a little over a small part of that way.
    """
    slope, explained = readings.regress(readings.x)
    scatter = ((readings.centred(readings.y) ** 2).sum(axis=1) - explained).clip(min=0) / readings.count
    rise = np.maximum(np.sqrt(slope**2 + scatter), 1e-9 * np.abs(readings.origin) + 1e-30)
    to_go = np.abs(np.where(slope > 0, upper, lower) - readings.origin)
    return rise, np.clip(2.5 * np.sqrt(np.nan_to_num(rise / (rise + to_go), nan=0.5)), 0.2, None)


def _explained(inverse: Floats, cross: Floats) -> Floats:
    return np.asarray((np.einsum("...ij,...j->...i", inverse, cross) * cross).sum(axis=-1))


def _inverse(matrix: Floats) -> tuple[Floats, Floats]:
    """Inverses and determinants of symmetric 3 × 3 matrices; unlike LAPACK's, one bad one stops no other."""
    (a, b, c), (_, d, e), (_, _, f) = np.ascontiguousarray(np.moveaxis(matrix, (-2, -1), (0, 1)))
    ab, ac, bc = c * e - b * f, b * e - c * d, b * c - a * e
    adjugate = np.array([[d * f - e * e, ab, ac], [ab, a * f - c * c, bc], [ac, bc, a * d - b * b]])
    determinant = np.maximum(a * adjugate[0, 0] + b * ab + c * ac, 1e-14 * a * d * f)
    return np.ascontiguousarray(np.moveaxis(adjugate / determinant, (0, 1), (-2, -1))), determinant

"""Versions of a fitted two-parameter law that span its uncertainty, laid out as `age` takes them."""

import numpy as np

from estimators.arrays import Floats, ratio
from estimators.life.laws import Law, Weibull


def likely_laws(law: Law, covariance: Floats) -> Law:
    """A mean over these is an expectation: six scores on a ring match the normal's first three moments."""
    return _ring(law, covariance, np.sqrt(2), 6)


def extreme_laws(law: Law, covariance: Floats, shape_hi: Floats | None = None) -> Law:
    """The least and greatest of a figure over these is its 95% interval.

    On few failures the covariance allows a steeper Weibull than the likelihood's own limit, `shape_hi`.
    """
    return _ring(law, covariance, 1.98, 16, shape_hi)


def with_shape(law: Weibull, covariance: Floats, shape: Floats, level_score: Floats | float = 0) -> Weibull:
    """Turn each law about the age whose cumulative hazard is uncorrelated with the shape.

    Under heavy censoring the data fix that hazard and not the scale. `shape` is (series, version).
    """
    fitted, scale = (np.asarray(values)[:, None] for values in (law.shape, law.scale))
    pivot = ratio(covariance[:, 0, 1], covariance[:, 0, 0], 0)[:, None]
    spread = np.sqrt((covariance[:, 1, 1, None] - pivot * covariance[:, 0, 1, None]).clip(min=0))
    log_hazard = fitted * (pivot + level_score * spread)
    return Weibull(shape[..., None], (scale * np.exp((pivot - log_hazard / shape).clip(-50, 50)))[..., None])


def _ring(law: Law, covariance: Floats, radius: float, points: int, shape_hi: Floats | None = None) -> Law:
    angle = 2 * np.pi * np.arange(points) / points
    scores = radius * np.stack([np.cos(angle), np.sin(angle)], axis=-1)
    if isinstance(law, Weibull):
        shape = np.asarray(law.shape)[:, None] * np.exp(np.sqrt(covariance[:, :1, 0]) * scores[:, 0])
        shape = shape if shape_hi is None else np.fmin(shape, shape_hi[:, None])
        return with_shape(law, covariance, shape, scores[:, 1])
    rows = np.arange(len(covariance))[:, None, None]
    return law.take(rows).drawn(covariance[:, None, None], scores[:, None])

"""Likelihood-ratio intervals: the values whose profile log-likelihood is within χ²₁(0.95)/2 of the top."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats, Ints
from estimators.life.fit import LifeFit
from estimators.life.laws import Weibull
from estimators.life.newton import maximise, with_b_fixed
from estimators.life.sample import Sample
from estimators.normal import Z95

_B10 = float(np.log(-np.log(0.9)))
_MOST_ROUNDS = 80
_REACH = np.array([(-1e9, -np.inf), (1e9, np.inf)])
# Terms at (nuisance, held), where `held` is the logarithm of the quantity of interest.
Surface = Callable[[Ints, Floats], Floats]


@dataclass(frozen=True)
class WeibullBounds:
    """Two-sided 95%; NaN with no fit, and on a side where the data set no limit."""

    shape_lo: Floats
    shape_hi: Floats
    b10_lo: Floats
    b10_hi: Floats


def weibull_bounds(sample: Sample, fit: LifeFit[Weibull]) -> WeibullBounds:
    def by_shape(series: Ints, point: Floats) -> Floats:
        return sample.likelihood.terms(Weibull, series, point)

    def by_b10(series: Ints, point: Floats) -> Floats:
        shape = np.exp(point[0])
        u = shape * point[1]
        value, a, b, aa, ab, bb = by_shape(series, np.stack([u - _B10, point[0]]))
        by_nuisance = (aa * u + 2 * ab + a) * u + bb
        return np.stack([value, a * u + b, a * shape, by_nuisance, (aa * u + ab + a) * shape, aa * shape**2])

    a, b = fit.ascent.point
    with np.errstate(all="ignore"):
        shape = _limits(by_shape, np.stack([a, b]), fit.ok, farthest=12)
        b10 = _limits(by_b10, np.stack([b, (a + _B10) * np.exp(-b)]), fit.ok, farthest=100)
    return WeibullBounds(shape[0], shape[1], b10[0] * sample.typical_age, b10[1] * sample.typical_age)


def _limits(surface: Surface, top: Floats, wanted: Bools, farthest: float) -> list[Floats]:
    terms = np.full((6, len(wanted)), np.nan)
    terms[:, wanted] = surface(np.flatnonzero(wanted), top[:, wanted])
    return [np.exp(top[1] + side * _distance(surface, top, terms, side, farthest)) for side in (-1, 1)]


def _distance(surface: Surface, top: Floats, at_top: Floats, side: int, farthest: float) -> Floats:
    """Newton's method on the root of the deviance, which is nearly straight, inside a bracket."""
    peak, _, _, aa, ab, bb = at_top
    size = len(peak)
    found, inside, outside = np.full(size, np.nan), np.zeros(size), np.full(size, np.inf)
    distance = np.minimum(Z95 / np.sqrt(ab * ab / aa - bb), 1)
    # The ridge of the surface at `inside`, and its slope there, predict the next nuisance.
    nuisance, lean = top[0].copy(), -side * ab / aa
    active = np.isfinite(distance)
    for _ in range(_MOST_ROUNDS):
        if not active.any():
            break
        start = np.stack([nuisance + lean * (distance - inside), top[1] + side * distance])
        profile = maximise(_pinned(surface), start, active, _REACH, tolerance=1e-4)
        terms = np.full((6, size), np.nan)
        terms[:, active] = surface(np.flatnonzero(active), profile.point[:, active])
        root = np.sqrt(2 * np.maximum(peak - terms[0], 0))
        settled = profile.converged | profile.unbounded
        within = active & settled & (root < Z95)
        step = (Z95 - root) * root / (-side * terms[2])
        done = active & settled & (np.abs(root - Z95) < 1e-4)
        found[done] = (distance + step)[done]

        inside, nuisance = np.where(within, distance, inside), np.where(within, profile.point[0], nuisance)
        lean = np.where(within, np.where(profile.converged, -side * terms[4] / terms[3], 0), lean)
        outside = np.where(active & settled & ~within, distance, outside)
        ceiling = np.minimum(outside, 2 * inside + 1)
        newton = (distance + step > inside) & (distance + step < ceiling)
        fallback = np.where(ceiling < outside, ceiling, (inside + outside) / 2)
        distance = np.where(settled, np.where(newton, distance + step, fallback), (inside + distance) / 2)
        active &= ~done & (inside < farthest)
    return found


def _pinned(surface: Surface) -> Surface:
    return lambda series, point: with_b_fixed(surface(series, point))

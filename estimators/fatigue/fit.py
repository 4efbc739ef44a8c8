"""An S-N curve by maximum likelihood, with run-outs as censored lives."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import nctdtrit, stdtrit

from estimators.arrays import Bools, Floats
from estimators.fatigue.curve import Curve, Form, abscissa, normal_score
from estimators.given import positive
from estimators.life.laws.gaussian import log_bell, tail
from estimators.status import NoEstimateError, demand

_EXACT_LINE = "The failures lie on an exact line, so the scatter has no estimate."


@dataclass(frozen=True)
class CurveFit:
    """`covariance` is of the intercept, the slope and the scatter. The likelihood is that of lg N."""

    curve: Curve
    covariance: Floats
    log_likelihood: float
    failures: float
    run_outs: float

    def slope_interval(self) -> tuple[float, float]:
        """At 95%; Student's exact interval where there are no run-outs."""
        half = float(stdtrit(self.failures - 2, 0.975)) * math.sqrt(self.covariance[1, 1]) * self._widening
        return self.curve.slope - half, self.curve.slope + half

    def life_interval(self, stress: float, survival: float) -> tuple[float, float]:
        """At 95%, by the noncentral t; exact where there are no run-outs.

        Run-outs tie the median's error to the scatter's, so it starts from the quantile that is free of it.
        """
        x, scatter = abscissa(self.curve.form, stress).item(), self.curve.scatter
        by_median = np.array([1, -x, 0])
        free = -float(by_median @ self.covariance[2]) / self.covariance[2, 2]
        gradient = np.array([1, -x, free])
        error = math.sqrt(gradient @ self.covariance @ gradient)
        freedom = scatter**2 / (2 * self.covariance[2, 2]) - 2
        if freedom <= 0.5:
            return 0.0, math.inf
        scores = nctdtrit(freedom, (normal_score(survival) - free) * scatter / error, [0.025, 0.975])
        centre = self.curve.intercept - self.curve.slope * x + free * scatter
        with np.errstate(over="ignore"):
            lo, hi = np.power(10.0, centre + scores * error * math.sqrt(1 + 2 / freedom))
        return float(lo), float(hi)

    @property
    def _widening(self) -> float:
        return math.sqrt(self.failures / (self.failures - 2))


def fit_curve(
    form: Form, stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike, count: ArrayLike = 1
) -> CurveFit:
    x, y = abscissa(form, stress), np.log10(positive("A life", cycles))
    broke = np.asarray(failed, dtype=bool)
    demand(x.shape == y.shape == broke.shape, "The number of lives", len(y), "that of stresses and outcomes")
    weight = np.broadcast_to(positive("A count", count), y.shape)
    if weight[broke].sum() < 3 or len(np.unique(x[broke])) < 2:
        raise NoEstimateError("A curve needs at least 3 failures, at 2 or more stresses.")
    if np.ptp(y) == 0:
        raise NoEstimateError(_EXACT_LINE)
    design = np.column_stack([-np.ones(len(x)), (x - x.mean()) / x.std(), (y - y.mean()) / y.std()])
    (level, fall, precision), value, hessian = _maximise(design, broke, weight)
    scatter = y.std() / precision
    slope = fall * scatter / x.std()
    if slope <= 0:
        raise NoEstimateError("The lives do not shorten as the stress grows, so they give no S-N curve.")
    above = level * scatter + slope * x.mean()
    jacobian = np.array(
        [
            [scatter, scatter * x.mean() / x.std(), -above / precision],
            [0, scatter / x.std(), -slope / precision],
            [0, 0, -scatter / precision],
        ]
    )
    failures = float(weight[broke].sum())
    return CurveFit(
        Curve(form, float(slope), float(y.mean() + above), float(scatter)),
        jacobian @ np.linalg.inv(-hessian) @ jacobian.T,
        value - failures * math.log(y.std()),
        failures,
        float(weight[~broke].sum()),
    )


def _maximise(design: Floats, failed: Bools, weight: Floats) -> tuple[Floats, float, Floats]:
    """Newton's ascent. With the score z = design @ point, the likelihood is concave (Olsen, 1978)."""
    failures = weight[failed].sum()

    def terms(point: Floats) -> tuple[float, Floats, Floats]:
        z = design @ point
        with np.errstate(all="ignore"):
            outlived, first, second = tail(z)
        value = weight @ np.where(failed, log_bell(z), outlived) + failures * math.log(point[2])
        gradient = design.T @ (weight * np.where(failed, -z, first))
        hessian = design.T * (weight * np.where(failed, -1, second)) @ design
        gradient[2] += failures / point[2]
        hessian[2, 2] -= failures / point[2] ** 2
        return float(value), gradient, hessian

    point = np.array([0.0, 0.0, 1.0])
    for _ in range(200):
        value, gradient, hessian = terms(point)
        step = np.linalg.solve(-hessian, gradient)
        if gradient @ step < 1e-13 * failures:
            return point + step, value, hessian
        while point[2] + step[2] <= 0 or terms(point + step)[0] < value - 1e-9 * failures:
            step /= 2
        point = point + step
        if point[2] > 1e5:
            break
    raise NoEstimateError(_EXACT_LINE)

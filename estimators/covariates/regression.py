"""Log-linear regression of assets' failure counts, for several series of the same assets at once.

The asset is the unit of evidence, with variance φ(μ + αμ²): its repeated failures are not independent.
Firth's adjustment keeps the estimate finite for a group that never failed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, stdtrit

from estimators.arrays import Bools, Floats

MOST_STEPS = 300
# α is renewed only in the first steps, so that the rest converge.
SPREAD_STEPS = 8


@dataclass(frozen=True)
class RateRegression:
    """By series. `covariances` holds the model's and the sandwich (HC2); the more cautious is used."""

    coefficients: Floats
    covariances: Floats
    degrees: int
    converged: Bools

    def p_value(self, last: int) -> Floats:
        """Wald's F test that the `last` coefficients are all zero."""
        tested = self.coefficients[:, -last:]
        precision = np.linalg.pinv(self.covariances[..., -last:, -last:], hermitian=True)
        statistic = np.einsum("sj,csjk,sk->cs", tested, precision, tested).min(axis=0) / last
        return np.where(self.converged, fdtrc(last, self.degrees, np.maximum(statistic, 0)), np.nan)

    def log_ratios(self, contrasts: Floats) -> tuple[Floats, Floats]:
        """Contrasts of the last coefficients, by series, and their 95% margins."""
        last = contrasts.shape[1]
        variance = ((contrasts @ self.covariances[..., -last:, -last:]) * contrasts).sum(axis=-1).max(axis=0)
        return self.coefficients[:, -last:] @ contrasts.T, stdtrit(self.degrees, 0.975) * np.sqrt(variance)


def rate_regression(failures: Floats, exposure: Floats, design: Floats) -> RateRegression:
    """`failures` is series × assets. `design` is assets × terms, of full rank, with ones first."""
    degrees = len(design) - design.shape[1]
    share = exposure / exposure.sum()
    coefficients = np.zeros((len(failures), design.shape[1]))
    coefficients[:, 0] = np.log(failures.sum(axis=1) + 0.5)
    spread, moving = np.zeros((len(failures), 1)), np.ones(len(failures), dtype=bool)
    pace, previous = np.ones(len(failures)), np.zeros_like(coefficients)
    for number in range(MOST_STEPS):
        mean = share * np.exp(np.clip(coefficients @ design.T, -50, 50))
        if number < SPREAD_STEPS:
            spread = _spread(failures, mean, degrees)
        damping = 1 / (1 + spread * mean)
        inverse = np.linalg.inv(
            design.T @ (design * (mean * damping)[..., None]) + 1e-10 * np.eye(design.shape[1])
        )
        influence = design @ inverse
        leverage = mean * damping * (influence * design).sum(axis=-1)
        residual = (failures - mean) * damping
        step = (influence * (residual + leverage / 2)[..., None]).sum(axis=1)
        length = np.abs(step @ design.T).max(axis=1)
        moving &= (length > 1e-7) | (number < SPREAD_STEPS)
        if not moving.any():
            break
        # Shorter steps end the swinging of a fit that overshoots.
        swung = ((step * previous).sum(axis=1) < 0) & (number >= SPREAD_STEPS)
        pace, previous = np.where(swung, pace / 2, np.minimum(pace * 1.2, 1)), step
        coefficients += step * (moving * pace / np.maximum(length, 1))[:, None]
    scale = np.maximum(((failures - mean) * residual / mean).sum(axis=1) / degrees, 1)
    pulls = influence * (residual / np.sqrt(np.maximum(1 - leverage, 1e-3)))[..., None]
    covariances = np.stack([inverse * scale[:, None, None], pulls.transpose(0, 2, 1) @ pulls])
    return RateRegression(coefficients, covariances, degrees, ~moving)


def _spread(failures: Floats, mean: Floats, degrees: int) -> Floats:
    """α by moments."""
    excess = ((failures - mean) ** 2 * mean.shape[1] / degrees - mean).sum(axis=1, keepdims=True)
    spread: Floats = np.maximum(excess / (mean**2).sum(axis=1, keepdims=True), 0)
    return spread


def independent(terms: Floats) -> Floats:
    """The columns that are no combination of those before them."""
    kept: list[int] = []
    basis = np.zeros((len(terms), 0))
    for number, column in enumerate(terms.T):
        rest = column - basis @ (basis.T @ column)
        if np.linalg.norm(rest) > 1e-6 * max(float(np.linalg.norm(column)), 1):
            kept.append(number)
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
    return terms[:, kept]

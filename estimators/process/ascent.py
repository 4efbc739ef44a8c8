"""Newton's ascent inside bounds, for every series at once. Series lie along the last axis."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats

MOST_STEPS = 80
Slopes = tuple[Floats, Floats, Floats]  # value, gradient and Hessian


@dataclass(frozen=True)
class Summit:
    point: Floats
    value: Floats
    variance: Floats  # of each parameter, with those on a bound held there
    converged: Bools


def ascend(
    slopes: Callable[[Bools, Floats], Slopes],
    start: Floats,
    bounds: tuple[Floats, Floats],
    wanted: Bools,
    tolerance: float,
) -> Summit:
    """`slopes` gets a mask of the series still climbing, and their points. Equal bounds fix a parameter."""
    size, count = start.shape
    lowest, highest = bounds
    point, step = np.clip(start, lowest, highest), np.zeros_like(start)
    value, converged = np.full(count, -np.inf), np.zeros(count, dtype=bool)
    information = np.zeros((size, size, count))
    climbing = wanted.copy()
    for _ in range(MOST_STEPS):
        rows = np.flatnonzero(climbing)
        if len(rows) == 0:
            break
        trial = np.clip(point + step, lowest, highest)[:, rows]
        height, gradient, hessian = slopes(climbing, trial)
        better = np.isfinite(height + hessian.sum((0, 1))) & (height >= value[rows] - 1e-11 * np.abs(height))
        step[:, rows[~better]] /= 3
        climbing[rows[~better & np.isinf(value[rows])]] = False

        rows, trial, gradient = rows[better], trial[:, better], gradient[:, better]
        point[:, rows], value[rows] = trial, height[better]
        held = ((trial <= lowest[:, rows]) & (gradient <= 0)) | (
            (trial >= highest[:, rows]) & (gradient >= 0)
        )
        curvature = np.where(held | held[:, None], np.eye(size)[..., None], -hessian[..., better])
        information[..., rows] = curvature
        newton = _solve(curvature, gradient * ~held)
        step[:, rows] = newton / np.maximum((np.abs(newton) / (1 + np.abs(trial))).max(0), 1)
        done = rows[(newton * gradient).sum(0) < tolerance]
        converged[done], climbing[done] = True, False
    variance = [_solve(information, np.eye(size)[:, [i]] * np.ones(count))[i] for i in range(size)]
    return Summit(point, value, np.array(variance), converged)


def _solve(matrix: Floats, vector: Floats) -> Floats:
    """Gaussian elimination with each pivot made positive, so that a step always leads uphill."""
    matrix, vector = matrix.copy(), vector.copy()
    for i in range(len(vector)):
        matrix[i, i] = np.maximum(np.abs(matrix[i, i]), 1e-12)
        factor = matrix[i + 1 :, i] / matrix[i, i]
        matrix[i + 1 :] -= factor[:, None] * matrix[i]
        vector[i + 1 :] -= factor * vector[i]
    for i in reversed(range(len(vector))):
        vector[i] = (vector[i] - (matrix[i, i + 1 :] * vector[i + 1 :]).sum(0)) / matrix[i, i]
    return vector

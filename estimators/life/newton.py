"""A safeguarded Newton ascent in two coordinates, for many series that never affect each other."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats, Ints

# From series (rising) and their points (2, n) to terms (6, n): value, a, b, aa, ab, bb.
Objective = Callable[[Ints, Floats], Floats]

_MOST_ROUNDS = 300
_LONGEST_STEP = 2.0
# Under this curvature a coordinate, which is a logarithm, has a standard error above 300: a ridge's end.
_FLAT = 1e-5


@dataclass(frozen=True)
class Ascent:
    """Where `unbounded`, the objective was still rising, or level, as the point left for the boundary."""

    point: Floats
    terms: Floats
    converged: Bools
    unbounded: Bools

    def or_higher(self, other: "Ascent") -> "Ascent":
        higher = other.terms[0] > self.terms[0] + 1e-4
        return Ascent(*(np.where(higher, getattr(other, name), own) for name, own in vars(self).items()))


def maximise(
    objective: Objective, start: Floats, wanted: Bools, reach: Floats, tolerance: float = 1e-6
) -> Ascent:
    """`reach` is the least point and the greatest. A last step under `tolerance` is taken unchecked."""
    size = len(wanted)
    point, terms, step = start.copy(), np.full((6, size), np.nan), np.zeros((2, size))
    converged, unbounded = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
    radius, slack = np.full(size, _LONGEST_STEP), np.zeros(size)
    active = np.flatnonzero(wanted)
    for _ in range(_MOST_ROUNDS):
        if not len(active):
            break
        trial = point[:, active] + step[:, active]
        found = objective(active, trial)
        better = np.isfinite(found).all(axis=0) & ~(found[0] < terms[0, active] - slack[active])
        moved, refused = active[better], active[~better]
        point[:, moved], terms[:, moved] = trial[:, better], found[:, better]
        radius[refused] = np.abs(step[:, refused]).max(axis=0) / 3
        radius[moved] = np.minimum(2 * radius[moved], _LONGEST_STEP)

        newton, least_curvature = _newton_step(terms[:, active])
        length, gain = np.abs(newton).max(axis=0), (newton * terms[1:3, active]).sum(axis=0) / 2
        level = (np.abs(least_curvature) < _FLAT) & (gain < _FLAT)
        here = point[:, active].T
        left = level | ((here < reach[0]) | (here > reach[1])).any(axis=1)
        done = ~left & (least_curvature > 0) & ((length < tolerance) | (gain < 1e-14)) & (gain < 1e-3)
        unbounded[active[left]], converged[active[done]] = True, True
        point[:, active[done]] += newton[:, done]
        terms[0, active[done]] += gain[done]

        step[:, active] = newton * np.minimum(1, radius[active] / length)
        # So near the top, rounding can hide a true gain.
        slack[active] = np.where(gain < 1e-6, 1e-7 + 1e-13 * np.abs(terms[0, active]), 0)
        active = active[~left & ~done & (radius[active] > 1e-12)]
    return Ascent(point, terms, converged, unbounded)


def _newton_step(terms: Floats) -> tuple[Floats, Floats]:
    """Curvatures are taken by size along the Hessian's axes, so the step climbs even at a saddle."""
    _, by_a, by_b, aa, ab, bb = terms
    angle = np.arctan2(-2 * ab, bb - aa) / 2
    cos, sin = np.cos(angle), np.sin(angle)
    most = -(aa * cos * cos + 2 * ab * cos * sin + bb * sin * sin)
    least = -(aa * sin * sin - 2 * ab * cos * sin + bb * cos * cos)
    along = (by_a * cos + by_b * sin) / np.maximum(np.abs(most), 1e-9)
    across = (by_b * cos - by_a * sin) / np.maximum(np.abs(least), 1e-9)
    return np.stack([along * cos - across * sin, along * sin + across * cos]), least


def with_b_fixed(terms: Floats) -> Floats:
    """Terms under which the ascent moves in a alone."""
    fixed = terms.copy()
    fixed[[2, 4]], fixed[5] = 0, -1
    return fixed

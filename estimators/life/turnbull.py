"""Turnbull's estimate of P(t) where failures lie between two ages, with Frydman's support for late entry.

The log-likelihood is concave in the steps of the cumulative hazard, so it is maximised over those.
"""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, min_by, previous_within, ratio, sum_by, thinned
from estimators.life.kaplan_meier import ObservedLives, SurvivalCurves, read_from_curves
from estimators.life.lives import Lives

EM_STEPS = 100


@dataclass(frozen=True)
class TurnbullSteps:
    """The curve falls to `survival` somewhere in (age_from, age]; the data cannot say where."""

    series: Ints
    age_from: Floats
    age: Floats
    at_risk: Floats
    survival: Floats


def turnbull(lives: Lives) -> TurnbullSteps:
    lives.check()
    upper = np.where(lives.failed, lives.time_upper, np.inf)
    rows = np.column_stack([lives.series, lives.entry, lives.time, upper])
    watched = (lives.time_upper > lives.entry) | (lives.entry == 0)
    rows, same = np.unique(rows[watched], axis=0, return_inverse=True)
    count = sum_by(same.ravel(), lives.count[watched], len(rows))
    parts = [np.zeros((5, 0))]
    for series in np.unique(rows[np.isfinite(rows[:, 3]), 0]):
        own = slice(*np.searchsorted(rows[:, 0], [series, series + 1]))
        steps = _steps(rows[own, 1], rows[own, 2], rows[own, 3], count[own])
        parts.append(np.vstack([np.full(steps.shape[1], series), steps]))
    series, *columns = np.hstack(parts)
    return TurnbullSteps(series.astype(np.int64), *columns)


def _steps(entry: Floats, lower: Floats, upper: Floats, count: Floats) -> Floats:
    # Each age has two places: just before it, and at it. An exact failure lies between the two.
    ages = np.unique(np.concatenate([entry, lower, upper]))
    left = 2 * np.searchsorted(ages, lower) + (upper > lower)
    right = 2 * np.searchsorted(ages, upper) + 1
    joins = np.minimum(2 * np.searchsorted(ages, entry) + (entry > 0), left)
    failed = np.isfinite(upper)

    # Mass can lie only where a left end is directly followed by a right end or an entry.
    places = np.unique(np.concatenate([left, right, joins]))
    covered = (
        _covering(left[failed], right[failed], count[failed], 2 * len(ages))[places[:-1]] > count.min() / 2
    )
    inner = np.isin(places[:-1], left) & np.isin(places[1:], [right, joins]) & covered
    starts, ends = places[:-1][inner], places[1:][inner]
    entered, first, past = (np.searchsorted(starts, place) for place in (joins, left, right))

    # The curve ends at the first step that no life is known to have outlived.
    outliving = _covering(entered, first, count, len(starts))
    free = int(np.argmax(np.append(outliving, 0) < count.min() / 2))
    bounded = failed & (past <= free)
    hazard = _hazards(first[bounded], past[bounded], count[bounded], outliving[:free])
    survival = np.append(np.exp(-np.cumsum(hazard)), 0)[: len(starts)]

    before, size = np.append(1, survival), len(survival)
    seen = failed & (first < size)
    first, past = first[seen], np.minimum(past[seen], size)
    weight = ratio(count[seen], before[first] - before[past], 0)
    waiting = before[:-1] * _covering(first, past, weight, size)
    at_risk = outliving[:size] + waiting - _covering(first, past, weight * before[past], size)
    falls = before[:-1] - survival > 1e-7 * before[:-1]
    return np.vstack([ages[starts[:size] // 2], ages[ends[:size] // 2], at_risk, survival])[:, falls]


def _covering(first: Ints, past: Ints, weight: Floats, size: int) -> Floats:
    """At each place, the weight of the ranges [first, past) that hold it."""
    return np.cumsum(sum_by(first, weight, size + 1) - sum_by(past, weight, size + 1))[:size]


def _hazards(first: Ints, past: Ints, count: Floats, outliving: Floats) -> Floats:
    """Maximise Σ count·log(1 − exp(−hazard over [first, past))) − hazard · outliving."""
    from scipy.optimize import minimize

    size = len(outliving)
    if not len(count):
        return np.zeros(size)

    def chances(hazard: Floats) -> Floats:
        cumulative = np.append(0, np.cumsum(hazard))
        return np.asarray(-np.expm1(-np.maximum(cumulative[past] - cumulative[first], 1e-12)))

    involved = outliving + _covering(first, past, count, size)
    hazard = np.full(size, 1 / size)
    for _ in range(EM_STEPS):
        hazard *= np.maximum(_covering(first, past, count / chances(hazard), size), 0) / involved

    # EM crawls near the top. A quasi-Newton search finishes, on steps scaled to unit curvature.
    chance = chances(hazard)
    scale = 1 / np.sqrt(np.maximum(_covering(first, past, count * (1 - chance) / chance**2, size), 1e-6))

    def loss(scaled: Floats) -> tuple[float, Floats]:
        chance = chances(scaled * scale)
        slope = involved - _covering(first, past, count / chance, size)
        return float((scaled * scale) @ outliving - count @ np.log(chance)), slope * scale

    options = {"ftol": 1e-15, "gtol": 1e-9, "maxiter": 5000}
    best = minimize(
        loss, hazard / scale, jac=True, method="L-BFGS-B", bounds=[(0, None)] * size, options=options
    )  # type: ignore[call-overload]
    return np.asarray(best.x * scale, dtype=np.float64)


def turnbull_curves(lives: Lives, most_rows: int | None = None) -> tuple[SurvivalCurves, ObservedLives]:
    """The curves have no intervals: Greenwood's would take the unknown ages for known."""
    steps = turnbull(lives)
    keep = slice(None) if most_rows is None else thinned(steps.series, most_rows)
    series, age, survival = steps.series[keep], steps.age[keep], steps.survival[keep]
    width = age - previous_within(series, age, min_by(lives.series, lives.entry, lives.size)[series])
    before = previous_within(series, survival, 1)
    density, unknown = ratio(before - survival, width), np.full(len(age), np.nan)
    hazard = ratio(density, (before + survival) / 2)
    curves = SurvivalCurves(series, age, steps.at_risk[keep], survival, unknown, unknown, density, hazard)
    return curves, read_from_curves(lives, steps.series, steps.age_from, steps.age, steps.survival)

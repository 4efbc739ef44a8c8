"""Replacement every T whatever the age, and at failure, costs [Cp + Cf·H(T)] / T; H is the renewal function.

Arrays are laid out as in `age`.
"""

import numpy as np

from estimators.arrays import Floats
from estimators.life.laws import Law
from estimators.policy.age import vertex

_STEPS = 60


def renewal_function(law: Law, horizon: Floats) -> tuple[Floats, Floats]:
    """Evenly spaced periods up to `horizon`, and H at each: H = F + H ∗ dF by the trapezoid rule."""
    periods = horizon[:, None] * np.linspace(0, 1, _STEPS + 1)
    failed = 1 - law.survival(periods[:, None, :])
    mass = np.diff(failed)
    renewals, middles = np.zeros_like(failed), np.zeros_like(mass)
    for i in range(1, _STEPS + 1):
        earlier = np.einsum("...k,...k", middles[..., : i - 1], mass[..., i - 1 : 0 : -1])
        half = mass[..., 0] / 2
        renewals[..., i] = (failed[..., i] + earlier + half * renewals[..., i - 1]) / (1 - half)
        middles[..., i - 1] = (renewals[..., i] + renewals[..., i - 1]) / 2
    return periods[:, 1:], renewals[..., 1:]


def best_period(law: Law, planned: Floats, failure: Floats, horizon: Floats) -> tuple[Floats, Floats]:
    """The period up to `horizon` of least cost on average over the versions, and the failures in it."""
    periods, renewals = renewal_function(law, horizon)
    expected = renewals.mean(axis=1)
    rates = (planned[:, None] + failure[:, None] * expected) / periods
    around = rates.argmin(axis=1).clip(1, _STEPS - 2)[:, None] + np.array([-1, 0, 1])
    near = np.take_along_axis(rates, around, axis=1)
    inner = near.argmin(axis=1) == 1
    shift = np.where(inner, vertex(near), near.argmin(axis=1) - 1)
    before, middle, after = np.take_along_axis(expected, around, axis=1).T
    failures = middle + shift * (after - before) / 2 + shift**2 * (before - 2 * middle + after) / 2
    return (around[:, 1] + 1 + shift) * horizon / _STEPS, failures

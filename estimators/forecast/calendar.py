"""Candidates that follow a type through the calendar. Each gives a factor on the flat forecast."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, softmax

from estimators.arrays import Floats, ratio
from estimators.forecast.assets import NO_FAILURES
from estimators.forecast.panel import MONTH, YEAR, dot

SHIFTS_A_YEAR = 0.2
SHIFT_STRENGTH = 3.0  # the gamma prior on the level after a shift, in failures
SEASON_PRECISION = np.array([0.01, 1, 12, 12, 60, 60])  # level, trend, and two harmonics


@dataclass(frozen=True)
class Factor:
    """By type and span ahead; `doubt` is its squared coefficient of variation."""

    value: Floats
    doubt: Floats


@dataclass(frozen=True)
class Course:
    """Each type's failures by period, beside those that the flat rate gives."""

    failures: Floats
    flat: Floats
    days_ago: Floats
    lead: Floats  # days to the middle of each span ahead

    def level(self, half_life_months: float) -> Factor:
        weight = np.exp2(-self.days_ago / (half_life_months * MONTH))
        # One failure's worth of the flat rate keeps a quiet spell from forecasting none.
        failures, flat = dot(self.failures, weight) + 1, dot(self.flat, weight) + 1
        doubt = (dot(self.flat, weight**2) + 1) / (flat * failures)
        doubt = np.maximum(doubt, 1 / np.maximum(self.failures.sum(axis=1), NO_FAILURES))
        return Factor((failures / flat)[:, None], doubt[:, None])

    def spell(self, half_life_months: float, kept: float, slow: Factor) -> Factor:
        """A recent level that passes: its departure from the slow one fades with the lead."""
        fast = self.level(half_life_months)
        share = kept * np.exp2(-(self.lead - MONTH / 2).clip(min=0) / (3 * half_life_months * MONTH))
        return Factor(
            slow.value + share * (fast.value - slow.value), slow.doubt + share**2 * (fast.doubt - slow.doubt)
        )

    def since_shift(self, scatter: Floats) -> tuple[Factor, Floats]:
        """The level since one lasting shift, averaged over when it came, and the chance that none did."""
        failures, flat = (
            np.cumsum(rows[:, ::-1], axis=1)[:, ::-1] / scatter[:, None]
            for rows in (self.failures, self.flat)
        )
        evidence = _evidence(failures, flat) + _evidence(failures[:, :1] - failures, flat[:, :1] - flat)
        evidence[:, 1:] += np.log(SHIFTS_A_YEAR / 12)
        evidence[:, 1:][flat[:, 1:] >= flat[:, :1]] = -np.inf
        chance = softmax(evidence, axis=1)
        level = (failures + 1) / (flat + 1)
        mean = dot(chance, level)
        doubt = dot(chance, level**2 * (1 + 1 / (failures + NO_FAILURES))) / mean**2 - 1
        return Factor(mean[:, None], doubt[:, None]), chance[:, 0]

    def seasons(self, scatter: Floats, half_lives: tuple[float, ...]) -> list[Factor]:
        """Two yearly harmonics from a ridge Poisson regression with a trend, on discounted levels."""
        terms, ahead = _terms(-self.days_ago), _terms(self.lead)
        pairs = (terms[:, :, None] * terms[:, None, :]).reshape(len(terms), -1)
        ridge = scatter[:, None] * SEASON_PRECISION
        slopes = np.zeros_like(ridge)
        for _ in range(4):
            fitted = self.flat * np.exp(np.einsum("tk,mk->tm", slopes, terms).clip(-20, 20))
            score = np.einsum("tm,mk->tk", self.failures - fitted, terms) - ridge * slopes
            curvature = np.einsum("tm,mk->tk", fitted, pairs).reshape(-1, 6, 6) + ridge[:, None] * np.eye(6)
            slopes += np.linalg.solve(curvature, score[..., None])[..., 0].clip(-1, 1)
        before, after = (np.exp(np.einsum("tk,mk->tm", slopes[:, 2:], at[:, 2:])) for at in (terms, ahead))
        mean = ratio(dot(self.flat, before), self.flat.sum(axis=1), 1)[:, None]
        doubt = (scatter * (1 / curvature[:, 2, 2] + 1 / curvature[:, 4, 4]))[:, None]
        adjusted = Course(self.failures, self.flat * before / mean, self.days_ago, self.lead)
        levels = (adjusted.level(months) for months in half_lives)
        # Errors in the harmonics cancel over a whole year.
        fading = np.exp(-self.lead / (YEAR / 3))
        return [Factor(level.value * after / mean, level.doubt + doubt * fading) for level in levels]


def _evidence(failures: Floats, flat: Floats) -> Floats:
    shape = np.maximum(failures, 0) + SHIFT_STRENGTH
    evidence: Floats = gammaln(shape) - shape * np.log(np.maximum(flat, 0) + SHIFT_STRENGTH)
    return evidence


def _terms(days: Floats) -> Floats:
    angle = 2 * np.pi * days / YEAR
    trend = (days - days.mean()) / (5 * YEAR)
    return np.stack([angle**0, trend, np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)], 1)

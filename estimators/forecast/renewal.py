"""The renewal candidate: components that wear out fail according to their present ages."""

import numpy as np
from scipy.special import gamma

from estimators.arrays import Floats, Ints, ratio, sum_by
from estimators.forecast.panel import Panel

SHAPES = np.array([1, 1.25, 1.55, 1.9, 2.4, 3, 3.8, 5])
FEWEST_FAILURES = 8
CLEAR_WEAR = 3.0  # the log-likelihood that a shape must gain over 1


def renewals_ahead(age: Floats, ahead: Floats, shape: Floats, mean: Floats, square: Floats) -> Floats:
    """Expected failures of a part with a Weibull life of scale 1, whose first two moments are given.

    The chance of the first is exact, and later ones follow the renewal function's asymptote.
    """
    spent = _power(age, shape)
    hazard = _power(age + ahead, shape) - spent
    first = -np.expm1(-hazard)
    # The first failure, given that it comes, is placed a little short of its mean cumulative hazard.
    typical = 0.85 * (1 - ratio(hazard * (1 - first), first, 1))
    left = age + ahead - _power(spent + np.maximum(typical, 0), 1 / shape)
    expected: Floats = first * (1 + np.maximum(left / mean - 1 + square / (2 * mean**2), 0))
    return expected


def _power(base: Floats, exponent: Floats) -> Floats:
    """Quicker than numpy's, above all where one base has several exponents."""
    with np.errstate(divide="ignore"):
        return np.exp(np.log(base) * exponent)


def _powers_by(component: Ints, ages: Floats, size: int) -> Floats:
    """By shape and component."""
    return np.stack([sum_by(component, row, size) for row in _power(ages, SHAPES[:, None])])


class Wear:
    """Weibull laws on a grid of shapes, from running sums over the lives seen so far."""

    def __init__(self, panel: Panel) -> None:
        self.lives, self.size = panel.lives, len(panel.component_type)
        self.now = -np.inf
        self.by_end = np.argsort(self.lives.ended, kind="stable")
        self.ends = self.lives.ended[self.by_end]
        self.fitted_at = np.full(len(self.lives.slot_asset), np.nan)  # the asset's use then
        self.powers = np.zeros((len(SHAPES), self.size))
        self.failures, self.renewals, self.log_lengths = np.zeros((3, self.size))
        self.shape, self.scale = np.ones((2, self.size))

    def advance(self, now: float) -> None:
        lives = self.lives
        begun = slice(*np.searchsorted(lives.began, [self.now, now], side="right"))
        np.fmax.at(self.fitted_at, lives.slot[begun], lives.use_before[begun])
        over = self.by_end[slice(*np.searchsorted(self.ends, [self.now, now], side="right"))]
        component, length = lives.slot_component[lives.slot[over]], lives.length[over]
        self.powers += _powers_by(component, length, self.size)
        self.failures += sum_by(component, lives.failed[over], self.size)
        self.renewals += sum_by(component, np.ones(len(over)), self.size)
        self.log_lengths += sum_by(component, lives.failed[over] * np.log(length), self.size)
        self.now = now

    def refit(self, used: Floats) -> None:
        """Lives still going on are censored at their present ages."""
        age = np.nan_to_num(used[self.lives.slot_asset] - self.fitted_at).clip(min=0)
        powers = self.powers + _powers_by(self.lives.slot_component, age, self.size)
        mean_power = ratio(powers, self.failures * np.ones_like(powers), 1)
        shapes = SHAPES[:, None]
        likelihood = self.failures * np.log(shapes / mean_power) + (shapes - 1) * self.log_lengths
        wears = (self.failures >= FEWEST_FAILURES) & (likelihood.max(axis=0) > likelihood[0] + CLEAR_WEAR)
        best = np.where(wears, likelihood.argmax(axis=0), 0)
        self.shape = SHAPES[best]
        self.scale = mean_power[best, np.arange(self.size)] ** (1 / self.shape)

    def excess(self, used: Floats, use_ahead: Floats, rate: Floats, share: Floats) -> tuple[Floats, Floats]:
        """Failures beyond the flat forecast up to each horizon, by asset and by component.

        `use_ahead` is by asset and horizon, `rate` by asset, and `share` by component.
        """
        slots = np.flatnonzero((self.shape[self.lives.slot_component] > 1) & ~np.isnan(self.fitted_at))
        asset, component = self.lives.slot_asset[slots], self.lives.slot_component[slots]
        shape, scale = self.shape[component], self.scale[component]
        mean, square = (gamma(1 + power / self.shape)[component] for power in (1, 2))
        planned = (1 - ratio(self.failures, self.renewals, 1))[component]
        age = np.maximum(used[asset] - self.fitted_at[slots], 0) / scale
        flat = rate[asset] * share[component]
        use = use_ahead.T.take(asset, axis=1)
        ahead = use / scale
        beyond = renewals_ahead(age, ahead, shape, mean, square) - flat * use
        # Planned replacements cut lives short, and the flat rate already allows for them.
        beyond /= 1 + ahead * (8 * planned / mean)
        by_asset = np.stack([sum_by(asset, row, len(used)) for row in beyond], axis=1)
        return by_asset, np.stack([sum_by(component, row, self.size) for row in beyond], axis=1)

"""Candidates that tell assets apart: by their own record, their recent record, and their age."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, ratio
from estimators.forecast.panel import Past, dot, total

# A type that has never failed is given this many failures, which makes a wide interval and not a zero.
NO_FAILURES = 1 / 3
AGEING_POWERS = (-0.9, 4.0)


@dataclass(frozen=True)
class Rates:
    """Each asset's rate, and the squared coefficient of variation left in its own factor."""

    rate: Floats
    doubt: Floats
    spread: Floats  # by type: the variance of the assets' factors


def shrunk_rates(asset_type: Ints, failures: Floats, exposure: Floats, usual_spread: float = 0.2) -> Rates:
    """Gamma-Poisson shrinkage towards the type, with the assets' spread estimated by moments."""
    exposures = total(asset_type, exposure)
    rate = ratio(np.maximum(total(asset_type, failures), NO_FAILURES), exposures, 0)[asset_type]
    expected, others = rate * exposure, 1 - ratio(exposure, exposures[asset_type], 0)
    weight = 1 / (1 + usual_spread * expected) ** 2
    excess = total(asset_type, weight * ((failures - expected) ** 2 - failures * others))
    evidence = total(asset_type, weight * expected**2 * others)
    spread = np.clip((excess + 4 * usual_spread) / (evidence + 4), 0.005, 5)
    strength = 1 / spread[asset_type]
    return Rates(rate * (failures + strength) / (expected + strength), others / (failures + strength), spread)


def recent_rates(past: Past, lasting: Floats, half_life_months: float) -> Floats:
    """The lasting rates, moved as far as each asset's discounted record departs from them."""
    # Doubling makes discounted counts about as variable as Poisson ones.
    weight = past.fading(half_life_months) * min(2, 1 + (past.edges[-1] - past.edges[0]) / 365)
    failures, expected = dot(past.failures, weight), lasting * dot(past.use, weight)
    return lasting * shrunk_rates(past.asset_type, failures, expected).rate


@dataclass(frozen=True)
class Ageing:
    power: Floats  # by type: the intensity goes as age ** power
    expected: Floats  # asset, span ahead
    doubt: Floats  # type, span ahead


def ageing(past: Past, power: Floats, use_ahead: Floats, steps: int) -> Ageing:
    """A power-law intensity with a gamma factor for each asset; Newton's steps go on from `power`."""
    group, failures = past.asset_type, past.all_failures
    at_failures = dot(past.failures, past.log_age)
    for _ in range(steps):
        shape = power[group, None] * past.log_age
        np.exp(shape, out=shape)
        shape *= past.use
        exposure = shape.sum(axis=1)
        shape *= past.log_age
        mean = ratio(shape.sum(axis=1), exposure, 0)
        variance = np.maximum(ratio(dot(shape, past.log_age), exposure, 0) - mean**2, 0)
        rates = shrunk_rates(group, failures, exposure)
        fitted = rates.rate * exposure
        between = fitted / (1 + rates.spread[group] * fitted)
        centre = ratio(total(group, between * mean), total(group, between), 0)[group]
        # The 1 and the -power are a standard normal prior.
        information = total(group, fitted * variance + between * (mean - centre) ** 2) + 1
        score = total(group, at_failures - failures * centre - fitted * (mean - centre)) - power
        step = np.clip(power + np.clip(score / information, -0.7, 0.7), *AGEING_POWERS) - power
        power = power + step
    exposure = exposure * np.exp(step[group] * mean + step[group] ** 2 * variance / 2)
    rate = shrunk_rates(group, failures, exposure).rate
    age = past.age[:, None] + np.cumsum(use_ahead, axis=1) - use_ahead / 2
    log_age = np.log(age, out=np.zeros_like(age), where=age > 0)
    expected = rate[:, None] * use_ahead * np.exp(power[group, None] * log_age)
    # An asset's rate is pinned at its own mean age only as far as its own record counts.
    pinned = mean + (centre - mean) / (1 + rates.spread[group] * fitted)
    reach = ratio(total(group, expected * (log_age - pinned[:, None])), total(group, expected), 0)
    doubt = 1 / np.maximum(total(group, failures), NO_FAILURES)[:, None] + reach**2 / information[:, None]
    return Ageing(power, expected, doubt)

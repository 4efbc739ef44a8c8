"""Λ = Σ Nᵢ·λᵢ·Πkⱼ, for parts in series with constant rates, averaged over the phases of a duty cycle."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import Boltzmann, elementary_charge, zero_Celsius
from scipy.special import gammainc, gammaincc

from estimators.arrays import Floats, ratio
from estimators.given import non_negative, positive, shares_of
from estimators.status import InvalidValueError, require


@dataclass(frozen=True)
class Prediction:
    """The rates and `share` are by part, with count and factors; `phase_rate` is the whole's, by phase."""

    low: Floats
    mean: Floats
    high: Floats
    share: Floats
    phase_rate: Floats


def predict(
    count: ArrayLike,
    rate: ArrayLike,
    factor: ArrayLike = 1.0,
    *,
    low: ArrayLike | None = None,
    high: ArrayLike | None = None,
    duration: ArrayLike = 1.0,
    duty: ArrayLike = 1.0,
) -> Prediction:
    """`factor` is each part's Πk. `duty[phase, part]` multiplies it in a phase of the given `duration`."""
    mean = non_negative("rate", rate)
    least = mean if low is None else non_negative("low rate", low, len(mean))
    most = mean if high is None else non_negative("high rate", high, len(mean))
    require(least <= mean, "low rate", least, "at most the mean rate")
    require(most >= mean, "high rate", most, "at least the mean rate")
    spent = shares_of("duration", duration)
    by_phase = np.broadcast_to(np.asarray(duty, dtype=np.float64), (len(spent), len(mean)))
    non_negative("phase factor", by_phase.ravel())
    with np.errstate(over="ignore", invalid="ignore"):
        weight = (
            by_phase * non_negative("count", count, len(mean)) * non_negative("factor", factor, len(mean))
        )
        overall = spent @ weight
        non_negative("the rate with its factors", overall * most)
    return Prediction(
        overall * least, overall * mean, overall * most, ratio(overall * mean, overall @ mean), weight @ mean
    )


def temperature_factor(activation_ev: float, temperature_c: float, reference_c: float) -> float:
    """Arrhenius: exp[Ea/k · (1/T₀ − 1/T)], where the base rate holds at T₀."""
    non_negative("activation energy", activation_ev)
    at, reference = positive("temperature in kelvins", np.array([temperature_c, reference_c]) + zero_Celsius)
    with np.errstate(over="ignore"):
        return float(np.exp(activation_ev * elementary_charge / Boltzmann * (1 / reference - 1 / at)))


def load_factor(load: float, exponent: float) -> float:
    """The power law, for `load` as a share of that at which the base rate holds."""
    with np.errstate(over="ignore"):
        return float((non_negative("load", load) ** non_negative("load exponent", exponent))[0])


@dataclass(frozen=True)
class Comparison:
    """`ratio` is observed over predicted; `p_value` is the two-sided exact Poisson test of their equality."""

    expected: float
    ratio: float
    p_value: float


def compare(predicted_rate: float, failures: float, exposure: float) -> Comparison:
    expected = float(non_negative("rate", predicted_rate)[0] * positive("exposure", exposure)[0])
    if not 0 <= failures < np.inf:
        raise InvalidValueError(0, "failures", failures, "finite, 0 or more")
    as_many = gammainc(failures, expected) if failures > 0 else 1.0
    p_value = min(1.0, 2 * float(min(as_many, gammaincc(failures + 1, expected))))
    return Comparison(expected, float(ratio(failures, expected)), p_value)

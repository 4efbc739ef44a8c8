"""Synthetic fleets as monthly panels, with the true mean of the failures ahead. Each fleet is one type."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
SCENARIOS = ("steady", "unequal", "ageing", "improved", "seasonal", "shocks")
STEP_DAYS = 5
STEPS_A_MONTH = 6


@dataclass(frozen=True)
class CountFleets:
    """Months are 30 days. The outcomes of every origin are drawn, also those past the last month."""

    failures: Floats  # fleet, asset, month
    age_days: Floats  # fleet, asset: at the start
    outcomes: Floats  # origin, fleet, horizon
    true_mean: Floats  # fleet, horizon: at the last origin


def count_fleets(scenario: str, seed: int, fleets: int, months: int, assets: int = 20) -> CountFleets:
    """Assets fail 3 to 8 times a year on average over the months watched."""
    rng = np.random.default_rng([seed, SCENARIOS.index(scenario), months])
    watched = months * STEPS_A_MONTH
    day = (np.arange(watched + 73) + 0.5) * STEP_DAYS
    age = rng.uniform(0, 730, (fleets, assets))
    shape = np.ones((fleets, assets, len(day)))
    if scenario == "unequal":
        shape *= rng.gamma(2, 0.5, (fleets, assets, 1))
    elif scenario == "ageing":
        shape *= (age[..., None] + day) ** rng.uniform(0.5, 1, (fleets, 1, 1))
    elif scenario == "improved":
        shape *= np.where(day > rng.uniform(0.4, 0.8, (fleets, 1, 1)) * watched * STEP_DAYS, 0.55, 1)
    elif scenario == "seasonal":
        shape *= 1 + 0.5 * np.cos(2 * np.pi * (day / 365.25 + rng.random((fleets, 1, 1))))
    yearly = rng.uniform(3, 8, (fleets, 1, 1))
    mean = shape / shape[..., :watched].mean(axis=(1, 2), keepdims=True) * yearly * STEP_DAYS / 365.25
    shocks = rng.gamma(2, 0.5, (fleets, 1, len(day))) if scenario == "shocks" else 1
    counts = rng.poisson(mean * shocks).astype(np.float64)
    so_far = np.cumsum(np.pad(counts.sum(axis=1), ((0, 0), (1, 0))), axis=1)
    origins, ahead = np.arange(months + 1)[:, None] * STEPS_A_MONTH, np.array([30, 90, 365]) // STEP_DAYS
    return CountFleets(
        failures=counts[..., :watched].reshape(fleets, assets, months, STEPS_A_MONTH).sum(axis=-1),
        age_days=age,
        outcomes=(so_far[:, origins + ahead] - so_far[:, origins]).transpose(1, 0, 2),
        true_mean=np.cumsum(mean.sum(axis=1)[:, watched:], axis=1)[:, ahead - 1],
    )

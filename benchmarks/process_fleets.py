"""Synthetic histories from a known failure process."""

import numpy as np

from estimators.flow.histories import Histories


def simulate_histories(
    seed: int,
    size: int,
    assets: int,
    span: float,
    *,
    shape: float = 1,
    q: float = 1,
    latest_entry: float = 0,
    variance: float = 0,
    old_are_worse: bool = False,
) -> Histories:
    """`size` series of Kijima's process with scale 1: q = 1 is the power law, and q = 0 renewal.

    Every asset runs from new, and is watched for `span` from an age up to `latest_entry`. Its intensity
    has a gamma factor of this `variance`; with `old_are_worse` the factors rise with the age at entry.
    """
    random = np.random.default_rng(seed)
    entry = np.sort(random.uniform(0, latest_entry, (size, assets))).ravel()
    factors = random.gamma(1 / variance, variance, (size, assets)) if variance else np.ones((size, assets))
    factor = (np.sort(factors) if old_are_worse else factors).ravel()
    running, age = np.arange(size * assets), np.zeros(size * assets)
    members, ages = [], []
    while len(running):
        virtual = q * age
        age = (
            age
            + (virtual**shape + random.exponential(size=len(age)) / factor[running]) ** (1 / shape)
            - virtual
        )
        inside = age < entry[running] + span
        running, age = running[inside], age[inside]
        seen = age > entry[running]
        members.append(running[seen])
        ages.append(age[seen])
    series = np.repeat(np.arange(size), assets)
    return Histories(size, series, entry, entry + span, np.concatenate(members), np.concatenate(ages))

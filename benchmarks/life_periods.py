"""Error rates and speed of life periods on synthetic fleets: python -m benchmarks.life_periods."""

import argparse
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from estimators.arrays import Bools, Floats, Ints
from estimators.flow.histories import Histories
from estimators.life.lives import Lives
from estimators.periods.calendar import Calendar
from estimators.periods.lifetimes import hazard_periods
from estimators.periods.repaired import flow_periods
from estimators.periods.results import Periods

MONTHS = 60
GRID = np.linspace(0, 1, 201)
Curve = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Design:
    """Ages run from 0 to 1. Each asset is watched for `window`, over the same 60 months."""

    assets: int = 40
    failures: int = 800
    window: float = 1.0
    spread: float = 0.0  # Standard deviation of the log of assets' levels.
    cohort: float = 0.0  # Slope of that log on the entry age.
    burst: float = 0.0  # Mean repeats of a failure.
    burst_length: float = 0.0
    by_age: Curve = np.ones_like
    by_date: Curve = np.ones_like


def bathtub(age: Floats) -> Floats:
    return np.where((age < 0.2) | (age > 0.75), 3.0, 1.0)


def doubling(date: Floats) -> Floats:
    return np.where(date > 0.41, 2.0, 1.0)


def _assets(d: Design, fleets: int, rng: np.random.Generator) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """Each asset's fleet, age as the log begins, window, and the level that multiplies the curves."""
    series = np.repeat(np.arange(fleets), d.assets)
    start = rng.uniform(-d.window / 2, 1 - d.window / 2, len(series)) * (d.window < 1)
    entry, exit_ = np.maximum(start, 0), np.minimum(start + d.window, 1)
    level = np.exp(d.spread * rng.normal(size=len(series)) + d.cohort * entry)
    mean = d.by_age(GRID).mean() * d.by_date(GRID).mean() * (1 + d.burst)
    level *= d.failures / mean / np.bincount(series, level * (exit_ - entry))[series]
    return series, start, entry, exit_, level


def oracle(design: Design, fleets: int, seed: int) -> float:
    """The share of bathtubs placed within 5% by maximum likelihood when told every level and rate."""
    histories, _ = simulate(design, fleets, seed)
    _, _, entry, exit_, level = _assets(design, fleets, np.random.default_rng(seed))
    ages, close = np.linspace(0, 1, 1001), 0
    for fleet in range(fleets):
        own = histories.series == fleet
        use = level[own] @ (np.clip(ages, entry[own, None], exit_[own, None]) - entry[own, None])
        seen = np.searchsorted(np.sort(histories.age[histories.failure_series == fleet]), ages)
        high_until = seen * np.log(3) - 2 * use
        first, last = ages[high_until[:500].argmax()], ages[500 + high_until[500:].argmin()]
        close += bool(abs(first - 0.2) <= 0.05 and abs(last - 0.75) <= 0.05)
    return close / fleets


def simulate(design: Design, fleets: int, seed: int) -> tuple[Histories, Calendar]:
    rng, d = np.random.default_rng(seed), design
    series, start, entry, exit_, level = _assets(d, fleets, rng)
    peak = d.by_age(GRID).max() * d.by_date(GRID).max()
    member = np.repeat(np.arange(len(series)), rng.poisson(level * (exit_ - entry) * peak))
    age = rng.uniform(entry[member], exit_[member])
    kept = rng.uniform(0, peak, len(age)) < d.by_age(age) * d.by_date((age - start[member]) / d.window)
    repeats = rng.geometric(1 / (1 + d.burst), kept.sum())
    member, age = np.repeat(member[kept], repeats), np.repeat(age[kept], repeats)
    age = (
        entry[member]
        + (age - entry[member] + rng.exponential(d.burst_length, len(age))) % (exit_ - entry)[member]
    )
    ages = np.clip(start[:, None] + np.linspace(0, d.window, MONTHS + 1), entry[:, None], exit_[:, None])
    return Histories(fleets, series, entry, exit_, member, age), Calendar(ages, np.arange(len(series)))


def renewals(shape: float, lives: float, fleets: int, seed: int, assets: int = 40) -> Histories:
    """New assets with one Weibull part, watched for `lives` times its scale."""
    ages = np.random.default_rng(seed).weibull(shape, (fleets * assets, int(3 * lives) + 10)).cumsum(axis=1)
    member, _ = seen = np.nonzero(ages < lives)
    series, ones = np.repeat(np.arange(fleets), assets), np.ones(len(ages))
    return Histories(fleets, series, 0 * ones, lives * ones, member, ages[seen])


def has(periods: Periods, period: int, fleets: int) -> Bools:
    return np.isin(np.arange(fleets), periods.series[periods.period == period])


# The designs marked * played no part in choosing the thresholds.
LATE = Design(window=0.4, spread=0.7)
FLEETS = {
    "40 equal assets from new": Design(),
    "40 unequal, late entry": LATE,
    "12 very unequal, late entry": Design(12, window=0.5, spread=1.0),
    "300 unequal, short windows": Design(300, window=0.1, spread=0.5),
    "20 unequal, long windows*": Design(20, window=0.8, spread=0.5),
    "100 unequal, late entry*": Design(100, window=0.25, spread=0.6),
}
FLAT = FLEETS | {
    "one asset, 60 failures": Design(1, 60),
    "unequal, late, 100 failures": replace(LATE, failures=100),
    "unequal, late, 8,000 failures": replace(LATE, failures=8000),
    "older assets are worse ones": replace(LATE, spread=0.3, cohort=1.5),
    "5 very unequal, late entry*": Design(5, 300, window=0.3, spread=1.2),
    "repeated orders": replace(LATE, burst=2),
    "clusters": replace(LATE, burst=2, burst_length=0.005),
    "one asset, clusters": Design(1, 200, burst=2, burst_length=0.003),
    "seasons": replace(LATE, by_date=lambda date: 1 + 0.5 * np.sin(10 * np.pi * date)),
}
OTHERS = {
    "ω ∝ age": replace(LATE, by_age=lambda age: age),
    "ω ∝ √age": replace(LATE, by_age=np.sqrt),
    "ω ∝ age², 8,000 failures": replace(LATE, failures=8000, by_age=np.square),
    "ω ∝ √age, assets of one age": Design(spread=0.3, by_age=np.sqrt),
    "ω doubles gradually, assets of one age": Design(spread=0.3, by_age=lambda age: 1 + age),
    "gradual fall": replace(LATE, by_age=lambda age: 1 + 5 * np.exp(-8 * age)),
    "threefold fall at 80% of life": replace(LATE, by_age=lambda age: np.where(age > 0.8, 1.0, 3.0)),
    "threefold rise at 10% of life": replace(LATE, by_age=lambda age: np.where(age > 0.1, 3.0, 1.0)),
    "calendar doubling": replace(LATE, by_date=doubling),
    "calendar drift to threefold": replace(LATE, by_date=lambda date: 1 + 2 * date),
    "calendar doubling and bathtub": replace(LATE, by_date=doubling, by_age=bathtub),
    "calendar doubling, assets of one age": Design(by_date=doubling),
}


def accuracy(fleets: int, seed: int) -> None:
    print("| Flat fleet | False period | False shift |\n|---|---|---|")
    for name, design in FLAT.items():
        periods, shifts = flow_periods(*simulate(design, fleets, seed))
        false = has(periods, 0, fleets) | has(periods, 2, fleets)
        print(f"| {name} | {false.mean():.1%} | {len(set(shifts.series)) / fleets:.1%} |")
    series = np.repeat(np.arange(fleets), 100)
    periods = hazard_periods(
        Lives.of(np.random.default_rng(seed).exponential(size=len(series)), series=series)
    )
    print(f"| 100 exponential lives | {(has(periods, 0, fleets) | has(periods, 2, fleets)).mean():.1%} | |")

    print("\n| Bathtub | Both within 5% | Oracle | Boundary covered | Shift not marked confounded |")
    print("|---|---|---|---|---|")
    for name, design in FLEETS.items():
        periods, shifts = flow_periods(*simulate(replace(design, by_age=bathtub), fleets, seed))
        p = periods.only(periods.period == 1)
        close = (abs(p.age_from - 0.2) <= 0.05) & (abs(p.age_to - 0.75) <= 0.05)
        lo, hi = np.array([p.age_from_lo, p.age_to_lo]), np.array([p.age_from_hi, p.age_to_hi])
        truth = np.array([[0.2], [0.75]])
        covered = ((lo <= truth) & (truth <= hi))[np.isfinite(lo)].mean()
        shifted = len(set(shifts.series[~shifts.confounded])) / fleets
        best = oracle(replace(design, by_age=bathtub), fleets, seed)
        print(f"| {name} | {close.mean():.1%} | {best:.1%} | {covered:.1%} | {shifted:.1%} |")

    print("\n| Truth | Run-in | Wear-out | Shift | Confounded |\n|---|---|---|---|---|")
    results = {name: flow_periods(*simulate(design, fleets, seed)) for name, design in OTHERS.items()}
    for shape, lives in ((3, 1.5), (2, 4), (5, 3), (3, 15)):
        name = f"renewed part, shape {shape}, {lives} lives"
        results[name] = flow_periods(renewals(shape, lives, fleets, seed))
    for name, (periods, shifts) in results.items():
        counts = (periods.period == 0).sum(), (periods.period == 2).sum(), len(set(shifts.series))
        shares = (*counts, len(set(periods.series[periods.confounded])))
        print(f"| {name} | " + " | ".join(f"{count / fleets:.1%}" for count in shares) + " |")


def speed(seed: int) -> None:
    for size, assets in ((1, 10_000), (100, 100), (1000, 100), (10_000, 1)):
        for name, curve in (("flat", LATE.by_age), ("bathtub", bathtub)):
            design = replace(LATE, assets=assets, failures=1_000_000 // size, by_age=curve)
            histories, calendar = simulate(design, size, seed)
            began = time.process_time()
            flow_periods(histories, calendar if assets > 1 else None)
            print(f"{size} {name} series of {assets} assets: {time.process_time() - began:.2f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fleets", type=int, default=400)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--speed", action="store_true")
    options = parser.parse_args()
    if options.speed:
        speed(options.seed)
    else:
        accuracy(options.fleets, options.seed)

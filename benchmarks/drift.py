"""Coverage and speed of remaining life, on synthetic data: python benchmarks/drift.py"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
import polars as pl

from estimators.arrays import Bools, Floats
from estimators.drift.crossing import crossing_ages, trend
from estimators.drift.fit import fit_paths
from estimators.drift.jumps import with_steps
from estimators.drift.readings import Readings
from estimators.life.fit import fit
from estimators.life.laws import Weibull
from estimators.life.lives import Lives
from estimators.life.remaining import remaining

LIMIT, NOISE, STEPS = 10.0, 0.15, 1200
# The share of the way to the limit, by the share of the life gone; and the wandering over a life.
KINDS: dict[str, tuple[Callable[[Floats], Floats], float]] = {
    "linear": (lambda t: t, 0),
    "quadratic": (lambda t: 0.3 * t + 0.7 * t**2, 0),
    "cubic": (lambda t: 0.5 * t + 0.5 * t**3, 0),
    "slowing": (lambda t: np.log1p(2 * t) / np.log(3), 0),
    "exponential": (lambda t: np.expm1(3 * t) / np.expm1(3), 0),
    "random walk": (lambda t: t, 1.0),
}


def simulated(kind: str, paths: int, count: int, seed: int) -> tuple[Floats, Floats, Floats]:
    """Ages and values read over 40% to 80% of each life, and the true age at the limit."""
    random, (shape, wander) = np.random.default_rng(seed), KINDS[kind]
    gone = np.linspace(0, 2, STEPS + 1)
    walk = np.cumsum(random.normal(0, wander * np.sqrt(gone[1]), (paths, len(gone))), axis=1)
    true = LIMIT * shape(gone) + walk
    crossed = (true >= LIMIT).argmax(axis=1)
    last = np.minimum(random.uniform(0.4, 0.8, paths) * STEPS / 2, crossed - 1)
    read = np.round(last[:, None] * np.linspace(0, 1, count)).astype(int)
    life = random.lognormal(np.log(5000), 0.3, paths)
    value = np.take_along_axis(true, read, axis=1) + random.normal(0, NOISE, read.shape)
    return gone[read] * life[:, None], value, gone[crossed] * life


def forecast(age: Floats, value: Floats, peers: int) -> tuple[Floats, Bools]:
    """The three ages at the limit, and whether drift towards it was found."""
    paths, count = age.shape
    readings = Readings.of(np.repeat(np.arange(paths), count), age.ravel(), value.ravel())
    limit = np.full(paths, LIMIT)
    fits = fit_paths(readings, np.arange(paths) // peers, limit * np.nan, limit)
    now = trend(fits)
    return crossing_ages(fits, limit, np.ones(paths)), now.significant & (now.slope > 0)


def drift_coverage(kind: str, count: int, peers: int, paths: int = 1500) -> tuple[float, float, float]:
    """Of the paths given a forecast: their share, the coverage, and the median error as a share of life."""
    age, value, truth = simulated(kind, paths, count, seed=count + peers)
    ages, found = forecast(age, value, peers)
    covered = (ages[:, 0] <= truth) & (truth <= ages[:, 2])
    return found.mean(), covered[found].mean(), np.median(np.abs(ages[:, 1] / truth - 1)[found])


def false_jumps(kind: str, count: int, paths: int = 1500) -> float:
    age, value, _ = simulated(kind, paths, count, seed=3)
    track = np.repeat(np.arange(paths), count)
    rows = pl.DataFrame({"track": track, "age": age.ravel(), "value": value.ravel()})
    return float(with_steps(rows.with_columns(toward=1.0)).filter("jump")["track"].n_unique() / paths)


def age_coverage(shape: float, failures: int, age_seen: bool, series: int = 1000, parts: int = 5) -> float:
    """Each series has a Weibull fit to its own lives, and parts caught at a random moment."""
    random = np.random.default_rng(failures)
    lives = 1000 * random.weibull(shape, (series, failures))
    found = fit(Weibull, Lives.of(lives.ravel(), series=np.repeat(np.arange(series), failures)))
    ends = np.cumsum(1000 * random.weibull(shape, (series * parts, 100)), axis=1)
    now = random.uniform(5000, 10_000, series * parts)
    age = now - np.where(ends < now[:, None], ends, 0).max(axis=1)
    truth = np.where(ends >= now[:, None], ends, np.inf).min(axis=1) - now
    seen = age if age_seen else np.full_like(age, 200)
    kept = age >= seen
    owner, unseen = np.repeat(np.arange(series), parts), (now - seen) * (not age_seen)
    counts = np.full(series, float(failures))
    left = remaining(found.law, found.covariance, counts, owner[kept], seen[kept], unseen[kept], seen[kept])
    return float(((left.lo <= truth[kept]) & (truth[kept] <= left.hi)).mean())


def seconds_for(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    print("path, readings: found / covered / error, alone and among 15; false jumps")
    for kind in KINDS:
        for count in (5, 12, 60):
            cells = [" / ".join(f"{x:.1%}" for x in drift_coverage(kind, count, peers)) for peers in (1, 15)]
            print(f"{kind}, {count}:", *cells, f"{false_jumps(kind, count):.1%}", sep=" | ")
    flat = np.random.default_rng(1).normal(5, NOISE, (3000, 12))
    print(f"no drift, found rising: {forecast(np.tile(np.arange(12.0), (3000, 1)), flat, 15)[1].mean():.1%}")
    print("Weibull shape, failures: covered with the age known, and a lower bound")
    for shape in (0.8, 3):
        for failures in (5, 30):
            print(
                f"{shape}, {failures}:",
                *(f"{age_coverage(shape, failures, seen):.1%}" for seen in (True, False)),
            )

    age, value, _ = simulated("linear", 10_000, 60, seed=1)
    print(f"10,000 paths of 60 readings: {seconds_for(partial(forecast, age, value, 100)):.2f} s")
    law, ages = (
        Weibull(np.full(1000, 2.0), np.full(1000, 1000.0)),
        np.random.default_rng(1).uniform(0, 2000, 100_000),
    )
    covariance, series = np.tile(0.01 * np.eye(2), (1000, 1, 1)), np.repeat(np.arange(1000), 100)
    unseen = 5000.0 * (np.arange(100_000) % 10 == 0)
    work = partial(remaining, law, covariance, np.full(1000, 50.0), series, ages, unseen, ages)
    print(f"100,000 parts in 1,000 series: {seconds_for(work):.2f} s")


if __name__ == "__main__":
    main()

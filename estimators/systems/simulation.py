"""Monte Carlo estimates for a system of any life and repair laws, with their intervals."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri, stdtrit

from estimators.arrays import Bools, Floats
from estimators.systems.history import Runs
from estimators.systems.structure import Part, SystemModelError, blocks_of, check_private

MAX_RUNS = 10_000_000
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Estimate:
    """A mean over runs. With no scatter between runs, a mean has no interval."""

    value: float
    lo: float | None
    hi: float | None
    sd: float  # of one run


@dataclass(frozen=True)
class Simulation:
    """With no time there is only `mttf`; availability needs a block that is repaired."""

    first_failures: Floats
    reliability: Estimate | None = None
    mttf: Estimate | None = None
    mean_availability: Estimate | None = None
    availability_at_end: Estimate | None = None
    stoppages: Estimate | None = None


def simulate(
    system: Part,
    time: float | None = None,
    *,
    runs: int = 10_000,
    crews: int | None = None,
    seed: int = 0,
    confidence: float = 0.95,
) -> Simulation:
    """Every run starts with new blocks, and a repair makes a block new."""
    check_private(system)
    _check_confidence(confidence)
    if not 2 <= runs <= MAX_RUNS:
        raise SystemModelError("runs", f"must be from 2 to {MAX_RUNS:,}")
    if time is not None and not 0 < time < math.inf:
        raise SystemModelError("time", "must be above 0 and finite")
    if seed < 0 or (crews is not None and crews < 1):
        raise SystemModelError(
            *(("seed", "must be 0 or more") if seed < 0 else ("crews", "must be 1 or more"))
        )
    random, blocks = np.random.default_rng(seed), blocks_of(system)
    batch = max(1, _CELLS_AT_ONCE // len(blocks))
    played = [
        Runs(system, min(batch, runs - done), crews, random).play(time or math.inf)
        for done in range(0, runs, batch)
    ]
    first = np.concatenate([each.first_failure for each in played])
    survived = _share(np.isinf(first), confidence)
    if not any(block.life for block in blocks):
        return Simulation(first, survived)
    if time is None:
        return Simulation(first, mttf=_mean(first, confidence) if np.isfinite(first).all() else None)
    if not any(block.repair for block in blocks):
        return Simulation(first, survived)
    return Simulation(
        first,
        survived,
        mean_availability=_mean(1 - np.concatenate([each.downtime for each in played]) / time, confidence, 1),
        availability_at_end=_share(np.concatenate([each.up_at_end for each in played]), confidence),
        stoppages=_mean(np.concatenate([each.stoppages for each in played]), confidence),
    )


def runs_needed(sd: float, precision: float, confidence: float = 0.95) -> int:
    """n = (z·σ/ε)², for an interval of ± `precision` around a mean."""
    _check_confidence(confidence)
    for name, value in (("sd", sd), ("precision", precision)):
        if not 1e-75 < value < 1e75:
            raise SystemModelError(name, "must be above 0 and finite")
    return math.ceil(float(ndtri((1 + confidence) / 2) * sd / precision) ** 2)


def _check_confidence(confidence: float) -> None:
    if not 0 < confidence < 1:
        raise SystemModelError("confidence", "must lie between 0 and 1")


def _mean(values: Floats, confidence: float, most: float = math.inf) -> Estimate:
    mean, sd = float(values.mean()), float(values.std(ddof=1))
    half = float(stdtrit(len(values) - 1, (1 + confidence) / 2)) * sd / math.sqrt(len(values))
    return (
        Estimate(mean, max(0, mean - half), min(most, mean + half), sd)
        if sd
        else Estimate(mean, None, None, 0)
    )


def _share(held: Bools, confidence: float) -> Estimate:
    """Clopper and Pearson's interval."""
    yes, no, tail = int(held.sum()), int((~held).sum()), (1 - confidence) / 2
    lo = float(betaincinv(yes, no + 1, tail)) if yes else 0.0
    hi = float(betaincinv(yes + 1, no, 1 - tail)) if no else 1.0
    return Estimate(yes / len(held), lo, hi, math.sqrt(yes * no) / len(held))

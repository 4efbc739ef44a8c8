"""Cyclic duty: equipment that also fails on being switched on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from estimators.arrays import Bools, Floats, Ints, count_by, ratio, sum_by
from estimators.normal import Z95
from estimators.status import Status, Statuses, require

NOT_SEPARABLE = "not_separable"
FEWEST_FAILURES = 10
FEWEST_MEMBERS = 3
# With a larger standard error, the share of failures due to starts could be anything from none to all.
MOST_SHARE_ERROR = 0.5


def cyclic_failure_rate(
    omega_on: ArrayLike,
    omega_off: ArrayLike,
    q: ArrayLike,
    running: ArrayLike,
    idle: ArrayLike,
    starts: ArrayLike,
) -> Floats:
    """ω = ω_on + ω_off·t_off / T + q·starts / T, per unit of the running time T."""
    return np.asarray(np.add(omega_on, ratio(np.multiply(omega_off, idle) + np.multiply(q, starts), running)))


@dataclass(frozen=True)
class SwitchOn:
    """By series; NaN unless `status` is ok. `start_share` is the share of failures due to starts."""

    status: Statuses
    q: Floats
    q_lo: Floats
    q_hi: Floats
    omega_on: Floats
    start_share: Floats


def switch_on_failures(series: Ints, counts: Ints, running: Floats, starts: Floats, size: int) -> SwitchOn:
    """countᵢ ~ Poisson(ω_on·runningᵢ + q·startsᵢ), with the interval widened for overdispersion.

    Given the total, only the share of failures due to starts is unknown, and its likelihood is concave.
    """
    for name, values in {"counts": counts, "running": running, "starts": starts}.items():
        require(np.isfinite(values) & (values >= 0), name, values, "finite and not negative")
    used = running + starts > 0
    series, counts, running, starts = series[used], counts[used], running[used], starts[used]
    n, all_running, all_starts = (sum_by(series, values, size) for values in (counts, running, starts))
    by_use = ratio(running, all_running[series], 0)
    tilt = ratio(starts, all_starts[series], 0) - by_use

    def chance(share: Floats) -> Floats:
        return np.maximum(by_use + share[series] * tilt, 1e-300)

    def height(share: Floats) -> Floats:
        return sum_by(series, xlogy(counts, chance(share)), size)

    none, every = np.zeros(size), np.ones(size)
    with np.errstate(all="ignore"):
        share = _edge(lambda at: sum_by(series, counts * tilt / chance(at), size) > 0, none, every)
        due, members = n[series] * chance(share), count_by(series, size)
        dispersion = np.fmax(ratio(sum_by(series, (counts - due) ** 2 / due, size), members - 2), 1)
        floor = height(share) - dispersion * Z95**2 / 2
        least, most = (_edge(lambda at: height(at) >= floor, share, end) for end in (none, every))
        # The share and the total are independent, so their errors add in squares.
        counting = Z95 * np.sqrt(dispersion / n) * share
        lo = share * np.exp(-np.hypot(np.log(share / least), counting / share))
        hi = share + np.hypot(most - share, counting)
        information = n * sum_by(series, tilt**2 / chance(every / 2), size) / dispersion

    separable = (members >= FEWEST_MEMBERS) & (all_starts > 0) & (all_running > 0)
    separable &= (information > MOST_SHARE_ERROR**-2) & ((least > 0) | (most < 1))
    status = np.select(
        [n < FEWEST_FAILURES, ~separable], [Status.TOO_FEW_FAILURES.value, NOT_SEPARABLE], Status.OK.value
    )
    valid = np.where(status == Status.OK, 1, np.nan)
    per_start = valid * ratio(n, all_starts)
    q, q_lo, q_hi = (per_start * part for part in (share, np.nan_to_num(lo), hi))
    return SwitchOn(status, q, q_lo, q_hi, valid * (1 - share) * ratio(n, all_running), valid * share)


def _edge(holds: Callable[[Floats], Bools], inside: Floats, end: Floats) -> Floats:
    """The farthest point from `inside` toward `end` at which `holds`, by bisection."""
    outside = end
    for _ in range(34):
        middle = (inside + outside) / 2
        good = holds(middle)
        inside, outside = np.where(good, middle, inside), np.where(good, outside, middle)
    return np.where(outside == end, end, inside)

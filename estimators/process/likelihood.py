"""The likelihood that all the models share: intensity = level × the member's own factor × a form.

The factors are gamma with mean 1 and a variance, the spread, which is 0 for equal assets:
ℓ = Σ ln intensity + Σᵢ [Σ_{j<nᵢ} ln(1 + j·spread) − (nᵢ + 1/spread)·ln(1 + mᵢ·spread)] (Lawless, 1987).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimators.arrays import Bools, Floats, Ints, count_by, max_by, spread, sum_by
from estimators.process.ascent import Slopes, ascend

MOST_SPREAD = 100.0

# Given masks of series and of members and the form's parameters by series, a form returns its log summed
# over each series' failures, and its integral over each member's window, both with derivatives.
Form = Callable[[Bools, Bools, Floats], tuple[Slopes, Slopes]]
# Start, least and greatest value: numbers, or arrays by series.
Parameter = tuple[Floats | float, Floats | float, Floats | float]


@dataclass(frozen=True)
class Counts:
    """Failures by member, and which series have unequal members."""

    series: Ints
    counts: Ints
    unequal: Bools

    @cached_property
    def failures(self) -> Floats:
        return sum_by(self.series, self.counts, len(self.unequal))

    @cached_property
    def tally(self) -> tuple[Ints, Ints, Floats]:
        """For each unequal series and each j, how many members have more than j failures."""
        kept = self.unequal[self.series]
        series, counts = self.series[kept], self.counts[kept]
        rows = np.maximum(max_by(series, counts.astype(np.float64) + 1, len(self.unequal)), 0).astype(
            np.int64
        )
        owner, j = spread(rows)
        ends = np.cumsum(rows)
        up_to = np.cumsum(count_by((ends - rows)[series] + counts, len(owner)))
        return owner, j, (up_to[ends[owner] - 1] - up_to).astype(np.float64)


@dataclass(frozen=True)
class Maximum:
    """By series, with the form's parameters along the first axis."""

    form: Floats
    form_variance: Floats
    log_level: Floats
    spread: Floats
    log_likelihood: Floats
    converged: Bools


def maximise(
    data: Counts,
    form: Form,
    parameters: Sequence[Parameter],
    wanted: Bools,
    first_spread: Floats,
    tolerance: float = 1e-12,
) -> Maximum:
    size = len(wanted)
    level = (0.0, -30.0 * data.unequal, 30.0 * data.unequal)
    every = [level, *parameters, (first_spread, 0.0, MOST_SPREAD * data.unequal)]
    start, lowest, highest = (np.array([np.broadcast_to(p[i], size) for p in every]) for i in range(3))
    log_level = np.full(size, np.nan)

    def slopes(chosen: Bools, trial: Floats) -> Slopes:
        point = np.zeros_like(start)
        point[:, chosen] = trial
        members = chosen[data.series]
        logs, integrals = form(chosen, members, point[1:-1])
        result, log_level[chosen] = _slopes(data, chosen, members, trial, logs, integrals)
        return result

    top = ascend(slopes, start, (lowest, highest), wanted, tolerance)
    return Maximum(top.point[1:-1], top.variance[1:-1], log_level, top.point[-1], top.value, top.converged)


def _slopes(
    data: Counts, chosen: Bools, members: Bools, point: Floats, logs: Slopes, integrals: Slopes
) -> tuple[Slopes, Floats]:
    """The first parameter is ln(expected / observed failures): 0 for equal assets, whatever the form."""
    place = np.cumsum(chosen) - 1
    series, n, size = place[data.series[members]], data.failures[chosen], point.shape[1]

    def total(values: Floats) -> Floats:
        sums = [sum_by(series, row, size) for row in values.reshape(values.size // len(series), len(series))]
        return np.array(sums).reshape(*values.shape[:-1], size)

    whole = total(integrals[0])
    mean = total(integrals[1]) / whole
    covariance = total(integrals[2]) / whole - mean * mean[:, None]
    log_level = point[0] + np.log(n / whole)
    value = logs[0] + n * log_level
    gradient, hessian = np.zeros_like(point), np.zeros((len(point), *point.shape))
    gradient[1:-1] = logs[1] - n * mean
    hessian[1:-1, 1:-1] = logs[2] - n * covariance
    unequal = data.unequal[chosen]
    value -= n * ~unequal
    if not unequal.any():
        return (value, gradient, hessian), log_level

    kept = unequal[series]
    series, counts = series[kept], data.counts[members][kept]
    level, centre, v = np.exp(log_level)[series], mean[:, series], point[-1, series]
    m, m1, m2 = (level * part[..., kept] for part in integrals)
    m2 = (
        m2
        - m1 * centre[:, None]
        - m1[:, None] * centre
        + m * (centre * centre[:, None] - covariance[..., series])
    )
    m1 = np.concatenate([m[None], m1 - m * centre])
    shrink = 1 / (1 + m * v)
    factor = (1 + counts * v) * shrink
    phi, phi1, phi2 = _log1p_over(m * v)

    owner, j, more = data.tally
    rows = chosen[owner]
    owner, j, more = place[owner[rows]], j[rows], more[rows]
    grown = 1 + j * point[-1, owner]

    value += sum_by(owner, more * np.log(grown), size) + total(counts * np.log(shrink) - m * phi)
    pull = total(factor * m1)
    gradient[0] = n * unequal
    gradient[:-1] -= pull
    gradient[-1] = sum_by(owner, more * j / grown, size) - total(counts * m * shrink + m**2 * phi1)
    hessian[:-1, :-1] += total(factor * v * shrink * m1 * m1[:, None])
    hessian[1:-1, 1:-1] -= total(factor * m2)
    hessian[0, :-1] -= pull
    hessian[1:-1, 0] -= pull[1:]
    hessian[-1, :-1] = hessian[:-1, -1] = total((m - counts) * shrink**2 * m1)
    hessian[-1, -1] = total(counts * (m * shrink) ** 2 - m**3 * phi2)
    hessian[-1, -1] -= sum_by(owner, more * (j / grown) ** 2, size)
    return (value, gradient, hessian), log_level


def _log1p_over(x: Floats) -> Slopes:
    """ln(1 + x) / x and its derivatives, by their series near zero."""
    small = x < 1e-3
    value = np.where(small, 1 - x * (1 / 2 - x * (1 / 3 - x * (1 / 4 - x / 5))), np.log1p(x) / x)
    first = np.where(small, -1 / 2 + x * (2 / 3 - x * (3 / 4 - x * 4 / 5)), (1 / (1 + x) - value) / x)
    second = np.where(small, 2 / 3 - x * (3 / 2 - x * 12 / 5), -(1 / (1 + x) ** 2 + 2 * first) / x)
    return value, first, second

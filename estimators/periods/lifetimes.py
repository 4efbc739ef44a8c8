"""Life periods of λ(t), for series of lives."""

from dataclasses import replace

import numpy as np

from estimators.arrays import Bools, Floats, max_by, min_by, ratio, sum_by
from estimators.life.lives import Lives
from estimators.periods.cells import Cells
from estimators.periods.grid import age_edges, batches, bin_of, tally
from estimators.periods.labels import label
from estimators.periods.results import Periods, Totals, period_rows, single_periods
from estimators.periods.steps import Search, find_steps

_SEARCH = Search(penalty=11, bursty=False)


def hazard_periods(lives: Lives) -> Periods:
    lives.check()
    series, size = lives.series, lives.size
    start, end = min_by(series, lives.entry, size), max_by(series, lives.time_upper, size)
    failures, exposure = sum_by(series, lives.count * lives.failed, size), _flat_exposure(lives)
    periods, thin = [], np.isfinite(start)
    for bins, chosen in batches(failures * (exposure > 0), np.ones(size, np.int64)):
        part = _only(lives, chosen)
        failed = part.failed
        ends = part.series[failed], part.time_upper[failed], part.count[failed]
        edges = age_edges(*ends, start[chosen], end[chosen], bins)
        totals = _totals(part, edges, ratio(failures, exposure)[chosen])
        ones, no = np.ones(part.size), np.zeros(part.size, bool)
        cells = Cells(part.size, np.arange(part.size), totals.failures, totals.exposure, ones)
        steps = find_steps(cells, _SEARCH)
        periods.append(period_rows(steps, label(steps, edges, no), edges, totals, ones, no).among(chosen))
        thin &= ~chosen
    return Periods.joined([*periods, single_periods(start, end, failures, exposure).only(thin)])


def _only(lives: Lives, chosen: Bools) -> Lives:
    kept = lives.only(chosen[lives.series] & (lives.count > 0))
    return replace(kept, size=int(chosen.sum()), series=(np.cumsum(chosen) - 1)[kept.series])


def _flat_exposure(lives: Lives) -> Floats:
    """Time at risk, with the part inside a failure's interval as a constant λ expects it (EM)."""
    series, size = lives.series, lives.size
    sure = sum_by(series, lives.count * (lives.time - lives.entry), size)
    failures = sum_by(series, lives.count * lives.failed, size)
    vague = lives.failed & (lives.time_upper > lives.time)
    series, count, width = series[vague], lives.count[vague], (lives.time_upper - lives.time)[vague]
    exposure = sure + sum_by(series, count * width / 2, size)
    for _ in range(50):
        x = np.clip(ratio(failures, exposure, 0)[series] * width, 1e-6, 500)
        exposure = sure + sum_by(series, count * width * (1 / x - 1 / np.expm1(x)), size)
    return exposure


def _totals(lives: Lives, edges: Floats, rate: Floats) -> Totals:
    """A failure inside an interval is spread as a constant λ would spread it, which fakes no change."""
    series, count, width = lives.series, lives.count, np.diff(edges, axis=1)
    exposure = np.zeros(width.shape)
    for age, sign in ((lives.time, 1), (lives.entry, -1)):
        column = bin_of(edges, series, age)
        ending = tally(series, column, width.shape, count)
        beyond = ending.sum(axis=1, keepdims=True) - np.cumsum(ending, axis=1)
        partly = tally(series, column, width.shape, count * (age - edges[series, column]))
        exposure += sign * (beyond * width + partly)
    vague = lives.failed & (lives.time_upper > lives.time)
    failures = tally(series, bin_of(edges, series, lives.time), width.shape, count * (lives.failed & ~vague))

    series, count, lo, hi = series[vague], count[vague], lives.time[vague], lives.time_upper[vague]
    hazard = rate[series]
    outlive, inside = np.exp(-hazard * (hi - lo)), -np.expm1(-hazard * (hi - lo))
    for each in range(width.shape[1] if len(series) else 0):
        left, right = (np.clip(edges[series, each + side], lo, hi) - lo for side in (0, 1))
        mass = -np.exp(-hazard * left) * np.expm1(-hazard * (right - left))
        failures[:, each] += sum_by(series, count * mass / inside, lives.size)
        at_risk = (mass / hazard - outlive * (right - left)) / inside
        exposure[:, each] += sum_by(series, count * at_risk, lives.size)
    exposure = np.maximum(exposure, 0)
    return Totals(failures, exposure, exposure)

"""Life periods of ω(t), and level shifts, for series of repaired assets."""

from dataclasses import replace

import numpy as np

from estimators.arrays import Bools, Floats, Ints, count_by, is_first, max_by, min_by, ratio, sum_by
from estimators.flow.histories import Histories
from estimators.periods.calendar import Axes, Calendar, attribute
from estimators.periods.cells import Cells, free_fit, level_shape
from estimators.periods.gradual import age_scales, own_trend, smooth_gain
from estimators.periods.grid import age_edges, batches, bin_of, overlap, tally
from estimators.periods.labels import label, rose_early
from estimators.periods.renewal import renewal_start_up
from estimators.periods.results import (
    Periods,
    Shifts,
    Totals,
    no_shifts,
    period_rows,
    shift_rows,
    single_periods,
)
from estimators.periods.steps import Search, Steps, find_steps

# Failures of one asset within a slot this share of its mean gap are one incident.
_SLOT = 0.1
_PENALTY = 10
# χ² of a trend within assets (p = 0.005): without one, the older assets may just be worse ones.
_OWN_TREND = 7.9
# About what a step gains on a smooth curve merely by choosing its place.
_FREE_PLACE = 3.0


def flow_periods(
    histories: Histories, calendar: Calendar | None = None, kind: Ints | None = None
) -> tuple[Periods, Shifts]:
    """`kind` numbers groups of members, each within one series, whose rates are not expected to agree."""
    h, size = histories, histories.size
    start, end = min_by(h.series, h.entry, size), max_by(h.series, h.exit, size)
    incidents = _incidents(h)
    kind = h.series if kind is None else kind
    periods, shifts, thin = [], [no_shifts()], np.isfinite(start)
    for bins, chosen in batches(sum_by(h.failure_series, incidents > 0, size), count_by(h.series, size)):
        members = chosen[h.series]
        failures = members[h.member]
        part = Histories(
            int(chosen.sum()),
            (np.cumsum(chosen) - 1)[h.series[members]],
            h.entry[members],
            h.exit[members],
            (np.cumsum(members) - 1)[h.member[failures]],
            h.age[failures],
        )
        ages = None if calendar is None else calendar.ages[calendar.asset[members]]
        found, shifted = _search(part, incidents[failures], kind[members], ages, bins)
        periods.append(found.among(chosen))
        shifts.append(shifted.among(chosen))
        thin &= ~chosen
    periods.append(single_periods(start, end, h.failures.astype(float), h.exposure).only(thin))
    return Periods.joined(periods), Shifts.joined(shifts)


def _incidents(h: Histories) -> Floats:
    """Each incident's size, at its first failure. A failure that opens or closes a window is no evidence."""
    entry, exit_ = h.entry[h.member], h.exit[h.member]
    inside = np.flatnonzero((h.age > entry) & (h.age < exit_))
    member = h.member[inside]
    share = (h.age - entry)[inside] / (exit_ - entry)[inside]
    slot = np.floor(share * count_by(member, len(h.series))[member] / _SLOT + 1e-6)
    firsts = np.flatnonzero(is_first(member, slot))
    sizes = np.zeros(len(h.age))
    sizes[inside[firsts]] = np.diff(firsts, append=len(inside))
    return sizes


def _search(
    h: Histories, sizes: Floats, kind: Ints, ages: Floats | None, bins: int
) -> tuple[Periods, Shifts]:
    size, counted, search = h.size, sizes > 0, Search(_PENALTY, max(bins // 16, 2))
    member, series = h.member[counted], h.failure_series[counted]
    start, end = min_by(h.series, h.entry, size), max_by(h.series, h.exit, size)
    edges = age_edges(series, h.age[counted], np.ones(len(member)), start, end, bins)
    scale, shape = _priors(h, member, kind)

    def cells(column: Ints, exposure: Floats) -> Cells:
        failures = tally(member, column[counted], exposure.shape)
        return Cells(size, h.series, failures, exposure * scale[:, None], shape)

    def totals(column: Ints, exposure: Floats, on: Cells, steps: Steps) -> Totals:
        """Every failure counts here, and so the levels are taken again."""
        failures = tally(h.failure_series, column, (size, exposure.shape[1]))
        rates = steps.rate_by_bin()[h.series]
        expected = np.einsum("mb,mb->m", on.exposure, rates)
        expected *= ratio(h.failures, on.total(on.counts), 1)[h.series]
        levels = ratio(count_by(h.member, len(shape)) + shape, expected + shape, 0)
        return Totals(failures, on.total(exposure), on.weighted(levels))

    column, exposure = bin_of(edges, h.failure_series, h.age), overlap(edges[h.series], h.entry, h.exit)
    by_age = cells(column, exposure)
    steps, shifts, confounded = find_steps(by_age, search), no_shifts(), np.zeros(size, bool)
    shifted = np.zeros(size, bool)
    if ages is not None:
        # A failure dated at a month's first midnight belongs to that month.
        nudged = np.minimum(h.age + 1e-9 * (h.exit - h.entry)[h.member], h.exit[h.member])
        month, used = bin_of(ages, h.member, nudged), np.diff(ages, axis=1)
        by_month = cells(month, used)
        steps, dated, confounded = attribute(Axes(by_age, by_month, edges, ages), steps, search)
        shifts = shift_rows(dated, totals(month, used, by_month, dated), confounded)
        shifted = dated.changes > 0
    steps, smooth = _with_gradual(by_age, edges, steps, search, ~shifted)

    weighted = by_age.weighted(free_fit(by_age, search.merge)[1])
    settled: Bools = rose_early(steps, edges, by_age.total(by_age.failures), weighted) & ~smooth
    settled |= renewal_start_up(h, column, _per_use(steps, by_age, exposure, scale), edges)
    # Chance alone puts 1 + _SLOT failures in the incident of a typical failure.
    clumping = ratio(sum_by(h.failure_series, sizes**2, size), sum_by(h.failure_series, sizes, size), 1)
    dispersion = steps.dispersion * np.maximum(clumping / (1 + _SLOT), 1)
    sums = totals(column, exposure, by_age, steps)
    return period_rows(steps, label(steps, edges, settled), edges, sums, dispersion, confounded), shifts


def _with_gradual(
    cells: Cells, edges: Floats, steps: Steps, search: Search, wanted: Bools
) -> tuple[Steps, Bools]:
    """A clear trend with no clear step gets its best one. Also, where a trend fits as well as the steps."""
    scales = age_scales(edges)
    own = np.max([own_trend(cells, scale) ** 2 for scale in scales], axis=0) / steps.dispersion
    gain = smooth_gain(cells, scales, wanted & (own > _OWN_TREND))
    clear = gain > _PENALTY * steps.dispersion
    missed = clear & (steps.changes == 0)
    if missed.any():
        eager = replace(search, penalty=_PENALTY / 2)
        steps = steps.updated(missed, cells.series, find_steps(cells.only(missed), eager))
    return steps, clear & (gain > steps.gain - _FREE_PLACE * steps.changes * steps.dispersion)


def _priors(h: Histories, member: Ints, kind: Ints) -> tuple[Floats, Floats]:
    """Each member's group rate, and its shape: 0 where a failure ends it, which makes its length random."""
    counts, length = count_by(member, len(h.series)).astype(float), h.exit - h.entry
    groups, kind = np.unique(kind, return_inverse=True)
    scale = ratio(sum_by(kind, counts, len(groups)), sum_by(kind, length, len(groups)), 0)[kind]
    shape = level_shape(kind, counts, length, len(groups))
    shape[h.member[h.age >= h.exit[h.member]]] = 0
    return scale, shape


def _per_use(steps: Steps, cells: Cells, exposure: Floats, scale: Floats) -> Steps:
    """The same steps with rates in failures per unit of use, and levels of mean 1."""
    length, levels = exposure.sum(axis=1), steps.levels * scale
    mean = ratio(cells.total(length * levels), cells.total(length), 0)
    expected = (cells.total(exposure * levels[:, None]) * steps.rate_by_bin()).sum(axis=1)
    factor = mean * ratio(cells.total(cells.counts), expected, 0)
    return replace(steps, rates=steps.rates * factor[:, None], levels=ratio(levels, mean[cells.series], 0))

"""Periods and level shifts as rows, with their rates and intervals."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from estimators.arrays import Bools, Floats, Ints, order_by, ratio
from estimators.flow.rate import failure_rate
from estimators.periods.cells import at, between, running
from estimators.periods.labels import LEAST_RATIO, Labels
from estimators.periods.steps import Steps

PERIOD_NAMES = ("run_in", "normal", "wear_out")


@dataclass(frozen=True)
class _Rows:
    series: Ints

    def only(self, rows: Bools | Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def among(self, chosen: Bools) -> Self:
        """Renumbered, from the chosen series to all."""
        return replace(self, series=np.flatnonzero(chosen)[self.series])

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        rows = cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))
        return rows.only(order_by(rows.series))


@dataclass(frozen=True)
class Periods(_Rows):
    """`period` indexes PERIOD_NAMES. The ends of the watched ages have no interval.

    `start_up` marks a normal period that holds an early rise, and `uneven` one that holds other steps.
    """

    period: Ints
    age_from: Floats
    age_from_lo: Floats
    age_from_hi: Floats
    age_to: Floats
    age_to_lo: Floats
    age_to_hi: Floats
    failures: Floats
    exposure: Floats
    omega: Floats
    omega_lo: Floats
    omega_hi: Floats
    confounded: Bools
    start_up: Bools
    uneven: Bools


@dataclass(frozen=True)
class Shifts(_Rows):
    """A shift at the start of month number `month`, counted from the calendar's first."""

    month: Ints
    month_lo: Ints
    month_hi: Ints
    omega_before: Floats
    omega_after: Floats
    failures_before: Floats
    failures_after: Floats
    confounded: Bools


@dataclass(frozen=True)
class Totals:
    """By series and bin. `weighted` is exposure times each member's level, on any scale."""

    failures: Floats
    exposure: Floats
    weighted: Floats

    def within(self, cuts: Ints) -> tuple[Floats, Floats, Floats]:
        """Failures, exposure, and the exposure of average members that is worth as much."""
        failures, exposure, weighted = (
            between(running(values), cuts) for values in (self.failures, self.exposure, self.weighted)
        )
        scale = ratio(exposure.sum(axis=1), weighted.sum(axis=1), 0)[:, None]
        return failures, exposure, np.where(weighted * scale > 0, weighted * scale, exposure)


def period_rows(
    steps: Steps, labels: Labels, edges: Floats, totals: Totals, dispersion: Floats, confounded: Bools
) -> Periods:
    count, labels = steps.changes + 1, _above_normal(steps, labels, totals)
    chosen = np.column_stack([0 * count, labels.first, labels.last, count])
    cuts, lo, hi = (
        np.take_along_axis(each, chosen, axis=1) for each in (steps.cuts, steps.cuts_lo, steps.cuts_hi)
    )
    inner = (chosen > 0) & (chosen < count[:, None])
    ages = at(edges, cuts), np.where(inner, at(edges, lo), np.nan), np.where(inner, at(edges, hi), np.nan)
    failures, exposure, worth = totals.within(cuts)
    segment = np.arange(steps.rates.shape[1])
    normal = (segment >= labels.first[:, None]) & (segment < labels.last[:, None])
    lowest = np.where(normal, steps.rates, np.inf).min(axis=1)
    uneven = ((steps.rates * normal).max(axis=1) > LEAST_RATIO * lowest) & ~labels.start_up

    series, period = kept = np.nonzero(np.diff(chosen, axis=1) > 0)
    ended = series, period + 1
    return Periods(
        series,
        period,
        *(ages[0][kept], ages[1][kept], ages[2][kept]),
        *(ages[0][ended], ages[1][ended], ages[2][ended]),
        failures[kept],
        exposure[kept],
        *_rate(failures[kept], worth[kept], dispersion[series]),
        confounded=(confounded & inner.any(axis=1))[series],
        start_up=labels.start_up[series] & (period == 1),
        uneven=uneven[series] & (period == 1),
    )


def _above_normal(steps: Steps, labels: Labels, totals: Totals) -> Labels:
    """An erratic rate may open or close with a step and yet be no higher there than in between."""
    count = steps.changes + 1
    for _pass in range(2):
        chosen = np.column_stack([0 * count, labels.first, labels.last, count])
        failures, _, worth = totals.within(np.take_along_axis(steps.cuts, chosen, axis=1))
        early, normal, late = ratio(failures, worth, 0).T
        first = np.where(early > LEAST_RATIO * normal, labels.first, 0)
        labels = replace(labels, first=first, last=np.where(late > LEAST_RATIO * normal, labels.last, count))
    return labels


def single_periods(start: Floats, end: Floats, failures: Floats, exposure: Floats) -> Periods:
    """One normal row for each series."""
    size = len(start)
    none, no = np.full(size, np.nan), np.zeros(size, bool)
    omega, lo, hi = _rate(failures, exposure, np.ones(size))
    ages = start, none, none, end, none, none
    return Periods(
        np.arange(size), np.ones(size, np.int64), *ages, failures, exposure, omega, lo, hi, no, no, no
    )


def shift_rows(steps: Steps, totals: Totals, confounded: Bools) -> Shifts:
    failures, _, worth = totals.within(steps.cuts)
    omega = ratio(failures, worth)
    before, after = omega[:, :-1], omega[:, 1:]
    series, step = np.nonzero(np.maximum(before, after) > LEAST_RATIO * np.minimum(before, after))
    ended, begun = (series, step), (series, step + 1)
    months = steps.cuts[begun], steps.cuts_lo[begun], steps.cuts_hi[begun]
    sides = omega[ended], omega[begun], failures[ended], failures[begun]
    return Shifts(series, *months, *sides, confounded[series])


def no_shifts() -> Shifts:
    whole, real = np.zeros(0, np.int64), np.zeros(0)
    return Shifts(whole, whole, whole, whole, real, real, real, real, np.zeros(0, bool))


def _rate(failures: Floats, exposure: Floats, dispersion: Floats) -> tuple[Floats, Floats, Floats]:
    """The exact Poisson interval, of failures / dispersion independent events."""
    rate = failure_rate(failures / dispersion, exposure / dispersion)
    return ratio(failures, exposure), rate.lo, rate.hi

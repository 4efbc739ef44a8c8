"""The product-limit estimate of P(t), with late entry, and what is read from it."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import (
    Floats,
    Ints,
    cumsum_within,
    is_first,
    is_last,
    max_by,
    min_by,
    order_by,
    previous_within,
    ratio,
    sum_by,
    thinned,
)
from estimators.life.lives import Lives
from estimators.normal import Z95


@dataclass(frozen=True)
class SurvivalCurves:
    """A row for each age at which lives ended; `density` and `hazard` are since the previous row."""

    series: Ints
    age: Floats
    at_risk: Floats
    survival: Floats
    lo: Floats
    hi: Floats
    density: Floats
    hazard: Floats


@dataclass(frozen=True)
class ObservedLives:
    """By series. `mean_life` needs a curve that falls to zero; `t90` and `t50` one that falls so far."""

    lives: Floats
    ended: Floats
    first_entry: Floats
    mean_life: Floats
    mean_life_at_least: Floats
    t90: Floats
    t50: Floats


def kaplan_meier(lives: Lives, most_rows: int | None = None) -> SurvivalCurves:
    """Intervals are Greenwood's on the log-log scale."""
    lives.check()
    series, age, at_risk, ended, exposure = _risk_table(lives)
    left = at_risk - ended
    emptied = cumsum_within(series, left <= 0) > 0
    log_survival = cumsum_within(series, np.log(np.where(left > 0, left / at_risk, 1)))
    greenwood = cumsum_within(series, ratio(ended, at_risk * left, 0))

    keep = slice(None) if most_rows is None else np.flatnonzero(thinned(series, most_rows))
    emptied, log_survival, greenwood = emptied[keep], log_survival[keep], greenwood[keep]
    survival = np.where(emptied, 0, np.exp(log_survival))
    power = np.where(emptied, np.nan, np.exp(Z95 * ratio(np.sqrt(greenwood), -log_survival)))
    lo, hi = np.exp(log_survival * power), np.exp(log_survival / power)

    ended_so_far = cumsum_within(series, ended)[keep]
    series, age, exposure = series[keep], age[keep], exposure[keep]
    width = age - previous_within(series, age, min_by(lives.series, lives.entry, lives.size)[series])
    density = ratio(previous_within(series, survival, 1) - survival, width)
    hazard = ratio(
        ended_so_far - previous_within(series, ended_so_far, 0),
        exposure - previous_within(series, exposure, 0),
    )
    return SurvivalCurves(series, age, at_risk[keep], survival, lo, hi, density, hazard)


def _risk_table(lives: Lives) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """At each age at which lives ended: series, age, at risk, ended, and exposure so far."""
    late = lives.entry > 0
    from_new = sum_by(lives.series, lives.count * ~late, lives.size)
    series = np.concatenate([lives.series, lives.series[late], np.arange(lives.size)])
    # A life that ends at age zero was at risk then, so entries at zero come before everything, as one row.
    age = np.concatenate([lives.time, lives.entry[late], np.full(lives.size, -1.0)])
    order = order_by(series, age)
    series, age = series[order], age[order]
    joins = np.concatenate([-lives.count, lives.count[late], from_new])[order]
    # One that ends as it enters later on was never at risk.
    watched = (lives.time > lives.entry) | (lives.entry == 0)
    ends = np.concatenate([lives.count * lives.failed * watched, np.zeros(len(age) - len(late))])[order]

    at_risk = previous_within(series, cumsum_within(series, joins), 0)
    reached = np.maximum(age, 0)
    exposure = cumsum_within(series, at_risk * (reached - previous_within(series, reached, reached)))
    first = np.flatnonzero(is_first(series, age))
    ended = sum_by(np.cumsum(is_first(series, age)) - 1, ends, len(first))
    rows = first[ended > 0]
    return series[rows], age[rows], at_risk[rows], ended[ended > 0], exposure[rows]


def observed_lives(lives: Lives) -> ObservedLives:
    curves = kaplan_meier(lives)
    return read_from_curves(lives, curves.series, curves.age, curves.age, curves.survival)


def read_from_curves(
    lives: Lives, series: Ints, age_from: Floats, age: Floats, survival: Floats
) -> ObservedLives:
    """From curves that fall to `survival` somewhere from `age_from` to `age`."""
    size = lives.size
    fall = previous_within(series, survival, 1) - survival
    last = is_last(series)
    surviving = np.ones(size)
    surviving[series[last]] = survival[last]
    oldest = np.maximum(max_by(lives.series, lives.time, size), 0)
    area = sum_by(series, fall * age_from, size) + surviving * oldest

    def outlived_by(share: float) -> Floats:
        reached = survival <= share + 1e-12
        first = min_by(series[reached], age[reached], size)
        return np.where(np.isfinite(first), first, np.nan)

    first_entry = min_by(lives.series, lives.entry, size)
    return ObservedLives(
        lives=sum_by(lives.series, lives.count, size),
        ended=sum_by(lives.series, lives.count * lives.failed, size),
        first_entry=np.where(np.isfinite(first_entry), first_entry, np.nan),
        mean_life=np.where(surviving == 0, sum_by(series, fall * (age_from + age) / 2, size), np.nan),
        mean_life_at_least=area,
        t90=outlived_by(0.9),
        t50=outlived_by(0.5),
    )

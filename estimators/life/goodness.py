"""A chi-square test of a fitted law that allows for censoring, late entry and the fitting itself.

Failures seen in each class of age are set against the fitted hazard summed over the lives at risk
(Akritas; Hjort). What the parameters could explain is projected out (Dzhaparidze and Nikulin), which
leaves classes − parameters degrees of freedom.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtrc

from estimators.arrays import (
    Floats,
    Ints,
    count_by,
    cumsum_within,
    is_first,
    is_last,
    order_by,
    previous_within,
    rank_within,
    ratio,
    sum_by,
)
from estimators.life.fit import LifeFit
from estimators.life.laws import Law
from estimators.life.sample import Sample

FEWEST_FAILURES = 20
# The share of failures known only to an interval up to which their middles may stand for them.
_MOST_IN_INTERVALS = 0.02
_MOST_CLASSES = 10
_EXACT_AT_ENDS = 30


@dataclass(frozen=True)
class RiskSteps:
    """Steps of age, each from the previous `age` of its series or from 0, for the testable series."""

    series: Ints
    age: Floats
    at_risk: Floats
    failures: Floats

    @classmethod
    def of(cls, sample: Sample) -> Self:
        lives = sample.lives
        vague = sum_by(lives.series, lives.count * (lives.time_upper > 1.01 * lives.time), lives.size)
        testable = (sample.failures >= FEWEST_FAILURES) & (vague <= _MOST_IN_INTERVALS * sample.failures)
        ends = np.flatnonzero(testable[lives.series])
        late = ends[lives.entry[ends] > 0]
        series = np.concatenate([lives.series[ends], lives.series[late]])
        age = np.concatenate([(lives.time + lives.time_upper)[ends] / 2, lives.entry[late]])
        leaving = np.concatenate([lives.count[ends], -lives.count[late]])
        failed = np.concatenate([(lives.count * lives.failed)[ends], np.zeros(len(late))])

        order = order_by(series, age)
        distinct = np.flatnonzero(is_first(series[order], age[order]))
        leaving, failed = (np.add.reduceat(values[order], distinct) for values in (leaving, failed))
        series, age = series[order[distinct]], age[order[distinct]]
        at_risk = sum_by(series, leaving, lives.size)[series] - cumsum_within(series, leaving) + leaving

        # Merging about √n/4 steps saves most of the work, and errs far less than chance does.
        rank, steps = rank_within(series), count_by(series, lives.size)[series]
        stride = np.sqrt(steps).astype(np.int64) // 4 + 1
        kept = (rank % stride == 0) | (np.minimum(rank, steps - rank) < _EXACT_AT_ENDS) | is_last(series)
        kept |= (at_risk < _EXACT_AT_ENDS) | (np.roll(at_risk, -1) < _EXACT_AT_ENDS)
        merged, width = np.cumsum(kept) - kept, age - previous_within(series, age, 0)
        mean_at_risk = ratio(sum_by(merged, at_risk.clip(min=0) * width, 0), sum_by(merged, width, 0))
        return cls(series[kept], age[kept], mean_at_risk, sum_by(merged, failed, 0))


def fit_p_value(sample: Sample, steps: RiskSteps, fit: LifeFit[Law]) -> Floats:
    """NaN where there is no fit, or too few exact failures to test it."""
    size, free = len(fit.status), len(fit.law.parameter_names())
    own = fit.ok[steps.series]
    series, age = steps.series[own], steps.age[own] / sample.typical_age[steps.series[own]]
    with np.errstate(all="ignore"):
        constants = tuple(c[series] for c in fit.law.constants(fit.ascent.point[0], fit.ascent.point[1]))
        terms = fit.law.survival_terms(age, np.log(age), constants)[: 1 + free]
    expected, *slopes = (steps.at_risk[own] * (previous_within(series, term, 0) - term) for term in terms)

    # A step's class is settled by what came before it, so that the classes do not chase the failures.
    classes = np.clip(np.floor(1.2 * sample.failures**0.4), 4, _MOST_CLASSES)[series]
    before = ratio(cumsum_within(series, expected) - expected, sum_by(series, expected, size)[series], 0)
    cell = series * _MOST_CLASSES + np.clip(before * classes, 0, classes - 1).astype(np.int64)

    def by_class(values: Floats) -> Floats:
        return sum_by(cell, values, size * _MOST_CLASSES).reshape(size, _MOST_CLASSES)

    due = by_class(expected)
    scale = np.sqrt(ratio(1, due, 0))
    residual = (by_class(steps.failures[own]) - due) * scale
    directions = np.nan_to_num(np.stack([by_class(slope) * scale for slope in slopes], axis=-1))
    explained = (residual[:, None, :] @ np.linalg.qr(directions).Q)[:, 0]
    statistic = (residual**2).sum(axis=1) - (explained**2).sum(axis=1)
    freedom = (due > 0).sum(axis=1) - free
    return np.where(freedom > 0, chdtrc(np.maximum(freedom, 1), np.maximum(statistic, 0)), np.nan)

"""Lives as the terms of a log-likelihood, summed by series with their derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Self

import numpy as np

from estimators.arrays import Floats, Ints, count_by
from estimators.life.laws.law import Law, Terms

# Rows worked on together; so few stay in the processor's cache, which doubles the speed.
_BLOCK = 8192


@dataclass(frozen=True)
class Rows:
    """Weighted rows lying together by series. `columns` holds ages, each followed by its logarithm."""

    sizes: Ints
    weight: Floats
    columns: tuple[Floats, ...]

    @classmethod
    def of(cls, size: int, series: Ints, weight: Floats, *ages: Floats) -> Self:
        return cls(count_by(series, size), weight, tuple(c for age in ages for c in (age, np.log(age))))

    def summed(self, terms: Callable[..., Terms], series: Ints, constants: Terms) -> Floats:
        """The six sums for each of `series`, to which the constants belong."""
        sums = np.zeros((6, len(series)))
        present = np.flatnonzero(self.sizes[series])
        if not len(present):
            return sums
        sizes, firsts = self.sizes[series[present]], (np.cumsum(self.sizes) - self.sizes)[series[present]]
        offsets = np.cumsum(sizes) - sizes
        cuts = [0, *np.flatnonzero(np.diff(offsets // _BLOCK)) + 1, len(present)]
        for start, stop in pairwise(cuts):
            own, counts, first = present[start:stop], sizes[start:stop], firsts[start:stop]
            begins = offsets[start:stop] - offsets[start]
            total = begins[-1] + counts[-1]
            rows: slice | Ints = slice(first[0], first[0] + total)
            if first[-1] - first[0] != begins[-1]:
                rows = np.repeat(first - begins, counts) + np.arange(total)
            repeated = tuple(np.repeat(constant[own], counts) for constant in constants)
            weight = self.weight[rows]
            plain = (weight == 1).all()
            for index, term in enumerate(terms(*(column[rows] for column in self.columns), repeated)):
                sums[index, own] = np.add.reduceat(term if plain else term * weight, begins)
        return sums


@dataclass(frozen=True)
class Likelihood:
    """A failure in an interval is a survivor to its start, with a row in `intervals` for the rest."""

    failures: Rows
    survivors: Rows
    entries: Rows
    intervals: Rows

    def terms(self, law: type[Law], series: Ints, point: Floats) -> Floats:
        constants = law.constants(point[0], point[1])
        return (
            self.failures.summed(law.density_terms, series, constants)
            + self.survivors.summed(law.survival_terms, series, constants)
            - self.entries.summed(law.survival_terms, series, constants)
            + self.intervals.summed(partial(_interval_terms, law), series, constants)
        )


def _interval_terms(
    law: type[Law], lower: Floats, log_lower: Floats, upper: Floats, log_upper: Floats, constants: Terms
) -> Terms:
    """Of ln(1 − P(upper)/P(lower))."""
    before = np.where(lower > 0, law.survival_terms(lower, log_lower, constants), 0)
    fall, a, b, aa, ab, bb = before - np.array(law.survival_terms(upper, log_upper, constants))
    odds = 1 / np.expm1(fall)
    by_a, by_b = odds * a, odds * b
    derivatives = (
        by_a,
        by_b,
        odds * aa - by_a * (a + by_a),
        odds * ab - by_a * (b + by_b),
        odds * bb - by_b * (b + by_b),
    )
    return np.log(-np.expm1(-fall)), *np.where(fall > 700, 0, derivatives)

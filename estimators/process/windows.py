"""What every test and model reads from histories: which failures count, and each member's window."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimators.arrays import Bools, Floats, Ints, count_by, is_first, is_last, max_by, min_by, sum_by
from estimators.flow.histories import Histories

# Ages this close, relative to the member's last age, differ only by rounding.
SAME_AGE = 1e-12


@dataclass(frozen=True)
class Windows:
    """Histories less the failures at a member's entry, which are conditioned on."""

    histories: Histories

    @cached_property
    def _slack(self) -> Floats:
        return SAME_AGE * self.histories.exit[self.histories.member]

    @cached_property
    def _inside(self) -> Bools:
        return self.histories.age > self.histories.entry[self.histories.member] + self._slack

    @cached_property
    def member(self) -> Ints:
        return self.histories.member[self._inside]

    @cached_property
    def age(self) -> Floats:
        return self.histories.age[self._inside]

    @cached_property
    def series(self) -> Ints:
        return self.histories.series[self.member]

    @cached_property
    def gaps(self) -> Floats:
        """Exactly zero for a repeat."""
        gaps = self.histories.gaps
        return np.where(gaps > self._slack, gaps, 0)[self._inside]

    @cached_property
    def first(self) -> Bools:
        return is_first(self.member)

    @cached_property
    def closing(self) -> Bools:
        """The failure that ends a failure-truncated window."""
        at_exit = self.age >= self.histories.exit[self.member] * (1 - SAME_AGE)
        return at_exit & is_last(self.member)

    @cached_property
    def length(self) -> Floats:
        return self.histories.exit - self.histories.entry

    @cached_property
    def counts(self) -> Ints:
        """By member."""
        return count_by(self.member, len(self.length))

    @cached_property
    def failures(self) -> Floats:
        """By series."""
        return self.total(self.counts)

    @cached_property
    def enters_at_failure(self) -> Bools:
        return count_by(self.histories.member[~self._inside], len(self.length)) > 0

    @cached_property
    def ages(self) -> tuple[Floats, Floats]:
        """The least and greatest age watched in each series."""
        series, size = self.histories.series, self.histories.size
        watched = self.length > 0
        return (
            min_by(series[watched], self.histories.entry[watched], size),
            max_by(series[watched], self.histories.exit[watched], size),
        )

    def total(self, by_member: Floats | Ints | Bools) -> Floats:
        return sum_by(self.histories.series, by_member, self.histories.size)

    def failure_total(self, by_failure: Floats | Bools) -> Floats:
        return sum_by(self.series, by_failure, self.histories.size)

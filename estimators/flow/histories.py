"""The input of every estimator of repaired assets."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimators.arrays import Floats, Ints, count_by, order_by, previous_within, sum_by
from estimators.status import require


@dataclass(frozen=True)
class Histories:
    """Failure ages of the members (assets) of `size` series.

    `series`, `entry` and `exit` are by member, each watched over [entry, exit]. `member` and `age`
    are by failure, in any order.
    """

    size: int
    series: Ints
    entry: Floats
    exit: Floats
    member: Ints
    age: Floats

    def __post_init__(self) -> None:
        entry, exit_, age = self.entry, self.exit, self.age
        require(np.isfinite(entry) & (entry >= 0), "entry", entry, "finite and not negative")
        require(np.isfinite(exit_) & (exit_ >= entry), "exit", exit_, "finite and not before entry")
        require(
            (age >= entry[self.member]) & (age <= exit_[self.member]),
            "age",
            age,
            "inside its member's window",
        )
        order = order_by(self.member, self.age)
        object.__setattr__(self, "member", self.member[order])
        object.__setattr__(self, "age", self.age[order])

    @cached_property
    def failure_series(self) -> Ints:
        return self.series[self.member]

    @cached_property
    def failures(self) -> Ints:
        return count_by(self.failure_series, self.size)

    @cached_property
    def exposure(self) -> Floats:
        return sum_by(self.series, self.exit - self.entry, self.size)

    @cached_property
    def gaps(self) -> Floats:
        """Use since the member's previous failure, or since its entry."""
        return self.age - previous_within(self.member, self.age, self.entry[self.member])
